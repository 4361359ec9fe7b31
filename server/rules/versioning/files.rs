//! File names (RFC 7950 section 5.2, draft-ietf-netmod-yang-module-filename section 2).

use std::path::{Path, PathBuf};

use super::helpers::value_of;
use crate::rules::{Category, Check, Context, FileOperation, Fix, Related, Rule};
use crate::schema::{Decl, Unit};
use crate::syntax::Keyword;
use crate::syntax::argument::date::is_date;
use crate::syntax::argument::name::is_identifier;
use crate::syntax::argument::version::Scheme;
use crate::versioning::{known_children, naming};
use crate::workspace::file_name::{Label, format_of};
use crate::workspace::{FileName, Known, Origin, Severity};

fn name_of(path: &Path) -> std::ffi::os_str::Display<'_> {
    path.file_name().unwrap_or_default().display()
}

/// The file's name and its module, if there are both to compare.
fn name_and_root<'a>(unit: Unit<'a>) -> Option<(FileName<'a>, Decl<'a>)> {
    let file = unit.file();
    let root = unit.root().filter(|it| {
        file.origin != Origin::Summary && !file.is_untitled() && is_identifier(it.arg())
    })?;
    Some((FileName::of(&file.path)?, root))
}

fn newest_revision<'a>(root: Decl<'a>) -> Option<Decl<'a>> {
    let date = root.file().revision()?;
    root.children_of(Keyword::Revision).find(|it| it.arg() == date)
}

/// Whether a fix may create `path`: nothing is there, and the folder is the user's own.
fn is_free(context: &Context, path: &Path) -> bool {
    !context.workspace().exists(path) && !context.workspace().is_library(path)
}

fn rename_to(path: PathBuf) -> Fix {
    let fix = Fix::new(format!("Rename the file to {}", name_of(&path)), []);
    Fix { file_operation: Some(FileOperation::Rename(path)), ..fix }
}

pub static FILE_NAME_MISMATCH: Rule = Rule {
    code: "file-name-mismatch",
    category: Category::Versioning,
    severity: Severity::Error,
    summary: "The name, date or version in a file's name differs from its content",
    explanation: "A file is called `name.yang`, `name@date.yang` or `name@version.yang`, after its newest revision. A \
        version must match (draft-ietf-netmod-yang-module-filename section 2). A name or a date only should (RFC \
        7950 section 5.2), so that is a warning. The content decides, and the fix renames the file, never over \
        another. `check --fix` applies it when only the date or the version differs.",
    checks: &[Check::File(report_mismatch)],
};

struct Mismatch<'a> {
    statement: Decl<'a>,
    message: String,
    is_of_version: bool,
}

/// A wrong version outweighs a wrong name, and that a wrong date.
fn mismatch<'a>(name: FileName, root: Decl<'a>) -> Option<Mismatch<'a>> {
    let of_name = (name.module != root.arg()).then(|| Mismatch {
        statement: root,
        message: format!(
            "the file name says \"{}\", but the {} is \"{}\"",
            name.module,
            root.keyword(),
            root.arg()
        ),
        is_of_version: false,
    });
    match name.label.and_then(|label| label_mismatch(label, root)) {
        Some(of_label) if of_label.is_of_version => Some(of_label),
        of_label => of_name.or(of_label),
    }
}

fn label_mismatch<'a>(label: Label, root: Decl<'a>) -> Option<Mismatch<'a>> {
    let (file, text, revision) = (root.file(), label.text(), newest_revision(root));
    // A date or a version that is not legal has its own diagnostic.
    let written: Vec<_> = (revision.into_iter().chain([root]))
        .flat_map(|holder| known_children(file, *holder))
        .filter_map(|(known, statement)| known.scheme().map(|_| (known, statement.arg())))
        .collect();
    if file.revision().is_some_and(|date| date == text || !is_date(date))
        || written.iter().any(|it| it.1 == text)
    {
        return None;
    }
    let says = |statement, what, fact: String| {
        let message = format!("the file name says {what}{text}, but {fact}");
        Some(Mismatch { statement, message, is_of_version: matches!(label, Label::Version(_)) })
    };
    match (label, file.version(), revision) {
        (Label::Date(_), _, Some(it)) => {
            says(it, "", format!("the newest revision is {}", it.arg()))
        }
        (Label::Date(_), _, None) => says(root, "", "there is no revision".into()),
        (Label::Version(_), Some(declared), _) => {
            let statement = root.unit().decl(declared.statement);
            says(statement, "version ", format!("the newest revision is version {declared}"))
        }
        (Label::Version(_), None, _) if written.iter().any(|it| it.0 != Known::RevisionLabel) => {
            None
        }
        (Label::Version(_), None, _) => {
            says(revision.unwrap_or(root), "version ", "the newest revision declares none".into())
        }
        (Label::Other(_), ..) => Some(Mismatch {
            statement: revision.unwrap_or(root),
            message: format!(
                "\"{text}\" in the file name is neither a revision date nor a version"
            ),
            is_of_version: false,
        }),
    }
}

