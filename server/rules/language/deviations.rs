//! Whether a `deviate` fits its target (RFC 7950 section 7.20.3).

use super::helpers::{inapplicable_properties, target_of};
use crate::rules::{Category, Check, Context, Fix, Rule};
use crate::schema::{Decl, Node, NodeKind};
use crate::syntax::{Edit, Keyword};
use crate::workspace::Severity;

pub static INVALID_DEVIATION: Rule = Rule {
    code: "invalid-deviation",
    category: Category::Language,
    severity: Severity::Error,
    summary: "A `deviate` does not fit its target",
    explanation: "`add` gives a property that the node does not have yet, `replace` and `delete` one that it has. \
        `config` is inherited, so it can be added or replaced \
        where it is not written. `not-supported` stands alone, and cannot take the key from a list. The \
        deviated nodes are then checked by all the other rules (RFC 7950 section 7.20.3).",
    checks: &[Check::Statements(&[Keyword::Deviation], deviation)],
};

fn deviation<'a>(context: &mut Context<'a>, deviation: Decl<'a>) {
    let target = target_of(deviation);
    for deviate in deviation.children_of(Keyword::Deviate) {
        if deviate.arg() != "not-supported" {
            let Some(target) = target else { continue };
            for property in inapplicable_properties(context, deviate, target) {
                precondition(context, deviate, property, target);
            }
        } else if deviation.children_of(Keyword::Deviate).nth(1).is_some() {
            context.report_argument(
                deviate,
                "`deviate not-supported` cannot stand beside another `deviate`",
            );
        } else if let Some(key) =
            target.filter(|it| it.is_key() && !it.parent().is_some_and(Node::is_removed))
        {
            context.report_argument(
                deviate,
                format!("{key} is a key, so it can go only with its list"),
            );
        } else if let Some(other) = target
            .and_then(|it| it.amendments().find(|&it| it.is(Keyword::Deviate) && it != deviate))
        {
            context
                .report_argument(
                    deviate,
                    "this removes a node that another deviation has as its target",
                )
                .related(other, "the other one")
                .warning_if(
                    other.arg() == "not-supported"
                        || other.key() < deviate.key()
                        || other.unit() != deviate.unit(),
                );
        }
    }
}

fn precondition<'a>(
    context: &mut Context<'a>,
    deviate: Decl<'a>,
    property: Decl<'a>,
    target: Node<'a>,
) {
    use Keyword::*;
    let keyword = property.keyword();
    let change_to = |action: &str| {
        let is_alone = deviate.children().nth(1).is_none();
        is_alone.then(|| {
            Fix::new(
                format!("Change to `deviate {action}`"),
                [Edit::replace(deviate.arg_span(), action)],
            )
        })
    };
    let repeats = matches!(keyword, Must | Unique)
        || (keyword == Default && target.kind() == NodeKind::LeafList);

    if repeats && deviate.arg() == "add" {
        return;
    }
    let existing = target.properties_before(keyword, Some(deviate));
    match (deviate.arg(), existing.first()) {
        ("add", Some(&present)) => {
            let message = format!("{target} already has `{keyword}`: use `deviate replace`");
            context
                .report_keyword(property, message)
                .related(present, "the existing one")
                .fixes(change_to("replace"));
        }
        ("replace", None) if keyword != Config => {
            context
                .report_keyword(
                    property,
                    format!("{target} has no `{keyword}` to replace: use `deviate add`"),
                )
                .fixes(change_to("add"));
        }
        ("delete", _) if existing.iter().all(|it| it.arg() != property.arg()) => {
            let squeezed = |it: &Decl| it.arg().split_whitespace().collect::<String>();
            let is_doubtful = existing.iter().any(|it| squeezed(it) == squeezed(&property));
            let message =
                format!("{target} has no `{keyword}` with exactly this argument to delete");
            context.report_argument(property, message).warning_if(is_doubtful);
        }
        _ => {}
    }
}
