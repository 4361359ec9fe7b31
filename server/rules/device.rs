//! What the `library` setting says of a module.

use super::{Category, Check, Context, Rule, Tag};
use crate::module_set::{Absence, Absent, ModuleSet};
use crate::schema::{Decl, Node};
use crate::syntax::Span;
use crate::workspace::Severity;

pub(super) static RULES: &[&Rule] = &[&NOT_ON_DEVICE];

static NOT_ON_DEVICE: Rule = Rule {
    code: "not-on-device",
    category: Category::Versioning,
    severity: Severity::Hint,
    summary: "The device's features or deviations remove a node",
    explanation: "With the `library` setting or `--library`, a statement is dimmed if the device lacks all that it \
        defines. Where only some nodes of a `uses` are removed, the grouping's name is marked and the message \
        lists them. The features of a module that the device does not list remove nothing.",
    checks: &[Check::Module(absent_nodes)],
};

fn absent_nodes(context: &mut Context) {
    let (module, path) = (context.schema.module(), &context.schema.unit().file().path);
    let Some(device) = ModuleSet::of_library(context.workspace(), path) else { return };
    let units: Vec<_> = module.units().filter(|&it| context.covers(it)).collect();
    for absent in device.absent_from(module, &units) {
        match absent {
            Absent::Statement(statement, absence) => {
                let what = format!("{} \"{}\"", statement.keyword_text(), statement.arg());
                let message =
                    format!("{} is not on the device: {absence}", what.trim_end_matches(" \"\""));
                dim(context, statement, statement.span(), message, absence);
            }
            Absent::NodesOf(uses, nodes) => {
                dim(context, uses, uses.arg_span(), some_nodes_message(&nodes), nodes[0].1);
            }
        }
    }
}

fn dim<'a>(context: &mut Context<'a>, at: Decl<'a>, span: Span, message: String, absence: Absence) {
    let draft = context.report(at.unit(), span, message).tag(Tag::Unnecessary);
    if !at.contains(*absence.cause) {
        draft.related(absence.cause, "removed by this");
    }
}

fn some_nodes_message(absent: &[(Node, Absence)]) -> String {
    const MAX_NAMED: usize = 5;
    let named = absent.iter().take(MAX_NAMED);
    let mut parts: Vec<_> = named.map(|(node, absence)| format!("{node} ({absence})")).collect();
    if absent.len() > MAX_NAMED {
        parts.push(format!("and {} more", absent.len() - MAX_NAMED));
    }
    format!("nodes of this grouping are not on the device: {}", parts.join(", "))
}

#[cfg(test)]
mod tests {
    use crate::fixture::Fixture;
    use crate::rules::testing::{check, diagnostics};

    const DEVICE: &str = r#"
//- yangls.toml
library = "device.xml"
//- device.xml
<hello><capabilities>
<capability>urn:m?module=m&amp;features=on&amp;deviations=dev</capability>
<capability>urn:base?module=base&amp;revision=2020-01-01</capability>
</capabilities></hello>
//- base@2020-01-01.yang
@ revision 2020-01-01; feature off; grouping g { leaf kept { type int8; } leaf gone { type int8; } }
  container top { if-feature off; }
//^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ not-on-device
//- base@2024-01-01.yang
@ revision 2024-01-01;
"#;

    fn with_device(files: &str) -> String {
        format!("{DEVICE}{files}")
    }

    #[test]
    fn features_remove_statements() {
        check(&with_device(
            r#"//- dev.yang
@
//- unlisted.yang
@ feature f; container c { if-feature f; }
//- m.yang
@ import base { prefix b; } import unlisted { prefix u; } feature on; feature off;
container a { if-feature "on and not off"; if-feature "off or u:f"; }
  container b { if-feature off; container c { if-feature off; } }
//^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ not-on-device: container "b" is not on the device: the device does not support feature "off"
  uses b:g { if-feature "u:f and not on"; }
//^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ not-on-device: make "u:f and not on" false
  augment /b:top { container d; }
//^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ not-on-device: feature "off"
leaf e { type enumeration { enum x; enum y { if-feature b:off; } } }
//                                  ^^^^^^^^^^^^^^^^^^^^^^^^^^^^ not-on-device
"#,
        ));
    }

    #[test]
    fn deviations_remove_nodes_also_through_uses() {
        check(&with_device(
            r#"//- dev.yang
@ import m { prefix m; }
deviation /m:direct { deviate not-supported; }
deviation /m:a/m:gone { deviate not-supported; }
deviation /m:a/m:once { deviate not-supported; }
deviation /m:b/m:twice { deviate not-supported; }
//- not-the-devices.yang
@ import m { prefix m; } container own; deviation /m:c { deviate not-supported; }
deviation /own { deviate not-supported; }
//- m.yang
@ import base { prefix b; }
  container direct { container inside; }
//^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ not-on-device: a deviation in "dev" marks it not-supported
grouping one { container once; container stays; }
//             ^^^^^^^^^^^^^^^ not-on-device
grouping two { container twice; }
container a { uses b:g; uses one; }
//                 ^^^ not-on-device: not on the device: leaf "gone" (a deviation in "dev"
container b { uses two; }
//            ^^^^^^^^^ not-on-device
container c { uses two; }
"#,
        ));
    }

    #[test]
    fn a_node_deep_in_a_grouping_is_dimmed_only_if_every_use_lacks_it() {
        check(&with_device(
            r#"//- dev.yang
@ import m { prefix m; }
deviation /m:a/m:b/m:in/m:sometimes { deviate not-supported; }
//- m.yang
@ feature off;
grouping g { container in { container sometimes; container never { if-feature off; } } }
//                                               ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ not-on-device
container a { container b { uses g; } }
//                               ^ not-on-device: container "sometimes"
grouping h { container kept { uses i; } }
//                            ^^^^^^^ not-on-device
grouping i { container only; }
//           ^^^^^^^^^^^^^^^ not-on-device
container far { container away { uses g; uses h { refine kept/only { if-feature off; } } } }
//                                                ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ not-on-device
"#,
        ));
    }

    #[test]
    fn modules_that_are_not_found_are_one_problem() {
        let device = DEVICE.replace("=2020-01-01", "=2021-01-01");
        let fixture = Fixture::new(&(device + "//- m.yang\n@ import base { prefix b; }"));
        assert!(diagnostics(&fixture).iter().all(|it| !it.message.contains("not found")));
        let problems = fixture.workspace.problems();
        assert_eq!(problems.len(), 1, "{problems:?}");
        assert!(problems[0].message.contains("not found: base@2021-01-01, dev."), "{problems:?}");
    }
}
