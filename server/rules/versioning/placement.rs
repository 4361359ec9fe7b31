//! Where the extensions of the schemes may stand, how often, and with what in them.

use crate::rules::{Category, Check, Context, Fix, Rule};
use crate::schema::Decl;
use crate::syntax::argument::version::Scheme;
use crate::syntax::{Keyword, editing};
use crate::workspace::{Known, Severity};

pub static EXTENSION_MISPLACED: Rule = Rule {
    code: "extension-misplaced",
    category: Category::Versioning,
    severity: Severity::Error,
    summary: "A versioning extension is under the wrong parent, repeated, or has substatements that it may not",
    explanation: "A version and `non-backwards-compatible` stand in a `revision`, and a constraint in an `import`, \
        once each. `module-tag` and `openconfig-version` stand in the module or submodule. `status-description` \
        stands in `status deprecated` or `status obsolete`. The extensions of `ietf-semver` have no substatements. \
        For OpenConfig and `cisco-semver`, which no standard defines, this is a warning.",
    checks: &[Check::KnownExtensions(placement)],
};

fn placement<'a>(context: &mut Context<'a>, statement: Decl<'a>) {
    let known_as = |it: Decl| it.file().known_extension(*it);
    let (Some(known), Some(parent)) = (known_as(statement), statement.parent()) else { return };
    // An extension that we do not know may hold anything.
    let is_foreign = |it: Decl| it.is_opaque() && known_as(it).is_none();
    if statement.is_damaged() || parent.is_damaged() || statement.ancestors().any(is_foreign) {
        return;
    }
    let first = parent.children().find(|&it| known_as(it) == Some(known) && !it.is_damaged());
    if let Some((culprit, message)) = fault(statement, known, parent, first != Some(statement)) {
        context
            .report_keyword(culprit, message)
            .warning_if(known.scheme().is_some_and(Scheme::is_vendor))
            .fix(Fix::new("Remove it", [editing::remove(*culprit)]));
    }
}

fn fault<'a>(
    statement: Decl<'a>,
    known: Known,
    parent: Decl<'a>,
    is_repeat: bool,
) -> Option<(Decl<'a>, String)> {
    let (name, holder) = (statement.keyword_text(), parent.keyword_text());
    let may_repeat =
        matches!(known, Known::ModuleTag | Known::StatusDescription | Known::RevisionOrDerived);
    let message = if !known.may_stand_in(Some(*parent)) {
        let parents: Vec<_> = known.parents().iter().map(|it| format!("`{it}`")).collect();
        format!("`{name}` belongs in {}, not in `{holder}`", parents.join(" or "))
    } else if parent.is(Keyword::Status) && parent.arg() == "current" {
        format!(
            "`{name}` belongs in `status deprecated` or `status obsolete`, not in `status current`"
        )
    } else if is_repeat && !may_repeat {
        format!("`{holder}` allows only one `{name}`")
    } else {
        // The other schemes have standardised no substatement, but forbid none.
        let forbids = statement.file().extension(*statement)?.0 == "ietf-semver";
        let child = statement.children().next().filter(|_| forbids)?;
        return Some((child, format!("`{name}` allows no substatements")));
    };
    Some((statement, message))
}

#[cfg(test)]
mod tests {
    use super::super::testing::check;

    #[test]
    fn parents_repeats_and_substatements() {
        check(
            r#"@ import ietf-semver { prefix a; } import ietf-yang-semver { prefix b; }
import ietf-yang-revisions { prefix c; } import ietf-module-tags { prefix t; }
  a:module-version 1.0.0;
//^^^^^^^^^^^^^^^^ extension-misplaced: belongs in `revision`, not in `module`
revision 2022-01-01 { b:version 2.0.0 { reference r; } b:version 3.0.0; }
//                                                     ^^^^^^^^^ extension-misplaced: only one
revision 2021-01-01 { a:module-version 1.0.0 { reference r; } c:recommended-min-date 2020-01-01; }
//                                             ^^^^^^^^^ extension-misplaced: no substatements
//                                                            ^^^^^^^^^^^^^^^^^^^^^^ extension-misplaced: `import`
container x { t:module-tag ietf:qos; status current { a:status-description why; } }
//            ^^^^^^^^^^^^ extension-misplaced: `module` or `submodule`
//                                                    ^^^^^^^^^^^^^^^^^^^^ extension-misplaced: `status current`
container y { status obsolete { a:status-description one; a:status-description two; } }
extension annotate;
m:annotate { t:module-tag ietf:oam; }
"#,
        );
    }

    #[test]
    fn vendor_schemes() {
        check(
            r#"
//- cisco-semver.yang
@ extension module-version { argument v; }
//- openconfig-extensions.yang
@ extension openconfig-version { argument v; }
//- m.yang
@ import cisco-semver { prefix c; } import openconfig-extensions { prefix o; }
o:openconfig-version 1.0.0; c:module-version 1.0.0;
//                          ^^^^^^^^^^^^^^^^ extension-misplaced warning
revision 2020-01-01 { o:openconfig-version 1.0.0; }
//                    ^^^^^^^^^^^^^^^^^^^^ extension-misplaced warning
  o:openconfig-version 0.9.0;
//^^^^^^^^^^^^^^^^^^^^ extension-misplaced warning: only one
"#,
        );
    }
}
