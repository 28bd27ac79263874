//! nom's input for the C++ grammar: a slice of tokens and what the parser has learnt so far.

use std::cell::{Cell, RefCell};

use nom::error::{ErrorKind, ParseError};
use nom::{Err, Needed, Parser};
use rustc_hash::FxHashSet;

use super::lexer::{Token, TokenKind};
use super::tree::{Name, Scalar};
use super::unsupported;
use crate::limits;
use crate::text::{Diagnostic, Span};

/// C++ cannot be parsed without knowing which names are types. Scopes play no part at this stage.
#[derive(Clone, Default)]
pub struct Names {
    pub types: RefCell<FxHashSet<Name>>,
    pub templates: RefCell<FxHashSet<Name>>,
    pub template_parameters: RefCell<FxHashSet<Name>>,
    pub variables: RefCell<FxHashSet<Name>>,
    /// Each unqualified name in an expression, with its offset, in source order.
    pub mentions: RefCell<Vec<(u32, Name)>>,
    /// Each name that a declarator introduces, likewise.
    pub declarations: RefCell<Vec<(u32, Name)>>,
}

impl Names {
    pub fn is_type(&self, name: &str) -> bool {
        self.types.borrow().contains(name)
            || self.template_parameters.borrow().contains(name)
            || Scalar::from_alias(name).or(Scalar::from_atomic_alias(name)).is_some()
            || matches!(name, "atomic" | "atomic_ref" | "memory_order")
    }

    pub fn is_template(&self, name: &str) -> bool {
        self.templates.borrow().contains(name)
            || matches!(name, "atomic" | "atomic_ref" | "forward" | "__allocate" | "__has")
    }

    /// A variable named `count` or `size` hides the library's function template, so that `count < n` compares.
    pub fn hide_library_functions(&self, tokens: &[Token]) {
        for window in tokens.windows(3) {
            let [before, name, after] = window else { continue };
            let is_variable = !["::", ".", "->"].iter().any(|mark| before.is(mark))
                && ["=", ";", ",", ")", "{", "[", "."].iter().any(|mark| after.is(mark));
            if is_variable && name.kind == TokenKind::Word && !self.types.borrow().contains(&name.text) {
                self.templates.borrow_mut().remove(&name.text);
            }
        }
    }

    /// The distinct names mentioned since `mark`, an earlier length of `mentions`.
    pub fn mentioned_since(&self, mark: usize) -> Vec<Name> {
        let mut seen = FxHashSet::default();
        self.mentions.borrow()[mark..]
            .iter()
            .map(|(_, name)| name.clone())
            .filter(|name| seen.insert(name.clone()))
            .collect()
    }
}

pub struct State<'t> {
    all: &'t [Token],
    /// Where an error in empty input points.
    origin: Span,
    pub names: &'t Names,
    /// How many tokens were left at the furthest failure, and what was expected there.
    furthest: RefCell<(usize, Vec<&'static str>)>,
    depth: Cell<u32>,
    /// Bounds backtracking, which ambiguous nesting could make exponential.
    fuel: Cell<usize>,
}

#[derive(Clone, Copy)]
pub struct Tokens<'t> {
    pub rest: &'t [Token],
    pub state: &'t State<'t>,
}

/// A plain mismatch is recorded in the [`State`]; only a definite error carries a message.
#[derive(Debug)]
pub struct Mismatch(Option<Box<Diagnostic>>);

pub type Parsed<'t, T> = nom::IResult<Tokens<'t>, T, Mismatch>;

pub trait Rule<'t, T>: Parser<Tokens<'t>, Output = T, Error = Mismatch> {}
impl<'t, T, P: Parser<Tokens<'t>, Output = T, Error = Mismatch>> Rule<'t, T> for P {}

/// Runs `rule` on all of `tokens`.
pub fn parse_all<T>(
    tokens: &[Token],
    origin: Span,
    names: &Names,
    rule: impl for<'t> FnOnce(Tokens<'t>) -> Parsed<'t, T>,
) -> Result<T, Diagnostic> {
    let fuel = Cell::new(100_000 + 50 * tokens.len());
    let state = State { all: tokens, origin, names, furthest: (usize::MAX, Vec::new()).into(), depth: 0.into(), fuel };
    match rule(Tokens { rest: tokens, state: &state }) {
        Ok((input, parsed)) if input.rest.is_empty() => return Ok(parsed),
        Ok((input, _)) => drop(input.expected::<()>("the end")),
        Err(Err::Failure(Mismatch(Some(diagnostic)))) => return Err(*diagnostic),
        Err(_) => {}
    }
    Err(state.furthest_failure())
}

