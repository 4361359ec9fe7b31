//! Gives each element its shape and its value, and checks what needs no XPath.

mod annotations;
mod leaves;
mod names;
mod operation;
mod siblings;

use smallvec::SmallVec;

use names::Found;

use super::envelope::Payload;
use super::fault::{Code, Fault};
use super::model::{Model, Namespace, Shape};
use super::path::{Path, Step};
use super::tree::{Item, ItemId, Origin, ROOT, Tree, Trust};
use super::values::describe;
use crate::schema::NodeKind;
use crate::syntax::Edit;
use crate::syntax::data::{Element, Encoding, Form};
use crate::workspace::settings::DataType;

pub struct Task<'t, 'a> {
    pub payload: Payload<'a>,
    /// To the parent of its tops.
    pub path: Path<'a>,
    /// The step to its top, if the path that was given named that.
    pub own: Option<Step<'a>>,
    /// Whether the path is a guess. The keys of its top may then be in a URI.
    pub is_guessed: bool,
    /// Whether data of a module that the set lacks is an error.
    pub is_closed: bool,
    pub claimed: &'t [Element<'a>],
}

struct Binder<'t, 'a> {
    task: &'t Task<'t, 'a>,
    tree: Tree<'a>,
    model: &'a Model<'a>,
    encoding: Encoding,
    /// `None` while the content has to tell.
    data_type: Option<DataType>,
    /// By the document's own numbers.
    namespaces: Vec<Option<&'a Namespace<'a>>>,
    has_json_metadata: bool,
    /// The children of the items that are being bound.
    pending: Vec<ItemId>,
    operations: Vec<ItemId>,
    first_state: Option<ItemId>,
}

/// What an element gets from those around it.
#[derive(Clone, Copy, Default)]
struct Inherited<'a> {
    /// An edit deletes it, so it needs no value.
    is_deleted: bool,
    /// A wrong namespace that has been reported, and the one that was meant.
    mistaken: Option<(Option<usize>, &'a Namespace<'a>)>,
}

pub fn bind<'a>(model: &'a Model<'a>, task: &Task<'_, 'a>) -> Tree<'a> {
    let Payload { holder, ref tops, data_type, .. } = task.payload;
    let (document, encoding) = (holder.document(), holder.document().encoding());
    let mut binder = Binder {
        task,
        tree: Tree::new(model, holder, DataType::Config),
        model,
        encoding,
        data_type,
        namespaces: document.namespaces().map(|it| model.namespace(it, encoding)).collect(),
        has_json_metadata: encoding == Encoding::Json
            && document.text()[holder.span().range()].contains("\"@"),
        pending: Vec::new(),
        operations: Vec::new(),
        first_state: None,
    };
    if data_type.is_none() && !task.payload.is_envelope && binder.has_edit_attributes() {
        binder.data_type = Some(DataType::Edit);
    }
    let base = binder.follow(&task.path);
    binder.tree.base = base;
    binder.children(base, tops.iter().copied(), Inherited::default());
    binder.conclude();
    binder.tree
}

