//! In each fixture the name at `$0` is renamed, and `«»` mark the text that has to change.

mod property;

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::*;
use crate::fixture::Fixture;
use crate::ide::FileOperation;
use crate::syntax::Edit;

type Texts = BTreeMap<PathBuf, String>;

/// As an editor would.
fn apply(texts: &Texts, change: &Change) -> Texts {
    let mut texts = texts.clone();
    for (file, edits) in &change.edits {
        texts.insert(file.path.clone(), Edit::apply(&texts[&file.path], edits).unwrap());
    }
    for operation in &change.file_operations {
        let FileOperation::Rename { from, to } = operation else { panic!("{operation:?}") };
        let text = texts.remove(from).unwrap();
        assert_eq!(texts.insert(to.clone(), text), None);
    }
    texts
}

fn renamed(fixture: &Fixture, new_name: &str) -> Result<Change, Refusal> {
    let (file, offset) = fixture.cursor();
    rename(&fixture.workspace, &file, offset, new_name)
}

fn texts(fixture: &Fixture) -> Texts {
    fixture.modules().iter().map(|it| (it.path.clone(), it.tree.text().to_owned())).collect()
}

#[track_caller]
fn check(cases: &[&str]) {
    for case in cases {
        let fixture = Fixture::new(case);
        let mut expected = Change::default();
        for mark in &fixture.annotations {
            let file = fixture.workspace.load(&mark.path).unwrap();
            expected.add_edit(&file, Edit::replace(mark.span, "new"));
        }
        let change = renamed(&fixture, "new").unwrap_or_else(|it| panic!("{it}\n{case}"));
        let edits = Change { file_operations: Vec::new(), ..change };
        assert_eq!(apply(&texts(&fixture), &edits), apply(&texts(&fixture), &expected));
    }
}

#[test]
fn definitions_and_prefixes() {
    check(&[
        "//- a.yang\n@ typedef $0«t» { type string; } leaf t { type a:«t»; }
//- b.yang\n@ import a { prefix p; } typedef t { type p:«t»; }",
        "@ container a { grouping «g»; uses $0«g»; } container b { grouping g; grouping new; uses g; }",
        "@ feature $0«f»; leaf a { if-feature \"«f» and not m:«f»\"; }",
        "@ extension «e» { argument e; } m:$0«e» e;",
        "@ identity b; identity $0«i» { base b; } leaf a { type identityref { base b; } default m:«i»;
           must \". = '«i»' or derived-from(., 'm:«i»')\"; } leaf s { type string; must \". = 'i'\"; }",
        "//- a.yang\n@ identity i; extension e; container c;
//- m.yang\n@ import a { prefix $0«p»; } augment /«p»:c { when \"«p»:x = '«p»:i'\"; «p»:e /«p»:c;
           leaf p { type identityref { base «p»:i; } default «p»:i; description p:i; } }",
    ]);
}

