//! Tells the dialect from the content and parses the text in it.

use super::implicit::{self, Implicit};
use super::item::{Place, items};
use super::lexer::{Comment, Token, TokenKind, lex};
use super::library::{self, Vocabulary};
use super::litmus;
use super::macros::Macros;
use super::preprocess::preprocess;
use super::tokens::{Names, parse_all};
use super::tree::{Body, Function, Item};
use super::{Extent, attributes, columns, fragment, suffixes};
use crate::program::Edition;
use crate::program::LitmusTest;
use crate::text::{Diagnostic, Source, Span};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    /// C or C++, with or without `main`.
    #[default]
    Program,
    Fragment,
    CppMem,
    Litmus,
}

/// A thread of a fragment or a litmus test.
pub struct ThreadBody {
    /// As the text calls it: `1`, `A`.
    pub label: String,
    pub function: Function,
}

#[derive(Default)]
pub struct Unit {
    pub dialect: Dialect,
    pub edition: Edition,
    pub vocabulary: Vocabulary,
    pub library: Vec<Item>,
    pub items: Vec<Item>,
    pub threads: Vec<ThreadBody>,
    /// Names that are used but never declared, in the dialects that allow it.
    pub implicit: Vec<Implicit>,
    /// The span of each thread's body in those dialects, with what the text calls the thread.
    pub thread_labels: Vec<(Span, String)>,
    /// Lines that end in a label such as `// A` or `// #1`.
    pub labels: Vec<(u32, String)>,
    pub litmus: Option<LitmusTest>,
    pub warnings: Vec<Diagnostic>,
}

/// Every program may use the declarations and macros of the edition's library.
pub fn parse(source: &Source, edition: Edition, extent: Extent) -> Result<Unit, Diagnostic> {
    if let Some(unit) = litmus::parse(source.text())? {
        return Ok(Unit { edition, ..unit });
    }
    let (tokens, comments) = lex(source.text(), 0)?;
    let mut unit = Unit { edition, vocabulary: Vocabulary::new(&tokens, extent), ..Unit::default() };
    let (mut macros, names) = (Macros::new(edition), Names::default());
    let library = library::tokens(edition, &unit.vocabulary)?;
    unit.library = namespace_items(&preprocess(&library, &mut macros, &mut unit)?, &names)?;
    let names = Names { types: names.types, templates: names.templates, ..Names::default() };

    let mut tokens = preprocess(&tokens, &mut macros, &mut unit)?;
    if !edition.is_frozen() {
        attributes::check(&tokens, &mut unit)?;
        tokens = suffixes::spell_out(tokens, source)?;
    }
    if tokens.is_empty() {
        return Err(Diagnostic::new(Span::default(), "there is no code here: the text is empty or all comments"));
    }
    resolve_position_macros(&mut tokens, source);
    foresee_types(&tokens, &names);
    names.hide_library_functions(&tokens);
    unit.labels =
        comments.iter().filter_map(|comment| Some((source.line_of(comment.span.start), label(comment)?))).collect();
    let mut used = rustc_hash::FxHashSet::default();
    unit.labels.retain(|(_, label)| used.insert(label.clone()));

    let comments = if edition.is_frozen() { comments } else { columns::split_headings(comments, source) };
    let headings = fragment::headings(&comments, &tokens);
    let whole = namespace_items(&tokens, &names);
    let is_function_after = |items: &[Item], heading: Span| {
        let defined = |item: &Item| matches!(item, Item::Function(f) if matches!(f.body, Body::Block(_)) && f.span.start > heading.start);
        items.iter().any(defined)
    };
    let is_fragment = headings.last().is_some_and(|last| match &whole {
        Ok(items) => !is_function_after(items, last.span),
        Err(_) => !fragment::defines_function_after(&tokens, last.span),
    });
    let mut owners = Vec::new();
    if is_fragment {
        unit.dialect = Dialect::Fragment;
        let (before, mut bodies) = fragment::cut(&tokens, &headings)?;
        if !edition.is_frozen() {
            columns::deal(&mut bodies, &headings, &comments, source)?;
        }
        (unit.items, unit.threads) = fragment::parse(before, &bodies, &headings, &names)?;
        unit.thread_labels = thread_labels(&unit.threads);
        for (body, thread) in bodies.iter().zip(&unit.threads) {
            owners.extend(body.iter().map(|token| (token.span, thread.function.span)));
        }
    } else {
        unit.items = whole?;
        unit.thread_labels = (1..)
            .zip(implicit::parallel_threads(&unit.items))
            .map(|(number, span)| (span, format!("{number}")))
            .collect();
        if !unit.thread_labels.is_empty() {
            unit.dialect = Dialect::CppMem;
            owners.extend(unit.thread_labels.iter().map(|(span, _)| (*span, *span)));
        }
    }
    if unit.dialect != Dialect::Program {
        owners.sort_unstable();
        unit.implicit = implicit::names(&tokens, &owners, &names);
    }
    Ok(unit)
}

pub fn thread_labels(threads: &[ThreadBody]) -> Vec<(Span, String)> {
    threads.iter().map(|thread| (thread.function.span, thread.label.clone())).collect()
}

pub fn namespace_items(tokens: &[Token], names: &Names) -> Result<Vec<Item>, Diagnostic> {
    parse_all(tokens, Span::default(), names, |input| items(input, Place::Namespace, None))
}

fn resolve_position_macros(tokens: &mut [Token], source: &Source) {
    for token in tokens {
        (token.kind, token.text) = match (token.kind, &*token.text) {
            (TokenKind::Word, "__LINE__") => (TokenKind::Number, source.line_of(token.span.start).to_string().into()),
            (TokenKind::Word, "__FILE__") => (TokenKind::String, "program".into()),
            _ => continue,
        };
    }
}

/// A member function may use a class that is defined further down in its own class.
fn foresee_types(tokens: &[Token], names: &Names) {
    let tags = tokens
        .windows(2)
        .filter(|pair| (pair[0].is("struct") || pair[0].is("class")) && pair[1].kind == TokenKind::Word);
    names.types.borrow_mut().extend(tags.map(|pair| pair[1].text.clone()));
}

fn label(comment: &Comment<'_>) -> Option<String> {
    let mut words = comment.text.split_whitespace();
    let (first, is_alone) = (words.next().filter(|_| !comment.own_line)?, words.next().is_none());
    let core = first.trim_matches(['#', '(', ')', '[', ']', ':']);
    let is_marked = core.len() < first.len();
    let digits = core.strip_prefix(|c: char| c.is_ascii_uppercase()).unwrap_or(core);
    let is_label = !core.is_empty() && digits.len() <= 2 && digits.bytes().all(|byte| byte.is_ascii_digit());
    (is_label && (is_alone || is_marked)).then(|| if digits == core { format!("#{core}") } else { core.into() })
}
