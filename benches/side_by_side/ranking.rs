//! How high completion ranks what real modules say, when their statements are typed again.

use std::ops::Range;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use crate::client::Client;
use crate::measure::heading;
use crate::shared;

const MODULES_OF_A_SET: usize = 40;
/// Of each kind, in each set.
const TRIALS: usize = 400;
const TYPED: usize = 2;

/// The statements whose argument is one name or word that completion can know.
const NAMING: &[&str] = &[
    "base",
    "config",
    "default",
    "deviate",
    "import",
    "include",
    "mandatory",
    "ordered-by",
    "status",
    "type",
    "uses",
];
/// Those whose argument has several, of which one is typed again.
const LISTING: &[&str] =
    &["augment", "deviation", "if-feature", "key", "must", "path", "refine", "unique", "when"];

/// A name, the workspace, and which of its modules count. No factor of the ranking was fitted to these.
type Set = (&'static str, &'static str, fn(&str) -> bool);

const SETS: [Set; 5] = [
    ("IETF and IANA", "corpus/ietf", |_| true),
    ("IEEE", "corpus", |path| path.starts_with("ieee")),
    ("OpenConfig, m to z", "corpus/openconfig", |path| {
        path.rsplit_once("openconfig-").is_some_and(|(_, name)| name >= "m")
    }),
    ("SR Linux", "vendors/srlinux", |path| path.contains("srl_nokia-")),
    ("Junos", "vendors/junos", |_| true),
];

/// A statement is taken out, and `before` and `after` stand around the cursor in its place.
struct Trial {
    statement: Range<usize>,
    before: String,
    after: &'static str,
    wanted: String,
    /// How much of `wanted` ends `before`.
    typed: usize,
}

pub fn ranking(_: &Path) {
    let Some(shared) = shared() else { return };
    heading(&[
        "Modules",
        "Keyword first",
        "In the first five",
        "Argument first",
        "In the first five",
    ]);
    for (name, folder, counts) in SETS {
        let root = shared.join(folder);
        let mut random = fastrand::Rng::with_seed(7950);
        let mut modules = modules_in(&root, counts);
        random.shuffle(&mut modules);
        modules.truncate(MODULES_OF_A_SET);
        let mut client = Client::start(&root);
        let (mut keywords, mut arguments) = (Vec::new(), Vec::new());
        for module in &modules {
            let (document, text) = client.open(module);
            let (of_keywords, of_arguments) = trials(&text, &mut random);
            for (ranks, mut trials) in
                [(&mut keywords, of_keywords), (&mut arguments, of_arguments)]
            {
                random.shuffle(&mut trials);
                trials.truncate(TRIALS.div_ceil(modules.len()));
                ranks.extend(trials.iter().map(|it| rank(&mut client, &document, &text, it)));
            }
            client.notify("textDocument/didClose", json!({"textDocument": document}));
        }
        client.finish();
        println!("| {name} | {} | {} |", shares(&keywords), shares(&arguments));
    }
}

fn modules_in(root: &Path, counts: fn(&str) -> bool) -> Vec<PathBuf> {
    let files = ignore::WalkBuilder::new(root).standard_filters(false).build().flatten();
    let counts = |path: &Path| path.to_str().is_some_and(|it| it.ends_with(".yang") && counts(it));
    let mut paths: Vec<_> = files
        .map(|it| it.into_path())
        .filter(|it| it.strip_prefix(root).is_ok_and(counts))
        .collect();
    paths.sort();
    paths
}

/// What is not offered at all counts as a miss.
fn shares(ranks: &[Option<usize>]) -> String {
    let within =
        |places| ranks.iter().flatten().filter(|&&rank| rank < places).count() * 100 / ranks.len();
    format!("{}% | {}%", within(1), within(5))
}

