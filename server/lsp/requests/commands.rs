//! `workspace/executeCommand`.

use serde_json::json;
use tower_lsp_server::jsonrpc::Error;
use tower_lsp_server::ls_types::*;

use super::tree;
use crate::lsp::Result;
use crate::lsp::session::Session;
use crate::lsp::task::Task;

/// Opens the file that the command writes, or tells the user where it is.
pub async fn execute(session: &Session, params: ExecuteCommandParams) -> Result<LSPAny> {
    if params.command != tree::COMMAND {
        return Err(Error::invalid_params(format!("there is no command {:?}", params.command)));
    }
    let snapshot = session.fresh_snapshot();
    let path = Task::default().run(&snapshot, |it| tree::execute(it, params.arguments)).await??;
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
