//! Where the statements of one tree stand in another.

use std::ops::Range;

use crate::syntax::StmtId;

/// Runs of old ids, each with the new id of its first. Both ascend.
#[derive(Debug, Default)]
pub struct Moves(Vec<(Range<u32>, u32)>);

impl Moves {
    pub(super) fn add(&mut self, run: Range<u32>, to: u32) {
        match self.0.last_mut() {
            Some((last, first)) if last.end == run.start && *first + last.len() as u32 == to => {
                last.end = run.end
            }
            _ => self.0.push((run, to)),
        }
    }

    pub fn successor(&self, old: StmtId) -> Option<StmtId> {
        let (run, first) = self.0.get(self.0.partition_point(|it| it.0.end <= old.0))?;
        run.contains(&old.0).then(|| StmtId(first + (old.0 - run.start)))
    }

    /// The new ids below `end` that no old statement moved to.
    pub(super) fn gaps(&self, end: u32) -> impl Iterator<Item = u32> {
        let starts =
            std::iter::once(0).chain(self.0.iter().map(|(run, first)| first + run.len() as u32));
        starts.zip(self.0.iter().map(|it| it.1).chain([end])).flat_map(|(start, end)| start..end)
    }
}
