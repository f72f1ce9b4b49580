//! Next-to-leading order, at fixed order and matched to the shower. `docs/nlo.md` has the formulas.
//!
//! Both start from an `underlying` Born state. Each of its partons l splits by the shower's own map, at a point of
//! `radiation`, into a `real` state. Several splittings, the *FKS pairs*, lead to that same state, and `sectors` shares its
//! |M|² out among them. The subtraction is that of Frixione, Kunszt and Signer, Nucl. Phys. B 467 (1996) 399, in the form of
//! Frixione, Nason and Oleari, JHEP 11 (2007) 070 ("FNO"): `counterterms` and `integrated`.
//!
//! Every weight is first an `expansion`, which holds no density, coupling or scale. So each variation is exact.

mod correction;
mod counterterms;
mod expansion;
mod first_splitting;
mod fixed;
mod integrated;
mod matched;
mod radiation;
mod real;
mod sectors;
mod sudakov;
#[cfg(test)]
mod tests;
mod threshold_term;
mod trajectory_rate;
mod underlying;

pub use correction::RealCorrection;
pub use first_splitting::FirstSplitting;
pub use fixed::{FixedOrder, SubEvent, SubEvents};
pub use matched::{Matching, MatchingSpace};
pub use underlying::Process;
