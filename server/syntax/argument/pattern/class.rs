//! Character classes, and the sets of characters that they stand for.

use std::sync::OnceLock;

use regex_syntax::hir::{self, ClassUnicode, ClassUnicodeRange, HirKind};

use super::blocks::block;

#[rustfmt::skip]
pub(super) const CATEGORIES: [&str; 37] = [
    "L", "Lu", "Ll", "Lt", "Lm", "Lo", "M", "Mn", "Mc", "Me", "N", "Nd", "Nl", "No",
    "P", "Pc", "Pd", "Ps", "Pe", "Pi", "Pf", "Po", "Z", "Zs", "Zl", "Zp",
    "S", "Sm", "Sc", "Sk", "So", "C", "Cc", "Cf", "Co", "Cn", "Cs",
];

/// The characters that may start an XML name.
const NAME_START: &str = r":A-Z_a-z\xC0-\xD6\xD8-\xF6\xF8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C\u200D\u2070-\u218F\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\x{10000}-\x{EFFFF}";

pub(super) struct Class<'a> {
    pub negated: bool,
    pub items: Vec<Item<'a>>,
    pub minus: Option<Box<Class<'a>>>,
}

#[derive(Clone, Copy)]
pub(super) enum Item<'a> {
    Range(char, char),
    /// A category, a block with its `Is`, or one of [`SHORTHANDS`].
    Named {
        name: &'a str,
        negated: bool,
    },
}

const SHORTHANDS: [&str; 5] = [".", "s", "w", "i", "c"];

impl Class<'_> {
    pub fn characters(&self) -> Option<ClassUnicode> {
        let mut ranges = Vec::new();
        let mut named = ClassUnicode::empty();
        for item in &self.items {
            match *item {
                Item::Range(low, high) => ranges.push(ClassUnicodeRange::new(low, high)),
                Item::Named { .. } => named.union(&item.characters()?),
            }
        }
        let mut set = ClassUnicode::new(ranges);
        set.union(&named);
        if self.negated {
            set.negate();
        }
        if let Some(minus) = &self.minus {
            set.difference(&minus.characters()?);
        }
        Some(set)
    }
}

impl Item<'_> {
    pub fn characters(self) -> Option<ClassUnicode> {
        let (name, negated) = match self {
            Self::Range(low, high) => {
                return Some(ClassUnicode::new([ClassUnicodeRange::new(low, high)]));
            }
            Self::Named { name, negated } => (name, negated),
        };
        let mut set = match name.strip_prefix("Is") {
            Some(name) => {
                block(name).and_then(|(low, high)| Self::Range(low, high).characters())?
            }
            None => named_set(name)?.clone(),
        };
        if negated {
            set.negate();
        }
        Some(set)
    }
}

fn named_set(name: &str) -> Option<&'static ClassUnicode> {
    const COUNT: usize = SHORTHANDS.len() + CATEGORIES.len();
    static SETS: [OnceLock<ClassUnicode>; COUNT] = [const { OnceLock::new() }; COUNT];
    let index = SHORTHANDS.iter().chain(&CATEGORIES).position(|known| *known == name)?;
    Some(SETS[index].get_or_init(|| match name {
        "." => rust_class(r"[^\n\r]"),
        "s" => rust_class(r"[ \t\n\r]"),
        "w" => rust_class(r"[^\pP\pZ\pC]"),
        "i" => rust_class(&format!("[{NAME_START}]")),
        "c" => rust_class(&format!(r"[{NAME_START}\-.0-9\xB7\u0300-\u036F\u203F\u2040]")),
        _ => rust_class(&format!(r"\p{{gc={name}}}")),
    }))
}

/// The characters of a class in the syntax of the regex crate, which has the Unicode tables.
pub(super) fn rust_class(syntax: &str) -> ClassUnicode {
    match regex_syntax::parse(syntax).map(hir::Hir::into_kind) {
        Ok(HirKind::Class(hir::Class::Unicode(set))) => set,
        // Zl and Zp hold one character each.
        Ok(HirKind::Literal(bytes)) => ClassUnicode::new(
            String::from_utf8_lossy(&bytes.0).chars().map(|c| ClassUnicodeRange::new(c, c)),
        ),
        // No string holds a surrogate (Cs).
        _ => ClassUnicode::empty(),
    }
}

pub(super) fn contains(set: &ClassUnicode, c: char) -> bool {
    let ranges = set.ranges();
    ranges
        .get(ranges.partition_point(|range| range.end() < c))
        .is_some_and(|range| range.start() <= c)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_surrogates_are_an_empty_set() {
        let names = SHORTHANDS.into_iter().chain(CATEGORIES);
        let empty: Vec<_> =
            names.filter(|name| named_set(name).unwrap().ranges().is_empty()).collect();
        assert_eq!(empty, ["Cs"]);
    }
}
