//! The hard splittings of an incoming parton, as the sampling of Born states and that of the shower both count them.

/// The steps of ξ in which hard splittings of an incoming parton are told apart. They have z = η^ξ.
pub const MIGRATION_STEPS: usize = 12;

/// A number for each step of ξ: for the incoming parton of the lesser η, and for the other.
pub type ByMigration = [[f32; MIGRATION_STEPS]; 2];
