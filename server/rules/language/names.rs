//! Names that do not resolve: typedefs, groupings, identities, features and extensions.

use rustc_hash::FxHashSet;

use super::helpers::VALUE_NODES;
use crate::rules::context::NodeFault;
use crate::rules::suggest::{did_you_mean, nearest};
use crate::rules::{Category, Cause, Check, Context, Fix, Rule};
use crate::schema::{Builtin, Decl, Node, Reference, Unresolved};
use crate::syntax::{Edit, Keyword};
use crate::workspace::Severity;

macro_rules! unknown_definition {
    ($name:ident, $code:literal, $keyword:ident, $summary:literal, $explanation:literal $(, $check:expr)?) => {
        pub static $name: Rule = Rule {
            code: $code,
            category: Category::Language,
            severity: Severity::Error,
            summary: $summary,
            explanation: $explanation,
            checks: &[Check::Statements(&[Keyword::$keyword], unknown_definitions) $(, $check)?],
        };
    };
}

unknown_definition!(
    UNKNOWN_TYPE,
    "unknown-type",
    Type,
    "A type is neither built in nor a typedef in scope",
    "A typedef is visible in the statement that holds it, and only top-level ones are visible to other modules \
    (RFC 7950 section 5.5).",
    Check::Nodes(VALUE_NODES, type_in_imported_grouping)
);
unknown_definition!(
    UNKNOWN_GROUPING,
    "unknown-grouping",
    Uses,
    "`uses` names no grouping in scope",
    "A grouping is visible in the statement that holds it, and only top-level ones are visible to other modules \
    (RFC 7950 section 5.5).",
    Check::Parents(uses_in_imported_grouping)
);
unknown_definition!(
    UNKNOWN_IDENTITY,
    "unknown-identity",
    Base,
    "`base` names no identity",
    "A name without a prefix is looked for in this module and its submodules (RFC 7950 section 7.18.2)."
);
unknown_definition!(
    UNKNOWN_FEATURE,
    "unknown-feature",
    IfFeature,
    "`if-feature` names no feature",
    "A name without a prefix is looked for in this module and its submodules (RFC 7950 section 7.20.2)."
);
unknown_definition!(
    UNKNOWN_EXTENSION,
    "unknown-extension",
    Prefixed,
    "A module does not define the extension that is used",
    "The module behind the prefix needs an `extension` of that name (RFC 7950 section 7.19). The substatements of \
    an extension that yangls does not know are not checked."
);

fn unknown_definitions<'a>(context: &mut Context<'a>, statement: Decl<'a>) {
    for reference in statement.references() {
        if is_undefined(reference) {
            if context.wants_suggestions() && has_misspelled_definition(reference) {
                continue;
            }
            let (hint, fix) = if context.wants_suggestions() {
                suggestion(reference)
            } else {
                Default::default()
            };
            let message = describe_undefined(reference) + &hint;
            context.report(statement.unit(), reference.name_span(), message).fixes(fix);
        }
    }
}

fn is_undefined(reference: Reference) -> bool {
    reference.resolve() == Err(Unresolved::NotFound)
        && reference.name.is_valid()
        && !reference.from.is_damaged()
}

fn describe_undefined(Reference { from, kind, name }: Reference) -> String {
    let kind = if kind == Keyword::Typedef { "type" } else { kind.name() };
    let module = from.unit().module_of(name.prefix).map_or("", |it| it.name());
    format!("no {kind} \"{}\" in module \"{module}\"", name.name)
}

/// A leaf without a type cannot be checked, wherever its text is.
fn type_in_imported_grouping<'a>(context: &mut Context<'a>, node: Node<'a>) {
    let own = context.schema.module();
    let is_imported = node.module() == own && node.decl().is_some_and(|it| it.module() != own);
    let Some(statement) = is_imported.then(|| node.property(Keyword::Type)).flatten() else {
        return;
    };
    let is_resolved =
        statement.resolved_type().is_some_and(|it| it.alternatives().iter().all(Option::is_some));
    if is_resolved || statement.module() == own {
        return;
    }
    let types = statement.with_descendants().filter(|it| it.is(Keyword::Type));
    for reference in types.flat_map(Decl::references).filter(|&it| is_undefined(it)) {
        let fault = NodeFault::of(node, reference.from).at(reference.name_span());
        context.report_node(fault, describe_undefined(reference));
    }
}

/// Nor can the nodes that are missing under `parent`.
fn uses_in_imported_grouping<'a>(context: &mut Context<'a>, parent: Node<'a>) {
    if !parent.is_open() {
        return;
    }
    let own = context.schema.module();
    let holders = parent.decl().filter(|_| parent.module() == own).into_iter();
    let holders = holders.chain(parent.augments().filter(|it| it.module() == own));
    let mut pending: Vec<(Decl, Option<Decl>)> = holders.map(|it| (it, None)).collect();
    let mut seen = FxHashSet::default();
    while let Some((holder, outer)) = pending.pop() {
        for uses in holder.children_of(Keyword::Uses) {
            let nearest_own = (uses.module() == own).then_some(uses).or(outer);
            pending.extend(uses.target().filter(|&it| seen.insert(it)).map(|it| (it, nearest_own)));
            let references = uses.references().into_iter();
            for reference in references.filter(|&it| uses.module() != own && is_undefined(it)) {
                let (span, message) = (reference.name_span(), describe_undefined(reference));
                match nearest_own {
                    Some(site) => context
                        .report_caused_by(site, Some(uses), message)
                        .cause(Cause::Grouping(uses.file().clone(), span))
                        .related(uses, "written here"),
                    None => context.report_node(NodeFault::of(parent, uses).at(span), message),
                };
            }
        }
    }
}

fn has_misspelled_definition(reference: Reference) -> bool {
    reference.from.visible(Keyword::Unknown).any(|it| it.arg() == reference.name.name)
}

fn suggestion(reference: Reference) -> (String, Option<Fix>) {
    let Reference { from, kind, name } = reference;
    let imports = from.unit().links().filter(|link| link.statement.is(Keyword::Import));
    let defining = imports.filter(|link| {
        link.unit.is_some_and(|it| it.module().definition(kind, name.name).is_some())
    });
    if let Some(prefix) =
        defining.filter_map(|link| link.statement.child_arg(Keyword::Prefix)).next()
    {
        let qualified = format!("{prefix}:{}", name.name);
        let fix = Fix::new(
            format!("Change to \"{qualified}\""),
            [Edit::replace(reference.span(), &qualified)],
        );
        return (format!("; did you mean \"{qualified}\"?"), Some(fix));
    }
    let mut names: Vec<&str> = match from.unit().module_of(name.prefix) {
        Ok(module) if module != from.module() => {
            module.top_level(kind).map(|it| it.arg()).collect()
        }
        _ => from.visible(kind).map(|it| it.arg()).collect(),
    };
    if kind == Keyword::Typedef && name.prefix.is_none() {
        names.extend(Builtin::ALL.iter().map(|it| it.name()));
    }
    did_you_mean(reference.name_span(), nearest(name.name, names))
}
