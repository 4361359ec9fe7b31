//! Bytes to text and back, for files as people save them.

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::syntax::{Format, Span};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Encoding {
    charset: Charset,
    /// Empty if the file has none.
    byte_order_mark: &'static [u8],
    doubt: Option<Doubt>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Charset {
    #[default]
    Utf8,
    /// UTF-8 but for a few bytes, the first of which is at this offset in the text.
    DamagedUtf8(usize),
    Utf16Le,
    Utf16Be,
    Legacy(&'static encoding_rs::Encoding),
}

/// Why the text may not be what the author wrote.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Doubt {
    NotUtf8,
    UnknownDeclaration,
    /// An editor has probably saved it anew and left the declaration.
    DeclaredButUtf8,
    IllegalBytes,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EncodingFault {
    pub span: Span,
    pub message: String,
}

/// Never fails. A byte order mark decides, then an XML declaration. What is left and is not UTF-8 is
/// taken for Windows-1252, which has all 256 bytes.
pub fn decode(mut bytes: Vec<u8>) -> (String, Encoding) {
    // Without a mark, UTF-16 shows in the zero half of the ASCII that every file starts with.
    let (marked, byte_order_mark): (_, &[u8]) = match bytes[..] {
        [0xEF, 0xBB, 0xBF, ..] => (Some(Charset::Utf8), &[0xEF, 0xBB, 0xBF]),
        [0xFF, 0xFE, ..] => (Some(Charset::Utf16Le), &[0xFF, 0xFE]),
        [0xFE, 0xFF, ..] => (Some(Charset::Utf16Be), &[0xFE, 0xFF]),
        [1..=255, 0, 1..=255, 0, ..] => (Some(Charset::Utf16Le), &[]),
        [0, 1..=255, 0, 1..=255, ..] => (Some(Charset::Utf16Be), &[]),
        _ => (None, &[]),
    };
    bytes.drain(..byte_order_mark.len());
    let stated = marked.or_else(|| declared_label(&bytes).map_or(Some(Charset::Utf8), charset_of));
    let read_as = |charset, decoder: &'static encoding_rs::Encoding| {
        let (text, is_lossy) = decoder.decode_without_bom_handling(&bytes);
        let is_utf8 = || !bytes.is_ascii() && str::from_utf8(&bytes).is_ok();
        let doubt = (decoder.is_single_byte() && is_utf8()).then_some(Doubt::DeclaredButUtf8);
        (text.into_owned(), charset, doubt.or(is_lossy.then_some(Doubt::IllegalBytes)))
    };
    let (text, charset, doubt) = match stated {
        Some(charset @ Charset::Utf16Le) => read_as(charset, UTF_16LE),
        Some(charset @ Charset::Utf16Be) => read_as(charset, UTF_16BE),
        Some(charset @ Charset::Legacy(decoder)) => read_as(charset, decoder),
        _ => {
            let (text, charset) = as_utf8_if_possible(bytes);
            let doubt = (charset != Charset::Utf8).then_some(Doubt::NotUtf8);
            (text, charset, stated.map_or(Some(Doubt::UnknownDeclaration), |_| doubt))
        }
    };
    (text, Encoding { charset, byte_order_mark, doubt })
}

fn as_utf8_if_possible(bytes: Vec<u8>) -> (String, Charset) {
    let error = match String::from_utf8(bytes) {
        Ok(text) => return (text, Charset::Utf8),
        Err(error) => error,
    };
    let bytes = error.as_bytes();
    let intact = bytes.utf8_chunks().flat_map(|it| it.valid().chars()).filter(|c| !c.is_ascii());
    let strays = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    if intact.count() < strays {
        return (legacy(bytes).into_owned(), Charset::Legacy(WINDOWS_1252));
    }
    let pieces = bytes.utf8_chunks().flat_map(|it| [it.valid().into(), legacy(it.invalid())]);
    (pieces.collect(), Charset::DamagedUtf8(error.utf8_error().valid_up_to()))
}

/// The `encoding` of the XML declaration. In a capture, NETCONF's chunk size may come before it.
fn declared_label(bytes: &[u8]) -> Option<&str> {
    const MAX_DECLARATION: usize = 1024;
    let start = bytes[..bytes.len().min(MAX_DECLARATION)].utf8_chunks().next()?.valid();
    let is_framing = |c: char| c.is_ascii_whitespace() || c.is_ascii_digit() || c == '#';
    let (declaration, _) =
        start.trim_start_matches(is_framing).strip_prefix("<?xml")?.split_once("?>")?;
    let value = declaration.split_once("encoding")?.1.trim_start().strip_prefix('=')?;
    value.split(['"', '\'']).nth(1)
}

/// For a declaration that was found in ASCII. `None` if we cannot read that encoding.
fn charset_of(label: &str) -> Option<Charset> {
    // Python's XML writers declare its own names, such as "latin-1", "euc_jp" and "utf-8-sig".
    let label = label.to_ascii_lowercase().replace("-sig", "").replace("cp932", "ms932");
    let spellings = [label.replace('_', "-"), label.replace(['_', '-'], ""), label];
    let known = |it: &String| encoding_rs::Encoding::for_label_no_replacement(it.as_bytes());
    let decoder = spellings.iter().find_map(known)?;
    // It is not UTF-16, whatever it says; and other bytes in "ASCII" are as good as undeclared.
    let is_utf8 = decoder.output_encoding() == UTF_8 || spellings[0].ends_with("ascii");
    Some(if is_utf8 { Charset::Utf8 } else { Charset::Legacy(decoder) })
}

impl Encoding {
    pub fn name(self) -> &'static str {
        match self.charset {
            Charset::Utf8 | Charset::DamagedUtf8(_) => "UTF-8",
            Charset::Utf16Le | Charset::Utf16Be => "UTF-16",
            Charset::Legacy(decoder) if decoder == WINDOWS_1252 => "Windows-1252",
            Charset::Legacy(decoder) => decoder.name(),
        }
    }

    /// A warning, if the file does not tell for certain how to read some of its bytes.
    pub fn guess(self) -> Option<String> {
        let name = self.name();
        Some(match self.doubt? {
            Doubt::NotUtf8 => "what is not UTF-8 is read as Windows-1252; if that is the wrong \
                               encoding, save the file as UTF-8"
                .into(),
            Doubt::UnknownDeclaration => format!(
                "the encoding that the XML declares is not known, so it is read as {name}; save the \
                 file as UTF-8 and declare that"
            ),
            Doubt::DeclaredButUtf8 => format!(
                "the XML is read as {name}, the encoding that it declares, but it seems to be \
                 UTF-8; if so, declare that"
            ),
            Doubt::IllegalBytes => format!(
                "some bytes are not {name}, the file's encoding, and are read as U+FFFD; save the \
                 file as UTF-8"
            ),
        })
    }

    /// `None` if the encoding lacks a character of `text`.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        let mut bytes = self.byte_order_mark.to_vec();
        match self.charset {
            Charset::Utf8 | Charset::DamagedUtf8(_) => bytes.extend(text.as_bytes()),
            Charset::Utf16Le => bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes)),
            Charset::Utf16Be => bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes)),
            Charset::Legacy(encoder) => match encoder.encode(text) {
                (encoded, _, false) => bytes.extend(encoded.as_ref()),
                _ => return None,
            },
        }
        Some(bytes)
    }

    /// The first character that may be misread.
    pub fn first_doubt(self, text: &str) -> Span {
        let at = match (self.charset, self.doubt) {
            (_, None) => None,
            (Charset::DamagedUtf8(at), _) => Some(at),
            (_, Some(Doubt::IllegalBytes)) => text.find(char::REPLACEMENT_CHARACTER),
            _ => text.find(|c: char| !c.is_ascii()),
        };
        let at = at.unwrap_or(0);
        Span::new(at, text.ceil_char_boundary(at + 1))
    }

    /// XML may be in any encoding, but YANG is UTF-8 (RFC 7950 section 6).
    pub(super) fn fault(self, text: &str, format: Format) -> Option<EncodingFault> {
        let message = match self.charset {
            _ if format == Format::Yin => self.guess()?,
            Charset::Utf8 => return None,
            Charset::DamagedUtf8(_) => "this byte is not UTF-8, which YANG must be saved as".into(),
            _ => format!("the file is read as {}, but YANG must be saved as UTF-8", self.name()),
        };
        Some(EncodingFault { span: self.first_doubt(text), message })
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
        assert_eq!(encoding.fault(&text, Format::Yang).is_some(), name != "UTF-8");
    }
}

