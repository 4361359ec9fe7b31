//! `// yangls: ignore[code, code]` silences those rules for the next statement and all it holds.

use rustc_hash::FxHashMap;

use crate::syntax::{IgnoreComment, Span, Tree};
use crate::versioning::compare::Fault;
use crate::workspace::Settings;

/// For each code, the disjoint spans in which it is silenced, in order.
pub(super) struct Ignores(FxHashMap<String, Vec<Span>>);

impl Ignores {
    pub fn of(tree: &Tree, settings: &Settings) -> Ignores {
        // What fails `diff` too gives way to a waiver alone, which the comparison has applied.
        let can_silence = |code: &&str| !settings.denies(code) || Fault::of_code(code).is_none();
        let mut by_code: FxHashMap<String, Vec<Span>> = FxHashMap::default();
        let mut statements = tree.statements().peekable();
        for comment in IgnoreComment::all(tree) {
            while statements.next_if(|it| it.span().start < comment.span.end).is_some() {}
            let Some(next) = statements.peek().map(|it| it.span()) else { break };
            for code in comment.codes().filter(can_silence) {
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
