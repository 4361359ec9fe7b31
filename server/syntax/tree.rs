//! One file's statements, as an immutable array in source order.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::FxHashMap;

use super::definitions::Definitions;
use super::grammar::Parse;
use super::holdings::Holdings;
use super::incremental::Moves;
use super::path_names::PathNames;
use super::quoting::ArgumentMap;
use super::referrers::Referrers;
use super::stamps::Stamps;
use super::yin::YinExtension;
use super::{Children, Keyword, LineIndex, Span, Stmt, StmtId, SyntaxError, SyntaxErrorKind};

/// How deep statements may nest. Code that recurses over statements relies on it.
pub const MAX_NESTING: usize = 1000;

/// Twice what a file of the largest size holds when it is laid out as people do.
pub(super) const MAX_STATEMENTS: usize = 8_000_000;

/// Past this many errors the text is not YANG, and more messages would not help.
const MAX_ERRORS: usize = 200;

pub(super) const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum YangVersion {
    V1,
    V1_1,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Yang,
    Yin,
}

/// How an argument's value follows from its source text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Value {
    Absent,
    /// The source text itself.
    Bare,
    /// The source text without its two quotes.
    Quoted,
    /// Decoded on first use, into this element of `Tree::values`.
    Decoded(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Record {
    pub keyword: Keyword,
    pub damaged: bool,
    pub holds: Holdings,
    pub span: Span,
    pub keyword_end: u32,
    pub argument: Span,
    pub value: Value,
    /// The offset of the `{`, or `NONE`.
    pub block_start: u32,
    pub parent: u32,
    /// The index after the last descendant.
    pub next: u32,
}

#[derive(Debug)]
pub struct Tree {
    pub(super) text: String,
    pub(super) records: Vec<Record>,
    /// That of each record, packed so that `all` can skip the others.
    pub(super) keywords: Vec<u8>,
    pub(super) stamps: Stamps,
    /// Statements nest no deeper than this.
    pub(super) height: usize,
    pub(super) values: Vec<OnceLock<Box<str>>>,
    pub(super) yin_extensions: FxHashMap<StmtId, YinExtension>,
    /// Kept for long arguments, where mapping anew for each of many faults would be quadratic.
    pub(super) maps: Mutex<FxHashMap<StmtId, ArgumentMap>>,
    comments: Vec<Span>,
    errors: Vec<SyntaxError>,
    format: Format,
    version: YangVersion,
    root: Option<StmtId>,
    /// The root's children, packed: every importer scans them, and in `records` they lie far apart.
    body: OnceLock<Box<[(Keyword, StmtId)]>>,
    definitions: OnceLock<Definitions>,
    pub(super) uses: OnceLock<Referrers>,
    pub(super) types: OnceLock<Referrers>,
    pub(super) path_names: OnceLock<Arc<PathNames>>,
    pub(super) has_unusual_bytes: OnceLock<bool>,
    /// The last tree that was found to have the same text.
    twin: AtomicU64,
    pub(super) lines: OnceLock<LineIndex>,
    pub(super) grammar: Arc<Parse>,
}

impl Tree {
    pub fn parse(text: String, format: Format) -> Tree {
        match format {
            Format::Yang => super::recovery::parse(&text, None).finish(text, format),
            Format::Yin => super::yin::parse(text, &[]),
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Quick when asked again of the same two.
    pub fn has_text_of(&self, other: &Tree) -> bool {
        let is_same =
            self.twin.load(Ordering::Relaxed) == other.stamps.base || self.text == other.text;
        if is_same {
            self.twin.store(other.stamps.base, Ordering::Relaxed);
        }
        is_same
    }

    /// Whether the text may have a control character or a noncharacter.
    pub fn has_unusual_bytes(&self) -> bool {
        *self.has_unusual_bytes.get_or_init(|| super::has_unusual_bytes(&self.text))
    }

    pub fn format(&self) -> Format {
        self.format
    }

    pub fn yang_version(&self) -> YangVersion {
        self.version
    }

    pub fn errors(&self) -> &[SyntaxError] {
        &self.errors
    }

    /// Whether the statements are exactly what the author wrote, with nothing guessed or skipped.
    pub fn is_well_formed(&self) -> bool {
        use SyntaxErrorKind::{Limit, Malformed};
        !self.errors.iter().any(|error| matches!(error.kind, Malformed | Limit))
    }

    /// In source order, each with its delimiters and without the line break that ends it.
    pub fn comments(&self) -> &[Span] {
        &self.comments
    }

    pub fn lines(&self) -> &LineIndex {
        self.lines.get_or_init(|| LineIndex::new(&self.text))
    }

    /// The line and the column in characters of `offset`, both from 0.
    pub fn line_and_column(&self, offset: usize) -> (usize, usize) {
        self.lines().line_and_column(&self.text, offset)
    }

    /// The `module` or `submodule` statement.
    pub fn root(&self) -> Option<Stmt<'_>> {
        self.root.map(|id| self.statement(id))
    }

    /// The children of the root whose keyword is `wanted`.
    pub fn body(&self, wanted: impl Fn(Keyword) -> bool) -> impl Iterator<Item = Stmt<'_>> {
        let children = || self.root().into_iter().flat_map(Stmt::children);
        let body = self.body.get_or_init(|| children().map(|it| (it.keyword(), it.id())).collect());
        body.iter().filter(move |&&(keyword, _)| wanted(keyword)).map(|&(_, id)| self.statement(id))
    }

    /// The statements that stand in no other: only the root, in a valid file.
    pub fn top_level(&self) -> Children<'_> {
        Children::between(self, 0, self.records.len() as u32)
    }

    pub fn statement(&self, id: StmtId) -> Stmt<'_> {
        Stmt::new(self, id)
    }

    /// Every statement, in source order.
    pub fn statements(&self) -> impl ExactSizeIterator<Item = Stmt<'_>> {
        (0..self.records.len() as u32).map(|index| self.statement(StmtId(index)))
    }

    /// The statements with this keyword at any depth, in source order.
    pub fn all(&self, keyword: Keyword) -> impl Iterator<Item = Stmt<'_>> {
        let found = memchr::memchr_iter(keyword as u8, &self.keywords);
        found.map(|index| self.statement(StmtId(index as u32)))
    }

    /// Those of the names of groupings, or else of typedefs.
    pub(super) fn referrers(&self, definition: Keyword) -> &Referrers {
        let (index, keyword) = match definition {
            Keyword::Grouping => (&self.uses, Keyword::Uses),
            _ => (&self.types, Keyword::Type),
        };
        index.get_or_init(|| Referrers::new(self, keyword))
    }

    /// The statements whose path or expression may have a step with one of these names.
    pub fn paths_through(&self, names: &[&str]) -> Vec<Stmt<'_>> {
        self.path_names.get_or_init(|| Arc::new(PathNames::new(self))).find(self, names)
    }

    /// What the grammar makes of the text, which is parsed on first use. `None` for YIN and past a limit.
    pub fn grammar_tree(&self) -> Option<&tree_sitter::Tree> {
        let bytes = self.text.as_bytes();
        let parse = || super::grammar::parse(bytes.len(), |offset| &bytes[offset..], None);
        self.grammar.get_or_build(|| (self.format == Format::Yang).then(parse)?)
    }

    /// The innermost statement that a cursor at `offset` touches.
    pub fn statement_at(&self, offset: usize) -> Option<Stmt<'_>> {
        let started = self.records.partition_point(|record| record.span.start() <= offset);
        let last = self.statement(StmtId(started.checked_sub(1)? as u32));
        last.with_ancestors().find(|it| it.span().touches(offset))
    }

    pub(super) fn definitions(&self) -> &Definitions {
        self.definitions.get_or_init(|| Definitions::new(self))
    }
}

