use super::{check, check_as_written, check_edit};
use crate::ide::completion::versions::date_of_today;

fn tagged(statement: &str) -> String {
    format!(
        "//- yangls.toml\n[tags]\n\"user:lab\" = \"Runs in the lab\"\n\
         //- other.yang\n@ import ietf-module-tags {{ prefix x; }} x:module-tag vendor:acme;\n\
         //- m.yang\n@\n  import ietf-module-tags {{ prefix t; }}\n  {statement}\n  description \"d\";"
    )
}

fn in_import(statement: &str) -> String {
    let revision = |date: &str, version: &str| {
        format!(
            "//- lib@{version}.yang\n@ import ietf-semver {{ prefix s; }} \
             revision {date} {{ s:module-version {version}; }}\n"
        )
    };
    format!(
        "{}{}//- m.yang\n@\n  import ietf-semver {{ prefix s; }}\n  import ietf-yang-semver {{ prefix y; }}\n  \
         import ietf-yang-revisions {{ prefix r; }}\n  import lib {{\n    prefix l;\n    {statement}\n  }}",
        revision("2020-01-01", "1.2.0"),
        revision("2021-01-01", "2.0.1"),
    )
}

#[test]
fn tags_are_registered_configured_or_in_use() {
    let expected = "... ietf:routing ietf:qos ietf: vendor: user: user:lab vendor:acme";
    check(&tagged("t:module-tag \"$0\";"), expected);
    check(&tagged("t:module-tag $0;"), expected);
    check(&tagged("t:module-tag 'ietf:ro$0';"), expected);
    check(&tagged("t:module-tag \"vendor:ac$0\";"), "... vendor:acme !vendor:ac");
}

#[test]
fn a_tag_replaces_all_that_was_typed() {
    for (before, after) in [
        ("\"ietf:net$0work-x\";", "\"ietf:routing\";\n"),
        ("\"my ta$0g\";", "\"ietf:routing\";\n"),
        ("\"ietf:ro$0", "\"ietf:routing\n"),
        ("\"ietf:ro$0;", "\"ietf:routing;\n"),
        ("ietf:$0;", "ietf:routing;\n"),
        ("$0", "\"ietf:routing\"\n"),
    ] {
        let expected = format!("t:module-tag {after}");
        check_edit(&tagged(&format!("t:module-tag {before}")), "ietf:routing", &[&expected]);
    }
}

#[test]
fn module_tag_brings_its_import() {
    let import = "import ietf-module-tags {\n";
    for typed in ["", "module-t", "tags:", "tag"] {
        check(&format!("@\n  {typed}$0"), "... tags:module-tag");
        check_edit(
            &format!("@\n  {typed}$0"),
            "tags:module-tag",
            &[import, "tags:module-tag \"\";"],
        );
    }
    check(&tagged("mod$0"), "... t:module-tag !tags:module-tag");
    check("@\n  container c {\n    module-t$0\n  }", "... !tags:module-tag");
}

#[test]
fn versioning_extensions_stand_where_they_belong() {
    check(
        "@\n  revision 2020-01-01 {\n    $0\n  }",
        "description reference semver:module-version ysv:version rev:non-backwards-compatible rev:revision-label",
    );
    check(&in_import("s:$0"), "s:import-versions");
    check(&in_import("s:import-versions [1;\n    s:$0"), "");
    check(
        "@\n  leaf a {\n    status obsolete {\n      $0\n    }\n  }",
        "... semver:status-description",
    );
    check("@\n  leaf a {\n    status current {\n      $0\n    }\n  }", "");
    check_edit(
        "@\n  import lib {\n    prefix l;\n    imp$0",
        "semver:import-versions",
        &["prefix semver;\n", "}\n  import lib {"],
    );
}

#[test]
fn constraints_come_from_the_versions_present() {
    let ranges = "[2.0.1-3) [2.0.1 2.0.1 [1.2.0-2) [1.2.0 1.2.0";
    check(&in_import("s:import-versions \"$0\";"), ranges);
    check(&in_import("s:import-versions \"[0-1), $0\";"), ranges);
    check_edit(
        &in_import("s:import-versions \"[0-1),[2$0\";"),
        "[2.0.1-3)",
        &["\"[0-1),[2.0.1-3)\""],
    );
    check(&in_import("y:recommended-min-version $0;"), "2.0.1 1.2.0");
    check(&in_import("r:recommended-min-date \"20$0\";"), "2021-01-01 2020-01-01");
}

#[test]
fn a_new_revision_gets_the_next_version() {
    let history = |new: &str| {
        format!(
            "@\n  import ietf-yang-semver {{ prefix y; }}\n  import ietf-yang-revisions {{ prefix r; }}\n  \
             {new}\n  revision 2020-01-01 {{ y:version 1.2.3; }}"
        )
    };
    let revision = |text: &str| history(&format!("revision 2021-01-01 {{\n    {text}\n  }}"));
    for typed in ["y:version \"$0\";", "y:version \"$0", "y:version $0"] {
        check_as_written(&revision(typed), "1.3.0 1.2.4 2.0.0");
    }
    check_as_written(
        &revision("r:non-backwards-compatible;\n    y:version $0"),
        "2.0.0 1.3.0 1.2.4",
    );
    check_edit(&history("rev$0"), "revision", &[&date_of_today(), "y:version \"1.3.0\";"]);
    check(&history("revision $0;"), &date_of_today());
    check(
        "@\n  import ietf-semver { prefix s; }\n  revision 2020-01-01 {\n    s:module-version $0;\n  }",
        "1.0.0 0.1.0",
    );
}
