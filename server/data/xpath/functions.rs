//! The core functions of XPath 1.0, and those of RFC 7950 section 10.

use std::borrow::Cow;

use super::program::Expr;
use super::value::{Doubt, NodeRef, Nodes, TEXT, Value, item_of};
use super::{Context, Evaluator};
use crate::data::tree::ROOT;
use crate::schema::Builtin;
use crate::syntax::argument::name::{QName, words};
use crate::syntax::argument::pattern;

/// Halves go up.
fn round(number: f64) -> f64 {
    let rounded = if number - number.floor() >= 0.5 { number.ceil() } else { number.floor() };
    rounded.copysign(number)
}

fn owned<'a>(text: impl Into<String>) -> Value<'a> {
    Value::Text(Cow::Owned(text.into()))
}

impl<'a> Evaluator<'_, 'a> {
    /// The number of `arguments` is right.
    pub(super) fn call(
        &mut self,
        name: &str,
        arguments: &'a [Expr<'a>],
        context: Context,
    ) -> Value<'a> {
        let first = match arguments.first() {
            Some(argument) => self.evaluate(argument, context),
            None => Value::Nodes(Nodes::one(context.node)),
        };
        match name {
            "last" => Value::Number(context.size as f64),
            "position" => Value::Number(context.position as f64),
            "true" => Value::Boolean(true),
            "false" | "lang" => Value::Boolean(false),
            "id" => Value::Nodes(Nodes::Few(Default::default())),
            "boolean" => Value::Boolean(first.is_true()),
            "not" => Value::Boolean(!first.is_true()),
            "number" => Value::Number(self.as_number(first)),
            "floor" => Value::Number(self.as_number(first).floor()),
            "ceiling" => Value::Number(self.as_number(first).ceil()),
            "round" => Value::Number(round(self.as_number(first))),
            "count"
            | "sum"
            | "local-name"
            | "namespace-uri"
            | "name"
            | "deref"
            | "derived-from"
            | "derived-from-or-self"
            | "enum-value"
            | "bit-is-set" => {
                let nodes = self.as_nodes(first);
                let second = arguments.get(1).map(|it| self.text(it, context)).unwrap_or_default();
                self.of_nodes(name, &nodes, &second)
            }
            "substring" => {
                let (text, start) =
                    (self.as_text(first), round(self.number(&arguments[1], context)));
                let end = arguments
                    .get(2)
                    .map_or(f64::INFINITY, |it| start + round(self.number(it, context)));
                let kept = text
                    .chars()
                    .zip(1u32..)
                    .filter(|it| f64::from(it.1) >= start && f64::from(it.1) < end);
                owned(kept.map(|it| it.0).collect::<String>())
            }
            _ => {
                let text = self.as_text(first);
                let rest: smallvec::SmallVec<[_; 2]> =
                    arguments.iter().skip(1).map(|it| self.text(it, context)).collect();
                self.of_texts(name, text, &rest)
            }
        }
    }

    fn of_texts(&mut self, name: &str, text: Cow<'a, str>, rest: &[Cow<'a, str>]) -> Value<'a> {
        match (name, rest) {
            ("string", _) => Value::Text(text),
            ("concat", _) => owned(text.into_owned() + &rest.concat()),
            ("string-length", _) => Value::Number(text.chars().count() as f64),
            ("normalize-space", _) => {
                owned(words(&text).map(|it| it.1).collect::<Vec<_>>().join(" "))
            }
            ("starts-with", [start]) => Value::Boolean(text.starts_with(&**start)),
            ("contains", [part]) => Value::Boolean(text.contains(&**part)),
            ("substring-before", [part]) => owned(text.split_once(&**part).map_or("", |it| it.0)),
            ("substring-after", [part]) => owned(text.split_once(&**part).map_or("", |it| it.1)),
            ("translate", [from, to]) => {
                self.steps += text.len() * (from.len() + to.len()) / 8;
                let swap = |c: char| {
                    from.chars().position(|it| it == c).map_or(Some(c), |at| to.chars().nth(at))
                };
                owned(
                    text.chars()
                        .take_while(|_| !self.is_exhausted())
                        .filter_map(swap)
                        .collect::<String>(),
                )
            }
            ("re-match", [pattern]) => {
                self.steps += 4 * text.len();
                pattern::matches(pattern, &text).map_or_else(|| self.unknown(), Value::Boolean)
            }
            _ => self.unknown(),
        }
    }

    fn of_nodes(&mut self, name: &str, nodes: &Nodes<'a>, second: &str) -> Value<'a> {
        let element = nodes
            .first()
            .filter(|&&it| it & TEXT == 0 && it != ROOT)
            .map(|&it| self.tree[it].shape);
        match name {
            "count" => Value::Number(nodes.len() as f64),
            "sum" => Value::Number(self.numbers(nodes).sum),
            "local-name" => Value::Text(element.map_or("", |it| it.name).into()),
            "namespace-uri" => {
                Value::Text(element.and_then(|it| it.namespace).map_or("", |it| it.uri).into())
            }
            "name" => owned(
                element
                    .and_then(|it| {
                        let prefix = self
                            .frame()
                            .program
                            .statement
                            .file()
                            .prefix_of_module(it.module_name());
                        Some(format!("{}:{}", prefix.unwrap_or(it.namespace?.prefix), it.name))
                    })
                    .unwrap_or_default(),
            ),
            "deref" => Value::Nodes(Nodes::Few(
                nodes.first().map(|&it| self.deref(item_of(it))).unwrap_or_default(),
            )),
            "enum-value" => {
                let member = nodes.first().and_then(|&it| {
                    self.typed(it, Builtin::Enumeration)?.member(self.tree[item_of(it)].value)
                });
                Value::Number(member.map_or(f64::NAN, |it| it.value as f64))
            }
            "bit-is-set" => Value::Boolean(nodes.first().is_some_and(|&it| {
                self.typed(it, Builtin::Bits).is_some()
                    && words(self.tree[item_of(it)].value).any(|it| it.1 == second)
            })),
            _ => self.derived_from(nodes, second, name == "derived-from-or-self"),
        }
    }

    /// The type of the node's value, if it is of this kind.
    fn typed(&mut self, node: NodeRef, builtin: Builtin) -> Option<crate::schema::Type<'a>> {
        let item = self.tree[item_of(node)];
        if item.alternative.is_none()
            && !self.canonical(node).is_empty()
            && item.shape.kind.has_value()
        {
            self.doubt |=
                if self.doubt.has(Doubt::FAULTY) { Doubt::FAULTY } else { Doubt::UNKNOWN };
        }
        item.alternative?.value_type.filter(|it| it.builtin() == builtin)
    }

    fn derived_from(&mut self, nodes: &Nodes<'a>, identity: &str, or_self: bool) -> Value<'a> {
        let (model, meant) = (self.tree.model, QName::split(identity, 0));
        let definition = |module| {
            model.named(module)?.module.definition(crate::syntax::Keyword::Identity, meant.name)
        };
        let Some(base) = self.modules_meant(meant.prefix).into_iter().find_map(definition) else {
            return self.unknown();
        };
        for node in self.distinct(nodes) {
            let value = self.tree[item_of(node)].value;
            if self.typed(node, Builtin::Identityref).is_none() {
                continue;
            } else if or_self && value.split_once(':') == Some((base.module().name(), base.arg())) {
                return Value::Boolean(true);
            }
            match model.derives(value, base) {
                Some(true) => return Value::Boolean(true),
                Some(false) => {}
                None => self.doubt |= Doubt::UNKNOWN,
            }
        }
        Value::Boolean(false)
    }
}
