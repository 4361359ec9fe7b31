//! Runs the rules on one file.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::context::MAX_OF_ONE_RULE;
use super::ignore::Ignores;
use super::language::LIMIT_EXCEEDED;
use super::{Check, Context, Diagnostic, Rule, language};
use crate::schema::{Decl, Node, NodeKind, Schema, Unit};
use crate::syntax::{Format, Keyword, SyntaxErrorKind};
use crate::workspace::{SourceFile, Workspace};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Front {
    /// Reports on the one file.
    Editor,
    /// Reports on a module's submodules too.
    CommandLine,
}

pub struct Report {
    /// The files that were reported on.
    pub files: Vec<Arc<SourceFile>>,
    /// In order of file and position.
    pub diagnostics: Vec<Diagnostic>,
}

pub fn check(workspace: &Workspace, file: &Arc<SourceFile>, front: Front) -> Report {
    let schema = Schema::new(workspace, file);
    let mut context = Context::new(&schema, front, &LIMIT_EXCEEDED);
    let units: Vec<Unit> = schema.module().units().filter(|&unit| context.covers(unit)).collect();
    // With half of a file unread, all that the other rules would say is noise.
    let was_cut_short = file.tree.errors().iter().any(|error| error.kind == SyntaxErrorKind::Limit);
    let is_readable = !was_cut_short && file.tree.root().is_some();
    let is_on = |rule: &&Rule| match context.settings.severity_of(rule.code) {
        Some(severity) => severity.is_some(),
        None => rule.is_on_by_default(context.settings.guidelines),
    };
    let plan = match is_readable {
        true => Plan::new(super::all().filter(is_on)),
        false => Plan::new(language::OF_UNREADABLE_FILES.iter().copied().filter(is_on)),
    };

    if is_readable {
        plan.visit_nodes(&mut context);
    }
    for &unit in &units {
        plan.visit_statements(&mut context, unit);
    }
    for &unit in &units {
        run(&mut context, &plan.file, unit);
    }
    for &(rule, check) in &plan.module {
        workspace.stop_if_cancelled();
        context.rule = rule;
        check(&mut context);
    }
    context.rule = &LIMIT_EXCEEDED;
    for (rule, unit, span) in std::mem::take(&mut context.overflows) {
        let message = format!("after {MAX_OF_ONE_RULE} of them, no more `{}` are shown", rule.code);
        context.report(unit, span, message).severity(rule.severity);
    }
    let files: Vec<_> = units.iter().map(|unit| unit.file().clone()).collect();
    Report { diagnostics: finish(context), files }
}

type ModuleCheck = fn(&mut Context);
type Visitors<'a, T> = Vec<(&'static Rule, fn(&mut Context<'a>, T))>;

/// The checks of the rules that are on, by what they want to see.
struct Plan<'a> {
    nodes: [Visitors<'a, Node<'a>>; NodeKind::COUNT],
    parents: Visitors<'a, Node<'a>>,
    statements: [Visitors<'a, Decl<'a>>; Keyword::COUNT],
    every_statement: Visitors<'a, Decl<'a>>,
    file: Visitors<'a, Unit<'a>>,
    module: Vec<(&'static Rule, ModuleCheck)>,
}

fn run<'a, T: Copy>(context: &mut Context<'a>, visitors: &Visitors<'a, T>, subject: T) {
    context.workspace().stop_if_cancelled();
    for &(rule, check) in visitors {
        context.rule = rule;
        check(context, subject);
    }
}

