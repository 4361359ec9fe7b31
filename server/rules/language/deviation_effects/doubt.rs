//! Why a server may be valid with a deviation that breaks a node.

use rustc_hash::FxHashSet;

use crate::schema::{Decl, Module, Node, Status};
use crate::syntax::argument::node_id;
use crate::syntax::{Keyword, Stmt};
use crate::workspace::SourceFile;

/// The modules that a server has if it has `module`: those that it deviates or augments (RFC 7950
/// section 5.6.5).
pub fn implemented_with(module: Module<'_>) -> FxHashSet<&str> {
    let amendments = module.top_level(Keyword::Deviation).chain(module.top_level(Keyword::Augment));
    let steps = amendments.filter_map(Decl::target_path).flat_map(|path| path.steps);
    steps.map(|(_, node)| node.module().name()).chain([module.name()]).collect()
}

/// Whether a server that has the place of `target` may still lack `node`.
pub fn may_be_absent<'a>(node: Node<'a>, target: Node<'a>) -> bool {
    let features = |node: Node<'a>| {
        let conditions = node.with_ancestors().flat_map(|it| it.conditions(Keyword::IfFeature));
        conditions.map(|it| (it.module(), it.arg()))
    };
    node.status() == Status::Obsolete
        || features(node).any(|feature| !features(target).any(|it| it == feature))
}

/// A module nearby that deviates `node` too, as vendors spread a device's deviations over many. One
/// that also deviates `target` is taken to be for another device.
pub fn mending_module(own: Module, node: Node, target: Node) -> Option<String> {
    let schema = own.main().root()?.schema();
    if schema.workspace().device(&own.main().file().path).is_some() {
        return None;
    }
    let (broken, changed) = (steps_to(node), steps_to(target));
    let mends = |file: &SourceFile| {
        let deviations = || {
            let statements = file.tree.body(|it| it == Keyword::Deviation);
            statements.filter_map(|it| Some((it, steps_of(file, it)?)))
        };
        deviations().all(|(_, path)| path != changed)
            && deviations().any(|(deviation, path)| {
                path == broken || (broken.starts_with(&path) && reaches_descendants(deviation))
            })
    };
    // A deviation of an ancestor need not import the module of `node`, but every path starts here.
    let top = node.with_ancestors().filter(|it| it.parent().is_some()).last()?;
    let importers = schema.workspace().importers(top.module().main().file());
    let named = importers.iter().map(|it| (it, it.belongs_to().unwrap_or(it.name())));
    let mut others = named.filter(|&(_, name)| name != own.name());
    others.find(|(file, _)| mends(file)).map(|(_, name)| name.to_owned())
}

fn reaches_descendants(deviation: Stmt) -> bool {
    let mut deviates = deviation.children().filter(|it| it.is(Keyword::Deviate));
    deviates.any(|it| it.arg() == "not-supported" || it.child(Keyword::Config).is_some())
}

/// Each step's module and name.
fn steps_to(node: Node<'_>) -> Vec<(&str, &str)> {
    let steps = node.with_ancestors().filter(|it| it.parent().is_some());
    let mut steps: Vec<_> = steps.map(|it| (it.module().name(), it.name())).collect();
    steps.reverse();
    steps
}

fn steps_of<'a>(file: &'a SourceFile, deviation: Stmt<'a>) -> Option<Vec<(&'a str, &'a str)>> {
    let steps = node_id::parse(deviation.arg(), 0).ok()?.steps.into_iter();
    steps.map(|step| Some((file.module_of_prefix(step.prefix?)?, step.name))).collect()
}
