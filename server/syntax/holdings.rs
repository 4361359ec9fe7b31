//! Which keywords stand directly in a statement, so that looking for an absent one reads no child.

use super::Keyword;

/// Keywords that are seldom asked for share a bit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Holdings(u32);

static BITS: [u32; Keyword::COUNT] = {
    use Keyword::*;
    let own = [
        Augment,
        Base,
        Bit,
        Config,
        Default,
        Enum,
        FractionDigits,
        Grouping,
        IfFeature,
        Key,
        Length,
        Mandatory,
        MaxElements,
        MinElements,
        Must,
        Path,
        Pattern,
        Prefixed,
        Presence,
        Range,
        Refine,
        RequireInstance,
        Status,
        Type,
        Typedef,
        Unique,
        Units,
        Unknown,
        Uses,
        Value,
        When,
    ];
    let (mut bits, mut index) = ([1 << own.len(); Keyword::COUNT], 0);
    while index < own.len() {
        bits[own[index] as usize] = 1 << index;
        index += 1;
    }
    bits
};

impl Holdings {
    #[inline]
    pub fn add(&mut self, keyword: Keyword) {
        self.0 |= BITS[keyword as usize];
    }

    #[inline]
    pub fn may_have(self, keyword: Keyword) -> bool {
        self.0 & BITS[keyword as usize] != 0
    }
}
