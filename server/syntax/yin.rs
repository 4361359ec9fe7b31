//! Reads YIN (RFC 7950 section 13).

use super::Tree;
use super::tree::{Format, TreeBuilder};

pub(super) fn parse(text: String) -> Tree {
    TreeBuilder::default().finish(text, Format::Yin)
}
