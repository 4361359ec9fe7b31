use std::path::Path;

use crate::ide::completion::complete;
use crate::ide::site::is_name_part;
use crate::syntax::{Keyword, Stmt};
use crate::workspace::{Overrides, Workspace, absolute};

/// The end of the last name in an argument that refers to something, or else of the keyword.
fn word_end(statement: Stmt) -> usize {
    use Keyword::*;
    match statement.keyword() {
        Type | Uses | Base | IfFeature | Import | Include | Augment | Refine | Deviation | Key
        | Unique | Status | Config => statement.value_span().end(),
        // Where the path of a grouping or typedef leads may depend on another module.
        Path if !statement.ancestors().any(|it| it.is(Grouping) || it.is(Typedef)) => {
            statement.value_span().end()
        }
        _ => statement.keyword_span().end(),
    }
}

#[test]
#[ignore = "needs ../shared/corpus"]
fn what_published_modules_say_is_offered() {
    let corpus = absolute(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/corpus"));
    let roots = vec![corpus.join("ietf"), corpus.join("ieee")];
    let workspace = Workspace::new(roots, Overrides::default());
    let (mut tried, mut missed) = (0, Vec::new());
    for path in workspace.files().iter().step_by(2) {
        let file = workspace.load(path).unwrap();
        let statements = file.tree.statements().skip(1).filter(|it| !it.is(Keyword::Description));
        for statement in statements.step_by(7).take(40) {
            let before = &file.tree.text()[..word_end(statement)];
            let name = before.rsplit(|it| it == ':' || !is_name_part(it)).next().unwrap();
            let items = complete(&workspace, &file, before.len()).items;
            tried += 1;
            if !name.is_empty() && !items.iter().any(|it| it.label.rsplit(':').next() == Some(name))
            {
                let line = file.tree.lines().line_of(before.len()) + 1;
                missed.push(format!("{file:?}:{line}: {name} in {}", statement.keyword_text()));
            }
        }
    }
    println!("{tried} positions");
    assert!(tried > 1000 && missed.is_empty(), "{}", missed.join("\n"));
}
