//! Finds the change in the modules that is behind something in the data.

use rustc_hash::FxHashMap;

use crate::data::Shape;
use crate::syntax::Keyword;
use crate::versioning::compare::{Change, Presence};
use crate::versioning::report::Report;

/// The modules and names on the way to a data node.
type Route<'a> = Vec<(&'a str, &'a str)>;

pub(super) struct Causes<'r> {
    /// A choice's changes are its parent's.
    by_node: FxHashMap<Route<'r>, Vec<(&'r Change, Presence)>>,
    of_identities: Vec<&'r Change>,
    removed_modules: Vec<&'r str>,
}

impl<'r> Causes<'r> {
    pub fn of(report: &'r Report) -> Causes<'r> {
        let changes = report.modules.iter().flat_map(|it| &it.entries).map(|it| &it.change);
        let mut by_node = FxHashMap::<_, Vec<_>>::default();
        for (change, node) in
            changes.clone().flat_map(|change| change.reach.iter().map(move |it| (change, it)))
        {
            let steps = node.steps().filter(|it| it.is_in_data).map(|it| (it.module, it.name));
            by_node.entry(steps.collect()).or_default().push((change, node.presence));
        }
        let removed = report.modules.iter().filter(|it| it.new.is_none());
        Causes {
            by_node,
            of_identities: changes.filter(|it| it.is_of_identity()).collect(),
            removed_modules: removed.map(|it| it.name.as_str()).collect(),
        }
    }

    /// The first change of the node that `fits`.
    pub fn at<'a>(
        &self,
        shape: &'a Shape<'a>,
        fits: impl Fn(&Change, Presence) -> bool,
    ) -> Option<&'r Change> {
        let nodes = shape.node.into_iter().flat_map(|it| it.with_ancestors());
        let nodes = nodes.filter(|it| it.parent().is_some() && !it.kind().is_choice_or_case());
        let mut steps: Vec<_> = nodes.map(|it| (it.module().name(), it.name())).collect();
        steps.reverse();
        let by_node: &FxHashMap<Route, _> = &self.by_node;
        by_node.get(&steps)?.iter().find(|it| fits(it.0, it.1)).map(|it| it.0)
    }

    /// The same for the node or else its nearest ancestor that has one.
    pub fn around<'a>(
        &self,
        shape: &'a Shape<'a>,
        fits: impl Fn(&Change, Presence) -> bool,
    ) -> Option<&'r Change> {
        shape.with_ancestors().find_map(|it| self.at(it, &fits))
    }

    /// `value` is such as `module:name`.
    pub fn of_identity(&self, value: &str, fits: impl Fn(&Change) -> bool) -> Option<&'r Change> {
        let path = format!("identity {}", value.rsplit(':').next()?);
        self.of_identities.iter().copied().find(|it| it.path == path && fits(it))
    }

    pub fn is_removed(&self, module: &str) -> bool {
        self.removed_modules.contains(&module)
    }
}

/// For `at` and `around`: a change of one of these statements.
pub(super) fn of(keywords: &[Keyword]) -> impl Fn(&Change, Presence) -> bool {
    move |change, _| change.keyword().is_some_and(|it| keywords.contains(&it))
}

/// For the same: the node is removed, has moved or is not supported.
pub(super) fn is_withdrawal(change: &Change, presence: Presence) -> bool {
    presence == Presence::OnlyOld && !change.is_doubt_of_deprecated()
}
