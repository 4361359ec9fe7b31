//! An open document of instance data, with the modules that it is checked against.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::navigation::Symbol;
use crate::data::{ChosenSet, Code, Data, Evaluator, Fault, ItemId, Model, Modules, Options, Tree};
use crate::schema::{Builtin, Decl};
use crate::syntax::Span;
use crate::syntax::argument::name::words;
use crate::syntax::data::{Document, Element, Encoding, Form};
use crate::workspace::Workspace;
use crate::workspace::settings::DataSettings;

/// Whose data a document is shows within so many bytes.
pub const TELLING_BYTES: usize = 64 << 10;

pub struct DataFile {
    pub path: PathBuf,
    pub document: Arc<Document>,
    settings: DataSettings,
    operational: Option<Document>,
    /// Or why there are none.
    modules: Result<Arc<Modules>, String>,
}

/// Where a name or a value is defined.
pub enum Target {
    InModule(Symbol),
    /// The instance that a leafref or an instance-identifier points at.
    InDocument(Span),
}

/// What a cursor is on.
pub(super) struct Spot<'a> {
    pub item: ItemId,
    pub span: Span,
    pub is_value: bool,
    /// The enum, the bit or the identity that the value names there.
    pub named: Option<Decl<'a>>,
}

impl DataFile {
    /// Whether the settings name the file, or a text that has this `start` is of a module that we find.
    pub fn is_ours(workspace: &Workspace, path: &Path, start: String, encoding: Encoding) -> bool {
        workspace.settings(path).data_of(path).is_some()
            || Modules::recognise(workspace, path, &Document::parse(start, encoding))
    }

    /// It takes the modules of `earlier` if they still hold.
    pub fn new(
        workspace: &Workspace,
        path: &Path,
        document: Arc<Document>,
        earlier: Option<&DataFile>,
    ) -> DataFile {
        let settings = workspace.settings(path).data_of(path).cloned().unwrap_or_default();
        let read = |path: &PathBuf| {
            let text =
                workspace.data_text(path).map_err(|it| format!("{}: {it}", path.display()))?;
            Ok(Document::parse(text.to_string(), Encoding::of(&text).unwrap_or(Encoding::Xml)))
        };
        let (operational, fault): (_, Option<String>) =
            match settings.operational.as_ref().map(read).transpose() {
                Ok(operational) => (operational, None),
                Err(fault) => (None, Some(fault)),
            };
        let (documents, at) =
            (Vec::from_iter([&*document].into_iter().chain(&operational)), settings.at.as_deref());
        let kept =
            earlier.filter(|it| it.settings == settings).and_then(|it| it.modules.as_ref().ok());
        let modules = match (fault, kept.filter(|it| it.is_current(workspace, &documents, at))) {
            (Some(fault), _) => Err(fault),
            (None, Some(kept)) => Ok(kept.clone()),
            (None, None) => ChosenSet::new(workspace, path, &settings)
                .and_then(|chosen| Modules::for_documents(workspace, path, &documents, &chosen, at))
                .map(Arc::new),
        };
        DataFile { path: path.into(), document, settings, operational, modules }
    }

    fn options(&self) -> Options<'_> {
        Options {
            data_type: self.settings.data_type,
            at: self.settings.at.as_deref(),
            operational: self.operational.as_ref(),
        }
    }

    pub fn faults(&self, workspace: &Workspace) -> Vec<Fault> {
        let top = self.document.root().children().next().unwrap_or(self.document.root());
        let note =
            |message| Fault::new(Code::Unchecked, self.document.in_source(top.anchor()), message);
        let validate = |modules: &Arc<Modules>| {
            let mut faults =
                modules.validate(workspace, &self.path, &self.document, &self.options())?;
            faults.extend(
                modules
                    .remarks
                    .first()
                    .map(|it| note(format!("a fault of a module may leave data unchecked: {it}"))),
            );
            Ok(faults)
        };
        let faults = self.modules.as_ref().map_err(String::clone).and_then(validate);
        faults.unwrap_or_else(|cause| vec![note(format!("nothing is checked: {cause}"))])
    }

    /// Asks about its trees, whose constraints are not checked. A cursor has no place in a capture
    /// that is cut into chunks.
    pub(super) fn ask<T>(
        &self,
        workspace: &Workspace,
        is_wide: bool,
        answer: impl for<'a> FnOnce(&mut Data<'a>) -> Option<T>,
    ) -> Option<T> {
        let modules = self.modules.as_deref().ok().filter(|_| !self.document.has_chunks())?;
        let modules = if is_wide { modules.wider(workspace, &self.path) } else { modules };
        let schema = modules.schema(workspace);
        let model = Model::new(&schema, modules);
        answer(&mut Data::read(&model, &self.document, &self.options()).ok()?)
    }

    pub fn definition(&self, workspace: &Workspace, offset: usize) -> Option<(Span, Target)> {
        self.ask(workspace, false, |data| {
            let (tree, spot) = spot_at(data, offset)?;
            let instance = spot.is_value.then(|| Evaluator::new(tree).target(spot.item)).flatten();
            let target = match instance.filter(|&it| tree.element(it).is_some()) {
                Some(instance) => Target::InDocument(tree.place(instance)),
                None => Target::InModule(Symbol::of(spot.named.or(tree[spot.item].shape.decl())?)),
            };
            Some((spot.span, target))
        })
    }
}

/// The payload that `element` holds goes before the anydata node that it is.
pub(super) fn item_of<'d, 'a>(
    data: &'d mut Data<'a>,
    element: Element<'a>,
) -> Option<(&'d mut Tree<'a>, ItemId)> {
    let found =
        data.trees.iter_mut().filter_map(|tree| tree.item_of(element).map(|item| (tree, item)));
    found.max_by_key(|it| it.0.holder == element)
}

pub(super) fn spot_at<'d, 'a>(
    data: &'d mut Data<'a>,
    offset: usize,
) -> Option<(&'d mut Tree<'a>, Spot<'a>)> {
    let element = data.document.element_at(offset + 1);
    let names = [Some(element.name_span()), element.closing_name_span()];
    let name = names.into_iter().flatten().find(|it| it.touches(offset));
    let is_list = element.form() == Form::Array && name.is_some();
    let mut instances = element.children().take(is_list.into()).chain([element]);
    let (index, item) = instances.find_map(|element| {
        let item_in =
            |tree: &Tree<'a>| tree.item_of(element).filter(|&it| tree.element(it).is_some());
        data.trees.iter().enumerate().find_map(|(index, tree)| Some((index, item_in(tree)?)))
    })?;
    let tree = &mut data.trees[index];
    if let Some(span) = name {
        return Some((tree, Spot { item, span, is_value: false, named: None }));
    }
    let (value, content) = (tree[item], element.content_span());
    let value_type =
        value.alternative.and_then(|it| it.value_type).filter(|_| content.touches(offset))?;
    let (span, named) = match value_type.builtin() {
        Builtin::Identityref => (content, tree.model.identity(value.value)),
        Builtin::Enumeration => (content, value_type.member(value.value).map(|it| it.decl)),
        Builtin::Bits => {
            let bits = words(&tree.document.text()[content.range()])
                .map(|(at, name)| (content.start() + at, name));
            let (span, name) = bits
                .map(|(at, name)| (Span::new(at, at + name.len()), name))
                .find(|it| it.0.touches(offset))?;
            (span, value_type.member(name).map(|it| it.decl))
        }
        _ => (content, None),
    };
    Some((tree, Spot { item, span, is_value: true, named }))
}
