//! The `refine`, `augment` and `deviation` statements that wait for their target to be expanded.
//!
//! They are filed in a trie by target path, and each node carries its places in the tries. So they
//! apply in any order, to nodes that another adds too, and cost nothing where no one looks.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Decl, DeclId, MAX_DEPTH, Schema};
use crate::syntax::Keyword;
use crate::syntax::argument::node_id;

#[derive(Clone, Default)]
pub(super) struct Overlay {
    /// The statements whose target is here.
    pub statements: Vec<DeclId>,
    /// By name and namespace. The paths in a `uses` have no namespace until it is expanded.
    below: FxHashMap<Box<str>, FxHashMap<Option<u32>, Rc<Overlay>>>,
}

/// The tries of a whole schema.
pub(super) struct Overlays {
    pub data: Rc<Overlay>,
    pub structures: Rc<Overlay>,
}

impl Overlays {
    pub fn new(schema: &Schema) -> Overlays {
        let (mut data, mut structures) = (Overlay::default(), Overlay::default());
        let may_amend =
            |it| matches!(it, Keyword::Augment | Keyword::Deviation | Keyword::Prefixed);
        // A second revision of a module would add the same nodes again.
        for module in schema.modules().filter(|module| module.data().namespace == module.id) {
            for statement in module.body_where(may_amend) {
                match statement.keyword() {
                    Keyword::Augment => data.file(statement, true),
                    Keyword::Deviation if module.data().deviates => {
                        data.file(statement, true);
                        structures.file(statement, true)
                    }
                    _ if statement.is_augmentation() => structures.file(statement, true),
                    _ => None,
                };
            }
        }
        Overlays { data: Rc::new(data), structures: Rc::new(structures) }
    }
}

impl Overlay {
    pub fn of_uses(uses: Decl) -> Option<Rc<Overlay>> {
        let mut overlay = Overlay::default();
        for statement in
            uses.children().filter(|it| it.is(Keyword::Refine) || it.is(Keyword::Augment))
        {
            overlay.file(statement, false);
        }
        (!overlay.below.is_empty()).then(|| Rc::new(overlay))
    }

    pub fn below(&self, name: &str, namespace: Option<u32>) -> Option<&Rc<Overlay>> {
        self.below.get(name)?.get(&namespace)
    }

    /// A path that cannot be read is left out; a rule reports it.
    fn file(&mut self, statement: Decl, is_absolute: bool) -> Option<()> {
        let path =
            node_id::parse(statement.arg(), 0).ok().filter(|it| it.steps.len() <= MAX_DEPTH)?;
        let mut here = self;
        for step in path.steps {
            let module = statement.unit().module_of(step.prefix).ok()?;
            if !here.below.contains_key(step.name) {
                here.below.insert(step.name.into(), FxHashMap::default());
            }
            let namespace = is_absolute.then(|| module.data().namespace);
            here = Rc::make_mut(here.below.get_mut(step.name)?.entry(namespace).or_default());
        }
        here.statements.push(statement.key());
        Some(())
    }
}
