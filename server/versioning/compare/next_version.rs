//! What a step from one version to another says (draft-ietf-netmod-yang-semver section 4.5).

use super::Class;
use crate::syntax::argument::version::{MAX_NUMBER, Modifier, Version};

/// Such a version promises nothing about the next.
pub(super) fn is_in_development(version: &Version) -> bool {
    version.major == 0 || version.pre_release.is_some()
}

/// The version after `old` for a change of `class`. Where that `is_taken`, a branch is begun.
pub(super) fn next(old: &Version, class: Class, is_taken: impl Fn(&Version) -> bool) -> Version {
    let step = |number: u32| (number + 1).min(MAX_NUMBER);
    let patch = |modifier| Version {
        modifier: old.modifier.max(modifier),
        ..Version::new(old.major, old.minor, step(old.patch))
    };
    let or_branch = |it: Version, modifier| if is_taken(&it) { patch(Some(modifier)) } else { it };
    let minor = Version::new(old.major, step(old.minor), 0);
    match (class, &old.pre_release) {
        (Class::Unchanged, _) => old.clone(),
        (_, Some(label)) => {
            Version { pre_release: Some(next_label(label)), build: None, ..old.clone() }
        }
        (Class::Editorial, _) => patch(None),
        _ if old.major == 0 => minor,
        (Class::Compatible, _) if old.modifier.is_some() => patch(None),
        (Class::Compatible, _) => or_branch(minor, Modifier::Compatible),
        (Class::Breaking, _) => {
            or_branch(Version::new(step(old.major), 0, 0), Modifier::NonCompatible)
        }
    }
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
    fn check(old: &str, are_taken: bool, expected: &str) {
        let classes = [Class::Editorial, Class::Compatible, Class::Breaking];
        let versions = classes.map(|class| next(&version(old), class, |_| are_taken));
        assert_eq!(versions.each_ref().map(Version::to_string).join(" "), expected);
        for (class, new) in classes.into_iter().zip(versions) {
            assert!(announced(&version(old), &new) >= class, "{new} after {old}");
        }
    }

    #[test]
    fn the_next_version() {
        check("1.2.3+build", false, "1.2.4 1.3.0 2.0.0");
        check("1.2.3", true, "1.2.4 1.2.4_compatible 1.2.4_non_compatible");
        check("1.2.3_compatible", false, "1.2.4_compatible 1.2.4_compatible 2.0.0");
        check("1.2.3_compatible", true, "1.2.4_compatible 1.2.4_compatible 1.2.4_non_compatible");
        check("1.2.3_non_compatible", false, "1.2.4_non_compatible 1.2.4_non_compatible 2.0.0");
        check("0.2.3", false, "0.2.4 0.3.0 0.3.0");
        check("1.1.0-09", false, "1.1.0-10 1.1.0-10 1.1.0-10");
        check("2.0.0-rc", false, "2.0.0-rc.1 2.0.0-rc.1 2.0.0-rc.1");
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
