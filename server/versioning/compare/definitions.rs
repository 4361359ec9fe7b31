//! The definitions that other modules can use by name.

use rustc_hash::FxHashSet;

use super::differ::{Differ, Place, Subject, named_by};
use super::pair::{Pair, Statements, leftovers, matched};
use super::properties::Value;
use super::wording::excerpt;
use super::{Class, is_edited};
use crate::schema::{DataExtension, Decl, Module, Status, Type};
use crate::syntax::Keyword;

impl<'a> Differ<'a> {
    /// All but the groupings.
    pub(super) fn definitions(&mut self) {
        let is_wanted = |it: Decl| {
            (it.keyword().is_definition() && !it.is(Keyword::Grouping))
                || it.data_extension() == Some(DataExtension::Annotation)
        };
        self.definitions_where(is_wanted);
    }

    pub(super) fn identities(&mut self) {
        self.definitions_where(|it| it.is(Keyword::Identity));
    }

    fn definitions_where(&mut self, is_wanted: fn(Decl) -> bool) {
        for definitions in self.changed_definitions(&is_wanted) {
            let (place, before) = (Place::of(definitions), self.findings);
            match definitions.new.keyword() {
                Keyword::Identity => self.identity_bases(place, definitions),
                Keyword::Extension => self.extension_argument(place, definitions),
                Keyword::Feature => {}
                _ => self.typedef(place, definitions),
            }
            self.named_item(place, definitions);
            self.rewrite(place, definitions, before);
        }
    }

    /// These come after the schema tree, so that a change has its path there if it has one.
    pub(super) fn groupings(&mut self, tells_private_ones: bool) {
        let used = (tells_private_ones && is_edited(self.roots.map(Decl::module)))
            .then(|| groupings_used_by_others(self.roots.new.module()));
        // A private grouping may be a part of one that is not, so the others come first.
        for is_private in [false, true] {
            self.is_in_private_grouping = is_private;
            let is_wanted = |it: Decl| {
                it.is(Keyword::Grouping)
                    && used.as_ref().is_some_and(|all| !all.contains(it.arg())) == is_private
            };
            for groupings in self.changed_definitions(&is_wanted) {
                let place = Place::of(groupings);
                self.named_item(place, groupings);
                if self.fits(groupings.map(Some)) {
                    self.below(place, groupings.map(|it| Some(it.template())));
                }
            }
        }
        self.is_in_private_grouping = false;
    }

