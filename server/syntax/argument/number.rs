//! Integers and decimal numbers. A decimal is held as an integer, scaled by 10^`fraction-digits`.

/// Reads an integer as a `default` may spell it: decimal, hexadecimal or octal (RFC 7950 section 9.2.1).
pub fn parse_integer(text: &str) -> Option<i128> {
    let (sign, unsigned) = split_sign(text);
    let (radix, digits) = match unsigned.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &unsigned[2..]),
        [b'0', _, ..] => (8, &unsigned[1..]),
        _ => (10, unsigned),
    };
    if digits.starts_with(['+', '-']) {
        return None;
    }
    Some(sign * i128::from_str_radix(digits, radix).ok()?)
}

/// Reads a decimal number (RFC 7950 section 9.3.1). Only zeros may follow the last fraction digit.
pub fn parse_scaled(text: &str, fraction_digits: u8) -> Result<i128, String> {
    let (sign, unsigned) = split_sign(text);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, "0"));
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit());
    let well_formed = is_digits(whole) && is_digits(fraction);
    let fraction = fraction.trim_end_matches('0');
    let Some(padding) =
        usize::from(fraction_digits).checked_sub(fraction.len()).filter(|_| well_formed)
    else {
        return Err(match fraction_digits {
            0 => format!("{text:?} is not an integer"),
            _ if !well_formed => format!("{text:?} is not a decimal number"),
            _ => format!("{text} has more fraction digits than the {fraction_digits} of its type"),
        });
    };
    (whole.bytes().chain(fraction.bytes()).chain(std::iter::repeat_n(b'0', padding)))
        .try_fold(0_i128, |value, digit| value.checked_mul(10)?.checked_add((digit - b'0').into()))
        .map(|value| sign * value)
        .ok_or_else(|| format!("{text} is outside the range of every built-in type"))
}

/// The canonical form of a value (RFC 7950 sections 9.2.2 and 9.3.2).
pub fn format_scaled(value: i128, fraction_digits: u8) -> String {
    let fraction_digits = usize::from(fraction_digits);
    if fraction_digits == 0 {
        return value.to_string();
    }
    let digits = format!("{:01$}", value.unsigned_abs(), fraction_digits + 1);
    let (whole, fraction) = digits.split_at(digits.len() - fraction_digits);
    let sign = if value < 0 { "-" } else { "" };
    format!("{sign}{whole}.{:0<1}", fraction.trim_end_matches('0'))
}

fn split_sign(text: &str) -> (i128, &str) {
    match text.strip_prefix('-') {
        Some(unsigned) => (-1, unsigned),
        None => (1, text.strip_prefix('+').unwrap_or(text)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers() {
        for (text, value) in [("0", 0), ("+47", 47), ("-0xf", -15), ("0xF0", 240), ("052", 42)] {
            assert_eq!(parse_integer(text), Some(value), "{text}");
        }
        for text in ["", "-", "--1", "0x", "0x-1", "0-1", "08", "1.0", " 1", &"9".repeat(50)] {
            assert_eq!(parse_integer(text), None, "{text}");
        }
    }

    #[test]
    fn decimals() {
        for (text, digits, value, canonical) in [
            ("-0.05", 2, -5, "-0.05"),
            ("+1.500", 2, 150, "1.5"),
            ("10", 3, 10_000, "10.0"),
            ("010", 0, 10, "10"),
            ("-9.223372036854775808", 18, i64::MIN.into(), "-9.223372036854775808"),
        ] {
            assert_eq!(parse_scaled(text, digits), Ok(value), "{text}");
            assert_eq!(format_scaled(value, digits), canonical);
        }
        for text in ["", ".5", "1.", "1e3", "0x1", "1.234", "1.2.3", &"9".repeat(50)] {
            assert!(parse_scaled(text, 2).is_err(), "{text}");
        }
    }
}
