//! The edits that make a module's history tell what it changed.

use jiff::civil::Date;

use super::{Assessment, Class};
use crate::syntax::argument::version::{Scheme, Version};
use crate::syntax::{Edit, Keyword, Stmt, editing, line_ending};
use crate::versioning::history::{self, Revision};
use crate::workspace::{Known, SourceFile};

pub struct Release {
    pub date: String,
    /// `None` in a module that uses no scheme.
    pub version: Option<Version>,
    /// Whether the date had to pass that of a revision that is released already.
    pub is_postdated: bool,
    pub edits: Vec<Edit>,
}

impl Assessment {
    /// Adds a revision, or completes the one that the author has added. `None` if nothing is due.
    pub fn release(&self) -> Option<Release> {
        self.release_on(jiff::ZonedDateTime::now().date())
    }

    pub(super) fn release_on(&self, today: Date) -> Option<Release> {
        let (file, root) = (self.new.as_ref(), self.new.tree.root()?);
        let revisions = history::revisions(file);
        if self.class == Class::Unchanged || (self.has_new_revision() && !self.is_understated()) {
            return None;
        }
        let misdated = self.misdated_revision();
        let unreleased =
            revisions.first().filter(|_| self.has_new_revision()).or(misdated.as_ref());
        // Each revision has a date of its own (draft-ietf-netmod-yang-module-versioning section 3).
        let free = file.revision().and_then(|it| it.parse::<Date>().ok()?.tomorrow().ok());
        let date = free.map_or(today, |free| free.max(today));
        let version = self.version_to_release();
        let mut edits = Vec::new();
        let mut body = Vec::new();
        let spelled = version.as_ref().map(|it| self.spelled(it));
        if let Some((scheme, spelled)) = self.scheme.zip(spelled.as_deref()) {
            body.extend(self.declare_version(scheme, spelled, unreleased, &mut edits));
        }
        if self.is_marker_due()
            && !self.is_marked()
            && unreleased.is_none_or(|it| it.marker.is_none())
        {
            body.push(keyword_for(file, Known::NonBackwardsCompatible, &mut edits)? + ";");
        }
        if unreleased.is_none_or(|it| it.statement.child(Keyword::Description).is_none()) {
            body.push(self.notes());
        }
        if let Some(revision) = unreleased {
            let addition =
                || editing::insert_child(revision.statement, Keyword::Prefixed, &body.join("\n"));
            edits.extend((!body.is_empty()).then(addition));
            edits.extend(self.redraft_in(revision.statement));
            let new_date = misdated.as_ref().map(|_| date.to_string());
            let redated = |it: &String| Edit::replace(revision.statement.value_span(), it.clone());
            edits.extend(new_date.as_ref().map(redated));
            let is_postdated = new_date.is_some() && date != today;
            let date = new_date.unwrap_or(revision.date().into());
            return Some(Release { date, version, is_postdated, edits });
        }
        edits.extend(revisions.first().and_then(|released| self.restored_version(released)));
        // OpenConfig repeats the version in the revision.
        let repeated = spelled.filter(|_| self.scheme == Some(Scheme::OpenConfig));
        body.extend(repeated.map(|version| format!("reference \"{version}\";")));
        let source = format!("revision {date} {{\n\t{}\n}}", body.join("\n").replace('\n', "\n\t"));
        edits.push(match root.child(Keyword::Revision) {
            Some(first) => insert_before(first, &source),
            None => match file.version() {
                Some(declared) => {
                    editing::insert_after(file.tree.statement(declared.statement), &source)
                }
                None => editing::insert_child(root, Keyword::Revision, &source),
            },
        });
        Some(Release { date: date.to_string(), version, is_postdated: date != today, edits })
    }

    /// Gives the released revision its version back, if the author wrote the next one over it.
    fn restored_version(&self, released: &Revision) -> Option<Edit> {
        let written = released.version.as_ref().filter(|it| it.scheme != Scheme::OpenConfig)?;
        let original = self.old.version().filter(|it| it.version != written.version)?;
        Some(Edit::replace(written.statement.arg_span(), format!("\"{original}\"")))
    }

    fn version_to_release(&self) -> Option<Version> {
        self.scheme?;
        let derived = || self.derived_versions().map(|[_, new]| new);
        self.version_due().cloned().or_else(derived)
    }

    /// Changes the version where it stands, or else returns the statement for the revision to hold.
    fn declare_version(
        &self,
        scheme: Scheme,
        version: &str,
        unreleased: Option<&Revision>,
        edits: &mut Vec<Edit>,
    ) -> Option<String> {
        let file = self.new.as_ref();
        let known = Known::Version(scheme);
        let change = |it: Stmt| {
            (it.arg() != version).then(|| Edit::replace(it.arg_span(), format!("\"{version}\"")))
        };
        let is_version =
            |it: &Stmt| file.known_extension(*it).and_then(Known::scheme) == Some(scheme);
        if scheme == Scheme::OpenConfig {
            let declared = file.tree.body(|it| it == Keyword::Prefixed).find(is_version)?;
            let reference = unreleased.and_then(|it| it.statement.child(Keyword::Reference));
            let repeated = reference.filter(|it| Version::parse(it.arg(), scheme).is_ok());
            edits.extend(std::iter::once(declared).chain(repeated).filter_map(change));
            return None;
        }
        if let Some(declared) = unreleased.and_then(|it| it.statement.children().find(is_version)) {
            edits.extend(change(declared));
            return None;
        }
        let keyword = match file.version() {
            Some(last) => file.tree.statement(last.statement).keyword_text().to_owned(),
            None => keyword_for(file, known, edits)?,
        };
        Some(format!("{keyword} \"{version}\";"))
    }
}

fn insert_before(sibling: Stmt, source: &str) -> Edit {
    let (text, start) = (sibling.tree().text(), sibling.span().start());
    let after = editing::insert_after(sibling, source).text;
    let (gap, laid_out) = after.split_at(after.len() - after.trim_start().len());
    let space_before = &text[text[..start].trim_end().len()..start];
    let blank_line = if space_before.matches('\n').count() > 1 { line_ending(text) } else { "" };
    Edit::insert(start, format!("{laid_out}{blank_line}{gap}"))
}

/// How `file` writes the extension, such as `rev:non-backwards-compatible`. The import of its
/// module is added to `edits` if the file lacks it.
pub fn keyword_for(file: &SourceFile, extension: Known, edits: &mut Vec<Edit>) -> Option<String> {
    let (module, name) = extension.definitions().next()?;
    if let Some(prefix) = file.prefix_of_module(module) {
        return Some(format!("{prefix}:{name}"));
    }
    let usual = match module {
        "ietf-yang-revisions" => "rev",
        "ietf-yang-semver" => "ysv",
        _ => "semver",
    };
    let mut prefixes =
        std::iter::once(usual.to_owned()).chain((2..).map(|n| format!("{usual}{n}")));
    let prefix = prefixes.find(|prefix| file.module_of_prefix(prefix).is_none())?;
    edits.push(editing::add_import(file.tree.root()?, module, &prefix));
    Some(format!("{prefix}:{name}"))
}
