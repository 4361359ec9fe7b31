//! XPath 1.0 expressions: the arguments of `must`, `when` and `path` (RFC 7950 section 6.4).

mod functions;
mod leafref;
mod parser;
#[cfg(test)]
mod tests;
mod tree;

use std::sync::{Arc, LazyLock, OnceLock};

use super::ArgumentError;
use super::cache::TextCache;
pub use functions::{FUNCTIONS, Function, ValueKind, function};
use parser::Syntax;
pub use tree::{Axis, Expr, ExprKind, NodeTest, Operator, Path, PathStart, Step, Token, TokenKind};

const CACHE_BYTES: usize = 4 << 20;

/// About what the tree takes for each token.
const TOKEN_BYTES: usize = 100;

self_cell::self_cell! {
    struct Owned {
        owner: Box<str>,
        #[covariant]
        dependent: Syntax,
    }
}

/// Any text, read as an expression. It owns the text, and can be shared between threads.
pub struct XPath {
    owned: Owned,
    as_leafref: OnceLock<Result<(), ArgumentError>>,
}

/// As `XPath::new`, but a text that was read lately is not read again.
pub fn parse(text: &str) -> Arc<XPath> {
    static CACHE: LazyLock<TextCache<Arc<XPath>>> =
        LazyLock::new(|| TextCache::new(CACHE_BYTES, |it: &Arc<XPath>| it.bytes()));
    CACHE.get(text, || Arc::new(XPath::new(text)))
}

impl XPath {
    pub fn new(text: &str) -> XPath {
        XPath {
            owned: Owned::new(text.into(), |it| parser::parse(it)),
            as_leafref: OnceLock::new(),
        }
    }

    pub fn text(&self) -> &str {
        self.owned.borrow_owner()
    }

    /// It has `Broken` parts where there are errors.
    pub fn tree(&self) -> &Expr<'_> {
        &self.owned.borrow_dependent().tree
    }

    /// In the order of the text.
    pub fn tokens(&self) -> &[Token] {
        &self.owned.borrow_dependent().tokens
    }

    /// In the order found. All but the first may follow from another.
    pub fn errors(&self) -> &[ArgumentError] {
        &self.owned.borrow_dependent().errors
    }

    /// The tree, which then has no `Broken` part, or else the first error.
    pub fn valid(&self) -> Result<&Expr<'_>, ArgumentError> {
        self.errors().first().cloned().map_or(Ok(self.tree()), Err)
    }

    /// As `valid`, by the narrower grammar of a leafref's `path`.
    pub fn leafref_path(&self) -> Result<&Expr<'_>, ArgumentError> {
        self.as_leafref.get_or_init(|| leafref::check(self.text())).clone()?;
        self.valid()
    }

    fn bytes(&self) -> usize {
        let messages: usize = self.errors().iter().map(|it| it.message.len()).sum();
        size_of::<(XPath, Syntax)>()
            + self.text().len()
            + self.tokens().len() * TOKEN_BYTES
            + messages
    }
}
