//! The lines of a diagram: branches, columns and wrapping.

use super::label::Label;
use super::{Diagram, Options};
use crate::schema::{Decl, Node, NodeKind, Unit};
use crate::syntax::Keyword;

/// The columns by which a child stands right of its parent.
const STEP: usize = 3;

/// Where a node is, which gives it flags if `config` does not.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Data,
    Input,
    /// Also a notification's content.
    Output,
}

impl Place {
    pub fn inside(node: Node) -> Option<Place> {
        match node.kind() {
            NodeKind::Input => Some(Place::Input),
            NodeKind::Output | NodeKind::Notification => Some(Place::Output),
            _ => None,
        }
    }
}

/// What the nodes of one level share.
#[derive(Clone, Copy)]
struct Level<'o> {
    path: &'o [String],
    place: Place,
    depth: usize,
    /// The room for names, where a choice or a case passes it down to keep the types in one column.
    name_width: Option<usize>,
}

pub(super) struct Writer<'a, 'o> {
    pub unit: Unit<'a>,
    pub options: &'o Options,
    pub diagram: Diagram<'a>,
    /// No node is drawn past this many lines.
    pub max_lines: usize,
    /// The bars of the ancestors.
    branches: String,
    last_title: Option<&'a str>,
}

impl<'a, 'o> Writer<'a, 'o> {
    pub fn new(unit: Unit<'a>, options: &'o Options) -> Self {
        Writer {
            unit,
            options,
            diagram: Diagram::default(),
            max_lines: usize::MAX,
            branches: String::new(),
            last_title: None,
        }
    }

    /// `title` is a word, and the statement whose argument follows it.
    pub fn section(
        &mut self,
        title: Option<(&'a str, Option<Decl<'a>>)>,
        nodes: Vec<Node<'a>>,
        path: &'o [String],
        place: Place,
    ) {
        let nodes = shown(nodes.into_iter(), path);
        let statement = title.and_then(|(_, statement)| statement);
        if nodes.is_empty() && (statement.is_none() || !path.is_empty()) {
            return;
        }
        if self.diagram.text.is_empty() {
            self.header();
        }
        self.branches.clear();
        if let Some((word, statement)) = title {
            if self.last_title.replace(word) != Some(word) {
                self.line("", None);
            }
            self.title(word, statement);
            self.branches.push_str("  ");
        }
        self.level(&nodes, Level { path, place, depth: 0, name_width: None });
    }

    /// Nodes alone, under no heading.
    pub fn excerpt(&mut self, nodes: Vec<Node<'a>>, place: Place) {
        let level = Level { path: &[], place, depth: 0, name_width: None };
        self.level(&shown(nodes.into_iter(), &[]), level);
    }

    fn header(&mut self) {
        let Some(root) = self.unit.root() else { return };
        let owner = root.child_arg(Keyword::BelongsTo).map(|name| format!(" (belongs-to {name})"));
        self.line(
            &format!("{}: {}{}", root.keyword(), root.arg(), owner.unwrap_or_default()),
            Some(root),
        );
    }

    /// A long path breaks before a slash (RFC 8340 section 3.1).
    fn title(&mut self, word: &str, statement: Option<Decl<'a>>) {
        let Some(argument) = statement.map(|it| it.arg()) else {
            return self.line(&format!("  {word}:"), None);
        };
        let argument = format!("{argument}:");
        let mut steps = argument.split('/');
        let mut line = format!("  {word} {}", steps.next().unwrap_or_default());
        for step in steps {
            if !line.ends_with(' ') && !self.fits(line.len() + 1 + step.len()) {
                self.line(&line, statement);
                line = " ".repeat(word.len() + 5);
            }
            line.extend(["/", step]);
        }
        self.line(&line, statement);
    }

