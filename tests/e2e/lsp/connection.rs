//! A server process and the messages to and from it.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use serde_json::{Value, json};

/// Only a hang takes this long.
const TIMEOUT: Duration = Duration::from_secs(60);

pub struct Connection {
    pub process: Child,
    messages: Receiver<Value>,
}

impl Connection {
    pub fn spawn(mut command: Command) -> Connection {
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut output = BufReader::new(process.stdout.take().unwrap());
        let (sender, messages) = channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut output)).try_for_each(|it| sender.send(it))
        });
        Connection { process, messages }
    }

    pub fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = json!("2.0");
        self.send_body(&message.to_string());
    }

    pub fn send_body(&mut self, body: &str) {
        self.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.process.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn receive(&self) -> Value {
        self.messages.recv_timeout(TIMEOUT).expect("a message from the server")
    }

    /// Waits for the server to end.
    pub fn exit_code(&mut self) -> Option<i32> {
        let end =
            std::iter::repeat_with(|| self.messages.recv_timeout(TIMEOUT)).find_map(Result::err);
        assert_eq!(end, Some(RecvTimeoutError::Disconnected), "the server is still running");
        self.process.wait().unwrap().code()
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        self.process.kill().and_then(|()| self.process.wait()).ok();
    }
}

fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let header = output.lines().next()?.ok()?;
    let length = header.strip_prefix("Content-Length: ").expect("only messages on stdout");
    output.lines().next()?.ok()?;
    serde_json::from_reader(output.take(length.parse().unwrap())).ok()
}
