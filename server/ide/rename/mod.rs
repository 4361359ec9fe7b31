//! Gives a declaration another name, in every place that refers to it.
//!
//! A rename either leaves every name meaning what it meant, or is refused with the reason.

mod clashes;
mod files;
mod members;
mod sites;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use super::change::read_only;
use super::navigation::{self, Symbol};
use super::{Change, Location};
use crate::schema::Builtin;
use crate::syntax::argument::name::is_identifier;
use crate::syntax::{Keyword, Span, YangVersion};
use crate::workspace::{SourceFile, Workspace};

/// Why a rename cannot be done, for the user.
pub type Refusal = String;

/// The name at `offset` and its declaration, if there is a name.
pub fn subject(
    workspace: &Workspace,
    file: &Arc<SourceFile>,
    offset: usize,
) -> Result<Option<(Span, Symbol)>, Refusal> {
    let Some((span, mut symbols)) = navigation::symbols_at(workspace, file, offset) else {
        return Ok(None);
    };
    if let [first, second, ..] = &symbols[..] {
        return Err(sites::ambiguity(&Location { file: file.clone(), span }, first, second));
    }
    let symbol = symbols.swap_remove(0);
    match symbol.statement().keyword() {
        keyword @ (Keyword::Input | Keyword::Output) => {
            Err(format!("\"{keyword}\" is a keyword, not a name"))
        }
        _ => match read_only(workspace, &symbol.file) {
            Some(library) => Err(format!("\"{}\" is defined in {library}", symbol.name())),
            None => Ok(Some((span, symbol))),
        },
    }
}

pub fn rename(
    workspace: &Workspace,
    file: &Arc<SourceFile>,
    offset: usize,
    new_name: &str,
) -> Result<Change, Refusal> {
    let (_, symbol) = subject(workspace, file, offset)?.ok_or("there is nothing to rename here")?;
    if new_name == symbol.name() {
        return Ok(Change::default());
    }
    check_spelling(&symbol, new_name)?;
    let mut change = sites::edits(workspace, &symbol, new_name)?;
    let is_old = |file: &SourceFile| file.tree.yang_version() == YangVersion::V1;
    if new_name.get(..3).is_some_and(|start| start.eq_ignore_ascii_case("xml"))
        && !symbol.statement().is(Keyword::Enum)
        && change.edits.iter().any(|(file, _)| is_old(file))
    {
        return Err("in YANG 1 no identifier starts with \"xml\"".to_owned());
    }
    files::include_copies(workspace, &mut change);
    if symbol.statement().parent().is_none() {
        change.file_operations = files::renames(workspace, &symbol.file, new_name)?;
    }
    files::leave_out_links(workspace, &mut change);
    Ok(change)
}

fn check_spelling(symbol: &Symbol, new_name: &str) -> Result<(), Refusal> {
    let fault = match symbol.statement().keyword() {
        Keyword::Enum => match members::fault_of_enum_name(new_name) {
            Some(fault) => fault,
            None => return Ok(()),
        },
        _ if !is_identifier(new_name) => {
            "is not an identifier, which starts with a letter or \"_\" and goes on with letters, \
             digits, \"_\", \"-\" or \".\""
        }
        Keyword::Typedef if Builtin::from_name(new_name).is_some() => "is a built-in type",
        Keyword::Feature if matches!(new_name, "and" | "or" | "not") => {
            "is an operator of if-feature"
        }
        _ => return Ok(()),
    };
    Err(format!("{new_name:?} {fault}"))
}

/// Such as `a.yang:4`.
fn place(Location { file, span }: &Location) -> String {
    let name = file.path.file_name().unwrap_or_default().display();
    format!("{name}:{}", file.tree.lines().line_of(span.start()) + 1)
}
