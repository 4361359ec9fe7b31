//! The rules of RFC 7950 and RFC 6020, and of the standard data extensions.

mod amendments;
mod arguments;
mod cycles;
mod data_extensions;
mod defaults;
mod definitions;
mod dependencies;
mod deviation_effects;
mod deviations;
mod helpers;
mod leafrefs;
mod linkage;
mod lists;
mod names;
mod nodes;
mod prefixes;
mod statements;
#[cfg(test)]
mod tests;
mod text;
mod types;
mod xpath;
mod yang_version;

pub(super) use text::{LIMIT_EXCEEDED, report_oversize};

use super::Rule;

/// All that is said of a file that holds no module, or that was not read to its end.
pub(super) static OF_UNREADABLE_FILES: &[&Rule] =
    &[&text::SYNTAX_ERROR, &text::INVALID_ENCODING, &LIMIT_EXCEEDED];

pub(super) static RULES: &[&Rule] = &[
    &text::SYNTAX_ERROR,
    &text::FILE_UNREADABLE,
    &text::CODE_NOT_CHECKED,
    &text::INVALID_ENCODING,
    &text::INVALID_CHARACTER,
    &text::TYPOGRAPHIC_CHARACTER,
    &text::CODE_MARKER,
    &text::INVALID_QUOTING,
    &text::LIMIT_EXCEEDED,
    &statements::UNKNOWN_KEYWORD,
    &statements::MISPLACED_STATEMENT,
    &statements::DUPLICATE_STATEMENT,
    &statements::MISSING_STATEMENT,
    &yang_version::NEEDS_YANG_1_1,
    &arguments::INVALID_ARGUMENT,
    &linkage::MODULE_NOT_FOUND,
    &linkage::INVALID_LINKAGE,
    &linkage::DUPLICATE_PREFIX,
    &dependencies::BROKEN_DEPENDENCY,
    &linkage::SUBMODULE_VISIBILITY,
    &prefixes::UNKNOWN_PREFIX,
    &names::UNKNOWN_TYPE,
    &names::UNKNOWN_GROUPING,
    &names::UNKNOWN_IDENTITY,
    &names::UNKNOWN_FEATURE,
    &names::UNKNOWN_EXTENSION,
    &definitions::DUPLICATE_DEFINITION,
    &definitions::STATUS_REFERENCE,
    &cycles::CIRCULAR_DEFINITION,
    &types::INVALID_RESTRICTION,
    &types::INVALID_RANGE,
    &types::INVALID_PATTERN,
    &types::INVALID_MEMBER,
    &defaults::INVALID_DEFAULT,
    &defaults::DEFAULT_CONFLICT,
    &nodes::DUPLICATE_NODE,
    &nodes::CONFIG_CONFLICT,
    &nodes::ELEMENTS_CONFLICT,
    &nodes::MISPLACED_OPERATION,
    &lists::MISSING_KEY,
    &lists::INVALID_KEY,
    &lists::INVALID_UNIQUE,
    &amendments::UNKNOWN_TARGET,
    &amendments::INVALID_AUGMENT,
    &amendments::MANDATORY_AUGMENT,
    &amendments::INVALID_REFINE,
    &deviations::INVALID_DEVIATION,
    &deviation_effects::DEVIATION_BREAKS_MODEL,
    &xpath::INVALID_XPATH,
    &xpath::XPATH_NAMES_NOTHING,
    &xpath::CIRCULAR_WHEN,
    &leafrefs::INVALID_LEAFREF,
    &data_extensions::INVALID_DATA_EXTENSION,
];
