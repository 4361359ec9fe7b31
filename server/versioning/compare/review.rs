//! A file against its baseline.

use std::sync::Arc;

use super::{Assessment, Comparison, Gap, Pair, has_same_text, is_edited};
use crate::schema::{Schema, Unit};
use crate::syntax::Keyword;
use crate::versioning::history;
use crate::workspace::{SourceFile, Workspace};

pub struct Review {
    /// The git ref, the folder, or `revision DATE`.
    pub baseline: String,
    /// No one chose the baseline: it is an older revision that lies near the file.
    pub is_by_chance: bool,
    old_workspace: Workspace,
    /// The old file first, then the rest of its module.
    old_files: Vec<Arc<SourceFile>>,
    comparison: Comparison,
}

impl Review {
    /// Of the file that `schema` was made for. `None` without a baseline, and while either side has
    /// a syntax error. Only an editor has a baseline that no setting names.
    pub fn of(schema: &Schema, is_in_editor: bool) -> Option<Review> {
        let (workspace, file) = (schema.workspace(), schema.unit().file());
        let is_readable =
            |schema: &Schema| schema.module().units().all(|it| it.tree().is_well_formed());
        if !is_readable(schema) {
            return None;
        }
        let (old_workspace, old, baseline) = workspace.baseline(file, is_in_editor).ok()??;
        if old.name().is_empty() {
            return None;
        }
        let is_by_chance = baseline != "HEAD" && workspace.settings(&file.path).baseline.is_none();
        // Without versions, only the history tells that one revision derives from another.
        let is_ancestor =
            || history::revisions(file).iter().any(|it| Some(it.date()) == old.revision());
        if is_by_chance && history::scheme(file).is_none() && !is_ancestor() {
            return None;
        }
        let mut review = Review {
            baseline,
            is_by_chance,
            old_workspace,
            old_files: vec![old.clone()],
            comparison: Comparison::default(),
        };
        let has_parts = !file.is_submodule() && file.tree.root()?.child(Keyword::Include).is_some();
        if !has_parts && has_same_text(&old, file) {
            return Some(review);
        }
        let old = schema.of_baseline(&review.old_workspace, &old);
        review.old_files.extend(old.module().units().map(|unit| unit.file().clone()));
        if is_edited(Pair { old: old.module(), new: schema.module() }) {
            review.comparison = is_readable(&old).then(|| Comparison::of(&old, schema))?;
        }
        Some(review)
    }

    pub fn gaps(&self) -> &[Gap] {
        &self.comparison.gaps
    }

    /// False while a name in what changed does not resolve, so that an assessment could be wrong.
    pub fn is_certain(&self) -> bool {
        !self.comparison.gaps.iter().any(|gap| gap.is_in_new)
    }

    /// For one file of the module. `None` if the baseline lacks it.
    pub fn assess(&self, unit: Unit, workspace: &Workspace) -> Option<Assessment> {
        let old = self.old_files.iter().find(|old| old.name() == unit.file().name())?;
        let workspaces = [&self.old_workspace, workspace];
        Some(Assessment::of_files(workspaces, [old, unit.file()], &self.comparison))
    }
}
