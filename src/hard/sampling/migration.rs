//! The migration map: to which cells a hard splitting of an incoming parton leads.
//!
//! Such a splitting can give an event a harder jet, or one far forward, and so move it into a bin that its Born state would
//! never reach. It fills that bin about in proportion to the bin's own Born states. So the probability of the cell at the end
//! of a migration tells how many events the cell at its start needs, and how much the shower should enhance the splitting.

use super::grid::{CHANNEL_AXIS, Grouping, ImportanceGrid};
use super::integrand::Integrand;
use crate::hard::state::{ByMigration, MIGRATION_STEPS};

/// The cells of a block have the same migrations. It has so many along the hard scale, and along the next side.
const BLOCK: [usize; 2] = [4, 2];
/// The end of a migration is known only roughly, so it counts this much for the steps next to its own.
const NEIGHBOR_WEIGHT: f32 = 0.5;

pub struct MigrationMap {
    blocks: Grouping,
    /// By block: the probability of the cell at the end of each migration, for the same volume of phase space.
    ends: Vec<ByMigration>,
}

fn block_width(axis: usize) -> usize {
    match axis {
        0 => BLOCK[0],
        _ if axis == CHANNEL_AXIS + 1 => BLOCK[1],
        _ => 1,
    }
}

fn blurred(steps: [f32; MIGRATION_STEPS]) -> [f32; MIGRATION_STEPS] {
    let mut blurred = steps;
    for later in 1..MIGRATION_STEPS {
        blurred[later] = blurred[later].max(NEIGHBOR_WEIGHT * steps[later - 1]);
        blurred[later - 1] = blurred[later - 1].max(NEIGHBOR_WEIGHT * steps[later]);
    }
    blurred
}

impl MigrationMap {
    pub fn new(integrand: &dyn Integrand, grid: &ImportanceGrid, probabilities: &[f64]) -> Self {
        let blocks = grid.grouping(block_width);
        let of_block = |block: usize| {
            let middle = |axis| (blocks.groups.along(block, axis) as f64 + 0.5) / blocks.groups.sizes[axis] as f64;
            let start: Vec<f64> = grid.sides().map(middle).collect();
            let channel = blocks.groups.along(block, CHANNEL_AXIS);
            let mut ends = ByMigration::default();
            integrand.follow_migrations(&start, &mut |migration, end, crowding| {
                let largest = &mut ends[usize::from(migration.is_of_larger_eta)][migration.step];
                *largest = largest.max((crowding * probabilities[grid.containing(channel, end)]) as f32);
            });
            ends.map(blurred)
        };
        Self { ends: (0..blocks.groups.len()).map(of_block).collect(), blocks }
    }

    /// The probabilities at the ends of the migrations from a cell.
    pub fn ends_from(&self, cell: usize) -> &ByMigration {
        &self.ends[self.blocks.group_of[cell] as usize]
    }
}
