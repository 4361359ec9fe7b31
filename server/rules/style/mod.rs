//! What is legal but untidy, and the guidelines of RFC 8407.

mod guidelines;
#[cfg(test)]
mod tests;
mod tidiness;

use super::Rule;

pub(super) static RULES: &[&Rule] =
    &[&tidiness::UNUSED_IMPORT, &tidiness::UNUSED_DEFINITION, &tidiness::REVISION_ORDER];

/// These run only with `guidelines` on, or with a severity of their own.
pub(super) static GUIDELINES: &[&Rule] = &[
    &guidelines::DOCUMENTATION,
    &guidelines::BOILERPLATE,
    &guidelines::NAMING,
    &guidelines::EXPLICIT_DEFAULT,
    &guidelines::CANONICAL_ORDER,
    &guidelines::TOP_LEVEL_MANDATORY,
    &guidelines::SUBMODULE_REVISION,
    &guidelines::PORTABILITY,
];
