//! Comparing two revisions of a module.
