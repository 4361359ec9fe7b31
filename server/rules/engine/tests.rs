//! Whatever the engine skips, the diagnostics are those of checking every node and statement afresh.

mod editing;

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use super::focus::Focus;
use super::*;
use crate::fixture::Fixture;
use crate::rules::{Category, Check, Rule};
use crate::schema::NodeKind;
use crate::syntax::{Buffer, Keyword};
use crate::workspace::{Overrides, Severity};
use editing::Typist;

fn exhaustive(workspace: &Workspace, file: &Arc<SourceFile>, front: Front) -> Vec<Diagnostic> {
    let schema = Schema::new(workspace, file);
    let module = schema.module();
    if module.extent().is_err()
        || !file.tree.errors().iter().all(|it| it.kind != SyntaxErrorKind::Limit)
    {
        return check(workspace, file, front).diagnostics;
    }
    let mut context = Context::new(&schema, front, &LIMIT_EXCEEDED);
    let units: Vec<Unit> = module.units().filter(|&unit| context.covers(unit)).collect();
    let plan = match file.tree.root() {
        Some(_) => Plan::for_settings(&context.settings),
        None => Plan::for_unreadable_file(&context.settings),
    };
    module.walk(&mut |node| nodes::check(&mut context, &plan, node)).ok().unwrap();
    deviated::visit(&mut context, &plan);
    statements::visit(&mut context, &plan, &units, None);
    run_on_module(&mut context, &plan.definitions);
    finish(context, &plan, &units)
}

#[track_caller]
fn assert_same(found: &[Diagnostic], expected: &[Diagnostic], case: impl Fn() -> String) {
    let describe = |all: &[Diagnostic]| -> Vec<String> {
        let one = |it: &Diagnostic| {
            let related =
                Vec::from_iter(it.related.iter().map(|it| (&it.file, it.span, &it.message)));
            let place = it.file.tree.line_and_column(it.span.start());
            format!(
                "{place:?} {:?}",
                (it.rule.code, it.severity, it.span, &it.message, related, it.tag, &it.fixes)
            )
        };
        all.iter().map(one).collect()
    };
    let (found, expected) = (describe(found), describe(expected));
    let only_in =
        |a: &[String], b: &[String]| Vec::from_iter(a.iter().filter(|it| !b.contains(it)).cloned());
    assert!(
        found == expected,
        "surplus {:#?}\nmissing {:#?}\n{}",
        only_in(&found, &expected),
        only_in(&expected, &found),
        case()
    );
}

/// Edits `subject` and the files that it links. Returns how many checks went by their memory.
fn edit_and_compare(unopened: &Workspace, subject: &Path, seed: u64, steps: usize) -> usize {
    let mut random = fastrand::Rng::with_seed(seed);
    let schema = Schema::new(unopened, &unopened.load(subject).unwrap());
    let mut linked: Vec<_> =
        schema.linkage().files().iter().filter(|it| it.path != subject).collect();
    random.shuffle(&mut linked);
    let open: Vec<_> =
        [schema.unit().file()].into_iter().chain(linked.into_iter().take(3)).collect();
    let mut workspace = unopened.clone();
    let mut documents = Vec::new();
    for file in open {
        workspace.set_buffer(&file.path, file.tree.text().to_owned());
        documents.push((&file.path, Buffer::new(file.tree.text()), Typist::new(file.tree.text())));
    }
    let mut memory = check(&workspace, &workspace.load(subject).unwrap(), Front::Editor).memory;
    let (mut remembered, mut log) = (0, Vec::new());
    for _ in 0..steps {
        let index = if random.bool() { 0 } else { random.usize(..documents.len()) };
        let (path, buffer, typist) = &mut documents[index];
        log.push(format!(
            "{path:?}: {}",
            typist.edit(&mut random, &workspace.load(path).unwrap().tree, buffer)
        ));
        workspace.edit_buffer(path, buffer);
        if random.u8(..8) == 0 {
            continue;
        }
        let file = workspace.load(subject).unwrap();
        let linkage =
            memory.as_ref().and_then(|it| Some((it, it.linkage.refreshed(&workspace, &file)?)));
        remembered += usize::from(linkage.is_some_and(|(memory, linkage)| {
            memory.remainder(&Schema::linked_as(&workspace, linkage)).is_some()
        }));
        let report = match &memory {
            Some(memory) => check_again(&workspace, &file, memory),
            None => check(&workspace, &file, Front::Editor),
        };
        let mut fresh = unopened.clone();
        documents.iter().for_each(|(path, buffer, _)| fresh.set_buffer(path, buffer.rope().into()));
        let expected = exhaustive(&fresh, &fresh.load(subject).unwrap(), Front::Editor);
        let last = &log[log.len().saturating_sub(4)..];
        assert_same(&report.diagnostics, &expected, || {
            format!("{subject:?}, seed {seed}, after {last:#?}")
        });
        memory = report.memory.or(memory);
    }
    remembered
}

