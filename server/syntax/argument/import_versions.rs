//! The argument of `import-versions` (draft-clacla-netmod-yang-model-update section 2.2).

use std::ops::Range;

use super::ArgumentError;
use super::scanner::{Parsed, Scanner};
use super::version::{PARTS, Version, number, unexpected};

/// Alternatives, any of which may admit a version.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ImportVersions {
    pub ranges: Vec<VersionRange>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct VersionRange {
    pub lower: Bound,
    /// The same as `lower` for a single version.
    pub upper: Option<Bound>,
    /// Where it stands in the argument.
    pub range: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Bound {
    /// With 0 for the parts that are not written.
    pub numbers: [u32; 3],
    /// How many parts are written.
    pub parts: usize,
    pub is_inclusive: bool,
}

impl ImportVersions {
    /// A range that admits nothing is an error too.
    pub fn parse(text: &str) -> Result<ImportVersions, ArgumentError> {
        let mut scanner = Scanner::new(text);
        let mut ranges = Vec::new();
        loop {
            scanner.skip_space();
            let range = version_range(&mut scanner)?;
            if range.admits_nothing() {
                let written = &text[range.range.clone()];
                let message = format!("{written} admits no version: none is {}", range.explain());
                return Err(ArgumentError::new(range.range, message));
            }
            let next = if range.upper.is_some() { "\",\"" } else { "\"-\", \",\"" };
            ranges.push(range);
            scanner.skip_space();
            if scanner.peek().is_none() {
                return Ok(ImportVersions { ranges });
            }
            if !scanner.eat(",") {
                return Err(unexpected(&scanner, &format!("{next} or the end of the argument")));
            }
        }
    }

    pub fn admits(&self, version: &Version) -> bool {
        self.ranges.iter().any(|range| range.admits(version))
    }

    /// Such as `at least 1.1.0 and below 2.0.0, or at least 3.0.0`.
    pub fn explain(&self) -> String {
        self.ranges.iter().map(VersionRange::explain).collect::<Vec<_>>().join(", or ")
    }
}

impl VersionRange {
    pub fn admits(&self, version: &Version) -> bool {
        self.lowest() <= version.numbers() && self.reaches(version.numbers())
    }

    fn admits_nothing(&self) -> bool {
        !self.reaches(self.lowest())
    }

    fn lowest(&self) -> [u32; 3] {
        let [major, minor, patch] = self.lower.numbers;
        [major, minor, patch + u32::from(!self.lower.is_inclusive)]
    }

    /// An inclusive upper bound covers all that its missing parts leave open.
    fn reaches(&self, numbers: [u32; 3]) -> bool {
        self.upper.is_none_or(|upper| match upper.is_inclusive {
            true => numbers[..upper.parts] <= upper.numbers[..upper.parts],
            false => numbers < upper.numbers,
        })
    }

    pub fn explain(&self) -> String {
        let full = |[major, minor, patch]: [u32; 3]| Version::new(major, minor, patch);
        let lower = full(self.lower.numbers);
        let from = if self.lower.is_inclusive { "at least" } else { "above" };
        let Some(upper) = self.upper else { return format!("{from} {lower}") };
        let [major, minor, _] = upper.numbers;
        let to = match (upper.is_inclusive, upper.parts) {
            (false, _) => format!("below {}", full(upper.numbers)),
            (true, 1) => format!("at most {major}.y.z"),
            (true, 2) => format!("at most {major}.{minor}.z"),
            (true, _) if upper == self.lower => return format!("exactly {lower}"),
            (true, _) => format!("at most {}", full(upper.numbers)),
        };
        format!("{from} {lower} and {to}")
    }
}

fn version_range(scanner: &mut Scanner) -> Parsed<VersionRange> {
    let start = scanner.at;
    let is_exclusive = scanner.eat("(");
    if !is_exclusive && !scanner.eat("[") {
        return single_version(scanner);
    }
    let lower = Bound { is_inclusive: !is_exclusive, ..bound(scanner)? };
    let upper = if scanner.eat_spaced("-") { upper_bound(scanner)? } else { None };
    Ok(VersionRange { lower, upper, range: start..scanner.at })
}

fn single_version(scanner: &mut Scanner) -> Parsed<VersionRange> {
    let start = scanner.at;
    if !scanner.peek().is_some_and(|c| c.is_ascii_digit()) {
        return Err(unexpected(scanner, "\"[\", \"(\" or a version"));
    }
    let only = bound(scanner)?;
    if only.parts < PARTS.len() {
        let written = scanner.since(start);
        let message = format!(
            "a version without a bracket must have all three numbers; \
             for {written} and later write [{written}"
        );
        return Err(ArgumentError::new(start..scanner.at, message));
    }
    Ok(VersionRange { lower: only, upper: Some(only), range: start..scanner.at })
}

/// What follows the hyphen. The version may be left out, and then the bracket too.
fn upper_bound(scanner: &mut Scanner) -> Parsed<Option<Bound>> {
    let is_last = scanner.ahead().is_empty() || scanner.ahead().starts_with(',');
    if is_last || scanner.eat_spaced("]") || scanner.eat_spaced(")") {
        return Ok(None);
    }
    let upper = bound(scanner)?;
    scanner.skip_space();
    let is_inclusive = scanner.eat("]");
    if !is_inclusive && !scanner.eat(")") {
        return Err(unexpected(scanner, "\"]\" or \")\" after the upper bound"));
    }
    Ok(Some(Bound { is_inclusive, ..upper }))
}

fn bound(scanner: &mut Scanner) -> Parsed<Bound> {
    scanner.skip_space();
    let mut bound = Bound { numbers: [0; 3], parts: 0, is_inclusive: true };
    while bound.parts == 0 || (bound.parts < PARTS.len() && scanner.eat(".")) {
        bound.numbers[bound.parts] = number(scanner, PARTS[bound.parts])?;
        bound.parts += 1;
    }
    Ok(bound)
}

#[cfg(test)]
mod tests {
    use super::super::version::Scheme;
    use super::*;

    #[track_caller]
    fn check(text: &str, admitted: &str, refused: &str, words: &str) {
        let ranges = ImportVersions::parse(text).unwrap();
        let admits = |text| ranges.admits(&Version::parse(text, Scheme::YangSemver).unwrap());
        assert!(admitted.split(' ').all(admits), "{text} should admit {admitted}");
        assert!(!refused.split(' ').any(admits), "{text} should refuse {refused}");
        assert_eq!(ranges.explain(), words);
    }

    #[test]
    fn examples_of_the_draft() {
        check("[1.0.0-3.0.0)", "1.0.0 2.9.9", "0.9.9 3.0.0", "at least 1.0.0 and below 3.0.0");
        check("[2-5]", "2.0.0 5.9.1", "1.9.9 6.0.0", "at least 2.0.0 and at most 5.y.z");
        let words = "at least 1.5.0 and below 2.0.0, or at least 2.5.0";
        check("[1.5-2.0.0),[2.5", "1.5.0 1.9.9 2.5.0 9.0.0", "1.4.9 2.0.0 2.4.9", words);
        check("[1", "1.0.0 7.1.2", "0.9.9", "at least 1.0.0");
        check("1.0.0", "1.0.0", "1.0.1 0.9.9", "exactly 1.0.0");
        check("[1.1-2)", "1.1.0 1.1.7 1.9.0", "1.0.9 2.0.0", "at least 1.1.0 and below 2.0.0");
        for text in ["[1.1-2),[3", "[1.1-2),[3.0.0"] {
            let words = "at least 1.1.0 and below 2.0.0, or at least 3.0.0";
            check(text, "1.1.0 3.0.0 4.2.0", "1.0.0 2.0.0 2.9.9", words);
        }
    }

    #[test]
    fn other_forms() {
        check("(1", "1.0.1", "1.0.0", "above 1.0.0");
        check("(1-1]", "1.0.1 1.9.0", "1.0.0 2.0.0", "above 1.0.0 and at most 1.y.z");
        check("[1-1.2]", "1.2.9", "1.3.0", "at least 1.0.0 and at most 1.2.z");
        check("[1-1.2.3]", "1.2.3_compatible", "1.2.4", "at least 1.0.0 and at most 1.2.3");
        check("1.0.0 ,\n 2.0.0", "1.0.0 2.0.0", "1.5.0", "exactly 1.0.0, or exactly 2.0.0");
        for text in ["[2-", "[2-)", "[2-]"] {
            check(text, "2.0.0 99.0.0", "1.0.0", "at least 2.0.0");
        }
    }

    #[test]
    fn errors_point_at_the_character() {
        for (marked, message) in [
            ("«»", "expected \"[\", \"(\" or a version"),
            ("«1.0»", "a version without a bracket must have all three numbers"),
            ("1.0.0«-»2.0.0]", "expected \",\" or the end"),
            ("[1-«2»", "expected \"]\" or \")\""),
            ("[1.«x»", "expected the minor number"),
            ("[1.0.0«.»0", "expected \"-\", \",\" or the end"),
            ("[1«]»", "expected \"-\", \",\" or the end"),
            ("[1-2)«,»", "expected \"[\", \"(\" or a version"),
            ("[1,«[3-2]»", "[3-2] admits no version"),
            ("«[2-2)»", "[2-2) admits no version"),
            ("«(1.0.0-1.0.1)»", "(1.0.0-1.0.1) admits no version"),
        ] {
            let text = marked.replace(['«', '»'], "");
            let verdict = super::super::verdict(&text, ImportVersions::parse(&text));
            assert!(verdict.starts_with(&format!("{marked}: {message}")), "{verdict}");
        }
    }
}
