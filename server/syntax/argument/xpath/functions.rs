//! The functions that YANG's XPath has: the core library, and RFC 7950 section 10.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ValueKind {
    NodeSet,
    Boolean,
    Number,
    String,
}

#[derive(Debug)]
pub struct Function {
    pub name: &'static str,
    pub min_arguments: usize,
    pub max_arguments: Option<usize>,
    pub returns: ValueKind,
    /// Which arguments, from 0, must be node-sets. Nothing else converts to one.
    pub node_set_arguments: &'static [usize],
    /// Whether YANG version 1 lacks it.
    pub yang_1_1: bool,
    pub signature: &'static str,
    pub summary: &'static str,
}

pub fn function(name: &str) -> Option<&'static Function> {
    FUNCTIONS.iter().find(|function| function.name == name)
}

impl Function {
    /// A function of both YANG versions; `signature` starts with its name.
    const fn new(
        signature: &'static str,
        (min_arguments, max_arguments): (usize, Option<usize>),
        returns: ValueKind,
        summary: &'static str,
    ) -> Self {
        let mut end = 0;
        while signature.as_bytes()[end] != b'(' {
            end += 1;
        }
        let (name, parameters) = signature.split_at(end);
        let takes_nodes = matches!(parameters.as_bytes(), [b'(', b'n', b'o', b'd', b'e', ..]);
        let node_set_arguments: &[usize] = if takes_nodes { &[0] } else { &[] };
        Self {
            name,
            min_arguments,
            max_arguments,
            returns,
            node_set_arguments,
            yang_1_1: false,
            signature,
            summary,
        }
    }

    const fn since_1_1(self) -> Self {
        Self { yang_1_1: true, ..self }
    }
}

#[rustfmt::skip]
pub const FUNCTIONS: &[Function] = {
    use ValueKind::{Boolean, NodeSet, Number, String};
    &[
        Function::new("last()", (0, Some(0)), Number,
            "The number of nodes being filtered."),
        Function::new("position()", (0, Some(0)), Number,
            "The place of the context node among those being filtered, from 1."),
        Function::new("count(node-set)", (1, Some(1)), Number,
            "How many nodes are in the set."),
        Function::new("id(object)", (1, Some(1)), NodeSet,
            "The elements with the given XML IDs. YANG data has none."),
        Function::new("local-name(node-set?)", (0, Some(1)), String,
            "The name of the first node, without a prefix."),
        Function::new("namespace-uri(node-set?)", (0, Some(1)), String,
            "The namespace of the first node."),
        Function::new("name(node-set?)", (0, Some(1)), String,
            "The name of the first node, with a prefix that depends on the encoding."),
        Function::new("string(object?)", (0, Some(1)), String,
            "The argument, or the context node, as a string."),
        Function::new("concat(string, string, string*)", (2, None), String,
            "The arguments joined into one string."),
        Function::new("starts-with(string, string)", (2, Some(2)), Boolean,
            "Whether the first string begins with the second."),
        Function::new("contains(string, string)", (2, Some(2)), Boolean,
            "Whether the second string occurs in the first."),
        Function::new("substring-before(string, string)", (2, Some(2)), String,
            "The first string up to where the second first occurs in it."),
        Function::new("substring-after(string, string)", (2, Some(2)), String,
            "What is left of the first string once the second has occurred in it."),
        Function::new("substring(string, number, number?)", (2, Some(3)), String,
            "Part of a string, by its start (from 1) and length."),
        Function::new("string-length(string?)", (0, Some(1)), Number,
            "How many characters the string has."),
        Function::new("normalize-space(string?)", (0, Some(1)), String,
            "The string trimmed, with each run of whitespace made one space."),
        Function::new("translate(string, string, string)", (3, Some(3)), String,
            "The first string with each character of the second swapped for its partner in the third."),
        Function::new("boolean(object)", (1, Some(1)), Boolean,
            "False for an empty node-set or string, zero and NaN; otherwise true."),
        Function::new("not(boolean)", (1, Some(1)), Boolean,
            "The opposite of the argument."),
        Function::new("true()", (0, Some(0)), Boolean,
            "Always true. To test a boolean leaf, compare it with the string 'true'."),
        Function::new("false()", (0, Some(0)), Boolean,
            "Always false. To test a boolean leaf, compare it with the string 'false'."),
        Function::new("lang(string)", (1, Some(1)), Boolean,
            "Whether xml:lang marks the context node as being in that language."),
        Function::new("number(object?)", (0, Some(1)), Number,
            "The argument, or the context node, as a number."),
        Function::new("sum(node-set)", (1, Some(1)), Number,
            "The values of the nodes added up."),
        Function::new("floor(number)", (1, Some(1)), Number,
            "The number rounded down."),
        Function::new("ceiling(number)", (1, Some(1)), Number,
            "The number rounded up."),
        Function::new("round(number)", (1, Some(1)), Number,
            "The nearest integer; halves go up."),
        Function::new("current()", (0, Some(0)), NodeSet,
            "The node that the whole expression started from, also inside a predicate."),
        Function::new("re-match(subject: string, pattern: string)", (2, Some(2)), Boolean,
            "Whether the whole subject matches the XSD regular expression.").since_1_1(),
        Function::new("deref(node-set)", (1, Some(1)), NodeSet,
            "What the first node, a leafref or an instance-identifier, points to.").since_1_1(),
        Function::new("derived-from(node-set, identity: string)", (2, Some(2)), Boolean,
            "Whether some node holds an identity that descends from the named one.").since_1_1(),
        Function::new("derived-from-or-self(node-set, identity: string)", (2, Some(2)), Boolean,
            "Whether some node holds the named identity or one that descends from it.").since_1_1(),
        Function::new("enum-value(node-set)", (1, Some(1)), Number,
            "The integer assigned to the first node's enum, or NaN.").since_1_1(),
        Function::new("bit-is-set(node-set, bit-name: string)", (2, Some(2)), Boolean,
            "Whether the first node, of type bits, has the named bit set.").since_1_1(),
    ]
};

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn signatures_give_names_and_node_set_arguments() {
        let facts = |name| function(name).map(|f| (f.node_set_arguments, f.yang_1_1));
        assert_eq!(facts("derived-from"), Some((&[0][..], true)));
        assert_eq!(facts("floor"), Some((&[][..], false)));
        assert_eq!(facts("matches"), None);
    }
}
