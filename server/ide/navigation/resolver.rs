//! Finds the names in a statement, and what each means.

use rustc_hash::FxHashMap;

use super::instances::Instances;
use super::occurrence::{Meaning, Meanings, Occurrence, Pieces, pieces};
use crate::schema::{Builtin, DataExtension, Decl, Node, Unit};
use crate::syntax::argument::name::{QName, words};
use crate::syntax::argument::{if_feature, is_space};
use crate::syntax::quoting::ArgumentMap;
use crate::syntax::{Format, Keyword, Span};

/// At how many uses a statement of a grouping is resolved.
const SOME_USES: usize = 32;
const ALL_USES: usize = 50_000;

/// How many nodes all the steps such as `//` may look at.
const SOME_NODES: usize = 50_000;
const ALL_NODES: usize = 2_000_000;

/// Serves one schema, and remembers what its statements have in common.
pub struct Resolver<'a> {
    pub instances: Instances<'a>,
    pub(super) nodes_left: usize,
    prefixes: FxHashMap<Unit<'a>, FxHashMap<&'a str, Decl<'a>>>,
}

/// The occurrences of one statement, as they are found.
pub(super) struct Names<'a, 'r> {
    pub resolver: &'r mut Resolver<'a>,
    pub statement: Decl<'a>,
    pub depends_on_use: bool,
    map: Option<ArgumentMap>,
    found: Vec<Occurrence<'a>>,
}

