//! Things that depend on themselves.

use super::helpers::cyclic_edges;
use crate::rules::{Category, Check, Context, Rule};
use crate::schema::{Decl, Module, Reference, Unit};
use crate::syntax::{Keyword, YangVersion};
use crate::workspace::Severity;

pub static CIRCULAR_DEFINITION: Rule = Rule {
    code: "circular-definition",
    category: Category::Language,
    severity: Severity::Error,
    summary: "A typedef, grouping, identity, feature, import or include leads back to itself",
    explanation: "None of these may form a cycle, however long (RFC 7950 sections 5.1, 7.3, 7.12, 7.18.2 and \
        7.20.1). YANG 1.1 does not forbid a cycle of includes, so there a module gets one warning for all of them.",
    checks: &[Check::Definitions(definitions), Check::Module(imports), Check::Module(includes)],
};

fn definitions(context: &mut Context) {
    let module = context.schema.module();
    let kinds = [Keyword::Typedef, Keyword::Grouping, Keyword::Identity, Keyword::Feature];
    let starts =
        module.units().flat_map(|unit| kinds.into_iter().flat_map(move |kind| unit.all(kind)));
    for (definition, reference) in cyclic_edges(starts, same_kind_references) {
        let message = format!(
            "{} \"{}\" depends on itself through \"{}\"",
            definition.keyword(),
            definition.arg(),
            reference.name
        );
        context.report(definition.unit(), reference.span(), message);
    }
}

/// A cycle through another module needs a cycle of imports, which is reported as that.
fn same_kind_references<'a>(definition: Decl<'a>, edges: &mut Vec<(Reference<'a>, Decl<'a>)>) {
    let referring = match definition.keyword() {
        Keyword::Typedef => Keyword::Type,
        Keyword::Grouping => Keyword::Uses,
        Keyword::Identity => Keyword::Base,
        _ => Keyword::IfFeature,
    };
    for statement in definition.descendants_of(referring) {
        let mut between = statement.ancestors().take_while(|&it| it != definition);
        if !between.any(|it| it.is(Keyword::Grouping) || it.is_opaque()) {
            let resolved =
                statement.references().into_iter().filter_map(|it| Some((it, it.resolve().ok()?)));
            edges.extend(resolved.filter(|(_, target)| target.module() == definition.module()));
        }
    }
}

fn imports<'a>(context: &mut Context<'a>) {
    let own = context.schema.module();
    let foreign = context.schema.units().filter(|it| it.module() != own);
    if !foreign
        .flat_map(Unit::links)
        .any(|link| link.unit.is_some_and(|it| it.module().shares_namespace(own)))
    {
        return;
    }
    // The cycle may close at another copy of this module; an older revision is another module.
    let revision = |module: Module<'a>| module.main().file().revision();
    let vertex = |it: Module<'a>| {
        if it.shares_namespace(own) && revision(it) == revision(own) { own } else { it }
    };
    let cyclic = cyclic_edges([own], |module, edges| {
        let links =
            module.units().flat_map(Unit::links).filter(|link| link.statement.is(Keyword::Import));
        let targets = links.filter_map(|link| Some((link.statement, vertex(link.unit?.module()))));
        edges.extend(targets.filter(|(_, target)| !target.shares_namespace(module)));
    });
    for (_, import) in cyclic {
        let message =
            format!("\"{}\" imports \"{}\" in turn, directly or not", import.arg(), own.name());
        context.report_argument(import, message);
    }
}

fn includes(context: &mut Context) {
    let cyclic = cyclic_edges(context.schema.module().units(), |unit, edges| {
        let links = unit.links().filter(|link| link.statement.is(Keyword::Include));
        edges.extend(links.filter_map(|link| Some((link.statement, link.unit?))));
    });
    let is_allowed = context.schema.module().main().yang_version() == YangVersion::V1_1;
    let (shown, summary) = match cyclic.len() {
        count @ 2.. if is_allowed => (1, format!("; {count} includes of this module form cycles")),
        count => (count, String::new()),
    };
    for (unit, include) in cyclic.into_iter().take(shown) {
        let message = format!(
            "\"{}\" includes \"{}\" in turn, directly or not{summary}",
            include.arg(),
            unit.file().name()
        );
        context.report_argument(include, message).warning_if(is_allowed);
    }
}
