//! What a program asks of the library, told from its words before it is parsed.

use rustc_hash::FxHashSet;

use super::suffixes;
use super::token::{Token, TokenKind};
use crate::syntax::tree::Name;

/// How much of the library a program gets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Extent {
    /// The parts that its words ask for, in their cheapest form.
    #[default]
    Needed,
    /// For a program that does not compile with less.
    Whole,
}

/// The words of a program, which the library's `#if __mentions(…)` asks about.
#[derive(Default)]
pub struct Vocabulary {
    pub extent: Extent,
    words: FxHashSet<Name>,
}

impl Vocabulary {
    pub fn new(tokens: &[Token], extent: Extent) -> Self {
        let written = tokens.iter().filter(|token| token.kind == TokenKind::Word);
        let mut words: FxHashSet<Name> = written.map(|token| token.text.clone()).collect();
        if tokens.iter().any(suffixes::is_duration) {
            words.insert("chrono".into());
        }
        Self { extent, words }
    }

    pub fn mentions(&self, word: &str) -> bool {
        self.words.contains(word)
    }
}
