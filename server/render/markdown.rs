//! Keeps a module's words from acting as Markdown.

/// More backticks than any run of them in `code`.
pub fn fence(code: &str, shortest: usize) -> String {
    let longest = code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(shortest.max(longest + 1))
}

pub fn code_span(code: &str) -> String {
    let padding = if code.is_empty() || code.contains('`') { " " } else { "" };
    format!("{0}{padding}{code}{padding}{0}", fence(code, 1))
}

/// Escapes only what could act as Markdown, because some editors show the backslashes.
pub fn escape(text: &str, mut at_line_start: bool) -> String {
    let mut output = String::with_capacity(text.len());
    let mut at_list_number = false;
    for (index, character) in text.char_indices() {
        let (before, after) = (&text[..index], &text[index + character.len_utf8()..]);
        let is_in_word =
            before.ends_with(char::is_alphanumeric) && after.starts_with(char::is_alphanumeric);
        let is_active = match character {
            // Indentation would start a code block.
            ' ' | '\t' if at_line_start => continue,
            '\\' | '`' | '*' | '[' | ']' | '~' | '|' => true,
            '#' | '>' | '-' | '+' | '=' => at_line_start,
            '_' => !is_in_word,
            '&' => after.starts_with(|c: char| c == '#' || c.is_ascii_alphabetic()),
            '(' => before.ends_with(']'),
            '!' => after.is_empty(),
            '.' | ')' if at_list_number && after.starts_with(char::is_whitespace) => true,
            // Bare addresses become links in GitHub's dialect.
            ':' => after.starts_with("//"),
            '.' => before
                .as_bytes()
                .last_chunk()
                .is_some_and(|it: &[u8; 3]| it.eq_ignore_ascii_case(b"www")),
            '@' => !before.ends_with(char::is_whitespace),
            _ => false,
        };
        match character {
            '<' => output.push_str("&lt;"),
            _ if is_active => output.extend(['\\', character]),
            _ => output.push(character),
        }
        at_list_number = character.is_ascii_digit() && (at_line_start || at_list_number);
        at_line_start = matches!(character, '\n' | '\r');
    }
    output
}
