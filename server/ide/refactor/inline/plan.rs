//! How the substatements of a `uses` become changes to the statements of its grouping.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ide::refactor::requalify::{Respelling, Splice};
use crate::ide::refactor::{is_node, rebase};
use crate::schema::Decl;
use crate::syntax::argument::name::QName;
use crate::syntax::argument::node_id;
use crate::syntax::substatements::{Cardinality, Substatements};
use crate::syntax::{Edit, Keyword, Span, quoting};

/// The methods that give `None` have met something whose meaning they cannot keep.
#[derive(Default)]
pub struct Plan<'a> {
    respellings: FxHashMap<Decl<'a>, Respelling>,
    /// The substatements of those statements whose substatements change.
    bodies: FxHashMap<Decl<'a>, Vec<Entry<'a>>>,
    /// Those statements and all around them.
    reshaped: FxHashSet<Decl<'a>>,
}

/// A statement at a place in the result.
#[derive(Clone)]
pub struct Entry<'a> {
    pub statement: Decl<'a>,
    argument: Argument,
}

/// The argument that a statement has at one place.
#[derive(Clone)]
enum Argument {
    Own,
    Spliced(Vec<Splice>),
    Replaced(String),
}

impl<'a> From<Decl<'a>> for Entry<'a> {
    fn from(statement: Decl<'a>) -> Entry<'a> {
        Entry { statement, argument: Argument::Own }
    }
}

impl<'a> Plan<'a> {
    pub fn respell(&mut self, statement: Decl<'a>, respelling: Respelling) {
        if respelling.keyword.is_some() || !respelling.argument.is_empty() {
            self.respellings.insert(statement, respelling);
        }
    }

    pub fn is_reshaped(&self, statement: Decl<'a>) -> bool {
        self.reshaped.contains(&statement)
    }

