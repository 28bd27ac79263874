//! `printf` and `std::format`, and how a stream prints a number.

use super::Edition;
use super::arithmetic::{widen, wrap};
use super::code::FormatStyle;
use super::types::Scalar;

pub enum Argument {
    Number(u64, Scalar),
    Pointer(u64),
    Text(Vec<u8>),
}

#[derive(Default)]
struct Specification {
    fill: Option<char>,
    align: Option<char>,
    sign: Option<char>,
    /// `+` was given, which wins over a space.
    has_plus: bool,
    alternate: bool,
    zeros: bool,
    width: usize,
    precision: Option<usize>,
    long: bool,
    /// How many times `h` is given.
    shorts: u8,
    /// Off for the frozen edition, which knows only the common cases.
    is_exact: bool,
    conversion: Option<char>,
}

const WIDEST_FIELD: usize = 4096;
pub const UNSUPPORTED: &str =
    "memorder does not support `a` and `#` for floating-point numbers, or a nested field, in a format";
const TOO_FEW: &str = "the format asks for more arguments than it is given";

pub fn format(
    style: FormatStyle,
    template: &[u8],
    arguments: &[Argument],
    edition: Edition,
) -> Result<Vec<u8>, &'static str> {
    let template = String::from_utf8_lossy(template);
    let (mut output, mut rest, mut next) = (Vec::new(), &*template, 0);
    let marks: &[char] = if style == FormatStyle::Printf { &['%'] } else { &['{', '}'] };
    while let Some(at) = rest.find(marks) {
        output.extend(rest[..at].bytes());
        let mark = &rest[at..=at];
        rest = &rest[at + 1..];
        if let Some(after) = rest.strip_prefix(mark) {
            output.extend(mark.bytes());
            rest = after;
            continue;
        }
        let mut take = |index: Option<usize>| {
            next += 1;
            arguments.get(index.unwrap_or(next - 1)).ok_or(TOO_FEW)
        };
        let (mut specification, argument) = if style == FormatStyle::Printf {
            let mut starred =
                || take(None).map(|value| if let Argument::Number(bits, _) = value { *bits as usize } else { 0 });
            let specification = printf_specification(&mut rest, &mut starred, edition)?;
            (specification, take(None)?)
        } else {
            let field;
            (field, rest) = rest.split_once('}').ok_or("a brace in the format is not matched")?;
            if field.contains('{') && !edition.is_frozen() {
                return Err(UNSUPPORTED);
            }
            let (index, options) = field.split_once(':').unwrap_or((field, ""));
            (braces_specification(options), take(index.parse().ok())?)
        };
        specification.is_exact = !edition.is_frozen();
        // A negative precision, which only `*` can give, counts as none.
        specification.precision.take_if(|digits| !edition.is_frozen() && (*digits as i64) < 0);
        output.extend(specification.apply(style, argument)?);
    }
    output.extend(rest.bytes());
    Ok(output)
}

fn eat(rest: &mut &str, allowed: &str) -> Option<char> {
    let first = rest.chars().next().filter(|c| allowed.contains(*c))?;
    *rest = &rest[first.len_utf8()..];
    Some(first)
}

fn digits(rest: &mut &str) -> usize {
    let text: String = std::iter::from_fn(|| eat(rest, "0123456789")).collect();
    text.parse().unwrap_or(0)
}

fn printf_specification(
    rest: &mut &str,
    starred: &mut dyn FnMut() -> Result<usize, &'static str>,
    edition: Edition,
) -> Result<Specification, &'static str> {
    let mut specification = Specification { align: Some('>'), ..Specification::default() };
    while let Some(flag) = eat(rest, "-+ #0") {
        match flag {
            '-' => specification.align = Some('<'),
            '#' => specification.alternate = true,
            '0' => specification.zeros = true,
            sign => {
                specification.has_plus |= sign == '+';
                specification.sign = Some(sign);
            }
        }
    }
    let mut number = |rest: &mut &str| if eat(rest, "*").is_some() { starred() } else { Ok(digits(rest)) };
    specification.width = number(rest)?;
    specification.precision = eat(rest, ".").map(|_| number(rest)).transpose()?;
    while let Some(length) = eat(rest, "hlLzjt") {
        specification.long |= length != 'h';
        specification.shorts = specification.shorts.saturating_add(u8::from(length == 'h'));
    }
    let known = if edition.is_frozen() { "diuxXocspfFeEgG" } else { "diuxXocspfFeEgGaA" };
    specification.conversion = Some(eat(rest, known).ok_or("the format has a conversion that `printf` does not know")?);
    Ok(specification)
}

