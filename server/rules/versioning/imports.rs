//! What an import asks of the version that it gets (draft-clacla-netmod-yang-model-update section
//! 2.2, draft-ietf-netmod-yang-semver section 5).

use super::helpers::{known_with_argument, value_of};
use crate::rules::{Category, Check, Context, Fix, Rule};
use crate::schema::{Decl, Link};
use crate::syntax::argument::import_versions::{Bound, ImportVersions};
use crate::syntax::argument::version::Version;
use crate::syntax::quoting::quote;
use crate::syntax::{Edit, Keyword, editing};
use crate::versioning::children_known_as;
use crate::versioning::constraints::{self, Constraint, Demand};
use crate::workspace::{Known, Origin, Severity, SourceFile};

/// The constraints of an import, with the file that it got. A summary has no version to judge.
fn constraints_of<'a>(import: Decl<'a>) -> Option<(Vec<Constraint<'a>>, &'a SourceFile)> {
    import.child(Keyword::Prefixed)?;
    let Link { file, .. } = import.unit().link(import.id())?;
    let file = file.filter(|it| it.origin != Origin::Summary)?;
    Some((constraints::of(import.file(), *import), file))
}

/// Such as `2.1.0 (types@2.1.0.yang)`.
fn described(file: &SourceFile, demand: &Demand) -> String {
    let name = file.path.file_name().unwrap_or_default().display();
    match (demand, file.version(), file.revision()) {
        (Demand::MinimumDate(_), _, Some(date)) => format!("{date} ({name})"),
        (Demand::MinimumDate(_), _, None) => format!("one with no revision ({name})"),
        (_, Some(version), _) => format!("{version} ({name})"),
        (_, None, _) => format!("one with no version ({name})"),
    }
}

/// Says that no candidate is `wanted`, or what chose `chosen` over one that is.
fn shortfall(import: Decl, chosen: &SourceFile, demand: &Demand, wanted: &str) -> String {
    const MAX_LISTED: usize = 8;
    let (workspace, from, name) = (import.schema().workspace(), &import.file().path, import.arg());
    let kind = if matches!(demand, Demand::MinimumDate(_)) { "revision" } else { "version" };
    let candidates = workspace.candidates(from, name);
    if candidates.iter().any(|it| demand.admits(it)) {
        let is_of_device = import.child(Keyword::RevisionDate).is_none()
            && workspace.device(from).is_some_and(|it| it.module(name).is_some());
        let chooser = if is_of_device { "the device has" } else { "the other constraints choose" };
        return format!(
            "{chooser} \"{name}\" {}, which is not {wanted}",
            described(chosen, demand)
        );
    }
    let mut found: Vec<_> =
        candidates.iter().take(MAX_LISTED).map(|it| described(it, demand)).collect();
    if candidates.len() > MAX_LISTED {
        found.push(format!("and {} more", candidates.len() - MAX_LISTED));
    }
    format!("no {kind} of \"{name}\" is {wanted}: found {}", found.join(", "))
}

pub static IMPORT_VERSIONS_INVALID: Rule = Rule {
    code: "import-versions-invalid",
    category: Category::Versioning,
    severity: Severity::Error,
    summary: "An `import-versions` is malformed, or has a range that admits nothing",
    explanation: "A range is `[` or `(` and a lower bound, then optionally `-`, an upper bound and `]` or `)`. Square \
        brackets include the bound. Bounds may leave out numbers: `[1.1-2)` ends before 2.0.0, and `[2-5]` admits \
        5.9.1. A version without a bracket is complete and admits only itself. Commas separate alternatives.",
    checks: &[Check::KnownExtensions(invalid)],
};

fn invalid<'a>(context: &mut Context<'a>, statement: Decl<'a>) {
    if known_with_argument(statement) == Some(Known::ImportVersions)
        && let Err(error) = ImportVersions::parse(statement.arg())
    {
        context.report_inside(statement, error);
    }
}

