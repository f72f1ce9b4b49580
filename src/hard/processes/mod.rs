//! The values of `hard.process`, one file each, with the keys that belong to it.

mod annihilation;
mod dijet;
mod drell_yan;
mod file;
mod point;
mod process;
mod sampled;
mod top_pair;

#[cfg(test)]
pub use annihilation::Annihilation;
pub use annihilation::AnnihilationKeys;
#[cfg(test)]
pub use dijet::Dijet;
pub use dijet::{DijetKeys, DynamicScale};
#[cfg(test)]
pub use drell_yan::DrellYan;
pub use drell_yan::DrellYanKeys;
pub use file::FileKeys;
#[cfg(test)]
pub use point::DijetPoint;
pub use point::PointKeys;
pub use process::{BornFactor, Character, LHC_ENERGY, Process, Subject};
#[cfg(test)]
pub use top_pair::TopPair;
pub use top_pair::TopPairKeys;
