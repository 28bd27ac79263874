//! Text in C or C++: a whole program, a fragment, or a program for CppMem.
//!
//! The library is preprocessed and parsed first, so the program starts with its macros and knows its types. A comment
//! such as `// Thread 1` may head a fragment's statements, or only describe the function below it. So the text is
//! parsed as a whole program first, and is a fragment if no function is defined after the last heading.

use std::borrow::Cow;
use std::ops::Range;

use super::headings::{self, Heading};
use super::implicit::{self, Owners};
use super::unit::{Dialect, Unit};
use super::{columns, fragment, labels};
use crate::program::Edition;
use crate::syntax::grammar::{check_attributes, namespace_items};
use crate::syntax::parser::Names;
use crate::syntax::preprocess::Preprocessor;
use crate::syntax::tokens::{Comment, Extent, Lexed, Token, TokenKind, Vocabulary, lex, library, suffixes};
use crate::syntax::tree::{Body, Function, Item, StmtKind};
use crate::text::{Diagnostic, Origin, Source, Span};

pub fn parse(source: &Source, edition: Edition, extent: Extent) -> Result<Unit, Diagnostic> {
    let Lexed { tokens, comments } = lex(source.own_text(), 0)?;
    let vocabulary = vocabulary(source, &tokens, extent)?;
    let mut preprocessor = Preprocessor::new(edition, &vocabulary, source);

    let library_names = Names::default();
    let library_tokens = preprocessor.run(&library::tokens(edition, &vocabulary)?)?;
    let library = namespace_items(&library_tokens, &library_names)?;

    for definitions in source.attachments().iter().filter(|file| file.origin == Origin::Definitions) {
        preprocessor.read(definitions)?;
    }
    let mut tokens = preprocessor.run(&tokens)?;
    let (mut warnings, reading_order) = preprocessor.finish();
    if !edition.is_frozen() {
        warnings.extend(check_attributes(&tokens, &vocabulary)?);
        tokens = suffixes::spell_out(tokens, source)?;
    }
    if tokens.is_empty() {
        return Err(Diagnostic::new(Span::default(), "there is no code here: the text is empty or all comments"));
    }
    resolve_position_macros(&mut tokens, source);

    let labels = labels::find(&comments, source);
    let comments = if edition.is_frozen() { comments } else { columns::split_headings(comments, source) };
    let names = Names::for_program(library_names, &tokens);
    let unit = Text { source, edition, tokens, comments, names }.parse()?;
    Ok(Unit { edition, vocabulary, library, labels, warnings, reading_order, ..unit })
}

/// The words of the program and of its attachments.
fn vocabulary(source: &Source, own: &[Token], extent: Extent) -> Result<Vocabulary, Diagnostic> {
    let mut tokens = Cow::Borrowed(own);
    for file in source.attachments() {
        tokens.to_mut().extend(lex(&source.text()[file.bytes.clone()], file.bytes.start)?.tokens);
    }
    Ok(Vocabulary::new(&tokens, extent))
}

fn resolve_position_macros(tokens: &mut [Token], source: &Source) {
    for token in tokens {
        if token.is("__LINE__") {
            token.kind = TokenKind::Number;
            token.text = source.place(source.line_of(token.span.start)).line.to_string().into();
        } else if token.is("__FILE__") {
            token.kind = TokenKind::String;
            token.text = source.file_at(token.span.start).0.unwrap_or("program").into();
        }
    }
}

/// The program's own text, after preprocessing.
struct Text<'s> {
    source: &'s Source,
    edition: Edition,
    tokens: Vec<Token>,
    comments: Vec<Comment<'s>>,
    names: Names,
}

impl Text<'_> {
    fn parse(&self) -> Result<Unit, Diagnostic> {
        let own_end = self.source.own_text().len() as u32;
        let own_tokens: Cow<'_, [Token]> = match self.source.attachments() {
            [] => self.tokens.as_slice().into(),
            _ => self.tokens.iter().filter(|token| token.span.start < own_end).cloned().collect(),
        };
        let headings = headings::find(&self.comments, &own_tokens);
        let whole = namespace_items(&self.tokens, &self.names);
        let is_fragment = headings.last().is_some_and(|last| match &whole {
            Ok(items) => !defines_function_in(items, last.span.start..own_end),
            Err(_) => !seems_to_define_function_after(&own_tokens, last.span),
        });
        if is_fragment { self.fragment(&headings) } else { Ok(self.program(whole?)) }
    }

    fn fragment(&self, headings: &[Heading]) -> Result<Unit, Diagnostic> {
        let mut sections = fragment::cut(&self.tokens, headings, self.source)?;
        if !self.edition.is_frozen() {
            columns::deal(&mut sections.bodies, headings, &self.comments, self.source)?;
        }

        self.names.clear_logs();
        let items = fragment::declarations(sections.opening, &self.names)?;
        let mut threads = Vec::new();
        let mut owners = Owners::default();
        for (heading, body) in headings.iter().zip(&sections.bodies) {
            let thread = fragment::thread(heading, body, &self.names)?;
            // Threads in columns take turns in the text, so each token is a stretch of its own.
            for token in body {
                owners.add(token.span, thread.function.span);
            }
            threads.push(thread);
        }

        let implicit = implicit::find(&self.tokens, owners, &self.names);
        let mut unit = Unit { dialect: Dialect::Fragment, items, implicit, ..Unit::default() };
        unit.set_threads(threads);
        Ok(unit)
    }

    fn program(&self, items: Vec<Item>) -> Unit {
        let threads = parallel_threads(&items);
        if threads.is_empty() {
            return Unit { dialect: Dialect::Program, items, ..Unit::default() };
        }

        let mut owners = Owners::default();
        let mut thread_labels = Vec::new();
        for (index, thread) in threads.into_iter().enumerate() {
            owners.add(thread, thread);
            thread_labels.push((thread, (index + 1).to_string()));
        }
        let implicit = implicit::find(&self.tokens, owners, &self.names);
        Unit { dialect: Dialect::CppMem, items, implicit, thread_labels, ..Unit::default() }
    }
}

fn defines_function_in(items: &[Item], stretch: Range<u32>) -> bool {
    items.iter().any(|item| match item {
        Item::Function(Function { body: Body::Block(_), span, .. }) => stretch.contains(&span.start),
        _ => false,
    })
}

/// Whether `void name(` or `main(` follows, which makes the headings mere comments in a program with a syntax error.
fn seems_to_define_function_after(tokens: &[Token], heading: Span) -> bool {
    let first = tokens.partition_point(|token| token.span.start < heading.start);
    tokens[first..].array_windows().any(|[result, name, open]| {
        let is_procedure = result.is("void") && name.kind == TokenKind::Word;
        (is_procedure || name.is("main")) && open.is("(")
    })
}

/// The spans of the threads of CppMem's parallel blocks.
fn parallel_threads(items: &[Item]) -> Vec<Span> {
    let mut spans = Vec::new();
    for item in items {
        let Item::Function(Function { body: Body::Block(body), .. }) = item else { continue };
        for statement in body {
            if let StmtKind::Parallel(threads) = &statement.kind {
                spans.extend(threads.iter().map(|thread| thread.span));
            }
        }
    }
    spans
}
