//! A document in the other encoding. What could not be read is refused, so that nothing is lost.

use rustc_hash::FxHashMap;

use super::{Content, Output, Spelling, text_of};
use crate::data::envelope::NOTIFICATIONS;
use crate::data::fault::{Code, Fault, shown};
use crate::data::model::Model;
use crate::data::read::Data;
use crate::data::tree::{Annotation, ItemId, Origin, ROOT, Tree};
use crate::data::values::{Convention, Names, prefixes_in, requalified};
use crate::schema::{Builtin, NodeKind};
use crate::syntax::data::{Element, Encoding, Form};
use crate::workspace::Severity;
use crate::workspace::settings::DataType;

const RESTCONF: (&str, &str) = ("ietf-restconf", "urn:ietf:params:xml:ns:yang:ietf-restconf");

struct Converter<'d, 'a> {
    data: &'d Data<'a>,
    model: &'a Model<'a>,
    /// The warnings, and the errors that stop it.
    faults: Vec<Fault>,
}

/// The text with its warnings, or else the errors. Constraints need not hold.
pub fn convert<'a>(
    data: &Data<'a>,
    encoding: Encoding,
) -> Result<(String, Vec<Fault>), Vec<Fault>> {
    let is_obstacle = |it: &Fault| {
        it.severity == Severity::Error
            || (it.code, it.severity) == (Code::Unchecked, Severity::Warning)
    };
    let mut obstacles: Vec<_> = data.faults().into_iter().filter(is_obstacle).collect();
    obstacles.retain(|it| !data.is_placement_note(it));
    let is_inside = |tree: &Tree<'a>, other: &Tree<'a>| {
        !std::ptr::eq(tree, other)
            && other.item_of(tree.holder).is_some_and(|it| other[it].shape.is_any())
    };
    let is_bare_envelope =
        |tree: &Tree| tree.children(ROOT).is_empty() && tree.with_strangers.contains(&ROOT);
    let mut outermost = data
        .trees
        .iter()
        .filter(|it| !is_bare_envelope(it) && !data.trees.iter().any(|other| is_inside(it, other)));
    let tree = match (outermost.next(), outermost.next()) {
        (Some(tree), None) if obstacles.is_empty() => tree,
        (first, second) => {
            let message = if first.is_none() {
                "there is no data to convert"
            } else {
                "one message is converted at a time, and this is a second"
            };
            let place = data
                .document
                .in_source(second.map_or(data.document.root(), |it| it.holder).anchor());
            obstacles
                .extend(obstacles.is_empty().then(|| Fault::new(Code::Envelope, place, message)));
            return Err(obstacles
                .into_iter()
                .map(|it| Fault { severity: Severity::Error, ..it })
                .collect());
        }
    };
    let mut converter = Converter { data, model: tree.model, faults: Vec::new() };
    let tops = converter.enveloped(tree, encoding);
    let mut faults = converter.faults;
    faults.iter_mut().for_each(|it| it.span = data.document.in_source(it.span));
    faults.dedup_by(|a, b| a.message == b.message);
    match faults.iter().any(|it| it.severity == Severity::Error) {
        true => Err(faults),
        false => Ok((text_of(tree.model, &tops, encoding), faults)),
    }
}

