//! All the imports or includes of a file at once, as every importer asks for the same ones again.

use std::ffi::OsString;
use std::sync::{Arc, Weak};

use super::memo::Memo;
use super::threads::{idle_cores, warm_with};
use super::{Origin, Resolution, SourceFile, Unmet, Workspace};
use crate::syntax::{Keyword, Stmt};

const SUBMODULES_PER_HELPER: usize = 6;

/// By the path, as a string, which hashes faster: imports and for includes. It keeps no file in memory.
#[derive(Default)]
pub(super) struct Resolutions([Memo<OsString, Arc<Found>>; 2]);

struct Found {
    from: Weak<SourceFile>,
    answers: Vec<(Option<Weak<SourceFile>>, Option<Unmet>)>,
}

impl Workspace {
    /// The `import` or the `include` statements of `from`, each with what it finds.
    pub fn resolve_all<'a>(
        &self,
        from: &'a Arc<SourceFile>,
        keyword: Keyword,
    ) -> Vec<(Stmt<'a>, Resolution)> {
        let statements: Vec<Stmt> = from.tree.body(|it| it == keyword).collect();
        if statements.is_empty() {
            return Vec::new();
        }
        let memo = &self.resolutions.0[usize::from(keyword == Keyword::Include)];
        // What a baseline finds depends on the file that it is the baseline of.
        let known = self.present.is_none().then(|| memo.peek(from.path.as_os_str())).flatten();
        if let Some(answers) = known.as_ref().and_then(|it| self.still_valid(it, from)) {
            return statements.into_iter().zip(answers).collect();
        }
        let is_first = known.is_none() && self.present.is_none();
        if is_first && keyword == Keyword::Include && !from.is_submodule() {
            let helpers = idle_cores(statements.len() / SUBMODULES_PER_HELPER);
            warm_with(helpers, &statements, |&include| drop(self.resolve(from, include)));
        }
        let links: Vec<_> = statements.into_iter().map(|it| (it, self.resolve(from, it))).collect();
        if is_first {
            let weak = |(_, it): &(_, Resolution)| (it.file.as_ref().map(Arc::downgrade), it.unmet);
            let found =
                Found { from: Arc::downgrade(from), answers: links.iter().map(weak).collect() };
            memo.get(from.path.as_os_str(), || Arc::new(found));
        }
        links
    }

    fn still_valid(&self, found: &Found, from: &Arc<SourceFile>) -> Option<Vec<Resolution>> {
        let newest = |file: &Weak<SourceFile>| match file.upgrade()? {
            file if file.origin == Origin::Disk => Some(file),
            file => self.load(&file.path).ok(),
        };
        let answers = found.answers.iter().map(|(file, unmet)| {
            let file = if let Some(file) = file { Some(newest(file)?) } else { None };
            Some(Resolution { file, unmet: *unmet })
        });
        std::ptr::eq(found.from.as_ptr(), Arc::as_ptr(from)).then(|| answers.collect())?
    }
}
