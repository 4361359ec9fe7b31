//! Routes each method of the protocol to its handler.

use std::sync::{Arc, OnceLock};

use serde::Serialize;
use serde_json::Value;
use tower_lsp_server::jsonrpc::Error;
use tower_lsp_server::ls_types::request::{GotoTypeDefinitionParams, GotoTypeDefinitionResponse};
use tower_lsp_server::ls_types::*;
use tower_lsp_server::{Client, LanguageServer, LspService, LspServiceBuilder};

use super::abilities::Abilities;
use super::diagnostics::{ClosedFiles, Delivery, OpenDocuments};
use super::errors::REFUSED;
use super::progress::Progress;
use super::requests::*;
use super::session::Session;
use super::settings::EditorSettings;
use super::snapshot::is_unknown_document;
use super::state::State;
use super::task::Task;
use super::{Result, Snapshot, capabilities};

pub struct Backend {
    client: Client,
    parts: OnceLock<Parts>,
}

/// What `initialize` starts. Each part knows the session, and none knows another.
struct Parts {
    session: Arc<Session>,
    settings: EditorSettings,
    open: Arc<OpenDocuments>,
    closed: Arc<ClosedFiles>,
    indexer: Arc<workspace_symbols::Indexer>,
}

pub fn service() -> LspServiceBuilder<Backend> {
    LspService::build(|client| Backend { client, parts: OnceLock::new() })
        .custom_method("window/workDoneProgress/cancel", Backend::cancel_progress)
        .custom_method("yangls/versionStatus", Backend::version_status)
        .custom_method("yangls/compare", Backend::compare)
        .custom_method("yangls/tree", Backend::tree)
}

type Handler<P, R> = fn(&Snapshot, P) -> Result<R>;

/// The parameters of a request that may take long.
trait Long: Send + 'static {
    const TITLE: &str;
    fn token(&self) -> Option<ProgressToken>;
}

macro_rules! long_requests {
    ($($params:ty: $title:literal,)*) => {$(
        impl Long for $params {
            const TITLE: &str = $title;
            fn token(&self) -> Option<ProgressToken> {
                self.work_done_progress_params.work_done_token.clone()
            }
        }
    )*};
}

long_requests! {
    ReferenceParams: "Finding references",
    RenameParams: "Renaming",
    TypeHierarchyPrepareParams: "Finding the identity",
    TypeHierarchySupertypesParams: "Finding base identities",
    TypeHierarchySubtypesParams: "Finding derived identities",
    compare::CompareParams: "Comparing with the baseline",
}

fn nothing_if_unknown<R>(error: Error) -> Result<Option<R>> {
    if is_unknown_document(&error) { Ok(None) } else { Err(error) }
}

impl Backend {
    fn parts(&self) -> &Parts {
        self.parts.get().expect("the service lets nothing precede `initialize`")
    }

    fn session(&self) -> &Arc<Session> {
        &self.parts().session
    }

    async fn read<P, R>(&self, handler: Handler<P, R>, params: P) -> Result<R>
    where
        P: Send + 'static,
        R: Send + 'static,
    {
        let snapshot = self.session().fresh_snapshot();
        Task::default().run(&snapshot, move |snapshot| handler(snapshot, params)).await?
    }

    /// Like `read`, and shows its progress.
    async fn read_long<P: Long, R>(&self, handler: Handler<P, R>, params: P) -> Result<R>
    where
        R: Send + 'static,
    {
        let (task, snapshot) = (Task::default(), self.session().fresh_snapshot());
        let _progress = Progress::begin(self.session(), &task.job, P::TITLE, params.token());
        task.run(&snapshot, move |snapshot| handler(snapshot, params)).await?
    }

    /// Like `read`, but there is simply nothing in a document that does not exist.
    async fn find<P, R>(&self, handler: Handler<P, Option<R>>, params: P) -> Result<Option<R>>
    where
        P: Send + 'static,
        R: Send + 'static,
    {
        self.read(handler, params).await.or_else(nothing_if_unknown)
    }

