//! Places in files as URIs and ranges.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use tower_lsp_server::ls_types::{Location, Range, Uri};

use crate::ide;
use crate::lsp::Snapshot;
use crate::lsp::positions::Positions;
use crate::syntax::Span;
use crate::workspace::SourceFile;

impl Snapshot {
    pub fn location(&self, location: &ide::Location) -> Location {
        Locator::new(self).locate(&location.file, location.span)
    }

    pub fn locations(&self, locations: &[ide::Location]) -> Vec<Location> {
        let mut locator = Locator::new(self);
        locations.iter().map(|it| locator.locate(&it.file, it.span)).collect()
    }
}

/// Converts many locations, preparing each file once.
pub struct Locator<'a> {
    snapshot: &'a Snapshot,
    files: FxHashMap<*const SourceFile, (Uri, Positions)>,
}

impl<'a> Locator<'a> {
    pub fn new(snapshot: &'a Snapshot) -> Locator<'a> {
        Locator { snapshot, files: FxHashMap::default() }
    }

    pub fn locate(&mut self, file: &Arc<SourceFile>, span: Span) -> Location {
        let (uri, positions) = self.prepared(file);
        Location::new(uri.clone(), positions.range(span))
    }

    pub fn range(&mut self, file: &Arc<SourceFile>, span: Span) -> Range {
        self.prepared(file).1.range(span)
    }

    fn prepared(&mut self, file: &Arc<SourceFile>) -> &(Uri, Positions) {
        let prepare = || (self.snapshot.uri(&file.path), self.snapshot.positions(file));
        self.files.entry(Arc::as_ptr(file)).or_insert_with(prepare)
    }
}
