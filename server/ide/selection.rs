//! The steps by which a selection grows.

use crate::syntax::{Span, Tree, quoting};

/// The spans around `offset`, from the innermost. Each encloses the one before.
pub fn selections(tree: &Tree, offset: usize) -> Vec<Span> {
    let text = tree.text();
    let is_in_name = |c: char| c.is_alphanumeric() || matches!(c, '-' | '_' | '.');
    let mut spans =
        vec![word(text, offset, is_in_name), word(text, offset, |c| is_in_name(c) || c == ':')];
    spans.extend(tree.comments().iter().find(|comment| comment.touches(offset)));
    let around = tree.shapes(|span| span.touches(offset));
    if let Some(innermost) = around.last() {
        let argument = innermost.argument.unwrap_or(innermost.keyword);
        let part = quoting::parts(text, argument).find(|it| it.span.touches(offset));
        spans.extend(part.into_iter().flat_map(|part| [part.content, part.span]));
        spans.push(argument);
    }
    spans.extend(around.iter().rev().flat_map(|it| it.block.into_iter().chain([it.statement])));
    spans.push(Span::new(0, text.len()));

    let mut inner = Span::empty(offset);
    spans.retain(|&span| {
        let grows = span != inner && span.encloses(inner);
        if grows {
            inner = span;
        }
        grows
    });
    spans
}

fn word(text: &str, offset: usize, is_part: impl Fn(char) -> bool + Copy) -> Span {
    let before = text[..offset].trim_end_matches(is_part);
    let after = text[offset..].trim_start_matches(is_part);
    Span::new(before.len(), text.len() - after.len())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::Format;

    fn check(marked: &str, expected: &[&str]) {
        let tree = Tree::parse(marked.replace("$0", ""), Format::Yang);
        let spans = selections(&tree, marked.find("$0").unwrap());
        assert_eq!(Vec::from_iter(spans.iter().map(|it| &tree.text()[it.range()])), expected);
    }

    #[test]
    fn grows_from_a_path_step_to_the_file() {
        check(
            "module m { augment '/a:b$0c' + '/d'; }",
            &[
                "bc",
                "a:bc",
                "/a:bc",
                "'/a:bc'",
                "'/a:bc' + '/d'",
                "augment '/a:bc' + '/d';",
                "{ augment '/a:bc' + '/d'; }",
                "module m { augment '/a:bc' + '/d'; }",
            ],
        );
    }

    #[test]
    fn grows_from_a_comment() {
        check("/* é$0é b */ module m;", &["éé", "/* éé b */", "/* éé b */ module m;"]);
    }
}
