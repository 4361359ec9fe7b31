//! The small languages inside arguments, as pure functions of an argument's value.
//!
//! Every position here is a byte range in that value, not in the source file.

pub mod date;
pub mod if_feature;
pub mod import_versions;
pub mod name;
pub mod node_id;
pub mod number;
pub mod pattern;
pub mod range;
pub mod uri;
pub mod version;
pub mod xpath;

mod cache;
mod scanner;

use std::ops::Range;

/// How deep parentheses, predicates and operands may nest in any argument.
pub const MAX_DEPTH: usize = 128;

/// What is wrong with an argument, and the smallest span that shows it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ArgumentError {
    pub range: Range<usize>,
    pub message: String,
}

impl ArgumentError {
    pub fn new(range: Range<usize>, message: impl Into<String>) -> Self {
        Self { range, message: message.into() }
    }
}

/// The characters that YANG and XPath treat as separators.
pub fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\n' | '\r')
}

/// `text`, which begins at `start`, without the separators around it, and where that begins.
fn trim(text: &str, start: usize) -> (&str, usize) {
    let rest = text.trim_start_matches(is_space);
    (rest.trim_end_matches(is_space), start + text.len() - rest.len())
}

/// Shows a verdict as tests spell it: `ok`, or the text with `«»` around the fault and the message.
#[cfg(test)]
fn verdict<T>(text: &str, result: Result<T, ArgumentError>) -> String {
    let Err(ArgumentError { range, message }) = result else {
        return "ok".into();
    };
    let (before, after) = (&text[..range.start], &text[range.end..]);
    format!("{before}«{}»{after}: {message}", &text[range])
}

#[cfg(test)]
proptest::proptest! {
    #![proptest_config(proptest::test_runner::Config {
        cases: 1000,
        failure_persistence: None,
        rng_seed: proptest::test_runner::RngSeed::Fixed(6020),
        ..Default::default()
    })]

    #[test]
    fn every_error_marks_whole_characters_of_the_text(
        text in r#"([-aé1 /:|()\[\]{}\\'"*$^,=.]|\.\.|\\p|\\u|or |not |current\(\)|deref){0,9}"#,
    ) {
        let errors = [
            node_id::parse(&text, 0).err(),
            if_feature::parse(&text).err(),
            range::restrict(&text, &range::Ranges::between(0, 9), 1).err(),
            xpath::parse(&text).valid().err(),
            xpath::parse(&text).leafref_path().err(),
            pattern::validate(&text).err(),
        ];
        for error in errors.into_iter().flatten() {
            assert!(text.get(error.range.clone()).is_some(), "{error:?}");
        }
    }
}
