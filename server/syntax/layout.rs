//! Reads from the indentation and the keywords which brace was meant to close which block.

use std::cmp::Ordering;

use super::Keyword;
use super::lines::{indentation_at, width};
use super::substatements::Substatements;
use super::tree::{NONE, Record};

/// What a statement in a parent that does not allow it weighs, where one misindented line is 1.
const WRONG_PARENT: i64 = 4;

/// A place for a brace that fits this much worse than another is not looked into.
const HOPELESS: i64 = 2 * WRONG_PARENT;

/// Where a `}` could be missing, and how much better the text fits with it.
#[derive(Clone, Copy)]
struct Gap {
    before: usize,
    gain: i64,
}

pub(super) struct Layout<'a> {
    pub text: &'a str,
    pub records: &'a [Record],
}

impl Layout<'_> {
    /// Lines longer than this have no layout to read, and measuring them would be slow.
    const MAX_LINE: usize = 1000;

    fn indent(&self, offset: usize) -> usize {
        self.margin(offset).unwrap_or_else(|| {
            let from = self.text.floor_char_boundary(offset.saturating_sub(Self::MAX_LINE));
            width(indentation_at(&self.text[from..], offset - from))
        })
    }

    fn children(&self, parent: usize) -> impl Iterator<Item = usize> {
        let record = &self.records[parent];
        let end = if self.is_open(parent) { self.records.len() } else { record.next as usize };
        let within = move |index: usize| (index < end).then_some(index);
        std::iter::successors(within(parent + 1), move |&child| {
            within(self.records[child].next as usize).filter(|_| !self.is_open(child))
        })
    }

    fn is_open(&self, index: usize) -> bool {
        let record = &self.records[index];
        record.block_start != NONE && record.span.end == record.keyword_end
    }

    /// The offset of the `}` that closed a statement.
    fn closer(&self, index: usize) -> Option<usize> {
        let record = &self.records[index];
        let is_closed = record.block_start != NONE && !self.is_open(index) && !record.damaged;
        is_closed.then(|| record.span.end() - 1)
    }

    fn opener_indent(&self, index: usize) -> usize {
        self.indent(self.records[index].span.start())
    }

    /// The indentation of the line that starts with `offset`, if one does.
    fn margin(&self, offset: usize) -> Option<usize> {
        let mut margin = 0;
        for byte in self.text.as_bytes()[..offset].iter().rev().take(Self::MAX_LINE) {
            match byte {
                b' ' => margin += 1,
                b'\t' => margin += width("\t"),
                b'\n' | b'\r' => break,
                _ => return None,
            }
        }
        Some(margin)
    }

    /// The token before which one more `}` makes the text fit best. `outermost` is still open.
    ///
    /// A block that lacks its `}` takes the statements after it and its parent's `}`. The parent then
    /// does the same to the grandparent, and so on out to the module, which stays open.
    pub fn missing_closer(&self, outermost: usize) -> Option<usize> {
        // A module that follows in the same file has been taken in whole.
        let is_module = |&index: &usize| {
            matches!(self.records[index].keyword, Keyword::Module | Keyword::Submodule)
                && self.opener_indent(index) <= self.opener_indent(outermost)
        };
        let last = self.children(outermost).take_while(|it| !is_module(it)).last();
        let gap = last.and_then(|it| self.best_gap(it)).filter(|gap| gap.gain > 0);
        let next_module = || self.children(outermost).find(is_module);
        gap.map(|it| it.before).or_else(|| Some(self.records[next_module()?].span.start()))
    }

    /// In `block` or deeper. Of gaps that are as good as each other, the last.
    fn best_gap(&self, block: usize) -> Option<Gap> {
        let closer = self.closer(block);
        if closer.is_none() && !self.is_open(block) {
            return None;
        }
        let shape = Shape::of(self, block);
        let mut gain = closer.map_or(0, |at| shape.gain_of_closer(at));
        let mut best = closer.map(|before| Gap { before, gain });
        // Each child, with the gain if all after it left the block.
        let mut holders = Vec::new();
        for child in self.children(block).collect::<Vec<_>>().into_iter().rev() {
            holders.push((child, gain));
            gain += shape.gain_of_child(child);
            if best.is_none_or(|it| it.gain < gain) {
                best = Some(Gap { before: self.records[child].span.start(), gain });
            }
        }
        let least = best?.gain - HOPELESS;
        let deeper = holders.into_iter().filter(|it| it.1 >= least).filter_map(|(child, outer)| {
            self.best_gap(child).map(|gap| Gap { gain: gap.gain + outer, ..gap })
        });
        deeper.chain(best).max_by_key(|gap| (gap.gain, gap.before))
    }

    pub fn missing_opener(&self, unterminated: &[usize]) -> Option<usize> {
        unterminated.iter().copied().find(|&start| {
            let index = self.records.partition_point(|record| record.span.start() < start);
            let (record, next) = (&self.records[index], self.records.get(index + 1));
            next.is_some_and(|next| can_hold(record, next))
        })
    }

    /// A `}` too many closes its parent, whose own then closes the grandparent, and so on.
    pub fn surplus_closer(&self) -> Option<usize> {
        let closed_early = |&index: &usize| {
            self.closer(index).is_some_and(|closer| self.indent(closer) > self.opener_indent(index))
        };
        let root = self.records.iter().position(|record| record.block_start != NONE);
        let chain = std::iter::successors(root.filter(closed_early), |&parent| {
            let wanted = self.closer(parent).map(|closer| self.indent(closer));
            self.children(parent)
                .filter(closed_early)
                .filter(|&child| Some(self.opener_indent(child)) == wanted)
                .last()
        });
        self.closer(chain.last()?)
    }
}

