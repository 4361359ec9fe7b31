use super::*;
use crate::syntax::argument::name::QName;
use crate::syntax::argument::verdict;

/// The text of every expression, outermost first.
fn parts(text: &str) -> Vec<&str> {
    let mut parts = Vec::new();
    parse(text).valid().unwrap().walk(&mut |expr| parts.push(&text[expr.range.clone()]));
    parts.split_off(1)
}

#[test]
fn structure() {
    for (text, expected) in [
        ("a or b and c or d", &["a", "b and c", "b", "c", "d"][..]),
        ("1+2*3<=.5", &["1+2*3", "1", "2*3", "2", "3", ".5"]),
        ("-a|b * 2", &["-a|b", "a|b", "a", "b", "2"]),
        ("div div div", &["div", "div"]),
        ("* * *", &["*", "*"]),
        ("a-b -c", &["a-b", "c"]),
        ("/ = $v", &["/", "$v"]),
        ("f ( 'x' , \"'\" )[1]/a[b] ", &["f ( 'x' , \"'\" )", "'x'", "\"'\"", "1", "b"]),
        ("(a)and(text ( ))", &["a", "text ( )"]),
    ] {
        assert_eq!(parts(text), expected, "{text}");
    }
}

#[test]
fn steps() {
    let parsed = parse("//p:a/../ancestor :: p:*/@*/./text");
    let ExprKind::Path(path) = parsed.valid().unwrap().kind.clone() else {
        panic!("not a path");
    };
    assert_eq!(path.start, PathStart::Root);
    assert_eq!(
        path.steps.into_iter().map(|step| (step.axis, step.test)).collect::<Vec<_>>(),
        [
            (Axis::DescendantOrSelf, NodeTest::Node),
            (Axis::Child, NodeTest::Name(QName::split("p:a", 2))),
            (Axis::Parent, NodeTest::Node),
            (Axis::Ancestor, NodeTest::Wildcard { prefix: Some(("p", 21..22)) }),
            (Axis::Attribute, NodeTest::Wildcard { prefix: None }),
            (Axis::SelfNode, NodeTest::Node),
            (Axis::Child, NodeTest::Name(QName::split("text", 30))),
        ]
    );
}

#[test]
fn faults() {
    for (text, expected) in [
        ("", "«»: expected a path"),
        ("a == 1", "a =«=» 1: expected a path"),
        ("a AND b", "a «AND» b: expected an operator"),
        ("a = ‘x’", "a = «‘»x’: expected a path"),
        ("a = 'x", "a = «'»x: this literal has no closing quote"),
        ("not(a[b]", "not«(»a[b]: \"(\" is never closed"),
        ("a/ ", "a«/» : expected a node's name"),
        ("a/ and ../b", "a/ «and» ../b: expected a node's name"),
        ("../mod AND b", "../mod «AND» b: expected an operator"),
        ("f(a[b)", "f(a[b«)»: expected \"]\""),
        ("p: a", "p«:» a: expected a node's name directly"),
        ("p::a", "«p»::a: \"p\" is not an axis"),
        ("a/current()", "a/«current»(): a function call can only start a path"),
        ("..[1]", "«..»[1]: XPath 1.0 allows no predicate"),
        ("f(a,)", "f(a,«)»: expected a path"),
    ] {
        let found = verdict(text, parse(text).valid());
        assert!(found.starts_with(expected), "{found}");
    }
}

#[test]
fn length_is_free_and_depth_is_limited() {
    assert_eq!(parts(&("a or ".repeat(100_000) + "a")).len(), 100_001);
    for opener in ["(", "-", "f(", "a[", "a or a and a=a<a+a*a|a["] {
        assert!(parse(&opener.repeat(10_000)).valid().unwrap_err().message.contains("limit"));
    }
}

#[test]
fn leafref_paths() {
    for text in [
        "/p:a/b",
        "../../a\n",
        "/a[k=current()/../x][p:l = current ( ) / .. / .. / y / z ]/b",
        "../a\n[k = current()/../x]\n/b",
        "deref( ../a )/../b",
    ] {
        assert_eq!(verdict(text, parse(text).leafref_path()), "ok");
    }
}

#[test]
fn faults_of_leafref_paths() {
    for (text, expected) in [
        ("a/b", "«a»/b: expected a path that starts with"),
        ("../..", "../.«.»: expected \"/\" and a node's name"),
        ("/a/../b", "/a/«..»/b: expected a node's name"),
        ("/a/*", "/a/«*»: expected a node's name"),
        ("/a\n/b", "/a«\n»/b: expected \"/\" or a predicate, found whitespace"),
        ("/a[k='x']/b", "/a[k=«'»x']/b: expected \"current()\""),
        ("/a[k=current()/x]", "/a[k=current()/«x»]: expected \"..\""),
        ("/a[k=current()/../x", "/a«[»k=current()/../x: \"[\" is never closed"),
        ("/a|/b", "/a«|»/b: expected"),
    ] {
        let found = verdict(text, parse(text).leafref_path());
        assert!(found.starts_with(expected), "{found}");
    }
}

