//! `yangls library`, and `check --library`.

use std::process::Command;

use serde_json::{Value, json};

use crate::support::{Project, Run, corpus};

const MODULES: &str = r#"
//- set/box.yang
module box { yang-version 1.1; namespace "urn:box?a&b"; prefix b;
  import types { prefix t; } import base { prefix base; } import ietf-semver { prefix s; }
  include part;
  revision 2024-01-01 { s:module-version 1.2.0; }
  feature fan; feature turbo { if-feature fan; }
  augment /base:top { leaf speed { if-feature fan; type t:percent; } container spare; }
  container old { status obsolete { s:status-description "Gone."; } }
}
//- set/part.yang
submodule part { yang-version 1.1; belongs-to box { prefix b; } import ietf-semver { prefix s; }
  revision 2023-01-01 { s:module-version 1.0.0; } feature lamp; }
//- set/dev.yang
module dev { yang-version 1.1; namespace urn:dev; prefix d; import base { prefix base; } import box { prefix b; }
  deviation /base:top/b:spare { deviate not-supported; } }
//- lib/base.yang
module base { namespace urn:base; prefix base; revision 2020-01-01; container top; }
//- lib/types@2021-01-01.yang
module types { namespace urn:types; prefix t; revision 2021-01-01; typedef percent { type uint8; } }
//- lib/ietf-semver.yang
module ietf-semver { namespace urn:semver; prefix s; revision 2018-04-05;
  extension module-version { argument v; } extension status-description { argument d; } }
"#;

#[track_caller]
fn library(project: &Project, options: &[&str]) -> Run {
    let run = project.run(&[&["library", "set", "-p", "lib"], options].concat());
    assert_eq!((run.status, run.stderr.as_str()), (0, ""), "{run:?}");
    run
}

fn module_set(project: &Project, options: &[&str]) -> Value {
    library(project, options).json()["ietf-yang-library:yang-library"]["module-set"][0].take()
}

#[test]
fn what_is_augmented_is_implemented_and_the_rest_only_imported() {
    assert_eq!(
        module_set(&Project::new(MODULES), &[]),
        json!({
            "name": "complete",
            "module": [
                { "name": "base", "revision": "2020-01-01", "namespace": "urn:base" },
                { "name": "box", "revision": "2024-01-01", "namespace": "urn:box?a&b",
                  "submodule": [{ "name": "part", "revision": "2023-01-01" }],
                  "feature": ["fan", "lamp", "turbo"], "deviation": ["dev"] },
                { "name": "dev", "namespace": "urn:dev" },
            ],
            "import-only-module": [
                { "name": "ietf-semver", "revision": "2018-04-05", "namespace": "urn:semver" },
                { "name": "types", "revision": "2021-01-01", "namespace": "urn:types" },
            ],
        })
    );
}

#[test]
fn the_older_models_differ_in_conformance_and_submodules() {
    let project = Project::new(MODULES);
    let part = json!([{ "name": "part", "revision": "2023-01-01", "schema": "https://example.com/part@2023-01-01.yang" }]);
    for (model, top, conformance, submodules) in [
        ("rfc7895", "modules-state", "conformance-type", "/submodule"),
        ("draft", "modules", "conformance", "/submodules/submodule"),
    ] {
        let data =
            library(&project, &["--model", model, "--base-url", "https://example.com/"]).json();
        let modules = &data[format!("ietf-yang-library:{top}")]["module"];
        assert_eq!(modules[1].pointer(submodules), Some(&part));
        assert_eq!(modules[1]["deviation"], json!([{ "name": "dev", "revision": "" }]));
        assert_eq!([&modules[1][conformance], &modules[4][conformance]], ["implement", "import"]);
    }
}

#[test]
fn features_are_selected_and_need_their_conditions() {
    let project = Project::new(MODULES);
    for (selections, expected) in [
        (&["-Fbox:fan", "-Fbox:lamp"][..], json!(["fan", "lamp"])),
        (&["-Fbox:"], Value::Null),
        (&["-F*:"], Value::Null),
        (&["-F*:", "-Fbox:*"], json!(["fan", "lamp", "turbo"])),
    ] {
        assert_eq!(module_set(&project, selections)["module"][1]["feature"], expected);
    }
}

#[test]
fn by_default_features_that_exclude_each_other_are_not_all_supported() {
    let project = Project::new(
        "//- set/m.yang
        module m { yang-version 1.1; namespace urn:m; prefix m; feature a { if-feature 'not b'; }
          feature b { if-feature 'not m:c'; } feature c; }
        //- lib/empty",
    );
    assert_eq!(module_set(&project, &[])["module"][0]["feature"], json!(["a", "c"]));
}

