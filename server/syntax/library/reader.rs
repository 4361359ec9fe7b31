//! Reads RFC 8525's `yang-library`, RFC 7895's `modules-state`, its draft's `modules`, or a NETCONF
//! `<hello>`. Where a file has several, the first of these that lists a module counts.

use rustc_hash::FxHashSet;

use super::listing::{DeprecatedNodes, LIBRARY_MODULE, ListedModule, Listing};
use crate::syntax::argument::date::is_calendar_date;
use crate::syntax::argument::name::is_identifier;
use crate::syntax::instance::Element;

/// Of the entries that are left out, so many are named.
const MAX_NAMED: usize = 10;

pub fn parse(text: &str) -> Result<Listing, String> {
    read(&Element::parse(text).map_err(refusal)?)
}

fn refusal(cause: String) -> String {
    format!("not YANG library data: {cause}")
}

pub fn read(document: &Element) -> Result<Listing, String> {
    let mut reader = Reader::default();
    let modules = reader.modules(document);
    let mut left_out = reader.left_out;
    if modules.is_empty() {
        return Err(refusal(left_out.into_iter().next().unwrap_or_else(|| why_none(document))));
    }
    if let Some(more @ 1..) = left_out.len().checked_sub(MAX_NAMED) {
        left_out.truncate(MAX_NAMED);
        left_out.push(format!("more bad entries are left out: {more}"));
    }
    Ok(Listing { deprecated: deprecated_nodes(document), ..Listing::new(modules, left_out) })
}

/// The leafs of `ietf-semver` and of `ietf-yang-library-status`.
fn deprecated_nodes(document: &Element) -> DeprecatedNodes {
    let denying = |leaf| document.all().filter(move |it| it.value(leaf) == Some("false"));
    let lacking = denying("deprecated-nodes-present").filter_map(|it| it.value("name"));
    DeprecatedNodes {
        lacking: lacking.map(String::from).collect(),
        are_unpromised: denying("deprecated-nodes-implemented").next().is_some(),
    }
}

#[derive(Default)]
struct Reader {
    /// A message for each bad entry.
    left_out: Vec<String>,
}

impl Reader {
    fn modules(&mut self, document: &Element) -> Vec<ListedModule> {
        let has_sets =
            |it: &&Element| it.children("module-set").any(|it| it.is(LIBRARY_MODULE, "module-set"));
        let sets =
            document.all().find(has_sets).into_iter().flat_map(|it| it.children("module-set"));
        let mut modules = Vec::new();
        for set in sets {
            let of_set = set.value("name").map_or(String::new(), |it| format!(" of set \"{it}\""));
            for (list, implemented) in [("module", true), ("import-only-module", false)] {
                let read = |reader: &mut Reader, it| reader.entry(it, implemented);
                modules.extend(self.list(list, &of_set, set.children(list), read));
            }
        }
        for name in ["modules-state", "modules"] {
            let holder =
                document.all().find(|it| modules.is_empty() && it.is(LIBRARY_MODULE, name));
            let entries = holder.into_iter().flat_map(|it| it.children("module"));
            let read = |reader: &mut Reader, it| reader.entry(it, is_implemented(it)?);
            modules.extend(self.list("module", "", entries, read));
        }
        if modules.is_empty() {
            let announced = self.list("capability", "", capabilities(document), Reader::announced);
            modules.extend(announced.into_iter().flatten());
        }
        // A deviation module need not have an entry of its own.
        let listed: FxHashSet<&String> = modules.iter().map(|it| &it.name).collect();
        let unlisted =
            modules.iter().flat_map(|it| &it.deviations).filter(|it| !listed.contains(it));
        let unlisted: Vec<_> = unlisted
            .map(|name| ListedModule {
                name: name.clone(),
                implemented: true,
                ..Default::default()
            })
            .collect();
        modules.into_iter().chain(unlisted).collect()
    }

    /// What `read` makes of each entry that it does not refuse.
    fn list<E, T>(
        &mut self,
        kind: &str,
        owner: &str,
        entries: impl Iterator<Item = E>,
        read: impl Fn(&mut Reader, E) -> Result<T, String>,
    ) -> Vec<T> {
        let mut good = Vec::new();
        for (number, entry) in (1..).zip(entries) {
            match read(self, entry) {
                Ok(value) => good.push(value),
                Err(cause) => {
                    self.left_out.push(format!("{kind} entry {number}{owner} is left out: {cause}"))
                }
            }
        }
        good
    }

