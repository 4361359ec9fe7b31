//! Counts the nodes that statements expand to, without expanding them: sixty groupings can
//! describe 2^60 nodes.

use std::sync::Arc;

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
#[derive(Clone, Default)]
pub struct Sizes {
    total: Size,
    groupings: FxHashMap<DeclId, Result<Size, Oversize>>,
    /// While the sizes are mere upper bounds, what has been added to them.
    added_to_bounds: Option<Vec<DeclId>>,
}

/// The statement with which a limit is passed, and which limit.
pub type Excess<'a> = (Decl<'a>, Oversize);

impl<'a> Module<'a> {
    /// Those of the module's own nodes, to which groupings can be added. Whatever expands a whole
    /// module asks this first.
    pub fn sizes(self) -> Result<Sizes, Excess<'a>> {
        if self != self.schema.module() {
            return self.count();
        }
        let kept = &self.schema.linkage.sizes;
        let sizes = kept.get().cloned().map_or_else(|| self.count().map(Arc::new), Ok)?;
        Ok(Sizes::clone(kept.get_or_init(|| sizes)))
    }

    fn count(self) -> Result<Sizes, Excess<'a>> {
        let mut sizes = Sizes::default();
        self.body_where(|it| it != Keyword::Grouping).try_for_each(|it| sizes.add(it))?;
        Ok(sizes)
    }
}

impl Sizes {
    /// Upper bounds after edits that added at most `growth` and changed no `uses`.
    pub(super) fn grown(
        &self,
        growth: Size,
        successor: impl Fn(DeclId) -> Option<DeclId>,
    ) -> Sizes {
        let grow = |(&id, size): (&DeclId, &Result<Size, _>)| {
            Some((successor(id)?, Ok(size.ok()?.plus(growth))))
        };
        Sizes {
            total: self.total.plus(growth),
            groupings: self.groupings.iter().filter_map(grow).collect(),
            added_to_bounds: Some(Vec::new()),
        }
    }

    /// Adds what `statement` expands to, unless that would pass a limit.
    pub fn add<'a>(&mut self, statement: Decl<'a>) -> Result<(), Excess<'a>> {
        let outcome = self.add_within_limits(statement);
        let Some(added) = &mut self.added_to_bounds else { return outcome };
        added.push(statement.key());
        if outcome.is_ok() {
            return outcome;
        }
        // It may be only the bounds that pass the limit.
        let (schema, added) = (statement.schema(), std::mem::take(added));
        *self = schema.module().count()?;
        added.into_iter().try_for_each(|id| self.add_within_limits(schema.decl(id)))
    }

    fn add_within_limits<'a>(&mut self, statement: Decl<'a>) -> Result<(), Excess<'a>> {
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

#[test]
fn bounds_that_pass_a_limit_are_counted_again() {
    let fixture =
        crate::fixture::Fixture::new("@ grouping g { anyxml a; } grouping e { uses e; } uses g;");
    let schema = super::Schema::new(&fixture.workspace, &fixture.file("m.yang"));
    let [used, endless] = Vec::from_iter(schema.module().top_level(Keyword::Grouping))[..] else {
        panic!()
    };
    let growth = Size { nodes: MAX_NODES / 3, depth: 1 };
    let mut sizes = schema.module().sizes().unwrap().grown(growth, Some);
    assert_eq!([sizes.add(used), sizes.add(used)], [Ok(()); 2]);
    assert_eq!(sizes.total().nodes, 4);
    assert_eq!(sizes.add(endless), Err((endless, Oversize::Endless)));
}
