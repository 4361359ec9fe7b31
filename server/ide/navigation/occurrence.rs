//! A name in a file, and the statements that it stands for.

use std::sync::Arc;

use smallvec::SmallVec;

use crate::ide::Location;
use crate::schema::{Decl, Node, NodeKind, Schema, Status, Unit};
use crate::syntax::quoting::ArgumentMap;
use crate::syntax::{Keyword, Span, Stmt, StmtId};
use crate::workspace::SourceFile;

/// A prefix is an occurrence of its own, apart from the name that follows it.
#[derive(Clone)]
pub struct Occurrence<'a> {
    pub statement: Decl<'a>,
    pub name: &'a str,
    /// More than one if `+` splits the name.
    pub pieces: Pieces,
    /// The kind of statement that a name in this place stands for; `Leaf` for any node.
    pub expected: Keyword,
    pub is_declaration: bool,
    /// Several if a grouping's path leads to different nodes where it is used.
    pub meanings: Meanings<'a>,
    /// Whether uses of the grouping or typedef in other modules could add meanings.
    pub depends_on_use: bool,
}

pub type Pieces = SmallVec<[Span; 1]>;
pub type Meanings<'a> = SmallVec<[Meaning<'a>; 1]>;

#[derive(Clone, Copy)]
pub struct Meaning<'a> {
    /// For a prefix this is the `prefix` statement.
    pub decl: Decl<'a>,
    /// The node that a path reached.
    pub node: Option<Node<'a>>,
}

/// A declaration, the same in every schema.
#[derive(Clone)]
pub struct Symbol {
    pub file: Arc<SourceFile>,
    id: StmtId,
}

impl Occurrence<'_> {
    pub fn span(&self) -> Span {
        self.pieces.iter().copied().reduce(Span::cover).unwrap_or_default()
    }

    pub fn means(&self, symbol: &Symbol) -> bool {
        self.symbols().any(|it| it == *symbol)
    }

    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.meanings.iter().filter(|it| !it.is_unwritten()).map(|it| Symbol::of(it.decl))
    }
}

/// The source of a range of an argument's value, without the quotes and `+` signs inside it.
pub fn pieces(map: &ArgumentMap, range: std::ops::Range<usize>) -> Pieces {
    let whole = map.span_of(range.clone());
    if whole.range().len() == range.len() {
        return Pieces::from_buf([whole]);
    }
    let mut pieces = Pieces::new();
    for byte in range.map(|offset| map.span_of(offset..offset + 1)) {
        match pieces.last_mut().filter(|last| last.meets(byte)) {
            Some(last) => *last = last.cover(byte),
            None => pieces.push(byte),
        }
    }
    pieces
}

impl<'a> Meaning<'a> {
    pub fn of(decl: Decl<'a>) -> Meaning<'a> {
        Meaning { decl, node: None }
    }

    pub fn of_node(node: Node<'a>) -> Option<Meaning<'a>> {
        Some(Meaning { decl: node.decl()?, node: Some(node) })
    }

    /// An `input` or `output` that is not written out has its operation's statement.
    fn is_unwritten(self) -> bool {
        self.node.is_some_and(|node| node.is_implicit() && node.kind() != NodeKind::Case)
    }

    pub fn is_retired(self) -> bool {
        self.node.map_or_else(|| self.decl.status(), Node::status) != Status::Current
    }
}

impl Symbol {
    pub fn new(file: &Arc<SourceFile>, statement: Stmt) -> Symbol {
        Symbol { file: file.clone(), id: statement.id() }
    }

    pub fn of(decl: Decl) -> Symbol {
        Symbol::new(decl.file(), *decl)
    }

    pub fn statement(&self) -> Stmt<'_> {
        self.file.tree.statement(self.id)
    }

    pub fn name(&self) -> &str {
        let statement = self.statement();
        if statement.has_arg() { statement.arg() } else { statement.keyword_text() }
    }

    /// Of the name.
    pub fn location(&self) -> Location {
        let statement = self.statement();
        let span = if statement.has_arg() { statement.value_span() } else { statement.arg_span() };
        Location { file: self.file.clone(), span }
    }

    pub fn is_node(&self) -> bool {
        let keyword = self.statement().keyword();
        keyword.defines_schema_node() || keyword == Keyword::Prefixed
    }

    /// An enum or a bit.
    pub fn is_member(&self) -> bool {
        matches!(self.statement().keyword(), Keyword::Enum | Keyword::Bit)
    }

    /// Whether a path decides what its name means, so that a grouping may name it unknowingly.
    pub fn is_found_by_paths(&self) -> bool {
        self.is_node() || self.is_member()
    }

    pub fn decl_in<'a>(&self, schema: &'a Schema) -> Option<Decl<'a>> {
        Some(unit_of(schema, &self.file)?.decl(self.id))
    }
}

/// `file`, or a copy of it, in a schema that may have been made for another.
pub fn unit_of<'a>(schema: &'a Schema, file: &SourceFile) -> Option<Unit<'a>> {
    let units = schema.modules().flat_map(|module| module.units());
    std::iter::once(schema.unit()).chain(units).find(|unit| unit.file().is_copy_of(file))
}

impl PartialEq for Symbol {
    fn eq(&self, other: &Symbol) -> bool {
        self.id == other.id
            && (Arc::ptr_eq(&self.file, &other.file) || self.file.is_copy_of(&other.file))
    }
}
