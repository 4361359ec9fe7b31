//! File names: `name[@date|@version|#version].yang|yin` (RFC 7950 section 5.2).

use std::path::Path;

use crate::syntax::Format;
use crate::syntax::argument::date::is_date;
use crate::syntax::argument::name::is_identifier;
use crate::syntax::argument::version::{Scheme, Version};
use crate::syntax::data::Encoding;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FileName<'a> {
    pub module: &'a str,
    pub label: Option<Label<'a>>,
    /// As it is spelled, without the dot.
    pub extension: &'a str,
}

/// What follows the `@` or `#`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Label<'a> {
    Date(&'a str),
    Version(&'a str),
    /// Neither a date nor a version of any scheme.
    Other(&'a str),
}

impl<'a> Label<'a> {
    pub fn of(text: &'a str) -> Label<'a> {
        let is_version = |scheme| Version::parse(text, scheme).is_ok();
        if is_date(text) {
            Label::Date(text)
        } else if [Scheme::YangSemver, Scheme::OpenConfig, Scheme::Cisco]
            .into_iter()
            .any(is_version)
        {
            Label::Version(text)
        } else {
            Label::Other(text)
        }
    }

    pub fn text(self) -> &'a str {
        let (Label::Date(text) | Label::Version(text) | Label::Other(text)) = self;
        text
    }
}

impl<'a> FileName<'a> {
    /// `None` unless the extension is `yang` or `yin`, in any case.
    pub fn of(path: &'a Path) -> Option<FileName<'a>> {
        format_of(path)?;
        let (stem, extension) = path.file_name()?.to_str()?.rsplit_once('.')?;
        let (module, label) = match stem.split_once(['@', '#']) {
            Some((module, label)) => (module, Some(Label::of(label))),
            None => (stem, None),
        };
        Some(FileName { module, label, extension })
    }

    /// The name for a module, with a date or a version. `None` if either is not legal, so that no
    /// text of a module can choose a path.
    pub fn build(module: &str, label: Option<&str>, format: Format) -> Option<String> {
        const MAX_LENGTH: usize = 255;
        let extension = if format == Format::Yin { "yin" } else { "yang" };
        let name = match label.map(Label::of) {
            Some(Label::Other(_)) => return None,
            Some(label) => format!("{module}@{}.{extension}", label.text()),
            None => format!("{module}.{extension}"),
        };
        (is_identifier(module) && name.len() <= MAX_LENGTH).then_some(name)
    }
}

pub fn format_of(path: &Path) -> Option<Format> {
    let extension = path.extension()?;
    let formats = [("yang", Format::Yang), ("yin", Format::Yin)];
    formats.into_iter().find(|it| extension.eq_ignore_ascii_case(it.0)).map(|it| it.1)
}

/// Of instance data.
pub fn encoding_of(path: &Path) -> Option<Encoding> {
    let is =
        |extension: &str| path.extension().is_some_and(|it| it.eq_ignore_ascii_case(extension));
    is("xml").then_some(Encoding::Xml).or(is("json").then_some(Encoding::Json))
}

/// Whether `path` stands for a buffer that has never been saved.
pub(super) fn is_untitled(path: &Path) -> bool {
    !path.has_root()
}

/// How many bytes of the name of a module's file are the module's name.
pub(super) fn module_length(file_name: &[u8]) -> usize {
    let end = memchr::memchr2(b'@', b'#', file_name).or_else(|| memchr::memrchr(b'.', file_name));
    end.unwrap_or(file_name.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_split() {
        let split = |name| FileName::of(Path::new(name)).map(|it| (it.module, it.label));
        assert_eq!(split("x/a.b.YANG"), Some(("a.b", None)));
        assert_eq!(split("a@2020-01-02.yin"), Some(("a", Some(Label::Date("2020-01-02")))));
        assert_eq!(split("a#1.0.0.yang"), Some(("a", Some(Label::Version("1.0.0")))));
        assert_eq!(split("a@new.yang"), Some(("a", Some(Label::Other("new")))));
        assert_eq!(split("a.yang.txt"), None);
    }

    #[test]
    fn only_legal_names_and_versions_become_a_path() {
        let build = |module, label| FileName::build(module, Some(label), Format::Yang);
        let version = "2.3.1_non_compatible+build7";
        assert_eq!(build("a", version), Some(format!("a@{version}.yang")));
        assert_eq!(build("../a", "1.0.0"), None);
        assert_eq!(build("a", "1.0.0-/../b"), None);
        assert_eq!(build("", "1.0.0"), None);
    }
}