/// Collects statements in source order: `open`, then the argument and the children, then `close`.
#[derive(Default)]
pub(super) struct TreeBuilder {
    pub records: Vec<Record>,
    pub keywords: Vec<u8>,
    pub stamps: Stamps,
    /// Of the statements that were taken over from another tree.
    pub moves: Moves,
    pub height: usize,
    pub values: Vec<OnceLock<Box<str>>>,
    pub yin_extensions: FxHashMap<StmtId, YinExtension>,
    pub comments: Vec<Span>,
    pub errors: Vec<SyntaxError>,
    /// The statements not yet closed, outermost first.
    pub open: Vec<u32>,
}

impl TreeBuilder {
    pub fn reserve(&mut self, statements: usize) {
        self.records.reserve_exact(statements);
        self.keywords.reserve_exact(statements);
    }

    /// `head` runs from the statement's start to the end of its keyword; in YIN it includes the `<`.
    #[inline(always)]
    pub fn open(&mut self, keyword: Keyword, head: Span) -> StmtId {
        let parent = self.open.last().copied().unwrap_or(NONE);
        if parent != NONE {
            self.records[parent as usize].holds.add(keyword);
        }
        let index = self.records.len() as u32;
        self.open.push(index);
        self.height = self.height.max(self.open.len());
        self.keywords.push(keyword as u8);
        self.records.push(Record {
            keyword,
            damaged: false,
            holds: Holdings::default(),
            span: head,
            keyword_end: head.end,
            argument: Span::empty(head.end()),
            value: Value::Absent,
            block_start: NONE,
            parent,
            next: index + 1,
        });
        StmtId(index)
    }

