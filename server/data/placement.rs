//! Where in the data tree a payload belongs, when that is not the top.

use super::envelope::Payload;
use super::fault::{Code, Fault};
use super::model::{Model, Shape};
use super::path::{self, Path, Step};
use crate::schema::NodeKind;
use crate::syntax::data::{Element, Encoding};
use crate::workspace::settings::DataType;

pub struct Placed<'a> {
    pub payload: Payload<'a>,
    /// To the parent of its tops.
    pub path: Path<'a>,
    /// If the top is the resource that the path named, the step to it, which may give its keys.
    pub own: Option<Step<'a>>,
    /// How it came to be placed, if that is a guess.
    pub note: Option<Fault>,
}

/// Fails with the reason why the payload cannot be checked. `is_typed` if the user gave its type.
pub fn place<'a>(
    model: &'a Model<'a>,
    mut payload: Payload<'a>,
    at: Option<&Path<'a>>,
    is_typed: bool,
) -> Result<Placed<'a>, Box<Fault>> {
    let first = payload.tops.iter().copied().find(|it| !it.name().starts_with('@'));
    let is_top_level = first.is_some_and(|it| child_for(model.root(), it).is_some());
    let mut path = at.cloned().unwrap_or_default();
    if let Some(target) = payload.target {
        path = path::location(model, &format!("{}{target}", path)).unwrap_or_default();
    } else if payload.is_envelope {
        path = Path::default();
    }
    let may_be_operation =
        !is_typed || matches!(payload.data_type, Some(DataType::Rpc | DataType::Reply));
    let wrapper = first
        .filter(|it| matches!(it.name(), "input" | "output") && !is_top_level && may_be_operation);
    let wrapper = wrapper.filter(|&it| {
        payload.tops.len() == 1
            && path.0.last().is_none_or(|last| child_for(last.shape, it).is_none())
    });
    if let Some(wrapper) = wrapper {
        // RFC 8040 section 3.6.
        payload.data_type =
            Some(if wrapper.name() == "input" { DataType::Rpc } else { DataType::Reply });
        (payload.holder, payload.tops) = (wrapper, wrapper.children().collect());
    } else if let Some((top, last)) = first.zip(path.0.last())
        && top.name() == last.shape.name
        && child_for(side(last.shape, payload.data_type), top).is_none()
    {
        // The path is that of the resource itself.
        let own = path.0.pop();
        return Ok(Placed { payload, path, own, note: None });
    }
    let is_reply = payload.data_type == Some(DataType::Reply) && payload.holder.id() > 0;
    let holds_operation =
        || first.is_some_and(|it| is_top_level && path_to_operation(model, it).is_some());
    let mut note = None;
    if wrapper.is_some() || (is_reply && !holds_operation()) {
        if path.0.last().is_none_or(|it| it.shape.reply.is_none()) {
            path = operation_of(model, &payload)?;
        }
    } else if let Some(first) = first.filter(|_| path.0.is_empty() && !is_top_level)
        && (payload.target.is_some() || (!is_typed && payload.holder.id() == 0))
        && let Some(found) = resource(model, first)?
    {
        let message =
            format!("read as the body of a resource in {found}; pass --at to say where it belongs");
        note = Some(Fault::new(Code::Unchecked, first.name_span(), message))
            .filter(|_| !payload.is_envelope);
        path = found;
        payload.data_type.get_or_insert(DataType::Get);
    }
    if let Some(last) = path.0.last_mut() {
        last.shape = side(last.shape, payload.data_type);
    }
    Ok(Placed { payload, path, own: None, note })
}

pub fn side<'a>(shape: &'a Shape<'a>, data_type: Option<DataType>) -> &'a Shape<'a> {
    shape.reply.as_deref().filter(|_| data_type == Some(DataType::Reply)).unwrap_or(shape)
}

pub fn child_for<'a>(parent: &'a Shape<'a>, element: Element) -> Option<&'a Shape<'a>> {
    let namespace = parent.model.namespace(element.namespace()?, element.document().encoding())?;
    parent.child(namespace, element.name())
}

