//! A module's tags, versions and revisions.

use super::{documentation, heading, shortened};
use crate::ide::Markup;
use crate::schema::Decl;
use crate::syntax::argument::version::{Modifier, Version};
use crate::versioning::{history, tags};
use crate::workspace::Known;

pub fn tag(markup: &mut Markup, statement: Decl) {
    let tag = statement.arg();
    if !tags::is_legal(tag) {
        return;
    }
    let settings = statement.schema().workspace().settings(&statement.file().path);
    markup.text("Tag ").code(shortened(tag)).paragraph();
    match (tags::registered(tag), settings.tags.get(tag), tags::prefix_of(tag)) {
        (Some(it), ..) => markup.text(it.meaning).paragraph().text(it.reference),
        (_, Some(description), _) => markup.text(shortened(description)),
        (.., Some(prefix)) if prefix.name == tags::IETF_PREFIX => {
            markup.text("The IANA registry has no such tag.")
        }
        (.., Some(prefix)) => markup.text(prefix.meaning).paragraph().text(prefix.reference),
        _ => {
            markup.text("Tags without a registered prefix are reserved for the future (RFC 8819).")
        }
    };
}

pub fn version(markup: &mut Markup, statement: Decl, known: Known) {
    let parsed = known.scheme().and_then(|scheme| Version::parse(statement.arg(), scheme).ok());
    let Some(version) = parsed else { return };
    let [major, minor, patch] = version.numbers();
    markup.text("Version ").code(statement.arg()).paragraph();
    markup.item().text(format!("Major {major}: rises with a change that breaks clients"));
    markup.item().text(format!("Minor {minor}: rises with a compatible change"));
    markup.item().text(format!("Patch {patch}: rises with an editorial change"));
    let changes = version.modifier.map(|modifier| match modifier {
        Modifier::Compatible => "compatible changes",
        Modifier::NonCompatible => "changes that break clients",
    });
    changes.map(|it| markup.item().text(format!("The patches of this branch hold {it} too")));
    if major == 0 {
        markup.item().text("Before 1.0.0, any release may break clients");
    }
    let revisions = history::revisions(statement.file());
    let declared = revisions.into_iter().filter_map(|it| Some((it.version.clone()?, it.date())));
    let mut earlier = declared.skip_while(|(it, _)| it.statement != *statement).skip(1);
    earlier.next().map(|(it, date)| markup.paragraph().text(format!("Follows {it} ({date}).")));
}

pub fn revision(markup: &mut Markup, statement: Decl) {
    let revisions = history::revisions(statement.file());
    let Some(revision) = revisions.iter().find(|it| it.statement == *statement) else { return };
    heading(markup, statement);
    revision.version.as_ref().map(|it| markup.text(format!("Version {it}")));
    revision.marker.map(|_| markup.paragraph().bold("Not backwards compatible"));
    documentation(markup, |keyword| statement.child(keyword));
}