fn braces_specification(mut rest: &str) -> Specification {
    let rest = &mut rest;
    let fill = rest.chars().next().filter(|_| rest.chars().nth(1).is_some_and(|align| "<>^".contains(align)));
    *rest = &rest[fill.map_or(0, char::len_utf8)..];
    Specification {
        fill,
        align: eat(rest, "<>^"),
        sign: eat(rest, "+ "),
        alternate: eat(rest, "#").is_some(),
        zeros: eat(rest, "0").is_some(),
        width: digits(rest),
        precision: eat(rest, ".").map(|_| digits(rest)),
        conversion: rest.chars().next(),
        ..Specification::default()
    }
}

impl Specification {
    fn apply(&self, style: FormatStyle, argument: &Argument) -> Result<Vec<u8>, &'static str> {
        let is_real = matches!(argument, Argument::Number(_, ty) if ty.is_float());
        if self.is_exact && is_real && (self.alternate || matches!(self.conversion, Some('a' | 'A'))) {
            return Err(UNSUPPORTED);
        }
        let (mut body, is_number) = match (argument, self.conversion) {
            (Argument::Text(text), _) if self.is_exact && style == FormatStyle::Printf => {
                let characters = text.iter().copied().take_while(|&byte| byte != 0);
                (characters.take(self.precision.unwrap_or(usize::MAX)).collect(), false)
            }
            (Argument::Text(text), _) => (text[..self.precision.unwrap_or(usize::MAX).min(text.len())].to_vec(), false),
            (Argument::Number(bits, Scalar::Bool), None | Some('s')) => ((*bits != 0).to_string().into_bytes(), false),
            (_, Some('s')) => return Err("`%s` is given something that is not a string"),
            (Argument::Number(_, ty), Some(conversion))
                if self.is_exact && ty.is_float() != "fFeEgG".contains(conversion) =>
            {
                return Err("the format takes an integer for a floating-point number, or the other way round");
            }
            (Argument::Pointer(0), Some('p')) => (b"(nil)".to_vec(), false),
            (Argument::Pointer(bits), _) => (format!("{bits:#x}").into_bytes(), true),
            (Argument::Number(bits, Scalar::Char), None) | (Argument::Number(bits, _), Some('c')) => {
                (vec![*bits as u8], false)
            }
            (Argument::Number(bits, ty), _) if ty.is_float() => {
                (self.real(f64::from_bits(*bits), *ty).into_bytes(), true)
            }
            (Argument::Number(bits, ty), _) => (self.integer(style, *bits, *ty).into_bytes(), true),
        };
        if self.is_exact && is_number && matches!(self.conversion, Some('E' | 'F' | 'G')) {
            body.make_ascii_uppercase();
        }
        let is_unsigned = style == FormatStyle::Printf && matches!(self.conversion, Some('u' | 'x' | 'X' | 'o'));
        if let Some(sign) =
            self.sign.filter(|_| is_number && !(is_unsigned && self.is_exact) && !body.starts_with(b"-"))
        {
            body.insert(0, if self.has_plus && self.is_exact { b'+' } else { sign as u8 });
        }
        // A negative width, which only `*` can give, aligns to the left.
        let is_negative = self.is_exact && (self.width as i64) < 0;
        let (width, align) =
            if is_negative { (self.width.wrapping_neg(), Some('<')) } else { (self.width, self.align) };
        let missing = width.min(WIDEST_FIELD).saturating_sub(body.len());
        let has_own_digits =
            self.is_exact && self.precision.is_some() && matches!(argument, Argument::Number(_, ty) if !ty.is_float());
        if self.zeros && is_number && align != Some('<') && !has_own_digits {
            let prefix = match body[..] {
                [b'0', b'x', ..] => 2,
                [b'0', b'X' | b'b', ..] if self.is_exact => 2,
                [b' ', ..] if self.is_exact => 1,
                _ => usize::from(body.starts_with(b"-") || body.starts_with(b"+")),
            };
            body.splice(prefix..prefix, std::iter::repeat_n(b'0', missing));
            return Ok(body);
        }
        let before = match align.unwrap_or(if is_number { '>' } else { '<' }) {
            '<' => 0,
            '^' => missing / 2,
            _ => missing,
        };
        let padding = |count| self.fill.unwrap_or(' ').to_string().repeat(count).into_bytes();
        Ok([padding(before), body, padding(missing - before)].concat())
    }

    fn integer(&self, style: FormatStyle, bits: u64, ty: Scalar) -> String {
        let (signed, unsigned) = match self.shorts {
            _ if self.long => (Scalar::I64, Scalar::U64),
            1 if self.is_exact => (Scalar::I16, Scalar::U16),
            2 if self.is_exact => (Scalar::I8, Scalar::U8),
            _ => (Scalar::I32, Scalar::U32),
        };
        let as_read = match (style, self.conversion) {
            (FormatStyle::Braces, _) => ty,
            (_, Some('d' | 'i')) => signed,
            _ => unsigned,
        };
        let value = widen(wrap(bits, as_read), as_read);
        let (magnitude, least) = (value.unsigned_abs(), self.precision.unwrap_or(0).min(WIDEST_FIELD));
        let (prefix, digits) = match self.conversion {
            Some('x') => ("0x", format!("{magnitude:0least$x}")),
            Some('X') => ("0X", format!("{magnitude:0least$X}")),
            Some('o') => ("0", format!("{magnitude:0least$o}")),
            Some('b') => ("0b", format!("{magnitude:0least$b}")),
            _ => ("", format!("{magnitude:0least$}")),
        };
        let is_bare_zero = self.is_exact && style == FormatStyle::Printf && value == 0;
        let digits = if is_bare_zero && self.precision == Some(0) { "" } else { &digits };
        let is_needless = if prefix == "0" { self.is_exact && digits.starts_with('0') } else { is_bare_zero };
        let prefix = if self.alternate && !is_needless { prefix } else { "" };
        format!("{}{prefix}{digits}", if value < 0 { "-" } else { "" })
    }

    fn real(&self, value: f64, ty: Scalar) -> String {
        let precision = self.precision.unwrap_or(6).min(WIDEST_FIELD);
        match self.conversion {
            _ if !value.is_finite() => value.to_string().to_lowercase(),
            None if self.precision.is_none() && self.is_exact => briefest(value, ty),
            None if self.precision.is_none() => shortest(value, ty),
            Some('f' | 'F') => format!("{value:.precision$}"),
            Some('e' | 'E') => {
                let (mantissa, exponent) = scientific(value, precision);
                format!("{mantissa}e{exponent:+03}")
            }
            _ => general(value, precision.max(1)),
        }
    }
}

