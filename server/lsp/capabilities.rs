//! What the server tells the client that it can do.

use serde_json::json;
use tower_lsp_server::ls_types::*;

use super::abilities::Abilities;
use super::positions::Encoding;
use super::requests::{code_actions, completion, semantic_tokens, signature_help, tree};

/// Modules, settings, and the XML and JSON that a device library comes in.
const WATCHED_FILES: &str = "**/*.{yang,yin,YANG,YIN,toml,settings,xml,json}";

pub fn announce(client: &Abilities) -> InitializeResult {
    let progress = WorkDoneProgressOptions { work_done_progress: client.progress.then_some(true) };
    let strings = |all: &[&str]| Some(all.iter().map(ToString::to_string).collect());
    let capabilities = ServerCapabilities {
        position_encoding: Some(match client.encoding {
            Encoding::Utf8 => PositionEncodingKind::UTF8,
            Encoding::Utf16 => PositionEncodingKind::UTF16,
        }),
        text_document_sync: Some(TextDocumentSyncCapability::Options(TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            save: Some(true.into()),
            ..Default::default()
        })),
        diagnostic_provider: client.pulls_diagnostics.then(|| {
            DiagnosticServerCapabilities::Options(DiagnosticOptions {
                identifier: Some("yangls".to_owned()),
                inter_file_dependencies: true,
                workspace_diagnostics: true,
                work_done_progress_options: progress,
            })
        }),
        completion_provider: Some(CompletionOptions {
            resolve_provider: Some(true),
            trigger_characters: strings(completion::TRIGGER_CHARACTERS),
            ..Default::default()
        }),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: strings(signature_help::TRIGGER_CHARACTERS),
            retrigger_characters: strings(signature_help::RETRIGGER_CHARACTERS),
            ..Default::default()
        }),
        code_action_provider: Some(CodeActionProviderCapability::Options(CodeActionOptions {
            code_action_kinds: Some(code_actions::KINDS.to_vec()),
            ..Default::default()
        })),
        execute_command_provider: Some(ExecuteCommandOptions {
            commands: vec![tree::COMMAND.to_owned(), completion::COMMAND.to_owned()],
            ..Default::default()
        }),
        rename_provider: Some(OneOf::Right(RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: progress,
        })),
        document_link_provider: Some(DocumentLinkOptions {
            resolve_provider: None,
            work_done_progress_options: Default::default(),
        }),
        semantic_tokens_provider: Some(
            SemanticTokensOptions {
                legend: semantic_tokens::legend(),
                range: Some(true),
                full: Some(SemanticTokensFullOptions::Bool(true)),
                ..Default::default()
            }
            .into(),
        ),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: Some(true) }),
        hover_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        type_definition_provider: Some(true.into()),
        references_provider: Some(match client.progress {
            true => OneOf::Right(ReferenceOptions { work_done_progress_options: progress }),
            false => OneOf::Left(true),
        }),
        document_highlight_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(match client.progress {
            true => OneOf::Right(WorkspaceSymbolOptions {
                work_done_progress_options: progress,
                resolve_provider: None,
            }),
            false => OneOf::Left(true),
        }),
        document_formatting_provider: Some(OneOf::Left(true)),
        document_range_formatting_provider: Some(OneOf::Left(true)),
        inlay_hint_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        workspace: Some(workspace()),
        ..Default::default()
    };
    let version = Some(env!("CARGO_PKG_VERSION").to_owned());
    let server_info = Some(ServerInfo { name: "yangls".to_owned(), version });
    InitializeResult { capabilities, server_info, offset_encoding: None }
}

/// Adds to the answer to `initialize` what `ServerCapabilities` has no field for.
pub fn complete(result: &mut serde_json::Value) {
    // Both search the workspace, so both report progress or neither does.
    let like_references = result["capabilities"]["referencesProvider"].clone();
    result["capabilities"]["typeHierarchyProvider"] = like_references;
}

fn workspace() -> WorkspaceServerCapabilities {
    // Every name, because a folder that moves takes its modules along.
    let pattern = FileOperationPattern { glob: "**/*".to_owned(), ..Default::default() };
    let filters = vec![FileOperationFilter { scheme: Some("file".to_owned()), pattern }];
    let every_file = Some(FileOperationRegistrationOptions { filters });
    WorkspaceServerCapabilities {
        workspace_folders: Some(WorkspaceFoldersServerCapabilities {
            supported: Some(true),
            change_notifications: Some(OneOf::Left(true)),
        }),
        file_operations: Some(WorkspaceFileOperationsServerCapabilities {
            did_create: every_file.clone(),
            did_rename: every_file.clone(),
            did_delete: every_file,
            ..Default::default()
        }),
    }
}

/// The notifications that a client sends only when it is asked to.
pub fn registrations(client: &Abilities) -> Vec<Registration> {
    let watchers = json!({ "watchers": [{ "globPattern": WATCHED_FILES }] });
    let section = json!({ "section": super::settings::SECTION });
    let wanted = [
        (client.watches_files, "workspace/didChangeWatchedFiles", watchers),
        (client.registers_configuration, "workspace/didChangeConfiguration", section),
    ];
    let registration = |(is_supported, method, options): (bool, &str, _)| {
        let (id, method) = (method.to_owned(), method.to_owned());
        is_supported.then_some(Registration { id, method, register_options: Some(options) })
    };
    wanted.into_iter().filter_map(registration).collect()
}
