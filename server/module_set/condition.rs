//! The value of an `if-feature`.

use crate::syntax::argument::if_feature::{self, Expr};
use crate::syntax::argument::name::QName;

/// Whether the argument of an `if-feature` holds; `None` if that depends on features of which
/// `is_supported` does not know.
pub(super) fn truth<'a>(
    condition: &'a str,
    is_supported: &dyn Fn(QName<'a>) -> Option<bool>,
) -> Option<bool> {
    fn of<'a>(
        expression: &Expr<'a>,
        is_supported: &dyn Fn(QName<'a>) -> Option<bool>,
    ) -> Option<bool> {
        let (operands, decisive) = match expression {
            Expr::Feature(name) => return is_supported(*name),
            Expr::Not(operand) => return of(operand, is_supported).map(|it| !it),
            Expr::And(operands) => (operands, false),
            Expr::Or(operands) => (operands, true),
        };
        let values: Vec<_> = operands.iter().map(|it| of(it, is_supported)).collect();
        match values.contains(&Some(decisive)) {
            true => Some(decisive),
            false => values.iter().all(Option::is_some).then_some(!decisive),
        }
    }
    of(&if_feature::parse(condition).ok()?, is_supported)
}
