//! Macro definitions and their expansion. Tokens from a macro's body take the span of its use.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::lexer::{Token, TokenKind, lex};
use super::tree::Name;
use crate::limits;
use crate::program::Edition;
use crate::text::{Diagnostic, Span};

struct Macro {
    parameters: Option<Vec<Name>>,
    body: Vec<Token>,
}

#[derive(Default)]
pub struct Macros {
    defined: FxHashMap<Name, Rc<Macro>>,
    /// A macro is not expanded inside itself.
    expanding: Vec<Name>,
    produced: usize,
    /// `assert` is the macro that does nothing.
    ignores_assertions: bool,
    edition: Edition,
}

const VARIADIC: &str = "__VA_ARGS__";

impl Macros {
    pub fn new(edition: Edition) -> Self {
        Self { edition, ..Self::default() }
    }

    pub fn define(&mut self, tokens: &[Token], directive: Span) -> Result<(), Diagnostic> {
        let [name, rest @ ..] = tokens else { return Err(Diagnostic::new(directive, "expected a macro's name")) };
        let (mut parameters, mut body) = (None, rest);
        if rest.first().is_some_and(|open| open.is("(") && open.span.start == name.span.end) {
            let close = rest.iter().position(|token| token.is(")"));
            let close = close.ok_or_else(|| Diagnostic::new(name.span, "expected `)` after the macro's parameters"))?;
            let names = rest[1..close].iter().filter(|token| !token.is(","));
            parameters = Some(names.map(|p| if p.is("...") { VARIADIC.into() } else { p.text.clone() }).collect());
            body = &rest[close + 1..];
        }
        self.defined.insert(name.text.clone(), Rc::new(Macro { parameters, body: body.to_vec() }));
        Ok(())
    }

    pub fn undefine(&mut self, name: &str) {
        self.defined.remove(name);
    }

    /// Turns `assert` off or on again ([assertions.assert]).
    pub fn follow_ndebug(&mut self) -> Result<(), Diagnostic> {
        if std::mem::take(&mut self.ignores_assertions) {
            self.undefine("assert");
        }
        if self.is_defined("NDEBUG") {
            self.ignores_assertions = true;
            self.define(&lex("assert(...) ((void)0)", 0)?.0, Span::default())?;
        }
        Ok(())
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.defined.contains_key(name)
    }

    pub fn expand(&mut self, tokens: &[Token]) -> Result<Vec<Token>, Diagnostic> {
        self.expand_at(tokens, 0)
    }

    fn expand_at(&mut self, mut rest: &[Token], depth: usize) -> Result<Vec<Token>, Diagnostic> {
        let mut output = Vec::with_capacity(rest.len());
        while let [first, after @ ..] = rest {
            rest = after;
            output.push(first.clone());
            // An expansion may end in the name of a macro whose arguments follow it.
            let mut needs_arguments = false;
            while let Some((name, definition)) = output.last().and_then(|last| self.usable(last, rest, needs_arguments))
            {
                let (arguments, span) = match &definition.parameters {
                    Some(parameters) => take_arguments(&name, parameters, &mut rest)?,
                    None => (Vec::new(), name.span),
                };
                let body = self.substitute(&definition, &arguments, span, depth)?;
                self.expanding.push(name.text);
                let expansion = self.expand_at(&body, depth + 1)?;
                self.expanding.pop();
                output.pop();
                if expansion.is_empty() {
                    break;
                }
                output.extend(expansion);
                needs_arguments = true;
            }
        }
        Ok(output)
    }

    fn usable(&self, name: &Token, following: &[Token], needs_arguments: bool) -> Option<(Token, Rc<Macro>)> {
        let definition = self.defined.get(&name.text).filter(|_| name.kind == TokenKind::Word)?;
        let applies = match definition.parameters {
            Some(_) => following.first().is_some_and(|token| token.is("(")),
            None => !needs_arguments,
        };
        (applies && !self.expanding.contains(&name.text)).then(|| (name.clone(), definition.clone()))
    }

