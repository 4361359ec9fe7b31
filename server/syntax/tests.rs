mod grammar;
mod incremental;

use super::*;

const MODULE: &str = r#"module kettle {
  namespace "urn:example:kettle";
  prefix k; // short
  container lid {
    description
      "Keeps the
       steam in.";
    leaf open {
      type string { pattern '[a-z]+'; }
      description "Whether it is open.";
    }
    leaf hinge {
      must "../open"
         + " = 'yes'";
      type uint8;
    }
  }
  /* water */
  leaf level {
    type uint8;
    description "How full.";
  }
}
"#;

fn parse(text: &str) -> Tree {
    Tree::parse(text.to_owned(), Format::Yang)
}

fn shape(tree: &Tree) -> Vec<(usize, &str, &str)> {
    tree.statements().map(|it| (it.ancestors().count(), it.keyword_text(), it.arg())).collect()
}

/// Breaking `text` at `at` gives one error, the same statements, and a repair that mends it.
fn check_recovers(text: &str, at: usize) {
    let broken = parse(text);
    let [error] = broken.errors() else { panic!("{:?} in\n{text}", broken.errors()) };
    assert_eq!(shape(&broken), shape(&parse(MODULE)), "in\n{text}");
    let line = |offset| broken.lines().line_of(offset);
    assert!(line(error.span.start()).abs_diff(line(at)) <= 1, "{error:?} in\n{text}");
    let mended = parse(&Edit::apply(text, &error.repair).unwrap());
    assert_eq!((mended.errors(), shape(&mended)), (&[][..], shape(&broken)));
}

#[test]
fn any_missing_semicolon_or_brace_costs_one_error() {
    for (at, _) in MODULE.match_indices([';', '{', '}']) {
        check_recovers(&format!("{}{}", &MODULE[..at], &MODULE[at + 1..]), at);
    }
}

#[test]
fn any_missing_closing_quote_costs_one_error() {
    let tree = parse(MODULE);
    for part in tree.statements().flat_map(|it| quoting::parts(MODULE, it.arg_span())) {
        let at = part.content.end();
        check_recovers(&format!("{}{}", &MODULE[..at], &MODULE[at + 1..]), at);
    }
}

#[test]
fn a_brace_too_many_costs_one_error() {
    for (at, _) in MODULE.match_indices('}') {
        check_recovers(&format!("{}}}{}", &MODULE[..at], &MODULE[at..]), at);
    }
}

#[test]
fn pasted_text_reads_as_the_clean_text() {
    check_recovers(&MODULE.replace("leaf ", "leaf\u{a0}"), MODULE.find("leaf").unwrap());
    check_recovers(&MODULE.replace("\"urn:example:kettle\"", "“urn:example:kettle”"), 20);
    check_recovers(&format!("<CODE BEGINS> file \"kettle.yang\"\n{MODULE}<CODE ENDS>\n"), 0);
    for saved in
        [MODULE.replace('\n', "\r\n"), MODULE.replace('\n', "\r"), format!("\u{feff}{MODULE}")]
    {
        let tree = parse(&saved);
        assert_eq!((tree.errors(), shape(&tree)), (&[][..], shape(&parse(MODULE))));
    }
}

#[test]
fn half_typed_statements_leave_the_next_line_alone() {
    for (typed, keyword, argument) in
        [("typ", "typ", ""), ("type", "type", ""), ("t:tag \"ietf:ro", "t:tag", "ietf:ro")]
    {
        let tree = parse(&format!("leaf a {{\n  {typed}\n  description \"x\";\n}}"));
        assert_eq!(
            shape(&tree),
            [(0, "leaf", "a"), (1, keyword, argument), (1, "description", "x")]
        );
        assert_eq!(tree.errors().len(), 1);
    }
}

#[test]
fn strings_have_the_values_of_the_rfc() {
    for (source, value) in [
        (r#"a "x\t\"y\"\\n\d";"#, "x\t\"y\"\\n\\d"),
        ("a 'x\\n' /* + */ + \"y\";", "x\\ny"),
        ("a \"one  \n     two\n three\";", "one\n  two\nthree"),
        ("a \"one\n\ttwo\";", "one\n     two"),
        ("a 'one \n  two';", "one \n  two"),
        ("a \"one\\t\n\";", "one\t\n"),
        ("a /x/y//comment\n;", "/x/y"),
    ] {
        let tree = parse(source);
        assert_eq!((tree.errors(), shape(&tree)), (&[][..], vec![(0, "a", value)]));
    }
}

#[test]
fn positions_in_a_value_map_to_the_source() {
    let source = r#"path "/a\t" + '/bc' + "d";"#;
    let tree = parse(source);
    let map = tree.statements().next().unwrap().arg_map();
    assert_eq!(&source[map.span_of(2..3).range()], r"\t");
    assert_eq!(&source[map.span_of(3..5).range()], "/b");
    assert_eq!(&source[map.span_of(4..7).range()], r#"bc' + "d"#);
    assert_eq!(map.value_offset(source.find('c').unwrap()), Some(5));
    assert_eq!(map.value_offset(source.len() - 1), None);
}

#[test]
fn every_position_in_a_long_value_maps_in_linear_time() {
    let tree = parse(&format!("must '{}';", "a\n".repeat(100_000)));
    let must = tree.statements().next().unwrap();
    for at in 0..must.arg().len() {
        assert_eq!(must.span_of(at..at + 1), Span::new(at + 6, at + 7));
    }
}

#[test]
fn nesting_past_the_limit_is_one_error() {
    let tree = parse(&"container c {".repeat(100 * tree::MAX_NESTING));
    assert_eq!(
        tree.errors().iter().map(|it| it.kind).collect::<Vec<_>>(),
        [SyntaxErrorKind::Limit]
    );
}

#[test]
fn reading_stops_after_too_many_special_spaces() {
    let tree = parse(&format!("a {{{} b;", "\u{a0}".repeat(lexer::MAX_LOOK_ALIKES + 9)));
    let kinds: Vec<_> = tree.errors().iter().map(|it| it.kind).collect();
    assert_eq!(kinds, [SyntaxErrorKind::Typography, SyntaxErrorKind::Limit]);
    assert_eq!(shape(&tree), [(0, "a", "")]);
}

#[test]
fn statements_past_the_limit_are_one_error() {
    let repairs = recovery::BraceRepairs::default();
    let mut parser = parser::Parser::new("a; b;", &repairs, None);
    assert!(parser.step());
    parser.builder.records.resize(tree::MAX_STATEMENTS, parser.builder.records[0]);
    assert!(!parser.step());
    let [error] = &parser.builder.errors[..] else { panic!("{:?}", parser.builder.errors) };
    assert_eq!((error.kind, error.span), (SyntaxErrorKind::Limit, Span::new(3, 4)));
}