fn report_mismatch<'a>(context: &mut Context<'a>, unit: Unit<'a>) {
    let Some((name, root)) = name_and_root(unit) else { return };
    let Some(Mismatch { statement, mut message, is_of_version }) = mismatch(name, root) else {
        return;
    };
    let proper = naming::proper_path(unit.file());
    if let Some(path) = &proper {
        let is_taken = context.workspace().exists(path);
        let taken = if is_taken { ", which exists already" } else { "" };
        message += &format!("; the right name is {}{taken}", name_of(path));
    }
    // With the label in the same form, tools find the file as they did before.
    let kind = |name: FileName| {
        name.label.map(|it| (matches!(it, Label::Date(_)), matches!(it, Label::Version(_))))
    };
    let keeps_form =
        proper.as_deref().and_then(FileName::of).is_some_and(|it| kind(it) == kind(name));
    let is_safe = keeps_form && name.module == root.arg() && unit.tree().is_well_formed();
    let fix = proper.filter(|it| is_free(context, it)).map(|it| rename_to(it).safe_if(is_safe));
    context.report(unit, value_of(statement), message).warning_if(!is_of_version).fixes(fix);
}

pub static FILE_NAME_VERSION: Rule = Rule {
    code: "file-name-version",
    category: Category::Versioning,
    severity: Severity::Hint,
    summary: "No file in the folder has the module's version in its name",
    explanation: "A revision with an `ietf-semver` or `ietf-yang-semver` version should have a file \
        `name@version.yang` (draft-ietf-netmod-yang-module-filename section 2). pyang 2.7 does not find a module \
        under such a name, so one fix renames the file and another adds a copy. `check --fix` applies neither.",
    checks: &[Check::File(unversioned_name)],
};

fn unversioned_name<'a>(context: &mut Context<'a>, unit: Unit<'a>) {
    let file = unit.file();
    let Some((declared, (name, root))) = file.version().zip(name_and_root(unit)) else { return };
    let statement = unit.decl(declared.statement);
    let is_ietf = matches!(
        file.known_extension(*statement),
        Some(Known::Version(Scheme::IetfSemver | Scheme::YangSemver))
    );
    let carries_it = |path: &PathBuf| {
        FileName::of(path).is_some_and(|it| it.label == Some(Label::Version(statement.arg())))
    };
    if !is_ietf || carries_it(&file.path) || mismatch(name, root).is_some() {
        return;
    }
    let Some(path) = naming::versioned_path(file) else { return };
    if context.workspace().namesakes(file).iter().any(carries_it) {
        return;
    }
    let message =
        format!("no file carries version {declared} in its name, as {} would", name_of(&path));
    let copy = Fix {
        file_operation: Some(FileOperation::Copy(path.clone())),
        ..Fix::new(format!("Add the copy {}", name_of(&path)), [])
    };
    let fixes = is_free(context, &path).then(|| [rename_to(path), copy]);
    context.report(unit, value_of(statement), message).fixes(fixes.into_iter().flatten());
}

pub static FILE_COPIES_DIFFER: Rule = Rule {
    code: "file-copies-differ",
    category: Category::Versioning,
    severity: Severity::Warning,
    summary: "Two files in one folder hold the same revision of a module, and differ",
    explanation: "`name.yang`, `name@date.yang` and `name@version.yang` may all hold one revision, but then they are \
        identical (draft-ietf-netmod-yang-module-filename section 2). Give the changed file a new revision, or make \
        the others symbolic links to it.",
    checks: &[Check::File(differing_copies)],
};