    fn entry(&mut self, module: &Element, implemented: bool) -> Result<ListedModule, String> {
        let identify = |it: &Element| identity(it.value("name"), it.value("revision"));
        let (name, revision) = identify(module)?;
        let owner = format!(" of \"{name}\"");
        // Only the draft has a container around them.
        let holders = std::iter::once(module).chain(module.children("submodules"));
        let submodules = holders.flat_map(|it| it.children("submodule"));
        let deviations =
            module.children("deviation").map(|it| it.value("name").unwrap_or(&it.text));
        Ok(ListedModule {
            features: self.names("feature", &owner, module.values("feature")),
            deviations: self.names("deviation", &owner, deviations),
            submodules: self.list("submodule", &owner, submodules, |_, it| identify(it)),
            name,
            revision,
            implemented,
        })
    }

    /// The module of a capability such as `urn:a?module=a&revision=2020-01-01&features=b,c`, if it
    /// has one (RFC 6020 section 5.6.4).
    fn announced(&mut self, capability: &str) -> Result<Option<ListedModule>, String> {
        let query = capability.split_once('?').map_or("", |it| it.1);
        let parameter = |wanted: &str| {
            // Some tools escape the ampersands twice.
            let mut pairs =
                query.split('&').filter_map(|it| it.trim_start_matches("amp;").split_once('='));
            pairs.find(|it| it.0.trim() == wanted).map(|it| it.1.trim())
        };
        let list = |name| {
            parameter(name).unwrap_or("").split(',').map(str::trim).filter(|it| !it.is_empty())
        };
        if capability.is_empty() {
            return Err("it is blank".into());
        } else if parameter("module").is_none() {
            return Ok(None);
        }
        let (name, revision) = identity(parameter("module"), parameter("revision"))?;
        let owner = format!(" of \"{name}\"");
        Ok(Some(ListedModule {
            features: self.names("feature", &owner, list("features")),
            deviations: self.names("deviation", &owner, list("deviations")),
            submodules: Vec::new(),
            name,
            revision,
            implemented: true,
        }))
    }

    fn names<'a>(
        &mut self,
        kind: &str,
        owner: &str,
        values: impl Iterator<Item = &'a str>,
    ) -> Vec<String> {
        self.list(kind, owner, values, |_, name| match is_identifier(name) {
            true => Ok(name.to_owned()),
            false => Err(format!("\"{name}\" is not an identifier")),
        })
    }
}

fn capabilities(document: &Element) -> impl Iterator<Item = &str> {
    document.all().filter(|it| it.name == "capabilities").flat_map(|it| it.values("capability"))
}

fn why_none(document: &Element) -> String {
    if let Some(error) = document.all().find(|it| it.name == "rpc-error" || it.name == "error") {
        let cause = error.value("error-message").or(error.value("error-tag"));
        format!("it is a reply with an error: {}", cause.unwrap_or("no cause is given"))
    } else if capabilities(document).next().is_some() {
        "its capabilities name no module: get /yang-library or /modules-state from the device"
            .into()
    } else {
        "found no module in a `yang-library`, `modules-state`, `modules` or NETCONF <hello>".into()
    }
}

fn is_implemented(module: &Element) -> Result<bool, String> {
    match module.value("conformance-type").or(module.value("conformance")) {
        None | Some("implement" | "true") => Ok(true),
        Some("import" | "false") => Ok(false),
        Some(other) => {
            Err(format!("the conformance \"{other}\" is neither \"implement\" nor \"import\""))
        }
    }
}

