//! The built-in types (RFC 7950 section 4.2.4).

use crate::syntax::Keyword;

macro_rules! builtins {
    ($($variant:ident $name:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Builtin {
            $($variant),*
        }

        impl Builtin {
            pub const ALL: &[Builtin] = &[$(Builtin::$variant),*];

            pub fn from_name(name: &str) -> Option<Builtin> {
                match name {
                    $($name => Some(Builtin::$variant),)*
                    _ => None,
                }
            }

            pub fn name(self) -> &'static str {
                match self {
                    $(Builtin::$variant => $name),*
                }
            }
        }
    };
}

builtins! {
    Binary "binary" Bits "bits" Boolean "boolean" Decimal64 "decimal64" Empty "empty"
    Enumeration "enumeration" Identityref "identityref" InstanceIdentifier "instance-identifier"
    Int8 "int8" Int16 "int16" Int32 "int32" Int64 "int64" Leafref "leafref" String "string"
    Uint8 "uint8" Uint16 "uint16" Uint32 "uint32" Uint64 "uint64" Union "union"
}

impl Builtin {
    /// The bounds of a number; those of a decimal64 are scaled to integers.
    pub(super) fn bounds(self) -> Option<(i128, i128)> {
        Some(match self {
            Builtin::Int8 => (i8::MIN.into(), i8::MAX.into()),
            Builtin::Int16 => (i16::MIN.into(), i16::MAX.into()),
            Builtin::Int32 => (i32::MIN.into(), i32::MAX.into()),
            Builtin::Int64 | Builtin::Decimal64 => (i64::MIN.into(), i64::MAX.into()),
            Builtin::Uint8 => (0, u8::MAX.into()),
            Builtin::Uint16 => (0, u16::MAX.into()),
            Builtin::Uint32 => (0, u32::MAX.into()),
            Builtin::Uint64 => (0, u64::MAX.into()),
            _ => return None,
        })
    }

    /// The substatements that a `type` of this kind can have.
    pub fn restrictions(self) -> &'static [Keyword] {
        match self {
            Builtin::Binary => &[Keyword::Length],
            Builtin::Bits => &[Keyword::Bit],
            Builtin::Boolean | Builtin::Empty => &[],
            Builtin::Decimal64 => &[Keyword::FractionDigits, Keyword::Range],
            Builtin::Enumeration => &[Keyword::Enum],
            Builtin::Identityref => &[Keyword::Base],
            Builtin::InstanceIdentifier => &[Keyword::RequireInstance],
            Builtin::Leafref => &[Keyword::Path, Keyword::RequireInstance],
            Builtin::String => &[Keyword::Length, Keyword::Pattern],
            Builtin::Union => &[Keyword::Type],
            _ => &[Keyword::Range],
        }
    }

    /// The substatement without which the built-in type is not a type yet.
    pub fn required(self) -> Option<Keyword> {
        use Builtin::*;
        let is_incomplete =
            matches!(self, Bits | Decimal64 | Enumeration | Identityref | Leafref | Union);
        is_incomplete.then(|| self.restrictions()[0])
    }
}
