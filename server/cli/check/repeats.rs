//! Reports a mistake once, however many files of a run suffer from it.

use std::collections::{BTreeMap, BTreeSet};

use crate::cli::findings::{Cause, Finding, Place};
use crate::workspace::Severity;

/// GitHub refuses a whole SARIF file for one result with more.
const MAX_RELATED: usize = 1_000;

/// Of the findings with one cause, keeps the one at the cause, or else the first of the gravest.
/// What is kept is as grave as what goes, so the exit status stays the same.
pub fn fold(findings: &mut Vec<Finding>) {
    let mut repeats = BTreeMap::<_, Vec<usize>>::new();
    let mut originals = BTreeMap::<&Place, Vec<usize>>::new();
    for (index, finding) in findings.iter().enumerate() {
        if let Some(cause) = &finding.cause {
            // One statement of a grouping can be wrong in several ways.
            let fault = matches!(cause, Cause::Grouping(_) | Cause::Typedef(_))
                .then_some((finding.code, &finding.message));
            repeats.entry((cause, fault)).or_default().push(index);
        } else {
            originals.entry(&finding.place).or_default().push(index);
        }
    }
    let groups: Vec<(Option<usize>, Vec<usize>)> = (repeats.into_iter())
        .map(|((cause, fault), members)| {
            let at_cause = match cause {
                Cause::Absent(_) => None,
                Cause::Grouping(place) | Cause::Typedef(place) | Cause::Syntax(place) => {
                    originals.get(place)
                }
            };
            let is_original = |index: &usize| match fault {
                Some((code, _)) => findings[*index].code == code,
                None => findings[*index].severity == Severity::Error,
            };
            (at_cause.into_iter().flatten().copied().find(is_original), members)
        })
        .collect();

    let mut is_dropped = vec![false; findings.len()];
    for (original, members) in groups {
        let rank = |&index: &usize| (findings[index].severity, is_indirect(&findings[index]));
        let Some(gravest) = members.iter().copied().min_by_key(rank) else { continue };
        let kept = original.unwrap_or(gravest);
        members.iter().for_each(|&index| is_dropped[index] = index != kept);
        match original {
            Some(_) => {
                findings[kept].severity = findings[kept].severity.min(findings[gravest].severity)
            }
            None => stand_for(findings, kept, &members),
        }
    }
    let mut is_dropped = is_dropped.into_iter();
    findings.retain(|_| is_dropped.next() == Some(false));
}

fn is_indirect(finding: &Finding) -> bool {
    finding.code == "broken-dependency"
}

/// Has the finding `kept` tell of the other `members`.
fn stand_for(findings: &mut [Finding], kept: usize, members: &[usize]) {
    let count = members.iter().map(|&it| &findings[it].module).collect::<BTreeSet<_>>().len();
    let (summary, note) = match findings[kept].cause {
        Some(Cause::Grouping(_)) => ("use this grouping", "used here too"),
        Some(Cause::Typedef(_)) => ("use this type", "used here too"),
        _ => ("need it", "needed here too"),
    };
    let others = members.iter().filter(|&&it| it != kept && !is_indirect(&findings[it]));
    let others: Vec<_> = others.map(|&it| (findings[it].place.clone(), note.to_owned())).collect();
    let finding = &mut findings[kept];
    finding.related.extend(others);
    finding.related.truncate(MAX_RELATED);
    if count > 1 {
        // Before the advice, which follows a semicolon.
        let end = finding.message.find("; ").unwrap_or(finding.message.len());
        finding.message.insert_str(end, &format!(" ({count} modules {summary})"));
    }
}
