//! Collects the items of one completion, for the word that they replace.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::importer::Importer;
use super::item::{Item, ItemKind, Rank};
use super::site::{Text, is_name_part};
use crate::schema::{Module, Schema, Unit};
use crate::syntax::argument::name::QName;
use crate::syntax::{Edit, Keyword, Span, editing, indentation_at, line_ending, quoting};
use crate::workspace::{SourceFile, Workspace};

/// Past this many items, only those that match the typed word are kept.
const FEW_ITEMS: usize = 200;
const MAX_ITEMS: usize = 500;

#[derive(Default)]
pub struct Completions {
    /// What every item replaces. It holds the cursor and lies on one line.
    pub span: Span,
    /// The text from the start of `span` to the cursor.
    pub typed: String,
    /// The best first.
    pub items: Vec<Item>,
    /// Whether typing more may bring other items.
    pub is_incomplete: bool,
}

pub struct Request<'a> {
    pub workspace: &'a Workspace,
    pub unit: Unit<'a>,
    pub text: Text<'a>,
    pub importer: Importer<'a>,
    pub is_incomplete: bool,
    /// Where the word starts in `text.before`.
    word_start: usize,
    /// How much of `text.after` belongs to the word.
    word_rest: usize,
    items: Vec<Item>,
    labels: FxHashSet<String>,
    qualifiers: FxHashMap<String, Option<Qualifier>>,
}

/// How the file refers to a module, or would.
#[derive(Clone)]
pub struct Qualifier {
    pub prefix: String,
    module: String,
    import: Option<Edit>,
}

impl Qualifier {
    pub fn name(&self, name: &str) -> String {
        format!("{}:{name}", self.prefix)
    }

    /// Gives `item` the import, if one is needed.
    pub fn equip(&self, item: Item) -> Item {
        match &self.import {
            None => item,
            Some(import) => {
                let detail = format!("{} (import {})", item.detail, self.module);
                Item { import: Some(import.clone()), ..item }.detail(detail).rank(Rank::Last)
            }
        }
    }
}

