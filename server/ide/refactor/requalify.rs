//! Rewrites the names in a grouping's statements, so that they mean the same at a `uses`.

use std::ops::Range;

use crate::ide::importer::Importer;
use crate::schema::{Builtin, Decl, Module, Reference, Verdict};
use crate::syntax::argument::name::{QName, words};
use crate::syntax::argument::xpath::{Expr, ExprKind, NodeTest};
use crate::syntax::argument::{if_feature, node_id};
use crate::syntax::{Edit, Keyword, YangVersion};

/// Replaces a range of an argument's value.
pub type Splice = (Range<usize>, String);

/// What changes in one statement.
#[derive(Default)]
pub struct Respelling {
    pub keyword: Option<String>,
    pub argument: Vec<Splice>,
}

/// Every method gives `None` where the meaning cannot be kept for certain.
pub struct Requalifier<'a> {
    uses: Decl<'a>,
    grouping: Decl<'a>,
    importer: Importer<'a>,
}

impl<'a> Requalifier<'a> {
    pub fn new(uses: Decl<'a>, grouping: Decl<'a>) -> Requalifier<'a> {
        let importer = Importer::new(uses.schema().workspace(), uses.file());
        Requalifier { uses, grouping, importer }
    }

    pub fn imports(&self) -> Option<Edit> {
        self.importer.edit()
    }

    pub fn respell(&mut self, statement: Decl<'a>) -> Option<Respelling> {
        let mut respelling = Respelling::default();
        let is_hiding = statement.keyword().is_definition()
            && self.uses.resolve(statement.keyword(), QName::split(statement.arg(), 0)).is_ok();
        if is_hiding
            || (statement.is(Keyword::IfFeature) && if_feature::parse(statement.arg()).is_err())
        {
            return None;
        }
        for reference in statement.references() {
            let splice = self.reference(reference)?;
            match reference.kind {
                Keyword::Extension => {
                    respelling.keyword = splice.map(|it| it.1 + reference.name.name);
                }
                _ => respelling.argument.extend(splice),
            }
        }
        if statement.unit() != self.uses.unit() {
            let splices = &mut respelling.argument;
            match statement.keyword() {
                Keyword::Must | Keyword::When | Keyword::Path => self.xpath(statement, splices)?,
                Keyword::Key | Keyword::Unique | Keyword::Refine | Keyword::Augment => {
                    descendant_paths(statement, splices)?;
                }
                Keyword::Default => splices.extend(self.default(statement)?),
                Keyword::Prefixed => {
                    self.keeps_prefixes(statement, statement.arg()).then_some(())?
                }
                _ => {}
            }
        }
        Some(respelling)
    }

    fn reference(&mut self, reference: Reference<'a>) -> Option<Option<Splice>> {
        let (definition, name) = (reference.resolve().ok()?, reference.name);
        let moves_along = definition.ancestors().skip(1).any(|it| it == self.grouping);
        if !moves_along && !self.can_name(definition) {
            return None;
        }
        let is_own = moves_along || definition.module() == self.uses.module();
        if reference.from.unit() == self.uses.unit() {
            Some(None)
        } else if is_own && reference.kind != Keyword::Extension {
            Some(with_prefix(name, None))
        } else {
            Some(with_prefix(name, Some(&self.prefix(definition.module())?)))
        }
    }

    fn can_name(&self, definition: Decl<'a>) -> bool {
        let unit = self.uses.unit();
        if definition.module() != self.uses.module() {
            return definition.is_top_level();
        }
        // In YANG 1 a file sees only the submodules that it includes.
        let is_visible = unit.yang_version() == YangVersion::V1_1
            || definition.unit() == unit
            || unit.links().any(|link| link.unit == Some(definition.unit()));
        let found = self.uses.resolve(definition.keyword(), QName::split(definition.arg(), 0));
        is_visible && found == Ok(definition)
    }

    /// The prefix that means this very revision of `module` at the `uses`.
    fn prefix(&mut self, module: Module<'a>) -> Option<String> {
        let (unit, file) = (self.uses.unit(), self.uses.file());
        if let Some(prefix) = file.prefix_of_module(module.name()) {
            return (unit.module_of(Some(prefix)) == Ok(module)).then(|| prefix.to_owned());
        }
        let found = self.uses.schema().workspace().find(&file.path, module.name(), None)?;
        found.is_copy_of(module.main().file()).then(|| self.importer.plan(module.name()))?
    }

    fn xpath(&mut self, statement: Decl<'a>, splices: &mut Vec<Splice>) -> Option<()> {
        let expression = statement.xpath().valid().ok()?;
        let mut parts: Vec<&Expr> = Vec::new();
        expression.walk(&mut |part| parts.push(part));
        let mut identities = Vec::new();
        for part in parts {
            match &part.kind {
                ExprKind::Call { .. } => {
                    let Some(identity) = part.identity_argument() else { continue };
                    matches!(identity.kind, ExprKind::Literal(_)).then_some(())?;
                    identities.push(identity.range.clone());
                }
                ExprKind::Literal(text) => {
                    let name = QName::split(text, part.range.start + 1);
                    splices.extend(self.literal(
                        statement,
                        name,
                        identities.contains(&part.range),
                    )?);
                }
                // A name without a prefix is in the namespace of the `uses` already.
                ExprKind::Path(path) => {
                    for step in &path.steps {
                        let (prefix, range) = match &step.test {
                            NodeTest::Name(name) => (name.prefix, name.prefix_range()),
                            NodeTest::Wildcard { prefix } => prefix.clone().unzip(),
                            _ => continue,
                        };
                        let Some(range) = range else { continue };
                        let new = self.prefix(statement.unit().module_of(prefix).ok()?)?;
                        splices.extend((Some(&*new) != prefix).then_some((range, new)));
                    }
                }
                _ => {}
            }
        }
        Some(())
    }

    fn literal(
        &mut self,
        statement: Decl<'a>,
        name: QName,
        is_identity: bool,
    ) -> Option<Option<Splice>> {
        match statement.resolve(Keyword::Identity, name) {
            Ok(identity) if is_identity || name.prefix.is_some() => self.identity(identity, name),
            // It may be an identity or an enum of the same name.
            Ok(identity) if identity.module() != self.uses.module() => None,
            _ => {
                (!is_identity && self.keeps_prefixes(statement, &name.to_string())).then_some(None)
            }
        }
    }

    fn identity(&mut self, identity: Decl<'a>, name: QName) -> Option<Option<Splice>> {
        self.can_name(identity).then_some(())?;
        Some(with_prefix(name, Some(&self.prefix(identity.module())?)))
    }

    fn default(&mut self, statement: Decl<'a>) -> Option<Option<Splice>> {
        let (parent, name) = (statement.parent()?, QName::split(statement.arg(), 0));
        let identity = statement.resolve(Keyword::Identity, name);
        if identity.is_err() && self.keeps_prefixes(statement, statement.arg()) {
            return Some(None);
        }
        let node = parent.node().filter(|_| !parent.is(Keyword::Typedef));
        let value_type = parent.child(Keyword::Type).and_then(Decl::resolved_type);
        let value_type = value_type.or_else(|| node?.value_type())?;
        let Verdict::Valid(named) = value_type.check(statement, node) else { return None };
        if let Some(identity) = identity.ok().filter(|it| named.contains(it)) {
            return self.identity(identity, name);
        }
        let may_be_path = |it| matches!(it, Builtin::InstanceIdentifier | Builtin::Leafref);
        let mut alternatives = value_type.alternatives().into_iter().flatten();
        (!alternatives.any(|it| may_be_path(it.builtin()))).then_some(None)
    }

    /// Whether all that looks like a prefix in `text` means the same at the `uses`.
    fn keeps_prefixes(&self, statement: Decl, text: &str) -> bool {
        let is_gap = |it: char| !(it.is_ascii_alphanumeric() || matches!(it, '_' | '-' | '.'));
        text.match_indices(':').all(|(colon, _)| {
            let prefix = text[..colon].rsplit(is_gap).next().unwrap_or_default();
            let meaning = statement.file().module_of_prefix(prefix);
            meaning.is_none() || meaning == self.uses.file().module_of_prefix(prefix)
        })
    }
}

/// A grouping's nodes move to the namespace of the `uses`, which needs no prefix.
fn descendant_paths(statement: Decl, splices: &mut Vec<Splice>) -> Option<()> {
    for (start, word) in words(statement.arg()) {
        for step in node_id::parse(word, start).ok()?.steps {
            (statement.unit().module_of(step.prefix) == Ok(statement.module())).then_some(())?;
            splices.extend(with_prefix(step, None));
        }
    }
    Some(())
}

/// `None` if `name` has that prefix already.
fn with_prefix(name: QName, prefix: Option<&str>) -> Option<Splice> {
    let qualifier = prefix.map(|prefix| format!("{prefix}:")).unwrap_or_default();
    (name.prefix != prefix).then(|| (name.start..name.name_range().start, qualifier))
}
