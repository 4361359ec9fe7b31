//! `workspace/symbol`. The index is built when it is first needed.

use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use tower_lsp_server::ls_types::{SymbolInformation, WorkspaceSymbolParams};

use super::outline::information;
use crate::ide::symbols::{Index, Query};
use crate::lsp::convert::Locator;
use crate::lsp::progress::Progress;
use crate::lsp::session::Session;
use crate::lsp::task::Task;
use crate::lsp::{Result, Snapshot, lock};

/// After this long, a search makes do with the files indexed so far.
const PATIENCE: Duration = Duration::from_secs(3);
/// A workspace that takes longer than this to compare with the index is not compared each time.
const QUICK_PASS: Duration = Duration::from_millis(200);
const TITLE: &str = "Indexing YANG modules";

#[derive(Default)]
pub struct Indexer {
    index: Mutex<Index>,
    /// Held during a pass over the files. Holds the earliest time for the next.
    next_pass: tokio::sync::Mutex<Option<Instant>>,
}

pub async fn search(
    session: &Arc<Session>,
    indexer: &Arc<Indexer>,
    params: WorkspaceSymbolParams,
) -> Result<Vec<SymbolInformation>> {
    let (task, token) = (Task::default(), params.work_done_progress_params.work_done_token);
    // The request's own indicator ends with the request, and the server's with the pass.
    let own_progress = token.map(|token| Progress::begin(session, &task.job, TITLE, Some(token)));
    let shown_in = own_progress.is_none().then(|| session.clone());
    let snapshot = session.fresh_snapshot();
    let mut pass = Box::pin(indexer.clone().update(task, snapshot.clone(), shown_in));
    match tokio::time::timeout(PATIENCE, &mut pass).await {
        Ok(outcome) => outcome?,
        Err(_) => drop(tokio::spawn(pass)),
    }
    let (indexer, query) = (indexer.clone(), Query::new(&params.query));
    Task::default().run(&snapshot, move |snapshot| find(&indexer, snapshot, &query)).await
}

impl Indexer {
    /// Reads the files that are new or changed. What it has read stays if it is cancelled.
    async fn update(
        self: Arc<Self>,
        task: Task,
        snapshot: Snapshot,
        shown_in: Option<Arc<Session>>,
    ) -> Result<()> {
        let mut next_pass = self.next_pass.lock().await;
        let started = Instant::now();
        if next_pass.is_some_and(|due| started < due) {
            return Ok(());
        }
        let _progress = shown_in.map(|session| Progress::begin(&session, &task.job, TITLE, None));
        let indexer = self.clone();
        let pass = task.run(&snapshot, move |snapshot| {
            let workspace = &snapshot.workspace;
            let stamped = |path: PathBuf| {
                workspace.stop_if_cancelled();
                (workspace.stamp(&path), path)
            };
            let files = workspace.files().into_iter().map(stamped).collect();
            let outdated = lock(&indexer.index).outdated(files);
            let comparison = started.elapsed();
            workspace.expect_files(outdated.len());
            for (stamp, path) in outdated {
                let file = workspace.read_uncached(&path).ok();
                lock(&indexer.index).insert(path, stamp, file.as_deref());
                workspace.finish_file();
            }
            comparison
        });
        let comparison = pass.await?;
        *next_pass = (comparison > QUICK_PASS).then(|| Instant::now() + 10 * comparison);
        Ok(())
    }
}

fn find(indexer: &Indexer, snapshot: &Snapshot, query: &Query) -> Vec<SymbolInformation> {
    let mut paths = lock(&indexer.index).files_with(query);
    paths.retain(|path| !snapshot.documents.contains_key(path));
    paths.extend(snapshot.documents.keys().filter(|it| !snapshot.is_xml_or_json(it)).cloned());
    let files = paths.iter().filter_map(|path| snapshot.workspace.read_uncached(path).ok());
    let mut found = Vec::new();
    for file in files {
        snapshot.workspace.stop_if_cancelled();
        let mut locator = Locator::new(snapshot);
        for symbol in query.matches(&file) {
            let location = locator.locate(&file, symbol.statement.arg_span());
            let container = symbol.container();
            let mut shown =
                information(symbol.statement, location, container, snapshot.client.symbol_tags);
            shown.name = symbol.label();
            found.push((symbol.rank, shown));
        }
    }
    found.sort_by(|(a, first), (b, second)| {
        (a, &first.location.uri).cmp(&(b, &second.location.uri))
    });
    let shown = found.into_iter().map(|(_, shown)| shown).collect();
    query.keep_best(shown, |it| (it.name.clone(), it.container_name.clone()))
}
