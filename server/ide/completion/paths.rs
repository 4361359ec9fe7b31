//! The steps of schema node identifiers: in `augment`, `deviation`, `refine`, `key` and `unique`.

use std::ops::ControlFlow;

use super::item::{Item, ItemKind, LIKELY, USUAL};
use super::own_prefix::Mention;
use super::ranking::usual;
use super::request::Request;
use super::{foreign_nodes, nearby};
use crate::schema::{DataExtension, Decl, Module, Node, NodeKind, Schema, Status};
use crate::syntax::Keyword;
use crate::syntax::argument::is_space;
use crate::syntax::argument::name::{QName, is_identifier, words};

/// The factor for the first leaf of a list as its key.
const FIRST_LEAF: f32 = 100.0;

/// How a step is written.
#[derive(Clone, Copy)]
pub struct Spelling {
    /// The `/` that an absolute path starts with, if that is not typed yet.
    pub lead: &'static str,
    pub mention: Mention,
}

impl Spelling {
    pub const ROOTED: Spelling = Spelling { lead: "/", mention: Mention::AbsoluteStep };

    pub fn of(mention: Mention) -> Spelling {
        Spelling { lead: "", mention }
    }
}

pub fn target<'a>(request: &mut Request<'a>, statement: Decl<'a>) {
    let leading = request.word.leading().trim_start().to_owned();
    let start = statement.path_start();
    let fits = |kind: NodeKind| !statement.is_augmentation() || kind.has_children();
    let is_structure = statement.data_extension() == Some(DataExtension::AugmentStructure);
    let (path, spelling) = match (start, leading.strip_prefix('/')) {
        (Some(_), _) => (&*leading, Spelling::of(Mention::Descendant)),
        (None, Some(path)) => (path, Spelling::of(Mention::AbsoluteStep)),
        (None, None) if leading.is_empty() => ("", Spelling::ROOTED),
        (None, None) => return,
    };
    let parent = follow(statement, start, path);
    match parent {
        Some(parent) => {
            // What an augment adds cannot be its own target.
            let is_own = |it: &Node| it.vias().any(|via| via.statement() == statement);
            let children = parent.children().filter(|it| fits(it.kind()) && !is_own(it));
            children.for_each(|child| add(request, child, spelling, 1.0));
        }
        None if path.is_empty() => top_level(request, spelling, |module| {
            let root = if is_structure { module.structures() } else { module.root() };
            root.children().filter(|it| fits(it.kind())).collect()
        }),
        None => return,
    }
    if start.is_none() && !is_structure {
        foreign_nodes::offer(request, parent, spelling.lead, fits);
    }
}

/// The argument of a `key` or a `unique`.
pub fn in_list<'a>(request: &mut Request<'a>, statement: Decl<'a>) {
    let Some(list) = statement.node().filter(|it| it.kind() == NodeKind::List) else { return };
    let leading = request.word.leading().to_owned();
    let path = leading.rsplit(is_space).next().unwrap_or_default();
    let rest = request.word.text.after.split_once(is_space).map_or("", |(_, rest)| rest);
    let listed: Vec<&str> = words(&leading).chain(words(rest)).map(|(_, word)| word).collect();
    let mut fit = FIRST_LEAF;
    for child in follow(statement, Some(list), path).into_iter().flat_map(Node::children) {
        let fits = match child.kind() {
            NodeKind::Leaf => !listed.contains(&format!("{path}{}", child.name()).as_str()),
            NodeKind::Container | NodeKind::Choice | NodeKind::Case => {
                statement.is(Keyword::Unique)
            }
            _ => false,
        };
        if fits && (statement.is(Keyword::Unique) || child.module() == list.module()) {
            let is_key = statement.is(Keyword::Key);
            add(request, child, Spelling::of(Mention::Descendant), if is_key { fit } else { 1.0 });
            fit = fit.sqrt();
        }
    }
}

/// Where `path` leads, each step of which ends with `/`.
fn follow<'a>(statement: Decl<'a>, start: Option<Node<'a>>, path: &str) -> Option<Node<'a>> {
    if path.is_empty() {
        return start;
    }
    let steps = path.strip_suffix('/')?.split('/').map(|step| QName::split(step.trim(), 0));
    let target = statement.follow(start, &steps.collect::<Vec<_>>()).target()?;
    // The node outlives the text of the steps.
    Some(statement.schema().node(target.id()))
}

/// Offers the top-level nodes that `nodes_of` picks: of the modules in reach, or of the module that
/// a prefix which is not bound yet could mean.
pub fn top_level(
    request: &mut Request,
    spelling: Spelling,
    nodes_of: impl for<'s> Fn(Module<'s>) -> Vec<Node<'s>>,
) {
    for (_, module) in request.modules_in_reach() {
        nodes_of(module).into_iter().for_each(|node| add(request, node, spelling, 1.0));
    }
    if request.word.prefix().is_some() {
        nearby::modules(request, |request, found| {
            let schema = Schema::new(request.workspace, found);
            nodes_of(schema.module())
                .into_iter()
                .for_each(|node| add(request, node, spelling, 1.0));
            ControlFlow::Continue(())
        });
    }
}

/// `fit` is a factor on its odds.
pub fn add(request: &mut Request, node: Node, spelling: Spelling, fit: f32) {
    let Some(definition) = node.decl().filter(|_| is_identifier(node.name())) else { return };
    let Some(name) = request.name(node.module().main().file(), node.name(), spelling.mention)
    else {
        return;
    };
    let kind = ItemKind::of_node(node.kind());
    let is_referred_to = node.is_key() && spelling.mention != Mention::Descendant;
    let prior = usual::node(node.kind()) * if is_referred_to { LIKELY } else { USUAL };
    request.add(name.item(|label| {
        let item = match node.is_implicit() {
            true => Item::new(label, kind).detail(node.kind().name()),
            false => Item::of(label, kind, definition),
        };
        let text = format!("{}{}", spelling.lead, item.label);
        Item { text, is_deprecated: node.status() != Status::Current, ..item }.prior(prior).fit(fit)
    }));
}
