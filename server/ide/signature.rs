//! The XPath function whose arguments are being typed.

use std::ops::Range;

use super::site::{self, Role, is_name_part};
use crate::syntax::argument::xpath::{self, Function};
use crate::syntax::{Format, Keyword, Tree};

pub struct Signature {
    pub function: &'static Function,
    /// Where each is in the function's `signature`.
    pub parameters: Vec<Range<usize>>,
    /// The one that the cursor is in; `None` past the last.
    pub active: Option<usize>,
}

pub fn at(tree: &Tree, offset: usize) -> Option<Signature> {
    let site = (tree.format() == Format::Yang).then(|| site::at(tree, offset))??;
    let Role::Argument(statement) = site.role else { return None };
    if !matches!(statement.keyword(), Keyword::Must | Keyword::When | Keyword::Path) {
        return None;
    }
    let (function, argument) = innermost_call(&site.text.before)?;
    let parameters = parameters_of(function);
    let active = match function.max_arguments {
        None => Some(argument.min(parameters.len() - 1)),
        Some(count) => (argument < count).then_some(argument),
    };
    Some(Signature { function, parameters, active })
}

/// Of the calls that are open at the end of `text`, with the number of its arguments before that.
fn innermost_call(text: &str) -> Option<(&'static Function, usize)> {
    let mut open: Vec<(Option<&Function>, usize)> = Vec::new();
    let mut quote = None;
    for (offset, character) in text.char_indices() {
        match (quote, character) {
            (Some(opening), _) => quote = quote.filter(|_| opening != character),
            (_, '"' | '\'') => quote = Some(character),
            (_, '(') => {
                let word = text[..offset].trim_end().rsplit(|it| !is_name_part(it)).next()?;
                // A number or a minus can touch the name.
                let name = word.trim_start_matches(|it: char| !it.is_ascii_alphabetic());
                open.push((xpath::function(name), 0));
            }
            (_, ')') => drop(open.pop()),
            (_, ',') => open.last_mut().into_iter().for_each(|(_, commas)| *commas += 1),
            _ => {}
        }
    }
    open.into_iter().rev().find_map(|(function, commas)| Some((function?, commas)))
}

fn parameters_of(function: &Function) -> Vec<Range<usize>> {
    let mut start = function.name.len() + "(".len();
    let list = function.signature[start..].trim_end_matches(')');
    let range = |parameter: &str| {
        let range = start..start + parameter.len();
        start = range.end + ", ".len();
        range
    };
    list.split_terminator(", ").map(range).collect()
}

#[test]
fn the_innermost_open_call_and_its_argument() {
    for (statement, expected) in [
        ("must \"count($0)\";", "count(«node-set»)"),
        ("when \"derived-from(../a, 'x,$0')\";", "derived-from(node-set, «identity: string»)"),
        ("must \"not(contains(a[f(1, 2)], (1 + $0", "contains(string, «string»)"),
        ("must \"not(contains(a, ')') or $0\";", "not(«boolean»)"),
        ("must 'concat(a, b, ' +\n 'c, $0d)';", "concat(string, string, «string*»)"),
        ("must \"1 -floor ($0\";", "floor(«number»)"),
        ("must \"starts-with(\\\"(\\\"$0, b)\";", "starts-with(«string», string)"),
        ("must \"count(a, $0)\";", "count(node-set)"),
        ("type leafref { path \"/a[b = current($0)]\"; }", "current()"),
        ("must \"count(a) $0\";", ""),
        ("must \"unknown($0)\";", ""),
        ("description \"count($0)\";", ""),
    ] {
        let (file, offset) =
            crate::fixture::Fixture::new(&format!("@ leaf a {{ {statement}\n}}")).cursor();
        let shown = at(&file.tree, offset).map_or(String::new(), |found| {
            let mut text = found.function.signature.to_owned();
            if let Some(range) = found.active.map(|it| &found.parameters[it]) {
                text.insert(range.end, '»');
                text.insert(range.start, '«');
            }
            text
        });
        assert_eq!(shown, expected, "{statement}");
    }
}
