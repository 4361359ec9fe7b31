//! The rules of the versioning schemes, of module tags and of file names.

mod files;
mod helpers;
mod imports;
mod placement;
mod status;
mod tags;
mod versions;

use super::Rule;

pub(super) static RULES: &[&Rule] = &[
    &tags::TAG_INVALID,
    &tags::TAG_UNREGISTERED,
    &tags::TAG_RESERVED_PREFIX,
    &tags::TAG_NOT_IETF,
    &tags::TAG_DUPLICATE,
    &placement::EXTENSION_MISPLACED,
    &versions::VERSION_INVALID,
    &versions::VERSION_DUPLICATE,
    &versions::VERSION_ORDER,
    &versions::VERSION_NBC_MISMATCH,
    &imports::IMPORT_VERSIONS_INVALID,
    &imports::IMPORT_VERSIONS_UNSATISFIED,
    &imports::IMPORT_VERSIONS_WITH_REVISION,
    &imports::IMPORT_BELOW_MINIMUM,
    &files::FILE_NAME_MISMATCH,
    &files::FILE_NAME_VERSION,
    &files::FILE_COPIES_DIFFER,
    &status::STATUS_DESCRIPTION_MISSING,
    &status::DEPRECATED_USE,
];

/// These run only with a severity of their own.
pub(super) static OPT_IN: &[&Rule] =
    &[&imports::IMPORT_VERSIONS_MISSING, &versions::VERSION_NOT_RESET];

#[cfg(test)]
mod testing {
    use crate::fixture::Fixture;
    use crate::rules::Category;
    use crate::rules::testing::check_only;

    /// As the common `check`, but a fixture without labels has no versioning diagnostic either. The
    /// hint on file names counts only where a label names it, so that any file may be `m.yang`.
    #[track_caller]
    pub fn check(text: &str) {
        let hint = super::files::FILE_NAME_VERSION.code;
        check_only(&Fixture::new(text), |it| {
            it.rule.category != Category::Style && (it.rule.code != hint || text.contains(hint))
        });
    }
}
