//! Paths to instances: instance-identifiers (RFC 7950 section 9.13, RFC 7951 section 6.11), and the
//! looser ones that a user types.

use std::fmt;

use percent_encoding::percent_decode_str;

use super::fault::shown;
use super::model::{Model, Shape};
use super::values::{self, Lexeme, Names, Rejection, Unnamed, Value};
use crate::schema::NodeKind;
use crate::syntax::argument::name::QName;
use crate::syntax::argument::xpath::{
    Axis, Expr, ExprKind, NodeTest, Operator, PathStart, TokenKind, XPath,
};
use crate::syntax::data::Form;
use crate::syntax::nearest;

/// Displays in canonical form.
#[derive(Clone, Default)]
pub struct Path<'a>(pub Vec<Step<'a>>);

#[derive(Clone)]
pub struct Step<'a> {
    pub shape: &'a Shape<'a>,
    /// The keys in their order, or the value of a leaf-list with its own shape.
    pub values: Vec<(&'a Shape<'a>, Value<'a>)>,
    /// From 1.
    pub position: Option<usize>,
}

impl<'a> Step<'a> {
    pub fn any(shape: &'a Shape<'a>) -> Step<'a> {
        Step { shape, values: Vec::new(), position: None }
    }

    /// Whether it singles out one instance.
    pub fn is_exact(&self) -> bool {
        let keys =
            if self.shape.kind == NodeKind::List { self.shape.keys().len().max(1) } else { 1 };
        !self.shape.is_repeated() || self.position.is_some() || self.values.len() == keys
    }
}

/// Such as `[name='eth0']`.
pub fn predicate(name: &str, value: &str) -> String {
    let quote = if value.contains('\'') { '"' } else { '\'' };
    format!("[{name}={quote}{value}{quote}]")
}

impl fmt::Display for Path<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for Step { shape, values, position } in &self.0 {
            write!(formatter, "/{}", shape.qualified_name())?;
            for (key, value) in values {
                formatter
                    .write_str(&predicate(if key == shape { "." } else { key.name }, value.text))?;
            }
            position.iter().try_for_each(|it| write!(formatter, "[{it}]"))?;
        }
        Ok(())
    }
}

struct Reader<'a> {
    model: &'a Model<'a>,
    names: Names<'a>,
    /// Whether names have to be qualified as the RFCs say.
    is_strict: bool,
    is_closed: bool,
}

const MALFORMED: &str = "is not a path such as /module:list[key='x']/leaf";

pub fn identifier<'a>(
    model: &'a Model<'a>,
    text: &str,
    names: Names<'a>,
    needs_instance: bool,
) -> Result<Path<'a>, Rejection<'a>> {
    let path =
        Reader { model, names, is_strict: true, is_closed: needs_instance && model.is_closed() }
            .path(text)?;
    match path.0.iter().find(|it| !it.is_exact()) {
        Some(step) if step.shape.kind == NodeKind::List && step.shape.keys().len() > 0 => {
            Err(format!("needs a predicate for each key of {}", step.shape).into())
        }
        Some(step) => Err(format!("does not say which entry of {}", step.shape).into()),
        None => Ok(path),
    }
}

/// The `key` attribute of an edit (RFC 7950 section 7.8.6).
pub fn keys<'a>(
    list: &'a Shape<'a>,
    text: &str,
    names: Names<'a>,
) -> Result<Step<'a>, Rejection<'a>> {
    let reader = Reader { model: list.model, names, is_strict: false, is_closed: true };
    let xpath = XPath::new(&format!("list{text}"));
    let malformed = || format!("does not give each key of {list}, as in [key='x']").into();
    let Ok(Expr { kind: ExprKind::Path(path), .. }) = xpath.valid() else {
        return Err(malformed());
    };
    let [step] = &path.steps[..] else { return Err(malformed()) };
    Some(reader.step(list, &step.predicates)?).filter(Step::is_exact).ok_or_else(malformed)
}