    /// Reports those that were added or removed, and returns those that may have changed.
    fn changed_definitions(&mut self, is_wanted: &dyn Fn(Decl) -> bool) -> Vec<Pair<Decl<'a>>> {
        let all = self.roots.map(|root| {
            let wanted = root.module().body().filter(|&it| is_wanted(it) && self.is_supported(it));
            wanted.collect::<Vec<_>>()
        });
        let mut changed = Vec::new();
        for pair in matched(all, |it| (it.keyword(), it.arg())) {
            self.roots.new.schema().workspace().stop_if_cancelled();
            if let Some(both) = pair.both() {
                changed.extend((!self.sameness.holds(both)).then_some(both));
            } else if let Some(definition) = pair.old.or(pair.new) {
                let place = self.place_in_file_of(definition);
                self.addition_or_removal(place.about(Subject::Statement(definition)), pair);
            }
        }
        changed
    }

    /// The file of a top-level statement on both sides, or the module's where that is missing.
    pub(super) fn place_in_file_of(&self, statement: Decl<'a>) -> Place<'a> {
        let name = statement.file().name();
        Place::of(self.roots.map(|root| {
            let unit = root.module().units().find(|unit| unit.file().name() == name);
            unit.and_then(|unit| unit.root()).unwrap_or(root)
        }))
    }

    /// Of a definition, an enum or a bit.
    pub(super) fn addition_or_removal(&mut self, place: Place<'a>, item: Statements<'a>) {
        match item.old {
            Some(old) if old.status() == Status::Obsolete => {
                let message =
                    format!("obsolete {} {} removed", old.keyword_text(), excerpt(old.arg()));
                self.report(place, Class::Compatible, item, message);
            }
            Some(old)
                if let Some(cause) =
                    self.devices.and_then(|it| it.new.absence_of_statement(old)) =>
            {
                let name = format!("{} {}", old.keyword_text(), excerpt(old.arg()));
                self.report(
                    place,
                    Class::Breaking,
                    item,
                    format!("{name} is no longer supported: {cause}"),
                );
            }
            Some(_) => self.report_edit(place, Class::Breaking, item),
            None => self.report_edit(place, Class::Compatible, item),
        }
    }

    /// What definitions, enums and bits have in common.
    pub(super) fn named_item(&mut self, place: Place<'a>, items: Pair<Decl<'a>>) {
        let place = place.inside(items);
        self.status(place, items.map(Decl::status), items.child(Keyword::Status));
        self.if_features(place, items.children(Keyword::IfFeature), None);
        self.documentation(place, items);
    }

    fn typedef(&mut self, place: Place<'a>, typedefs: Pair<Decl<'a>>) {
        let Some(statements) = typedefs.child(Keyword::Type).both() else { return };
        self.types(place, statements, None);
        let types = statements.map(Decl::resolved_type);
        if types.both().is_none() {
            return;
        }
        let in_force = |keyword, of_type: fn(Type<'a>) -> Option<Decl<'a>>| {
            typedefs.child(keyword).zip(types).map(|(own, base)| own.or(base.and_then(of_type)))
        };
        let place = place.through_types(statements);
        self.units(place, in_force(Keyword::Units, Type::units));
        let defaults = in_force(Keyword::Default, Type::default);
        let values = defaults.zip(types).map(|(it, of)| it.map(|it| Value::of(it, of, None)));
        if !values.is_equal() {
            let class = if defaults.old.is_none() { Class::Compatible } else { Class::Breaking };
            self.report_edit(place, class, defaults);
        }
    }

    fn identity_bases(&mut self, place: Place<'a>, identities: Pair<Decl<'a>>) {
        for bases in matched(identities.children(Keyword::Base), named_by) {
            let is_kept = |base: Decl| {
                base.target().and_then(|base| identities.new.derives_from(base)) == Some(true)
            };
            match (bases.old, bases.new) {
                (Some(old), None) if is_kept(old) => {
                    let message = format!("base {} is now indirect", excerpt(old.arg()));
                    self.report(place, Class::Editorial, bases, message);
                }
                (Some(_), None) => self.report_edit(place, Class::Breaking, bases),
                (None, _) => self.report_edit(place, Class::Compatible, bases),
                _ => {}
            }
        }
    }

    /// An identityref admits the identities that are derived from all its bases.
    pub(super) fn identityref_bases(&mut self, place: Place<'a>, types: Pair<Type<'a>>) {
        let follows_from = |base: Decl, others: Type| {
            let Some(base) = base.target() else { return false };
            others.bases().any(|it| it.target().and_then(|it| it.derives_from(base)) == Some(true))
        };
        for bases in leftovers(&matched(types.map(Type::bases), named_by)) {
            let class = match (bases.old, bases.new) {
                (_, Some(new)) if !follows_from(new, types.old) => Class::Breaking,
                (Some(old), _) if !follows_from(old, types.new) => Class::Compatible,
                _ => Class::Editorial,
            };
            self.report_difference(place, class, bases);
        }
    }

    /// Modules that use the extension, in YANG or in YIN, depend on these.
    fn extension_argument(&mut self, place: Place<'a>, extensions: Pair<Decl<'a>>) {
        let arguments = extensions.child(Keyword::Argument);
        self.report_edit(place, Class::Breaking, arguments);
        let Some(elements) = arguments.both().map(|it| it.child(Keyword::YinElement)) else {
            return;
        };
        if !elements.map(|it| it.is_some_and(|it| it.arg() == "true")).is_equal() {
            self.report_edit(place, Class::Breaking, elements);
        }
    }
}

/// The names of the module's groupings that its importers in the workspace use.
fn groupings_used_by_others(module: Module) -> FxHashSet<String> {
    let Some(root) = module.main().root() else { return FxHashSet::default() };
    let mut names = FxHashSet::default();
    for importer in root.schema().workspace().importers(root.file()) {
        let used = importer.tree.all(Keyword::Uses).filter_map(|it| it.arg().split_once(':'));
        let own = used.filter(|it| importer.module_of_prefix(it.0) == Some(module.name()));
        names.extend(own.map(|it| it.1.to_owned()));
    }
    names
}
