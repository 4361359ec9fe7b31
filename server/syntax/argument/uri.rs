//! URIs, as in `namespace`.

/// RFC 7950 section 13.1.
pub const YIN_NAMESPACE: &str = "urn:ietf:params:xml:ns:yang:yin:1";

/// Whether `text` is a scheme, a colon, and then only what RFC 3986 allows somewhere in a URI.
pub fn is_uri(text: &str) -> bool {
    let Some((scheme, rest)) = text.split_once(':') else {
        return false;
    };
    let is_escape = |after: &str| after.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2;
    scheme.starts_with(|c: char| c.is_ascii_alphabetic())
        && scheme.bytes().all(|b| b.is_ascii_alphanumeric() || b"+-.".contains(&b))
        && rest.bytes().all(|b| b.is_ascii_graphic() && !b"\"<>\\^`{|}".contains(&b))
        && rest.split('%').skip(1).all(is_escape)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn uris() {
        for valid in ["urn:a:b", "http://[::1]:80/a%20b?c=d#e", "tag:example.com,2020:x", "a:"] {
            assert!(is_uri(valid), "{valid}");
        }
        for invalid in ["", "example", "1a:b", ":a", "urn:a b", "urn:<a>", "urn:%2", "urn:é"] {
            assert!(!is_uri(invalid), "{invalid}");
        }
    }
}
