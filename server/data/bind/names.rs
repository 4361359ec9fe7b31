//! Which node an element's name means, or was meant to.

use super::{Binder, Inherited};
use crate::data::envelope;
use crate::data::fault::{Code, Fault, shown};
use crate::data::model::{Lack, Namespace, Shape};
use crate::data::placement::{fit, side};
use crate::data::tree::{ItemId, ROOT, Trust};
use crate::schema::Unresolved;
use crate::syntax::data::{Element, Encoding};
use crate::syntax::{Edit, Span, nearest};
use crate::workspace::settings::DataType;

pub(super) enum Found<'a> {
    Node(&'a Shape<'a>, Inherited<'a>),
    /// It is misspelt, and stands in for this node so that nothing misses it.
    Guess(&'a Shape<'a>),
    Nothing,
}

impl<'a> Binder<'_, 'a> {
    pub(super) fn find(
        &mut self,
        parent: ItemId,
        element: Element<'a>,
        inherited: Inherited<'a>,
        siblings: impl Iterator<Item = Element<'a>>,
    ) -> Found<'a> {
        let holder = self.tree[parent].shape;
        let namespace = match inherited.mistaken {
            _ if self.encoding == Encoding::Json && !element.is_qualified() => holder.namespace,
            Some((written, meant)) if written == element.namespace_index() => Some(meant),
            _ => element.namespace_index().and_then(|it| self.namespaces[it]),
        };
        if let Some(shape) = namespace.and_then(|it| holder.child(it, element.name())) {
            if self.encoding == Encoding::Json
                && element.is_qualified()
                && namespace == holder.namespace
            {
                self.needless_module(parent, shape, element);
            }
            return self.admit(parent, shape, element, inherited);
        } else if element.is_damaged() && !element.has_children() {
            self.tree[parent].trust = Trust::Faulty;
            return Found::Nothing;
        }
        let is_foreign = namespace.is_none()
            && element
                .namespace()
                .is_some_and(|it| it != envelope::NETCONF && !envelope::is_protocol(it));
        let is_foreign = is_foreign && (self.encoding == Encoding::Xml || element.is_qualified());
        if holder.is_mount_point()
            || (parent == ROOT && self.task.payload.is_envelope && namespace.is_none())
        {
            return self.unchecked(parent, element, namespace);
        }
        if let Some(shape) = self.namesake(holder, element, is_foreign) {
            // Libraries leave the namespace off `<config>`, and a filter without one selects in all.
            let is_harmless = self.task.claimed.contains(&element)
                || element.is_damaged()
                || (self.is(DataType::Filter) && element.namespace().is_none());
            if !is_harmless {
                self.tree.report_below(parent, Some(shape), wrong_namespace(shape, element));
            }
            let mistaken = shape
                .namespace
                .map(|it| (element.namespace_index(), it))
                .filter(|_| self.encoding == Encoding::Xml);
            return self.admit(parent, shape, element, Inherited { mistaken, ..inherited });
        }
        let may_be_defined = |it: &Namespace<'a>| {
            holder.node.unwrap_or(it.module.root()).why_no_child(it.module, element.name())
                == Unresolved::Unavailable
        };
        // Some vendors' operations have no namespace.
        let is_nameless_operation = parent == ROOT
            && self.is(DataType::Rpc)
            && self.encoding == Encoding::Xml
            && !self.model.is_closed()
            && element.namespace().is_none_or(|it| it == envelope::NETCONF);
        if (is_foreign && !self.task.is_closed)
            || is_nameless_operation
            || namespace.is_some_and(may_be_defined)
        {
            return self.unchecked(parent, element, namespace);
        }
        self.unknown(parent, element, is_foreign, siblings)
    }

    /// RFC 7951 section 4.
    fn needless_module(&mut self, parent: ItemId, shape: &'a Shape<'a>, element: Element<'a>) {
        if parent != self.tree.base {
            let span = Span::new(
                element.name_span().start(),
                element.name_span().start() + shape.module_name().len() + 1,
            );
            let message =
                format!("\"{}\" is in its parent's module, so it is not qualified", shape.name);
            let fix = Edit::replace(element.name_span(), shape.name);
            let fault = Fault::new(Code::Nonstandard, span, message)
                .fixed_by("Remove the module's name", [fix]);
            self.tree.report_below(parent, Some(shape), fault);
        }
    }

    /// The node of the same name in another module, if that is what the element has to be.
    fn namesake(
        &self,
        holder: &'a Shape<'a>,
        element: Element<'a>,
        is_foreign: bool,
    ) -> Option<&'a Shape<'a>> {
        let written = element.namespace().unwrap_or_default();
        let is_near = |it: &Shape<'a>| {
            it.namespace.is_some_and(|it| {
                it.prefix == written
                    || strsim::osa_distance(
                        &it.spelling(self.encoding).to_lowercase(),
                        &shown(written).to_lowercase(),
                    ) <= 2
            })
        };
        let named = holder.members().named(element.name()).filter(|it| it.is_allowed());
        let possible = named.filter(|it| !is_foreign || self.task.is_closed || is_near(it));
        possible.min_by_key(|it| {
            (!is_near(it), it.lack.is_some(), usize::MAX - count_named(it, element))
        })
    }

    /// Whether the set, and this type of data, can have the node.
    fn admit(
        &mut self,
        parent: ItemId,
        shape: &'a Shape<'a>,
        element: Element<'a>,
        inherited: Inherited<'a>,
    ) -> Found<'a> {
        use DataType::*;
        let refusal = |message: String| Fault::new(Code::NotAllowed, element.name_span(), message);
        let fault = match (shape.lack, self.data_type) {
            (Some(Lack::Removed(it)), _) if !shape.is_allowed() => {
                refusal(format!("{shape} is not available: {it}{}", self.model.hint_for(it)))
                    .because_of(Some(it.cause), "removed by this")
            }
            (Some(_), _)
                if !shape.is_allowed()
                    && !self.task.is_closed
                    && !self.model.modules.set.is_of_library() =>
            {
                return self.unchecked(parent, element, None);
            }
            (Some(_), _) if !shape.is_allowed() => refusal(format!(
                "{shape} is of \"{}\", which is only imported; add it to the modules",
                shape.module_name()
            )),
            (_, Some(Config | Edit)) if shape.is_state => {
                let cause = shape.property(crate::syntax::Keyword::Config).or(shape.decl());
                refusal(format!("{shape} is state data, which no configuration holds"))
                    .because_of(cause, "it is config false")
            }
            (_, Some(Config | Edit | Get | Data)) if shape.is_operation() => {
                let what = shape.schema_node().map(|it| it.to_string()).unwrap_or_default();
                refusal(format!(
                    "{what} is in no datastore; check it with --type rpc, reply or notif"
                ))
            }
            (_, None)
                if let Some(reply) = &shape.reply
                    && fit(reply, element.children()) > fit(shape, element.children()) =>
            {
                return Found::Node(reply, inherited);
            }
            _ => return Found::Node(side(shape, self.data_type), inherited),
        };
        self.tree.report_below(parent, Some(shape), fault);
        if shape.case.is_some() {
            self.tree.with_strangers.insert(parent);
        }
        Found::Nothing
    }

    fn unchecked(
        &mut self,
        parent: ItemId,
        element: Element<'a>,
        known: Option<&Namespace>,
    ) -> Found<'a> {
        let (holder, written) =
            (self.tree[parent].shape, shown(element.namespace().unwrap_or("ietf-netconf")));
        let is_envelope = parent == ROOT && self.task.payload.is_envelope;
        let message = match known {
            _ if holder.is_mount_point() => {
                format!("the data of other modules in {holder} is mounted, and not checked")
            }
            Some(it) => format!(
                "\"{}\" is not checked: what may define it in \"{}\" is not found or not understood",
                element.name(),
                it.name
            ),
            None if is_envelope => format!(
                "only the data inside \"{}\" is checked: the module of \"{written}\" is not found",
                element.name()
            ),
            None if self.model.is_closed() => format!(
                "the data of \"{written}\" is not checked: its module is not among the modules"
            ),
            None => format!(
                "the data of \"{written}\" is not checked: its module is not found; add its folder with -p, or to `path` in yangls.toml"
            ),
        };
        let fault = Fault::new(Code::Unchecked, element.name_span(), message);
        self.tree.report_once(parent, if is_envelope { fault.info() } else { fault });
        self.tree.with_strangers.insert(parent);
        Found::Nothing
    }

    fn unknown(
        &mut self,
        parent: ItemId,
        element: Element<'a>,
        is_foreign: bool,
        mut siblings: impl Iterator<Item = Element<'a>>,
    ) -> Found<'a> {
        let (holder, name) = (self.tree[parent].shape, element.name());
        let only_configuration = self.is(DataType::Config) || self.is(DataType::Edit);
        let possible = || {
            holder
                .children()
                .iter()
                .filter(|it| it.is_allowed() && !(only_configuration && it.is_state))
        };
        let meant =
            nearest(name, possible().map(|it| it.name)).filter(|_| !is_foreign).and_then(|meant| {
                possible().filter(|it| it.name == meant).min_by_key(|it| {
                    it.namespace.map(|it| it.spelling(self.encoding)) != element.namespace()
                })
            });
        let mut message = match holder.node {
            _ if is_foreign => format!(
                "\"{name}\" is of \"{}\", which is not among the modules",
                shown(element.namespace().unwrap_or_default())
            ),
            Some(_) => format!("{holder} has no \"{}\"", shown(name)),
            None if element.namespace().is_none() => {
                format!("\"{}\" does not say which module it is of", shown(name))
            }
            None => format!("there is no top-level node \"{}\"", shown(name)),
        };
        let Some(meant) = meant else {
            const NEAR: usize = 500;
            let deeper = holder.descendants().take(NEAR).find(|it| it.name == name && !is_foreign);
            message.extend(deeper.map(|it| format!("; there is one at {}", it.path())));
            self.tree.report(parent, Fault::new(Code::UnknownNode, element.name_span(), message));
            return Found::Nothing;
        };
        let prefix = &element.written_name()[..element.written_name().len() - name.len()];
        let tags = [Some(element.name_span()), element.closing_name_span()].into_iter().flatten();
        let edits = tags.map(|span| Edit::replace(span, format!("{prefix}{}", meant.name)));
        let fault = Fault::new(
            Code::UnknownNode,
            element.name_span(),
            format!("{message}; did you mean \"{}\"?", meant.name),
        );
        self.tree.report(parent, fault.fixed_by(format!("Change to \"{}\"", meant.name), edits));
        let is_there = !meant.is_repeated() && siblings.any(|it| it.name() == meant.name);
        if is_there || meant.lack.is_some() { Found::Nothing } else { Found::Guess(meant) }
    }
}