    pub fn body(&self, statement: Decl<'a>) -> Vec<Entry<'a>> {
        let unchanged = || statement.children().map(Entry::from).collect();
        self.bodies.get(&statement).cloned().unwrap_or_else(unchanged)
    }

    /// The edits of the keyword and the argument, in order.
    pub fn edits(&self, entry: &Entry<'a>) -> Vec<Edit> {
        let statement = entry.statement;
        let keyword = self.respellings.get(&statement).and_then(|it| it.keyword.clone());
        let mut edits =
            Vec::from_iter(keyword.map(|it| Edit::replace(statement.keyword_span(), it)));
        let in_place = |(range, text): &Splice| {
            let span = statement.span_of(range.clone());
            // A `+` or an escape may stand in the middle of a prefix.
            (span.range().len() == range.len()).then(|| Edit::replace(span, text))
        };
        let spliced: Option<Vec<Edit>> = self.splices(entry).iter().map(in_place).collect();
        match spliced.filter(|_| !matches!(entry.argument, Argument::Replaced(_))) {
            Some(spliced) => edits.extend(spliced),
            None => {
                edits.push(Edit::replace(statement.arg_span(), quoting::quote(&self.value(entry))))
            }
        }
        edits.sort();
        edits
    }

    fn splices<'p>(&'p self, entry: &'p Entry<'a>) -> &'p [Splice] {
        match &entry.argument {
            Argument::Own => self.respellings.get(&entry.statement).map_or(&[], |it| &it.argument),
            Argument::Spliced(splices) => splices,
            Argument::Replaced(_) => &[],
        }
    }

    fn value(&self, entry: &Entry<'a>) -> String {
        if let Argument::Replaced(value) = &entry.argument {
            return value.clone();
        }
        let edit = |(range, text): &Splice| Edit::replace(Span::from(range.clone()), text);
        let edits: Vec<Edit> = self.splices(entry).iter().map(edit).collect();
        Edit::apply(entry.statement.arg(), &edits).expect("each splice is within one name")
    }

    fn body_mut(&mut self, statement: Decl<'a>) -> &mut Vec<Entry<'a>> {
        self.reshaped.extend(statement.with_ancestors());
        self.bodies
            .entry(statement)
            .or_insert_with(|| statement.children().map(Entry::from).collect())
    }

    /// Puts `entry` at its place in the canonical order, after its like.
    fn add(&mut self, parent: Decl<'a>, entry: Entry<'a>) -> Option<()> {
        let (table, keyword) = (Substatements::of(*parent), entry.statement.keyword());
        let is_illegal =
            table.cardinality(keyword, parent.unit().yang_version()) == Cardinality::Never;
        if keyword.is_builtin() && is_illegal {
            return None;
        }
        let rank = |keyword| table.slot(keyword).map(|slot| slot.rank);
        let body = self.body_mut(parent);
        let index = match rank(keyword) {
            Some(own) if !is_node(entry.statement) => body
                .iter()
                .rposition(|it| rank(it.statement.keyword()).is_some_and(|other| other <= own))
                .map_or(0, |last| last + 1),
            _ => body.len(),
        };
        body.insert(index, entry);
        Some(())
    }

    fn remove(&mut self, parent: Decl<'a>, keyword: Keyword) {
        self.body_mut(parent).retain(|it| !it.statement.is(keyword));
    }

    /// Plans what `uses` says of `nodes`, which are those of `grouping`.
    pub fn apply(&mut self, uses: Decl<'a>, grouping: Decl<'a>, nodes: &[Decl<'a>]) -> Option<()> {
        self.pass_on_conditions(uses, nodes)?;
        for amendment in uses.children() {
            if !matches!(amendment.keyword(), Keyword::Refine | Keyword::Augment) {
                continue;
            }
            let steps = node_id::parse(amendment.arg(), 0).ok()?.steps;
            amendment.target_path()?.target()?;
            match find(grouping, &steps)? {
                (inner, rest) if inner.is(Keyword::Uses) => {
                    self.hand_down(amendment, inner, rest)?
                }
                (target, _) if amendment.is(Keyword::Refine) => self.refine(amendment, target)?,
                (target, _) => self.augment(amendment, target)?,
            }
        }
        Some(())
    }

    /// Gives `nodes` the `when`, `if-feature` and `status` of the `uses` or `augment` `holder`.
    fn pass_on_conditions(&mut self, holder: Decl<'a>, nodes: &[Decl<'a>]) -> Option<()> {
        for condition in holder.children() {
            if !condition.keyword().is_builtin() {
                return None;
            }
            if !matches!(condition.keyword(), Keyword::When | Keyword::IfFeature | Keyword::Status)
            {
                continue;
            }
            for &node in nodes {
                match condition.keyword() {
                    Keyword::When => self.when(condition, node)?,
                    Keyword::Status if node.status() >= holder.status() => {}
                    Keyword::Status => {
                        self.remove(node, Keyword::Status);
                        self.add(node, condition.into())?;
                    }
                    _ => self.add(node, condition.into())?,
                }
            }
        }
        Some(())
    }

    fn when(&mut self, when: Decl<'a>, node: Decl<'a>) -> Option<()> {
        let argument = match node.keyword() {
            Keyword::Uses | Keyword::Choice | Keyword::Case => Argument::Own,
            _ => Argument::Spliced(rebase::one_level_down(when.arg())?),
        };
        let mut entry = Entry { statement: when, argument };
        // A statement has one `when` at most, and so one description of it.
        if let Some(own) = node.child(Keyword::When) {
            let both = format!("({}) and ({})", self.value(&entry), self.value(&own.into()));
            let statement = match (when.children().next(), own.children().next()) {
                (None, _) => own,
                (_, None) => when,
                _ => return None,
            };
            entry = Entry { statement, argument: Argument::Replaced(both) };
            self.remove(node, Keyword::When);
        }
        self.add(node, entry)
    }

    /// RFC 7950 section 7.13.2.
    fn refine(&mut self, refine: Decl<'a>, target: Decl<'a>) -> Option<()> {
        for property in refine.children() {
            match property.keyword() {
                Keyword::Must | Keyword::IfFeature => {}
                Keyword::Prefixed => {
                    // Whether it adds to one of its kind or replaces it is the extension's secret.
                    let is_alike =
                        |it: Decl| it.is(Keyword::Prefixed) && it.target() == property.target();
                    (!target.children().any(is_alike)).then_some(())?;
                }
                keyword => self.remove(target, keyword),
            }
        }
        refine.children().try_for_each(|property| self.add(target, property.into()))
    }

    fn augment(&mut self, augment: Decl<'a>, target: Decl<'a>) -> Option<()> {
        let is_added = |it: &Decl| is_node(*it) || it.is(Keyword::Case);
        let nodes: Vec<Decl> = augment.children().filter(is_added).collect();
        // The conditions belong to the cases, and one that is not written out cannot have them.
        let has_conditions = augment
            .children()
            .any(|it| matches!(it.keyword(), Keyword::When | Keyword::IfFeature | Keyword::Status));
        if target.is(Keyword::Choice)
            && has_conditions
            && !nodes.iter().all(|it| it.is(Keyword::Case))
        {
            return None;
        }
        self.pass_on_conditions(augment, &nodes)?;
        nodes.into_iter().try_for_each(|node| self.add(target, node.into()))
    }

    /// Moves a `refine` or `augment` to the `uses` that brings its target, where its path is `steps`.
    fn hand_down(&mut self, amendment: Decl<'a>, inner: Decl<'a>, steps: &[QName]) -> Option<()> {
        // Within one `uses`, no order says which of two would win or could see the other's nodes.
        let target = amendment.follow(Some(inner.template()), steps).target()?;
        let is_refined = target.amendments().any(|it| it.parent() == Some(inner));
        let is_added = target.vias().any(|via| via.statement().parent() == Some(inner));
        if is_refined && amendment.is(Keyword::Refine) || is_added {
            return None;
        }
        let passed = (steps[0].start > 0).then(|| (0..steps[0].start, String::new()));
        self.add(
            inner,
            Entry { statement: amendment, argument: Argument::Spliced(Vec::from_iter(passed)) },
        )
    }
}

/// The statement in `holder` that `steps` lead to; or the `uses` that they lead into, with the
/// steps that are left. `None` for a node that has no statement.
fn find<'a, 's, 'n>(
    holder: Decl<'a>,
    steps: &'s [QName<'n>],
) -> Option<(Decl<'a>, &'s [QName<'n>])> {
    let Some((step, rest)) = steps.split_first() else { return Some((holder, steps)) };
    let is_named = |it: &Decl| {
        it.keyword().defines_schema_node()
            && step.name == if it.has_arg() { it.arg() } else { it.keyword().name() }
    };
    let Some(child) = holder.children().find(is_named) else {
        let brings = |uses: &Decl| uses.template().children().any(|it| it.name() == step.name);
        return Some((holder.children_of(Keyword::Uses).find(brings)?, steps));
    };
    let is_shorthand = holder.is(Keyword::Choice) && !child.is(Keyword::Case);
    find(child, if is_shorthand { rest.get(1..)? } else { rest })
}
