//! Compares `if-feature` statements by the sets of features for which they hold.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Class;
use super::differ::{Differ, GlobalName, Place, global_name, name_of};
use super::pair::{Pair, leftovers, matched};
use super::wording::describe_difference;
use crate::schema::{Decl, Node};
use crate::syntax::Keyword;
use crate::syntax::argument::if_feature::{self, Expr};

/// How many operands one question may evaluate.
const MAX_WORK: usize = 1_000_000;

impl<'a> Differ<'a> {
    /// `statements` are all that are in force on a definition, or on `nodes`.
    pub(super) fn if_features(
        &mut self,
        place: Place<'a>,
        statements: Pair<Vec<Decl<'a>>>,
        nodes: Option<Pair<Node<'a>>>,
    ) {
        let lists = || statements.as_ref().map(|all| all.iter().copied());
        // What both devices serve has met its conditions.
        if self.devices.is_some() || self.sameness.holds_for_all(lists()) {
            return;
        }
        // Where a node can exist, the conditions of its ancestors hold too.
        let nodes = nodes.map_or(Pair::default(), |nodes| nodes.map(Some));
        let given = lists().zip(nodes).map(|(own, node)| {
            let above = node.into_iter().flat_map(Node::ancestors);
            own.chain(above.flat_map(|it| it.conditions(Keyword::IfFeature))).collect::<Vec<_>>()
        });
        let mut names = Features::default();
        for changed in leftovers(&matched(lists(), |it| names.logic(it))) {
            let edit = describe_difference(changed);
            let follows =
                |it: Option<Decl<'a>>, from| it.map_or(Some(true), |it| implies(from, it));
            let is_mandatory =
                || nodes.new.is_some_and(|it| it.mandatory_node(&|_| true).is_some());
            let (class, remark) =
                match (follows(changed.new, &given.old), follows(changed.old, &given.new)) {
                    (None, _) => {
                        self.report_unproven(place, changed, edit);
                        continue;
                    }
                    (Some(false), _) => (Class::Breaking, ""),
                    (_, Some(true)) => (Class::Editorial, "; the same features are needed"),
                    _ if is_mandatory() => (Class::Breaking, ", on a mandatory node"),
                    _ => (Class::Compatible, ""),
                };
            self.report(place, class, changed, edit + remark);
        }
    }

    /// Whether no server has the node unless it supports a feature that the old revision lacked.
    pub(super) fn needs_new_feature(&self, node: Node<'a>) -> bool {
        let mut features = Features::default();
        let mut parts: Vec<Logic> =
            node.conditions(Keyword::IfFeature).map(|it| features.logic(it)).collect();
        let is_new = |(module, name): GlobalName| {
            let mut old = self.roots.old.schema().modules().filter(|it| it.name() == module);
            old.next().is_some_and(|it| it.definition(Keyword::Feature, name).is_none())
        };
        let new = features.numbers.iter().filter(|(name, _)| is_new(**name));
        let unsupported: Vec<Logic> =
            new.map(|(_, &number)| Logic::Feature(number).negated()).collect();
        if unsupported.is_empty() {
            return false;
        }
        parts.extend(unsupported);
        Logic::All(parts).can_hold() == Some(false)
    }
}

/// Whether `wanted` holds wherever all of `given` do. `None` if that is too much work to tell.
fn implies<'a>(given: &[Decl<'a>], wanted: Decl<'a>) -> Option<bool> {
    let mut features = Features::default();
    let mut parts = vec![features.logic(wanted).negated()];
    parts.extend(given.iter().map(|&it| features.logic(it)));
    // A feature is supported only if its own conditions hold (RFC 7950 section 7.20.1).
    let mut pending: Vec<Decl> = given.to_vec();
    let mut seen = FxHashSet::default();
    while let Some(statement) = pending.pop() {
        let named = statement.references().into_iter().filter_map(|it| it.resolve().ok());
        for feature in named.filter(|&it| seen.insert(it)) {
            for condition in feature.children_of(Keyword::IfFeature) {
                let absent = features.feature(name_of(feature)).negated();
                parts.push(Logic::Any(vec![absent, features.logic(condition)]));
                pending.push(condition);
            }
        }
    }
    Logic::All(parts).can_hold().map(|has_exception| !has_exception)
}

/// Numbers the features in the order in which they are met.
#[derive(Default)]
struct Features<'a> {
    numbers: FxHashMap<GlobalName<'a>, usize>,
}

impl<'a> Features<'a> {
    fn feature(&mut self, name: GlobalName<'a>) -> Logic {
        let next = self.numbers.len();
        Logic::Feature(*self.numbers.entry(name).or_insert(next))
    }

    /// An argument that cannot be read is a feature of its own.
    fn logic(&mut self, statement: Decl<'a>) -> Logic {
        match if_feature::parse(statement.arg()) {
            Ok(expression) => self.translate(statement, &expression),
            Err(_) => self.feature(("", statement.arg())),
        }
    }

    fn translate(&mut self, statement: Decl<'a>, expression: &Expr<'a>) -> Logic {
        let mut all = |it: &[Expr<'a>]| it.iter().map(|it| self.translate(statement, it)).collect();
        match expression {
            Expr::And(operands) => Logic::All(all(operands)),
            Expr::Or(operands) => Logic::Any(all(operands)),
            Expr::Not(operand) => self.translate(statement, operand).negated(),
            Expr::Feature(name) => self.feature(global_name(statement, *name)),
        }
    }
}

#[derive(PartialEq, Eq, Hash)]
enum Logic {
    Feature(usize),
    Not(Box<Logic>),
    All(Vec<Logic>),
    Any(Vec<Logic>),
}

impl Logic {
    fn negated(self) -> Logic {
        Logic::Not(Box::new(self))
    }

    /// Tries the features in order, and turns back as soon as those chosen decide the answer.
    fn can_hold(&self) -> Option<bool> {
        let (mut chosen, mut work) = (Vec::new(), 0);
        while work < MAX_WORK {
            match self.value(&chosen, &mut work) {
                Some(true) => return Some(true),
                None => chosen.push(true),
                Some(false) => {
                    let Some(last) = chosen.iter().rposition(|&it| it) else { return Some(false) };
                    chosen.truncate(last);
                    chosen.push(false);
                }
            }
        }
        None
    }

    /// `None` if it depends on a feature that is not among those `chosen`.
    fn value(&self, chosen: &[bool], work: &mut usize) -> Option<bool> {
        *work += 1;
        let (operands, decisive) = match self {
            Logic::Feature(number) => return chosen.get(*number).copied(),
            Logic::Not(operand) => return operand.value(chosen, work).map(|it| !it),
            Logic::All(operands) => (operands, false),
            Logic::Any(operands) => (operands, true),
        };
        let mut outcome = Some(!decisive);
        for operand in operands {
            match operand.value(chosen, work) {
                Some(value) if value == decisive => return Some(decisive),
                Some(_) => {}
                None => outcome = None,
            }
        }
        outcome
    }
}