    async fn find_long<P: Long, R>(
        &self,
        handler: Handler<P, Option<R>>,
        params: P,
    ) -> Result<Option<R>>
    where
        R: Send + 'static,
    {
        self.read_long(handler, params).await.or_else(nothing_if_unknown)
    }

    /// Editors format on saving, where an error would make the save look failed.
    async fn format<P: Send + 'static>(
        &self,
        handler: Handler<P, Option<Vec<TextEdit>>>,
        params: P,
    ) -> Result<Option<Vec<TextEdit>>> {
        match self.find(handler, params).await {
            Err(error) if error.code == REFUSED => {
                self.client.show_message(MessageType::WARNING, error.message).await;
                Ok(None)
            }
            outcome => outcome,
        }
    }

    fn changed_on_disk(&self, uris: impl Iterator<Item = String>) {
        let uris = uris.filter_map(|uri| uri.parse().ok());
        self.session().with_state(|state| state.changed_on_disk(uris));
    }

    async fn cancel_progress(&self, params: WorkDoneProgressCancelParams) {
        Progress::cancel(self.session(), &params.token);
    }

    async fn version_status(&self, params: DocumentParams) -> Result<impl Serialize + use<>> {
        self.read(version_status::version_status, params).await
    }

    async fn compare(&self, params: compare::CompareParams) -> Result<impl Serialize + use<>> {
        self.read_long(compare::compare, params).await
    }

    async fn tree(&self, params: tree::TreeParams) -> Result<impl Serialize + use<>> {
        self.read(tree::tree, params).await
    }
}

/// Declares the methods that pass their parameters to a handler, in one of the ways above.
macro_rules! handlers {
    ($($method:ident($params:ty) -> $result:ty = $way:ident $handler:path;)*) => {$(
        async fn $method(&self, params: $params) -> Result<$result> {
            self.$way($handler, params).await
        }
    )*};
}

impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let state = State::new(Abilities::new(&params), &folders(&params));
        let session = Arc::new(Session::new(self.client.clone(), state));
        let options = params.initialization_options.unwrap_or_default();
        let delivery = Delivery::new(&session);
        self.parts.get_or_init(|| Parts {
            settings: EditorSettings::new(session.clone(), &options),
            open: OpenDocuments::start(&session, &delivery),
            closed: ClosedFiles::start(&session, &delivery),
            indexer: Arc::default(),
            session: session.clone(),
        });
        tokio::spawn(session.clone().keep_polling_disk());
        Ok(capabilities::announce(&session.abilities))
    }

    async fn initialized(&self, _: InitializedParams) {
        let registrations = capabilities::registrations(&self.session().abilities);
        let register = async {
            if !registrations.is_empty()
                && let Err(error) = self.client.register_capability(registrations).await
            {
                tracing::warn!("the client will not report changes: {error}");
            }
        };
        tokio::join!(self.parts().settings.ask(), register);
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let path = self.session().with_state(|state| state.open(params.text_document));
        self.parts().open.opened(path);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.session().with_state(|state| state.edit(params));
    }

    async fn did_save(&self, params: DidSaveTextDocumentParams) {
        self.session().with_state(|state| state.changed_on_disk([params.text_document.uri]));
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        if let Some(path) = self.session().with_state(|it| it.close(&params.text_document.uri)) {
            self.parts().open.closed(&path);
        }
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        self.parts().settings.changed(&params.settings).await;
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        self.session().with_state(|state| state.change_folders(params.event));
        self.parts().settings.ask().await;
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        self.changed_on_disk(params.changes.into_iter().map(|event| event.uri.to_string()));
    }

    async fn did_create_files(&self, params: CreateFilesParams) {
        self.changed_on_disk(params.files.into_iter().map(|file| file.uri));
    }

    async fn did_rename_files(&self, params: RenameFilesParams) {
        self.changed_on_disk(params.files.into_iter().flat_map(|it| [it.old_uri, it.new_uri]));
    }

    async fn did_delete_files(&self, params: DeleteFilesParams) {
        self.changed_on_disk(params.files.into_iter().map(|file| file.uri));
    }

    async fn diagnostic(
        &self,
        params: DocumentDiagnosticParams,
    ) -> Result<DocumentDiagnosticReportResult> {
        self.parts().open.pull(params).await.map(Into::into)
    }

    async fn workspace_diagnostic(
        &self,
        params: WorkspaceDiagnosticParams,
    ) -> Result<WorkspaceDiagnosticReportResult> {
        self.parts().closed.pull(params).await.map(Into::into)
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<WorkspaceSymbolResponse>> {
        let symbols =
            workspace_symbols::search(self.session(), &self.parts().indexer, params).await?;
        Ok(Some(WorkspaceSymbolResponse::Flat(symbols)))
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        commands::execute(self.session(), params).await.map(Some)
    }

    handlers! {
        code_action(CodeActionParams) -> Option<CodeActionResponse> = find code_actions::code_actions;
        code_lens(CodeLensParams) -> Option<Vec<CodeLens>> = find code_lens::code_lens;
        code_lens_resolve(CodeLens) -> CodeLens = read code_lens::resolve;
        completion(CompletionParams) -> Option<CompletionResponse> = find completion::completion;
        completion_resolve(CompletionItem) -> CompletionItem = read completion::resolve;
        document_highlight(DocumentHighlightParams) -> Option<Vec<DocumentHighlight>>
            = find highlights::highlights;
        document_link(DocumentLinkParams) -> Option<Vec<DocumentLink>>
            = find document_links::document_links;
        document_symbol(DocumentSymbolParams) -> Option<DocumentSymbolResponse>
            = find outline::outline;
        folding_range(FoldingRangeParams) -> Option<Vec<FoldingRange>> = find folding::folding;
        formatting(DocumentFormattingParams) -> Option<Vec<TextEdit>> = format formatting::document;
        range_formatting(DocumentRangeFormattingParams) -> Option<Vec<TextEdit>>
            = format formatting::range;
        goto_definition(GotoDefinitionParams) -> Option<GotoDefinitionResponse>
            = find definition::definition;
        goto_type_definition(GotoTypeDefinitionParams) -> Option<GotoTypeDefinitionResponse>
            = find type_definition::type_definition;
        hover(HoverParams) -> Option<Hover> = find hover::hover;
        inlay_hint(InlayHintParams) -> Option<Vec<InlayHint>> = find inlay_hints::inlay_hints;
        prepare_rename(TextDocumentPositionParams) -> Option<PrepareRenameResponse>
            = find rename::prepare;
        rename(RenameParams) -> Option<WorkspaceEdit> = find_long rename::rename;
        prepare_type_hierarchy(TypeHierarchyPrepareParams) -> Option<Vec<TypeHierarchyItem>>
            = find_long type_hierarchy::prepare;
        supertypes(TypeHierarchySupertypesParams) -> Option<Vec<TypeHierarchyItem>>
            = find_long type_hierarchy::supertypes;
        subtypes(TypeHierarchySubtypesParams) -> Option<Vec<TypeHierarchyItem>>
            = find_long type_hierarchy::subtypes;
        references(ReferenceParams) -> Option<Vec<Location>> = find_long references::references;
        selection_range(SelectionRangeParams) -> Option<Vec<SelectionRange>>
            = find selection::selection;
        signature_help(SignatureHelpParams) -> Option<SignatureHelp>
            = find signature_help::signature_help;
        semantic_tokens_full(SemanticTokensParams) -> Option<SemanticTokensResult>
            = find semantic_tokens::full;
        semantic_tokens_range(SemanticTokensRangeParams) -> Option<SemanticTokensRangeResult>
            = find semantic_tokens::range;
    }
}

#[expect(deprecated, reason = "clients without workspace folders still send the root")]
fn folders(params: &InitializeParams) -> Vec<Uri> {
    match &params.workspace_folders {
        Some(folders) if !folders.is_empty() => folders.iter().map(|it| it.uri.clone()).collect(),
        _ => {
            let root_path = || params.root_path.as_ref().and_then(Uri::from_file_path);
            params.root_uri.clone().or_else(root_path).into_iter().collect()
        }
    }
}
