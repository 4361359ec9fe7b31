//! Finds the payloads in what NETCONF (RFC 6241), RESTCONF (RFC 8040) and instance-data files
//! (RFC 9195) put around data. It needs no module.

use std::sync::Arc;

use super::fault::{Code, Fault};
use crate::syntax::argument::pattern;
use crate::syntax::data::{Document, Element, Encoding, Form};
use crate::syntax::instance::{self, IETF_NAMESPACES};
use crate::syntax::library::{self, Listing};
use crate::workspace::settings::DataType;

pub const NETCONF: &str = "urn:ietf:params:xml:ns:netconf:base:1.0";
pub const NOTIFICATIONS: &str = "urn:ietf:params:xml:ns:netconf:notification:1.0";
pub const DEFAULTS: &str = "urn:ietf:params:xml:ns:netconf:default:1.0";
pub const YANG: &str = "urn:ietf:params:xml:ns:yang:1";

/// The modules of envelopes and their attributes, which are used if they are found, whatever the set.
pub const MODULES: [&str; 8] = [
    "ietf-datastores",
    "ietf-netconf",
    "ietf-netconf-nmda",
    "ietf-netconf-with-defaults",
    "ietf-origin",
    "ietf-restconf",
    "ietf-yang-instance-data",
    "ietf-yang-patch",
];

/// The operations of RFC 6241.
const OPERATIONS: [&str; 13] = [
    "cancel-commit",
    "close-session",
    "commit",
    "copy-config",
    "delete-config",
    "discard-changes",
    "edit-config",
    "get",
    "get-config",
    "kill-session",
    "lock",
    "unlock",
    "validate",
];

/// Of `replayComplete` and `notificationComplete` (RFC 5277 section 3.4).
const REPLAY: &str = "urn:ietf:params:xml:ns:netmod:notification";

/// RFC 3339.
const DATE_AND_TIME: &str = r"[0-9]{4}-(0[1-9]|1[0-2])-[0-3][0-9]T[0-2][0-9]:[0-5][0-9]:[0-6][0-9](\.[0-9]+)?(Z|[+-][0-9]{2}:[0-9]{2})";

/// What devices write in place of NETCONF's own.
const LIKE_NETCONF: [&str; 2] =
    ["urn:ietf:params:xml:ns:netconf:base:1.1", "http://tail-f.com/ns/config/1.0"];

/// Whether no module has the namespace.
pub fn is_protocol(namespace: &str) -> bool {
    [NOTIFICATIONS, DEFAULTS, YANG].contains(&namespace) || LIKE_NETCONF.contains(&namespace)
}

#[derive(Default)]
pub struct Opened<'a> {
    pub payloads: Vec<Payload<'a>>,
    pub faults: Vec<Fault>,
    /// The anydata nodes whose content is a payload of its own.
    pub claimed: Vec<Element<'a>>,
    requests: Vec<(Option<&'a str>, Element<'a>)>,
}

#[derive(Clone)]
pub struct Payload<'a> {
    pub holder: Element<'a>,
    /// Those of its children that are data.
    pub tops: Vec<Element<'a>>,
    /// What the envelope says, if it does.
    pub data_type: Option<DataType>,
    /// Whether it is inside another payload.
    pub is_nested: bool,
    /// Whether its top is itself an envelope, with a module that users rarely have at hand.
    pub is_envelope: bool,
    /// For a reply, the operation in the request with the same `message-id`.
    pub request: Option<Element<'a>>,
    /// For an edit of a YANG Patch, the path of its resource.
    pub target: Option<&'a str>,
}

/// The name of the IETF module that an element is of, by the same name in both encodings.
fn module_of(element: Element<'_>) -> &str {
    match element.namespace() {
        None if element.document().encoding() == Encoding::Json => "",
        None | Some(NETCONF) => "ietf-netconf",
        Some(it) if LIKE_NETCONF.contains(&it) => "ietf-netconf",
        Some(NOTIFICATIONS) => "ietf-notification",
        Some(it) => it.strip_prefix(IETF_NAMESPACES).unwrap_or(it),
    }
}

