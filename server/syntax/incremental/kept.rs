//! The statements that an edit left alone, and how they move into the next tree.

use std::cell::Cell;
use std::sync::OnceLock;

use crate::syntax::quoting::keeps_margin;
use crate::syntax::span::Replacement;
use crate::syntax::tree::{MAX_NESTING, MAX_STATEMENTS, NONE, Record, TreeBuilder, Value};
use crate::syntax::{Span, Stmt, StmtId, SyntaxErrorKind, Tree};

pub struct Kept<'a> {
    pub(super) old: &'a Tree,
    pub(super) replaced: Replacement,
    /// The other kinds of error stand for many places, and the old tree does not say for which.
    has_only_local_errors: bool,
    /// The statement after the last one that was taken, which is mostly the next to be asked for.
    hint: Cell<u32>,
}

impl<'a> Kept<'a> {
    pub(super) fn new(old: &'a Tree, replaced: Replacement) -> Kept<'a> {
        let has_only_local_errors =
            old.errors().iter().all(|error| error.kind == SyntaxErrorKind::Malformed);
        Kept { old, replaced, has_only_local_errors, hint: Cell::new(0) }
    }

    /// For the statements of the new tree, if the edit adds few.
    pub fn room(&self) -> usize {
        self.old.records.len() + 64
    }

    /// Adds to `builder` the faultless statement that starts at `start` in the new `text`, if the old
    /// tree has it and `is_fit` agrees to its new span. Returns its end.
    pub fn take(
        &self,
        builder: &mut TreeBuilder,
        text: &str,
        start: usize,
        is_fit: impl FnOnce(Span) -> bool,
    ) -> Option<usize> {
        let statement = self.starting_at(self.replaced.old_offset(start)?)?;
        let old_span = statement.span();
        let span = Span::new(start, start + old_span.range().len());
        let is_kept = (old_span.end() <= self.replaced.start || start >= self.replaced.new_end)
            && self.has_only_local_errors
            && !statement.is_damaged()
            && !self.old.errors().iter().any(|error| error.span.meets(old_span))
            && (start < self.replaced.start
                || keeps_margin(self.old.text(), old_span, text, start))
            && is_fit(span);
        let shift = span.start.wrapping_sub(old_span.start);
        (is_kept && builder.adopt(statement, statement, shift)).then(|| {
            builder.adopt_comments(self.old, old_span, shift);
            self.hint.set(statement.record().next);
            span.end()
        })
    }

    fn starting_at(&self, start: usize) -> Option<Stmt<'a>> {
        let records = &self.old.records;
        let starts_there =
            |index: &usize| records.get(*index).is_some_and(|it| it.span.start() == start);
        let index = (Some(self.hint.get() as usize).filter(starts_there)).or_else(|| {
            Some(records.partition_point(|it| it.span.start() < start)).filter(starts_there)
        })?;
        Some(self.old.statement(StmtId(index as u32)))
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
