//! `workspace/symbol`. The index is built when it is first needed.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use tower_lsp_server::ls_types::SymbolInformation;

use super::outline::information;
use crate::ide::symbols::{Index, Query};
use crate::lsp::convert::Locator;
use crate::lsp::progress::Progress;
use crate::lsp::session::Session;
use crate::lsp::worker::on_worker;
use crate::lsp::{Result, Snapshot, lock};

/// After this long, a search makes do with the files indexed so far.
const PATIENCE: Duration = Duration::from_secs(3);
/// A workspace that takes longer than this to compare with the index is not compared each time.
const QUICK_PASS: Duration = Duration::from_millis(200);
const FILES_PER_JOB: usize = 64;

#[derive(Default)]
pub struct Indexer {
    index: Mutex<Index>,
    /// Held during a pass over the files. Holds the earliest time for the next.
    pass: Arc<tokio::sync::Mutex<Option<Instant>>>,
}

pub async fn search(
    session: &Arc<Session>,
    indexer: &Arc<Indexer>,
    query: String,
) -> Result<Vec<SymbolInformation>> {
    let snapshot = session.fresh_snapshot();
    let pass = indexer.pass.clone();
    if let Ok(mut next_pass) = pass.clone().try_lock_owned()
        && next_pass.is_none_or(|due| due <= Instant::now())
    {
        let (session, indexer, snapshot) = (session.clone(), indexer.clone(), snapshot.clone());
        tokio::spawn(async move {
            *next_pass = update(session, indexer, snapshot).await.ok().flatten()
        });
    }
    drop(tokio::time::timeout(PATIENCE, pass.lock()).await);
    let indexer = indexer.clone();
    on_worker(move || find(&indexer, &snapshot, &Query::new(&query))).await
}

/// Reads the files that are new or changed. Returns when it is worth looking again.
async fn update(
    session: Arc<Session>,
    indexer: Arc<Indexer>,
    snapshot: Snapshot,
) -> Result<Option<Instant>> {
    let started = Instant::now();
    let (job_indexer, workspace) = (indexer.clone(), snapshot.workspace.clone());
    let outdated = on_worker(move || {
        let files = workspace.files().into_iter().map(|path| (workspace.stamp(&path), path));
        let files = files.collect();
        lock(&job_indexer.index).outdated(files)
    })
    .await?;
    let comparison = started.elapsed();

    let progress = Progress::begin(&session, "Indexing YANG modules", outdated.len());
    for batch in outdated.chunks(FILES_PER_JOB).map(<[_]>::to_vec) {
        let (job_indexer, workspace, count) =
            (indexer.clone(), snapshot.workspace.clone(), batch.len());
        on_worker(move || {
            for (stamp, path) in batch {
                let file = workspace.read_uncached(&path).ok();
                lock(&job_indexer.index).insert(path, stamp, file.as_deref());
            }
        })
        .await?;
        progress.advance(count);
    }
    Ok((comparison > QUICK_PASS).then(|| Instant::now() + 10 * comparison))
}

fn find(indexer: &Indexer, snapshot: &Snapshot, query: &Query) -> Vec<SymbolInformation> {
    let mut paths = lock(&indexer.index).files_with(query);
    paths.retain(|path| !snapshot.documents.contains_key(path));
    paths.extend(snapshot.documents.keys().cloned());
    let files = paths.iter().filter_map(|path| snapshot.workspace.read_uncached(path).ok());
    let mut found = Vec::new();
    for file in files {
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
