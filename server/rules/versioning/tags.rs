//! Module tags (RFC 8819 sections 2 and 3.1).

use rustc_hash::FxHashMap;

use super::helpers::{known_with_argument, value_of};
use crate::rules::suggest::nearest;
use crate::rules::{Category, Check, Context, Fix, Rule};
use crate::schema::{Decl, Unit};
use crate::syntax::instance::IETF_NAMESPACES;
use crate::syntax::quoting::quote;
use crate::syntax::{Edit, Keyword, editing};
use crate::versioning::tags::{self, IETF_PREFIX, PREFIXES, REGISTERED};
use crate::workspace::{Known, Severity};

fn tag_of<'a>(statement: Decl<'a>) -> Option<&'a str> {
    (known_with_argument(statement) == Some(Known::ModuleTag)).then(|| statement.arg())
}

fn legal_tag_of<'a>(statement: Decl<'a>) -> Option<&'a str> {
    tag_of(statement).filter(|tag| tags::is_legal(tag))
}

fn change_to(statement: Decl, tag: &str) -> Fix {
    Fix::new(format!("Change to \"{tag}\""), [Edit::replace(statement.arg_span(), quote(tag))])
}

pub static TAG_INVALID: Rule = Rule {
    code: "tag-invalid",
    category: Category::Versioning,
    severity: Severity::Error,
    summary: "A module tag is empty, or holds a tab or a line break",
    explanation: "A tag has at least one character, and no tab, carriage return or line feed (RFC 8819 section 2).",
    checks: &[Check::KnownExtensions(invalid)],
};

fn invalid<'a>(context: &mut Context<'a>, statement: Decl<'a>) {
    let message = match tag_of(statement).filter(|tag| !tags::is_legal(tag)) {
        Some("") => "a tag cannot be empty",
        Some(tag) if tag.contains('\t') => "a tag cannot hold a tab",
        Some(_) => "a tag cannot hold a line break",
        None => return,
    };
    context.report(statement.unit(), value_of(statement), message);
}

pub static TAG_UNREGISTERED: Rule = Rule {
    code: "tag-unregistered",
    category: Category::Versioning,
    severity: Severity::Warning,
    summary: "An `ietf:` tag is not in the IANA registry",
    explanation: "Every tag with the prefix `ietf:` is registered (RFC 8819 section 2.1). Give a tag of your own the \
        prefix `vendor:` or `user:`. A tag that was registered after RFC 8819, or that your document registers, is \
        accepted once it is listed under `[tags]` in `yangls.toml`.",
    checks: &[Check::KnownExtensions(unregistered)],
};

fn unregistered<'a>(context: &mut Context<'a>, statement: Decl<'a>) {
    let Some(tag) = legal_tag_of(statement).filter(|tag| tag.starts_with(IETF_PREFIX)) else {
        return;
    };
    if tags::registered(tag).is_none() && !context.settings.tags.contains_key(tag) {
        let fix =
            context.wants_suggestions().then(|| change_to(statement, nearest_registered(tag)));
        let message = format!(
            "\"{tag}\" is not a registered tag; one of your own starts with \"vendor:\" or \"user:\""
        );
        context.report(statement.unit(), value_of(statement), message).fixes(fix);
    }
}

/// The tag that `tag` misspells, else one that it is a part of, else the most similar.
fn nearest_registered(tag: &str) -> &'static str {
    const LONGEST_COMPARED: usize = 64;
    let names = || REGISTERED.iter().map(|it| it.name);
    let tag = tag[..tag.floor_char_boundary(LONGEST_COMPARED)].to_ascii_lowercase();
    let word = |name: &'static str| &name[IETF_PREFIX.len()..];
    let typed = &tag[IETF_PREFIX.len()..];
    let similarity = |name| strsim::jaro_winkler(typed, word(name));
    let misspelled = nearest(typed, names().map(word));
    names()
        .find(|&name| Some(word(name)) == misspelled)
        .or_else(|| names().find(|&name| word(name).contains(typed)))
        .or_else(|| names().max_by(|a, b| similarity(a).total_cmp(&similarity(b))))
        .unwrap_or(REGISTERED[0].name)
}

pub static TAG_RESERVED_PREFIX: Rule = Rule {
    code: "tag-reserved-prefix",
    category: Category::Versioning,
    severity: Severity::Info,
    summary: "A tag starts with none of `ietf:`, `vendor:` and `user:`",
    explanation: "Such a tag is legal, but reserved for future standards, which may give it another meaning (RFC 8819 \
        section 2.4).",
    checks: &[Check::KnownExtensions(reserved_prefix)],
};

fn reserved_prefix<'a>(context: &mut Context<'a>, statement: Decl<'a>) {
    let Some(tag) = legal_tag_of(statement).filter(|tag| tags::prefix_of(tag).is_none()) else {
        return;
    };
    let after_miscased = PREFIXES.iter().find_map(|prefix| {
        let (start, rest) = tag.split_at_checked(prefix.name.len())?;
        start.eq_ignore_ascii_case(prefix.name).then_some(rest)
    });
    let prefixed =
        PREFIXES.iter().map(|it| format!("{}{}", it.name, after_miscased.unwrap_or(tag)));
    let usable =
        prefixed.filter(|it| !it.starts_with(IETF_PREFIX) || tags::registered(it).is_some());
    let message = format!(
        "\"{tag}\" is reserved for future use: a tag should start with \"ietf:\", \"vendor:\" or \"user:\""
    );
    let fixes = usable.map(|it| change_to(statement, &it));
    context.report(statement.unit(), value_of(statement), message).fixes(fixes);
}

