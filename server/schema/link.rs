//! Loads a file's includes and imports, and theirs.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::syntax::{Keyword, Stmt, StmtId};
use crate::workspace::{Resolution, SourceFile, Unmet, Workspace};

#[derive(Default)]
pub(super) struct Graph {
    pub units: Vec<UnitData>,
    pub modules: Vec<ModuleData>,
    pub subject: u32,
    /// Whether the subject is a submodule that its module does not include.
    pub subject_is_stray: bool,
}

pub(super) struct UnitData {
    pub module: u32,
    /// In source order.
    pub links: Vec<LinkData>,
    /// `None` stands for a module that was not found.
    pub prefixes: FxHashMap<Box<str>, Option<u32>>,
}

pub(super) struct LinkData {
    pub statement: StmtId,
    /// The file that was found, unless it is that of `unit`.
    pub stray: Option<Arc<SourceFile>>,
    pub unmet: Option<Unmet>,
    /// `None` also when the file is of the wrong kind.
    pub unit: Option<u32>,
}

impl LinkData {
    fn new(statement: Stmt, Resolution { file, unmet }: Resolution) -> LinkData {
        LinkData { statement: statement.id(), stray: file, unmet, unit: None }
    }
}

pub(super) struct ModuleData {
    /// The module's own file first.
    pub units: Vec<u32>,
    /// The first module of this name. Its revisions share one namespace.
    pub namespace: u32,
    pub is_complete: bool,
    /// Importing a module does not make its deviations apply.
    pub deviates: bool,
}

/// With the file of each unit.
pub(super) fn link(
    workspace: &Workspace,
    file: &Arc<SourceFile>,
    companions: &[Arc<SourceFile>],
) -> (Graph, Vec<Arc<SourceFile>>) {
    let mut linker = Linker::new(workspace, &[]);
    (linker.linked.subject, linker.linked.subject_is_stray) = linker.implement(file);
    linker.link_imports();
    for companion in companions {
        linker.implement(companion);
    }
    linker.link_imports();
    linker.link_device_deviations(file);
    linker.finish()
}

/// An import that names no revision gets the first of `implemented` or `imported` that has its name.
/// `others` are linked as if something imported them.
pub(super) fn link_set(
    workspace: &Workspace,
    [implemented, imported, others]: [&[Arc<SourceFile>]; 3],
) -> (Graph, Vec<Arc<SourceFile>>) {
    let chosen = [implemented, imported].concat();
    let mut linker = Linker::new(workspace, &chosen);
    for file in implemented {
        linker.implement(file);
    }
    for file in others {
        linker.module(file, None);
    }
    linker.link_imports();
    linker.finish()
}

struct Linker<'a> {
    workspace: &'a Workspace,
    linked: Graph,
    files: Vec<Arc<SourceFile>>,
    by_file: FxHashMap<*const SourceFile, u32>,
    by_name: FxHashMap<Box<str>, u32>,
    /// The number of units whose imports are linked.
    imports_linked: usize,
    /// The revisions that a module set has, by name.
    chosen: FxHashMap<&'a str, &'a Arc<SourceFile>>,
}

