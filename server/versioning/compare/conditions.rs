//! `must` and `when` may be removed or relaxed (RFC 7950 section 11).

use super::Class;
use super::differ::{Differ, Place};
use super::old_data::OldData;
use super::pair::{Pair, leftovers, matched};
use super::wording::describe_difference;
use super::xpath::{Formula, Prover, starts_at_node};
use crate::schema::{Decl, Node};

impl<'a> Differ<'a> {
    /// `statements` are all the `must`, or all the `when`, that are in force on `node`.
    pub(super) fn xpath_conditions(
        &mut self,
        place: Place<'a>,
        statements: Pair<Vec<Decl<'a>>>,
        node: Node<'a>,
    ) {
        let lists = || statements.as_ref().map(|all| all.iter().copied());
        let contexts = lists().map(|all| all.map(starts_at_node));
        if contexts.old.eq(contexts.new) && self.sameness.holds_for_all(lists()) {
            return;
        }
        let conditions = lists().map(|all| all.map(|it| (it, Formula::of(it))).collect::<Vec<_>>());
        let whole = conditions
            .as_ref()
            .map(|all| Formula::All(all.iter().map(|it| it.1.clone()).collect()));
        let pairs = matched(conditions.as_ref(), |it| &it.1);
        for kept in pairs.iter().filter_map(|pair| pair.both()) {
            self.constraint_details(place, kept.map(|it| it.0));
        }
        let mut prover = Prover::default();
        for changed in leftovers(&pairs) {
            let statements = changed.map(|it| it.map(|it| it.0));
            let edit = describe_difference(statements);
            if self.report_marked(place, statements, &edit) {
                continue;
            }
            // Data that was written for the old revision has none of the new nodes.
            let on_old_data = statements.new.and_then(|statement| {
                let old = &mut self.releases.old;
                let mut data = OldData { old, node, statement, has_met_new_node: false };
                let formula = Formula::knowing(statement, &mut |part| data.truth(part));
                data.has_met_new_node.then_some(formula)
            });
            let spares_old_data =
                on_old_data.as_ref().is_some_and(|it| prover.implies(&whole.old, it));
            let fails_old_data = on_old_data == Some(Formula::Any(Vec::new()));
            let mut follows = |it: Option<&(Decl, Formula)>, from| {
                it.is_none_or(|it| prover.implies(from, &it.1))
            };
            let (class, remark) =
                match (follows(changed.new, &whole.old), follows(changed.old, &whole.new)) {
                    (true, true) => (Class::Editorial, "; the constraint is the same"),
                    (true, false) if changed.new.is_none() => (Class::Compatible, ""),
                    (true, false) => (Class::Compatible, ", which relaxes it"),
                    (false, _) if spares_old_data => {
                        (Class::Compatible, ", which constrains only new nodes")
                    }
                    (false, _) if fails_old_data => {
                        (Class::Breaking, ", which is false until the new nodes are set")
                    }
                    (false, true) if changed.old.is_none() => (Class::Breaking, ""),
                    (false, true) => (Class::Breaking, ", which tightens it"),
                    (false, false) => {
                        self.report_unproven(place, statements, edit);
                        continue;
                    }
                };
            self.report(place, class, statements, edit + remark);
        }
    }
}
