//! Directives: `#define`, `#if` and the rest.

use super::condition;
use super::macros::Macros;
use crate::program::Edition;
use crate::syntax::tokens::{Extent, Token, TokenKind, Vocabulary};
use crate::text::{Diagnostic, Span};

/// One preprocessor reads the library and then the program, which so gets the library's macros.
pub struct Preprocessor<'v> {
    edition: Edition,
    /// What the library's questions are about.
    vocabulary: &'v Vocabulary,
    macros: Macros,
    /// The `#if`s that have not ended, innermost last.
    open: Vec<Conditional>,
    has_included_assert: bool,
    warnings: Vec<Diagnostic>,
}

struct Conditional {
    opened_at: Span,
    /// The lines of the present branch count.
    is_active: bool,
    /// No later branch may be taken.
    is_settled: bool,
}

/// A line that starts with `#`.
struct Directive<'t> {
    name: &'t Token,
    arguments: &'t [Token],
    /// Of the `#` and the name.
    span: Span,
}

impl Directive<'_> {
    fn starts_with(&self, word: &str) -> bool {
        self.arguments.first().is_some_and(|first| first.is(word))
    }

    /// Whether one of the words is its argument, perhaps after a `<`.
    fn names_any(&self, words: &[&str]) -> bool {
        self.arguments.iter().take(2).any(|token| words.contains(&&*token.text))
    }

    fn unmatched(&self) -> Diagnostic {
        Diagnostic::new(self.span, format!("`#{}` has no `#if`", self.name.text))
    }
}

fn starts_directive(token: &Token) -> bool {
    token.starts_line && token.is("#")
}

/// Splits off the first token, and those after it up to the next that `starts_next`.
fn split_run(tokens: &[Token], starts_next: impl Fn(&Token) -> bool) -> (&[Token], &[Token]) {
    let followers = tokens.iter().skip(1).take_while(|token| !starts_next(token)).count();
    tokens.split_at(1 + followers)
}

impl<'v> Preprocessor<'v> {
    pub fn new(edition: Edition, vocabulary: &'v Vocabulary) -> Self {
        Self {
            edition,
            vocabulary,
            macros: Macros::new(edition),
            open: Vec::new(),
            has_included_assert: false,
            warnings: Vec::new(),
        }
    }

    /// The tokens that count, with their macros expanded.
    pub fn run(&mut self, mut rest: &[Token]) -> Result<Vec<Token>, Diagnostic> {
        let mut output = Vec::with_capacity(rest.len());
        while let Some(first) = rest.first() {
            if starts_directive(first) {
                let (line, after) = split_run(rest, |token| token.starts_line);
                if let [hash, name, arguments @ ..] = line {
                    self.follow(&Directive { name, arguments, span: hash.span.to(name.span) })?;
                }
                rest = after;
            } else {
                let (code, after) = split_run(rest, starts_directive);
                if self.is_active() {
                    output.extend(self.macros.expand(code)?);
                }
                rest = after;
            }
        }

        match self.open.last() {
            Some(conditional) => Err(Diagnostic::new(conditional.opened_at, "this is never closed: expected `#endif`")),
            None => Ok(output),
        }
    }

    pub fn into_warnings(self) -> Vec<Diagnostic> {
        self.warnings
    }

    fn is_active(&self) -> bool {
        self.open.last().is_none_or(|conditional| conditional.is_active)
    }

    fn follow(&mut self, directive: &Directive<'_>) -> Result<(), Diagnostic> {
        let was_active = self.is_active();
        match &*directive.name.text {
            "if" | "ifdef" | "ifndef" => {
                let is_active = was_active && self.holds(directive)?;
                let is_settled = is_active || !was_active;
                self.open.push(Conditional { opened_at: directive.span, is_active, is_settled });
            }
            "elif" | "elifdef" | "elifndef" | "else" => {
                let Conditional { opened_at, is_settled, .. } = self.open.pop().ok_or_else(|| directive.unmatched())?;
                let is_active = !is_settled && (directive.name.is("else") || self.holds(directive)?);
                self.open.push(Conditional { opened_at, is_active, is_settled: is_settled || is_active });
            }
            "endif" => {
                self.open.pop().ok_or_else(|| directive.unmatched())?;
            }
            _ if was_active => self.carry_out(directive)?,
            _ => {}
        }

        if was_active && !self.edition.is_frozen() {
            self.follow_ndebug(directive)?;
        }
        Ok(())
    }

    /// A directive that is no part of an `#if`.
    fn carry_out(&mut self, directive: &Directive<'_>) -> Result<(), Diagnostic> {
        let Directive { name, arguments, span } = *directive;
        match &*name.text {
            "define" => self.macros.define(arguments, span)?,
            "undef" => {
                for name in arguments {
                    self.macros.undefine(&name.text);
                }
            }
            "pragma" if directive.starts_with("omp") => return Err(Diagnostic::unsupported(span, "OpenMP")),
            "pragma" if directive.starts_with("pack") && !self.edition.is_frozen() => {
                self.warn(span, "`sizeof` and `alignof` take no notice of `#pragma pack`");
            }
            "include" if arguments.first().is_some_and(|file| file.kind == TokenKind::String) => {
                self.warn(span, "this header is not read: paste what it declares into the file");
            }
            "include" | "pragma" | "line" | "warning" => {}
            "error" => return Err(Diagnostic::new(span, "the program stops compilation with `#error`")),
            other => return Err(Diagnostic::new(span, format!("`#{other}` is not a preprocessing directive"))),
        }
        Ok(())
    }

    /// `NDEBUG` counts where the header is included, and a program may leave the header out.
    fn follow_ndebug(&mut self, directive: &Directive<'_>) -> Result<(), Diagnostic> {
        let includes_assert = directive.name.is("include") && directive.names_any(&["cassert", "assert"]);
        self.has_included_assert |= includes_assert;
        if includes_assert || (!self.has_included_assert && directive.names_any(&["NDEBUG"])) {
            self.macros.follow_ndebug()?;
        }
        Ok(())
    }

    /// Whether the condition of an `#if` or one of its kin is met.
    fn holds(&mut self, directive: &Directive<'_>) -> Result<bool, Diagnostic> {
        let Directive { name, arguments, .. } = *directive;
        if let Some(answer) = self.answer_library(directive) {
            return Ok(answer);
        }
        if name.text.ends_with("def") {
            let subject = arguments.first().ok_or_else(|| Diagnostic::new(name.span, "expected a macro's name"))?;
            let is_negated = name.text.ends_with("ndef");
            return Ok(self.macros.is_defined(&subject.text) != is_negated);
        }

        let answered = condition::answer_questions(arguments, &self.macros);
        let tokens = self.macros.expand(&answered)?;
        if condition::mixes_signs(&tokens) && !self.edition.is_frozen() {
            self.warn(name.span, "this condition is computed with signed numbers only");
        }
        condition::holds(&tokens, name.span)
    }

    /// The two questions that only the library may ask. Each is the whole of its condition.
    fn answer_library(&self, directive: &Directive<'_>) -> Option<bool> {
        if !directive.name.span.in_library() {
            return None;
        }
        let (question, words) = directive.arguments.split_first()?;
        match &*question.text {
            "__whole_library" => Some(self.vocabulary.extent == Extent::Whole),
            "__mentions" => Some(words.iter().any(|word| self.vocabulary.mentions(&word.text))),
            _ => None,
        }
    }

    fn warn(&mut self, span: Span, message: &str) {
        self.warnings.push(Diagnostic::new(span, message));
    }
}
