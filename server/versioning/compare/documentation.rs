//! Descriptions and the uses of extensions, and the markers by which an author classifies a change
//! that no tool can (draft-ietf-netmod-yang-schema-comparison section 5.3.4).

use std::borrow::Cow;

use super::differ::{Differ, Place};
use super::header::is_history;
use super::layout::{has_same_words, is_laid_out_anew};
use super::pair::{Pair, Statements, matched, rematched};
use super::policy::Kind;
use super::wording::describe_edit;
use super::{Class, checkout};
use crate::schema::{DataExtension, Decl};
use crate::syntax::Keyword;
use crate::syntax::argument::version::{Scheme, Version};

const MARKER_MODULE: &str = "ietf-yang-schema-comparison";

impl<'a> Differ<'a> {
    pub(super) fn documentation(&mut self, place: Place<'a>, holders: Pair<Decl<'a>>) {
        self.prose(place, holders.child(Keyword::Description));
        self.prose(place, holders.child(Keyword::Reference));
        self.extension_uses(place, holders.children(Keyword::Prefixed));
    }

    /// What a `must`, `range`, `length` or `pattern` says besides its constraint.
    pub(super) fn constraint_details(&mut self, place: Place<'a>, holders: Pair<Decl<'a>>) {
        let place = place.inside(holders);
        let tags = holders.child(Keyword::ErrorAppTag);
        // Clients act on the tag that they know.
        let class = if tags.old.is_some() { Class::Breaking } else { Class::Compatible };
        self.report_edit(place, class, tags);
        self.prose(place, holders.child(Keyword::ErrorMessage));
        self.documentation(place, holders);
    }

    /// A statement whose argument is for people to read.
    pub(super) fn prose(&mut self, place: Place<'a>, statements: Statements<'a>) {
        let (statement, verb) = match (statements.old, statements.new) {
            (None, Some(new)) => (new, "added"),
            (Some(old), None) => (old, "removed"),
            (Some(old), Some(new)) if !checkout::is_same(old.arg(), new.arg()) => (new, "changed"),
            _ => return,
        };
        let message = format!("{} {verb}", statement.keyword());
        if !self.report_marked(place, statements, &message) {
            let is_layout =
                statements.both().is_some_and(|it| has_same_words(it.map(|it| it.arg())));
            let place = place.of_kind(is_layout.then_some(Kind::Layout));
            self.report(place, Class::Editorial, statements, message);
        }
    }

    pub(super) fn extension_uses(&mut self, place: Place<'a>, uses: Pair<Vec<Decl<'a>>>) {
        if uses.old.is_empty() && uses.new.is_empty() {
            return;
        }
        let uses = uses.map(|all| all.into_iter().filter(|&it| is_plain_extension(it)));
        let mut changed = matched(uses, content);
        changed.retain(|pair| pair.both().is_none());
        for pair in rematched(changed, keyword_of) {
            let keyword = pair.new.map_or("", |it| it.keyword_text());
            let message = describe_edit(pair).unwrap_or_else(|| format!("{keyword} changed"));
            if !self.report_marked(place, pair, &message) {
                // The text of an extension is often prose, which a formatter indents anew.
                let has_lines = |it: Decl| it.with_descendants().any(|it| it.arg().contains('\n'));
                let is_layout = pair.both().is_some_and(|both| {
                    has_lines(both.old)
                        && has_lines(both.new)
                        && is_laid_out_anew(both.map(|it| it.with_descendants().map(|it| *it)))
                });
                let class = if is_layout { Class::Editorial } else { Class::Compatible };
                self.report(place.of_kind(is_layout.then_some(Kind::Layout)), class, pair, message);
            }
        }
    }

    /// Reports the change with the class that a marker gives it, if one does.
    pub(super) fn report_marked(
        &mut self,
        place: Place<'a>,
        statements: Statements<'a>,
        message: &str,
    ) -> bool {
        let Some((class, marker)) = self.marker(statements) else { return false };
        let message = format!("{message} ({} by {})", class.name(), keyword_of(marker).1);
        self.report(place, class, statements, message);
        true
    }

    /// Markers stay in later revisions, so only those count that came after the old one.
    pub(super) fn marker(&self, statements: Statements<'a>) -> Option<(Class, Decl<'a>)> {
        let markers = |it: Option<Decl<'a>>| {
            it.into_iter().flat_map(Decl::children).filter_map(|it| Some((class_marked(it)?, it)))
        };
        let owner = statements.new?.module().name();
        let old_module = self.roots.old.schema().modules().find(|it| it.name() == owner);
        let released = old_module.and_then(|it| it.main().file().version());
        let is_fresh = |&(class, marker): &(Class, Decl)| {
            let version = Version::parse(marker.arg(), Scheme::YangSemver).ok();
            let is_past =
                |(version, released): (Version, &Version)| version.precedence(released).is_le();
            !markers(statements.old).any(|it| it.0 == class && it.1.arg() == marker.arg())
                && !version.zip(released.map(|it| &it.version)).is_some_and(is_past)
        };
        markers(statements.new).filter(is_fresh).max_by_key(|&(class, _)| class)
    }

    /// Notes that the statements are spelled differently, if nothing was found since `before`.
    pub(super) fn rewrite(&mut self, place: Place<'a>, holders: Pair<Decl<'a>>, before: usize) {
        let spelling = |holder: Decl<'a>| {
            let is_own_property = |it: &Decl| {
                let keyword = it.keyword();
                !keyword.defines_schema_node()
                    && !keyword.is_definition()
                    && keyword != Keyword::Uses
            };
            let properties = holder.children().filter(is_own_property);
            properties.flat_map(|it| it.with_descendants())
        };
        let words = holders.map(|it| spelling(it).map(|it| (it.keyword(), it.arg())));
        if self.findings == before && !words.old.eq(words.new) {
            let is_layout = is_laid_out_anew(holders.map(|it| spelling(it).map(|it| *it)));
            let place = place.of_kind(is_layout.then_some(Kind::Layout));
            let message = "rewritten without changing its meaning";
            self.report(place, Class::Editorial, holders.map(Some), message);
        }
    }
}

fn class_marked(statement: Decl) -> Option<Class> {
    match statement.file().extension(*statement)? {
        (MARKER_MODULE, "ed-change-at") => Some(Class::Editorial),
        (MARKER_MODULE, "bc-change-at") => Some(Class::Compatible),
        (MARKER_MODULE, "nbc-change-at") => Some(Class::Breaking),
        _ => None,
    }
}

/// Whether no other part of the comparison covers this use of an extension.
fn is_plain_extension(statement: Decl) -> bool {
    use DataExtension::{DefaultDeny, MountPoint};
    matches!(statement.data_extension(), None | Some(MountPoint | DefaultDeny))
        && class_marked(statement).is_none()
        && !is_history(statement)
}

/// With the defining module in place of an extension's prefix.
fn keyword_of(statement: Decl<'_>) -> (&str, &str) {
    statement.file().extension(*statement).unwrap_or(("", statement.keyword_text()))
}

type Lines<'a> = Vec<Cow<'a, str>>;

fn content(statement: Decl<'_>) -> Vec<((&str, &str), Lines<'_>)> {
    let all = statement.with_descendants();
    let unmarked = all.filter(|&it| class_marked(it).is_none());
    unmarked.map(|it| (keyword_of(it), checkout::lines(it.arg()).collect())).collect()
}
