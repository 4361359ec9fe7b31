//! The part of a module before its body, which says what it is and what it needs.

const BODY_KEYWORDS: [&str; 17] = [
    "anydata",
    "anyxml",
    "augment",
    "choice",
    "container",
    "deviation",
    "extension",
    "feature",
    "grouping",
    "identity",
    "leaf",
    "leaf-list",
    "list",
    "notification",
    "rpc",
    "typedef",
    "uses",
];

/// The module in `text` without its body, or `None` if `text` ends before the body starts.
pub fn of(text: &str) -> Option<String> {
    let bytes = text.as_bytes();
    let after = |at: usize, end: &str| Some(at + text[at..].find(end)? + end.len());
    let (mut at, mut depth, mut starts_statement) = (0, 0usize, true);
    loop {
        match bytes.get(at..)? {
            [] => return None,
            [b'/', b'/', ..] => at += memchr::memchr2(b'\n', b'\r', &bytes[at..])?,
            [b'/', b'*', ..] => at = after(at + 2, "*/")?,
            [b'\'', ..] => at = after(at + 1, "'")?,
            [b'"', ..] => at = after_double_quoted(bytes, at + 1)?,
            [byte, ..] if byte.is_ascii_whitespace() => at += 1,
            [byte @ (b'{' | b'}' | b';'), ..] => {
                depth =
                    (depth + usize::from(*byte == b'{')).checked_sub(usize::from(*byte == b'}'))?;
                starts_statement = true;
                at += 1;
            }
            rest => {
                let ends_word = |byte: &u8| byte.is_ascii_whitespace() || b"{};\"'".contains(byte);
                let word = &text[at..at + rest.iter().position(ends_word)?];
                if starts_statement && depth == 1 && BODY_KEYWORDS.contains(&word) {
                    return Some(format!("{}}}", text[..at].trim_start_matches('\u{feff}')));
                }
                starts_statement = false;
                at += word.len();
            }
        }
    }
}

fn after_double_quoted(bytes: &[u8], mut at: usize) -> Option<usize> {
    loop {
        at += memchr::memchr2(b'"', b'\\', bytes.get(at..)?)? + 1;
        if bytes[at - 1] == b'"' {
            return Some(at);
        }
        at += 1;
    }
}

#[test]
fn the_head_ends_at_the_first_statement_of_the_body() {
    let head =
        "module list { // leaf\n prefix leaf; x:y { leaf a; } contact \"\\\"; leaf \" + '; rpc ';";
    assert_eq!(of(&format!("{head}leaf a {{ ty")), Some(format!("{head}}}")));
    assert_eq!(of(&format!("{head}leaf")), None, "the word may go on");
    assert_eq!(of("module a { description \"; leaf é\\"), None);
}
