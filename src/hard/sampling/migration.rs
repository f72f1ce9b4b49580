//! Where a hard splitting of an incoming parton leads.
//!
//! It can turn a state into the likeness of a far rarer one: with a harder jet, or with one far forward. Such splittings
//! fill a bin about in proportion to its own Born states, from wherever they start. So the share of the cell at their end
//! tells how many events the cell at their start needs, and how often the shower should draw them.

use super::grid::{CHANNEL_AXIS, Cells, Grouping};
use super::integrand::Integrand;
use crate::hard::state::{ByRoute, ROUTE_STEPS};

/// The cells of a block have the same routes. It has so many along the hard scale, and along the next side.
const BLOCK: [usize; 2] = [4, 2];
/// The end of a route is known only roughly, so it counts this much for the steps next to its own.
const NEIGHBOR_SHARE: f32 = 0.5;

pub struct Routes {
    blocks: Grouping,
    /// By block: the share of the cell at the end of each route, for the same volume of phase space.
    ends: Vec<ByRoute>,
}

fn block_width(axis: usize) -> usize {
    match axis {
        0 => BLOCK[0],
        _ if axis == CHANNEL_AXIS + 1 => BLOCK[1],
        _ => 1,
    }
}

fn blurred(steps: [f32; ROUTE_STEPS]) -> [f32; ROUTE_STEPS] {
    let mut blurred = steps;
    for later in 1..ROUTE_STEPS {
        blurred[later] = blurred[later].max(NEIGHBOR_SHARE * steps[later - 1]);
        blurred[later - 1] = blurred[later - 1].max(NEIGHBOR_SHARE * steps[later]);
    }
    blurred
}

impl Routes {
    pub fn new(integrand: &dyn Integrand, cells: &Cells, shares: &[f64]) -> Self {
        let blocks = cells.grouping(block_width);
        let of_block = |block: usize| {
            let middle = |axis| (blocks.groups.along(block, axis) as f64 + 0.5) / blocks.groups.sizes[axis] as f64;
            let start: Vec<f64> = cells.sides().map(middle).collect();
            let channel = blocks.groups.along(block, CHANNEL_AXIS);
            let mut ends = ByRoute::default();
            integrand.follow_routes(&start, &mut |route, end, crowding| {
                let largest = &mut ends[usize::from(route.is_of_larger_eta)][route.step];
                *largest = largest.max((crowding * shares[cells.containing(channel, end)]) as f32);
            });
            ends.map(blurred)
        };
        Self { ends: (0..blocks.groups.len()).map(of_block).collect(), blocks }
    }

    /// The shares at the ends of the routes from a cell.
    pub fn ends_from(&self, cell: usize) -> &ByRoute {
        &self.ends[self.blocks.group_of[cell] as usize]
    }
}
