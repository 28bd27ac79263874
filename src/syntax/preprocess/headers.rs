//! Which of a source's attachments an `#include` means, and in what order they have been read.

use std::ops::Range;

use crate::text::{Attachment, Origin, Source};

/// What follows `#include`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Include<'s> {
    pub name: &'s str,
    /// It is looked for beside the file that names it first.
    pub is_quoted: bool,
}

impl<'s> Include<'s> {
    /// From a text that starts with `"name"` or `<name>`.
    pub fn at(text: &'s str) -> Option<Self> {
        let line = text.lines().next()?;
        match line.strip_prefix('"') {
            Some(rest) => Some(Self { name: rest.split_once('"')?.0, is_quoted: true }),
            None => Some(Self { name: line.strip_prefix('<')?.split_once('>')?.0, is_quoted: false }),
        }
    }

    /// All that the text may ask for, whichever of its `#if`s hold.
    pub fn all_in(text: &'s str) -> impl Iterator<Item = Self> {
        let directives = text.lines().filter_map(|line| line.trim_start().strip_prefix('#'));
        directives.flat_map(|directive| {
            let included = directive.trim_start().strip_prefix("include");
            let asked = directive.split("__has_include").skip(1).filter_map(|rest| rest.trim_start().strip_prefix('('));
            included.into_iter().chain(asked).filter_map(|rest| Self::at(rest.trim_start()))
        })
    }

    /// Where it may be, the first place first. `within` is the header that names it, unless the program does.
    pub fn candidates(self, within: Option<(Origin, &str)>) -> impl Iterator<Item = (Origin, String)> + use<> {
        let (origin, includer) = within.unwrap_or((Origin::Beside, ""));
        let folder = includer.rsplit_once('/').map_or("", |(folder, _)| folder);
        let beside = self.is_quoted.then(|| (origin, joined(folder, self.name)));
        beside.into_iter().chain([(Origin::Library, joined("", self.name))])
    }

    /// `offset` is where the source names it.
    pub fn find(self, source: &Source, offset: u32) -> Option<&Attachment> {
        let within = source.attachment_at(offset).map(|file| (file.origin, file.name.as_str()));
        let named =
            |(origin, name)| source.attachments().iter().find(|file| file.origin == origin && file.name == name);
        self.candidates(within).find_map(named)
    }
}

/// With `/` between its parts, no `.`, and `..` only at its start.
fn joined(folder: &str, name: &str) -> String {
    let name = name.replace('\\', "/");
    let path = if name.starts_with('/') || folder.is_empty() { name } else { format!("{folder}/{name}") };
    let mut parts: Vec<&str> = Vec::new();
    for part in path.split('/').filter(|part| !matches!(*part, "" | ".")) {
        if part != ".." || parts.pop_if(|last| *last != "..").is_none() {
            parts.push(part);
        }
    }
    let root = if path.starts_with('/') { "/" } else { "" };
    format!("{root}{}", parts.join("/"))
}

/// Where each header was first read. Headers stand after the program in the source, but count from their `#include`.
#[derive(Default)]
pub struct ReadingOrder(Vec<(Range<usize>, u32)>);

impl ReadingOrder {
    pub fn note(&mut self, header: &Attachment, directive: u32) {
        if !self.0.iter().any(|(bytes, _)| *bytes == header.bytes) {
            self.0.push((header.bytes.clone(), directive));
        }
    }

    /// Whether a compiler comes to the one offset before the other.
    pub fn precedes(&self, one: u32, other: u32) -> bool {
        if self.0.is_empty() { one < other } else { self.way_to(one) < self.way_to(other) }
    }

    /// The directives that lead to it, outermost first, and then the offset itself.
    fn way_to(&self, offset: u32) -> Vec<u32> {
        let includer =
            |&at: &u32| self.0.iter().find(|(bytes, _)| bytes.contains(&(at as usize))).map(|(_, from)| *from);
        let mut way: Vec<u32> = std::iter::successors(Some(offset), includer).collect();
        way.reverse();
        way
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quoted_name_is_sought_beside_its_includer_and_then_in_the_libraries() {
        let include = Include::at("\"../detail\\./cell.h\" // why").unwrap();
        let places: Vec<_> = include.candidates(Some((Origin::Beside, "lib/queue/queue.h"))).collect();
        assert_eq!(
            places,
            [(Origin::Beside, "lib/detail/cell.h".into()), (Origin::Library, "../detail/cell.h".into())]
        );
    }

    #[test]
    fn a_text_asks_for_what_it_includes_and_what_it_tests_for() {
        let text = "  # include<a.h>\n#if __has_include (\"b.h\")\nputs(\"#include <c.h>\");\n#include MACRO\n";
        let names: Vec<&str> = Include::all_in(text).map(|include| include.name).collect();
        assert_eq!(names, ["a.h", "b.h"]);
    }
}
