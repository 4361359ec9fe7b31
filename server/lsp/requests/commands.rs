//! `workspace/executeCommand`.

use serde_json::json;
use tower_lsp_server::jsonrpc::Error;
use tower_lsp_server::ls_types::*;

use super::{completion, tree};
use crate::lsp::Result;
use crate::lsp::session::Session;
use crate::lsp::task::Task;

pub async fn execute(session: &Session, params: ExecuteCommandParams) -> Result<LSPAny> {
    match params.command.as_str() {
        tree::COMMAND => open_tree(session, params.arguments).await,
        completion::COMMAND => finish_completion(session, params.arguments).await,
        other => Err(Error::invalid_params(format!("there is no command {other:?}"))),
    }
}

async fn finish_completion(session: &Session, arguments: Vec<LSPAny>) -> Result<LSPAny> {
    let snapshot = session.snapshot();
    if let Some(edit) =
        Task::default().run(&snapshot, |it| completion::finish(it, arguments)).await??
    {
        // A client that waits for this result may not answer a request until it has it.
        let client = session.client.clone();
        tokio::spawn(async move { client.apply_edit(edit).await });
    }
    Ok(LSPAny::Null)
}

/// Opens the file that the command writes, or tells the user where it is.
async fn open_tree(session: &Session, arguments: Vec<LSPAny>) -> Result<LSPAny> {
    let snapshot = session.fresh_snapshot();
    let path = Task::default().run(&snapshot, |it| tree::execute(it, arguments)).await??;
    let uri = snapshot.uri(&path);
    let result = json!({ "uri": uri });

    // A client that waits for this result may not answer a request until it has it.
    let (client, can_show) = (session.client.clone(), session.abilities.show_document);
    tokio::spawn(async move {
        let show =
            ShowDocumentParams { uri, external: None, take_focus: Some(true), selection: None };
        if !can_show || client.show_document(show).await != Ok(true) {
            let message = format!("The tree diagram is in {}", path.display());
            client.show_message(MessageType::INFO, message).await;
        }
    });
    Ok(result)
}
