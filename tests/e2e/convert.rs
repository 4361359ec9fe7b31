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

/// A module that imports `notes` and `types`, with `body` on line 4.
fn yin(declaration: &str, body: &str) -> String {
    format!(
        "{declaration}<module name='m' xmlns='urn:ietf:params:xml:ns:yang:yin:1' xmlns:t='http://example.com/1'>
           <namespace uri='urn:m'/><prefix value='m'/>
           <import module='notes'><prefix value='n'/></import><import module='types'><prefix value='t'/></import>
           {body}</module>"
    )
}

fn with_imports() -> Project {
    Project::new(&format!(
        "//- types.yang\n{TYPES}//- notes.yang
         module notes {{ namespace 'http://example.com/1'; prefix x; extension short {{ argument word; }}
           extension long {{ argument text {{ yin-element true; }} }} }}"
    ))
}

#[test]
fn an_extension_is_known_by_its_namespace() {
    let project = with_imports();
    project.write("m.yin", yin("", "<t:short word='a'/><t:long><t:text/></t:long>"));
    let run = project.run(&["convert", "--to", "yang", "m.yin"]);
    assert!(
        run.stdout.contains("n:short \"a\";") && run.stdout.contains("n:long \"\";"),
        "{run:?}"
    );
    assert_eq!(project.findings(&["m.yin"]), ["m.yin:3 unused-import"]);

    project.write("m.yin", yin("", "<ns0:short xmlns:ns0='urn:other' word='a'/>"));
    let run = project.run(&["convert", "--to", "yang", "m.yin"]);
    assert!(
        run.status == 1 && run.stdout.is_empty() && run.stderr.contains("urn:other"),
        "{run:?}"
    );
}

#[test]
fn an_extension_has_its_argument_where_its_definition_says() {
    let project = with_imports();
    for wrong in [
        "<t:long text='a'/>",
        "<t:long><t:word>a</t:word></t:long>",
        "<t:short text='a'/>",
        "<t:short><t:word>a</t:word></t:short>",
    ] {
        project.write("m.yin", yin("", wrong));
        let expected = ["m.yin:3 unused-import", "m.yin:4 invalid-argument"];
        assert_eq!(project.findings(&["m.yin"]), expected, "{wrong}");
    }
}

#[test]
fn text_is_converted_from_its_declared_encoding_and_a_guess_is_no_success() {
    let project = with_imports();
    let convert = |declaration: &str| {
        let text = yin(declaration, "<contact><text>@</text></contact>");
        project.write(
            "m.yin",
            text.bytes().map(|it| if it == b'@' { 0xDF } else { it }).collect::<Vec<_>>(),
        );
        project.run(&["convert", "--to", "yang", "m.yin"])
    };
    let run = convert("<?xml version='1.0' encoding='windows-1251'?>");
    assert!(run.status == 0 && run.stderr.is_empty() && run.stdout.contains('Я'), "{run:?}");
    let run = convert("");
    assert!(run.status == 1 && run.stderr.contains("read as Windows-1252"), "{run:?}");
    assert!(project.findings(&["m.yin"]).contains(&"m.yin:4 invalid-encoding".into()));
}

#[test]
fn every_command_warns_once_of_a_guessed_encoding() {
    let text = b"module a { namespace urn:a; prefix a; contact '\xE9'; container c; }";
    let project =
        Project::new("//- b.yang\nmodule b { namespace urn:b; prefix b; import a { prefix a; } }");
    project.write("a.yang", text);
    project.write("old/a.yang", "module a { namespace urn:a; prefix a; }");
    project.write(
        "draft.txt",
        b"\xE9\n<CODE BEGINS>\nmodule d { namespace urn:d; prefix d; }\n<CODE ENDS>",
    );
    project.write(
        "hello.xml",
        b"<capabilities><capability>urn:\xE9?module=a</capability></capabilities>",
    );
    for command in [
        "check a.yang",
        "check b.yang",
        "check draft.txt",
        "check old --library hello.xml",
        "convert --to yin a.yang",
        "diff old/a.yang a.yang",
        "diff a.yang old/a.yang",
        "fmt --check a.yang",
        "fmt -",
        "library a.yang",
        "tags a.yang",
        "tree b.yang",
    ] {
        let run = project.run_with_input(&command.split(' ').collect::<Vec<_>>(), text);
        let warnings = run.stderr.matches("as Windows-1252").count();
        assert!(
            warnings == 1 || (warnings == 0 && run.stdout.contains("as Windows-1252")),
            "{command}: {run:?}"
        );
    }
}
