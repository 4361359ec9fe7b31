//! The guidelines for IETF modules (RFC 8407).

use crate::rules::context::NodeFault;
use crate::rules::{Category, Check, Context, Fix, Rule};
use crate::schema::{Config, Decl, Node, NodeKind};
use crate::syntax::substatements::Substatements;
use crate::syntax::{ArgumentKind, Edit, Keyword, YangVersion, editing, quoting};
use crate::workspace::Severity;

const MAX_IDENTIFIER_LENGTH: usize = 64;

pub static DOCUMENTATION: Rule = Rule {
    code: "guideline-documentation",
    category: Category::Style,
    severity: Severity::Error,
    summary: "A statement lacks the documentation that the guidelines require",
    explanation: "A module has `organization`, `contact`, `description` and a `revision`, a revision has a \
        `reference`, and each definition has a `description`. For enums and bits it is recommended, so a warning \
        (RFC 8407 sections 4.8, 4.11.3 and 4.14). Runs with `guidelines` on.",
    checks: &[Check::EveryStatement(documentation)],
};

fn documentation<'a>(context: &mut Context<'a>, statement: Decl<'a>) {
    use Keyword::*;
    let keyword = statement.keyword();
    let wanted: &[Keyword] = match keyword {
        Module | Submodule => &[Organization, Contact, Description, Revision],
        Revision => &[Reference],
        Case | Input | Output => &[],
        Augment | Enum | Bit => &[Description],
        _ if keyword.is_definition() || keyword.defines_schema_node() => &[Description],
        _ => &[],
    };
    let missing: Vec<Keyword> =
        wanted.iter().copied().filter(|&it| statement.child(it).is_none()).collect();
    if missing.is_empty() || statement.is_damaged() {
        return;
    }
    let names: Vec<String> = missing.iter().map(|it| format!("`{it}`")).collect();
    let insertable = missing.into_iter().filter(|&it| it != Revision);
    let insert = |it| {
        Fix::new(
            format!("Insert `{it}`"),
            [editing::insert_child(*statement, it, &format!("{it} \"\";"))],
        )
    };
    context
        .report_argument(
            statement,
            format!("{keyword} \"{}\" needs {}", statement.arg(), names.join(", ")),
        )
        .warning_if(matches!(keyword, Enum | Bit))
        .fixes(insertable.map(insert));
}

pub static BOILERPLATE: Rule = Rule {
    code: "guideline-boilerplate",
    category: Category::Style,
    severity: Severity::Warning,
    summary: "The module's description lacks a standard IETF paragraph",
    explanation: "It carries the IETF Trust copyright and licence, says which RFC the module is part of, and cites \
        BCP 14 if any description uses key words such as MUST (RFC 8407 sections 3.1 and 4.8 and appendix B). Runs \
        with `guidelines` on.",
    checks: &[Check::Statements(&[Keyword::Module, Keyword::Submodule], boilerplate)],
};

fn boilerplate<'a>(context: &mut Context<'a>, root: Decl<'a>) {
    let Some(description) = root.child(Keyword::Description) else { return };
    let text = description.arg().split_whitespace().collect::<Vec<_>>().join(" ");
    let says = |phrases: &[&str]| phrases.iter().all(|phrase| text.contains(phrase));
    let is_key_word = |word: &str| {
        matches!(
            word,
            "MUST" | "REQUIRED" | "SHALL" | "SHOULD" | "RECOMMENDED" | "MAY" | "OPTIONAL"
        )
    };
    let mut descriptions = root.descendants().filter(|it| it.is(Keyword::Description));
    let uses_key_words =
        descriptions.any(|it| it.arg().split(|c: char| !c.is_alphanumeric()).any(is_key_word));
    let paragraphs = [
        (
            "the IETF Trust copyright and licence",
            says(&["Copyright (c)", "IETF Trust", "BSD License", "license-info"]),
        ),
        (
            "the sentence on which RFC it is part of",
            says(&["part of RFC", "full legal notices"]) || root.arg().starts_with("iana-"),
        ),
        ("the BCP 14 paragraph on its key words", !uses_key_words || says(&["BCP 14", "8174"])),
    ];
    let missing: Vec<&str> =
        paragraphs.iter().filter(|(_, is_there)| !is_there).map(|&(name, _)| name).collect();
    if !missing.is_empty() {
        context.report_keyword(
            description,
            format!("the description lacks {}", missing.join(", and ")),
        );
    }
}

pub static NAMING: Rule = Rule {
    code: "guideline-naming",
    category: Category::Style,
    severity: Severity::Warning,
    summary: "A module name, namespace or identifier departs from the guidelines",
    explanation: "A module's name starts with `ietf-` or `iana-`, its namespace is `urn:ietf:params:xml:ns:yang:` \
        and that name, and no identifier is longer than 64 characters, which is an error (RFC 8407 sections 4.1, \
        4.3 and 4.9). Runs with `guidelines` on.",
    checks: &[Check::EveryStatement(naming)],
};

