//! Strings that patterns admit.

use super::{heading, shortened};
use crate::ide::Markup;
use crate::schema::{Decl, Type};
use crate::syntax::Keyword;
use crate::syntax::argument::pattern::{self, Constraint};
use crate::syntax::argument::range::Ranges;

/// A `pattern` statement.
pub fn describe(markup: &mut Markup, statement: Decl) {
    heading(markup, statement);
    examples(markup, statement);
}

/// A string that matches the `pattern`. It is a value of the whole type, where one is found.
pub fn examples(markup: &mut Markup, statement: Decl) {
    let own = constraint(statement);
    let value = statement.parent().and_then(Decl::resolved_type).and_then(value_of);
    if own.inverted || value.is_none() {
        let any_length = Ranges::between(0, u64::MAX.into());
        let matching = pattern::example(&[Constraint { inverted: false, ..own }], &any_length);
        let label =
            if own.inverted { "Matches, and so is refused" } else { "Matches this pattern" };
        show(markup, label, matching);
    }
    show(markup, "Example", value);
}

/// An item with a value of a type that has patterns.
pub fn example_of_type(markup: &mut Markup, resolved: Type) {
    show(markup, "Example", value_of(resolved));
}

fn value_of(resolved: Type) -> Option<String> {
    let constraints: Vec<_> = resolved.patterns().map(constraint).collect();
    pattern::example(&constraints, resolved.length().filter(|_| !constraints.is_empty())?)
}

fn constraint(statement: Decl<'_>) -> Constraint<'_> {
    Constraint { pattern: statement.arg(), inverted: statement.child(Keyword::Modifier).is_some() }
}

fn show(markup: &mut Markup, label: &str, example: Option<String>) {
    let Some(text) = example else { return };
    // Without quotes and escapes, these could not be seen.
    let is_plain = !text.is_empty() && text.trim() == text && !text.contains(char::is_control);
    let text = if is_plain { text } else { format!("{text:?}") };
    markup.item().text(format!("{label}: ")).code(shortened(&text));
}