/// An instance-identifier as in JSON, or a path of RESTCONF or gNMI. Keys may be left out, and a
/// module's name where the node's is enough.
pub fn location<'a>(model: &'a Model<'a>, text: &str) -> Result<Path<'a>, String> {
    let reader = Reader { model, names: Names::Json(None), is_strict: false, is_closed: true };
    let text = text.trim();
    let below_root =
        ["restconf/data", "restconf/operations"].iter().find_map(|it| Some(text.split_once(it)?.1));
    let steps = below_root.unwrap_or(text).trim_matches('/');
    let path = if steps.contains('[') {
        reader.path(&format!("/{}", with_quoted_keys(steps)))
    } else {
        reader.resource(steps)
    };
    path.map_err(|it| format!("\"{}\" {}", shown(text), it.reason))
}

/// gNMI writes `[name=eth0]`.
fn with_quoted_keys(path: &str) -> String {
    if path.contains(['\'', '"']) {
        return path.to_owned();
    }
    let quoted = |piece: &str| {
        let (key, rest) = piece.split_once('=')?;
        let (value, rest) = rest.split_once(']')?;
        Some(predicate(key, value) + rest)
    };
    let mut pieces = path.split('[');
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |path, piece| path + &quoted(piece).unwrap_or_else(|| format!("[{piece}")))
}

impl<'a> Reader<'a> {
    fn path(&self, text: &str) -> Result<Path<'a>, Rejection<'a>> {
        let xpath = XPath::new(text);
        let is_plain = |it: &crate::syntax::argument::xpath::Token| {
            it.kind != TokenKind::Word && &text[it.range()] != "("
        };
        let parsed = match xpath.valid() {
            Ok(Expr { kind: ExprKind::Path(path), .. }) if xpath.tokens().iter().all(is_plain) => {
                path
            }
            _ => return Err(MALFORMED.into()),
        };
        if parsed.start != PathStart::Root || parsed.steps.is_empty() {
            return Err(MALFORMED.into());
        }
        let (mut path, mut parent) = (Path::default(), self.model.root());
        for step in &parsed.steps {
            let (Axis::Child, NodeTest::Name(name)) = (step.axis, &step.test) else {
                return Err(MALFORMED.into());
            };
            // A path through an operation leads to either side of it.
            let in_reply = |error| {
                parent.reply.as_deref().and_then(|it| self.child(it, *name).ok()).ok_or(error)
            };
            parent = self.child(parent, *name).or_else(in_reply)?;
            path.0.push(self.step(parent, &step.predicates)?);
        }
        Ok(path)
    }

    /// RFC 8040 section 3.5.3.
    fn resource(&self, text: &str) -> Result<Path<'a>, Rejection<'a>> {
        let (mut path, mut parent) = (Path::default(), self.model.root());
        for segment in text.split('/').filter(|it| !it.is_empty()) {
            let (name, values) =
                segment.split_once('=').map_or((segment, None), |it| (it.0, Some(it.1)));
            parent =
                self.child(parent, QName::split(&percent_decode_str(name).decode_utf8_lossy(), 0))?;
            let mut holders =
                parent.keys().chain((parent.kind == NodeKind::LeafList).then_some(parent));
            let mut step = Step::any(parent);
            for value in values.into_iter().flat_map(|it| it.split(',')) {
                let holder =
                    holders.next().ok_or_else(|| format!("has more keys than {parent}"))?;
                step.values.push((
                    holder,
                    self.value(holder, &percent_decode_str(value).decode_utf8_lossy())?,
                ));
            }
            path.0.push(step);
        }
        Ok(path)
    }

