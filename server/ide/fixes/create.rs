//! Writes a definition or a leaf that is used and does not exist.

use crate::ide::change::read_only;
use crate::ide::importer::Importer;
use crate::ide::{Action, Change};
use crate::schema::{Builtin, Decl, Reference, Unresolved};
use crate::syntax::argument::range::{Ranges, restrict};
use crate::syntax::substatements::Section;
use crate::syntax::{Edit, Format, Keyword, Span, Stmt, editing, line_ending, quoting};

/// The order in which modules usually have their definitions.
const DEFINITIONS: [Keyword; 5] =
    [Keyword::Extension, Keyword::Feature, Keyword::Identity, Keyword::Typedef, Keyword::Grouping];

/// At the top level of the module that the reference names. An identity is derived from `bases`.
pub fn definition(Reference { from, kind, name }: Reference, bases: &[Decl]) -> Option<Action> {
    let (workspace, module) = (from.schema().workspace(), from.unit().module_of(name.prefix).ok()?);
    let unit = if module == from.module() { from.unit() } else { module.main() };
    let is_builtin = kind == Keyword::Typedef && Builtin::from_name(name.name).is_some();
    if is_builtin || (unit != from.unit() && !can_edit(unit.root()?)) {
        return None;
    }
    let mut importer = Importer::new(workspace, unit.file());
    let mut base = |identity: &Decl| match identity.module() == module {
        true => Some(format!("base {};", identity.arg())),
        false => {
            Some(format!("base {}:{};", importer.plan(identity.module().name())?, identity.arg()))
        }
    };
    let children = match kind {
        Keyword::Typedef => vec![type_for(from)],
        Keyword::Identity => bases.iter().map(&mut base).collect::<Option<_>>()?,
        Keyword::Extension if from.has_arg() => vec!["argument value;".to_owned()],
        _ => Vec::new(),
    };
    let head = format!("{kind} {}", name.name);
    let source = if children.is_empty() && kind != Keyword::Grouping {
        format!("{head};")
    } else {
        block(&head, &children)
    };
    let mut edit = insert_apart(predecessor(*unit.root()?, kind, *from)?, &source);
    // Two edits at one place have no certain order.
    let mut import = importer.edit();
    if let Some(first) = import.take_if(|it| it.span == edit.span) {
        edit.text.insert_str(0, &first.text);
    }
    let place =
        if unit == from.unit() { String::new() } else { format!(" in \"{}\"", module.name()) };
    let change = Change::in_file(unit.file(), import.into_iter().chain([edit]).collect());
    Some(Action::quick_fix(format!("Create {kind} \"{}\"{place}", name.name), change))
}

fn can_edit(root: Decl) -> bool {
    root.tree().format() == Format::Yang
        && root.tree().is_well_formed()
        && read_only(root.schema().workspace(), root.file()).is_none()
}

/// The leaf that a `key` or `unique` names at `span`, as the first node of its list.
pub fn listed_leaf(statement: Decl, span: Span) -> Option<Action> {
    let list = statement.parent().filter(|it| it.is(Keyword::List))?;
    let paths = statement.listed_paths(list.node()?).filter(|it| it.steps.is_empty());
    let step = paths
        .filter_map(|it| it.failure)
        .find(|it| {
            it.reason == Unresolved::NotFound && statement.span_of(it.step.range()).meets(span)
        })?
        .step;
    statement.unit().module_of(step.prefix).ok().filter(|&it| it == statement.module())?;
    // The keys come first, in their order.
    let earlier = &statement.arg()[..step.start];
    let is_before = |it: &Decl| {
        !it.keyword().is_data_definition() || earlier.split_whitespace().any(|key| key == it.arg())
    };
    let source = block(&format!("leaf {}", step.name), &["type string;".to_owned()]);
    let edit = match list.children().take_while(is_before).last() {
        Some(previous) => editing::insert_after(*previous, &source),
        None => editing::insert_child(*list, Keyword::Leaf, &source),
    };
    let change = Change::in_file(statement.file(), vec![edit]);
    Some(Action::quick_fix(format!("Create leaf \"{}\"", step.name), change))
}

/// A `type` statement that allows the restrictions of `user`.
fn type_for(user: Decl) -> String {
    let members = |keyword| -> Vec<String> {
        let spelled = |name| {
            if quoting::can_stand_unquoted(name) { name.to_owned() } else { quoting::quote(name) }
        };
        user.children_of(keyword).map(|it| format!("{keyword} {};", spelled(it.arg()))).collect()
    };
    let (name, children) = if let Some(range) = user.child_arg(Keyword::Range) {
        number_for(range)
    } else if user.child(Keyword::Enum).is_some() {
        ("enumeration", members(Keyword::Enum))
    } else if user.child(Keyword::Bit).is_some() {
        ("bits", members(Keyword::Bit))
    } else if user.child(Keyword::RequireInstance).is_some() {
        ("instance-identifier", Vec::new())
    } else {
        ("string", Vec::new())
    };
    if children.is_empty() {
        format!("type {name};")
    } else {
        block(&format!("type {name}"), &children)
    }
}

fn number_for(range: &str) -> (&'static str, Vec<String>) {
    let integers = [
        ("uint32", Ranges::between(0, u32::MAX.into())),
        ("int32", Ranges::between(i32::MIN.into(), i32::MAX.into())),
        ("uint64", Ranges::between(0, u64::MAX.into())),
    ];
    let signed = Ranges::between(i64::MIN.into(), i64::MAX.into());
    if let Some((name, _)) = integers.iter().find(|(_, all)| restrict(range, all, 0).is_ok()) {
        return (name, Vec::new());
    }
    match (0..=18).find(|&digits| restrict(range, &signed, digits).is_ok()) {
        Some(digits @ 1..) => ("decimal64", vec![format!("fraction-digits {digits};")]),
        _ => ("int64", Vec::new()),
    }
}

/// In the form that `editing` takes.
fn block(head: &str, children: &[String]) -> String {
    let lines = children.iter().flat_map(|it| it.lines()).flat_map(|line| ["\t", line, "\n"]);
    format!("{head} {{\n{}}}", lines.collect::<String>())
}

/// The statement that a new definition follows. A grouping stands just before its `user`, and the
/// others join their like.
fn predecessor<'a>(root: Stmt<'a>, kind: Keyword, user: Stmt) -> Option<Stmt<'a>> {
    let rank = |keyword| DEFINITIONS.iter().position(|&it| it == keyword);
    let goes_first = |it: &Stmt| {
        let is_earlier = match kind {
            Keyword::Grouping if root.contains(user) => it.span().end <= user.span().start,
            _ => rank(it.keyword()).is_some_and(|theirs| Some(theirs) <= rank(kind)),
        };
        is_earlier || Section::of(it.keyword()) != Some(Section::Body)
    };
    let like = root.children_of(kind).last().filter(|_| kind != Keyword::Grouping);
    like.or_else(|| root.children().take_while(goes_first).last())
}

/// As `editing::insert_after`, with a blank line between.
fn insert_apart(sibling: Stmt, source: &str) -> Edit {
    let (mut edit, newline) =
        (editing::insert_after(sibling, source), line_ending(sibling.tree().text()));
    if edit.text.starts_with(newline) {
        edit.text.insert_str(0, newline);
    }
    edit
}