    fn substitute(
        &mut self,
        definition: &Macro,
        arguments: &[&[Token]],
        span: Span,
        depth: usize,
    ) -> Result<Vec<Token>, Diagnostic> {
        self.produced += 1 + arguments.iter().map(|argument| argument.len()).sum::<usize>();
        let argument = |token: &Token| {
            let position = definition.parameters.as_ref()?.iter().position(|parameter| token.is(parameter))?;
            Some(arguments.get(position).copied().unwrap_or(&[]))
        };
        let (body, mut output, mut previous_was_empty) = (&definition.body, Vec::<Token>::new(), false);
        for (index, token) in body.iter().enumerate().filter(|(_, token)| !token.is("##") && !token.is("#")) {
            let follows = |text| index > 0 && body[index - 1].is(text);
            let pasted = follows("##") || body.get(index + 1).is_some_and(|next| next.is("##"));
            if depth > limits::MACRO_DEPTH {
                return Err(Diagnostic::new(span, format!("macros nest past the limit of {}", limits::MACRO_DEPTH)));
            }
            let mut replacement = match argument(token) {
                Some(given) if follows("#") => {
                    vec![Token { kind: TokenKind::String, text: spell(given, self.edition), span, ..*token }]
                }
                Some(given) if pasted => given.to_vec(),
                Some(given) => self.expand_at(given, depth + 1)?,
                None => vec![Token { span, ..token.clone() }],
            };
            let is_empty = replacement.is_empty();
            if follows("##")
                && !previous_was_empty
                && let Some(left) = output.pop()
            {
                if left.is(",") {
                    output.extend((!is_empty).then_some(left));
                } else {
                    let right = if is_empty { "".into() } else { replacement.remove(0).text };
                    self.produced += left.text.len() + right.len();
                    let (joined, _) = lex(&format!("{}{right}", left.text), span.start as usize)?;
                    output.extend(joined.into_iter().map(|token| Token { span, ..token }));
                }
            }
            previous_was_empty = is_empty;
            self.produced += replacement.len();
            if self.produced > limits::MACRO_TOKENS {
                let message = format!("macros expand past the limit of {} tokens", limits::MACRO_TOKENS);
                return Err(Diagnostic::new(span, message));
            }
            output.extend(replacement);
        }
        Ok(output)
    }
}

/// The text of `#parameter`.
fn spell(tokens: &[Token], edition: Edition) -> Name {
    let mut text = String::new();
    for (index, token) in tokens.iter().enumerate() {
        if index > 0 && tokens[index - 1].span.end < token.span.start {
            text.push(' ');
        }
        match token.kind {
            TokenKind::String if !edition.is_frozen() => text += &format!("{:?}", token.text),
            TokenKind::Character if !edition.is_frozen() => text += &format!("'{}'", token.text.escape_debug()),
            _ => text += &token.text,
        }
    }
    text.into()
}

fn take_arguments<'t>(
    name: &Token,
    parameters: &[Name],
    rest: &mut &'t [Token],
) -> Result<(Vec<&'t [Token]>, Span), Diagnostic> {
    let variadic = parameters.last().is_some_and(|last| &**last == VARIADIC);
    let (tokens, mut arguments, mut start, mut depth) = (*rest, Vec::new(), 1, 0);
    for (index, token) in tokens.iter().enumerate() {
        depth += i32::from(token.is("(")) - i32::from(token.is(")"));
        let in_variadic_part = variadic && arguments.len() + 1 >= parameters.len();
        if depth == 0 || (depth == 1 && token.is(",") && !in_variadic_part) {
            arguments.push(&tokens[start..index]);
            start = index + 1;
        }
        if depth == 0 {
            *rest = &tokens[start..];
            if arguments.len() != parameters.len().max(1) && !variadic {
                let expected = crate::text::count(parameters.len(), "argument");
                return Err(Diagnostic::new(name.span, format!("the macro `{}` takes {expected}", name.text)));
            }
            return Ok((arguments, name.span.to(token.span)));
        }
    }
    Err(Diagnostic::new(name.span, format!("expected `)` to close the arguments of `{}`", name.text)))
}
