//! The checks of the rules that are on, by what they want to see.

use std::sync::{Arc, Mutex, PoisonError, Weak};

use crate::rules::{self, Check, Context, Rule, language};
use crate::schema::{Decl, Node, NodeKind, Unit};
use crate::syntax::Keyword;
use crate::workspace::Settings;

type NodeChecks = Vec<(&'static Rule, for<'a> fn(&mut Context<'a>, Node<'a>))>;
type StatementChecks = Vec<(&'static Rule, for<'a> fn(&mut Context<'a>, Decl<'a>))>;
type FileChecks = Vec<(&'static Rule, for<'a> fn(&mut Context<'a>, Unit<'a>))>;
type ModuleChecks = Vec<(&'static Rule, fn(&mut Context))>;

pub(super) struct Plan {
    pub nodes: [NodeChecks; NodeKind::COUNT],
    pub parents: NodeChecks,
    pub statements: [StatementChecks; Keyword::COUNT],
    pub known_extensions: StatementChecks,
    pub every_statement: StatementChecks,
    pub any_statement: StatementChecks,
    pub definitions: ModuleChecks,
    pub file: FileChecks,
    pub module: ModuleChecks,
}

#[inline]
pub(super) fn run<'a, T: Copy>(
    context: &mut Context<'a>,
    checks: &[(&'static Rule, impl Fn(&mut Context<'a>, T))],
    subject: T,
) {
    for (rule, check) in checks {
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

impl Plan {
    /// Nearly every check has the settings of the one before.
    pub fn for_settings(settings: &Arc<Settings>) -> Arc<Plan> {
        static LAST: Mutex<Option<(Weak<Settings>, Arc<Plan>)>> = Mutex::new(None);
        let mut last = LAST.lock().unwrap_or_else(PoisonError::into_inner);
        last.take_if(|(known, _)| known.as_ptr() != Arc::as_ptr(settings));
        let make = || (Arc::downgrade(settings), Arc::new(Plan::new(rules::all(), settings)));
        last.get_or_insert_with(make).1.clone()
    }

    pub fn for_unreadable_file(settings: &Settings) -> Arc<Plan> {
        Arc::new(Plan::new(language::OF_UNREADABLE_FILES.iter().copied(), settings))
    }

    pub fn new(rules: impl Iterator<Item = &'static Rule>, settings: &Settings) -> Plan {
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
