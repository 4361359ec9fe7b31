use super::*;

fn module(body: &str) -> Tree {
    let head = format!("<module name='m' xmlns='{YIN_NAMESPACE}' xmlns:e='urn:e'>");
    parse(format!("{head}{body}</module>"))
}

/// The statements inside the module, each as its keyword and argument.
fn statements(tree: &Tree) -> Vec<String> {
    assert_eq!(tree.errors(), []);
    tree.root().unwrap().descendants().map(|it| format!("{it:?}")).collect()
}

#[test]
fn arguments_are_attributes_or_first_children() {
    let tree = module(
        "<must condition = 'a &lt; b'><error-message><value>x<!-- c -->&#10;y</value></error-message></must>
         <contact xml:lang='en'><text><![CDATA[<a>]]></text></contact><reference><text/></reference>
         <e:a name='x'/><e:b><e:text>y</e:text><e:c/></e:b><e:d><e:c/></e:d>",
    );
    assert_eq!(
        statements(&tree).join(", "),
        r#"must "a < b", error-message "x\ny", contact "<a>", reference "", e:a "x", e:b "y", e:c "", e:d "", e:c """#
    );
}

#[test]
fn positions_are_in_the_xml() {
    let tree = module("<must condition='1 &lt; é/b'/>");
    let must = tree.root().unwrap().child(Keyword::Must).unwrap();
    let spans = [must.keyword_span(), must.span_of(2..3), must.span_of(7..8)];
    assert_eq!(spans.map(|span| &tree.text()[span.range()]), ["must", "&lt;", "b"]);
}

#[test]
fn extensions_take_the_yang_prefix_of_their_namespace() {
    let tree = module(
        "<namespace uri='urn:e'/><prefix value='own'/>
         <import module='one'><prefix value='p1'/></import><import module='two'><prefix value='p2'/></import>
         <e:a/><b xmlns='urn:example:two'/><p1:c xmlns:p1='urn:other'/>",
    );
    assert_eq!(statements(&tree)[6..], ["own:a \"\"", "p2:b \"\"", "p1:c \"\""]);
}

#[test]
fn each_fault_gives_one_error() {
    let doctype = "<!DOCTYPE module [<!ENTITY e 'x'>]><module>&e;</module>";
    for (tree, source, message) in [
        (module("<leaf value='a'/>"), "value", "the argument of `leaf` is the attribute `name`"),
        (module("<input name='a'/>"), "name", "`input` takes no argument"),
        (module("<contact>\n me\n</contact>"), "me", "is the child element <text>"),
        (module("<contact><text>a<b/></text></contact>"), "b", "holds only text"),
        (module("<contact><e:a/><text/></contact>"), "text", "has to be the first child"),
        (module("<a xmlns='urn:a'/>"), "a", "the namespace \"urn:a\" is not that of YIN"),
        (module("\né<leaf name='a'>"), "<", "not well-formed: expected 'leaf' tag"),
        (module(&("<case>".repeat(5000) + &"</case>".repeat(5000))), "case", "limit"),
        (parse("<module name='m'><leaf name='a'/></module>".into()), "module", "in the namespace"),
        (parse(doctype.into()), "<!DOCTYPE", "document type declaration"),
        (parse(String::new()), "", "not well-formed"),
    ] {
        let [error] = tree.errors() else { panic!("{message}: {:?}", tree.errors()) };
        assert!(error.message.contains(message), "{}", error.message);
        assert_eq!(&tree.text()[error.span.range()], source, "{message}");
    }
}

#[test]
fn reading_stops_after_many_errors() {
    let tree = module(&"<input name='a'/>".repeat(1000));
    assert_eq!(tree.errors().len(), 201);
    assert_eq!(tree.errors()[200].kind, SyntaxErrorKind::Limit);
}
