//! Tests of the built binary.

#![allow(dead_code)]

mod baseline;
mod check;
mod convert;
mod deny;
mod diff;
mod drafts;
mod files;
mod fmt;
mod git;
mod github;
mod library;
mod lsp;
mod repeats;
mod support;
mod tags;
mod tree;
mod unchecked;
#[cfg(unix)]
mod untrusted;
#[cfg(unix)]
mod writing;
