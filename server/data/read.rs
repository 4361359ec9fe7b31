//! From a document to its trees and its faults.

use std::path::Path;

use super::bind::{self, Task};
use super::envelope::{self, Payload};
use super::fault::{Code, Fault};
use super::model::Model;
use super::modules::Modules;
use super::placement::{self, Placed};
use super::tree::Tree;
use super::{constraints, context, path};
use crate::syntax::SyntaxErrorKind;
use crate::syntax::data::{Document, Element};
use crate::workspace::Workspace;
use crate::workspace::settings::DataType;

#[derive(Clone, Copy, Default)]
pub struct Options<'a> {
    /// By default the envelope decides, and then the content.
    pub data_type: Option<DataType>,
    /// The path of the parent of a subtree.
    pub at: Option<&'a str>,
    /// The datastore around a subtree, an operation or a notification.
    pub operational: Option<&'a Document>,
}

pub struct Data<'a> {
    pub document: &'a Document,
    pub trees: Vec<Tree<'a>>,
    /// Those outside the trees.
    faults: Vec<Fault>,
    placement_notes: Vec<Fault>,
}

fn is_operation(data_type: DataType) -> bool {
    matches!(data_type, DataType::Rpc | DataType::Reply | DataType::Notif)
}

impl<'a> Data<'a> {
    /// Checks what holds in any data tree (RFC 7950 section 8.1), but for `when`. Fails if `at` is wrong.
    pub fn read(
        model: &'a Model<'a>,
        document: &'a Document,
        options: &Options<'a>,
    ) -> Result<Data<'a>, String> {
        let at = options
            .at
            .map(|it| path::location(model, it))
            .transpose()
            .map_err(|it| format!("--at: {it}"))?;
        let opened = envelope::open(document);
        let mut data = Data {
            document,
            trees: Vec::new(),
            faults: opened.faults,
            placement_notes: Vec::new(),
        };
        data.note_what_is_not_there(&opened.payloads, options.data_type);
        let as_datastore = Options { data_type: Some(DataType::Get), ..Options::default() };
        let datastore =
            options.operational.map(|it| Data::read(model, it, &as_datastore)).transpose()?;
        for mut payload in opened.payloads {
            let is_typed = options.data_type.is_some_and(|it| may_be(&payload, it));
            if is_typed {
                payload.data_type = options.data_type;
            }
            let placed = placement::place(model, payload, at.as_ref(), is_typed);
            let Ok(Placed { payload, path, own, note }) =
                placed.map_err(|it| data.faults.push(*it))
            else {
                continue;
            };
            let is_guessed = note.is_some();
            data.placement_notes.extend(note);
            // What an envelope carries is often for more modules than the user has named.
            let is_closed =
                model.is_closed() && !payload.is_envelope && (is_typed || !payload.is_nested);
            let mut tree = bind::bind(
                model,
                &Task { payload, path, own, is_guessed, is_closed, claimed: &opened.claimed },
            );
            if let Some(datastore) = datastore.iter().flat_map(|it| &it.trees).next_back() {
                context::surround(&mut tree, datastore);
            }
            data.trees.push(tree);
        }
        Ok(data)
    }

    fn note_what_is_not_there(&mut self, payloads: &[Payload], wanted: Option<DataType>) {
        let root = self.document.root();
        let first = root.children().next().map_or(root.anchor(), Element::name_span);
        let fault = match wanted {
            _ if self.document.text().trim().is_empty() => {
                Fault::new(Code::Unchecked, first, "the file is empty")
            }
            _ if payloads.is_empty() => {
                Fault::new(Code::Unchecked, first, "the document holds no data to check").info()
            }
            Some(it)
                if !payloads.iter().any(|payload| payload.is_envelope || may_be(payload, it))
                    && it != DataType::Reply =>
            {
                let message = "the envelope does not hold the type that was asked for, and is checked as what it is";
                Fault::new(Code::Envelope, first, message).warning_if(true)
            }
            _ => return,
        };
        self.faults.push(fault);
    }

    /// Whether the fault only tells where a payload was taken to belong.
    pub(super) fn is_placement_note(&self, fault: &Fault) -> bool {
        self.placement_notes.iter().any(|it| it.message == fault.message)
    }

    /// Where a syntax error leaves the structure in doubt, what seems to be missing may not be.
    pub fn check_constraints(&mut self) {
        if self.document.first_damage().is_none() {
            self.trees.iter_mut().for_each(constraints::check);
        }
    }

    /// In the order of the document, with their spans in its `source`.
    pub fn faults(&self) -> Vec<Fault> {
        let document = self.document;
        let of_syntax = document.errors().iter().map(|error| {
            let code =
                if error.kind == SyntaxErrorKind::Limit { Code::Limit } else { Code::Syntax };
            let title = match &error.repair[..] {
                [edit] if edit.text.is_empty() => "Remove it".to_owned(),
                [edit] => format!("Write \"{}\"", edit.text),
                _ => String::new(),
            };
            Fault::new(code, error.span, &error.message).fixed_by(title, error.repair.clone())
        });
        let is_certain = |it: &Fault| {
            document.first_damage().is_none_or(|at| {
                it.code == Code::Value
                    || (it.span.end() <= at && !matches!(it.code, Code::Missing | Code::Envelope))
            })
        };
        let others = self
            .faults
            .iter()
            .chain(&self.placement_notes)
            .cloned()
            .chain(self.trees.iter().flat_map(Tree::faults));
        let mut all: Vec<Fault> = of_syntax.chain(others.filter(is_certain)).collect();
        all.sort_by_key(|it| it.span);
        let mut said = rustc_hash::FxHashSet::default();
        all.retain(|it| it.code != Code::Unchecked || said.insert(it.message.clone()));
        for fault in &mut all {
            fault.span = document.in_source(fault.span);
            let own = fault.related.iter_mut().filter(|it| it.module.is_none());
            own.for_each(|it| it.span = document.in_source(it.span));
            fault.fix.take_if(|_| document.has_chunks());
        }
        all
    }
}

/// Whether the user's type is about this payload, and not about another in the same envelope.
fn may_be(payload: &Payload, wanted: DataType) -> bool {
    match payload.data_type {
        None if payload.is_envelope => is_operation(wanted),
        None => payload.holder.id() == 0 || !is_operation(wanted),
        Some(own) if is_operation(own) || own == DataType::Filter || payload.target.is_some() => {
            own == wanted
        }
        Some(_) => !is_operation(wanted),
    }
}

impl Modules {
    /// All the faults of the document at `path`.
    pub fn validate(
        &self,
        workspace: &Workspace,
        path: &Path,
        document: &Document,
        options: &Options,
    ) -> Result<Vec<Fault>, String> {
        let faults_with = |modules: &Modules| {
            let schema = modules.schema(workspace);
            let model = Model::new(&schema, modules);
            let mut data = Data::read(&model, document, options)?;
            data.check_constraints();
            Ok::<_, String>(data.faults())
        };
        let faults = faults_with(self)?;
        let is_puzzle = |it: &Fault| {
            it.fix.is_none() && matches!(it.code, Code::UnknownNode | Code::Value | Code::Unchecked)
        };
        let is_worth_it = faults
            .iter()
            .any(|it| is_puzzle(it) && it.severity <= crate::workspace::Severity::Warning);
        match is_worth_it.then(|| self.wider(workspace, path)).filter(|it| !std::ptr::eq(*it, self))
        {
            Some(wider) => faults_with(wider),
            None => Ok(faults),
        }
    }
}
