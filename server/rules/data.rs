//! The codes of the faults in instance data. `crate::data` finds them, so these rules have no checks.

use super::{Category, Rule};
use crate::data::{Code, Fault};
use crate::workspace::{Settings, Severity};

const fn rule(
    code: &'static str,
    severity: Severity,
    summary: &'static str,
    explanation: &'static str,
) -> Rule {
    Rule { code, category: Category::Data, severity, summary, explanation, checks: &[] }
}

macro_rules! rules {
    ($($variant:ident => $name:ident = $rule:expr;)*) => {
        $(static $name: Rule = $rule;)*

        pub(super) static RULES: &[&Rule] = &[$(&$name),*];

        fn rule_of(code: Code) -> &'static Rule {
            match code {
                $(Code::$variant => &$name),*
            }
        }
    };
}

/// `None` if the settings turn the rule off. They do not raise a fault that is in doubt.
pub fn judge(fault: &Fault, settings: &Settings) -> Option<(&'static Rule, Severity)> {
    let rule = rule_of(fault.code);
    let severity = settings.severity_of(rule.code).unwrap_or(Some(rule.severity))?;
    Some((
        rule,
        if fault.severity > rule.severity { severity.max(fault.severity) } else { severity },
    ))
}

/// For a reader that has no other place for the path.
pub fn with_path(message: &str, path: &str) -> String {
    if path == "/" { message.to_owned() } else { format!("{message}\nat {path}") }
}

rules! {
    Syntax => SYNTAX = rule(
        "data-syntax",
        Severity::Error,
        "The data is not well-formed XML or JSON",
        "Several top-level elements and NETCONF's framing are fine. A `<!DOCTYPE>` is refused and \
         no entity is expanded. After an error that leaves the nesting in doubt, values are still \
         checked and constraints are not.",
    );
    Envelope => ENVELOPE = rule(
        "data-envelope",
        Severity::Error,
        "A NETCONF or RESTCONF envelope is wrong",
        "An `rpc` holds one operation, a `notification` has an `eventTime`, and a document of \
         type `rpc`, `reply` or `notif` holds such a node.",
    );
    UnknownNode => UNKNOWN_NODE = rule(
        "data-unknown-node",
        Severity::Error,
        "No module defines the node at this place",
        "The name is misspelt, is in another namespace or module, or belongs elsewhere. With `-m` \
         or a library, so is data of a module that the set does not have. The fix corrects the \
         name or the namespace.",
    );
    NotAllowed => NOT_ALLOWED = rule(
        "data-not-allowed",
        Severity::Error,
        "The node is defined, but cannot be here",
        "A feature or a deviation removes it, its module is only imported, it is state in a \
         configuration, or it stands beside an operation (RFC 7950 section 8.1).",
    );
    Encoding => ENCODING = rule(
        "data-encoding",
        Severity::Error,
        "The node has the wrong form for its encoding",
        "In JSON a list is an array, a 64-bit number is a string, and `empty` is `[null]` (RFC \
         7951 sections 5 and 6). In XML a leaf holds text and a container holds elements.",
    );
    Value => INVALID_VALUE = rule(
        "data-invalid-value",
        Severity::Error,
        "The value is not of its type",
        "RFC 7950 section 9. The message has the `error-message` of the restriction, if there is \
         one. An identity has to be of an implemented module.",
    );
    Annotation => ANNOTATION = rule(
        "data-annotation",
        Severity::Error,
        "An attribute or a metadata member is wrong",
        "An annotation needs an `md:annotation` that defines it (RFC 7952). The attributes of an \
         edit, of with-defaults and of origins are known without their modules.",
    );
    Missing => MISSING_NODE = rule(
        "data-missing-node",
        Severity::Error,
        "A key, a mandatory node or an entry is missing",
        "It is reported at the nearest ancestor that is written. A container without presence \
         counts as there. Only keys are needed in data of type `get` or `edit`.",
    );
    Duplicate => DUPLICATE = rule(
        "data-duplicate",
        Severity::Error,
        "A node, a key or a unique value is there twice",
        "Values are compared in canonical form, and defaults count for `unique` (RFC 7950 section \
         7.8.3).",
    );
    TooMany => TOO_MANY = rule(
        "data-too-many",
        Severity::Error,
        "A list or a leaf-list has more entries than max-elements",
        "It is reported at the first entry too many (RFC 7950 section 7.7.6).",
    );
    Choice => CHOICE = rule(
        "data-choice",
        Severity::Error,
        "Two cases of one choice have data",
        "RFC 7950 section 7.9. For an empty container without presence it is a warning.",
    );
    When => WHEN = rule(
        "data-when",
        Severity::Error,
        "A node is there although its when is false",
        "RFC 7950 section 7.21.5. The message has the values that the expression read.",
    );
    Must => MUST = rule(
        "data-must",
        Severity::Error,
        "A must is false",
        "The message is the module's `error-message`, with the values that the expression read. \
         Defaults in use and containers without presence are checked too (RFC 7950 section \
         7.5.3).",
    );
    Reference => REFERENCE = rule(
        "data-reference",
        Severity::Error,
        "A leafref or an instance-identifier has no target",
        "Unless it has `require-instance false` (RFC 7950 sections 9.9 and 9.13). In a union, the \
         later members are tried first.",
    );
    Nonstandard => NONSTANDARD = rule(
        "data-nonstandard",
        Severity::Warning,
        "The RFC forbids this form, but its meaning is clear",
        "A JSON member that repeats its parent's module, keys or parameters out of order, \
         whitespace around a number or a wrapped value, or an `operation` in no namespace. A \
         strict server refuses them.",
    );
    Unchecked => UNCHECKED = rule(
        "data-unchecked",
        Severity::Warning,
        "A part of the data could not be checked",
        "Its module is not found, it is mounted, or a constraint reads a datastore that was not \
         given. Each cause is told once. It is an info for what no module describes, such as the \
         content of `anydata`.",
    );
    Limit => LIMIT_EXCEEDED = rule(
        "data-limit-exceeded",
        Severity::Error,
        "The data is past a limit",
        "The [limits](performance.md#limits) are far above real data. What lies past one is not \
         checked.",
    );
}
