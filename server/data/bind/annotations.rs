//! Metadata (RFC 7952), and the attributes that NETCONF defines without it: those of an edit
//! (RFC 6241 section 7.2, RFC 7950 sections 7.7.9 and 7.8.6) and of a default (RFC 6243).

use rustc_hash::FxHashMap;

use super::Binder;
use super::leaves::{Outcome, Written, no_value};
use crate::data::envelope::{DEFAULTS, NETCONF, YANG};
use crate::data::fault::{Code, Fault, shown};
use crate::data::model::Shape;
use crate::data::path;
use crate::data::tree::{Annotation, ItemId, ROOT};
use crate::data::values::{Lexeme, Names};
use crate::schema::NodeKind;
use crate::syntax::argument::name::QName;
use crate::syntax::data::{Element, Encoding, Form};
use crate::syntax::{Edit, Keyword, Span, nearest};
use crate::workspace::settings::DataType;

const EDIT: (&str, &str) = ("ietf-netconf", NETCONF);
const INSERTION: (&str, &str) = ("yang", YANG);
const WITH_DEFAULTS: (&str, &str) = ("ietf-netconf-with-defaults", DEFAULTS);
const ORIGIN: (&str, &str) = ("ietf-origin", "urn:ietf:params:xml:ns:yang:ietf-origin");

const OPERATIONS: &[&str] = &["merge", "replace", "create", "delete", "remove"];
const ORIGINS: &[&str] = &["intended", "dynamic", "system", "learned", "default", "unknown"];

/// The members `"@name"` of one JSON object, by the name that each is about.
#[derive(Default)]
pub(super) struct Metadata<'a>(FxHashMap<&'a str, Element<'a>>);

/// An attribute, or a member of a metadata object.
#[derive(Clone, Copy)]
struct Note<'a> {
    /// As the encoding spells it.
    module: Option<&'a str>,
    name: &'a str,
    name_span: Span,
    written: Written<'a>,
}

impl<'a> Metadata<'a> {
    pub fn take(&mut self, element: Element<'a>) -> Option<Element<'a>> {
        if self.0.is_empty() { None } else { self.0.remove(element.written_name()) }
    }
}

impl Note<'_> {
    fn is_of(&self, (module, namespace): (&str, &str)) -> bool {
        // Tools also write the namespace of the module of that name.
        self.module.is_some_and(|it| it == namespace || it.rsplit(':').next() == Some(module))
    }

    fn text(&self) -> &str {
        self.written.lexeme.text
    }
}