impl<'d, 'a> Converter<'d, 'a> {
    /// RESTCONF's envelopes exist in both encodings. NETCONF's others are left out.
    fn enveloped(&mut self, tree: &'d Tree<'a>, encoding: Encoding) -> Vec<Output<'a>> {
        let holder = tree.holder;
        let is_reply = holder.name() == "rpc-reply";
        let mut tops = self.children(tree, if is_reply { ROOT } else { tree.base });
        let module = match holder.name() {
            _ if holder.id() == 0 => return tops,
            "notification" => {
                let module = (RESTCONF.0, NOTIFICATIONS);
                let time = holder.child("eventTime").map_or("", |it| it.value().trim());
                tops.insert(
                    0,
                    Output::new(
                        module,
                        "eventTime",
                        Content::Value(time, Spelling::Plain(Form::String)),
                    ),
                );
                module
            }
            "input" | "output" => {
                Output::of(tree[tree.base].shape, Content::Children(Vec::new())).module
            }
            "data" if holder.namespace().is_some_and(|it| it.ends_with(RESTCONF.0)) => RESTCONF,
            _ => {
                let outermost =
                    holder.with_ancestors().filter(|it| it.id() > 0).last().unwrap_or(holder);
                let what =
                    if encoding == Encoding::Json { "has no form in JSON, and " } else { "" };
                let message = format!("the envelope \"{}\" {what}is left out", outermost.name());
                self.faults.push(Fault::new(Code::Nonstandard, outermost.name_span(), message));
                return tops;
            }
        };
        vec![Output::new(module, holder.name(), Content::Children(tops))]
    }

    /// Keys first and parameters in the module's order, as XML needs. The rest keeps its order.
    fn children(&mut self, tree: &'d Tree<'a>, parent: ItemId) -> Vec<Output<'a>> {
        let shape = tree[parent].shape;
        let is_of_path = |it: ItemId| tree[it].origin == Origin::Context && parent == tree.base;
        let mut groups: Vec<&[ItemId]> =
            tree.groups(parent).filter(|it| !is_of_path(it[0])).collect();
        let has_parameters = matches!(tree.data_type, DataType::Rpc | DataType::Reply);
        let key_position =
            |it: ItemId| shape.keys().position(|key| key == tree[it].shape).unwrap_or(usize::MAX);
        groups.sort_by_key(|it| (key_position(it[0]), if has_parameters { 0 } else { it[0] }));
        groups.into_iter().flatten().map(|&it| self.item(tree, it)).collect()
    }

    fn item(&mut self, tree: &'d Tree<'a>, id: ItemId) -> Output<'a> {
        let (item, element) = (tree[id], tree.element(id));
        let content = match element {
            Some(element) if item.shape.is_any() => {
                match self.data.trees.iter().find(|it| it.holder == element) {
                    Some(inner) => Content::Children(self.children(inner, inner.base)),
                    None => self.untyped(element, item.shape.kind == NodeKind::Anydata),
                }
            }
            _ if !item.shape.kind.has_value() => Content::Children(self.children(tree, id)),
            Some(element)
                if let Some(it) = item.alternative.filter(|it| it.is(Builtin::String)) =>
            {
                let text = if it.convention == Convention::XPath {
                    self.expression(element)
                } else {
                    element.value()
                };
                Content::Value(text, Spelling::of(item.alternative))
            }
            _ => Content::Value(item.value, Spelling::of(item.alternative)),
        };
        if item.shape.kind.has_value()
            && item.alternative.is_none()
            && let Some(element) = element
        {
            let message = "a leaf that is deleted or selected has no value here, and is written as empty text";
            self.faults.push(Fault::new(Code::Nonstandard, element.name_span(), message));
        }
        let annotations = tree.annotations_of(id).map(annotation).collect();
        Output { annotations, ..Output::of(item.shape, content) }
    }

    /// With the names of modules for its prefixes.
    fn expression(&mut self, element: Element<'a>) -> &'a str {
        let (model, text, names) = (self.model, element.value(), Names::at(element, None));
        if let Some(prefix) =
            prefixes_in(text).into_iter().find(|it| names.resolve(model, Some(it)).is_err())
        {
            let message = format!(
                "the module that \"{prefix}\" means here is not among the modules, so the path cannot be rewritten"
            );
            self.faults.push(Fault::new(Code::Value, element.value_span(), message));
        }
        let module = |prefix: &str| {
            names.resolve(model, Some(model.keep(prefix.into()))).ok().map(|it| it.name)
        };
        let mut qualify = |own: Option<&str>, inherited: Option<&str>| {
            module(own?).filter(|&it| Some(it) != inherited.and_then(module)).map(String::from)
        };
        model.keep(requalified(text, None, &mut qualify))
    }

    /// The content of an anydata or anyxml node, of which only the names are known.
    fn untyped(&mut self, element: Element<'a>, is_anydata: bool) -> Content<'a> {
        let is_empty_value =
            element.form() == Form::Array && element.children().map(Element::form).eq([Form::Null]);
        match element.form() {
            _ if is_empty_value => return Content::Value("", Spelling::Plain(Form::Null)),
            Form::Array | Form::Null => self.refuse(element, "it is not a node or a value"),
            Form::Xml if element.stray_text().is_some() => {
                self.refuse(element, "it has text beside elements")
            }
            Form::Xml if !element.has_children() && !is_anydata => {
                return Content::Value(element.value(), Spelling::Plain(Form::String));
            }
            Form::String | Form::Number | Form::Boolean => {
                return Content::Value(element.value(), Spelling::Plain(element.form()));
            }
            _ => {}
        }
        let mut counts = FxHashMap::<_, usize>::default();
        element
            .children()
            .for_each(|it| *counts.entry((it.namespace(), it.name())).or_default() += 1);
        let mut children = Vec::new();
        for member in element.children().filter(|it| {
            it.name() != "@" || it.parent().is_some_and(|it| !is_anydata || it != element)
        }) {
            let namespace = member
                .namespace()
                .and_then(|it| self.model.namespace(it, element.document().encoding()));
            let Some(namespace) = namespace.filter(|_| {
                member.attributes().next().is_none() && !member.name().starts_with('@')
            }) else {
                let unknown = member.namespace().filter(|_| namespace.is_none());
                self.refuse(
                    member,
                    &unknown.map_or("it has annotations, or no namespace".into(), |it| {
                        format!("the module of \"{it}\" is not among the modules")
                    }),
                );
                continue;
            };
            let message =
                "no module says which of these are numbers or lists, so their form is a guess";
            self.faults.push(Fault::new(Code::Unchecked, member.name_span(), message));
            let is_list =
                member.form() == Form::Array && member.children().all(|it| it.form() != Form::Null);
            for instance in
                member.instances().take_while(|_| is_list).chain((!is_list).then_some(member))
            {
                let output = Output::new(
                    (namespace.name, namespace.uri),
                    member.name(),
                    self.untyped(instance, false),
                );
                children.push(Output {
                    is_entry: is_list || counts[&(member.namespace(), member.name())] > 1,
                    ..output
                });
            }
        }
        Content::Children(children)
    }

    fn refuse(&mut self, element: Element, cause: &str) {
        let message =
            format!("\"{}\" has no form in the other encoding: {cause}", shown(element.name()));
        self.faults.push(Fault::new(Code::Encoding, element.anchor(), message));
    }
}

fn annotation<'a>(it: &Annotation<'a>) -> Output<'a> {
    let content = match (it.alternative, it.name) {
        (None, "default") => Content::Value(
            if matches!(it.value, "true" | "1") { "true" } else { "false" },
            Spelling::Plain(Form::Boolean),
        ),
        (None, "key") => Content::Value(it.value, Spelling::Keys),
        (None, "origin") => Content::Value(it.value, Spelling::Identity),
        _ => Content::Value(it.value, Spelling::of(it.alternative)),
    };
    Output::new(it.module, it.name, content)
}
