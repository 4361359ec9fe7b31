//! Leafrefs and instance-identifiers that require an instance (RFC 7950 sections 9.9 and 9.13).

use super::Checker;
use crate::data::fault::{Code, Fault, one_line, shown};
use crate::data::tree::{ItemId, Origin, Trust};
use crate::data::values::{Alternative, Lexeme, Names, Value};
use crate::data::xpath::Doubt;
use crate::syntax::data::Form;
use crate::syntax::{Edit, nearest};

/// A suggestion is looked for among so many values, and for so many faults.
const MAX_COMPARED: usize = 1_000;
const MAX_SUGGESTIONS: usize = 100;

impl<'a> Checker<'_, 'a> {
    /// Decides which member of its union each value is, before any expression reads one.
    pub(super) fn settle_unions(&mut self) {
        for id in self.tree().ids() {
            let item = self.tree()[id];
            let path_of = |it: &Alternative<'a>| it.reference.as_ref().map(|it| it.path);
            let has_rival = |own: &Alternative<'a>| {
                item.shape
                    .alternatives()
                    .iter()
                    .any(|it| !it.needs_instance() || path_of(it) != path_of(own))
            };
            if item.alternative.is_some_and(|it| it.needs_instance() && has_rival(it)) {
                self.find_instance(id);
            }
        }
    }

    /// Without one, the value goes on to the next member of a union (RFC 7950 section 9.12.4).
    fn find_instance(&mut self, id: ItemId) -> (bool, Doubt) {
        let item = self.tree()[id];
        let mut value = item.alternative.map(|alternative| Value { text: item.value, alternative });
        while let Some(tried) = value {
            self.tree()[id] = item.with(tried);
            let (is_there, doubt) = if tried.needs_instance() {
                self.evaluator.has_target(id)
            } else {
                (true, Doubt::NONE)
            };
            if is_there || !doubt.is_none() {
                return (is_there, doubt);
            }
            value = self.next_value(id, tried);
        }
        self.tree()[id] = item;
        (false, Doubt::NONE)
    }

    /// Reports it if not.
    pub(super) fn has_its_instance(&mut self, id: ItemId) -> bool {
        let (is_there, doubt) = self.find_instance(id);
        if is_there || !self.is_certain(id, doubt) {
            return true;
        }
        let fault = self.dangling(id);
        self.tree().report(id, fault);
        // What follows the reference would fail for the same cause.
        self.tree()[id].trust = Trust::Faulty;
        false
    }

    fn next_value(&mut self, id: ItemId, last: Value<'a>) -> Option<Value<'a>> {
        let (shape, element) = (self.tree()[id].shape, self.tree().element(id));
        let lexeme = match element {
            Some(it) if !it.has_children() => {
                Lexeme { text: it.value(), form: it.form(), names: Names::at(it, shape.namespace) }
            }
            _ => Lexeme { text: last.text, form: Form::Xml, names: Names::Json(shape.namespace) },
        };
        let mut later = shape
            .alternatives()
            .iter()
            .skip_while(|&it| !std::ptr::eq(it, last.alternative))
            .skip(1);
        later.find_map(|alternative| {
            Some(Value { text: alternative.parse(shape.model, lexeme).ok()?, alternative })
        })
    }

    fn dangling(&mut self, id: ItemId) -> Fault {
        let (item, place) = (self.tree()[id], self.tree().place(id));
        let what = if item.origin == Origin::Implicit {
            format!("the default of {}", item.shape)
        } else {
            item.shape.to_string()
        };
        let Some(reference) = item.alternative.and_then(|it| it.reference.as_ref()) else {
            let among = if item.shape.is_configuration() { "configuration" } else { "data" };
            return Fault::new(
                Code::Reference,
                place,
                format!("{what} points at {}, which is not in the {among}", shown(item.value)),
            );
        };
        let message = format!(
            "{what} refers to \"{}\", and no {} has that value",
            shown(item.value),
            one_line(reference.path)
        );
        let fault = |message| {
            Fault::new(Code::Reference, place, message).because_of(Some(reference.path), "the path")
        };
        let limit = if self.tree().faults.len() < MAX_SUGGESTIONS { MAX_COMPARED } else { 0 };
        let targets = self.evaluator.targets(id, reference, limit);
        let element = self
            .tree()
            .element(id)
            .filter(|it| it.value() == item.value && !it.content_span().is_empty());
        let is_plain = |it: &&str| !it.contains(['<', '&', '"', '\\', '\n', ':']);
        match element.zip(nearest(item.value, targets.iter().map(|it| it.0).filter(is_plain))) {
            Some((element, meant)) => fault(format!("{message}; did you mean \"{meant}\"?"))
                .fixed_by(
                    format!("Change to \"{meant}\""),
                    [Edit::replace(element.content_span(), meant)],
                ),
            None => fault(message),
        }
    }
}
