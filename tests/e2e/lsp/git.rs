//! The editor follows the baseline as it moves, and outlives a git that fails.

use std::rc::Rc;
use std::time::{Duration, Instant};

use serde_json::json;

use super::client::Client;
use crate::git::{break_module, released};
use crate::support::Project;

fn open(mut client: Client, file: &str) -> Client {
    client.initialize(json!({ "capabilities": super::capabilities::full() }));
    client.open(file);
    client
}

#[track_caller]
fn wait_until_breaking_is(expected: bool, client: &mut Client, file: &str) {
    let deadline = Instant::now() + Duration::from_secs(20);
    while client.codes(file).contains(&"breaking-change".to_owned()) != expected {
        assert!(Instant::now() < deadline, "the diagnostics stay as they were");
        std::thread::sleep(Duration::from_millis(50));
    }
}

#[test]
fn a_ref_that_moves_changes_the_diagnostics() {
    for layout in ["loose", "packed", "linked", "reftable"] {
        for baseline in ["origin/team/main", "origin", "@{upstream}", "origin/team/main~0"] {
            let project = Project::new("");
            if layout == "reftable" && !project.has_reftable() {
                continue;
            }
            let git = |step: &str| project.git(&step.split(' ').collect::<Vec<_>>());
            git(if layout == "reftable" { "init -q --ref-format=reftable" } else { "init -q" });
            project.write("m.yang", released("m"));
            project.write("yangls.toml", format!("baseline = '{baseline}'"));
            project.commit();
            git("remote add origin ../origin");
            git("update-ref refs/remotes/origin/team/main HEAD");
            git("symbolic-ref refs/remotes/origin/HEAD refs/remotes/origin/team/main");
            let (top, file) = if layout == "linked" { ("w", "w/m.yang") } else { (".", "m.yang") };
            git(if layout == "linked" { "worktree add -qb work w" } else { "checkout -qb work" });
            git("branch -qu origin/team/main work");
            break_module(&project, file);
            git(&format!("-C {top} commit -qam break"));
            if layout == "packed" {
                git("pack-refs --all");
            }
            let mut client = open(Client::in_project(Rc::new(project)), file);
            wait_until_breaking_is(true, &mut client, file);
            client.project.git(&["update-ref", "refs/remotes/origin/team/main", "work"]);
            if layout == "packed" {
                client.project.git(&["pack-refs", "--all"]);
            }
            wait_until_breaking_is(false, &mut client, file);
        }
    }
}

#[test]
fn missing_objects_are_reported_and_read_once_they_have_been_fetched() {
    let project = crate::unchecked::partial_clone("blob:none");
    project.write("yangls.toml", "baseline = 'v1'");
    let mut client = open(Client::in_project(Rc::new(project)), "a/m.yang");
    assert_eq!(client.codes("a/m.yang"), [""; 0]);
    assert!(client.wait_for("window/showMessage").to_string().contains("partial clone"));
    client.project.git(&["show", "v1:a/m.yang"]);
    wait_until_breaking_is(true, &mut client, "a/m.yang");
}

#[cfg(unix)]
#[test]
fn a_git_that_fails_is_reported_and_tried_again() {
    let project = Project::new("//- ../broken\n");
    project.write("m.yang", released("m"));
    project.commit();
    break_module(&project, "m.yang");
    let prelude = "[ -e ../broken ] && echo 'fatal: out of luck' >&2 && exit 128";
    let mut command = project.command();
    command.env("PATH", project.path_with_git(prelude));
    let mut client = Client::in_project(Rc::new(project));
    client.connection = super::connection::Connection::spawn(command);
    let mut client = open(client, "m.yang");
    assert_eq!(client.codes("m.yang"), [""; 0]);
    assert!(client.wait_for("window/showMessage").to_string().contains("out of luck"));
    std::fs::remove_file(client.path("../broken")).unwrap();
    wait_until_breaking_is(true, &mut client, "m.yang");
}

#[cfg(unix)]
#[test]
fn no_action_renames_a_file_that_a_link_leads_to() {
    let (project, file) = (Project::new(""), "a/m@2020-01-01.yang");
    project.write(file, released("m"));
    std::os::unix::fs::symlink(file, project.path("latest")).unwrap();
    project.commit();
    break_module(&project, file);
    let mut client = open(Client::in_project(Rc::new(project)), file);
    let actions = client.actions(file, "2020-01-01");
    assert!(!json!(actions).to_string().contains("oldUri"), "{actions:#?}");
    let release = actions.iter().find(|it| it["title"].as_str().unwrap().starts_with("Release"));
    assert!(release.unwrap()["title"].as_str().unwrap().contains("check --fix"));
    client.apply(&release.unwrap()["edit"]);

    assert_eq!(client.codes(file), ["file-name-mismatch"]);
    let text = client.text(file);
    assert!(!json!(client.actions(file, &text)).to_string().contains("oldUri"));
    let mut rename = client.at(file, "module $0m");
    rename["newName"] = json!("n");
    let refusal = client.try_request("textDocument/rename", rename).unwrap_err();
    assert!(refusal.to_string().contains("link"), "{refusal}");
}
