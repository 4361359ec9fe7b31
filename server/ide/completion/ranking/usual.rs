//! How usual things are in published modules: the priors that hold before a file has habits.

use super::surroundings::nearness;
use crate::ide::site::Gap;
use crate::schema::{Builtin, Decl, NodeKind};
use crate::syntax::substatements::Substatements;
use crate::syntax::{Keyword, Stmt};

const LIKE_A_NEIGHBOUR: f32 = 3.0;
const OUT_OF_ORDER: f32 = 0.1;

/// The factor for an own definition that starts just below its use.
const JUST_BELOW: f32 = 3.0;

/// The typedefs of RFC 6991 that most modules need, under any prefix.
const COMMON_TYPEDEFS: [&str; 10] = [
    "counter32",
    "counter64",
    "date-and-time",
    "ip-address",
    "ip-prefix",
    "ipv4-address",
    "ipv6-address",
    "mac-address",
    "port-number",
    "uri",
];

/// Of a statement that would fill `gap`, whose parent's substatements are in `table`.
pub fn statement(keyword: Keyword, gap: &Gap, table: &Substatements) -> f32 {
    let rank = |keyword| table.slot(keyword).map(|it| it.rank);
    let rank_of = |neighbour: Option<Stmt>| rank(neighbour?.keyword());
    let is_too_late = rank_of(gap.previous) > rank(keyword);
    let is_too_early = rank_of(gap.next).is_some_and(|it| Some(it) < rank(keyword));
    let has_its_like = [gap.previous, gap.next].into_iter().flatten().any(|it| it.is(keyword));
    frequency(keyword, gap.parent)
        * OUT_OF_ORDER.powi(i32::from(is_too_late) + i32::from(is_too_early))
        * if has_its_like { LIKE_A_NEIGHBOUR } else { 1.0 }
}

fn frequency(keyword: Keyword, parent: Stmt) -> f32 {
    use Keyword::*;
    let is_top_level = parent.parent().is_none();
    match keyword {
        Grouping | Typedef | Identity | Augment | Import | Revision if is_top_level => 10.0,
        Leaf | Uses | List | Reference if is_top_level => 1.0,
        Description | Reference if parent.is(Import) => 3.0,
        Description if parent.is(Uses) => 1.0,
        Key | Deviate => 100.0,
        Description => 30.0,
        Case if parent.is(Choice) => 20.0,
        Base | Organization | Contact | YangVersion | Input | Argument | ErrorMessage
        | Position => 20.0,
        Leaf | Value | Output | Enum | Bit | Range | Type => 10.0,
        Container | Uses | Length | Pattern => 5.0,
        List | Reference | Default | Mandatory | Config | Feature | Case | Refine => 2.0,
        Units | When | Presence | Choice | LeafList | IfFeature | Include | Rpc | Notification => {
            1.0
        }
        Status | Must | OrderedBy | Deviation => 0.5,
        _ => 0.25,
    }
}

pub fn builtin(builtin: Builtin) -> f32 {
    use Builtin::*;
    match builtin {
        String => 16.0,
        Uint32 => 10.0,
        Boolean | Enumeration => 7.0,
        Empty | Leafref | Uint16 | Uint8 => 5.0,
        Uint64 | Identityref => 3.5,
        Union => 2.0,
        Decimal64 | Int32 => 1.0,
        Binary | Bits | Int64 => 0.4,
        InstanceIdentifier | Int8 | Int16 => 0.2,
    }
}

/// Of a definition in another module.
pub fn foreign(definition: Stmt) -> f32 {
    match definition.keyword() {
        Keyword::Typedef if COMMON_TYPEDEFS.contains(&definition.arg()) => 10.0,
        Keyword::Identity if definition.child(Keyword::Base).is_some() => 0.5,
        Keyword::Grouping => 8.0,
        _ => 2.0,
    }
}

/// Of a definition in the module of `user`. One is mostly written just before it is needed.
pub fn own(definition: Decl, user: Decl) -> f32 {
    let kind = definition.keyword();
    let is_unused = || {
        let is_used_in = |root: Stmt| root.referrers(kind, definition.arg()).any(|it| it != *user);
        !user.tree().root().into_iter().chain(definition.tree().root()).any(is_used_in)
    };
    let is_in_other_file = definition.unit() != user.unit();
    // With the factor for one that ends just above.
    let (prior, just_above) = match kind {
        Keyword::Grouping if is_unused() => (if is_in_other_file { 600.0 } else { 300.0 }, 240.0),
        Keyword::Grouping => (12.0, 8.0),
        Keyword::Typedef if is_unused() => (60.0, 30.0),
        Keyword::Identity => (foreign(*definition), 30.0),
        _ => (12.0, 30.0),
    };
    let (start, here) = (definition.id().index(), user.id().index());
    let closeness = match here.checked_sub(start + definition.descendants().len()) {
        _ if is_in_other_file => 0.0,
        Some(distance) => just_above * nearness(distance),
        None => JUST_BELOW * nearness(start.abs_diff(here)),
    };
    prior * (1.0 + closeness)
}

/// Of a module that so many others import.
pub fn module(users: usize) -> f32 {
    0.5 + (users as f32).sqrt()
}

pub fn function(name: &str) -> f32 {
    match name {
        "not" | "current" | "count" | "derived-from" | "derived-from-or-self" => 1.0,
        _ => 0.1,
    }
}

/// The argument that a statement mostly has, as its absence says the opposite.
pub fn argument(keyword: Keyword) -> Option<&'static str> {
    Some(match keyword {
        Keyword::YangVersion => "1.1",
        Keyword::Config | Keyword::RequireInstance => "false",
        Keyword::Mandatory => "true",
        Keyword::Status => "deprecated",
        Keyword::OrderedBy => "user",
        _ => return None,
    })
}

/// The factor for a step to such a node.
pub fn node(kind: NodeKind) -> f32 {
    if kind.is_operation() { 0.2 } else { 1.0 }
}
