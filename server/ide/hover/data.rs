//! A name or a value in instance data.

use super::{Hover, documentation, heading, modules, nodes, status};
use crate::ide::Markup;
use crate::ide::data::{DataFile, spot_at};
use crate::schema::Config;
use crate::syntax::Keyword;
use crate::versioning::status::Retirement;
use crate::workspace::Workspace;

pub fn hover(workspace: &Workspace, file: &DataFile, offset: usize) -> Option<Hover> {
    file.ask(workspace, false, |data| {
        let (tree, spot) = spot_at(data, offset)?;
        let mut markup = Markup::default();
        if let Some(named) = spot.named {
            heading(&mut markup, named);
            modules::origin(&mut markup, named.module());
            status::retirement(&mut markup, Retirement::of(named), None);
            documentation(&mut markup, |keyword| named.child(keyword));
            return Some(Hover { span: spot.span, markup });
        }
        let node = tree[spot.item].shape.schema_node()?;
        heading(&mut markup, node.decl()?);
        modules::origin(&mut markup, node.module());
        status::retirement(&mut markup, Retirement::inherited_by(node), Some(node));
        documentation(&mut markup, |keyword| node.property(keyword));
        markup.rule().item().text("Path: ").code(tree.path(spot.item));
        markup.text(if node.config() == Config::False { " (config false)" } else { "" });
        nodes::properties(&mut markup, node);
        super::arguments(&mut markup, "Must", node.properties(Keyword::Must));
        Some(Hover { span: spot.span, markup })
    })
}