/// The fewest digits that read back as the same number.
pub fn shortest(value: f64, ty: Scalar) -> String {
    if ty == Scalar::F32 { (value as f32).to_string() } else { value.to_string() }
}

/// Those digits, with an exponent if that makes them shorter ([charconv.to.chars]).
fn briefest(value: f64, ty: Scalar) -> String {
    let plain = shortest(value, ty);
    let text = if ty == Scalar::F32 { format!("{:e}", value as f32) } else { format!("{value:e}") };
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let with_exponent = format!("{mantissa}e{:+03}", exponent.parse::<i32>().unwrap_or(0));
    if with_exponent.len() < plain.len() { with_exponent } else { plain }
}

fn scientific(value: f64, precision: usize) -> (String, i32) {
    let text = format!("{value:.precision$e}");
    text.split_once('e')
        .map_or((text.clone(), 0), |(mantissa, exponent)| (mantissa.into(), exponent.parse().unwrap_or(0)))
}

/// `%g`
fn general(value: f64, significant: usize) -> String {
    let trim = |text: &str| {
        if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }.to_owned()
    };
    let (mantissa, exponent) = scientific(value, significant - 1);
    if exponent < -4 || exponent >= significant as i32 {
        return format!("{}e{exponent:+03}", trim(&mantissa));
    }
    trim(&format!("{value:.0$}", (significant as i32 - 1 - exponent) as usize))
}
