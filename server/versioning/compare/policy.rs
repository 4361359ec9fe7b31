//! A team's own class for the kinds of change on which projects differ: `[compatibility]`.

use super::{Change, Class};
use crate::workspace::settings::{Compatibility, Rating, TextRating};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Reordering,
    ImplicitValues,
    Units,
    MandatoryState,
    Undeprecating,
    Obsoleting,
    YangVersion,
    Layout,
    Comments,
    /// A part that could not be compared, which no setting makes fine.
    Uncompared,
    /// A deprecated node that a device need not have.
    Unpromised,
}

fn class_of(rating: Rating) -> Class {
    match rating {
        Rating::Editorial => Class::Editorial,
        Rating::Compatible => Class::Compatible,
        Rating::Breaking => Class::Breaking,
    }
}

/// The key that is set for the kind, and its class.
fn setting_for(kind: Kind, policy: &Compatibility) -> Option<(&'static str, Class)> {
    let of_text =
        |key, rating| (rating == TextRating::Unchanged).then_some((key, Class::Unchanged));
    let (key, rating) = match kind {
        Kind::Reordering => ("reordering", policy.reordering),
        Kind::ImplicitValues => ("implicit_values", policy.implicit_values),
        Kind::Units => ("units", policy.units),
        Kind::MandatoryState => ("mandatory_state", policy.mandatory_state),
        Kind::Undeprecating => ("undeprecating", policy.undeprecating),
        Kind::Obsoleting => ("obsoleting", policy.obsoleting),
        Kind::YangVersion => ("yang_version", policy.yang_version),
        Kind::Layout => return of_text("layout", policy.layout),
        Kind::Comments => return of_text("comments", policy.comments),
        Kind::Uncompared | Kind::Unpromised => return None,
    };
    Some((key, class_of(rating?)))
}

/// Gives the changes their classes, and drops those that are then none.
pub(super) fn apply(policy: &Compatibility, changes: &mut Vec<Change>) {
    for change in changes.iter_mut().filter(|it| it.kind != Some(Kind::Uncompared)) {
        let unproven = policy.unproven.filter(|_| change.is_unproven);
        let own = (change.kind.and_then(|kind| setting_for(kind, policy)))
            .or(unproven.map(|rating| ("unproven", class_of(rating))));
        let class = own.map_or(change.class, |it| it.1);
        let limit = policy.groupings.map(class_of).filter(|_| change.is_in_private_grouping);
        let setting = limit.filter(|&it| it < class).map(|it| ("groupings", it)).or(own);
        if let Some((key, class)) = setting.filter(|it| it.1 != change.class) {
            (change.setting, change.class) = (Some(key), class);
        }
    }
    changes.retain(|it| it.class != Class::Unchanged);
}
