//! Which statement may stand where, how often, and in which canonical order (RFC 7950 section 14,
//! RFC 6020 section 12). Validation, completion and the formatter all read this one table.

use std::sync::LazyLock;

use super::{Keyword, Stmt, YangVersion};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cardinality {
    Never,
    Optional,
    Required,
    Any,
}

#[derive(Clone, Copy, Debug)]
pub struct Slot {
    pub keyword: Keyword,
    /// The place in the canonical order. Statements of equal rank mix freely.
    pub rank: u8,
    in_yang_1: Cardinality,
    in_yang_1_1: Cardinality,
}

impl Slot {
    pub fn cardinality(self, version: YangVersion) -> Cardinality {
        match version {
            YangVersion::V1 => self.in_yang_1,
            YangVersion::V1_1 => self.in_yang_1_1,
        }
    }
}

/// The substatements that one kind of statement allows. Extensions are allowed everywhere.
#[derive(Debug)]
pub struct Substatements {
    slots: Vec<Slot>,
    required: Vec<Keyword>,
    by_keyword: [Option<u8>; Keyword::COUNT],
}

impl Substatements {
    pub fn of_keyword(keyword: Keyword) -> &'static Substatements {
        static TABLE: LazyLock<Vec<Substatements>> = LazyLock::new(|| {
            let keywords = Keyword::ALL.iter().chain(&[Keyword::Prefixed, Keyword::Unknown]);
            keywords.map(|&keyword| Substatements::read(layout(keyword))).collect()
        });
        &TABLE[keyword as usize]
    }

    /// As `of_keyword`, but narrowed by the argument of a `deviate`.
    #[inline]
    pub fn of(statement: Stmt) -> &'static Substatements {
        static DEVIATES: LazyLock<[Substatements; 4]> = LazyLock::new(|| {
            [
                "",
                "units? must* unique* default*/? config? mandatory? min-elements? max-elements?",
                "type? units? default? config? mandatory? min-elements? max-elements?",
                "units? must* unique* default*/?",
            ]
            .map(Substatements::read)
        });
        match statement.keyword() {
            Keyword::Deviate => match statement.arg() {
                "not-supported" => &DEVIATES[0],
                "add" => &DEVIATES[1],
                "replace" => &DEVIATES[2],
                "delete" => &DEVIATES[3],
                _ => Substatements::of_keyword(Keyword::Deviate),
            },
            keyword => Substatements::of_keyword(keyword),
        }
    }

    /// In canonical order.
    pub fn slots(&self) -> &[Slot] {
        &self.slots
    }

    pub fn required(&self) -> &[Keyword] {
        &self.required
    }

    pub fn slot(&self, keyword: Keyword) -> Option<Slot> {
        self.by_keyword[keyword as usize].map(|index| self.slots[index as usize])
    }

    pub fn cardinality(&self, keyword: Keyword, version: YangVersion) -> Cardinality {
        self.slot(keyword).map_or(Cardinality::Never, |slot| slot.cardinality(version))
    }

    /// Reads the notation of `layout`.
    pub fn read(layout: &str) -> Substatements {
        let layout = layout
            .replace(
                "BODY",
                "extension*,feature*,identity*,SCOPE,DATA,augment*,rpc*,notification*,deviation*",
            )
            .replace("NESTED", "action*/- notification*/-")
            .replace("SCOPE", "typedef*,grouping*")
            .replace("DATA", "container*,leaf*,leaf-list*,list*,choice*,anydata*/-,anyxml*,uses*")
            .replace("ERRORS", "error-message? error-app-tag?")
            .replace("DOCS", "description? reference?");
        let mut table = Substatements {
            slots: Vec::new(),
            required: Vec::new(),
            by_keyword: [None; Keyword::COUNT],
        };
        for (rank, group) in layout.split_whitespace().enumerate() {
            for entry in group.split(',') {
                let name = entry.trim_end_matches(['?', '!', '*', '/', '-']);
                let marks = &entry.as_bytes()[name.len()..];
                let keyword = Keyword::from_name(name);
                debug_assert!(keyword.is_builtin(), "{entry} names no keyword");
                table.by_keyword[keyword as usize] = Some(table.slots.len() as u8);
                table.required.extend((marks == b"!").then_some(keyword));
                table.slots.push(Slot {
                    keyword,
                    rank: rank as u8,
                    in_yang_1: cardinality(marks.last()),
                    in_yang_1_1: cardinality(marks.first()),
                });
            }
        }
        table
    }
}

