//! `yangls validate`, `sample`, `convert` of data, and `check` with `[[data]]`.

use std::path::Path;

use serde_json::json;

use crate::support::{Project, module};

const SHOP: &str = "feature f; container shop { leaf size { type uint8; must '. < 10' { error-message 'Too large'; } }
  leaf extra { if-feature f; type string; } leaf stock { config false; type uint8; } }";

fn shop(files: &str) -> Project {
    Project::new(&format!("//- models/shop.yang\n{}{files}", module("shop", SHOP)))
}

fn xml(inside: &str) -> String {
    format!("<shop xmlns=\"urn:shop\">\n  {inside}\n</shop>\n")
}

#[test]
fn a_fault_has_its_place_its_path_and_its_statement() {
    let project = shop(&format!("//- a.xml\n{}", xml("<size>12</size>")));
    let run = project.run(&["validate", "--format", "json", "a.xml"]);
    let found = &run.json()[0];
    assert_eq!(run.status, 1);
    assert_eq!([&found["line"], &found["column"], &found["end_column"]], [2, 9, 11]);
    assert_eq!(
        [&found["category"], &found["code"], &found["path"], &found["message"]],
        ["data", "data-must", "/shop:shop/size", "Too large (size is 12)"]
    );
    assert!(found["related"][0]["file"].as_str().unwrap().ends_with("shop.yang"));
    assert!(project.run(&["validate", "a.xml"]).stdout.contains("= path: /shop:shop/size"));
}

#[test]
fn standard_input_and_every_encoding_are_read() {
    let project = shop("");
    let text = xml("<extra>é</extra><size>12</size>");
    let utf16: Vec<u8> =
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin: Vec<u8> = format!("<?xml version='1.0' encoding='ISO-8859-1'?>{text}")
        .chars()
        .map(|c| c as u8)
        .collect();
    for input in [text.clone().into_bytes(), utf16, latin] {
        let found = project.run_with_input(&["validate", "--format", "json", "-"], input).json();
        let [only] = &found.as_array().unwrap()[..] else { panic!("{found}") };
        assert_eq!((&only["file"], &only["column"]), (&json!("<stdin>"), &json!(25)));
    }
}

#[test]
fn what_is_not_checked_fails_only_on_request_and_what_cannot_run_is_status_2() {
    let project = shop("//- other.json\n{\"other:x\": 1}\n//- notes.txt\nhello");
    assert_eq!(project.run(&["validate", "other.json"]).status, 0);
    assert_eq!(project.run(&["validate", "--deny", "data-unchecked", "other.json"]).status, 1);
    assert_eq!(project.run(&["validate", "-m", "models", "other.json"]).status, 1);
    for (arguments, cause) in [
        (&["missing.xml"][..], "no such file"),
        (&["notes.txt"], "neither"),
        (&["-m", "missing.yang", "other.json"], "missing.yang: no such file"),
        (&["-m", "models", "-F", "shop:g", "other.json"], "no feature \"g\""),
        (&["--library", "notes.txt", "other.json"], "not YANG library data"),
        (&["-m", "models", "--at", "/shop:shpo", "other.json"], "did you mean \"shop\""),
        (&["--operational", "missing.xml", "other.json"], "missing.xml"),
    ] {
        let run = project.run(&[&["validate"], arguments].concat());
        assert!(run.status == 2 && run.stderr.contains(cause), "{arguments:?}: {run:?}");
    }
}

#[test]
fn the_setting_ties_files_to_a_set_for_check_and_validate_alike() {
    let extra = xml("<extra/>");
    let project = shop(&format!(
        "//- yangls.toml
         [[data]]\nfiles = ['edge/*.xml']\nlibrary = 'hello.xml'
         [[data]]\nfiles = ['core', 'none/*.json']\nmodules = ['models']\ntype = 'config'
         //- hello.xml\n<hello><capabilities><capability>urn:shop?module=shop</capability></capabilities></hello>
         //- edge/a.xml\n{extra}//- edge/deeper/b.xml\n{extra}//- core/c.xml\n{extra}//- core/d.xml\n{}",
        xml("<stock>1</stock>")
    ));
    assert_eq!(
        project.findings(&[]),
        ["core/d.xml:2 data-not-allowed", "edge/a.xml:2 data-not-allowed"]
    );
    assert_eq!(project.findings(&["edge/a.xml"]), ["edge/a.xml:2 data-not-allowed"]);
    assert_eq!(project.findings(&["models"]), [""; 0]);
    assert!(project.run(&["check"]).stderr.contains("\"none/*.json\" in \"data\" matches no file"));
    assert_eq!(project.run(&["validate", "edge/a.xml"]).status, 1);
    assert_eq!(project.run(&["validate", "-m", "models", "edge/a.xml"]).status, 0);
}

#[test]
fn a_sample_converts_both_ways_and_is_valid() {
    let project = shop("");
    let [json, xml] =
        ["json", "xml"].map(|it| project.run(&["sample", "models", "--format", it]).stdout);
    assert_eq!(
        json,
        "{\n  \"shop:shop\": {\n    \"size\": 1,\n    \"extra\": \"example\"\n  }\n}\n"
    );
    assert_eq!(project.run_with_input(&["convert", "--to", "xml", "-"], &json).stdout, xml);
    assert_eq!(project.run_with_input(&["convert", "--to", "json", "-"], &xml).stdout, json);
    assert_eq!(project.run_with_input(&["validate", "--deny-warnings", "-"], &xml).status, 0);
    let refused =
        project.run_with_input(&["convert", "--to", "json", "-"], xml.replace("size", "sise"));
    assert_eq!((refused.status, refused.stdout.as_str()), (1, ""));
}

#[test]
fn past_a_limit_comes_a_refusal() {
    let project = shop("");
    let entities = "<!DOCTYPE a [<!ENTITY b 'bbbb'><!ENTITY c '&b;&b;&b;'>]><shop xmlns='urn:shop'><extra>&c;</extra></shop>";
    for (text, cause) in [
        ("<a>".repeat(100_000), "limit of 500"),
        ("{\"a\":".repeat(100_000), "limit of 500"),
        (entities.into(), "not expanded"),
    ] {
        let run = project.run_with_input(&["validate", "-"], text);
        assert!(run.status == 1 && run.stdout.contains(cause), "{run:?}");
    }
}

#[test]
fn the_examples_do_what_the_manual_shows() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let manual = std::fs::read_to_string(root.join("docs/data.md")).unwrap().replace("\r\n", "\n");
    let (command, shown) =
        manual.split_once("```console\n$ yangls ").unwrap().1.split_once('\n').unwrap();
    let run = crate::support::Run::of(
        Project::new("").command().current_dir(root).args(command.split(' ')),
        b"",
    );
    assert!(run.stdout.starts_with(shown.split_once("\n...").unwrap().0), "{}", run.stdout);
}
