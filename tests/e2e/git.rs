//! Baselines and ignore files in repositories as people have them.

use std::fs;

use crate::support::{Project, Run, module};

const NONE: [&str; 0] = [];

pub fn released(name: &str) -> String {
    module(name, "revision 2020-01-01;\nfeature kept;\nfeature dropped;")
}

pub fn break_module(project: &Project, file: &str) {
    project.write(file, project.read(file).replace("feature dropped;", ""));
}

fn breaking(project: &Project, arguments: &[&str]) -> Vec<String> {
    let mut findings = project.findings(arguments);
    findings.retain(|it| it.ends_with("breaking-change"));
    findings.iter().map(|it| it.split(':').next().unwrap().to_owned()).collect()
}

/// Makes a repository in `folder` with one module, and tags it `own`.
fn repository(project: &Project, folder: &str, name: &str) {
    project.write(&format!("{folder}/{name}.yang"), released(name));
    for step in ["init -q", "add .", "commit -qm one", "tag own"] {
        git_in(project, folder, step);
    }
}

fn git_in(project: &Project, folder: &str, step: &str) {
    let options = ["-C", folder, "-c", "protocol.file.allow=always"];
    project.git(&options.into_iter().chain(step.split(' ')).collect::<Vec<_>>());
}

/// `vendor` is a submodule, and has the submodule `inner`. The commit is tagged `v1`.
fn superproject() -> Project {
    let project = Project::new("");
    repository(&project, "../inner", "i");
    repository(&project, "../upstream", "v");
    git_in(&project, "../upstream", "submodule add -q ../inner inner");
    git_in(&project, "../upstream", "commit -qm two");
    project.write(
        "m.yang",
        module("m", "import v { prefix v; } leaf a { if-feature v:kept; type int8; }"),
    );
    project.commit();
    git_in(&project, ".", "submodule add -q ../upstream vendor");
    git_in(&project, ".", "submodule update -q --init --recursive");
    project.commit();
    project.git(&["tag", "v1"]);
    project
}

#[test]
fn a_submodule_is_compared_with_the_commit_that_the_baseline_pinned() {
    let project = superproject();
    assert_eq!(project.findings(&["--baseline", "v1"]), NONE);
    break_module(&project, "vendor/inner/i.yang");
    git_in(&project, "vendor/inner", "commit -qam break");
    // Its own ref of that name says nothing about the superproject.
    git_in(&project, "vendor/inner", "tag v1");
    assert_eq!(breaking(&project, &["--baseline", "v1"]), ["vendor/inner/i.yang"]);
    project.write("yangls.toml", "baseline = 'v1'");
    assert_eq!(breaking(&project, &["vendor/inner/i.yang"]), ["vendor/inner/i.yang"]);

    let mut inside = project.command();
    inside.current_dir(project.path("vendor/inner")).args(["check", "--baseline", "v1"]);
    assert_eq!(Run::of(&mut inside, b"").status, 0);
    assert_eq!(breaking(&project, &["vendor/inner", "--baseline", "own"]).len(), 1);
}

#[test]
fn a_submodule_that_became_plain_files_keeps_its_baseline() {
    let project = superproject();
    project.git(&["rm", "-qf", "vendor"]);
    project.write("vendor/v.yang", released("v"));
    break_module(&project, "vendor/v.yang");
    assert_eq!(breaking(&project, &["--baseline", "v1"]), ["vendor/v.yang"]);
    fs::remove_dir_all(project.path(".git/modules")).unwrap();
    let run = project.run(&["check", "--baseline", "v1"]);
    assert!(run.status == 2 && run.stderr.contains("repository is gone"), "{run:?}");
}

#[test]
fn new_submodules_and_those_never_checked_out_have_no_baseline() {
    let project = superproject();
    assert_eq!(project.findings(&["--baseline", "v1~1"]), NONE);
    project.git(&["clone", "-q", ".", "../clone"]);
    project.write("../clone/new.yang", released("new"));
    assert_eq!(project.findings(&["../clone/new.yang", "--baseline", "v1"]), NONE);
}

#[test]
fn a_clone_that_merely_lies_inside_another_has_its_own_refs() {
    let project = Project::new("//- .gitignore\nother");
    project.commit();
    repository(&project, "other", "o");
    break_module(&project, "other/o.yang");
    assert_eq!(breaking(&project, &["other", "--baseline", "HEAD"]), ["other/o.yang"]);
}

#[test]
fn every_format_of_repository_is_read() {
    for format in ["--object-format=sha256", "--ref-format=reftable", "--separate-git-dir=../away"]
    {
        let project = Project::new("");
        if format.contains("reftable") && !project.has_reftable() {
            continue;
        }
        project.git(&["init", "-q", format]);
        project.write("a/b/m.yang", released("m"));
        project.commit();
        // Git passes over this too.
        fs::create_dir(project.path("a/.git")).unwrap();
        break_module(&project, "a/b/m.yang");
        assert_eq!(breaking(&project, &["--baseline", "HEAD"]), ["a/b/m.yang"], "{format}");
    }
}

#[cfg(unix)]
#[test]
fn committed_links_are_followed() {
    let project = Project::new("");
    project.write(".store/m.yang", released("m"));
    fs::create_dir(project.path("a")).unwrap();
    for (link, target) in [("a/via", "../.store"), ("a/loop", "loop"), ("a/out", "../..x")] {
        std::os::unix::fs::symlink(target, project.path(link)).unwrap();
    }
    project.commit();
    project.write("moved/m.yang", released("m"));
    break_module(&project, "moved/m.yang");
    assert_eq!(breaking(&project, &["moved", "--baseline", "HEAD"]), ["moved/m.yang"]);
}

