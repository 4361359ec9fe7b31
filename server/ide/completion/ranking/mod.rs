//! Which items the author is likely to want.
//!
//! An item has a *prior*, which is how usual it is in such a place in any module, and a *fit*, which is
//! a factor for what rules it in or out here. The file's [`Habits`] add to the prior, and a name that
//! shares words with the statements around it counts for more. Only a bounded number of statements
//! near the cursor are read. `cargo bench -- ranking` measures the result.

mod habits;
mod stems;
mod surroundings;
pub mod usual;

pub use habits::Habits;
pub use surroundings::nearest;

use super::item::Item;
use super::word::Word;

/// What is typed starts the name, but not the prefix before it.
const WITHOUT_ITS_PREFIX: f32 = 0.3;

/// Those that start with the word come first, and deprecated ones last among them. Equals keep their order.
pub fn sort(items: &mut [Item], habits: &Habits, word: &Word) {
    items.sort_by_cached_key(|item| {
        let start = if item.label.starts_with(word.typed()) { 1.0 } else { WITHOUT_ITS_PREFIX };
        // Numbers that are not negative have the order of their bits.
        let odds = (habits.odds(item) * start).to_bits();
        (!word.starts(&item.label), item.is_deprecated, std::cmp::Reverse(odds))
    });
}
