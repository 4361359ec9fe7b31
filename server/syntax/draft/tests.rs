use super::*;

fn components(draft: &str) -> Vec<Component> {
    read(draft).components
}

/// Each with the text that it is reported on.
fn omissions(draft: &str) -> Vec<(&str, Cause)> {
    read(draft).omissions.into_iter().map(|it| (&draft[it.span.range()], it.cause)).collect()
}

/// `expected` has each component's file name and its words. Every `HERE` must map to the draft's.
#[track_caller]
fn check(draft: &str, expected: &[(&str, &str)]) {
    let found = components(draft);
    let shown = found.iter().map(|component| {
        let words: Vec<_> = component.code.text.split_whitespace().collect();
        (component.file_name.clone().unwrap_or_default(), words.join(" "))
    });
    let expected: Vec<_> = expected.iter().map(|it| (it.0.to_owned(), it.1.to_owned())).collect();
    assert_eq!(shown.collect::<Vec<_>>(), expected, "{draft}");
    for Component { code, file_name, marker, .. } in &found {
        let marked = draft[marker.range()].to_lowercase().replace(['\n', ' ', '\\'], "");
        assert!(marked.contains(file_name.as_deref().unwrap_or("begin")), "{marked}");
        for (at, word) in code.text.match_indices("HERE") {
            assert_eq!(&draft[code.place(Span::new(at, at + word.len())).range()], word);
        }
    }
}

#[test]
fn page_breaks_are_left_out_and_lines_keep_their_numbers() {
    let draft = "Title

   <CODE BEGINS>
     file \"a@2026-01-01.yang\"
   module a {

Editor                  Expires 1 May 2026                  [Page 3]
\u{c}
Internet-Draft          A Model                          January 2026

     prefix HERE;
   }
   <CODE ENDS>
";
    for draft in [draft.to_owned(), draft.replace('\n', "\r\n"), draft.replace("\u{c}\n", "\u{c}")]
    {
        check(&draft, &[("a@2026-01-01.yang", "module a { prefix HERE; }")]);
        let line = |text: &str| LineIndex::new(text).line_of(text.find("HERE").unwrap());
        assert_eq!(line(&components(&draft)[0].code.text), line(&draft));
    }
}

#[test]
fn prose_and_other_languages_are_not_modules() {
    check(
        "   <CODE BEGINS> is the marker.
   <CODE BEGINS> file \"yang.abnf\"
   module-stmt = x
   <CODE ENDS>
   <CODE BEGINS>
   module a { }
   <CODE ENDS>",
        &[("", "module a { }")],
    );
}

const NOTE: &str = r"===== NOTE: '\' line wrapping per RFC 8792 =====";

#[test]
fn unusual_markers_mark_their_module() {
    for (start, name) in [
        ("<CODE BEGINS> file \"a-\n   b.yang\"", "a-b.yang"),
        ("<CODE BEGINS> file \"a-b.\\\n   yang\"", "a-b.yang"),
        ("<CODE BEGINS> file a-\n   b.yang", "a-b.yang"),
        ("<CODE BEGINS> file\n\n \"a.yang\"", "a.yang"),
        ("<CODE BEGINS> file \"a.yang", "a.yang"),
        ("<CODE BEGINS>File name: ‘a.yang’", "a.yang"),
        ("<CODE BEGINS> a.yang", "a.yang"),
        ("<CODE BEGINS file=\"a.yang\">", "a.yang"),
        ("<code begins> file \"a.yang\"", "a.yang"),
        ("< Code\n Begins > file \"a.txt\"", "a.txt"),
        ("&lt;CODE BEGINS&gt; file \"a.yang\"", "a.yang"),
        ("// <CODE BEGINS> file \"a.yang\"", "a.yang"),
        ("Here it is: <CODE BEGINS> file \"a.yang\"", "a.yang"),
        (&format!("<CODE BEGINS>\n{NOTE}\n\nfile \"a.yang\""), "a.yang"),
        (&format!("<CODE BEGINS> {NOTE}"), ""),
        ("<CODE BEGINS> file", ""),
        ("<CODE BEGINS> file \"\"", ""),
        ("<CODE BEGIN>", ""),
    ] {
        for end in ["\n<CODE ENDS>", " <code ends> Prose.", "\n// <CODE END>"] {
            let draft = format!("Title\n{start}\nmodule a {{ prefix HERE; }}{end}\nProse.\n");
            check(&draft, &[(name, "module a { prefix HERE; }")]);
            assert!(components(&draft)[0].is_closed && omissions(&draft).is_empty(), "{draft}");
        }
    }
}