#[test]
fn no_feature_is_listed_without_those_that_it_needs() {
    let project = Project::new(
        "//- set/m.yang
        module m { yang-version 1.1; namespace urn:m; prefix m; import t { prefix t; }
          feature a { if-feature t:f; } feature b { if-feature a; } feature c { if-feature 'not t:f'; }
          feature d { if-feature e; if-feature a; } feature e { if-feature d; } }
        //- lib/t.yang
        module t { namespace urn:t; prefix t; feature f; }",
    );
    let features = |options: &[&str]| module_set(&project, options)["module"][0]["feature"].take();
    assert_eq!(features(&[]), json!(["c"]));
    assert_eq!(features(&["lib/t.yang"]), json!(["a", "b", "d", "e"]));
    let run = project.run(&["library", "set", "-p", "lib", "-Fm:a"]);
    assert!(run.status == 2 && run.stderr.contains("needs \"t:f\""), "{run:?}");
}

#[test]
fn a_blank_entry_in_a_library_is_one_warning() {
    let project = Project::new(MODULES);
    let written = library(&project, &["--format=xml", "-Fbox:"]).stdout;
    project
        .write("device.xml", written.replacen("<module>", "<module><name/></module><module>", 1));
    let run = project.run(&["check", "set", "-p", "lib", "--library", "device.xml"]);
    assert!(run.status == 0 && run.stdout.contains("not-on-device"), "{run:?}");
    assert_eq!(
        run.stderr,
        "warning: device.xml: module entry 1 of set \"complete\" is left out: it has no name\n"
    );
}

#[test]
fn options_that_cannot_be_met_are_refused() {
    let project = Project::new(MODULES);
    for (options, cause) in [
        (&["-Fbox:turbo"][..], "needs \"fan\""),
        (&["-Fbox:fun"], "has no feature \"fun\""),
        (&["-Ftypes:a"], "not among the implemented"),
        (&["-Ffan"], "expected MODULE:FEATURE"),
        (&["--import-only=nothing"], "not among the modules"),
        (&["--base-url=no url"], "expected a URL"),
        (&["--with=ietf-semver", "--model=draft"], "needs --model rfc8525"),
    ] {
        let run = project.run(&[&["library", "set", "-p", "lib"], options].concat());
        assert!(run.status == 2 && run.stderr.contains(cause) && run.stdout.is_empty(), "{run:?}");
    }
}

#[test]
fn versions_and_status_are_added_on_request() {
    let project = Project::new(MODULES);
    let all = "--with=ietf-semver,ietf-yang-library-semver,ietf-yang-library-status";
    let data = &library(&project, &[all]).json()["ietf-yang-library:yang-library"];
    let [base, versioned] = [0, 1].map(|index| &data["module-set"][0]["module"][index]);
    assert_eq!(versioned["ietf-semver:module-version"], "1.2.0");
    assert_eq!(versioned["ietf-yang-library-semver:version"], "1.2.0");
    assert_eq!(versioned["submodule"][0]["ietf-semver:submodule-version"], "1.0.0");
    assert_eq!(versioned["ietf-semver:deprecated-nodes-present"], true);
    assert_eq!(versioned["ietf-semver:obsolete-nodes-present"], false);
    assert_eq!(base["ietf-semver:obsolete-nodes-present"], true);
    assert_eq!(data["schema"][0]["ietf-yang-library-status:obsolete-nodes-absent"], true);
    let keeping = module_set(&project, &[all, "--obsolete-nodes"]);
    assert_eq!(keeping["module"][1]["ietf-semver:obsolete-nodes-present"], true);
}

#[test]
fn the_id_changes_exactly_when_the_set_does() {
    let project = Project::new(MODULES);
    let id = |options: &[&str]| {
        library(&project, options).json()["ietf-yang-library:yang-library"]["content-id"].take()
    };
    let first = id(&[]);
    project.write("lib/base.yang", project.read("lib/base.yang") + "// A comment\n");
    project.write("set/box@1.2.0.yang", project.read("set/box.yang"));
    assert_eq!(id(&["set/dev.yang"]), first);
    assert_ne!(id(&["-Fbox:fan"]), first);
    assert_ne!(id(&["--import-only=dev"]), first);
    project.write("set/part.yang", project.read("set/part.yang").replace("2023", "2022"));
    assert_ne!(id(&[]), first);
}

#[test]
fn what_cannot_be_listed_is_an_error() {
    let project = Project::new(MODULES);
    project.write("set/broken.yang", "module broken { prefix b; }");
    let run = project.run(&["library", "set"]);
    assert_eq!(run.status, 1);
    for words in [
        "box.yang: \"types\" is not found",
        "broken.yang: left out",
        "ietf-semver: only a built-in",
    ] {
        assert!(run.stderr.contains(words), "{run:?}");
    }
    assert_eq!(Project::new("").run(&["library"]).status, 2);
}

