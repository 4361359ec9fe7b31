//! The names that a file offers to importers, read from its text alone and small enough to keep.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::SourceFile;
use crate::syntax::argument::name::{QName, is_identifier};
use crate::syntax::{Keyword, Stmt};

/// A top-level definition or node, or a node that a top-level `augment` adds.
#[derive(Debug)]
pub struct Export {
    pub keyword: Keyword,
    pub name: Box<str>,
    /// The target of the `augment` without prefixes, such as `/interfaces/interface`; else empty.
    pub under: Arc<str>,
    pub offset: usize,
    pub is_retired: bool,
}

impl Export {
    /// What `under` is for the children of the node that these steps name.
    pub fn path<'a>(steps: impl IntoIterator<Item = &'a str>) -> String {
        let names = steps.into_iter().map(|step| QName::split(step.trim(), 0).name);
        names.filter(|name| !name.is_empty()).flat_map(|name| ["/", name]).collect()
    }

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
    let top = Arc::from("");
    let definitions = file.tree.body(Keyword::is_definition).filter(|it| is_identifier(it.arg()));
    let mut exports: Vec<_> = definitions.map(|it| Export::new(it, &top)).collect();
    add_nodes(&mut exports, file, root, &top);
    for augment in file.tree.body(|it| it == Keyword::Augment) {
        let under: Arc<str> = Export::path(augment.arg().split('/')).into();
        if !under.is_empty() {
            add_nodes(&mut exports, file, augment, &under);
        }
    }
    exports.into()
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
