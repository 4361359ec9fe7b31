use super::*;

/// `expected` has each component's file name and its words. Every `HERE` must map to the draft's.
#[track_caller]
fn check(draft: &str, expected: &[(&str, &str)]) {
    let found = components(draft);
    let shown = found.iter().map(|component| {
        let words: Vec<_> = component.code.text.split_whitespace().collect();
        (component.file_name.clone().unwrap_or_default(), words.join(" "))
    });
    let expected: Vec<_> = expected.iter().map(|it| (it.0.to_owned(), it.1.to_owned())).collect();
    assert_eq!(shown.collect::<Vec<_>>(), expected);
    for Component { code, file_name, marker, .. } in &found {
        assert_eq!(&draft[marker.range()], file_name.as_deref().unwrap_or(BEGINS));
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

#[test]
fn a_module_without_its_end_marker_ends_at_its_brace() {
    let draft = "<CODE BEGINS> file \"a.yang\"\n module a {\n   x {\n   }\n }\nProse.\n";
    check(draft, &[("a.yang", "module a { x { } }")]);
    assert!(!components(draft)[0].is_closed);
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
    let draft = "Title\n<CODE BEGINS> file \"a.yang\"é";
    let place = components(draft)[0].code.place(Span::new(0, 1));
    assert_eq!(place, Span::empty(draft.find('é').unwrap()));
}

#[test]
fn a_module_far_down_does_not_carry_every_line_above_it() {
    let draft = "\n".repeat(2 * MAX_LINES_ABOVE) + "<CODE BEGINS>\nmodule HERE {}";
    check(&draft, &[("", "module HERE {}")]);
    assert!(components(&draft)[0].code.text.len() < MAX_LINES_ABOVE + 100);
}
