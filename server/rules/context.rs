//! What a check is given: the schema, and the means to report.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Cause, Diagnostic, Fix, Related, Rule, Tag};
use crate::schema::{Decl, DeclId, Module, Node, Reading, Schema, Unit, Via};
use crate::syntax::argument::ArgumentError;
use crate::syntax::{Keyword, Span};
use crate::workspace::{Settings, Severity, Workspace};

/// Suggestions search every name in scope, so they stop once a file has this many diagnostics.
const MAX_WITH_SUGGESTIONS: usize = 100;

/// For each rule and check. More would tell nobody anything, and take gigabytes.
pub(super) const MAX_OF_ONE_RULE: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Front {
    /// Reports on the one file.
    Editor,
    /// Reports on a module's submodules too.
    CommandLine,
}

pub(super) struct Context<'a> {
    pub schema: &'a Schema,
    pub settings: Arc<Settings>,
    pub front: Front,
    /// The rule whose check is running.
    pub rule: &'static Rule,
    /// While the nodes of another module are checked, the `deviation` that changed them.
    pub deviation: Option<Decl<'a>>,
    pub diagnostics: Vec<Diagnostic>,
    /// The first diagnostic that a rule had to leave out.
    pub overflows: Vec<(&'static Rule, Unit<'a>, Span)>,
    /// Those whose target is not found, in each module that a failed path has led to.
    pub lost_augments: FxHashMap<Module<'a>, Rc<[Decl<'a>]>>,
    counts: FxHashMap<&'static str, usize>,
    reported: FxHashSet<(&'static str, Unit<'a>, Span, Option<DeclId>)>,
    checked: FxHashSet<(&'static str, Node<'a>)>,
    /// Whether the checks under way have found a fault, even one that is not shown.
    has_spoken: bool,
}

/// Adds to a diagnostic. It does nothing if that was a repeat or lies in another file.
pub(super) struct Draft<'d> {
    diagnostic: Option<&'d mut Diagnostic>,
    /// False if the diagnostic was moved out of the file that the check's edits are for.
    takes_fixes: bool,
}

/// A fault of a schema node, which may arise only where a grouping is used.
#[derive(Clone, Copy)]
pub(super) struct NodeFault<'a> {
    pub node: Node<'a>,
    /// The node that `node` clashes with, or `node` itself if it is wrong on its own.
    pub context: Node<'a>,
    /// The statement to underline where no `uses` is to blame.
    pub statement: Decl<'a>,
    pub span: Span,
    /// Whether the module that has the grouping may be unable to see the fault, though it lies within.
    pub shows_only_in_use: bool,
}

impl<'a> NodeFault<'a> {
    /// A fault in the argument of one of the node's substatements.
    pub fn of(node: Node<'a>, statement: Decl<'a>) -> NodeFault<'a> {
        NodeFault {
            node,
            context: node,
            statement,
            span: statement.arg_span(),
            shows_only_in_use: false,
        }
    }

    pub fn against(self, context: Node<'a>) -> NodeFault<'a> {
        NodeFault { context, ..self }
    }

    pub fn at(self, span: Span) -> NodeFault<'a> {
        NodeFault { span, ..self }
    }

    pub fn only_in_use_if(self, shows_only_in_use: bool) -> NodeFault<'a> {
        NodeFault { shows_only_in_use, ..self }
    }
}

