//! Whether one set of patterns admits every string that another does.

use super::product::{Constraint, Product, Undecided};
use crate::syntax::argument::range::Ranges;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Inclusion {
    Included,
    /// A shortest string that the old constraints admit and one of the new ones refuses.
    Counterexample(String),
    /// A pattern is invalid, or the question is past the size cap.
    Unproven,
}

/// Whether each string that meets all of `old` and has a length in `old_length` meets all of `new`.
pub fn inclusion(old: &[Constraint], old_length: &Ranges, new: &[Constraint]) -> Inclusion {
    let mut verdict = Inclusion::Included;
    for added in new.iter().filter(|constraint| !old.contains(constraint)) {
        let broken = Constraint { inverted: !added.inverted, ..*added };
        match Product::new(&[old, &[broken]].concat()).and_then(|it| it.shortest(old_length)) {
            Ok(Some(witness)) => return Inclusion::Counterexample(witness),
            Ok(None) => {}
            Err(Undecided) => verdict = Inclusion::Unproven,
        }
    }
    verdict
}

#[cfg(test)]
mod tests {
    use super::super::product::testing::{constraints, lengths};
    use super::*;

    fn check(old: &[&str], length: &str, new: &[&str]) -> Inclusion {
        inclusion(&constraints(old), &lengths(length), &constraints(new))
    }

    #[test]
    fn widened_patterns_are_included() {
        for (old, length, new) in [
            (&["[a-z]+"][..], "0..max", &[r"\w*", "![0-9]+"][..]),
            (&["(a|b)*"], "0..max", &["(a*b*)*"]),
            (&["[a-z]*", ".{2}"], "0..max", &["[a-z][a-z]"]),
            (&["[a-z]*"], "1..64", &["[a-z]{1,64}"]),
            (&["a*"], "2|4", &["(aa)*"]),
            (&[], "0..max", &[r"[\s\S]*"]),
            (&["(a{999}){999}"], "0..max", &["(a{999}){999}"]),
        ] {
            assert_eq!(check(old, length, new), Inclusion::Included, "{old:?} {new:?}");
        }
    }

    #[test]
    fn narrowed_patterns_have_a_witness() {
        for (old, length, new, witness) in [
            (&["[a-z0-9]+"][..], "0..max", &["[a-z]+"][..], "0"),
            (&["[a-z]*"], "0..max", &["[a-z]+"], ""),
            (&["[a-z]+"], "0..max", &["!xml.*"], "xml"),
            (&["[a-z]*"], "2|5..9", &["(..)*"], "aaaaa"),
            (&[r"\d"], "0..max", &["[0-9]"], "٠"),
            (&[], "0..max", &[".*"], "\n"),
        ] {
            assert_eq!(
                check(old, length, new),
                Inclusion::Counterexample(witness.into()),
                "{old:?} {new:?}"
            );
        }
    }

    #[test]
    fn invalid_and_exploding_patterns_are_unproven() {
        assert_eq!(check(&["a"], "0..max", &["("]), Inclusion::Unproven);
        assert_eq!(check(&["[ab]*a[ab]{30}"], "0..max", &["[ab]*a[abc]{30}"]), Inclusion::Unproven);
    }
}
