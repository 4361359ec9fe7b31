//! What the targets in `fuzz/` assert of any input. A NUL separates the parts of one.

mod data;

use std::ops::Range;
use std::path::Path;

pub use data::{data, evaluator};

use crate::render::convert::{to_yang, to_yin};
use crate::render::diagram::{Options, diagram};
use crate::render::format::{format, format_edits};
use crate::rules::{self, Front};
use crate::schema::Schema;
use crate::syntax::argument::import_versions::ImportVersions;
use crate::syntax::argument::pattern::{self, Constraint, Inclusion};
use crate::syntax::argument::range::{self, Ranges};
use crate::syntax::argument::version::{Scheme, Version};
use crate::syntax::argument::{ArgumentError, date, if_feature, node_id, number, uri, xpath};
use crate::syntax::{Buffer, Edit, Format, Span, Stmt, Tree, draft, head};
use crate::versioning::compare::Assessment;
use crate::workspace::settings::FormatSettings;
use crate::workspace::{FileName, Workspace, encoding};

/// YANG text, in which the second and third parts are the two sides of an edit.
pub fn text(bytes: &[u8]) {
    let input = String::from_utf8_lossy(bytes);
    let [before, old, new, after] = parts(&input);
    let tree = parsed([before, old, after].concat(), Format::Yang);
    if old != new {
        let edited = [before, new, after].concat();
        let mut buffer = Buffer::new(tree.text());
        buffer.replace(Span::new(before.len(), before.len() + old.len()), new);
        let (again, fresh) = (buffer.parse(&tree), parsed(edited, Format::Yang));
        assert_eq!(places(&again), places(&fresh), "reparsing differs from parsing");
        assert_eq!(statements(&again), statements(&fresh));
        assert_eq!((again.comments(), again.errors()), (fresh.comments(), fresh.errors()));
    }
    let head = head::of(tree.text()).map(|head| Tree::parse(head, Format::Yang));
    if let Some(head) = head.filter(|it| it.errors().is_empty() && tree.errors().is_empty()) {
        assert!(statements(&tree).starts_with(&statements(&head)), "the head is another module's");
    }
    let size = bytes.len();
    let canonical_order = size.is_multiple_of(3);
    check_format(
        &tree,
        FormatSettings { indent: 1 + size % 4, line_width: size % 80, canonical_order },
    );
}

/// The body of a module, with an edit as in `text`, and then the body of a module to import.
pub fn module(bytes: &[u8]) {
    let input = String::from_utf8_lossy(bytes);
    let [before, old, new, after, imported] = parts(&input);
    let open = |body: &[&str]| {
        let wrap = |name: &str, body: &str| {
            let header = format!("yang-version 1.1; namespace urn:{name}; prefix {name};");
            (format!("{name}.yang").into(), format!("module {name} {{ {header}\n{body}\n}}\n"))
        };
        let workspace = Workspace::in_memory(vec![wrap("m", &body.concat()), wrap("a", imported)]);
        let file = workspace.load(Path::new("/ws/m.yang")).unwrap();
        (Schema::new(&workspace, &file), workspace, file)
    };
    let (schema, workspace, file) = open(&[before, old, after]);
    for diagnostic in rules::check(&workspace, &file, Front::CommandLine).diagnostics {
        let text = diagnostic.file.tree.text();
        check_range(text, diagnostic.span.range());
        diagnostic.related.iter().for_each(|it| check_range(it.file.tree.text(), it.span.range()));
        for fix in diagnostic.fixes {
            let fixed = Edit::apply(text, &fix.edits).expect("a fix applies");
            if diagnostic.file.tree.errors().is_empty() {
                let fixed = Tree::parse(fixed, Format::Yang);
                assert_eq!(fixed.errors(), [], "a fix broke the syntax: {}", fix.title);
            }
        }
    }
    let options = Options { groupings: true, line_length: Some(40), ..Options::default() };
    if let Ok(diagram) = diagram(&schema, &options) {
        assert_eq!(diagram.text.lines().count(), diagram.statements.len());
    }
    if let Ok(yin) = to_yin(schema.unit()) {
        let yin = parsed(yin, Format::Yin);
        assert!(!yin.errors().iter().any(|it| it.message.contains("XML")), "{:?}", yin.errors());
    }
    let changes = Assessment::of(&schema, &open(&[before, new, after]).0).comparison.changes;
    if old == new && file.tree.errors().is_empty() {
        let is_same = changes.iter().all(|it| it.is_unproven);
        assert!(is_same, "a module differs from itself: {changes:?}");
    }
}

