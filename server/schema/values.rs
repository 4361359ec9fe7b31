//! Decides whether a default is a value of its type (RFC 7950 section 9).

use base64::Engine;

use super::{Builtin, Decl, Node, Type, Unresolved};
use crate::syntax::Keyword;
use crate::syntax::argument::name::{QName, words};
use crate::syntax::argument::xpath::{ExprKind, NodeTest, PathStart};
use crate::syntax::argument::{number, pattern};

/// How many leafrefs one value is followed through.
const MAX_LEAFREFS: usize = 64;

pub enum Verdict<'a> {
    /// With the enums, bits or identity that the value names.
    Valid(Vec<Decl<'a>>),
    /// With the reason, which continues the words "the value".
    Invalid(String),
    /// Something that the answer depends on does not resolve.
    Unknown,
}

impl<'a> Type<'a> {
    /// Checks the argument of `default`. A leafref needs the `node` that has this type.
    pub fn check(self, default: Decl<'a>, node: Option<Node<'a>>) -> Verdict<'a> {
        self.check_within(default, node, &mut { MAX_LEAFREFS })
    }

    fn check_within(
        self,
        default: Decl<'a>,
        node: Option<Node<'a>>,
        leafrefs_left: &mut usize,
    ) -> Verdict<'a> {
        let value = default.arg();
        let outcome = match self.builtin() {
            Builtin::Union => return self.check_union(default, node, leafrefs_left),
            Builtin::Leafref => {
                let target =
                    node.filter(|_| *leafrefs_left > 0).and_then(|it| it.path_target(self.path()?));
                let Some(target_type) = target.and_then(Node::value_type) else {
                    return Verdict::Unknown;
                };
                *leafrefs_left -= 1;
                return target_type.check_within(default, target, leafrefs_left);
            }
            Builtin::Identityref => return self.check_identity(default),
            Builtin::Enumeration | Builtin::Bits if self.members().len() == 0 => {
                return Verdict::Unknown;
            }
            Builtin::Decimal64 if self.fraction_digits() == 0 => return Verdict::Unknown,
            Builtin::Enumeration => return self.check_members([value]),
            Builtin::Bits => return self.check_members(words(value).map(|(_, word)| word)),
            Builtin::Empty => Err("cannot exist: the type empty has no values".to_owned()),
            Builtin::Boolean if matches!(value, "true" | "false") => Ok(()),
            Builtin::Boolean => Err("is neither true nor false".to_owned()),
            Builtin::String => self
                .check_length(value.chars().count(), "characters")
                .and_then(|()| self.check_patterns(default)),
            Builtin::Binary => self.check_binary(value).map(drop),
            Builtin::InstanceIdentifier => check_instance_identifier(default),
            _ => self.check_number(value.trim()),
        };
        outcome.map_or_else(Verdict::Invalid, |()| Verdict::Valid(Vec::new()))
    }

    fn check_union(
        self,
        default: Decl<'a>,
        node: Option<Node<'a>>,
        leafrefs_left: &mut usize,
    ) -> Verdict<'a> {
        let alternatives = self.alternatives();
        let mut is_certain = !alternatives.is_empty();
        for alternative in alternatives {
            match alternative.map(|it| it.check_within(default, node, leafrefs_left)) {
                Some(Verdict::Invalid(_)) => {}
                Some(Verdict::Unknown) | None => is_certain = false,
                Some(valid) => return if is_certain { valid } else { Verdict::Unknown },
            }
        }
        if is_certain {
            Verdict::Invalid("fits no member of the union".to_owned())
        } else {
            Verdict::Unknown
        }
    }

    fn check_members(self, names: impl IntoIterator<Item = &'a str>) -> Verdict<'a> {
        let mut named = Vec::new();
        for name in names {
            let Some(member) = self.member(name) else {
                return Verdict::Invalid(self.no_such_member(name));
            };
            named.push(member.decl);
        }
        Verdict::Valid(named)
    }

    /// This reason and those below continue the words "the value".
    pub fn no_such_member(self, name: &str) -> String {
        let mut known: Vec<&str> = self.members().take(8).map(|it| it.decl.arg()).collect();
        known.extend((self.members().len() > known.len()).then_some("..."));
        let known = known.join(", ");
        match self.builtin() {
            Builtin::Bits => format!("sets \"{name}\", which is not among the bits: {known}"),
            _ => format!("is not among the enums: {known}"),
        }
    }

    fn check_identity(self, default: Decl<'a>) -> Verdict<'a> {
        let name = QName::split(default.arg(), 0);
        let identity = match default.resolve(Keyword::Identity, name) {
            Ok(identity) => identity,
            Err(Unresolved::Unavailable) => return Verdict::Unknown,
            Err(Unresolved::UnknownPrefix) => {
                return Verdict::Invalid("has a prefix that is not defined".to_owned());
            }
            Err(Unresolved::NotFound) => return Verdict::Invalid("names no identity".to_owned()),
        };
        for base in self.bases() {
            match base.target().and_then(|base| identity.derives_from(base)) {
                Some(true) => {}
                Some(false) => {
                    return Verdict::Invalid(format!(
                        "is not derived from the identity \"{}\"",
                        base.arg()
                    ));
                }
                None => return Verdict::Unknown,
            }
        }
        Verdict::Valid(vec![identity])
    }

    fn check_number(self, value: &str) -> Result<(), String> {
        let digits = self.fraction_digits();
        let number = match digits {
            0 => number::parse_integer(value).ok_or("is not an integer")?,
            _ => number::parse_scaled(value, digits).map_err(|_| {
                format!("is not a decimal number with at most {digits} fraction digits")
            })?,
        };
        self.check_range(number)
    }

    pub fn check_range(self, number: i128) -> Result<(), String> {
        match self.range().filter(|range| !range.contains(number)) {
            Some(range) => {
                Err(format!("is outside the range {}", range.display(self.fraction_digits())))
            }
            None => Ok(()),
        }
    }

    pub fn check_length(self, length: usize, unit: &str) -> Result<(), String> {
        match self.length().filter(|allowed| !allowed.contains(length as i128)) {
            Some(allowed) => {
                Err(format!("has {length} {unit}, and the length has to be {}", allowed.display(0)))
            }
            None => Ok(()),
        }
    }

    fn check_patterns(self, default: Decl) -> Result<(), String> {
        let (value, mut satisfied) = (default.arg(), default.schema().types.satisfied.borrow_mut());
        let key = |pattern: &Decl| (default.key(), pattern.key());
        let unchecked: Vec<Decl> =
            self.patterns().take_while(|it| !satisfied.contains(&key(it))).collect();
        for statement in unchecked.into_iter().rev() {
            let is_inverted = statement.child(Keyword::Modifier).is_some();
            if pattern::matches(statement.arg(), value) == Some(is_inverted) {
                let verb = if is_inverted { "matches the inverted" } else { "does not match the" };
                return Err(format!("{verb} pattern '{}'", statement.arg()));
            }
            satisfied.insert(key(&statement));
        }
        Ok(())
    }

    /// Gives the octets. Whitespace is passed over.
    pub fn check_binary(self, value: &str) -> Result<Vec<u8>, String> {
        use base64::engine::{GeneralPurpose, general_purpose::PAD};
        let engine = GeneralPurpose::new(
            &base64::alphabet::STANDARD,
            PAD.with_decode_allow_trailing_bits(true),
        );
        let octets = engine
            .decode(value.split_whitespace().collect::<String>())
            .map_err(|_| "is not base64")?;
        self.check_length(octets.len(), "octets").map(|()| octets)
    }
}

/// RFC 7950 section 9.13. The instance may belong to any module, so only the form is checked.
fn check_instance_identifier(default: Decl) -> Result<(), String> {
    let malformed = || "is not an absolute path such as /prefix:list[prefix:key='x']".to_owned();
    let expression = default.xpath().valid().map_err(|_| malformed())?;
    let ExprKind::Path(path) = &expression.kind else { return Err(malformed()) };
    if !matches!(path.start, PathStart::Root) || path.steps.is_empty() {
        return Err(malformed());
    }
    path.steps.iter().try_for_each(|step| match step.test {
        NodeTest::Name(name) if name.prefix.is_none() => {
            Err(format!("needs a prefix on \"{name}\""))
        }
        NodeTest::Name(name) => match default.unit().module_of(name.prefix) {
            Err(Unresolved::UnknownPrefix) => {
                Err(format!("has a prefix that is not defined in \"{name}\""))
            }
            _ => Ok(()),
        },
        _ => Err(malformed()),
    })
}
