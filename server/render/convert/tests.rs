use std::sync::Arc;

use expect_test::expect;
use proptest::prelude::*;

use super::*;
use crate::fixture::Fixture;
use crate::render::testing::{corpus, seeded, statements};
use crate::schema::Schema;
use crate::syntax::Format;
use crate::syntax::quoting::quote;
use crate::workspace::settings::FormatSettings;
use crate::workspace::{SourceFile, Workspace};

/// `file` as YIN and as YANG again, both with the statements that it has.
fn convert_twice(
    workspace: &Workspace,
    file: &Arc<SourceFile>,
) -> Result<(String, String), Obstacle> {
    let yin = Tree::parse(to_yin(Schema::new(workspace, file).unit())?, Format::Yin);
    let yang = Tree::parse(to_yang(&yin, FormatSettings::default()).unwrap(), Format::Yang);
    assert_eq!(statements(&yin), statements(&file.tree), "{file:?}");
    assert_eq!(statements(&yang), statements(&file.tree), "{file:?}");
    Ok((yin.text().into(), yang.text().into()))
}

fn round_trip(fixture: &str) -> Result<(String, String), Obstacle> {
    let fixture = Fixture::new(fixture);
    convert_twice(&fixture.workspace, &fixture.modules()[0])
}

#[test]
fn statements_and_comments_survive() {
    let (yin, yang) = round_trip(
        r#"
//- m.yang
module m { namespace "urn:m"; prefix m; import ext { prefix e; }
  // a -- b
  leaf a { /* c */ e:attribute "<\"&\n"; e:element "x" { e:flag; } e:flag { e:flag; }
    type string { pattern "\\d"; } description "one
      two"; } }
//- ext.yang
@ extension attribute { argument name; } extension flag;
extension element { argument text { yin-element true; } }"#,
    )
    .unwrap();
    expect![[r#"
        <?xml version="1.0" encoding="UTF-8"?>
        <module name="m"
                xmlns="urn:ietf:params:xml:ns:yang:yin:1"
                xmlns:m="urn:m"
                xmlns:e="urn:ext">
          <namespace uri="urn:m"/>
          <prefix value="m"/>
          <import module="ext">
            <prefix value="e"/>
          </import>
          <!-- a - - b -->
          <leaf name="a"> <!-- c -->
            <e:attribute name="&lt;&quot;&amp;&#10;"/>
            <e:element>
              <e:text>x</e:text>
              <e:flag/>
            </e:element>
            <e:flag>
              <e:flag/>
            </e:flag>
            <type name="string">
              <pattern value="\d"/>
            </type>
            <description>
              <text>one
        two</text>
            </description>
          </leaf>
        </module>
    "#]]
    .assert_eq(&yin);
    expect![[r#"
        module m {
          namespace "urn:m";
          prefix m;

          import ext {
            prefix e;
          }

          // a - - b
          leaf a { // c
            e:attribute
              "<\"&
               ";
            e:element "x" {
              e:flag;
            }
            e:flag {
              e:flag;
            }
            type string {
              pattern '\d';
            }
            description
              "one
               two";
          }
        }
    "#]]
    .assert_eq(&yang);
}

#[test]
fn what_would_be_lost_is_refused() {
    for (fixture, message) in [
        ("@ leaf a", "missing `;`"),
        ("", "one `module`"),
        ("@ import gone { prefix g; } g:x 1;", "YIN needs the definition of `g:x`"),
        ("@ extension flag; m:flag 1;", "`m:flag` takes no argument"),
        ("@ leef a;", "`leef` is not a keyword"),
        ("@ contact '\x1b';", "U+001B"),
    ] {
        let found = round_trip(&format!("//- m.yang\n{fixture}")).unwrap_err().message;
        assert!(found.contains(message), "{found}");
    }
}

#[test]
#[ignore = "needs ../shared/corpus"]
fn real_modules_survive_and_no_published_one_is_refused() {
    let (workspace, files) = corpus();
    let mut refused = 0;
    for file in &files {
        if let Err(obstacle) = convert_twice(&workspace, file) {
            let is_published = ["ietf", "ieee", "openconfig"]
                .iter()
                .any(|folder| file.path.iter().any(|part| part == *folder));
            assert!(!is_published, "{file:?}: {obstacle:?}");
            println!("{file:?}: {}", obstacle.message);
            refused += 1;
        }
    }
    println!("{refused} of {} refused", files.len());
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_value_survives(value in r#"[ \t\n"'\\&<>\]né-]{0,8}"#) {
        let text = quote(&value);
        round_trip(&format!(
            "@ extension e {{ argument text {{ yin-element true; }} }} /*{value}*/
             contact {text}; m:e {text}; pattern {text}; enum {text};"
        ))
        .unwrap();
    }
}
