//! Checks the modules of an Internet-Draft where they stand.
//!
//! Each becomes a buffer in a folder that has the draft's path, so they import each other first, and
//! the rules on file names see the name that the draft gives.

use std::path::{Path, PathBuf};

use super::{Failure, Inputs};
use crate::cli::findings::{Finding, Place};
use crate::rules::{self, Front};
use crate::syntax::draft::{self, Cause, Component, Contents, MAX_MODULES};
use crate::syntax::{Format, LineIndex, Span};
use crate::workspace::{FileName, Origin, Severity, SourceFile, absolute, read_decoded};

/// `None` if the file is no draft but a module under another extension.
pub fn check(inputs: &Inputs, path: &Path) -> Result<Option<Vec<Finding>>, Failure> {
    let name = inputs.name(path);
    let fail = |message: String| Failure(format!("{name}: {message}"));
    let (text, encoding) = read_decoded(path).map_err(|error| fail(error.to_string()))?;
    let Contents { components, omissions } = draft::read(&text);
    if components.len() > MAX_MODULES {
        return Err(fail(format!("the draft has more than the limit of {MAX_MODULES} modules")));
    }
    if components.is_empty() {
        let first_word =
            inputs.load(path)?.tree.statements().next().map(|it| it.keyword_text().to_owned());
        if matches!(first_word.as_deref(), Some("module" | "submodule")) {
            return Ok(None);
        } else if omissions.iter().all(|it| it.cause == Cause::OtherLanguage) {
            return Err(fail(
                "expected a module, or a draft with modules after <CODE BEGINS>".into(),
            ));
        }
    }

    let mut workspace = inputs.workspace.clone();
    // A module that the draft includes from a file is not checked, but the others may import it.
    for omission in &omissions {
        if let Cause::Elsewhere(target) = &omission.cause
            && let Ok(file) = inputs.workspace.load(&absolute(&path.with_file_name(target)))
            && let Some(name) = FileName::build(file.name(), file.revision(), Format::Yang)
            && file.tree.format() == Format::Yang
        {
            workspace.set_buffer(&path.join(name), file.tree.text().into());
        }
    }
    let mut paths: Vec<PathBuf> = Vec::new();
    for (index, component) in components.iter().enumerate() {
        let file_name = file_name_of(component);
        let is_taken = paths.contains(&path.join(&file_name));
        paths.push(
            if is_taken { path.join(index.to_string()) } else { path.into() }.join(file_name),
        );
        workspace.set_buffer(&paths[index], component.code.text.clone());
    }
    let component_of =
        |file: &SourceFile| Some(&components[paths.iter().position(|it| *it == file.path)?]);
    let lines = LineIndex::new(&text);
    let in_draft = |span| Place::new(name.clone(), &text, &lines, span);
    let place = |file: &SourceFile, span: Span| match component_of(file) {
        Some(component) => in_draft(component.code.place(span)),
        None => Place::in_module(inputs, file, span),
    };

    let outside_modules = |span, (rule, message): Fault| {
        Finding::outside_modules(inputs, path, rule, in_draft(span), message)
    };
    let mut findings: Vec<_> = omissions
        .iter()
        .filter_map(|it| outside_modules(it.span, not_checked(&it.cause)))
        .collect();
    findings.extend(encoding.guess().and_then(|guess| {
        outside_modules(
            encoding.first_doubt(&text),
            (("invalid-encoding", Severity::Warning), guess),
        )
    }));
    for (component, module_path) in components.iter().zip(&paths) {
        let file = workspace.load(module_path).map_err(|error| fail(error.to_string()))?;
        for diagnostic in rules::check(&workspace, &file, Front::CommandLine).diagnostics {
            let is_on_name = diagnostic.rule.code.starts_with("file-name-");
            let marker = component_of(&diagnostic.file).filter(|_| is_on_name);
            let mut finding = Finding::of(diagnostic, place);
            match marker {
                Some(component) if given_name(component).is_none() => continue,
                Some(component) => finding.place = in_draft(component.marker),
                None => {}
            }
            // Page layout and XML escapes are the author's to keep, so a draft is never rewritten.
            finding.fix = finding
                .fix
                .filter(|fix| fix.file_operation.is_none())
                .map(|fix| fix.safe_if(false));
            findings.push(finding);
        }
        let faults = marker_faults(component, &file);
        findings.extend(faults.filter_map(|fault| outside_modules(component.marker, fault)));
    }
    Ok(Some(findings))
}

/// The name after the marker, if it is one that a module's file could have.
fn given_name(component: &Component) -> Option<&str> {
    let is_plain = |name: &&str| !name.contains(['/', '\\', ':']) && name.ends_with(".yang");
    component.file_name.as_deref().filter(is_plain)
}

fn file_name_of(component: &Component) -> String {
    let by_content = || {
        let file = SourceFile::parse(PathBuf::new(), Origin::Buffer, component.code.text.clone());
        FileName::build(file.name(), None, Format::Yang)
    };
    given_name(component).map(String::from).or_else(by_content).unwrap_or("module.yang".into())
}

type Fault = ((&'static str, Severity), String);

fn not_checked(cause: &Cause) -> Fault {
    let message = match cause {
        Cause::Elsewhere(target) => {
            &format!("the code is in \"{target}\", which is not checked: check that file too")
        }
        Cause::OtherLanguage => "this code is not YANG, and is not checked",
        Cause::NoModule => "the code is not checked: it has no `module` or `submodule` statement",
        Cause::TextBeforeModule => {
            "this text is marked as code, but comes before the module and is not checked"
        }
        Cause::NoStartMarker => {
            "<CODE ENDS> has no <CODE BEGINS>, so the code above is not checked"
        }
    };
    let severity = if *cause == Cause::OtherLanguage { Severity::Info } else { Severity::Warning };
    (("code-not-checked", severity), message.into())
}

/// With a version the name is a MUST (draft-ietf-netmod-yang-module-filename section 2.1), and
/// without one a SHOULD (RFC 8407 section 3.2).
fn marker_faults(component: &Component, file: &SourceFile) -> impl Iterator<Item = Fault> {
    let version = file.version().filter(|it| !it.scheme.is_vendor()).map(ToString::to_string);
    let right_name =
        FileName::build(file.name(), version.as_deref().or(file.revision()), Format::Yang);
    let unnamed = right_name.filter(|_| given_name(component).is_none()).map(|name| {
        let (severity, verb) = if version.is_some() {
            (Severity::Error, "must")
        } else {
            (Severity::Warning, "should")
        };
        let message =
            format!("<CODE BEGINS> {verb} be followed by the file's name: file \"{name}\"");
        (("file-name-mismatch", severity), message)
    });
    let unclosed = (!component.is_closed).then(|| {
        (("syntax-error", Severity::Error), "<CODE BEGINS> has no <CODE ENDS>".to_owned())
    });
    unnamed.into_iter().chain(unclosed)
}
