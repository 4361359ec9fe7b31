//! `--only-new`: leaves out the findings that the baseline has too.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::rules::{self, Diagnostic, Front};
use crate::syntax::Stmt;
use crate::versioning::compare::Fault;
use crate::workspace::{SourceFile, Workspace};

/// `diagnostics` are those of `file` and its submodules.
pub fn retain(workspace: &Workspace, file: &Arc<SourceFile>, diagnostics: &mut Vec<Diagnostic>) {
    // A file with a syntax error is not compared, so that error is all that tells of its changes.
    let may_be_old =
        |it: &Diagnostic| Fault::of_code(it.rule.code).is_none() && it.file.tree.is_well_formed();
    if !diagnostics.iter().any(may_be_old) {
        return;
    }
    let Ok(Some((past, old, _))) = workspace.baseline(file, false) else { return };
    let mut known = FxHashMap::<_, usize>::default();
    for diagnostic in &rules::check(&past, &old, Front::CommandLine).diagnostics {
        *known.entry(identity(diagnostic)).or_default() += 1;
    }
    diagnostics.retain(|diagnostic| {
        let left =
            known.get_mut(&identity(diagnostic)).filter(|it| **it > 0 && may_be_old(diagnostic));
        left.map(|it| *it -= 1).is_none()
    });
}

/// What stays the same when lines move. A message does not, as it may name files.
fn identity(diagnostic: &Diagnostic) -> (&'static str, Vec<String>) {
    let innermost = diagnostic.file.tree.statement_at(diagnostic.span.start());
    // OpenConfig's newest version stands in the header, and goes to its revision at the next release.
    if let Some(version) = innermost.filter(|_| diagnostic.rule.code.starts_with("version-")) {
        return (diagnostic.rule.code, vec![diagnostic.file.name().into(), version.arg().into()]);
    }
    let statements = innermost.into_iter().flat_map(Stmt::with_ancestors);
    let headings = statements
        .flat_map(|it| [it.keyword_text()].into_iter().chain(it.arg().split_whitespace()));
    (diagnostic.rule.code, headings.map(String::from).collect())
}
