//! Versions, and the history that they form (draft-ietf-netmod-yang-semver sections 4.3 to 4.5).

use rustc_hash::FxHashMap;

use super::helpers::{known_with_argument, value_of};
use crate::rules::{Category, Check, Context, Fix, Rule};
use crate::schema::{Decl, Unit};
use crate::syntax::argument::date::is_date;
use crate::syntax::argument::version::{Modifier, Scheme, Version};
use crate::syntax::{Edit, Keyword};
use crate::versioning::history::{self, Revision, Versioned};
use crate::workspace::{Known, Severity};

fn change_to(statement: Decl, version: &Version, scheme: Scheme) -> Fix {
    let text = version.spelled(scheme);
    Fix::new(format!("Change the version to {text}"), [Edit::replace(value_of(statement), text)])
}

/// The revisions that have a version, the oldest first.
fn versioned<'a>(unit: Unit<'a>) -> Vec<(Revision<'a>, Versioned<'a>)> {
    let revisions = history::revisions(unit.file()).into_iter().rev();
    revisions.filter_map(|mut it| it.version.take().map(|version| (it, version))).collect()
}

/// Whether the baseline has the revision with this version, so that nobody can mend it now.
fn is_released(context: &Context, unit: Unit, revision: &Revision, declared: &Versioned) -> bool {
    let Ok(Some((_, old, _))) = context.workspace().baseline(unit.file(), false) else {
        return false;
    };
    history::revisions(&old).iter().any(|it| {
        (it.date(), it.marker.is_some()) == (revision.date(), revision.marker.is_some())
            && it.version.as_ref().is_some_and(|it| it.version == declared.version)
    })
}

pub static VERSION_INVALID: Rule = Rule {
    code: "version-invalid",
    category: Category::Versioning,
    severity: Severity::Error,
    summary: "A version does not have the form that its scheme asks for",
    explanation: "`ietf-semver` takes `X.Y.Z`. `ietf-yang-semver` also takes `_compatible` or `_non_compatible`, then a \
        `-pre-release` and a `+build`; OpenConfig takes the last two, and `cisco-semver` takes `(m)` or `(M)`. \
        `recommended-min-version` takes only `X.Y.Z`, and `recommended-min-date` a date.",
    checks: &[Check::KnownExtensions(invalid)],
};

fn invalid<'a>(context: &mut Context<'a>, statement: Decl<'a>) {
    let text = statement.arg();
    let scheme = match known_with_argument(statement) {
        Some(Known::Version(scheme)) => scheme,
        Some(Known::RecommendedMinVersion) => Scheme::IetfSemver,
        Some(Known::RecommendedMinDate) if !is_date(text) => {
            let message = "this is not a date of the form YYYY-MM-DD";
            context.report(statement.unit(), value_of(statement), message);
            return;
        }
        _ => return,
    };
    if let Err(error) = Version::parse(text, scheme) {
        let fix = probably_meant(text, scheme).map(|it| change_to(statement, &it, scheme));
        context.report(statement.unit(), value_of(statement), error.message).fixes(fix);
    }
}

/// For a leading `v`, missing or padded numbers, and what only another scheme allows.
fn probably_meant(text: &str, scheme: Scheme) -> Option<Version> {
    let text = text.trim().trim_start_matches(['v', 'V']);
    let (numbers, rest) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len()));
    let mut numbers: Vec<u32> =
        numbers.split('.').map(|it| it.parse().ok()).collect::<Option<_>>()?;
    numbers.resize(numbers.len().max(3), 0);
    let [major, minor, patch] = numbers[..] else { return None };
    let with = |rest| Version::parse(&format!("{major}.{minor}.{patch}{rest}"), scheme).ok();
    // To drop a misspelled modifier would be to claim compatibility.
    with(rest).or_else(|| with("").filter(|_| !scheme.has_modifiers()))
}

pub static VERSION_DUPLICATE: Rule = Rule {
    code: "version-duplicate",
    category: Category::Versioning,
    severity: Severity::Error,
    summary: "Two revisions have the same version",
    explanation: "A name and a version identify one revision, and a modifier does not make a version another one \
        (draft-ietf-netmod-yang-semver section 4.4). In the OpenConfig and Cisco schemes, and in a revision that the \
        baseline has, this is a warning. \
        OpenConfig's older versions are read from the `reference` of each revision.",
    checks: &[Check::File(duplicates)],
};

