//! The standard library that programs are compiled against, as C++ text.
//!
//! It is parsed for every program, so a header with `// Read for:` lines is left out unless the program, or a header
//! that is read, has one of the words on them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::lexer::{Token, TokenKind, lex};
use super::suffixes;
use super::tree::Name;
use crate::program::Edition;
use crate::text::{Diagnostic, Span};

/// How much of the library a program gets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Extent {
    /// The parts that its words ask for, in their cheapest form.
    #[default]
    Needed,
    /// For a program that does not compile with less.
    Whole,
}

macro_rules! headers {
    ($folder:literal: $($name:literal),*) => {
        &[$(include_str!(concat!("../../assets/", $folder, "/", $name, ".hpp"))),*]
    };
}

fn headers(edition: Edition) -> &'static [&'static str] {
    match edition {
        Edition::Current => headers!("library":
                "c", "builtins", "bytes", "posix", "utility", "limits", "traits", "optional", "functional", "pair", "algorithm",
                "text", "streams", "containers", "queues", "memory", "owners", "time", "threads", "locks", "waiting"),
        Edition::Format1 => {
            headers!("format-1": "c", "utility", "algorithm", "text", "containers", "memory", "threads")
        }
    }
}

/// The words of a program, which the library's `#if __mentions(…)` asks about.
#[derive(Default)]
pub struct Vocabulary {
    pub extent: Extent,
    words: FxHashSet<Name>,
}

impl Vocabulary {
    pub fn new(tokens: &[Token], extent: Extent) -> Self {
        let words = tokens.iter().filter(|token| token.kind == TokenKind::Word).map(|token| token.text.clone());
        let mut words: FxHashSet<Name> = words.collect();
        words.extend(tokens.iter().find_map(suffixes::duration).map(|_| "chrono".into()));
        Self { extent, words }
    }

    pub fn mentions(&self, word: &str) -> bool {
        self.words.contains(word)
    }
}

fn triggers(header: &str) -> impl Iterator<Item = &str> {
    let opening = header.lines().take_while(|line| line.starts_with("//"));
    opening.filter_map(|line| line.strip_prefix("// Read for:")).flat_map(str::split_whitespace)
}

/// The tokens of the headers that the program needs.
pub fn tokens(edition: Edition, program: &Vocabulary) -> Result<Vec<Token>, Diagnostic> {
    let headers = headers(edition);
    let mut providers = FxHashMap::default();
    let mut wanted = Vec::new();
    for (index, header) in headers.iter().enumerate() {
        let words: Vec<&str> = triggers(header).collect();
        if words.is_empty() || program.extent == Extent::Whole || words.iter().any(|word| program.mentions(word)) {
            wanted.push(index);
        } else {
            providers.extend(words.into_iter().map(|word| (word, index)));
        }
    }
    let mut read = vec![Vec::new(); headers.len()];
    while let Some(index) = wanted.pop() {
        if read[index].is_empty() {
            let origin = Span::LIBRARY_START + headers[..index].iter().map(|header| header.len()).sum::<usize>();
            read[index] = lex(headers[index], origin)?.0;
            let words = read[index].iter().filter(|token| token.kind == TokenKind::Word);
            wanted.extend(words.filter_map(|token| providers.get(&*token.text)));
        }
    }
    Ok(read.into_iter().flatten().collect())
}
