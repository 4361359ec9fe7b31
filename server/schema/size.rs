//! Counts the nodes that statements expand to, without expanding them: sixty groupings can
//! describe 2^60 nodes.

use rustc_hash::FxHashMap;

use super::{Decl, DeclId, Module};
use crate::syntax::Keyword;

/// How many nodes and expansions of `uses` one module may have.
pub const MAX_NODES: usize = 4_000_000;

/// How deep nodes and expansions of `uses` may nest. Code that recurses over nodes relies on it.
pub const MAX_DEPTH: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Oversize {
    TooMany,
    TooDeep,
    /// A grouping uses itself.
    Endless,
}

#[derive(Clone, Copy, Default)]
pub struct Size {
    pub nodes: usize,
    pub depth: usize,
}

/// A running total over the statements of one schema.
#[derive(Default)]
pub struct Sizes {
    total: Size,
    groupings: FxHashMap<DeclId, Result<Size, Oversize>>,
}

/// The statement with which a limit is passed, and which limit.
pub type Excess<'a> = (Decl<'a>, Oversize);

impl<'a> Module<'a> {
    /// Those of the module's own nodes, to which groupings can be added. Whatever expands a whole
    /// module asks this first.
    pub fn sizes(self) -> Result<Sizes, Excess<'a>> {
        let kept = (self == self.schema.module()).then_some(&self.schema.linkage.size);
        if let Some(&total) = kept.and_then(|it| it.get()) {
            return Ok(Sizes { total, ..Sizes::default() });
        }
        let mut sizes = Sizes::default();
        self.body_where(|it| it != Keyword::Grouping).try_for_each(|it| sizes.add(it))?;
        if let Some(kept) = kept {
            kept.get_or_init(|| sizes.total);
        }
        Ok(sizes)
    }
}

impl Sizes {
    /// Adds what `statement` expands to, unless that would pass a limit.
    pub fn add<'a>(&mut self, statement: Decl<'a>) -> Result<(), Excess<'a>> {
        let size = match statement.keyword() {
            Keyword::Grouping => self.grouping(statement, 0),
            _ => self.statement(statement, 0),
        };
        let size = size.map_err(|oversize| (statement, oversize))?;
        if self.total.nodes + size.nodes > MAX_NODES {
            return Err((statement, Oversize::TooMany));
        }
        self.total.join(size);
        Ok(())
    }

    pub fn total(&self) -> Size {
        self.total
    }

    fn statement(&mut self, statement: Decl, depth: usize) -> Result<Size, Oversize> {
        let keyword = statement.keyword();
        let mut size = match keyword {
            _ if depth >= MAX_DEPTH => return Err(Oversize::TooDeep),
            Keyword::Leaf | Keyword::LeafList => Size::default(),
            Keyword::Uses | Keyword::Augment => self.children(statement, depth + 1)?,
            _ if keyword.defines_schema_node() || statement.data_extension().is_some() => {
                self.children(statement, depth + 1)?
            }
            _ => return Ok(Size::default()),
        };
        if let Some(grouping) = statement.is(Keyword::Uses).then(|| statement.target()).flatten() {
            size.join(self.grouping(grouping, depth + 1)?);
        }
        match size {
            _ if size.nodes >= MAX_NODES => Err(Oversize::TooMany),
            _ if depth + size.depth >= MAX_DEPTH => Err(Oversize::TooDeep),
            Size { nodes, depth } => Ok(Size { nodes: nodes + 1, depth: depth + 1 }),
        }
    }

    fn children(&mut self, holder: Decl, depth: usize) -> Result<Size, Oversize> {
        let mut size = Size::default();
        for child in holder.children() {
            size.join(self.statement(child, depth)?);
        }
        Ok(size)
    }

    fn grouping(&mut self, grouping: Decl, depth: usize) -> Result<Size, Oversize> {
        if let Some(&known) = self.groupings.get(&grouping.key()) {
            return known;
        }
        self.groupings.insert(grouping.key(), Err(Oversize::Endless));
        let size = self.children(grouping, depth);
        self.groupings.insert(grouping.key(), size);
        size
    }
}

impl Size {
    /// The most that this can become when `other` is put anywhere in it.
    pub fn plus(self, other: Size) -> Size {
        Size { nodes: self.nodes.saturating_add(other.nodes), depth: self.depth + other.depth }
    }

    pub fn is_within_limits(self) -> bool {
        self.nodes < MAX_NODES && self.depth < MAX_DEPTH
    }

    fn join(&mut self, other: Size) {
        self.nodes = self.nodes.saturating_add(other.nodes);
        self.depth = self.depth.max(other.depth);
    }
}
