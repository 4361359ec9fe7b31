//! `// yangls: ignore[code, code]` silences those rules for the next statement and all it holds.

use rustc_hash::FxHashMap;

use crate::syntax::{Span, Tree};

/// For each code, the disjoint spans in which it is silenced, in order.
pub(super) struct Ignores(FxHashMap<String, Vec<Span>>);

impl Ignores {
    pub fn of(tree: &Tree) -> Ignores {
        let mut by_code: FxHashMap<String, Vec<Span>> = FxHashMap::default();
        let mut statements = tree.statements().peekable();
        for comment in tree.comments() {
            let Some(codes) = codes(&tree.text()[comment.range()]) else { continue };
            while statements.next_if(|it| it.span().start < comment.end).is_some() {}
            let Some(next) = statements.peek().map(|it| it.span()) else { break };
            for code in codes {
                let spans = by_code.entry(code.to_owned()).or_default();
                if !spans.last().is_some_and(|outer| outer.encloses(next)) {
                    spans.push(next);
                }
            }
        }
        Ignores(by_code)
    }

    pub fn silence(&self, code: &str, span: Span) -> bool {
        let Some(spans) = self.0.get(code) else { return false };
        let started = spans.partition_point(|it| it.start <= span.start);
        spans[..started].last().is_some_and(|it| it.encloses(span))
    }
}

fn codes(comment: &str) -> Option<impl Iterator<Item = &str>> {
    let directive = comment
        .trim_start_matches(['/', '*', '<', '!', '-'])
        .trim_start()
        .strip_prefix("yangls:")?;
    let (list, _reason) = directive
        .trim_start()
        .strip_prefix("ignore")?
        .trim_start()
        .strip_prefix('[')?
        .split_once(']')?;
    Some(list.split(',').map(str::trim))
}

#[cfg(test)]
mod tests {
    use crate::rules::testing::check;

    #[test]
    fn a_comment_silences_its_codes_in_the_next_statement_only() {
        check(
            "@
  // yangls: ignore[unknown-type, unknown-grouping] supplied at build time
  container a { leaf x { type nope; } uses gone; if-feature f; }
//                                                          ^ unknown-feature
  leaf b { type nope; }
//              ^^^^ unknown-type",
        );
    }

    #[test]
    fn settings_change_a_severity_or_turn_a_rule_off() {
        check(
            "
//- yangls.toml
[rules]
unknown-type = 'warning'
unknown-grouping = 'off'
//- m.yang
@ uses gone;
  leaf b { type nope; }
//              ^^^^ unknown-type warning",
        );
    }
}