pub static TAG_NOT_IETF: Rule = Rule {
    code: "tag-not-ietf",
    category: Category::Versioning,
    severity: Severity::Warning,
    summary: "An IETF module has a tag that is not an `ietf:` tag",
    explanation: "The tags of a module on the IETF standards track are IETF tags (RFC 8819 section 3.1). A module \
        counts as the IETF's if its namespace starts with `urn:ietf:params:xml:ns:yang:`.",
    checks: &[Check::KnownExtensions(not_ietf)],
};

fn not_ietf<'a>(context: &mut Context<'a>, statement: Decl<'a>) {
    let Some(tag) = legal_tag_of(statement).filter(|tag| !tag.starts_with(IETF_PREFIX)) else {
        return;
    };
    let namespace =
        statement.module().main().root().and_then(|it| it.child_arg(Keyword::Namespace));
    if namespace.is_some_and(|it| it.starts_with(IETF_NAMESPACES)) {
        let message = format!("an IETF module has only \"ietf:\" tags, and \"{tag}\" is not one");
        context.report(statement.unit(), value_of(statement), message);
    }
}

pub static TAG_DUPLICATE: Rule = Rule {
    code: "tag-duplicate",
    category: Category::Versioning,
    severity: Severity::Warning,
    summary: "A file has the same tag twice",
    explanation: "A module's tags are a set, so the second statement says nothing.",
    checks: &[Check::File(duplicates)],
};

fn duplicates<'a>(context: &mut Context<'a>, unit: Unit<'a>) {
    let mut seen = FxHashMap::default();
    for statement in tags::of(unit.file()).map(|it| unit.decl(it.id())) {
        let Some(tag) = legal_tag_of(statement) else { continue };
        let first = *seen.entry(tag).or_insert(statement);
        if first != statement {
            let fix = Fix::new("Remove the repeated tag", [editing::remove(*statement)]);
            context
                .report(
                    unit,
                    value_of(statement),
                    format!("the module has the tag \"{tag}\" already"),
                )
                .related(first, "the first one")
                .fix(fix.safe_if(statement.block_span().is_none()));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::check;
    use crate::rules::testing::check_fix;

    #[test]
    fn tags_under_any_prefix() {
        check(
            r#"
//- yangls.toml
[tags]
"ietf:brand-new" = "Registered by our draft"
//- m.yang
@ import ietf-module-tags { prefix x; }
x:module-tag "ietf:routing";
x:module-tag "ietf:brand-new";
x:module-tag "vendor:example.com:two words";
x:module-tag "";
//           ^^ tag-invalid: empty
x:module-tag "user:a\tb";
//            ^^^^^^^^^ tag-invalid: tab
x:module-tag "user:a\nb";
//            ^^^^^^^^^ tag-invalid: line break
x:module-tag ietf:routng;
//           ^^^^^^^^^^^ tag-unregistered
x:module-tag "lab";
//            ^^^ tag-reserved-prefix
x:module-tag 'ietf:routing';
//            ^^^^^^^^^^^^ tag-duplicate
"#,
        );
    }

    #[test]
    fn an_extension_of_the_same_name_from_another_module_is_no_tag() {
        check("@ extension module-tag { argument a; } m:module-tag \"\";");
    }

    #[test]
    fn an_ietf_module_and_its_submodules_have_only_ietf_tags() {
        check(
            r#"
//- m.yang
module m { namespace "urn:ietf:params:xml:ns:yang:m"; prefix m; include s; }
//- s.yang
submodule s { belongs-to m { prefix m; } import ietf-module-tags { prefix t; }
  t:module-tag ietf:qos; t:module-tag user:mine; }
//                                    ^^^^^^^^^ tag-not-ietf
"#,
        );
    }

    #[test]
    fn fixes() {
        for (tags, title, expected) in [
            ("t:module-tag ietf:routng;", "ietf:routing", "tag \"ietf:routing\";"),
            ("t:module-tag ietf:QoS;", "ietf:qos", "tag \"ietf:qos\";"),
            ("t:module-tag ietf:link;", "ietf:link-management", "\"ietf:link-management\""),
            ("t:module-tag ietf:secure-stüff;", "ietf:security", "\"ietf:security\""),
            ("t:module-tag routing;", "ietf:routing", "tag \"ietf:routing\";"),
            ("t:module-tag Vendor:a;", "vendor:a", "tag \"vendor:a\";"),
            ("t:module-tag 'a' + 'b';", "user:ab", "tag \"user:ab\";"),
            ("t:module-tag user:a; t:module-tag user:a;", "Remove", "t; } t:module-tag user:a;\n"),
        ] {
            check_fix(
                &format!("@ import ietf-module-tags {{ prefix t; }} {tags}\n"),
                title,
                expected,
            );
        }
    }
}
