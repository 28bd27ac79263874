//! Threads that are printed side by side, under headings that share a line.
//!
//! Each line below the headings is cut into cells at wide gaps and bars, and each cell goes to the heading above it.
//! Tokens keep their spans, so lines and columns in messages are those of the file.

use super::fragment::{Heading, heading};
use super::lexer::{Comment, Token};
use crate::text::{Diagnostic, Source, Span};

const TAB_WIDTH: usize = 8;
/// How far to the left of its heading a column's code may start.
const SLACK: usize = 4;

/// Makes one comment of each heading in `// Thread 1      // Thread 2`.
pub fn split_headings<'s>(comments: Vec<Comment<'s>>, source: &'s Source) -> Vec<Comment<'s>> {
    let split = |comment: Comment<'s>| {
        let parts = if comment.own_line { parts(&comment, source) } else { Vec::new() };
        let (parts, headings): (Vec<_>, Vec<_>) =
            parts.into_iter().filter_map(|part| heading(&part).map(|heading| (part, heading))).unzip();
        let is_row = headings.len() > 1 && headings.iter().all(|heading| heading.word == headings[0].word);
        if is_row { parts } else { vec![comment] }
    };
    comments.into_iter().flat_map(split).collect()
}

/// The stretches of a comment between wide gaps, bars and further comment marks.
fn parts<'s>(comment: &Comment<'s>, source: &'s Source) -> Vec<Comment<'s>> {
    let text = source.slice(comment.span);
    if text.contains('\n') {
        return Vec::new();
    }
    let is_gap = |rest: &[u8]| matches!(rest, [b'\t' | b'|', ..] | [b' ', b' ', ..] | [b' ', b'/', ..]);
    let word = heading(comment).map(|first| first.word).unwrap_or_default();
    // `Thread 1 Thread 2`, but not `Thread 2 waits for thread 1`.
    let follows_label =
        |at: usize| text[..at].trim_end_matches([' ', ':', ',']).ends_with(|c: char| c.is_ascii_digit());
    let repeats_word = |at: usize| {
        let next = text.get(at..at + word.len()).filter(|_| !word.is_empty());
        next.is_some_and(|next| next.eq_ignore_ascii_case(&word)) && follows_label(at)
    };
    let gaps = (0..text.len()).filter(|&at| is_gap(&text.as_bytes()[at..]) || repeats_word(at));
    let cuts: Vec<usize> = std::iter::once(0).chain(gaps).chain([text.len()]).collect();
    let part = |cut: &[usize]| {
        let text = text[cut[0]..cut[1]].trim_start_matches([' ', '\t', '|']);
        let end = comment.span.start as usize + cut[1];
        Comment { text, span: Span::new(end - text.len(), end), own_line: true }
    };
    cuts.windows(2).map(part).collect()
}

fn column(source: &Source, offset: u32) -> usize {
    let before = source.line(source.line_of(offset)).chars().take(source.column_of(offset) - 1);
    before.fold(0, |column: usize, c| if c == '\t' { (column + 1).next_multiple_of(TAB_WIDTH) } else { column + 1 })
}

