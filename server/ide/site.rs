//! Where the cursor stands, in text that need not parse.
//!
//! The tree says which statement that is. Its argument is read again up to the cursor, because the
//! parser's guess at where an unclosed string ends leaves out the blanks just typed.

use crate::syntax::quoting::{self, Part};
use crate::syntax::{ArgumentKind, Keyword, Span, Stmt, Tree, indentation_at, line_start, width};

pub struct Site<'a> {
    pub role: Role<'a>,
    pub text: Text<'a>,
}

#[derive(Clone, Copy)]
pub enum Role<'a> {
    /// A keyword outside every statement, with the statement that it starts so far.
    Root(Option<Stmt<'a>>),
    Keyword(Gap<'a>),
    Argument(Stmt<'a>),
}

/// A place between the substatements of `parent`.
#[derive(Clone, Copy)]
pub struct Gap<'a> {
    pub parent: Stmt<'a>,
    /// The statement whose keyword the cursor touches, which is no neighbour.
    pub typed: Option<Stmt<'a>>,
    pub previous: Option<Stmt<'a>>,
    pub next: Option<Stmt<'a>>,
}

impl<'a> Gap<'a> {
    fn new(parent: Stmt<'a>, typed: Option<Stmt<'a>>, offset: usize) -> Gap<'a> {
        let gap = Gap { parent, typed, previous: None, next: None };
        let previous = gap.siblings().take_while(|it| it.span().start() < offset).last();
        Gap { previous, next: gap.siblings().find(|it| it.span().start() >= offset), ..gap }
    }

    pub fn siblings(self) -> impl Iterator<Item = Stmt<'a>> {
        self.parent.children().filter(move |&it| Some(it) != self.typed)
    }
}

/// The keyword or argument around the cursor.
pub struct Text<'a> {
    pub offset: usize,
    /// Its value up to the cursor, joined strings included.
    pub before: String,
    /// How much of the end of `before` stands as it is on the cursor's line, and can be replaced.
    pub replaceable: usize,
    /// The rest of it on the cursor's line.
    pub after: &'a str,
    /// The quote of the string that the cursor is in.
    pub quote: Option<char>,
}

/// `None` in a comment, and between the parts of a statement.
pub fn at(tree: &Tree, offset: usize) -> Option<Site<'_>> {
    if is_in_comment(tree, offset) {
        return None;
    }
    let text = tree.text();
    let nothing_typed = || Text::unquoted(text, Span::empty(offset), offset);
    let keyword = |parent: Option<_>, typed, text| {
        let role =
            parent.map_or(Role::Root(typed), |it| Role::Keyword(Gap::new(it, typed, offset)));
        Some(Site { role, text })
    };
    let Some(last) = last_started(tree, offset) else {
        return keyword(None, None, nothing_typed());
    };
    if last.keyword_span().touches(offset) {
        let word = Text::unquoted(text, last.keyword_span(), offset);
        let is_name = !last.keyword_span().is_empty() && word.before.chars().all(is_name_part);
        if let Some(waiting) = awaiting_argument(last) {
            return Some(Site { role: Role::Argument(waiting), text: word });
        }
        return keyword(last.parent(), Some(last), word).filter(|_| is_name);
    }
    let head_end = match last.block_span() {
        Some(block) if text[block.start()..].starts_with('{') => Some(block.start()),
        _ => text[..last.span().end()].strip_suffix(';').map(str::len),
    };
    let is_in_head = match head_end {
        Some(end) => offset <= end,
        None => {
            let end = if last.block_span().is_some() { last.arg_span() } else { last.span() }.end();
            let awaits_text = || argument(last, offset).is_some();
            offset <= end
                || line_start(text, offset) <= end
                || (is_indented_under(last, offset) && awaits_text())
        }
    };
    if is_in_head {
        return Some(Site { role: Role::Argument(last), text: argument(last, offset)? });
    }
    let parent = last.with_ancestors().find(|&it| holds(it, offset));
    keyword(parent, None, nothing_typed())
}

/// A character of a name or of its prefix.
pub fn is_name_part(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '_' | '-' | '.' | ':')
}

fn is_in_comment(tree: &Tree, offset: usize) -> bool {
    let started = tree.comments().partition_point(|comment| comment.start() < offset);
    tree.comments()[..started].last().is_some_and(|comment| {
        let source = &tree.text()[comment.range()];
        let is_closed = source.starts_with("/*") && source[2..].ends_with("*/");
        offset < comment.end() || (offset == comment.end() && !is_closed)
    })
}

