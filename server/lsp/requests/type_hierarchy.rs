//! The type hierarchy of identities.

use tower_lsp_server::ls_types::*;

use crate::lsp::{Result, Snapshot};

pub fn prepare(
    _snapshot: &Snapshot,
    _params: TypeHierarchyPrepareParams,
) -> Result<Option<Vec<TypeHierarchyItem>>> {
    Ok(None)
}

pub fn supertypes(
    _snapshot: &Snapshot,
    _params: TypeHierarchySupertypesParams,
) -> Result<Option<Vec<TypeHierarchyItem>>> {
    Ok(None)
}

pub fn subtypes(
    _snapshot: &Snapshot,
    _params: TypeHierarchySubtypesParams,
) -> Result<Option<Vec<TypeHierarchyItem>>> {
    Ok(None)
}
