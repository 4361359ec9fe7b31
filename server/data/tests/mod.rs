//! Documents against small modules. `«»` marks exactly what is underlined, as for the rules.

mod constraints;
mod envelopes;
mod structure;
mod values;
mod writing;
mod xpath;

use std::path::Path;

use super::{ChosenSet, Fault, Modules, Options};
use crate::fixture::Fixture;
use crate::syntax::data::{Document, Encoding};
use crate::syntax::{Edit, Span};
use crate::workspace::settings::{DataSettings, DataType};
use crate::workspace::{Severity, Workspace};

const PATH: &str = "/ws/data";

/// The modules of a fixture, all implemented, and how documents are checked against them.
struct Set {
    workspace: Workspace,
    settings: DataSettings,
    operational: Option<Document>,
}

/// `NS` declares the namespace of the module `m`, and `NC` that of NETCONF.
fn document(marked: &str) -> (Document, Vec<Span>) {
    let marked = marked
        .replace(" NS", " xmlns='urn:m'")
        .replace("NC", "'urn:ietf:params:xml:ns:netconf:base:1.0'");
    let (mut text, mut spans, mut start) = (String::new(), Vec::new(), 0);
    for c in marked.chars() {
        match c {
            '«' => start = text.len(),
            '»' => spans.push(Span::new(start, text.len())),
            _ => text.push(c),
        }
    }
    let encoding = Encoding::of(&text).unwrap_or(Encoding::Xml);
    (Document::parse(text, encoding), spans)
}

impl Set {
    fn of(fixture: &str) -> Set {
        let Fixture { workspace, paths, .. } = Fixture::new(fixture);
        let modules = paths.into_iter().filter(|it| !it.starts_with("/ws/imports")).collect();
        Set {
            workspace,
            settings: DataSettings { modules, ..DataSettings::default() },
            operational: None,
        }
    }

    /// Each document chooses its modules.
    fn discovered(mut self) -> Set {
        self.settings.modules.clear();
        self
    }

    fn typed(mut self, data_type: DataType) -> Set {
        self.settings.data_type = Some(data_type);
        self
    }

    fn at(mut self, path: &str) -> Set {
        self.settings.at = Some(path.into());
        self
    }

    fn with_features(mut self, features: &str) -> Set {
        self.settings.features.push(features.into());
        self
    }

    fn in_datastore(self, text: &str) -> Set {
        Set { operational: Some(document(text).0), ..self }
    }

    fn modules(&self, document: &Document) -> Modules {
        let chosen = ChosenSet::new(&self.workspace, Path::new(PATH), &self.settings).unwrap();
        let documents: Vec<_> = [document].into_iter().chain(&self.operational).collect();
        Modules::for_documents(
            &self.workspace,
            Path::new(PATH),
            &documents,
            &chosen,
            self.settings.at.as_deref(),
        )
        .unwrap()
    }

    fn options(&self) -> Options<'_> {
        let DataSettings { data_type, at, .. } = &self.settings;
        Options { data_type: *data_type, at: at.as_deref(), operational: self.operational.as_ref() }
    }

    fn faults(&self, text: &str) -> Vec<Fault> {
        let (document, _) = document(text);
        self.modules(&document)
            .validate(&self.workspace, Path::new(PATH), &document, &self.options())
            .unwrap()
    }

    /// Each document has a fault at each mark and no other. A label is the code, then the severity
    /// unless it is an error, then perhaps a colon and a part of the message.
    #[track_caller]
    fn check(&self, label: &str, cases: &[&str]) -> &Set {
        let (kind, words) = label.split_once(": ").unwrap_or((label, ""));
        for case in cases {
            let ((document, marks), faults) = (document(case), self.faults(case));
            let kind_of = |it: &Fault| match it.severity {
                Severity::Error => format!("{:?}", it.code),
                other => format!("{:?} {}", it.code, other.name()),
            };
            let is_right = faults.iter().map(|it| it.span).eq(marks)
                && faults.iter().all(|it| kind_of(it) == kind && it.message.contains(words));
            let show = |it: &Fault| {
                format!(
                    "\n{} `{}`: {}",
                    kind_of(it),
                    &document.source()[it.span.range()],
                    it.message
                )
            };
            assert!(
                is_right,
                "expected {label} in {case}, found:{}",
                faults.iter().map(show).collect::<String>()
            );
        }
        self
    }

    #[track_caller]
    fn accepts(&self, cases: &[&str]) -> &Set {
        self.check("nothing", cases)
    }

    /// The fix of its one fault makes `before` into `after`, which has none.
    #[track_caller]
    fn fixes(&self, before: &str, after: &str) -> &Set {
        let [fault] = &self.faults(before)[..] else {
            panic!("{before}: {:?}", self.faults(before))
        };
        let (_, edits) = fault.fix.as_ref().unwrap_or_else(|| panic!("no fix in {fault:?}"));
        assert_eq!(
            Edit::apply(document(before).0.text(), edits).unwrap(),
            document(after).0.text()
        );
        self.accepts(&[after])
    }
}
