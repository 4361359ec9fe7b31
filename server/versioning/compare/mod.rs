//! Compares two revisions of a module on their compiled schemas and exported definitions.
//!
//! The rules are those of RFC 7950 section 11, as draft-ietf-netmod-yang-module-versioning section
//! 3.1 and draft-ietf-netmod-yang-schema-comparison section 5.3 refine them. The work is in
//! proportion to what changed: what is written alike on both sides is not expanded.

mod amendments;
mod assessment;
mod change;
mod checkout;
mod conditions;
mod definitions;
mod differ;
mod documentation;
mod features;
mod header;
mod layout;
mod next_version;
mod nodes;
mod notes;
mod novelty;
mod old_data;
mod pair;
mod patterns;
mod policy;
mod properties;
mod reach;
mod release;
mod review;
mod sameness;
mod served;
#[cfg(test)]
mod tests;
mod types;
mod unions;
mod untouched;
mod verdict;
mod waivers;
mod wording;
mod xpath;

use std::sync::Arc;

use crate::module_set::ModuleSet;
use crate::schema::{Module, Node, Schema};
use crate::syntax::Keyword;
use crate::workspace::SourceFile;
pub use assessment::Assessment;
pub use change::{Change, Class, Gap, Site};
use differ::Differ;
use pair::Pair;
pub use reach::{Presence, Reached, Step, top_nodes};
pub use release::{Release, keyword_for};
pub use review::Review;
pub use verdict::Fault;

#[derive(Clone, Debug, Default)]
pub struct Comparison {
    /// The header, the definitions, the schema tree and then the groupings. A change to a typedef
    /// or a grouping is here once, however often that is used.
    pub changes: Vec<Change>,
    pub gaps: Vec<Gap>,
    /// Whether the text of any of the module's files differs.
    pub is_edited: bool,
}

impl Comparison {
    /// Of the modules, with their submodules, that the schemas were made for.
    pub fn of(old: &Schema, new: &Schema) -> Comparison {
        Differ::between(old, new).map(Comparison::of_modules).unwrap_or_default()
    }

    /// As `of`, with the nodes that each change reaches.
    pub fn with_reach(old: &Schema, new: &Schema) -> Comparison {
        let differ = Differ::between(old, new).map(Differ::noting_reach);
        differ.map(Comparison::of_modules).unwrap_or_default()
    }

    fn of_modules(mut differ: Differ) -> Comparison {
        let modules = differ.roots.map(|it| it.module());
        let settings = modules.new.main().file();
        let settings = differ.roots.new.schema().workspace().settings(&settings.path);
        let policy = &settings.compatibility;
        if differ.headers() && differ.fits_limits() {
            differ.definitions();
            differ.trees();
            differ.groupings(policy.groupings.is_some());
        }
        differ.settle(policy);
        differ.unexplained_edits();
        differ.settle(policy);
        let mut comparison = Comparison { is_edited: is_edited(modules), ..differ.finish() };
        // A module that nobody has touched answers for nothing.
        comparison.changes.iter_mut().for_each(|it| it.is_inherited |= !comparison.is_edited);
        waivers::apply(modules, &mut comparison.changes);
        comparison
    }

    /// Of what two devices serve. Clients feel every change, wherever it was made and whatever its
    /// authors' policy, so all count. With `doubts_deprecated`, the new device may lack such nodes.
    pub fn of_served(
        [old, new]: [&Schema; 2],
        devices: [&ModuleSet; 2],
        doubts_deprecated: bool,
    ) -> Comparison {
        let Some(differ) = Differ::between(old, new) else { return Comparison::default() };
        let mut differ = differ.noting_reach().on_devices(Some(devices));
        let is_comparable = differ.headers();
        differ.demote_header();
        if is_comparable && differ.fits_limits() {
            differ.identities();
            differ.trees();
            if doubts_deprecated {
                differ.doubt_deprecated_nodes();
            }
        }
        let mut comparison = Comparison { is_edited: true, ..differ.finish() };
        comparison.changes.retain(|it| it.class != Class::Unchanged);
        comparison
    }

    /// Of a node that has moved from one module to another, apart from that.
    pub fn of_moved(
        schemas: [&Schema; 2],
        [old, new]: [Node; 2],
        devices: Option<[&ModuleSet; 2]>,
    ) -> Comparison {
        let Some(differ) = Differ::between(schemas[0], schemas[1]) else {
            return Comparison::default();
        };
        let mut differ = differ.noting_reach().on_devices(devices);
        differ.moved(Pair { old: schemas[0].node(old.id()), new: schemas[1].node(new.id()) });
        let mut comparison = differ.finish();
        let is_renaming = |change: &Change| match &change.statements {
            [Some(old), Some(new)] => {
                use Keyword::{Base, Default, IfFeature, Must, Path, When};
                let arguments =
                    [old, new].map(|it| wording::without_prefixes(it.statement().arg()));
                matches!(change.keyword(), Some(Base | Default | IfFeature | Must | Path | When))
                    && arguments[0] == arguments[1]
            }
            _ => false,
        };
        comparison.changes.retain(|it| it.class > Class::Editorial && !is_renaming(it));
        comparison
    }

    /// The gravest class among the changes that count. A waived one is still an edit.
    pub fn class(&self) -> Class {
        let own = self.changes.iter().filter(|it| !it.is_inherited);
        own.map(|it| if it.counts() { it.class } else { Class::Editorial })
            .max()
            .unwrap_or_default()
    }

    pub fn counted(&self) -> impl Iterator<Item = &Change> {
        self.changes.iter().filter(|change| change.counts())
    }

    /// What the version of one submodule answers for: the changes in its own file, and the
    /// definitions that moved in or out (draft-ietf-netmod-yang-semver section 4.4.1).
    fn of_submodule(&self, old: &Arc<SourceFile>, new: &Arc<SourceFile>) -> Comparison {
        let is_here = |site: &Site| site.file.name() == new.name();
        let own = self.changes.iter().filter(|it| is_here(&it.old) || is_here(&it.new));
        let mut changes: Vec<Change> = own.cloned().collect();
        let mut moved = header::moved_definitions(Pair { old, new }, &changes);
        waivers::apply_in(new, [old.as_ref()].into_iter(), moved.iter_mut().collect());
        changes.extend(moved);
        Comparison { changes, gaps: self.gaps.clone(), is_edited: self.is_edited }
    }
}

fn is_edited(modules: Pair<Module>) -> bool {
    let units = modules.map(Module::units);
    units.old.len() != units.new.len()
        || units.old.zip(units.new).any(|(old, new)| !has_same_text(old.file(), new.file()))
}

/// Whether two files say the same, apart from what git may have converted.
fn has_same_text(old: &SourceFile, new: &SourceFile) -> bool {
    old.tree.has_text_of(&new.tree) || checkout::is_same(old.tree.text(), new.tree.text())
}
