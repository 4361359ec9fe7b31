//! Renames a definition and every reference to it.
