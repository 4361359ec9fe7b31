//! A project in a temporary folder, and the binary run in it with nothing of the machine in view.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

pub struct Project {
    /// Holds the project and, beside it, the home folder.
    temporary: TempDir,
    root: PathBuf,
}

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Project {
    /// Each file of `fixture` starts with a line `//- path`.
    pub fn new(fixture: &str) -> Project {
        let temporary = tempfile::tempdir().unwrap();
        let root = dunce::canonicalize(temporary.path()).unwrap().join("project");
        fs::create_dir(&root).unwrap();
        let project = Project { temporary, root };
        for file in fixture.split("//- ").skip(1) {
            let (name, text) = file.split_once('\n').unwrap_or((file, ""));
            project.write(name.trim(), text);
        }
        project
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root.join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The binary, ready to be given arguments.
    pub fn command(&self) -> Command {
        self.isolated(env!("CARGO_BIN_EXE_yangls"))
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        self.run_with_input(arguments, b"")
    }

    pub fn run_with_input(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
        Run::of(self.command().args(arguments), input.as_ref())
    }

    /// What `check` finds, each as `file:line code`.
    #[track_caller]
    pub fn findings(&self, arguments: &[&str]) -> Vec<String> {
        let found = self.run(&[&["check", "--format", "json"], arguments].concat()).json();
        let show = |it: &serde_json::Value| {
            let file = it["file"].as_str().unwrap().replace('\\', "/");
            format!("{file}:{} {}", it["line"], it["code"].as_str().unwrap())
        };
        found.as_array().unwrap().iter().map(show).collect()
    }

    /// Commits every file, in a new repository if there is none.
    pub fn commit(&self) {
        self.git(&["init", "--quiet"]);
        self.git(&["add", "--all"]);
        self.git(&["commit", "--quiet", "--message", "Release"]);
    }

    pub fn git(&self, arguments: &[&str]) {
        let identity = ["-c", "user.name=test", "-c", "user.email=test@example.com"];
        let run = Run::of(self.isolated("git").args(identity).args(arguments), b"");
        assert_eq!(run.status, 0, "{run:?}");
    }

    /// Whether the installed git has reftable, which came with 2.45.
    pub fn has_reftable(&self) -> bool {
        let usage = Run::of(self.isolated("git").args(["init", "-h"]), b"");
        (usage.stdout + &usage.stderr).contains("ref-format")
    }

    /// Writes a shell script that can be run.
    #[cfg(unix)]
    pub fn write_script(&self, name: &str, body: &str) {
        // A file that this process has open for writing cannot be run by a child of another thread.
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        let mut write = self.isolated("sh");
        write.args(["-c", "cat > \"$0\" && chmod +x \"$0\"", name]);
        assert_eq!(Run::of(&mut write, format!("#!/bin/sh\n{body}\n").as_bytes()).status, 0);
    }

    /// A `PATH` whose `git` is outside the project, and runs `prelude` before the real one.
    #[cfg(unix)]
    pub fn path_with_git(&self, prelude: &str) -> String {
        let path = std::env::var("PATH").unwrap();
        self.write_script("../bin/git", &format!("{prelude}\nPATH='{path}' exec git \"$@\""));
        format!("{}:{path}", self.root.with_file_name("bin").display())
    }

    pub fn isolated(&self, program: &str) -> Command {
        let home = self.temporary.path().join("home");
        let mut command = Command::new(program);
        command
            .current_dir(&self.root)
            .env("HOME", &home)
            .env("XDG_CACHE_HOME", home.join("cache"));
        command.env("YANGLS_NO_INSTALLED", "1").env("GIT_CONFIG_NOSYSTEM", "1");
        for name in
            ["YANG_MODPATH", "CLICOLOR_FORCE", "XDG_CONFIG_HOME", "GIT_DIR", "GIT_INDEX_FILE"]
        {
            command.env_remove(name);
        }
        command
    }
}

impl Run {
    pub fn of(command: &mut Command, input: &[u8]) -> Run {
        let command = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        // A command that does not read its input may have ended already.
        let _ = child.stdin.take().unwrap().write_all(input);
        let output = child.wait_with_output().unwrap();
        Run {
            status: output.status.code().expect("the process was killed"),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }
}

/// The folder of real modules that ignored tests use.
pub fn corpus() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/corpus")
}

/// A valid module around `body`, which starts on line 4.
pub fn module(name: &str, body: &str) -> String {
    format!("module {name} {{\n  namespace \"urn:{name}\";\n  prefix {name};\n{body}\n}}\n")
}