impl<'a> Binder<'_, 'a> {
    /// Makes the items of the path, of which only the keys are known.
    fn follow(&mut self, path: &Path<'a>) -> ItemId {
        path.0.iter().fold(ROOT, |parent, step| {
            let item = self.tree.add(Item::new(step.shape, parent, Origin::Context));
            let siblings = [self.tree.children(parent), &[item]].concat();
            self.tree.set_children(parent, &siblings);
            self.tree[parent].trust = Trust::Partial;
            let key = |&(shape, value): &_| {
                self.tree.add(Item::new(shape, item, Origin::Context).with(value))
            };
            let keys: Vec<_> = step.values.iter().map(key).collect();
            self.tree.set_children(item, &keys);
            match step.shape.is_operation() {
                true => self.operations.push(item),
                false => self.tree[item].trust = Trust::Partial,
            }
            item
        })
    }

    fn is(&self, data_type: DataType) -> bool {
        self.data_type == Some(data_type)
    }

    fn children(
        &mut self,
        parent: ItemId,
        elements: impl Iterator<Item = Element<'a>> + Clone,
        inherited: Inherited<'a>,
    ) {
        let (start, mut metadata) =
            (self.pending.len(), self.metadata_among(parent, elements.clone()));
        let mut arrays = SmallVec::<[(u32, Element); 4]>::new();
        for element in elements.clone() {
            if self.tree.is_full() {
                break;
            } else if self.has_json_metadata && element.name().starts_with('@') {
                continue;
            }
            let beside = metadata.take(element);
            match self.find(parent, element, inherited, elements.clone()) {
                Found::Nothing => {}
                Found::Guess(shape) => drop(self.add_faulty(shape, parent, element)),
                Found::Node(shape, inherited) => {
                    if element.form() == Form::Array && shape.is_repeated() {
                        if let Some(&(_, first)) = arrays.iter().find(|it| it.0 == shape.index) {
                            let message = format!(
                                "\"{}\" is a member of this object twice; join the arrays",
                                element.name()
                            );
                            let fault = Fault::new(Code::Duplicate, element.name_span(), message);
                            self.tree.report_below(
                                parent,
                                Some(shape),
                                fault.see(first.name_span(), "the first"),
                            );
                        }
                        arrays.push((shape.index, element));
                    }
                    self.member(parent, shape, element, beside, inherited);
                }
            }
        }
        self.report_unused(parent, metadata);
        self.add_keys_of_the_path(parent, start);
        self.tree.set_children(parent, &self.pending[start..]);
        self.check_siblings(parent, start);
        self.pending.truncate(start);
    }

    /// Where a path gives the keys of `parent`, its children from `start` on need not, and must not
    /// differ (RFC 8040 sections 4.5 and 4.6.1).
    fn add_keys_of_the_path(&mut self, parent: ItemId, start: usize) {
        let is_top = self.tree[parent].parent() == Some(self.tree.base);
        let step = if parent == self.tree.base {
            self.task.path.0.last()
        } else {
            self.task.own.as_ref().filter(|_| is_top)
        };
        let Some(step) = step.filter(|it| it.shape == self.tree[parent].shape) else { return };
        for &(key, value) in step.values.iter().filter(|it| it.0.is_key()) {
            match self.pending[start..].iter().copied().find(|&it| self.tree[it].shape == key) {
                None => self
                    .pending
                    .push(self.tree.add(Item::new(key, parent, Origin::Context).with(value))),
                Some(it)
                    if self.tree[it].trust == Trust::Full && self.tree[it].value != value.text =>
                {
                    let message = format!(
                        "the path gives {key} the value \"{}\", and the data has to agree",
                        value.text
                    );
                    self.tree.report(it, Fault::new(Code::Value, self.tree.place(it), message));
                }
                Some(_) => {}
            }
        }
    }

    /// One element of XML, or one member of JSON with all its entries.
    fn member(
        &mut self,
        parent: ItemId,
        shape: &'a Shape<'a>,
        element: Element<'a>,
        beside: Option<Element<'a>>,
        inherited: Inherited<'a>,
    ) {
        let mut beside = self.metadata_for_instances(parent, shape, beside);
        if !shape.is_repeated() || element.form() == Form::Xml {
            return self.instance(parent, shape, element, beside.next(), inherited);
        } else if element.form() == Form::Array {
            return element
                .children()
                .for_each(|it| self.instance(parent, shape, it, beside.next(), inherited));
        }
        if element.form() != Form::Broken {
            let span = element.value_span();
            let fault = Fault::new(
                Code::Encoding,
                element.name_span(),
                format!("{shape} has to be an array, even of one entry"),
            );
            let brackets = [Edit::insert(span.start(), "["), Edit::insert(span.end(), "]")];
            self.tree.report_below(
                parent,
                Some(shape),
                fault.fixed_by("Put it in an array", brackets),
            );
        }
        match (shape.kind, element.form()) {
            (NodeKind::List, Form::Object)
            | (NodeKind::LeafList, Form::String | Form::Number | Form::Boolean) => {
                self.instance(parent, shape, element, None, inherited)
            }
            _ => drop(self.add_faulty(shape, parent, element)),
        }
    }

    fn add(&mut self, shape: &'a Shape<'a>, parent: ItemId, element: Element<'a>) -> ItemId {
        let item = self.tree.add(Item::written(shape, parent, element));
        self.pending.push(item);
        item
    }

    fn add_faulty(&mut self, shape: &'a Shape<'a>, parent: ItemId, element: Element<'a>) -> ItemId {
        let item = self.add(shape, parent, element);
        self.tree[item].trust = Trust::Faulty;
        if shape.kind.has_value() && !element.has_children() {
            self.tree[item].value = element.value();
        }
        item
    }

    fn instance(
        &mut self,
        parent: ItemId,
        shape: &'a Shape<'a>,
        element: Element<'a>,
        beside: Option<Element<'a>>,
        mut inherited: Inherited<'a>,
    ) {
        let item = self.add(shape, parent, element);
        if element.is_damaged() {
            self.tree[item].trust = Trust::Faulty;
        }
        if shape.is_state {
            self.first_state.get_or_insert(item);
        } else if shape.is_operation() {
            self.operations.push(item);
        }
        let is_claimed = shape.is_any() && self.task.claimed.contains(&element);
        // The attributes of a filter select (RFC 6241 section 6.2.2).
        if !is_claimed && !self.is(DataType::Filter) {
            inherited.is_deleted |= self.annotate(item, element, beside);
        }
        if shape.kind.has_value() {
            self.leaf(item, element, inherited.is_deleted);
            return self.check_default_tag(item);
        }
        let is_object = matches!(element.form(), Form::Xml | Form::Object | Form::Broken);
        if !is_object && shape.kind != NodeKind::Anyxml {
            let what = if element.is_entry() { "each entry of " } else { "" };
            let message = format!("{what}{shape} has to be {}", describe(Form::Object));
            self.tree[item].trust = Trust::Faulty;
            self.tree.report(item, Fault::new(Code::Encoding, element.anchor(), message));
        } else if shape.is_any() {
            if !is_claimed && element.has_children() {
                let message =
                    format!("the content of {shape} is not checked, as no module defines it");
                self.tree.report_once(
                    item,
                    Fault::new(Code::Unchecked, element.name_span(), message).info(),
                );
                self.tree[item].trust = Trust::Partial;
            } else if shape.kind == NodeKind::Anydata && !is_claimed {
                self.refuse_text(item, element);
            } else if !element.has_children()
                && !matches!(element.form(), Form::Object | Form::Array)
            {
                self.tree[item].value = element.value();
            }
        } else {
            self.refuse_text(item, element);
            self.model.workspace().stop_if_cancelled();
            self.children(item, element.children(), inherited);
        }
    }

    fn refuse_text(&mut self, item: ItemId, element: Element<'a>) {
        let is_all_text = element.form() == Form::Xml
            && !element.has_children()
            && !element.value().trim().is_empty();
        let text = element.stray_text().or(is_all_text.then(|| element.content_span()));
        if let Some(text) = text.filter(|_| !element.is_damaged()) {
            let message = format!("{} holds elements, and no text", self.tree[item].shape);
            self.tree.report(item, Fault::new(Code::Encoding, text, message));
        }
    }
}
