//! What has changed since the released revision, and whether the history says so.

#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::path::PathBuf;

use rustc_hash::FxHashSet;

use super::{Category, Check, Context, FileOperation, Fix, Front, Related, Rule};
use crate::schema::{Decl, Unit};
use crate::syntax::{IgnoreComment, Keyword};
use crate::versioning::compare::{Assessment, Change, Class, Fault, Release, Review};
use crate::versioning::{history, naming};
use crate::workspace::Severity;

pub(super) static RULES: &[&Rule] =
    &[&BREAKING_CHANGE, &REVISION_MISSING, &VERSION_BUMP_TOO_SMALL, &NOT_COMPARED, &MODULE_REMOVED];

/// How many changes one message spells out.
const MAX_TOLD: usize = 3;

/// How many changes one diagnostic points at.
const MAX_RELATED: usize = 20;

static BREAKING_CHANGE: Rule = Rule {
    code: Fault::BreakingChange.code(),
    category: Category::Versioning,
    severity: Severity::Warning,
    summary: "A change since the baseline breaks clients, and the newest revision does not say so",
    explanation: "RFC 7950 section 11 lists the changes that a published module may undergo. Any other is declared by a \
        new major version, by the `non-backwards-compatible` marker in a module without versions, and by both in a \
        module that imports `ietf-yang-revisions`. The baseline is the `baseline` setting or `--baseline`; without \
        one, an editor takes the file at git's HEAD, else the preceding revision in the workspace. An ignore comment \
        with a reason waives a reviewed change, and `[compatibility]` sets the team's class for a kind of change.",
    checks: &[Check::Module(review::<0>)],
};

static REVISION_MISSING: Rule = Rule {
    code: Fault::RevisionMissing.code(),
    category: Category::Versioning,
    severity: Severity::Info,
    summary: "The module has changed since the baseline and has no new revision",
    explanation: "Every published change needs a new `revision` (RFC 7950 section 11), a change in a submodule too. \
        This is an error in `yangls check` with a baseline. The fix adds today's revision, with the version that the \
        changes require and a description drafted from them.",
    checks: &[Check::Module(review::<1>)],
};

static VERSION_BUMP_TOO_SMALL: Rule = Rule {
    code: Fault::VersionTooSmall.code(),
    category: Category::Versioning,
    severity: Severity::Error,
    summary: "The changes since the baseline are larger than the new version says",
    explanation: "A breaking change needs a new major number, a compatible one a new minor number, and an editorial one \
        a new patch number; on a branch, a modifier can say it instead. After a 0.y.z or a pre-release, any new \
        version will do (draft-ietf-netmod-yang-semver section 4.5).",
    checks: &[Check::Module(review::<2>)],
};

static NOT_COMPARED: Rule = Rule {
    code: Fault::NotCompared.code(),
    category: Category::Versioning,
    severity: Severity::Warning,
    summary: "The module, or a part of it, cannot be compared with the baseline that is set",
    explanation: "The released revision has a syntax error, or its file holds no module, as when a git filter such \
        as LFS stores it, or a name in what changed does not resolve. A breaking change could then go \
        unreported.",
    checks: &[Check::Module(review::<3>)],
};

static MODULE_REMOVED: Rule = Rule {
    code: Fault::ModuleRemoved.code(),
    category: Category::Versioning,
    severity: Severity::Warning,
    summary: "A module of the baseline is gone",
    explanation: "Deleting or renaming a released module breaks its clients and importers, and so does going back to \
        an earlier revision. `yangls check` reports this for the folders that it is given, at the file of the \
        baseline. List a module whose removal has been reviewed in `retired` under `[compatibility]`.",
    checks: &[],
};

/// The rules share one comparison, which the first of them that is on makes for all.
fn review<const RULE: usize>(context: &mut Context) {
    let is_on = |rule: &&Rule| context.settings.severity_of(rule.code) != Some(None);
    // A gate does not wait for other errors to be mended, as those may be silenced or old.
    let is_gate = Fault::ALL.iter().any(|it| context.settings.denies(it.code()));
    if RULES[..RULE].iter().any(is_on) || (RULES[RULE].code == NOT_COMPARED.code && !is_gate) {
        return;
    }
    let review = Review::of(context.schema, context.front == Front::Editor);
    report_omission(context, review.as_ref(), is_gate);
    let Some(review) = review.filter(|it| is_gate || it.is_certain()) else { return };
    // A submodule speaks before its module, as the fix in its own file is the nearer one.
    let units: Vec<Unit> =
        context.schema.module().units().filter(|&it| context.covers(it)).collect();
    for unit in units.into_iter().rev() {
        let Some(assessment) = review.assess(unit, context.workspace()) else { continue };
        let Some((root, release)) = unit.root().zip(assessment.release()) else { continue };
        let version = release.version.as_ref().map(|it| assessment.spelled(it));
        let new_path = naming::path_for(unit.file(), Some(&release.date), version.as_deref())
            .filter(|path| !context.workspace().exists(path));
        let case = Case { review: &review, assessment, release, version, new_path, root };
        if !is_gate && case.is_half_written(context) {
            continue;
        }
        for fault in case.assessment.faults() {
            match fault {
                Fault::BreakingChange => case.breaking_changes(context),
                Fault::RevisionMissing => case.missing_revision(context),
                Fault::VersionTooSmall => case.small_version(context),
                // Those are the whole module's, and a whole run's.
                Fault::NotCompared | Fault::ModuleRemoved => {}
            }
        }
    }
}

