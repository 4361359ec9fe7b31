use super::*;
use crate::fixture::Fixture;
use crate::schema::Schema;

const MODULES: &str = "
//- m.yang
@ import t { prefix t; } include s; revision 2020-01-01; feature on; feature off;
container kept { if-feature on; } container dimmed { if-feature off; } container removed;
container old { status obsolete; }
//- s.yang
submodule s { yang-version 1.1; belongs-to m { prefix m; } }
//- d.yang
@ import m { prefix m; } deviation /m:removed { deviate not-supported; }
//- t.yang
@
";

fn encoded(set: &ModuleSet) -> String {
    let encoding = Encoding {
        model: Model::Rfc8525,
        base_url: None,
        augmentations: vec![Augmentation::Semver],
        datastores: Vec::new(),
        implements_deprecated: true,
        implements_obsolete: false,
    };
    encoding.encode(set).to_string()
}

#[test]
fn a_set_of_files_and_the_set_of_its_library_answer_alike() {
    let fixture = Fixture::new(MODULES);
    let files = ["m.yang", "d.yang"].map(|name| fixture.file(name));
    let (mut of_files, remarks) = ModuleSet::of_files(&fixture.workspace, &files, &[]);
    assert!(remarks.is_empty());
    of_files.select_features(&["m:on".parse().unwrap()]).unwrap();

    let library = encoded(&of_files);
    let device = Fixture::new(&format!(
        "{MODULES}//- yangls.toml\nlibrary = 'l.json'\n//- l.json\n{library}"
    ));
    let of_library = ModuleSet::of_library(&device.workspace, &files[0].path).unwrap();
    assert_eq!(of_library.modules(), of_files.modules());
    assert_eq!(encoded(&of_library), library);

    let absent = |set: &ModuleSet| {
        let schema = Schema::with_companions(&fixture.workspace, &files[0], &files[1..]);
        let found = set.absent_from(schema.module(), &[schema.unit()]).into_iter();
        let name =
            |(Absent::Statement(it, _) | Absent::NodesOf(it, _)): Absent| it.arg().to_owned();
        found.map(name).collect::<Vec<_>>()
    };
    std::thread::scope(|threads| {
        for set in [&of_files, &of_library] {
            threads.spawn(|| assert_eq!(absent(set), ["dimmed", "removed"]));
        }
    });
}
