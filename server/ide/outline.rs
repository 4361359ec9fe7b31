//! The statements of a file that an outline shows.

use crate::syntax::{Keyword, Stmt, Tree};

pub struct Entry<'a> {
    pub statement: Stmt<'a>,
    pub children: Vec<Entry<'a>>,
}

pub fn outline(tree: &Tree) -> Vec<Entry<'_>> {
    let mut entries = Vec::new();
    tree.top_level().for_each(|statement| collect(statement, &mut entries));
    entries
}

fn collect<'a>(statement: Stmt<'a>, entries: &mut Vec<Entry<'a>>) {
    let mut children = Vec::new();
    statement.children().for_each(|child| collect(child, &mut children));
    let is_shown = match statement.keyword() {
        Keyword::Augment | Keyword::Deviation | Keyword::Uses => true,
        Keyword::Input | Keyword::Output => true,
        // Extensions such as `structure` hold data nodes.
        Keyword::Prefixed => !children.is_empty(),
        _ => is_symbol(statement),
    };
    if is_shown {
        entries.push(Entry { statement, children });
    } else {
        entries.append(&mut children);
    }
}

/// Whether the statement gives a name to something that a user would search for.
pub fn is_symbol(statement: Stmt) -> bool {
    match statement.keyword() {
        Keyword::Module | Keyword::Submodule => true,
        Keyword::Input | Keyword::Output => false,
        keyword => keyword.is_definition() || keyword.defines_schema_node(),
    }
}

/// The argument on one line, or the keyword while there is none. Never blank.
pub fn name(statement: Stmt) -> String {
    let words: Vec<&str> = statement.arg().split_whitespace().collect();
    if words.is_empty() { statement.keyword_text().to_owned() } else { words.join(" ") }
}

/// The keyword, with the type or the keys if the statement has them.
pub fn detail(statement: Stmt) -> String {
    let keyword = statement.keyword_text();
    match (statement.child(Keyword::Type), statement.child(Keyword::Key)) {
        (Some(data_type), _) => format!("{keyword}: {}", name(data_type)),
        (_, Some(key)) => format!("{keyword} [{}]", name(key)),
        _ => keyword.to_owned(),
    }
}

pub fn is_deprecated(statement: Stmt) -> bool {
    matches!(statement.child_arg(Keyword::Status), Some("deprecated" | "obsolete"))
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use super::*;
    use crate::syntax::Format;

    fn show(entries: &[Entry], depth: usize) -> String {
        let line = |Entry { statement, children }: &Entry| {
            let (name, detail) = (name(*statement), detail(*statement));
            format!("{}{name} ({detail})\n{}", "  ".repeat(depth), show(children, depth + 1))
        };
        entries.iter().map(line).collect()
    }

    fn check(text: &str, expected: Expect) {
        expected.assert_eq(&show(&outline(&Tree::parse(text.to_owned(), Format::Yang)), 0));
    }

    #[test]
    fn shows_definitions_and_nodes() {
        check(
            r#"module m {
                 prefix m; import x { prefix x; } x:note "n";
                 typedef t { type string; }
                 list l { key "a  b"; leaf a { type t; } uses g; }
                 rpc r { input { anydata d; } }
                 x:structure s { container c; }
                 augment "/m:l" + "/m:c";
               }"#,
            expect![[r#"
                m (module)
                  t (typedef: string)
                  l (list [a b])
                    a (leaf: t)
                    g (uses)
                  r (rpc)
                    input (input)
                      d (anydata)
                  s (x:structure)
                    c (container)
                  /m:l/m:c (augment)
            "#]],
        );
    }

    #[test]
    fn half_typed_statements_have_a_name() {
        check(
            "module m {\n  container \" \" {\n    leaf",
            expect![[r#"
                m (module)
                  container (container)
                    leaf (leaf)
            "#]],
        );
    }
}
