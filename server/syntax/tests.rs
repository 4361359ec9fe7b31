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
fn a_second_module_does_not_hide_where_a_brace_is_missing() {
    let first = "module a {\n  container c {\n    leaf l {\n      type int8;\n    }\n    leaf m {\n      type int8;\n    }\n  }\n}\n";
    let text = format!("{first}module b {{\n  prefix b;\n}}\n");
    for (at, _) in text.match_indices('}') {
        let broken = parse(&format!("{} {}", &text[..at], &text[at + 1..]));
        assert_eq!(shape(&broken), shape(&parse(&text)), "{at}");
        assert_eq!(broken.errors().iter().filter(|it| it.message.contains("`}`")).count(), 1);
    }
}

#[test]
fn a_one_line_statement_without_its_brace_ends_on_its_line() {
    let indented = "module m {
  import a { prefix a; }
  import b { prefix b; }
  description x;
  revision 2020-01-01 { description y; }
  container first { presence p; }
  grouping g {
    leaf a { type string { length 1; } description z; }
    container misindented {
      leaf b { type enumeration { enum x { value 1; } enum y; } }
  }
    container last { leaf c { type int8; } }
  }
    container deep {
      uses g { refine a { default 1; } }
  }
}
";
    let flush_left: String = indented.lines().flat_map(|it| [it.trim_start(), "\n"]).collect();
    for text in [indented, &flush_left, &indented.replace('\n', "\r\n")] {
        let whole = parse(text);
        let line = |offset| whole.lines().line_of(offset);
        for statement in whole.statements().filter(|it| it.block_span().is_some()) {
            let at = statement.span().end() - 1;
            if line(statement.span().start()) == line(at) {
                let broken = parse(&format!("{} {}", &text[..at], &text[at + 1..]));
                let lines: Vec<_> =
                    broken.errors().iter().map(|it| line(it.span.start())).collect();
                assert_eq!(
                    (lines, shape(&broken)),
                    (vec![line(at)], shape(&whole)),
                    "{statement:?}"
                );
            }
        }
    }
    let twice = parse(&indented.replace("prefix a; }", "prefix a;").replace("p; }", "p;"));
    assert_eq!((twice.errors().len(), shape(&twice)), (2, shape(&parse(indented))));
    let one_line = parse("module m { import a { prefix a; leaf b { type int8; } }");
    assert_eq!(one_line.errors()[0].message, "missing `}` to close `import a`");
}

#[test]
#[ignore = "needs ../shared/corpus"]
fn a_brace_that_a_real_module_loses_is_found() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/corpus");
    // For statements of several lines and of one: how many were tried, and how many misread.
    let mut counts = [(0, 0); 2];
    for entry in ignore::Walk::new(root).flatten() {
        let text = std::fs::read_to_string(entry.path()).unwrap_or_default();
        let whole = parse(if text.len() < 30_000 { &text } else { "" });
        let blocks = whole.statements().filter(|it| it.block_span().is_some());
        let blocks: Vec<_> = blocks.filter(|_| whole.errors().is_empty()).collect();
        for is_one_line in [false, true] {
            let mut chosen = blocks.clone();
            chosen.retain(|it| text[it.span().range()].contains('\n') != is_one_line);
            for statement in chosen.iter().step_by(chosen.len() / 3 + 1) {
                let at = statement.span().end() - 1;
                let broken = parse(&format!("{} {}", &text[..at], &text[at + 1..]));
                let is_right = broken.errors().len() == 1 && shape(&broken) == shape(&whole);
                if !is_right {
                    println!("{}: {statement:?}", entry.path().display());
                }
                let (tried, misread) = &mut counts[usize::from(is_one_line)];
                (*tried, *misread) = (*tried + 1, *misread + usize::from(!is_right));
            }
        }
    }
    println!("{counts:?}");
    assert!(counts.iter().all(|(tried, misread)| *tried > 500 && misread * 40 < *tried));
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
