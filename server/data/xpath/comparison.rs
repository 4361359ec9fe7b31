//! XPath 1.0 section 3.4.

use super::Evaluator;
use super::value::{NodeRef, Nodes, Numbers, Value, item_of, number_of};
use crate::data::values::Convention;
use crate::syntax::argument::name::QName;
use crate::syntax::argument::xpath::Operator;

impl<'a> Evaluator<'_, 'a> {
    pub(super) fn compare(
        &mut self,
        left: Value<'a>,
        operator: Operator,
        right: Value<'a>,
    ) -> bool {
        let is_equal = match operator {
            Operator::Equal => true,
            Operator::NotEqual => false,
            _ => return self.compare_order(left, operator, right),
        };
        match (left, right) {
            (Value::Boolean(a), b) | (b, Value::Boolean(a)) => (a == b.is_true()) == is_equal,
            (Value::Nodes(a), Value::Nodes(b)) => self.compare_sets(a, b, is_equal),
            (Value::Nodes(nodes), Value::Number(number))
            | (Value::Number(number), Value::Nodes(nodes)) => self
                .distinct(&nodes)
                .into_iter()
                .any(|it| (number_of(&self.canonical(it)) == number) == is_equal),
            (Value::Nodes(nodes), Value::Text(text)) | (Value::Text(text), Value::Nodes(nodes)) => {
                if let Some(index) = self
                    .by_value(&nodes)
                    .filter(|it| is_equal && !it.has_identities && it.conventions.is_empty())
                {
                    self.doubt |= index.doubt;
                    return index.nodes.contains_key(&*text);
                }
                self.distinct(&nodes).into_iter().any(|it| self.equals(it, &text) == is_equal)
            }
            (Value::Text(a), Value::Text(b)) => (a == b) == is_equal,
            (a, b) => (self.as_number(a) == self.as_number(b)) == is_equal,
        }
    }

    fn compare_sets(&mut self, a: Nodes<'a>, b: Nodes<'a>, is_equal: bool) -> bool {
        if let ([a], [b]) = (&a[..], &b[..]) {
            return self.are_equal(*a, *b) == is_equal;
        }
        let (small, large) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        let values: smallvec::SmallVec<[_; 2]> =
            self.distinct(&small).into_iter().map(|it| self.canonical(it)).collect();
        if let Some(index) = self.by_value(&large) {
            self.doubt |= index.doubt;
            let has = |value: &str| index.nodes.contains_key(value);
            return values.iter().any(|it| {
                if is_equal { has(it) } else { index.nodes.len() > usize::from(has(it)) }
            });
        }
        self.steps += values.len() * large.len() / 8;
        !self.is_exhausted()
            && large.iter().any(|&node| {
                let other = self.canonical(node);
                values.iter().any(|it| (*it == other) == is_equal)
            })
    }

    /// A string equals an address that it spells in another way, as it does for other tools.
    fn are_equal(&mut self, a: NodeRef, b: NodeRef) -> bool {
        let [first, second] = [a, b].map(|it| self.canonical(it));
        first == second
            || self.convention(a).canonical(&second) == first
            || self.convention(b).canonical(&first) == second
    }

    pub(super) fn convention(&self, node: NodeRef) -> Convention {
        self.tree[item_of(node)].alternative.map_or(Convention::None, |it| it.convention)
    }

    fn equals(&mut self, node: NodeRef, text: &str) -> bool {
        let value = self.canonical(node);
        let Some((module, name)) = value.split_once(':').filter(|_| self.is_identity(node)) else {
            return value == self.convention(node).canonical(text);
        };
        let meant = QName::split(text, 0);
        meant.name == name && self.modules_meant(meant.prefix).contains(&module)
    }

    /// The modules that the identity in a string can be of. Published modules leave out their own prefix,
    /// and write a module's name where it has none.
    pub(super) fn modules_meant<'p>(&self, prefix: Option<&'p str>) -> [&'p str; 2]
    where
        'a: 'p,
    {
        let program = self.frame().program;
        match prefix {
            Some(prefix) => {
                [program.statement.file().module_of_prefix(prefix).unwrap_or(prefix); 2]
            }
            None => [program.statement.module().name(), program.module],
        }
    }

    /// In canonical form.
    pub(super) fn identities_meant(&self, text: &str) -> impl Iterator<Item = String> + use<> {
        let meant = QName::split(text, 0);
        self.modules_meant(meant.prefix)
            .map(|module| format!("{module}:{}", meant.name))
            .into_iter()
    }

    /// Some pair is in order if the extremes are.
    fn compare_order(&mut self, left: Value<'a>, operator: Operator, right: Value<'a>) -> bool {
        let has_boolean = matches!(left, Value::Boolean(_)) || matches!(right, Value::Boolean(_));
        let [a, b] = [left, right].map(|value| {
            let number = match value {
                Value::Nodes(nodes) if has_boolean => (!nodes.is_empty()).into(),
                Value::Nodes(nodes) => return self.numbers(&nodes),
                other => self.as_number(other),
            };
            Numbers { least: number, greatest: number, sum: number }
        });
        match operator {
            Operator::Less => a.least < b.greatest,
            Operator::LessOrEqual => a.least <= b.greatest,
            Operator::Greater => a.greatest > b.least,
            _ => a.greatest >= b.least,
        }
    }

    pub(super) fn numbers(&mut self, nodes: &Nodes<'a>) -> Numbers {
        let cell = if let Nodes::Kept(selection) = nodes { Some(&selection.numbers) } else { None };
        let (numbers, doubt) = cell.and_then(|it| it.get().copied()).unwrap_or_else(|| {
            self.apart(|it| {
                let none = Numbers { least: f64::NAN, greatest: f64::NAN, sum: 0.0 };
                nodes.iter().map(|&node| number_of(&it.canonical(node))).fold(none, |all, it| {
                    Numbers {
                        least: all.least.min(it),
                        greatest: all.greatest.max(it),
                        sum: all.sum + it,
                    }
                })
            })
        });
        cell.map(|it| it.set((numbers, doubt)));
        self.doubt |= doubt;
        numbers
    }
}