pub static IMPORT_VERSIONS_UNSATISFIED: Rule = Rule {
    code: "import-versions-unsatisfied",
    category: Category::Versioning,
    severity: Severity::Error,
    summary: "No version of the imported module is in the range of `import-versions`",
    explanation: "The message lists the versions that were found, and the module is checked against the nearest and \
        newest of them. Add a version that is in range to the search path, or widen the range once you know that \
        the module works with the other.",
    checks: &[Check::Statements(&[Keyword::Import], unsatisfied)],
};

fn unsatisfied<'a>(context: &mut Context<'a>, import: Decl<'a>) {
    let Some((constraints, chosen)) = constraints_of(import) else { return };
    let mut ranges = constraints.iter().filter_map(|it| match &it.demand {
        Demand::Versions(ranges) => Some((it, ranges)),
        _ => None,
    });
    let Some((constraint, ranges)) = ranges.next() else { return };
    if constraint.demand.admits(chosen) || import.child(Keyword::RevisionDate).is_some() {
        return;
    }
    let statement = import.unit().decl(constraint.statement.id());
    let message = shortfall(import, chosen, &constraint.demand, &format!("in {}", statement.arg()));
    let fix =
        chosen.version().and_then(|it| widened(statement.arg(), ranges, &it.version)).map(|text| {
            Fix::new(
                format!("Widen the range to {text}"),
                [Edit::replace(statement.arg_span(), quote(&text))],
            )
        });
    context.report(import.unit(), value_of(statement), message).fixes(fix);
}

/// `text` with the range below `version` stretched over all of its major version, or else with the
/// lowest range stretched down to it.
fn widened(text: &str, versions: &ImportVersions, version: &Version) -> Option<String> {
    let spelled = |bound: Bound| {
        bound.numbers[..bound.parts].iter().map(u32::to_string).collect::<Vec<_>>().join(".")
    };
    let below = versions.ranges.iter().filter(|it| it.lower.numbers < version.numbers());
    let (range, wider) = match below.max_by_key(|it| it.lower.numbers) {
        Some(range) => {
            let open = if range.lower.is_inclusive { '[' } else { '(' };
            (range, format!("{open}{}-{})", spelled(range.lower), version.major + 1))
        }
        None => {
            let range = versions.ranges.iter().min_by_key(|it| it.lower.numbers)?;
            let upper = range.upper.map_or(String::new(), |it| {
                format!("-{}{}", spelled(it), if it.is_inclusive { ']' } else { ')' })
            });
            (range, format!("[{}.{}.{}{upper}", version.major, version.minor, version.patch))
        }
    };
    let mut text = text.to_owned();
    text.replace_range(range.range.clone(), &wider);
    ImportVersions::parse(&text).is_ok_and(|it| it.admits(version)).then_some(text)
}

pub static IMPORT_VERSIONS_WITH_REVISION: Rule = Rule {
    code: "import-versions-with-revision",
    category: Category::Versioning,
    severity: Severity::Error,
    summary: "An import has both `import-versions` and `revision-date`",
    explanation: "An import asks for a range of versions or for one revision, never for both \
        (draft-clacla-netmod-yang-model-update section 2.2).",
    checks: &[Check::Statements(&[Keyword::Import], with_revision)],
};

fn with_revision<'a>(context: &mut Context<'a>, import: Decl<'a>) {
    let ranges = children_known_as(import.file(), *import, Known::ImportVersions).next();
    let Some((ranges, date)) = ranges.zip(import.child(Keyword::RevisionDate)) else { return };
    let message =
        format!("an import cannot have both `{}` and `revision-date`", ranges.keyword_text());
    let fixes = [*date, ranges]
        .map(|it| Fix::new(format!("Remove `{}`", it.keyword_text()), [editing::remove(it)]));
    context
        .report(import.unit(), ranges.keyword_span(), message)
        .related(date, "the revision")
        .fixes(fixes);
}

