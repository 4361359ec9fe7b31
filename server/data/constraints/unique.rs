//! RFC 7950 section 7.8.3.

use rustc_hash::FxHashMap;

use super::Checker;
use crate::data::fault::{Code, Fault, one_line, shown};
use crate::data::model::Shape;
use crate::data::tree::{ItemId, Origin, Trust};
use crate::schema::{Decl, ResolvedPath};
use crate::syntax::Keyword;

#[derive(Clone)]
pub(super) struct Unique<'a> {
    statement: Decl<'a>,
    /// The way from an entry to each leaf.
    leaves: Vec<Vec<&'a Shape<'a>>>,
}

/// One with a path that leads nowhere is left out; checking the module reports it.
fn uniques_of<'a>(list: &'a Shape<'a>) -> Vec<Unique<'a>> {
    let way = |path: ResolvedPath<'a>| {
        path.target()?;
        let mut here = list;
        let nodes = path.steps.iter().map(|it| it.1).filter(|it| !it.kind().is_choice_or_case());
        nodes
            .map(|node| {
                here.members()
                    .named(node.name())
                    .find(|it| it.node == Some(node))
                    .inspect(|it| here = it)
            })
            .collect()
    };
    let statements = list.node.into_iter().flat_map(|it| it.properties(Keyword::Unique));
    let unique = |statement: Decl<'a>| {
        Some(Unique {
            statement,
            leaves: statement.listed_paths(list.node?).map(way).collect::<Option<_>>()?,
        })
    };
    statements.filter_map(unique).filter(|it| !it.leaves.is_empty()).collect()
}

impl<'a> Checker<'_, 'a> {
    pub(super) fn unique(&mut self, parent: ItemId, list: &'a Shape<'a>) {
        if self.tree().instances(parent, list).len() < 2 {
            return;
        }
        for unique in self.uniques.entry(list).or_insert_with(|| uniques_of(list)).clone() {
            let mut seen = FxHashMap::<Vec<&str>, (ItemId, ItemId)>::default();
            let mut entries = self.tree().instances(parent, list).to_vec();
            // A clash with the rest of the datastore is reported in the document.
            entries.sort_by_key(|&it| self.evaluator.tree[it].origin == Origin::Written);
            for entry in entries {
                let leaves: Option<Vec<_>> =
                    unique.leaves.iter().map(|way| self.leaf_of(entry, way)).collect();
                let (Some(leaves), tree) = (leaves, self.tree()) else { continue };
                let values: Vec<&str> = leaves.iter().map(|&it| tree[it].value).collect();
                let (first, its_leaf) = *seen.entry(values.clone()).or_insert((entry, leaves[0]));
                // Two entries with one key have been reported.
                if first == entry
                    || tree[entry].origin != Origin::Written
                    || tree.path(first) == tree.path(entry)
                {
                    continue;
                }
                let values: Vec<_> = values.iter().map(|it| format!("\"{}\"", shown(it))).collect();
                let by_default = if leaves.iter().any(|&it| tree[it].origin == Origin::Implicit) {
                    ", defaults included"
                } else {
                    ""
                };
                let message = format!(
                    "\"{}\" has to be unique in {list}, and another entry has {} too{by_default}",
                    one_line(unique.statement),
                    values.join(", ")
                );
                let fault = Fault::new(Code::Duplicate, tree.anchor(entry), message)
                    .see(tree.place(leaves[0]), "this entry's value")
                    .see(tree.place(its_leaf), "the other entry's");
                tree.report(entry, fault.because_of(Some(unique.statement), "the constraint"));
            }
        }
    }

    fn leaf_of(&mut self, entry: ItemId, way: &[&'a Shape<'a>]) -> Option<ItemId> {
        let leaf = way.iter().try_fold(entry, |parent, shape| {
            let written = self.tree().instances(parent, shape).first().copied();
            written.or_else(|| self.evaluator.implicit(parent, shape).0.next())
        });
        leaf.filter(|&it| self.tree()[it].trust != Trust::Faulty)
    }
}
