//! The paths of `augment`, `refine`, `deviation`, `key` and `unique`, and what their targets can have.

use std::ops::Range;

use super::statements::report_newer;
use crate::rules::Context;
use crate::schema::{Decl, Node, NodeKind, ResolvedPath};
use crate::syntax::argument::{ArgumentError, node_id};
use crate::syntax::substatements::{Cardinality, Substatements};
use crate::syntax::{Keyword, YangVersion};

pub fn schema_path(text: &str, start: usize, is_absolute: bool) -> Result<(), ArgumentError> {
    let whole: Range<usize> = start..start + text.len();
    match (node_id::parse(text, start)?.absolute, is_absolute) {
        (false, true) => {
            Err(ArgumentError::new(whole, "this path has to be absolute: start it with `/`"))
        }
        (true, false) => Err(ArgumentError::new(
            start..start + 1,
            "this path has to be relative: remove the `/`",
        )),
        _ => Ok(()),
    }
}

/// The path of an amending statement, if it is well formed.
pub fn path_of(statement: Decl<'_>) -> Option<ResolvedPath<'_>> {
    let is_in_uses = statement.parent().is_some_and(|it| it.is(Keyword::Uses));
    let is_amendment = !statement.is(Keyword::Prefixed) || statement.is_augmentation();
    let is_in_place = if is_in_uses {
        !statement.is(Keyword::Deviation)
    } else {
        statement.is_top_level() && !statement.is(Keyword::Refine)
    };
    let is_readable = is_amendment
        && is_in_place
        && !statement.is_damaged()
        && statement.arg().starts_with('/') != is_in_uses;
    is_readable.then(|| statement.target_path())?
}

pub fn target_of(statement: Decl<'_>) -> Option<Node<'_>> {
    path_of(statement)?.target()
}

/// Reports the substatements of a `refine` or `deviate` that `target` cannot have, and returns the rest.
pub fn inapplicable_properties<'a>(
    context: &mut Context<'a>,
    holder: Decl<'a>,
    target: Node<'a>,
) -> Vec<Decl<'a>> {
    let table = Substatements::of_keyword(Keyword::from_name(target.kind().name()));
    let mut applicable: Vec<Decl> = Vec::new();
    let mut has_default = false;
    let is_refined_operation = holder.is(Keyword::Refine)
        && (target.kind().is_operation()
            || matches!(target.kind(), NodeKind::Input | NodeKind::Output));
    for property in
        holder.children().filter(|it| Substatements::of(*holder).slot(it.keyword()).is_some())
    {
        let keyword = property.keyword();
        let cardinality = table.cardinality(keyword, YangVersion::V1_1);
        if matches!(keyword, Keyword::Description | Keyword::Reference) {
            continue;
        } else if cardinality == Cardinality::Never || is_refined_operation {
            // A shorthand case has the name of its node, so the path is easily one step short.
            let advice = if target.is_implicit() && target.kind() == NodeKind::Case {
                "; repeat the last step to reach the node in it"
            } else {
                ""
            };
            context.report_keyword(property, format!("{target} cannot have `{keyword}`{advice}"));
        } else if keyword == Keyword::Default
            && std::mem::replace(&mut has_default, true)
            && cardinality != Cardinality::Any
        {
            context.report_keyword(property, format!("{target} can have only one default"));
        } else if holder.is(Keyword::Refine)
            && holder.unit().yang_version() == YangVersion::V1
            && keyword == Keyword::Default
            && target.kind() == NodeKind::LeafList
        {
            report_newer(context, property, property.keyword_span(), "a default for a leaf-list");
        } else {
            applicable.push(property);
        }
    }
    applicable
}