pub static IMPORT_VERSIONS_MISSING: Rule = Rule {
    code: "import-versions-missing",
    category: Category::Versioning,
    severity: Severity::Warning,
    summary: "An import of a module that has a version does not say which versions it takes",
    explanation: "Such an import should have `import-versions`, rather than `revision-date` or nothing \
        (draft-clacla-netmod-yang-model-update section 2.2). The `recommended-min-version` of the later drafts \
        does as well. This rule runs only if `[rules]` gives it a severity.",
    checks: &[Check::Statements(&[Keyword::Import], missing)],
};

fn missing<'a>(context: &mut Context<'a>, import: Decl<'a>) {
    let file = import.unit().link(import.id()).and_then(|link| link.file);
    let Some(declared) = file.filter(|it| it.origin != Origin::Summary).and_then(|it| it.version())
    else {
        return;
    };
    let has = |known| children_known_as(import.file(), *import, known).next().is_some();
    let date = import.child(Keyword::RevisionDate);
    // To ask for a range of the module that defines ranges would help nobody.
    if has(Known::ImportVersions)
        || (date.is_none() && has(Known::RecommendedMinVersion))
        || import.arg() == SEMVER_MODULE
    {
        return;
    }
    let version = &declared.version;
    let range = format!(
        "[{}.{}.{}-{})",
        version.major,
        version.minor,
        version.patch,
        u64::from(version.major) + 1
    );
    let instead = if date.is_some() { " instead of `revision-date`" } else { "" };
    let message =
        format!("\"{}\" has a version: give `import-versions \"{range}\"`{instead}", import.arg());
    context.report_argument(import, message).fixes(with_range(import, &range));
}

const SEMVER_MODULE: &str = "ietf-semver";

fn with_range(import: Decl, range: &str) -> Option<Fix> {
    let (file, mut edits) = (import.file(), Vec::new());
    let prefix = file.prefix_of_module(SEMVER_MODULE).unwrap_or("semver");
    if file.prefix_of_module(SEMVER_MODULE).is_none() {
        file.module_of_prefix(prefix).is_none().then_some(())?;
        edits.push(editing::add_import(*import.unit().root()?, SEMVER_MODULE, prefix));
    }
    let source = format!("{prefix}:import-versions {};", quote(range));
    edits.push(match import.child(Keyword::RevisionDate) {
        Some(date) => Edit::replace(date.span(), &source),
        None => editing::insert_child(*import, Keyword::Prefixed, &source),
    });
    Some(Fix::new(format!("Use `{source}`"), edits))
}

pub static IMPORT_BELOW_MINIMUM: Rule = Rule {
    code: "import-below-minimum",
    category: Category::Versioning,
    severity: Severity::Warning,
    summary: "The imported module is older than the import recommends",
    explanation: "No revision that was found meets `recommended-min-version`, `recommended-min-date` or the older \
        `revision-or-derived`, so the import goes on with the nearest and newest. Only the three numbers of a \
        version are compared.",
    checks: &[Check::Statements(&[Keyword::Import], below_minimum)],
};

