//! Which YANG prefix an extension element stands for.
//!
//! XML knows the extension's module by its namespace, which an `import` does not state. Where that
//! module is not at hand, the clues are the XML prefix, which most writers make the YANG prefix, and
//! the module's name.

use roxmltree::Node;
use rustc_hash::{FxHashMap, FxHashSet};

use super::extensions::Definers;

pub(super) struct Prefixes<'a> {
    /// Of this module and of those at hand: each prefix's namespace, and a prefix for each namespace.
    namespaces: FxHashMap<&'a str, &'a str>,
    certain: FxHashMap<&'a str, &'a str>,
    /// The prefixes of the other modules, and the same by module and by what the root binds them to.
    open: FxHashSet<&'a str>,
    by_module: FxHashMap<&'a str, &'a str>,
    by_binding: FxHashMap<&'a str, &'a str>,
    /// The only one of them that the root does not bind in XML, if there is just one.
    unbound: Option<&'a str>,
}

impl<'a> Prefixes<'a> {
    pub fn new(root: Node<'a, 'a>, definers: &Definers<'a>) -> Self {
        let argument = |parent: Node<'a, 'a>, keyword, name| {
            parent.children().find(|child| child.tag_name().name() == keyword)?.attribute(name)
        };
        let prefix = |parent| argument(parent, "prefix", "value");
        let mut known = Vec::from_iter(prefix(root).zip(argument(root, "namespace", "uri")));
        let (mut open, mut by_module) = (FxHashSet::default(), FxHashMap::default());
        // Imports, and the `belongs-to`.
        let links = root.children().filter_map(|it| it.attribute("module").zip(prefix(it)));
        for (module, prefix) in links {
            if let Some(namespace) = definers.namespace_of(module) {
                known.push((prefix, namespace));
            } else {
                open.insert(prefix);
                by_module.insert(module, prefix);
            }
        }
        let bindings = root.namespaces().filter_map(|it| Some((it.uri(), it.name()?)));
        let by_binding: FxHashMap<_, _> = bindings.filter(|it| open.contains(it.1)).collect();
        let bound: FxHashSet<_> = by_binding.values().copied().collect();
        let mut unbound = open.difference(&bound).copied();
        let unbound = unbound.next().filter(|_| unbound.next().is_none());
        let certain = known.iter().rev().map(|&(prefix, namespace)| (namespace, prefix)).collect();
        Self {
            namespaces: known.into_iter().collect(),
            certain,
            open,
            by_module,
            by_binding,
            unbound,
        }
    }

    /// `written` is the element's prefix in XML. The answer is always one that the module declares.
    pub fn of(&self, namespace: &str, written: Option<&'a str>) -> Option<&'a str> {
        // Two revisions of one module may be imported, under two prefixes.
        let confirmed = written.filter(|it| self.namespaces.get(it) == Some(&namespace));
        confirmed
            .or(self.certain.get(namespace).copied())
            .or(written.filter(|it| self.open.contains(it)))
            .or(self.by_binding.get(namespace).copied())
            .or_else(|| self.by_module.get(namespace.rsplit([':', '/']).next()?).copied())
            .or(self.unbound.filter(|_| !namespace.is_empty()))
    }

    pub fn why_unknown(&self, namespace: &str) -> String {
        let found = if self.open.is_empty() { "" } else { " that is found" };
        format!(
            "the namespace {namespace:?} is not that of YIN, of this module or of an import{found}"
        )
    }
}
