//! What the file has written in places like the cursor's.
//!
//! Each such *precedent* weighs more the nearer it is and the more its place is alike. The factors
//! were fitted by retyping real modules.

use rustc_hash::{FxHashMap, FxHashSet};

use super::stems::Stems;
use super::surroundings::{nearest, nearness};
use crate::ide::completion::item::{Item, ItemKind};
use crate::ide::site::{Gap, is_name_part};
use crate::schema::Decl;
use crate::syntax::{Keyword, Stmt};

/// How many statements are read on either side: of any kind for a keyword, and of its own kind for an argument.
const KEYWORD_REACH: usize = 1000;
const ARGUMENT_REACH: usize = 300;
const MAX_WORDS_OF_ARGUMENT: usize = 32;

// The place of a keyword is alike by its neighbours, and by its parent's argument.
const SAME_PREVIOUS: f32 = 30.0;
const SAME_NEXT: f32 = 2.0;
const SAME_PARENT_NAME: f32 = 27.0;
const SIBLING: f32 = 0.1;

// That of a word in an argument by the text before it, and by the kind of its parent.
const SAME_START: f32 = 2.0;
const SAME_STEP_BEFORE: f32 = 0.5;
const ELSEWHERE: f32 = 0.05;
const SAME_PARENT_KIND: f32 = 2.0;

const WORD_OF_OWNER: f32 = 5.0;
const WORD_OF_ITS_PARENT: f32 = 6.0;
const NAMED_AS_OWNER: f32 = 5.0;

/// The factors in which `uses` differs from the rest. Its owner is often a `config` or a `state`,
/// which says little without the statement around it.
#[derive(Clone, Copy, Default)]
struct Factors {
    // For a precedent whose owner has the same name, whose two innermost statements do, and whose
    // parent is a sibling of this one's.
    same_owner: f32,
    same_two_names: f32,
    cousin: f32,
    // For each word of a name that a statement further out has, or a like sibling, or none.
    word_of_ancestor: f32,
    word_of_sibling: f32,
    strange_word: f32,
}

const OF_USES: Factors = Factors {
    same_owner: 5.0,
    same_two_names: 50.0,
    cousin: 100.0,
    word_of_ancestor: 1.5,
    word_of_sibling: 2.0,
    strange_word: 0.35,
};
const OF_OTHERS: Factors = Factors {
    same_owner: 100.0,
    same_two_names: 1.0,
    cousin: 1.0,
    word_of_ancestor: 6.0,
    word_of_sibling: 1.0,
    strange_word: 0.7,
};

const REPEATED: f32 = 0.001;

#[derive(Default)]
pub struct Habits<'a> {
    precedents: FxHashMap<&'a str, f32>,
    /// What a sibling says already.
    repeats: FxHashSet<&'a str>,
    factors: Factors,
    /// Of the name of what the statement describes, such as the leaf of a `type`.
    owner: Stems,
    /// The words around the statement, each with its factor. A word counts in the first set that has it.
    context: Vec<(Stems, f32)>,
}

