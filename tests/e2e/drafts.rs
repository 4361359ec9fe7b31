//! `yangls check` on Internet-Drafts.

use crate::support::{Project, module};

const DRAFT: &str = r#"1.  Modules

   <CODE BEGINS> file "a@2026-01-01.yang"
   module a {
     namespace "urn:a";
     prefix a;
     import b { prefix b; }

Editor                  Expires 1 May 2026                  [Page 3]
FORM FEED
Internet-Draft          A Model                          January 2026

     revision 2026-01-01;
     leaf x { type b:t; default 300; }
   }
   <CODE ENDS>

   <CODE BEGINS> file "b.yang"
   module b {
     namespace "urn:b";
     prefix b;
     typedef t { type uint8; }
   }
   <CODE ENDS>
"#;

fn project(draft: &str) -> Project {
    let project = Project::new("");
    project.write("draft.txt", draft.replace("FORM FEED", "\u{c}"));
    project
}

#[test]
fn modules_are_checked_in_place_and_import_each_other_first() {
    let project = project(DRAFT);
    project.write("b.yang", module("b", "revision 2030-01-01; typedef t { type string; }"));
    assert_eq!(project.findings(&["draft.txt"]), ["draft.txt:14 invalid-default"]);
}

#[test]
fn other_imports_come_from_beside_the_draft() {
    let project = project(&DRAFT.replace("import b", "import c"));
    project.write("c.yang", module("c", "typedef t { type string; }"));
    assert_eq!(project.findings(&["draft.txt"]), [""; 0]);
}

#[test]
fn the_file_name_after_the_marker_is_checked() {
    let valid = DRAFT.replace("300", "3");
    for wrong in [" file \"a@2025-01-01.yang\"", " file \"../a.yang\"", ""] {
        let project = project(&valid.replace(" file \"a@2026-01-01.yang\"", wrong));
        assert_eq!(project.findings(&["draft.txt"]), ["draft.txt:3 file-name-mismatch"], "{wrong}");
    }
}

#[test]
fn xml_source_keeps_its_lines_and_columns() {
    let project = Project::new(
        r#"//- draft.xml
<?xml version="1.0"?>
<rfc><sourcecode name="a.yang" markers="true">
module a { namespace &quot;urn:a&quot;; prefix a; leaf x { type missing; } }
</sourcecode></rfc>"#,
    );
    let found = project.run(&["check", "--format", "json", "draft.xml"]).json();
    assert_eq!([&found[0]["line"], &found[0]["column"], &found[0]["end_column"]], [3, 65, 72]);
}

#[test]
fn fix_leaves_a_draft_as_it_is() {
    let project = project(&DRAFT.replace("\"urn:a\"", "“urn:a”").replace("a@2026", "a@2025"));
    let before = project.read("draft.txt");
    assert_eq!(project.run(&["check", "--fix", "draft.txt"]).status, 1);
    assert_eq!(project.read("draft.txt"), before);
    assert_eq!(std::fs::read_dir(project.root()).unwrap().count(), 1);
}

#[test]
fn code_in_another_file_is_said_to_be_unchecked_and_can_be_imported() {
    let project = Project::new(
        r#"//- draft.xml
<rfc><sourcecode name="b.yang" markers="true" src="code/first.txt"/>
<sourcecode name="a.yang" markers="true">
module a { namespace urn:a; prefix a; import b { prefix b; } leaf x { type b:t; } }
</sourcecode></rfc>
//- only.xml
<rfc><sourcecode markers="true"><xi:include href="gone.yang" parse="text"/></sourcecode></rfc>"#,
    );
    project.write("code/first.txt", module("b", "typedef t { type string; }"));
    for draft in ["draft.xml", "only.xml"] {
        assert_eq!(project.findings(&[draft]), [format!("{draft}:1 code-not-checked")]);
        assert_eq!(project.run(&["check", draft]).status, 0);
        assert_eq!(project.run(&["check", "--deny-warnings", draft]).status, 1);
    }
}

#[test]
fn xml_source_is_read_in_its_declared_encoding() {
    let project = Project::new("");
    project.write(
        "draft.xml",
        b"<?xml version='1.0' encoding='KOI8-R'?><rfc><sourcecode name='a.yang' markers='true'>
          module a { namespace urn:a; prefix a; leaf x { type int8; default \xF1; } }</sourcecode></rfc>",
    );
    assert_eq!(project.findings(&["draft.xml"]), ["draft.xml:2 invalid-default"]);
    assert!(project.run(&["check", "draft.xml"]).stdout.contains('Я'));
}