fn differing_copies<'a>(context: &mut Context<'a>, unit: Unit<'a>) {
    let (workspace, file) = (context.workspace(), unit.file());
    let Some(revision) = name_and_root(unit).and_then(|(_, root)| newest_revision(root)) else {
        return;
    };
    let may_be_copy = |path: &&PathBuf| {
        let label = FileName::of(path).and_then(|it| it.label);
        let is_of_other_day = matches!(label, Some(Label::Date(date)) if date != revision.arg());
        !is_of_other_day && format_of(path) == Some(file.tree.format())
    };
    let namesakes = workspace.namesakes(file);
    let mut others = namesakes.iter().filter(may_be_copy).filter_map(|it| workspace.load(it).ok());
    let Some(other) = others.find(|other| {
        (other.name(), other.revision()) == (file.name(), file.revision())
            && !other.is_copy_of(file)
            && workspace.real_path(&other.path) != workspace.real_path(&file.path)
    }) else {
        return;
    };
    let (ours, theirs) = (file.tree.text(), other.tree.text());
    let common = ours.bytes().zip(theirs.bytes()).take_while(|(a, b)| a == b).count();
    let start = theirs.floor_char_boundary(common);
    let message = format!(
        "{} holds revision {} too, and differs from line {} on; copies of a revision are identical",
        name_of(&other.path),
        revision.arg(),
        file.tree.lines().line_of(start) + 1
    );
    let span = (start..theirs.ceil_char_boundary(start + 1)).into();
    let related = Related { file: other.clone(), span, message: "the first difference".into() };
    context.report(unit, value_of(revision), message).with(|it| it.related.push(related));
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::super::testing::check;
    use crate::fixture::Fixture;
    use crate::rules::Front;
    use crate::rules::testing::diagnostics;

    #[test]
    fn a_name_is_compared_with_the_content() {
        check(
            r#"
//- a@1.0.0.yang
@ import ietf-yang-semver { prefix y; }
revision 2020-01-01 { y:version 1.0.0; } revision 2021-01-01 { y:version 1.1.0; }
//                                                                       ^^^^^ file-name-mismatch: the right name is a@1.1.0.yang
//- b@2020-01-01.yang
@ revision 2021-01-01;
//         ^^^^^^^^^^ file-name-mismatch warning: says 2020-01-01, but the newest revision is 2021-01-01
//- c.yang
module other { namespace urn:c; prefix c; }
//     ^^^^^ file-name-mismatch warning: other.yang
//- d@1.0.0.yang
@ revision 2021-01-01;
//         ^^^^^^^^^^ file-name-mismatch: declares none
//- e@latest.yang
@ revision 2021-01-01;
//         ^^^^^^^^^^ file-name-mismatch warning: neither
//- f@1.0.0.yang
@ import ietf-semver { prefix s; } revision 2021-01-01 { s:module-version 1.1; }
//                                                                        ^^^ version-invalid
//- typing@2021-01-01.yang
@ revision 2022-0;
//         ^^^^^^ invalid-argument
//- g#2.3.1_non_compatible+build7.yang
module g { namespace urn:g; prefix g; import ietf-yang-semver { prefix y; }
  revision 2021-01-01 { y:version 2.3.1_non_compatible+build7; } }
"#,
        );
    }

    #[test]
    fn some_file_carries_the_version_and_copies_are_identical() {
        check(
            r#"
//- a.yang
@ import ietf-semver { prefix s; } revision 2021-01-01 { s:module-version 1.0.0; }
//                                                                        ^^^^^ file-name-version: a@1.0.0.yang
//- b.yang
@ import ietf-semver { prefix s; } revision 2021-01-01 { s:module-version 1.0.0; }
//- b@1.0.0.yang
@ import ietf-semver { prefix s; } revision 2021-01-01 { s:module-version 1.0.0; }
//- c.yang
@ revision 2021-01-01;
//         ^^^^^^^^^^ file-copies-differ: c@2021-01-01.yang holds revision 2021-01-01 too, and differs from line 2
container é;
//        ^^ invalid-argument
//- c@2021-01-01.yang
@ revision 2021-01-01;
//         ^^^^^^^^^^ file-copies-differ: c.yang
//- c@2020-01-01.yang
@ revision 2020-01-01;
//- other/c.yang
@ revision 2021-01-01; container y;
"#,
        );
    }

    #[test]
    fn what_a_file_may_be_renamed_to() {
        let module = |name: &str, version: &str| {
            format!(
                "module \"{name}\" {{ namespace urn:m; prefix m; import ietf-yang-semver {{ prefix y; }}
                 revision 2021-01-01 {{ y:version \"{version}\"; }} }}\n"
            )
        };
        let taken = "//- m@2.0.0.yang\n@\n";
        for (file, name, version, other, expected) in [
            ("m@1.0.0.yang", "m", "2.0.0+b7", "", &["Rename(\"/ws/m@2.0.0+b7.yang\") safe"][..]),
            ("m@2020-01-01.yang", "m", "2.0.0", "", &["Rename(\"/ws/m@2021-01-01.yang\") safe"]),
            ("m@old.yang", "m", "2.0.0", "", &["Rename(\"/ws/m@2.0.0.yang\")"]),
            ("x@1.0.0.yang", "m", "2.0.0", "", &["Rename(\"/ws/m@2.0.0.yang\")"]),
            (
                "m.yang",
                "m",
                "2.0.0",
                "",
                &["Rename(\"/ws/m@2.0.0.yang\")", "Copy(\"/ws/m@2.0.0.yang\")"],
            ),
            ("m@1.0.0.yang", "m", "2.0.0", taken, &[]),
            ("m@1.0.0.yang", "m", "../../2.0.0", "", &[]),
            ("m@1.0.0.yang", "../m", "2.0.0", "", &[]),
        ] {
            let fixture = Fixture::new(&format!("//- {file}\n{}{other}", module(name, version)));
            let own = diagnostics(&fixture).into_iter().filter(|it| it.file.path.ends_with(file));
            let operations = own.flat_map(|it| it.fixes).filter_map(|fix| {
                let safe = if fix.is_safe { " safe" } else { "" };
                Some(format!("{:?}{safe}", fix.file_operation?).replace("\\\\", "/"))
            });
            assert_eq!(operations.collect::<Vec<_>>(), expected, "{file} holding {name} {version}");
        }
    }

    #[test]
    fn an_untitled_buffer_has_no_name_to_check() {
        let (mut workspace, path) = (Fixture::new("@").workspace, Path::new("x@1.0.0.yang"));
        workspace.set_buffer(path, "module x { namespace urn:x; prefix x; }".into());
        let report = crate::rules::check(&workspace, &workspace.load(path).unwrap(), Front::Editor);
        assert!(report.diagnostics.iter().all(|it| !it.rule.code.starts_with("file-")));
    }
}
