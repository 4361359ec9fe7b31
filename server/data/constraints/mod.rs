//! What holds in a valid data tree (RFC 7950 section 8.1).

mod references;
mod unique;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::fault::{Code, Fault, one_line};
use super::model::{Choice, Shape};
use super::tree::{ItemId, Origin, ROOT, Tree, Trust};
use super::xpath::{Doubt, Evaluator, Program};
use crate::schema::NodeKind;
use crate::syntax::Keyword;
use crate::workspace::settings::DataType;

struct Checker<'t, 'a> {
    evaluator: Evaluator<'t, 'a>,
    has_state: bool,
    uniques: FxHashMap<*const Shape<'a>, Vec<unique::Unique<'a>>>,
    /// The first item whose constraints could not be decided, and how many there are.
    undecided: [Option<(ItemId, usize)>; 2],
}

pub fn check(tree: &mut Tree) {
    let start = match tree.data_type {
        DataType::Config | DataType::Data => tree.operation.unwrap_or(tree.base),
        DataType::Rpc | DataType::Reply | DataType::Notif if let Some(it) = tree.operation => it,
        _ => return,
    };
    let has_state = tree.data_type != DataType::Config;
    // The parent of a subtree has more than the document says, and so has the root above a structure.
    let has_structure = tree.children(ROOT).iter().any(|&it| tree[it].shape.is_structure);
    let is_whole = tree.operation.is_some() || (start == ROOT && !has_structure);
    let mut checker = Checker {
        evaluator: Evaluator::new(tree),
        has_state,
        uniques: FxHashMap::default(),
        undecided: [None; 2],
    };
    checker.settle_unions();
    // What was kept so far may be about members that have changed since.
    checker.evaluator.forget();
    if is_whole {
        checker.item(start)
    } else {
        checker.present_children(start)
    }
    checker.conclude();
}

