//! What a module and its submodules say of themselves.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::differ::{Differ, Place, Subject};
use super::layout::kind_of_edit;
use super::pair::{Pair, Statements, matched};
use super::policy::Kind;
use super::reach::{Presence, top_nodes};
use super::wording::heading;
use super::{Change, Class, Site, has_same_text};
use crate::schema::{Decl, Excess, Oversize, Unit};
use crate::syntax::{Keyword, Stmt, YangVersion};
use crate::workspace::{Known, SourceFile};

impl<'a> Differ<'a> {
    /// False if the two are not revisions of one module, so that nothing else can be compared.
    pub(super) fn headers(&mut self) -> bool {
        let place = Place::of(self.roots);
        let names = self.roots.map(|root| root.module().name());
        if !names.is_equal() {
            let message = format!("module renamed from \"{}\" to \"{}\"", names.old, names.new);
            self.report(place, Class::Breaking, self.roots.map(Some), message);
            return false;
        }
        for roots in self.files() {
            match roots.both() {
                Some(roots) => self.header(roots),
                None => self.report_edit(place, Class::Editorial, roots),
            }
        }
        for root in self.roots.sides() {
            for link in root.module().units().flat_map(Unit::links) {
                if link.unit.is_none() && link.statement.is(Keyword::Include) {
                    let name = link.statement.arg();
                    self.gap(link.statement, format!("the submodule \"{name}\" was not found"));
                }
            }
        }
        true
    }

    /// The `module` and `submodule` statements, by name.
    fn files(&self) -> Vec<Statements<'a>> {
        matched(self.roots.map(|it| it.module().units().filter_map(Unit::root)), |it| it.arg())
    }

    fn header(&mut self, roots: Pair<Decl<'a>>) {
        if has_same_text(roots.old.file(), roots.new.file()) {
            return;
        }
        let place = Place::of(roots);
        self.namespace(roots);
        self.report_edit(place, Class::Editorial, roots.child(Keyword::Prefix));
        // RFC 7950 section 12 limits who may import a module of YANG 1.1.
        let versions = roots.map(|root| root.unit().yang_version());
        if !versions.is_equal() && roots == self.roots {
            let names = versions.map(|it| if it == YangVersion::V1 { "1" } else { "1.1" });
            let message = format!("yang-version changed from {} to {}", names.old, names.new);
            let place = place.of_kind(Kind::YangVersion);
            self.report(place, Class::Breaking, roots.child(Keyword::YangVersion), message);
        }
        for imports in matched(roots.children(Keyword::Import), |it| it.arg()) {
            match imports.both() {
                Some(imports) => self.import(imports),
                None => self.report_edit(place, Class::Editorial, imports),
            }
        }
        for revisions in matched(roots.children(Keyword::Revision), |it| it.arg()) {
            self.report_edit(place, Class::Editorial, revisions);
        }
        self.prose(place, roots.child(Keyword::Organization));
        self.prose(place, roots.child(Keyword::Contact));
        self.documentation(place, roots);
    }

    fn namespace(&mut self, roots: Pair<Decl<'a>>) {
        let index = self.changes().len();
        self.report_edit(Place::of(roots), Class::Breaking, roots.child(Keyword::Namespace));
        if index < self.changes().len() {
            for node in top_nodes(roots.old.module()) {
                self.log.note(index, Some(node), Presence::OnlyOld);
            }
        }
    }

    /// Of all in the header, a device's clients feel only the name and the namespace.
    pub(super) fn demote_header(&mut self) {
        let is_felt =
            |it: &Change| matches!(it.keyword(), Some(Keyword::Module | Keyword::Namespace));
        self.changes()
            .iter_mut()
            .filter(|it| !is_felt(it))
            .for_each(|it| it.class = Class::Unchanged);
    }

    /// draft-ietf-netmod-yang-module-versioning section 3.1.1.
    fn import(&mut self, imports: Pair<Decl<'a>>) {
        let place = Place::of(imports);
        self.report_edit(place, Class::Editorial, imports.child(Keyword::Prefix));
        self.report_edit(place, Class::Compatible, imports.child(Keyword::RevisionDate));
        self.documentation(place, imports);
    }

    /// Whether both schema trees are small enough to be expanded.
    pub(super) fn fits_limits(&mut self) -> bool {
        match self.roots.map(|it| it.module().sizes()).sides() {
            [Ok(old), Ok(new)] => {
                self.sizes = Pair { old, new };
                true
            }
            [Err(excess), _] | [_, Err(excess)] => self.refuse(excess),
        }
    }

    pub(super) fn fits(&mut self, statements: Statements<'a>) -> bool {
        let sizes = Pair { old: &mut self.sizes.old, new: &mut self.sizes.new };
        let excess = (statements.zip(sizes).sides().into_iter())
            .find_map(|(statement, sizes)| sizes.add(statement?).err());
        excess.is_none_or(|it| self.refuse(it))
    }

    fn refuse(&mut self, (statement, oversize): Excess<'a>) -> bool {
        let message = match oversize {
            Oversize::TooMany => "this expands to too many nodes",
            Oversize::TooDeep => "this nests too deeply",
            Oversize::Endless => "a grouping here uses itself",
        };
        self.gap(statement, message);
        let message = "the schema could not be expanded to be compared".to_owned();
        let place = Place::of(self.roots).about(Subject::Statement(statement));
        if self.roots.map(|it| it.module().units().len()).is_equal() && self.edited().is_empty() {
            return false;
        }
        self.report_unproven(place.of_kind(Kind::Uncompared), self.roots.map(Some), message);
        false
    }

    fn edited(&self) -> Vec<Pair<Decl<'a>>> {
        let files = self.files().into_iter().filter_map(Pair::both);
        files.filter(|roots| !has_same_text(roots.old.file(), roots.new.file())).collect()
    }

    /// A file whose text differs has changed, if only editorially.
    pub(super) fn unexplained_edits(&mut self) {
        let counted = self.changes().iter().filter(|change| !change.is_inherited);
        let sites = counted.flat_map(|change| [&change.old, &change.new]);
        let explained: FxHashSet<String> = sites.map(|it| it.file.name().into()).collect();
        for roots in self.edited().into_iter().filter(|it| !explained.contains(it.new.arg())) {
            let kind = kind_of_edit(roots.map(|it| it.tree()));
            let message = match kind {
                Some(Kind::Layout) => "text changed in its layout alone",
                Some(_) => "text changed in its comments alone",
                None => "text changed without changing its meaning",
            };
            self.report(Place::of(roots).of_kind(kind), Class::Editorial, roots.map(Some), message);
        }
    }
}

