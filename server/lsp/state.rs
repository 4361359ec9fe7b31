//! The newest state of the workspace, and the changes that the client reports to it.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use rustc_hash::FxHashSet;
use tower_lsp_server::ls_types::*;

use super::Snapshot;
use super::abilities::Abilities;
use super::documents::Document;
use super::history::{Moment, Name};
use super::open_data::OpenData;
use super::uris::Uris;
use crate::workspace::settings::FromEditor;
use crate::workspace::{Overrides, Workspace};

pub struct State {
    current: Snapshot,
    /// Documents are parsed when somebody asks, so a burst of edits costs one parse.
    unparsed: FxHashSet<PathBuf>,
    pub last_poll: Poll,
    pub is_edited_since_pull: bool,
}

/// A look for changes on disk.
#[derive(Clone, Copy)]
pub struct Poll {
    pub started: Instant,
    pub cost: Duration,
}

impl Poll {
    pub fn since(started: Instant) -> Poll {
        Poll { started, cost: started.elapsed() }
    }
}

impl State {
    pub fn new(client: Abilities, folders: &[Uri]) -> State {
        let uris = Arc::new(Uris::default());
        let roots: Vec<PathBuf> = folders.iter().filter_map(|uri| uris.learn(uri)).collect();
        let current = Snapshot {
            workspace: Workspace::new(roots, Overrides::default()),
            client: Arc::new(client),
            documents: Arc::default(),
            history: Arc::default(),
            uris,
            checked: Arc::default(),
        };
        State {
            current,
            unparsed: FxHashSet::default(),
            last_poll: Poll::since(Instant::now()),
            is_edited_since_pull: false,
        }
    }

    pub fn now(&self) -> Moment {
        self.current.history.now
    }

    pub fn client(&self) -> Arc<Abilities> {
        self.current.client.clone()
    }

    pub fn document(&self, path: &Path) -> Option<&Document> {
        self.current.documents.get(path)
    }

    pub fn edited_since(&self, moment: Moment) -> Vec<PathBuf> {
        let edited = self.current.documents.iter().filter(|(_, it)| it.changed_at > moment);
        edited.map(|(path, _)| path.clone()).collect()
    }

    pub fn path(&self, uri: &Uri) -> Option<PathBuf> {
        self.current.uris.learn(uri)
    }

    /// The workspace folders, with the client's names for them.
    pub fn folders(&self) -> Vec<(PathBuf, Uri)> {
        let roots = self.current.workspace.roots().iter();
        roots.map(|root| (root.clone(), self.current.uris.uri(root))).collect()
    }

    pub fn is_typing(&self) -> bool {
        !self.unparsed.is_empty()
    }

    pub fn snapshot(&mut self) -> Snapshot {
        for path in std::mem::take(&mut self.unparsed) {
            let documents = Arc::make_mut(&mut self.current.documents);
            let Some(document) = documents.get_mut(&path) else { continue };
            if let Some(data) = &mut document.data {
                data.forget_text();
                document.text.forget_edits();
                continue;
            }
            let moment = document.changed_at;
            self.current.workspace.edit_buffer(&path, &mut document.text);
            self.record_change(&path, moment);
        }
        self.current.clone()
    }

    pub fn open(&mut self, item: TextDocumentItem) -> PathBuf {
        let path = self.current.uris.learn(&item.uri);
        let data = OpenData::of(&item, path.as_deref());
        let TextDocumentItem { uri, version, text, language_id } = item;
        let path = path.unwrap_or_else(|| {
            let is_yin = language_id == "yin"
                || language_id == "xml"
                || text.trim_start().starts_with("<?xml");
            self.current.uris.place_untitled(&uri, is_yin && data.is_none())
        });
        let changed_at = self.advance();
        let document = Document { data, ..Document::new(uri, version, &text, changed_at) };
        Arc::make_mut(&mut self.current.documents).insert(path.clone(), document);
        if !self.current.is_xml_or_json(&path) {
            self.current.workspace.set_buffer(&path, text);
        }
        self.record_change(&path, changed_at);
        path
    }

    pub fn edit(&mut self, params: DidChangeTextDocumentParams) {
        let Some(path) = self.open_path(&params.text_document.uri) else { return };
        let moment = self.advance();
        if !self.unparsed.contains(&path) {
            // The edit may give the module another name.
            self.record_change(&path, moment);
        }
        if let Some(document) = Arc::make_mut(&mut self.current.documents).get_mut(&path) {
            for change in &params.content_changes {
                document.apply(change, self.current.client.encoding);
            }
            document.version = params.text_document.version;
            document.changed_at = moment;
        }
        self.unparsed.insert(path);
        self.is_edited_since_pull = true;
    }

    /// The path of the document, if it was open.
    pub fn close(&mut self, uri: &Uri) -> Option<PathBuf> {
        let path = self.open_path(uri)?;
        // The editor may have saved or renamed the file, and not every editor says so.
        self.poll_disk();
        let moment = self.advance();
        self.record_change(&path, moment);
        Arc::make_mut(&mut self.current.documents).remove(&path);
        self.current.workspace.close_buffer(&path);
        self.current.workspace.drop_unneeded_files();
        Some(path)
    }

    pub fn changed_on_disk(&mut self, uris: impl IntoIterator<Item = Uri>) {
        let paths: Vec<_> = uris.into_iter().filter_map(|it| self.current.uris.path(&it)).collect();
        self.current.workspace.changed_on_disk(&paths);
        self.record_everything();
    }

    /// Finds the changes that no client reports.
    pub fn poll_disk(&mut self) {
        let started = Instant::now();
        if self.current.workspace.refresh() {
            self.record_everything();
        }
        self.last_poll = Poll::since(started);
    }

    pub fn change_folders(&mut self, event: WorkspaceFoldersChangeEvent) {
        let path = |folder: &WorkspaceFolder| self.current.uris.learn(&folder.uri);
        let removed: Vec<PathBuf> = event.removed.iter().filter_map(path).collect();
        let added: Vec<PathBuf> = event.added.iter().filter_map(path).collect();
        let mut roots = self.current.workspace.roots().to_vec();
        roots.retain(|root| !removed.contains(root) && !added.contains(root));
        roots.extend(added);
        self.current.workspace.set_roots(roots);
        self.record_everything();
    }

    pub fn set_editor_settings(&mut self, settings: FromEditor) {
        self.current.workspace.set_editor_settings(settings);
        self.record_everything();
    }

    fn open_path(&self, uri: &Uri) -> Option<PathBuf> {
        let path = self.current.uris.path(uri).filter(|path| self.document(path).is_some());
        if path.is_none() {
            tracing::warn!("{} is not open", uri.as_str());
        }
        path
    }

    fn advance(&mut self) -> Moment {
        self.current.checked = Arc::default();
        Arc::make_mut(&mut self.current.history).now += 1;
        self.now()
    }

    fn record_change(&mut self, path: &Path, moment: Moment) {
        if self.current.is_xml_or_json(path) {
            return;
        }
        let buffer = self.document(path).and_then(|_| self.current.workspace.load(path).ok());
        let names =
            buffer.map(|file| Name::new(file.name())).into_iter().chain(Name::of_path(path));
        Arc::make_mut(&mut self.current.history).record(names, moment);
    }

    fn record_everything(&mut self) {
        self.current.checked = Arc::default();
        Arc::make_mut(&mut self.current.history).record_everything();
    }
}
