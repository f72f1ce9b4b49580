//! What the keys of a process must tell the rest of the card.

use crate::error::Result;
use crate::hard::matrix::Amplitudes;
use crate::hard::source::HardSource;
use crate::hard::state::{Physics, Variations};
use crate::keys::Fault;
use std::sync::Arc;

/// What is worth histogramming if the card names no analysis.
#[derive(Clone, Copy)]
pub enum Subject {
    Jets,
    LeptonPair,
    EventShape,
    TopPair,
    Unknown,
}

/// The α_sⁿ f_a f_b of a process, which the threshold factor and the uncertainty weights change.
#[derive(Clone, Copy, PartialEq)]
pub enum BornFactor {
    Own,
    /// There is one state, with weight 1.
    Unit,
    /// There is none, or it is that of another program.
    Unknown,
}

impl BornFactor {
    /// For a flag `key` that is set, and acts on the Born factor.
    pub fn check_known(self, key: &str) -> Result<(), Fault> {
        match self {
            Self::Own | Self::Unit => Ok(()),
            Self::Unknown => {
                let what =
                    format!("{key} needs a built-in process with hadron beams, such as \"dijet\" or \"drell-yan\"");
                Err(Fault::new(key, what, "set it to false"))
            }
        }
    }
}

/// What other keys take their defaults and their checks from.
pub struct Character {
    pub subject: Subject,
    /// The default of `beams.sqrt_s`.
    pub sqrt_s: Option<f64>,
    /// Whether it runs out of events by itself.
    pub is_finite: bool,
    /// Whether the shower should start at the hard scale itself, and not above it.
    pub starts_at_hard_scale: bool,
    pub born_factor: BornFactor,
    /// The least Born P_T, if jets are cut off there.
    pub pt_cut: Option<f64>,
}

pub const LHC_ENERGY: f64 = 13000.0;

pub trait Process {
    fn character(&self) -> Character;

    /// In words, for a plot. `beams` are the names of the two.
    fn describe(&self, beams: &str) -> String;

    /// Whether its keys fit each other and the energy.
    fn check(&self, sqrt_s: f64) -> Result<(), Fault>;

    /// `variations` are empty unless its Born factor is its own.
    fn open(&self, physics: Arc<Physics>, variations: Variations) -> Result<Box<dyn HardSource>>;

    /// `None` if it is known at leading order only.
    fn amplitudes(&self) -> Option<Arc<dyn Amplitudes>> {
        None
    }
}

/// Checks the keys `hard.NAME_min` and `hard.NAME_max` against each other and against the kinematic `limit`.
pub fn check_range(name: &str, [low, high]: [f64; 2], limit: f64) -> Result<(), Fault> {
    /// A range that begins closer than this share to the limit is empty, to rounding.
    const ROUNDING: f64 = 1e-9;
    let min = format!("hard.{name}_min");
    let max = format!("hard.{name}_max");
    if low >= limit * (1.0 - ROUNDING) {
        let what = format!("{min} = {low} GeV is not below the kinematic limit of {limit} GeV");
        return Err(Fault::new(&min, what, format!("lower {min}, or raise beams.sqrt_s")).or_at("beams.sqrt_s"));
    }
    if low >= high {
        let what = format!("{min} = {low} GeV is not below {max} = {high} GeV");
        return Err(Fault::new(&max, what, format!("lower {min}, or raise {max}")).or_at(min));
    }
    Ok(())
}
