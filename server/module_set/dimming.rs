//! Which parts of a module's text define nothing that a set has.

use rustc_hash::{FxHashMap, FxHashSet};

use super::absence::Absence;
use super::set::ModuleSet;
use crate::schema::{Decl, Module, Node, Unit, Via};
use crate::syntax::Keyword;

pub enum Absent<'a> {
    /// All that it defines.
    Statement(Decl<'a>, Absence<'a>),
    /// Some of the nodes of a `uses`, and at least one.
    NodesOf(Decl<'a>, Vec<(Node<'a>, Absence<'a>)>),
}

impl ModuleSet {
    /// The outermost of what the set lacks in `units`, which are files of `module`.
    pub fn absent_from<'a>(&self, module: Module<'a>, units: &[Unit<'a>]) -> Vec<Absent<'a>> {
        let switched_off = self.switched_off(module);
        let tally = Tally::of(module, self, &switched_off);
        let lacking = tally.statements.iter().filter(|it| it.1.is_some()).map(|it| *it.0);
        let mut suspects: Vec<Decl> =
            lacking.chain(switched_off).chain(module.augmentations()).collect();
        suspects.retain(|it| units.contains(&it.unit()));
        suspects.sort_by_key(|it| it.key());
        let (mut absent, mut dimmed) = (Vec::new(), FxHashSet::default());
        let is_in = |dimmed: &FxHashSet<Decl<'a>>, statement: Decl<'a>| {
            statement.with_ancestors().any(|it| dimmed.contains(&it))
        };
        for statement in suspects {
            if !is_in(&dimmed, statement)
                && let Some(absence) = absence_of(statement, self, &tally)
            {
                absent.push(Absent::Statement(statement, absence));
                dimmed.insert(statement);
            }
        }
        let mut by_uses: FxHashMap<Decl, Vec<(Node, Absence)>> = FxHashMap::default();
        for (node, absence) in tally.topmost {
            let bringers = || node.vias().map(Via::statement);
            let is_own_uses = |it: &Decl| it.is(Keyword::Uses) && units.contains(&it.unit());
            if !node.decl().into_iter().chain(bringers()).any(|it| is_in(&dimmed, it))
                && let Some(uses) = bringers().filter(is_own_uses).last()
            {
                by_uses.entry(uses).or_default().push((node, absence));
            }
        }
        absent.extend(by_uses.into_iter().map(|(uses, nodes)| Absent::NodesOf(uses, nodes)));
        absent
    }

    /// The statements with an `if-feature` that fails, of those that `module` has or could use.
    fn switched_off<'a>(&self, module: Module<'a>) -> Vec<Decl<'a>> {
        let units = module.main().schema().units();
        let holders = units.flat_map(|it| it.all(Keyword::IfFeature)).filter_map(Decl::parent);
        let is_usable =
            |it: &Decl| it.module() == module || it.ancestors().any(|it| it.is(Keyword::Grouping));
        holders.filter(is_usable).filter(|&it| self.absence_of_statement(it).is_some()).collect()
    }
}

fn absence_of<'a>(statement: Decl<'a>, set: &ModuleSet, tally: &Tally<'a>) -> Option<Absence<'a>> {
    let of_target = || {
        let is_at_top = statement.is_augmentation() && statement.is_top_level();
        set.absence(is_at_top.then(|| statement.target_path())??.target()?)
    };
    let of_nodes = || tally.statements.get(&statement).copied().flatten();
    set.absence_of_statement(statement).or_else(of_target).or_else(of_nodes)
}

/// What became of the module's nodes. Those under an absent one do not count.
#[derive(Default)]
struct Tally<'a> {
    /// For each node's statement and each `uses`, why all of them are absent, if they are.
    statements: FxHashMap<Decl<'a>, Option<Absence<'a>>>,
    topmost: Vec<(Node<'a>, Absence<'a>)>,
}

impl<'a> Tally<'a> {
    /// Most of a module is on no way to an absent node, and is not expanded.
    fn of(module: Module<'a>, set: &ModuleSet, switched_off: &[Decl<'a>]) -> Tally<'a> {
        let first = Tally::towards(module, set, switched_off.iter().copied());
        // What is absent in one use of its grouping may be present in another.
        let lacking = first.statements.iter().filter(|it| it.1.is_some()).map(|it| *it.0);
        Tally::towards(module, set, lacking.chain(switched_off.iter().copied()))
    }

    fn towards(
        module: Module<'a>,
        set: &ModuleSet,
        goals: impl Iterator<Item = Decl<'a>>,
    ) -> Tally<'a> {
        let (mut tally, mut absent) = (Tally::default(), FxHashSet::default());
        // A module that is too large has its own diagnostic.
        let _ = module.walk_towards(goals, &mut |node| {
            if node.module() != module {
                return absent.extend(set.absence(node).map(|_| node));
            } else if node.parent().is_some_and(|it| absent.contains(&it)) {
                return absent.extend([node]);
            }
            let absence = set.own_absence(node);
            absent.extend(absence.map(|_| node));
            tally.topmost.extend(absence.map(|it| (node, it)));
            let written = node.decl().filter(|_| !node.is_implicit() || absence.is_some());
            let uses = node.direct_vias().map(Via::statement).filter(|it| it.is(Keyword::Uses));
            for statement in written.into_iter().chain(uses) {
                // A `uses` whose nodes go for different reasons gets a message that lists them.
                let agrees = |first: &Absence| {
                    absence.is_some_and(|it| {
                        !statement.is(Keyword::Uses) || it.to_string() == first.to_string()
                    })
                };
                let verdict = tally.statements.entry(statement).or_insert(absence);
                *verdict = verdict.filter(agrees);
            }
        });
        tally
    }
}
