//! Compares text apart from what git changes when it checks a file out: line endings, and the id
//! that the `ident` attribute writes into `$Id$` (gitattributes(5)).

use std::borrow::Cow;

pub(super) fn is_same(old: &str, new: &str) -> bool {
    // An edited file is compared at each keystroke, and most of it has not changed.
    const STEP: usize = 1024;
    let pairs = old.as_bytes().chunks_exact(STEP).zip(new.as_bytes().chunks_exact(STEP));
    let shared = STEP * pairs.take_while(|(old, new)| old == new).count();
    let start = memchr::memrchr(b'\n', &old.as_bytes()[..shared]).unwrap_or(0);
    let mut new = split(&new[start..]);
    let is_next =
        |old| new.next().is_some_and(|new| old == new || without_ids(old) == without_ids(new));
    split(&old[start..]).all(is_next) && new.next().is_none()
}

/// As they are committed.
pub(super) fn lines(text: &str) -> impl Iterator<Item = Cow<'_, str>> {
    text.lines().map(without_ids)
}

fn split(text: &str) -> impl Iterator<Item = &str> {
    text.split('\n').map(|line| line.strip_suffix('\r').unwrap_or(line))
}

fn without_ids(line: &str) -> Cow<'_, str> {
    let ids = line.match_indices("$Id: ").filter_map(|(start, opening)| {
        let (id, _) = line[start + opening.len()..].split_once(" $")?;
        let is_id = matches!(id.len(), 40 | 64) && id.bytes().all(|it| it.is_ascii_hexdigit());
        is_id.then(|| format!("{opening}{id} $"))
    });
    ids.fold(line.into(), |line, id| line.replace(&id, "$Id$").into())
}

#[test]
fn only_what_git_converts_is_passed_over() {
    let expanded = format!("a $Id: {} $ b\r\nc\r\n", "1f".repeat(20));
    for before in [String::new(), "é\n".repeat(2_000)] {
        let is_same =
            |new: &str| is_same(&format!("{before}a $Id$ b\nc\n"), &(before.clone() + new));
        assert!(is_same(&expanded) && is_same("a $Id$ b\r\nc\n"));
        assert!(!is_same("a $Id: mine $ b\nc\n") && !is_same(&expanded.replace('c', "d")));
        assert!(!is_same("a $Id$ b\nc\nd") && !is_same("a $Id$ b"));
    }
}