impl<'a> Binder<'_, 'a> {
    pub(super) fn has_edit_attributes(&self) -> bool {
        let is_xml_edit = |it: Element| {
            it.attributes().any(|it| {
                matches!(
                    (it.namespace(), it.name()),
                    (None | Some(NETCONF), "operation") | (Some(YANG), _)
                )
            })
        };
        let is_json_edit =
            |it: Element| matches!(it.written_name(), "ietf-netconf:operation" | "yang:insert");
        let mut elements = self.task.payload.holder.descendants();
        if self.encoding == Encoding::Xml {
            elements.any(is_xml_edit)
        } else {
            self.has_json_metadata && elements.any(is_json_edit)
        }
    }

    pub(super) fn metadata_among(
        &mut self,
        parent: ItemId,
        elements: impl Iterator<Item = Element<'a>>,
    ) -> Metadata<'a> {
        let (mut all, has_any) = (Metadata::default(), self.has_json_metadata);
        for element in elements.take_while(|_| has_any) {
            if element
                .name()
                .strip_prefix('@')
                .is_some_and(|name| all.0.insert(name, element).is_some())
            {
                self.misplaced(
                    parent,
                    element,
                    format!("\"{}\" is a member of this object twice", element.name()),
                );
            }
        }
        all
    }

    /// In an edit, only a default can be tagged as one (RFC 6243 section 4.5.2).
    pub(super) fn check_default_tag(&mut self, item: ItemId) {
        if !self.is(DataType::Edit) || self.tree[item].alternative.is_none() {
            return;
        }
        let is_tagged = self
            .tree
            .annotations_of(item)
            .any(|it| it.module == WITH_DEFAULTS && matches!(it.value, "true" | "1"));
        if is_tagged
            && !self.tree[item].shape.defaults().iter().any(|it| it.text == self.tree[item].value)
        {
            let message = format!(
                "the value is tagged as the default of {}, which it is not",
                self.tree[item].shape
            );
            self.tree.report(item, Fault::new(Code::Annotation, self.tree.place(item), message));
        }
    }

    fn misplaced(&mut self, item: ItemId, element: Element, message: String) {
        self.tree.report(item, Fault::new(Code::Annotation, element.anchor(), message));
    }

    pub(super) fn report_unused(&mut self, parent: ItemId, metadata: Metadata<'a>) {
        for (name, element) in metadata.0 {
            if !name.is_empty() {
                self.misplaced(
                    parent,
                    element,
                    format!("there is no \"{}\" beside this metadata", shown(name)),
                );
            } else if parent == ROOT && self.tree.holder.id() == 0 {
                self.misplaced(
                    parent,
                    element,
                    "the top level is no node, and has no metadata".into(),
                );
            }
        }
    }

    /// The metadata object of each instance of a member (RFC 7952 sections 5.2.3 and 5.2.4).
    pub(super) fn metadata_for_instances(
        &mut self,
        parent: ItemId,
        shape: &'a Shape<'a>,
        beside: Option<Element<'a>>,
    ) -> impl Iterator<Item = Element<'a>> + use<'a> {
        let fault = beside.and_then(|it| match shape.kind {
            NodeKind::LeafList if it.form() != Form::Array => {
                Some("is an array, with an object or null for each entry")
            }
            NodeKind::LeafList => {
                let values = it
                    .parent()?
                    .children()
                    .find(|other| other.written_name() == &it.name()[1..])?;
                (it.children().count() > values.children().count())
                    .then_some("has more entries than it")
            }
            NodeKind::Leaf | NodeKind::Anyxml => {
                (it.form() != Form::Object).then_some("is an object")
            }
            _ => Some("is the member \"@\" inside it"),
        });
        if let Some((beside, fault)) = beside.zip(fault) {
            self.misplaced(parent, beside, format!("the metadata of {shape} {fault}"));
        }
        beside.filter(|_| fault.is_none()).into_iter().flat_map(Element::instances)
    }

    /// Returns whether an edit deletes the item.
    pub(super) fn annotate(
        &mut self,
        item: ItemId,
        element: Element<'a>,
        beside: Option<Element<'a>>,
    ) -> bool {
        if !self.has_json_metadata && element.attributes().next().is_none() {
            return false;
        }
        let notes = self.notes(item, element, beside);
        for note in &notes {
            let is_markup = note.module.is_some_and(|it| it.starts_with("http://www.w3.org/"));
            match note.name {
                _ if is_markup => {}
                "operation" if note.is_of(EDIT) || note.module.is_none() => {
                    self.operation(item, note)
                }
                "insert" if note.is_of(INSERTION) => self.insertion(item, note, &notes),
                "key" | "value" if note.is_of(INSERTION) => self.neighbour(item, note, &notes),
                "default" if note.is_of(WITH_DEFAULTS) => {
                    self.one_of(item, note, WITH_DEFAULTS, &["true", "false", "1", "0"]);
                }
                _ => self.defined(item, note),
            }
        }
        self.tree.is_deleted(item)
    }

    fn notes(
        &mut self,
        item: ItemId,
        element: Element<'a>,
        beside: Option<Element<'a>>,
    ) -> Vec<Note<'a>> {
        let of_attribute = |it: crate::syntax::data::Attribute<'a>| {
            let lexeme = Lexeme { text: it.value(), form: Form::Xml, names: Names::Xml(element) };
            Note {
                module: it.namespace(),
                name: it.name(),
                name_span: it.name_span(),
                written: Written { lexeme, span: it.value_span(), element: None },
            }
        };
        let mut notes: Vec<Note> = element.attributes().map(of_attribute).collect();
        let has_own =
            element.form() == Form::Object && self.tree[item].shape.kind != NodeKind::Anyxml;
        let Some(object) = beside.or_else(|| element.child("@").filter(|_| has_own)) else {
            return notes;
        };
        if object.form() != Form::Object && !(object.form() == Form::Null && object.is_entry()) {
            self.misplaced(item, object, "metadata is an object".into());
            return notes;
        }
        for member in object.children() {
            let module = member.namespace().filter(|_| member.is_qualified());
            match Written::of(member, Names::Json(module.and_then(|it| self.model.named(it)))) {
                _ if notes
                    .iter()
                    .take(100)
                    .any(|it| (it.module, it.name) == (module, member.name())) =>
                {
                    self.misplaced(
                        item,
                        member,
                        format!("the annotation \"{}\" is here twice", member.name()),
                    );
                }
                Some(written) => notes.push(Note {
                    module,
                    name: member.name(),
                    name_span: member.name_span(),
                    written,
                }),
                None => self.tree.report(item, no_value("an annotation", &[], member)),
            }
        }
        notes
    }

    fn keep(&mut self, item: ItemId, module: (&'a str, &'a str), name: &'a str, value: &'a str) {
        self.tree.annotations.push(Annotation { item, module, name, value, alternative: None });
    }

    /// Whether it is.
    fn one_of(
        &mut self,
        item: ItemId,
        note: &Note<'a>,
        module: (&'a str, &'a str),
        values: &[&str],
    ) -> bool {
        if values.contains(&note.text()) {
            self.keep(item, module, note.name, note.written.lexeme.text);
            return true;
        }
        let message =
            format!("{} \"{}\" is none of {}", note.name, shown(note.text()), values.join(", "));
        let mut fault = Fault::new(Code::Annotation, note.written.span, message);
        if let Some(meant) =
            nearest(note.text(), values.iter().copied()).filter(|_| self.encoding == Encoding::Xml)
        {
            fault = fault.fixed_by(
                format!("Change to \"{meant}\""),
                [Edit::replace(note.written.span, meant)],
            );
        }
        self.tree.report(item, fault);
        false
    }

    fn operation(&mut self, item: ItemId, note: &Note<'a>) {
        if note.module.is_none() {
            let message =
                "\"operation\" is in no namespace, and a server may take it only in NETCONF's";
            let name = match self.encoding {
                Encoding::Xml => format!("xmlns:nc=\"{NETCONF}\" nc:operation"),
                Encoding::Json => "ietf-netconf:operation".to_owned(),
            };
            let is_free = self.tree.element(item).is_some_and(|it| it.namespace_of("nc").is_none());
            let fix = Edit::replace(note.name_span, if is_free { &name } else { "nc:operation" });
            self.tree.report(
                item,
                Fault::new(Code::Nonstandard, note.name_span, message)
                    .fixed_by("Qualify it", [fix]),
            );
        }
        if self.one_of(item, note, EDIT, OPERATIONS) && !self.is(DataType::Edit) {
            let message = "only an edit has operations; check it with --type edit";
            self.tree.report_once(item, Fault::new(Code::Nonstandard, note.name_span, message));
        }
    }

    fn insertion(&mut self, item: ItemId, note: &Note<'a>, all: &[Note]) {
        let shape = self.tree[item].shape;
        let needed = if shape.kind == NodeKind::List { "key" } else { "value" };
        let message = if shape.property(Keyword::OrderedBy).is_none_or(|it| it.arg() != "user") {
            format!("{shape} is not ordered by the user, so nothing is inserted in it")
        } else if self.one_of(item, note, INSERTION, &["first", "last", "before", "after"])
            && matches!(note.text(), "before" | "after")
            && !all.iter().any(|it| it.is_of(INSERTION) && matches!(it.name, "key" | "value"))
        {
            format!("insert=\"{}\" needs the attribute \"{needed}\"", note.text())
        } else {
            return;
        };
        self.tree.report(item, Fault::new(Code::Annotation, note.name_span, message));
    }

    /// The entry that another is inserted before or after.
    fn neighbour(&mut self, item: ItemId, note: &Note<'a>, all: &[Note]) {
        let (shape, Lexeme { text, names, .. }) = (self.tree[item].shape, note.written.lexeme);
        let message = match (shape.kind, note.name) {
            _ if !all.iter().any(|it| it.is_of(INSERTION) && it.name == "insert") => {
                format!("\"{}\" needs the attribute \"insert\"", note.name)
            }
            (NodeKind::List, "key") => match path::keys(shape, text, names) {
                Ok(step) => {
                    let predicates = step
                        .values
                        .iter()
                        .map(|(key, value)| path::predicate(key.name, value.text));
                    return self.keep(
                        item,
                        INSERTION,
                        "key",
                        self.model.keep(predicates.collect()),
                    );
                }
                Err(rejection) => format!("the key \"{}\" {}", shown(text), rejection.reason),
            },
            (NodeKind::LeafList, "value") => {
                let written = Written {
                    lexeme: Lexeme { form: Form::Xml, ..note.written.lexeme },
                    ..note.written
                };
                if let Outcome::Value(value) =
                    self.value(item, written, shape.alternatives(), shape)
                {
                    let alternative =
                        Some(value.alternative).filter(|it| it.json_form() == Form::String);
                    self.tree.annotations.push(Annotation {
                        item,
                        module: INSERTION,
                        name: "value",
                        value: value.text,
                        alternative,
                    });
                }
                return;
            }
            _ => format!(
                "{shape} takes no \"{}\": a list has \"key\", and a leaf-list \"value\"",
                note.name
            ),
        };
        self.tree.report(item, Fault::new(Code::Annotation, note.written.span, message));
    }

    /// One that a module has to define.
    fn defined(&mut self, item: ItemId, note: &Note<'a>) {
        let error = |message: String| Fault::new(Code::Annotation, note.name_span, message);
        let Some(module) = note.module else {
            return self.tree.report(
                item,
                error(format!(
                    "the annotation \"{}\" does not say which module it is of",
                    note.name
                )),
            );
        };
        let Some(namespace) = self.model.namespace(module, self.encoding) else {
            return match note.name {
                "origin" if note.is_of(ORIGIN) => self.origin(item, note),
                name if self.task.is_closed => self.tree.report(
                    item,
                    error(format!(
                        "\"{name}\" is of \"{}\", which is not among the modules",
                        shown(module)
                    )),
                ),
                _ => {
                    let message = format!(
                        "the annotations of \"{}\" are not checked: no module that defines them is found",
                        shown(module)
                    );
                    self.tree
                        .report_once(item, Fault::new(Code::Unchecked, note.name_span, message));
                }
            };
        };
        let Some(definition) = namespace.annotations().find(|it| it.arg() == note.name) else {
            return self.tree.report(
                item,
                error(format!("\"{}\" defines no annotation \"{}\"", namespace.name, note.name)),
            );
        };
        if let Some(absence) = self.model.absence_of(definition) {
            return self.tree.report(
                item,
                error(format!("the annotation \"{}\" is not available: {absence}", note.name)),
            );
        }
        let (alternatives, what) = (
            self.model.alternatives_of_annotation(definition),
            format!("annotation \"{}\"", note.name),
        );
        if let Outcome::Value(value) = self.value(item, note.written, alternatives, &what) {
            let (module, alternative) = ((namespace.name, namespace.uri), Some(value.alternative));
            self.tree.annotations.push(Annotation {
                item,
                module,
                name: note.name,
                value: value.text,
                alternative,
            });
        }
    }

    /// Devices send it whether or not the user has `ietf-origin` (RFC 8342 section 5.3.4).
    fn origin(&mut self, item: ItemId, note: &Note<'a>) {
        let name = QName::split(note.written.lexeme.text, 0);
        let module = match note.written.lexeme.names {
            Names::Xml(element) => element.namespace_of(name.prefix.unwrap_or_default()),
            _ => name.prefix.or(Some(ORIGIN.0)),
        };
        if module.is_some_and(|it| it != ORIGIN.0 && it != ORIGIN.1) && name.prefix.is_some() {
            let message = "an origin of another module is not checked, as ietf-origin is not found";
            self.tree.report_once(item, Fault::new(Code::Unchecked, note.written.span, message));
        } else if module.is_some_and(|it| it == ORIGIN.0 || it == ORIGIN.1)
            && ORIGINS.contains(&name.name)
        {
            self.keep(
                item,
                ORIGIN,
                "origin",
                self.model.keep(format!("{}:{}", ORIGIN.0, name.name)),
            );
        } else {
            let message = format!(
                "the origin \"{}\" is none of those of ietf-origin: {}",
                shown(note.text()),
                ORIGINS.join(", ")
            );
            self.tree.report(item, Fault::new(Code::Annotation, note.written.span, message));
        }
    }
}
