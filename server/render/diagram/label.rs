//! What a diagram says of one node (RFC 8340 section 2.6).

use super::Options;
use super::rows::Place;
use crate::schema::{Config, DataExtension, Decl, Module, Node, NodeKind, Status};
use crate::syntax::Keyword;
use crate::syntax::argument::name::{QName, is_identifier, words};

/// The fields of a line; those that do not apply are empty.
#[derive(Default)]
pub(super) struct Label {
    pub status: char,
    pub flags: &'static str,
    /// With what stands between it and the flags, and with its `?`, `!` or `*`.
    pub name: String,
    pub type_name: String,
    pub keys: String,
    pub features: String,
}

impl Label {
    pub fn of_node(node: Node, home: Module, place: Place, options: &Options) -> Label {
        let name = name(node, home);
        // A case that is not written out has the status of its node.
        let written = node.decl().filter(|_| !node.is_implicit() || node.kind() == NodeKind::Case);
        let optional = if node.is_key() || node.is_mandatory_itself() { "" } else { "?" };
        let keys =
            || format!("[{}]", on_one_line(node.property_arg(Keyword::Key).unwrap_or_default()));
        Label {
            status: status(written.map_or(Status::Current, Decl::status)),
            flags: flags(node, place, options),
            name: match node.kind() {
                NodeKind::Case => format!(":({name})"),
                NodeKind::Choice => format!(" ({name}){optional}"),
                NodeKind::List | NodeKind::LeafList => format!(" {name}*"),
                NodeKind::Leaf | NodeKind::Anydata | NodeKind::Anyxml => {
                    format!(" {name}{optional}")
                }
                _ if node.has_presence() => format!(" {name}!"),
                _ => format!(" {name}"),
            },
            type_name: type_name(node),
            keys: (node.kind() == NodeKind::List).then(keys).unwrap_or_default(),
            features: features(node.conditions(Keyword::IfFeature)),
        }
    }

    pub fn of_uses(uses: Decl) -> Label {
        Label {
            status: status(uses.status()),
            flags: "-u",
            name: format!(" {}", uses.arg()),
            features: features(uses.children_of(Keyword::IfFeature)),
            ..Label::default()
        }
    }
}

/// A node from another module than `home` has that module's prefix.
pub(super) fn name(node: Node, home: Module) -> String {
    let prefix = own_prefix(node.module()).filter(|_| !node.module().shares_namespace(home));
    QName { prefix, name: node.name(), start: 0 }.to_string()
}

fn own_prefix<'a>(module: Module<'a>) -> Option<&'a str> {
    module.main().file().own_prefix()
}

fn status(status: Status) -> char {
    match status {
        Status::Current => '+',
        Status::Deprecated => 'x',
        Status::Obsolete => 'o',
    }
}

fn flags(node: Node, place: Place, options: &Options) -> &'static str {
    let is_mount_point = || {
        let statements = node.decl().into_iter().flat_map(Decl::children);
        statements.filter_map(Decl::data_extension).any(|it| it == DataExtension::MountPoint)
    };
    match (node.kind(), node.config()) {
        (NodeKind::Case, _) => "",
        (NodeKind::Rpc | NodeKind::Action, _) => "-x",
        (NodeKind::Notification, _) => "-n",
        _ if options.all_flags && is_mount_point() => "mp",
        _ if place == Place::Input => "-w",
        _ if place == Place::Output => "ro",
        (_, Config::True) => "rw",
        (_, Config::False) => "ro",
        _ if node.property_arg(Keyword::Config) == Some("false") => "ro",
        (_, Config::Ignored | Config::Unknown) => "",
    }
}

fn type_name(node: Node) -> String {
    let Some(written) = node.property(Keyword::Type) else {
        return if node.kind().has_children() || node.kind().has_value() {
            String::new()
        } else {
            format!("<{}>", node.kind().name())
        };
    };
    let Some(path) = written.child(Keyword::Path).filter(|_| written.arg() == "leafref") else {
        return written.arg().into();
    };
    let is_ambiguous =
        || node.path_target(path).is_some_and(|it| it.with_ancestors().any(has_namesake));
    let shown = without_needless_prefixes(path.arg(), own_prefix(node.module()), is_ambiguous);
    format!("-> {}", on_one_line(&shown))
}

/// Whether a sibling from another module has the same name.
fn has_namesake(node: Node) -> bool {
    let mut siblings = node.parent().into_iter().flat_map(Node::children);
    siblings.any(|it| it != node && it.name() == node.name())
}

/// A step keeps its prefix only where the module changes. A predicate leads elsewhere, so what it
/// names does not count for the steps after it. A step without a prefix is back in the `own` module,
/// which published diagrams do not show, and we only if the path `is_ambiguous` otherwise.
fn without_needless_prefixes(
    path: &str,
    own: Option<&str>,
    is_ambiguous: impl Fn() -> bool,
) -> String {
    let (mut outside, mut inside, mut depth) = (own, own, 0);
    let steps = path.split('/').map(|step| {
        let is_in_predicate = depth > 0;
        depth += step.matches('[').count() as isize - step.matches(']').count() as isize;
        let (name, predicates) = step.split_at(step.find(['[', ']']).unwrap_or(step.len()));
        let mut name = QName::split(name, 0);
        let current = if is_in_predicate { &mut inside } else { &mut outside };
        let is_back = || *current != own && is_identifier(name.name.trim()) && is_ambiguous();
        let module = name.prefix.or_else(|| own.filter(|_| !is_in_predicate && is_back()));
        name.prefix = module.filter(|&it| current.replace(it) != Some(it));
        if !is_in_predicate {
            inside = outside;
        }
        format!("{name}{predicates}")
    });
    steps.collect::<Vec<_>>().join("/")
}

fn features<'a>(conditions: impl Iterator<Item = Decl<'a>>) -> String {
    let mut seen = rustc_hash::FxHashSet::default();
    let expressions: Vec<_> =
        conditions.map(|it| it.arg()).filter(|&it| seen.insert(it)).map(on_one_line).collect();
    if expressions.is_empty() { String::new() } else { format!("{{{}}}?", expressions.join(",")) }
}

fn on_one_line(text: &str) -> String {
    words(text).map(|(_, word)| word).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_path_keeps_each_prefix_that_tells_nodes_apart() {
    for (path, shown) in [
        ("/m:a/m:b[m:k = current()/../m:r]/m:c", "/a/b[m:k = current()/../r]/c"),
        ("/x:a/x:b", "/x:a/b"),
        ("/x:a/b", "/x:a/b"),
        ("/x:a[x:k=current()/../m:r]/m:b", "/x:a[x:k=current()/../m:r]/m:b"),
        ("/x:a[x:k=current()/../m:r]/x:b", "/x:a[x:k=current()/../m:r]/b"),
        (
            "/a[k=current()/../x:r][j=current()/../s]/x:b",
            "/a[k=current()/../x:r][j=current()/../s]/x:b",
        ),
    ] {
        assert_eq!(without_needless_prefixes(path, Some("m"), || false), shown);
    }
}
