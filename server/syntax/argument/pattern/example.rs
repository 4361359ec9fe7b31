//! A string that a type's patterns and lengths admit, to show to a person.

use super::product::{Constraint, Product};
use crate::syntax::argument::range::Ranges;

/// Enough for the patterns of real modules, and little enough to give up within a hover.
const MAX_WORK: usize = 400_000;

/// A short string that meets all the constraints and has one of the lengths. It is of visible ASCII
/// characters if it can be, and empty only if nothing else is found.
///
/// `None` if there is no such string, a pattern is invalid, or the search is too long.
pub fn example(constraints: &[Constraint], lengths: &Ranges) -> Option<String> {
    let mut product = Product::new(constraints).ok()?;
    product.max_work = MAX_WORK;
    let all = std::mem::take(&mut product.alphabet);
    let visible = all.iter().copied().filter(char::is_ascii_graphic).collect();
    let printable = all.iter().copied().filter(|c| !c.is_control()).collect();
    let mut alphabets: Vec<Vec<char>> = vec![visible, printable, all];
    alphabets.dedup();
    let not_empty = lengths.at_least(1).and_then(|lengths| {
        alphabets.into_iter().find_map(|alphabet| {
            product.alphabet = alphabet;
            product.shortest(&lengths).ok()?
        })
    });
    not_empty
        .or_else(|| product.shortest(&Ranges::between(0, 0)).ok()?.filter(|_| lengths.contains(0)))
}

#[cfg(test)]
mod tests {
    use super::super::product::testing::{constraints, lengths};
    use super::*;

    #[test]
    fn an_example_is_short_and_readable() {
        let octet = "([0-9]|[1-9][0-9]|1[0-9][0-9]|2[0-4][0-9]|25[0-5])";
        let address = format!(r"({octet}\.){{3}}{octet}(%[\p{{N}}\p{{L}}]+)?");
        for (patterns, length, expected) in [
            (&[][..], "0..max", "a"),
            (&["[a-z]*"], "0..max", "a"),
            (&[&address], "0..max", "0.0.0.0"),
            (&[r"\d{2}-[A-Z]+"], "0|6..9", "00-AAA"),
            (&["[a-c]+", ".*c", "!a.*|c"], "0..max", "bc"),
            (&[r"\s|on"], "0..max", "on"),
            (&[r"a\sb"], "0..max", "a b"),
            (&[r"\p{IsGreek}"], "0..max", "\u{370}"),
            (&[r"\t"], "0..max", "\t"),
            (&["a*"], "0", ""),
            (&["(abc)?"], "0..2", ""),
        ] {
            let found = example(&constraints(patterns), &lengths(length));
            assert_eq!(found.as_deref(), Some(expected), "{patterns:?}");
        }
        let key = example(&constraints(&["[0-9a-f]*"]), &lengths("2048"));
        assert_eq!(key, Some("a".repeat(2048)));
    }

    #[test]
    fn there_may_be_none() {
        for (patterns, length) in [
            (&["a", "b"][..], "0..max"),
            (&["(aa)*"], "3"),
            (&["a?", "!a"], "1..max"),
            (&["("], "0..max"),
            (&["(a{999}){999}"], "0..max"),
            (&["a*"], "4000000000"),
        ] {
            assert_eq!(example(&constraints(patterns), &lengths(length)), None, "{patterns:?}");
        }
    }
}
