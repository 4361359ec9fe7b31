//! The steps of schema node identifiers: in `augment`, `deviation`, `refine`, `key` and `unique`.

use super::item::{Item, ItemKind, Rank};
use super::nearby;
use super::request::Request;
use crate::schema::{DataExtension, Decl, Module, Node, NodeKind, Schema, Status};
use crate::syntax::Keyword;
use crate::syntax::argument::is_space;
use crate::syntax::argument::name::{QName, is_identifier, words};

/// How a step is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spelling {
    /// With a prefix only where the namespace is not the file's own.
    Short,
    Prefixed,
    /// With the `/` that an absolute path starts with, too.
    Rooted,
}

pub fn target<'a>(request: &mut Request<'a>, statement: Decl<'a>) {
    let leading = request.leading().trim_start().to_owned();
    let start = statement.path_start();
    let fits = |node: Node| !statement.is_augmentation() || node.kind().has_children();
    if start.is_none() && matches!(&*leading, "" | "/") {
        let spelling = if leading.is_empty() { Spelling::Rooted } else { Spelling::Prefixed };
        let is_structure = statement.data_extension() == Some(DataExtension::AugmentStructure);
        return top_level(request, spelling, |module| {
            let root = if is_structure { module.structures() } else { module.root() };
            root.children().filter(|&it| fits(it)).collect()
        });
    }
    let (path, spelling) = match start {
        Some(_) => (Some(&*leading), Spelling::Short),
        None => (leading.strip_prefix('/'), Spelling::Prefixed),
    };
    let parent = path.and_then(|path| follow(statement, start, path));
    for child in parent.into_iter().flat_map(Node::children).filter(|&it| fits(it)) {
        // What an augment adds cannot be its own target.
        if !child.vias().any(|via| via.statement() == statement) {
            add(request, child, spelling);
        }
    }
}

/// The argument of a `key` or a `unique`.
pub fn in_list<'a>(request: &mut Request<'a>, statement: Decl<'a>) {
    let Some(list) = statement.node().filter(|it| it.kind() == NodeKind::List) else { return };
    let leading = request.leading().to_owned();
    let path = leading.rsplit(is_space).next().unwrap_or_default();
    let rest = request.text.after.split_once(is_space).map_or("", |(_, rest)| rest);
    let listed: Vec<&str> = words(&leading).chain(words(rest)).map(|(_, word)| word).collect();
    for child in follow(statement, Some(list), path).into_iter().flat_map(Node::children) {
        let fits = match child.kind() {
            NodeKind::Leaf => !listed.contains(&format!("{path}{}", child.name()).as_str()),
            NodeKind::Container | NodeKind::Choice | NodeKind::Case => {
                statement.is(Keyword::Unique)
            }
            _ => false,
        };
        if fits && (statement.is(Keyword::Unique) || child.module() == list.module()) {
            add(request, child, Spelling::Short);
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
        nodes_of(module).into_iter().for_each(|node| add(request, node, spelling));
    }
    if request.typed_prefix().is_some() {
        nearby::modules(request, |request, found| {
            let schema = Schema::new(request.workspace, found);
            nodes_of(schema.module()).into_iter().for_each(|node| add(request, node, spelling));
        });
    }
}

pub fn add(request: &mut Request, node: Node, spelling: Spelling) {
    let Some(definition) = node.decl() else { return };
    if !is_identifier(node.name()) || !request.wants(node.name()) {
        return;
    }
    let kind = if node.kind().has_children() { ItemKind::Branch } else { ItemKind::Leaf };
    let item = |label: String| {
        let item = match node.is_implicit() {
            true => Item::new(label, kind).detail(node.kind().name()),
            false => Item::of(label, kind, definition),
        };
        let text = format!("{}{}", if spelling == Spelling::Rooted { "/" } else { "" }, item.label);
        let rank = if node.is_key() { Rank::Likely } else { Rank::Usual };
        Item { text, is_deprecated: node.status() != Status::Current, ..item }.rank(rank)
    };
    let is_own = node.module().name() == request.unit.module().name();
    if is_own && spelling == Spelling::Short && request.typed_prefix().is_none() {
        request.add(item(node.name().to_owned()));
    } else if let Some(qualifier) = request.qualifier(node.module().main().file()) {
        request.add(qualifier.equip(item(qualifier.name(node.name()))));
    }
}