/// A file in any encoding, read as YIN, as a draft and as a device's library.
pub fn readers(bytes: &[u8]) {
    let (text, encoding) = encoding::decode(bytes.to_vec());
    // Legacy encodings of many bytes can spell one character in several ways.
    if encoding.name().starts_with("UTF") && encoding.guess().is_none() {
        assert_eq!(encoding.encode(&text).as_deref(), Some(bytes));
    }
    let contents = draft::read(&text);
    contents.omissions.iter().for_each(|it| check_range(&text, it.span.range()));
    for component in contents.components {
        check_range(&text, component.marker.range());
        for (at, character) in component.code.text.char_indices() {
            let span = Span::new(at, at + character.len_utf8());
            check_range(&text, component.code.place(span).range());
        }
    }
    if let Ok(library) = crate::syntax::library::parse(&text) {
        assert!(library.modules.iter().all(|it| library.module(&it.name).is_some()));
    }
    let yin = parsed(text, Format::Yin);
    // YANG has no escape for a carriage return, which is written as a line break.
    let is_writable = yin.statements().all(|it| !it.arg().contains('\r'));
    if is_writable && let Ok(yang) = to_yang(&yin, FormatSettings::default()) {
        assert_eq!(statements(&parsed(yang, Format::Yang)), statements(&yin), "converted wrongly");
    }
}

/// One text in each of the small languages.
pub fn arguments(bytes: &[u8]) {
    let text = &*String::from_utf8_lossy(bytes);
    let expression = xpath::XPath::new(text);
    located(text, |_| expression.leafref_path());
    expression.errors().iter().for_each(|it| check_range(text, it.range.clone()));
    expression.tokens().iter().for_each(|it| check_range(text, it.range()));
    expression.tree().walk(&mut |it| check_range(text, it.range.clone()));
    let steps = located(text, |it| node_id::parse(it, 0)).into_iter().flat_map(|it| it.steps);
    let features = located(text, if_feature::parse).into_iter().flat_map(|it| it.features());
    for name in steps.chain(features) {
        assert_eq!(text[name.range()], name.to_string());
    }
    let base = Ranges::between(i64::MIN.into(), u64::MAX.into());
    for digits in [0, 2, 18] {
        if let Some(ranges) = located(text, |it| range::restrict(it, &base, digits)) {
            assert!(ranges.is_subset_of(&base));
            assert_eq!(range::restrict(&ranges.display(digits), &base, digits), Ok(ranges));
        }
        if let Ok(value) = number::parse_scaled(text, digits) {
            assert_eq!(
                number::parse_scaled(&number::format_scaled(value, digits), digits),
                Ok(value)
            );
        }
    }
    if let Some(value) = number::parse_integer(text) {
        assert_eq!(number::parse_integer(&value.to_string()), Some(value));
    }
    for scheme in [Scheme::IetfSemver, Scheme::YangSemver, Scheme::OpenConfig, Scheme::Cisco] {
        if let Some(version) = located(text, |it| Version::parse(it, scheme)) {
            assert!(version.precedence(&version).is_eq());
            assert_eq!(Version::parse(&version.spelled(scheme), scheme), Ok(version));
        }
    }
    if let Some(versions) = located(text, ImportVersions::parse) {
        assert!(!versions.explain().is_empty());
        versions.ranges.iter().for_each(|it| check_range(text, it.range.clone()));
    }
    assert!(date::is_date(text) || !date::is_calendar_date(text));
    assert!(!(uri::is_uri(text) && text.contains(' ')));
    let built = FileName::of(Path::new(text))
        .and_then(|it| FileName::build(it.module, it.label.map(|it| it.text()), Format::Yang));
    assert!(!built.is_some_and(|name| name.contains(['/', '\\'])), "a name became a path");
}

