//! Compares types by the values that they admit.

use super::Class;
use super::differ::{Differ, GlobalName, Place, Subject, is_imported, name_of, named_by};
use super::pair::{Pair, Statements, matched};
use super::patterns::patterns_keep_within;
use super::policy::Kind;
use super::wording::{describe_difference, excerpt, shortened};
use super::xpath::Formula;
use crate::schema::{Builtin, Decl, DeclId, Node, NodeKind, Type};
use crate::syntax::Keyword;
use crate::syntax::argument::range::Ranges;

/// How many typedefs are searched for the statement that is to blame for a change.
const MAX_CHAIN: usize = 64;

impl<'a> Place<'a> {
    /// For what the `type` statements bring in from their typedefs.
    pub(super) fn through_types(self, types: Pair<Decl<'a>>) -> Place<'a> {
        let gateways = types.map(gateway);
        let shares_import = match types.sides().into_iter().all(is_imported) {
            true => self.shares_import,
            false => gateways.new.is_some() && gateways.is_equal(),
        };
        let is_redirected = self.is_redirected || !types.map(named_by).is_equal();
        Place { shares_import, is_redirected, ..self }
    }
}

impl<'a> Differ<'a> {
    /// `nodes` are those that have the types, from which a leafref's path starts.
    pub(super) fn types(
        &mut self,
        place: Place<'a>,
        statements: Pair<Decl<'a>>,
        nodes: Option<Pair<Node<'a>>>,
    ) {
        if self.sameness.holds(statements) {
            return;
        }
        let (start, mut entered) = (self.log.end(), Vec::new());
        self.differing_types(place, statements, nodes, &mut entered);
        let found = start..self.log.end();
        self.compared_types.extend(entered.into_iter().map(|key| (key, found.clone())));
    }

    /// `entered` gets the `type` statements that are compared for the first time.
    fn differing_types(
        &mut self,
        mut place: Place<'a>,
        mut statements: Pair<Decl<'a>>,
        nodes: Option<Pair<Node<'a>>>,
        entered: &mut Vec<Pair<DeclId>>,
    ) {
        // A change in a typedef belongs to the typedef, and not to each use of it.
        loop {
            let key = statements.map(Decl::key);
            if let Some(found) = self.compared_types.get(&key) {
                self.findings += 1;
                return self.log.repeat_at(found.clone(), place.node);
            }
            self.compared_types.insert(key, 0..0);
            entered.push(key);
            place = place.inside(statements).through_types(statements);
            let is_bare = statements.sides().iter().all(|it| it.children().next().is_none());
            let typedefs = statements.map(Decl::target).both();
            let shared = typedefs.filter(|_| is_bare && statements.map(named_by).is_equal());
            let Some(inner) = shared.and_then(|it| it.child(Keyword::Type).both()) else { break };
            let exported =
                shared.map(|it| it.new).filter(|&it| it.is_top_level() && !is_imported(it));
            place = exported.map_or(place, |typedef| place.about(Subject::Statement(typedef)));
            statements = inner;
        }
        self.extension_uses(place, statements.children(Keyword::Prefixed));
        let Some(types) = statements.map(Decl::resolved_type).both() else {
            return self.unresolved_types(place, statements);
        };
        let builtins = types.map(Type::builtin);
        if !builtins.is_equal() {
            let names = builtins.map(Builtin::name);
            let message = format!("type changed from {} to {}", names.old, names.new);
            let at = statements.map(|it| chain(it).last());
            self.report(place, Class::Breaking, at, message);
            return;
        }
        let restriction = |keyword| differing_restriction(statements, keyword);
        match builtins.new {
            Builtin::Decimal64 if !types.map(Type::fraction_digits).is_equal() => {
                self.report_edit(place, Class::Breaking, restriction(Keyword::FractionDigits));
            }
            Builtin::String | Builtin::Binary => {
                self.bounds(place, statements, types, Keyword::Length);
                self.patterns(place, types);
            }
            Builtin::Enumeration | Builtin::Bits => self.members(place, types),
            Builtin::Identityref => self.identityref_bases(place, types),
            Builtin::Leafref => self.leafref_path(place, types.map(Type::path), nodes),
            Builtin::Union => self.union(place, statements, nodes),
            _ => self.bounds(place, statements, types, Keyword::Range),
        }
        if !types.map(Type::requires_instance).is_equal() {
            let (class, message) = match types.new.requires_instance() {
                true => (Class::Breaking, "the instance that it refers to must now exist"),
                false => (Class::Compatible, "the instance that it refers to need no longer exist"),
            };
            self.report(place, class, restriction(Keyword::RequireInstance), message);
        }
    }

    /// Types that cannot be resolved are known by their names and restrictions alone.
    fn unresolved_types(&mut self, place: Place<'a>, statements: Pair<Decl<'a>>) {
        for unresolved in statements.sides().into_iter().filter(|it| it.resolved_type().is_none()) {
            self.gap(
                unresolved,
                format!("the type \"{}\" could not be resolved", unresolved.arg()),
            );
        }
        let restrictions = statements.map(|it| it.descendants().map(|it| (it.keyword(), it.arg())));
        if !statements.map(named_by).is_equal() || !restrictions.old.eq(restrictions.new) {
            let statements = statements.map(Some);
            let place = place.of_kind(Kind::Uncompared);
            self.report_unproven(place, statements, describe_difference(statements));
        }
    }

