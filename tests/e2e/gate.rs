//! `check --baseline` and `diff` as one gate.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use crate::support::{Project, corpus, module};

const CODES: &str =
    "breaking-change,revision-missing,version-bump-too-small,module-removed,not-compared";

/// The faults that both commands find in `new`, for which `baseline` names the same release as `old`.
#[track_caller]
fn verdict(project: &Project, baseline: &str, more: &[&str], case: &str) -> BTreeSet<String> {
    let run = |command: &[&str]| {
        project.run(&[command, &["--format", "json", "--deny", CODES], more].concat())
    };
    let check = run(&["check", "new", "--only-new", "--baseline", baseline]);
    let diff = run(&["diff", "old", "new"]);
    let text = |it: &serde_json::Value| it.as_str().unwrap().to_owned();
    let (findings, report) = (check.json(), diff.json());
    let codes = findings.as_array().unwrap().iter().map(|it| text(&it["code"]));
    let of_check: BTreeSet<String> =
        codes.filter(|it| CODES.split(',').any(|code| code == it)).collect();
    let modules = report["modules"].as_array().unwrap().iter();
    let of_diff: BTreeSet<String> =
        modules.flat_map(|it| it["findings"].as_array().unwrap()).map(text).collect();
    assert_eq!(of_check, of_diff, "{case}\n{}\n{}", check.stdout, diff.stdout);
    assert_eq!(diff.status, i32::from(!of_diff.is_empty()), "{case}\n{diff:?}");
    let has_other_errors = findings.as_array().unwrap().iter().any(|it| it["severity"] == "error");
    assert!(
        check.status == diff.status || (check.status == 1 && has_other_errors),
        "{case}\n{check:?}"
    );
    of_check
}

/// Each file's opening and body. `HISTORY` stands for its imports, versions and revisions.
const RELEASE: [(&str, &str); 4] = [
    ("types", "module types { yang-version 1.1; namespace urn:types; prefix t; HISTORY
       typedef small { type uint8 { range 1..9; } } grouping g { leaf g1 { type small; } anydata g2; } }"),
    ("main", "module main { yang-version 1.1; namespace urn:main; prefix m; import types { prefix t; } include part; HISTORY
       container c { leaf a { type t:small; units s; } anydata b; uses t:g; must 'a != g1'; } }"),
    ("part", "submodule part { yang-version 1.1; belongs-to main { prefix m; } HISTORY
       feature f; container p { anydata x; anydata y; } }"),
    ("lone", "module lone { yang-version 1.1; namespace urn:lone; prefix l; HISTORY rpc r; }"),
];

const WAIVER: &str = "/* yangls: ignore[breaking-change] agreed */";

const EDITS: [(&str, &str, &str); 15] = [
    ("types", "1..9", "2..9"),
    ("types", "1..9", "1..99"),
    ("types", "anydata g2;", ""),
    ("types", "grouping g", "/* yangls: ignore[breaking-change] */ grouping g"),
    ("main", "anydata b;", ""),
    ("main", "anydata b;", WAIVER),
    ("main", "anydata b;", "anydata b; anydata n;"),
    ("main", "units s", "units ms"),
    ("main", "a != g1", "a > g1"),
    ("main", "container c {", "container c  {"),
    ("part", "anydata x; anydata y;", "anydata y; anydata x;"),
    (
        "part",
        "container p",
        "/* yangls: ignore[breaking-change, version-bump-too-small] agreed */ container p",
    ),
    ("part", "feature f;", "feature f; feature e;"),
    ("lone", "rpc r;", "rpc r { description text; }"),
    ("lone", "module lone", "module renamed"),
];