    fn level(&mut self, nodes: &[Node<'a>], level: Level<'o>) {
        if !nodes.is_empty() && self.options.depth == Some(level.depth) {
            return self.line(&format!("{}     ...", self.branches), None);
        }
        let name_width = level.name_width.unwrap_or_else(|| self.name_width(nodes.iter().copied()));
        let mut rows: Vec<_> = nodes.iter().map(|&node| (node, self.folding_uses(node))).collect();
        rows.dedup_by(|(_, uses), (_, previous)| uses.is_some() && uses == previous);
        for (index, &(node, uses)) in rows.iter().enumerate() {
            if self.diagram.statements.len() >= self.max_lines {
                return;
            }
            let outer = self.branches.len();
            self.branches.push_str(if index + 1 < rows.len() { "  |" } else { "   " });
            match uses {
                Some(uses) => self.row(Label::of_uses(uses), name_width, Some(uses)),
                None => self.node(node, level, name_width),
            }
            self.branches.truncate(outer);
        }
    }

    /// The `uses` that is shown in place of `node`.
    fn folding_uses(&self, node: Node<'a>) -> Option<Decl<'a>> {
        let vias = node.direct_vias().take_while(|_| self.options.keep_uses);
        vias.map(|via| via.statement()).filter(|it| it.is(Keyword::Uses)).last()
    }

    fn node(&mut self, node: Node<'a>, level: Level<'o>, name_width: usize) {
        let is_hidden = node.kind() == NodeKind::Notification && !self.options.all_flags;
        let place = Place::inside(node).filter(|_| !is_hidden).unwrap_or(level.place);
        self.row(
            Label::of_node(node, self.unit.module(), place, self.options),
            name_width,
            node.decl(),
        );
        let path = descend(node, level.path).unwrap_or_default();
        let name_width = node.kind().is_choice_or_case().then(|| name_width.saturating_sub(STEP));
        self.level(
            &shown(node.children(), path),
            Level { path, place, depth: level.depth + 1, name_width },
        );
    }

    fn name_width(&self, nodes: impl Iterator<Item = Node<'a>>) -> usize {
        let width = |node: Node<'a>| match node.kind() {
            NodeKind::Choice | NodeKind::Case => STEP + self.name_width(node.children()),
            _ => super::label::name(node, self.unit.module()).len(),
        };
        nodes.filter(|node| !node.is_removed()).map(width).max().unwrap_or(0)
    }

    fn row(&mut self, label: Label, name_width: usize, statement: Option<Decl<'a>>) {
        let stem = &self.branches[..self.branches.len() - 1];
        let mut line = format!("{stem}{}--{}", label.status, label.flags);
        let type_column = line.len() + name_width + " ?   ".len();
        // A wrapped field starts two columns right of the name.
        let continuation = format!("{}{}", self.branches, " ".repeat("--rw ".len() + 2));
        line.push_str(&label.name);

        let mut type_name = label.type_name.as_str();
        if type_name.starts_with("->") && !self.fits(continuation.len() + type_name.len()) {
            type_name = "leafref";
        }
        let type_gap = type_column.saturating_sub(line.len()).max(1);
        for (gap, field) in [(type_gap, type_name), (1, &label.keys), (1, &label.features)] {
            if field.is_empty() {
                continue;
            }
            if self.fits(line.len() + gap + field.len()) {
                line.extend(std::iter::repeat_n(' ', gap));
            } else {
                self.line(&line, statement);
                line.clone_from(&continuation);
            }
            line.push_str(field);
        }
        self.line(&line, statement);
    }

    fn fits(&self, length: usize) -> bool {
        self.options.line_length.is_none_or(|limit| length <= limit)
    }

    /// A faulty module's names can hold anything, and each line has to stay one line of plain text.
    fn line(&mut self, text: &str, statement: Option<Decl<'a>>) {
        let plain = |c: char| if c.is_control() { char::REPLACEMENT_CHARACTER } else { c };
        self.diagram.text.extend(text.chars().map(plain).chain(['\n']));
        self.diagram.statements.push(statement);
    }
}

/// Those of `nodes` that are drawn when only the subtree at `path` is asked for.
fn shown<'a>(nodes: impl Iterator<Item = Node<'a>>, path: &[String]) -> Vec<Node<'a>> {
    let is_void = |node: Node| {
        matches!(node.kind(), NodeKind::Input | NodeKind::Output) && node.children().len() == 0
    };
    nodes.filter(|&node| !node.is_removed() && !is_void(node) && leads_along(node, path)).collect()
}

fn leads_along(node: Node, path: &[String]) -> bool {
    descend(node, path).is_some_and(|rest| {
        rest.is_empty() || node.children().any(|child| leads_along(child, rest))
    })
}

/// What is left of `path` below `node`, if that is on the way. A path may skip choices and cases.
pub(super) fn descend<'o>(node: Node, path: &'o [String]) -> Option<&'o [String]> {
    let Some((step, rest)) = path.split_first() else { return Some(path) };
    if !node.kind().is_choice_or_case() {
        return (step == node.name()).then_some(rest);
    }
    let means_child =
        || rest.first() != Some(step) && node.children().any(|child| child.name() == step);
    Some(if step == node.name() && !means_child() { rest } else { path })
}
