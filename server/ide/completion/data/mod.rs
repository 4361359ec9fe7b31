//! Completion in XML and JSON instance data.

mod nodes;
mod site;
mod skeleton;
mod values;

use site::{Role, Site};

use super::Completions;
use crate::ide::data::{DataFile, item_of};
use crate::workspace::Workspace;

const MAX_ITEMS: usize = 500;

/// `is_triggered` if a character asked, and not the user: then a gap between nodes offers nothing.
pub fn complete(
    workspace: &Workspace,
    file: &DataFile,
    offset: usize,
    is_triggered: bool,
) -> Completions {
    let found = file.ask(workspace, true, |data| {
        let holds_a_value = |element| {
            data.trees
                .iter()
                .any(|tree| tree.item_of(element).is_some_and(|it| tree[it].shape.kind.has_value()))
        };
        let mut site = Site::at(data.document, offset, holds_a_value)
            .filter(|it| !is_triggered || it.role != Role::Gap)?;
        let (tree, item) = item_of(data, site.holder)?;
        let items = match site.role {
            Role::Value | Role::Entry => values::offer(tree, item, &mut site),
            Role::Gap | Role::NewName | Role::OldName => nodes::offer(tree, item, &site),
        };
        Some((site.span, items))
    });
    let Some((span, mut items)) = found else { return Completions::default() };
    let typed = file.document.text().get(span.start()..offset).unwrap_or_default().to_owned();
    let is_incomplete = items.len() > MAX_ITEMS;
    if is_incomplete {
        let wanted = typed.to_lowercase();
        items.retain(|it| it.label.to_lowercase().contains(&wanted));
        items.truncate(MAX_ITEMS);
    }
    Completions { span, typed, items, is_incomplete }
}
