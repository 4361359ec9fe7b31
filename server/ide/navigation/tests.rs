//! In each fixture `«»` mark the answer to the question at `$0`.

use std::sync::Arc;

use super::*;
use crate::fixture::Fixture;
use crate::ide::Location;

type Question = fn(&Workspace, &Arc<SourceFile>, usize) -> Vec<Location>;

#[track_caller]
fn check(question: Question, cases: &[&str]) {
    for case in cases {
        let fixture = Fixture::new(case);
        let (file, offset) = fixture.cursor();
        let show = |file: &SourceFile, span: Span| {
            (file.path.clone(), span.start, file.tree.text()[span.range()].to_owned())
        };
        let answer = question(&fixture.workspace, &file, offset);
        let mut found: Vec<_> = answer.iter().map(|it| show(&it.file, it.span)).collect();
        let mut expected: Vec<_> = (fixture.annotations.iter())
            .map(|it| show(&fixture.workspace.load(&it.path).unwrap(), it.span))
            .collect();
        found.sort();
        expected.sort();
        assert_eq!(found, expected, "\n{case}");
    }
}

fn places(symbols: impl IntoIterator<Item = Symbol>) -> Vec<Location> {
    symbols.into_iter().map(|it| it.location()).collect()
}

const DEFINITION: Question =
    |workspace, file, offset| places(definition(workspace, file, offset).unwrap_or_default().1);

const REFERENCES: Question = |workspace, file, offset| {
    references(workspace, &symbols_at(workspace, file, offset).unwrap().1[0])
};

#[test]
fn definitions_by_name() {
    check(
        DEFINITION,
        &[
            "@ typedef t { type string; } container c { typedef «u» { type t; } leaf a { type $0u; } }",
            "//- a.yang\n@ grouping «g»;\n//- m.yang\n@ import a { prefix p; } uses \"p:g$0\";",
            "@ feature a; feature «b»; leaf x { if-feature \"not (a or m:$0b)\"; }",
            "@ extension «e»; m:$0e;",
            "@ identity «i»; identity j { base $0i; }",
            "@ import a { prefix «p»; } leaf x { type $0p:missing; }",
            "//- a.yang\nmodule «a» { prefix a; }\n//- m.yang\n@ import $0a { prefix p; }",
            "//- a.yang\nmodule «a» { prefix a; }\n//- m.yang\n@ import a { prefix $0p; }",
            "//- m.yang\n@ include s; typedef «t» { type string; }
//- s.yang\nsubmodule s { yang-version 1.1; belongs-to m { prefix x; } leaf a { type x:$0t; } }",
            "//- m.yang\nmodule «m» { include s; }\n//- s.yang\nsubmodule s { belongs-to $0m; }",
            "@ leaf a { type $0string; }",
            "@ leaf a { type $0missing; }",
        ],
    );
}

#[test]
fn steps_of_paths() {
    check(
        DEFINITION,
        &[
            "@ grouping g { container «b» { leaf c; } } container a { uses g; } deviation /a/$0b/c;",
            "@ container a { choice c { leaf «x»; } } augment /a/c/$0x;",
            "@ grouping g { container a { leaf «b»; } } uses g { refine a/$0b; }",
            "@ grouping g { leaf «k»; } list l { key \"j $0k\"; leaf j; uses g; }",
            "@ list l { unique \"a/$0b\"; container a { leaf «b»; } }",
            "@ list l { leaf «k»; } leaf r { type leafref { path \"/l[\" + '$0k = current()/../r]/k'; } }",
            "@ leaf «name»; leaf r { must \"../na\" + \"m$0e = 1\"; }",
            "@ container c { leaf «a»; } augment /c { when \"$0a\"; leaf b; }",
            "@ grouping g { leaf b; } container c { leaf «a»; uses g { when \"$0a\"; } }",
            "@ rpc r { output { leaf «a»; leaf b { when ../$0a; } } input { leaf a; } }",
            "@ leaf «a»; typedef t { type leafref { path /m:$0a; } }",
            "@ extension needs; container c { leaf «a»; leaf b { m:needs \"../$0a\"; } }",
            "@ extension note; container c { leaf a; m:note \"$0a\"; }",
            "@ extension op; typedef «t» { type string; } m:op x { input { leaf a { type $0t; } } }",
        ],
    );
}

