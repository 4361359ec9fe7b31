//! The state of one comparison, and how a change is recorded: once, and against whom.

use std::collections::hash_map::Entry;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::nodes::Walk;
use super::novelty::Side;
use super::pair::{Pair, Statements};
use super::policy::{self, Kind};
use super::reach::{Log, Presence};
use super::sameness::Sameness;
use super::served::Devices;
use super::wording::{describe_difference, describe_edit, heading};
use super::{Change, Class, Comparison, Gap, Site};
use crate::module_set::ModuleSet;
use crate::schema::{Decl, DeclId, Node, NodeKind, Schema, Sizes};
use crate::syntax::argument::name::QName;
use crate::workspace::settings::Compatibility;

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
    /// The node that a change here reaches, also where the subject is its typedef.
    pub node: Option<Node<'a>>,
    pub presence: Presence,
    /// Of a change that is reported here.
    pub kind: Option<Kind>,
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
        Place {
            subject,
            node: None,
            presence: Presence::Both,
            kind: None,
            holders: statements,
            shares_import: false,
            is_redirected: false,
        }
    }

    pub fn of_kind(self, kind: impl Into<Option<Kind>>) -> Place<'a> {
        Place { kind: kind.into(), ..self }
    }

    pub fn about(self, subject: Subject<'a>) -> Place<'a> {
        let node = if let Subject::Node(node) = subject { Some(node) } else { self.node };
        Place { subject, node, ..self }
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
    pub releases: Pair<Side<'a>>,
    /// If what they serve is compared.
    pub devices: Option<Devices<'a>>,
    pub log: Log,
    /// With what the log has of their changes.
    pub compared_types: FxHashMap<Pair<DeclId>, Range<usize>>,
    /// While a grouping is compared that no other module uses.
    pub is_in_private_grouping: bool,
    /// How many changes were found, with those that had been found before.
    pub findings: usize,
    /// With the index of the change.
    reported: FxHashMap<(Pair<Option<DeclId>>, String), usize>,
    gaps: FxHashSet<Decl<'a>>,
    result: Comparison,
}

impl<'a> Differ<'a> {
    /// `None` if either file holds no module.
    pub fn between(old: &'a Schema, new: &'a Schema) -> Option<Differ<'a>> {
        let schemas = Pair { old, new };
        Some(Differ {
            roots: schemas.map(|it| it.module().main().root()).both()?,
            sameness: Sameness::between(schemas),
            walk: Walk::default(),
            sizes: Pair::default(),
            releases: schemas.map(Side::new),
            devices: None,
            log: Log::default(),
            compared_types: FxHashMap::default(),
            is_in_private_grouping: false,
            findings: 0,
            reported: FxHashMap::default(),
            gaps: FxHashSet::default(),
            result: Comparison::default(),
        })
    }

    pub fn noting_reach(self) -> Differ<'a> {
        Differ { log: Log::on(self.roots.new.module().name()), ..self }
    }

    pub fn on_devices(mut self, devices: Option<[&'a ModuleSet; 2]>) -> Differ<'a> {
        self.devices = devices.map(|[old, new]| Pair { old, new });
        self.devices.into_iter().for_each(|it| self.sameness.heed_features_of(it));
        self
    }

    pub fn changes(&mut self) -> &mut [Change] {
        &mut self.result.changes
    }

    /// Gives the changes so far their final classes. None of them can be met again.
    pub fn settle(&mut self, policy: &Compatibility) {
        self.log.hand_over(&mut self.result.changes);
        self.reported.clear();
        policy::apply(policy, &mut self.result.changes);
    }

    pub fn finish(mut self) -> Comparison {
        self.log.hand_over(&mut self.result.changes);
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
            Some(statement) if is_inherited || self.devices.is_some() => statement,
            Some(statement) => place.own(holder, statement),
            None => holder,
        });
        let is_moved = sites.zip(statements).map(|(site, it)| it.is_some_and(|it| it != site));
        let identity = if is_moved.old || is_moved.new { sites.map(Some) } else { statements };
        let message = message.into();
        let index = self.result.changes.len();
        match self.reported.entry((identity.map(|it| it.map(Decl::key)), message.clone())) {
            Entry::Vacant(entry) => drop(entry.insert(index)),
            Entry::Occupied(entry) => {
                let change = &mut self.result.changes[*entry.get()];
                // A grouping's node may be state in one place and configuration in the next.
                let is_in_tree = place.node.is_some_and(|it| !it.is_in_template());
                if is_in_tree && place.kind.is_none() && change.kind.take().is_some() {
                    change.path = path_of(place.subject);
                }
                self.log.note(*entry.get(), place.node, place.presence);
                return None;
            }
        }
        self.log.note(index, place.node, place.presence);
        self.result.changes.push(Change {
            statements: statements.map(|it| it.map(Site::of)).sides(),
            is_inherited: is_inherited && self.devices.is_none(),
            kind: place.kind,
            is_in_private_grouping: self.is_in_private_grouping,
            ..Change::new(path_of(place.subject), class, message, sites.map(Site::of).sides())
        });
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