/// A module's own errors already say that it is not fine.
fn report_omission(context: &mut Context, review: Option<&Review>, is_gate: bool) {
    let unit = context.schema.unit();
    let (Some(baseline), Some(root)) = (context.settings.baseline.clone(), unit.root()) else {
        return;
    };
    let has_errors = !is_gate && context.has_errors();
    let name = &baseline.name;
    context.rule = &NOT_COMPARED;
    let unreadable =
        format!("not compared with {name}: the revision there is not well-formed YANG");
    // The old module includes today's submodule in place of one that it cannot read.
    for part in context.schema.module().units().filter(|&it| it != unit) {
        let old = context.covers(part).then(|| context.workspace().baseline(part.file(), false));
        if let (Some(Ok(Some((_, old, _)))), Some(root)) = (old, part.root())
            && old.name().is_empty()
        {
            context.report_argument(root, unreadable.clone());
        }
    }
    let message = match review.map(Review::gaps) {
        Some(gaps) => {
            let assessment = review
                .filter(|_| !gaps.is_empty())
                .and_then(|it| it.assess(unit, context.workspace()));
            if assessment.is_some_and(|it| !it.has_fault(Fault::NotCompared)) {
                return;
            }
            let Some(gap) = gaps.iter().find(|gap| !gap.is_in_new || !has_errors) else { return };
            let side = if gap.is_in_new { "" } else { "there, " };
            format!("not compared in full with {name}: {side}{}", gap.message)
        }
        None if context.schema.module().units().all(|it| it.tree().is_well_formed())
            && matches!(context.workspace().baseline(unit.file(), false), Ok(Some(_))) =>
        {
            unreadable
        }
        None => return,
    };
    context.report_argument(root, message);
}

/// A file whose history has yet to tell of its changes.
struct Case<'a, 'r> {
    review: &'r Review,
    assessment: Assessment,
    release: Release,
    version: Option<String>,
    /// If the release would make the file's name wrong, and the right one is free.
    new_path: Option<PathBuf>,
    root: Decl<'a>,
}

