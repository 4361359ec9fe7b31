//! Seeded edits of a module, such as an author makes and worse.

use fastrand::Rng;

use crate::syntax::{Buffer, Keyword, Span, Stmt, Tree};

const STATEMENTS: [&str; 22] = [
    "config false;",
    "config true;",
    "confg false;",
    "status deprecated;",
    "status obsolete;",
    "mandatory true;",
    "min-elements 1;",
    "default 7;",
    "presence on;",
    "when \"../NAME\";",
    "must \"NAME or ../../NAME\";",
    "leaf NAME { type strin; }",
    "leaf zz { description \"New.\"; type string; }",
    "leaf zz { type leafref { path \"../NAME\"; } }",
    "list NAME { leaf k { type int8; } }",
    "choice c { leaf NAME { type int8; mandatory true; } }",
    "action go;",
    "uses NAME;",
    "grouping NAME { leaf NAME { type NAME; } }",
    "gruping NAME { leaf zz { type int8; } }",
    "typedef NAME { type int8; }",
    "unique NAME;",
];

pub struct Typist {
    original: String,
    /// The rest of a statement that is being typed, from its end, and where.
    typing: (Vec<char>, usize),
}

impl Typist {
    pub fn new(text: &str) -> Typist {
        Typist { original: text.to_owned(), typing: Default::default() }
    }

    /// Edits `buffer`, whose tree is `tree`, and says how.
    pub fn edit(&mut self, random: &mut Rng, tree: &Tree, buffer: &mut Buffer) -> String {
        // Left to pile up, faults would soon hide each other.
        let undoes = random.u8(..if tree.is_well_formed() { 10 } else { 2 }) == 0;
        let (span, text) = match self.typing.0.pop() {
            Some(next) => {
                self.typing.1 += next.len_utf8();
                (Span::empty(self.typing.1 - next.len_utf8()), next.to_string())
            }
            None if undoes || tree.statements().len() < 2 => {
                buffer.replace_all(&self.original);
                return "undo".to_owned();
            }
            None => self.choose(random, tree),
        };
        buffer.replace(span, &text);
        let short = |text: &str| text.chars().take(100).collect::<String>();
        let line = tree.lines().line_of(span.start());
        format!("line {line}: {:?} to {:?}", short(&tree.text()[span.range()]), short(&text))
    }

    fn choose(&mut self, random: &mut Rng, tree: &Tree) -> (Span, String) {
        let is_plain = |it: &Stmt| {
            !matches!(it.keyword(), Keyword::Description | Keyword::Reference | Keyword::Enum)
        };
        let all: Vec<Stmt> =
            tree.statements().skip(1).filter(|it| is_plain(it) || random.u8(..8) == 0).collect();
        let Some(&chosen) = random.choice(&all) else { return (Span::empty(0), " ".into()) };
        let other = all[random.usize(..all.len())];
        let source = |span: Span| tree.text()[span.range()].to_owned();
        let (before, inside) =
            (chosen.span().start(), chosen.block_span().map(|it| it.start() + 1));
        let place = inside
            .filter(|&at| tree.text().is_char_boundary(at) && random.bool())
            .unwrap_or(before);
        let near = chosen.parent().and_then(|it| random.choice(Vec::from_iter(it.children())));
        let named = near.filter(|_| random.bool()).unwrap_or(other);
        let name = named
            .arg()
            .rsplit(|c: char| !c.is_ascii_alphanumeric() && c != '-')
            .next()
            .unwrap_or_default();
        let statement = STATEMENTS[random.usize(..STATEMENTS.len())].replace("NAME", name);
        match random.u8(..20) {
            0..4 => (chosen.span(), String::new()),
            4..6 => (Span::empty(before), source(other.span())),
            6 => (Span::empty(before), source(chosen.span())),
            7..10 => {
                let alike =
                    random.choice(Vec::from_iter(tree.all(chosen.keyword()))).unwrap_or(other);
                (chosen.arg_span(), source(alike.arg_span()))
            }
            10 => (chosen.keyword_span(), source(other.keyword_span())),
            11..13 => {
                let at =
                    tree.text().floor_char_boundary(random.usize(before..=chosen.arg_span().end()));
                (Span::new(at, tree.text().ceil_char_boundary(at + 1)), String::new())
            }
            13 if random.bool() => {
                self.typing = (statement.chars().rev().collect(), place);
                (Span::empty(place), "\n".into())
            }
            _ => (Span::empty(place), statement),
        }
    }
}