fn naming<'a>(context: &mut Context<'a>, statement: Decl<'a>) {
    let (keyword, is_root) = (statement.keyword(), statement.parent().is_none());
    if keyword.argument() == ArgumentKind::Identifier
        && statement.arg().len() > MAX_IDENTIFIER_LENGTH
    {
        let message = format!("an identifier has at most {MAX_IDENTIFIER_LENGTH} characters");
        context.report_argument(statement, message).severity(Severity::Error);
    } else if is_root && !["ietf-", "iana-"].iter().any(|start| statement.arg().starts_with(start))
    {
        context.report_argument(statement, "the name should start with \"ietf-\" or \"iana-\"");
    } else if keyword == Keyword::Namespace {
        let expected = format!("urn:ietf:params:xml:ns:yang:{}", statement.module().name());
        if statement.arg() != expected {
            let fix = Fix::new(
                "Change the namespace",
                [Edit::replace(statement.arg_span(), quoting::quote(&expected))],
            );
            context
                .report_argument(statement, format!("the namespace should be \"{expected}\""))
                .fix(fix);
        }
    }
}

pub static EXPLICIT_DEFAULT: Rule = Rule {
    code: "guideline-explicit-default",
    category: Category::Style,
    severity: Severity::Warning,
    summary: "A statement says what holds without it",
    explanation: "Such as `config true`, `status current` or `mandatory false` (RFC 8407 section 4.4). Runs with \
        `guidelines` on.",
    checks: &[Check::EveryStatement(explicit_default)],
};

fn explicit_default<'a>(context: &mut Context<'a>, statement: Decl<'a>) {
    use Keyword::*;
    let implied = match statement.keyword() {
        Status => "current",
        Mandatory | YinElement => "false",
        MinElements => "0",
        MaxElements => "unbounded",
        Config => "true",
        OrderedBy => "system",
        _ => return,
    };
    if statement.arg() == implied
        && !statement.parent().is_some_and(|it| it.is(Refine) || it.is(Deviate))
    {
        let fix = Fix::new("Remove it", [editing::remove(*statement)]);
        context
            .report_argument(
                statement,
                format!("`{} {implied}` holds without saying", statement.keyword()),
            )
            .fix(fix);
    }
}

pub static CANONICAL_ORDER: Rule = Rule {
    code: "guideline-order",
    category: Category::Style,
    severity: Severity::Warning,
    summary: "Substatements are not in the canonical order",
    explanation: "The order is that of the grammar in RFC 7950 section 14. `yangls fmt` restores it with \
        `canonical_order` set. Runs with `guidelines` on.",
    checks: &[Check::EveryStatement(|context, parent| {
        let table = Substatements::of(*parent);
        let ranked = parent.children().filter_map(|it| Some((table.slot(it.keyword())?.rank, it)));
        if let Some(((_, early), (_, late))) =
            ranked.clone().zip(ranked.skip(1)).find(|(a, b)| a.0 > b.0)
        {
            context.report_keyword(
                late,
                format!("`{}` should come before `{}`", late.keyword(), early.keyword()),
            );
        }
    })],
};

pub static TOP_LEVEL_MANDATORY: Rule = Rule {
    code: "guideline-top-level-mandatory",
    category: Category::Style,
    severity: Severity::Error,
    summary: "A top-level configuration node is mandatory",
    explanation: "The datastore would be invalid as soon as the module is loaded (RFC 8407 section 4.10). Runs with \
        `guidelines` on.",
    checks: &[Check::Parents(top_level_mandatory)],
};

fn top_level_mandatory<'a>(context: &mut Context<'a>, parent: Node<'a>) {
    for node in parent.children().take_while(|_| parent.kind() == NodeKind::Root) {
        let Some((mandatory, statement)) =
            node.mandatory_node(&|it| it.config() == Config::True).zip(node.decl())
        else {
            continue;
        };
        let cause =
            if mandatory == node { String::new() } else { format!(", through {mandatory}") };
        context.report_node(
            NodeFault::of(node, statement).against(parent),
            format!("the top-level {node} is mandatory{cause}"),
        );
    }
}

pub static SUBMODULE_REVISION: Rule = Rule {
    code: "guideline-submodule-revision",
    category: Category::Style,
    severity: Severity::Error,
    summary: "A submodule is newer than its module",
    explanation: "A module gets a new revision whenever one of its submodules does (RFC 8407 section 4.7). Runs with \
        `guidelines` on.",
    checks: &[Check::Statements(&[Keyword::Include], |context, include| {
        let theirs = include.unit().link(include.id()).and_then(|link| link.file?.revision());
        let ours = include.file().revision().filter(|_| !include.file().is_submodule());
        if let Some((ours, theirs)) = ours.zip(theirs).filter(|(ours, theirs)| ours < theirs) {
            context.report_argument(
                include,
                format!("this submodule's revision {theirs} is newer than the module's {ours}"),
            );
        }
    })],
};

pub static PORTABILITY: Rule = Rule {
    code: "guideline-portability",
    category: Category::Style,
    severity: Severity::Warning,
    summary: "`deref()` stands where the RFCs do not allow it",
    explanation: "Common tools accept `deref()` in a leafref's `path` and in YANG 1, and so does yangls, but neither \
        is standard. Runs with `guidelines` on.",
    checks: &[Check::Statements(
        &[Keyword::Path, Keyword::Must, Keyword::When],
        |context, statement| {
            let is_standard = !statement.is(Keyword::Path)
                && statement.unit().yang_version() == YangVersion::V1_1;
            if let Some(start) = statement.arg().find("deref(").filter(|_| !is_standard) {
                let span = statement.span_of(start..start + "deref".len());
                context.report(
                    statement.unit(),
                    span,
                    "deref() is standard only in the `must` and `when` of YANG 1.1",
                );
            }
        },
    )],
};
