//! Completion and refactorings.
