//! The words of a name, as a set that is quick to compare.

use smallvec::SmallVec;

/// `interface` and `interfaces` have one stem.
const STEM_LENGTH: usize = 5;
/// Comparing takes quadratic time, and more would say nothing new.
const MAX_STEMS: usize = 24;

/// Each stem is its letters as a number.
#[derive(Default)]
pub struct Stems(SmallVec<[u64; 8]>);

impl Stems {
    /// Of the last name in each text, without its prefix. Capitals start a word too, as in `ifName`.
    pub fn of<'a>(texts: impl IntoIterator<Item = &'a str>) -> Stems {
        let goes_on = |a: &u8, b: &u8| {
            a.is_ascii_alphanumeric()
                && b.is_ascii_alphanumeric()
                && !(a.is_ascii_lowercase() && b.is_ascii_uppercase())
        };
        let names = texts.into_iter().filter_map(|text| text.rsplit(['/', ':']).next());
        let words = names.flat_map(|name| name.as_bytes().chunk_by(goes_on));
        let mut stems = Stems::default();
        for word in words.filter(|it| it[0].is_ascii_alphanumeric()).take(MAX_STEMS) {
            let letters = word.iter().take(STEM_LENGTH).map(u8::to_ascii_lowercase);
            let stem = letters.fold(0, |stem, letter| stem << 8 | u64::from(letter));
            if !stems.0.contains(&stem) {
                stems.0.push(stem);
            }
        }
        stems
    }

    pub fn count(&self) -> i32 {
        self.0.len() as i32
    }

    pub fn without(&self, other: &Stems) -> Stems {
        Stems(self.0.iter().copied().filter(|it| !other.0.contains(it)).collect())
    }

    pub fn shared(&self, other: &Stems) -> i32 {
        self.0.iter().filter(|it| other.0.contains(it)).count() as i32
    }

    /// From 0, with no word in common, to 1.
    pub fn likeness(&self, other: &Stems) -> f32 {
        let shared = self.shared(other);
        shared as f32 / (self.count() + other.count() - shared).max(1) as f32
    }
}
