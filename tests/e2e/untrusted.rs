//! Nothing in a folder makes yangls run a program.

use std::fs;

use crate::git::{break_module, released};
use crate::support::{Project, Run};
use crate::unchecked::partial_clone;

/// A script that leaves a trace when it runs.
fn write_tripwire(project: &Project, name: &str) -> String {
    project.write_script(name, &format!(": > '{}'; exit 1", project.path("../ran").display()));
    project.path(name).display().to_string()
}

fn has_run(project: &Project) -> bool {
    fs::remove_file(project.path("../ran")).is_ok()
}

fn changed_project() -> Project {
    let project = Project::new("//- .gitattributes\n* filter=x diff=x");
    project.write("m.yang", released("m"));
    project.commit();
    break_module(&project, "m.yang");
    project
}

fn check(project: &Project, path: &str, baseline: &str) -> Run {
    Run::of(project.command().env("PATH", path).args(["check", "--baseline", baseline]), b"")
}

#[test]
fn no_program_that_the_configuration_names_is_run() {
    let project = changed_project();
    let program = write_tripwire(&project, "program");
    for hook in ["post-index-change", "reference-transaction", "fsmonitor-watchman"] {
        write_tripwire(&project, &format!(".git/hooks/{hook}"));
    }
    let keys = "core.fsmonitor core.pager pager.cat-file core.alternateRefsCommand filter.x.smudge \
        filter.x.clean filter.x.process diff.x.textconv";
    for key in keys.split(' ') {
        project.git(&["config", "--file", "included", key, &program]);
    }
    project.git(&["config", "alias.cat-file", &format!("!{program}")]);
    project.git(&["config", "include.path", "../included"]);
    let path = std::env::var("PATH").unwrap();
    for (baseline, status) in [("HEAD", 1), (":m.yang", 2), (":0:m.yang", 2), ("HEAD:./m.yang", 2)]
    {
        assert_eq!(check(&project, &path, baseline).status, status, "{baseline}");
        assert!(!has_run(&project), "{baseline}");
    }
    project.git(&["cat-file", "-e", ":m.yang"]);
    assert!(has_run(&project), "plain git runs it");
}

#[test]
fn a_partial_clone_fetches_nothing_whichever_guards_git_knows() {
    let project = partial_clone("blob:none");
    project.git(&["config", "remote.origin.uploadpack", &write_tripwire(&project, "program")]);
    project.git(&["config", "protocol.file.allow", "always"]);
    let without_settings =
        "for it; do shift; case $it in fetch.*) it=a.b=c;; esac; set -- \"$@\" \"$it\"; done";
    for (prelude, is_guarded) in [
        (String::new(), true),
        ("unset GIT_NO_LAZY_FETCH GIT_ALLOW_PROTOCOL".into(), true),
        (format!("unset GIT_NO_LAZY_FETCH; {without_settings}"), true),
        (format!("unset GIT_NO_LAZY_FETCH GIT_ALLOW_PROTOCOL; {without_settings}"), false),
    ] {
        let run = check(&project, &project.path_with_git(&prelude), "v1");
        assert!(run.status == 2 && run.stderr.contains("partial clone"), "{prelude}: {run:?}");
        assert_eq!(has_run(&project), !is_guarded, "{prelude}");
    }
}

#[test]
fn git_is_never_taken_from_the_project() {
    let project = changed_project();
    for name in ["git", "tools/git", "helper"] {
        write_tripwire(&project, name);
    }
    let link = project.root().with_file_name("link");
    std::os::unix::fs::symlink(project.path("tools"), &link).unwrap();
    // Nor does git find the project through its own PATH or its current folder.
    let path = project.path_with_git("helper; ./helper");
    for entry in ["", ".", "tools", project.root().to_str().unwrap(), link.to_str().unwrap()] {
        assert_eq!(check(&project, &format!("{entry}:{path}"), "HEAD").status, 1, "{entry}");
        assert!(check(&project, entry, "HEAD").stderr.contains("git cannot be run"), "{entry}");
        assert!(!has_run(&project), "{entry}");
    }
}

#[test]
fn committed_files_are_not_taken_for_a_bare_repository() {
    let project = changed_project();
    project.git(&["clone", "-q", "--bare", ".", "inner"]);
    project.write("inner/m.yang", released("m"));
    project.write("inner/.git/HEAD", "damaged");
    let run = project.run(&["check", "inner/m.yang", "--baseline", "HEAD"]);
    assert!(run.status == 2 && run.stderr.contains("git failed"), "{run:?}");
}

#[test]
fn a_link_in_the_project_does_not_choose_git() {
    let project = changed_project();
    write_tripwire(&project, "../elsewhere/git");
    std::os::unix::fs::symlink("../elsewhere", project.path("bin")).unwrap();
    let path = format!("{}:{}", project.path("bin").display(), std::env::var("PATH").unwrap());
    assert_eq!(check(&project, &path, "HEAD").status, 1);
    assert!(!has_run(&project));
}

#[cfg(target_os = "linux")]
#[test]
fn git_looks_for_no_library_or_helper_in_the_project() {
    let project = changed_project();
    let seen = project.root().with_file_name("seen");
    let prelude = format!("echo \"$LD_LIBRARY_PATH ${{GIT_EXEC_PATH-unset}}\" > {seen:?}");
    let mut command = project.command();
    command.env("PATH", project.path_with_git(&prelude)).env("GIT_EXEC_PATH", "tools");
    command.env("LD_LIBRARY_PATH", format!("lib:/opt/lib:{}:", project.root().display()));
    assert_eq!(Run::of(command.args(["check", "--baseline", "HEAD"]), b"").status, 1);
    assert_eq!(fs::read_to_string(seen).unwrap(), "/opt/lib unset\n");
}