fn duplicates<'a>(context: &mut Context<'a>, unit: Unit<'a>) {
    let mut seen = FxHashMap::default();
    for (revision, declared) in &versioned(unit) {
        let key = Version { modifier: None, ..declared.version.clone() };
        let (date, first) = *seen.entry(key).or_insert((revision.date(), declared));
        if first.statement != declared.statement {
            let message = format!(
                "revision {date} has version {first} already: each revision needs its own numbers"
            );
            let is_past = is_released(context, unit, revision, declared);
            context
                .report(unit, declared.statement.value_span(), message)
                .related(unit.decl(first.statement.id()), "the earlier revision's version")
                .warning_if(is_past || declared.scheme.is_vendor());
        }
    }
}

pub static VERSION_ORDER: Rule = Rule {
    code: "version-order",
    category: Category::Versioning,
    severity: Severity::Warning,
    summary: "A later revision has a lower version, or drops a modifier",
    explanation: "Versions rise with the revision dates, but for pre-releases, which may change their target. Once a \
        version has `_compatible` or `_non_compatible`, later ones with the same major and minor numbers keep it, \
        or go from the first to the second (draft-ietf-netmod-yang-semver section 4.4).",
    checks: &[Check::File(order)],
};

fn order<'a>(context: &mut Context<'a>, unit: Unit<'a>) {
    for [(before, older), (after, newer)] in versioned(unit).array_windows() {
        let (old, new) = (&older.version, &newer.version);
        let pre_releases = [old, new].map(|it| it.pre_release.is_some());
        // Nothing tells which of two revisions of one day came first.
        if before.date() == after.date()
            || older.scheme != newer.scheme
            || pre_releases == [true; 2]
        {
            continue;
        }
        let is_on_branch = new.major > 0 && new.numbers()[..2] == old.numbers()[..2];
        let statement = unit.decl(newer.statement.id());
        let (message, fix) = if new.precedence(old).is_lt() {
            let date = before.date();
            (
                format!(
                    "{newer} is lower than {older}, the version of the earlier revision {date}"
                ),
                None,
            )
        } else if let Some(modifier) = old.modifier.filter(|_| new.modifier < old.modifier)
            && is_on_branch
            && new.patch > old.patch
            && pre_releases == [false; 2]
        {
            let kept = Version { modifier: old.modifier, ..new.clone() };
            let message = format!(
                "after {older}, every {}.{}.z keeps \"{}\"",
                new.major,
                new.minor,
                modifier.spelled(older.scheme)
            );
            (message, Some(change_to(statement, &kept, newer.scheme)))
        } else {
            continue;
        };
        context
            .report(unit, value_of(statement), message)
            .related(unit.decl(older.statement.id()), "the earlier revision's version")
            .fixes(fix);
    }
}

pub static VERSION_NOT_RESET: Rule = Rule {
    code: "version-not-reset",
    category: Category::Versioning,
    severity: Severity::Warning,
    summary: "A major or minor step does not reset the numbers after it",
    explanation: "After 1.2.3 comes 1.3.0 or 2.0.0, not 1.3.3 or 2.2.3 (draft-clacla-netmod-yang-model-update, \
        `module-version`). The later drafts let a history skip versions, so this rule runs only if `[rules]` gives \
        it a severity.",
    checks: &[Check::File(unreset_numbers)],
};

fn unreset_numbers<'a>(context: &mut Context<'a>, unit: Unit<'a>) {
    for [(before, older), (after, newer)] in versioned(unit).array_windows() {
        let (old, new) = (&older.version, &newer.version);
        let (step, reset) = if new.major > old.major {
            ("major", Version { minor: 0, patch: 0, modifier: None, ..new.clone() })
        } else if new.major == old.major && new.minor > old.minor {
            ("minor", Version { patch: 0, modifier: None, ..new.clone() })
        } else {
            continue;
        };
        let is_sequence = before.date() != after.date() && older.scheme == newer.scheme;
        if is_sequence && reset.numbers() != new.numbers() {
            let statement = unit.decl(newer.statement.id());
            let message = format!(
                "a {step} step resets the numbers after it: after {older} comes {}, not {newer}",
                reset.spelled(newer.scheme)
            );
            context
                .report(unit, value_of(statement), message)
                .related(unit.decl(older.statement.id()), "the earlier revision's version")
                .fix(change_to(statement, &reset, newer.scheme));
        }
    }
}

