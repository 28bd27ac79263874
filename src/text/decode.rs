//! From a file's bytes to text with `\n` line ends.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub struct Decoded {
    pub text: String,
    /// The bytes were not Unicode, so letters outside ASCII may have been misread.
    pub code_page_guessed: bool,
}

/// Reads at most `limit` bytes from a file, or from standard input for `-`.
pub fn read(path: &Path, limit: usize) -> Result<Decoded, String> {
    if path.is_dir() {
        return Err("this is a directory, not a file".into());
    }
    let input: Box<dyn Read> = if path == Path::new("-") {
        Box::new(std::io::stdin())
    } else {
        Box::new(File::open(path).map_err(|error| format!("cannot open it: {error}"))?)
    };
    let mut bytes = Vec::with_capacity(1 << 13);
    input.take(limit as u64 + 1).read_to_end(&mut bytes).map_err(|error| format!("cannot read it: {error}"))?;
    if bytes.len() > limit {
        return Err(format!("the file is larger than the limit of {} MiB", limit >> 20));
    }
    decode(&bytes)
}

fn decode(bytes: &[u8]) -> Result<Decoded, String> {
    let mut code_page_guessed = false;
    let text = if let Some((encoding, mark)) = Encoding::for_bom(bytes) {
        encoding.decode_without_bom_handling(&bytes[mark..]).0
    } else if let Some(encoding) = bytes.contains(&0).then(|| unmarked_utf16(bytes)).flatten() {
        encoding.decode_without_bom_handling(bytes).0
    } else if let Ok(text) = std::str::from_utf8(bytes) {
        text.into()
    } else {
        code_page_guessed = true;
        WINDOWS_1252.decode_without_bom_handling(bytes).0
    };
    let controls = text.chars().filter(|c| c.is_control() && !c.is_whitespace() && *c != '\x1b').count();
    if text.contains('\0') || controls > 8 + text.len() / 16 {
        return Err("this is a binary file, not text in UTF-8, UTF-16 or a code page".into());
    }
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\x1a');
    let text = if text.contains('\r') {
        text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.into()
    };
    Ok(Decoded { text, code_page_guessed })
}

/// Source code is mostly ASCII, so in UTF-16 every other byte is mostly zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let zeros = |first| bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd, quarter) = (zeros(0), zeros(1), bytes.len() / 4);
    match (even > quarter, odd > quarter) {
        (false, true) => Some(UTF_16LE),
        (true, false) => Some(UTF_16BE),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let little: Vec<u8> = "int é;\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = "\u{feff}int é;\r".encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [&little[..], &big, "\u{feff}int é;\n".as_bytes(), b"int \xe9;\n"] {
            assert_eq!(decode(bytes).unwrap().text, "int é;\n");
        }
    }

    #[test]
    fn binary_is_named() {
        assert!(decode(b"\x7fELF\x02\x01\x01\0\0\0\0\0").err().unwrap().contains("binary"));
    }
}
