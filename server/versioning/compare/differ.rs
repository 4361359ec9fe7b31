//! The state of one comparison, and how a change is recorded: once, and against whom.

use rustc_hash::FxHashSet;

use super::nodes::Walk;
use super::pair::{Pair, Statements};
use super::sameness::Sameness;
use super::wording::{describe_difference, describe_edit, heading};
use super::{Change, Class, Comparison, Gap, Site};
use crate::schema::{Decl, DeclId, Node, NodeKind, Sizes};
use crate::syntax::argument::name::QName;

/// What a change's path names.
#[derive(Clone, Copy)]
pub(super) enum Subject<'a> {
    Node(Node<'a>),
    Statement(Decl<'a>),
}

/// Where the comparison is.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    pub subject: Subject<'a>,
    /// The nearest statements in the module's own text.
    pub holders: Pair<Decl<'a>>,
    /// Both sides came here through the same imported typedef or grouping.
    pub shares_import: bool,
    /// The holder names another type than it did, so it answers for what differs outside it.
    pub is_redirected: bool,
}

impl<'a> Place<'a> {
    pub fn of(statements: Pair<Decl<'a>>) -> Place<'a> {
        let subject = Subject::Statement(statements.new);
        Place { subject, holders: statements, shares_import: false, is_redirected: false }
    }

    pub fn about(self, subject: Subject<'a>) -> Place<'a> {
        Place { subject, ..self }
    }

    pub fn inside(self, statements: Pair<Decl<'a>>) -> Place<'a> {
        let holders = self.holders.zip(statements);
        Place { holders: holders.map(|(outer, inner)| self.own(outer, inner)), ..self }
    }

    /// `statement`, if the author could be sent there for the change.
    fn own(self, holder: Decl<'a>, statement: Decl<'a>) -> Decl<'a> {
        let is_elsewhere = self.is_redirected && !holder.contains(*statement);
        if is_imported(statement) || is_elsewhere { holder } else { statement }
    }
}

pub(super) struct Differ<'a> {
    /// The `module` statements.
    pub roots: Pair<Decl<'a>>,
    pub sameness: Sameness<'a>,
    pub walk: Walk<'a>,
    pub sizes: Pair<Sizes>,
    pub compared_types: FxHashSet<Pair<DeclId>>,
    /// How many changes were found, with those that had been found before.
    pub findings: usize,
    reported: FxHashSet<(Pair<Option<DeclId>>, String)>,
    gaps: FxHashSet<Decl<'a>>,
    result: Comparison,
}

impl<'a> Differ<'a> {
    pub fn new(roots: Pair<Decl<'a>>) -> Differ<'a> {
        Differ {
            roots,
            sameness: Sameness::between(roots.map(Decl::schema)),
            walk: Walk::default(),
            sizes: Pair::default(),
            compared_types: FxHashSet::default(),
            findings: 0,
            reported: FxHashSet::default(),
            gaps: FxHashSet::default(),
            result: Comparison::default(),
        }
    }

    pub fn changes(&self) -> &[Change] {
        &self.result.changes
    }

    pub fn finish(self) -> Comparison {
        self.result
    }

    /// The same statements with the same message are one change, wherever they are met.
    pub fn report(
        &mut self,
        place: Place<'a>,
        class: Class,
        statements: Statements<'a>,
        message: impl Into<String>,
    ) -> Option<&mut Change> {
        self.findings += 1;
        let is_inherited =
            place.shares_import && statements.sides().into_iter().flatten().all(is_imported);
        let sites = place.holders.zip(statements).map(|(holder, statement)| match statement {
            Some(statement) if is_inherited => statement,
            Some(statement) => place.own(holder, statement),
            None => holder,
        });
        let is_moved = sites.zip(statements).map(|(site, it)| it.is_some_and(|it| it != site));
        let identity = if is_moved.old || is_moved.new { sites.map(Some) } else { statements };
        let message = message.into();
        if !self.reported.insert((identity.map(|it| it.map(Decl::key)), message.clone())) {
            return None;
        }
        let Pair { old, new } = sites.map(Site::of);
        let path = path_of(place.subject);
        let change = Change { path, class, message, old, new, is_inherited, is_unproven: false };
        self.result.changes.push(change);
        self.result.changes.last_mut()
    }

    pub fn report_unproven(&mut self, place: Place<'a>, at: Statements<'a>, message: String) {
        if let Some(change) = self.report(place, Class::Breaking, at, message) {
            change.is_unproven = true;
        }
    }

    /// Reports that the statement was added, removed or given another argument.
    pub fn report_edit(&mut self, place: Place<'a>, class: Class, statements: Statements<'a>) {
        if let Some(message) = describe_edit(statements) {
            self.report(place, class, statements, message);
        }
    }

    /// As `report_edit`, for statements that are known to differ even if their arguments read alike.
    pub fn report_difference(&mut self, place: Place<'a>, class: Class, at: Statements<'a>) {
        self.report(place, class, at, describe_difference(at));
    }

    pub fn gap(&mut self, statement: Decl<'a>, message: impl Into<String>) {
        if self.gaps.insert(statement) {
            let is_in_new = std::ptr::eq(statement.schema(), self.roots.new.schema());
            let site = Site::of(statement);
            self.result.gaps.push(Gap { site, message: message.into(), is_in_new });
        }
    }
}

fn path_of(subject: Subject) -> String {
    match subject {
        Subject::Statement(statement) => heading(statement.keyword_text(), statement.arg()),
        Subject::Node(node) => {
            let root = node.ancestors().last().unwrap_or(node);
            let Some(definition) = root.decl().filter(|_| node == root || node.is_in_template())
            else {
                return node.path();
            };
            let steps = node.path().replacen(&format!("/{}:", node.module().name()), "/", 1);
            let is_below = node != root && root.kind() == NodeKind::Template;
            path_of(Subject::Statement(definition)) + if is_below { &steps } else { "" }
        }
    }
}

pub(super) fn is_imported(statement: Decl) -> bool {
    statement.module() != statement.schema().module()
}

/// A module and a name in it, which mean the same in both schemas.
pub(super) type GlobalName<'a> = (&'a str, &'a str);

/// What `name` means in the file of `statement`. An unknown prefix stands for itself.
pub(super) fn global_name<'a>(statement: Decl<'a>, name: QName<'a>) -> GlobalName<'a> {
    let module = |prefix| statement.file().module_of_prefix(prefix).unwrap_or(prefix);
    (name.prefix.map_or_else(|| statement.module().name(), module), name.name)
}

/// What a `type`, `uses` or `base` names.
pub(super) fn named_by(statement: Decl<'_>) -> GlobalName<'_> {
    global_name(statement, QName::split(statement.arg(), 0))
}

pub(super) fn name_of(definition: Decl<'_>) -> GlobalName<'_> {
    (definition.module().name(), definition.arg())
}
