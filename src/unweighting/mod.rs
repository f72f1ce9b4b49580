//! Events of equal weight, by hit or miss.
//!
//! A *trial* is one weighted event. Its Born state plays Russian roulette before a shower is spent on it, and the showered
//! trial is then written with a chance in proportion to its weight. With a bias, both go by the weight times a power of
//! the hard scale.

mod counts;
mod trials;
mod unweighter;

pub use counts::{Search, Unweighting};
pub use trials::Moments;
pub use unweighter::{Unweighter, WEIGHT_TOLERANCE, born_chance, maximum_of, with_bias};
