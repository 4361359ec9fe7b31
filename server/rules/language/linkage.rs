//! Imports, includes and submodules (RFC 7950 sections 5.1, 7.1.5, 7.1.6 and 12).

use rustc_hash::{FxHashMap, FxHashSet};

use super::helpers::{REFERRING, missing_revision};
use crate::rules::suggest::{did_you_mean, nearest};
use crate::rules::{Category, Cause, Check, Context, Fix, Rule};
use crate::schema::{Decl, Link, Module, Unit};
use crate::syntax::argument::name::is_identifier;
use crate::syntax::{Keyword, YangVersion, editing};
use crate::workspace::Severity;

pub static MODULE_NOT_FOUND: Rule = Rule {
    code: "module-not-found",
    category: Category::Language,
    severity: Severity::Error,
    summary: "An imported module or included submodule, or the revision asked for, is not found",
    explanation: "The message lists the places searched. Add a folder with `path` in `yangls.toml`, with `-p` or \
        with `YANG_MODPATH`. Names that would come from the missing file raise no further errors. A submodule \
        whose module is not found is checked on its own, with a warning. `yangls check` names each absent \
        module once, with the number of modules that need it.",
    checks: &[
        Check::File(|context, unit| unit.links().for_each(|link| not_found(context, link))),
        Check::File(orphan),
    ],
};

fn where_we_looked(context: &Context, statement: Decl) -> String {
    let places = context.workspace().searched_places(&statement.file().path);
    format!("looked in {places}. Add its folder to `path` in yangls.toml, or pass `-p DIR`")
}

fn not_found<'a>(context: &mut Context<'a>, link: Link<'a>) {
    let (statement, name) = (link.statement, link.statement.arg());
    let (workspace, from) = (context.workspace(), &statement.file().path);
    let kind = if statement.is(Keyword::Import) { "module" } else { "submodule" };
    if link.file.is_none() && is_identifier(name) {
        let names =
            if context.wants_suggestions() { workspace.module_names(from) } else { Vec::new() };
        let (_, fix) =
            did_you_mean(statement.value_span(), nearest(name, names.iter().map(String::as_str)));
        let message =
            format!("{kind} \"{name}\" not found; {}", where_we_looked(context, statement));
        context
            .report_argument(statement, message)
            .cause(Cause::Absent(name.to_owned()))
            .fixes(fix);
    } else if let Some(date) = missing_revision(link) {
        let candidates = workspace.candidates(from, name);
        let found: Vec<&str> =
            candidates.iter().map(|it| it.revision().unwrap_or("one with no revision")).collect();
        let (_, fix) = did_you_mean(date.value_span(), link.file.and_then(|it| it.revision()));
        let message = format!(
            "revision {} of {kind} \"{name}\" not found: found {}",
            date.arg(),
            found.join(", ")
        );
        let cause = Cause::Absent(format!("{name}@{}", date.arg()));
        context.report_argument(date, message).cause(cause).fixes(fix);
    }
}

fn orphan<'a>(context: &mut Context<'a>, unit: Unit<'a>) {
    let Some(belongs_to) = unit.root().and_then(|root| root.child(Keyword::BelongsTo)) else {
        return;
    };
    let name = belongs_to.arg();
    if unit.file().is_submodule() && unit.module().main() == unit && is_identifier(name) {
        let message = format!(
            "module \"{name}\" not found, so this submodule is checked alone; {}",
            where_we_looked(context, belongs_to)
        );
        context
            .report_argument(belongs_to, message)
            .cause(Cause::Absent(name.to_owned()))
            .severity(Severity::Warning);
    }
}

pub static INVALID_LINKAGE: Rule = Rule {
    code: "invalid-linkage",
    category: Category::Language,
    severity: Severity::Error,
    summary: "An import or include names a file that it may not",
    explanation: "Modules are imported and their own submodules are included, in one revision and in the same \
        YANG version. A YANG 1.1 module includes all its submodules itself. A YANG 1 module imports no YANG 1.1 \
        module by revision, and only one revision of a module; other tools accept several, so that is a warning. \
        Two modules never share a namespace.",
    checks: &[
        Check::File(|context, unit| unit.links().for_each(|link| wrong_file(context, link))),
        Check::File(repeated_links),
        Check::File(left_out_submodules),
        Check::Statements(&[Keyword::Namespace], shared_namespace),
    ],
};

