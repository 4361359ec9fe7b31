//! What a step from one version to another says (draft-ietf-netmod-yang-semver section 4.5).

use super::Class;
use crate::syntax::argument::version::{MAX_NUMBER, Modifier, Version};

/// Such a version promises nothing about the next.
pub(super) fn is_in_development(version: &Version) -> bool {
    version.major == 0 || version.pre_release.is_some()
}

/// The version after `old` for a change of `class`. Where that `is_taken`, a scheme that
/// `has_modifiers` begins a branch, and otherwise the version is skipped.
pub(super) fn next(
    old: &Version,
    class: Class,
    has_modifiers: bool,
    is_taken: impl Fn(&Version) -> bool,
) -> Version {
    if class == Class::Unchanged {
        return old.clone();
    }
    let usual = step(old, class);
    let branches = has_modifiers && !is_in_development(old) && usual.patch == 0 && is_taken(&usual);
    let (mut version, class) = match class {
        _ if !branches => (usual, class),
        Class::Breaking => (patched(old, Some(Modifier::NonCompatible)), Class::Editorial),
        _ => (patched(old, Some(Modifier::Compatible)), Class::Editorial),
    };
    // The largest version is its own successor.
    while is_taken(&version) && step(&version, class) != version {
        version = step(&version, class);
    }
    version
}

fn step(old: &Version, class: Class) -> Version {
    let minor = Version::new(old.major, raised(old.minor), 0);
    match (class, &old.pre_release) {
        (_, Some(label)) => {
            Version { pre_release: Some(next_label(label)), build: None, ..old.clone() }
        }
        (Class::Unchanged | Class::Editorial, _) => patched(old, None),
        _ if old.major == 0 => minor,
        (Class::Compatible, _) if old.modifier.is_some() => patched(old, None),
        (Class::Compatible, _) => minor,
        (Class::Breaking, _) => Version::new(raised(old.major), 0, 0),
    }
}

fn patched(old: &Version, modifier: Option<Modifier>) -> Version {
    let modifier = old.modifier.max(modifier);
    Version { modifier, ..Version::new(old.major, old.minor, raised(old.patch)) }
}

fn raised(number: u32) -> u32 {
    (number + 1).min(MAX_NUMBER)
}

/// `alpha.3` gives `alpha.4`, `09` gives `10`, and `beta` gives `beta.1`.
fn next_label(label: &str) -> String {
    let (stem, digits) = label.split_at(label.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    match digits.parse::<u64>().ok().and_then(|number| number.checked_add(1)) {
        Some(number) => format!("{stem}{number:0width$}", width = digits.len()),
        None => format!("{label}.1"),
    }
}

/// The gravest class of change that the step from `old` to `new` allows.
pub(super) fn announced(old: &Version, new: &Version) -> Class {
    // A pre-release may change its target, as from 2.0.0-alpha.3 to 1.1.0-alpha.4 (section 6).
    let has_advanced = match old.pre_release {
        Some(_) => old.precedence(new).is_ne(),
        None => new.numbers() > old.numbers(),
    };
    match new.modifier {
        _ if !has_advanced => Class::Unchanged,
        _ if is_in_development(old) || new.major > old.major => Class::Breaking,
        Some(Modifier::NonCompatible) => Class::Breaking,
        Some(Modifier::Compatible) => Class::Compatible,
        None if new.minor > old.minor => Class::Compatible,
        None => Class::Editorial,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::argument::version::Scheme;

    fn version(text: &str) -> Version {
        Version::parse(text, Scheme::YangSemver).unwrap()
    }

    /// `expected` is for an editorial, a compatible and a breaking change.
    #[track_caller]
    fn check(old: &str, taken: &str, has_modifiers: bool, expected: &str) {
        let is_taken = |it: &Version| {
            taken.split_whitespace().any(|taken| version(taken).precedence(it).is_eq())
        };
        let classes = [Class::Editorial, Class::Compatible, Class::Breaking];
        let versions = classes.map(|class| next(&version(old), class, has_modifiers, is_taken));
        assert_eq!(versions.each_ref().map(Version::to_string).join(" "), expected);
        for (class, new) in classes.into_iter().zip(versions) {
            assert!(announced(&version(old), &new) >= class, "{new} after {old}");
        }
    }

    #[test]
    fn the_next_version() {
        check("1.2.3+build", "", true, "1.2.4 1.3.0 2.0.0");
        check("1.2.3", "1.3.0 2.0.0", true, "1.2.4 1.2.4_compatible 1.2.4_non_compatible");
        check("1.2.3_compatible", "", true, "1.2.4_compatible 1.2.4_compatible 2.0.0");
        check(
            "1.2.3_compatible",
            "2.0.0",
            true,
            "1.2.4_compatible 1.2.4_compatible 1.2.4_non_compatible",
        );
        check("1.2.3_non_compatible", "", true, "1.2.4_non_compatible 1.2.4_non_compatible 2.0.0");
        check("0.2.3", "", true, "0.2.4 0.3.0 0.3.0");
        check("1.1.0-09", "", true, "1.1.0-10 1.1.0-10 1.1.0-10");
        check("2.0.0-rc", "", true, "2.0.0-rc.1 2.0.0-rc.1 2.0.0-rc.1");
    }

    #[test]
    fn no_version_is_used_twice() {
        let taken = "1.2.4 1.3.0 2.0.0 0.2.4 0.3.0 3.0.0-01";
        check("1.2.3", taken, true, "1.2.5 1.2.5_compatible 1.2.5_non_compatible");
        check("1.2.3", "1.2.4 1.3.0 2.0.0", false, "1.2.5 1.4.0 3.0.0");
        check("0.2.3", taken, true, "0.2.5 0.4.0 0.4.0");
        check("3.0.0-00", taken, true, "3.0.0-02 3.0.0-02 3.0.0-02");
    }

    #[test]
    fn what_a_step_announces() {
        for (old, new, class) in [
            ("1.2.3", "1.2.3+build", Class::Unchanged),
            ("1.2.3", "1.1.9", Class::Unchanged),
            ("1.2.3", "1.2.9", Class::Editorial),
            ("1.2.3", "1.5.0-01", Class::Compatible),
            ("0.2.3", "0.2.4", Class::Breaking),
            ("2.0.0-alpha.3", "1.1.0-alpha.4", Class::Breaking),
        ] {
            assert_eq!(announced(&version(old), &version(new)), class, "{old} to {new}");
        }
    }
}
