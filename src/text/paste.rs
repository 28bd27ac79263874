//! Removes what web pages and slides add to code. Every line keeps its number.

use std::borrow::Cow;

pub fn clean(text: &str) -> String {
    let is_plain = text.bytes().all(|byte| matches!(byte, b' '..=b'~' | b'\n' | b'\t'));
    let plain: Cow<'_, str> =
        if is_plain { text.into() } else { text.replace("\r\n", "\n").chars().filter_map(plain_character).collect() };
    let mut lines: Vec<&str> = plain.lines().collect();
    blank_outside_fences(&mut lines);
    strip_line_numbers(&mut lines);
    lines.push("");
    lines.join("\n")
}

fn plain_character(c: char) -> Option<char> {
    match c {
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}' => None,
        '\r' | '\u{2028}' | '\u{2029}' => Some('\n'),
        '\n' | '\t' => Some(c),
        _ if c.is_whitespace() => Some(' '),
        _ => Some(c),
    }
}

fn blank_outside_fences(lines: &mut [&str]) {
    let is_fence = |line: &str| line.trim_start().starts_with("```") || line.starts_with("~~~");
    // A fence that follows the start of a block comment is an example inside documentation.
    let Some(first) = lines.iter().position(|line| is_fence(line) || line.contains("/*")) else { return };
    if !is_fence(lines[first]) {
        return;
    }
    let only_a_closing_fence = lines[first + 1..].iter().all(|line| line.trim().is_empty());
    let mut inside = only_a_closing_fence;
    for line in lines {
        let fence = is_fence(line);
        inside ^= fence;
        if fence || !inside {
            *line = "";
        }
    }
}

fn strip_line_numbers(lines: &mut [&str]) {
    let numbered: Option<Vec<(u32, &str)>> =
        lines.iter().filter(|line| !line.trim().is_empty()).map(|line| split_number(line)).collect();
    let Some(numbered) = numbered else { return };
    if numbered.len() > 1 && numbered.windows(2).all(|pair| pair[0].0 < pair[1].0) {
        for (line, (_, code)) in lines.iter_mut().filter(|line| !line.trim().is_empty()).zip(numbered) {
            *line = code;
        }
    }
}

fn split_number(line: &str) -> Option<(u32, &str)> {
    let line = line.trim_start();
    let code = line.trim_start_matches(|c: char| c.is_ascii_digit());
    let number = line[..line.len() - code.len()].parse().ok()?;
    let code = code.strip_prefix(" |").or_else(|| code.strip_prefix([':', '.', '|', ')'])).unwrap_or(code);
    Some((number, code.strip_prefix([' ', '\t']).unwrap_or(code)))
}

#[cfg(test)]
mod tests {
    use super::clean;

    #[test]
    fn fences_numbers_and_odd_spaces_go_but_lines_stay_in_place() {
        assert_eq!(clean("Try:\n```cpp\n 9 int\u{a0}x;\n10\n11: int\u{200b} y;\n```"), "\n\nint x;\n\nint y;\n\n");
    }

    #[test]
    fn a_table_of_numbers_is_not_a_margin() {
        let code = "int t[] = {\n1,\n2 };\n";
        assert_eq!(clean(code), code);
    }
}
