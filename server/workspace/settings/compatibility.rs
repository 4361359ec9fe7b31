//! The table `[compatibility]`. Its comments are the descriptions in the JSON schema.

use schemars::JsonSchema;
use serde::Deserialize;

/// The team's own class for the kinds of change on which projects differ.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Compatibility {
    /// The gravest class of a change to a grouping that no schema tree and no other module uses.
    #[schemars(with = "Rating")]
    pub groupings: Option<Rating>,
    /// Data definitions or cases in another order.
    #[schemars(with = "Rating")]
    pub reordering: Option<Rating>,
    /// Another number for an enum or a bit that had no `value` or `position`.
    #[schemars(with = "Rating")]
    pub implicit_values: Option<Rating>,
    /// A `units` statement that is added, changed or removed.
    #[schemars(with = "Rating")]
    pub units: Option<Rating>,
    /// A node that is new and mandatory, or made mandatory, in state data, output or a notification.
    #[schemars(with = "Rating")]
    pub mandatory_state: Option<Rating>,
    /// A status that goes back to `current` or from `obsolete` to `deprecated`.
    #[schemars(with = "Rating")]
    pub undeprecating: Option<Rating>,
    /// A status that becomes `obsolete`.
    #[schemars(with = "Rating")]
    pub obsoleting: Option<Rating>,
    /// Another `yang-version`.
    #[schemars(with = "Rating")]
    pub yang_version: Option<Rating>,
    /// A change that cannot be proved compatible, such as a rewritten `must`.
    #[schemars(with = "Rating")]
    pub unproven: Option<Rating>,
    /// A change of indentation, line breaks or quotes alone.
    pub layout: TextRating,
    /// A change of comments alone.
    pub comments: TextRating,
    /// Modules whose removal has been reviewed, and is not reported as module-removed.
    pub retired: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Rating {
    Editorial,
    Compatible,
    Breaking,
}

/// What is `unchanged` needs no release.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum TextRating {
    Unchanged,
    #[default]
    Editorial,
}