impl<'a> Context<'a> {
    pub fn new(schema: &'a Schema, front: Front, rule: &'static Rule) -> Context<'a> {
        Context {
            schema,
            settings: schema.workspace().settings_for_rules(&schema.unit().file().path),
            front,
            rule,
            deviation: None,
            diagnostics: Vec::new(),
            overflows: Vec::new(),
            lost_augments: FxHashMap::default(),
            counts: FxHashMap::default(),
            reported: FxHashSet::default(),
            checked: FxHashSet::default(),
            has_spoken: false,
        }
    }

    pub fn workspace(&self) -> &'a Workspace {
        self.schema.workspace()
    }

    /// Whether `unit` is being reported on.
    pub fn covers(&self, unit: Unit) -> bool {
        let subject = self.schema.unit();
        let with_submodules = self.front == Front::CommandLine && !subject.file().is_submodule();
        unit == subject || (with_submodules && unit.module() == subject.module())
    }

    pub fn wants_suggestions(&self) -> bool {
        self.diagnostics.len() < MAX_WITH_SUGGESTIONS
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|it| it.severity == Severity::Error)
    }

    /// For a node that a rule meets many times and checks once.
    pub fn is_first_check_of(&mut self, node: Node<'a>) -> bool {
        let is_first = self.checked.insert((self.rule.code, node));
        // After an edit, this may be the check that has to speak.
        self.has_spoken |= !is_first;
        is_first
    }

    /// Runs `checks`. Tells what they read, and whether they are settled: they found no fault and all
    /// that they looked for, so only a change in what they read can make them speak.
    #[inline]
    pub fn observe(&mut self, checks: impl FnOnce(&mut Self)) -> (Reading, bool) {
        self.workspace().stop_if_cancelled();
        self.has_spoken = false;
        let ((), reading) = self.schema.traced(|| checks(self));
        (reading, !self.has_spoken && !reading.has_missed)
    }

    /// A rule reports one span once.
    pub fn report(&mut self, unit: Unit<'a>, span: Span, message: impl Into<String>) -> Draft<'_> {
        self.add(unit, span, None, message.into())
    }

    /// Underlines the statement's argument.
    pub fn report_argument(
        &mut self,
        statement: Decl<'a>,
        message: impl Into<String>,
    ) -> Draft<'_> {
        self.report(statement.unit(), statement.arg_span(), message)
    }

    pub fn report_keyword(&mut self, statement: Decl<'a>, message: impl Into<String>) -> Draft<'_> {
        self.report(statement.unit(), statement.keyword_span(), message)
    }

    /// Underlines the part of the argument that its parser refused.
    pub fn report_inside(&mut self, statement: Decl<'a>, error: ArgumentError) -> Draft<'_> {
        let mut span = statement.span_of(error.range);
        if span.is_empty() {
            let end = statement.tree().text().ceil_char_boundary(span.end() + 1);
            span = Span::new(span.start(), end);
        }
        self.report(statement.unit(), span, error.message)
    }

    /// Reports at the fault's statement, or at the `uses` that brings about the fault.
    pub fn report_node(&mut self, fault: NodeFault<'a>, message: impl Into<String>) -> Draft<'_> {
        let NodeFault { statement, span, .. } = fault;
        self.has_spoken = true;
        let Some((site, cause)) = self.blame(&fault) else { return Draft::NOTHING };
        if site == statement {
            return self.report(statement.unit(), span, message);
        }
        let related =
            Related { file: statement.file().clone(), span, message: "written here".to_owned() };
        let draft = self.add(site.unit(), site.arg_span(), Some(statement.key()), message.into());
        Draft { takes_fixes: site.unit() == statement.unit(), ..draft }
            .with(|diagnostic| (diagnostic.related, diagnostic.cause) = (vec![related], cause))
    }

    /// Underlines the argument of `site` for what is wrong at `cause`, once for each cause.
    pub fn report_caused_by(
        &mut self,
        site: Decl<'a>,
        cause: Option<Decl>,
        message: String,
    ) -> Draft<'_> {
        self.add(site.unit(), site.arg_span(), cause.map(Decl::key), message)
    }

    /// The statement of this module that answers for the fault, and where another's does if any.
    fn blame(&self, fault: &NodeFault<'a>) -> Option<(Decl<'a>, Option<Cause>)> {
        let is_own = |statement: &Decl| statement.module() == self.schema.module();
        let shared: FxHashSet<Via> = fault.context.vias().collect();
        let bringing = fault.node.vias().take_while(|via| !shared.contains(via));
        let outermost_uses = bringing.map(Via::statement).filter(|it| it.is(Keyword::Uses)).last();
        let is_amendment = fault
            .statement
            .parent()
            .is_some_and(|it| matches!(it.keyword(), Keyword::Refine | Keyword::Deviate));
        let site = outermost_uses.filter(|_| !is_amendment).unwrap_or(fault.statement);
        if is_own(&site) {
            return Some((site, None));
        }
        self.schema.depend_on_place();
        // An error in a grouping of another module makes this one invalid too. A mere warning is
        // left to that module, unless it cannot see it.
        let is_error = self.rule.severity == Severity::Error;
        match fault.node.vias().map(Via::statement).find(is_own) {
            Some(nearest_own) => {
                let span = if site == fault.statement { fault.span } else { site.arg_span() };
                let cause = Cause::Grouping(site.file().clone(), span);
                (is_error || fault.shows_only_in_use).then_some((nearest_own, Some(cause)))
            }
            None => self.deviation.filter(|_| is_error).map(|deviation| (deviation, None)),
        }
    }

    fn add(
        &mut self,
        unit: Unit<'a>,
        span: Span,
        cause: Option<DeclId>,
        message: String,
    ) -> Draft<'_> {
        self.has_spoken = true;
        if !self.covers(unit) || !self.reported.insert((self.rule.code, unit, span, cause)) {
            return Draft::NOTHING;
        }
        let count = self.counts.entry(self.rule.code).or_default();
        *count += 1;
        if *count > MAX_OF_ONE_RULE {
            self.overflows
                .extend((*count == MAX_OF_ONE_RULE + 1).then_some((self.rule, unit, span)));
            return Draft::NOTHING;
        }
        self.diagnostics.push(Diagnostic {
            rule: self.rule,
            severity: self.rule.severity,
            file: unit.file().clone(),
            span,
            message,
            related: Vec::new(),
            tag: None,
            fixes: Vec::new(),
            cause: None,
        });
        Draft { diagnostic: self.diagnostics.last_mut(), takes_fixes: true }
    }
}

impl Draft<'_> {
    const NOTHING: Self = Draft { diagnostic: None, takes_fixes: false };

    pub fn with(mut self, change: impl FnOnce(&mut Diagnostic)) -> Self {
        if let Some(diagnostic) = &mut self.diagnostic {
            change(diagnostic);
        }
        self
    }

    pub fn severity(self, severity: Severity) -> Self {
        self.with(|diagnostic| diagnostic.severity = severity)
    }

    pub fn warning_if(self, is_doubtful: bool) -> Self {
        if is_doubtful { self.severity(Severity::Warning) } else { self }
    }

    pub fn tag(self, tag: Tag) -> Self {
        self.with(|diagnostic| diagnostic.tag = Some(tag))
    }

    pub fn cause(self, cause: Cause) -> Self {
        self.with(|diagnostic| diagnostic.cause = Some(cause))
    }

    /// Points at the argument of `statement` too.
    pub fn related(self, statement: Decl, message: impl Into<String>) -> Self {
        let (file, span) = (statement.file().clone(), statement.arg_span());
        self.with(|diagnostic| {
            diagnostic.related.push(Related { file, span, message: message.into() })
        })
    }

    pub fn fix(self, fix: Fix) -> Self {
        self.fixes([fix])
    }

    pub fn fixes(self, fixes: impl IntoIterator<Item = Fix>) -> Self {
        if self.takes_fixes { self.with(|diagnostic| diagnostic.fixes.extend(fixes)) } else { self }
    }
}
