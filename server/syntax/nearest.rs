//! Finds the name that the author probably meant.

/// The candidate that is at most a few keystrokes from `typed`.
pub fn nearest<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST_NAME: usize = 200;
    let limit = (typed.len() / 3).clamp(1, 4);
    let typed_letters = letters(typed);
    let could_be_near = |it: &&str| {
        typed.len() < LONGEST_NAME
            && *it != typed
            && it.len().abs_diff(typed.len()) <= limit
            // A keystroke brings one letter and takes one away.
            && (letters(it) ^ typed_letters).count_ones() as usize <= 2 * limit
    };
    let distance =
        |it: &str| if it.eq_ignore_ascii_case(typed) { 0 } else { strsim::osa_distance(typed, it) };
    let scored = candidates.into_iter().filter(could_be_near).map(|it| (distance(it), it));
    scored
        .filter(|&(distance, _)| distance <= limit && distance < typed.len())
        .min()
        .map(|(_, it)| it)
}

/// A bit for each character, in either case. Some share one.
fn letters(name: &str) -> u64 {
    name.chars().fold(0, |bits, it| bits | 1 << (it.to_ascii_uppercase() as u32 % 64))
}
