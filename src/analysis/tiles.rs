//! Clustering for many particles. Neighbours are sought only in adjacent tiles of the rapidity-azimuth cylinder, and the
//! least distance comes from a heap (the strategy of Cacciari, Salam and Soyez, arXiv:1111.6097, Sec. 3).

use super::jets::{Jet, JetDefinition, Jets};
use crate::kinematics::Momentum;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::f64::consts::{PI, TAU};

/// Smaller tiles would be mostly empty.
const LEAST_TILE: f64 = 0.3;
/// The outermost rows of tiles take all that lies beyond this rapidity.
const TILED_RAPIDITY: f64 = 9.0;

struct Candidate {
    jet: Jet,
    strength: f64,
    tile: usize,
    /// The closest other candidate within the radius, or itself; and the squared distance, or R².
    nearest: (usize, f64),
    /// The bits of its least d_ij or d_iB, times R². They sort as the number does. `None` once it is merged, or a jet.
    measure: Option<u64>,
}

/// A candidate as its tile lists it.
#[derive(Clone, Copy)]
struct Member {
    index: usize,
    rapidity: f64,
    phi: f64,
}

impl Member {
    fn distance2(&self, jet: &Jet) -> f64 {
        let azimuth = (self.phi - jet.phi).abs();
        (self.rapidity - jet.rapidity).powi(2) + azimuth.min(TAU - azimuth).powi(2)
    }
}

#[derive(Clone, Copy, Default)]
struct Grid {
    rows: usize,
    columns: usize,
    height: f64,
}

impl Grid {
    /// With three columns each is adjacent to all, so they may then be narrower than the radius.
    fn new(radius: f64) -> Self {
        let height = radius.max(LEAST_TILE);
        Self { rows: (2.0 * TILED_RAPIDITY / height) as usize + 1, columns: ((TAU / height) as usize).max(3), height }
    }

    fn tile_of(self, jet: &Jet) -> usize {
        let row = ((jet.rapidity + TILED_RAPIDITY) / self.height) as usize;
        let column = ((jet.phi + PI) / TAU * self.columns as f64) as usize;
        row.min(self.rows - 1) * self.columns + column.min(self.columns - 1)
    }

    /// The tile and those that touch it.
    fn around(self, tile: usize) -> impl Iterator<Item = usize> {
        let row = tile / self.columns;
        let column = tile % self.columns;
        let before = if column == 0 { self.columns - 1 } else { column - 1 };
        let after = if column + 1 == self.columns { 0 } else { column + 1 };
        let rows = row.saturating_sub(1)..self.rows.min(row + 2);
        rows.flat_map(move |row| [before, column, after].map(|column| row * self.columns + column))
    }
}

/// Working space.
#[derive(Default)]
pub struct TiledClustering {
    grid: Grid,
    radius2: f64,
    candidates: Vec<Candidate>,
    tiles: Vec<Vec<Member>>,
    /// It keeps entries that are out of date. They are known by their measure, and passed over.
    queue: BinaryHeap<Reverse<(u64, usize)>>,
    /// The candidates whose nearest neighbour has gone.
    orphans: Vec<usize>,
}

impl TiledClustering {
    /// Adds to `jets`, in no order.
    pub fn run(&mut self, definition: JetDefinition, momenta: &[Momentum], jets: &mut Jets) {
        self.start(definition, momenta);
        while let Some(Reverse((measure, first))) = self.queue.pop() {
            if self.candidates[first].measure != Some(measure) {
                continue;
            }
            let second = self.candidates[first].nearest.0;
            let jet = self.remove(first);
            if second == first {
                jets.list.push(jet);
                continue;
            }
            let other = self.remove(second);
            let merged = self.add(definition, jets.merge(&jet, &other));
            self.introduce(merged);
            while let Some(orphan) = self.orphans.pop() {
                self.find_nearest(orphan);
            }
        }
    }

    fn start(&mut self, definition: JetDefinition, momenta: &[Momentum]) {
        self.grid = Grid::new(definition.radius);
        self.radius2 = definition.radius * definition.radius;
        self.candidates.clear();
        self.tiles.iter_mut().for_each(Vec::clear);
        self.tiles.resize_with(self.tiles.len().max(self.grid.rows * self.grid.columns), Vec::new);
        for (node, momentum) in momenta.iter().enumerate() {
            self.add(definition, Jet::at_node(node, *momentum));
        }
        (0..momenta.len()).for_each(|index| self.find_nearest(index));
    }

    fn add(&mut self, definition: JetDefinition, jet: Jet) -> usize {
        let index = self.candidates.len();
        let tile = self.grid.tile_of(&jet);
        self.tiles[tile].push(Member { index, rapidity: jet.rapidity, phi: jet.phi });
        let strength = definition.strength(&jet);
        self.candidates.push(Candidate { jet, strength, tile, nearest: (index, self.radius2), measure: Some(0) });
        index
    }

    /// A candidate that is alone within the radius is no other's nearest neighbour, and so leaves no orphans.
    fn remove(&mut self, index: usize) -> Jet {
        let Candidate { jet, tile, .. } = self.candidates[index];
        self.candidates[index].measure = None;
        self.tiles[tile].retain(|member| member.index != index);
        for tile in self.grid.around(tile) {
            let nearby = self.tiles[tile].iter().map(|member| member.index);
            self.orphans.extend(nearby.filter(|other| self.candidates[*other].nearest.0 == index));
        }
        jet
    }

    fn find_nearest(&mut self, index: usize) {
        let Candidate { jet, tile, measure: Some(_), .. } = self.candidates[index] else { return };
        let mut nearest = (index, self.radius2);
        for tile in self.grid.around(tile) {
            for member in &self.tiles[tile] {
                let distance = member.distance2(&jet);
                if distance < nearest.1 && member.index != index {
                    nearest = (member.index, distance);
                }
            }
        }
        self.set_nearest(index, nearest);
    }

    /// Finds the nearest neighbour of a new candidate, and makes it that of all to which it is closer than theirs.
    fn introduce(&mut self, index: usize) {
        let Candidate { jet, tile, .. } = self.candidates[index];
        let mut nearest = (index, self.radius2);
        for tile in self.grid.around(tile) {
            for position in 0..self.tiles[tile].len() {
                let member = self.tiles[tile][position];
                let distance = if member.index == index { f64::INFINITY } else { member.distance2(&jet) };
                if distance < nearest.1 {
                    nearest = (member.index, distance);
                }
                if distance < self.candidates[member.index].nearest.1 {
                    self.set_nearest(member.index, (index, distance));
                }
            }
        }
        self.set_nearest(index, nearest);
    }

    fn set_nearest(&mut self, index: usize, nearest: (usize, f64)) {
        let strength = self.candidates[index].strength.min(self.candidates[nearest.0].strength);
        let measure = (strength * nearest.1).to_bits();
        self.candidates[index].nearest = nearest;
        self.candidates[index].measure = Some(measure);
        self.queue.push(Reverse((measure, index)));
    }
}