impl<'a> Request<'a> {
    /// The word is a name with its prefix, until `choose_word` says otherwise.
    pub fn new(schema: &'a Schema, text: Text<'a>) -> Request<'a> {
        let (workspace, unit) = (schema.workspace(), schema.unit());
        let mut request = Request {
            workspace,
            unit,
            text,
            importer: Importer::new(workspace, unit.file()),
            is_incomplete: false,
            word_start: 0,
            word_rest: 0,
            items: Vec::new(),
            labels: FxHashSet::default(),
            qualifiers: FxHashMap::default(),
        };
        request.choose_word(is_name_part);
        request
    }

    pub fn file(&self) -> &'a Arc<SourceFile> {
        self.unit.file()
    }

    /// Makes the word the run of characters around the cursor that `belongs` accepts.
    pub fn choose_word(&mut self, belongs: impl Fn(char) -> bool) {
        self.word_start = self.text.before.trim_end_matches(&belongs).len();
        self.word_rest = self.text.after.len() - self.text.after.trim_start_matches(&belongs).len();
    }

    /// The word up to the cursor.
    pub fn typed(&self) -> &str {
        &self.text.before[self.word_start..]
    }

    pub fn typed_prefix(&self) -> Option<&str> {
        QName::split(self.typed(), 0).prefix
    }

    /// The argument's value up to the word.
    pub fn leading(&self) -> &str {
        &self.text.before[..self.word_start]
    }

    /// The source that follows the word.
    pub fn trailing(&self) -> &'a str {
        &self.unit.tree().text()[self.span().end()..]
    }

    /// Whether the word is the last thing on its line, but for closing braces and a comment.
    pub fn ends_line(&self) -> bool {
        let rest = self.trailing().trim_start_matches([' ', '\t']);
        rest.is_empty() || rest.starts_with(['\n', '\r', '}', '/'])
    }

    /// Whether the statement ends with the word, so that an item may bring the rest.
    pub fn is_unfinished(&self) -> bool {
        self.text.quote.is_none()
            && self.ends_line()
            && !self.trailing().trim_start().starts_with(['{', ';'])
    }

    fn span(&self) -> Span {
        let typed = self.typed().len().min(self.text.replaceable);
        Span::new(self.text.offset - typed, self.text.offset + self.word_rest)
    }

    /// Whether an item that would be left out of a long list is worth making.
    pub fn wants(&mut self, name: &str) -> bool {
        let is_long = self.items.len() >= FEW_ITEMS;
        self.is_incomplete |= is_long;
        let typed = self.typed().rsplit(':').next().unwrap_or_default();
        !is_long || (has_letters(name, typed) && self.items.len() < 20 * MAX_ITEMS)
    }

    pub fn has_item_starting_so(&self) -> bool {
        self.items.iter().any(|item| item.label.starts_with(self.typed()))
    }

    /// Of several items with one label, the first counts.
    pub fn add(&mut self, item: Item) {
        if self.wants(&item.label) && self.labels.insert(item.label.clone()) {
            self.items.push(item);
        }
    }

    /// Adds an item whose label is a whole argument, or a part that may need quoting.
    pub fn add_value(&mut self, item: Item) {
        let quoted = quoting::quote(&item.label);
        let text = match self.text.quote {
            Some('"') => quoted[1..quoted.len() - 1].to_owned(),
            Some(quote) if item.label.contains(quote) => return,
            Some(_) => item.label.clone(),
            None if quoting::can_stand_unquoted(&item.label) => item.label.clone(),
            None => quoted,
        };
        self.add(Item { text, ..item });
    }

    /// As `add_value`, for an argument that is quoted by custom.
    pub fn add_string(&mut self, item: Item) {
        if self.text.quote.is_none() && self.text.before.is_empty() {
            self.add(Item { text: quoting::quote(&item.label), ..item });
        } else {
            self.add_value(item);
        }
    }

    pub fn add_keywords(&mut self, words: &[&str], rank: Rank) {
        words.iter().for_each(|&word| self.add(Item::new(word, ItemKind::Keyword).rank(rank)));
    }

    /// The file's own module and those that it imports; after a prefix, the one that it means.
    pub fn modules_in_reach(&self) -> Vec<(&'a str, Module<'a>)> {
        let imports = self.unit.links().filter_map(|it| it.statement.child_arg(Keyword::Prefix));
        (self.file().own_prefix().into_iter().chain(imports))
            .filter(|&prefix| self.typed_prefix().is_none_or(|typed| typed == prefix))
            .filter_map(|prefix| Some((prefix, self.unit.module_of(Some(prefix)).ok()?)))
            .collect()
    }

    /// `None` if `module` cannot be imported, or if another prefix has been typed.
    pub fn qualifier(&mut self, module: &Arc<SourceFile>) -> Option<Qualifier> {
        let name = module.belongs_to().unwrap_or(module.name());
        if !self.qualifiers.contains_key(name) {
            let qualifier = self.new_qualifier(name, module);
            self.qualifiers.insert(name.to_owned(), qualifier);
        }
        self.qualifiers[name].clone()
    }

    fn new_qualifier(&mut self, name: &str, module: &Arc<SourceFile>) -> Option<Qualifier> {
        let (file, typed) = (self.file(), self.typed_prefix());
        if let Some(prefix) = typed.filter(|it| file.module_of_prefix(it) == Some(name)) {
            return Some(Qualifier { prefix: prefix.into(), module: name.into(), import: None });
        }
        if let Some(prefix) = file.prefix_of_module(name) {
            let bound = Qualifier { prefix: prefix.into(), module: name.into(), import: None };
            return typed.is_none().then_some(bound);
        }
        if typed.is_some_and(|it| {
            Some(it) != module.own_prefix() || file.module_of_prefix(it).is_some()
        }) {
            return None;
        }
        let prefix = self.importer.prefix_for(module, &[])?;
        let import = Some(self.import(name, &prefix)?);
        Some(Qualifier { prefix, module: name.into(), import })
    }

    fn import(&self, module: &str, prefix: &str) -> Option<Edit> {
        let (tree, word) = (self.unit.tree(), self.span());
        let mut edit = editing::add_import(tree.root()?, module, prefix);
        // What follows an import whose block is still open would end up inside it.
        let mut imports = tree.body(|it| it == Keyword::Import);
        if let Some(open) = imports.find(|it| it.is_damaged() || it.span().encloses(word)) {
            let (text, start) = (tree.text(), open.span().start());
            let gap = format!("{}{}", line_ending(text), indentation_at(text, start));
            edit = Edit::insert(start, format!("{}{gap}", edit.text.trim_start()));
        }
        (!edit.span.meets(word)).then_some(edit)
    }

    pub fn finish(mut self) -> Completions {
        let (span, typed) = (self.span(), self.typed().to_owned());
        // The start of a word that a `+` splits stays where it is.
        let (fixed, replaced) = typed.split_at(typed.len() - (self.text.offset - span.start()));
        self.items.sort_by_cached_key(|item| {
            let name = item.label.rsplit(':').next().unwrap_or_default();
            let starts_so = item.label.starts_with(&typed) || name.starts_with(&typed);
            (!starts_so, item.is_deprecated, item.rank)
        });
        if !fixed.is_empty() {
            self.items.retain(|item| item.text.starts_with(fixed));
            for item in &mut self.items {
                item.text.drain(..fixed.len());
                (item.label, item.snippet) = (item.text.clone(), None);
            }
        }
        self.items.truncate(MAX_ITEMS);
        let Request { items, is_incomplete, .. } = self;
        Completions { span, typed: replaced.to_owned(), items, is_incomplete }
    }
}

/// Whether `text` has `letters` in this order, in any case.
pub fn has_letters(text: &str, letters: &str) -> bool {
    let mut rest = text.bytes();
    letters.bytes().all(|wanted| rest.any(|it| it.eq_ignore_ascii_case(&wanted)))
}
