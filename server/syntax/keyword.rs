//! The keywords of YANG and the facts about each.

/// What a statement's argument has to look like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArgumentKind {
    None,
    Text,
    Identifier,
    /// An identifier with an optional prefix.
    Reference,
    OneOf(&'static [&'static str]),
    /// A decimal integer between two inclusive bounds.
    Integer(i128, i128),
    MaxElements,
    Date,
    Uri,
    SchemaPath,
    Keys,
    Uniques,
    FeatureExpression,
    Ranges,
    Pattern,
    XPath,
    LeafrefPath,
}

const BOOLEAN: ArgumentKind = ArgumentKind::OneOf(&["true", "false"]);

struct Facts {
    name: &'static str,
    argument: ArgumentKind,
    yin_argument: &'static str,
    section: &'static str,
    summary: &'static str,
}

macro_rules! keywords {
    ($($variant:ident $name:literal $argument:expr, $yin:literal $section:literal $summary:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Keyword {
            $($variant,)*
            /// The use of an extension, `prefix:name`.
            Prefixed,
            /// A word that is not a keyword.
            Unknown,
        }

        static FACTS: [Facts; Keyword::COUNT] = {
            use ArgumentKind::*;
            const OTHER: Facts =
                Facts { name: "", argument: Text, yin_argument: "", section: "6.3.1", summary: "" };
            [
                $(Facts {
                    name: $name,
                    argument: $argument,
                    yin_argument: $yin,
                    section: $section,
                    summary: $summary,
                },)*
                OTHER,
                OTHER,
            ]
        };

        impl Keyword {
            /// The keywords that the language itself defines.
            pub const ALL: &[Keyword] = &[$(Keyword::$variant),*];

            pub fn from_name(name: &str) -> Keyword {
                match name {
                    $($name => Keyword::$variant,)*
                    _ if name.contains(':') => Keyword::Prefixed,
                    _ => Keyword::Unknown,
                }
            }
        }
    };
}

keywords! {
    Action "action" Identifier, "name" "7.15"
        "Defines an operation on one container or list entry.";
    Anydata "anydata" Identifier, "name" "7.10"
        "Defines a node that holds data modelled in YANG whose schema is not known here.";
    Anyxml "anyxml" Identifier, "name" "7.11"
        "Defines a node that holds any piece of XML.";
    Argument "argument" Identifier, "name" "7.19.2"
        "Says that the extension takes an argument, and names it.";
    Augment "augment" SchemaPath, "target-node" "7.17"
        "Adds nodes under a node that is defined elsewhere.";
    Base "base" Reference, "name" "7.18.2"
        "Names the identity that this identity, or the values of this type, derive from.";
    BelongsTo "belongs-to" Identifier, "module" "7.2.2"
        "Names the module that this submodule is a part of.";
    Bit "bit" Identifier, "name" "9.7.4"
        "Names one flag of a bits type.";
    Case "case" Identifier, "name" "7.9.2"
        "Defines one alternative of a choice.";
    Choice "choice" Identifier, "name" "7.9"
        "Defines alternatives, of which at most one exists at a time.";
    Config "config" BOOLEAN, "value" "7.21.1"
        "Says whether the node is configuration (true) or state (false).";
    Contact "contact" Text, "text" "7.1.8"
        "Says where to send questions about the module.";
    Container "container" Identifier, "name" "7.5"
        "Defines a node that has no value and holds other nodes.";
    Default "default" Text, "value" "7.6.4"
        "Gives the value, or the case, that applies when none is set.";
    Description "description" Text, "text" "7.21.3"
        "Explains the definition to a reader.";
    Deviate "deviate" OneOf(&["not-supported", "add", "replace", "delete"]), "value" "7.20.3.2"
        "Says how a server differs from the target node.";
    Deviation "deviation" SchemaPath, "target-node" "7.20.3"
        "Declares that a server does not implement a node as it is defined.";
    Enum "enum" Text, "name" "9.6.4"
        "Names one value of an enumeration.";
    ErrorAppTag "error-app-tag" Text, "value" "7.5.4.2"
        "Gives the tag that a server returns when the constraint fails.";
    ErrorMessage "error-message" Text, "value" "7.5.4.1"
        "Gives the message that a server returns when the constraint fails.";
    Extension "extension" Identifier, "name" "7.19"
        "Defines a new statement, which modules write with this module's prefix.";
    Feature "feature" Identifier, "name" "7.20.1"
        "Names a part of the module that a server may leave out.";
    FractionDigits "fraction-digits" Integer(1, 18), "value" "9.3.4"
        "Sets how many digits of a decimal64 follow the point.";
    Grouping "grouping" Identifier, "name" "7.12"
        "Defines a block of nodes that `uses` can copy.";
    Identity "identity" Identifier, "name" "7.18"
        "Defines a unique name, from which other identities can derive.";
    IfFeature "if-feature" FeatureExpression, "name" "7.20.2"
        "Makes the parent exist only on servers whose features satisfy the expression.";
    Import "import" Identifier, "module" "7.1.5"
        "Makes another module's definitions available under a prefix.";
    Include "include" Identifier, "module" "7.1.6"
        "Makes a submodule a part of this module.";
    Input "input" None, "" "7.14.2"
        "Defines the parameters of an operation.";
    Key "key" Keys, "value" "7.8.2"
        "Names the leafs whose values identify a list entry.";
    Leaf "leaf" Identifier, "name" "7.6"
        "Defines a node that holds one value.";
    LeafList "leaf-list" Identifier, "name" "7.7"
        "Defines a sequence of values of one type.";
    Length "length" Ranges, "value" "9.4.4"
        "Limits the length of a string or binary value.";
    List "list" Identifier, "name" "7.8"
        "Defines a sequence of entries that hold other nodes.";
    Mandatory "mandatory" BOOLEAN, "value" "7.6.5"
        "Says whether valid data has to contain the node.";
    MaxElements "max-elements" MaxElements, "value" "7.7.6"
        "Sets the most entries that valid data can have.";
    MinElements "min-elements" Integer(0, u64::MAX as i128), "value" "7.7.5"
        "Sets the fewest entries that valid data can have.";
    Modifier "modifier" OneOf(&["invert-match"]), "value" "9.4.6"
        "Turns the pattern around, so that it refuses what it matches.";
    Module "module" Identifier, "name" "7.1"
        "Defines a module, the unit that is published and imported.";
    Must "must" XPath, "condition" "7.5.3"
        "States an XPath condition that valid data satisfies.";
    Namespace "namespace" Uri, "uri" "7.1.3"
        "Gives the URI that qualifies the module's nodes in XML.";
    Notification "notification" Identifier, "name" "7.16"
        "Defines an event that a server sends, and its content.";
    OrderedBy "ordered-by" OneOf(&["system", "user"]), "value" "7.7.7"
        "Says whether the server or the user decides the order of entries.";
    Organization "organization" Text, "text" "7.1.7"
        "Names who is responsible for the module.";
    Output "output" None, "" "7.14.3"
        "Defines the results of an operation.";
    Path "path" LeafrefPath, "value" "9.9.2"
        "Points at the leaf or leaf-list whose values a leafref takes.";
    Pattern "pattern" Pattern, "value" "9.4.5"
        "Limits a string to what an XSD regular expression matches in full.";
    Position "position" Integer(0, u32::MAX as i128), "value" "9.7.4.2"
        "Sets the number of a bit.";
    Prefix "prefix" Identifier, "value" "7.1.4"
        "Sets the short name by which this file refers to a module.";
    Presence "presence" Text, "value" "7.5.5"
        "Says what it means that the container exists, even when empty.";
    Range "range" Ranges, "value" "9.2.4"
        "Limits a number to the listed intervals.";
    Reference "reference" Text, "text" "7.21.4"
        "Cites a document that tells more about the definition.";
    Refine "refine" SchemaPath, "target-node" "7.13.2"
        "Adjusts one node of the grouping for this use.";
    RequireInstance "require-instance" BOOLEAN, "value" "9.9.3"
        "Says whether the node referred to has to exist in valid data.";
    Revision "revision" Date, "date" "7.1.9"
        "Records one published edition of the module; the newest comes first.";
    RevisionDate "revision-date" Date, "date" "7.1.5.1"
        "Asks for exactly this revision of the module or submodule.";
    Rpc "rpc" Identifier, "name" "7.14"
        "Defines an operation of the server as a whole.";
    Status "status" OneOf(&["current", "deprecated", "obsolete"]), "value" "7.21.2"
        "Says whether the definition is in force, on its way out, or withdrawn.";
    Submodule "submodule" Identifier, "name" "7.2"
        "Defines a part of a module that is kept in a file of its own.";
    Type "type" Reference, "name" "7.4"
        "Gives the type of the value, and may restrict it.";
    Typedef "typedef" Identifier, "name" "7.3"
        "Defines a named type from another type.";
    Unique "unique" Uniques, "tag" "7.8.3"
        "Names leafs whose combined values no two list entries may share.";
    Units "units" Text, "name" "7.3.3"
        "Names the unit in which the value is measured.";
    Uses "uses" Reference, "name" "7.13"
        "Copies the nodes of a grouping to this place.";
    Value "value" Integer(i32::MIN as i128, i32::MAX as i128), "value" "9.6.4.2"
        "Sets the number of an enum.";
    When "when" XPath, "condition" "7.21.5"
        "Lets the node exist only while an XPath condition holds.";
    YangVersion "yang-version" OneOf(&["1", "1.1"]), "value" "7.1.2"
        "Says which version of YANG the file is written in.";
    YinElement "yin-element" BOOLEAN, "value" "7.19.2.2"
        "Says whether YIN writes the argument as an element (true) or an attribute (false).";
}

impl Keyword {
    pub const COUNT: usize = Keyword::Unknown as usize + 1;

    /// Empty for `Prefixed` and `Unknown`; `Stmt::keyword_text` has their spelling.
    pub fn name(self) -> &'static str {
        FACTS[self as usize].name
    }

    pub fn argument(self) -> ArgumentKind {
        FACTS[self as usize].argument
    }

    /// The name of the argument in YIN (RFC 7950 section 13.1).
    pub fn yin_argument(self) -> &'static str {
        FACTS[self as usize].yin_argument
    }

    /// Whether YIN writes the argument as an element rather than an attribute.
    pub fn has_yin_element(self) -> bool {
        use Keyword::*;
        matches!(self, Contact | Description | ErrorMessage | Organization | Reference)
    }

    /// The section of RFC 7950 that defines the statement.
    pub fn section(self) -> &'static str {
        FACTS[self as usize].section
    }

    pub fn summary(self) -> &'static str {
        FACTS[self as usize].summary
    }

    pub fn is_builtin(self) -> bool {
        self < Keyword::Prefixed
    }

    /// Whether the statement names something that other statements refer to by that name.
    pub fn is_definition(self) -> bool {
        use Keyword::*;
        matches!(self, Typedef | Grouping | Identity | Feature | Extension)
    }

    /// Whether the statement is a `data-def-stmt` of RFC 7950 section 14.
    pub fn is_data_definition(self) -> bool {
        use Keyword::*;
        matches!(self, Container | Leaf | LeafList | List | Choice | Anydata | Anyxml | Uses)
    }

    pub fn defines_schema_node(self) -> bool {
        use Keyword::*;
        matches!(self, Case | Rpc | Action | Notification | Input | Output)
            || (self.is_data_definition() && self != Uses)
    }
}

impl std::fmt::Display for Keyword {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(self.name())
    }
}
