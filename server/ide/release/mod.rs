//! Actions that release a revision or deprecate a definition, and where a file stands with its
//! baseline.

mod deprecate;
mod revision;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use super::Action;
use crate::schema::Schema;
use crate::syntax::{Format, Span};
use crate::versioning::compare::{Assessment, Review};
use crate::workspace::{SourceFile, Workspace};

pub fn actions(workspace: &Workspace, file: &Arc<SourceFile>, span: Span) -> Vec<Action> {
    if file.tree.format() != Format::Yang || workspace.is_library(&file.path) {
        return Vec::new();
    }
    let mut actions = revision::actions(workspace, file).unwrap_or_default();
    actions.extend(deprecate::actions(workspace, file, span).unwrap_or_default());
    actions
}

/// The file against its baseline, if it has one and can be compared at the moment.
pub fn assess(workspace: &Workspace, file: &Arc<SourceFile>) -> Option<(Review, Assessment)> {
    let schema = Schema::new(workspace, file);
    let review = Review::of(&schema, true).filter(Review::is_certain)?;
    let assessment = review.assess(schema.unit(), workspace)?;
    Some((review, assessment))
}
