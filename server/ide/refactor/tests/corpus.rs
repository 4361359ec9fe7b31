use std::path::Path;

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::{actions, faults};
use crate::syntax::{Keyword, Span, Stmt};
use crate::workspace::{Overrides, Workspace, absolute};

/// How many files of each folder are tried, unless `YANGLS_SAMPLE` asks for more.
const SAMPLE: usize = 15;

type Filter = fn(&Stmt) -> bool;

#[test]
#[ignore = "needs ../shared/corpus"]
fn refactorings_keep_the_meaning_of_real_modules() {
    let run = std::thread::Builder::new().stack_size(crate::STACK_SIZE).spawn(try_sample);
    let (counts, complaints) = run.unwrap().join().unwrap();
    println!("inlined, extracted groupings, extracted typedefs as (offered, tried): {counts:?}");
    assert!(complaints.is_empty(), "{}", complaints.join("\n"));
    assert!(counts.iter().all(|(offered, tried)| 2 * offered > *tried), "few are offered");
}

fn try_sample() -> ([(usize, usize); 3], Vec<String>) {
    let corpus = absolute(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/corpus"));
    let sample = std::env::var("YANGLS_SAMPLE").map_or(SAMPLE, |it| it.parse().unwrap());
    let mut random = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let mut pick = |count: usize| random.next_u32() as usize % count.max(1);
    let kinds: [(&str, Filter); 3] = [
        ("Inline", |it| it.is(Keyword::Uses)),
        ("Extract grouping", |it| it.keyword().is_data_definition() && !it.is(Keyword::Uses)),
        ("Extract typedef", |it| {
            let is_in_typedef = it.parent().is_some_and(|it| it.is(Keyword::Typedef));
            it.is(Keyword::Type) && it.children().next().is_some() && !is_in_typedef
        }),
    ];
    let (mut counts, mut complaints) = ([(0, 0); 3], Vec::new());
    for folder in ["ietf", "openconfig"] {
        let roots = vec![corpus.join(folder), corpus.join("ietf")];
        let workspace = Workspace::new(roots, Overrides::default());
        let paths = workspace.files_in(&corpus.join(folder));
        for _ in 0..sample {
            let file = workspace.load(&paths[pick(paths.len())]).unwrap();
            for ((title, fits), (offered, tried)) in kinds.iter().zip(&mut counts) {
                let mut places: Vec<Stmt> = file.tree.statements().filter(fits).collect();
                // A `uses` with substatements is rare, and the hardest to inline.
                if *title == "Inline" && places.iter().any(|it| it.children().count() > 1) {
                    places.retain(|it| it.children().count() > 1);
                }
                let Some(place) = places.get(pick(places.len())) else { continue };
                let found = actions(&workspace, &file, Span::empty(place.span().start()));
                *tried += 1;
                let Some(action) = found.iter().find(|it| it.title.starts_with(title)) else {
                    continue;
                };
                *offered += 1;
                let line = file.tree.lines().line_of(place.span().start()) + 1;
                let report = |fault| format!("{file:?}:{line}: {}: {fault}", action.title);
                complaints
                    .extend(faults(&workspace, &file, action).into_iter().take(3).map(report));
            }
        }
    }
    (counts, complaints)
}
