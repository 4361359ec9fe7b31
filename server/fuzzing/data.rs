//! Instance data: its readers, its checks, and the XPath evaluator.

use std::path::Path;
use std::sync::Arc;

use super::{check_range, parts};
use crate::data::write::convert;
use crate::data::{Data, Model, Options};
use crate::ide::data::DataFile;
use crate::ide::{completion, hover};
use crate::syntax::Edit;
use crate::syntax::data::{Document, Encoding};
use crate::workspace::{Severity, Workspace};

const NODES: &str = "identity i; identity j { base i; }
  container c {
    leaf s { type string; } leaf n { type int8; default 1; } leaf i { type identityref { base i; } }
    leaf u { type union { type uint64; type bits { bit p; bit q; } type binary; type empty; } }
    leaf r { type leafref { path ../l/k; } } leaf p { type instance-identifier; } anydata a;
    leaf-list t { type decimal64 { fraction-digits 1; } ordered-by user; }
    list l { key k; unique v; leaf k { type string; } leaf v { type boolean; when ../../n; } action go; }
    choice h { leaf x { type enumeration { enum e; } } container y { leaf z { type uint8; default 2; } } } }
  rpc ask { input { leaf q { type uint8; mandatory true; } } } notification told;";

const SAMPLE: &str = r#"{"m:c": {"s": "é 1", "i": "j", "u": "p", "r": "b", "p": "/m:c/n", "t": ["1.5", "2"],
  "l": [{"k": "a", "v": true}, {"k": "b"}]}}"#;

/// With `more` in the module.
fn open(more: &str, text: &str) -> (Workspace, DataFile) {
    let module = format!("module m {{ yang-version 1.1; namespace m; prefix m; {NODES} {more} }}");
    let settings = "[[data]]\nfiles = ['data']\nmodules = ['m.yang']".into();
    let workspace =
        Workspace::in_memory(vec![("m.yang".into(), module), ("yangls.toml".into(), settings)]);
    let document =
        Arc::new(Document::parse(text.into(), Encoding::of(text).unwrap_or(Encoding::Xml)));
    let file = DataFile::new(&workspace, Path::new("/ws/data"), document, None);
    (workspace, file)
}

/// A document, with the cursor between its two parts.
pub fn data(bytes: &[u8]) {
    let input = String::from_utf8_lossy(bytes);
    let [before, after] = parts(&input);
    let text = [before, after].concat();
    let (workspace, file) = open("", &text);
    for fault in file.faults(&workspace) {
        check_range(&text, fault.span.range());
        fault.fix.inspect(|(_, edits)| drop(Edit::apply(&text, edits).expect("a fix applies")));
    }
    check_range(
        &text,
        completion::data::complete(&workspace, &file, before.len(), false).span.range(),
    );
    hover::data::hover(&workspace, &file, before.len())
        .inspect(|it| check_range(&text, it.span.range()));
    if let Some(converted) = converted(&text, Encoding::Xml) {
        let errors = open("", &converted).1.document.errors().to_vec();
        assert_eq!(errors, [], "converting gave malformed XML: {converted}");
    }
}

fn converted(text: &str, encoding: Encoding) -> Option<String> {
    let (workspace, file) = open("", text);
    let settings = workspace.settings(&file.path).data_of(&file.path)?.clone();
    let chosen = crate::data::ChosenSet::new(&workspace, &file.path, &settings).ok()?;
    let modules = crate::data::Modules::for_documents(
        &workspace,
        &file.path,
        &[&file.document],
        &chosen,
        None,
    )
    .ok()?;
    let schema = modules.schema(&workspace);
    let model = Model::new(&schema, &modules);
    convert(&Data::read(&model, &file.document, &Options::default()).ok()?, encoding)
        .ok()
        .map(|it| it.0)
}

/// An expression. It is a `must` and a `when`, and it and its negation are never both false.
pub fn evaluator(bytes: &[u8]) {
    let input = String::from_utf8_lossy(bytes).replace('\\', "\\\\").replace('"', "\\\"");
    let fails = |expression: &str| {
        let more = format!(
            "deviation /c/s {{ deviate add {{ must \"{expression}\"; }} }} leaf w {{ type int8; default 1; must ../w; when \"{expression}\"; }}"
        );
        let (workspace, file) = open(&more, SAMPLE);
        file.faults(&workspace)
            .iter()
            .any(|it| it.severity == Severity::Error && it.code == crate::data::Code::Must)
    };
    let is_whole =
        crate::syntax::argument::xpath::parse(&String::from_utf8_lossy(bytes)).valid().is_ok();
    // The `when` changes with the negation too, so an expression that reads its leaf may differ.
    let may_read_the_leaf = input.contains(['w', '*', '/']);
    assert!(
        !(fails(&input) && is_whole && !may_read_the_leaf && fails(&format!("not({input})"))),
        "both it and its negation fail"
    );
}
