//! Each list is checked on the fixture as it is written, and on its half-typed forms.

mod composing;
mod corpus;
mod names;
mod paths;
mod ranking;
mod statements;
mod versioning;

use super::{Completions, complete};
use crate::fixture::Fixture;
use crate::syntax::{Edit, Span};

/// The file with the cursor: as written, without the `;`, without the rest of the line, and ending
/// at the cursor. So what the answer depends on has to come before the cursor.
fn half_typed_forms(text: &str, offset: usize) -> [String; 4] {
    let (before, rest) = text.split_at(offset);
    let (line, after) = rest.split_at(rest.find('\n').unwrap_or(rest.len()));
    [
        text.to_owned(),
        format!("{before}{}{after}", line.replacen(';', "", 1)),
        format!("{before}{after}"),
        before.to_owned(),
    ]
}

fn labels(completions: &Completions) -> Vec<String> {
    let mark = |is_deprecated| if is_deprecated { "~" } else { "" };
    completions.items.iter().map(|it| format!("{}{}", mark(it.is_deprecated), it.label)).collect()
}

/// `expected` lists the labels in order, with `~` before a deprecated one. If it ends with `...` it
/// lists the first ones. If it starts so it lists some of them, and with `!` some that are absent.
#[track_caller]
fn assert_labels(completions: &Completions, expected: &str, text: &str) {
    let found = labels(completions);
    if let Some(first) = expected.strip_suffix(" ...") {
        let count = first.split(' ').count().min(found.len());
        return assert_eq!(found[..count].join(" "), first, "in\n{text}");
    }
    let Some(some) = expected.strip_prefix("...") else {
        return assert_eq!(found.join(" "), expected, "in\n{text}");
    };
    for word in some.split_whitespace() {
        let (label, is_wanted) = word.strip_prefix('!').map_or((word, true), |it| (it, false));
        assert_eq!(found.iter().any(|it| it == label), is_wanted, "{word} of {found:?} in\n{text}");
    }
}

#[track_caller]
fn check(text: &str, expected: &str) {
    let mut fixture = Fixture::new(text);
    let (file, offset) = fixture.cursor();
    for form in half_typed_forms(file.tree.text(), offset) {
        fixture.workspace.set_buffer(&file.path, form.clone());
        let edited = fixture.workspace.load(&file.path).unwrap();
        assert_labels(&complete(&fixture.workspace, &edited, offset), expected, &form);
    }
}

/// As `check`, for the fixture alone.
#[track_caller]
fn check_as_written(text: &str, expected: &str) {
    let fixture = Fixture::new(text);
    let (file, offset) = fixture.cursor();
    assert_labels(&complete(&fixture.workspace, &file, offset), expected, text);
}

/// Accepting the item `label` gives a file that holds each of `expected`.
#[track_caller]
fn check_edit(text: &str, label: &str, expected: &[&str]) {
    let fixture = Fixture::new(text);
    let (file, offset) = fixture.cursor();
    let completions = complete(&fixture.workspace, &file, offset);
    let item = completions.items.iter().find(|it| it.label == label);
    let item = item.unwrap_or_else(|| panic!("no {label} among {:?}", labels(&completions)));
    let inserted = item.snippet.as_ref().map_or(&*item.text, |it| it.plain());
    let end = item.snippet_end.unwrap_or(completions.span.end());
    let mut edits = vec![Edit::replace(Span::new(completions.span.start(), end), inserted)];
    edits.extend(item.further_edit.clone());
    let result = Edit::apply(file.tree.text(), &edits).expect("the edits do not overlap");
    for part in expected {
        assert!(result.contains(part), "no {part:?} in\n{result}");
    }
}

#[test]
fn every_position_of_every_beginning_gives_a_word_on_one_line() {
    let text = "module m { prefix m;\r\n import ietf-module-tags { prefix t; }\n t:module-tag “é”; /* é */\n \
        leaf é { must \"../é[a = \\\"é\\\"]\\n\" +\n '/m:é'; default \"é\\\\ é\"; type int8; } \"x\" é";
    let mut fixture = Fixture::new("@");
    let path = fixture.paths[0].clone();
    for (end, _) in text.char_indices() {
        fixture.workspace.set_buffer(&path, text[..end].to_owned());
        let file = fixture.workspace.load(&path).unwrap();
        for offset in (0..=end).filter(|&it| text.is_char_boundary(it)) {
            let Completions { span, items, .. } = complete(&fixture.workspace, &file, offset);
            let word = &text[..end][span.range()];
            assert!(items.is_empty() || (span.touches(offset) && !word.contains(['\n', '\r'])));
        }
    }
}
