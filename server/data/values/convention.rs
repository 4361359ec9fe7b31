//! The standard typedefs whose descriptions give them a canonical form or a meaning (RFC 6991).

use std::borrow::Cow;
use std::net::{Ipv4Addr, Ipv6Addr};

use crate::schema::Decl;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Convention {
    None,
    LowerCase,
    Ipv6Address,
    Ipv4Prefix,
    Ipv6Prefix,
    /// Its prefixes differ between the encodings.
    XPath,
}

impl Convention {
    /// Of a `type` statement.
    pub(super) fn of(statement: Decl) -> Convention {
        let of_typedef = |it: Decl| match (it.module().name(), it.arg()) {
            ("ietf-inet-types", "ipv6-address" | "ipv6-address-no-zone") => {
                Some(Convention::Ipv6Address)
            }
            ("ietf-inet-types", "ipv4-prefix") => Some(Convention::Ipv4Prefix),
            ("ietf-inet-types", "ipv6-prefix") => Some(Convention::Ipv6Prefix),
            ("ietf-inet-types", "domain-name") => Some(Convention::LowerCase),
            ("ietf-yang-types", "mac-address" | "phys-address" | "hex-string" | "uuid") => {
                Some(Convention::LowerCase)
            }
            ("ietf-yang-types", "xpath1.0") => Some(Convention::XPath),
            _ => None,
        };
        statement.typedef_chain().find_map(of_typedef).unwrap_or(Convention::None)
    }

    pub fn is_prefix(self) -> bool {
        matches!(self, Convention::Ipv4Prefix | Convention::Ipv6Prefix)
    }

    pub fn canonical(self, text: &str) -> Cow<'_, str> {
        let prefix = |bits: u32| {
            let (address, length) = text.split_once('/')?;
            let host_bits = bits.checked_sub(length.parse().ok()?)?;
            Some((address, length, u128::MAX.checked_shl(host_bits).unwrap_or(0)))
        };
        let changed = || match self {
            Convention::LowerCase => {
                text.bytes().any(|it| it.is_ascii_uppercase()).then(|| text.to_ascii_lowercase())
            }
            Convention::Ipv6Address => {
                let (address, zone) = text.split_at(text.find('%').unwrap_or(text.len()));
                Some(format!("{}{zone}", address.parse::<Ipv6Addr>().ok()?))
            }
            Convention::Ipv4Prefix => {
                let (address, length, mask) = prefix(32)?;
                let address: Ipv4Addr = address.parse().ok()?;
                let network = Ipv4Addr::from_bits(address.to_bits() & mask as u32);
                (network != address).then(|| format!("{network}/{length}"))
            }
            Convention::Ipv6Prefix => {
                let (address, length, mask) = prefix(128)?;
                Some(format!(
                    "{}/{length}",
                    Ipv6Addr::from_bits(address.parse::<Ipv6Addr>().ok()?.to_bits() & mask)
                ))
            }
            Convention::None | Convention::XPath => None,
        };
        changed().map_or(text.into(), Cow::Owned)
    }
}