#[test]
fn what_is_marked_and_not_checked_is_an_omission() {
    let module = "module a { prefix a; }";
    let marked = |name: &str, code: &str| format!("<CODE BEGINS>{name}\n{code}\n<CODE ENDS>");
    let xml = |code: &str| format!("<rfc><sourcecode markers='true' {code}</rfc>");
    let elsewhere = || Cause::Elsewhere("a.yang".into());
    for (draft, modules, text, cause) in [
        (marked(" see below", module), 1, "see below", Cause::TextBeforeModule),
        (
            marked(" file 'a.yang'", &format!("Ed.: fix\n{module}")),
            1,
            "Ed.: fix",
            Cause::TextBeforeModule,
        ),
        (marked(" file 'a.yang'", "To be written."), 0, "a.yang", Cause::NoModule),
        (marked(" file 'a.yin'", "<module/>"), 0, "a.yin", Cause::NoModule),
        (marked("", ""), 0, "<CODE BEGINS>", Cause::NoModule),
        (marked("", "modul a { prefix a; }"), 0, "<CODE BEGINS>", Cause::NoModule),
        (marked("", "a = b / c"), 0, "<CODE BEGINS>", Cause::OtherLanguage),
        (marked(" file 'a.c'", "case 1: x;"), 0, "a.c", Cause::OtherLanguage),
        (format!("CODE BEGINS\n{module}\n<CODE ENDS>"), 0, "<CODE ENDS>", Cause::NoStartMarker),
        (xml("src='a.yang'/>"), 0, "a.yang", elsewhere()),
        (xml("src='a.yang'> </sourcecode>"), 0, "a.yang", elsewhere()),
        (xml("><xi:include href='a.yang'/></sourcecode>"), 0, "a.yang", elsewhere()),
        (xml(">module a {<?rfc include='a.yang'?></sourcecode>"), 0, "a.yang", elsewhere()),
        (xml(">\n&a;\n</sourcecode>"), 0, "&a;", Cause::Elsewhere("&a;".into())),
        (xml("name='a.json' src='a.txt'/>"), 0, "a.json", Cause::OtherLanguage),
        (
            "<rfc><t>&lt;CODE BEGINS></t><artwork src='a.yang'/><t>&lt;CODE ENDS></t></rfc>".into(),
            0,
            "a.yang",
            elsewhere(),
        ),
    ] {
        assert_eq!(
            (components(&draft).len(), omissions(&draft)),
            (modules, vec![(text, cause)]),
            "{draft}"
        );
    }
}

#[test]
fn prose_about_markers_marks_nothing() {
    let draft = "The \"<CODE BEGINS>\" tag, as in <CODE BEGINS> file \"a.yang\" and the
        <CODE BEGINS> file name, comes before <CODE ENDS>. The <CODE BEGINS>
        module is not this one:\nmodule example { }";
    assert!(components(draft).is_empty() && omissions(draft).is_empty());
    let module = "module a { description \"Put <CODE BEGINS> first.\"; }";
    check(&format!("<CODE BEGINS>\n{module}\n<CODE ENDS>"), &[("", module)]);
}

#[test]
fn markers_may_stand_in_other_elements_than_the_module() {
    check(
        "<rfc><t>Use <tt>&lt;CODE BEGINS></tt>.</t><t>&lt;CODE BEGINS> file \"a.yang\"</t>
         <figure><artwork>module a {</artwork><artwork alt='>'>prefix HERE; }</artwork>
         <postamble>&lt;CODE ENDS></postamble></figure></rfc>",
        &[("a.yang", "module a { prefix HERE; }")],
    );
}

