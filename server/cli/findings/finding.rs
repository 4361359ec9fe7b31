//! A diagnostic as plain data, which does not keep its file in memory.

use std::path::Path;

use crate::cli::inputs::Inputs;
use crate::rules::{self, Category, Diagnostic, Fix};
use crate::syntax::{LineIndex, Span};
use crate::workspace::{Severity, SourceFile};

pub struct Finding {
    pub place: Place,
    pub severity: Severity,
    pub category: Category,
    pub code: &'static str,
    pub message: String,
    pub related: Vec<(Place, String)>,
    /// The best safe fix, else the best.
    pub fix: Option<Fix>,
    pub cause: Option<Cause>,
    /// The module that the finding is in, or a submodule that has none.
    pub module: String,
    /// In instance data, the path of the node.
    pub path: Option<String>,
}

/// A `rules::Cause` that does not keep its file in memory.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cause {
    Absent(String),
    Grouping(Place),
    Typedef(Place),
    Syntax(Place),
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    /// As the user would write it.
    pub file: String,
    pub start: Position,
    pub end: Position,
    pub excerpt: Option<Excerpt>,
}

/// From 1, with columns in characters.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

/// The first line of a place, and the part of it that the place covers.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Excerpt {
    pub line: String,
    pub span: Span,
}

impl Place {
    pub fn new(file: String, text: &str, lines: &LineIndex, span: Span) -> Place {
        const MAX_EXCERPT: usize = 2_000;
        let [start, end] = [span.start(), span.end()].map(|at| text.floor_char_boundary(at));
        let position = |offset| {
            let (line, column) = lines.line_and_column(text, offset);
            Position { line: line + 1, column: column + 1 }
        };
        let whole_line = lines.span(lines.line_of(start));
        let line = text[whole_line.range()].trim_end_matches(['\n', '\r']);
        let inside = |offset: usize| (offset - whole_line.start()).min(line.len());
        let excerpt = (line.len() <= MAX_EXCERPT && !text.is_empty()).then(|| Excerpt {
            line: line.into(),
            span: Span::new(inside(start), inside(end.max(start))),
        });
        Place { file, start: position(start), end: position(end), excerpt }
    }

    pub fn in_module(inputs: &Inputs, file: &SourceFile, span: Span) -> Place {
        Place::new(inputs.name(&file.path), file.tree.text(), file.tree.lines(), span)
    }

    pub fn whole_file(file: String) -> Place {
        Place::new(file, "", &LineIndex::new(""), Span::default())
    }
}

impl Finding {
    pub fn of(diagnostic: Diagnostic, place: impl Fn(&SourceFile, Span) -> Place) -> Finding {
        let Diagnostic { rule, severity, file, span, message, related, fixes, cause, .. } =
            diagnostic;
        let cause = cause.map(|cause| match cause {
            rules::Cause::Absent(name) => Cause::Absent(name),
            rules::Cause::Grouping(file, span) => Cause::Grouping(place(&file, span)),
            rules::Cause::Typedef(file, span) => Cause::Typedef(place(&file, span)),
            rules::Cause::Syntax(file, span) | rules::Cause::Augment(file, span) => {
                Cause::Syntax(place(&file, span))
            }
        });
        let owner = file.belongs_to().filter(|&it| cause != Some(Cause::Absent(it.to_owned())));
        Finding {
            place: place(&file, span),
            severity,
            category: rule.category,
            code: rule.code,
            message,
            related: related.into_iter().map(|it| (place(&it.file, it.span), it.message)).collect(),
            fix: fixes.into_iter().min_by_key(|fix| !fix.is_safe),
            module: owner.unwrap_or(file.name()).to_owned(),
            cause,
            path: None,
        }
    }

    /// For a fault outside any module's text. `None` if the settings of `path` turn the rule off.
    pub fn outside_modules(
        inputs: &Inputs,
        path: &Path,
        (code, severity): (&'static str, Severity),
        place: Place,
        message: String,
    ) -> Option<Finding> {
        let severity =
            inputs.workspace.settings(path).severity_of(code).unwrap_or(Some(severity))?;
        let category = rules::by_code(code).map_or(Category::Language, |rule| rule.category);
        Some(Finding {
            place,
            severity,
            category,
            code,
            message,
            related: Vec::new(),
            fix: None,
            cause: None,
            module: String::new(),
            path: None,
        })
    }

    /// For a format that has no field for the path.
    pub fn whole_message(&self) -> String {
        rules::data::with_path(&self.message, self.path.as_deref().unwrap_or("/"))
    }

    pub fn key(&self) -> (&Place, &str, &str) {
        (&self.place, self.code, &self.message)
    }

    pub fn is_fixable(&self) -> bool {
        self.fix.as_ref().is_some_and(|fix| fix.is_safe)
    }
}