fn can_hold(parent: &Record, child: &Record) -> bool {
    !parent.keyword.is_builtin()
        || !child.keyword.is_builtin()
        || Substatements::of_keyword(parent.keyword).slot(child.keyword).is_some()
}

/// A block that is not at the top, to judge what belongs to it and what to its parent.
struct Shape<'a> {
    layout: &'a Layout<'a>,
    block: &'a Record,
    parent: &'a Record,
    indent: usize,
    parent_indent: usize,
    /// Whether its first statement is on the line of its `{`.
    is_inline: bool,
    /// Whether the text around it is indented at all.
    is_laid_out: bool,
}

impl<'a> Shape<'a> {
    fn of(layout: &'a Layout<'a>, index: usize) -> Shape<'a> {
        let block = &layout.records[index];
        let parent = block.parent as usize;
        let (indent, parent_indent) = (layout.opener_indent(index), layout.opener_indent(parent));
        let first = layout.children(index).next().map(|it| layout.records[it].span.start());
        let is_inline = first.is_some_and(|at| layout.margin(at).is_none());
        let is_laid_out =
            indent > parent_indent || first.is_some_and(|at| layout.indent(at) > indent);
        let parent = &layout.records[parent];
        Shape { layout, block, parent, indent, parent_indent, is_inline, is_laid_out }
    }

    /// How much better `child` fits the parent than the block.
    fn gain_of_child(&self, child: usize) -> i64 {
        let child = &self.layout.records[child];
        let by_keyword =
            i64::from(can_hold(self.parent, child)) - i64::from(can_hold(self.block, child));
        let by_layout = match self.layout.margin(child.span.start()) {
            None => 0,
            Some(indent) if indent > self.indent => -1,
            _ if self.is_inline => WRONG_PARENT,
            _ => i64::from(self.is_laid_out),
        };
        by_keyword * WRONG_PARENT + by_layout
    }

    /// How much better the `}` at `offset` fits the parent than the block.
    fn gain_of_closer(&self, offset: usize) -> i64 {
        let Some(indent) = self.layout.margin(offset) else { return 0 };
        match indent.abs_diff(self.indent).cmp(&indent.abs_diff(self.parent_indent)) {
            Ordering::Greater if self.is_inline => WRONG_PARENT,
            Ordering::Greater => 1,
            Ordering::Equal => i64::from(self.is_inline),
            Ordering::Less if indent == self.indent => -2,
            Ordering::Less => -1,
        }
    }
}
