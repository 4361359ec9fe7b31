//! Seeded modules in the shapes of vendors' trees.

use std::fmt::Write;
use std::path::{Path, PathBuf};

/// Writes a shape of the given size into a folder, and returns the modules to check.
pub type Shape = fn(&mut Generator, usize) -> Vec<PathBuf>;

pub struct Generator {
    folder: PathBuf,
    random: fastrand::Rng,
}

const WORDS: [&str; 12] = [
    "peer", "route", "timer", "policy", "label", "queue", "port", "group", "limit", "state",
    "path", "zone",
];

const TYPES: &str = "\
  typedef percent { type uint8 { range \"0..100\"; } units percent; }
  typedef label { type string { length \"1..64\"; pattern '[a-z][a-z0-9-]*'; } }\n";

impl Generator {
    pub fn new(folder: &Path) -> Generator {
        std::fs::create_dir_all(folder).expect("a scratch folder");
        Generator { folder: folder.to_owned(), random: fastrand::Rng::with_seed(7950) }
    }

    fn write(&self, name: &str, text: String) -> PathBuf {
        let path = self.folder.join(format!("{name}.yang"));
        std::fs::write(&path, text).expect("room for the module");
        path
    }

    fn module(&self, name: &str, linkage: &str, body: &str) -> PathBuf {
        let header =
            format!("yang-version 1.1;\n  namespace \"urn:example:{name}\";\n  prefix {name};");
        self.write(
            name,
            format!(
                "module {name} {{\n  {header}\n{linkage}  revision 2026-01-01;\n{TYPES}{body}}}\n"
            ),
        )
    }

    fn word(&mut self) -> &'static str {
        WORDS[self.random.usize(..WORDS.len())]
    }

    /// A documented list with a key and ten leafs, about 1.7 kB.
    fn list(&mut self, name: &str) -> String {
        let mut text = format!(
            "    list {name} {{\n      key \"name\";\n      leaf name {{\n        type label;\n      }}\n"
        );
        for index in 0..10 {
            let typed = match self.random.usize(..10) {
                0 => "type percent;\n        default 50;",
                1 => "type leafref {\n          path \"../name\";\n        }",
                2 => "type enumeration {\n          enum up;\n          enum down;\n        }",
                3 => "when \"../name != 'default'\";\n        type boolean;",
                4 | 5 => "type uint32 {\n          range \"1..65535\";\n        }",
                _ => "type string;",
            };
            let (leaf, words) = (self.word(), [(); 9].map(|()| self.word()).join(" "));
            let _ = write!(
                text,
                "      leaf {leaf}-{index} {{\n        {typed}\n        description\n          \"The {words}.\";\n      }}\n"
            );
        }
        text + "    }\n"
    }

    fn containers(&mut self, stem: &str, count: usize) -> String {
        (0..count)
            .map(|index| format!("  container {stem}-{index} {{\n{}  }}\n", self.list("entry")))
            .collect()
    }
}

pub fn one_large_file(generator: &mut Generator, kilobytes: usize) -> Vec<PathBuf> {
    let body = generator.containers("area", kilobytes * 1000 / 1590);
    vec![generator.module("large", "", &body)]
}

/// Chains of forty groupings, each of which uses the next.
pub fn grouping_chains(generator: &mut Generator, chains: usize) -> Vec<PathBuf> {
    let mut body = String::new();
    for chain in 0..chains {
        for link in 0..40 {
            let list = generator.list("entry");
            let _ = write!(
                body,
                "  grouping g{chain}-{link} {{\n{list}    container next {{ uses g{chain}-{}; }}\n  }}\n",
                link + 1
            );
        }
        let _ = writeln!(
            body,
            "  grouping g{chain}-40;\n  container top-{chain} {{ uses g{chain}-0; }}"
        );
    }
    vec![generator.module("chains", "", &body)]
}

pub fn submodules(generator: &mut Generator, count: usize) -> Vec<PathBuf> {
    let mut includes = String::new();
    for index in 0..count {
        let (name, header) =
            (format!("part-{index}"), "yang-version 1.1;\n  belongs-to whole { prefix whole; }");
        let body = generator.containers(&name, 5);
        generator.write(&name, format!("submodule {name} {{\n  {header}\n{body}}}\n"));
        let _ = writeln!(includes, "  include {name};");
    }
    vec![generator.module("whole", &includes, "")]
}

/// A router's configuration as Nokia SR OS lays it out: `count` submodules of about 66 kB on average,
/// each with one grouping that the module uses. `part-0` has 1.2 MB, and `part-1` 3 kB.
pub fn router(generator: &mut Generator, count: usize) -> Vec<PathBuf> {
    const TYPE_MODULES: usize = 8;
    let mut imports = String::new();
    for index in 0..TYPE_MODULES {
        generator.module(&format!("types-{index}"), "", "");
        let _ = writeln!(imports, "  import types-{index} {{ prefix t{index}; }}");
    }
    let (mut includes, mut uses) = (String::new(), String::new());
    for index in 0..count {
        let name = format!("part-{index}");
        let areas = [545, 1].get(index).copied().unwrap_or_else(|| generator.random.usize(2..52));
        let mut body = String::new();
        for area in 0..areas.max(TYPE_MODULES) {
            let list = if area < areas { generator.list("entry") } else { String::new() };
            let (other, types) = (generator.random.usize(..count), area % TYPE_MODULES);
            let link =
                format!("type leafref {{ path \"../../../part-{other}/area-0/entry/name\"; }}");
            let link =
                if area < areas { format!("    leaf link {{ {link} }}\n") } else { String::new() };
            let load = format!("    leaf load {{ type t{types}:percent; }}\n");
            let area = format!("  container area-{area} {{\n{list}{link}{load}  }}\n");
            body.extend(area.lines().flat_map(|line| ["    ", line, "\n"]));
        }
        let header =
            format!("yang-version 1.1;\n  belongs-to router {{ prefix router; }}\n{imports}");
        let grouping =
            format!("  grouping {name} {{\n    container {name} {{\n{body}    }}\n  }}\n");
        generator.write(&name, format!("submodule {name} {{\n  {header}{grouping}}}\n"));
        let _ = writeln!(includes, "  include {name};");
        let _ = writeln!(uses, "    uses {name};");
    }
    vec![generator.module("router", &includes, &format!("  container configure {{\n{uses}  }}\n"))]
}

/// A module of 1 MB, and `count` of about 20 kB that augment it.
pub fn augmenters(generator: &mut Generator, count: usize) -> Vec<PathBuf> {
    const AREAS: usize = 630;
    let body = generator.containers("area", AREAS);
    let mut modules = vec![generator.module("native", "", &body)];
    for index in 0..count {
        let mut body = String::new();
        for part in 0..12 {
            let (area, list) =
                (generator.random.usize(..AREAS), generator.list(&format!("extra-{part}")));
            let _ = write!(body, "  augment \"/native:area-{area}/native:entry\" {{\n{list}  }}\n");
        }
        modules.push(generator.module(
            &format!("feature-{index}"),
            "  import native { prefix native; }\n",
            &body,
        ));
    }
    modules
}

pub fn sibling_leafs(generator: &mut Generator, count: usize) -> Vec<PathBuf> {
    let leaf = |index: usize| match index % 4 {
        3 => format!("    leaf l{index} {{ type leafref {{ path \"../l{}\"; }} }}\n", index - 1),
        _ => format!("    leaf l{index} {{ type percent; }}\n"),
    };
    let leafs: String = (0..count).map(leaf).collect();
    vec![generator.module("wide", "", &format!("  container all {{\n{leafs}  }}\n"))]
}

pub fn typedef_chain(generator: &mut Generator, length: usize) -> Vec<PathBuf> {
    let chain: String = (0..length)
        .map(|index| format!("  typedef t{index} {{ type t{}; }}\n", index + 1))
        .collect();
    let end = format!(
        "  typedef t{length} {{ type percent; }}\n  leaf level {{ type t0; default 5; }}\n"
    );
    vec![generator.module("chain", "", &(chain + &end))]
}