/// The named steps of each path, with `?` for what is broken.
fn paths(text: &str) -> Vec<String> {
    let mut paths = Vec::new();
    parse(text).tree().walk(&mut |expr| {
        let ExprKind::Path(path) = &expr.kind else { return };
        let start = match &path.start {
            PathStart::Root => Some(""),
            PathStart::Context => None,
            PathStart::Filter { .. } => Some("()"),
        };
        let steps = path.steps.iter().map(|step| match step.test {
            NodeTest::Name(name) => &text[name.range()],
            NodeTest::Broken => "?",
            _ => &text[step.range.clone()],
        });
        paths.push(start.into_iter().chain(steps).collect::<Vec<_>>().join("/"));
    });
    paths
}

#[test]
fn what_stands_around_an_error_stays_in_the_tree() {
    for (text, expected) in [
        ("../a/", &["../a/?"][..]),
        ("count(/p:a[k = current()/../", &["/p:a", "k", "()/../?"]),
        ("a[] or b = = 1 and ../p:c/p:", &["a", "b", "../p:c/?"]),
        ("../a/ and ../b = or c", &["../a/?", "../b", "c"]),
        ("a && /b", &["a", "/b"]),
        ("a]/b", &["a", "()/b"]),
        ("f(a[b, c) or d", &["a", "b", "c", "d"]),
        ("a/f(b)/p::c/d", &["a/?/?/d", "b"]),
    ] {
        assert_eq!(paths(text), expected, "{text}");
    }
    let unfinished = parse("derived-from(a, 'p:é");
    assert_eq!(unfinished.tree().identity_literal(), Some(QName::split("p:é", 17)));
    let marks = |it: &XPath| it.errors().iter().map(|it| it.range.start).collect::<Vec<_>>();
    assert_eq!(marks(&unfinished), [16, 12]);
    assert_eq!(marks(&parse("a[] or b = = 1")), [2, 11]);
}

#[test]
fn only_a_proper_call_names_an_identity() {
    for text in ["derived-from(a, 'm', 'i')", "derived-from('i')", "derived-from-x(a, 'i')"] {
        assert_eq!(parse(text).tree().identity_literal(), None, "{text}");
    }
}

#[test]
fn tokens_have_the_role_that_their_place_gives_them() {
    let parsed = parse("div div self::p:*[f(.5, 'x')] # p:");
    let shown = |it: &Token| format!("{:?}‹{}›", it.kind, &parsed.text()[it.range()]);
    assert_eq!(
        parsed.tokens().iter().map(shown).collect::<String>(),
        "Name‹div›Word‹div›Word‹self›Symbol‹::›Name‹p:›Symbol‹*›Symbol‹[›Function‹f›Symbol‹(›\
         Number‹.5›Symbol‹,›Literal‹'x'›Symbol‹)›Symbol‹]›Symbol‹#›Name‹p:›"
    );
}

#[test]
fn threads_share_one_result() {
    let text = "../shared = 'between threads'";
    let first = std::thread::spawn(|| parse(text)).join().unwrap();
    assert!(Arc::ptr_eq(&first, &parse(text)));
}

proptest::proptest! {
    #![proptest_config(proptest::test_runner::Config {
        cases: 5000,
        failure_persistence: None,
        rng_seed: proptest::test_runner::RngSeed::Fixed(7950),
        ..Default::default()
    })]

    #[test]
    fn any_text_is_read_whole_and_is_broken_only_with_an_error(
        text in r#"([-aé1 /:|()\[\]'*$@#,=.]|\.\.|::| or |text|p:a|current\(\)){0,12}"#,
    ) {
        let parsed = XPath::new(&text);
        let read: String = parsed.tokens().iter().map(|it| &text[it.range()]).collect();
        assert_eq!(read.replace(' ', ""), text.replace(' ', ""));
        parsed.tree().walk(&mut |expr| {
            assert!(text.get(expr.range.clone()).is_some());
            let is_broken = match &expr.kind {
                ExprKind::Path(path) => path.steps.iter().any(|it| it.test == NodeTest::Broken),
                kind => matches!(kind, ExprKind::Broken(_)),
            };
            assert!(!is_broken || parsed.valid().is_err());
        });
    }
}
