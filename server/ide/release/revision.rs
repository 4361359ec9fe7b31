//! "Release as X.Y.Z"

use std::path::PathBuf;
use std::sync::Arc;

use crate::ide::{Action, ActionKind, Change, FileOperation};
use crate::syntax::Keyword;
use crate::versioning::compare::{Assessment, Release};
use crate::versioning::constraints::{self, Demand};
use crate::versioning::naming;
use crate::workspace::{Search, SourceFile, Workspace};

/// How many importers a notice names.
const MAX_NAMED: usize = 5;

pub(super) fn actions(workspace: &Workspace, file: &Arc<SourceFile>) -> Option<Vec<Action>> {
    let (review, assessment) = super::assess(workspace, file)?;
    // Such a file is most likely a published one that is only being read.
    if review.is_by_chance && assessment.scheme.is_none() {
        return None;
    }
    let Some(release) = assessment.release() else { return Some(vec![redraft(&assessment)?]) };
    let version = release.version.as_ref().map(|it| assessment.spelled(it));
    let title = match &version {
        Some(version) => format!("Release as {version}"),
        None => format!("Release as revision {}", release.date),
    };
    let postdated =
        release.is_postdated.then(|| format!("dated {}, after the last revision", release.date));
    let in_same_form = naming::path_for(file, Some(&release.date), version.as_deref());
    let is_linked = || !workspace.links_leading_to(&file.path, Search::Quick).is_empty();
    let unrenamed = (in_same_form.as_ref().is_some_and(|it| *it != file.path) && is_linked())
        .then(|| "a link leads to the file, so `yangls check --fix` has to rename it".to_owned());
    let refusals = refusals(workspace, &assessment, &release);
    let notices: Vec<String> = [refusals, postdated, unrenamed].into_iter().flatten().collect();
    let action = |title: String, path: Option<PathBuf>| {
        let free = path.filter(|path| !workspace.exists(path));
        let rename = free.map(|to| FileOperation::Rename { from: file.path.clone(), to });
        let change = Change {
            file_operations: rename.into_iter().collect(),
            file_operations_are_optional: true,
            ..Change::in_file(file, release.edits.clone())
        };
        let notice = (!notices.is_empty()).then(|| notices.join("; "));
        // VS Code leaves source actions out of the light bulb's menu.
        Action { title, kind: ActionKind::QuickFix, change, notice }
    };
    let is_bare = naming::path_with_label(file, None).is_some_and(|bare| bare == file.path);
    if !is_bare || !wants_version_in_name(workspace, &assessment) || is_linked() {
        return Some(vec![action(title, in_same_form)]);
    }
    let keeping = action(format!("{title} and keep the file's name"), None);
    Some(vec![action(title, naming::path_with_label(file, version.as_deref())), keeping])
}

/// For a revision that is right but for its notes, as there have been edits since they were drafted.
fn redraft(assessment: &Assessment) -> Option<Action> {
    let file = &assessment.new;
    let release =
        file.version().map_or(format!("revision {}", file.revision()?), ToString::to_string);
    Some(Action {
        title: format!("Release as {release} with redrafted notes"),
        kind: ActionKind::QuickFix,
        change: Change::in_file(file, vec![assessment.redraft()?]),
        notice: None,
    })
}

/// As the rule `file-name-version` would, unless the versions are kept in copies beside the file.
fn wants_version_in_name(workspace: &Workspace, assessment: &Assessment) -> bool {
    let Assessment { old, new, scheme, .. } = assessment;
    let released = old.version().and_then(|it| naming::path_with_label(new, Some(&it.to_string())));
    scheme.is_some_and(|scheme| !scheme.is_vendor())
        && workspace.settings(&new.path).severity_of("file-name-version") != Some(None)
        && !released.is_some_and(|copy| workspace.exists(&copy))
}

/// Names the importers whose `import-versions` or `revision-date` would no longer admit the file.
fn refusals(workspace: &Workspace, assessment: &Assessment, release: &Release) -> Option<String> {
    let Assessment { old, new, .. } = assessment;
    let refuses_release = |demand: &Demand| match demand {
        Demand::Versions(ranges) => release.version.as_ref().is_some_and(|it| !ranges.admits(it)),
        Demand::RevisionDate(date) => *date != release.date,
        Demand::MinimumVersion(_) | Demand::MinimumDate(_) => false,
    };
    let refusal = |importer: &Arc<SourceFile>| {
        let linkages = importer.tree.body(|it| matches!(it, Keyword::Import | Keyword::Include));
        let mut all = linkages
            .filter(|it| it.arg() == new.name())
            .flat_map(|it| constraints::of(importer, it));
        let lost = all.find(|it| {
            refuses_release(&it.demand) && (it.demand.admits(old) || it.demand.admits(new))
        })?;
        Some(format!(
            "{} {}",
            importer.name(),
            lost.statement.arg().replace(char::is_whitespace, "")
        ))
    };
    let mut refusing: Vec<String> = workspace.dependents(new).iter().filter_map(refusal).collect();
    refusing.sort();
    let unnamed = refusing.len().saturating_sub(MAX_NAMED);
    refusing.truncate(MAX_NAMED);
    refusing.extend((unnamed > 0).then(|| format!("and {unnamed} more")));
    (!refusing.is_empty()).then(|| format!("outside the range of {}", refusing.join(", ")))
}
