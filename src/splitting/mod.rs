//! One splitting: where it lies in shower time, whether it is allowed, and its rate (Sec. V and App. A of the paper).
//!
//! Nothing here draws a random number or knows a process, so hard processes, the threshold factor and the shower all
//! take their splittings from this one place. Throughout, ζ = 1 − z.

mod beam_recoil;
mod coupling;
mod emitter;
mod guards;
mod kernels;
mod ordering;
mod points;
mod ranges;
mod splittings;
mod time;

pub use coupling::LARGEST_COUPLING;
pub use emitter::Emitter;
pub use guards::capped_density_ratio;
pub use kernels::{
    GluonRates, conversion_kernel, final_gluon_kernels, initial_collinear_kernel, initial_gluon_kernels, pair_kernel,
};
pub use ordering::Ordering;
pub use points::{FinalPoint, InitialPoint};
pub use ranges::ZetaRange;
pub use splittings::Splittings;
pub use time::{Clock, Scale, ShowerTime};
