//! Semantic versions, as each versioning scheme writes them.

use std::cmp::Ordering;
use std::fmt;

use super::ArgumentError;
use super::scanner::{Parsed, Scanner};

/// The largest major, minor or patch number (draft-ietf-netmod-yang-semver section 4.3).
pub const MAX_NUMBER: u32 = i32::MAX as u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scheme {
    /// `ietf-semver`: three numbers and nothing else.
    IetfSemver,
    /// `ietf-yang-semver`: also `_compatible` or `_non_compatible`, a pre-release and a build.
    YangSemver,
    /// `openconfig-extensions`: also a pre-release and a build.
    OpenConfig,
    /// `cisco-semver`: also `(m)` or `(M)`.
    Cisco,
}

impl Scheme {
    pub fn is_vendor(self) -> bool {
        matches!(self, Scheme::OpenConfig | Scheme::Cisco)
    }

    pub fn has_modifiers(self) -> bool {
        matches!(self, Scheme::YangSemver | Scheme::Cisco)
    }

    fn has_metadata(self) -> bool {
        matches!(self, Scheme::YangSemver | Scheme::OpenConfig)
    }

    fn form(self) -> &'static str {
        match self {
            Scheme::IetfSemver => "X.Y.Z",
            Scheme::YangSemver => "X.Y.Z[_compatible|_non_compatible][-pre-release][+build]",
            Scheme::OpenConfig => "X.Y.Z[-pre-release][+build]",
            Scheme::Cisco => "X.Y.Z[(m)|(M)]",
        }
    }
}

/// Says that a patch release, on a branch, holds more than editorial changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Modifier {
    Compatible,
    NonCompatible,
}

impl Modifier {
    pub fn spelled(self, scheme: Scheme) -> &'static str {
        match (self, scheme) {
            (Modifier::Compatible, Scheme::Cisco) => "(m)",
            (Modifier::NonCompatible, Scheme::Cisco) => "(M)",
            (Modifier::Compatible, _) => "_compatible",
            (Modifier::NonCompatible, _) => "_non_compatible",
        }
    }
}

/// Displays as YANG Semver. Text that goes into a module comes from `spelled`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Version {
    pub major: u32,
    pub minor: u32,
    pub patch: u32,
    pub modifier: Option<Modifier>,
    pub pre_release: Option<String>,
    pub build: Option<String>,
}

impl Version {
    pub fn new(major: u32, minor: u32, patch: u32) -> Version {
        Version { major, minor, patch, ..Version::default() }
    }

    pub fn parse(text: &str, scheme: Scheme) -> Result<Version, ArgumentError> {
        parse(&mut Scanner::new(text), scheme).map_err(|error| {
            let message = format!("{}; a version has the form {}", error.message, scheme.form());
            ArgumentError::new(error.range, message)
        })
    }

    /// All that imports compare: modifiers and metadata are ignored.
    pub fn numbers(&self) -> [u32; 3] {
        [self.major, self.minor, self.patch]
    }

    /// The order of a history: by numbers, with a pre-release before its release.
    pub fn precedence(&self, other: &Version) -> Ordering {
        let by_pre_release = || match (&self.pre_release, &other.pre_release) {
            (Some(own), Some(other)) => own.split('.').map(rank).cmp(other.split('.').map(rank)),
            (own, other) => own.is_none().cmp(&other.is_none()),
        };
        self.numbers().cmp(&other.numbers()).then_with(by_pre_release)
    }

    pub fn spelled(&self, scheme: Scheme) -> String {
        let mut text = format!("{}.{}.{}", self.major, self.minor, self.patch);
        text.extend(self.modifier.map(|modifier| modifier.spelled(scheme)));
        text.extend(self.pre_release.iter().flat_map(|label| ["-", label]));
        text.extend(self.build.iter().flat_map(|label| ["+", label]));
        text
    }
}

impl fmt::Display for Version {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.spelled(Scheme::YangSemver))
    }
}

/// Numeric identifiers compare by value, and come before the others (SemVer 2.0.0 item 11).
fn rank(identifier: &str) -> (usize, &str) {
    if identifier.bytes().all(|byte| byte.is_ascii_digit()) {
        let digits = identifier.trim_start_matches('0');
        (digits.len(), digits)
    } else {
        (usize::MAX, identifier)
    }
}

