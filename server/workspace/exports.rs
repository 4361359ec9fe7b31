//! The names that a file offers to importers, read from its text alone and small enough to keep.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::SourceFile;
use crate::syntax::argument::name::{QName, is_identifier};
use crate::syntax::argument::node_id;
use crate::syntax::{Keyword, Stmt};

/// A top-level definition or node, or a node that a top-level `augment` adds.
#[derive(Debug)]
pub struct Export {
    pub keyword: Keyword,
    pub name: Box<str>,
    /// Its parent, as a schema node gives its path: `/ietf-interfaces:interfaces/interface`, or `/`.
    pub under: Arc<str>,
    pub offset: usize,
    pub is_retired: bool,
}

impl Export {
    pub const TOP: &str = "/";

    fn new(statement: Stmt, under: &Arc<str>) -> Export {
        Export {
            keyword: statement.keyword(),
            name: statement.arg().into(),
            under: under.clone(),
            offset: statement.span().start(),
            is_retired: statement.child_arg(Keyword::Status).is_some_and(|it| it != "current"),
        }
    }
}

/// A `uses` of a grouping in another file stands for the nodes that it brings.
pub(super) fn of(file: &SourceFile) -> Box<[Export]> {
    let Some(root) = file.tree.root() else { return Box::default() };
    let top = Arc::from(Export::TOP);
    let definitions = file.tree.body(Keyword::is_definition).filter(|it| is_identifier(it.arg()));
    let mut exports: Vec<_> = definitions.map(|it| Export::new(it, &top)).collect();
    add_nodes(&mut exports, file, root, &top);
    for augment in file.tree.body(|it| it == Keyword::Augment) {
        if let Some(under) = target_of(file, augment) {
            add_nodes(&mut exports, file, augment, &under.into());
        }
    }
    exports.into()
}

fn target_of(file: &SourceFile, augment: Stmt) -> Option<String> {
    let (mut path, mut namespace) = (String::new(), None);
    for step in node_id::parse(augment.arg(), 0).ok()?.steps {
        let module = file.module_of_prefix(step.prefix.or(file.own_prefix())?)?;
        path.push('/');
        if namespace.replace(module) != namespace {
            path.extend([module, ":"]);
        }
        path.push_str(step.name);
    }
    Some(path)
}

fn add_nodes(exports: &mut Vec<Export>, file: &SourceFile, holder: Stmt, under: &Arc<str>) {
    let (mut pending, mut seen) = (vec![holder], FxHashSet::default());
    while let Some(holder) = pending.pop() {
        for child in holder.children() {
            if let Some(grouping) = own_grouping(file, child) {
                pending.extend(seen.insert(grouping.id()).then_some(grouping));
            } else if child.is(Keyword::Uses)
                || (child.keyword().defines_schema_node() && is_identifier(child.arg()))
            {
                exports.push(Export::new(child, under));
            }
        }
    }
}

fn own_grouping<'a>(file: &SourceFile, statement: Stmt<'a>) -> Option<Stmt<'a>> {
    let name = statement.is(Keyword::Uses).then(|| QName::split(statement.arg(), 0))?;
    let is_own = name.prefix.is_none_or(|it| file.own_prefix() == Some(it));
    is_own
        .then(|| statement.ancestors().find_map(|it| it.definition(Keyword::Grouping, name.name)))?
}