const DEPOT: &str = include_str!("tests/depot.txt");

/// More can be asked for, to search for a rare case.
fn rounds() -> u64 {
    std::env::var("YANGLS_TEST_ROUNDS").map_or(1, |it| it.parse().unwrap())
}

#[test]
fn after_any_edits_the_diagnostics_are_those_of_a_fresh_check() {
    let (mut remembered, mut steps) = (0, 0);
    for seed in 0..6 * rounds() {
        let settings = if seed % 6 == 5 { "//- yangls.toml\nguidelines = true\n" } else { "" };
        let fixture = Fixture::new(&format!("{settings}{DEPOT}"));
        for name in ["depot.yang", "depot-stock.yang", "depot-cold.yang", "depot-lite.yang"] {
            remembered += edit_and_compare(&fixture.workspace, &fixture.file(name).path, seed, 60);
            steps += 60;
        }
    }
    assert!(remembered * 3 > steps, "only {remembered} of {steps} checks used their memory");
}

thread_local!(static VISITED: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) });

static RECORDER: Rule = Rule {
    code: "recorder",
    category: Category::Style,
    severity: Severity::Hint,
    summary: "",
    explanation: "",
    checks: &[Check::Nodes(&[NodeKind::Container, NodeKind::List, NodeKind::Leaf], |_, node| {
        VISITED.with_borrow_mut(|all| all.push(node.name().to_owned()));
    })],
};

/// The names of the nodes that are checked, with all the rules.
fn visited<'a>(schema: &'a Schema, focus: Option<&Focus<'a>>) -> String {
    let mut context = Context::new(schema, Front::Editor, &RECORDER);
    let plan = Plan::new(crate::rules::all().chain([&RECORDER]), &context.settings);
    nodes::visit(&mut context, &plan, &schema.module().extent().ok().unwrap(), focus);
    VISITED.take().join(" ")
}

/// `None` if the check is from the start.
fn visited_after(old: &str, new: &str) -> Option<String> {
    let Fixture { mut workspace, .. } = Fixture::new(DEPOT);
    let path = Path::new("/ws/depot-stock.yang");
    let text = workspace.load(path).unwrap().tree.text().to_owned();
    workspace.set_buffer(path, text.clone());
    let memory = check(&workspace, &workspace.load(path).unwrap(), Front::Editor).memory.unwrap();
    let mut buffer = Buffer::new(&text);
    buffer.replace_all(&text.replacen(old, new, 1));
    workspace.edit_buffer(path, &mut buffer);
    let linkage = memory.linkage.refreshed(&workspace, &workspace.load(path).unwrap())?;
    let schema = Schema::linked_as(&workspace, linkage);
    Some(visited(&schema, Some(&memory.remainder(&schema)?.focus)))
}

#[test]
fn a_new_leaf_is_checked_with_only_its_parent() {
    let visited = visited_after("leaf colour {", "anyxml a; leaf new { type int8; } leaf colour {");
    assert_eq!(visited.unwrap(), "label new");
}

#[test]
fn a_change_to_a_node_reaches_only_the_paths_that_name_it() {
    assert_eq!(
        visited_after("leaf code {", "leaf other {").unwrap(),
        "item other gate name last gate last gate last"
    );
}

#[test]
fn a_submodule_does_not_check_the_nodes_of_its_siblings() {
    let fixture = Fixture::new(DEPOT);
    let schema = Schema::new(&fixture.workspace, &fixture.file("depot-yard.yang"));
    let visited = visited(&schema, Impact::of_own_file(&schema).as_ref());
    assert!(visited.contains("ramp slope") && !visited.contains("colour"), "{visited}");
}

