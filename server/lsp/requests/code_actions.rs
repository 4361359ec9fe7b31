//! `textDocument/codeAction`.

use std::sync::Arc;

use tower_lsp_server::ls_types::*;

use super::{data_fixes, tree};
use crate::ide::{self, Action, ActionKind, fixes};
use crate::lsp::convert::Locator;
use crate::lsp::{Result, Snapshot, diagnostics};
use crate::syntax::Span;
use crate::workspace::SourceFile;

pub const KINDS: &[CodeActionKind] = &[
    CodeActionKind::QUICKFIX,
    CodeActionKind::REFACTOR_EXTRACT,
    CodeActionKind::REFACTOR_INLINE,
    CodeActionKind::REFACTOR_REWRITE,
    CodeActionKind::SOURCE,
    CodeActionKind::SOURCE_FIX_ALL,
];

/// A selection of a whole faulty file would otherwise bring a menu of thousands.
const MAX_QUICK_FIXES: usize = 200;

/// For so many diagnostics of a selection, what is missing is looked for in the workspace.
const MAX_SEARCHES: usize = 20;

pub fn code_actions(
    snapshot: &Snapshot,
    params: CodeActionParams,
) -> Result<Option<CodeActionResponse>> {
    let only = params.context.only.as_deref().filter(|only| !only.is_empty());
    let is_wanted =
        |kind: &CodeActionKind| only.is_none_or(|only| only.iter().any(|it| covers(it, kind)));
    if let Some(file) =
        snapshot.uris.path(&params.text_document.uri).and_then(|it| snapshot.data_file(&it))
    {
        let fixes = is_wanted(&CodeActionKind::QUICKFIX)
            .then(|| data_fixes::quick_fixes(snapshot, &file, &params));
        return Ok(Some(
            fixes
                .into_iter()
                .flatten()
                .take(MAX_QUICK_FIXES)
                .map(CodeActionOrCommand::CodeAction)
                .collect(),
        ));
    }
    let file = snapshot.file(&params.text_document.uri)?;
    let span = snapshot.positions(&file).span(params.range);

    let mut actions = Vec::new();
    // Saving a file asks for `source.fixAll` alone, and should not wait for the others.
    if only != Some(&[CodeActionKind::SOURCE_FIX_ALL]) {
        let releases = ide::release::actions(&snapshot.workspace, &file, span);
        if is_wanted(&CodeActionKind::QUICKFIX) {
            actions.extend(quick_fixes(
                snapshot,
                &file,
                span,
                &params.context.diagnostics,
                &releases,
            ));
        }
        let refactorings = ide::refactor::actions(&snapshot.workspace, &file, span);
        for action in refactorings.iter().chain(&releases).filter_map(|it| convert(snapshot, it)) {
            // Two releases are one for a client that cannot rename files.
            if !actions.iter().any(|it: &CodeAction| it.edit == action.edit) {
                actions.push(action);
            }
        }
        actions.extend(tree::code_action(snapshot, &file));
    }
    // This checks the file again, which is too much for each move of the cursor.
    let is_cursor_move =
        only.is_none() && params.context.trigger_kind == Some(CodeActionTriggerKind::AUTOMATIC);
    if is_wanted(&CodeActionKind::SOURCE_FIX_ALL) && !is_cursor_move {
        let all = fixes::fix_all(&snapshot.workspace, &file, &snapshot.diagnostics(&file));
        let kind = Some(CodeActionKind::SOURCE_FIX_ALL);
        actions
            .extend(all.and_then(|it| convert(snapshot, &it)).map(|it| CodeAction { kind, ..it }));
    }
    actions.retain(|action| is_wanted(action.kind.as_ref().unwrap_or(&CodeActionKind::EMPTY)));
    Ok(Some(actions.into_iter().map(CodeActionOrCommand::CodeAction).collect()))
}

/// Kinds form a hierarchy: `refactor` covers `refactor.inline`.
fn covers(general: &CodeActionKind, special: &CodeActionKind) -> bool {
    let rest = special.as_str().strip_prefix(general.as_str());
    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

/// For the diagnostics that meet `span`, and those that the client names. A fix that edits as one of
/// `releases` does is offered as that, and once.
fn quick_fixes(
    snapshot: &Snapshot,
    file: &Arc<SourceFile>,
    span: Span,
    named: &[Diagnostic],
    releases: &[Action],
) -> Vec<CodeAction> {
    let positions = snapshot.positions(file);
    let named: Vec<Span> =
        named.iter().take(MAX_QUICK_FIXES).map(|it| positions.span(it.range)).collect();
    let mut locator = Locator::new(snapshot);
    let mut actions = Vec::new();
    let found = snapshot.diagnostics(file);
    let chosen = found.iter().filter(|it| it.span.meets(span) || named.contains(&it.span));
    for (found, fix) in chosen
        .clone()
        .flat_map(|it| it.fixes.iter().map(move |fix| (it, fix)))
        .take(MAX_QUICK_FIXES)
    {
        let release = releases.iter().find(|it| it.change.edits.iter().any(|it| it.1 == fix.edits));
        let action = release.cloned().or_else(|| fixes::quick_fix(&found.file, fix));
        let action = action.and_then(|it| convert(snapshot, &it));
        let diagnostic = diagnostics::convert(snapshot, &mut locator, found);
        let is_offered =
            |it: &&mut CodeAction| action.as_ref().is_some_and(|new| new.title == it.title);
        if let Some(offered) = release.and_then(|_| actions.iter_mut().find(is_offered)) {
            offered.diagnostics.get_or_insert_default().push(diagnostic);
            continue;
        }
        actions.extend(action.map(|action| CodeAction {
            diagnostics: Some(vec![diagnostic]),
            is_preferred: (snapshot.client.preferred_actions && fix.is_safe).then_some(true),
            ..action
        }));
    }
    for found in chosen.take(MAX_SEARCHES) {
        for action in fixes::ways_out(&snapshot.workspace, found) {
            let diagnostics = Some(vec![diagnostics::convert(snapshot, &mut locator, found)]);
            actions.extend(convert(snapshot, &action).map(|it| CodeAction { diagnostics, ..it }));
        }
    }
    actions
}

/// `None` if the client cannot apply the action.
fn convert(snapshot: &Snapshot, action: &Action) -> Option<CodeAction> {
    let Action { title, kind, change, notice } = action;
    Some(CodeAction {
        title: notice
            .as_ref()
            .map_or_else(|| title.clone(), |notice| format!("{title} ({notice})")),
        kind: Some(match kind {
            ActionKind::QuickFix => CodeActionKind::QUICKFIX,
            ActionKind::Extract => CodeActionKind::REFACTOR_EXTRACT,
            ActionKind::Inline => CodeActionKind::REFACTOR_INLINE,
            ActionKind::Rewrite => CodeActionKind::REFACTOR_REWRITE,
            ActionKind::Source => CodeActionKind::SOURCE,
        }),
        edit: Some(snapshot.confirmed_edit(change, notice.as_deref()).ok()?),
        ..CodeAction::default()
    })
}