impl<'a> Case<'a, '_> {
    /// Whether a statement that changed is itself in error, so that its meaning is not known yet.
    fn is_half_written(&self, context: &Context) -> bool {
        let errors = (context.diagnostics.iter())
            .filter(|it| it.severity == Severity::Error && it.rule.category == Category::Language);
        let faulty: FxHashSet<_> = errors
            .filter_map(|it| {
                Some((&it.file.path, it.file.tree.statement_at(it.span.start())?.id()))
            })
            .collect();
        let is_faulty =
            |it: &Change| faulty.contains(&(&it.new.file.path, it.new.statement().id()));
        let is_grave = |it: &&Change| it.class > Class::Editorial;
        !faulty.is_empty() && self.assessment.comparison.counted().filter(is_grave).any(is_faulty)
    }

    fn newest_revision(&self) -> Decl<'a> {
        let newest = history::revisions(self.root.file()).into_iter().next();
        newest.map_or(self.root, |it| self.root.unit().decl(it.statement.id()))
    }

    fn statement_with(&self, fault: Fault) -> Decl<'a> {
        self.assessment.statement_with(fault).map_or(self.root, |it| self.root.unit().decl(it.id()))
    }

    fn gravest(&self) -> Vec<&Change> {
        let own = self.assessment.comparison.changes.iter().filter(|it| !it.is_inherited);
        let gravest: Vec<_> =
            own.clone().filter(|it| it.counts() && it.class == self.assessment.class).collect();
        // Waived changes are edits still.
        if gravest.is_empty() { own.collect() } else { gravest }
    }

    fn fix(&self, title: String) -> Fix {
        let file_operation = self.new_path.clone().map(FileOperation::Rename);
        Fix { file_operation, ..Fix::new(title, self.release.edits.clone()) }
    }

    fn breaking_changes(&self, context: &mut Context<'a>) {
        let breaking: Vec<&Change> =
            self.assessment.comparison.counted().filter(|it| it.class == Class::Breaking).collect();
        // Most likely a published module, which its reader cannot mend.
        let is_bystander = self.review.is_by_chance && self.assessment.scheme.is_none();
        let is_summary = is_bystander && breaking.len() > MAX_TOLD;
        let mut by_statement = BTreeMap::<_, (Decl, Vec<&Change>)>::new();
        for change in breaking {
            let statement = if is_summary {
                self.newest_revision()
            } else {
                self.statement_of(change, context)
            };
            by_statement.entry(statement.key()).or_insert((statement, Vec::new())).1.push(change);
        }
        let title = match &self.version {
            Some(version) => format!("Declare the breaking change as version {version}"),
            None => "Declare the breaking change".to_owned(),
        };
        context.rule = &BREAKING_CHANGE;
        for (statement, changes) in by_statement.into_values() {
            let mut message =
                format!("breaking since {}: {}", self.review.baseline, told(&changes));
            let is_in_file = statement.unit() == self.root.unit();
            if !is_in_file {
                message += &format!("; module \"{}\" has to declare it too", self.root.arg());
            }
            message += &idle_comment(statement).unwrap_or_default();
            let related =
                changes.iter().take(MAX_RELATED).filter_map(|it| self.related(it, statement));
            context
                .report_argument(statement, message)
                .severity(if is_summary { Severity::Info } else { Severity::Warning })
                .with(|diagnostic| diagnostic.related.extend(related))
                .fixes(is_in_file.then(|| self.fix(title.clone())));
        }
    }

    /// The statement that changed, or else the `include` of the file that has it.
    fn statement_of(&self, change: &Change, context: &Context<'a>) -> Decl<'a> {
        let name = change.new.file.name();
        let holder = self.root.module().units().find(|it| it.file().name() == name);
        match holder.filter(|&unit| context.covers(unit)) {
            Some(unit) => unit.decl(change.new.statement().id()),
            None => self
                .root
                .children_of(Keyword::Include)
                .find(|it| it.arg() == name)
                .unwrap_or(self.root),
        }
    }

    /// Where the change is, if the diagnostic is elsewhere. The old file may be in git alone.
    fn related(&self, change: &Change, underlined: Decl) -> Option<Related> {
        let statement = change.new.statement();
        (statement != *underlined).then(|| Related {
            file: change.new.file.clone(),
            span: statement.arg_span(),
            message: change.message.clone(),
        })
    }

    fn missing_revision(&self, context: &mut Context<'a>) {
        let (class, baseline, date) =
            (self.assessment.class.name(), &self.review.baseline, &self.release.date);
        let with_version =
            self.version.as_ref().map_or(String::new(), |it| format!(" with version {it}"));
        let need =
            format!("the {class} changes since {baseline} need a new revision{with_version}");
        let message = match self.assessment.date_fault() {
            Some(cause) => format!("{cause}: {need}, and a later date"),
            None => format!("{need}: {}", told(&self.gravest())),
        };
        let title = match self.assessment.misdated_revision() {
            Some(_) => format!("Change the date to {date}"),
            None => format!("Add revision {date}{with_version}"),
        };
        let severity =
            if context.front == Front::Editor { Severity::Info } else { Severity::Error };
        context.rule = &REVISION_MISSING;
        context
            .report_argument(self.statement_with(Fault::RevisionMissing), message)
            .severity(severity)
            .fix(self.fix(title));
    }

    fn small_version(&self, context: &mut Context<'a>) {
        let Case { assessment, review, .. } = self;
        let Some(required) = &self.version else { return };
        let declared = assessment.new.version();
        let is_version =
            |it: Decl| it.file().known_extension(*it).is_some_and(|it| it.scheme().is_some());
        // That is for `version-invalid` to say.
        if declared.is_none() && self.newest_revision().children().any(is_version) {
            return;
        }
        let (statement, gravest) = (self.statement_with(Fault::VersionTooSmall), self.gravest());
        let message = format!(
            "the {} changes since {} need version {required}, {}: {}",
            assessment.class.name(),
            review.baseline,
            declared.map_or("and the revision has none".into(), |it| format!("not {it}")),
            told(&gravest),
        );
        let related = gravest.iter().take(MAX_RELATED).filter_map(|it| self.related(it, statement));
        context.rule = &VERSION_BUMP_TOO_SMALL;
        context
            .report(statement.unit(), statement.value_span(), message)
            .warning_if(gravest.iter().all(|change| change.is_unproven))
            .with(|diagnostic| diagnostic.related.extend(related))
            .fix(self.fix(format!("Change the version to {required}")));
    }
}

/// Why an ignore comment right before the statement, or before one around it, has waived nothing.
fn idle_comment(statement: Decl) -> Option<String> {
    let text = statement.tree().text();
    let comment = IgnoreComment::all(statement.tree()).find(|comment| {
        let next = text.len() - text[comment.span.end()..].trim_start().len();
        comment.codes().any(|it| it == BREAKING_CHANGE.code)
            && statement.with_ancestors().any(|it| it.span().start() == next)
    })?;
    Some(match comment.reason {
        "" => "; the ignore comment waives it only with a reason".into(),
        _ => "; the ignore comment is released already, so give this change a reason of its own"
            .into(),
    })
}

fn told(changes: &[&Change]) -> String {
    let tell = |it: &&Change| {
        format!("{}: {}{}", it.path, it.message, if it.is_unproven { " (unproven)" } else { "" })
    };
    let mut parts: Vec<String> = changes.iter().take(MAX_TOLD).map(tell).collect();
    parts.extend(
        (changes.len() > MAX_TOLD).then(|| format!("and {} more", changes.len() - MAX_TOLD)),
    );
    parts.join("; ")
}
