//! Collects the items of one completion, for the word that they replace.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::item::{Item, ItemKind};
use super::naming::{Name, Naming};
use super::own_prefix::Mention;
use super::ranking::{self, Habits};
use super::word::{Word, has_letters};
use crate::ide::importer::Importer;
use crate::ide::site::{Role, Site};
use crate::schema::{Module, Schema, Unit};
use crate::syntax::{Keyword, Span, quoting};
use crate::workspace::{SourceFile, Workspace};

/// Past this many items, a further one has to have the typed letters.
const FEW_ITEMS: usize = 200;
/// Past this many it has to start with them, and past the last no more are ranked.
const MANY_ITEMS: usize = 1000;
const MAX_RANKED: usize = 3000;
const MAX_SHOWN: usize = 500;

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
    pub word: Word<'a>,
    pub naming: Naming<'a>,
    pub habits: Habits<'a>,
    pub is_incomplete: bool,
    items: Vec<Item>,
    labels: FxHashSet<String>,
}

impl<'a> Request<'a> {
    pub fn new(schema: &'a Schema, Site { role, text }: Site<'a>) -> Request<'a> {
        let (workspace, unit) = (schema.workspace(), schema.unit());
        let word = Word::new(unit.tree().text(), text);
        let (statement, habits) = match role {
            Role::Root(_) => (None, Habits::default()),
            Role::Keyword(gap) => (None, Habits::of_keywords(&gap)),
            Role::Argument(statement) => {
                let statement = unit.decl(statement.id());
                (Some(statement), Habits::of_argument(statement, word.leading()))
            }
        };
        let naming = Naming::new(Importer::new(workspace, unit.file()), unit, statement);
        let (items, labels) = Default::default();
        Request { workspace, unit, word, naming, habits, is_incomplete: false, items, labels }
    }

    pub fn file(&self) -> &'a Arc<SourceFile> {
        self.unit.file()
    }

    /// Whether an item is worth making. A long list takes only those that are likely to be wanted.
    pub fn wants(&mut self, label: &str) -> bool {
        let typed = self.word.typed();
        self.is_incomplete |= self.items.len() >= FEW_ITEMS;
        match self.items.len() {
            ..FEW_ITEMS => true,
            _ if label == typed || self.habits.has_precedent(label) => true,
            FEW_ITEMS..MANY_ITEMS => has_letters(label, typed),
            MANY_ITEMS..MAX_RANKED => !typed.is_empty() && self.word.starts(label),
            _ => false,
        }
    }

    /// How to write `name`, which the module of `file` has, if that can be done and is wanted.
    pub fn name(&mut self, file: &Arc<SourceFile>, name: &str, mention: Mention) -> Option<Name> {
        // The typed letters decide whether a name gets the file's own prefix.
        self.is_incomplete |=
            self.word.prefix().is_none() && Arc::ptr_eq(file, self.unit.module().main().file());
        self.naming.name(&self.word, file, name, mention).filter(|it| self.wants(&it.label))
    }

    pub fn has_item_starting_so(&self) -> bool {
        self.items.iter().any(|item| item.label.starts_with(self.word.typed()))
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
        let text = match self.word.text.quote {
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
        if self.word.text.quote.is_none() && self.word.text.before.is_empty() {
            self.add(Item { text: quoting::quote(&item.label), ..item });
        } else {
            self.add_value(item);
        }
    }

    pub fn add_keywords(&mut self, words: &[&str], prior: f32) {
        words.iter().for_each(|&word| self.add(Item::new(word, ItemKind::Keyword).prior(prior)));
    }

    /// The file's own module and those that it imports; after a prefix, the one that it means.
    pub fn modules_in_reach(&self) -> Vec<(&'a str, Module<'a>)> {
        let imports = self.unit.links().filter_map(|it| it.statement.child_arg(Keyword::Prefix));
        (self.file().own_prefix().into_iter().chain(imports))
            .filter(|&prefix| self.word.prefix().is_none_or(|typed| typed == prefix))
            .filter_map(|prefix| Some((prefix, self.unit.module_of(Some(prefix)).ok()?)))
            .collect()
    }

    /// Whether the word may name something in a module that is not imported.
    pub fn may_need_import(&self) -> bool {
        self.word.prefix().is_none_or(|it| self.file().module_of_prefix(it).is_none())
    }

    pub fn finish(self) -> Completions {
        let Request { word, habits, mut items, is_incomplete, .. } = self;
        let (span, typed) = (word.span(), word.typed());
        ranking::sort(&mut items, &habits, &word);
        // The start of a word that a `+` splits stays where it is.
        let (fixed, replaced) = typed.split_at(typed.len() - (word.text.offset - span.start()));
        if !fixed.is_empty() {
            items.retain(|item| item.text.starts_with(fixed));
            for item in &mut items {
                item.text.drain(..fixed.len());
                (item.label, item.snippet) = (item.text.clone(), None);
            }
        }
        items.truncate(MAX_SHOWN);
        Completions { span, typed: replaced.to_owned(), items, is_incomplete }
    }
}
