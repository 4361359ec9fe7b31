//! Which nodes a set lacks, by its features and deviations.

use super::condition::truth;
use super::set::ModuleSet;
use crate::schema::{Decl, Node};
use crate::syntax::Keyword;
use crate::syntax::argument::name::QName;

/// Displays as the reason, such as `the device does not support feature "x"`.
#[derive(Clone, Copy, Debug)]
pub struct Absence<'a> {
    /// The `if-feature` or the `deviate`.
    pub cause: Decl<'a>,
}

impl ModuleSet {
    /// Why the device lacks `node`, or an ancestor of it.
    pub fn absence<'a>(&self, node: Node<'a>) -> Option<Absence<'a>> {
        node.with_ancestors().find_map(|it| self.own_absence(it))
    }

    /// Why the device would lack `node` even if it had the parent.
    pub(super) fn own_absence<'a>(&self, node: Node<'a>) -> Option<Absence<'a>> {
        self.absence_where(node, |deviate| self.applies(deviate, node))
    }

    /// The same for a node of the set's own `linkage`, all of whose deviations apply.
    pub fn absence_in_whole<'a>(&self, node: Node<'a>) -> Option<Absence<'a>> {
        self.absence_where(node, |_| true)
    }

    fn absence_where<'a>(
        &self,
        node: Node<'a>,
        applies: impl Fn(Decl) -> bool,
    ) -> Option<Absence<'a>> {
        let removes =
            |it: &Decl| it.is(Keyword::Deviate) && it.arg() == "not-supported" && applies(*it);
        let mut conditions = node.conditions(Keyword::IfFeature);
        let cause =
            node.amendments().find(removes).or_else(|| conditions.find(|&it| self.fails(it)));
        cause.map(|cause| Absence { cause })
    }

    /// Why the device lacks what a statement defines or brings, wherever it is used.
    pub fn absence_of_statement<'a>(&self, statement: Decl<'a>) -> Option<Absence<'a>> {
        let mut conditions = statement.children_of(Keyword::IfFeature);
        conditions.find(|&it| self.fails(it)).map(|cause| Absence { cause })
    }

    /// A schema also has the deviations of its own module, which the device may not.
    fn applies(&self, deviate: Decl, node: Node) -> bool {
        let name = deviate.module().name();
        let mut deviated = node.with_ancestors().map(|it| it.module().name());
        deviated
            .any(|it| self.module(it).is_some_and(|it| it.deviations.iter().any(|it| it == name)))
    }

    /// The features of a module that the device does not list may be on or off.
    pub fn fails(&self, condition: Decl) -> bool {
        let is_supported = |name: QName| {
            let file = condition.file();
            let module =
                name.prefix.map_or(Some(condition.module().name()), |it| file.module_of_prefix(it));
            Some(self.has_every_feature || self.module(module?)?.has_feature(name.name))
        };
        truth(condition.arg(), &is_supported) == Some(false)
    }
}

impl std::fmt::Display for Absence<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let words: Vec<&str> = self.cause.arg().split_whitespace().collect();
        match words[..] {
            _ if self.cause.is(Keyword::Deviate) => {
                write!(
                    formatter,
                    "a deviation in \"{}\" marks it not-supported",
                    self.cause.module().name()
                )
            }
            [name] => write!(formatter, "the device does not support feature \"{name}\""),
            _ => write!(formatter, "the device's features make \"{}\" false", words.join(" ")),
        }
    }
}
