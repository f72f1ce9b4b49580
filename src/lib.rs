//! A parton shower that evolves a colour density matrix in the LC+ approximation, and inserts what LC+ misses (ΔH,
//! ΔV_Re and V_iπ) to any chosen order.
//!
//! The method is that of Z. Nagy and D. E. Soper, *Parton showers with more exact color evolution*, arXiv:1902.02105.
//! This is an independent implementation, not their own program.
//!
//! The public interface serves one purpose: implement [`Observable`] and hand it to [`main_with`], which gives the whole
//! program with your histograms added. `examples/01_own_observable.rs` does that.
//!
//! To read the source, follow an event: `hard` makes a Born state, `threshold` multiplies it, `shower` evolves it with
//! the maps of `kinematics` and the operators of `color`, `analysis` measures it, and `output` writes it.
//! `run::generator` joins those steps. `docs/architecture.md` has the map, and `docs/physics.md` the equations.

mod analysis;
mod card;
mod cli;
mod color;
mod console;
mod error;
mod hard;
#[cfg(any(test, feature = "internals"))]
#[doc(hidden)]
pub mod internals;
mod keys;
mod kinematics;
mod output;
mod pdf;
mod qcd;
mod random;
mod report;
mod run;
mod shower;
mod splitting;
mod stop;
mod tables;
#[cfg(test)]
mod testing;
mod text;
mod threshold;
mod weights;

pub use analysis::{Booking, Event, Fill, Jet, JetAlgorithm, JetDefinition, Observable};
pub use cli::main_with;
pub use kinematics::{Momentum, Particle};
