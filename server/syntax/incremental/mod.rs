//! From the tree of an open document to that of its next version.
//!
//! The grammar parses the edited rope with its old tree. The statement around what changed in that
//! tree is lowered again. Where the grammar finds an error, the recovering reader says what is wrong,
//! and the grammar goes on from its last tree once that is mended.
//! Either takes over the statements that the edits left alone, and the result is always the tree that
//! `Tree::parse` gives.

mod backlog;
mod buffer;
mod delta;
mod indexes;
mod kept;
mod lowering;
mod moves;

pub use buffer::Buffer;
pub use delta::Delta;
pub(super) use kept::Kept;
pub(super) use moves::Moves;
