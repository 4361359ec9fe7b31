//! Our tree-sitter grammar, which `build.rs` compiles from `grammar/src`.
//!
//! Every statement is a `statement` node with the fields `keyword`, `argument` and `body`.
//! A missing `;` or `}` is a `MISSING` node, and a missing closing quote an `unclosed_string`.

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{LazyLock, OnceLock};
use std::time::{Duration, Instant};

use tree_sitter::{Language, Node, ParseOptions, ParseState, Parser, Tree};
use tree_sitter_language::LanguageFn;

use super::Span;

unsafe extern "C" {
    fn tree_sitter_yang() -> *const ();
}

// SAFETY: tree-sitter generated this function, in grammar/src/parser.c.
pub const LANGUAGE: LanguageFn = unsafe { LanguageFn::from_raw(tree_sitter_yang) };

/// The grammar's tree takes seven times the memory of its text.
const MAX_BYTES: usize = 32 << 20;

/// Error recovery has no bound of its own on text that is not YANG.
const PATIENCE: Duration = Duration::from_secs(5);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Statement,
    Keyword,
    Argument,
    Unquoted,
    Quoted,
    Unclosed,
    Block,
    Comment,
    /// Punctuation, the parts of a string, and errors.
    Other,
}

impl Kind {
    pub fn of(node: Node) -> Kind {
        static KINDS: LazyLock<Vec<Kind>> = LazyLock::new(|| {
            let language = Language::new(LANGUAGE);
            let kind = |id| match language.node_kind_for_id(id as u16).unwrap_or_default() {
                "statement" => Kind::Statement,
                "keyword" | "extension_keyword" => Kind::Keyword,
                "argument" => Kind::Argument,
                "unquoted_string" => Kind::Unquoted,
                "double_quoted_string" | "single_quoted_string" => Kind::Quoted,
                "unclosed_string" => Kind::Unclosed,
                "block" => Kind::Block,
                "comment" => Kind::Comment,
                _ => Kind::Other,
            };
            (0..language.node_kind_count()).map(kind).collect()
        });
        KINDS.get(usize::from(node.kind_id())).copied().unwrap_or(Kind::Other)
    }
}

/// The grammar's tree of one text, which the first thread that asks for it builds.
#[derive(Debug, Default)]
pub(super) struct Parse {
    tree: OnceLock<Option<Tree>>,
    has_begun: AtomicBool,
}

impl Parse {
    pub fn finished(tree: Option<Tree>) -> Parse {
        Parse { tree: tree.into(), has_begun: true.into() }
    }

    pub fn get_or_build(&self, build: impl FnOnce() -> Option<Tree>) -> Option<&Tree> {
        self.has_begun.store(true, Relaxed);
        self.tree.get_or_init(build).as_ref()
    }

    /// `None` until it is finished.
    pub fn outcome(&self) -> Option<Option<&Tree>> {
        self.tree.get().map(Option::as_ref)
    }

    pub fn is_under_way(&self) -> bool {
        self.has_begun.load(Relaxed) && self.outcome().is_none()
    }
}

pub(super) fn span_of(node: Node) -> Span {
    node.byte_range().into()
}

/// Parses the `length` bytes of which `read` gives those at an offset, reusing `old`, which has been
/// told of the edits. `None` past a limit.
pub(super) fn parse<'t>(
    length: usize,
    read: impl Fn(usize) -> &'t [u8],
    old: Option<&Tree>,
) -> Option<Tree> {
    thread_local!(static PARSER: RefCell<Option<Parser>> = const { RefCell::new(None) });
    if length > MAX_BYTES {
        return None;
    }
    let mut parser = PARSER.take().or_else(|| {
        let mut parser = Parser::new();
        parser.set_language(&LANGUAGE.into()).ok().map(|()| parser)
    })?;
    let deadline = Instant::now() + PATIENCE;
    let mut is_patient = |_: &ParseState| match Instant::now() < deadline {
        true => ControlFlow::Continue(()),
        false => ControlFlow::Break(()),
    };
    let options = ParseOptions::new().progress_callback(&mut is_patient);
    let mut chunk = |offset, _| if offset < length { read(offset) } else { &[] };
    // A parser that was stopped would resume, so it is not kept.
    let tree = parser.parse_with_options(&mut chunk, old, Some(options))?;
    PARSER.set(Some(parser));
    Some(tree)
}
