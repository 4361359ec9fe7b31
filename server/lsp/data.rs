//! The open XML and JSON documents, of which only the data of a module gets any answer.

use std::path::Path;
use std::sync::{Arc, Once};

use ropey::Rope;
use tower_lsp_server::ls_types::TextDocumentPositionParams;

use super::positions::Positions;
use super::{Snapshot, lock};
use crate::ide::data::{DataFile, TELLING_BYTES};
use crate::syntax::data::Document;

fn start_of(rope: &Rope) -> String {
    rope.slice(..rope.byte_to_char(TELLING_BYTES.min(rope.len_bytes()))).into()
}

impl Snapshot {
    /// Whether it is data of a module now, or was when it was last asked about.
    pub fn may_be_data(&self, path: &Path) -> bool {
        let was = self
            .documents
            .get(path)
            .and_then(|it| it.data.as_ref())
            .is_some_and(|it| lock(&it.last).is_some());
        was || self.is_data(path)
    }

    fn is_data(&self, path: &Path) -> bool {
        let Some((document, data)) =
            self.documents.get(path).and_then(|it| Some((it, it.data.as_ref()?)))
        else {
            return false;
        };
        let start = start_of(document.text.rope());
        let encoding = data.encoding(&start);
        DataFile::is_ours(&self.workspace, path, start, encoding)
    }

    pub fn data_file(&self, path: &Path) -> Option<Arc<DataFile>> {
        let open = self.documents.get(path)?;
        let data = open.data.as_ref()?;
        if !self.is_data(path) {
            *lock(&data.last) = None;
            return None;
        }
        // A module set is compiled on rayon's threads, which nothing else in the server needs.
        static POOL: Once = Once::new();
        POOL.call_once(|| {
            drop(rayon::ThreadPoolBuilder::new().stack_size(crate::STACK_SIZE).build_global())
        });
        let document = data.document.get_or_init(|| {
            let text = String::from(open.text.rope());
            let encoding = data.encoding(&text);
            Arc::new(Document::parse(text, encoding))
        });
        let last = lock(&data.last).clone();
        let file =
            Arc::new(DataFile::new(&self.workspace, path, document.clone(), last.as_deref()));
        *lock(&data.last) = Some(file.clone());
        Some(file)
    }

    pub fn data_file_at(
        &self,
        params: &TextDocumentPositionParams,
    ) -> Option<(Arc<DataFile>, Positions, usize)> {
        let file = self.data_file(&self.uris.path(&params.text_document.uri)?)?;
        let positions = self.positions_in_data(&file);
        let offset = positions.offset(params.position);
        Some((file, positions, offset))
    }

    pub fn positions_in_data(&self, file: &DataFile) -> Positions {
        Positions::new(file.document.clone(), self.client.encoding, false)
    }
}