fn below_minimum<'a>(context: &mut Context<'a>, import: Decl<'a>) {
    let Some((constraints, chosen)) = constraints_of(import) else { return };
    for known in [Known::RecommendedMinVersion, Known::RecommendedMinDate, Known::RevisionOrDerived]
    {
        let mut alternatives = constraints
            .iter()
            .filter(|it| import.file().known_extension(it.statement) == Some(known));
        if let Some(Constraint { statement, demand }) = alternatives.clone().next()
            && !alternatives.any(|it| it.demand.admits(chosen))
        {
            let message =
                shortfall(import, chosen, demand, &format!("{} or later", statement.arg()));
            context.report(import.unit(), statement.value_span(), message);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::check;
    use crate::rules::testing::{check_fix, check_rule};

    const FILES: &str = "
//- types@2.1.0.yang
@ import ietf-semver { prefix s; } revision 2021-01-01 { s:module-version 2.1.0; }
//- types@3.0.0.yang
@ import ietf-yang-semver { prefix y; } revision 2022-01-01 { y:version 3.0.0; }
//- plain.yang
@
//- m.yang
@ import ietf-semver { prefix s; } import ietf-yang-semver { prefix y; } import ietf-yang-revisions { prefix r; }";

    #[test]
    fn ranges() {
        check(&format!(
            r#"{FILES}
import types {{ prefix a; s:import-versions "[2-3)"; }}
import types {{ prefix b; s:import-versions "[1-2)"; }}
//                                          ^^^^^ import-versions-unsatisfied: no version of "types" is in [1-2): found 3.0.0 (types@3.0.0.yang), 2.1.0 (types@2.1.0.yang)
import plain {{ prefix c; s:import-versions "[1"; }}
//                                          ^^ import-versions-unsatisfied: one with no version (plain.yang)
import types {{ prefix d; s:import-versions "[1-" + "2.x)"; }}
//                                                    ^ import-versions-invalid
import types {{ prefix e; s:import-versions "[2,[3-2]"; }}
//                                             ^^^^^ import-versions-invalid: admits no version
import types {{ prefix f; s:import-versions "[3"; revision-date 2021-01-01; }}
//                       ^^^^^^^^^^^^^^^^^ import-versions-with-revision
import ietf-inet-types {{ prefix g; s:import-versions "[9"; }}
"#
        ));
    }

    #[test]
    fn minimums() {
        check(&format!(
            r#"{FILES}
import types {{ prefix a; y:recommended-min-version 3.0.0; r:recommended-min-date 2022-01-01; }}
import types {{ prefix b; r:revision-or-derived 9.0.0; r:revision-or-derived 2020-01-01; }}
import types {{ prefix c; y:recommended-min-version 3.0.1; r:recommended-min-date 2022-01-02; }}
//                                                 ^^^^^ import-below-minimum: no version of "types" is 3.0.1 or later
//                                                                               ^^^^^^^^^^ import-below-minimum: found 2022-01-01
import types {{ prefix d; revision-date 2021-01-01; y:recommended-min-version 3.0.0; }}
//                                                                           ^^^^^ import-below-minimum: choose "types" 2.1.0
"#
        ));
    }

    #[test]
    fn an_import_of_a_versioned_module_has_a_range_if_that_is_asked_for() {
        let asked = format!("//- yangls.toml\nrules.import-versions-missing = 'warning'{FILES}");
        check_rule(
            "import-versions-missing",
            &[
                &format!("{FILES} import types {{ prefix t; }}"),
                &format!("{asked} import «types» {{ prefix t; }} import plain {{ prefix p; }}"),
                &format!("{asked} import «types» {{ prefix t; revision-date 2021-01-01; }}"),
                &format!("{asked} import types {{ prefix t; s:import-versions '[2'; }}"),
                &format!("{asked} import types {{ prefix t; y:recommended-min-version 2.0.0; }}"),
            ],
        );
        let dated = format!("{asked} import types {{ prefix t; revision-date 2021-01-01; }}");
        check_fix(&dated, "Use", "prefix t; s:import-versions \"[2.1.0-3)\"; }");
        let bare = format!("{asked}\n//- n.yang\n@ import types {{ prefix t; }}");
        check_fix(&bare, "semver:import-versions \"[3.0.0-4)\"", "import ietf-semver");
    }

    #[test]
    fn fixes() {
        for (body, title, expected) in [
            ("\"[1-2)\"", "Widen", "\"[1-4)\""),
            ("1.0.0", "Widen", "\"[1.0.0-4)\""),
            ("\"[0-1),(1.1-2),[7\"", "Widen", "\"[0-1),(1.1-4),[7\""),
            ("\"[4-5]\"", "Widen", "\"[3.0.0-5]\""),
            ("\"(3\"", "Widen", "\"[3.0.0\""),
            ("\"[2\"; revision-date 2021-01-01", "`revision-date`", "\"[2\"; }"),
            ("\"[2\"; revision-date 2021-01-01", "`s:import-versions`", "t; revision-date"),
        ] {
            let text = format!("{FILES} import types {{ prefix t; s:import-versions {body}; }}");
            check_fix(&text, title, expected);
        }
    }
}
