//! The commands of docs/versioning.md, run as they are written there.
