//! One pure colour state, as a trajectory carries it. `docs/trajectories.md` has the method.
//!
//! Its objects are *ends*: a quark has a colour end, an antiquark an anticolour end, and a gluon one of each. A link
//! joins a colour end to an anticolour end. A few links are *quantum*, and the state is a vector over all pairings of
//! their ends. Every other link is *classical*: it is known to be a singlet.

mod born;
mod correlators;
mod evolution;
mod exchange;
mod measurement;
mod pairings;
mod shares;
mod state;
#[cfg(test)]
mod tests;
mod vector;

pub use born::Mixture;
pub use evolution::EvolvingState;
pub use pairings::{MOST_LINKS, bytes_for_links};
pub use shares::{Shares, Source};
pub use state::{End, PureState};
#[cfg(test)]
pub use tests::tensor::Tensor;
