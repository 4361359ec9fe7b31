//! The objects of one repository. Its process starts on demand, and again after it has ended.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use super::command;
use super::layout::{Folders, Location};
use super::process::{End, Object, PATIENCE, Process};
use crate::workspace::memo::Memo;
use crate::workspace::store::{FileSystem, LoadError, Stamp, Store};

/// Longer than any ref, and shorter than a pipe's buffer.
const MAX_NAME: usize = 2_000;

const MISSING: &str = "the repository lacks its object, as a partial clone or a damaged one does, \
    and yangls never fetches";

#[derive(Default)]
pub struct Repositories(Memo<Location, Arc<Repository>>);

impl Repositories {
    /// No program in the folders `untrusted` is run for it.
    pub fn at(&self, location: Location, untrusted: &[PathBuf]) -> Arc<Repository> {
        self.0.get(&location, || {
            let (location, untrusted) = (location.clone(), untrusted.to_vec());
            Arc::new(Repository { location, untrusted, state: Mutex::default() })
        })
    }
}

pub struct Repository {
    pub(super) location: Location,
    pub(super) untrusted: Vec<PathBuf>,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    process: Option<Process>,
    /// Of the files that git reads only when it starts.
    stamps: [Option<Stamp>; 2],
    hung_at: Option<Instant>,
}

impl Repository {
    /// The id of the commit that `reference` names at this moment.
    pub fn commit(&self, reference: &str) -> Result<Option<String>, String> {
        // With a colon first, git would read the index.
        let is_unfit = reference.starts_with(':') || reference.contains(char::is_control);
        if is_unfit || reference.len() > MAX_NAME {
            return Ok(None);
        }
        let common = Folders::of(&self.location, &FileSystem).common;
        let stamps = ["config", "shallow"].map(|name| FileSystem.stamp(&common.join(name)));
        let mut state = self.state();
        if std::mem::replace(&mut state.stamps, stamps) != stamps {
            (state.process, state.hung_at) = (None, None);
        }
        let object = self.ask(&mut state, &format!("{reference}^{{commit}}"))?;
        Ok(object.filter(|it| it.kind == "commit").map(|it| it.id))
    }

    /// Of an object that a commit refers to, so that its absence is a fault.
    pub(super) fn content(&self, name: &str) -> Result<Vec<u8>, LoadError> {
        let object = self.ask(&mut self.state(), name).map_err(LoadError::Unreadable)?;
        object.ok_or(LoadError::Unreadable(MISSING.into()))?.bytes.ok_or(LoadError::TooLarge)
    }

    /// Whether a question could take long.
    pub fn is_held_up(&self) -> bool {
        !self.state.try_lock().is_ok_and(|state| state.hung_at.is_none())
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn ask(&self, state: &mut State, name: &str) -> Result<Option<Object>, String> {
        let hung = || format!("git gave no answer in {} seconds", PATIENCE.as_secs());
        if state.hung_at.is_some_and(|at| at.elapsed() < 4 * PATIENCE) {
            return Err(hung());
        }
        let was_running = state.process.is_some();
        let mut answer = self.ask_once(&mut state.process, name);
        // Something else may have ended it since the last question.
        if was_running && matches!(answer, Err(End::Failed(_))) {
            answer = self.ask_once(&mut state.process, name);
        }
        state.hung_at = matches!(answer, Err(End::Hung)).then(Instant::now);
        match answer {
            Ok(object) => Ok(object),
            // Some versions end where others answer that the object is missing.
            Err(End::Failed(cause)) if command::is_refused_fetch(&cause) => Ok(None),
            Err(End::Failed(cause)) => Err(cause),
            Err(End::Hung) => Err(hung()),
        }
    }

    fn ask_once(&self, running: &mut Option<Process>, name: &str) -> Result<Option<Object>, End> {
        let start = || {
            let command = command::cat_file(&self.location, &self.untrusted);
            Process::start(command.map_err(End::Failed)?, PATIENCE)
        };
        let mut process = running.take().map_or_else(start, Ok)?;
        let answer = process.ask(name)?;
        *running = Some(process);
        Ok(answer)
    }
}