pub fn open(document: &Document) -> Opened<'_> {
    let (mut opened, mut bare) = (Opened::default(), Vec::new());
    for top in document.root().children() {
        match (module_of(top), top.name()) {
            _ if !matches!(top.form(), Form::Xml | Form::Object) => bare.push(top),
            ("ietf-netconf", "hello") => {}
            ("ietf-netconf", "rpc") => opened.rpc(top),
            ("ietf-netconf", "rpc-reply") => opened.reply(top),
            ("ietf-netconf", "config") => opened.content(top, None, false),
            ("ietf-netconf", "filter") => opened.filter(top, false),
            ("ietf-netconf" | "ietf-netconf-nmda" | "ietf-restconf" | "", "data") => {
                opened.content(top, Some(DataType::Get), false)
            }
            ("ietf-notification" | "ietf-restconf" | "ietf-netconf", "notification") => {
                opened.notification(top)
            }
            ("1", "action") => opened.content(top, Some(DataType::Rpc), false),
            (module, _) if MODULES.contains(&module) && top.namespace().is_some() => {
                opened.standard(top, None)
            }
            ("ietf-netconf", "edit-config" | "copy-config" | "get" | "get-config") => {
                opened.standard(top, None)
            }
            _ => bare.push(top),
        }
    }
    if !bare.is_empty() || !document.root().has_children() {
        bare.iter().for_each(|&top| opened.look_inside(top));
        opened.add(document.root(), bare, None);
    }
    opened
}