#[test]
fn a_stray_byte_does_not_garble_the_rest() {
    let (text, encoding) = decode(b"\xC3\xA9 \xE8 \xC3\xBC".to_vec());
    assert_eq!(text, "é è ü");
    assert_eq!(&text[encoding.fault(&text, Format::Yang).unwrap().span.range()], "è");
}

#[test]
fn xml_is_read_as_it_declares_and_any_doubt_is_told() {
    for (label, bytes, expected, doubt) in [
        ("windows-1251", &b"\xCF\xE5\xF7\xFC"[..], "Печь", ""),
        ("ISO-8859-15", b"\xA4", "€", ""),
        ("latin-1", b"\xE9", "é", ""),
        ("Shift_JIS", b"\x93\xFA", "日", ""),
        ("euc_jp", b"\xC6\xFC", "日", ""),
        ("ISO-2022-JP", b"\x1B$BF|\x1B(B", "日", ""),
        ("utf-16", b"\xC3\xA9", "é", ""),
        ("UTF-8", b"\xE9", "é", "read as Windows-1252"),
        ("US-ASCII", b"\xE9", "é", "read as Windows-1252"),
        ("ISO-8859-1", b"\xC3\xA9", "Ã©", "seems to be UTF-8"),
        ("UTF-7", b"+AOk-", "+AOk-", "not known"),
        ("Shift_JIS", b"\x93", "\u{fffd}", "not Shift_JIS"),
    ] {
        let declaration = format!("<?xml version='1.0' encoding = \"{label}\"?>");
        let saved = [declaration.as_bytes(), bytes].concat();
        let (text, encoding) = decode(saved.clone());
        assert_eq!(text, declaration + expected);
        match encoding.guess() {
            Some(guess) => assert!(!doubt.is_empty() && guess.contains(doubt), "{label}: {guess}"),
            None => assert_eq!((doubt, encoding.encode(&text)), ("", Some(saved)), "{label}"),
        }
    }
    let (text, _) = decode("\u{feff}<?xml version='1.0' encoding='latin1'?>é".into());
    assert!(text.ends_with('é'));
}
