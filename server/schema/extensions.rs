//! The standard extensions that take part in the schema. What stands in any other is opaque.

use std::sync::LazyLock;

use super::Decl;
use crate::syntax::Keyword;
use crate::syntax::substatements::Substatements;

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

impl<'a> Decl<'a> {
    pub fn data_extension(self) -> Option<DataExtension> {
        let (prefix, name) = self.extension_name()?;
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

    /// Whether we do not know what the statement's substatements mean.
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
