//! `yangls fmt`

use crate::support::Project;

const UNTIDY: &str = "module a{prefix a;namespace 'urn:a';}";
const TIDY: &str = "module a {\n  prefix a;\n  namespace 'urn:a';\n}\n";

#[test]
fn a_folder_is_formatted_but_for_files_with_syntax_errors() {
    let broken = "module b {\nprefix b\n}";
    let project =
        Project::new(&format!("//- sub/a.yang\n{UNTIDY}//- b.yang\n{broken}//- c.yin\n<module/>"));
    let run = project.run(&["fmt"]);
    assert_eq!(
        (run.status, run.stdout.as_str(), run.stderr.lines().count()),
        (1, "", 1),
        "{run:?}"
    );
    assert!(
        run.stderr.starts_with("error: b.yang:2:") && run.stderr.contains("not formatted"),
        "{run:?}"
    );
    assert_eq!(
        ["sub/a.yang", "b.yang", "c.yin"].map(|name| project.read(name)),
        [TIDY, broken, "<module/>"]
    );
}

#[test]
fn check_and_diff_write_nothing() {
    let project = Project::new(&format!("//- a.yang\n{UNTIDY}//- b.yang\n{TIDY}"));
    let check = project.run(&["fmt", "--check"]);
    assert_eq!((check.status, check.stdout.as_str()), (1, "a.yang\n"));
    let diff = project.run(&["fmt", "--diff"]);
    assert!(diff.status == 1 && diff.stdout.contains("\n+  prefix a;\n"), "{diff:?}");
    assert_eq!(project.read("a.yang"), UNTIDY);
    assert_eq!(project.run(&["fmt", "--check", "b.yang"]).status, 0);
}

#[test]
fn standard_input_follows_the_settings_and_flags_outrank_them() {
    let project = Project::new("//- yangls.toml\n[format]\nindent = 4\ncanonical_order = true");
    let sorted = "module a {\n\tnamespace 'urn:a';\n\tprefix a;\n}\n";
    assert_eq!(project.run_with_input(&["fmt", "-"], UNTIDY).stdout, sorted.replace('\t', "    "));
    assert_eq!(
        project.run_with_input(&["fmt", "--indent", "1", "-"], UNTIDY).stdout,
        sorted.replace('\t', " ")
    );
}

#[test]
fn standard_input_with_a_syntax_error_comes_back_as_it_was() {
    let run = Project::new("").run_with_input(&["fmt", "-"], "module a {");
    assert_eq!((run.status, run.stdout.as_str()), (1, "module a {"));
    assert!(run.stderr.starts_with("error: <stdin>:1:"), "{run:?}");
}

#[cfg(unix)]
#[test]
fn a_link_stays_a_link_and_the_file_keeps_its_encoding() {
    let project = Project::new("");
    project.write("real.yang", b"a{\r\nb '\xE9';}");
    std::os::unix::fs::symlink("real.yang", project.path("link.yang")).unwrap();
    assert_eq!(project.run(&["fmt", "link.yang", "real.yang"]).status, 0);
    assert!(project.path("link.yang").is_symlink());
    assert_eq!(std::fs::read(project.path("real.yang")).unwrap(), b"a {\r\n  b '\xE9';\r\n}\r\n");
}