/// One for the keyword of each statement in the module, and one for each argument that names something.
fn trials(text: &str, random: &mut fastrand::Rng) -> (Vec<Trial>, Vec<Trial>) {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&yangls::LANGUAGE.into()).expect("our grammar");
    let tree = parser.parse(text, None).expect("a tree");
    let (mut keywords, mut arguments) = (Vec::new(), Vec::new());
    let (mut pending, mut cursor) = (vec![tree.root_node()], tree.walk());
    while let Some(node) = pending.pop() {
        pending.extend(node.named_children(&mut cursor));
        let Some(keyword) = node.child_by_field_name("keyword") else { continue };
        let (statement, word) = (node.byte_range(), &text[keyword.byte_range()]);
        if word.ends_with("module") && keyword.kind() == "keyword" {
            continue;
        }
        keywords.push(Trial {
            statement: statement.clone(),
            before: String::new(),
            after: "",
            wanted: word.into(),
            typed: 0,
        });
        let argument = node.child_by_field_name("argument").map(|it| it.byte_range());
        let Some(argument) = argument.filter(|_| NAMING.contains(&word) || LISTING.contains(&word))
        else {
            continue;
        };
        let names = names_in(text, argument.clone());
        let Some(name) =
            random.choice(&names).filter(|_| names.len() == 1 || LISTING.contains(&word))
        else {
            continue;
        };
        let typed = name.len().min(TYPED);
        arguments.push(Trial {
            before: text[statement.start..name.start + typed].to_owned(),
            after: closing(&text[argument.start..name.start]),
            wanted: text[name.clone()].to_owned(),
            statement,
            typed,
        });
    }
    (keywords, arguments)
}

/// The words that start with a letter, but for XPath's operators.
fn names_in(text: &str, argument: Range<usize>) -> Vec<Range<usize>> {
    let is_in_name = |it: char| it.is_ascii_alphanumeric() || "_-.:".contains(it);
    let words = text[argument].split(|it| !is_in_name(it));
    let names =
        words.filter(|it| it.starts_with(char::is_alphabetic) && !matches!(*it, "and" | "or"));
    let start = |name: &str| name.as_ptr().addr() - text.as_ptr().addr();
    names.map(|name| start(name)..start(name) + name.len()).collect()
}

/// What ends a statement whose argument so far is `source`.
fn closing(source: &str) -> &'static str {
    let (mut quote, mut is_escaped) = (None, false);
    for character in source.chars() {
        match quote {
            None => quote = matches!(character, '"' | '\'').then_some(character),
            Some(opening) if opening == character && !is_escaped => quote = None,
            Some(_) => {}
        }
        is_escaped = quote == Some('"') && character == '\\' && !is_escaped;
    }
    match quote {
        Some('"') => "\";",
        Some(_) => "';",
        None => ";",
    }
}

/// The place from 0 in `sortText` order, among the items that start with what is typed.
fn rank(client: &mut Client, document: &Value, text: &str, trial: &Trial) -> Option<usize> {
    let Trial { statement, before, after, wanted, typed } = trial;
    let start = position_after(&text[..statement.start]);
    let head = format!("{}{before}", &text[..statement.start]);
    let replace = |client: &mut Client, up_to: &str, text: &str| {
        let change = json!({"range": {"start": start, "end": position_after(up_to)}, "text": text});
        let document = json!({"uri": document["uri"], "version": client.next_version()});
        client.notify(
            "textDocument/didChange",
            json!({"textDocument": document, "contentChanges": [change]}),
        );
    };
    replace(client, &text[..statement.end], &format!("{before}{after}"));
    let params = json!({"textDocument": document, "position": position_after(&head)});
    let list = client.request("textDocument/completion", params);
    replace(client, &format!("{head}{after}"), &text[statement.clone()]);

    let starts_so =
        |text: &Value| text.as_str().is_some_and(|it| it.starts_with(&wanted[..*typed]));
    let items = list["items"].as_array().into_iter().flatten();
    let mut items: Vec<_> =
        items.filter(|it| starts_so(&it["label"]) || starts_so(&it["filterText"])).collect();
    items.sort_by_key(|it| it["sortText"].as_str());
    items.iter().position(|it| it["label"] == **wanted)
}

fn position_after(text: &str) -> Value {
    let last_line = text.rsplit('\n').next().unwrap_or_default();
    json!({"line": text.matches('\n').count(), "character": last_line.encode_utf16().count()})
}
