//! Splits C++ text into tokens and comments.

use nom::branch::alt;
use nom::bytes::complete::{tag, tag_no_case, take_till, take_until, take_while, take_while_m_n};
use nom::character::complete::{anychar, char, one_of, satisfy};
use nom::combinator::{map_opt, opt, recognize, verify};
use nom::multi::{fold_many0, many0_count};
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Parser};

use super::tree::Name;
use crate::text::{Diagnostic, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Word,
    Number,
    /// The token's text is the content, with escapes resolved.
    String,
    Character,
    Punctuation,
    /// Not C++. An error only if it survives preprocessing.
    Stray,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: TokenKind,
    pub text: Name,
    pub span: Span,
    pub starts_line: bool,
}

impl Token {
    pub fn is(&self, text: &str) -> bool {
        &*self.text == text && matches!(self.kind, TokenKind::Word | TokenKind::Punctuation)
    }
}

pub struct Comment<'s> {
    pub text: &'s str,
    pub span: Span,
    pub own_line: bool,
}

/// `>` is never joined to another `>`, because it may close template arguments.
const OPERATORS: [&str; 25] = [
    "<=>", "<<=", "...", "->*", "::", "->", "++", "--", "<<", "<=", ">=", "==", "!=", "&&", "||", "+=", "-=", "*=",
    "/=", "%=", "&=", "|=", "^=", "##", ".*",
];

/// `origin` is the offset of `text` in its file.
pub fn lex(text: &str, origin: usize) -> Result<(Vec<Token>, Vec<Comment<'_>>), Diagnostic> {
    let (mut tokens, mut comments) = (Vec::with_capacity(text.len() / 4), Vec::new());
    let span = |from: &str, to: &str| Span::new(origin + text.len() - from.len(), origin + text.len() - to.len());
    let (mut rest, mut starts_line) = (text, true);
    while let Some(first) = rest.chars().next() {
        if first.is_whitespace() {
            starts_line |= first == '\n';
            rest = &rest[first.len_utf8()..];
        } else if let Some(after) = rest.strip_prefix('\\').and_then(|r| r.trim_start_matches(' ').strip_prefix('\n')) {
            rest = after;
        } else if (first == '/' || starts_line)
            && let Ok((after, text)) = comment(rest, starts_line)
        {
            comments.push(Comment { text: text.trim(), span: span(rest, after), own_line: starts_line });
            rest = after;
        } else if let Some(after) = rest.strip_prefix("/*") {
            return Err(Diagnostic::new(span(rest, after), "this comment is never closed: expected `*/`"));
        } else {
            let (after, (kind, text)) = token(rest, first);
            tokens.push(Token { kind, text, span: span(rest, after), starts_line });
            (rest, starts_line) = (after, false);
        }
    }
    Ok((tokens, comments))
}

fn comment(input: &str, starts_line: bool) -> IResult<&str, &str> {
    let rest_of_line = || take_till(|c| c == '\n');
    let is_banner = |line: &str| starts_line && line.trim_end().ends_with("--") && !line.contains(';');
    alt((
        preceded(tag("//"), rest_of_line()),
        delimited(tag("/*"), take_until("*/"), tag("*/")),
        verify(recognize((tag("--"), rest_of_line())), is_banner),
        verify(recognize((tag_no_case("thread "), take_while(char::is_alphanumeric), char(':'))), |_: &str| {
            starts_line
        }),
    ))
    .parse(input)
}

fn token(input: &str, first: char) -> (&str, (TokenKind, Name)) {
    let is_word = |c: char| c.is_alphanumeric() || c == '_' || c == '$';
    let word = recognize((satisfy(is_word), take_while(is_word)));
    let mut word = word.map(|text| match text {
        "and" => (TokenKind::Punctuation, "&&".into()),
        "or" => (TokenKind::Punctuation, "||".into()),
        "not" => (TokenKind::Punctuation, "!".into()),
        "xor" => (TokenKind::Punctuation, "^".into()),
        _ => (TokenKind::Word, text.into()),
    });
    let parsed = match first {
        '0'..='9' | '.' => number.map(|text| (TokenKind::Number, text.into())).parse(input),
        'R' => raw_string.map(|text| (TokenKind::String, text.into())).or(word).parse(input),
        '"' | '“' | '”' | '„' => {
            quoted("\"", "\"").or(quoted("“”„", "”“\"")).map(|text| (TokenKind::String, text)).parse(input)
        }
        '\'' | '‘' | '’' => {
            quoted("'", "'").or(quoted("‘’", "’‘'")).map(|text| (TokenKind::Character, text)).parse(input)
        }
        _ => word.parse(input),
    };
    parsed.unwrap_or_else(|_| {
        let operator = OPERATORS
            .iter()
            .find(|operator| char::from(operator.as_bytes()[0]) == first && input.starts_with(**operator));
        let (text, rest) = input.split_at(operator.map_or(first.len_utf8(), |operator| operator.len()));
        let known = first.is_ascii_punctuation() && !"\"'`@".contains(first);
        match first {
            '−' => (rest, (TokenKind::Punctuation, "-".into())),
            _ => (rest, (if known { TokenKind::Punctuation } else { TokenKind::Stray }, text.into())),
        }
    })
}

fn number(input: &str) -> IResult<&str, &str> {
    let exponents = if input.starts_with("0x") { "pP" } else { "eE" };
    let tail = alt((
        recognize((one_of(exponents), one_of("+-"))),
        recognize((opt(char('\'')), satisfy(|c| c.is_ascii_alphanumeric() || c == '.'))),
    ));
    recognize((opt(char('.')), satisfy(|c| c.is_ascii_digit()), many0_count(tail))).parse(input)
}

fn raw_string(input: &str) -> IResult<&str, &str> {
    let (input, delimiter) = delimited(tag("R\""), take_while(char::is_alphanumeric), char('(')).parse(input)?;
    let end = format!("){delimiter}\"");
    terminated(take_until(end.as_str()), tag(end.as_str())).parse(input)
}

fn quoted<'s>(
    opening: &'static str,
    closing: &'static str,
) -> impl Parser<&'s str, Output = Name, Error = nom::error::Error<&'s str>> {
    let character = alt((preceded(char('\\'), escape), satisfy(move |c| c != '\n' && !closing.contains(c))));
    let content = fold_many0(character, String::new, |mut text, c| {
        text.push(c);
        text
    });
    delimited(one_of(opening), content, one_of(closing)).map(Name::from)
}

fn escape(input: &str) -> IResult<&str, char> {
    let code = |least, most, radix| {
        map_opt(take_while_m_n(least, most, move |c: char| c.is_digit(radix)), move |digits| {
            char::from_u32(u32::from_str_radix(digits, radix).ok()?)
        })
    };
    let named = anychar.map(|c| match c {
        'n' => '\n',
        't' => '\t',
        'r' => '\r',
        'a' => '\x07',
        'b' => '\x08',
        'v' => '\x0b',
        'f' => '\x0c',
        'e' => '\x1b',
        other => other,
    });
    alt((preceded(char('x'), code(1, 2, 16)), preceded(char('u'), code(4, 4, 16)), code(1, 3, 8), named)).parse(input)
}
