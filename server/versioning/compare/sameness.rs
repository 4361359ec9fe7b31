//! Tells, without expanding anything, that two statements mean the same.

use rustc_hash::FxHashMap;

use super::pair::Pair;
use super::served::Devices;
use super::untouched::Untouched;
use crate::schema::{Decl, DeclId, MAX_DEPTH, Schema, Unit};
use crate::syntax::Keyword;

pub(super) struct Sameness<'a> {
    /// For definitions, and for the statements that are known to depend on a changed one.
    known: FxHashMap<Pair<DeclId>, bool>,
    units: FxHashMap<Pair<Unit<'a>>, bool>,
    untouched: Option<Untouched<'a>>,
    devices: Option<Devices<'a>>,
}

impl<'a> Sameness<'a> {
    pub fn between(schemas: Pair<&'a Schema>) -> Sameness<'a> {
        let (known, units) = Default::default();
        Sameness { known, units, untouched: Untouched::between(schemas), devices: None }
    }

    /// An `if-feature` is then the same only if it holds on both devices or on neither.
    pub fn heed_features_of(&mut self, devices: Devices<'a>) {
        (self.untouched, self.devices) = (None, Some(devices));
    }

    /// Whether the statements are written alike, as are all the typedefs and groupings they use.
    pub fn holds(&mut self, statements: Pair<Decl<'a>>) -> bool {
        let known = self.known.get(&statements.map(Decl::key)).copied();
        known.unwrap_or_else(|| self.holds_within(statements, 0))
    }

    pub fn holds_for_all(&mut self, lists: Pair<impl IntoIterator<Item = Decl<'a>>>) -> bool {
        let mut lists = lists.map(IntoIterator::into_iter);
        loop {
            match (lists.old.next(), lists.new.next()) {
                (None, None) => return true,
                (Some(old), Some(new)) if self.holds(Pair { old, new }) => {}
                _ => return false,
            }
        }
    }

    fn holds_within(&mut self, statements: Pair<Decl<'a>>, depth: usize) -> bool {
        if self.untouched.as_ref().is_some_and(|it| it.holds(statements)) {
            return self.reads_alike(statements.map(Decl::unit));
        }
        if !statements.map(source).is_equal() || !self.reads_alike(statements.map(Decl::unit)) {
            return false;
        }
        let all = statements.map(|it| it.with_descendants());
        let changed = all.old.zip(all.new).find(|&(old, new)| match new.keyword() {
            Keyword::Type | Keyword::Uses => !self.name_the_same(Pair { old, new }, depth),
            Keyword::IfFeature => {
                self.devices.is_some_and(|it| it.old.fails(old) != it.new.fails(new))
            }
            _ => false,
        });
        let Some((old, new)) = changed else { return true };
        // The comparison will descend towards the difference, and ask again at each level.
        let around = old.ancestors().zip(new.ancestors());
        for (old, new) in around.take_while(|&(old, _)| statements.old.contains(*old)) {
            self.known.insert(Pair { old, new }.map(Decl::key), false);
        }
        false
    }

    fn name_the_same(&mut self, references: Pair<Decl<'a>>, depth: usize) -> bool {
        let targets = references.map(Decl::target);
        let Some(definitions) = targets.both() else {
            return targets.old.is_none() && targets.new.is_none();
        };
        let key = definitions.map(Decl::key);
        if let Some(&known) = self.known.get(&key) {
            return known;
        }
        // This is the answer for a definition that uses itself.
        self.known.insert(key, false);
        let is_same = depth < MAX_DEPTH && self.holds_within(definitions, depth + 1);
        self.known.insert(key, is_same);
        is_same
    }

    /// Whether the same text has the same meaning in both files.
    fn reads_alike(&mut self, units: Pair<Unit<'a>>) -> bool {
        *self.units.entry(units).or_insert_with(|| {
            let files = units.map(Unit::file);
            let imports = units.old.links().map(|link| link.statement);
            let mut prefixes = imports
                .filter_map(|import| import.child_arg(Keyword::Prefix))
                .chain(files.old.own_prefix());
            units.map(|unit| (unit.module().name(), unit.yang_version())).is_equal()
                && prefixes.all(|prefix| {
                    let modules = files.map(|file| file.module_of_prefix(prefix));
                    modules.new.is_none() || modules.is_equal()
                })
        })
    }
}

pub(super) fn source(statement: Decl<'_>) -> &str {
    &statement.tree().text()[statement.span().range()]
}

#[test]
fn a_statement_is_the_same_exactly_if_its_typedefs_are() {
    let body = "typedef t { type string; } leaf a { type t; } leaf b { type u; }";
    let fixture = crate::fixture::Fixture::new(&format!(
        "//- old/m.yang\n@ {body} typedef u {{ type int8; }}\n//- new/m.yang\n@ {body} typedef u {{ type int16; }}"
    ));
    let files = Pair { old: "old/m.yang", new: "new/m.yang" };
    let schemas = files.map(|name| Schema::new(&fixture.workspace, &fixture.file(name)));
    let leafs = schemas
        .old
        .module()
        .top_level(Keyword::Leaf)
        .zip(schemas.new.module().top_level(Keyword::Leaf));
    let mut sameness = Sameness::between(schemas.as_ref());
    let verdicts: Vec<bool> = leafs.map(|(old, new)| sameness.holds(Pair { old, new })).collect();
    assert_eq!(verdicts, [true, false]);
}