/// With a revision after the first if there is a `step`, of its date and version.
fn history(scheme: usize, step: Option<(&str, &str)>) -> String {
    let revisions = step.into_iter().chain([("2020-01-01", "1.0.0")]);
    let each = |body: &dyn Fn(&str) -> String| {
        revisions
            .clone()
            .map(|(date, version)| format!("revision {date} {{ {} }} ", body(version)))
            .collect::<String>()
    };
    match scheme {
        0 => each(&|_| String::new()),
        1 => {
            "import ietf-yang-semver { prefix v; } ".to_owned()
                + &each(&|it| format!("v:version {it};"))
        }
        _ => format!(
            "import openconfig-extensions {{ prefix o; }} o:openconfig-version {}; {}",
            step.map_or("1.0.0", |it| it.1),
            each(&|it| format!("reference {it};"))
        ),
    }
}

#[test]
fn both_commands_find_the_same_faults_in_seeded_edits() {
    let mut outcomes = BTreeSet::new();
    for seed in 0..90 {
        let (project, mut random) = (Project::new(""), fastrand::Rng::with_seed(seed));
        let scheme = random.usize(..3);
        project.write(
            "lib/openconfig-extensions.yang",
            module("openconfig-extensions", "extension openconfig-version { argument v; }"),
        );
        let policy =
            ["", "reordering = 'compatible'", "layout = 'unchanged'", "unproven = 'editorial'"];
        project.write(
            "yangls.toml",
            format!("path = ['lib']\n[compatibility]\n{}", policy[random.usize(..4)]),
        );
        for (folder, (name, text)) in
            ["old", "new"].into_iter().flat_map(|it| RELEASE.map(|file| (it, file)))
        {
            project.write(
                &format!("{folder}/{name}.yang"),
                text.replace("HISTORY", &history(scheme, None)),
            );
        }
        project.commit();
        let mut case = format!("seed {seed}:");
        let edits: Vec<_> =
            (0..random.usize(1..4)).map(|_| EDITS[random.usize(..EDITS.len())]).collect();
        for (name, text) in RELEASE {
            let own = edits.iter().filter(|it| it.0 == name);
            let edited = own.fold(text.to_owned(), |text, it| text.replacen(it.1, it.2, 1));
            let is_touched =
                edited != text || (name == "main" && edits.iter().any(|it| it.0 == "part"));
            let date = if random.usize(..8) == 0 { "2020-01-01" } else { "2021-01-01" };
            let version = ["1.0.1", "1.1.0", "2.0.0", "2.0.0"][random.usize(..4)];
            let step = (is_touched && random.usize(..6) > 0).then_some((date, version));
            let edited = edited.replace("HISTORY", &history(scheme, step));
            case.extend(is_touched.then(|| format!("\n{edited}")));
            project.write(&format!("new/{name}.yang"), edited);
        }
        if random.usize(..12) == 0 {
            fs::remove_file(project.path("new/lone.yang")).unwrap();
        }
        let faults = verdict(&project, if seed % 2 == 0 { "HEAD" } else { "old" }, &[], &case);
        outcomes.extend(faults.is_empty().then(|| "fine".to_owned()).into_iter().chain(faults));
    }
    let expected =
        ["breaking-change", "fine", "module-removed", "revision-missing", "version-bump-too-small"];
    assert_eq!(Vec::from_iter(outcomes), expected);
}

#[test]
#[ignore = "needs the corpus"]
fn both_commands_find_the_same_faults_in_published_revisions() {
    let mut by_module = BTreeMap::<String, BTreeSet<String>>::new();
    let mut pending = vec![corpus().join("ietf")];
    while let Some(path) = pending.pop() {
        pending.extend(fs::read_dir(&path).into_iter().flatten().map(|it| it.unwrap().path()));
        if let Some((name, _)) = path.file_name().unwrap().to_str().unwrap().split_once('@') {
            by_module.entry(name.into()).or_default().insert(path.display().to_string());
        }
    }
    let (library, mut counts) = (corpus().display().to_string(), [0, 0]);
    for (name, revisions) in by_module {
        for pair in Vec::from_iter(revisions).windows(2) {
            let (project, texts) =
                (Project::new(""), [0, 1].map(|it| fs::read_to_string(&pair[it]).unwrap()));
            if !texts[0].contains("belongs-to") {
                project.write(&format!("old/{name}.yang"), &texts[0]);
                project.write(&format!("new/{name}.yang"), &texts[1]);
                counts[usize::from(
                    verdict(&project, "old", &["-p", &library], &pair[1]).is_empty(),
                )] += 1;
            }
        }
    }
    assert!(counts.iter().all(|&it| it > 5), "{counts:?}");
}

