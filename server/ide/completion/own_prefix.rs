//! Whether a file writes the names of its own module with their prefix. Many do in some places only.

use super::ranking::nearest;
use crate::schema::{Builtin, Decl};
use crate::syntax::Keyword;
use crate::syntax::argument::name::{QName, words};
use crate::syntax::argument::xpath::{ExprKind, NodeTest, PathStart};

/// How many statements of each keyword are read on either side.
const REACH: usize = 40;

/// The weight of a statement with another keyword.
const RELATED: f32 = 0.02;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Mention {
    /// Of a typedef, grouping, identity or feature, by a statement that is there to name one.
    Definition,
    /// Of an identity.
    Default,
    /// Of an identity, in XPath.
    Literal,
    AbsoluteStep,
    /// In XPath.
    RelativeStep,
    /// In a `key`, a `unique` or a `uses`.
    Descendant,
}

/// How much of such mentions near `statement` have the prefix, from 0 to 1. If there are none, it is
/// the custom of published modules.
pub fn share(statement: Decl, mention: Mention) -> f32 {
    use Keyword::*;
    let (keywords, custom): (&[Keyword], f32) = match mention {
        Mention::Definition => (&[Type, Uses, Base, IfFeature], 0.0),
        Mention::Default => (&[Default, Base], 0.0),
        Mention::Literal => (&[Must, When], 1.0),
        Mention::AbsoluteStep => (&[Augment, Deviation, Path, Must, When], 1.0),
        Mention::RelativeStep => (&[Path, Must, When], 0.0),
        Mention::Descendant => (&[Key, Unique, Refine, Augment], 0.0),
    };
    let own = statement.file().own_prefix();
    let (mut prefixed, mut all) = (0.0, 0.0);
    let mut count = |name: QName, weight: f32| {
        prefixed += if name.prefix.is_some() { weight } else { 0.0 };
        all += weight;
    };
    for &keyword in keywords {
        let is_builtin = |it: Decl| it.is(Type) && Builtin::from_name(it.arg()).is_some();
        for (other, nearness) in nearest(statement, keyword, REACH, |it| !is_builtin(it)) {
            let weight = nearness * if statement.is(keyword) { 1.0 } else { RELATED };
            let is_own = |it: &QName| it.prefix.is_none() || it.prefix == own;
            names(other, mention).into_iter().filter(is_own).for_each(|it| count(it, weight));
        }
    }
    if all > 0.0 { prefixed / all } else { custom }
}

/// The mentions of this kind in the statement.
fn names(statement: Decl<'_>, mention: Mention) -> Vec<QName<'_>> {
    let is_identity = |it: &QName| statement.resolve(Keyword::Identity, *it).is_ok();
    let mut found = Vec::new();
    match mention {
        Mention::Definition => found.extend(statement.references().iter().map(|it| it.name)),
        Mention::Default => {
            found.extend(Some(QName::split(statement.arg(), 0)).filter(is_identity))
        }
        Mention::Descendant if statement.arg().starts_with('/') => {}
        Mention::Descendant => {
            let steps = words(statement.arg()).flat_map(|(_, path)| path.split('/'));
            found.extend(steps.map(|it| QName::split(it, 0)));
        }
        _ => statement.xpath().tree().walk(&mut |part| match (&part.kind, mention) {
            (ExprKind::Literal(text), Mention::Literal) => {
                found.extend(Some(QName::split(text, 0)).filter(is_identity));
            }
            (ExprKind::Path(path), Mention::AbsoluteStep | Mention::RelativeStep)
                if (path.start == PathStart::Root) == (mention == Mention::AbsoluteStep) =>
            {
                found.extend(path.steps.iter().filter_map(|step| match step.test {
                    NodeTest::Name(name) => Some(name),
                    _ => None,
                }));
            }
            _ => {}
        }),
    }
    found
}
