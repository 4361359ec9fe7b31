//! How the file writes a name: with which prefix, and after which new import.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::item::Item;
use super::own_prefix::{self, Mention};
use super::word::Word;
use crate::ide::importer::Importer;
use crate::schema::{Decl, Unit};
use crate::syntax::{Edit, Keyword, editing, indentation_at, line_ending};
use crate::workspace::{Entry, SourceFile};

/// The factor on the odds of a name that needs an import.
const NOT_IMPORTED: f32 = 0.02;

/// The factor for a spelling that the file does not use, which puts it after all others.
const OUT_OF_STYLE: f32 = 1e-9;

/// The factor for a module that is imported and not used yet, as it was imported for something.
const UNUSED_IMPORT: f32 = 10.0;

/// From this share of the mentions, a spelling is one of the file's.
const COMMON: f32 = 0.1;

pub struct Naming<'a> {
    pub importer: Importer<'a>,
    unit: Unit<'a>,
    /// The statement whose argument is being typed.
    statement: Option<Decl<'a>>,
    /// By module; `None` if it cannot be imported, or if another prefix has been typed.
    qualifiers: FxHashMap<String, Option<Qualifier>>,
    prefixed_shares: FxHashMap<Mention, f32>,
}

/// How the file refers to a module, or would.
struct Qualifier {
    prefix: String,
    import: Option<Edit>,
    fit: f32,
}

pub struct Name {
    pub label: String,
    /// With the name of its module.
    import: Option<(Edit, String)>,
    fit: f32,
}

impl Name {
    /// The item that `make` gives for the label, with the import if one is needed.
    pub fn item(self, make: impl FnOnce(String) -> Item) -> Item {
        let item = make(self.label).fit(self.fit);
        let Some((import, module)) = self.import else { return item };
        let detail = format!("{} (import {module})", item.detail);
        Item { further_edit: Some(import), ..item }.detail(detail)
    }
}

impl<'a> Naming<'a> {
    pub fn new(importer: Importer<'a>, unit: Unit<'a>, statement: Option<Decl<'a>>) -> Naming<'a> {
        let (qualifiers, prefixed_shares) = Default::default();
        Naming { importer, unit, statement, qualifiers, prefixed_shares }
    }

    /// For a name of the module that `file` is or belongs to. `None` if it cannot be written here.
    pub fn name(
        &mut self,
        word: &Word,
        file: &Arc<SourceFile>,
        name: &str,
        mention: Mention,
    ) -> Option<Name> {
        let module = file.belongs_to().unwrap_or(file.name());
        if module == self.unit.module().name() && word.prefix().is_none() {
            return Some(self.own_name(word, name, mention));
        }
        self.qualified(word, (module, file.own_prefix()), name, |it| it.can_import(file))
    }

    /// As `name`, for a module that is known to close no circle of imports.
    pub fn name_in(&mut self, word: &Word, entry: &Entry, name: &str) -> Option<Name> {
        self.qualified(word, (entry.module(), entry.own_prefix()), name, |_| true)
    }

    /// The own prefix is optional, so the file's custom decides, unless what is typed says otherwise.
    fn own_name(&mut self, word: &Word, name: &str, mention: Mention) -> Name {
        let bare = Name { label: name.to_owned(), import: None, fit: 1.0 };
        let (Some(prefix), Some(statement)) = (self.unit.file().own_prefix(), self.statement)
        else {
            return bare;
        };
        let share = *(self.prefixed_shares.entry(mention))
            .or_insert_with(|| own_prefix::share(statement, mention));
        let is_prefixed = match (prefix.starts_with(word.typed()), name.starts_with(word.typed())) {
            (true, false) => true,
            (false, true) => share > 1.0 - COMMON,
            _ => share > 0.5,
        };
        let fit = if share < COMMON { OUT_OF_STYLE } else { 1.0 };
        if is_prefixed {
            Name { label: format!("{prefix}:{name}"), import: None, fit }
        } else {
            bare
        }
    }

    fn qualified(
        &mut self,
        word: &Word,
        (module, own_prefix): (&str, Option<&str>),
        name: &str,
        can_import: impl FnOnce(&mut Importer) -> bool,
    ) -> Option<Name> {
        if !self.qualifiers.contains_key(module) {
            let qualifier = self.qualifier(word, module, own_prefix, can_import);
            self.qualifiers.insert(module.to_owned(), qualifier);
        }
        let Qualifier { prefix, import, fit } = self.qualifiers[module].as_ref()?;
        Some(Name {
            label: format!("{prefix}:{name}"),
            import: import.clone().map(|it| (it, module.to_owned())),
            fit: *fit,
        })
    }

    fn qualifier(
        &mut self,
        word: &Word,
        module: &str,
        own_prefix: Option<&str>,
        can_import: impl FnOnce(&mut Importer) -> bool,
    ) -> Option<Qualifier> {
        let (file, typed) = (self.unit.file(), word.prefix());
        if let Some(prefix) = typed.filter(|it| file.module_of_prefix(it) == Some(module)) {
            return Some(Qualifier { prefix: prefix.into(), import: None, fit: 1.0 });
        }
        if let Some(prefix) = file.prefix_of_module(module) {
            let is_used =
                memchr::memmem::find(file.tree.text().as_bytes(), format!("{prefix}:").as_bytes())
                    .is_some();
            let fit = if is_used { 1.0 } else { UNUSED_IMPORT };
            return typed.is_none().then(|| Qualifier { prefix: prefix.into(), import: None, fit });
        }
        let prefix = self.importer.free_prefix(module, own_prefix);
        if typed.is_some_and(|it| it != prefix) || !can_import(&mut self.importer) {
            return None;
        }
        Some(Qualifier {
            import: Some(self.import(word, module, &prefix)?),
            prefix,
            fit: NOT_IMPORTED,
        })
    }

    fn import(&self, word: &Word, module: &str, prefix: &str) -> Option<Edit> {
        let (tree, word) = (self.unit.tree(), word.span());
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
}
