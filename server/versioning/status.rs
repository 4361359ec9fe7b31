//! Why a definition is deprecated or obsolete.

use std::sync::Arc;

use super::children_known_as;
use crate::schema::{Decl, Node, Status};
use crate::syntax::{Keyword, Stmt};
use crate::workspace::{Known, Origin, SourceFile, Workspace};

/// A `status` statement that says `deprecated` or `obsolete`.
#[derive(Clone, Copy, Debug)]
pub struct Retirement<'a> {
    pub status: Status,
    /// Its parent is the definition, or a statement around it or above it in the schema tree.
    pub statement: Decl<'a>,
}

impl<'a> Retirement<'a> {
    /// What the definition's own `status` says.
    pub fn of(definition: Decl<'a>) -> Option<Retirement<'a>> {
        let statement = definition.child(Keyword::Status)?;
        let status = Status::from_name(statement.arg());
        (status != Status::Current).then_some(Retirement { status, statement })
    }

    /// The node's own status, else that of a `uses` or `augment` that put it under its parent.
    pub fn of_node(node: Node<'a>) -> Option<Retirement<'a>> {
        let own = node.decl().filter(|_| !node.is_implicit());
        own.into_iter()
            .chain(node.direct_vias().map(|via| via.statement()))
            .find_map(Retirement::of)
    }

    /// As `of_node`, or else that of the nearest ancestor that is retired.
    pub fn inherited_by(node: Node<'a>) -> Option<Retirement<'a>> {
        std::iter::successors(Some(node), |it| it.parent()).find_map(Retirement::of_node)
    }

    /// Every `status-description`, in any scheme.
    pub fn reasons(self) -> impl Iterator<Item = Stmt<'a>> {
        reasons(self.statement.file(), *self.statement)
    }
}

/// Every `status-description` of a `status` statement, in any scheme.
pub fn reasons<'a>(file: &'a SourceFile, status: Stmt<'a>) -> impl Iterator<Item = Stmt<'a>> {
    children_known_as(file, status, Known::StatusDescription)
}

/// How `file` would write `status-description`, such as `sv:status-description`, if a module that
/// it imports defines one.
pub fn reason_keyword(workspace: &Workspace, file: &Arc<SourceFile>) -> Option<String> {
    file.tree.body(|it| it == Keyword::Import).find_map(|import| {
        let (module, name) =
            Known::StatusDescription.definitions().find(|it| it.0 == import.arg())?;
        let imported = workspace.resolve(file, import).file?;
        imported.tree.root()?.definition(Keyword::Extension, name)?;
        let keyword = format!("{}:{name}", import.child_arg(Keyword::Prefix)?);
        // This summary stands for all revisions, and the current one has dropped the extension.
        let is_uncertain = imported.origin == Origin::Summary && module == "ietf-yang-revisions";
        let is_in_use = || file.tree.statements().any(|it| it.keyword_text() == keyword);
        (!is_uncertain || is_in_use()).then_some(keyword)
    })
}
