//! Statements and schemas to text: the formatter, tree diagrams, and conversion to YANG and YIN.

pub mod convert;
pub mod format;
