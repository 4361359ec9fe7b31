//! The values of XPath 1.0, and the conversions that need no tree.

use std::borrow::Cow;
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::data::tree::ItemId;
use crate::data::values::Convention;
use crate::syntax::argument::is_space;

/// An item, or with `TEXT` set the text node in it.
pub(super) type NodeRef = u32;
pub(super) const TEXT: NodeRef = 1 << 31;

pub(super) fn item_of(node: NodeRef) -> ItemId {
    node & !TEXT
}

/// Why a result may be wrong.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Doubt(u8);

impl Doubt {
    pub const NONE: Doubt = Doubt(0);
    /// It read what has a reported fault.
    pub const FAULTY: Doubt = Doubt(1);
    /// It read where the document has only a part of the data.
    pub const OUTSIDE: Doubt = Doubt(2);
    /// It depends on a module that is not found, or cannot be evaluated.
    pub const UNKNOWN: Doubt = Doubt(4);
    /// It is right, but only while the tree is altered for this `when`.
    pub(super) const TENTATIVE: Doubt = Doubt(8);

    pub fn has(self, cause: Doubt) -> bool {
        self.0 & cause.0 != 0
    }

    pub fn is_none(self) -> bool {
        self == Doubt::NONE
    }

    pub(super) fn without(self, cause: Doubt) -> Doubt {
        Doubt(self.0 & !cause.0)
    }
}

impl std::ops::BitOrAssign for Doubt {
    fn bitor_assign(&mut self, other: Doubt) {
        self.0 |= other.0;
    }
}

#[derive(Clone)]
pub(super) enum Value<'a> {
    Nodes(Nodes<'a>),
    Boolean(bool),
    Number(f64),
    Text(Cow<'a, str>),
}

pub(super) type Few = SmallVec<[NodeRef; 4]>;

/// In document order, each once.
#[derive(Clone)]
pub(super) enum Nodes<'a> {
    Few(Few),
    Kept(Rc<Selection<'a>>),
}

/// A result that is kept, with what has been worked out about it.
#[derive(Default)]
pub(super) struct Selection<'a> {
    pub nodes: Few,
    pub by_value: OnceCell<Index<'a>>,
    /// By the address of the key's expression.
    pub by_key: RefCell<FxHashMap<usize, Rc<Index<'a>>>>,
    pub numbers: OnceCell<(Numbers, Doubt)>,
}

#[derive(Default)]
pub(super) struct Index<'a> {
    pub nodes: FxHashMap<Cow<'a, str>, Few>,
    pub has_identities: bool,
    /// Whether any value is no integer, so that a number can have other spellings.
    pub has_non_integers: bool,
    /// Those of its values.
    pub conventions: Vec<Convention>,
    pub doubt: Doubt,
}

/// Of the values of a node-set. The bounds pass over what is no number.
#[derive(Clone, Copy)]
pub(super) struct Numbers {
    pub least: f64,
    pub greatest: f64,
    pub sum: f64,
}

impl Nodes<'_> {
    pub fn one(node: NodeRef) -> Self {
        Nodes::Few(SmallVec::from_slice(&[node]))
    }
}

impl std::ops::Deref for Nodes<'_> {
    type Target = [NodeRef];

    fn deref(&self) -> &[NodeRef] {
        match self {
            Nodes::Few(nodes) => nodes,
            Nodes::Kept(selection) => &selection.nodes,
        }
    }
}

impl Value<'_> {
    pub fn is_true(&self) -> bool {
        match self {
            Value::Nodes(nodes) => !nodes.is_empty(),
            Value::Boolean(it) => *it,
            Value::Number(it) => *it != 0.0 && !it.is_nan(),
            Value::Text(it) => !it.is_empty(),
        }
    }
}

/// XPath 1.0 has no exponent and no plus sign.
pub(super) fn number_of(text: &str) -> f64 {
    let text = text.trim_matches(is_space);
    let is_plain =
        text.strip_prefix('-').unwrap_or(text).bytes().all(|it| it.is_ascii_digit() || it == b'.');
    text.parse().ok().filter(|_| is_plain).unwrap_or(f64::NAN)
}

pub(super) fn text_of(number: f64) -> String {
    match number {
        f64::INFINITY => "Infinity".into(),
        f64::NEG_INFINITY => "-Infinity".into(),
        0.0 => "0".into(),
        _ => number.to_string(),
    }
}