impl<'a> Resolver<'a> {
    /// For showing things, where some of a grouping's uses are enough.
    pub fn quick() -> Resolver<'a> {
        Resolver {
            instances: Instances::new(SOME_USES),
            nodes_left: SOME_NODES,
            prefixes: FxHashMap::default(),
        }
    }

    pub fn thorough() -> Resolver<'a> {
        Resolver { instances: Instances::new(ALL_USES), nodes_left: ALL_NODES, ..Resolver::quick() }
    }

    /// Whether a limit may have kept it from finding a meaning.
    pub fn has_given_up(&self) -> bool {
        self.instances.is_truncated || self.nodes_left == 0
    }

    /// Those in the statement's keyword and argument, in source order.
    pub fn occurrences(&mut self, statement: Decl<'a>) -> Vec<Occurrence<'a>> {
        let mut names = Names {
            resolver: self,
            statement,
            depends_on_use: false,
            map: None,
            found: Vec::new(),
        };
        if statement.is(Keyword::Prefixed) {
            names.extension_keyword();
        }
        if statement.has_arg() {
            names.argument();
        }
        names.found
    }

    /// The one that a cursor at `offset` touches.
    pub fn occurrence_at(&mut self, unit: Unit<'a>, offset: usize) -> Option<Occurrence<'a>> {
        let statement = unit.decl_at(offset)?;
        let mut found = self.occurrences(statement);
        // The quotes of a name that is the whole argument count as part of it.
        let is_on_argument = statement.has_arg() && statement.arg_span().touches(offset);
        let index = (found.iter().rposition(|it| it.span().touches(offset)))
            .or_else(|| found.iter().position(|it| is_on_argument && it.name == statement.arg()))?;
        Some(found.swap_remove(index))
    }

    /// The `prefix` statement that declares `prefix`.
    pub fn prefix(&mut self, unit: Unit<'a>, prefix: &str) -> Option<Decl<'a>> {
        let declared = self.prefixes.entry(unit).or_insert_with(|| {
            let linkages =
                unit.tree().body(|it| matches!(it, Keyword::Import | Keyword::BelongsTo));
            let linkages = linkages.map(|it| unit.decl(it.id()));
            let mut declared = FxHashMap::default();
            for holder in unit.root().into_iter().chain(linkages) {
                if let Some(statement) = holder.child(Keyword::Prefix) {
                    declared.entry(statement.arg()).or_insert(statement);
                }
            }
            declared
        });
        declared.get(prefix).copied()
    }
}

/// The first statement of the file that an `import`, `include` or `belongs-to` leads to.
pub fn linked_root(linkage: Decl<'_>) -> Option<Decl<'_>> {
    match linkage.keyword() {
        Keyword::BelongsTo => linkage.module().main().root().filter(|it| it.is(Keyword::Module)),
        _ => linkage.unit().link(linkage.id())?.unit?.root(),
    }
}

impl<'a> Names<'a, '_> {
    fn argument(&mut self) {
        use Keyword::*;
        let statement = self.statement;
        let whole = QName { prefix: None, name: statement.arg(), start: 0 };
        match statement.keyword() {
            Module | Submodule | Prefix => self.declaration(),
            keyword if keyword.is_definition() || keyword.defines_schema_node() => {
                self.declaration()
            }
            keyword @ (Enum | Bit) => match super::values::original_member(statement) {
                original if original == statement => self.declaration(),
                original => self.add(whole, keyword, [Meaning::of(original)]),
            },
            Import | Include | BelongsTo => {
                self.add(whole, Module, linked_root(statement).map(Meaning::of))
            }
            Type if Builtin::from_name(statement.arg()).is_some() => {}
            Type => self.definition(Typedef, QName::split(statement.arg(), 0)),
            Uses => self.definition(Grouping, QName::split(statement.arg(), 0)),
            Base => self.definition(Identity, QName::split(statement.arg(), 0)),
            IfFeature => {
                for (_, token) in if_feature::tokens(statement.arg()) {
                    if let if_feature::Token::Feature(name) = token {
                        self.definition(Feature, name);
                    }
                }
            }
            Augment | Deviation | Refine => self.target_path(),
            Key | Unique => {
                let list = statement.node();
                for (start, word) in words(statement.arg()) {
                    self.schema_path(&steps(word, start), list.map(Some));
                }
            }
            Must | When | Path => self.expression(),
            Default => self.default_value(),
            Prefixed => match statement.data_extension() {
                Some(DataExtension::AugmentStructure) => self.target_path(),
                Some(DataExtension::Structure | DataExtension::YangData) => self.declaration(),
                None if statement.file().known_extension(*statement).is_none() => {
                    self.vendor_argument()
                }
                _ => {}
            },
            _ => {}
        }
    }

    fn declaration(&mut self) {
        let (statement, count) = (self.statement, self.found.len());
        let name = QName { prefix: None, name: statement.arg(), start: 0 };
        let kind =
            if statement.is(Keyword::Prefixed) { Keyword::Leaf } else { statement.keyword() };
        self.add(name, kind, [Meaning::of(statement)]);
        self.found[count..].iter_mut().for_each(|it| it.is_declaration = true);
    }

    pub fn definition(&mut self, kind: Keyword, name: QName<'a>) {
        self.add(name, kind, self.statement.resolve(kind, name).ok().map(Meaning::of));
    }

    fn extension_keyword(&mut self) {
        let statement = self.statement;
        let Some((prefix, name)) = statement.extension_name() else { return };
        let Span { start, end } = statement.keyword_span();
        // In YIN the prefix is one of XML.
        if statement.tree().format() == Format::Yang {
            self.add_prefix(prefix, [Span { start, end: start + prefix.len() as u32 }].into());
        }
        let span = Span { start: end.saturating_sub(name.len() as u32).max(start), end };
        let meanings = statement.target().map(Meaning::of).into_iter().collect();
        self.push(name, [span].into(), Keyword::Extension, meanings);
    }

    fn target_path(&mut self) {
        let statement = self.statement;
        let steps = steps(statement.arg(), 0);
        let Some(template) = statement.path_start() else {
            return self.schema_path(&steps, Some(None));
        };
        let site = statement.parent().and_then(Decl::node);
        let in_place = site.filter(|&it| statement.follow(Some(it), &steps).target().is_some());
        self.schema_path(&steps, Some(in_place.or(Some(template))));
    }

    /// `start` is `Some(None)` for the top of the tree, and `None` if it is not known.
    fn schema_path(&mut self, steps: &[QName<'a>], start: Option<Option<Node<'a>>>) {
        let path = start.map(|start| self.statement.follow(start, steps)).unwrap_or_default();
        for (index, &step) in steps.iter().enumerate() {
            let reached = path.steps.get(index).and_then(|&(_, node)| Meaning::of_node(node));
            self.add(step, Keyword::Leaf, reached);
        }
    }

    /// Adds a name of the argument, after its prefix.
    pub fn add(
        &mut self,
        name: QName<'a>,
        expected: Keyword,
        meanings: impl IntoIterator<Item = Meaning<'a>>,
    ) {
        let map = self.map.get_or_insert_with(|| self.statement.arg_map());
        let name_pieces = pieces(map, name.name_range());
        if let Some((prefix, range)) = name.prefix.zip(name.prefix_range()) {
            let prefix_pieces = pieces(map, range);
            self.add_prefix(prefix, prefix_pieces);
        }
        self.push(name.name, name_pieces, expected, meanings.into_iter().collect());
    }

    fn add_prefix(&mut self, prefix: &'a str, pieces: Pieces) {
        let declaration = self.resolver.prefix(self.statement.unit(), prefix);
        self.push(
            prefix,
            pieces,
            Keyword::Prefix,
            declaration.map(Meaning::of).into_iter().collect(),
        );
    }

    fn push(&mut self, name: &'a str, pieces: Pieces, expected: Keyword, meanings: Meanings<'a>) {
        self.found.extend((!name.is_empty()).then(|| Occurrence {
            statement: self.statement,
            name,
            pieces,
            expected,
            is_declaration: false,
            meanings,
            depends_on_use: self.depends_on_use && expected != Keyword::Prefix,
        }));
    }
}

/// The names between the slashes of a schema node identifier, which may be unfinished.
pub(super) fn steps(path: &str, mut start: usize) -> Vec<QName<'_>> {
    let mut steps = Vec::new();
    for step in path.split(|c| c == '/' || is_space(c)) {
        steps.extend((!step.is_empty()).then(|| QName::split(step, start)));
        start += step.len() + 1;
    }
    steps
}
