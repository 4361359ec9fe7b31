//! Dates, as in `revision` and `revision-date`.

/// Whether `text` has the shape `YYYY-MM-DD`, which is all that the grammar of RFC 7950 asks.
pub fn is_date(text: &str) -> bool {
    let fits = |(at, byte): (usize, u8)| match at {
        4 | 7 => byte == b'-',
        _ => byte.is_ascii_digit(),
    };
    text.len() == 10 && text.bytes().enumerate().all(fits)
}

/// Whether `text` has that shape and names a day that exists.
pub fn is_calendar_date(text: &str) -> bool {
    is_date(text) && text.parse::<jiff::civil::Date>().is_ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shape_and_calendar() {
        for (text, shape, calendar) in [
            ("2024-02-29", true, true),
            ("2100-02-29", true, false),
            ("2024-13-01", true, false),
            ("0000-00-00", true, false),
            ("2024-2-29", false, false),
            ("20240229", false, false),
            ("2024-XX-XX", false, false),
        ] {
            assert_eq!((is_date(text), is_calendar_date(text)), (shape, calendar), "{text}");
        }
    }
}