#[test]
fn paths_that_leave_a_grouping_or_typedef_are_followed_where_it_is_used() {
    check(
        DEFINITION,
        &[
            "@ grouping g { leaf r { must ../$0n; } } grouping h { uses g; }
         container a { leaf «n»; uses h; } container b { leaf «n»; uses g; }",
            "@ typedef t { type leafref { path ../$0n; } } container a { leaf «n»; leaf r { type t; } }",
            "//- g.yang\n@ grouping g { leaf r { when ../$0n; } }
//- m.yang\n@ import g { prefix g; } container a { leaf «n»; uses g:g; }",
            "@ grouping g { uses g; leaf r { when ../../$0n; } }",
        ],
    );
}

#[test]
fn steps_that_select_many_nodes() {
    check(
        DEFINITION,
        &[
            "@ container a { leaf «n»; } container b { leaf «n»; container c { leaf n; } } leaf r { must '../*/$0n'; }",
            "@ container a { container b { leaf «n»; } } leaf r { must \"//m:b[$0n = 1]\"; }",
            "@ list l { leaf «k»; must \"not(preceding-sibling::l[$0k = current()/k])\"; } leaf k;",
        ],
    );
}

#[test]
fn values() {
    check(
        DEFINITION,
        &[
            "@ identity «i»; leaf a { must \"derived-from(., 'm:$0i')\"; }",
            "@ identity «i»; leaf a { when \"../missing = 'm:$0i'\"; }",
            "@ identity b; identity «i» { base b; } leaf a { type identityref { base b; } default $0i; }",
            "@ typedef t { type enumeration { enum «on»; } } leaf a { type t { enum on; } default $0on; }",
            "@ leaf a { type bits { bit x; bit «y»; } default \"x $0y\"; }",
            "@ leaf a { type enumeration { enum «on»; } } leaf b { when \"../a != '$0on'\"; }",
            "@ leaf a { type bits { bit «x»; } must \"bit-is-set(., '$0x')\"; }",
            "@ leaf a { type enumeration { enum «on»; } } leaf b { type leafref { path ../a; } default $0on; }",
            "@ choice c { default $0b; case a; case «b»; }",
            "@ leaf «a»; leaf b { type instance-identifier; default /m:$0a; }",
            "@ identity i; leaf a { type string; default m:$0i; }",
        ],
    );
}

#[test]
fn half_typed_text() {
    check(
        DEFINITION,
        &[
            "@ container «a»; augment \"/$0a/\"",
            "@ container «a»; leaf b { must \"count(../$0a/\"; }",
            "@ leaf «a»; leaf b { must \"../x = and ../$0a\"; }",
            "@ feature «f»; leaf b { if-feature \"$0f and\"; }",
            "module m { prefix m;\n  typedef «t» { type string; }\n  leaf a {\n    type $0t",
        ],
    );
}

#[test]
fn type_definitions() {
    let question: Question = |workspace, file, offset| {
        places(type_definition(workspace, file, offset).unwrap_or_default().1)
    };
    check(
        question,
        &[
            "@ typedef «t» { type string; } leaf a { type t; } leaf b { must ../$0a; }",
            "@ typedef «t» { type string; } typedef $0u { type t; }",
            "@ leaf «a»; leaf $0b { type leafref { path ../a; } }",
            "@ identity «i»; leaf $0b { type identityref { base i; } }",
            "@ leaf $0a { type «string»; }",
            "@ container $0a;",
        ],
    );
}