#[test]
fn what_git_converts_at_a_checkout_is_no_change() {
    let body = "// $Id$\ndescription 'one\n$Id$';\nrevision 2020-01-01;\nextension e { argument a; }
m:e \"$Id$\";\nleaf a { type string { pattern 'a\n*'; } must '1 =\n1'; default 'a\n'; }\nfeature dropped;";
    for attributes in ["ident", "text eol=crlf", "ident text eol=crlf"] {
        let project = Project::new(&format!("//- .gitattributes\n*.yang {attributes}"));
        project.write("m.yang", module("m", body));
        project.commit();
        fs::remove_file(project.path("m.yang")).unwrap();
        project.git(&["checkout", "m.yang"]);
        assert_ne!(project.read("m.yang"), module("m", body));
        assert_eq!(project.findings(&["--baseline", "HEAD"]), NONE, "{attributes}");

        project.write("../old/m.yang", module("m", body));
        break_module(&project, "m.yang");
        let diff = project.run(&["diff", "--format", "json", "../old/m.yang", "m.yang"]).json();
        assert_eq!(diff["changes"].as_array().unwrap().len(), 1, "{attributes}: {diff:#}");
    }
}

#[test]
fn ignore_files_apply_as_they_do_in_git() {
    let project = Project::new(
        "//- ../.gitignore\n*.yang\n//- .gitignore\nbuild/\n/a/b/anchored.yang\n*.gen.yang
//- a/.gitignore\n!kept.gen.yang\n//- a/b/build/.gitignore\n!*.yang",
    );
    project.git(&["init", "-q"]);
    project.git(&["init", "-q", "a/b/clone"]);
    project.write(".git/info/exclude", "local.yang");
    for name in ["anchored", "build/x", "clone/y.gen", "kept.gen", "local", "own", "z.gen"] {
        project.write(&format!("a/b/{name}.yang"), "module m { }");
    }
    let seen = |folder| project.run(&["fmt", "--check", folder]).stdout.replace('\\', "/");
    for folder in [".", "a", "a/b"] {
        assert_eq!(seen(folder), "a/b/clone/y.gen.yang\na/b/kept.gen.yang\na/b/own.yang\n");
    }
    assert_eq!(seen("a/b/build"), "a/b/build/x.yang\n");
}

fn modules_seen(project: &Project, folder: &str) -> (String, String) {
    let run = project.run(&["fmt", "--check", folder]);
    (run.stdout.replace('\\', "/"), run.stderr)
}

#[test]
fn a_tracked_module_is_not_ignored_in_any_form_of_index() {
    let long = format!("a/{}.txt", "l".repeat(150));
    for format in ["sha1", "sha256"] {
        let project = Project::new("//- .gitignore\n*.gen.yang\nbuild/");
        project.git(&["init", "-q", &format!("--object-format={format}")]);
        for name in ["build/in", "build/out", "in.gen", "out.gen", "own"] {
            project.write(&format!("a/{name}.yang"), "module m { }");
        }
        project.write(&long, "");
        project.commit();
        for step in [
            "add -f a/build/in.yang a/in.gen.yang",
            "update-index --skip-worktree .gitignore",
            "update-index --index-version 4",
            "update-index --split-index",
        ] {
            git_in(&project, ".", step);
            for folder in [".", "a"] {
                let (seen, warnings) = modules_seen(&project, folder);
                assert_eq!(seen, "a/build/in.yang\na/in.gen.yang\na/own.yang\n", "{step}");
                assert!(!warnings.contains("index"), "{warnings}");
            }
        }
        project.write(".git/index", "DIRC");
        assert!(modules_seen(&project, "a").1.contains("git's index"));
    }
}

#[test]
fn a_submodule_is_not_ignored_and_a_mere_clone_is() {
    let project = superproject();
    project.write(".gitignore", "vendor\nother");
    repository(&project, "other", "o");
    let seen = modules_seen(&project, ".").0;
    assert!(seen.contains("vendor/inner/i.yang") && !seen.contains("other"), "{seen}");
}

#[test]
fn a_named_folder_is_read_however_it_is_ignored() {
    for (file, pattern) in [("", "b"), ("", "b/*"), ("", "b/**"), ("", "*.yang"), ("b/", "*")] {
        let project = Project::new("//- b/c/m.yang\nmodule m { }");
        project.git(&["init", "-q"]);
        project.write(&format!("{file}.gitignore"), pattern);
        assert_eq!(modules_seen(&project, "b").0, "b/c/m.yang\n", "{pattern}");
        assert_eq!(modules_seen(&project, ".").0, "", "{pattern}");
    }
}

#[test]
fn the_commit_hooks_leave_excluded_files_alone() {
    let project = Project::new("//- yangls.toml\nexclude = ['vendor']\n//- vendor/b/yangls.toml\n");
    let faulty = "module m { leaf a { type missing; } }";
    let hooks = include_str!("../../.pre-commit-hooks.yaml").lines();
    let hooks: Vec<_> = hooks.filter_map(|it| it.trim().strip_prefix("entry: yangls ")).collect();
    assert_eq!(hooks.len(), 2);
    for (file, is_excluded) in
        [("vendor/m.yang", true), ("vendor/b/m.yang", true), ("m.yang", false)]
    {
        project.write(file, faulty);
        let run = |hook: &&str| project.run(&hook.split(' ').chain([file]).collect::<Vec<_>>());
        let is_quiet = hooks.iter().map(run).filter(|it| it.status == 0 && it.stderr.is_empty());
        assert_eq!(is_quiet.count() == 2, is_excluded, "{file}");
        assert_eq!(project.read(file) == faulty, is_excluded, "{file}");
    }
}
