//! The arguments of `range` and `length` (RFC 7950 sections 9.2.4 and 9.4.4), as sets of values.

use smallvec::{SmallVec, smallvec};

use super::name::pieces;
use super::number::{format_scaled, parse_scaled};
use super::{ArgumentError, trim};

/// A non-empty set of integers: ascending inclusive intervals with a gap between each two.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Ranges(SmallVec<[(i128, i128); 1]>);

impl Ranges {
    pub fn between(low: i128, high: i128) -> Self {
        Self(smallvec![(low, high)])
    }

    pub fn intervals(&self) -> &[(i128, i128)] {
        &self.0
    }

    pub fn min(&self) -> i128 {
        self.0[0].0
    }

    pub fn max(&self) -> i128 {
        self.0[self.0.len() - 1].1
    }

    pub fn contains(&self, value: i128) -> bool {
        self.first_missing(value, value).is_none()
    }

    /// The values from `least` up, if there are any.
    pub fn at_least(&self, least: i128) -> Option<Self> {
        let kept = self.0.iter().filter(|&&(_, high)| high >= least);
        (self.max() >= least)
            .then(|| Self(kept.map(|&(low, high)| (low.max(least), high)).collect()))
    }

    pub fn is_subset_of(&self, other: &Self) -> bool {
        self.first_outside(other).is_none()
    }

    /// The least value of this set that `other` lacks.
    pub fn first_outside(&self, other: &Self) -> Option<i128> {
        self.0.iter().find_map(|&(low, high)| other.first_missing(low, high))
    }

    /// The set as an argument would spell it: `1..4 | 10`.
    pub fn display(&self, fraction_digits: u8) -> String {
        let number = |value| format_scaled(value, fraction_digits);
        let part = |&(low, high): &(i128, i128)| {
            if low == high { number(low) } else { format!("{}..{}", number(low), number(high)) }
        };
        self.0.iter().map(part).collect::<Vec<_>>().join(" | ")
    }

    /// The least value of `low..=high` that this set lacks.
    fn first_missing(&self, low: i128, high: i128) -> Option<i128> {
        match self.0.get(self.0.partition_point(|&(_, end)| end < low)) {
            Some(&(start, end)) if start <= low => (end < high).then(|| end + 1),
            _ => Some(low),
        }
    }
}

/// The values that the argument `text` leaves of `base`, the values of the type that it restricts.
pub fn restrict(text: &str, base: &Ranges, fraction_digits: u8) -> Result<Ranges, ArgumentError> {
    let number = |value| format_scaled(value, fraction_digits);
    let boundary = |(word, start): (&str, usize), part_start: usize| {
        let value = boundary_value(word, base, fraction_digits);
        // A missing boundary has no text of its own, so its neighbours stand for it.
        let around = text.floor_char_boundary(part_start.saturating_sub(1))
            ..text.ceil_char_boundary(start + 1);
        let range = if word.is_empty() { around } else { start..start + word.len() };
        value.map_err(|message| ArgumentError::new(range, message))
    };
    let mut intervals = SmallVec::<[(i128, i128); 1]>::new();
    for (offset, piece) in pieces(text, |c| c == '|') {
        let (part, start) = trim(piece, offset);
        let (lower, upper) = match part.split_once("..") {
            Some((lower, upper)) => (trim(lower, start), trim(upper, start + lower.len() + 2)),
            None => ((part, start), (part, start)),
        };
        let (low, high) = (boundary(lower, offset)?, boundary(upper, upper.1.saturating_sub(1))?);
        let fault = |message| Err(ArgumentError::new(start..start + part.len(), message));
        if low > high {
            return fault(format!(
                "the lower bound {} is above the upper bound {}",
                number(low),
                number(high)
            ));
        }
        if let Some(missing) = base.first_missing(low, high) {
            return fault(outside(&number(missing), base, fraction_digits));
        }
        match intervals.last_mut() {
            Some(&mut (_, end)) if low <= end => {
                let end = number(end);
                return fault(format!(
                    "the parts must be disjoint and ascending: this one must start above {end}"
                ));
            }
            Some((_, end)) if low - 1 == *end => *end = high,
            _ => intervals.push((low, high)),
        }
    }
    Ok(Ranges(intervals))
}

fn boundary_value(word: &str, base: &Ranges, fraction_digits: u8) -> Result<i128, String> {
    let value = match word {
        "min" => base.min(),
        "max" => base.max(),
        "" => return Err("expected a number, \"min\" or \"max\"".into()),
        _ if fraction_digits == 0 && word.contains('.') => {
            return Err(format!("{word:?} is not an integer"));
        }
        _ => parse_scaled(word, fraction_digits)?,
    };
    if base.contains(value) { Ok(value) } else { Err(outside(word, base, fraction_digits)) }
}

fn outside(value: &str, base: &Ranges, fraction_digits: u8) -> String {
    format!("{value} is outside {}, which the base type allows", base.display(fraction_digits))
}

#[cfg(test)]
mod tests {
    use super::super::verdict;
    use super::*;

    fn base() -> Ranges {
        restrict("-5..4 | 10..20", &Ranges::between(-128, 127), 0).unwrap()
    }

    #[test]
    fn restrictions() {
        for (text, expected) in [
            ("min..-1|11 ..\n max", "-5..-1 | 11..20"),
            ("1..2 | 3 | 4 | 12..12", "1..4 | 12"),
            (" max ", "20"),
        ] {
            assert_eq!(restrict(text, &base(), 0).unwrap().display(0), expected);
        }
        let decimal = restrict("0.1..1 | 1.01..2.50", &Ranges::between(0, 999), 2);
        assert_eq!(decimal.unwrap().display(2), "0.1..2.5");
    }

    #[test]
    fn faults() {
        for (text, expected) in [
            ("", "«»: expected a number"),
            ("1..", "1«..»: expected a number"),
            ("1||2", "1«||»2: expected a number"),
            ("1..é", "1..«é»: \"é\" is not an integer"),
            ("1.0..2", "«1.0»..2: \"1.0\" is not an integer"),
            ("11..21", "11..«21»: 21 is outside -5..4 | 10..20"),
            ("min..max", "«min..max»: 5 is outside"),
            ("3..1", "«3..1»: the lower bound 3 is above the upper bound 1"),
            ("1..3 | 3..4", "1..3 | «3..4»: the parts must be disjoint and ascending"),
        ] {
            let found = verdict(text, restrict(text, &base(), 0));
            assert!(found.starts_with(expected), "{found}");
        }
    }

    #[test]
    fn set_comparison() {
        assert!(base().is_subset_of(&Ranges::between(-5, 20)));
        assert_eq!(Ranges::between(-5, 20).first_outside(&base()), Some(5));
        assert_eq!(base().first_outside(&Ranges::between(-5, 7)), Some(10));
    }
}
