//! `yangls tags`

use serde_json::json;

use crate::support::Project;

const TREE: &str = r#"
//- rip.yang
module rip { namespace urn:rip; prefix r; import ietf-module-tags { prefix x; } include rip-auth;
  revision 2024-01-01; x:module-tag ietf:routing; x:module-tag "vendor:<a&b>"; }
//- rip-auth.yang
submodule rip-auth { belongs-to rip { prefix r; } import ietf-module-tags { prefix t; }
  t:module-tag ietf:security; }
//- old/rip@2020-01-01.yang
module rip { namespace urn:rip; prefix r; import ietf-module-tags { prefix t; }
  revision 2020-01-01; t:module-tag user:old; }
//- static.yang
module static { namespace urn:static; prefix s; import ietf-module-tags { prefix t; }
  t:module-tag ietf:routing; }
//- plain.yang
module plain { namespace urn:plain; prefix p; }
//- config.xml
<data xmlns="urn:ietf:params:xml:ns:netconf:base:1.0">
  <t:module-tags xmlns:t="urn:ietf:params:xml:ns:yang:ietf-module-tags">
    <t:module><t:name>static</t:name><t:masked-tag>ietf:routing</t:masked-tag></t:module>
    <t:module><t:name>plain</t:name><t:tag>user:a</t:tag><t:tag>user:b</t:tag><t:masked-tag>user:b</t:masked-tag></t:module>
  </t:module-tags>
</data>
"#;

const RIP: &str = "ietf:routing, ietf:security, vendor:<a&b>";

#[test]
fn the_newest_revisions_are_listed_filtered_and_configured() {
    let project = Project::new(TREE);
    for (options, expected) in [
        (&[][..], format!("rip     {RIP}\nstatic  ietf:routing\n")),
        (&["--tag=ietf:routing", "--tag=vendor:"], format!("rip  {RIP}\n")),
        (&["--tag=ietf:rout"], String::new()),
        (&["rip-auth.yang"], format!("rip  {RIP}\n")),
        (&["--config=config.xml"], format!("plain  user:a\nrip    {RIP}\n")),
        (&["--config=config.xml", "--tag=ietf:routing"], format!("rip  {RIP}\n")),
    ] {
        let run = project.run(&[&["tags"], options].concat());
        assert_eq!(
            (run.status, run.stdout, run.stderr),
            (0, expected, String::new()),
            "{options:?}"
        );
    }
}

#[test]
fn json_and_xml_are_module_tags_data() {
    let project = Project::new(TREE);
    assert_eq!(
        project.run(&["tags", "static.yang", "--format=json"]).json(),
        json!({ "ietf-module-tags:module-tags": { "module": [{ "name": "static", "tag": ["ietf:routing"] }] } })
    );
    for format in ["json", "xml"] {
        project.write(
            "out",
            project.run(&["tags", "--format", format]).stdout.replace("static", "plain"),
        );
        let run = project.run(&["tags", "plain.yang", "old", "--config=out"]);
        assert!(
            run.stdout.starts_with("plain  ietf:routing\n") && run.stdout.contains("<a&b>"),
            "{run:?}"
        );
    }
}

#[test]
fn a_configuration_that_does_not_fit_is_reported() {
    let project = Project::new(TREE);
    let run = project.run(&["tags", "rip.yang", "--config=config.xml"]);
    assert!(
        run.status == 0 && run.stderr.contains("not among the modules: plain, static"),
        "{run:?}"
    );
    project.write(
        "legacy.json",
        b"{\"module-tags\": {\"module\": [{\"name\": \"rip\", \"tag\": [\"caf\xE9\"]}]}}",
    );
    let run = project.run(&["tags", "--config=legacy.json"]);
    assert!(run.stdout.contains("café") && run.stderr.contains("Windows-1252"), "{run:?}");
    for (text, cause) in [
        ("{}", "found no `module-tags`"),
        (r#"{"module-tags": {"module": [{"name": "a", "tag": [""]}]}}"#, "is not a tag"),
    ] {
        project.write("config.json", text);
        let run = project.run(&["tags", "--config=config.json"]);
        assert!(run.status == 2 && run.stderr.contains(cause), "{run:?}");
    }
}