    fn child(&self, parent: &'a Shape<'a>, name: QName) -> Result<&'a Shape<'a>, Rejection<'a>> {
        let is_json = matches!(self.names, Names::Json(_));
        let found = match name.prefix {
            None if !self.is_strict => {
                let mut named = parent.members().named(name.name).filter(|it| it.lack.is_none());
                let only = named.clone().next().filter(|_| named.clone().count() == 1);
                if only.is_none() && parent.namespace.is_none() && named.clone().next().is_some() {
                    return Err(format!(
                        "needs the name of a module before \"{name}\", which several have"
                    )
                    .into());
                }
                named.find(|it| it.namespace == parent.namespace).or(only)
            }
            None if is_json && let Some(namespace) = parent.namespace => {
                parent.child(namespace, name.name)
            }
            None if is_json => {
                return Err(format!("needs the name of a module before \"{name}\"").into());
            }
            None => return Err(format!("needs a prefix on \"{name}\"").into()),
            Some(prefix) => {
                match self.names.resolve(self.model, Some(self.model.keep(prefix.into()))) {
                    Ok(namespace)
                        if self.is_strict && is_json && Some(namespace) == parent.namespace =>
                    {
                        return Err(format!("repeats the module's name in \"{name}\"").into());
                    }
                    Ok(namespace) => parent.child(namespace, name.name),
                    Err(Unnamed::Undeclared(reason)) => return Err(reason.into()),
                    Err(Unnamed::Unknown(module)) if self.is_closed && !parent.is_mount_point() => {
                        return Err(
                            format!("names \"{module}\", which is not among the modules").into()
                        );
                    }
                    Err(Unnamed::Unknown(module)) => {
                        return Err(Rejection::undecided(format!(
                            "the module of \"{module}\" is not found"
                        )));
                    }
                }
            }
        };
        found.ok_or_else(|| {
            // An `error-path` may start at an operation's parameters (RFC 8040 section 3.6.3).
            let is_of_restconf = parent.parent.is_none() && matches!(name.name, "input" | "output");
            if is_of_restconf
                || parent.members().is_open
                || parent.is_any()
                || parent.is_mount_point()
            {
                return Rejection::undecided(format!(
                    "leads into {parent}, whose content is not known"
                ));
            }
            let meant = nearest(name.name, parent.children().iter().map(|it| it.name));
            let hint = meant.map(|it| format!("; did you mean \"{it}\"?")).unwrap_or_default();
            format!("names \"{name}\", which {parent} does not have{hint}").into()
        })
    }

    fn value(&self, holder: &'a Shape<'a>, text: &str) -> Result<Value<'a>, Rejection<'a>> {
        let names = if let Names::Json(_) = self.names {
            Names::Json(holder.namespace)
        } else {
            self.names
        };
        let lexeme = Lexeme { text: self.model.keep(text.into()), form: Form::Xml, names };
        values::parse(self.model, holder.alternatives(), lexeme).map_err(|it| {
            match it.is_undecided {
                true => it,
                false => {
                    format!("gives {holder} the value \"{}\", which {}", shown(text), it.reason)
                        .into()
                }
            }
        })
    }

    fn step(&self, shape: &'a Shape<'a>, predicates: &[Expr]) -> Result<Step<'a>, Rejection<'a>> {
        let mut step = Step::any(shape);
        let is_keyless = shape.kind == NodeKind::List && shape.keys().len() == 0;
        for predicate in predicates {
            let (subject, literal) = match &predicate.kind {
                &ExprKind::Number(it)
                    if is_keyless && predicates.len() == 1 && it >= 1.0 && it.fract() == 0.0 =>
                {
                    step.position = Some(it as usize);
                    continue;
                }
                ExprKind::Chain { first, rest } => match (&first.kind, &rest[..]) {
                    (
                        ExprKind::Path(path),
                        [(Operator::Equal, Expr { kind: ExprKind::Literal(it), .. })],
                    ) if path.start == PathStart::Context && path.steps.len() == 1 => {
                        (&path.steps[0], *it)
                    }
                    _ => return Err(MALFORMED.into()),
                },
                _ => {
                    return Err(
                        format!("has a predicate that cannot select an entry of {shape}").into()
                    );
                }
            };
            let holder = match (subject.axis, &subject.test) {
                (Axis::SelfNode, _) if shape.kind == NodeKind::LeafList => shape,
                (Axis::Child, NodeTest::Name(name)) => self.child(shape, *name)?,
                _ => return Err(MALFORMED.into()),
            };
            if (holder != shape && !holder.is_key()) || step.values.iter().any(|it| it.0 == holder)
            {
                return Err(format!("has a predicate on {holder}, where each key has one").into());
            }
            step.values.push((holder, self.value(holder, literal)?));
        }
        step.values.sort_by_key(|it| shape.keys().position(|key| key == it.0));
        Ok(step)
    }
}
