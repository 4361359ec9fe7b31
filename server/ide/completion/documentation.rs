//! What is shown beside the selected item.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::ide::Markup;
use crate::syntax::{Keyword, Stmt};
use crate::versioning::status;
use crate::workspace::{SourceFile, Workspace};

pub enum Documentation {
    None,
    Text(String),
    /// A definition's own words, which can be long and are read when they are wanted.
    Of(Subject),
}

/// A statement, in a form that can visit the editor and outlive a few keystrokes.
#[derive(Serialize, Deserialize)]
pub struct Subject {
    path: PathBuf,
    offset: usize,
    name: String,
}

impl Documentation {
    pub(super) fn of(file: &SourceFile, definition: Stmt) -> Documentation {
        Documentation::at(&file.path, definition.span().start(), definition.arg())
    }

    pub(super) fn at(path: &Path, offset: usize, name: &str) -> Documentation {
        Documentation::Of(Subject { path: path.to_owned(), offset, name: name.to_owned() })
    }

    pub fn markup(&self, workspace: &Workspace) -> Option<Markup> {
        let mut markup = Markup::default();
        match self {
            Documentation::None => {}
            Documentation::Text(text) => drop(markup.text(text)),
            Documentation::Of(subject) => {
                let file = workspace.load(&subject.path).ok()?;
                describe(&mut markup, &file, subject.find_in(&file)?);
            }
        }
        (!markup.is_empty()).then_some(markup)
    }
}

impl Subject {
    /// Typing moves the statements that follow the cursor.
    fn find_in<'a>(&self, file: &'a SourceFile) -> Option<Stmt<'a>> {
        let distance = |it: &Stmt| it.span().start().abs_diff(self.offset);
        let unmoved = file.tree.statement_at(self.offset).filter(|it| it.arg() == self.name);
        let namesakes = || file.tree.statements().filter(|it| it.arg() == self.name);
        unmoved.or_else(|| namesakes().min_by_key(distance))
    }
}

fn describe(markup: &mut Markup, file: &SourceFile, definition: Stmt) {
    if let Some(retired) = definition.child(Keyword::Status).filter(|it| it.arg() != "current") {
        markup.bold(format!("Status: {}", retired.arg()));
        for reason in status::reasons(file, retired) {
            markup.line().text(reason.arg());
        }
    }
    if let Some(description) = definition.child_arg(Keyword::Description) {
        markup.paragraph().text(description);
    }
    if let Some(reference) = definition.child_arg(Keyword::Reference) {
        markup.paragraph().text(format!("Reference: {reference}"));
    }
}
