//! The checks of the rules that are on, by what they want to see.

use crate::rules::{self, Check, Context, Rule};
use crate::schema::{Decl, Node, NodeKind, Unit};
use crate::syntax::Keyword;
use crate::workspace::Settings;

type Visitors<'a, T> = Vec<(&'static Rule, fn(&mut Context<'a>, T))>;
type ModuleChecks = Vec<(&'static Rule, fn(&mut Context))>;

pub(super) struct Plan<'a> {
    pub nodes: [Visitors<'a, Node<'a>>; NodeKind::COUNT],
    pub parents: Visitors<'a, Node<'a>>,
    pub statements: [Visitors<'a, Decl<'a>>; Keyword::COUNT],
    pub known_extensions: Visitors<'a, Decl<'a>>,
    pub every_statement: Visitors<'a, Decl<'a>>,
    pub any_statement: Visitors<'a, Decl<'a>>,
    pub definitions: ModuleChecks,
    pub file: Visitors<'a, Unit<'a>>,
    pub module: ModuleChecks,
}

#[inline]
pub(super) fn run<'a, T: Copy>(context: &mut Context<'a>, visitors: &Visitors<'a, T>, subject: T) {
    for &(rule, check) in visitors {
        context.rule = rule;
        check(context, subject);
    }
}

pub(super) fn run_on_module(context: &mut Context, checks: &ModuleChecks) {
    for &(rule, check) in checks {
        context.workspace().stop_if_cancelled();
        context.rule = rule;
        check(context);
    }
}

impl<'a> Plan<'a> {
    pub fn for_settings(settings: &Settings) -> Plan<'a> {
        Plan::new(rules::all(), settings)
    }

    pub fn new(rules: impl Iterator<Item = &'static Rule>, settings: &Settings) -> Plan<'a> {
        let mut plan = Plan {
            nodes: std::array::from_fn(|_| Vec::new()),
            parents: Vec::new(),
            statements: std::array::from_fn(|_| Vec::new()),
            known_extensions: Vec::new(),
            every_statement: Vec::new(),
            any_statement: Vec::new(),
            definitions: Vec::new(),
            file: Vec::new(),
            module: Vec::new(),
        };
        let is_on = |rule: &&Rule| match settings.severity_of(rule.code) {
            Some(severity) => severity.is_some(),
            None => rule.is_on_by_default(settings.guidelines) || settings.denies(rule.code),
        };
        for rule in rules.filter(is_on) {
            rule.checks.iter().for_each(|check| plan.add(rule, check));
        }
        plan
    }

    fn add(&mut self, rule: &'static Rule, check: &Check) {
        match *check {
            Check::Nodes(kinds, check) => {
                kinds.iter().for_each(|&kind| self.nodes[kind as usize].push((rule, check)));
            }
            Check::Parents(check) => self.parents.push((rule, check)),
            Check::Statements(keywords, check) => {
                keywords.iter().for_each(|&it| self.statements[it as usize].push((rule, check)));
            }
            Check::KnownExtensions(check) => self.known_extensions.push((rule, check)),
            Check::EveryStatement(check) => self.every_statement.push((rule, check)),
            Check::AnyStatement(check) => self.any_statement.push((rule, check)),
            Check::Definitions(check) => self.definitions.push((rule, check)),
            Check::File(check) => self.file.push((rule, check)),
            Check::Module(check) => self.module.push((rule, check)),
        }
    }
}
