//! The standard library that programs are compiled against, as C++ text.
//!
//! It is parsed for every program, so a header with `// Read for:` lines is left out unless the program, or a header
//! that is read, has one of the words on them.

use rustc_hash::FxHashMap;

use super::lexer::lex;
use super::token::{Token, TokenKind};
use super::vocabulary::{Extent, Vocabulary};
use crate::program::Edition;
use crate::text::{Diagnostic, Span};

macro_rules! headers {
    ($folder:literal: $($name:literal,)*) => {
        &[$(include_str!(concat!("../../../assets/", $folder, "/", $name))),*]
    };
}

/// Each header comes after those whose names it uses.
const CURRENT: &[&str] = headers!("library":
    "c/basics.hpp",
    "c/bytes.hpp",
    "c/posix.hpp",
    "utilities/utility.hpp",
    "utilities/limits.hpp",
    "utilities/traits.hpp",
    "utilities/optional.hpp",
    "utilities/functional.hpp",
    "utilities/pair.hpp",
    "containers/algorithm.hpp",
    "text/string.hpp",
    "text/string_view.hpp",
    "text/streams.hpp",
    "containers/contiguous.hpp",
    "containers/bits.hpp",
    "containers/queues.hpp",
    "utilities/unique_ptr.hpp",
    "utilities/shared_ptr.hpp",
    "utilities/time.hpp",
    "concurrency/threads.hpp",
    "concurrency/locks.hpp",
    "concurrency/waiting.hpp",
    "c/builtins.hpp",
);

const FORMAT_1: &[&str] = headers!("format-1":
    "c.hpp",
    "utility.hpp",
    "algorithm.hpp",
    "text.hpp",
    "containers.hpp",
    "memory.hpp",
    "threads.hpp",
);

/// The tokens of the headers that the program needs.
pub fn tokens(edition: Edition, program: &Vocabulary) -> Result<Vec<Token>, Diagnostic> {
    let headers = match edition {
        Edition::Current => CURRENT,
        Edition::Format1 => FORMAT_1,
    };

    let mut wanted = Vec::new();
    let mut providers: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
    for (index, header) in headers.iter().enumerate() {
        let words = triggers(header);
        if words.is_empty() || program.extent == Extent::Whole || words.iter().any(|word| program.mentions(word)) {
            wanted.push(index);
            continue;
        }
        for word in words {
            providers.entry(word).or_default().push(index);
        }
    }

    let mut read = vec![Vec::new(); headers.len()];
    while let Some(index) = wanted.pop() {
        if !read[index].is_empty() {
            continue;
        }
        let earlier_bytes: usize = headers[..index].iter().map(|header| header.len()).sum();
        read[index] = lex(headers[index], Span::LIBRARY_START + earlier_bytes)?.tokens;
        for word in used_words(&read[index]) {
            if let Some(providers) = providers.get(word) {
                wanted.extend(providers);
            }
        }
    }
    Ok(read.into_iter().flatten().collect())
}

/// The words on a header's `// Read for:` lines.
fn triggers(header: &str) -> Vec<&str> {
    let opening = header.lines().take_while(|line| line.starts_with("//"));
    let lists = opening.filter_map(|line| line.strip_prefix("// Read for:"));
    lists.flat_map(str::split_ascii_whitespace).collect()
}

/// To name a class as a friend is not to use it.
fn used_words(tokens: &[Token]) -> impl Iterator<Item = &str> {
    let is_used = |&(at, token): &(usize, &Token)| {
        let is_friend = matches!(&tokens[..at], [.., friend, class] if friend.is("friend") && class.is("class"));
        token.kind == TokenKind::Word && !is_friend
    };
    tokens.iter().enumerate().filter(is_used).map(|(_, token)| &*token.text)
}
