//! Questions to a running `git cat-file --batch`, and its answers.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use crate::workspace::store::MAX_FILE_SIZE;

/// Git waits for ever if a repository has it read a named pipe.
pub(super) const PATIENCE: Duration = Duration::from_secs(15);

pub(super) struct Process {
    child: Child,
    answers: Receiver<Option<Object>>,
    /// Its standard error: a pipe that nobody reads would fill up.
    complaints: Option<File>,
    patience: Duration,
}

pub(super) struct Object {
    pub id: String,
    pub kind: String,
    /// `None` past the size limit.
    pub bytes: Option<Vec<u8>>,
}

/// Why a process is of no more use.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum End {
    Failed(String),
    Hung,
}

impl Process {
    pub fn start(mut command: Command, patience: Duration) -> Result<Process, End> {
        let cannot_run = |error| End::Failed(format!("git cannot be run: {error}"));
        // Without a temporary folder git still works, and only the cause of a failure is unknown.
        let complaints = tempfile::tempfile().ok();
        let stderr = complaints.as_ref().and_then(|file| file.try_clone().ok());
        let (output, stdout) = io::pipe().map_err(cannot_run)?;
        command.stdin(Stdio::piped()).stdout(stdout);
        command.stderr(stderr.map_or_else(Stdio::null, Stdio::from));
        let (sender, answers) = mpsc::channel();
        let forward = move || {
            let mut output = BufReader::new(output);
            while read_answer(&mut output).is_ok_and(|answer| sender.send(answer).is_ok()) {}
        };
        std::thread::Builder::new().spawn(forward).map_err(cannot_run)?;
        let child = command.spawn().map_err(cannot_run)?;
        Ok(Process { child, answers, complaints, patience })
    }

    /// `None` if the repository lacks the object. `name` is one short line.
    pub fn ask(&mut self, name: &str) -> Result<Option<Object>, End> {
        let question = format!("{name}\n");
        let questions = self.child.stdin.as_mut();
        if questions.is_none_or(|it| it.write_all(question.as_bytes()).is_err()) {
            return Err(self.last_words());
        }
        self.answers.recv_timeout(self.patience).map_err(|error| match error {
            RecvTimeoutError::Timeout => End::Hung,
            RecvTimeoutError::Disconnected => self.last_words(),
        })
    }

    fn last_words(&mut self) -> End {
        let mut bytes = Vec::new();
        if let Some(file) = &mut self.complaints {
            // The failure is reported with or without its cause.
            let _ = file.rewind().and_then(|()| file.read_to_end(&mut bytes));
        }
        let text = String::from_utf8_lossy(&bytes);
        let fatal = text.lines().rev().find_map(|line| line.strip_prefix("fatal: "));
        let cause = fatal.or(text.lines().next_back()).unwrap_or("it ended unexpectedly");
        End::Failed(format!("git failed: {cause}"))
    }
}

/// "ID KIND SIZE", the content and a line break, or else "NAME missing".
fn read_answer(output: &mut impl BufRead) -> io::Result<Option<Object>> {
    let mut line = String::new();
    if output.read_line(&mut line)? == 0 {
        return Err(io::ErrorKind::UnexpectedEof.into());
    }
    let words: Vec<&str> = line.split_whitespace().collect();
    let [id, kind, size] = words[..] else { return Ok(None) };
    let Ok(size) = size.parse::<u64>() else { return Ok(None) };
    let mut content = output.take(size);
    let bytes = if size > MAX_FILE_SIZE {
        io::copy(&mut content, &mut io::sink())?;
        None
    } else {
        let mut bytes = Vec::with_capacity(size as usize);
        content.read_to_end(&mut bytes)?;
        Some(bytes)
    };
    // This is absent if git ended in the middle of a damaged object.
    output.read_exact(&mut [0])?;
    Ok(Some(Object { id: id.into(), kind: kind.into(), bytes }))
}

impl Drop for Process {
    /// It only reads, so it can be ended at any moment. Both calls fail only if it is gone.
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn half_an_object_is_no_answer() {
        let read = |text: &str| read_answer(&mut text.as_bytes()).map(|it| it?.bytes);
        assert_eq!(read("1f blob 3\nabc\n").unwrap().unwrap(), b"abc");
        assert_eq!(read("a b missing\n").unwrap(), None);
        assert!(read("1f blob 3\nab").is_err());
    }

    #[cfg(unix)]
    #[test]
    fn a_process_that_never_answers_is_given_up() {
        let mut command = Command::new("sleep");
        command.arg("600");
        let mut process = Process::start(command, Duration::from_millis(20)).unwrap();
        assert_eq!(process.ask("HEAD").err(), Some(End::Hung));
    }
}
