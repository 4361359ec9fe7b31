//! Tree diagrams (RFC 8340). Where the RFC leaves a choice, they follow pyang, whose diagrams
//! are the ones in the published documents.

mod label;
mod rows;
mod sections;
#[cfg(test)]
mod tests;

use crate::schema::{Decl, Node, Oversize, Schema, Unit};
use crate::syntax::Keyword;
use rows::{Place, Writer};

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// How many levels of each section to show.
    pub depth: Option<usize>,
    /// The names that lead to the only subtree to show.
    pub path: Vec<String>,
    pub line_length: Option<usize>,
    pub groupings: bool,
    /// Whether to show `rc:yang-data`, `sx:structure` and `sx:augment-structure`.
    pub structures: bool,
    /// Whether to show a `uses` in place of its nodes.
    pub keep_uses: bool,
    /// Whether to show the flags of RFC 8340 that pyang leaves out.
    pub all_flags: bool,
    /// The modules that get diagrams of their own, which show what this one adds to them.
    pub drawn_modules: Vec<String>,
}

/// Empty if the module has nothing to show.
#[derive(Default)]
pub struct Diagram<'a> {
    pub text: String,
    /// For each line, the statement that it shows.
    pub statements: Vec<Option<Decl<'a>>>,
}

/// The diagram of the module or submodule that `schema` was made for, or why there is none.
pub fn diagram<'a>(schema: &'a Schema, options: &Options) -> Result<Diagram<'a>, String> {
    let mut groupings = schema.module().top_level(Keyword::Grouping).filter(|_| options.groupings);
    let fits = schema.module().sizes().and_then(|mut it| groupings.try_for_each(|one| it.add(one)));
    if let Err((statement, oversize)) = fits {
        let reason = match oversize {
            Oversize::TooMany => "expands to more nodes than the limit",
            Oversize::TooDeep => "expands deeper than the limit",
            Oversize::Endless => "holds a grouping that uses itself",
        };
        return Err(format!("there is no diagram, because {statement:?} {reason}"));
    }
    let mut writer = Writer::new(schema.unit(), options);
    sections::write_sections(&mut writer);
    Ok(writer.diagram)
}

/// Sibling nodes as `unit` sees them, in about `max_lines`: the deeper levels go first, and then the
/// last lines.
pub fn excerpt<'a>(unit: Unit<'a>, nodes: &[Node<'a>], max_lines: usize) -> String {
    let place = nodes.first().and_then(|it| it.ancestors().find_map(Place::inside));
    let draw = |depth| {
        let options = Options { depth, all_flags: true, ..Options::default() };
        let mut writer = Writer::new(unit, &options);
        writer.max_lines = max_lines + 1;
        writer.excerpt(nodes.to_vec(), place.unwrap_or(Place::Data));
        let lines = writer.diagram.text.lines().map(|it| it.strip_prefix("  ").unwrap_or(it));
        lines.map(String::from).collect::<Vec<_>>()
    };
    let mut lines = draw(None);
    if lines.len() > max_lines {
        let mut depths = (1..=max_lines).map(|depth| draw(Some(depth))).peekable();
        let fitting = std::iter::from_fn(|| depths.next_if(|it| it.len() <= max_lines)).last();
        // The levels that fit may be a few containers, which say less than the start of the next.
        lines = fitting.filter(|it| it.len() > max_lines / 4).or(depths.next()).unwrap_or(lines);
    }
    if lines.len() > max_lines {
        lines.truncate(max_lines);
        lines.push("...".to_owned());
    }
    lines.join("\n")
}
