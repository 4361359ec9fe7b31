use expect_test::{Expect, expect};

use super::*;
use crate::fixture::Fixture;

/// Shows each token of the selection as `Kind+modifier(text)`, and keeps the text between them.
#[track_caller]
fn check(text: &str, expected: Expect) {
    let fixture = Fixture::new(text);
    let (file, visible) = fixture.selection();
    let (text, mut shown, mut done) = (file.tree.text(), String::new(), visible.start());
    let found = tokens(&fixture.workspace, &file, visible);
    for token in found.iter().filter(|it| visible.encloses(it.span)) {
        let modifiers = [
            (token.is_declaration, "+new"),
            (token.is_deprecated, "+old"),
            (token.is_builtin, "+std"),
            (token.is_documentation, "+doc"),
        ];
        let modifiers: String = modifiers.iter().filter(|it| it.0).map(|it| it.1).collect();
        let (gap, inside) = (&text[done..token.span.start()], &text[token.span.range()]);
        shown += &format!("{gap}{:?}{modifiers}‹{inside}›", token.kind);
        done = token.span.end();
    }
    expected.assert_eq(&(shown + &text[done..visible.end()]));
}

#[test]
fn statements() {
    check(
        r#"@ extension e; feature f; identity i;$0
typedef t { type int8 { range "min..-1 | 5"; } status deprecated; } // why
leaf a { type m:t; default 5; m:e "x"; if-feature "not(f)"; }
rpc r { description "two
  lines" /* c */ + 'more'; }
leaf s { type string { pattern '\d'; } bogus x; }$0"#,
        expect![[r#"

            Keyword‹typedef› Type+new+old‹t› { Keyword‹type› Type+std‹int8› { Keyword‹range› String‹"›Member+std‹min›Operator‹..›Number‹-1›String‹ ›Operator‹|›String‹ ›Number‹5›String‹"›; } Keyword‹status› Member+std‹deprecated›; } Comment‹// why›
            Keyword‹leaf› Node+new‹a› { Keyword‹type› Namespace‹m›:Type+old‹t›; Keyword‹default› Number‹5›; Namespace‹m›:Extension‹e› String‹"x"›; Keyword‹if-feature› String‹"›Keyword‹not›Operator‹(›Feature‹f›Operator‹)›String‹"›; }
            Keyword‹rpc› Function+new‹r› { Keyword‹description› String+doc‹"two›
              String+doc‹lines"› Comment‹/* c */› + String+doc‹'more'›; }
            Keyword‹leaf› Node+new‹s› { Keyword‹type› Type+std‹string› { Keyword‹pattern› Pattern‹'\d'›; } bogus String‹x›; }"#]],
    );
}

#[test]
fn paths_and_expressions() {
    check(
        r#"@ identity i; leaf old { status obsolete; } notification n;$0
augment /m:n;
must "count(/ol" + "d) > 1 and derived-from(., 'm:i') or x = 'y'";
must "/old[é = 'unclosed";$0"#,
        expect![[r#"

            Keyword‹augment› Operator‹/›Namespace‹m›:Notification‹n›;
            Keyword‹must› String‹"›Function+std‹count›Operator‹(›Operator‹/›Node+old‹ol›String‹"› + String‹"›Node+old‹d›Operator‹)›String‹ ›Operator‹>›String‹ ›Number‹1›String‹ ›Keyword‹and›String‹ ›Function+std‹derived-from›Operator‹(›Operator‹.›Operator‹,›String‹ '›Namespace‹m›String‹:›Identity‹i›String‹'›Operator‹)›String‹ ›Keyword‹or›String‹ ›Node‹x›String‹ ›Operator‹=›String‹ 'y'"›;
            Keyword‹must› String‹"›Operator‹/›Node+old‹old›Operator‹[›Node‹é›String‹ ›Operator‹=›String‹ 'unclosed"›;"#]],
    );
}

#[test]
fn tokens_of_any_beginning_of_a_file_are_in_order_and_within_one_line() {
    let text = "module m { prefix m;\r\n /* é\r\n */ leaf é { must \"../a\\n\\\"b\" +\r\n 'c:d'; m:e \"a\n\tb\"; } }";
    for end in (0..=text.len()).filter(|&it| text.is_char_boundary(it)) {
        let fixture = Fixture::new(&format!("$0{}", &text[..end]));
        let found = tokens(&fixture.workspace, &fixture.cursor().0, Span::new(0, end));
        assert!(found.is_sorted_by(|a, b| a.span.end <= b.span.start), "{end}");
        let is_sound = |it: &str| !it.is_empty() && !it.contains(['\r', '\n']);
        assert!(found.iter().all(|it| is_sound(&text[it.span.range()])), "{end}");
    }
}
