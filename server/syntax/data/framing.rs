//! The marks between NETCONF's chunks (RFC 6242 section 4.2), which captures often keep. A chunk may
//! end anywhere, also inside a name.

use crate::syntax::Span;

pub(super) struct Framing {
    source: String,
    /// Where in the text a mark was, and how many bytes are gone up to there.
    cuts: Vec<(u32, u32)>,
}

fn is_mark(line: &str) -> bool {
    let is_size = |it: &str| !it.is_empty() && it.bytes().all(|byte| byte.is_ascii_digit());
    line.trim_end().strip_prefix('#').is_some_and(|it| it == "#" || is_size(it))
}

/// A banner's line may look like a mark, so one has to start the text or follow a message.
fn is_chunked(source: &str) -> bool {
    let starts_with_mark = |it: &str| it.trim_start().lines().next().is_some_and(is_mark);
    let follows = |end: &str| {
        memchr::memmem::find_iter(source.as_bytes(), end)
            .any(|at| starts_with_mark(&source[at + end.len()..]))
    };
    starts_with_mark(source.trim_start_matches('\u{feff}'))
        || follows("]]>]]>")
        || follows("rpc-reply>")
}

impl Framing {
    pub fn remove(source: String) -> (String, Option<Framing>) {
        if !is_chunked(&source) {
            return (source, None);
        }
        let (mut text, mut cuts, mut read) = (String::with_capacity(source.len()), Vec::new(), 0);
        let mut since_cut = 0;
        for line in source.split_inclusive('\n') {
            read += line.len();
            if !is_mark(line.trim_start_matches('\u{feff}')) {
                text.push_str(line);
                continue;
            }
            // The line break before a mark is part of it.
            let chunk = text[since_cut..].strip_suffix('\n').unwrap_or(&text[since_cut..]);
            text.truncate(since_cut + chunk.strip_suffix('\r').unwrap_or(chunk).len());
            since_cut = text.len();
            cuts.push((text.len() as u32, (read - text.len()) as u32));
        }
        (text, Some(Framing { source, cuts }))
    }

    pub fn source(&self) -> &str {
        &self.source
    }

    pub fn in_source(&self, span: Span) -> Span {
        let gone = |cuts: usize| cuts.checked_sub(1).map_or(0, |last| self.cuts[last].1);
        let start = span.start + gone(self.cuts.partition_point(|it| it.0 <= span.start));
        let end = span.end + gone(self.cuts.partition_point(|it| it.0 < span.end));
        Span { start, end: end.max(start) }
    }
}
