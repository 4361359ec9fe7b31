//! Bytes to text and back, for files as people save them.

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::syntax::Span;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Encoding {
    charset: Charset,
    /// Empty if the file has none.
    byte_order_mark: &'static [u8],
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Charset {
    #[default]
    Utf8,
    /// UTF-8 but for a few bytes, the first of which is at this offset in the text.
    DamagedUtf8(usize),
    Utf16Le,
    Utf16Be,
    Windows1252,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EncodingFault {
    pub span: Span,
    pub message: String,
}

/// Never fails: what is neither UTF-8 nor UTF-16 is Windows-1252, which has all 256 bytes.
pub fn decode(mut bytes: Vec<u8>) -> (String, Encoding) {
    // Without a mark, UTF-16 shows in the zero half of the ASCII that every file starts with.
    let (mut charset, byte_order_mark): (_, &[u8]) = match bytes[..] {
        [0xEF, 0xBB, 0xBF, ..] => (Charset::Utf8, &[0xEF, 0xBB, 0xBF]),
        [0xFF, 0xFE, ..] => (Charset::Utf16Le, &[0xFF, 0xFE]),
        [0xFE, 0xFF, ..] => (Charset::Utf16Be, &[0xFE, 0xFF]),
        [1..=255, 0, 1..=255, 0, ..] => (Charset::Utf16Le, &[]),
        [0, 1..=255, 0, 1..=255, ..] => (Charset::Utf16Be, &[]),
        _ => (Charset::Utf8, &[]),
    };
    bytes.drain(..byte_order_mark.len());
    let text = match charset {
        Charset::Utf16Le => UTF_16LE.decode_without_bom_handling(&bytes).0.into_owned(),
        Charset::Utf16Be => UTF_16BE.decode_without_bom_handling(&bytes).0.into_owned(),
        _ => String::from_utf8(bytes).unwrap_or_else(|error| {
            let bytes = error.as_bytes();
            let intact =
                bytes.utf8_chunks().flat_map(|it| it.valid().chars()).filter(|c| !c.is_ascii());
            let strays = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
            let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
            if intact.count() < strays {
                charset = Charset::Windows1252;
                return legacy(bytes).into_owned();
            }
            charset = Charset::DamagedUtf8(error.utf8_error().valid_up_to());
            bytes.utf8_chunks().flat_map(|it| [it.valid().into(), legacy(it.invalid())]).collect()
        }),
    };
    (text, Encoding { charset, byte_order_mark })
}

impl Encoding {
    pub fn name(self) -> &'static str {
        match self.charset {
            Charset::Utf8 | Charset::DamagedUtf8(_) => "UTF-8",
            Charset::Utf16Le | Charset::Utf16Be => "UTF-16",
            Charset::Windows1252 => "Windows-1252",
        }
    }

    /// A warning, if nothing in the file told how to read some of its bytes.
    pub fn guess(self) -> Option<&'static str> {
        matches!(self.charset, Charset::Windows1252 | Charset::DamagedUtf8(_)).then_some(
            "what is not UTF-8 is read as Windows-1252; if that is wrong, save the file as UTF-8",
        )
    }

    /// `None` if the encoding lacks a character of `text`.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        let mut bytes = self.byte_order_mark.to_vec();
        match self.charset {
            Charset::Utf8 | Charset::DamagedUtf8(_) => bytes.extend(text.as_bytes()),
            Charset::Utf16Le => bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes)),
            Charset::Utf16Be => bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes)),
            Charset::Windows1252 => match WINDOWS_1252.encode(text) {
                (encoded, _, false) => bytes.extend(encoded.as_ref()),
                _ => return None,
            },
        }
        Some(bytes)
    }

    pub(super) fn fault(self, text: &str) -> Option<EncodingFault> {
        let at = match self.charset {
            Charset::Utf8 => return None,
            Charset::DamagedUtf8(at) => at,
            Charset::Windows1252 => text.find(|c: char| !c.is_ascii()).unwrap_or(0),
            Charset::Utf16Le | Charset::Utf16Be => 0,
        };
        let message = match self.charset {
            Charset::DamagedUtf8(_) => "this byte is not UTF-8, which YANG must be saved as".into(),
            _ => format!("the file is read as {}, but YANG must be saved as UTF-8", self.name()),
        };
        Some(EncodingFault { span: Span::new(at, text.ceil_char_boundary(at + 1)), message })
    }
}

#[test]
fn every_encoding_gives_the_same_text_and_its_own_bytes_back() {
    for (bytes, name) in [
        (&b"ab\xC3\xA9"[..], "UTF-8"),
        (b"\xEF\xBB\xBFab\xC3\xA9", "UTF-8"),
        (b"ab\xE9", "Windows-1252"),
        (b"\xFF\xFEa\0b\0\xE9\0", "UTF-16"),
        (b"\xFE\xFF\0a\0b\0\xE9", "UTF-16"),
        (b"a\0b\0\xE9\0", "UTF-16"),
        (b"\0a\0b\0\xE9", "UTF-16"),
    ] {
        let (text, encoding) = decode(bytes.to_vec());
        assert_eq!((text.as_str(), encoding.name()), ("abé", name));
        assert_eq!(encoding.encode(&text).unwrap(), bytes);
        assert_eq!(encoding.fault(&text).is_some(), name != "UTF-8");
    }
}

#[test]
fn a_stray_byte_does_not_garble_the_rest() {
    let (text, encoding) = decode(b"\xC3\xA9 \xE8 \xC3\xBC".to_vec());
    assert_eq!(text, "é è ü");
    assert_eq!(&text[encoding.fault(&text).unwrap().span.range()], "è");
}
