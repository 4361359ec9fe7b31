//! The values that an expression read, in words for a message.

use super::program::{Expr, Path, Program};
use super::value::item_of;
use super::{Context, Evaluator};
use crate::data::fault::shown;
use crate::data::tree::{ItemId, Origin};

const MAX_PATHS: usize = 6;
const MAX_VALUES: usize = 3;

/// Not those in predicates, which have another context.
fn paths_in<'a>(expression: &'a Expr<'a>, found: &mut Vec<&'a Path<'a>>) {
    match expression {
        Expr::Path(path) if found.iter().all(|it| it.text != path.text) => found.push(path),
        Expr::Negate(inner) | Expr::Constant(inner) => paths_in(inner, found),
        Expr::Call(_, arguments) => arguments.iter().for_each(|it| paths_in(it, found)),
        Expr::Chain(first, rest) => [&**first]
            .into_iter()
            .chain(rest.iter().map(|it| &it.1))
            .for_each(|it| paths_in(it, found)),
        _ => {}
    }
}

impl<'a> Evaluator<'_, 'a> {
    /// Such as `../mtu is 1500`, each with the first item that it is about.
    pub fn readings(
        &mut self,
        program: &'a Program<'a>,
        context: ItemId,
    ) -> Vec<(String, Option<ItemId>)> {
        let mut paths = Vec::new();
        paths_in(&program.expression, &mut paths);
        let read = |it: &mut Self| {
            paths.iter().take(MAX_PATHS).map(|path| it.reading(path, context)).collect()
        };
        self.within(program, context, None, read).0
    }

    fn reading(&mut self, path: &'a Path<'a>, context: ItemId) -> (String, Option<ItemId>) {
        let nodes = self.path(path, Context::at(context));
        let name = match path.text {
            "." => self.tree[context].shape.name.to_owned(),
            text => shown(&text.split_whitespace().collect::<Vec<_>>().join(" ")),
        };
        let Some(first) = nodes.first().map(|&it| item_of(it)) else {
            return (format!("{name} is absent"), None);
        };
        let value = |&node: &u32| {
            let item = self.tree[item_of(node)];
            let is_bare = item
                .alternative
                .and_then(|it| it.value_type)
                .is_some_and(|it| it.range().is_some());
            let quote = if is_bare { "" } else { "\"" };
            format!(
                "{quote}{}{quote}{}",
                shown(item.value),
                if item.origin == Origin::Implicit { " by default" } else { "" }
            )
        };
        let words = match (self.tree[first].shape.kind.has_value(), nodes.len()) {
            (false, 1) => format!("{name} exists"),
            (true, 1) => format!("{name} is {}", value(&nodes[0])),
            (true, ..=MAX_VALUES) => {
                format!("{name} has {}", nodes.iter().map(value).collect::<Vec<_>>().join(" and "))
            }
            (_, count) => format!("{name} has {count} nodes"),
        };
        (words, Some(first))
    }
}
