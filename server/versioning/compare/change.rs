//! One difference between two revisions, as plain data.

use std::sync::Arc;

use serde::Serialize;

use super::policy::Kind;
use super::reach::Reached;
use crate::schema::Decl;
use crate::syntax::{Keyword, Stmt, StmtId};
use crate::workspace::SourceFile;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Class {
    #[default]
    Unchanged,
    Editorial,
    Compatible,
    Breaking,
}

impl Class {
    pub fn name(self) -> &'static str {
        match self {
            Class::Unchanged => "unchanged",
            Class::Editorial => "editorial",
            Class::Compatible => "compatible",
            Class::Breaking => "breaking",
        }
    }
}

/// A statement that outlives its schema.
#[derive(Clone, Debug)]
pub struct Site {
    pub file: Arc<SourceFile>,
    pub(super) statement: StmtId,
}

impl Site {
    pub fn of(statement: Decl) -> Site {
        Site { file: statement.file().clone(), statement: statement.id() }
    }

    pub fn statement(&self) -> Stmt<'_> {
        self.file.tree.statement(self.statement)
    }

    /// The line and the column of the statement, both from 1.
    pub fn position(&self) -> (usize, usize) {
        let (line, column) = self.file.tree.line_and_column(self.statement().span().start());
        (line + 1, column + 1)
    }
}

#[derive(Clone, Debug)]
pub struct Change {
    /// A schema path such as `/m:c/a`, or a definition such as `typedef t` or `grouping g/a`.
    pub path: String,
    pub class: Class,
    pub message: String,
    /// Where the author made the change. On a side that lacks the statement, the one that would hold it.
    pub old: Site,
    pub new: Site,
    /// The old and the new statement that differ, on the sides that have one, in whichever module.
    pub statements: [Option<Site>; 2],
    /// An imported module changed, and this one did not. It does not count.
    pub is_inherited: bool,
    /// It could not be shown to be less than breaking.
    pub is_unproven: bool,
    /// The key of `[compatibility]` that gave it another class than the usual one.
    pub setting: Option<&'static str>,
    /// The reason in the ignore comment that waives it. It then does not count.
    pub waiver: Option<String>,
    /// The schema nodes that it changes, if the comparison was asked for them.
    pub reach: Vec<Reached>,
    pub(super) kind: Option<Kind>,
    /// It shows only in a grouping that no other module uses.
    pub(super) is_in_private_grouping: bool,
    /// For a node that moved, the one that it passed: a waiver may stand on either.
    pub(super) passed: Option<Site>,
}

impl Change {
    pub fn new(path: String, class: Class, message: String, [old, new]: [Site; 2]) -> Change {
        Change {
            path,
            class,
            message,
            old,
            new,
            statements: [None, None],
            is_inherited: false,
            is_unproven: false,
            setting: None,
            waiver: None,
            reach: Vec::new(),
            kind: None,
            is_in_private_grouping: false,
            passed: None,
        }
    }

    /// Whether the module's version answers for it.
    pub fn counts(&self) -> bool {
        !self.is_inherited && self.waiver.is_none()
    }

    /// Of the statement that differs.
    pub fn keyword(&self) -> Option<Keyword> {
        self.statements.iter().flatten().last().map(|it| it.statement().keyword())
    }

    /// Whether it says that a device may lack a deprecated node.
    pub fn is_doubt_of_deprecated(&self) -> bool {
        self.kind == Some(Kind::Unpromised)
    }

    /// Whether it is a change to an identity, which any identityref may feel.
    pub fn is_of_identity(&self) -> bool {
        let mut sites = self.statements.iter().flatten();
        sites.any(|it| it.statement().with_ancestors().any(|it| it.is(Keyword::Identity)))
    }
}

/// A part that could not be compared.
#[derive(Clone, Debug)]
pub struct Gap {
    pub site: Site,
    pub message: String,
    pub is_in_new: bool,
}
