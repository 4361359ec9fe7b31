//! The least of a language client that can time requests.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};
use wait4::Wait4;

pub struct Client {
    server: Child,
    output: BufReader<ChildStdout>,
    last_id: u64,
}

fn uri(path: &Path) -> String {
    tower_lsp_server::ls_types::Uri::from_file_path(path).expect("an absolute path").to_string()
}

impl Client {
    pub fn start(root: &Path) -> Client {
        let mut command = Command::new(crate::YANGLS);
        let mut server =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().expect("yangls runs");
        let output = BufReader::new(server.stdout.take().expect("a pipe"));
        let mut client = Client { server, output, last_id: 0 };
        let capabilities = json!({"textDocument": {"diagnostic": {}}});
        client.request("initialize", json!({"rootUri": uri(root), "capabilities": capabilities}));
        client.send(json!({"method": "initialized", "params": {}}));
        client
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = json!("2.0");
        let body = message.to_string();
        let frame = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        self.server
            .stdin
            .as_ref()
            .expect("a pipe")
            .write_all(frame.as_bytes())
            .expect("a live server");
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({"method": method, "params": params}));
    }

    /// Higher than any that a document has had.
    pub fn next_version(&mut self) -> u64 {
        self.last_id += 1;
        self.last_id
    }

    /// Sends a request whose answer nobody waits for.
    pub fn ask(&mut self, method: &str, params: Value) {
        self.last_id += 1;
        self.send(json!({"id": self.last_id, "method": method, "params": params}));
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.ask(method, params);
        loop {
            let mut message = self.receive().expect("an answer");
            if message["id"] == self.last_id && message["method"].is_null() {
                assert!(message["error"].is_null(), "{method}: {message}");
                return message["result"].take();
            }
        }
    }

    fn receive(&mut self) -> Option<Value> {
        let headers =
            self.output.by_ref().lines().map_while(Result::ok).take_while(|line| !line.is_empty());
        let length = headers
            .filter_map(|line| line.strip_prefix("Content-Length: ")?.parse().ok())
            .last()?;
        let mut body = vec![0; length];
        self.output.read_exact(&mut body).ok()?;
        serde_json::from_slice(&body).ok()
    }

    /// Opens a file and waits for its diagnostics. Returns its identifier and its text.
    pub fn open(&mut self, file: &Path) -> (Value, String) {
        let text = std::fs::read_to_string(file).expect("a module");
        let item = json!({"uri": uri(file), "languageId": "yang", "version": 1, "text": text});
        self.send(json!({"method": "textDocument/didOpen", "params": {"textDocument": item}}));
        let document = json!({"uri": uri(file)});
        self.request("textDocument/diagnostic", json!({"textDocument": document}));
        (document, text)
    }

    /// Ends the server, and returns its peak memory in megabytes.
    pub fn finish(mut self) -> u64 {
        self.server.kill().expect("a live server");
        self.server.wait4().expect("an exit status").rusage.maxrss >> 20
    }
}
