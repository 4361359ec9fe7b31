//! The type hierarchy of identities.

use tower_lsp_server::ls_types::*;

use crate::ide::navigation::{Symbol, hierarchy};
use crate::ide::outline;
use crate::lsp::convert::Locator;
use crate::lsp::{Result, Snapshot};
use crate::syntax::Keyword;
use crate::workspace::Workspace;

pub fn prepare(
    snapshot: &Snapshot,
    params: TypeHierarchyPrepareParams,
) -> Result<Option<Vec<TypeHierarchyItem>>> {
    let (file, offset) = snapshot.file_at(&params.text_document_position_params)?;
    Ok(hierarchy::identity_at(&snapshot.workspace, &file, offset).map(|it| items(snapshot, &[it])))
}

pub fn supertypes(
    snapshot: &Snapshot,
    params: TypeHierarchySupertypesParams,
) -> Result<Option<Vec<TypeHierarchyItem>>> {
    relatives(snapshot, &params.item, hierarchy::bases)
}

pub fn subtypes(
    snapshot: &Snapshot,
    params: TypeHierarchySubtypesParams,
) -> Result<Option<Vec<TypeHierarchyItem>>> {
    relatives(snapshot, &params.item, hierarchy::derived)
}

/// The item is found by its name, as the file may have changed since it was made.
fn relatives(
    snapshot: &Snapshot,
    item: &TypeHierarchyItem,
    find: fn(&Workspace, &Symbol) -> Vec<Symbol>,
) -> Result<Option<Vec<TypeHierarchyItem>>> {
    let file = snapshot.file(&item.uri)?;
    let identity = file.tree.root().and_then(|it| it.definition(Keyword::Identity, &item.name));
    Ok(identity.map(|it| items(snapshot, &find(&snapshot.workspace, &Symbol::new(&file, it)))))
}

fn items(snapshot: &Snapshot, identities: &[Symbol]) -> Vec<TypeHierarchyItem> {
    let mut locator = Locator::new(snapshot);
    let item = |identity: &Symbol| {
        let Location { uri, range } = locator.locate(&identity.file, identity.statement().span());
        TypeHierarchyItem {
            name: outline::name(identity.statement()),
            kind: SymbolKind::CONSTANT,
            tags: None,
            detail: Some(identity.file.name().to_owned()),
            uri,
            range,
            selection_range: locator.range(&identity.file, identity.location().span),
            data: None,
        }
    };
    identities.iter().map(item).collect()
}
