//! URIs as paths, and paths as the client spelled them.

use std::path::{Path, PathBuf};
use std::sync::Mutex;

use percent_encoding::{AsciiSet, CONTROLS, NON_ALPHANUMERIC, percent_encode, utf8_percent_encode};
use rustc_hash::FxHashMap;
use serde::Serialize;
use serde_json::Value;
use tower_lsp_server::ls_types::Uri;

use crate::lsp::lock;

const NOT_IN_WORD: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_');
const NOT_IN_SEGMENT: &AsciiSet = &NOT_IN_WORD.remove(b'.').remove(b'~').remove(b'@').remove(b'+');
const NOT_IN_URI: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'[')
    .add(b'\\')
    .add(b']')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');

/// The URIs that the client has used.
#[derive(Default)]
pub struct Uris {
    spellings: Mutex<FxHashMap<PathBuf, Uri>>,
    untitled: Mutex<FxHashMap<Uri, PathBuf>>,
}

impl Uris {
    /// `None` for a URI that names neither a file nor an untitled buffer.
    pub fn path(&self, uri: &Uri) -> Option<PathBuf> {
        file_path(uri, cfg!(windows)).or_else(|| lock(&self.untitled).get(uri).cloned())
    }

    /// Like `path`, and answers will spell the path this way.
    pub fn learn(&self, uri: &Uri) -> Option<PathBuf> {
        let path = self.path(uri)?;
        lock(&self.spellings).insert(path.clone(), uri.clone());
        Some(path)
    }

    /// Gives a buffer that is not a file a path with no folder.
    pub fn place_untitled(&self, uri: &Uri, is_yin: bool) -> PathBuf {
        let name = uri.as_str().strip_prefix("untitled:").unwrap_or(uri.as_str());
        let extension = if is_yin { ".yin" } else { "" };
        let name = format!("untitled:{}{extension}", utf8_percent_encode(name, NOT_IN_WORD));
        let path = PathBuf::from(name);
        lock(&self.untitled).insert(uri.clone(), path.clone());
        lock(&self.spellings).insert(path.clone(), uri.clone());
        path
    }

    /// Follows the client's spelling of the path, or of the nearest folder above it.
    pub fn uri(&self, path: &Path) -> Uri {
        let spellings = lock(&self.spellings);
        if let Some(uri) = spellings.get(path) {
            return uri.clone();
        }
        let known = path.ancestors().find_map(|it| Some((it, spellings.get(it)?.to_string())));
        let (folder, mut text) = known.unwrap_or_else(|| {
            let root = path.ancestors().last().unwrap_or(path);
            (root, root_uri(&root.to_string_lossy()))
        });
        for segment in path.strip_prefix(folder).unwrap_or(path) {
            if !text.ends_with('/') {
                text.push('/');
            }
            text.extend(percent_encode(segment.as_encoded_bytes(), NOT_IN_SEGMENT));
        }
        text.parse().expect("percent-encoded segments after a URI are a URI")
    }
}

/// `root` is `/`, `C:\` or `\\server\share\`.
fn root_uri(root: &str) -> String {
    let root = root.replace('\\', "/");
    let encode =
        |path| utf8_percent_encode(path, const { &NOT_IN_SEGMENT.remove(b'/').remove(b':') });
    match root.strip_prefix("//") {
        Some(share) => format!("file://{}", encode(share)),
        None => format!("file:///{}", encode(root.trim_start_matches('/'))),
    }
}

/// A drive letter becomes a capital, so that a file has one path.
fn file_path(uri: &Uri, is_windows: bool) -> Option<PathBuf> {
    if !uri.scheme().as_str().eq_ignore_ascii_case("file") || !uri.path().is_absolute() {
        return None;
    }
    let path = uri.path().decode().to_string_lossy();
    if !is_windows {
        return Some(PathBuf::from(&*path));
    }
    let host = uri.authority().map_or("", |authority| authority.host());
    let path = match path.as_bytes() {
        [b'/', drive, b':', ..] => format!("{}{}", drive.to_ascii_uppercase() as char, &path[2..]),
        _ => format!("//{host}{path}"),
    };
    Some(PathBuf::from(path.replace('/', "\\")))
}

/// Some clients leave characters such as `[` unencoded, which the protocol types refuse. This
/// encodes them on the way in and restores them on the way out.
#[derive(Default)]
pub struct LaxUris {
    originals: FxHashMap<String, String>,
}

impl LaxUris {
    pub fn make_strict(&mut self, mut message: Value) -> Value {
        visit_uris(&mut message, &mut |uri| {
            if uri.parse::<Uri>().is_err() {
                let strict = utf8_percent_encode(uri, NOT_IN_URI).to_string();
                self.originals.insert(strict.clone(), std::mem::replace(uri, strict));
            }
        });
        message
    }

    /// `None` if the message can go as it is.
    pub fn restore(&self, message: &impl Serialize) -> Option<Value> {
        if self.originals.is_empty() {
            return None;
        }
        let mut message = serde_json::to_value(message).ok()?;
        visit_uris(&mut message, &mut |uri| {
            if let Some(original) = self.originals.get(uri) {
                uri.clone_from(original);
            }
        });
        Some(message)
    }
}

fn visit_uris(value: &mut Value, visit: &mut impl FnMut(&mut String)) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| visit_uris(item, visit)),
        Value::Object(members) => {
            for (key, member) in members {
                match member {
                    Value::String(uri) if key == "uri" || key.ends_with("Uri") => visit(uri),
                    _ => visit_uris(member, visit),
                }
            }
        }
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(uri: &str, is_windows: bool, expected: Option<&str>) {
        let path = file_path(&uri.parse().unwrap(), is_windows);
        assert_eq!(path.as_deref().and_then(Path::to_str), expected, "{uri}");
    }

    #[test]
    fn spellings_of_a_file_give_one_path() {
        check("file:///a%20b/m%401.0.0%2Bx.yang", false, Some("/a b/m@1.0.0+x.yang"));
        check("file://localhost/m@1.0.0+x.yang", false, Some("/m@1.0.0+x.yang"));
        check("file:///c%3A/a/m.yang", true, Some(r"C:\a\m.yang"));
        check("file:///C:/a/m.yang", true, Some(r"C:\a\m.yang"));
        check("file://server/share/m.yang", true, Some(r"\\server\share\m.yang"));
    }

    #[test]
    fn other_uris_are_not_files() {
        check("untitled:/a/m.yang", false, None);
        check("file://", false, None);
    }

    #[test]
    fn roots_of_each_system() {
        assert_eq!(root_uri("/"), "file:///");
        assert_eq!(root_uri(r"C:\"), "file:///C:/");
        assert_eq!(root_uri(r"\\server\a share\"), "file://server/a%20share/");
    }
}
