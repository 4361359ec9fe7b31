//! The diagnostics. A rule is one static that holds its code, its explanation and its checks, which
//! attach their own fixes. To add one, write it and list it in its group's `RULES`.

mod baseline;
mod context;
pub mod data;
mod device;
mod diagnostic;
mod engine;
mod ignore;
mod language;
mod reference;
mod style;
mod suggest;
#[cfg(test)]
mod testing;
mod versioning;

use context::Context;
pub use context::Front;
pub use diagnostic::{Cause, Diagnostic, FileOperation, Fix, Related, Tag};
pub use engine::{Memory, check, check_again};
pub use reference::reference;

use crate::schema::{Decl, Node, NodeKind, Unit};
use crate::syntax::Keyword;
use crate::workspace::Severity;

pub struct Rule {
    pub code: &'static str,
    pub category: Category,
    /// The default. A check lowers an error to a warning where the RFC leaves doubt.
    pub severity: Severity,
    /// One line, without a full stop.
    pub summary: &'static str,
    /// Markdown.
    pub explanation: &'static str,
    checks: &'static [Check],
}

impl Rule {
    /// Whether the rule runs only where the settings give it a severity.
    fn is_opt_in(&self) -> bool {
        self.is_among(versioning::OPT_IN)
    }

    fn is_on_by_default(&self, with_guidelines: bool) -> bool {
        !self.is_opt_in() && (with_guidelines || !self.is_among(style::GUIDELINES))
    }

    /// The name of the default severity, or `off`.
    pub fn default_level(&self) -> &'static str {
        if self.is_opt_in() { "off" } else { self.severity.name() }
    }

    fn is_among(&self, rules: &[&Rule]) -> bool {
        rules.iter().any(|&it| std::ptr::eq(it, self))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Category {
    Language,
    Versioning,
    Style,
    Data,
}

impl Category {
    pub fn name(self) -> &'static str {
        match self {
            Category::Language => "language",
            Category::Versioning => "versioning",
            Category::Style => "style",
            Category::Data => "data",
        }
    }
}

/// What a rule wants to see. The engine walks once for all rules, in the order of the variants.
///
/// A check of a node or a statement that has said nothing is skipped until an edit can reach it, so it
/// must not depend on what other checks have done. The last two kinds run on every keystroke.
enum Check {
    /// The nodes of these kinds that the module defines or deviates, as `Module::walk` visits them.
    Nodes(&'static [NodeKind], for<'a> fn(&mut Context<'a>, Node<'a>)),
    /// Every node whose children the module defines or adds to.
    Parents(for<'a> fn(&mut Context<'a>, Node<'a>)),
    /// The statements with these keywords. Inside an opaque extension, only those that are not built in.
    Statements(&'static [Keyword], for<'a> fn(&mut Context<'a>, Decl<'a>)),
    /// The uses of the extensions that `Known` lists.
    KnownExtensions(for<'a> fn(&mut Context<'a>, Decl<'a>)),
    /// Every statement that is not inside an opaque extension.
    EveryStatement(for<'a> fn(&mut Context<'a>, Decl<'a>)),
    /// Every statement.
    AnyStatement(for<'a> fn(&mut Context<'a>, Decl<'a>)),
    /// How the module's definitions refer to each other.
    Definitions(fn(&mut Context)),
    /// Each file that is being reported on.
    File(for<'a> fn(&mut Context<'a>, Unit<'a>)),
    /// The module as a whole, once.
    Module(fn(&mut Context)),
}

pub fn all() -> impl Iterator<Item = &'static Rule> {
    [
        language::RULES,
        versioning::RULES,
        versioning::OPT_IN,
        baseline::RULES,
        device::RULES,
        style::RULES,
        style::GUIDELINES,
        data::RULES,
    ]
    .into_iter()
    .flatten()
    .copied()
}

pub fn by_code(code: &str) -> Option<&'static Rule> {
    all().find(|rule| rule.code == code)
}

/// What to say about a code that `by_code` does not know.
pub fn no_such_rule(code: &str) -> String {
    const MIN_SIMILARITY: f64 = 0.85;
    let scored = all().map(|rule| (strsim::jaro_winkler(code, rule.code), rule.code));
    match scored.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|best| best.0 >= MIN_SIMILARITY) {
        Some((_, nearest)) => format!("there is no rule \"{code}\"; did you mean \"{nearest}\"?"),
        None => format!("there is no rule \"{code}\"; `yangls rules` lists them"),
    }
}
