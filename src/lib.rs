//! A parton shower that evolves a colour density matrix in the LC+ approximation, and inserts what LC+ misses (ΔH,
//! ΔV_Re and V_iπ) to any chosen order.
//!
//! The method is that of Z. Nagy and D. E. Soper, *Parton showers with more exact color evolution*, arXiv:1902.02105.
//! This is an independent implementation, not their own program.
//!
//! The public interface serves one purpose: implement [`Observable`] and hand it to [`main_with`], which gives the whole
//! program with your histograms added. `examples/01_own_observable.rs` does that.
//!
//! # Reading the source
//!
//! "Eq. (n)" and "Sec. n" refer to that paper. With it open, read the modules in this order:
//!
//! | module | what it holds | in the paper |
//! |---|---|---|
//! | `qcd`, `kinematics` | Partons, four-vectors, and the momentum maps | Sec. V |
//! | `splitting` | Shower time, the boundaries, and the rates λ_lk | Sec. V, Eqs. (A4) to (A17) |
//! | `color` | Basis states (`links`), ψ (`term`, `density`), H (`emission`), V (`dipoles`, `exchange`) | Secs. VII and X, Eqs. (A18) to (A27) |
//! | `hard`, `threshold` | ρ_hard and U_V | Eq. (83) |
//! | `shower/physics` | The whole algorithm, plainly, in `reference.rs` | Secs. IV and VIII to X |
//! | `shower/evolve` | The fast form of it: LC+ and Φ (`cascade`, `veto`), then X and ΔH (`insertions`) | The same |
//! | `hard/matrix`, `nlo` | NLO, and its matching to the shower | not there; see `docs/nlo.md` |
//! | `weights`, `analysis` | The terms of the expansion, and observables | Secs. XI and XII |
//! | `estimate`, `generator` | One event from end to end | Eq. (83) |
//!
//! The rest reads cards and writes files. `docs/physics.md` has what the paper leaves out, `docs/architecture.md` the
//! sampling and the tests, and `docs/extending.md` how to add a key, an analysis or a process.

mod analysis;
mod card;
mod cli;
mod color;
mod console;
mod error;
mod estimate;
mod event;
mod gauss;
mod generator;
mod hadrons;
mod hard;
#[cfg(any(test, feature = "internals"))]
#[doc(hidden)]
pub mod internals;
mod job;
mod keys;
mod kinematics;
mod lhef;
mod nlo;
mod output;
mod outside;
mod pdf;
mod qcd;
mod random;
mod report;
mod rivet;
mod setup;
mod shower;
mod splitting;
mod stop;
mod store;
mod tables;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod text;
mod threshold;
mod unweighting;
mod version;
mod weights;

pub use analysis::{Booking, Event, Fill, Jet, JetAlgorithm, JetDefinition, Observable};
pub use cli::main_with;
pub use kinematics::{Momentum, Particle};
