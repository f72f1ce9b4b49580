//! From one event to its entries in the histograms.
//!
//! The *plain* estimator fills with O w at the end of the shower. The *telescoped* one has the same mean, and less noise.

mod branching;
mod filling;
mod fixed_order;
mod hadrons;
mod meter;
mod outlook;
mod plain;
mod prospect;
mod reweighting;
mod selection;
mod telescoped;
mod terms;
mod trajectory;
mod weight;

pub use filling::{Filling, HadronLevel, Histograms, Request, ShowerSpace, Watch};
pub use fixed_order::{Denominators, FixedOrderSpace, FixedOrderStage, Measurer};
pub use meter::{Meter, View};
pub use outlook::{Ending, Endings, Outlook};
pub use prospect::Prospector;
pub use selection::Selection;
pub use weight::{HardWeights, SchemeWeight, ShowerWeight};

impl Filling<'_> {
    /// Showers the Born state of the event into the tally. Returns the weight at the end of the shower, or without a
    /// record, one that has the same mean.
    pub fn run(&mut self) -> ShowerWeight {
        // The shower of a compared scheme may have insertions where the card's own has none.
        if let Some(outlook) = self.histograms.outlook.as_ref().filter(|_| self.histograms.may_branch(self.shower)) {
            return branching::fill(self, outlook);
        }
        self.start();
        if self.shower.settings.follows_trajectory() && !self.histograms.is_plain {
            return trajectory::fill(self);
        }
        // One term gathers no weight late in the shower, so the telescoped sum would gain nothing.
        if self.histograms.is_plain || self.shower.sampling.follows_one_term() {
            plain::fill(self)
        } else {
            telescoped::fill(self)
        }
    }
}