fn wrong_file<'a>(context: &mut Context<'a>, link: Link<'a>) {
    let (statement, Some(file)) = (link.statement, link.file) else { return };
    let (name, own) = (statement.arg(), statement.module().name());
    let (ours, theirs) = (statement.unit().yang_version(), file.tree.yang_version());
    let message = match (statement.keyword(), file.belongs_to().filter(|_| file.is_submodule())) {
        (Keyword::Import, Some(owner)) => {
            format!("\"{name}\" is a submodule: import its module \"{owner}\"")
        }
        (Keyword::Import, None) if name == own => {
            "a module cannot import itself, nor a submodule its module".to_owned()
        }
        (Keyword::Import, None)
            if ours < theirs
                && link.unmet.is_none()
                && statement.child(Keyword::RevisionDate).is_some() =>
        {
            format!("a YANG 1 module cannot import the YANG 1.1 module \"{name}\" by revision")
        }
        (Keyword::Include, None) => {
            format!("\"{name}\" is not a submodule of \"{own}\": import it instead")
        }
        (Keyword::Include, Some(owner)) if owner != own => {
            format!("\"{name}\" belongs to \"{owner}\", not to \"{own}\"")
        }
        (Keyword::Include, _) if ours != theirs => {
            let version = if theirs == YangVersion::V1 { "1" } else { "1.1" };
            format!(
                "\"{name}\" is YANG {version}: a module and its submodules have the same `yang-version`"
            )
        }
        _ => return,
    };
    context.report_argument(statement, message);
}

fn repeated_links<'a>(context: &mut Context<'a>, unit: Unit<'a>) {
    let mut first_links: FxHashMap<&str, Link> = FxHashMap::default();
    for link in unit.links() {
        let (statement, name) = (link.statement, link.statement.arg());
        let first = *first_links.entry(name).or_insert(link);
        let revision = |link: Link<'a>| link.file.and_then(|file| file.revision());
        let is_dated = |link: Link| link.statement.child(Keyword::RevisionDate).is_some();
        let allows_several =
            statement.is(Keyword::Import) && unit.yang_version() == YangVersion::V1_1;
        if revision(first) != revision(link) && !allows_several {
            context
                .report_argument(
                    statement,
                    format!("another revision of \"{name}\" is in use already"),
                )
                .related(first.statement, "the other revision")
                .warning_if(statement.is(Keyword::Import) || !is_dated(first) || !is_dated(link));
        }
    }
}

fn left_out_submodules<'a>(context: &mut Context<'a>, unit: Unit<'a>) {
    let (module, Some(root)) = (unit.module(), unit.root()) else { return };
    if let Some(belongs_to) = root.child(Keyword::BelongsTo).filter(|_| unit.is_stray()) {
        let message = format!("module \"{}\" does not include this submodule", module.name());
        context.report_argument(belongs_to, message).severity(Severity::Warning);
    }
    if unit.file().is_submodule() || unit.yang_version() == YangVersion::V1 {
        return;
    }
    let included: FxHashSet<Unit> = unit.links().filter_map(|link| link.unit).collect();
    for link in unit.links().filter(|link| link.statement.is(Keyword::Include)) {
        let nested = link
            .unit
            .into_iter()
            .flat_map(Unit::links)
            .filter(|it| it.statement.is(Keyword::Include));
        if let Some(missing) = nested.filter_map(|it| it.unit).find(|it| !included.contains(it)) {
            let source = format!("include {};", missing.file().name());
            let message = format!(
                "this submodule includes \"{}\", so the module has to include it too",
                missing.file().name()
            );
            let fix = Fix::new(
                format!("Add `{source}`"),
                [editing::insert_after(*link.statement, &source)],
            );
            context.report_argument(link.statement, message).fix(fix.safe_if(true));
        }
    }
}