fn cardinality(mark: Option<&u8>) -> Cardinality {
    match mark {
        Some(b'?') => Cardinality::Optional,
        Some(b'!') => Cardinality::Required,
        Some(b'*') => Cardinality::Any,
        _ => Cardinality::Never,
    }
}

/// `?` is at most once, `!` once, `*` any number and `-` never. A mark after `/` is YANG 1's.
/// Commas join statements of one rank; capitals are the abbreviations of `Substatements::read`.
fn layout(keyword: Keyword) -> &'static str {
    use Keyword::*;
    match keyword {
        Module => {
            "yang-version? namespace! prefix! import* include* organization? contact? DOCS revision* BODY"
        }
        Submodule => {
            "yang-version? belongs-to! import* include* organization? contact? DOCS revision* BODY"
        }
        Import => "prefix! revision-date? description?/- reference?/-",
        Include => "revision-date? description?/- reference?/-",
        BelongsTo => "prefix!",
        Revision | When => "DOCS",
        Extension => "argument? status? DOCS",
        Argument => "yin-element?",
        Identity => "if-feature*/- base*/? status? DOCS",
        Feature => "if-feature* status? DOCS",
        Typedef => "type! units? default? status? DOCS",
        Type => {
            "fraction-digits? range? length? pattern* enum* bit* path? require-instance? base*/? type*"
        }
        Range | Length | Must => "ERRORS DOCS",
        Pattern => "modifier?/- ERRORS DOCS",
        Enum => "if-feature*/- value? status? DOCS",
        Bit => "if-feature*/- position? status? DOCS",
        Grouping => "status? DOCS SCOPE DATA NESTED",
        Container => "when? if-feature* must* presence? config? status? DOCS SCOPE DATA NESTED",
        Leaf => "when? if-feature* type! units? must* default? config? mandatory? status? DOCS",
        LeafList => {
            "when? if-feature* type! units? must* default*/- config? min-elements? max-elements? ordered-by? status? DOCS"
        }
        List => {
            "when? if-feature* must* key? unique* config? min-elements? max-elements? ordered-by? status? DOCS SCOPE DATA NESTED"
        }
        Choice => {
            "when? if-feature* default? config? mandatory? status? DOCS case*,container*,leaf*,leaf-list*,list*,choice*/-,anydata*/-,anyxml*"
        }
        Case => "when? if-feature* status? DOCS DATA",
        Anydata | Anyxml => "when? if-feature* must* config? mandatory? status? DOCS",
        Uses => "when? if-feature* status? DOCS refine* augment*",
        Refine => {
            "if-feature*/- must* presence? default*/? config? mandatory? min-elements? max-elements? DOCS"
        }
        Augment => "when? if-feature* status? DOCS DATA,case*,action*/-,notification*/-",
        Rpc | Action => "if-feature* status? DOCS SCOPE input? output?",
        Input | Output => "must*/- SCOPE DATA",
        Notification => "if-feature* must*/- status? DOCS SCOPE DATA",
        Deviation => "DOCS deviate*",
        Deviate => {
            "type? units? must* unique* default*/? config? mandatory? min-elements? max-elements?"
        }
        _ => "",
    }
}

/// The parts of a module, in the order that the grammar demands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Section {
    Header,
    Linkage,
    Meta,
    Revisions,
    Body,
}

impl Section {
    /// Where a substatement of `module` belongs. An extension belongs anywhere.
    pub fn of(keyword: Keyword) -> Option<Section> {
        use Keyword::*;
        Some(match keyword {
            YangVersion | Namespace | Prefix | BelongsTo => Section::Header,
            Import | Include => Section::Linkage,
            Organization | Contact | Description | Reference => Section::Meta,
            Revision => Section::Revisions,
            _ => Substatements::of_keyword(Module).slot(keyword).map(|_| Section::Body)?,
        })
    }
}