#[test]
fn they_agree_where_a_folder_has_several_files_of_a_module() {
    let m = |years: &str, body: &str| {
        module(
            "m",
            &(years.split(' ').map(|it| format!("revision {it}-01-01;")).collect::<String>()
                + body),
        )
    };
    let (first, second) = (m("2020", "feature a;"), m("2021 2020", "feature a; feature b;"));
    let both = [("m@2020-01-01", &first), ("m@2021-01-01", &second)];
    for (new, expected) in [
        (vec![("m@2020-01-01", &m("2020", "")), both[1]], "breaking-change revision-missing"),
        (vec![both[1]], ""),
        (vec![both[0], both[1], ("m-small", &m("2022", ""))], ""),
        (vec![both[0], both[1], ("m@2022-01-01", &m("2022 2020", "feature a;"))], ""),
        (
            vec![both[0], both[1], ("m@2022-01-01", &m("2022 2021 2020", "feature a;"))],
            "breaking-change",
        ),
    ] {
        let project = Project::new("");
        both.iter().for_each(|(name, text)| project.write(&format!("old/{name}.yang"), text));
        new.iter().for_each(|(name, text)| project.write(&format!("new/{name}.yang"), text));
        let faults = Vec::from_iter(verdict(&project, "old", &[], &format!("{new:?}")));
        assert_eq!(faults.join(" "), expected, "{new:?}");
    }
}

#[test]
fn a_name_that_does_not_resolve_hides_no_break_from_the_gate() {
    let project = Project::new("");
    let text =
        |body| module("m", &format!("revision 2020-01-01; container c {{ uses gone; {body} }}"));
    project.write("old/m.yang", text("anydata a;"));
    project.write("new/m.yang", text("anydata a;"));
    assert!(verdict(&project, "old", &[], "unchanged").is_empty());
    project.write("new/m.yang", text(""));
    assert!(verdict(&project, "old", &[], "removed").contains("breaking-change"));
}

fn removals(project: &Project, arguments: &[&str]) -> Vec<String> {
    let found = project.run(&[&["check", "--format", "json"], arguments].concat()).json();
    let removals = found.as_array().unwrap().iter().filter(|it| it["code"] == "module-removed");
    removals
        .map(|it| it["message"].as_str().unwrap().split(';').next().unwrap().to_owned())
        .collect()
}

#[test]
fn a_module_that_is_deleted_renamed_or_set_back_is_reported() {
    let project = Project::new("");
    let names = [
        "deleted",
        "named",
        "moved",
        "promoted",
        "retired",
        "vendor/theirs",
        "back@2021-01-01",
        "back@2020-01-01",
    ];
    for file in names {
        let (name, date) =
            file.split_once('@').unwrap_or((file.trim_start_matches("vendor/"), "2020-01-01"));
        project.write(&format!("a/{file}.yang"), module(name, &format!("revision {date};")));
    }
    project.write("b/other.yang", module("other", ""));
    project.write("yangls.toml", "exclude = ['vendor']\ncompatibility.retired = ['retired']");
    project.commit();
    project.write("a/sub/moved.yang", project.read("a/moved.yang"));
    project.write("b/promoted.yang", project.read("a/promoted.yang"));
    project.write(
        "a/fresh.yang",
        project.read("a/named.yang").replace("module named", "module fresh"),
    );
    for file in names[..7].iter().chain(&["../b/other"]) {
        fs::remove_file(project.path(&format!("a/{file}.yang"))).unwrap();
    }
    assert_eq!(
        removals(&project, &["a", "--baseline", "HEAD"]),
        [
            "revision 2021-01-01 of module \"back\" is gone since HEAD, and a/back@2020-01-01.yang is an earlier one",
            "module \"deleted\" is gone since HEAD, which breaks its clients",
            "module \"named\" is gone since HEAD: renamed to \"fresh\", it is another module to its clients",
        ]
    );
    assert_eq!(removals(&project, &["--baseline", "HEAD"]).len(), 4);
    assert_eq!(removals(&project, &["a/fresh.yang", "--baseline", "HEAD"]), [""; 0]);
    assert_eq!(project.run(&["check", "--baseline", "HEAD"]).status, 0);
    assert_eq!(project.run(&["check", "--baseline", "HEAD", "--deny", "module-removed"]).status, 1);
}

