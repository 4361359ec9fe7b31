//! A small editor. It knows files by their names within a temporary workspace.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::rc::Rc;

use serde_json::{Value, json};
use tower_lsp_server::ls_types::Uri;

use super::connection::Connection;
use super::text::{Encoding, Lines};
use crate::support::Project;

pub struct Client {
    pub connection: Connection,
    /// The server's capabilities.
    pub server: Value,
    /// The notifications and requests from the server that no test has taken yet.
    pub received: Vec<Value>,
    pub encoding: Encoding,
    /// Versions and texts, by name.
    pub buffers: BTreeMap<String, (i64, String)>,
    pub project: Rc<Project>,
    /// By the folder's URI.
    pub folder_settings: BTreeMap<String, Value>,
    /// A request of the server that gets an error.
    pub refused_method: Option<&'static str>,
    settings: Value,
    last_id: i64,
}

impl Client {
    pub fn start(files: &[(&str, &str)]) -> Client {
        Client::with_capabilities(files, super::capabilities::full())
    }

    pub fn with_capabilities(files: &[(&str, &str)], capabilities: Value) -> Client {
        let mut client = Client::uninitialized(files);
        client.initialize(json!({ "capabilities": capabilities }));
        client
    }

    pub fn uninitialized(files: &[(&str, &str)]) -> Client {
        let client = Client::in_project(Rc::new(Project::new("")));
        files.iter().for_each(|(name, text)| client.write(name, text));
        client
    }

    /// Another client and server on the same files, not yet initialized.
    pub fn sibling(&self) -> Client {
        Client::in_project(self.project.clone())
    }

    pub fn in_project(project: Rc<Project>) -> Client {
        Client {
            connection: Connection::spawn(project.command()),
            server: Value::Null,
            received: Vec::new(),
            encoding: Encoding::Utf16,
            buffers: BTreeMap::new(),
            project,
            folder_settings: BTreeMap::new(),
            refused_method: None,
            settings: Value::Null,
            last_id: 0,
        }
    }

    /// The root is the temporary workspace, unless `params` has `workspaceFolders`.
    pub fn initialize(&mut self, mut params: Value) {
        let root = json!([{ "uri": self.uri(""), "name": "workspace" }]);
        params.as_object_mut().unwrap().entry("workspaceFolders").or_insert(root);
        self.server = self.request("initialize", params)["capabilities"].take();
        if self.server["positionEncoding"] == "utf-8" {
            self.encoding = Encoding::Utf8;
        }
        self.notify("initialized", json!({}));
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.connection.send(json!({ "method": method, "params": params }));
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.try_request(method, params).unwrap_or_else(|error| panic!("{method}: {error}"))
    }

    pub fn try_request(&mut self, method: &str, params: Value) -> Result<Value, Value> {
        let id = self.send_request(method, params);
        self.response(id)
    }

    /// Returns the id, for `response`.
    pub fn send_request(&mut self, method: &str, params: Value) -> Value {
        self.last_id += 1;
        self.connection.send(json!({ "id": self.last_id, "method": method, "params": params }));
        json!(self.last_id)
    }

    pub fn response(&mut self, id: Value) -> Result<Value, Value> {
        let mut response = self.take(|it| it.get("method").is_none() && it["id"] == id);
        response.get("error").cloned().map_or_else(|| Ok(response["result"].take()), Err)
    }

    /// The parameters of the next such notification or request from the server.
    pub fn wait_for(&mut self, method: &str) -> Value {
        self.take(|message| message["method"] == method)["params"].take()
    }

    /// The first message that `is_wanted`, waiting for it if need be.
    pub fn take(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(index) = self.received.iter().position(&is_wanted) {
            return self.received.remove(index);
        }
        loop {
            let message = self.connection.receive();
            if let (Some(method), Some(id)) = (message["method"].as_str(), message.get("id")) {
                let result = match method {
                    "workspace/configuration" => {
                        let items = message["params"]["items"].as_array().unwrap();
                        let own =
                            |item: &Value| self.folder_settings.get(item["scopeUri"].as_str()?);
                        items.iter().map(|it| own(it).unwrap_or(&self.settings).clone()).collect()
                    }
                    "window/showDocument" => json!({ "success": true }),
                    _ => Value::Null,
                };
                self.connection.send(match self.refused_method == Some(method) {
                    true => json!({ "id": id, "error": { "code": -32601, "message": "no" } }),
                    false => json!({ "id": id, "result": result }),
                });
            }
            if is_wanted(&message) {
                return message;
            }
            self.received.push(message);
        }
    }