impl<'a> Plan<'a> {
    fn new(rules: impl Iterator<Item = &'static Rule>) -> Plan<'a> {
        let mut plan = Plan {
            nodes: std::array::from_fn(|_| Vec::new()),
            parents: Vec::new(),
            statements: std::array::from_fn(|_| Vec::new()),
            every_statement: Vec::new(),
            file: Vec::new(),
            module: Vec::new(),
        };
        for (rule, check) in
            rules.flat_map(|rule| rule.checks.iter().map(move |check| (rule, check)))
        {
            match *check {
                Check::Nodes(kinds, check) => {
                    kinds.iter().for_each(|&kind| plan.nodes[kind as usize].push((rule, check)));
                }
                Check::Parents(check) => plan.parents.push((rule, check)),
                Check::Statements(keywords, check) => {
                    keywords
                        .iter()
                        .for_each(|&it| plan.statements[it as usize].push((rule, check)));
                }
                Check::EveryStatement(check) => plan.every_statement.push((rule, check)),
                Check::File(check) => plan.file.push((rule, check)),
                Check::Module(check) => plan.module.push((rule, check)),
            }
        }
        plan
    }

    fn visit_nodes(&self, context: &mut Context<'a>) {
        let module = context.schema.module();
        let walked = module.walk(&mut |node| {
            if node.module() == module {
                run(context, &self.nodes[node.kind() as usize], node);
            }
            if node.kind().has_children() {
                run(context, &self.parents, node);
            }
        });
        match walked {
            Ok(()) => self.visit_deviated(context),
            Err((statement, oversize)) => {
                context.rule = &LIMIT_EXCEEDED;
                language::report_oversize(context, statement, oversize);
            }
        }
    }

    /// The model has to be valid after a deviation too (RFC 7950 section 7.20.3).
    fn visit_deviated(&self, context: &mut Context<'a>) {
        let (module, mut seen) = (context.schema.module(), FxHashSet::default());
        for deviation in module.top_level(Keyword::Deviation) {
            let target = deviation.target_path().and_then(|path| path.target());
            if let Some(target) =
                target.filter(|&it| it.module() != module && !it.is_removed() && seen.insert(it))
            {
                self.visit_target(context, deviation, target);
            }
        }
    }

    fn visit_target(&self, context: &mut Context<'a>, deviation: Decl<'a>, target: Node<'a>) {
        context.deviation = Some(deviation);
        let mut visit = |node: Node<'a>| {
            if !node.is_removed() {
                run(context, &self.nodes[node.kind() as usize], node);
            }
        };
        visit(target);
        // Keys and default cases constrain their members, and config is inherited.
        let gives = |keyword| target.amendments().any(|it| it.child(keyword).is_some());
        let is_demanded = gives(Keyword::Mandatory) || gives(Keyword::MinElements);
        let is_between = |it: &Node| {
            it.kind() == NodeKind::Case || (is_demanded && it.kind() == NodeKind::Container)
        };
        let holder = target.ancestors().find(|it| !is_between(it));
        holder.filter(|it| target.is_key() || it.kind() == NodeKind::Choice).map(&mut visit);
        if gives(Keyword::Config) {
            let mut pending: Vec<Node> = target.children().collect();
            while let Some(node) = pending.pop() {
                visit(node);
                pending.extend(node.children());
            }
        }
        context.deviation = None;
    }

    fn visit_statements(&self, context: &mut Context<'a>, unit: Unit<'a>) {
        let Some(root) = unit.root() else { return };
        let mut opaque: Option<Decl> = None;
        for statement in std::iter::once(root).chain(root.descendants()) {
            let keyword = statement.keyword();
            opaque = opaque.filter(|it| it.contains(*statement));
            if opaque.is_none() {
                run(context, &self.every_statement, statement);
            }
            if opaque.is_none() || !keyword.is_builtin() {
                run(context, &self.statements[keyword as usize], statement);
            }
            opaque = opaque.or(statement.is_opaque().then_some(statement));
        }
    }
}

fn finish(context: Context) -> Vec<Diagnostic> {
    let (mut diagnostics, settings) = (context.diagnostics, context.settings);
    diagnostics.sort_by(|a, b| {
        (&a.file.path, a.span, a.rule.code).cmp(&(&b.file.path, b.span, b.rule.code))
    });
    let mut ignores: Option<(Arc<SourceFile>, Ignores)> = None;
    diagnostics.retain_mut(|diagnostic| {
        match settings.severity_of(diagnostic.rule.code) {
            Some(Some(severity)) => diagnostic.severity = severity,
            Some(None) => return false,
            None => {}
        }
        // Fixes are written in YANG syntax.
        if diagnostic.file.tree.format() == Format::Yin {
            diagnostic.fixes.retain(|fix| fix.edits.is_empty());
        }
        ignores.take_if(|(file, _)| !Arc::ptr_eq(file, &diagnostic.file));
        let (_, ignores) = ignores
            .get_or_insert_with(|| (diagnostic.file.clone(), Ignores::of(&diagnostic.file.tree)));
        !ignores.silence(diagnostic.rule.code, diagnostic.span)
    });
    diagnostics
}
