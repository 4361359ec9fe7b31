//! An ignore comment with a reason waives the changes that it stands on.
//!
//! It does so only in the release that brings it. A comment stays in the module, and would otherwise
//! let every later change to its statement pass.

use rustc_hash::{FxHashMap, FxHashSet};

use super::pair::Pair;
use super::verdict::Fault;
use super::{Change, Class, Site};
use crate::schema::Module;
use crate::syntax::{IgnoreComment, Keyword, Stmt, StmtId};
use crate::workspace::SourceFile;

pub(super) struct Waiver<'a> {
    comment: IgnoreComment<'a>,
    /// The statement in whose block it is.
    holder: Option<Stmt<'a>>,
    /// The one that follows it there.
    subject: Option<Stmt<'a>>,
}

type Heading<'a> = (&'a str, &'a str);

fn heading(statement: Stmt<'_>) -> Heading<'_> {
    (statement.keyword_text(), statement.arg())
}

impl<'a> Waiver<'a> {
    fn all(file: &'a SourceFile) -> impl Iterator<Item = Waiver<'a>> {
        let comments = IgnoreComment::all(&file.tree).filter(|it| !it.reason.is_empty());
        comments.map(|comment| {
            let near = file.tree.statement_at(comment.span.start());
            let mut around = near.into_iter().flat_map(Stmt::with_ancestors);
            let holder = around.find(|it| it.span().encloses(comment.span));
            let mut siblings = holder.map_or(file.tree.top_level(), Stmt::children);
            let subject = siblings.find(|it| it.span().start >= comment.span.end);
            Waiver { comment, holder, subject }
        })
    }

    /// Those of `new` that none of the `old` files has.
    pub fn brought_by<'o>(
        new: &'a SourceFile,
        old: impl Iterator<Item = &'o SourceFile>,
    ) -> Vec<Waiver<'a>> {
        let mut waivers: Vec<Waiver> = Waiver::all(new).collect();
        if !waivers.is_empty() {
            let released: FxHashSet<_> =
                old.flat_map(Waiver::all).map(|it| it.identity()).collect();
            waivers.retain(|it| !released.contains(&it.identity()));
        }
        waivers
    }

    /// What stays the same when the lines around it change.
    fn identity(&self) -> String {
        let statements = self.subject.or(self.holder).into_iter().flat_map(Stmt::with_ancestors);
        // The argument of a `range` or a `must` is what changes.
        let is_named = |it: Stmt| {
            it.keyword().defines_schema_node()
                || it.keyword().is_definition()
                || matches!(it.keyword(), Keyword::Uses | Keyword::Augment | Keyword::Deviation)
                || matches!(it.keyword(), Keyword::Enum | Keyword::Bit | Keyword::Revision)
        };
        let inner = statements.filter(|it| it.parent().is_some());
        let steps =
            inner.flat_map(|it| [it.keyword_text(), if is_named(it) { it.arg() } else { "" }]);
        steps.chain(self.comment.reason.split_whitespace()).collect::<Vec<_>>().join(" ")
    }

    pub fn names(&self, fault: Fault) -> bool {
        self.comment.codes().any(|it| it == fault.code())
    }

    pub fn stands_on(&self, statement: Stmt) -> bool {
        self.subject.is_some_and(|it| it.span().encloses(statement.span()))
    }

    fn is_for(&self, class: Class) -> bool {
        (class == Class::Breaking && self.names(Fault::BreakingChange))
            || (class > Class::Editorial && self.names(Fault::VersionTooSmall))
    }

    /// Whether it is in the gap that `removed` has left in `holder`.
    fn stands_in_place_of(&self, removed: Stmt, holder: Stmt) -> bool {
        let Some(old_holder) = removed.parent().filter(|_| self.holder == Some(holder)) else {
            return false;
        };
        let siblings = Pair { old: old_holder, new: holder }.map(Stmt::children);
        let kept = Pair { old: holder, new: old_holder }
            .map(|other| other.children().map(heading).collect::<FxHashSet<_>>());
        let places = Pair { old: removed.span(), new: self.comment.span };
        let last_kept = siblings.zip(kept).zip(places).map(|((siblings, kept), place)| {
            let before = siblings.take_while(|it| it.span().end <= place.start);
            before.map(heading).filter(|it| kept.contains(it)).last()
        });
        last_kept.is_equal()
    }
}

pub(super) fn apply(modules: Pair<Module>, changes: &mut [Change]) {
    let mut by_file = FxHashMap::<&str, Vec<&mut Change>>::default();
    let units: FxHashMap<&str, _> = modules.new.units().map(|it| (it.file().name(), it)).collect();
    for change in changes.iter_mut().filter(|it| it.counts() && it.class > Class::Editorial) {
        if let Some((name, _)) = units.get_key_value(change.new.file.name()) {
            by_file.entry(name).or_default().push(change);
        }
    }
    for (name, changes) in by_file {
        apply_in(units[name].file(), modules.old.units().map(|it| &**it.file()), changes);
    }
}

/// `changes` are in `file`.
pub(super) fn apply_in<'o>(
    file: &SourceFile,
    old_files: impl Iterator<Item = &'o SourceFile>,
    mut changes: Vec<&mut Change>,
) {
    if !changes.is_empty() {
        Waiver::brought_by(file, old_files).iter().for_each(|it| waive(it, file, &mut changes));
    }
}

fn waive(waiver: &Waiver, file: &SourceFile, changes: &mut [&mut Change]) {
    let here = |site: &Site| (site.file.path == file.path).then_some(site.statement);
    let stands_on = |id: StmtId| waiver.stands_on(file.tree.statement(id));
    let is_inside = |it: &Change| it.passed.iter().chain([&it.new]).filter_map(here).any(stands_on);
    // A comment that is there for the statement after it says nothing of a neighbour's removal.
    let has_subject = changes.iter().any(|it| it.class == Class::Breaking && is_inside(it));
    let fills_gap = |change: &Change| match &change.statements {
        [Some(removed), None] if !has_subject => waiver
            .stands_in_place_of(removed.statement(), file.tree.statement(change.new.statement)),
        _ => false,
    };
    for change in changes.iter_mut().filter(|it| waiver.is_for(it.class)) {
        if is_inside(change) || fills_gap(change) {
            change.waiver =
                Some(waiver.comment.reason.split_whitespace().collect::<Vec<_>>().join(" "));
        }
    }
}
