//! Tells that a node is in one release only, whichever module it belongs to.

use rustc_hash::FxHashMap;

use crate::schema::{Module, Node, NodeKind, Schema, Unresolved};
use crate::syntax::Keyword;
use crate::workspace::Origin;

/// One side of a comparison, with the modules of its release that its schema does not import.
pub(super) struct Side<'a> {
    schema: &'a Schema,
    others: FxHashMap<String, Option<Schema>>,
}

enum Search<'s> {
    Found(Node<'s>),
    Absent,
    Uncertain,
}

impl<'a> Side<'a> {
    pub fn new(schema: &'a Schema) -> Side<'a> {
        Side { schema, others: FxHashMap::default() }
    }

    /// Whether it is certain that this release has nothing in the place of `node`, which is the other's.
    pub fn lacks(&mut self, node: Node) -> bool {
        let (name, own) = (node.module().name(), self.schema);
        if module_named(own, name).is_some() {
            return matches!(search(node, own), Search::Absent);
        }
        let other = self.others.entry(name.to_owned()).or_insert_with(|| {
            let file = own.workspace().find_in_own_time(&own.unit().file().path, name)?;
            Some(Schema::new(own.workspace(), &file))
        });
        other.as_ref().is_none_or(|schema| matches!(search(node, schema), Search::Absent))
    }
}

fn module_named<'s>(schema: &'s Schema, name: &str) -> Option<Module<'s>> {
    schema.modules().find(|it| it.name() == name)
}

/// A data node is the same one in whichever choice and case it stands.
fn search<'s>(node: Node, schema: &'s Schema) -> Search<'s> {
    let module = module_named(schema, node.module().name());
    let Some(module) = module.filter(|it| it.main().file().origin != Origin::Summary) else {
        return Search::Uncertain;
    };
    let is_data = !node.kind().is_choice_or_case();
    let Some(parent) = node.ancestors().find(|it| !is_data || !it.kind().is_choice_or_case())
    else {
        let grouping = node.decl().filter(|it| it.is_top_level());
        let grouping = || module.definition(Keyword::Grouping, grouping?.arg());
        return match node.kind() {
            NodeKind::Template => {
                grouping().map_or(Search::Uncertain, |it| Search::Found(it.template()))
            }
            _ if node == node.module().root() => Search::Found(module.root()),
            _ => Search::Found(module.structures()),
        };
    };
    let parent = match search(parent, schema) {
        Search::Found(parent) => parent,
        other => return other,
    };
    let child = match is_data {
        true => parent.data_child(module, node.name()),
        false => parent.child(module, node.name()),
    };
    match child {
        Some(child) => Search::Found(child),
        None if parent.why_no_child(module, node.name()) == Unresolved::NotFound => Search::Absent,
        None => Search::Uncertain,
    }
}