    /// Changes the editor's settings.
    pub fn configure(&mut self, settings: Value) {
        self.notify(
            "workspace/didChangeConfiguration",
            json!({ "settings": { "yangls": settings } }),
        );
        self.settings = settings;
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.project.path(name)
    }

    /// A name with a scheme is its own URI.
    pub fn uri(&self, name: &str) -> String {
        if name.starts_with("untitled:") || name.starts_with("file:") {
            return name.to_owned();
        }
        let uri = Uri::from_file_path(self.path(name)).unwrap();
        uri.as_str().trim_end_matches('/').replace("%40", "@").replace("%2B", "+")
    }

    /// The inverse of `uri`. A file outside the workspace has its full path.
    pub fn name(&self, uri: &Value) -> String {
        let uri = uri.as_str().expect("a URI");
        if self.buffers.contains_key(uri) {
            return uri.to_owned();
        }
        let path = uri.parse::<Uri>().unwrap().to_file_path().unwrap().into_owned();
        path.strip_prefix(self.path("")).unwrap_or(&path).to_str().unwrap().replace('\\', "/")
    }

    /// Of the buffer, or else of the file.
    pub fn text(&self, name: &str) -> String {
        let on_disk =
            || fs::read_to_string(self.path(name)).unwrap_or_else(|it| panic!("{name}: {it}"));
        self.buffers.get(name).map_or_else(on_disk, |(_, text)| text.clone())
    }

    pub fn text_at(&self, name: &str, range: &Value) -> String {
        let text = self.text(name);
        text[Lines::new(&text, self.encoding).span(range).expect("a range in the text")].to_owned()
    }

    /// Parameters that name the document.
    pub fn document(&self, name: &str) -> Value {
        json!({ "textDocument": { "uri": self.uri(name) } })
    }

    /// Parameters for the first match of `marked`, with the cursor at its `$0`.
    pub fn at(&self, name: &str, marked: &str) -> Value {
        let (text, start) = self.locate(name, &marked.replace("$0", ""));
        let position =
            Lines::new(&text, self.encoding).position(start + marked.find("$0").unwrap_or(0));
        json!({ "textDocument": { "uri": self.uri(name) }, "position": position })
    }

    /// Parameters for the range of the first match of `selected`.
    pub fn over(&self, name: &str, selected: &str) -> Value {
        let (text, start) = self.locate(name, selected);
        let range = Lines::new(&text, self.encoding).range(start, start + selected.len());
        json!({ "textDocument": { "uri": self.uri(name) }, "range": range })
    }

    fn locate(&self, name: &str, part: &str) -> (String, usize) {
        let text = self.text(name);
        let start = text.find(part).unwrap_or_else(|| panic!("no {part:?} in:\n{text}"));
        (text, start)
    }

    /// Writes to the disk and tells the server nothing.
    pub fn write(&self, name: &str, text: &str) {
        self.project.write(name, text);
    }

    /// What a client that watches files sends.
    pub fn report_change(&mut self, name: &str) {
        let kind = if self.path(name).exists() { 2 } else { 3 };
        let changes = json!([{ "uri": self.uri(name), "type": kind }]);
        self.notify("workspace/didChangeWatchedFiles", json!({ "changes": changes }));
    }

    pub fn open(&mut self, name: &str) {
        self.open_with(name, &self.text(name));
    }

