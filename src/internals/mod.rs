//! Entry points for the fuzzers and the micro-benchmarks. They are not part of the stable interface.

pub mod fuzz;
#[cfg(feature = "internals")]
pub mod timing;
