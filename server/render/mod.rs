//! Statements and schemas to text: the formatter, tree diagrams, and conversion to YANG and YIN.

pub mod changes;
pub mod convert;
pub mod diagram;
pub mod format;
pub mod markdown;
#[cfg(test)]
mod testing;