#[test]
fn a_grouping_is_checked_again_only_where_its_place_matters() {
    let fixture = Fixture::new(
        "@ grouping g {
            container closed { leaf a { type int8; } leaf b { type leafref { path ../a; } } }
            container open { leaf c { type int8; } leaf d { type leafref { path ../../x; } } }
        }
        container one { leaf x { type int8; } uses g; }
        container two { leaf x { type int8; } uses g; }
        container state { config false; leaf x { type int8; } uses g; }",
    );
    let schema = Schema::new(&fixture.workspace, &fixture.file("m.yang"));
    let expected = "one x closed a b open c d two x open d state x closed a b open c d";
    assert_eq!(visited(&schema, None), expected);
}

/// The codes after each of `texts` has been the body of the module in turn. Each check has the memory of
/// the one before, and is held to a fresh one.
fn codes_after(texts: &[&str]) -> Vec<&'static str> {
    let text_of = |body| Fixture::new(&format!("@ {body}")).file("m.yang").tree.text().to_owned();
    let (mut workspace, path) = (Workspace::in_memory(Vec::new()), Path::new("/ws/m.yang"));
    let mut buffer = Buffer::new(&text_of(texts[0]));
    workspace.set_buffer(path, buffer.rope().into());
    let mut report = check(&workspace, &workspace.load(path).unwrap(), Front::Editor);
    for &body in &texts[1..] {
        buffer.replace_all(&text_of(body));
        workspace.edit_buffer(path, &mut buffer);
        let file = workspace.load(path).unwrap();
        report = check_again(&workspace, &file, &report.memory.unwrap());
        assert_same(&report.diagnostics, &exhaustive(&workspace, &file, Front::Editor), || {
            body.into()
        });
    }
    report.diagnostics.iter().map(|it| it.rule.code).collect()
}

#[test]
fn the_target_of_a_removed_augment_is_checked_again() {
    let list = "list l { key k; leaf z { type string; } }";
    assert_eq!(
        codes_after(&[&format!("{list} augment /l {{ leaf k {{ type string; }} }}"), list]),
        ["invalid-key"]
    );
}

#[test]
fn a_change_is_followed_from_path_to_path() {
    let chain = "leaf b { type leafref { path ../a; } } container c { leaf d { type leafref { path /b; } default 300; } }";
    let with_type = |name| format!("leaf a {{ type {name}; }} {chain}");
    assert_eq!(codes_after(&[&with_type("int16"), &with_type("int8")]), ["invalid-default"]);
    let ring = "container x { when ../y; } container y { when ../z; }";
    let with_end = |end| format!("{ring} container z {{ {end} }}");
    assert_eq!(codes_after(&[&with_end(""), &with_end("when ../x;")]), ["circular-when"; 3]);
    let users = "container u { must ../t; } augment /t { anyxml v; }";
    assert_eq!(codes_after(&[&format!("container t; {users}"), users]).len(), 2);
}

#[test]
fn statements_outside_the_root_are_left_alone_with_a_focus_too() {
    let stray = "leaf a { type nope; }";
    let text = format!("{stray} module m {{ namespace urn:m; prefix m; }} {stray}");
    let workspace = Workspace::in_memory(vec![("m.yang".into(), text)]);
    let schema = Schema::new(&workspace, &workspace.load(Path::new("/ws/m.yang")).unwrap());
    let mut focus = Focus::new(&schema);
    schema.unit().decls().for_each(|it| focus.add_statement(it, focus::Depth::Itself));
    let visited = focus.statements_of(schema.unit()).map(|(it, _)| it.keyword_text());
    assert_eq!(Vec::from_iter(visited), ["module", "namespace", "prefix"]);
}

#[test]
fn an_augment_of_the_second_of_two_namesakes_keeps_its_faults() {
    let body = "container a; container a { container b; } augment /a/b { leaf x { type int8; default bad; } }";
    assert!(codes_after(&[body, &format!("{body} anyxml z;")]).contains(&"invalid-default"));
}