    /// `keyword` is `range` or `length`.
    fn bounds(
        &mut self,
        place: Place<'a>,
        statements: Pair<Decl<'a>>,
        types: Pair<Type<'a>>,
        keyword: Keyword,
    ) {
        let Some(sets) = types.map(|it| it.range().or(it.length())).both() else { return };
        if let Some(restrictions) = statements.child(keyword).both() {
            self.constraint_details(place, restrictions);
        }
        let fits = |of_type: Type, own: &Ranges, other: &Ranges| {
            own.is_subset_of(other) || patterns_keep_within(of_type, other)
        };
        let keeps_all = fits(types.old, sets.old, sets.new);
        let (class, verb) = match (keeps_all, fits(types.new, sets.new, sets.old)) {
            (true, true) => return,
            (true, false) => (Class::Compatible, "widened"),
            (false, true) => (Class::Breaking, "narrowed"),
            (false, false) => (Class::Breaking, "changed"),
        };
        let spelled = |set: &Ranges| {
            let text = set.display(types.new.fraction_digits());
            shortened(&text.replace(&format!("..{}", u64::MAX), "..max"))
        };
        let message =
            format!("{keyword} {verb} from {} to {}", spelled(sets.old), spelled(sets.new));
        self.report(place, class, differing_restriction(statements, keyword), message);
    }

    fn members(&mut self, place: Place<'a>, types: Pair<Type<'a>>) {
        let mut shifted = Vec::new();
        let supported = types.map(|of_type| {
            of_type.members().filter(|it| self.is_supported(it.decl)).collect::<Vec<_>>()
        });
        for members in matched(supported, |it| it.decl.arg()) {
            let statements = members.map(|it| it.map(|it| it.decl));
            let Some((members, statements)) = members.both().zip(statements.both()) else {
                self.addition_or_removal(place, statements);
                continue;
            };
            if members.old.value != members.new.value {
                shifted.push(members);
            }
            if !self.sameness.holds(statements) {
                self.named_item(place, statements);
            }
        }
        // One insertion renumbers all that follow it.
        let numbering =
            if types.new.builtin() == Builtin::Bits { Keyword::Position } else { Keyword::Value };
        let is_written = |it: Decl| it.child(numbering).is_some();
        let (written, implied): (Vec<_>, Vec<_>) =
            shifted.into_iter().partition(|it| is_written(it.old.decl) || is_written(it.new.decl));
        let first_implied = implied.first().map(|&first| (first, implied.len() - 1));
        for (Pair { old, new }, others) in
            written.into_iter().map(|it| (it, 0)).chain(first_implied)
        {
            let member = format!("{} {}", new.decl.keyword(), excerpt(new.decl.arg()));
            let mut message =
                format!("{numbering} of {member} changed from {} to {}", old.value, new.value);
            if others > 0 {
                message += &format!(", as did that of {others} more");
            }
            self.report(
                place.of_kind((!is_written(old.decl)).then_some(Kind::ImplicitValues)),
                Class::Breaking,
                Pair { old: Some(old.decl), new: Some(new.decl) },
                message,
            );
        }
    }

    fn leafref_path(
        &mut self,
        place: Place<'a>,
        paths: Statements<'a>,
        nodes: Option<Pair<Node<'a>>>,
    ) {
        let Some(both) = paths.both().filter(|it| !it.map(Formula::of).is_equal()) else { return };
        let class = nodes.and_then(|nodes| respelled_path(both, nodes));
        self.report_difference(place, class.unwrap_or(Class::Breaking), paths);
    }
}

/// The class of a new path to the same leaf. A path admits fewer instances for each list entry that
/// it stays inside, and for each predicate.
fn respelled_path<'a>(paths: Pair<Decl<'a>>, nodes: Pair<Node<'a>>) -> Option<Class> {
    let targets =
        nodes.zip(paths).map(|(node, path)| node.path_target(path).map(Node::path)).both()?;
    let has_predicates = paths.map(|path| path.arg().contains(['[', '(']));
    if !targets.is_equal() || has_predicates.new {
        return None;
    }
    let entries = nodes.zip(paths).map(|(node, path)| {
        let steps_up = path.arg().split('/').take_while(|step| step.trim() == "..").count();
        let is_step = |it: &Node| {
            !it.kind().is_choice_or_case()
                && !matches!(it.kind(), NodeKind::Input | NodeKind::Output)
        };
        let kept =
            node.ancestors().filter(is_step).skip(steps_up.checked_sub(1).unwrap_or(usize::MAX));
        kept.filter(|it| matches!(it.kind(), NodeKind::List | NodeKind::Template)).count()
    });
    match entries.new.cmp(&entries.old) {
        std::cmp::Ordering::Greater => None,
        std::cmp::Ordering::Equal if !has_predicates.old => Some(Class::Editorial),
        _ => Some(Class::Compatible),
    }
}

/// A `type` statement and those of its typedefs, nearest first.
pub(super) fn chain(statement: Decl<'_>) -> impl Iterator<Item = Decl<'_>> {
    let inherited = statement.typedef_chain().filter_map(|typedef| typedef.child(Keyword::Type));
    std::iter::once(statement).chain(inherited).take(MAX_CHAIN)
}

/// The first typedef of another module that a type derives from.
pub(super) fn gateway(statement: Decl<'_>) -> Option<GlobalName<'_>> {
    statement.typedef_chain().take(MAX_CHAIN).find(|&it| is_imported(it)).map(name_of)
}

/// The nearest restrictions with this keyword that are not written alike.
fn differing_restriction(types: Pair<Decl<'_>>, keyword: Keyword) -> Statements<'_> {
    let mut all = types.map(|it| chain(it).filter_map(move |it| it.child(keyword)));
    loop {
        let next = Pair { old: all.old.next(), new: all.new.next() };
        if next.both().is_none_or(|it| it.old.arg() != it.new.arg()) {
            return next;
        }
    }
}
