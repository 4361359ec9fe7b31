//! What can be typed at the cursor.
//!
//! [`site`] reads from the half-typed text where the cursor stands. One file for each kind of site
//! then offers items to a [`Request`], which narrows and orders them.

mod definitions;
mod documentation;
mod expectation;
mod importer;
mod item;
mod modules;
mod nearby;
mod paths;
mod request;
mod site;
mod statements;
mod tags;
mod templates;
#[cfg(test)]
mod tests;
mod values;
mod versions;
mod xpath;

use std::sync::Arc;

pub use documentation::Documentation;
pub(super) use importer::Importer;
pub use item::{Item, ItemKind};
pub use request::Completions;

use crate::schema::{Decl, Schema};
use crate::syntax::{ArgumentKind, Format, Keyword};
use crate::workspace::{Known, SourceFile, Workspace};
use request::Request;
use site::Role;

pub fn complete(workspace: &Workspace, file: &Arc<SourceFile>, offset: usize) -> Completions {
    let is_yang = file.tree.format() == Format::Yang;
    let Some(site) = is_yang.then(|| site::at(&file.tree, offset)).flatten() else {
        return Completions::default();
    };
    let schema = Schema::new(workspace, file);
    let unit = schema.unit();
    let mut request = Request::new(&schema, site.text);
    match site.role {
        Role::Keyword { parent, typed } => {
            statements::offer(&mut request, parent.map(|it| unit.decl(it.id())), typed);
        }
        Role::Argument(statement) => argument(&mut request, unit.decl(statement.id())),
    }
    request.finish()
}

fn argument<'a>(request: &mut Request<'a>, statement: Decl<'a>) {
    use Keyword::*;
    match statement.keyword() {
        Type => definitions::types(request, statement),
        Uses => definitions::groupings(request, statement),
        Base => definitions::bases(request, statement),
        IfFeature => definitions::features(request, statement),
        Import | Include | BelongsTo => modules::linkable(request, statement),
        Module | Submodule => modules::own_name(request),
        Prefix => modules::prefix(request, statement),
        Revision => versions::today(request),
        RevisionDate => versions::dates(request, statement),
        Augment | Deviation | Refine => paths::target(request, statement),
        Key | Unique => paths::in_list(request, statement),
        Path | Must | When => xpath::offer(request, statement),
        Default => values::defaults(request, statement),
        Enum | Bit => values::inherited_members(request, statement),
        MaxElements => values::fixed(request, &["unbounded"]),
        Prefixed if statement.is_augmentation() => paths::target(request, statement),
        Prefixed => extension_argument(request, statement),
        keyword => {
            if let ArgumentKind::OneOf(choices) = keyword.argument() {
                values::fixed(request, choices);
            }
        }
    }
}

fn extension_argument<'a>(request: &mut Request<'a>, statement: Decl<'a>) {
    match statement.file().known_extension(*statement) {
        Some(Known::ModuleTag) => tags::offer(request, statement),
        Some(Known::ImportVersions) => versions::ranges(request, statement),
        Some(Known::RecommendedMinVersion) => versions::minimums(request, statement),
        Some(Known::RecommendedMinDate) => versions::dates(request, statement),
        Some(Known::RevisionOrDerived) => {
            versions::minimums(request, statement);
            versions::dates(request, statement);
        }
        known => {
            if let Some(scheme) = known.and_then(Known::scheme) {
                versions::next(request, statement, scheme);
            }
        }
    }
}