/// How many of `elements` are children of `shape`.
pub fn fit<'a, 'e>(shape: &'a Shape<'a>, elements: impl Iterator<Item = Element<'e>>) -> usize {
    elements.filter(|&it| child_for(shape, it).is_some()).count()
}

fn path_to<'a>(shape: &'a Shape<'a>) -> Path<'a> {
    let mut steps: Vec<_> =
        shape.with_ancestors().filter(|it| it.parent.is_some()).map(Step::any).collect();
    steps.reverse();
    Path(steps)
}

/// Of the rpc that `top` is, or the action that it holds.
fn path_to_operation<'a>(model: &'a Model<'a>, top: Element) -> Option<Path<'a>> {
    fn find<'a>(parent: &'a Shape<'a>, element: Element) -> Option<&'a Shape<'a>> {
        let shape = child_for(parent, element)?;
        let mut inside = element.instances().flat_map(Element::children);
        shape.reply.as_ref().map(|_| shape).or_else(|| inside.find_map(|it| find(shape, it)))
    }
    let top = if child_for(model.root(), top).is_none() && top.name() == "action" {
        top.children().next()?
    } else {
        top
    };
    find(model.root(), top).map(path_to)
}

/// The one that the request names, or else the only one that has most of these parameters.
fn operation_of<'a>(model: &'a Model<'a>, payload: &Payload<'a>) -> Result<Path<'a>, Box<Fault>> {
    if let Some(path) = payload.request.and_then(|it| path_to_operation(model, it)) {
        return Ok(path);
    }
    let named = payload.tops.first().copied().unwrap_or(payload.holder);
    let namespace =
        named.namespace().and_then(|it| model.namespace(it, named.document().encoding()));
    let operations =
        model.root().descendants().filter(|it| it.reply.is_some() && namespace.is_some());
    let scored =
        operations.map(|it| (fit(side(it, payload.data_type), payload.tops.iter().copied()), it));
    let mut candidates: Vec<_> =
        scored.filter(|it| it.0 > 0 || it.1.namespace == namespace).collect();
    let best = candidates.iter().map(|it| it.0).max();
    candidates.retain(|it| Some(it.0) == best);
    let cause = match candidates[..] {
        [(_, only)] => return Ok(path_to(only)),
        [(1.., a), (_, b), ..] => format!("they fit {} and {}", a.path(), b.path()),
        _ => "no operation of the modules has them".to_owned(),
    };
    let message =
        format!("the parameters are not checked, as {cause}; name the operation with --at");
    Err(Box::new(Fault::new(Code::Unchecked, named.name_span(), message)))
}

/// The parent of the only node that `top` can be (RFC 8040 section 3.5).
fn resource<'a>(model: &'a Model<'a>, top: Element) -> Result<Option<Path<'a>>, Box<Fault>> {
    let encoding = top.document().encoding();
    let Some(namespace) = top.namespace().and_then(|it| model.namespace(it, encoding)) else {
        return Ok(None);
    };
    let inside = || top.instances().take(1).flat_map(Element::children);
    let named = model
        .root()
        .descendants()
        .filter(|it| it.name == top.name() && it.namespace == Some(namespace));
    let is_fit = |it: &&Shape| {
        encoding == Encoding::Xml
            || it.is_repeated() == top.instances().all(Element::is_entry)
            || it.kind == NodeKind::Leaf
    };
    // Of twins in configuration and in state, the first is meant unless the second fits better.
    let mut candidates: Vec<_> =
        named.filter(is_fit).map(|it| ((fit(it, inside()), !it.is_state), it)).collect();
    let best = candidates.iter().map(|it| it.0).max();
    candidates.retain(|it| Some(it.0) == best);
    match candidates[..] {
        [] => Ok(None),
        [(_, only)] => Ok(only.parent.map(path_to)),
        [(_, a), (_, b), ..] => {
            let message = format!(
                "not checked, as it may be {} or {}; say which parent it has with --at",
                a.path(),
                b.path()
            );
            Err(Box::new(Fault::new(Code::Unchecked, top.name_span(), message)))
        }
    }
}