#[test]
fn nodes_in_every_path_that_reaches_them() {
    check(&[
        "//- a.yang\n@ grouping g { leaf $0«n»; leaf o { must ../«n»; } }
         list l { key «n»; unique «n»; uses g { refine «n»; } } leaf n;
//- b.yang\n@ import a { prefix a; } deviation /a:l/a:«n»; deviation /a:n;
         leaf r { type leafref { path \"/a:l[a:«n» = current()/../r]/a:«n»\"; } }",
        "@ choice c { default «x»; container $0«x»; } augment /c/«x»/«x»; leaf r { when ../«x»; }",
        "@ rpc $0«input»; augment /«input»/input;",
        "//- g.yang\n@ grouping g { leaf r { when ../«n»; } }
//- m.yang\n@ import g { prefix g; } container a { leaf $0«n»; uses g:g; }",
        "//- a.yang\n@ container c { leaf $0«n»; }
//- b.yang\n@ import a { prefix a; } augment /a:c { leaf new; }",
        "//- a.yang\n@ leaf $0«n»;
//- y.yin\n<module name='y' xmlns='urn:ietf:params:xml:ns:yang:yin:1'>
           <import module='a'><prefix value='a'/></import><deviation target-node='/a:«n»'/></module>",
    ]);
}

#[test]
fn enums_and_bits_in_defaults_and_literals() {
    check(&[
        "//- a.yang\n@ typedef t { type enumeration { enum $0«up»; enum down; } default «up»; }
         leaf mode { type t; } leaf other { type enumeration { enum up; } default up; }
//- b.yang\n@ import a { prefix a; } leaf few { type a:t { enum \"«up»\"; } default '«up»'; }
         leaf r { type leafref { path /a:mode; } default «up»; must \"'«up»' != . or /a:other = 'up'\"; }
         deviation /a:mode { deviate add { default «up»; } }",
        "@ leaf f { type bits { bit a; bit «b»; } default 'a $0«b»'; }
         leaf x { when \"bit-is-set(../f, '«b»') or ../f = 'a «b»' or contains(../f, '«b»')\"; }",
        "@ leaf-list l { type enumeration { enum $0«up»; } } leaf s { type string;
           must \"../l[. = '«up»'] and string(../l) = '«up»' and (. | ../l) = '«up»' and . = 'up'\";
           must \"../l/text() = '«up»' and starts-with(., 'u')\"; }",
        "@ grouping g { leaf a { type union { type int8; type enumeration { enum $0«up»; } } } }
         container c { uses g { refine a { default «up»; } } }",
        "//- g.yang\n@ grouping g { leaf r { type leafref { path ../n; } default «up»; must \". = '«up»'\"; }
           leaf s { when \"../n = '«up»'\"; } leaf t { when \"../r = '«up»'\"; } }
//- m.yang\n@ import g { prefix g; } container a { leaf n { type enumeration { enum $0«up»; } } uses g:g; }",
    ]);
}

#[test]
fn the_name_of_an_enum_is_quoted_where_it_has_to_be() {
    let fixture =
        Fixture::new("@1 leaf a { type enumeration { enum $0b; } default \"b\"; must \".='b'\"; }");
    let after = apply(&texts(&fixture), &renamed(&fixture, "xml 1").unwrap());
    let text = after.values().next().unwrap();
    assert!(text.contains(r#"enum "xml 1"; } default "xml 1"; must ".='xml 1'";"#), "{text}");
}

#[test]
fn a_name_that_joined_strings_split() {
    let fixture = Fixture::new("@ leaf $0name; leaf r { must '../na' /* c */ + \"m\" + 'e = 1'; }");
    let after = apply(&texts(&fixture), &renamed(&fixture, "new").unwrap());
    let text = after.values().next().unwrap();
    assert!(text.contains("must '../new' /* c */ + \"\" + ' = 1';"), "{text}");
}

#[test]
fn modules_take_their_files_along() {
    let module = "module «a» { prefix a; include s; revision 2020-01-01; }";
    let case = format!(
        "//- a.yang\n{module}\n//- a@2020-01-01.yang\n{module}
//- s.yang\nsubmodule s {{ belongs-to «a» {{ prefix a; }} }}
//- b.yang\n@ import $0«a» {{ prefix a; }}"
    );
    let submodule = "//- a.yang\n@ include $0«s»;\n//- s.yang\nsubmodule «s» { belongs-to a; }";
    check(&[&case, submodule]);
    for (case, expected) in [
        (&*case, &["b.yang", "new.yang", "new@2020-01-01.yang", "s.yang"][..]),
        (submodule, &["a.yang", "new.yang"]),
    ] {
        let fixture = Fixture::new(case);
        let after = apply(&texts(&fixture), &renamed(&fixture, "new").unwrap());
        assert_eq!(Vec::from_iter(after.keys().filter_map(|it| it.file_name())), expected);
    }
}

#[test]
fn refusals() {
    for (case, new_name, reason) in [
        (
            "//- ietf-restconf.yang\n@ extension yang-data;
//- m.yang\n@ import $0ietf-restconf { prefix rc; } rc:yang-data d;",
            "other",
            "`rc:yang-data` at m.yang:1 is standard only under this name",
        ),
        ("@ leaf $0a;", "1a", "is not an identifier"),
        ("module $0m { }", "../m", "is not an identifier"),
        ("@1 leaf $0a;", "XmlA", "in YANG 1"),
        ("@ typedef $0t;", "string", "is a built-in type"),
        ("@ feature $0f;", "not", "is an operator"),
        ("@ leaf a { type enumeration { enum $0on; enum up; } }", "up", "taken by the enum"),
        ("@ leaf a { type enumeration { enum $0on; } }", " up", "with a blank"),
        ("@ leaf a { type enumeration { enum $0on; } }", "it's", "has a quote"),
        ("@ leaf a { type bits { bit $0on; } }", "a b", "is not an identifier"),
        (
            "@ typedef t { type enumeration { enum $0on; } }
             leaf a { type union { type t; type enumeration { enum up; } } }",
            "up",
            "taken by the enum at m.yang:2",
        ),
        (
            "@ leaf a { type enumeration { enum $0on; } }\nleaf b { when \"starts-with(../a, 'o')\"; }",
            "up",
            "the expression at m.yang:2 may depend on how \"on\" is spelled",
        ),
        (
            "@ leaf a { type enumeration { enum $0on; } must \"re-match(., 'on|off')\"; }",
            "up",
            "may depend on how",
        ),
        (
            "@ grouping g { leaf r { when \"../a = 'on'\"; } }
             container c { leaf a { type enumeration { enum $0on; } } uses g; }
             container d { leaf a { type enumeration { enum on; } } uses g; }",
            "up",
            "means different values",
        ),
        ("@ rpc r { input; } augment /r/$0input;", "in", "is a keyword"),
        ("@ leaf a { description $0b; }", "c", "nothing to rename"),
        ("@ import a { prefix $0p; }", "m", "taken by the prefix at m.yang:1"),
        ("@ typedef $0t; container c { typedef u; }", "u", "taken by the typedef"),
        ("@ grouping h; container c { grouping $0g; }", "h", "taken by the grouping"),
        ("@ leaf $0a; choice c { case d { leaf b; } }", "b", "taken by the leaf"),
        ("@ choice c { leaf $0a; case b; }", "b", "taken by the case"),
        (
            "//- a.yang\n@ grouping g { leaf $0a; }
//- b.yang\n@ import a { prefix a; } container c { uses a:g;\nleaf b; }",
            "b",
            "taken by the leaf at b.yang:2",
        ),
        ("//- a.yang\nmodule $0a { }\n//- x/b.yang\n@", "b", "taken by the module"),
        ("//- a.yang\nmodule $0a { }\n//- b.yang\n", "b", "b.yang exists"),
        (
            "@ import ietf-inet-types { prefix i; } leaf a { type i:$0host; }",
            "h",
            "built-in summary",
        ),
        (
            "//- yangls.toml\npath = ['lib']\nexclude = ['lib']\n//- lib/a.yang\n@ grouping g;
//- m.yang\n@ import a { prefix a; } uses a:$0g;",
            "h",
            "in a library folder",
        ),
        (
            "//- yangls.toml\npath = ['lib']\nexclude = ['lib']
//- lib/a.yang\n@ grouping g { leaf r { when ../n; } }
//- m.yang\n@ import a { prefix a; } container c { leaf $0n; uses a:g; }",
            "h",
            "is referred to in",
        ),
        (
            "//- g.yang\n@ grouping g { leaf r { when ../n; } }
//- a.yang\n@ import g { prefix g; } container c { leaf $0n; uses g:g; }
//- b.yang\n@ import g { prefix g; } container c { leaf n; uses g:g; }",
            "new",
            "at g.yang:1 means different nodes where it is used: the one at a.yang:1 and the one at b.yang:1",
        ),
        (
            "//- a@2020-01-01.yang\n@ include s; revision 2020-01-01; typedef t;
//- a@2021-01-01.yang\n@ include s; revision 2021-01-01; typedef $0t;
//- s.yang\nsubmodule s { belongs-to a { prefix a; } leaf x { type t; } }",
            "u",
            "is part of a@2020-01-01.yang too",
        ),
        (
            "//- a.yang\n@ extension $0e;
//- y.yin\n<module name='y' xmlns='urn:ietf:params:xml:ns:yang:yin:1' xmlns:a='urn:a'>
           <import module='a'><prefix value='a'/></import><a:e/></module>",
            "f",
            "part of an XML element at y.yin:2",
        ),
    ] {
        let refusal = renamed(&Fixture::new(case), new_name).err().unwrap_or_default();
        assert!(refusal.contains(reason), "{refusal:?}\n{case}");
    }
}
