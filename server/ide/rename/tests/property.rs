//! Renames in real modules bring no new diagnostic, and keep every reference.

use std::path::Path;

use proptest::prelude::*;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::*;
use crate::ide::navigation::Resolver;
use crate::rules::{self, Front};
use crate::schema::{Module, Schema};
use crate::workspace::{Origin, Overrides};

const FOLDERS: [&str; 3] = ["ietf", "ieee", "openconfig"];
const DEPENDENTS_PER_MODULE: usize = 3;
const NEW_NAME: &str = "renamed-by-test";

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |it| it.parse().unwrap())
}

/// The module, some of its dependents, and all that they need.
fn excerpt(corpus: &Workspace, file: &Arc<SourceFile>, random: &mut TestRng) -> Texts {
    let mut dependents = corpus.dependents(file);
    while dependents.len() > DEPENDENTS_PER_MODULE {
        dependents.swap_remove(random.random_range(0..dependents.len()));
    }
    let schema = Schema::with_companions(corpus, file, &dependents);
    let files = schema.modules().flat_map(Module::units).map(|unit| unit.file());
    let real = files.filter(|it| it.origin != Origin::Summary);
    real.map(|it| (in_excerpt(&it.path), it.tree.text().to_owned())).collect()
}

fn in_excerpt(path: &Path) -> PathBuf {
    Path::new("/ws").join(path.file_name().unwrap())
}

fn workspace_of(texts: &Texts) -> Workspace {
    Workspace::in_memory(texts.clone().into_iter().collect())
}

/// By code and line, which a rename does not change.
fn diagnostics(workspace: &Workspace) -> BTreeMap<(&'static str, usize), Vec<String>> {
    let mut found = BTreeMap::<_, Vec<_>>::new();
    for file in workspace.files().iter().map(|path| workspace.load(path).unwrap()) {
        for it in rules::check(workspace, &file, Front::Editor).diagnostics {
            let line = file.tree.lines().line_of(it.span.start()) + 1;
            found
                .entry((it.rule.code, line))
                .or_default()
                .push(format!("{file:?}: {}", it.message));
        }
    }
    found
}

/// How many names in the workspace resolve.
fn resolved_names(workspace: &Workspace) -> usize {
    let in_file = |path: &PathBuf| {
        let schema = Schema::new(workspace, &workspace.load(path).unwrap());
        let mut resolver = Resolver::thorough();
        let names = schema.unit().decls().flat_map(|it| resolver.occurrences(it));
        names.filter(|it| !it.meanings.is_empty()).count()
    };
    workspace.files().iter().map(in_file).sum()
}

/// One name of each kind, preferring references, as those have something to break.
fn sample(workspace: &Workspace, file: &Arc<SourceFile>, random: &mut TestRng) -> Vec<usize> {
    let schema = Schema::new(workspace, file);
    let mut resolver = Resolver::quick();
    let mut by_kind = BTreeMap::<_, Vec<_>>::new();
    for name in schema.unit().decls().flat_map(|it| resolver.occurrences(it)) {
        if !name.is_declaration || name.statement.parent().is_none() {
            by_kind.entry(name.expected).or_default().push(name.span().start());
        }
    }
    by_kind.values().map(|offsets| offsets[random.random_range(0..offsets.len())]).collect()
}

/// `RENAME_SEED` and `RENAME_MODULES` choose another sample.
#[test]
#[ignore = "needs the corpus"]
fn renames_in_real_modules_break_nothing() {
    let seed = setting("RENAME_SEED", 1).to_le_bytes().repeat(4);
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &seed);
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/corpus");
    let corpus = Workspace::new(FOLDERS.map(|it| folder.join(it)).into(), Overrides::default());
    let paths = corpus.files();
    let (mut done, mut refused, mut faults) = (0, 0, Vec::new());
    for _ in 0..setting("RENAME_MODULES", 5) {
        let path = &paths[random.random_range(0..paths.len())];
        let texts = excerpt(&corpus, &corpus.load(path).unwrap(), &mut random);
        let before = workspace_of(&texts);
        let file = before.load(&in_excerpt(path)).unwrap();
        let (known, names) = (diagnostics(&before), resolved_names(&before));
        for offset in sample(&before, &file, &mut random) {
            let place = place(&Location { file: file.clone(), span: Span::empty(offset) });
            let change = rename(&before, &file, offset, NEW_NAME);
            let Ok(change) = change.inspect_err(|reason| println!("{place}: {reason}")) else {
                refused += 1;
                continue;
            };
            done += 1;
            let after = workspace_of(&apply(&texts, &change));
            let is_new =
                |(key, found): &(_, Vec<_>)| found.len() > known.get(key).map_or(0, Vec::len);
            let new = diagnostics(&after).into_iter().find(is_new);
            faults.extend(new.map(|it| format!("{place}: {it:?}")));
            let lost = names.saturating_sub(resolved_names(&after));
            faults.extend((lost > 0).then(|| format!("{place}: {lost} names no longer resolve")));
        }
    }
    println!("{done} renames, {refused} refusals");
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(done > refused);
}
