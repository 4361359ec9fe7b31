//! Schema node identifiers: the arguments of `augment`, `deviation` and `refine` (RFC 7950 section 6.5).

use super::name::QName;
use super::{ArgumentError, is_space};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NodeId<'a> {
    pub absolute: bool,
    /// Never empty.
    pub steps: Vec<QName<'a>>,
}

/// Parses `text`, which begins at byte `start` of its argument.
pub fn parse(text: &str, start: usize) -> Result<NodeId<'_>, ArgumentError> {
    let absolute = text.starts_with('/');
    let mut steps = Vec::with_capacity(8);
    let mut offset = usize::from(absolute);
    for end in memchr::memchr_iter(b'/', text.as_bytes()).skip(offset).chain([text.len()]) {
        steps.push(parse_step(&text[offset..end], start + offset, offset > 0)?);
        offset = end + 1;
    }
    Ok(NodeId { absolute, steps })
}

fn parse_step(step: &str, start: usize, after_slash: bool) -> Result<QName<'_>, ArgumentError> {
    let name = QName::split(step, start);
    if name.is_valid() {
        return Ok(name);
    }
    let (range, message) = if step.is_empty() && after_slash {
        (start - 1..start, "expected a node's name after \"/\"")
    } else if step.is_empty() {
        (start..start, "expected a schema node identifier")
    } else if matches!(step, "." | "..") {
        (
            name.range(),
            "a schema node identifier only leads down the tree: each step is a node's name",
        )
    } else if let Some(at) = step.find('[') {
        (start + at..start + step.len(), "a schema node identifier cannot have predicates")
    } else if let Some(at) = step.find(is_space) {
        (start + at..start + at + 1, "a schema node identifier cannot hold whitespace")
    } else {
        return QName::parse(step, start);
    };
    Err(ArgumentError::new(range, message))
}

#[cfg(test)]
mod tests {
    use super::super::verdict;
    use super::*;

    #[test]
    fn steps_keep_their_positions() {
        let id = parse("/a:b/c", 5).unwrap();
        assert!(id.absolute);
        assert_eq!(id.steps, [QName::split("a:b", 6), QName::split("c", 10)]);
        assert!(!parse("c", 0).unwrap().absolute);
    }

    #[test]
    fn faults() {
        for (text, expected) in [
            ("", "«»: expected a schema node identifier"),
            ("/a/", "/a«/»: expected a node's name"),
            ("//a", "«/»/a: expected a node's name"),
            ("../a", "«..»/a: a schema node identifier only leads down"),
            ("/a[k=1]/b", "/a«[k=1]»/b: a schema node identifier cannot have predicates"),
            ("/a /b", "/a« »/b: a schema node identifier cannot hold whitespace"),
            ("/a/1é", "/a/«1é»: \"1é\" is not a name"),
        ] {
            let found = verdict(text, parse(text, 0));
            assert!(found.starts_with(expected), "{found}");
        }
    }
}
