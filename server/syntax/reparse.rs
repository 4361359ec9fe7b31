//! Parses an edited text again, reading only the statement that holds the edit.

use std::sync::OnceLock;

use super::parser::Parser;
use super::recovery::BraceRepairs;
use super::tree::{MAX_NESTING, MAX_STATEMENTS, NONE, Record, TreeBuilder, Value};
use super::{Format, Span, Stmt, Tree};

impl Tree {
    /// The same tree as `Tree::parse` gives for `text`, found faster when little has changed.
    pub fn reparse(&self, text: String) -> Tree {
        match self.splice(&text) {
            Some(builder) => builder.finish(text, Format::Yang),
            None => Tree::parse(text, self.format()),
        }
    }

    /// Recovery looks at the whole text, so this applies only between two texts without errors.
    pub(super) fn splice(&self, text: &str) -> Option<TreeBuilder> {
        if self.format() != Format::Yang || !self.errors().is_empty() {
            return None;
        }
        let changed = changed_span(self.text.as_bytes(), text.as_bytes());
        let innermost = self.statement_at(changed.start())?;
        let holds_edit =
            |it: &Stmt| it.keyword_span().end < changed.start && changed.end < it.span().end;
        let old = std::iter::once(innermost).chain(innermost.ancestors()).find(holds_edit)?;
        old.parent()?;

        let growth = (text.len() as u32).wrapping_sub(self.text.len() as u32);
        let repairs = BraceRepairs::default();
        let mut parser = Parser::new(text, old.span().start(), &repairs);
        let depth_left = MAX_NESTING - old.ancestors().count();
        while parser.step() && (1..depth_left).contains(&parser.builder.open.len()) {}
        let fresh = parser.builder;
        let ends_as_before = fresh.records.first()?.span.end == old.span().end.wrapping_add(growth);
        let fits = self.records.len() + fresh.records.len() <= MAX_STATEMENTS;
        (ends_as_before && fits && fresh.open.is_empty() && fresh.errors.is_empty())
            .then(|| self.replace(old, fresh, growth))
    }

    /// `growth` and the change in the number of statements wrap around when they are negative.
    fn replace(&self, old: Stmt, fresh: TreeBuilder, growth: u32) -> TreeBuilder {
        let (first, after) = (old.id().0, old.record().next);
        let added = (fresh.records.len() as u32).wrapping_sub(after - first);
        let moved = |offset: u32| match offset {
            NONE => NONE,
            _ if offset >= old.span().end => offset.wrapping_add(growth),
            _ => offset,
        };
        let moved_span = |span: Span| Span { start: moved(span.start), end: moved(span.end) };
        let renumbered = |index: u32| match index {
            NONE => NONE,
            _ if index >= after => index.wrapping_add(added),
            _ => index,
        };
        let kept = |record: &Record| Record {
            span: moved_span(record.span),
            keyword_end: moved(record.keyword_end),
            argument: moved_span(record.argument),
            block_start: moved(record.block_start),
            parent: renumbered(record.parent),
            next: renumbered(record.next),
            ..*record
        };
        let placed = |record: &Record| Record {
            parent: if record.parent == NONE { old.record().parent } else { record.parent + first },
            next: record.next + first,
            ..*record
        };

        let mut builder = TreeBuilder::default();
        let records = (self.records[..first as usize].iter().map(kept))
            .chain(fresh.records.iter().map(placed))
            .chain(self.records[after as usize..].iter().map(kept));
        builder.records.reserve_exact((self.records.len() as u32).wrapping_add(added) as usize);
        for mut record in records {
            if let Value::Decoded(_) = record.value {
                record.value = builder.decoded(OnceLock::new());
            }
            builder.records.push(record);
        }
        let before = self.comments().iter().copied().take_while(|it| it.start < old.span().start);
        let later = self.comments().iter().copied().skip_while(|it| it.start < old.span().end);
        builder.comments = before.chain(fresh.comments).chain(later.map(moved_span)).collect();
        builder
    }
}

/// The part of `old` that `new` replaces.
fn changed_span(old: &[u8], new: &[u8]) -> Span {
    const CHUNK: usize = 256;
    let equal = |pair: &(&[u8], &[u8])| pair.0 == pair.1;
    let mut prefix =
        CHUNK * old.chunks_exact(CHUNK).zip(new.chunks_exact(CHUNK)).take_while(equal).count();
    prefix += old[prefix..].iter().zip(&new[prefix..]).take_while(|(a, b)| a == b).count();
    let (old_rest, new_rest) = (&old[prefix..], &new[prefix..]);
    let mut suffix = CHUNK
        * old_rest
            .rchunks_exact(CHUNK)
            .zip(new_rest.rchunks_exact(CHUNK))
            .take_while(equal)
            .count();
    let backwards = old_rest.iter().rev().zip(new_rest.iter().rev());
    suffix += backwards.skip(suffix).take_while(|(a, b)| a == b).count();
    Span::new(prefix, old.len() - suffix)
}
