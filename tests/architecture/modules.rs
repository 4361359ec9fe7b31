//! A crate's modules and the names that each uses, without its test code.
//!
//! It reads tokens, so paths in macros count and those in comments and strings do not. A method call
//! names no file, and is not seen.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Delimiter, TokenStream, TokenTree};

type Path = Vec<String>;

#[derive(Default)]
struct Module {
    file: String,
    defined: BTreeSet<String>,
    /// What each `use` brings in, by its name here.
    aliases: BTreeMap<String, Path>,
    globs: Vec<Path>,
    /// The paths in its code and in its private `use`.
    used: BTreeSet<Path>,
    /// Those of its `pub use`, and the modules of its globs.
    passed_on: Vec<Path>,
}

/// That a file names something in another.
pub struct Use {
    pub from: String,
    pub path: String,
    /// The files that the path leads through.
    pub through: Vec<String>,
    /// The file that defines it, behind any re-exports. `None` for a module, and for a re-export.
    pub definer: Option<String>,
}

pub struct Crate<'a> {
    read: &'a dyn Fn(&str) -> Option<String>,
    modules: BTreeMap<Path, Module>,
}

impl<'a> Crate<'a> {
    /// `read` gives the text of a file, by its path from the folder of `lib.rs`.
    pub fn new(read: &'a dyn Fn(&str) -> Option<String>) -> Crate<'a> {
        let mut all = Crate { read, modules: BTreeMap::new() };
        all.load(Vec::new(), &["lib.rs".into()]);
        all
    }

    pub fn files(&self) -> impl Iterator<Item = &str> {
        self.modules.values().map(|module| module.file.as_str())
    }

    pub fn uses(&self) -> Vec<Use> {
        let mut uses = Vec::new();
        for (name, module) in &self.modules {
            for path in module.used.iter().chain(&module.passed_on) {
                let mut through = Vec::new();
                if let Some((end, is_item)) = self.resolve(name, path, &mut through) {
                    let is_needed = is_item && module.used.contains(path);
                    let definer = is_needed.then(|| self.modules[&end].file.clone());
                    uses.push(Use {
                        from: module.file.clone(),
                        path: path.join("::"),
                        through,
                        definer,
                    });
                }
            }
        }
        uses
    }

    /// The module that `path` is or that defines it, and whether the latter. `None` outside the crate.
    fn resolve(
        &self,
        from: &Path,
        path: &[String],
        through: &mut Vec<String>,
    ) -> Option<(Path, bool)> {
        const MAX_STEPS: usize = 100;
        let module = self.modules.get(from).filter(|_| through.len() < MAX_STEPS)?;
        let is_first_step = through.is_empty();
        through.push(module.file.clone());
        let Some((name, rest)) = path.split_first() else { return Some((from.clone(), false)) };
        let child = [from, &path[..1]].concat();
        // A function may have the name of a module.
        let alias = module.aliases.get(name).filter(|it| it[..] != path[..1]);
        let is_child = self.modules.contains_key(&child) && (alias.is_none() || !rest.is_empty());
        match (name.as_str(), alias) {
            ("crate", _) => self.resolve(&Vec::new(), rest, through),
            ("self", _) => self.resolve(from, rest, through),
            ("super", _) => self.resolve(&from.split_last()?.1.to_vec(), rest, through),
            _ if is_child => self.resolve(&child, rest, through),
            (_, Some(target)) => self.resolve(from, &[target, rest].concat(), through),
            _ if module.defined.contains(name) => Some((from.clone(), true)),
            _ => match module.globs.iter().find(|glob| self.offers(from, glob, name)) {
                Some(glob) => self.resolve(from, &[glob, path].concat(), through),
                // A macro has defined it, unless it is a local name or another crate's.
                None => (!is_first_step).then(|| (from.clone(), true)),
            },
        }
    }

    /// Whether `use glob::*` in `from` brings in `name`.
    fn offers(&self, from: &Path, glob: &Path, name: &String) -> bool {
        let is_plain = ["crate", "self", "super"].contains(&glob[0].as_str())
            || self.modules.contains_key(&[from, &glob[..1]].concat());
        let Some((source, false)) =
            is_plain.then(|| self.resolve(from, glob, &mut Vec::new())).flatten()
        else {
            return false;
        };
        let module = &self.modules[&source];
        module.defined.contains(name)
            || module.aliases.contains_key(name)
            || self.modules.contains_key(&[source, vec![name.clone()]].concat())
    }

    fn load(&mut self, name: Path, candidates: &[String]) {
        let found = candidates.iter().find_map(|file| Some((file, (self.read)(file)?)));
        let (file, text) = found.unwrap_or_else(|| panic!("none of {candidates:?} is found"));
        self.add(name, file, text.parse().unwrap_or_else(|error| panic!("{file}: {error}")));
    }

    fn add(&mut self, name: Path, file: &str, tokens: TokenStream) {
        let mut module = Module { file: file.into(), ..Module::default() };
        self.scan(&name, &mut module, tokens, true);
        self.modules.insert(name, module);
    }

    fn scan(&mut self, name: &Path, module: &mut Module, tokens: TokenStream, is_top: bool) {
        const DEFINING: [&str; 7] = ["fn", "struct", "enum", "trait", "type", "const", "static"];
        let tokens = Vec::from_iter(tokens);
        let (mut rest, mut is_public) = (&tokens[..], false);
        while let Some(token) = rest.split_off_first() {
            match (token, rest.first()) {
                (TokenTree::Punct(it), Some(next)) if it.as_char() == '#' && is_for_tests(next) => {
                    let end = rest.iter().position(|it| is(it, ";") || is(it, ",") || is_block(it));
                    rest = &rest[end.map_or(rest.len(), |it| it + 1)..];
                }
                (TokenTree::Ident(it), _) if it == "pub" => {
                    is_public = rest.iter().take(2).any(|it| is(it, "use"));
                }
                (TokenTree::Ident(it), Some(next)) if it == "use" && !is(next, "<") => {
                    let end = rest.iter().position(|it| is(it, ";")).unwrap_or(rest.len());
                    module.import(Vec::new(), &rest[..end], std::mem::take(&mut is_public));
                    rest = &rest[end..];
                }
                (TokenTree::Ident(it), Some(TokenTree::Ident(child))) if it == "mod" => {
                    let child = [name.clone(), vec![child.to_string()]].concat();
                    let stem = child.join("/");
                    match &rest[1] {
                        TokenTree::Group(body) => self.add(child, &module.file, body.stream()),
                        _ => self.load(child, &[format!("{stem}.rs"), format!("{stem}/mod.rs")]),
                    }
                    rest = &rest[2..];
                }
                (TokenTree::Ident(it), Some(TokenTree::Ident(item)))
                    if is_top && DEFINING.iter().any(|word| it == word) =>
                {
                    module.defined.insert(item.to_string());
                }
                (TokenTree::Ident(first), _) => {
                    let mut path = vec![first.to_string()];
                    while let [colon, second, TokenTree::Ident(next), after @ ..] = rest
                        && is(colon, ":")
                        && is(second, ":")
                    {
                        path.push(next.to_string());
                        rest = after;
                    }
                    module.used.insert(path);
                }
                (TokenTree::Group(group), _) => self.scan(name, module, group.stream(), false),
                _ => {}
            }
        }
    }
}

impl Module {
    /// `tree` is what follows `use`, or one part of a list in braces.
    fn import(&mut self, mut path: Path, tree: &[TokenTree], is_public: bool) {
        let mut parts = tree.split(|it| is(it, "as"));
        for token in parts.next().unwrap_or_default() {
            match token {
                TokenTree::Group(list) => {
                    let list = Vec::from_iter(list.stream());
                    let parts = list.split(|it| is(it, ",")).filter(|it| !it.is_empty());
                    return parts.for_each(|part| self.import(path.clone(), part, is_public));
                }
                TokenTree::Ident(name) if name != "self" || path.is_empty() => {
                    path.push(name.to_string())
                }
                _ if is(token, "*") => {
                    self.passed_on.push(path.clone());
                    return self.globs.push(path);
                }
                _ => {}
            }
        }
        let name = parts.next().map_or(path[path.len() - 1].clone(), |it| it[0].to_string());
        self.aliases.insert(name, path.clone());
        if is_public {
            self.passed_on.push(path);
        } else {
            self.used.insert(path);
        }
    }
}

fn is(token: &TokenTree, text: &str) -> bool {
    !matches!(token, TokenTree::Group(_)) && token.to_string() == text
}

fn is_block(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Group(it) if it.delimiter() == Delimiter::Brace)
}

fn is_for_tests(attribute: &TokenTree) -> bool {
    let attribute = attribute.to_string().replace(' ', "");
    ["[test]", "[cfg(test)]", "[cfg(fuzzing)]", "[cfg(any(test,fuzzing))]"]
        .contains(&attribute.as_str())
}
