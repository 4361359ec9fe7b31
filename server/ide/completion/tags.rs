//! The argument of `module-tag`.

use super::item::{Item, ItemKind, UNLIKELY};
use super::request::Request;
use crate::schema::Decl;
use crate::versioning::tags;

pub fn offer(request: &mut Request, statement: Decl) {
    request.word.choose(|_| true);
    let file = statement.file();
    let registered = |tag: &tags::Registered| {
        let explanation = format!("{} ({})", tag.meaning, tag.reference);
        Item::new(tag.name, ItemKind::Member).detail(tag.meaning).explained(explanation)
    };
    let own = tags::own(request.workspace, &file.path).into_iter().filter_map(|(name, tag)| {
        // The word being typed is itself a tag in the workspace.
        let others = tag.files.saturating_sub(usize::from(name == statement.arg()));
        let item = Item::new(name, ItemKind::Member);
        Some(match (tag.description, others) {
            (Some(description), _) => item.detail(&description).explained(description),
            (None, 0) => return None,
            (None, 1) => item.detail("used in 1 module"),
            (None, _) => item.detail(format!("used in {others} modules")),
        })
    });
    let prefixes = tags::PREFIXES.iter().map(|it| registered(it).prior(UNLIKELY));
    for item in tags::REGISTERED.iter().map(registered).chain(own).chain(prefixes) {
        request.add_string(item);
    }
}
