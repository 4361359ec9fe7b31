//! That something is deprecated or obsolete, and why.

use rustc_hash::FxHashMap;

use super::{link_to, shortened};
use crate::ide::{Markup, outline};
use crate::schema::{Decl, Node, Status};
use crate::syntax::Keyword;
use crate::syntax::argument::name::QName;
use crate::versioning::status::Retirement;

/// Of a `status` statement.
pub fn of_statement(markup: &mut Markup, statement: Decl) {
    let Some(holder) = statement.parent().filter(|_| statement.is(Keyword::Status)) else { return };
    let node = holder.keyword().defines_schema_node().then(|| holder.node()).flatten();
    retirement(markup, Retirement::of(holder), node);
}

/// `node` is the one asked about, which may only inherit the status.
pub fn retirement<'a>(markup: &mut Markup, found: Option<Retirement<'a>>, node: Option<Node<'a>>) {
    let Some((found, holder)) = found.and_then(|it| Some((it, it.statement.parent()?))) else {
        return;
    };
    markup.paragraph().bold(if found.status == Status::Obsolete {
        "Obsolete"
    } else {
        "Deprecated"
    });
    if node.is_some_and(|it| it.decl() != Some(holder)) {
        markup.text(format!(" with {} ", holder.keyword_text()));
        link_to(markup, &outline::name(*holder), holder);
    }
    let mut lineage = std::iter::successors(node, |it| it.parent());
    let retired = lineage.find(|&it| Retirement::of_node(it).is_some());
    let mut siblings = None;
    for (index, reason) in found.reasons().enumerate() {
        if index == 0 {
            markup.text(": ")
        } else {
            markup.paragraph()
        };
        let siblings = siblings.get_or_insert_with(|| siblings_of(holder, retired));
        with_links(markup, &shortened(reason.arg()), |word| {
            let name = QName::split(word, 0);
            let definition = || holder.resolve(holder.keyword(), name).ok();
            let sibling = siblings.get(name.name).copied();
            sibling
                .or_else(|| holder.keyword().is_definition().then(definition)?)
                .filter(|&it| it != holder)
        });
    }
}

/// The nodes beside `node` in the data tree, or the enums or bits beside `holder`.
fn siblings_of<'a>(holder: Decl<'a>, node: Option<Node<'a>>) -> FxHashMap<&'a str, Decl<'a>> {
    let parent = node.and_then(|it| it.ancestors().find(|it| !it.kind().is_choice_or_case()));
    let nodes = parent.into_iter().flat_map(Node::children_through_choices).filter_map(Node::decl);
    let members = (holder.parent().filter(|it| it.is(Keyword::Type)).into_iter())
        .flat_map(|it| it.children_of(holder.keyword()));
    nodes.chain(members).map(|it| (it.arg(), it)).collect()
}

fn with_links<'a>(markup: &mut Markup, text: &str, target: impl Fn(&str) -> Option<Decl<'a>>) {
    let is_inner = |c: char| matches!(c, '-' | '.' | ':');
    let is_in_word = |c: char| c.is_alphanumeric() || c == '_' || is_inner(c);
    for piece in text.split_inclusive(|c| !is_in_word(c)) {
        let word = piece.trim_end_matches(|c| !is_in_word(c) || is_inner(c));
        match target(word).filter(|_| !word.is_empty()) {
            Some(named) => {
                link_to(markup, word, named);
                markup.text(&piece[word.len()..])
            }
            None => markup.text(piece),
        };
    }
}
