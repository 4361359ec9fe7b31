//! Follows the start of an XPath expression through the data tree, to learn what can come next.
//!
//! The parser cannot do this: the text stops in the middle, inside any number of brackets.

use super::site::is_name_part;
use crate::schema::{Node, NodeKind, Place, Unit};
use crate::syntax::argument::name::QName;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Expecting {
    /// A path or any other value.
    Operand,
    /// A step, after `/`.
    Step,
    Operator,
    /// The rest of a literal with this quote.
    Literal(char),
}

pub struct Scan<'a, 't> {
    pub expecting: Expecting,
    /// Where the next step would start.
    pub place: Place<'a>,
    pub is_absolute: bool,
    /// Whether the path has a step other than `..` so far.
    pub has_descended: bool,
    /// What stands on the left of the `=` or `,` that was read last.
    pub counterpart: Place<'a>,
    unit: Unit<'a>,
    origin: Option<Node<'a>>,
    brackets: Vec<Bracket<'a, 't>>,
}

struct Bracket<'a, 't> {
    /// Where relative paths start inside it.
    context: Place<'a>,
    /// Empty for plain parentheses, and `None` for a predicate.
    function: Option<&'t str>,
    was_absolute: bool,
}

/// As `Place::of`, but the top of a grouping is a place too: its nodes can see each other.
fn place_of(node: Node<'_>) -> Place<'_> {
    match Place::of(node) {
        Place::Unknown => Place::Node(node.ancestors().last().unwrap_or(node)),
        place => place,
    }
}

impl<'a, 't> Scan<'a, 't> {
    /// `origin` is the context node, and `unit` gives the prefixes their meaning.
    pub fn new(unit: Unit<'a>, origin: Option<Node<'a>>, text: &'t str) -> Scan<'a, 't> {
        let mut scan = Scan {
            expecting: Expecting::Operand,
            place: origin.map_or(Place::Unknown, place_of),
            is_absolute: false,
            has_descended: false,
            counterpart: Place::Unknown,
            unit,
            origin,
            brackets: Vec::new(),
        };
        let mut rest = text.trim_start();
        while let Some(next) = scan.token(rest) {
            rest = next.trim_start();
        }
        scan
    }

    pub fn is_in_predicate(&self) -> bool {
        self.brackets.iter().any(|bracket| bracket.function.is_none())
    }

    /// The function whose arguments are being read.
    pub fn function(&self) -> Option<&'t str> {
        self.brackets.last()?.function
    }

    /// The node whose data children the next step can name.
    pub fn parent(&self) -> Option<Node<'a>> {
        let node = self.place.node()?;
        Some(node.xpath_parent(self.origin.unwrap_or(node)))
    }

    fn current(&self) -> Place<'a> {
        self.origin.map_or(Place::Unknown, place_of)
    }

    fn context(&self) -> Place<'a> {
        self.brackets.last().map_or(self.current(), |bracket| bracket.context)
    }

    fn expect_operand(&mut self) {
        (self.expecting, self.place) = (Expecting::Operand, self.context());
        (self.is_absolute, self.has_descended) = (false, false);
    }

    fn reach(&mut self, place: Place<'a>) {
        (self.expecting, self.place) = (Expecting::Operator, place);
    }

    fn open(&mut self, context: Place<'a>, function: Option<&'t str>) {
        self.brackets.push(Bracket { context, function, was_absolute: self.is_absolute });
        self.counterpart = Place::Unknown;
        self.expect_operand();
    }

    fn close(&mut self) {
        let Some(bracket) = self.brackets.pop() else { return self.reach(Place::Unknown) };
        (self.is_absolute, self.has_descended) = (bracket.was_absolute, bracket.function.is_none());
        let referred = || self.place.node()?.leafref_target();
        self.reach(match bracket.function {
            None => bracket.context,
            Some("") => self.place,
            Some("current") => self.current(),
            Some("deref") => referred().map_or(Place::Unknown, Place::Node),
            Some(_) => Place::Unknown,
        });
    }

    /// Reads the token that `text` starts with, and returns what follows it.
    fn token(&mut self, text: &'t str) -> Option<&'t str> {
        let first = text.chars().next()?;
        let rest = &text[first.len_utf8()..];
        match (first, self.expecting) {
            ('/', Expecting::Operand) => {
                (self.expecting, self.place, self.is_absolute) =
                    (Expecting::Step, Place::Root, true)
            }
            ('/', Expecting::Step) => self.place = Place::Unknown,
            ('/', _) => self.expecting = Expecting::Step,
            ('[', _) => self.open(self.place, None),
            ('(', _) => self.open(self.context(), Some("")),
            (']' | ')', _) => self.close(),
            ('\'' | '"', _) => {
                self.expecting = Expecting::Literal(first);
                let (_, after) = rest.split_once(first)?;
                self.reach(Place::Unknown);
                return Some(after);
            }
            ('*', Expecting::Operand | Expecting::Step) => self.reach(Place::Unknown),
            ('!', _) => {}
            _ if first != '-' && is_name_part(first) => return Some(self.word(text)),
            (_, expecting) => {
                let compares = matches!(first, '=' | ',') && expecting == Expecting::Operator;
                self.counterpart = if compares { self.place } else { Place::Unknown };
                self.expect_operand();
            }
        }
        Some(rest)
    }

    fn word(&mut self, text: &'t str) -> &'t str {
        let rest = text.trim_start_matches(is_name_part);
        let word = &text[..text.len() - rest.len()];
        if self.expecting == Expecting::Operator {
            self.counterpart = Place::Unknown;
            self.expect_operand();
        } else if let Some(arguments) = rest.trim_start().strip_prefix('(') {
            self.open(self.context(), Some(word));
            return arguments;
        } else {
            self.has_descended |= word != "..";
            self.reach(self.step(word).unwrap_or(Place::Unknown));
        }
        rest
    }

    fn step(&self, word: &str) -> Option<Place<'a>> {
        let (axis, test) = word.split_once("::").unwrap_or(("child", word));
        let name = QName::split(test, 0);
        match (axis, test) {
            (_, ".") | ("self", _) => Some(self.place),
            (_, "..") | ("parent", _) => self.place.node()?.parent().map(place_of),
            ("ancestor", _) => {
                let is_named = |it: &Node| it.name() == name.name && it.kind() != NodeKind::Root;
                self.place.node()?.ancestors().find(is_named).map(place_of)
            }
            ("child", _) => {
                let named = self.unit.module_of(name.prefix).ok()?;
                let parent = self.parent().or((self.place == Place::Root).then(|| named.root()))?;
                let inherited = || parent.data_child(parent.module(), name.name);
                let found = parent.data_child(named, name.name);
                found.or_else(|| inherited().filter(|_| name.prefix.is_none())).map(Place::Node)
            }
            _ => None,
        }
    }
}
