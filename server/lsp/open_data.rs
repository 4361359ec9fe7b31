//! What is kept for one version of an open XML or JSON document.

use std::path::Path;
use std::sync::{Arc, Mutex, OnceLock};

use tower_lsp_server::ls_types::TextDocumentItem;

use crate::ide::data::DataFile;
use crate::syntax::data::{Document, Encoding};
use crate::workspace::file_name;

#[derive(Clone)]
pub struct OpenData {
    encoding: Encoding,
    /// Read when somebody asks, which for another program's file is never.
    pub document: Arc<OnceLock<Arc<Document>>>,
    /// The last that was made of any version, whose modules the next may take.
    pub last: Arc<Mutex<Option<Arc<DataFile>>>>,
}

impl OpenData {
    /// `None` for a module. An untitled buffer has no `path`.
    pub fn of(item: &TextDocumentItem, path: Option<&Path>) -> Option<OpenData> {
        let by_language = match item.language_id.as_str() {
            "yin" => return None,
            _ if path.and_then(file_name::format_of).is_some() => return None,
            "xml" if !item.text.contains("urn:ietf:params:xml:ns:yang:yin:1") => {
                Some(Encoding::Xml)
            }
            "json" | "jsonc" => Some(Encoding::Json),
            _ => None,
        };
        let encoding = path.and_then(file_name::encoding_of).or(by_language)?;
        Some(OpenData { encoding, document: Arc::default(), last: Arc::default() })
    }

    pub fn forget_text(&mut self) {
        self.document = Arc::default();
    }

    pub fn encoding(&self, start: &str) -> Encoding {
        Encoding::of(start).unwrap_or(self.encoding)
    }
}
