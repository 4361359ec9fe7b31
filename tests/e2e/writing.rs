//! `fmt` and `check --fix` change the text and nothing else.

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

use crate::support::{Project, Run, module};

fn untidy() -> String {
    module("m", "leaf a { type string; description “text”; }")
}

#[test]
fn the_names_of_a_hard_link_stay_one_file() {
    let project = Project::new("");
    project.write("a/m.yang", untidy());
    fs::create_dir(project.path("b")).unwrap();
    fs::hard_link(project.path("a/m.yang"), project.path("b/m.yang")).unwrap();
    for command in [&["check", "--fix"][..], &["fmt"]] {
        let before = project.read("b/m.yang");
        assert_eq!(project.run(command).status, 0);
        assert_ne!(project.read("b/m.yang"), before);
        assert_eq!(fs::metadata(project.path("a/m.yang")).unwrap().nlink(), 2);
        assert_eq!(fs::read_dir(project.path("a")).unwrap().count(), 1);
    }
}

#[test]
fn a_write_that_fails_leaves_the_file_as_it_was() {
    // Shorter than one block, and longer than two once it is formatted.
    let text = module("m", &format!("{}{}", "container c{".repeat(30), "}".repeat(30)));
    for is_linked in [false, true] {
        let project = Project::new("");
        project.write("m.yang", &text);
        if is_linked {
            fs::hard_link(project.path("m.yang"), project.path("../other")).unwrap();
        }
        let script = "trap '' XFSZ; ulimit -f 1; exec \"$0\" fmt";
        let mut shell = project.isolated("sh");
        let run = Run::of(shell.args(["-c", script, env!("CARGO_BIN_EXE_yangls")]), b"");
        assert!(run.status == 2 && run.stderr.contains("not written"), "{run:?}");
        assert_eq!(project.read("m.yang"), text);
        assert_eq!(fs::read_dir(project.root()).unwrap().count(), 1);
    }
}

#[test]
fn a_fix_that_cannot_be_written_fails_the_run() {
    let project = Project::new("");
    project.write("m.yang", untidy());
    project.write("n.yang", untidy().replace(" m", " n"));
    fs::set_permissions(project.path("m.yang"), fs::Permissions::from_mode(0o444)).unwrap();
    let run = project.run(&["check", "--fix"]);
    assert!(run.status == 2 && run.stderr.contains("error: m.yang: not written"), "{run:?}");
    assert!(project.read("m.yang") == untidy() && project.read("n.yang").contains("\"text\""));
}

#[test]
fn links_follow_a_file_that_a_fix_renames() {
    let project = Project::new("//- yangls.toml\nexclude = ['other']\n//- other/.keep\n");
    let (old, text) = ("a/m@2020-01-01.yang", module("m", "revision 2021-01-01;"));
    project.write(old, &text);
    let absolute = project.path(old);
    let links = [
        ("a/m.yang", "m@2020-01-01.yang"),
        ("other/latest", "../a/m@2020-01-01.yang"),
        (".hidden", absolute.to_str().unwrap()),
        ("chained", "a/m.yang"),
    ];
    links.iter().for_each(|(link, target)| symlink(target, project.path(link)).unwrap());
    assert_eq!(project.findings(&["--fix", "a"]), [""; 0]);
    assert!(!absolute.exists());
    for (link, target) in links {
        let expected = target.replace("@2020", "@2021");
        assert_eq!(fs::read_link(project.path(link)).unwrap().to_str().unwrap(), expected);
        assert_eq!(project.read(link), text);
    }
}
