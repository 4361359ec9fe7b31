//! Tests of the built binary.

#![allow(dead_code)]

mod baseline;
mod check;
mod convert;
mod deny;
mod devices;
mod diff;
mod drafts;
mod files;
mod fmt;
mod gate;
mod git;
mod github;
mod impact;
mod library;
mod lsp;
mod recipes;
mod repeats;
mod report;
mod support;
mod tags;
mod tree;
mod unchecked;
#[cfg(unix)]
mod untrusted;
mod validate;
#[cfg(unix)]
mod writing;