/// The last statement that starts at or before `offset`.
fn last_started(tree: &Tree, offset: usize) -> Option<Stmt<'_>> {
    let has_started = |it: &Stmt| it.span().start() <= offset;
    let outermost = tree.top_level().take_while(has_started).last();
    std::iter::successors(outermost, |it| it.children().take_while(has_started).last()).last()
}

/// The bare keyword that `next` is indented under. Until a `;` or `{` follows, the parser takes an
/// argument on a line of its own for a statement.
fn awaiting_argument(next: Stmt<'_>) -> Option<Stmt<'_>> {
    let start = next.span().start();
    let before = last_started(next.tree(), start.checked_sub(1)?)?;
    let takes_one =
        !before.is(Keyword::Prefixed) && !matches!(before.keyword().argument(), ArgumentKind::None);
    let is_bare = next.tree().text().get(before.keyword_span().end()..start)?.trim().is_empty();
    (takes_one && is_bare && is_indented_under(before, start)).then_some(before)
}

fn is_indented_under(statement: Stmt, offset: usize) -> bool {
    let (text, start) = (statement.tree().text(), statement.span().start());
    line_start(text, offset) <= start
        || width(indentation_at(&text[..offset], offset)) > width(indentation_at(text, start))
}

/// Whether the statement's block holds `offset`. Without a closing brace, the layout decides.
fn holds(statement: Stmt, offset: usize) -> bool {
    let Some(block) = statement.block_span() else { return false };
    let last_child = statement.children().last();
    let is_closed = statement.tree().text()[block.range()].ends_with('}')
        && last_child.is_none_or(|it| it.span().end < block.end);
    if is_closed {
        return offset < block.end();
    }
    statement.parent().is_none() || last_child.is_none() || is_indented_under(statement, offset)
}

/// `None` if the cursor is past the argument, or between two of its strings.
fn argument(statement: Stmt<'_>, offset: usize) -> Option<Text<'_>> {
    let (text, span) = (statement.tree().text(), statement.arg_span());
    if !statement.has_arg() || offset < span.start() {
        return Some(Text::unquoted(text, Span::empty(offset), offset));
    }
    let parts: Vec<Part> = quoting::parts(text, span).collect();
    if parts.is_empty() {
        return span.touches(offset).then(|| Text::unquoted(text, span, offset));
    }
    let index = parts.iter().rposition(|part| part.content.start() <= offset)?;
    let part = parts[index];
    let is_closed = part.content.end < part.span.end;
    let passed = text.get(part.content.end()..offset).unwrap_or_default();
    if !passed.trim().is_empty() {
        return None;
    }
    let mut before = String::new();
    for earlier in &parts[..index] {
        before.push_str(&unescaped(&text[earlier.content.range()], earlier.double_quoted));
    }
    let own = &text[part.content.start()..offset];
    before.push_str(&unescaped(own, part.double_quoted));
    let verbatim = own.rsplit(['\n', '\r', '\\', '"']).next().unwrap_or_default();
    let rest = text.get(offset..part.content.end()).unwrap_or_default();
    let ends: &[char] = if is_closed { &['\n', '\r'] } else { &['\n', '\r', ' ', ';', '{', '}'] };
    Some(Text {
        offset,
        replaceable: common_suffix(&before, verbatim),
        before,
        after: rest.split(ends).next().unwrap_or_default(),
        quote: Some(if part.double_quoted { '"' } else { '\'' }),
    })
}

fn common_suffix(first: &str, second: &str) -> usize {
    let pairs = first.chars().rev().zip(second.chars().rev());
    pairs.take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum()
}

/// Close enough for the small languages, in which every blank is the same.
fn unescaped(content: &str, is_double_quoted: bool) -> String {
    if !is_double_quoted {
        return content.to_owned();
    }
    content.replace("\\\"", "\"").replace("\\n", " ").replace("\\t", " ")
}

impl<'a> Text<'a> {
    fn unquoted(text: &'a str, word: Span, offset: usize) -> Text<'a> {
        let before = text[word.start()..offset].to_owned();
        let after = &text[offset..word.end()];
        Text { offset, replaceable: before.len(), before, after, quote: None }
    }
}