fn shared_namespace<'a>(context: &mut Context<'a>, statement: Decl<'a>) {
    let namespace = |module: Module<'a>| module.main().root()?.child(Keyword::Namespace);
    let others = context.schema.modules().filter(|it| !it.shares_namespace(statement.module()));
    if let Some(other) = others.filter_map(namespace).find(|it| it.arg() == statement.arg()) {
        let message = format!("module \"{}\" has this namespace too", other.module().name());
        context.report_argument(statement, message).related(other, "the same namespace");
    }
}

pub static DUPLICATE_PREFIX: Rule = Rule {
    code: "duplicate-prefix",
    category: Category::Language,
    severity: Severity::Error,
    summary: "One prefix is given to two modules",
    explanation: "The prefixes of a file, its own among them, are all different (RFC 7950 section 7.1.4).",
    checks: &[Check::Statements(&[Keyword::Module, Keyword::Submodule], duplicate_prefixes)],
};

fn duplicate_prefixes<'a>(context: &mut Context<'a>, root: Decl<'a>) {
    let holders = root.children().filter(|it| it.is(Keyword::BelongsTo) || it.is(Keyword::Import));
    let mut seen = FxHashMap::default();
    for (holder, prefix) in
        std::iter::once(root).chain(holders).filter_map(|it| Some((it, it.child(Keyword::Prefix)?)))
    {
        let (first_holder, first) = *seen.entry(prefix.arg()).or_insert((holder, prefix));
        if first != prefix {
            let message = format!(
                "prefix \"{}\" already stands for \"{}\"",
                prefix.arg(),
                first_holder.arg()
            );
            context.report_argument(prefix, message).related(first, "first given here");
        }
    }
}

pub static SUBMODULE_VISIBILITY: Rule = Rule {
    code: "submodule-visibility",
    category: Category::Language,
    severity: Severity::Error,
    summary: "A YANG 1 submodule uses a definition from a file that it does not include",
    explanation: "In YANG 1 a submodule has to include another submodule to use its definitions (RFC 6020 section \
        5.1). Tools disagree on whether it sees those of the module itself, so that is a warning. In YANG 1.1 it \
        sees them all.",
    checks: &[Check::Statements(REFERRING, submodule_visibility)],
};

fn submodule_visibility<'a>(context: &mut Context<'a>, statement: Decl<'a>) {
    let unit = statement.unit();
    let Some(root) = unit
        .root()
        .filter(|it| it.is(Keyword::Submodule) && unit.yang_version() == YangVersion::V1)
    else {
        return;
    };
    for reference in statement.references() {
        let home =
            reference.resolve().ok().map(Decl::unit).filter(|it| it.module() == unit.module());
        let Some(home) = home.filter(|&it| !sees(unit, it) && !statement.is_inside_opaque()) else {
            continue;
        };
        let (name, is_in_module) = (home.file().name(), !home.file().is_submodule());
        let source = format!("include {name};");
        let fix = (!is_in_module && context.wants_suggestions()).then(|| {
            Fix::new(
                format!("Add `{source}`"),
                [editing::insert_child(*root, Keyword::Include, &source)],
            )
        });
        let message = format!(
            "\"{}\" is defined in \"{name}\", which this YANG 1 submodule does not include",
            reference.name
        );
        context.report(unit, reference.span(), message).warning_if(is_in_module).fixes(fix);
    }
}

/// Whether `unit` is `other` or includes it, directly or not.
fn sees<'a>(unit: Unit<'a>, other: Unit<'a>) -> bool {
    let included = |it: Unit<'a>| {
        it.links().filter_map(|link| link.unit).filter(|it| it.module() == unit.module())
    };
    if unit == other || included(unit).any(|it| it == other) {
        return true;
    }
    let (mut visible, mut pending) = (FxHashSet::from_iter([unit]), vec![unit]);
    while let Some(next) = pending.pop().filter(|_| !visible.contains(&other)) {
        pending.extend(included(next).filter(|&it| visible.insert(it)));
    }
    visible.contains(&other)
}