/// Whether the statement is a part of the history, which `header` covers by its revisions.
pub(super) fn is_history(statement: Decl) -> bool {
    matches!(statement.file().known_extension(*statement), Some(Known::Version(_)))
}

/// The top-level definitions that one side of a submodule lacks and `reported` does not cover,
/// because another file of the module has them.
pub(super) fn moved_definitions(files: Pair<&Arc<SourceFile>>, reported: &[Change]) -> Vec<Change> {
    let Some(roots) = files.map(|file| file.tree.root()).both() else { return Vec::new() };
    let is_exported =
        |it: &Stmt| it.keyword().is_definition() || it.keyword().defines_schema_node();
    let covered = Pair {
        old: reported.iter().map(|it| &it.old).collect::<Vec<_>>(),
        new: reported.iter().map(|it| &it.new).collect(),
    };
    let covered = covered.zip(files).map(|(sites, file)| {
        let here = sites.into_iter().filter(|site| site.file.name() == file.name());
        here.map(|site| site.statement).collect::<FxHashSet<_>>()
    });
    let definitions = roots.map(|root| root.children().filter(is_exported));
    let moved =
        matched(definitions, |it| (it.keyword(), it.arg())).into_iter().filter_map(|pair| {
            let (moved, class, message) = match (pair.old, pair.new) {
                (Some(old), None) if !covered.old.contains(&old.id()) => {
                    (old, Class::Breaking, "moved out of the submodule")
                }
                (None, Some(new)) if !covered.new.contains(&new.id()) => {
                    (new, Class::Compatible, "moved into the submodule")
                }
                _ => return None,
            };
            let site =
                |it: Stmt, file: &Arc<SourceFile>| Site { file: file.clone(), statement: it.id() };
            let sites =
                pair.zip(roots).zip(files).map(|((it, root), file)| site(it.unwrap_or(root), file));
            let statements = pair.zip(files).map(|(it, file)| Some(site(it?, file))).sides();
            let path = heading(moved.keyword_text(), moved.arg());
            let message = format!("{} \"{}\" {message}", moved.keyword(), moved.arg());
            Some(Change { statements, ..Change::new(path, class, message, sites.sides()) })
        });
    moved.collect()
}