#[test]
fn references_across_the_workspace() {
    check(
        REFERENCES,
        &[
            "//- a.yang\n@ include s; leaf x { type «t»; }
//- s.yang\nsubmodule s { belongs-to a { prefix a; } typedef $0t { type string; } }
//- b.yang\n@ import a { prefix p; } typedef t { type p:«t»; } leaf y { type t; }",
            "//- a.yang\n@ grouping g { leaf $0n; }
//- b.yang\n@ import a { prefix a; } list l { key «n»; uses a:g; } leaf n;
//- c.yang\n@ import b { prefix b; } deviation /b:l/b:«n»; deviation /b:n;",
            "//- g.yang\n@ grouping g { leaf r { when ../«n»; } }
//- m.yang\n@ import g { prefix g; } container a { leaf $0n; uses g:g; }",
            "//- a@2020-01-01.yang\n@ revision 2020-01-01; feature $0f;
//- a@2021-01-01.yang\n@ revision 2021-01-01; feature f;
//- old.yang\n@ import a { prefix a; revision-date 2020-01-01; } leaf x { if-feature a:«f»; }
//- new.yang\n@ import a { prefix a; } leaf x { if-feature a:f; }",
            "@ import a { prefix $0p; } leaf x { type «p»:t; must \"«p»:*/«p»:y[. = 'p']\"; «p»:e; }",
        ],
    );
}

#[test]
fn references_in_imported_groupings_and_typedefs() {
    check(
        REFERENCES,
        &[
            "//- g.yang\n@ typedef t { type leafref { path ../«n»; } } typedef unused { type leafref { path ../n; } }
grouping outer { grouping inner { leaf q { when ../«n»; } } uses inner; leaf r { type t; } }
//- h.yang\n@ import g { prefix g; } grouping h { uses g:outer; } container own { leaf n; uses h; }
//- m.yang\n@ import h { prefix h; } container a { leaf $0n; uses h:h; }",
            // The grouping and the leaf meet only in a third module.
            "//- g.yang\n@ grouping g { leaf r { when ../«n»; } } grouping apart { leaf r { when ../n; } }
//- n.yang\n@ grouping n { leaf $0n; }
//- m.yang\n@ import g { prefix g; } import n { prefix n; } container a { uses n:n; uses g:g; }
container b { leaf n; uses g:apart; }",
            // The library is not searched by itself.
            "//- yangls.toml\npath = ['../lib']
//- /lib/l.yang\n@ import a { prefix a; } grouping g { leaf r { when /a:«n»; } }
//- a.yang\n@ leaf $0n;
//- m.yang\n@ import a { prefix a; } import l { prefix l; }",
        ],
    );
}

/// Many modules, which import one that uses its own grouping many times.
fn device_like() -> Fixture {
    let uses: String = (0..20).map(|it| format!("container c{it} {{ leaf n; uses g; }}")).collect();
    let importer =
        |it| format!("//- m{it}.yang\n@ import a {{ prefix a; }} deviation /a:top/a:c0/a:n;\n");
    let importers: String = (0..40).map(importer).collect();
    Fixture::new(&format!(
        "//- a.yang\n@ grouping g {{ leaf r {{ when ../n; }} }} container top {{ {} }}\n{importers}",
        uses.replacen("leaf n", "leaf $0n", 1)
    ))
}

#[test]
fn an_importer_does_not_follow_the_uses_that_its_imports_make() {
    let fixture = device_like();
    let (file, offset) = fixture.cursor();
    let symbol = &symbols_at(&fixture.workspace, &file, offset).unwrap().1[0];
    let schema = Schema::new(&fixture.workspace, &fixture.file("m0.yang"));
    let (namesakes, _) = Search::new(&fixture.workspace, symbol).namesakes(&schema);
    assert_eq!(
        Vec::from_iter(namesakes.iter().map(|it| it.statement.keyword())),
        [Keyword::Deviation]
    );
    assert_eq!(references(&fixture.workspace, symbol).len(), 41);
}

