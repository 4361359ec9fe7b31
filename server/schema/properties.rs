//! A node's properties once `refine` and `deviate` have been applied.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::node::OverlayPlace;
use super::{Decl, Node, NodeKind, Schema, Type, Via};
use crate::syntax::Keyword;

pub(super) fn amendments<'a, 'b>(
    schema: &'a Schema,
    overlays: &'b [OverlayPlace],
) -> impl Iterator<Item = Decl<'a>> + use<'a, 'b> {
    let statements = overlays.iter().flat_map(|place| &place.overlay.statements);
    statements.map(move |&id| schema.decl(id)).flat_map(|statement| {
        let refine = statement.is(Keyword::Refine).then_some(statement);
        let deviation = statement.is(Keyword::Deviation).then_some(statement);
        refine
            .into_iter()
            .chain(deviation.into_iter().flat_map(|it| it.children_of(Keyword::Deviate)))
    })
}

impl<'a> Node<'a> {
    /// The `refine` and `deviate` statements that apply to the node, in the order in which they do.
    pub fn amendments(self) -> impl Iterator<Item = Decl<'a>> {
        amendments(self.schema, &self.data.overlays)
    }

    /// The `augment` statements whose target is this node.
    pub fn augments(self) -> impl Iterator<Item = Decl<'a>> {
        let statements = self.data.overlays.iter().flat_map(|place| &place.overlay.statements);
        statements.map(move |&id| self.schema.decl(id)).filter(|it| it.is_augmentation())
    }

    #[inline]
    fn written(self) -> Option<Decl<'a>> {
        self.decl().filter(|_| !self.is_implicit())
    }

    /// False only if no `must` or `when` of its own is in force.
    #[inline]
    pub fn may_have_expressions(self) -> bool {
        let has_any = |it: Decl| it.may_hold(Keyword::Must) || it.may_hold(Keyword::When);
        self.is_amended() || self.written().is_some_and(has_any)
    }

    /// The substatement in force, such as the `mandatory` or the `description`.
    #[inline]
    pub fn property(self, keyword: Keyword) -> Option<Decl<'a>> {
        if self.data.overlays.is_empty() {
            return self.written()?.child(keyword);
        }
        self.properties(keyword).pop()
    }

    pub fn property_arg(self, keyword: Keyword) -> Option<&'a str> {
        self.property(keyword).map(|it| it.arg())
    }

    /// The substatements in force, of a kind that may repeat, such as `must`.
    #[inline]
    pub fn properties(self, keyword: Keyword) -> SmallVec<[Decl<'a>; 2]> {
        if self.data.overlays.is_empty() && !self.written().is_some_and(|it| it.may_hold(keyword)) {
            return SmallVec::new();
        }
        self.properties_before(keyword, None)
    }

    /// As `properties`, but as they stand just before the `refine` or `deviate` `amendment`.
    pub fn properties_before(
        self,
        keyword: Keyword,
        amendment: Option<Decl>,
    ) -> SmallVec<[Decl<'a>; 2]> {
        let mut found = SmallVec::<[Decl; 2]>::new();
        if let Some(written) = self.written() {
            written.children_of(keyword).for_each(|it| found.push(it));
        }
        for holder in self.amendments().take_while(|&it| Some(it) != amendment) {
            let mut given = holder.children_of(keyword).peekable();
            let adds = match holder.arg() {
                _ if given.peek().is_none() => continue,
                _ if holder.is(Keyword::Refine) => {
                    matches!(keyword, Keyword::Must | Keyword::IfFeature)
                }
                "delete" => {
                    given.for_each(|deleted| found.retain(|it| it.arg() != deleted.arg()));
                    continue;
                }
                action => action == "add",
            };
            if !adds {
                found.clear();
            }
            found.extend(given);
        }
        found
    }

    /// Whether `conditions` has a `when`.
    #[inline]
    pub fn is_conditional(self) -> bool {
        let may_be = self.may_have_expressions() || self.siblings().has_conditions;
        may_be && self.conditions(Keyword::When).next().is_some()
    }

    /// The node's `when` or `if-feature` statements, with those of the `uses` and `augment`
    /// statements that put it under its parent.
    pub fn conditions(self, keyword: Keyword) -> impl Iterator<Item = Decl<'a>> {
        let has_any = self.siblings().has_conditions;
        let inherited = self
            .direct_vias()
            .take_while(move |_| has_any)
            .flat_map(Via::conditions)
            .filter(move |it| it.is(keyword));
        self.properties(keyword).into_iter().chain(inherited)
    }

    /// The `when` statements of each `uses` and `augment` that puts nodes directly under this one, each
    /// with the first of those nodes.
    pub fn conditions_of_children(self) -> impl Iterator<Item = (Node<'a>, Decl<'a>)> {
        let has_any = self.family().is_some_and(|(_, family)| family.has_conditions);
        let mut seen = FxHashSet::default();
        let vias = self.children().take_while(move |_| has_any);
        let vias = vias.flat_map(|child| child.direct_vias().map(move |via| (child, via)));
        vias.filter(move |&(_, via)| via.conditions().next().is_some() && seen.insert(via))
            .flat_map(|(child, via)| via.conditions().map(move |it| (child, it)))
            .filter(|(_, condition)| condition.is(Keyword::When))
    }

    /// The `default` statements in force: the node's own, or else its type's (RFC 7950 sections
    /// 7.6.1, 7.7.2 and 7.8.2).
    pub fn defaults(self) -> SmallVec<[Decl<'a>; 2]> {
        let mut defaults = self.properties(Keyword::Default);
        let is_old_leaf_list = self.kind() == NodeKind::LeafList
            && self
                .decl()
                .is_some_and(|it| it.unit().yang_version() == crate::syntax::YangVersion::V1);
        if self.is_key() {
            defaults.clear();
        } else if defaults.is_empty() && !self.is_mandatory_itself() && !is_old_leaf_list {
            defaults.extend(self.value_type().and_then(Type::default));
        }
        defaults
    }

    /// The node's own `units`, or else its type's.
    pub fn units(self) -> Option<Decl<'a>> {
        self.property(Keyword::Units).or_else(|| self.value_type()?.units())
    }

    pub fn min_elements(self) -> u64 {
        self.property_arg(Keyword::MinElements).and_then(|it| it.parse().ok()).unwrap_or(0)
    }

    /// `None` is unbounded.
    pub fn max_elements(self) -> Option<u64> {
        self.property_arg(Keyword::MaxElements)?.parse().ok()
    }

    pub fn has_presence(self) -> bool {
        self.property(Keyword::Presence).is_some()
    }

    /// Whether the node has `mandatory true`, or `min-elements` above zero.
    pub fn is_mandatory_itself(self) -> bool {
        match self.kind() {
            NodeKind::List | NodeKind::LeafList => self.min_elements() > 0,
            _ => self.property_arg(Keyword::Mandatory) == Some("true"),
        }
    }

    /// The `mandatory` or `min-elements` statement in force.
    pub fn demand(self) -> Option<Decl<'a>> {
        self.property(Keyword::Mandatory).or(self.property(Keyword::MinElements))
    }

    /// If this is a mandatory node (RFC 7950 section 3), the node that makes it so: itself, or one
    /// below it through containers without presence. Nodes that fail `counts` are passed over.
    pub fn mandatory_node(self, counts: &impl Fn(Node<'a>) -> bool) -> Option<Node<'a>> {
        if self.is_removed() || !counts(self) {
            None
        } else if self.kind() == NodeKind::Container && !self.has_presence() {
            self.children().find_map(|child| child.mandatory_node(counts))
        } else {
            self.is_mandatory_itself().then_some(self)
        }
    }
}
