//! Compares two revisions of a module on their compiled schemas and exported definitions.
//!
//! The rules are those of RFC 7950 section 11, as draft-ietf-netmod-yang-module-versioning section
//! 3.1 and draft-ietf-netmod-yang-schema-comparison section 5.3 refine them. The work is in
//! proportion to what changed: what is written alike on both sides is not expanded.

mod amendments;
mod assessment;
mod checkout;
mod conditions;
mod definitions;
mod differ;
mod documentation;
mod features;
mod header;
mod next_version;
mod nodes;
mod pair;
mod patterns;
mod properties;
mod release;
mod review;
mod sameness;
#[cfg(test)]
mod tests;
mod types;
mod unions;
mod untouched;
mod wording;
mod xpath;

use std::sync::Arc;

use serde::Serialize;

use crate::schema::{Decl, Schema};
use crate::syntax::{Stmt, StmtId};
use crate::workspace::SourceFile;
pub use assessment::Assessment;
use differ::Differ;
use pair::Pair;
pub use release::{Release, keyword_for};
pub use review::Review;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Class {
    #[default]
    Unchanged,
    Editorial,
    Compatible,
    Breaking,
}

impl Class {
    pub fn name(self) -> &'static str {
        match self {
            Class::Unchanged => "unchanged",
            Class::Editorial => "editorial",
            Class::Compatible => "compatible",
            Class::Breaking => "breaking",
        }
    }
}

/// A statement that outlives its schema.
#[derive(Clone, Debug)]
pub struct Site {
    pub file: Arc<SourceFile>,
    statement: StmtId,
}

impl Site {
    fn of(statement: Decl) -> Site {
        Site { file: statement.file().clone(), statement: statement.id() }
    }

    pub fn statement(&self) -> Stmt<'_> {
        self.file.tree.statement(self.statement)
    }
}

#[derive(Clone, Debug)]
pub struct Change {
    /// A schema path such as `/m:c/a`, or a definition such as `typedef t` or `grouping g/a`.
    pub path: String,
    pub class: Class,
    pub message: String,
    /// The statement that changed. On a side that lacks it, the statement that would hold it.
    pub old: Site,
    pub new: Site,
    /// An imported module changed, and this one did not. It does not count.
    pub is_inherited: bool,
    /// It is breaking because it could not be shown to be anything less.
    pub is_unproven: bool,
}

/// A part that could not be compared.
#[derive(Clone, Debug)]
pub struct Gap {
    pub site: Site,
    pub message: String,
    pub is_in_new: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Comparison {
    /// The header, the definitions, the schema tree and then the groupings. A change to a typedef
    /// or a grouping is here once, however often that is used.
    pub changes: Vec<Change>,
    pub gaps: Vec<Gap>,
}

impl Comparison {
    /// Of the modules, with their submodules, that the schemas were made for.
    pub fn of(old: &Schema, new: &Schema) -> Comparison {
        let modules = Pair { old: old.module(), new: new.module() };
        let Some(roots) = modules.map(|module| module.main().root()).both() else {
            return Comparison::default();
        };
        let mut differ = Differ::new(roots);
        if differ.headers() && differ.fits_limits() {
            differ.definitions();
            differ.trees();
            differ.groupings();
        }
        differ.unexplained_edits();
        differ.finish()
    }

    /// The gravest class among the changes that count.
    pub fn class(&self) -> Class {
        self.counted().map(|change| change.class).max().unwrap_or_default()
    }

    pub fn counted(&self) -> impl Iterator<Item = &Change> {
        self.changes.iter().filter(|change| !change.is_inherited)
    }

    /// What the version of one submodule answers for: the changes in its own file, and the
    /// definitions that moved in or out (draft-ietf-netmod-yang-semver section 4.4.1).
    fn of_submodule(&self, old: &Arc<SourceFile>, new: &Arc<SourceFile>) -> Comparison {
        let is_here = |site: &Site| site.file.name() == new.name();
        let own = self.changes.iter().filter(|it| is_here(&it.old) || is_here(&it.new));
        let mut changes: Vec<Change> = own.cloned().collect();
        let moved = header::moved_definitions(Pair { old, new }, &changes);
        changes.extend(moved);
        Comparison { changes, gaps: self.gaps.clone() }
    }
}

/// Whether two files say the same, apart from what git may have converted.
fn has_same_text(old: &SourceFile, new: &SourceFile) -> bool {
    old.tree.has_text_of(&new.tree) || checkout::is_same(old.tree.text(), new.tree.text())
}
