//! `yangls convert`, and YIN as input.

use crate::support::Project;

const TYPES: &str = "module types {\n  namespace \"urn:types\";\n  prefix t;\n\n  typedef name {\n    type string;\n  }\n}\n";

#[test]
fn yin_converts_back_and_can_be_imported() {
    let project = Project::new(&format!(
        "//- source.yang\n{TYPES}//- user/a.yang
         module a {{ namespace urn:a; prefix a; import types {{ prefix t; }} leaf a {{ type t:name; }} }}"
    ));
    project.write("user/types.yin", project.run(&["convert", "--to", "yin", "source.yang"]).stdout);
    assert_eq!(project.run(&["convert", "--to", "yang", "user/types.yin"]).stdout, TYPES);
    let check = project.run(&["check", "user"]);
    assert_eq!(check.status, 0, "{check:?}");
}

#[test]
fn a_fault_in_yin_has_its_position_in_the_xml() {
    let project = Project::new(&format!("//- types.yang\n{}", TYPES.replace("string", "strang")));
    project.write("types.yin", project.run(&["convert", "--to", "yin", "types.yang"]).stdout);
    let found = project.run(&["check", "--format", "json", "types.yin"]).json();
    let error = found.as_array().unwrap().iter().find(|it| it["severity"] == "error").unwrap();
    let [line, start, end] =
        ["line", "column", "end_column"].map(|key| error[key].as_u64().unwrap() as usize - 1);
    assert_eq!(&project.read("types.yin").lines().nth(line).unwrap()[start..end], "strang");
}

#[test]
fn a_syntax_error_gives_no_output() {
    let run =
        Project::new("//- a.yin\n<module>\n</modul>").run(&["convert", "--to", "yang", "a.yin"]);
    assert_eq!((run.status, run.stdout.as_str()), (1, ""));
    assert!(run.stderr.starts_with("error: a.yin:2:1: the XML is not well-formed"), "{run:?}");
}
