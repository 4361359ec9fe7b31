//! What several language rules need. Rules use this and never each other, and this uses no rule.

mod cycles;
mod lost_augments;
mod missing;
mod nodes;
mod statements;
mod targets;

pub use cycles::cyclic_edges;
pub use missing::{Advice, describe_failure, describe_missing};
pub use nodes::{
    VALUE_NODES, climbed_to, config_deviation, config_source, forbidden_addition,
    foreign_operation, later, leafref_fault, named_case,
};
pub use statements::{REFERRING, has_unreadable_part, missing_revision, report_newer, table_of};
pub use targets::{inapplicable_properties, path_of, schema_path, target_of};
