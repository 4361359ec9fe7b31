//! What changed between two releases or two devices, as plain data for any renderer.

mod devices;
mod filter;
mod module;
mod moves;
mod pairing;
mod releases;
mod sharing;
mod side;

pub use filter::{Filter, Nodes, Subtree};
pub use module::{Entry, ModuleReport};
pub use releases::Options;
pub use side::{Obstacle, Side};

use super::compare::Class;

#[derive(Default)]
pub struct Report {
    /// In the order of their names. A module that several files hold may be here once for each.
    pub modules: Vec<ModuleReport>,
    /// How many changes there were, if a filter has left some out.
    pub unfiltered: Option<usize>,
}

impl Report {
    /// With what kept modules from being compared.
    pub fn of(sides: [&Side; 2], options: &Options) -> (Report, Vec<Obstacle>) {
        let outcomes = match sides[1].device {
            Some(_) => devices::compare(sides, options),
            None => releases::compare(sides, options),
        };
        let (mut report, mut obstacles) = (Report::default(), Vec::new());
        for outcome in outcomes {
            match outcome {
                Ok(module) => report.modules.push(module),
                Err(obstacle) => obstacles.push(obstacle),
            }
        }
        moves::find(sides, &mut report.modules);
        sharing::fold(&mut report.modules, sides[1].device.is_some());
        (report, obstacles)
    }

    pub fn filter(&mut self, filter: &Filter) {
        self.unfiltered = Some(self.listed().count());
        self.modules.iter_mut().for_each(|module| filter.apply(module));
    }

    pub fn class(&self) -> Class {
        self.modules.iter().map(|it| it.class).max().unwrap_or_default()
    }

    /// Each change once.
    pub fn listed(&self) -> impl Iterator<Item = &Entry> {
        self.modules.iter().flat_map(ModuleReport::listed)
    }
}
