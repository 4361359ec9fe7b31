//! Which YANG prefix an extension element stands for.
//!
//! XML knows the extension's module by its namespace, which an `import` does not state. Writers
//! bind the YANG prefix in XML too; for files that do not, the module's name is the best clue.

use roxmltree::Node;
use rustc_hash::{FxHashMap, FxHashSet};

use super::namespace;

pub(super) struct Prefixes<'a> {
    /// The module's namespace and prefix.
    own: Option<(&'a str, &'a str)>,
    by_namespace: FxHashMap<&'a str, &'a str>,
    by_module: FxHashMap<&'a str, &'a str>,
    /// With the prefix of `belongs-to`.
    imported: FxHashSet<&'a str>,
    /// The only prefix that the root does not bind in XML, if there is just one.
    unbound: Option<&'a str>,
}

impl<'a> Prefixes<'a> {
    pub fn new(root: Node<'a, 'a>) -> Self {
        let argument = |parent: Node<'a, 'a>, keyword, name| {
            parent.children().find(|child| child.tag_name().name() == keyword)?.attribute(name)
        };
        let prefix = |parent| argument(parent, "prefix", "value");
        let by_module: FxHashMap<_, _> = root
            .children()
            .filter_map(|child| child.attribute("module").zip(prefix(child)))
            .collect();
        let imported: FxHashSet<_> = by_module.values().copied().collect();
        let bindings =
            root.namespaces().filter_map(|binding| Some((binding.uri(), binding.name()?)));
        let by_namespace: FxHashMap<_, _> =
            bindings.filter(|(_, prefix)| imported.contains(prefix)).collect();
        let own = argument(root, "namespace", "uri").zip(prefix(root));
        let bound: FxHashSet<_> = by_namespace.values().copied().collect();
        let mut unbound = imported.difference(&bound).copied();
        let unbound = unbound.next().filter(|_| unbound.next().is_none());
        Self { own, by_namespace, by_module, imported, unbound }
    }

    /// `written` is the element's prefix in XML.
    pub fn of(&self, element: Node, written: Option<&'a str>) -> Option<&'a str> {
        let uri = namespace(element);
        if self.own.is_some_and(|(own, _)| own == uri) {
            return self.own.map(|(_, prefix)| prefix);
        }
        if written.is_some_and(|prefix| self.imported.contains(prefix)) {
            return written;
        }
        let known = self.by_namespace.get(uri).copied();
        let by_name = || self.by_module.get(uri.rsplit([':', '/']).next()?).copied();
        known.or_else(by_name).or(self.unbound.filter(|_| !uri.is_empty())).or(written)
    }
}
