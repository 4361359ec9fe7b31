//! Edits that add and remove statements, in the layout that the file already has. YANG only.

use super::lines::line_end;
use super::substatements::Substatements;
use super::{Edit, Keyword, Span, Stmt, Tree, indentation_at, line_ending, line_start};

/// One level of the file's indentation.
pub fn indent_unit(tree: &Tree) -> &str {
    let first = tree.root().and_then(|root| root.children().next());
    let outer = tree.root().map_or("", |root| indentation_at(tree.text(), root.span().start()));
    let unit =
        first.and_then(|it| indentation_at(tree.text(), it.span().start()).strip_prefix(outer));
    unit.filter(|it| !it.is_empty()).unwrap_or("  ")
}

fn starts_line(statement: Stmt) -> bool {
    let before = statement.tree().text()[..statement.span().start()].trim_end_matches([' ', '\t']);
    before.is_empty() || before.ends_with(['\n', '\r'])
}

/// `source` as it should stand after `indent`: each leading tab becomes one level of indentation.
fn laid_out(tree: &Tree, source: &str, indent: &str) -> String {
    let lines = source.lines().map(|line| {
        let content = line.trim_start_matches('\t');
        indent_unit(tree).repeat(line.len() - content.len()) + content
    });
    lines.collect::<Vec<_>>().join(&format!("{}{indent}", line_ending(tree.text())))
}

/// Adds `source` after `sibling`. Its lines end with LF and are indented with tabs.
pub fn insert_after(sibling: Stmt, source: &str) -> Edit {
    let (tree, end) = (sibling.tree(), sibling.span().end());
    let indent = indentation_at(tree.text(), sibling.span().start());
    let source = laid_out(tree, source, indent);
    if !starts_line(sibling) {
        return Edit::insert(end, format!(" {source}"));
    }
    // A comment at the end of the line stays with the statement that it follows.
    let rest_of_line = &tree.text()[end..line_end(tree.text(), end)];
    let at =
        if rest_of_line.trim_start().starts_with("//") { end + rest_of_line.len() } else { end };
    Edit::insert(at, format!("{}{indent}{source}", line_ending(tree.text())))
}

/// Adds `source` as the first child of `parent`, which gets a block if it has none.
fn insert_first(parent: Stmt, source: &str) -> Edit {
    let (tree, text) = (parent.tree(), parent.tree().text());
    let newline = line_ending(text);
    let outer = indentation_at(text, parent.span().start());
    let first = parent.children().next();
    let indent = match first.filter(|&it| starts_line(it)) {
        Some(first) => indentation_at(text, first.span().start()).to_owned(),
        None => format!("{outer}{}", indent_unit(tree)),
    };
    let source = laid_out(tree, source, &indent);
    let Some(block) = parent.block_span() else {
        let end = parent.span().end();
        let semicolon = Span::new(end - usize::from(text[..end].ends_with(';')), end);
        return Edit::replace(semicolon, format!(" {{{newline}{indent}{source}{newline}{outer}}}"));
    };
    let is_one_line = line_end(text, block.start()) >= block.end();
    let addition = match first {
        Some(first) if !starts_line(first) => format!(" {source}"),
        None if is_one_line => format!("{newline}{indent}{source}{newline}{outer}"),
        _ => format!("{newline}{indent}{source}"),
    };
    Edit::insert(block.start() + 1, addition)
}

/// Adds `source`, a statement with `keyword`, to `parent` at its place in the canonical order and
/// after its like. An extension goes last. Lines end with LF and are indented with tabs.
pub fn insert_child(parent: Stmt, keyword: Keyword, source: &str) -> Edit {
    let table = Substatements::of(parent);
    let rank = |keyword| table.slot(keyword).map(|slot| slot.rank);
    let precedes = |child: &Stmt| match (rank(child.keyword()), rank(keyword)) {
        (_, None) => true,
        (theirs, Some(ours)) => theirs.is_some_and(|theirs| theirs <= ours),
    };
    match parent.children().filter(precedes).last() {
        Some(sibling) => insert_after(sibling, source),
        None => insert_first(parent, source),
    }
}

pub fn add_import(root: Stmt, module: &str, prefix: &str) -> Edit {
    insert_child(root, Keyword::Import, &format!("import {module} {{\n\tprefix {prefix};\n}}"))
}

/// Removes a statement, with its lines if it has them to itself.
pub fn remove(statement: Stmt) -> Edit {
    let (text, span) = (statement.tree().text(), statement.span());
    let rest = text[span.end()..].trim_start_matches([' ', '\t']);
    let next_line = ["\r\n", "\n", "\r"].into_iter().find_map(|ending| rest.strip_prefix(ending));
    Edit::delete(match next_line {
        Some(next) if starts_line(statement) => {
            Span::new(line_start(text, span.start()), text.len() - next.len())
        }
        Some(_) => Span::new(text[..span.start()].trim_end_matches([' ', '\t']).len(), span.end()),
        None => Span::new(span.start(), text.len() - rest.len()),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::Format;

    fn check(before: &str, edit: fn(Stmt) -> Edit, after: &str) {
        let tree = Tree::parse(before.to_owned(), Format::Yang);
        let leaf = tree.statements().find(|it| it.is(Keyword::Leaf)).unwrap();
        assert_eq!(Edit::apply(before, &[edit(leaf)]).unwrap(), after);
    }

    #[test]
    fn a_child_goes_to_its_canonical_place() {
        let add = |leaf: Stmt| insert_child(leaf, Keyword::Units, "units m;");
        check("leaf a;", add, "leaf a {\n  units m;\n}");
        check("leaf a { type t; default 1; }", add, "leaf a { type t; units m; default 1; }");
        check(
            "leaf a {\r\n\ttype t; // why\r\n}",
            add,
            "leaf a {\r\n\ttype t; // why\r\n\tunits m;\r\n}",
        );
        check("leaf a {\n   default 1;\n}", add, "leaf a {\n   units m;\n   default 1;\n}");
    }

    #[test]
    fn a_removed_statement_leaves_no_gap() {
        check("list l {\n  leaf a;\n  key a;\n}", remove, "list l {\n  key a;\n}");
        check("list l { leaf a; key a; }", remove, "list l { key a; }");
        check("list l { key a; leaf a;\n}", remove, "list l { key a;\n}");
    }
}
