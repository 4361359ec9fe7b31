//! Offers the name that the author probably meant.

use super::Fix;
pub(super) use crate::syntax::nearest;
use crate::syntax::{Edit, Span};

/// Words to end a message with, and the fix that goes with them; neither if there is no `name`.
pub(super) fn did_you_mean(span: Span, name: Option<&str>) -> (String, Option<Fix>) {
    let hint = name.map(|name| format!("; did you mean \"{name}\"?")).unwrap_or_default();
    (hint, name.map(|name| Fix::new(format!("Change to \"{name}\""), [Edit::replace(span, name)])))
}
