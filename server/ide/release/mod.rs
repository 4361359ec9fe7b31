//! Actions that release a revision or deprecate a definition.

use std::sync::Arc;

use super::Action;
use crate::syntax::Span;
use crate::workspace::{SourceFile, Workspace};

pub fn actions(_workspace: &Workspace, _file: &Arc<SourceFile>, _span: Span) -> Vec<Action> {
    Vec::new()
}