impl<'a> Habits<'a> {
    pub fn of_keywords(gap: &Gap<'a>) -> Habits<'a> {
        let (parent, mut habits) = (gap.parent, Habits::default());
        let end = parent.id().index() + 1 + parent.descendants().len();
        let here = gap.next.map_or(end, |it| it.id().index());
        let window = here.saturating_sub(KEYWORD_REACH)..here + KEYWORD_REACH;
        let word = |it: Option<Stmt<'a>>| it.map(Stmt::keyword_text);
        let near = parent.tree().statements().take(window.end).skip(window.start);
        let is_alike =
            |it: &Stmt| it.is(parent.keyword()) && it.keyword_text() == parent.keyword_text();
        for holder in near.filter(|it| *it != parent && is_alike(it)).chain([parent]) {
            let kinship = match holder == parent {
                true => SIBLING,
                false => factor(holder.has_arg() && holder.arg() == parent.arg(), SAME_PARENT_NAME),
            };
            let children = holder.children().take_while(|it| it.id().index() < window.end);
            let mut children = children.filter(|&it| Some(it) != gap.typed).peekable();
            let mut previous = None;
            while let Some(child) = children.next() {
                if window.contains(&child.id().index()) {
                    *habits.precedents.entry(child.keyword_text()).or_default() += kinship
                        * nearness(child.id().index().abs_diff(here))
                        * factor(word(previous) == word(gap.previous), SAME_PREVIOUS)
                        * factor(word(children.peek().copied()) == word(gap.next), SAME_NEXT);
                }
                previous = Some(child);
            }
        }
        habits
    }

    /// For the word that follows `leading` in the argument of `statement`.
    pub fn of_argument(statement: Decl<'a>, leading: &str) -> Habits<'a> {
        let factors = if statement.is(Keyword::Uses) { OF_USES } else { OF_OTHERS };
        let names = |count| Stems::of(owner_names(statement).take(count));
        let siblings =
            statement.parent().into_iter().flat_map(|it| it.children_of(statement.keyword()));
        let context = vec![
            (names(1), WORD_OF_OWNER),
            // The words of the file's name are in so many of its names that they tell nothing.
            (Stems::of([statement.file().name()]), 1.0),
            (names(2), WORD_OF_ITS_PARENT),
            (names(usize::MAX), factors.word_of_ancestor),
            (
                Stems::of(siblings.filter(|&it| it != statement).map(|it| it.arg())),
                factors.word_of_sibling,
            ),
        ];
        let mut habits = Habits { factors, owner: names(1), context, ..Habits::default() };
        let two_names = names(2);
        let step_before = last_word(leading);
        let kind_of_parent = |it: Decl| it.parent().map(|it| it.keyword());
        // Paths that start alike are written side by side, and the others say a thing once.
        let is_said_once =
            !matches!(statement.keyword(), Keyword::Augment | Keyword::Must | Keyword::Refine);
        let is_alike = |it: Decl| it.keyword_text() == statement.keyword_text();
        for (other, nearness) in nearest(statement, statement.keyword(), ARGUMENT_REACH, is_alike) {
            let their_names = |count| Stems::of(owner_names(other).take(count));
            let is_cousin = other.parent() != statement.parent()
                && other.ancestors().nth(1) == statement.ancestors().nth(1);
            let weight = nearness
                * factors.same_owner.powf(habits.owner.likeness(&their_names(1)))
                * factors.same_two_names.powf(two_names.likeness(&their_names(2)))
                * factor(is_cousin, factors.cousin)
                * factor(kind_of_parent(other) == kind_of_parent(statement), SAME_PARENT_KIND);
            let text = other.arg();
            for (before, word) in words(text).take(MAX_WORDS_OF_ARGUMENT) {
                let is_whole = before == leading && before.len() + word.len() == text.len();
                if is_whole && is_said_once && other.parent() == statement.parent() {
                    habits.repeats.insert(word);
                }
                *habits.precedents.entry(word).or_default() += weight
                    * match () {
                        () if before == leading => SAME_START,
                        () if last_word(before) == step_before => SAME_STEP_BEFORE,
                        () => ELSEWHERE,
                    };
            }
        }
        habits
    }

    pub fn has_precedent(&self, label: &str) -> bool {
        self.precedents.contains_key(label)
    }

    /// In proportion to the chance that `item` is wanted.
    pub fn odds(&self, item: &Item) -> f32 {
        let label = item.label.as_str();
        let precedents = self.precedents.get(label).copied().unwrap_or(0.0);
        let fit = item.fit * factor(self.repeats.contains(label), REPEATED);
        if matches!(
            item.kind,
            ItemKind::Keyword | ItemKind::Value | ItemKind::Function | ItemKind::Module
        ) {
            return (item.prior + precedents) * fit;
        }
        let mut name = Stems::of([label]);
        let (likeness, mut affinity) = (name.likeness(&self.owner), 1.0);
        for (words, factor) in &self.context {
            affinity *= factor.powi(name.shared(words));
            name = name.without(words);
        }
        let is_definition = matches!(item.kind, ItemKind::Type | ItemKind::Grouping);
        let strangeness = factor(is_definition, self.factors.strange_word.powi(name.count()));
        let prior = item.prior * NAMED_AS_OWNER.powf(likeness) * strangeness;
        (prior + precedents) * affinity * fit
    }
}

fn factor(applies: bool, factor: f32) -> f32 {
    if applies { factor } else { 1.0 }
}

/// Of the statements around this one, from the innermost, without the module.
fn owner_names(statement: Decl<'_>) -> impl Iterator<Item = &str> {
    let is_named = |it: &Decl| {
        it.parent().is_some() && !matches!(it.keyword(), Keyword::Type | Keyword::Deviate)
    };
    statement.ancestors().filter(is_named).map(|it| it.arg())
}

/// The names in an argument, each with the text before it.
fn words(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let names = text.split(|it| !is_name_part(it)).filter(|it| !it.is_empty());
    names.map(move |name| (&text[..name.as_ptr().addr() - text.as_ptr().addr()], name))
}

fn last_word(text: &str) -> Option<&str> {
    text.rsplit(|it| !is_name_part(it)).find(|it| !it.is_empty())
}