#[test]
fn check_reads_every_form_that_library_writes() {
    let project = Project::new(MODULES);
    for model in ["rfc8525", "rfc7895", "draft"] {
        for format in ["json", "xml"] {
            let written = library(&project, &["--model", model, "--format", format, "-Fbox:"]);
            project.write(&format!("{model}.{format}"), written.stdout);
        }
    }
    // Unless the device's revision is chosen, the type is gone.
    project.write(
        "lib/types.yang",
        "module types { namespace urn:types; prefix t; revision 2025-01-01; }",
    );
    let check = |options: &[&str]| {
        project.run(&[&["check", "set/box.yang", "-p", "lib", "--format=json"], options].concat())
    };
    assert_eq!(check(&[]).status, 1);
    for file in
        ["rfc8525.json", "rfc8525.xml", "rfc7895.json", "rfc7895.xml", "draft.json", "draft.xml"]
    {
        let run = check(&["--library", file]);
        assert_eq!((run.status, run.stderr.as_str()), (0, ""), "{run:?}");
        for reason in [
            r#"leaf \"speed\" is not on the device: the device does not support feature \"fan\""#,
            r#"container \"spare\" is not on the device: a deviation in \"dev\""#,
        ] {
            assert!(run.stdout.contains(reason), "{run:?}");
        }
    }
}

#[test]
fn a_module_that_only_the_device_has_is_warned_of_once() {
    let project = Project::new(MODULES);
    project.write("device.json", library(&project, &[]).stdout.replace("2020-01-01", "2019-09-09"));
    let run = project.run(&["check", "set", "-p", "lib", "--library", "device.json"]);
    assert_eq!(run.status, 0, "{run:?}");
    assert_eq!((run.stdout + &run.stderr).matches("2019-09-09").count(), 1);
}

#[test]
fn a_file_that_is_no_library_stops_the_check() {
    let run = Project::new(MODULES).run(&["check", "set", "--library", "lib/base.yang"]);
    assert!(run.status == 2 && run.stderr.contains("not YANG library data"), "{run:?}");
}

#[test]
fn the_examples_pass_with_nothing_installed() {
    let examples = concat!(env!("CARGO_MANIFEST_DIR"), "/examples");
    let run = Project::new("").run(&["check", examples, "--format=json"]);
    assert_eq!(run.status, 0, "{run:?}");
    let found = run.json();
    let codes: Vec<_> = found.as_array().unwrap().iter().map(|it| &it["code"]).collect();
    assert_eq!(
        codes,
        ["file-name-version", "tag-unregistered", "deprecated-use", "deprecated-use"]
    );
}

#[test]
fn a_range_chooses_among_the_revisions_of_the_device() {
    let (project, examples) = (Project::new(""), concat!(env!("CARGO_MANIFEST_DIR"), "/examples"));
    project.write("device.json", project.run(&["library", examples]).stdout);
    let run = project.run(&["check", examples, "--library=device.json"]);
    assert_eq!(run.status, 0, "{run:?}");
}

#[test]
#[ignore = "needs yanglint and the corpus"]
fn yanglint_accepts_what_we_write_and_we_read_what_it_writes() {
    let project = Project::new(MODULES);
    let yanglint = |arguments: &[&str]| {
        let run =
            Run::of(Command::new("yanglint").current_dir(project.root()).args(arguments), b"");
        assert_eq!(run.status, 0, "{run:?}");
        run.stdout
    };
    let [ietf, semver] =
        ["ietf", "versioning/ietf-semver@2018-04-05.yang"].map(|it| corpus().join(it));
    let [ietf, semver] = [&ietf, &semver].map(|it| it.to_str().unwrap());
    for format in ["json", "xml"] {
        let write = |options: &[&str]| {
            library(
                &project,
                &[&["--format", format, "--base-url=https://example.com"], options].concat(),
            )
            .stdout
        };
        let parts = [write(&["--with=ietf-semver"]), write(&["--model=rfc7895"])];
        // Full validation asks for both trees, as each has a mandatory leaf.
        let both = match format {
            "json" => {
                format!("{},{}", parts[0].trim_end().strip_suffix('}').unwrap(), &parts[1][1..])
            }
            _ => parts.concat(),
        };
        let name = format!("library.{format}");
        project.write(&name, both);
        yanglint(&["-y", "-p", ietf, "-t", "data", semver, &name]);

        let module = format!("{ietf}/ietf-interfaces@2018-02-20.yang");
        project.write(
            &name,
            yanglint(&["-y", "-l", "-f", format, "-F", "ietf-interfaces:", "-p", ietf, &module]),
        );
        let run = project.run(&["check", &module, "--library", &name, "--format=json"]);
        assert!(run.status == 0 && run.stdout.contains(r#"feature \"if-mib\""#), "{run:?}");
    }
}