    /// Why no further statement may be opened.
    #[inline]
    pub fn limit_reached(&self) -> Option<String> {
        if self.open.len() >= MAX_NESTING {
            Some(format!("statements nest deeper than the limit of {MAX_NESTING}"))
        } else if self.records.len() >= MAX_STATEMENTS {
            Some(format!("the file has more statements than the limit of {MAX_STATEMENTS}"))
        } else {
            None
        }
    }

    pub fn is_past_limit(&self) -> bool {
        self.errors.iter().any(|error| error.kind == SyntaxErrorKind::Limit)
    }

    /// Why reading stops, if it does.
    #[inline]
    pub fn too_many_errors(&self) -> Option<String> {
        (self.errors.len() >= MAX_ERRORS)
            .then(|| format!("reading stops after {MAX_ERRORS} syntax errors"))
    }

    /// The innermost open statement.
    pub fn current(&mut self) -> Option<&mut Record> {
        self.open.last().map(|&index| &mut self.records[index as usize])
    }

    #[inline]
    pub fn set_argument(&mut self, span: Span, value: Value) {
        if let Some(record) = self.current() {
            record.argument = span;
            record.value = value;
        }
    }

    /// Room for a value that differs from its source: filled, or empty to be decoded from YANG.
    pub fn decoded(&mut self, value: OnceLock<Box<str>>) -> Value {
        self.values.push(value);
        Value::Decoded(self.values.len() as u32 - 1)
    }

    #[inline]
    pub fn close(&mut self, end: usize) {
        let next = self.records.len() as u32;
        if let Some(record) = self.current() {
            record.span.end = end as u32;
            record.next = next;
        }
        self.open.pop();
    }

    pub fn finish(mut self, text: String, format: Format) -> Tree {
        while let Some(record) = self.current() {
            record.damaged = true;
            self.close(text.len());
        }
        self.errors.sort_by_key(|error| error.span);
        if self.records.capacity() > self.records.len() + self.records.len() / 8 {
            self.records.shrink_to_fit();
        }
        let mut tree = Tree {
            text,
            records: self.records,
            keywords: self.keywords,
            stamps: self.stamps,
            height: self.height,
            values: self.values,
            yin_extensions: self.yin_extensions,
            maps: Mutex::default(),
            comments: self.comments,
            errors: self.errors,
            format,
            version: YangVersion::V1,
            root: None,
            body: OnceLock::new(),
            definitions: OnceLock::new(),
            uses: OnceLock::new(),
            types: OnceLock::new(),
            path_names: OnceLock::new(),
            has_unusual_bytes: OnceLock::new(),
            twin: AtomicU64::new(u64::MAX),
            lines: OnceLock::new(),
            grammar: Arc::default(),
        };
        let is_root = |it: &Stmt| matches!(it.keyword(), Keyword::Module | Keyword::Submodule);
        tree.root = tree.top_level().find(is_root).map(Stmt::id);
        // A mistyped version gets its own error; the newer rules then raise the fewest others.
        let declared = tree
            .root()
            .and_then(|root| tree.all(Keyword::YangVersion).find(|it| it.parent() == Some(root)));
        if declared.is_some_and(|version| version.arg() != "1") {
            tree.version = YangVersion::V1_1;
        }
        tree
    }
}