impl State<'_> {
    fn furthest_failure(&self) -> Diagnostic {
        let (left, expected) = &*self.furthest.borrow();
        let input = Tokens { rest: &self.all[self.all.len().saturating_sub(*left)..], state: self };
        if let Some(diagnostic) = input.rest.first().and_then(unsupported::token) {
            return diagnostic;
        }
        let quote = |what: &&str| if what.contains(' ') { what.to_string() } else { format!("`{what}`") };
        let expected = expected.iter().map(quote).collect::<Vec<_>>().join(" or ");
        let after_previous = Span { start: input.previous_span().end, end: input.previous_span().end };
        match input.rest.first() {
            None => Diagnostic::new(after_previous, format!("expected {expected}, but the text ends here")),
            Some(found) => {
                let span = if found.starts_line && expected.contains(';') { after_previous } else { found.span };
                Diagnostic::new(span, format!("expected {expected} before `{}`", found.text))
            }
        }
    }
}

impl<'t> Tokens<'t> {
    pub fn peek(self, ahead: usize) -> Option<&'t Token> {
        self.rest.get(ahead)
    }

    /// The next word or punctuation mark, or `""`.
    pub fn text(self) -> &'t str {
        let next = self.peek(0).filter(|token| matches!(token.kind, TokenKind::Word | TokenKind::Punctuation));
        next.map_or("", |token| &token.text)
    }

    pub fn at(self, text: &str) -> bool {
        self.peek(0).is_some_and(|token| token.is(text))
    }

    pub fn at_all(self, texts: &[&str]) -> bool {
        texts.iter().enumerate().all(|(ahead, text)| self.skip(ahead).at(text))
    }

    pub fn skip(self, count: usize) -> Self {
        Self { rest: &self.rest[count.min(self.rest.len())..], ..self }
    }

    /// Moves past `text` if it is next.
    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.at(text);
        *self = self.skip(usize::from(found));
        found
    }

    pub fn span(self) -> Span {
        self.peek(0).map_or_else(|| self.previous_span(), |token| token.span)
    }

    pub fn previous_span(self) -> Span {
        self.state.all[..self.state.all.len() - self.rest.len()].last().map_or(self.state.origin, |token| token.span)
    }

    /// From here to the last token before `end`.
    pub fn span_until(self, end: Self) -> Span {
        self.span().to(end.previous_span())
    }

    pub fn expected<T>(self, what: &'static str) -> Parsed<'t, T> {
        let (left, expected) = &mut *self.state.furthest.borrow_mut();
        if self.rest.len() < *left {
            *left = self.rest.len();
            expected.clear();
        }
        if self.rest.len() == *left && !expected.contains(&what) {
            expected.push(what);
        }
        Err(Err::Error(Mismatch(None)))
    }

    /// Fails without claiming that anything was expected.
    pub fn decline<T>(self) -> Parsed<'t, T> {
        Err(Err::Error(Mismatch(None)))
    }

    pub fn refuse<T>(self, diagnostic: Diagnostic) -> Parsed<'t, T> {
        Err(Err::Failure(Mismatch(Some(Box::new(diagnostic)))))
    }

    pub fn unsupported<T>(self, what: &str) -> Parsed<'t, T> {
        self.refuse(Diagnostic::unsupported(self.span(), what))
    }

    /// Runs a rule that may recurse, within the limit on nesting.
    pub fn nested<T>(self, rule: impl FnOnce(Self) -> Parsed<'t, T>) -> Parsed<'t, T> {
        let State { depth, fuel, .. } = self.state;
        if depth.get() >= limits::NESTING || fuel.get() == 0 {
            return self.refuse(Diagnostic::new(
                self.span(),
                format!("this nests past the limit of {} levels", limits::NESTING),
            ));
        }
        fuel.set(fuel.get() - 1);
        depth.set(depth.get() + 1);
        let parsed = rule(self);
        depth.set(depth.get() - 1);
        parsed
    }

    /// Moves past the bracketed group that starts here.
    pub fn skip_group(self) -> Self {
        let mut depth = 0;
        let closes = |token: &Token| {
            depth += i32::from(token.is("(") || token.is("[")) - i32::from(token.is(")") || token.is("]"));
            depth <= 0
        };
        self.skip(self.rest.iter().position(closes).map_or(self.rest.len(), |last| last + 1))
    }

    /// Moves past attributes and `alignas`. See [`super::attributes`] for those that mean something.
    pub fn skip_attributes(mut self) -> Self {
        loop {
            self = match self.text() {
                "[" if self.skip(1).at("[") => self.skip_group(),
                "alignas" | "_Alignas" | "__attribute__" | "__declspec" => self.skip(1).skip_group(),
                _ => return self,
            };
        }
    }
}

