//! What can be typed at the cursor.
//!
//! `ide::site` reads from the half-typed text where the cursor stands. One file for each kind of site
//! then offers items to a [`Request`]. [`naming`] spells their names, and [`ranking`] orders them.

pub mod data;
mod definitions;
mod documentation;
mod expectation;
mod foreign_nodes;
mod item;
mod linkages;
mod naming;
mod nearby;
mod own_prefix;
mod paths;
mod ranking;
mod request;
mod skeletons;
mod statements;
mod tags;
mod templates;
#[cfg(test)]
mod tests;
mod values;
mod versions;
mod word;
mod xpath;

use std::sync::Arc;

pub use documentation::Documentation;
pub use item::{Item, ItemKind};
pub use request::Completions;
pub use templates::stray_semicolon;

use super::site::{self, Role};
use crate::schema::{Decl, Schema};
use crate::syntax::{Format, Keyword};
use crate::workspace::{Known, SourceFile, Workspace};
use request::Request;

pub fn complete(workspace: &Workspace, file: &Arc<SourceFile>, offset: usize) -> Completions {
    let is_yang = file.tree.format() == Format::Yang;
    let Some(site) = is_yang.then(|| site::at(&file.tree, offset)).flatten() else {
        return Completions::default();
    };
    let (schema, role) = (Schema::new(workspace, file), site.role);
    let mut request = Request::new(&schema, site);
    match role {
        Role::Root(typed) => skeletons::offer(&mut request, typed),
        Role::Keyword(gap) => statements::offer(&mut request, gap),
        Role::Argument(statement) => argument(&mut request, schema.unit().decl(statement.id())),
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
        Import | Include | BelongsTo => linkages::modules(request, statement),
        Module | Submodule => skeletons::own_name(request),
        Prefix => linkages::prefix(request, statement),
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
        keyword => values::choices(request, keyword),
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
