//! What the `import`, `include` and `belongs-to` statements of a file lead to.

use std::sync::Arc;

use crate::syntax::argument::date::is_date;
use crate::syntax::{Keyword, Stmt};
use crate::workspace::{Origin, SourceFile, Workspace};

/// Those that find a file.
pub fn links<'a>(
    workspace: &Workspace,
    file: &'a SourceFile,
) -> impl Iterator<Item = (Stmt<'a>, Arc<SourceFile>)> {
    file.tree
        .body(|it| matches!(it, Keyword::Import | Keyword::Include | Keyword::BelongsTo))
        .filter_map(|it| Some((it, workspace.resolve(file, it).file?)))
}

/// The version that each import resolved to, or the revision of a module that has none, with the
/// offset after the module's name.
pub fn version_hints(workspace: &Workspace, file: &SourceFile) -> Vec<(usize, String)> {
    let hint = |(linkage, found): (Stmt, Arc<SourceFile>)| {
        let is_repetition = |date: &&str| linkage.child_arg(Keyword::RevisionDate) == Some(date);
        let label = match found.version() {
            _ if found.origin == Origin::Summary => "summary".to_owned(),
            Some(version) => version.to_string(),
            None => found.revision().filter(|it| is_date(it) && !is_repetition(it))?.to_owned(),
        };
        Some((linkage.arg_span().end(), label))
    };
    links(workspace, file).filter(|it| !it.0.is(Keyword::BelongsTo)).filter_map(hint).collect()
}
