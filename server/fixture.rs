//! A workspace written as one string, for tests.
//!
//! - `//- name.yang` starts a file. Without such a line, the text is the one file `m.yang`.
//! - A file that starts with `@` is the body of a YANG 1.1 module named after the file, whose prefix
//!   is its name; `@1` gives YANG 1. The header goes on the line of the `@`.
//! - `$0` is a cursor, and two are a selection.
//! - `«` and `»` around text on one line make an annotation with an empty label.
//! - A line `//   ^^^ label` puts the label on the text above the carets.

use std::path::PathBuf;
use std::sync::Arc;

use crate::syntax::Span;
use crate::workspace::{SourceFile, Workspace};

pub struct Fixture {
    pub workspace: Workspace,
    /// In the order of the fixture.
    pub paths: Vec<PathBuf>,
    pub annotations: Vec<Annotation>,
    cursors: Vec<(PathBuf, usize)>,
}

#[derive(Debug)]
pub struct Annotation {
    pub path: PathBuf,
    pub span: Span,
    pub label: String,
}

impl Fixture {
    pub fn new(text: &str) -> Fixture {
        let text = text.strip_prefix('\n').unwrap_or(text);
        let mut files: Vec<(PathBuf, String)> = Vec::new();
        let (mut annotations, mut cursors) = (Vec::new(), Vec::new());
        // Where the first column of the latest line of content is in its file.
        let mut line_origin = 0;
        for line in text.split_inclusive('\n') {
            let name = line.strip_prefix("//- ").map(str::trim);
            if name.is_some() || files.is_empty() {
                files.push((PathBuf::from("/ws").join(name.unwrap_or("m.yang")), String::new()));
            }
            let (path, content) = files.last_mut().expect("a file was just started");
            if let Some((columns, label)) = carets(line) {
                let span = Span::new(line_origin + columns.start, line_origin + columns.end);
                annotations.push(Annotation { path: path.clone(), span, label: label.to_owned() });
            } else if name.is_none() {
                line_origin = content.len();
                let mut line = line;
                if let Some(rest) = line.strip_prefix('@').filter(|_| content.is_empty()) {
                    let (version, rest) =
                        rest.strip_prefix('1').map_or(("1.1", rest), |rest| ("1", rest));
                    let module = path
                        .file_stem()
                        .and_then(|it| it.to_str()?.split('@').next())
                        .unwrap_or("m");
                    *content = format!(
                        "{WRAPPED}module {module} {{ yang-version {version}; namespace \"urn:{module}\"; prefix {module};"
                    );
                    line_origin = content.len() - (line.len() - rest.len());
                    line = rest;
                }
                let mut mark_start = 0;
                for piece in line.split_inclusive(['«', '»']) {
                    for (index, text) in piece.trim_end_matches(['«', '»']).split("$0").enumerate()
                    {
                        cursors.extend((index > 0).then(|| (path.clone(), content.len())));
                        content.push_str(text);
                    }
                    if piece.ends_with('»') {
                        let span = Span::new(mark_start, content.len());
                        annotations.push(Annotation {
                            path: path.clone(),
                            span,
                            label: String::new(),
                        });
                    }
                    mark_start = content.len();
                }
            }
        }
        for (_, content) in files.iter_mut().filter(|(_, content)| content.starts_with(WRAPPED)) {
            content.push_str(if content.ends_with('\n') { "}\n" } else { "\n}\n" });
        }
        let paths = files.iter().map(|(path, _)| path.clone()).collect();
        Fixture { workspace: Workspace::in_memory(files), paths, annotations, cursors }
    }

    /// The YANG and YIN files, in the order of the fixture.
    pub fn modules(&self) -> Vec<Arc<SourceFile>> {
        let is_module =
            |path: &&PathBuf| path.extension().is_some_and(|it| it == "yang" || it == "yin");
        self.paths.iter().filter(is_module).map(|path| self.workspace.load(path).unwrap()).collect()
    }

    pub fn file(&self, name: &str) -> Arc<SourceFile> {
        self.workspace.load(&PathBuf::from("/ws").join(name)).unwrap()
    }

    pub fn cursor(&self) -> (Arc<SourceFile>, usize) {
        let (file, selection) = self.selection();
        (file, selection.start())
    }

    pub fn selection(&self) -> (Arc<SourceFile>, Span) {
        let ((path, start), (_, end)) = (&self.cursors[0], &self.cursors[self.cursors.len() - 1]);
        (self.workspace.load(path).unwrap(), Span::new(*start, *end))
    }
}

/// Starts a module whose header and closing brace the fixture supplied.
const WRAPPED: &str = "/**/";

fn carets(line: &str) -> Option<(std::ops::Range<usize>, &str)> {
    let marks = line.trim_start().strip_prefix("//")?.trim_start();
    let label = marks.strip_prefix('^')?.trim_start_matches('^');
    Some((line.len() - marks.len()..line.len() - label.len(), label.trim()))
}
