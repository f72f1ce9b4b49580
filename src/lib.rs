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
mod kinematics;
mod output;
mod pdf;
mod qcd;
mod random;
mod report;
mod run;
mod shower;
mod tables;
mod text;
mod threshold;

pub use analysis::{Booking, Event, Fill, Jet, JetAlgorithm, JetDefinition, Observable};
pub use cli::main_with;
pub use kinematics::{Momentum, Particle};

/// Property tests draw the same cases every time.
#[cfg(test)]
fn seeded() -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}

#[macro_export]
#[doc(hidden)]
macro_rules! knob {
    ($n:expr, $d:expr) => {{
        static V: std::sync::LazyLock<f64> =
            std::sync::LazyLock::new(|| std::env::var($n).ok().and_then(|v| v.parse().ok()).unwrap_or($d));
        *V
    }};
}