#[test]
fn a_note_on_folding_covers_the_code_that_it_heads() {
    let code = |heading: &str| {
        format!("<CODE BEGINS>{heading}\nmodule a {{ prefix x\\\n HERE; }}\n<CODE ENDS>\n")
    };
    let (plain, joined) = (code(""), ("", "module a { prefix xHERE; }"));
    check(&format!("{NOTE}\n\nProse.\n{plain}"), &[joined]);
    check(
        &format!("Prose.\n{NOTE}\n\n{plain}{plain}Prose.\n{plain}"),
        &[joined, joined, ("", r"module a { prefix x\ HERE; }")],
    );
    check(
        &format!("<rfc><t>Prose.</t><artwork><![CDATA[{NOTE}\n\n{plain}]]></artwork></rfc>"),
        &[joined],
    );
    assert!(components(&code(&format!("\n/* {NOTE} */")))[0].code.text.contains("xHERE"));
    let element =
        format!("<rfc><sourcecode markers='true'>{NOTE}\n\nmodule a\\\n b {{}}</sourcecode></rfc>");
    assert_eq!(components(&element)[0].code.text.trim(), "module ab {}");
}

#[test]
fn a_module_without_its_end_marker_ends_at_its_brace() {
    let draft = "<CODE BEGINS> file \"a.yang\"\n module a {\n   x {\n   }\n }\nProse.\n";
    check(draft, &[("a.yang", "module a { x { } }")]);
    assert!(!components(draft)[0].is_closed);
    check(&draft.replace("   }\n", ""), &[("a.yang", "module a { x { }")]);
    let on_one_line = "<CODE BEGINS>\nmodule a { x; }\nProse {.\n}\n";
    check(&on_one_line.repeat(2), &[("", "module a { x; }"); 2]);
}

#[test]
fn folded_lines_are_joined() {
    for (strategy, continuation) in [(r"'\'", ""), (r"'\\'", r"\")] {
        let draft = format!(
            "<CODE BEGINS> file \"a.yang\"\n== NOTE: {strategy} line wrapping per RFC 8792 ==\n\n\
             module a {{ prefix x\\\n    {continuation}HERE; }}\n<CODE ENDS>"
        );
        check(&draft, &[("a.yang", "module a { prefix xHERE; }")]);
    }
}

#[test]
fn xml2rfc_source_of_either_version() {
    check(
        r#"<?xml version="1.0"?>
<!DOCTYPE rfc [ <!ENTITY RFC7950 SYSTEM "reference.xml"> ]>
<rfc>&RFC7950;
<!-- <sourcecode markers="true" name="old.yang">module old { }</sourcecode> -->
<sourcecode type="yang" name="a.yang" markers="true"><![CDATA[
module a { must "1 < 2"; prefix HERE; }
]]></sourcecode>
<sourcecode type="yang">module example { }</sourcecode>
<artwork>
&lt;CODE BEGINS&gt; file "b.yang"
module b { must &quot;1 &#60; 2&#x22;; prefix HERE; }
&lt;CODE ENDS&gt;
</artwork></rfc>"#,
        &[
            ("a.yang", "module a { must \"1 < 2\"; prefix HERE; }"),
            ("b.yang", "module b { must \"1 < 2\"; prefix HERE; }"),
        ],
    );
}

#[test]
fn the_lines_above_a_module_map_to_its_start() {
    let draft = "Title\n<CODE BEGINS> file \"a.yang\"é { leaf a; }\n<CODE ENDS>";
    let place = components(draft)[0].code.place(Span::new(0, 1));
    assert_eq!(place, Span::empty(draft.find('é').unwrap()));
}

#[test]
fn a_module_far_down_does_not_carry_every_line_above_it() {
    let draft = "\n".repeat(2 * MAX_LINES_ABOVE) + "<CODE BEGINS>\nmodule HERE {}";
    check(&draft, &[("", "module HERE {}")]);
    assert!(components(&draft)[0].code.text.len() < MAX_LINES_ABOVE + 100);
}

proptest::proptest! {
    #![proptest_config(proptest::test_runner::Config {
        rng_seed: proptest::test_runner::RngSeed::Fixed(8407),
        cases: 1000,
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn whatever_follows_a_marker_is_checked_or_reported(
        start in "(<rfc>)?",
        rest in r#"(<CODE BEGINS>|<CODE ENDS>| file |a\.yang|module a \{|\\ line wrapping per|<sourcecode markers='true'|</sourcecode>| src='a'|&e;|/\*|//|["“é\n\n\r \\}<>]){0,12}"#,
    ) {
        let draft = format!("{start}\n<CODE BEGINS>\n{rest}");
        let Contents { components, omissions } = read(&draft);
        assert!(components.len() + omissions.len() > 0);
        let places = components.iter().map(|it| it.marker).chain(omissions.iter().map(|it| it.span));
        assert!(places.into_iter().all(|span| draft.get(span.range()).is_some()));
    }
}