impl<'a> Linker<'a> {
    fn new(workspace: &'a Workspace, chosen: &'a [Arc<SourceFile>]) -> Linker<'a> {
        Linker {
            workspace,
            linked: Graph::default(),
            files: Vec::new(),
            by_file: FxHashMap::default(),
            by_name: FxHashMap::default(),
            imports_linked: 0,
            chosen: chosen.iter().rev().map(|file| (file.name(), file)).collect(),
        }
    }

    fn finish(self) -> (Graph, Vec<Arc<SourceFile>>) {
        let Linker { linked: mut graph, files, .. } = self;
        for link in graph.units.iter_mut().flat_map(|unit| &mut unit.links) {
            link.stray.take_if(|found| {
                link.unit.is_some_and(|it| Arc::ptr_eq(found, &files[it as usize]))
            });
        }
        (graph, files)
    }

    /// Links the module of `file` with its deviations in force. Returns the file's unit, and
    /// whether the module had left it out.
    fn implement(&mut self, file: &Arc<SourceFile>) -> (u32, bool) {
        let belongs_to = file.tree.root().and_then(|root| root.child(Keyword::BelongsTo));
        let owner = belongs_to
            .filter(|_| file.is_submodule())
            .and_then(|statement| self.workspace.resolve(file, statement).file)
            .filter(|owner| !owner.is_submodule());
        let module = self.module(owner.as_ref().unwrap_or(file), Some(file));
        self.linked.modules[module as usize].deviates = true;
        let units = &self.linked.modules[module as usize].units;
        let is_file = |&&unit: &&u32| Arc::ptr_eq(&self.files[unit as usize], file);
        match units.iter().find(is_file) {
            Some(&unit) => (unit, false),
            None => (self.add_with_includes(module, file, None), true),
        }
    }

    fn module(&mut self, file: &Arc<SourceFile>, preferred: Option<&Arc<SourceFile>>) -> u32 {
        if let Some(&known) = self.by_file.get(&Arc::as_ptr(file)) {
            return known;
        }
        let module = self.linked.modules.len() as u32;
        self.by_file.insert(Arc::as_ptr(file), module);
        let name = file.belongs_to().unwrap_or(file.name());
        self.linked.modules.push(ModuleData {
            units: Vec::new(),
            namespace: *self.by_name.entry(name.into()).or_insert(module),
            is_complete: !file.is_submodule(),
            deviates: false,
        });
        self.add_with_includes(module, file, preferred);
        module
    }

    fn add_unit(&mut self, module: u32, file: &Arc<SourceFile>) -> u32 {
        let unit = self.linked.units.len() as u32;
        let prefixes =
            file.own_prefix().map(|own| (own.into(), Some(module))).into_iter().collect();
        self.linked.units.push(UnitData { module, links: Vec::new(), prefixes });
        self.files.push(file.clone());
        let data = &mut self.linked.modules[module as usize];
        data.units.push(unit);
        data.is_complete &= file.tree.root().is_some_and(|root| !root.is_damaged());
        unit
    }

    /// `preferred` stands in for whichever file an include of its name would find.
    fn add_with_includes(
        &mut self,
        module: u32,
        file: &Arc<SourceFile>,
        preferred: Option<&Arc<SourceFile>>,
    ) -> u32 {
        let first = self.add_unit(module, file);
        let mut included: FxHashMap<Box<str>, u32> =
            (self.linked.modules[module as usize].units.iter())
                .map(|&unit| (self.files[unit as usize].name().into(), unit))
                .collect();
        let mut next = first as usize;
        while let Some(includer) = self.files.get(next).cloned() {
            for (include, resolution) in self.workspace.resolve_all(&includer, Keyword::Include) {
                let mut link = LinkData::new(include, resolution);
                if let Some(preferred) =
                    preferred.filter(|it| it.is_submodule() && it.name() == include.arg())
                {
                    link.stray = Some(preferred.clone());
                }
                let module_name = includer.belongs_to().unwrap_or(includer.name());
                match link.stray.as_ref().filter(|found| found.belongs_to() == Some(module_name)) {
                    Some(found) => {
                        let entry = included.entry(found.name().into());
                        link.unit = Some(*entry.or_insert_with(|| self.add_unit(module, found)));
                    }
                    None => self.linked.modules[module as usize].is_complete = false,
                }
                self.linked.units[next].links.push(link);
            }
            next += 1;
        }
        first
    }

    fn link_imports(&mut self) {
        while let Some(importer) = self.files.get(self.imports_linked).cloned() {
            for (import, resolution) in self.workspace.resolve_all(&importer, Keyword::Import) {
                let mut link = LinkData::new(import, resolution);
                if let Some(&chosen) = self.chosen.get(import.arg())
                    && import
                        .child_arg(Keyword::RevisionDate)
                        .is_none_or(|it| Some(it) == chosen.revision())
                {
                    link.stray = Some(chosen.clone());
                }
                let found = link.stray.as_ref().filter(|found| !found.is_submodule());
                let module = found.map(|found| self.module(found, None));
                link.unit = module.map(|module| self.linked.modules[module as usize].units[0]);
                let unit = &mut self.linked.units[self.imports_linked];
                if let Some(prefix) = import.child_arg(Keyword::Prefix) {
                    // A prefix that is bound twice means nothing certain.
                    unit.prefixes
                        .entry(prefix.into())
                        .and_modify(|bound| *bound = None)
                        .or_insert(module);
                }
                unit.links.push(link);
            }
            self.linked.units[self.imports_linked].links.sort_by_key(|link| link.statement);
            self.imports_linked += 1;
        }
    }

    fn link_device_deviations(&mut self, file: &SourceFile) {
        let Some(device) = self.workspace.device(&file.path) else { return };
        let mut seen = FxHashSet::default();
        let deviations: Vec<&String> = (device.modules.iter())
            .filter(|module| self.by_name.contains_key(module.name.as_str()))
            .flat_map(|module| &module.deviations)
            .filter(|&name| seen.insert(name))
            .collect();
        for name in deviations {
            let revision = device.module(name).and_then(|module| module.revision.as_deref());
            if let Some(&linked) = self.by_name.get(name.as_str()) {
                self.linked.modules[linked as usize].deviates = true;
            } else if let Some(found) = self.workspace.find(&file.path, name, revision) {
                self.implement(&found);
            }
        }
        self.link_imports();
    }
}