fn identity(
    name: Option<&str>,
    revision: Option<&str>,
) -> Result<(String, Option<String>), String> {
    let name = name.filter(|it| !it.is_empty()).ok_or("it has no name")?;
    match revision.filter(|it| !it.is_empty()) {
        _ if !is_identifier(name) => Err(format!("\"{name}\" is not the name of a module")),
        Some(date) if !is_calendar_date(date) => Err(format!(
            "the revision \"{date}\" of \"{name}\" is not a date of the form YYYY-MM-DD"
        )),
        revision => Ok((name.into(), revision.map(Into::into))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn summary(text: &str) -> String {
        let show = |it: &ListedModule| {
            let submodules: Vec<_> = it.submodules.iter().map(|it| it.0.as_str()).collect();
            let lists = [it.features.join(","), it.deviations.join(","), submodules.join(",")];
            let import = if it.implemented { "" } else { " import" };
            format!(
                "{}@{}{import} [{}]",
                it.name,
                it.revision.as_deref().unwrap_or(""),
                lists.join("|")
            )
        };
        parse(text).map_or_else(
            |error| error,
            |it| it.modules.iter().map(show).collect::<Vec<_>>().join("; "),
        )
    }

    const XMLNS: &str = "xmlns='urn:ietf:params:xml:ns:yang:ietf-yang-library'";

    #[test]
    fn every_model_encoding_and_envelope_says_the_same() {
        let a = "<name>a</name><revision>\n 2020-01-01 </revision><feature>g</feature><feature>f</feature>";
        let s = "<submodule><name>s</name></submodule>";
        let rfc8525 = format!(
            "<yang-library {XMLNS}><module-set><module>{a}{s}</module></module-set><module-set>
             <module>{a}<deviation>d</deviation></module><module><name>d</name></module>
             <import-only-module><name>t</name><revision/></import-only-module></module-set></yang-library>"
        );
        let older = |top: &str, leaf: &str, submodules: &str| {
            format!(
                "<{top} {XMLNS}><module>{a}<deviation><name>d</name></deviation>{submodules}</module>
                 <module><name>t</name><{leaf}>import</{leaf}></module></{top}>"
            )
        };
        let rfc7895 = older("modules-state", "conformance-type", s);
        let a = r#""name": "a", "revision": "2020-01-01", "feature": ["f", "g"]"#;
        let json = format!(
            r#"{{"module-set": [{{"module": [{{{a}, "deviation": ["d"], "submodule": [{{"name": "s"}}]}}],
               "import-only-module": [{{"name": "t", "revision": ""}}]}}]}}"#
        );
        for text in [
            format!(
                "{rfc8525}\n<modules-state {XMLNS}><module><name>old</name></module></modules-state>"
            ),
            format!("<yang-library {XMLNS}/>{rfc7895}"),
            older("modules", "conformance", &format!("<submodules>{s}</submodules>")),
            format!(
                "\n<?xml version='1.0'?><rpc-reply xmlns='urn:ietf:params:xml:ns:netconf:base:1.0' a='/>'>\
                 <!-- <a> --><data>{rfc7895}</data></rpc-reply>]]>]]>"
            ),
            format!("\n#4\n{}\n#900\n{}\n##\n", &rfc8525[..4], &rfc8525[4..]),
            format!(r#"{{"ietf-yang-library:yang-library": {json}}}"#),
            format!(r#"{{"ietf-restconf:data": {{"ietf-yang-library:yang-library": {json}}}}}"#),
            format!(
                r#"{{"ietf-yang-library:modules-state": {{"module": [{{"name": "t", "conformance-type": "import"}},
                   {{{a}, "deviation": [{{"name": "d", "revision": ""}}], "submodule": [{{"name": "s"}}]}}]}}}}"#
            ),
        ] {
            assert_eq!(summary(&text), "a@2020-01-01 [f,g|d|s]; d@ [||]; t@ import [||]", "{text}");
        }
    }

    #[test]
    fn a_hello_announces_modules_among_its_capabilities() {
        let hello = "<hello xmlns='urn:ietf:params:xml:ns:netconf:base:1.0'><capabilities>
            <capability>urn:ietf:params:netconf:capability:url:1.0?scheme=file</capability>
            <capability>
              urn:a?module=a&amp;revision=2020-01-01&amp;features=g,f&amp;deviations=d
            </capability></capabilities></hello>";
        assert_eq!(summary(hello), "a@2020-01-01 [f,g|d|]; d@ [||]");
    }

    #[test]
    fn the_implemented_revision_outranks_a_newer_one() {
        let library = parse(
            r#"{"modules-state": {"module": [{"name": "a", "revision": "2020-01-01"}, {"name": "b"},
               {"name": "a", "revision": "2022-01-01", "conformance-type": "import"}]}}"#,
        );
        let library = library.unwrap();
        assert_eq!(library.module("a").unwrap().revision.as_deref(), Some("2020-01-01"));
        assert!(library.module("aa").is_none());
    }

    #[test]
    fn a_bad_entry_costs_only_itself() {
        let good = "<module><name>a</name><feature>f</feature></module>";
        let beside = |top: &str, bad: &str| format!("<{top} {XMLNS}>{bad}{good}</{top}>");
        let in_set =
            |bad: &str| format!("<yang-library>{}</yang-library>", beside("module-set", bad));
        let inside =
            |bad: &str| beside("modules", "").replace("</feature>", &format!("</feature>{bad}"));
        let hello = |rest: &str| {
            format!(
                "<capabilities><capability>urn:a?module=a&features=f{rest}</capability></capabilities>"
            )
        };
        let second = |bad: &str| hello(&format!("</capability><capability>{bad}"));
        let json = |bad: &str| {
            format!(
                r#"{{"modules-state": {{"module": [{{"name": "a", "feature": ["f"]}}, {bad}]}}}}"#
            )
        };
        for (text, warning) in [
            (
                in_set("<module><name/><revision/></module>"),
                "module entry 1 is left out: it has no name",
            ),
            (in_set("<import-only-module/>"), "import-only-module entry 1"),
            (beside("modules-state", "<module><name>b c</name></module>"), "not the name"),
            (
                beside("modules", "<module><name>b</name><conformance>x</conformance></module>"),
                "neither",
            ),
            (inside("<feature>g h</feature>"), "feature entry 2 of \"a\""),
            (inside("<deviation><name/></deviation>"), "deviation entry 1 of \"a\""),
            (inside("<submodule/>"), "submodule entry 1 of \"a\""),
            (json("null"), "module entry 2"),
            (json("7"), "module entry 2"),
            (json(r#"{"name": "b", "revision": "unknown"}"#), "YYYY-MM-DD"),
            (json(r#"{"name": "b", "revision": "2026-13-45"}"#), "not a date"),
            (second("urn:b?module=b&revision=2025-02-29"), "not a date"),
            (second(""), "capability entry 2 is left out: it is blank"),
            (second("urn:b?module=&amp;revision="), "it has no name"),
            (second("urn:b?module=b&revision=1.0"), "YYYY-MM-DD"),
            (hello(",1g"), "feature entry 2 of \"a\""),
        ] {
            assert_eq!(summary(&text), "a@ [f||]", "{text}");
            let left_out = parse(&text).unwrap().left_out;
            assert!(left_out.len() == 1 && left_out[0].contains(warning), "{text}: {left_out:?}");
        }
        let many = parse(&in_set(&"<module/>".repeat(100))).unwrap().left_out;
        assert_eq!(many[MAX_NAMED..], ["more bad entries are left out: 90"]);
    }

    #[test]
    fn what_is_no_library_is_refused_with_the_cause() {
        for (text, cause) in [
            (" ", "empty"),
            ("module a { }", "neither"),
            ("{\"a\": }", "line 1: the member has no value"),
            ("<a>\n<b></c></a>", "line 2"),
            ("<a><b></b>", "<a> is never closed"),
            ("<!DOCTYPE a [<!ENTITY e SYSTEM 'other.xml'>]><a>&e;</a>", "document type"),
            (&"<a>".repeat(100_000), "limit of 500"),
            (&"[".repeat(100_000), "limit of 500"),
            (
                "<modules xmlns='urn:other'><module><name>a</name></module></modules>",
                "found no module",
            ),
            (
                "<rpc-reply><rpc-error><error-tag>access-denied</error-tag></rpc-error></rpc-reply>",
                "access-denied",
            ),
            (
                "<hello><capabilities><capability>urn:a</capability></capabilities></hello>",
                "get /yang-library",
            ),
            (r#"{"modules": {"module": [{"name": "../a"}]}}"#, "not the name of a module"),
            (r#"{"modules": {"module": [{"name": "a", "revision": "1/2/2020"}]}}"#, "YYYY-MM-DD"),
            (r#"{"modules": {"module": [{"name": "a", "conformance": "Import"}]}}"#, "neither"),
        ] {
            let message = summary(text);
            assert!(
                message.starts_with("not YANG library data: ") && message.contains(cause),
                "{message}"
            );
        }
    }
}