/// An old pattern, a new one and a value.
pub fn patterns(bytes: &[u8]) {
    let input = String::from_utf8_lossy(bytes);
    let [old, new, value] = parts(&input);
    for text in [old, new] {
        let is_valid = located(text, pattern::validate).is_some();
        assert!(is_valid || pattern::matches(text, value).is_none());
    }
    let old = Constraint { pattern: old, inverted: value.starts_with('!') };
    let new = Constraint { pattern: new, inverted: value.ends_with('!') };
    let admits =
        |it: Constraint, value: &str| Some(pattern::matches(it.pattern, value)? != it.inverted);
    match pattern::inclusion(&[old], &Ranges::between(0, u64::MAX.into()), &[new]) {
        Inclusion::Counterexample(found) => {
            assert_ne!(admits(old, &found), Some(false), "{found:?}");
            assert_ne!(admits(new, &found), Some(true), "{found:?}");
        }
        // Only the characters of YANG strings count.
        Inclusion::Included if value.chars().all(|it| (' '..'\u{fdd0}').contains(&it)) => {
            assert_ne!((admits(old, value), admits(new, value)), (Some(true), Some(false)));
        }
        Inclusion::Included | Inclusion::Unproven => {}
    }
}

fn parts<const N: usize>(input: &str) -> [&str; N] {
    let mut parts = input.splitn(N, '\0');
    std::array::from_fn(|_| parts.next().unwrap_or_default())
}

#[track_caller]
fn check_range(text: &str, range: Range<usize>) {
    assert!(text.get(range.clone()).is_some(), "{range:?} is no part of the text");
}

#[track_caller]
fn located<'a, T>(text: &'a str, parse: impl Fn(&'a str) -> Result<T, ArgumentError>) -> Option<T> {
    let parsed = parse(text);
    if let Err(error) = &parsed {
        check_range(text, error.range.clone());
    }
    parsed.ok()
}

/// Parses, and checks every position that the tree gives.
fn parsed(text: String, format: Format) -> Tree {
    let tree = Tree::parse(text, format);
    let text = tree.text();
    for error in tree.errors() {
        check_range(text, error.span.range());
        Edit::apply(text, &error.repair).expect("a repair applies");
    }
    tree.comments().iter().for_each(|it| check_range(text, it.range()));
    places(&tree).into_iter().flatten().for_each(|it| check_range(text, it.range()));
    for statement in tree.statements() {
        assert!(statement.parent().is_none_or(|it| it.span().encloses(statement.span())));
        let (value, map) = (statement.arg(), statement.arg_map());
        for (at, character) in value.char_indices() {
            check_range(text, map.span_of(at..at + character.len_utf8()).range());
        }
        for offset in statement.arg_span().range().filter(|&it| text.is_char_boundary(it)) {
            assert!(map.value_offset(offset).is_none_or(|at| value.is_char_boundary(at)));
        }
    }
    tree
}

fn places(tree: &Tree) -> Vec<[Span; 5]> {
    let spans = |it: Stmt| {
        let block = it.block_span().unwrap_or_default();
        [it.span(), it.keyword_span(), it.arg_span(), it.value_span(), block]
    };
    tree.statements().map(spans).collect()
}

fn statements(tree: &Tree) -> Vec<(usize, &str, Option<&str>)> {
    let all = tree.statements();
    all.map(|it| (it.ancestors().count(), it.keyword_text(), it.has_arg().then(|| it.arg())))
        .collect()
}

fn check_format(tree: &Tree, layout: FormatSettings) {
    let Ok(output) = format(tree, layout) else { return };
    let again = Tree::parse(output.clone(), Format::Yang);
    let [before, after] = [tree, &again].map(|tree| {
        let mut statements = statements(tree);
        if layout.canonical_order {
            statements.sort();
        }
        (statements, tree.comments().len())
    });
    assert_eq!(after, before, "formatting changed the content");
    assert_eq!(format(&again, layout).unwrap(), output, "a second run changed the text");
    let edits = format_edits(tree, layout, Span::new(0, tree.text().len())).unwrap();
    assert_eq!(Edit::apply(tree.text(), &edits), Some(output), "the edits give another text");
}
