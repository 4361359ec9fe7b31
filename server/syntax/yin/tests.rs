use super::*;

fn parse(text: String) -> Tree {
    Tree::parse(text, Format::Yin)
}

fn module(body: &str) -> Tree {
    let head = format!("<module name='m' xmlns='{YIN_NAMESPACE}' xmlns:e='urn:e'>");
    parse(format!("{head}<namespace uri='urn:e'/><prefix value='e'/>{body}</module>"))
}

/// The statements inside the module, each as its keyword and argument.
fn statements(tree: &Tree) -> Vec<String> {
    assert_eq!(tree.errors(), []);
    tree.root().unwrap().descendants().skip(2).map(|it| format!("{it:?}")).collect()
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
        "<import module='one'><prefix value='p1'/></import><import module='two'><prefix value='p2'/></import>
         <x:a xmlns:x='urn:e'/><b xmlns='urn:example:two'/><p1:c xmlns:p1='urn:other'/>",
    );
    assert_eq!(statements(&tree)[4..], ["e:a \"\"", "p2:b \"\"", "p1:c \"\""]);
}

#[test]
fn the_imported_modules_outrank_every_clue() {
    let yang = |text: &str| Tree::parse(text.into(), Format::Yang);
    let one = yang(
        "module one { namespace urn:two; extension note { argument text { yin-element true; } }
           extension flag; }",
    );
    let two = yang("module two { namespace urn:one; }");
    let reread = |body: &str| {
        let imports = "<import module='one'><prefix value='p1'/></import>
                       <import module='two'><prefix value='p2'/></import>";
        module(&format!("{imports}{body}")).reread_with(&[&one, &two])
    };
    assert!(reread("<p1:flag xmlns:p1='urn:two'/>").is_none());
    for (body, expected) in [
        ("<p2:flag xmlns:p2='urn:two'/>", r#"p1:flag """#),
        ("<note xmlns='urn:two'><text/></note>", r#"p1:note """#),
        ("<flag xmlns='urn:two'><flag></flag></flag>", r#"p1:flag "", p1:flag """#),
    ] {
        assert_eq!(statements(&reread(body).unwrap())[4..].join(", "), expected);
    }
    assert_eq!(reread("<p1:flag xmlns:p1='urn:three'/>").unwrap().errors().len(), 1);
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
        (module("<x:a xmlns:x='urn:a'><x:b/></x:a>"), "x:a", "is not that of YIN"),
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