/// One particular keyword or punctuation mark.
pub fn symbol<'t>(text: &'static str) -> impl Fn(Tokens<'t>) -> Parsed<'t, Span> {
    move |input| if input.at(text) { Ok((input.skip(1), input.span())) } else { input.expected(text) }
}

pub fn identifier(input: Tokens<'_>) -> Parsed<'_, Name> {
    match input.peek(0) {
        Some(token) if token.kind == TokenKind::Word && !is_keyword(&token.text) => {
            Ok((input.skip(1), token.text.clone()))
        }
        _ => input.expected("a name"),
    }
}

/// Items separated by commas between two brackets. A comma may end the list.
pub fn bracketed<'t, T>(
    open: &'static str,
    mut item: impl Rule<'t, T>,
    close: &'static str,
) -> impl FnMut(Tokens<'t>) -> Parsed<'t, Vec<T>> {
    move |input| {
        let (mut input, _) = symbol(open)(input)?;
        let mut items = Vec::new();
        while !input.eat(close) {
            let (rest, parsed) = item.parse(input)?;
            items.push(parsed);
            input = if rest.at(close) { rest } else { symbol(",")(rest).or_else(|_| symbol(close)(rest))?.0 };
        }
        Ok((input, items))
    }
}

/// Items up to `close`, or up to the end of the input if there is none.
pub fn until<'t, T>(
    close: Option<&'static str>,
    mut item: impl Rule<'t, T>,
) -> impl FnMut(Tokens<'t>) -> Parsed<'t, Vec<T>> {
    move |mut input| {
        let mut items = Vec::new();
        while !input.rest.is_empty() && !close.is_some_and(|close| input.at(close)) {
            let parsed;
            (input, parsed) = item.parse(input)?;
            items.push(parsed);
        }
        Ok((close.map_or(Ok(input), |close| symbol(close)(input).map(|(rest, _)| rest))?, items))
    }
}

#[rustfmt::skip]
fn is_keyword(word: &str) -> bool {
    unsupported::keyword(word).is_some() || matches!(word,
        "alignas" | "alignof" | "auto" | "bool" | "break" | "case" | "char" | "class" | "const" | "constexpr"
        | "const_cast" | "continue" | "decltype" | "default" | "delete" | "do" | "double" | "else" | "enum"
        | "explicit" | "extern" | "false" | "float" | "for" | "friend" | "goto" | "if" | "inline" | "int" | "long"
        | "mutable" | "namespace" | "new" | "noexcept" | "nullptr" | "NULL" | "operator" | "private" | "protected"
        | "public" | "reinterpret_cast" | "return" | "short" | "signed" | "sizeof" | "static" | "static_assert"
        | "static_cast" | "struct" | "switch" | "template" | "this" | "thread_local" | "true" | "typedef"
        | "typename" | "unsigned" | "using" | "void" | "volatile" | "while" | "_Atomic")
}

impl<'t> ParseError<Tokens<'t>> for Mismatch {
    fn from_error_kind(_: Tokens<'t>, _: ErrorKind) -> Self {
        Self(None)
    }

    fn append(_: Tokens<'t>, _: ErrorKind, other: Self) -> Self {
        other
    }
}

impl<'t> nom::Input for Tokens<'t> {
    type Item = &'t Token;
    type Iter = std::slice::Iter<'t, Token>;
    type IterIndices = std::iter::Enumerate<Self::Iter>;

    fn input_len(&self) -> usize {
        self.rest.len()
    }

    fn take(&self, count: usize) -> Self {
        Self { rest: &self.rest[..count], ..*self }
    }

    fn take_from(&self, count: usize) -> Self {
        self.skip(count)
    }

    fn take_split(&self, count: usize) -> (Self, Self) {
        (self.skip(count), self.take(count))
    }

    fn position<P: Fn(Self::Item) -> bool>(&self, predicate: P) -> Option<usize> {
        self.rest.iter().position(predicate)
    }

    fn iter_elements(&self) -> Self::Iter {
        self.rest.iter()
    }

    fn iter_indices(&self) -> Self::IterIndices {
        self.rest.iter().enumerate()
    }

    fn slice_index(&self, count: usize) -> Result<usize, Needed> {
        if count <= self.rest.len() { Ok(count) } else { Err(Needed::new(count - self.rest.len())) }
    }
}
