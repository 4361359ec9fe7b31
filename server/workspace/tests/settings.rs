use expect_test::{Expect, expect};
use serde_json::json;

use super::*;
use crate::workspace::settings::FromEditor;

/// Every text also turns the guidelines on, which must survive its faults.
#[track_caller]
fn check_faults(toml: &str, expected: Expect) {
    let workspace = workspace(&[("yangls.toml", toml)]);
    let messages: Vec<_> =
        workspace.problems().into_iter().map(|problem| problem.message).collect();
    expected.assert_eq(&messages.join("\n"));
    assert!(workspace.settings(&path("a/a.yang")).guidelines);
}

#[test]
fn a_fault_gives_one_message_and_the_rest_applies() {
    check_faults(
        "guidelines = true\rpaths = ['a']",
        expect![[
            r#"the setting "paths" is ignored: unknown key `paths`, expected one of `path`, `exclude`, `baseline`, `library`, `guidelines`, `rules`, `tags`, `data`, `format`, `editor`, `compatibility`"#
        ]],
    );
    check_faults(
        "path = 1\nguidelines = true",
        expect![[r#"the setting "path" is ignored: invalid type: integer `1`, expected a list"#]],
    );
    check_faults(
        "path = ['gone']\nguidelines = true",
        expect![[r#""gone" in "path" does not exist"#]],
    );
    check_faults(
        "library = '$YANGLS_UNSET/a'\nguidelines = true",
        expect![[r#""$YANGLS_UNSET/a" is ignored: $YANGLS_UNSET is not set"#]],
    );
    check_faults("library = 'gone.xml'\nguidelines = true", expect!["no such file or folder"]);
    check_faults(
        "baseline = “main”\nguidelines = true",
        expect!["line 1 is ignored: it has curly quotes, where TOML needs straight ones"],
    );
    check_faults(
        "guidelines = true\npath = ['a'",
        expect!["line 2 is ignored: unclosed array, expected `]`"],
    );
    check_faults(
        "guidelines = true\n[format]\nindent = 900",
        expect![[r#"the setting "format.indent" is ignored: expected 1 to 16"#]],
    );
    check_faults(
        "guidelines = true\n[rules]\na = 'loud'",
        expect![[
            r#"the setting "rules.a" is ignored: unknown value `loud`, expected one of `error`, `warning`, `info`, `hint`, `off`"#
        ]],
    );
}

#[test]
fn the_file_outranks_the_editor_key_by_key() {
    let toml = "path = ['lib']\n[rules]\na = 'off'\nb = 7\n[format]\nindent = 4";
    let mut workspace = workspace(&[("sub/yangls.toml", toml)]);
    let general = json!({ "yangls": {
        "path": ["other"], "baseline": "", "library": null, "tags": [], "trace": { "server": "off" },
        "rules": { "a": "error", "b": "hint" }, "format": { "indent": 3, "line_width": 100 },
    }});
    workspace.set_editor_settings(FromEditor { general, ..FromEditor::default() });
    let settings = workspace.settings(&path("sub/deep/a.yang"));
    assert_eq!(settings.path, [path("sub/lib"), path("other")]);
    assert_eq!(
        ["a", "b", "c"].map(|it| settings.severity_of(it)),
        [Some(None), Some(Some(Severity::Hint)), None]
    );
    assert_eq!((settings.format.indent, settings.format.line_width), (4, 100));
    assert_eq!(settings.baseline, None);
    assert_eq!(workspace.settings(&path("a.yang")).format.indent, 3);
}

#[test]
fn yang_settings_apply_where_there_is_no_toml() {
    let json = r#"{ "yangPath": "lib", "excludePath": "old", "code-lens-enabled": "on" }"#;
    let files =
        [("yang.settings", json), ("lib/a.yang", ""), ("old/a.yang", ""), ("yangls.toml", "")];
    let with_json = workspace(&files[..3]);
    assert_eq!(with_json.settings(&path("a.yang")).path, [path("lib")]);
    assert_eq!(with_json.files(), [path("lib/a.yang")]);
    assert_eq!(workspace(&files).files().len(), 2);
}
