//! The state from which a shower starts, and the settings that every source of such states shares.

mod born;
mod contents;
mod migration;
mod physics;
mod place;
mod reach;
mod variations;

pub use born::{Born, Decay, Lines, ScaleFactors, Scales};
pub use contents::{Contents, Intake, MOST_REMEMBERED, Species, is_charged_lepton, is_lepton};
pub use migration::{ByMigration, MIGRATION_STEPS};
pub use physics::{Hadrons, Physics};
pub use place::Place;
pub use reach::Reach;
pub use variations::{SCALE_FACTORS, Setup, Variations};