fn parse(scanner: &mut Scanner, scheme: Scheme) -> Parsed<Version> {
    let mut numbers = [0; 3];
    for (index, part) in PARTS.into_iter().enumerate() {
        if index > 0 && !scanner.eat(".") {
            return Err(unexpected(scanner, &format!("\".\" and the {part} number")));
        }
        let start = scanner.at;
        numbers[index] = number(scanner, part)?;
        let digits = scanner.since(start);
        if digits.len() > 1 && digits.starts_with('0') && !scheme.is_vendor() {
            let message = format!("the {part} number must not have a leading zero");
            return Err(ArgumentError::new(start..start + 1, message));
        }
    }
    let mut version = Version::new(numbers[0], numbers[1], numbers[2]);
    if scheme.has_modifiers() {
        version.modifier = [Modifier::Compatible, Modifier::NonCompatible]
            .into_iter()
            .find(|modifier| scanner.eat(modifier.spelled(scheme)));
    }
    if scheme.has_metadata() {
        version.pre_release = label(scanner, "-", "a pre-release label")?;
        version.build = label(scanner, "+", "a build label")?;
    }
    match scanner.peek() {
        None => Ok(version),
        Some(_) => Err(unexpected(scanner, "the end of the version")),
    }
}

pub(super) const PARTS: [&str; 3] = ["major", "minor", "patch"];

pub(super) fn number(scanner: &mut Scanner, part: &str) -> Parsed<u32> {
    let start = scanner.at;
    let digits = scanner.take_while(|c| c.is_ascii_digit());
    if digits.is_empty() {
        return Err(unexpected(scanner, &format!("the {part} number")));
    }
    digits.parse().ok().filter(|&number| number <= MAX_NUMBER).ok_or_else(|| {
        let message = format!("the {part} number must not be greater than {MAX_NUMBER}");
        ArgumentError::new(start..scanner.at, message)
    })
}

fn label(scanner: &mut Scanner, sign: &str, what: &str) -> Parsed<Option<String>> {
    if !scanner.eat(sign) {
        return Ok(None);
    }
    match scanner.take_while(|c| c.is_ascii_alphanumeric() || matches!(c, '.' | '-')) {
        "" => Err(unexpected(scanner, what)),
        label => Ok(Some(label.to_owned())),
    }
}

/// An error on the next character alone: to the scanner, all of `1.x.0` would be one word.
pub(super) fn unexpected(scanner: &Scanner, what: &str) -> ArgumentError {
    let Some(found) = scanner.peek() else { return scanner.expected(what) };
    let message = format!("expected {what}, found {:?}", found.to_string());
    ArgumentError::new(scanner.at..scanner.at + found.len_utf8(), message)
}

#[cfg(test)]
mod tests {
    use super::Scheme::*;
    use super::*;

    #[test]
    fn legal_versions_are_spelled_as_they_were_read() {
        for (scheme, text) in [
            (IetfSemver, "0.1.0"),
            (IetfSemver, "2147483647.0.10"),
            (YangSemver, "2.3.1_non_compatible+build7"),
            (YangSemver, "1.0.1_compatible-draft-a-b-03+x.1"),
            (OpenConfig, "1.2.3-rc.1"),
            (Cisco, "1.0.1(m)"),
            (Cisco, "1.0.2(M)"),
        ] {
            assert_eq!(Version::parse(text, scheme).unwrap().spelled(scheme), text);
        }
    }

    #[test]
    fn errors_point_at_the_character() {
        for (scheme, marked, message) in [
            (IetfSemver, "«»", "expected the major number"),
            (IetfSemver, "«v»1.0.0", "expected the major number"),
            (IetfSemver, "1.«0»", "expected \".\" and the patch number"),
            (IetfSemver, "1.«é».0", "expected the minor number"),
            (IetfSemver, "1.0.0«-»rc1", "expected the end of the version"),
            (IetfSemver, "1.0.0« »", "expected the end of the version"),
            (YangSemver, "1.«0»1.0", "the minor number must not have a leading zero"),
            (YangSemver, "«2147483648».0.0", "the major number must not be greater"),
            (YangSemver, "1.0.0«_»compat", "expected the end of the version"),
            (YangSemver, "1.0.0«+»", "expected a build label"),
            (YangSemver, "1.0.0-a«/»b", "expected the end of the version"),
            (OpenConfig, "1.0.0«_»compatible", "expected the end of the version"),
            (Cisco, "1.0.0«(»x)", "expected the end of the version"),
        ] {
            let text = marked.replace(['«', '»'], "");
            let verdict = super::super::verdict(&text, Version::parse(&text, scheme));
            assert!(verdict.starts_with(&format!("{marked}: {message}")), "{verdict}");
        }
    }

    #[test]
    fn precedence_follows_semver() {
        let parse = |text| Version::parse(text, YangSemver).unwrap();
        let rising = ["0.9.0", "0.10.0", "1.0.0-2", "1.0.0-10", "1.0.0-a", "1.0.0-a.1", "1.0.0"];
        for pair in rising.map(parse).windows(2) {
            assert!(pair[0].precedence(&pair[1]).is_lt(), "{pair:?}");
        }
        assert!(parse("1.0.1_compatible+a").precedence(&parse("1.0.1")).is_eq());
    }
}
