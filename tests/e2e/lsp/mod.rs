//! The language server, driven over stdio as an editor would.

mod capabilities;
mod client;
mod connection;
mod text;

mod actions;
mod completion;
mod data;
mod delivery;
mod diagnostics;
mod documents;
mod folders;
mod git;
mod lifecycle;
mod long_work;
mod navigation;
mod release;
mod rendering;
mod stability;
mod structure;
mod sweep;

const PUBLISH: &str = "textDocument/publishDiagnostics";

/// A valid module with `body` on its second line.
fn module(name: &str, body: &str) -> String {
    format!(
        "module {name} {{ yang-version 1.1; namespace \"urn:{name}\"; prefix {name};\n{body}\n}}\n"
    )
}

/// A module `types`, and a module `main` that needs its typedef `t`.
fn importer_and_import() -> [(&'static str, &'static str); 2] {
    [
        (
            "main.yang",
            "module main { namespace \"urn:main\"; prefix m;\n  import types { prefix t; }\n  leaf a { type t:t; }\n}\n",
        ),
        (
            "types.yang",
            "module types { namespace \"urn:types\"; prefix t;\n  typedef t { type string; }\n}\n",
        ),
    ]
}
