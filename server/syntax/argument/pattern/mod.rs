//! The regular expressions of XML Schema, as in `pattern` (RFC 7950 section 9.4.5).
//!
//! The automata here read characters, not UTF-8 bytes as those of the regex crates do. That makes
//! `\p{L}` one state instead of hundreds, which matters when each is built for one short default.

mod automaton;
mod blocks;
mod class;
mod example;
mod inclusion;
mod matcher;
mod parser;
mod product;

use std::sync::{Arc, LazyLock};

use super::ArgumentError;
use super::cache::TextCache;
use automaton::Automaton;
pub use example::example;
pub use inclusion::{Inclusion, inclusion};
pub use matcher::Matcher;
pub use product::Constraint;

const VERDICTS_BYTES: usize = 1 << 20;
const AUTOMATA_BYTES: usize = 32 << 20;

/// About what each unit of an automaton's size takes.
const STATE_BYTES: usize = 16;

pub fn validate(pattern: &str) -> Result<(), ArgumentError> {
    static VERDICTS: LazyLock<TextCache<Result<(), ArgumentError>>> = LazyLock::new(|| {
        TextCache::new(VERDICTS_BYTES, |it: &Result<(), ArgumentError>| {
            it.as_ref().err().map_or(0, |it| it.message.len())
        })
    });
    VERDICTS.get(pattern, || parser::parse(pattern).map(drop))
}

/// Whether all of `value` matches. `None` if the pattern is invalid, names a block that we do not
/// know, or is too large to decide.
pub fn matches(pattern: &str, value: &str) -> Option<bool> {
    automaton(pattern)?.matches(value)
}

fn automaton(pattern: &str) -> Option<Arc<Automaton>> {
    type Built = Option<Arc<Automaton>>;
    static AUTOMATA: LazyLock<TextCache<Built>> = LazyLock::new(|| {
        TextCache::new(AUTOMATA_BYTES, |it: &Built| {
            it.as_ref().map_or(0, |it| it.size() * STATE_BYTES)
        })
    });
    AUTOMATA.get(pattern, || Automaton::new(&parser::parse(pattern).ok()?).map(Arc::new))
}

#[cfg(test)]
mod tests {
    use super::super::verdict;
    use super::*;

    #[test]
    fn matching() {
        for (pattern, accepted, refused) in [
            ("", "", "a"),
            ("b|", "", "ab"),
            ("^a$", "^a$", "a"),
            ("a.c", "aéc", "a\rc"),
            ("(ab){2,3}c?", "ababc", "abababab"),
            ("a{2,}b{0}", "aaa", "a"),
            ("(a*)*b+", "aabb", "aa"),
            ("{a}{", "{a}{", "a"),
            (r"\d\s\w", "٣\té", "1 _"),
            (r"\i\c*", "_a-1:b", "1a"),
            (r"[\i-[:]]", "a", ":"),
            ("[a-z-[b-y-[m]]]+", "amz", "b"),
            ("[^a-[0-9]]", "b", "1"),
            (r"[-a][a-][\w-.][a-c-e][+--]", "----,", "---d,"),
            (r"[\--/\]\n]+", "-./]\n", "n"),
            (r"\p{Lu}\P{L}", "É1", "Éa"),
            (r"\p{IsBasicLatin}\p{IsGreek}\P{IsLatin-1Supplement}", "aβc", "aβé"),
            (r"\/\u0041", "/A", "/u0041"),
        ] {
            assert_eq!(matches(pattern, accepted), Some(true), "{pattern} {accepted}");
            assert_eq!(matches(pattern, refused), Some(false), "{pattern} {refused}");
        }
    }

    #[test]
    fn faults() {
        for (text, expected) in [
            ("(a|b", "«(»a|b: \"(\" is never closed"),
            ("a)", "a«)»: \")\" closes nothing"),
            ("a]", "a«]»: \"]\" closes nothing"),
            ("[a-z", "«[»a-z: \"[\" is never closed"),
            ("[^]", "«[^]»: a character class cannot be empty"),
            ("[[:alpha:]]", "[«[»:alpha:]]: inside a character class"),
            ("[a-[b]c]", "[a-[b]«c»]: expected \"]\""),
            ("[z-a]", "[«z-a»]: this range runs backwards"),
            (r"[a-\d]", r"[«a-\d»]: a range must end with a single character"),
            ("*a", "«*»a: \"*\" has nothing to repeat"),
            ("a+?", "a+«?»: a quantifier cannot follow another"),
            ("a{3,2}", "a«{3,2}»: the least count is above the greatest"),
            ("(?:a)", "«(?»:a): XSD regular expressions have only plain groups"),
            (r"\bé", r"«\b»é: XSD regular expressions have no escape \b"),
            ("a\\", "a«\\»: a pattern cannot end"),
            (r"\p{Alpha}", r"\p{«Alpha»}: expected a Unicode category"),
            (r"\pL", r"«\p»L: expected a name in braces"),
        ] {
            let found = verdict(text, validate(text));
            assert!(found.starts_with(expected), "{found}");
        }
    }

    #[test]
    fn what_cannot_be_decided_is_still_valid() {
        for pattern in [r"\p{IsNoSuchBlock}", "((a{999}){999}){999}", "(){99999999999999999999}"] {
            assert_eq!((validate(pattern), matches(pattern, "a")), (Ok(()), None), "{pattern}");
        }
    }

    #[test]
    fn length_is_free_and_depth_is_limited() {
        assert_eq!(matches(&"a|".repeat(20_000), "a"), Some(true));
        for opener in ["(", "[a-"] {
            assert!(validate(&opener.repeat(10_000)).unwrap_err().message.contains("limit"));
        }
    }
}