/// Shares out the tokens below each row of headings, which all come after its last one.
pub fn deal(
    bodies: &mut [Vec<Token>],
    headings: &[Heading],
    comments: &[Comment<'_>],
    source: &Source,
) -> Result<(), Diagnostic> {
    let line_of = |span: Span| source.line_of(span.start);
    let mut first = 0;
    for row in headings.chunk_by(|left, right| line_of(left.span) == line_of(right.span)) {
        let bodies = &mut bodies[first..first + row.len()];
        first += row.len();
        if let [only] = row {
            refuse_shared_heading(only, source)?;
            continue;
        }
        let end = headings.get(first).map_or(u32::MAX, |next| next.span.start);
        let below = row[row.len() - 1].span.end..end;
        if let Some(comment) =
            comments.iter().find(|comment| below.contains(&comment.span.start) && hides_code(comment))
        {
            return Err(unclear(comment.span, "a comment that runs into the next column"));
        }
        let starts: Vec<usize> = row.iter().map(|heading| column(source, heading.span.start)).collect();
        let tokens: Vec<Token> = bodies.iter_mut().flat_map(std::mem::take).collect();
        for line in tokens.chunk_by(|left, right| line_of(left.span) == line_of(right.span)) {
            deal_line(line, &starts, bodies, source)?;
        }
        if let Some(empty) = bodies.iter().position(Vec::is_empty) {
            return Err(unclear(row[empty].span, "a heading that has no code under it"));
        }
    }
    Ok(())
}

/// `Thread 1 and 2` would otherwise be read as one thread.
fn refuse_shared_heading(heading: &Heading, source: &Source) -> Result<(), Diagnostic> {
    let text = source.slice(heading.span).to_lowercase();
    let after_label =
        text.trim_start_matches(|c: char| !c.is_ascii_digit()).trim_start_matches(|c: char| c.is_ascii_digit());
    let other = ["and", "&", ",", "/", "+"].iter().find_map(|joint| after_label.trim_start().strip_prefix(joint));
    let label = other
        .map(|other| other.trim_start().trim_start_matches(&*heading.word).trim_matches([' ', ':', '*', '/', '-']));
    if label.is_some_and(|label| label.starts_with(|c: char| c.is_ascii_digit()) && label.len() <= 2) {
        return Err(Diagnostic::unsupported(heading.span, "one heading for several threads")
            .with_help("repeat the code under a heading for each".to_owned()));
    }
    Ok(())
}

fn hides_code(comment: &Comment<'_>) -> bool {
    let after_gap = comment.text.split_once("  ").or(comment.text.split_once(['\t', '|']));
    after_gap.is_some_and(|(_, rest)| rest.contains([';', '{', '}']))
}

fn unclear(span: Span, what: &str) -> Diagnostic {
    Diagnostic::unsupported(span, format!("threads side by side with {what}"))
        .with_help("put each thread below the one before".to_owned())
}

fn deal_line(line: &[Token], starts: &[usize], bodies: &mut [Vec<Token>], source: &Source) -> Result<(), Diagnostic> {
    let heading_above = |token: &Token| {
        let at = column(source, token.span.start);
        starts.iter().rposition(|&start| start <= at + SLACK).unwrap_or(0)
    };
    let cells = cells(line, source);
    let is_full = cells.len() == starts.len() && cells.first().is_some_and(|cell| heading_above(&cell[0]) == 0);
    let mut previous = None;
    for (index, cell) in cells.into_iter().enumerate() {
        let thread = if is_full { index } else { heading_above(&cell[0]) };
        let overruns = cell.windows(2).find(|pair| pair[0].is(";") && heading_above(&pair[1]) > thread);
        if let (Some(pair), false) = (overruns, is_full) {
            return Err(unclear(pair[1].span, "only one space between the columns"));
        } else if previous == Some(thread) && !bodies[thread].last().is_some_and(|last| last.is(")")) {
            return Err(unclear(cell[0].span, "code that is under no heading of its own"));
        }
        bodies[thread].extend_from_slice(cell);
        previous = Some(thread);
    }
    Ok(())
}

/// A line's runs of tokens, without the bars between them.
fn cells<'t>(line: &'t [Token], source: &Source) -> Vec<&'t [Token]> {
    let is_bar = |token: &Token| token.is("|") || token.is("||");
    let mut cells = Vec::new();
    let (mut start, mut depth) = (0, 0);
    for (at, token) in line.iter().enumerate() {
        let previous = line[start..at].last();
        let gap =
            previous.map_or("", |previous| source.slice(Span { start: previous.span.end, end: token.span.start }));
        let is_wide = gap.len() > 1 || gap == "\t";
        let has_ended = previous.is_none_or(|previous| [";", "{", "}"].iter().any(|mark| previous.is(mark)));
        let may_end = has_ended || previous.is_some_and(|previous| previous.is(")") || previous.is("else"));
        let divides = is_bar(token) && (has_ended || is_wide);
        if depth == 0 && (divides || is_wide && may_end) {
            cells.push(&line[start..at]);
            start = at + usize::from(divides);
        }
        depth += i32::from(token.is("(")) - i32::from(token.is(")"));
    }
    cells.push(&line[start..]);
    cells.retain(|cell| !cell.is_empty());
    cells
}