impl<'a> Opened<'a> {
    fn add(
        &mut self,
        holder: Element<'a>,
        tops: Vec<Element<'a>>,
        data_type: Option<DataType>,
    ) -> &mut Payload<'a> {
        if let Some(text) = holder.stray_text() {
            self.faults.push(Fault::new(
                Code::Envelope,
                text,
                format!("<{}> holds elements, and no text", holder.name()),
            ));
        }
        let (is_nested, is_envelope, request, target) = Default::default();
        self.payloads.push_mut(Payload {
            holder,
            tops,
            data_type,
            is_nested,
            is_envelope,
            request,
            target,
        })
    }

    fn content(&mut self, holder: Element<'a>, data_type: Option<DataType>, is_nested: bool) {
        if !holder.has_children() && !holder.is_damaged() && !holder.value().trim().is_empty() {
            let message =
                format!("\"{}\" holds text, where data nodes are expected", holder.name());
            self.faults.push(Fault::new(Code::Envelope, holder.value_span(), message));
        }
        self.claimed.push(holder);
        self.add(holder, holder.children().collect(), data_type).is_nested = is_nested;
    }

    fn filter(&mut self, filter: Element<'a>, is_nested: bool) {
        match filter.attributes().find(|it| it.name() == "type") {
            Some(it) if it.value() == "xpath" => {
                self.claimed.push(filter);
                self.faults.push(
                    Fault::new(Code::Unchecked, it.span(), "an XPath filter is not checked").info(),
                );
            }
            Some(it) if it.value() != "subtree" => {
                self.claimed.push(filter);
                self.faults.push(Fault::new(
                    Code::Envelope,
                    it.value_span(),
                    "a filter's type is \"subtree\" or \"xpath\"",
                ));
            }
            _ => self.content(filter, Some(DataType::Filter), is_nested),
        }
    }

    fn rpc(&mut self, rpc: Element<'a>) {
        let id = message_id(rpc);
        if id.is_none() && rpc.form() == Form::Xml {
            let message = "<rpc> needs a message-id, which a client library may add";
            self.faults.push(Fault::new(Code::Nonstandard, rpc.name_span(), message));
        }
        let Some(operation) = rpc.children().next() else {
            self.add(rpc, Vec::new(), Some(DataType::Rpc));
            return;
        };
        if let Some(second) = rpc.children().nth(1) {
            self.faults.push(Fault::new(
                Code::Envelope,
                second.name_span(),
                "<rpc> holds one operation only",
            ));
        }
        self.requests.push((id, operation));
        match module_of(operation) {
            "1" if operation.name() == "action" => {
                self.content(operation, Some(DataType::Rpc), false)
            }
            "ietf-netconf" if !OPERATIONS.contains(&operation.name()) => {
                _ = self.add(rpc, vec![operation], Some(DataType::Rpc))
            }
            module if MODULES.contains(&module) || module == "ietf-notification" => {
                self.standard(operation, Some(DataType::Rpc))
            }
            _ => _ = self.add(rpc, vec![operation], Some(DataType::Rpc)),
        }
    }

    fn reply(&mut self, reply: Element<'a>) {
        let mut output = Vec::new();
        for child in reply.children() {
            match (module_of(child), child.name()) {
                ("ietf-netconf", "ok" | "rpc-error") => {}
                ("ietf-netconf" | "ietf-netconf-nmda", "data") => {
                    self.content(child, Some(DataType::Get), false)
                }
                _ => output.push(child),
            }
        }
        let request = self.requests.iter().rfind(|it| it.0 == message_id(reply)).map(|it| it.1);
        let may_lack_output = reply.child("ok").is_some()
            && request.is_some_and(|it| {
                !MODULES.contains(&module_of(it)) && module_of(it) != "ietf-notification"
            });
        if !output.is_empty() || !reply.has_children() || may_lack_output {
            self.add(reply, output, Some(DataType::Reply)).request = request;
        }
    }

    /// RFC 5277 section 4, and RFC 8040 section 6.4.
    fn notification(&mut self, notification: Element<'a>) {
        let (times, tops): (Vec<_>, Vec<_>) =
            notification.children().partition(|it| it.name() == "eventTime");
        match times.first() {
            None => self.faults.push(Fault::new(
                Code::Envelope,
                notification.name_span(),
                "a notification needs an eventTime",
            )),
            Some(time)
                if time.has_children()
                    || pattern::matches(DATE_AND_TIME, time.value().trim()) != Some(true) =>
            {
                let message =
                    "eventTime is a date and time with a zone, such as 2025-03-01T09:00:00Z";
                self.faults.push(Fault::new(Code::Envelope, time.value_span(), message));
            }
            Some(_) => {}
        }
        tops.iter().for_each(|&top| self.look_inside(top));
        let is_envelope =
            tops.iter().any(|it| matches!(it.namespace(), Some(REPLAY | NOTIFICATIONS)));
        self.add(notification, tops, Some(DataType::Notif)).is_envelope = is_envelope;
    }

    /// An operation or a structure of one of `MODULES`.
    fn standard(&mut self, top: Element<'a>, data_type: Option<DataType>) {
        self.add(top.parent().unwrap_or(top), vec![top], data_type).is_envelope = true;
        self.look_inside(top);
    }

    /// Finds the anydata nodes whose content a standard defines.
    fn look_inside(&mut self, top: Element<'a>) {
        let (holder, data_type) = match (module_of(top), top.name()) {
            ("ietf-netconf", "edit-config") | ("ietf-netconf-nmda", "edit-data") => {
                (top.child("config"), DataType::Edit)
            }
            ("ietf-netconf", "copy-config" | "validate") => {
                (top.child("source").and_then(|it| it.child("config")), DataType::Config)
            }
            ("ietf-netconf", "get" | "get-config") => {
                let data = top.child("data").into_iter();
                data.for_each(|it| self.content(it, Some(DataType::Get), true));
                return top.child("filter").into_iter().for_each(|it| self.filter(it, true));
            }
            ("ietf-netconf-nmda", "get-data") => (top.child("subtree-filter"), DataType::Filter),
            ("ietf-yang-push", "push-update") => (top.child("datastore-contents"), DataType::Get),
            // It may be partial (RFC 9195 section 2).
            ("ietf-yang-instance-data", "instance-data-set") => {
                self.claimed.extend(schema_of(top).and_then(|it| it.child("inline-yang-library")));
                (top.child("content-data"), DataType::Get)
            }
            ("ietf-yang-patch", "yang-patch") => return self.patch(top),
            _ => return,
        };
        holder.into_iter().for_each(|it| self.content(it, Some(data_type), true));
    }

    /// RFC 8072.
    fn patch(&mut self, patch: Element<'a>) {
        for edit in patch.children().filter(|it| it.name() == "edit").flat_map(Element::instances) {
            let Some(value) = edit.child("value") else { continue };
            self.claimed.push(value);
            let payload = self.add(value, value.children().collect(), Some(DataType::Edit));
            (payload.is_nested, payload.target) =
                (true, Some(edit.child("target").map_or("", Element::value)));
        }
    }
}

fn message_id(element: Element<'_>) -> Option<&str> {
    element.attributes().find(|it| it.name() == "message-id").map(|it| it.value())
}

fn schema_of(top: Element<'_>) -> Option<Element<'_>> {
    top.child("content-schema").filter(|_| module_of(top) == "ietf-yang-instance-data")
}

/// The names and revisions that an instance-data file gives.
pub fn listed_modules(document: &Document) -> impl Iterator<Item = (String, Option<String>)> {
    let entries = document.root().children().filter_map(schema_of).flat_map(Element::children);
    entries.filter(|it| it.name() == "module").flat_map(Element::instances).map(|it| {
        let text = it.value().trim();
        text.split_once('@')
            .map_or((text.into(), None), |(name, date)| (name.into(), Some(date.into())))
    })
}

/// The library that an instance-data file holds for its content.
pub fn inline_library(document: &Document) -> Option<Arc<Listing>> {
    let holder = document.root().children().find_map(schema_of)?.child("inline-yang-library")?;
    library::read(&instance::Element::of(holder)).ok().map(Arc::new)
}