#[test]
fn repeated_references_follow_each_edit_and_hold_no_old_file() {
    let mut fixture = device_like();
    let count = |fixture: &Fixture| {
        let (file, offset) = fixture.cursor();
        let [first, repeated] = [(); 2].map(|()| REFERENCES(&fixture.workspace, &file, offset));
        let places =
            |all: &[Location]| Vec::from_iter(all.iter().map(|it| (it.file.path.clone(), it.span)));
        assert_eq!(places(&first), places(&repeated));
        first.len()
    };
    let edit = |fixture: &mut Fixture, name: &str, old: &str, new: &str| {
        let file = fixture.file(name);
        fixture.workspace.set_buffer(&file.path, file.tree.text().replace(old, new));
        Arc::downgrade(&file)
    };
    assert_eq!(count(&fixture), 41);
    edit(&mut fixture, "m1.yang", "a:c0", "a:c1");
    assert_eq!(count(&fixture), 40);
    // Another module's reference comes and goes with an edit of neither its file nor the symbol's.
    edit(
        &mut fixture,
        "m2.yang",
        "deviation /a:top/a:c0/a:n;",
        "grouping h { container x { uses a:g; } }",
    );
    let user = "import m2 { prefix b; } uses b:h; deviation /x/r; deviation";
    edit(&mut fixture, "m3.yang", "deviation", user);
    let a = fixture.file("a.yang");
    let leaf = a.tree.statements().find(|it| it.arg() == "r").unwrap();
    let symbol = Symbol::new(&a, leaf);
    assert_eq!(references(&fixture.workspace, &symbol).len(), 1);
    let replaced = edit(&mut fixture, "m2.yang", "uses a:g;", "leaf r;");
    assert_eq!(references(&fixture.workspace, &symbol).len(), 0);
    assert!(replaced.upgrade().is_none());
}

#[test]
fn highlights_stay_in_the_file() {
    let question: Question = |workspace, file, offset| {
        let spans = highlights(workspace, file, offset).into_iter();
        spans.map(|(span, _)| Location { file: file.clone(), span }).collect()
    };
    check(
        question,
        &["//- a.yang\n@ list l { key $0«n»; leaf «n»; } leaf n;
//- b.yang\n@ import a { prefix a; } deviation /a:l/a:n;"],
    );
}

#[test]
fn identities_form_a_hierarchy() {
    let bases: Question = |workspace, file, offset| {
        places(hierarchy::bases(
            workspace,
            &hierarchy::identity_at(workspace, file, offset).unwrap(),
        ))
    };
    check(bases, &["@ identity «a»; identity «b» { base a; } identity $0c { base a; base b; }"]);
    let derived: Question = |workspace, file, offset| {
        places(hierarchy::derived(
            workspace,
            &hierarchy::identity_at(workspace, file, offset).unwrap(),
        ))
    };
    check(
        derived,
        &["//- a.yang\n@ identity a; leaf x { type identityref { base $0a; } }
//- b.yang\n@ import a { prefix a; } identity «b» { base a:a; } identity c { base b; }"],
    );
}

#[test]
fn hints_give_the_version_that_each_import_found() {
    let fixture = Fixture::new(
        "//- m.yang
@ import ietf-semver { prefix sv; } import a { prefix a; sv:import-versions \"[1-2)\"; }
  import b { prefix b; } import b { prefix c; revision-date 2020-01-01; } import gone { prefix g; }
//- a@1.1.0.yang\n@ import ietf-semver { prefix s; } revision 2020-01-01 { s:module-version 1.1.0; }
//- a@2.0.0.yang\n@ import ietf-semver { prefix s; } revision 2021-01-01 { s:module-version 2.0.0; }
//- b.yang\n@ revision 2020-01-01;",
    );
    let hints = linkage::version_hints(&fixture.workspace, &fixture.file("m.yang"));
    let labels: Vec<_> = hints.iter().map(|(_, label)| label).collect();
    assert_eq!(labels, ["summary", "1.1.0", "2020-01-01"]);
}

#[test]
fn groupings_that_double_at_each_level_are_cut_short() {
    let level = |n| {
        format!(
            "grouping g{} {{ container a {{ uses g{n}; }} container b {{ uses g{n}; }} }}",
            n + 1
        )
    };
    let levels: String = (0..60).map(level).collect();
    let case = format!("@ grouping g0 {{ leaf r {{ must /$0n; }} }} {levels} uses g60; leaf «n»;");
    check(DEFINITION, &[&case]);
}
