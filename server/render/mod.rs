//! Statements and schemas to text: the formatter, tree diagrams, and conversion to YANG and YIN.

pub mod convert;
pub mod diagram;
pub mod format;
#[cfg(test)]
mod testing;
