//! The command line: one file for each command, with its `Args` and its `run`.

mod check;
mod completions;
mod convert;
mod data;
mod diff;
mod findings;
mod fmt;
mod inputs;
mod library;
mod output;
mod rules;
mod sample;
mod tags;
mod tree;
mod validate;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::workspace::Settings;

#[derive(Parser)]
#[command(name = "yangls", version, about, args_conflicts_with_subcommands = true)]
#[command(after_help = "Without a command, yangls is the language server.\n\
                        Exit status: 0 fine, 1 errors found, 2 could not run.")]
struct CommandLine {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    serve: ServeArgs,
}

#[derive(Subcommand)]
enum Command {
    /// Report the faults in modules, folders and Internet-Drafts
    Check(check::Args),
    /// Check XML or JSON data against its modules
    Validate(validate::Args),
    /// Compare two revisions of a module, or two release folders
    Diff(diff::Args),
    /// Format modules in place
    Fmt(fmt::Args),
    /// Print the tree diagram of a module
    Tree(tree::Args),
    /// Convert a module between YANG and YIN, or data between XML and JSON
    Convert(convert::Args),
    /// Print a skeleton of the data that modules describe
    Sample(sample::Args),
    /// Write YANG library data for a set of modules
    Library(library::Args),
    /// List or filter modules by tag
    Tags(tags::Args),
    /// List the rules, or explain one
    Rules(rules::Args),
    /// Print the JSON schema of yangls.toml
    Schema,
    /// Print the completion script for a shell
    Completions(completions::Args),
    /// Run the language server on standard input and output
    Serve(ServeArgs),
}

/// What editors pass out of habit.
#[derive(clap::Args)]
struct ServeArgs {
    /// Accepted for editors that pass it: there is no other transport
    #[arg(long)]
    stdio: bool,
    #[arg(long = "clientProcessId", hide = true)]
    client_process_id: Option<String>,
}

/// How a command that could run ended.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Fine = 0,
    ErrorsFound = 1,
}

impl Status {
    fn failing_if(errors_found: bool) -> Status {
        if errors_found { Status::ErrorsFound } else { Status::Fine }
    }
}

/// Why a command could not run.
struct Failure(String);

impl From<String> for Failure {
    fn from(message: String) -> Failure {
        Failure(message)
    }
}

type Outcome = Result<Status, Failure>;

const COULD_NOT_RUN: u8 = 2;

pub fn run() -> ExitCode {
    let command = CommandLine::parse().command;
    let thread = std::thread::Builder::new().stack_size(crate::STACK_SIZE);
    match thread.spawn(|| dispatch(command)) {
        // A panic has printed its own message.
        Ok(thread) => thread.join().unwrap_or(COULD_NOT_RUN.into()),
        Err(error) => exit_code(Err(Failure(format!("cannot start a thread: {error}")))),
    }
}

fn dispatch(command: Option<Command>) -> ExitCode {
    let Some(command) = command.filter(|command| !matches!(command, Command::Serve(_))) else {
        return crate::lsp::serve();
    };
    // This thread is one of the pool, so that a command with one file wakes no other.
    let pool = rayon::ThreadPoolBuilder::new().stack_size(crate::STACK_SIZE).use_current_thread();
    let is_alone = matches!(&command, Command::Check(args) if args.is_of_one_file());
    let pool = if is_alone { pool.num_threads(1) } else { pool };
    if let Err(error) = pool.build_global() {
        return exit_code(Err(Failure(format!("cannot start threads: {error}"))));
    }
    exit_code(match command {
        Command::Check(args) => check::run(args),
        Command::Diff(args) => diff::run(args),
        Command::Fmt(args) => fmt::run(args),
        Command::Tree(args) => tree::run(args),
        Command::Convert(args) => convert::run(args),
        Command::Validate(args) => validate::run(args),
        Command::Sample(args) => sample::run(args),
        Command::Library(args) => library::run(args),
        Command::Tags(args) => tags::run(args),
        Command::Rules(args) => rules::run(args),
        Command::Schema => output::print_json(&Settings::schema()).map(|()| Status::Fine),
        Command::Completions(args) => completions::run(args),
        Command::Serve(_) => return crate::lsp::serve(),
    })
}

fn exit_code(outcome: Outcome) -> ExitCode {
    match outcome {
        Ok(status) => (status as u8).into(),
        Err(Failure(message)) => {
            output::error(&message);
            COULD_NOT_RUN.into()
        }
    }
}
