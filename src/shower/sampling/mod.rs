//! All that changes only the noise and the time. The constants were tuned roughly, by the CPU time for a given error.

mod decision;
mod enhancement;
mod overestimate;
mod poisson;
mod population;
mod proposal;
mod quadrature;
mod settings;
mod soft_integral;
mod trials;

pub use decision::{Decision, enhanced};
pub use enhancement::Enhancement;
pub use overestimate::Overestimates;
pub use poisson::PoissonRates;
pub use population::{PART_TERMS, PopulationControl, QUIET_IMPORTANCE, terms_in_generation};
pub use proposal::Proposal;
pub use quadrature::{Quadrature, Radiating};
pub use settings::SamplingSettings;
pub use soft_integral::integrate_soft_rates;
pub use trials::{Trial, Trials};
