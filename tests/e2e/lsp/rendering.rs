//! Formatting and tree diagrams.
