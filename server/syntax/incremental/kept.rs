//! The statements that an edit left alone, and how they move into the next tree.

use std::sync::OnceLock;

use crate::syntax::lines::line_end;
use crate::syntax::quoting::keeps_margin;
use crate::syntax::span::Replacement;
use crate::syntax::tree::{MAX_NESTING, MAX_STATEMENTS, NONE, Record, TreeBuilder, Value};
use crate::syntax::{Span, Stmt, StmtId, SyntaxErrorKind, Tree};

pub struct Kept<'a> {
    pub(super) old: &'a Tree,
    pub(super) replaced: Replacement,
    /// In the new text. What starts after it has kept its column.
    end_of_edited_line: usize,
    /// The other kinds of error stand for many places, and the old tree does not say for which.
    has_only_local_errors: bool,
}

impl<'a> Kept<'a> {
    pub(super) fn new(old: &'a Tree, replaced: Replacement, text: &str) -> Kept<'a> {
        let has_only_local_errors =
            old.errors().iter().all(|error| error.kind == SyntaxErrorKind::Malformed);
        let end_of_edited_line = line_end(text, replaced.new_end);
        Kept { old, replaced, end_of_edited_line, has_only_local_errors }
    }

    /// For the statements of the new tree, if the edit adds few.
    pub fn room(&self) -> usize {
        self.old.records.len() + 64
    }

    /// Adds to `builder` the faultless statement that starts at `start` in the new `text`, if the old
    /// tree has it, and its later siblings while `is_fit` agrees to the new span of them all. Returns
    /// their end.
    pub fn take(
        &self,
        builder: &mut TreeBuilder,
        text: &str,
        start: usize,
        is_fit: impl Fn(Span) -> bool,
    ) -> Option<usize> {
        let old_start = self.replaced.old_offset(start).filter(|_| self.has_only_local_errors)?;
        let first = self.starting_at(old_start)?;
        let moved = |offset: usize| start + (offset - old_start);
        let is_kept = |statement: &Stmt| {
            let (own, run) = (statement.span(), Span::new(old_start, statement.span().end()));
            let has_its_margin = || {
                let start = moved(own.start());
                start > self.end_of_edited_line || keeps_margin(self.old.text(), own, text, start)
            };
            (run.end() <= self.replaced.start
                || (start >= self.replaced.new_end && has_its_margin()))
                && !statement.is_damaged()
                && !self.old.errors().iter().any(|error| error.span.meets(run))
                && is_fit(Span::new(start, moved(run.end())))
        };
        let last = first.with_later_siblings().take_while(is_kept).last()?;
        let shift = (start as u32).wrapping_sub(old_start as u32);
        builder.adopt(first, last, shift).then(|| {
            builder.adopt_comments(self.old, first.span().cover(last.span()), shift);
            moved(last.span().end())
        })
    }

    fn starting_at(&self, start: usize) -> Option<Stmt<'a>> {
        let records = &self.old.records;
        let index = records.partition_point(|it| it.span.start() < start);
        (records.get(index)?.span.start() == start)
            .then(|| self.old.statement(StmtId(index as u32)))
    }
}

impl TreeBuilder {
    /// Adds the siblings from `first` to `last` of another tree with all that they hold, `shift` bytes
    /// on, unless that could pass a limit. A negative shift wraps around.
    pub(super) fn adopt(&mut self, first: Stmt, last: Stmt, shift: u32) -> bool {
        let (old, ids) = (first.tree(), first.id().0..last.record().next);
        let height = old.height - first.ancestors().count() + self.open.len();
        if height >= MAX_NESTING || self.records.len() + ids.len() >= MAX_STATEMENTS {
            return false;
        }
        self.height = self.height.max(height);
        self.stamps.carry(self.records.len() as u32, &old.stamps, ids.clone());
        self.moves.add(ids.clone(), self.records.len() as u32);
        let (start, indices) = (self.records.len(), ids.start as usize..ids.end as usize);
        let (records, renumbering) =
            (&old.records[indices.clone()], (start as u32).wrapping_sub(ids.start));
        let slot = |record: &Record| {
            if let Value::Decoded(slot) = record.value { Some(slot) } else { None }
        };
        let slots = records
            .iter()
            .find_map(slot)
            .and_then(|it| Some(it..records.iter().rev().find_map(slot)? + 1));
        let reslotting =
            slots.as_ref().map_or(0, |it| (self.values.len() as u32).wrapping_sub(it.start));
        self.values.resize_with(self.values.len() + slots.map_or(0, |it| it.len()), OnceLock::new);
        self.keywords.extend_from_slice(&old.keywords[indices]);
        if [shift, renumbering, reslotting] == [0; 3] {
            self.records.extend_from_slice(records);
        } else {
            self.records.extend(records.iter().map(|it| moved(it, shift, renumbering, reslotting)));
        }
        let (mut index, parent) = (start, self.open.last().copied().unwrap_or(NONE));
        while let Some(sibling) = self.records.get_mut(index) {
            let keyword = sibling.keyword;
            (sibling.parent, index) = (parent, sibling.next as usize);
            self.current().into_iter().for_each(|parent| parent.holds.add(keyword));
        }
        true
    }

    pub(super) fn adopt_comments(&mut self, old: &Tree, within: Span, shift: u32) {
        let comments =
            &old.comments()[old.comments().partition_point(|it| it.start < within.start)..];
        self.comments.extend(comments.iter().take_while(|it| it.start < within.end).map(|it| {
            Span { start: it.start.wrapping_add(shift), end: it.end.wrapping_add(shift) }
        }));
    }

    /// Opens a statement whose head stands in the new text as it did in the old.
    pub(super) fn reopen(&mut self, old: Record) {
        self.open(old.keyword, Span { start: old.span.start, end: old.keyword_end });
        let is_decoded = matches!(old.value, Value::Decoded(_));
        let value = if is_decoded { self.decoded(OnceLock::new()) } else { old.value };
        self.set_argument(old.argument, value);
        if let Some(record) = self.current() {
            record.block_start = old.block_start;
        }
    }
}

#[inline]
fn moved(record: &Record, shift: u32, renumbering: u32, reslotting: u32) -> Record {
    let moved = |span: Span| Span {
        start: span.start.wrapping_add(shift),
        end: span.end.wrapping_add(shift),
    };
    Record {
        span: moved(record.span),
        keyword_end: record.keyword_end.wrapping_add(shift),
        argument: moved(record.argument),
        value: match record.value {
            Value::Decoded(slot) => Value::Decoded(slot.wrapping_add(reslotting)),
            value => value,
        },
        block_start: record.block_start.wrapping_add(if record.block_start == NONE {
            0
        } else {
            shift
        }),
        parent: record.parent.wrapping_add(renumbering),
        next: record.next.wrapping_add(renumbering),
        ..*record
    }
}
