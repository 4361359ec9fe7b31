//! What one module brings into a module set.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::remark::Remark;
use crate::schema::{Module, Node, Schema, Type, Unit};
use crate::syntax::Keyword;
use crate::syntax::argument::date::is_date;
use crate::syntax::argument::name::is_identifier;
use crate::workspace::{Origin, Severity, SourceFile, Unmet, Workspace};

pub(super) struct Entry {
    pub file: Arc<SourceFile>,
    pub submodules: Vec<Arc<SourceFile>>,
}

/// What follows from implementing one module.
#[derive(Default)]
pub(super) struct Consequences {
    /// The module itself, then all that it imports.
    pub entries: Vec<Entry>,
    pub required: Vec<Arc<SourceFile>>,
    pub deviated: Vec<String>,
    pub remarks: Vec<Remark>,
}

impl Consequences {
    pub fn of(workspace: &Workspace, file: &Arc<SourceFile>, is_implemented: bool) -> Consequences {
        let schema = Schema::new(workspace, file);
        let mut found = Consequences::default();
        // Not all of the schema's modules: with a `library` setting it has the device's deviations too.
        let (mut seen, mut pending) =
            (FxHashSet::from_iter([schema.module()]), vec![schema.module()]);
        while let Some(module) = pending.pop() {
            found.add(module);
            let linked = module.units().flat_map(Unit::links).filter_map(|link| link.unit);
            pending.extend(linked.map(Unit::module).filter(|&it| seen.insert(it)));
        }
        if is_implemented {
            found.require_what_is_used(schema.module());
        }
        found
    }

    fn add(&mut self, module: Module) {
        let file = module.main().file();
        let mut remark = |severity, file: &SourceFile, message: String| {
            self.remarks.push(Remark::new(severity, file, message));
        };
        for unit in module.units() {
            if let Some(error) =
                unit.tree().errors().first().filter(|_| !unit.tree().is_well_formed())
            {
                let line = unit.tree().lines().line_of(error.span.start()) + 1;
                remark(Severity::Error, unit.file(), format!("line {line}: {}", error.message));
            }
            for link in unit.links() {
                let name = link.statement.arg();
                let message = match link.unmet {
                    _ if link.unit.is_none() => {
                        format!("\"{name}\" is not found; add its folder with -p")
                    }
                    Some(Unmet::RevisionDate | Unmet::ImportVersions) => {
                        format!("the revision of \"{name}\" that it asks for is not found")
                    }
                    _ => continue,
                };
                remark(Severity::Error, unit.file(), message);
            }
        }
        let namespace = module.main().root().and_then(|root| root.child_arg(Keyword::Namespace));
        let is_legal =
            |file: &SourceFile| is_identifier(file.name()) && file.revision().is_none_or(is_date);
        if namespace.is_none() || !module.units().all(|it| is_legal(it.file())) {
            let message = "left out: a module needs a legal name, revision and namespace";
            return remark(Severity::Error, file, message.into());
        }
        if file.origin == Origin::Summary {
            let message = "only a built-in summary is found, so it is listed without a revision";
            remark(Severity::Warning, file, message.into());
        }
        let submodules = module.units().skip(1).map(|it| it.file().clone()).collect();
        self.entries.push(Entry { file: file.clone(), submodules });
    }

    /// A server implements the modules whose nodes it augments, deviates or refers to with a leafref
    /// (RFC 7950 section 5.6.5).
    fn require_what_is_used(&mut self, module: Module) {
        let mut used: Vec<Node> = Vec::new();
        for statement in
            module.body().filter(|it| it.is(Keyword::Augment) || it.is(Keyword::Deviation))
        {
            let target = statement.target_path().and_then(|path| path.target());
            let deviated = target.filter(|_| statement.is(Keyword::Deviation));
            self.deviated.extend(deviated.map(|it| it.module().name().to_owned()));
            used.extend(target);
        }
        // Of a module that is too large to expand, the paths above are all that counts.
        let _ = module.walk(&mut |node| {
            if node.module() == module && !node.is_in_template() {
                let types = node.value_type().into_iter().flat_map(Type::alternatives).flatten();
                used.extend(types.filter_map(Type::path).filter_map(|path| node.path_target(path)));
            }
        });
        let owners = used.into_iter().flat_map(|it| it.ancestors().chain([it])).map(Node::module);
        let owners: FxHashSet<Module> = owners.collect();
        self.required.extend(owners.into_iter().map(|it| it.main().file().clone()));
    }
}
