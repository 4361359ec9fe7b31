//! What can be removed or reordered with no change in meaning.

use rustc_hash::FxHashSet;

use crate::rules::{Category, Check, Context, Fix, Rule, Tag};
use crate::schema::{Decl, Unit};
use crate::syntax::argument::date::is_calendar_date;
use crate::syntax::{Keyword, Tree, editing};
use crate::workspace::Severity;

pub static UNUSED_IMPORT: Rule = Rule {
    code: "unused-import",
    category: Category::Style,
    severity: Severity::Warning,
    summary: "Nothing uses the prefix of an import",
    explanation: "The prefix appears in no keyword and in no argument but documentation. `check --fix` removes \
        the import if the module has no errors, since a mistyped prefix could be the reason, and if it holds no \
        comment or extension.",
    checks: &[Check::File(unused_imports)],
};

/// The words in `text` that a colon follows.
fn prefixes_in(text: &str) -> impl Iterator<Item = &str> {
    let is_in_name =
        |character: char| character.is_ascii_alphanumeric() || "_-.".contains(character);
    text.match_indices(':').map(move |(colon, _)| {
        without_operators(&text[text[..colon].trim_end_matches(is_in_name).len()..colon])
    })
}

/// In XPath a number or a minus can touch a name.
fn without_operators(word: &str) -> &str {
    word.trim_start_matches(|character: char| !character.is_ascii_alphabetic() && character != '_')
}

/// Goes from colon to colon, as a keystroke has no time to read every statement.
fn remove_used(tree: &Tree, unused: &mut FxHashSet<&str>) {
    use Keyword::*;
    let (text, mut at) = (tree.text(), 0);
    while !unused.is_empty()
        && let Some(found) = memchr::memchr(b':', &text.as_bytes()[at..])
    {
        at += found + 1;
        let is_in_name = |it: &&u8| it.is_ascii_alphanumeric() || matches!(it, b'_' | b'-' | b'.');
        let start = at - 1 - text.as_bytes()[..at - 1].iter().rev().take_while(is_in_name).count();
        // The source of a value can differ from it only at a quote, an escape or a reference.
        let is_suspect = text[..start].ends_with(['"', '\'', '\\', ';', '<'])
            || unused.contains(without_operators(&text[start..at - 1]));
        let Some(statement) = is_suspect.then(|| tree.statement_at(at)).flatten() else { continue };
        let keyword = statement.keyword();
        if !keyword.defines_schema_node()
            && !matches!(keyword, Description | Reference | Contact | Organization | Namespace)
        {
            let extension = statement.extension_name().map(|(prefix, _)| prefix);
            for prefix in prefixes_in(statement.arg()).chain(extension) {
                unused.remove(prefix);
            }
        }
        at = at.max(statement.arg_span().end());
    }
}

fn unused_imports<'a>(context: &mut Context<'a>, unit: Unit<'a>) {
    use Keyword::{Import, Prefix, Prefixed};
    let imports = || {
        unit.links()
            .filter(|link| link.statement.is(Import) && link.unit.is_some())
            .map(|link| link.statement)
    };
    let mut unused: FxHashSet<&str> =
        imports().filter_map(|import| import.child_arg(Prefix)).collect();
    remove_used(unit.tree(), &mut unused);
    let is_certain = !context.has_errors();
    for import in
        imports().filter(|it| it.child_arg(Prefix).is_some_and(|prefix| unused.contains(prefix)))
    {
        let comments = unit.tree().comments();
        let next_comment =
            comments.get(comments.partition_point(|it| it.start < import.span().start));
        let is_plain = import.child(Prefixed).is_none()
            && !next_comment.is_some_and(|&it| import.span().encloses(it));
        context
            .report_argument(import, format!("nothing here uses \"{}\"", import.arg()))
            .tag(Tag::Unnecessary)
            .fix(
                Fix::new("Remove the import", [editing::remove(*import)])
                    .safe_if(is_certain && is_plain),
            );
    }
}

pub static UNUSED_DEFINITION: Rule = Rule {
    code: "unused-definition",
    category: Category::Style,
    severity: Severity::Warning,
    summary: "Nothing uses a nested typedef or grouping",
    explanation: "Only top-level definitions are visible to other modules, so a nested one that its own file does \
        not use is dead.",
    checks: &[Check::File(unused_definitions)],
};

fn unused_definitions<'a>(context: &mut Context<'a>, unit: Unit<'a>) {
    if !unit.tree().is_well_formed() {
        return;
    }
    let definitions = unit.all(Keyword::Typedef).chain(unit.all(Keyword::Grouping));
    let is_checked =
        |it: &Decl| it.parent().is_some() && !it.is_top_level() && !it.is_inside_opaque();
    for definition in definitions.filter(is_checked).filter(|it| it.users().next().is_none()) {
        let kind = definition.keyword();
        context
            .report_argument(definition, format!("nothing uses {kind} \"{}\"", definition.arg()))
            .tag(Tag::Unnecessary)
            .fix(Fix::new(format!("Remove the {kind}"), [editing::remove(*definition)]));
    }
}

pub static REVISION_ORDER: Rule = Rule {
    code: "revision-order",
    category: Category::Style,
    severity: Severity::Warning,
    summary: "The revisions are not listed newest first",
    explanation: "RFC 7950 section 7.1.9 asks for reverse chronological order. Some tools take the first revision \
        for the newest.",
    checks: &[Check::Statements(&[Keyword::Module, Keyword::Submodule], |context, root| {
        let revisions: Vec<Decl> =
            root.children_of(Keyword::Revision).filter(|it| is_calendar_date(it.arg())).collect();
        if let Some(pair) = revisions.windows(2).find(|pair| pair[0].arg() < pair[1].arg()) {
            let message = format!(
                "revision {} is newer than {}, so it should come first",
                pair[1].arg(),
                pair[0].arg()
            );
            context.report_argument(pair[1], message);
        }
    })],
};
