//! `// yangls: ignore[code, code] reason`

use super::{Span, Tree};

pub struct IgnoreComment<'a> {
    pub span: Span,
    list: &'a str,
    /// Empty if there is none.
    pub reason: &'a str,
}

impl<'a> IgnoreComment<'a> {
    /// In source order.
    pub fn all(tree: &'a Tree) -> impl Iterator<Item = IgnoreComment<'a>> {
        tree.comments()
            .iter()
            .filter_map(|&span| IgnoreComment::of(span, &tree.text()[span.range()]))
    }

    fn of(span: Span, comment: &'a str) -> Option<IgnoreComment<'a>> {
        let directive = comment.trim_start_matches(['/', '*', '<', '!', '-']).trim_start();
        let arguments = directive.strip_prefix("yangls:")?.trim_start().strip_prefix("ignore")?;
        let (list, rest) = arguments.trim_start().strip_prefix('[')?.split_once(']')?;
        let rest = rest.strip_suffix("*/").or(rest.strip_suffix("-->")).unwrap_or(rest);
        let reason = rest.trim_start_matches([' ', '\t', ':', '-']).trim();
        Some(IgnoreComment { span, list, reason })
    }

    pub fn codes(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.list.split(',').map(str::trim)
    }
}

#[test]
fn the_end_of_a_comment_is_no_reason() {
    let reason = |text| IgnoreComment::of(Span::default(), text).map(|it| it.reason);
    assert_eq!(reason("/* yangls: ignore[a] */"), Some(""));
    assert_eq!(reason("<!-- yangls: ignore[a] -->"), Some(""));
    assert_eq!(reason("// yangls: ignore[a, b] - never shipped"), Some("never shipped"));
}
