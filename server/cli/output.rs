//! Standard output and standard error.

use std::borrow::Cow;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use indicatif::{ProgressBar, ProgressStyle};

use super::Failure;

/// Writes `text` exactly, but on a terminal without control characters.
pub fn print(text: &str) -> Result<(), Failure> {
    let text = if io::stdout().is_terminal() { terminal_safe(text) } else { text.into() };
    write_to(io::stdout().lock(), &text)
}

/// For text with colours of our own, if `wants_colours`. What users wrote in it
/// must already be `terminal_safe`.
pub fn print_styled(text: &str) -> Result<(), Failure> {
    match wants_colours() {
        true => write_to(anstream::stdout().lock(), text),
        false => write_to(io::stdout().lock(), text),
    }
}

pub fn wants_colours() -> bool {
    anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never
}

pub fn print_json(value: &impl serde::Serialize) -> Result<(), Failure> {
    let json = serde_json::to_string_pretty(value).map_err(|error| error.to_string())?;
    print(&(json + "\n"))
}

/// A reader that has gone, as `head` does, is no failure and does not change the exit status.
fn write_to(mut stream: impl Write, text: &str) -> Result<(), Failure> {
    match stream.write_all(text.as_bytes()).and_then(|()| stream.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

pub fn error(message: &str) {
    note(&format!("error: {message}"));
}

static WARNINGS: AtomicUsize = AtomicUsize::new(0);

pub fn warning(message: &str) {
    WARNINGS.fetch_add(1, Relaxed);
    note(&format!("warning: {message}"));
}

/// How many there have been. Each tells of something that the work went on without.
pub fn warning_count() -> usize {
    WARNINGS.load(Relaxed)
}

/// One line on standard error.
pub fn note(message: &str) {
    // There is nowhere left to say that this failed.
    let _ = writeln!(io::stderr(), "{}", terminal_safe(message));
}

/// `text` without what a terminal would obey: control characters other than tabs and line breaks,
/// and those that turn the direction of writing.
pub fn terminal_safe(text: &str) -> Cow<'_, str> {
    let is_obeyed = |&(at, c): &(usize, char)| match c {
        '\t' | '\n' => false,
        '\r' => !text[at + 1..].starts_with('\n'),
        _ => c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}'),
    };
    if !text.char_indices().any(|it| is_obeyed(&it)) {
        return text.into();
    }
    let shown = |it: (usize, char)| match it.1 {
        c if !is_obeyed(&it) => c,
        c @ ..' ' => char::from_u32(u32::from('␀') + u32::from(c)).unwrap_or(c),
        _ => char::REPLACEMENT_CHARACTER,
    };
    text.char_indices().map(shown).collect()
}

pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// Drawn on standard error if that is a terminal, and gone when it is dropped.
pub fn progress(verb: &'static str, files: usize) -> ProgressBar {
    const MIN_FILES: usize = 50;
    if files < MIN_FILES {
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template("{msg} {bar:30} {pos}/{len}");
    let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(files as u64).with_style(style).with_message(verb)
}

#[test]
fn escape_sequences_are_shown_and_not_obeyed() {
    assert_eq!(terminal_safe("a\x1b[2J\r\u{9b}\u{202e}\té\r\n"), "a␛[2J␍\u{fffd}\u{fffd}\té\r\n");
}
