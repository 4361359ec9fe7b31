//! The standard extensions that take part in the schema. What stands in any other is opaque.

use std::sync::LazyLock;

use super::{Decl, Unit};
use crate::syntax::substatements::Substatements;
use crate::syntax::{Keyword, Stmt};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DataExtension {
    /// RFC 8040.
    YangData,
    /// RFC 8791.
    Structure,
    /// RFC 8791.
    AugmentStructure,
    /// RFC 7952.
    Annotation,
    /// RFC 8528.
    MountPoint,
    /// RFC 8341: `default-deny-write` and `default-deny-all`.
    DefaultDeny,
}

impl DataExtension {
    /// What the extension may hold, if its definition says.
    pub fn substatements(self) -> Option<&'static Substatements> {
        static TABLES: LazyLock<[Substatements; 4]> = LazyLock::new(|| {
            // RFC 8040 allows only data definitions, but published modules document their templates.
            [
                "status? DOCS SCOPE DATA",
                "must* status? DOCS SCOPE DATA",
                "status? DOCS DATA,case*",
                "if-feature* type! units? status? DOCS",
            ]
            .map(Substatements::read)
        });
        TABLES.get(self as usize)
    }
}

impl Unit<'_> {
    /// Of a statement that has this file's prefixes.
    pub fn data_extension_of(self, statement: Stmt) -> Option<DataExtension> {
        let (prefix, name) = statement.extension_name()?;
        let (module, extension) = match name {
            "yang-data" => ("ietf-restconf", DataExtension::YangData),
            "structure" => ("ietf-yang-structure-ext", DataExtension::Structure),
            "augment-structure" => ("ietf-yang-structure-ext", DataExtension::AugmentStructure),
            "annotation" => ("ietf-yang-metadata", DataExtension::Annotation),
            "mount-point" => ("ietf-yang-schema-mount", DataExtension::MountPoint),
            "default-deny-write" | "default-deny-all" => {
                ("ietf-netconf-acm", DataExtension::DefaultDeny)
            }
            _ => return None,
        };
        (self.file().module_of_prefix(prefix) == Some(module)).then_some(extension)
    }
}

impl<'a> Decl<'a> {
    #[inline]
    pub fn data_extension(self) -> Option<DataExtension> {
        self.is(Keyword::Prefixed).then(|| self.unit().data_extension_of(*self))?
    }

    /// Whether we do not know what the statement's substatements mean.
    #[inline]
    pub fn is_opaque(self) -> bool {
        !self.keyword().is_builtin() && self.data_extension().is_none()
    }

    pub fn is_inside_opaque(self) -> bool {
        self.ancestors().any(Decl::is_opaque)
    }

    pub(super) fn is_structure(self) -> bool {
        matches!(self.data_extension(), Some(DataExtension::YangData | DataExtension::Structure))
    }

    /// Whether this is an `augment` or an `sx:augment-structure`.
    pub fn is_augmentation(self) -> bool {
        self.is(Keyword::Augment) || self.data_extension() == Some(DataExtension::AugmentStructure)
    }
}
