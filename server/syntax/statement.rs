//! A view of one statement of a tree.

use std::ops::Range;
use std::sync::PoisonError;

use super::quoting::{self, ArgumentMap};
use super::tree::{NONE, Record, Value};
use super::{Format, Keyword, Span, Tree};

/// A statement's place in its tree. Ids follow source order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StmtId(pub(super) u32);

impl StmtId {
    /// How many statements of its tree come before it.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy)]
pub struct Stmt<'a> {
    tree: &'a Tree,
    id: StmtId,
}

impl<'a> Stmt<'a> {
    pub(super) fn new(tree: &'a Tree, id: StmtId) -> Stmt<'a> {
        Stmt { tree, id }
    }

    #[inline]
    pub(super) fn record(self) -> &'a Record {
        &self.tree.records[self.id.0 as usize]
    }

    pub fn tree(self) -> &'a Tree {
        self.tree
    }

    pub fn id(self) -> StmtId {
        self.id
    }

    pub fn keyword(self) -> Keyword {
        self.record().keyword
    }

    pub fn is(self, keyword: Keyword) -> bool {
        self.keyword() == keyword
    }

    /// The keyword as YANG writes it, such as `leaf` or `sv:module-version`.
    pub fn keyword_text(self) -> &'a str {
        if self.keyword().is_builtin() {
            return self.keyword().name();
        }
        match (self.tree.format() == Format::Yin)
            .then(|| self.tree.yin_extensions.get(&self.id))
            .flatten()
        {
            Some(extension) => &extension.keyword,
            None => &self.tree.text[self.keyword_span().range()],
        }
    }

    /// The prefix and the name of an extension's use.
    #[inline]
    pub fn extension_name(self) -> Option<(&'a str, &'a str)> {
        let text = self.is(Keyword::Prefixed).then(|| self.keyword_text())?;
        let colon = text.bytes().position(|byte| byte == b':')?;
        Some((&text[..colon], &text[colon + 1..]))
    }

    /// From the keyword to the `;` or `}`.
    pub fn span(self) -> Span {
        self.record().span
    }

    pub fn keyword_span(self) -> Span {
        let angle_bracket = u32::from(self.tree.format() == Format::Yin);
        Span { start: self.span().start + angle_bracket, end: self.record().keyword_end }
    }

    /// From the `{` to the end of the statement.
    pub fn block_span(self) -> Option<Span> {
        let start = self.record().block_start;
        (start != NONE).then(|| Span { start, end: self.span().end })
    }

    /// Whether the parser had to guess at a part of this statement.
    pub fn is_damaged(self) -> bool {
        self.record().damaged
    }

    pub fn has_arg(self) -> bool {
        self.record().value != Value::Absent
    }

    /// Whether the argument is one quoted string whose text is its value.
    pub fn is_quoted_verbatim(self) -> bool {
        self.record().value == Value::Quoted
    }

    /// The argument's value after unquoting and joining; empty if there is no argument.
    #[inline(always)]
    pub fn arg(self) -> &'a str {
        let Record { argument, value, .. } = *self.record();
        let quotes = match value {
            Value::Absent => return "",
            Value::Decoded(index) => return self.decoded(index),
            Value::Bare => 0,
            Value::Quoted => 1,
        };
        &self.tree.text[argument.start() + quotes..argument.end() - quotes]
    }

    #[inline(never)]
    fn decoded(self, index: u32) -> &'a str {
        let decode = || quoting::decode(&self.tree.text, self.record().argument).into();
        self.tree.values[index as usize].get_or_init(decode)
    }

    /// The argument as written, with its quotes and `+` signs; the keyword if there is none.
    pub fn arg_span(self) -> Span {
        if self.has_arg() { self.record().argument } else { self.keyword_span() }
    }

    /// The source of the argument's value, without the outer quotes.
    pub fn value_span(self) -> Span {
        self.span_of(0..self.arg().len())
    }

    /// The source of a range of the argument's value.
    pub fn span_of(self, range: Range<usize>) -> Span {
        const LONG_ARGUMENT: usize = 1024;
        if self.arg_span().range().len() < LONG_ARGUMENT {
            return self.arg_map().span_of(range);
        }
        let mut maps = self.tree.maps.lock().unwrap_or_else(PoisonError::into_inner);
        maps.entry(self.id()).or_insert_with(|| self.arg_map()).span_of(range)
    }

    /// Converts between offsets in the argument's value and offsets in the file.
    pub fn arg_map(self) -> ArgumentMap {
        ArgumentMap::new(self)
    }

    #[inline]
    pub fn parent(self) -> Option<Stmt<'a>> {
        let parent = self.record().parent;
        (parent != NONE).then(|| Stmt::new(self.tree, StmtId(parent)))
    }

    /// From the parent outwards.
    pub fn ancestors(self) -> impl Iterator<Item = Stmt<'a>> {
        std::iter::successors(self.parent(), |it| it.parent())
    }

    /// This one, and then its ancestors.
    pub fn with_ancestors(self) -> impl Iterator<Item = Stmt<'a>> {
        std::iter::successors(Some(self), |it| it.parent())
    }

    #[inline]
    pub fn children(self) -> Children<'a> {
        Children::between(self.tree, self.id.0 + 1, self.record().next)
    }

    pub(super) fn with_later_siblings(self) -> Children<'a> {
        let end = self.parent().map_or(self.tree.records.len() as u32, |it| it.record().next);
        Children::between(self.tree, self.id.0, end)
    }

    /// False only if no child has this keyword.
    #[inline]
    pub fn may_hold(self, keyword: Keyword) -> bool {
        self.record().holds.may_have(keyword)
    }

    #[inline]
    pub fn children_of(self, keyword: Keyword) -> impl Iterator<Item = Stmt<'a>> {
        let end = if self.may_hold(keyword) { self.record().next } else { 0 };
        Children::between(self.tree, self.id.0 + 1, end).filter(move |child| child.is(keyword))
    }

    #[inline]
    pub fn child(self, keyword: Keyword) -> Option<Stmt<'a>> {
        self.children_of(keyword).next()
    }

    pub fn child_arg(self, keyword: Keyword) -> Option<&'a str> {
        self.child(keyword).map(Stmt::arg)
    }

    /// Everything inside the statement, in source order.
    pub fn descendants(self) -> impl ExactSizeIterator<Item = Stmt<'a>> {
        (self.id.0 + 1..self.record().next).map(move |index| Stmt::new(self.tree, StmtId(index)))
    }

    /// Those of `descendants` with this keyword, without a look at the others.
    pub fn descendants_of(self, keyword: Keyword) -> impl Iterator<Item = Stmt<'a>> {
        let first = self.id.0 + 1;
        let keywords = &self.tree.keywords[first as usize..self.record().next as usize];
        let found = memchr::memchr_iter(keyword as u8, keywords);
        found.map(move |index| Stmt::new(self.tree, StmtId(first + index as u32)))
    }

    /// This one, and then everything inside it.
    pub fn with_descendants(self) -> impl Iterator<Item = Stmt<'a>> {
        std::iter::once(self).chain(self.descendants())
    }

    /// A part of the statement with its descendants, of which it is number 0.
    pub fn subtree(self, part: Range<usize>) -> impl Iterator<Item = Stmt<'a>> {
        let ids = (self.id.0..self.record().next).take(part.end).skip(part.start);
        ids.map(move |index| Stmt::new(self.tree, StmtId(index)))
    }

    /// Whether `other` is this statement or stands inside it.
    pub fn contains(self, other: Stmt) -> bool {
        std::ptr::eq(self.tree, other.tree) && (self.id.0..self.record().next).contains(&other.id.0)
    }

    /// The statements inside that give the name of a `grouping` or a `typedef`, with any prefix.
    pub fn referrers(self, definition: Keyword, name: &str) -> impl Iterator<Item = Stmt<'a>> {
        self.tree.referrers(definition).find(self, name)
    }

    /// The first child that is a definition with this keyword and name.
    pub fn definition(self, keyword: Keyword, name: &str) -> Option<Stmt<'a>> {
        self.may_hold(keyword).then(|| self.tree.definitions().find(self, keyword, name))?
    }
}

impl PartialEq for Stmt<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id && std::ptr::eq(self.tree, other.tree)
    }
}

impl Eq for Stmt<'_> {}

impl std::fmt::Debug for Stmt<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{} {:?}", self.keyword_text(), self.arg())
    }
}

#[derive(Clone)]
pub struct Children<'a> {
    tree: &'a Tree,
    next: u32,
    end: u32,
}

impl<'a> Children<'a> {
    pub(super) fn between(tree: &'a Tree, next: u32, end: u32) -> Children<'a> {
        Children { tree, next, end }
    }
}

impl<'a> Iterator for Children<'a> {
    type Item = Stmt<'a>;

    #[inline]
    fn next(&mut self) -> Option<Stmt<'a>> {
        let child = (self.next < self.end).then(|| Stmt::new(self.tree, StmtId(self.next)))?;
        self.next = child.record().next;
        Some(child)
    }
}