pub static VERSION_NBC_MISMATCH: Rule = Rule {
    code: "version-nbc-mismatch",
    category: Category::Versioning,
    severity: Severity::Error,
    summary: "A revision is marked non-backwards-compatible, and its version does not say so",
    explanation: "Such a revision raises the major number of the release before it, or its patch number with \
        `_non_compatible` (draft-ietf-netmod-yang-semver section 4.5). Versions 0.y.z are exempt, and for a \
        pre-release or a revision that the baseline has, this is a warning.",
    checks: &[Check::File(unreflected_markers)],
};

fn unreflected_markers<'a>(context: &mut Context<'a>, unit: Unit<'a>) {
    let mut latest_release: Option<&Versioned> = None;
    for (revision, declared) in &versioned(unit) {
        let (new, scheme) = (&declared.version, declared.scheme);
        if let (Some(marker), Some(earlier)) = (revision.marker, latest_release)
            && new.major > 0
            && new.major <= earlier.version.major
            && new.modifier != Some(Modifier::NonCompatible)
        {
            let (old, statement) = (&earlier.version, unit.decl(declared.statement.id()));
            let major = Version::new(old.major + 1, 0, 0);
            let modifier = Some(Modifier::NonCompatible);
            let on_branch =
                Version { modifier, ..Version::new(old.major, old.minor, old.patch + 1) };
            let message = format!(
                "the revision is marked non-backwards-compatible, so after {earlier} its version is \
                 {major}, not {declared}"
            );
            let right = std::iter::once(major).chain(scheme.has_modifiers().then_some(on_branch));
            let right = right.map(|it| Version { pre_release: new.pre_release.clone(), ..it });
            let is_past = is_released(context, unit, revision, declared);
            context
                .report(unit, value_of(statement), message)
                .related(unit.decl(marker.id()), "marked here")
                .warning_if(
                    is_past || new.pre_release.is_some() || statement.is(Keyword::Reference),
                )
                .fixes(right.map(|it| change_to(statement, &it, scheme)));
        }
        if new.pre_release.is_none() {
            latest_release = Some(declared);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::check;
    use crate::rules::testing::{check_fix, check_rule};

    const VENDORS: &str = "
//- cisco-semver.yang
@ extension module-version { argument v; }
//- openconfig-extensions.yang
@ extension openconfig-version { argument v; }
//- m.yang
@ import cisco-semver { prefix c; } import openconfig-extensions { prefix o; }";

    const IETF: &str = "@ import ietf-semver { prefix s; } import ietf-yang-semver { prefix y; }
import ietf-yang-revisions { prefix r; }";

    #[test]
    fn a_step_resets_the_numbers_after_it_if_that_is_asked_for() {
        let module = format!(
            "//- m.yang\n{IETF}
revision 2026-01-01 {{ s:module-version 4.0.0; }}
revision 2025-01-01 {{ s:module-version «3.0.1»; }}
revision 2024-01-01 {{ s:module-version «2.3.0»; }}
revision 2023-01-01 {{ s:module-version «1.3.4»; }}
revision 2022-01-01 {{ s:module-version 1.2.4; }}
revision 2021-01-01 {{ s:module-version 1.2.3; }}"
        );
        let asked = format!("//- yangls.toml\nrules.version-not-reset = 'warning'\n{module}");
        check_rule("version-not-reset", &[&asked, &module.replace(['«', '»'], "")]);
        check_fix(&asked, "3.0.0", "version 3.0.0;");
    }

    #[test]
    fn each_scheme_has_its_form() {
        check(&format!(
            r#"{IETF}
import ietf-yang-types {{ prefix t; y:recommended-min-version 1.0.0_compatible; r:recommended-min-date 2020; }}
//                                                           ^^^^^^^^^^^^^^^^ version-invalid
//                                                                                                    ^^^^ version-invalid: date
revision 2024-01-01 {{ y:version "2.3.1_non_compatible-rc.1+build7"; }}
revision 2023-01-01 {{ y:version "01.0.0"; }}
//                               ^^^^^^ version-invalid: leading zero
revision 2022-01-01 {{ s:module-version 1.0.0-rc; }}
//                                     ^^^^^^^^ version-invalid: X.Y.Z
revision 2021-01-01 {{ s:module-version ""; r:revision-label any-label; }}
//                                     ^^ version-invalid
"#
        ));
        check(&format!(
            r#"{VENDORS}
o:openconfig-version "1.0";
//                    ^^^ version-invalid
revision 2024-01-01 {{ c:module-version "1.0.1(M)"; }}
"#
        ));
    }

    #[test]
    fn duplicates() {
        check(&format!(
            "{IETF}
revision 2024-01-01 {{ y:version 1.0.1_compatible; }}
//                              ^^^^^^^^^^^^^^^^ version-duplicate: revision 2023-01-01
revision 2023-01-01 {{ y:version 1.0.1; }}
revision 2022-01-01 {{ y:version 1.0.1-rc; }}
"
        ));
        check(&format!(
            "{VENDORS}
o:openconfig-version 1.0.0;
//                   ^^^^^ version-duplicate warning
revision 2024-01-01; revision 2023-01-01 {{ reference 1.0.0; }}
"
        ));
    }

    #[test]
    fn order_is_by_date_and_pre_releases_may_change_their_target() {
        check(&format!(
            "{IETF}
revision 2020-01-01 {{ y:version 1.10.0; }}
revision 2021-01-01 {{ y:version 1.9.0; }}
//                              ^^^^^ version-order: lower than 1.10.0
revision 2022-01-01 {{ y:version 1.9.1_non_compatible; }}
revision 2023-01-01 {{ y:version 1.9.2_compatible; }}
//                              ^^^^^^^^^^^^^^^^ version-order: keeps \"_non_compatible\"
revision 2024-01-01 {{ y:version 3.0.0-alpha.3; }}
revision 2025-01-01 {{ y:version 2.0.0-alpha.4; }}
revision 2026-01-01 {{ y:version 2.0.0; }}
"
        ));
    }

    #[test]
    fn a_marker_shows_in_the_version() {
        check(&format!(
            "{IETF}
revision 2026-01-01 {{ y:version 2.2.0-rc; r:non-backwards-compatible; }}
//                              ^^^^^^^^ version-nbc-mismatch warning
revision 2025-01-01 {{ y:version 2.1.0; r:non-backwards-compatible; }}
//                              ^^^^^ version-nbc-mismatch: is 3.0.0
revision 2024-01-01 {{ y:version 2.0.1_non_compatible; r:non-backwards-compatible; }}
revision 2023-01-01 {{ y:version 2.0.0; r:non-backwards-compatible; }}
revision 2022-01-01 {{ y:version 2.0.0-rc; r:non-backwards-compatible; }}
revision 2021-01-01 {{ y:version 1.0.0; r:non-backwards-compatible; }}
revision 2020-01-01 {{ y:version 0.2.0; r:non-backwards-compatible; }}
revision 2019-01-01 {{ y:version 0.1.0; r:non-backwards-compatible; }}
"
        ));
    }

    #[test]
    fn fixes() {
        for (older, newer, right) in [
            ("1.0.0", "v1.1", "1.1.0"),
            ("1.0.0", "1.02.0-rc", "1.2.0-rc"),
            ("1.0.1_compatible", "1.0.2", "1.0.2_compatible"),
            ("1.2.3", "1.3.0; r:non-backwards-compatible", "2.0.0"),
            ("1.2.3", "1.3.0; r:non-backwards-compatible", "1.2.4_non_compatible"),
        ] {
            let text = format!(
                "{IETF} revision 2021-01-01 {{ y:version {newer}; }} revision 2020-01-01 {{ y:version {older}; }}"
            );
            check_fix(&text, right, &format!("2021-01-01 {{ y:version {right};"));
        }
    }
}