#[test]
fn a_grouping_is_checked_on_its_own_if_no_use_is_expanded() {
    for user in [
        "import gone { prefix o; } uses o:h { augment c { uses g; } }",
        "grouping h { anyxml a; } uses h { augment nope { uses g; } }",
        "leaf l { type int8; } augment /l { uses g; }",
        "augment /nope { uses g; }",
        "rpc r { uses g; }",
        "grouping h { anyxml a; } uses h { uses g; }",
        "grouping a { uses b; } grouping b { uses b; }",
    ] {
        let body = format!("{user} grouping g {{ leaf k {{ type int8; default x; }} }}");
        assert!(codes_after(&[&body]).contains(&"invalid-default"), "{user}");
    }
}

#[test]
fn a_nested_definition_has_only_the_referrers_in_its_scope() {
    let scope =
        |name| format!("container {name} {{ typedef t {{ type int8; }} leaf l {{ type t; }} }}");
    let fixture = Fixture::new(&format!("@ {} {}", scope("a"), scope("b")));
    let schema = Schema::new(&fixture.workspace, &fixture.file("m.yang"));
    for container in schema.unit().all(Keyword::Container) {
        assert_eq!(container.referrers_to(Keyword::Typedef, "t").count(), 1);
    }
}

#[test]
fn statements_that_other_threads_screen_lose_no_fault() {
    let leaf = |n| format!("leaf l{n} {{ type {}; }}", if n % 37 == 0 { "nope" } else { "int8" });
    let fixture = Fixture::new(&format!("@ {}", String::from_iter((0..5000).map(leaf))));
    let (workspace, file) = (&fixture.workspace, fixture.file("m.yang"));
    let schema = Schema::new(workspace, &file);
    let (mut context, units) =
        (Context::new(&schema, Front::Editor, &LIMIT_EXCEEDED), [schema.unit()]);
    let ((), screened) = statements::screened_during(&schema, Front::Editor, &units, 2, || ());
    let plan = Plan::for_settings(&context.settings);
    statements::visit(&mut context, &plan, &units, Some(&screened.unwrap()));
    let expected = exhaustive(workspace, &file, Front::Editor);
    assert_eq!(expected.len(), 136);
    assert_same(&finish(context, &plan, &units), &expected, String::new);
}

fn real_modules(folder: &str) -> (Workspace, Vec<PathBuf>) {
    let shared =
        crate::workspace::absolute(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared"));
    let (root, path) = (shared.join(folder), vec![shared.join("corpus/ietf")]);
    let files = ignore::WalkBuilder::new(&root)
        .standard_filters(false)
        .build()
        .flatten()
        .map(|it| it.into_path());
    let mut files: Vec<_> =
        files.filter(|it| it.extension().is_some_and(|it| it == "yang")).collect();
    files.sort();
    assert!(!files.is_empty(), "no module in {folder}");
    (Workspace::new(vec![root], Overrides { path, ..Overrides::default() }), files)
}

#[test]
#[ignore = "needs ../shared"]
fn after_edits_of_real_modules_too() {
    let (mut remembered, mut steps) = (0, 0);
    for (folder, samples, length) in [
        ("corpus/ietf", 40, 80),
        ("corpus/openconfig", 40, 80),
        ("corpus/drafts", 30, 80),
        ("vendors/srlinux", 20, 80),
        ("vendors/junos", 2, 12),
    ] {
        let (workspace, files) = real_modules(folder);
        for seed in 0..samples * rounds() {
            let subject = &files[fastrand::Rng::with_seed(seed).usize(..files.len())];
            remembered += edit_and_compare(&workspace, subject, seed, length);
            steps += length;
        }
    }
    assert!(remembered * 3 > steps, "only {remembered} of {steps} checks used their memory");
}

#[test]
#[ignore = "needs ../shared"]
fn a_first_check_of_a_real_module_skips_nothing_that_matters() {
    for folder in ["corpus", "vendors/srlinux", "vendors/junos"] {
        let (workspace, files) = real_modules(folder);
        for file in files.iter().map(|path| workspace.load(path).unwrap()) {
            for front in [Front::Editor, Front::CommandLine] {
                let found = check(&workspace, &file, front).diagnostics;
                assert_same(&found, &exhaustive(&workspace, &file, front), || format!("{file:?}"));
            }
        }
    }
}