/// How many of the element's children `shape` has, in any module.
fn count_named<'a>(shape: &'a Shape<'a>, element: Element) -> usize {
    element.children().filter(|it| shape.members().named(it.name()).next().is_some()).count()
}

fn wrong_namespace(shape: &Shape, element: Element) -> Fault {
    let (module, uri) = shape.namespace.map_or(("", ""), |it| (it.name, it.uri));
    if element.document().encoding() == Encoding::Json {
        let name = shape.qualified_name();
        let fault = Fault::new(
            Code::UnknownNode,
            element.name_span(),
            format!("{shape} is of the module \"{module}\", so its name here is \"{name}\""),
        );
        return fault
            .fixed_by(format!("Change to \"{name}\""), [Edit::replace(element.name_span(), name)]);
    }
    let escaped = quick_xml::escape::escape(uri);
    let edits = match (element.own_declaration(), element.parent().and_then(|it| it.prefix_of(uri)))
    {
        (Some(declaration), _) => vec![Edit::replace(declaration, escaped)],
        (None, _) if !element.is_qualified() => {
            vec![Edit::insert(element.name_span().end(), format!(" xmlns=\"{escaped}\""))]
        }
        (None, prefix) => {
            let name = prefix
                .map(|it| format!("{it}{}{}", if it.is_empty() { "" } else { ":" }, shape.name));
            let tags =
                [Some(element.name_span()), element.closing_name_span()].into_iter().flatten();
            tags.filter_map(|span| Some(Edit::replace(span, name.clone()?))).collect()
        }
    };
    let written = element.namespace().map_or("none".into(), |it| format!("\"{}\"", shown(it)));
    let span = element.own_declaration().filter(|it| !it.is_empty()).unwrap_or(element.name_span());
    Fault::new(
        Code::UnknownNode,
        span,
        format!("{shape} is in the namespace \"{uri}\", and here it has {written}"),
    )
    .fixed_by(format!("Use the namespace of \"{module}\""), edits)
}
