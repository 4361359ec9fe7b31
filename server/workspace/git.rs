//! The files of a commit, read through one `git cat-file` process for each repository.
//!
//! Its arguments are fixed. Refs and paths go to its standard input, where none can be an option.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::{Arc, Mutex, PoisonError};

use super::store::{Entry, LoadError, MAX_FILE_SIZE, Store};

pub(super) struct Repository {
    top: PathBuf,
    process: Mutex<Process>,
}

struct Process {
    child: Child,
    answers: BufReader<ChildStdout>,
    /// Its standard error: a pipe that nobody reads would fill up.
    complaints: Option<File>,
}

struct Object {
    id: String,
    kind: String,
    bytes: Vec<u8>,
}

/// The top of the work tree that holds `folder`, found without running git.
pub(super) fn top_of<'a>(folder: &'a Path, store: &dyn Store) -> Option<&'a Path> {
    folder.ancestors().find(|it| it.has_root() && store.exists(&it.join(".git")))
}

impl Repository {
    /// Unless `may_fetch`, a partial clone does not go to the network for what it lacks.
    pub fn open(top: &Path, may_fetch: bool) -> Result<Repository, String> {
        let complaints = tempfile::tempfile().ok();
        let stderr = complaints.as_ref().and_then(|file| file.try_clone().ok());
        let mut command = Command::new("git");
        command.args(["cat-file", "--batch", "--follow-symlinks"]).current_dir(top);
        command.env_remove("GIT_DIR").env_remove("GIT_WORK_TREE").env("GIT_TERMINAL_PROMPT", "0");
        command.envs((!may_fetch).then_some(("GIT_NO_LAZY_FETCH", "1")));
        command.stdin(Stdio::piped()).stdout(Stdio::piped());
        command.stderr(stderr.map_or_else(Stdio::null, Stdio::from));
        let mut child = command.spawn().map_err(|error| format!("git cannot be run: {error}"))?;
        let answers = BufReader::new(child.stdout.take().ok_or("git has no output")?);
        Ok(Repository {
            top: top.into(),
            process: Mutex::new(Process { child, answers, complaints }),
        })
    }

    /// The id of the commit that `reference` names at this moment.
    pub fn commit(&self, reference: &str) -> Result<Option<String>, String> {
        match self.object(&format!("{reference}^{{commit}}")) {
            Ok(object) => Ok((object.kind == "commit").then_some(object.id)),
            Err(LoadError::Unreadable(cause)) => Err(cause),
            Err(_) => Ok(None),
        }
    }

    fn object(&self, name: &str) -> Result<Object, LoadError> {
        if name.contains(char::is_control) {
            return Err(LoadError::NotFound);
        }
        let mut process = self.process.lock().unwrap_or_else(PoisonError::into_inner);
        process.ask(name).unwrap_or_else(|_| Err(LoadError::Unreadable(process.last_words())))
    }
}

impl Process {
    fn ask(&mut self, name: &str) -> io::Result<Result<Object, LoadError>> {
        let questions = self.child.stdin.as_mut().ok_or(io::ErrorKind::BrokenPipe)?;
        questions.write_all(format!("{name}\n").as_bytes())?;
        let mut line = String::new();
        if self.answers.read_line(&mut line)? == 0 {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        // "ID KIND SIZE" or, for a link that leads nowhere, "REASON SIZE"; else "NAME missing".
        let words: Vec<&str> = line.split_whitespace().collect();
        let Some(size) = words.last().and_then(|size| size.parse::<u64>().ok()) else {
            return Ok(Err(LoadError::NotFound));
        };
        let mut bytes = Vec::new();
        let kept = if size > MAX_FILE_SIZE { 0 } else { size };
        (&mut self.answers).take(kept).read_to_end(&mut bytes)?;
        io::copy(&mut (&mut self.answers).take(size - kept + 1), &mut io::sink())?;
        Ok(match words[..] {
            _ if size > MAX_FILE_SIZE => Err(LoadError::TooLarge),
            [id, kind, _] => Ok(Object { id: id.into(), kind: kind.into(), bytes }),
            _ => Err(LoadError::NotFound),
        })
    }

    fn last_words(&mut self) -> String {
        let mut text = String::new();
        if let Some(file) = &mut self.complaints {
            let _ = file.rewind().and_then(|()| file.read_to_string(&mut text));
        }
        let fatal = text.lines().find_map(|line| line.strip_prefix("fatal: "));
        format!("git failed: {}", fatal.unwrap_or("it ended unexpectedly"))
    }
}

impl Drop for Process {
    /// Waiting closes its input, at which it ends.
    fn drop(&mut self) {
        let _ = self.child.wait();
    }
}

/// The work tree as it was at a commit. There is nothing outside it.
pub(super) struct Commit {
    pub repository: Arc<Repository>,
    pub id: String,
}

impl Commit {
    fn object(&self, path: &Path, kind: &str) -> Result<Object, LoadError> {
        let inside = path.strip_prefix(&self.repository.top).map_err(|_| LoadError::NotFound)?;
        let names: Vec<_> = inside.iter().map(|name| name.to_string_lossy()).collect();
        let name = match names.is_empty() {
            true => format!("{}^{{tree}}", self.id),
            false => format!("{}:{}", self.id, names.join("/")),
        };
        Some(self.repository.object(&name)?).filter(|it| it.kind == kind).ok_or(LoadError::NotFound)
    }
}

impl Store for Commit {
    /// A tree is a run of "MODE NAME", a zero byte and a binary id.
    fn list(&self, folder: &Path) -> Result<Vec<Entry>, LoadError> {
        let tree = self.object(folder, "tree")?;
        let mut entries = Vec::new();
        let mut rest = tree.bytes.as_slice();
        while let Some(end) = memchr::memchr(0, rest) {
            if let Some((mode, name)) = String::from_utf8_lossy(&rest[..end]).split_once(' ') {
                let (is_folder, is_link) = (mode == "40000", mode == "120000");
                entries.push(Entry { name: name.into(), is_folder, is_link });
            }
            rest = rest.get(end + 1 + tree.id.len() / 2..).unwrap_or_default();
        }
        Ok(entries)
    }

    fn read(&self, file: &Path, limit: u64) -> Result<Vec<u8>, LoadError> {
        let mut bytes = self.object(file, "blob")?.bytes;
        bytes.truncate(limit as usize);
        Ok(bytes)
    }

    fn exists(&self, path: &Path) -> bool {
        self.object(path, "tree").or_else(|_| self.object(path, "blob")).is_ok()
    }
}
