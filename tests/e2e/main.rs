//! Tests of the built binary.

#![allow(dead_code)]

mod baseline;
mod check;
mod convert;
mod diff;
mod drafts;
mod files;
mod fmt;
mod library;
mod lsp;
mod support;
mod tags;
mod tree;
