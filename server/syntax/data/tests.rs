use super::*;

fn parse(text: &str) -> Document {
    Document::parse(text.into(), Encoding::of(text).unwrap())
}

/// Such as `n:a(n:b=1)`, with `!` after what is damaged.
fn outline(element: Element) -> String {
    let each = element.children().map(|it| {
        let namespace = it.namespace().map(|it| format!("{it}:")).unwrap_or_default();
        let inside = match it.has_children() {
            true => format!("({})", outline(it)),
            false => format!("={}", it.value()),
        };
        format!("{namespace}{}{}{inside}", it.name(), if it.is_damaged() { "!" } else { "" })
    });
    each.collect::<Vec<_>>().join(" ")
}

#[test]
fn both_encodings_give_names_namespaces_and_values() {
    for (text, expected) in [
        ("<a xmlns='n'><b>1</b><p:c xmlns:p='o'/></a><d/>", "n:a(n:b=1 o:c=) d="),
        ("<a>x<!-- -->&lt;&#10;<![CDATA[<&]]>\r\ny</a>", "a=x<\n<&\ny"),
        ("\u{feff}<?xml version='1.0'?><a/>]]>]]>\n<?xml version='1.0'?><b/>]]>]]>", "a= b="),
        ("<a>\n#12\n</a>", "a=\n#12\n"),
        (
            r#"{"m:a": {"b": [1, "x\ty"], "o:\u0063": [null]}}"#,
            "m:a(m:b(m:b=1 m:b=x\ty) o:c(o:c=null))",
        ),
    ] {
        let document = parse(text);
        assert_eq!((outline(document.root()).as_str(), document.errors()), (expected, &[][..]));
    }
}

#[test]
fn a_chunk_may_end_inside_a_name() {
    let document = parse("\n#6\n<a><lo\n#9\nng/></a>\n##\n");
    assert_eq!((outline(document.root()).as_str(), document.errors()), ("a(long=)", &[][..]));
    let name = document.elements().last().unwrap().name_span();
    assert_eq!(&document.source()[document.in_source(name).range()], "lo\n#9\nng");
}

#[test]
fn one_mistake_is_one_error_and_the_rest_is_read() {
    for (text, at, words, expected) in [
        ("<a><b>1<c>2</c></a>", "b", "never closed", "a(b!(c=2))"),
        ("<a><b>1</x><c/></a>", "x", "expected </b>", "a(b=1 c=)"),
        ("<a><mt\n<c/></a>", "<mt", "lacks its", "a!(mt!= c=)"),
        ("<a><\n</a>", "<", "starts no tag", "a!(!=)"),
        ("<a>x & y</a>", "&", "bare", "a=x & y"),
        ("<a>&e;</a>", "&e;", "not expanded", "a!=&e;"),
        ("<!DOCTYPE a [<!ENTITY e 'x'>]><a/>", "<!DOCTYPE", "not expanded", "a="),
        ("<p:a><p:b/></p:a>", "p", "not declared", "a!(b!=)"),
        ("<a b='1' b='2'/>", "b", "twice", "a="),
        ("<a/> ok", "ok", "outside", "a="),
        (r#"{"a": 1,}"#, ",", "no comma after", "a=1"),
        (r#"{"a": 1 "b": 2}"#, "1", "comma is missing", "a=1 b=2"),
        (r#"{"a": 01, "b": 2}"#, "01", "no JSON number", "a!=01 b=2"),
        ("{\"mt\n\"b\": 2}", "\"mt", "does not end", "mt!= b=2"),
        ("{\"a\":\n\"b\": 2}", "a", "no value", "a!= b=2"),
        (r#"{"a": [1, "b": 2}"#, "[", "never closed", "a!(a=1) b=2"),
        ("{/* x */}", "/* x */", "no comments", ""),
        ("{} {}", "{", "nothing can follow", ""),
    ] {
        let document = parse(text);
        let [error] = document.errors() else { panic!("{text}: {:?}", document.errors()) };
        assert!(error.message.contains(words), "{text}: {}", error.message);
        assert_eq!((&text[error.span.range()], outline(document.root()).as_str()), (at, expected));
    }
}

proptest::proptest! {
    #![proptest_config(proptest::test_runner::Config {
        cases: 2000,
        failure_persistence: None,
        rng_seed: proptest::test_runner::RngSeed::Fixed(7951),
        ..Default::default()
    })]

    #[test]
    fn every_span_marks_whole_characters(
        text in r#"([<>/aé :="'&;\[\]{},\n1\\\u{feff}]|<a>|</a>|xmlns|"a":|<!--|\n#1\n){0,14}"#,
    ) {
        for encoding in [Encoding::Xml, Encoding::Json] {
            let document = Document::parse(text.clone(), encoding);
            let places = |it: Element| [it.span(), it.anchor(), it.value_span(), it.content_span()];
            let errors = document.errors().iter().map(|it| it.span);
            for span in document.elements().flat_map(places).chain(errors) {
                assert!(text.get(document.in_source(span).range()).is_some(), "{span:?}");
            }
        }
    }
}
