//! The nodes of a grouping, as a tree diagram.

use crate::ide::Markup;
use crate::render::diagram::excerpt;
use crate::schema::{Decl, Node};
use crate::syntax::Keyword;

const MAX_LINES: usize = 40;

/// What a `uses` brings where it stands, with its refines and augments, or what a `grouping` holds.
pub fn describe(markup: &mut Markup, statement: Decl) {
    let is_brought = |node: &Node| node.direct_vias().any(|via| via.statement() == statement);
    let site = statement.is(Keyword::Uses).then(|| statement.node()).flatten();
    let mut nodes: Vec<Node> =
        site.into_iter().flat_map(Node::children).filter(is_brought).collect();
    if nodes.is_empty() {
        nodes.extend(statement.template().children());
    }
    let text = excerpt(statement.unit(), &nodes, MAX_LINES);
    if !text.is_empty() {
        markup.diagram(text);
    }
}