impl<'a> Checker<'_, 'a> {
    fn tree(&mut self) -> &mut Tree<'a> {
        self.evaluator.tree
    }

    fn has_stopped(&self) -> bool {
        self.evaluator.tree.is_full() || self.evaluator.is_exhausted()
    }

    fn item(&mut self, id: ItemId) {
        let item = self.tree()[id];
        if item.trust == Trust::Faulty || self.has_stopped() {
            return;
        }
        if item.alternative.is_some_and(|it| it.needs_instance()) && !self.has_its_instance(id) {
            return;
        }
        for must in item.shape.musts() {
            self.must(id, must);
        }
        if item.shape.kind.has_children() {
            self.present_children(id);
            if item.trust == Trust::Full {
                self.absent_children(id);
            }
        }
    }

    /// Whether a verdict counts. One that does not is noted, unless a reported fault is the cause.
    fn is_certain(&mut self, id: ItemId, doubt: Doubt) -> bool {
        for (index, cause) in [Doubt::OUTSIDE, Doubt::UNKNOWN].into_iter().enumerate() {
            if doubt.has(cause) {
                self.undecided[index].get_or_insert((id, 0)).1 += 1;
            }
        }
        doubt.is_none()
    }

    fn conclude(&mut self) {
        let causes = [
            "read data outside the document; give the datastore with --operational",
            "read modules that are not found or not implemented, or cannot be evaluated",
        ];
        for ((id, count), cause) in
            self.undecided.into_iter().zip(causes).filter_map(|(it, cause)| Some((it?, cause)))
        {
            let others =
                if count > 1 { format!(", and {} more,", count - 1) } else { String::new() };
            let message = format!(
                "a constraint of {}{others} is not checked, as it may {cause}",
                self.tree()[id].shape
            );
            let fault = Fault::new(Code::Unchecked, self.tree().anchor(id), message);
            self.tree().report(id, fault);
        }
        if let Some((id, statement, limit)) = self.evaluator.exhausted_by() {
            let message = format!(
                "checking stops here: the XPath expressions take more than the limit of {limit} steps"
            );
            let fault = Fault::new(Code::Limit, self.tree().anchor(id), message);
            self.tree().report(id, fault.because_of(Some(statement), "the one that reached it"));
        }
    }

    fn must(&mut self, id: ItemId, must: &'a Program<'a>) {
        let (holds, doubt) = self.evaluator.holds(must, id);
        if !self.is_certain(id, doubt) || holds {
            return;
        }
        let message = match must.statement.child(Keyword::ErrorMessage) {
            Some(own) => one_line(own),
            None => format!(
                "{} breaks its must \"{}\"",
                self.tree()[id].shape,
                one_line(must.statement)
            ),
        };
        let fault = Fault::new(Code::Must, self.tree().place(id), message);
        let fault =
            self.with_readings(fault.because_of(Some(must.statement), "the must"), must, id);
        self.tree().report(id, fault);
    }

    /// Adds the values that the expression read at `context`, and where they stand.
    fn with_readings(
        &mut self,
        mut fault: Fault,
        program: &'a Program<'a>,
        context: ItemId,
    ) -> Fault {
        let readings = self.evaluator.readings(program, context);
        let words: Vec<&str> = readings.iter().map(|it| it.0.as_str()).collect();
        if !words.is_empty() {
            fault.message += &format!(" ({})", words.join(", "));
        }
        for (words, item) in readings {
            let place = item
                .filter(|&it| self.tree()[it].origin == Origin::Written)
                .map(|it| self.tree().place(it));
            if let Some(place) = place.filter(|&it| it != fault.span) {
                fault = fault.see(place, words);
            }
        }
        fault
    }

    fn present_children(&mut self, parent: ItemId) {
        let (mut at, mut reported) = (0, SmallVec::<[u32; 2]>::new());
        while let Some(&first) = self.tree().children(parent).get(at) {
            let shape = self.tree()[first].shape;
            let count =
                if shape.is_repeated() { self.tree().instances(parent, shape).len() } else { 1 };
            let (group, is_written) =
                (at..at + count, self.tree()[first].origin == Origin::Written);
            at += count;
            if !is_written || self.breaks_a_condition(parent, first, &mut reported) {
                continue;
            }
            if shape.is_repeated() {
                self.counts(parent, shape, count);
                self.unique(parent, shape);
            }
            for index in group {
                let child = self.tree().children(parent)[index];
                // An empty container does not choose a case over one that has data.
                let is_void = shape.case.is_some()
                    && self.tree().is_hollow(child)
                    && !self.tree().is_in_force(parent, shape.case);
                if self.tree()[child].origin == Origin::Written && !is_void {
                    self.item(child);
                }
            }
        }
    }

    /// `reported` are the parent's conditions that are known to be false.
    fn breaks_a_condition(
        &mut self,
        parent: ItemId,
        first: ItemId,
        reported: &mut SmallVec<[u32; 2]>,
    ) -> bool {
        let (shape, holder) = (self.tree()[first].shape, self.tree()[parent].shape);
        for &index in &shape.conditions {
            if reported.contains(&index) {
                return true;
            }
            let (holds, doubt) = self.evaluator.condition_holds(parent, index, Some(shape));
            if !self.is_certain(first, doubt) || holds {
                continue;
            } else if self.tree()[first].trust == Trust::Faulty {
                return true;
            }
            let (condition, is_hollow) =
                (&holder.members().conditions[index as usize], self.tree().is_hollow(first));
            let message = format!(
                "{shape} cannot be here, as its when \"{}\" is false",
                one_line(condition.statement)
            );
            let fault = Fault::new(Code::When, self.tree().anchor(first), message)
                .because_of(Some(condition.statement), "the when");
            let mut fault = self.with_readings(
                fault,
                condition.program(holder),
                if condition.is_own { first } else { parent },
            );
            let tree = self.tree();
            for other in tree
                .groups(parent)
                .map(|it| it[0])
                .filter(|&it| it != first && tree[it].shape.conditions.contains(&index))
            {
                fault = fault.see(tree.anchor(other), "this one neither");
            }
            tree.report(first, fault.warning_if(is_hollow));
            reported.extend((!is_hollow).then_some(index));
            return true;
        }
        false
    }

    fn counts(&mut self, parent: ItemId, shape: &'a Shape<'a>, count: usize) {
        let tree = self.tree();
        if let Some(most) = shape.max_elements().filter(|&it| count as u64 > it) {
            let extra = tree.instances(parent, shape)[most as usize];
            let fault = Fault::new(
                Code::TooMany,
                tree.anchor(extra),
                format!("{shape} has {count} entries, and can have at most {most}"),
            );
            tree.report(extra, fault.because_of(shape.property(Keyword::MaxElements), "the limit"));
        } else if (count as u64) < shape.min_elements()
            && tree[parent].trust == Trust::Full
            && shape.is_mandatory()
        {
            let message =
                format!("{shape} needs at least {} entries, and has {count}", shape.min_elements());
            let fault =
                Fault::new(Code::Missing, tree.anchor(tree.instances(parent, shape)[0]), message);
            tree.report_below(
                parent,
                Some(shape),
                fault.because_of(shape.property(Keyword::MinElements), "the limit"),
            );
        }
    }

    fn absent_children(&mut self, parent: ItemId) {
        let members = self.tree()[parent].shape.members();
        for shape in members.demanding(self.has_state) {
            if !self.tree().instances(parent, shape).is_empty()
                || !self.is_configured(parent, shape.module_name())
            {
                continue;
            } else if !shape.is_mandatory() {
                let (implicit, _) = self.evaluator.implicit(parent, shape);
                implicit.for_each(|it| self.item(it));
            } else if self.is_demanded(parent, shape.case, &shape.conditions, Some(shape)) {
                let what = match shape.kind {
                    NodeKind::List | NodeKind::LeafList => {
                        format!("{shape} needs at least {} of its entries", shape.min_elements())
                    }
                    _ => format!("the mandatory {shape} is missing"),
                };
                let fault = self
                    .missing(parent, what)
                    .because_of(shape.node.and_then(|it| it.demand()), "it is mandatory");
                self.tree().report_below(parent, Some(shape), fault);
            }
        }
        for (index, choice) in members.choices.iter().enumerate().filter(|it| it.1.is_mandatory) {
            self.mandatory_choice(parent, index as u32, choice);
        }
    }

    /// Where the document chose the modules, one that has no data in it demands none.
    fn is_configured(&mut self, parent: ItemId, module: &str) -> bool {
        let tree = self.tree();
        parent != ROOT
            || tree.model.modules.is_given
            || tree.groups(ROOT).any(|it| tree[it[0]].shape.module_name() == module)
    }

    fn is_demanded(
        &mut self,
        parent: ItemId,
        case: Option<u32>,
        conditions: &[u32],
        shape: Option<&'a Shape<'a>>,
    ) -> bool {
        self.tree().is_in_force(parent, case)
            && conditions.iter().all(|&index| {
                let (holds, doubt) = self.evaluator.condition_holds(parent, index, shape);
                self.is_certain(parent, doubt) && holds
            })
    }

    fn missing(&mut self, parent: ItemId, what: String) -> Fault {
        let tree = self.tree();
        let mut unwritten: Vec<_> = tree
            .with_ancestors(parent)
            .take_while(|&it| tree[it].origin == Origin::Implicit)
            .map(|it| tree[it].shape.name)
            .collect();
        unwritten.reverse();
        let place = if unwritten.is_empty() {
            String::new()
        } else {
            format!(" in \"{}\"", unwritten.join("/"))
        };
        Fault::new(Code::Missing, tree.anchor(parent), what + &place)
    }

    /// An empty container is none (RFC 7950 section 7.5.1). One that has defaults or demands of its own
    /// leaves the matter to those.
    fn has_data_in(&mut self, parent: ItemId, choice: u32) -> bool {
        let (has_state, tree) = (self.has_state, &*self.tree());
        let members = tree[parent].shape.members();
        let mut inside = tree
            .groups(parent)
            .map(|it| it[0])
            .filter(|&it| members.cases_around(tree[it].shape.case).any(|it| it.0 == choice));
        inside.any(|it| {
            let shape = tree[it].shape;
            !tree.is_hollow(it)
                || shape.members().demands_anything(has_state)
                || shape.children().iter().any(|it| !it.defaults().is_empty())
        })
    }

    fn mandatory_choice(&mut self, parent: ItemId, index: u32, choice: &'a Choice<'a>) {
        let is_state = choice.node.config() == crate::schema::Config::False;
        let may_be_chosen =
            self.tree().with_strangers.contains(&parent) || self.has_data_in(parent, index);
        if may_be_chosen
            || (is_state && !self.has_state)
            || !self.is_configured(parent, choice.node.module().name())
            || !self.is_demanded(parent, choice.case, &choice.conditions, None)
        {
            return;
        }
        const MAX_NAMED: usize = 8;
        let holder = self.tree()[parent].shape;
        let mut inside: Vec<_> = holder
            .children()
            .iter()
            .filter(|it| {
                it.lack.is_none() && holder.members().cases_around(it.case).any(|it| it.0 == index)
            })
            .collect();
        inside.dedup_by_key(|it| it.case);
        let names: Vec<_> = inside
            .iter()
            .take(MAX_NAMED)
            .map(|it| it.name)
            .chain((inside.len() > MAX_NAMED).then_some("..."))
            .collect();
        let mut fault = self.missing(parent, format!("the mandatory {} has no case", choice.node));
        fault.message += &match names.is_empty() {
            true => "; the module set has none of them, for want of their features".into(),
            false => format!("; add one of: {}", names.join(", ")),
        };
        self.tree().report(parent, fault.because_of(choice.node.demand(), "it is mandatory"));
    }
}
