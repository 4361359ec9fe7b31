//! Messages as bytes: a `Content-Length` header and a JSON body.

use std::io::{self, BufRead, Read, Write};

use serde::Serialize;
use serde_json::Value;

const LENGTH_HEADER: &str = "content-length:";

/// The next message, or why it cannot be read. `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> Option<Result<Value, String>> {
    let mut length = None;
    let mut has_header = false;
    loop {
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if line.trim().is_empty() && has_header {
            break;
        }
        has_header |= !line.trim().is_empty();
        // After a wrong length, the rest of that body precedes the next header on its line.
        if let Some((_, value)) = line.rsplit_once(LENGTH_HEADER) {
            length = value.trim().parse::<u64>().ok();
        }
    }
    let Some(length) = length else {
        return Some(Err("the message has no valid Content-Length header".to_owned()));
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok().filter(|&count| count as u64 == length)?;
    let parsed = serde_json::from_slice(&body).or_else(|_| serde_json::from_str(&mended(&body)));
    Some(parsed.map_err(|error| format!("the message is not JSON: {error}")))
}

/// Editors send what their buffers hold, stray bytes and halves of surrogate pairs included. To
/// drop such an edit would leave the two sides with different texts.
fn mended(body: &[u8]) -> String {
    let text = String::from_utf8_lossy(body);
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut result = String::with_capacity(text.len());
    let mut rest = &*text;
    while let Some(backslash) = rest.find('\\') {
        result.push_str(&rest[..backslash]);
        rest = &rest[backslash..];
        let (replacement, length) = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => (None, 12),
            (Some(0xD800..0xE000), _) => (Some("\u{FFFD}"), 6),
            _ => (None, rest.ceil_char_boundary(2)),
        };
        result.push_str(replacement.unwrap_or(&rest[..length]));
        rest = &rest[length..];
    }
    result + rest
}

pub fn write(output: &mut impl Write, message: &impl Serialize) -> io::Result<()> {
    let body = serde_json::to_string(message)?;
    output.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?;
    output.flush()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    /// `None` stands for an error.
    fn check(mut input: &[u8], expected: &[Option<Value>]) {
        let messages = std::iter::from_fn(|| read(&mut input)).map(Result::ok);
        assert_eq!(Vec::from_iter(messages), expected);
    }

    #[test]
    fn reads_headers_in_any_case_and_order() {
        check(b"Content-Type: x\r\ncontent-length: 1\r\nOther: y\r\n\r\n1", &[Some(json!(1))]);
    }

    #[test]
    fn finds_the_next_message_after_a_fault() {
        let expected = [None, Some(json!(2))];
        check(b"Content-Length: 1\r\n\r\n{Content-Length: 1\r\n\r\n2", &expected);
        check(b"Content-Length: 2\r\n\r\n[1, 2]Content-Length: 1\r\n\r\n2", &expected);
        check(b"Content-Length: x\r\n\r\n{}Content-Length: 1\r\n\r\n2", &expected);
        check(b"\xff\r\n\r\n\r\nContent-Length: 1\r\n\r\n2", &expected);
    }

    #[test]
    fn a_body_that_is_cut_off_ends_the_input() {
        check(b"Content-Length: 99999999999999\r\n\r\n{}", &[]);
    }

    #[test]
    fn replaces_what_is_not_unicode() {
        check(
            b"Content-Length: 28\r\n\r\n\"\xff\\ud83d\\ud83d\\ude00\\\\ud800\"",
            &[Some(json!("\u{FFFD}\u{FFFD}😀\\ud800"))],
        );
    }
}
