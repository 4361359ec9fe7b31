//! `yangls/tree`, and the action that opens the diagram in any editor.

use std::hash::BuildHasher;
use std::path::PathBuf;
use std::sync::Arc;

use serde_json::json;
use tower_lsp_server::jsonrpc::Error;
use tower_lsp_server::ls_types::*;

use crate::ide;
use crate::lsp::{Result, Snapshot, refusal};
use crate::render::diagram::{Diagram, Options, diagram};
use crate::schema::Schema;
use crate::syntax::argument::name::is_identifier;
use crate::workspace::{SourceFile, write_to_cache};

pub const COMMAND: &str = "yangls.openTree";

pub type TreeParams = super::DocumentParams;

pub fn tree(snapshot: &Snapshot, params: TreeParams) -> Result<Option<LSPAny>> {
    let schema = Schema::new(&snapshot.workspace, &snapshot.file(&params.text_document.uri)?);
    let Diagram { text, statements } = draw(&schema)?;
    let places = statements
        .iter()
        .flatten()
        .map(|it| ide::Location { file: it.file().clone(), span: it.arg_span() });
    let mut locations = snapshot.locations(&places.collect::<Vec<_>>()).into_iter();
    let lines: Vec<_> = statements.iter().map(|it| it.and_then(|_| locations.next())).collect();
    Ok(Some(json!({ "text": text, "lines": lines })))
}

pub fn code_action(snapshot: &Snapshot, file: &Arc<SourceFile>) -> Option<CodeAction> {
    file.tree.root()?;
    let title = String::from("Show the tree diagram");
    let arguments = Some(vec![json!(snapshot.uri(&file.path))]);
    let command = Some(Command { title: title.clone(), command: COMMAND.into(), arguments });
    Some(CodeAction { title, kind: Some(CodeActionKind::SOURCE), command, ..CodeAction::default() })
}

/// Writes the diagram to a file, for the editor to open.
pub fn execute(snapshot: &Snapshot, arguments: Vec<LSPAny>) -> Result<PathBuf> {
    let (uri,): (Uri,) = serde_json::from_value(arguments.into())
        .map_err(|_| Error::invalid_params(format!("{COMMAND} takes the URI of a module")))?;
    let file = snapshot.file(&uri)?;
    let text = draw(&Schema::new(&snapshot.workspace, &file))?.text;
    if text.is_empty() {
        return Err(refusal("this module has no schema nodes or groupings to show"));
    }
    // A folder for each source file keeps the diagrams of two revisions apart.
    let folder = rustc_hash::FxBuildHasher.hash_one(&file.path);
    let name = Some(file.name()).filter(|name| is_identifier(name)).unwrap_or("module");
    write_to_cache(&format!("trees/{folder:016x}/{name}.tree"), &text)
        .map_err(|error| refusal(format!("cannot write the tree diagram: {error}")))
}

/// A module that has only groupings shows those (RFC 8340 section 3.2).
fn draw(schema: &Schema) -> Result<Diagram<'_>> {
    let options = Options { structures: true, all_flags: true, ..Options::default() };
    let nodes = diagram(schema, &options).map_err(refusal)?;
    if !nodes.text.is_empty() {
        return Ok(nodes);
    }
    diagram(schema, &Options { groupings: true, ..options }).map_err(refusal)
}