    pub fn open_with(&mut self, name: &str, text: &str) {
        self.buffers.insert(name.to_owned(), (1, text.to_owned()));
        let item =
            json!({ "uri": self.uri(name), "languageId": "yang", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": item }));
    }

    pub fn close(&mut self, name: &str) {
        self.buffers.remove(name);
        self.notify("textDocument/didClose", self.document(name));
    }

    /// Types `new` over the first match of `old`.
    pub fn replace(&mut self, name: &str, old: &str, new: &str) {
        let range = self.over(name, old)["range"].take();
        self.edit(name, range, new);
    }

    pub fn edit(&mut self, name: &str, range: Value, new: &str) {
        let text = self.edited(name, &json!([{ "range": range, "newText": new }]));
        self.change(name, json!({ "range": range, "text": new }), text);
    }

    /// Applies an array of `TextEdit`s to the buffer, or else to the file.
    pub fn apply_edits(&mut self, name: &str, edits: &Value) {
        let text = self.edited(name, edits);
        if self.buffers.contains_key(name) {
            self.change(name, json!({ "text": text }), text);
        } else {
            self.write(name, &text);
            self.report_change(name);
        }
    }

    fn edited(&self, name: &str, edits: &Value) -> String {
        Lines::new(&self.text(name), self.encoding).edited(edits)
    }

    fn change(&mut self, name: &str, change: Value, text: String) {
        let version = self.buffers[name].0 + 1;
        self.buffers.insert(name.to_owned(), (version, text));
        let document = json!({ "uri": self.uri(name), "version": version });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [change] }),
        );
    }

    /// Applies a `WorkspaceEdit`. A renamed buffer is saved and reopened, with no file event.
    pub fn apply(&mut self, edit: &Value) {
        for (uri, edits) in edit["changes"].as_object().into_iter().flatten() {
            self.apply_edits(&self.name(&json!(uri)), edits);
        }
        for step in edit["documentChanges"].as_array().into_iter().flatten() {
            match step["kind"].as_str() {
                Some("rename") => {
                    self.rename(&self.name(&step["oldUri"]), &self.name(&step["newUri"]))
                }
                Some(_) => drop(fs::File::create_new(self.path(&self.name(&step["uri"]))).unwrap()),
                None => {
                    let name = self.name(&step["textDocument"]["uri"]);
                    let version = self.buffers.get(&name).map(|(version, _)| version);
                    assert_eq!(step["textDocument"]["version"], json!(version), "{name}");
                    self.apply_edits(&name, &step["edits"]);
                }
            }
        }
    }

    pub fn rename(&mut self, old: &str, new: &str) {
        assert!(!self.path(new).exists(), "{new} would be overwritten");
        self.write(new, &self.text(old));
        fs::remove_file(self.path(old)).unwrap();
        if self.buffers.contains_key(old) {
            self.close(old);
            self.open(new);
        } else {
            let files = json!([{ "oldUri": self.uri(old), "newUri": self.uri(new) }]);
            self.notify("workspace/didRenameFiles", json!({ "files": files }));
        }
    }

    /// Pulled, or else the next that are pushed for the buffer's version.
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        let mut items = if self.server.get("diagnosticProvider").is_some() {
            self.request("textDocument/diagnostic", self.document(name))["items"].take()
        } else {
            let (uri, version) = (self.uri(name), json!(self.buffers.get(name).map(|it| it.0)));
            let is_wanted =
                |it: &Value| it["params"]["uri"] == uri && it["params"]["version"] == version;
            let mut pushed =
                self.take(|it| it["method"] == "textDocument/publishDiagnostics" && is_wanted(it));
            pushed["params"]["diagnostics"].take()
        };
        std::mem::take(items.as_array_mut().unwrap())
    }

    pub fn codes(&mut self, name: &str) -> Vec<String> {
        self.diagnostics(name).iter().map(|it| it["code"].as_str().unwrap().to_owned()).collect()
    }

    /// The code actions for the first match of `selected`.
    pub fn actions(&mut self, name: &str, selected: &str) -> Vec<Value> {
        let mut params = self.over(name, selected);
        params["context"] = json!({ "diagnostics": [] });
        serde_json::from_value(self.request("textDocument/codeAction", params)).unwrap()
    }
}
