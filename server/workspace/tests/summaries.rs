use super::*;
use crate::syntax::Stmt;
use crate::syntax::argument::pattern::{Constraint, Inclusion, inclusion};
use crate::syntax::argument::range::Ranges;
use crate::workspace::summaries::{names, of};

#[test]
fn summaries_parse_and_define_every_known_extension() {
    for name in names() {
        let summary = of(name).unwrap();
        assert_eq!((summary.name(), summary.tree.errors()), (name, &[][..]));
        for (_, extension, _) in Known::ALL.iter().filter(|row| row.0 == name) {
            assert!(
                summary.tree.root().unwrap().definition(Keyword::Extension, extension).is_some()
            );
        }
    }
}

/// The built-in type that a typedef comes down to in its own file, and the patterns on the way.
fn flatten<'a>(typedef: Stmt<'a>) -> (&'a str, Vec<Constraint<'a>>) {
    let (root, used) = (typedef.parent().unwrap(), typedef.child(Keyword::Type).unwrap());
    let base = root.definition(Keyword::Typedef, used.arg().rsplit(':').next().unwrap());
    let (built_in, mut patterns) = base.map_or((used.arg(), Vec::new()), flatten);
    patterns.extend(
        used.children_of(Keyword::Pattern)
            .map(|it| Constraint { pattern: it.arg(), inverted: false }),
    );
    (built_in, patterns)
}

#[test]
#[ignore = "needs ../shared/corpus"]
fn summaries_have_every_real_definition_and_accept_every_real_value() {
    let corpus = absolute(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/corpus"));
    let workspace =
        Workspace::new(vec![corpus.join("ietf"), corpus.join("versioning")], Overrides::default());
    let mut compared = 0;
    for path in workspace.files() {
        let Some(summary) = of(FileName::of(&path).unwrap().module) else { continue };
        let real = workspace.load(&path).unwrap();
        let (real, summary) = (real.tree.root().unwrap(), summary.tree.root().unwrap());
        assert_eq!(real.child_arg(Keyword::Namespace), summary.child_arg(Keyword::Namespace));
        for definition in real.children().filter(|it| it.keyword().is_definition()) {
            let place = format!("{definition:?} of {}", path.display());
            let summarised =
                summary.definition(definition.keyword(), definition.arg()).expect(&place);
            assert_eq!(
                definition.child_arg(Keyword::Argument),
                summarised.child_arg(Keyword::Argument),
                "{place}"
            );
            if definition.is(Keyword::Typedef) {
                let ((base, patterns), (own_base, own_patterns)) =
                    (flatten(definition), flatten(summarised));
                assert!(base == own_base || base.contains(':'), "{place}");
                if base == own_base {
                    let verdict =
                        inclusion(&patterns, &Ranges::between(0, u64::MAX.into()), &own_patterns);
                    assert_eq!(verdict, Inclusion::Included, "{place}");
                }
            }
            compared += 1;
        }
    }
    assert!(compared > 100, "{compared}");
}