#[test]
fn a_baseline_folder_may_lie_in_the_project_or_be_a_copy_of_one_above() {
    let project = Project::new("");
    for file in ["v1/a/kept", "v1/a/gone", "a/kept", "b/fresh"] {
        project.write(&format!("{file}.yang"), module(file.rsplit('/').next().unwrap(), ""));
    }
    for (folder, count) in [(".", 1), ("a", 1), ("b", 0)] {
        assert_eq!(removals(&project, &[folder, "--baseline", "v1"]).len(), count, "{folder}");
    }
    fs::remove_file(project.path("a/kept.yang")).unwrap();
    assert_eq!(removals(&project, &["a", "--baseline", "v1"]).len(), 2);
}

#[test]
fn only_what_the_change_brought_fails() {
    let project = Project::new("");
    let text = |newest: &str, body: &str| {
        let past = "revision 2019-01-01 { s:module-version 1.0.0; } revision 2018-01-01 { s:module-version 1.0.0; }";
        module("m", &format!("import ietf-semver {{ prefix s; }}\n{newest}{past}\n{body}"))
    };
    let next = "revision 2020-01-01 { s:module-version 1.1.0; }\n";
    project.write("yangls.toml", "rules.file-name-version = 'off'");
    project.write("m.yang", text("", "leaf a { type gone; }"));
    project.commit();
    project.write("m.yang", text(next, "feature f;\nleaf a { type gone; }"));
    let run = project.run(&["check", "--baseline", "HEAD"]);
    assert!(run.status == 1 && run.stdout.contains("warning[version-duplicate]"), "{run:?}");
    assert_eq!(project.findings(&["--baseline", "HEAD", "--only-new"]), [""; 0]);
    project.write("m.yang", text(next, "leaf a { type gone; }\nleaf b { type gone; }"));
    assert_eq!(project.findings(&["--baseline", "HEAD", "--only-new"]), ["m.yang:8 unknown-type"]);
    assert_eq!(project.run(&["check", "--only-new"]).status, 2);
}

#[test]
fn a_waiver_is_listed_and_a_comment_without_a_reason_stops_no_gate() {
    let project = Project::new("");
    project.write("old/m.yang", module("m", "revision 2020-01-01; container c { anydata a; }"));
    let write = |reason| {
        let body = format!(
            "revision 2021-01-01; revision 2020-01-01;\n// yangls: ignore[breaking-change] {reason}\ncontainer c;"
        );
        project.write("new/m.yang", module("m", &body));
    };
    write("never shipped");
    assert!(verdict(&project, "old", &[], "waived").is_empty());
    let report = project.run(&["diff", "old", "new"]).stdout;
    assert!(
        report.contains(
            "waived      /m:c/a: anydata \"a\" removed (breaking, and waived: never shipped)"
        ),
        "{report}"
    );
    write("");
    assert_eq!(project.findings(&["new", "--baseline", "old"]), [""; 0]);
    assert_eq!(Vec::from_iter(verdict(&project, "old", &[], "bare")), ["breaking-change"]);
    let run = project.run(&["check", "new", "--baseline", "old", "--deny", "breaking-change"]);
    assert!(run.stdout.contains("only with a reason"), "{run:?}");
}
