//! Tabulated trial densities for the initial-state rates that have no soft pole, and depend strongly on the PDFs.
//!
//! With z = η^ξ, each is a step function of ξ. A rate above its overestimate costs a weight, not a bias.

use crate::kinematics::Angles;
use crate::qcd::Flavor;
use crate::splitting::{Splittings, capped_density_ratio, conversion_kernel, initial_collinear_kernel};
use std::sync::Arc;

/// The longest time for which a trial density stays the same. A shorter one fits the rate better, but is set up more often.
pub const WINDOW: f64 = 1.0;
/// Without the ratio of densities, the soft rate of a parton is at most this times C_l/ζ.
pub const SOFT_BOUND: f64 = 2.0 * Angles::LARGEST;

const STEPS: usize = 6;
/// The range and the cells of ln(η/(1−η)).
const ETA_RANGE: [f64; 2] = [-16.0, 6.0];
const ETA_CELLS: usize = 55;
/// The width of a cell in ln μ².
const SCALE_WIDTH: f64 = 0.5;
/// Covers what a rate does between the points at which it was looked at.
const MARGIN: f32 = 1.15;
/// Keeps every overestimate above zero, so that no point is left out.
const FLOOR: f32 = 1e-4;
/// The rates are singular at z = 1, so they are looked at this share of a half step away from there.
const FIRST_POINT: f64 = 0.02;

/// A density per dt dξ.
#[derive(Clone, Copy, Default)]
pub struct Overestimate([f32; STEPS]);

impl Overestimate {
    pub fn rate(&self) -> f64 {
        f64::from(self.0.iter().sum::<f32>()) / STEPS as f64
    }

    /// ξ, for `uniform` between 0 and 1.
    pub fn draw(&self, uniform: f64) -> f64 {
        let mut left = uniform * self.rate() * STEPS as f64;
        for (step, height) in self.0.iter().map(|height| f64::from(*height)).enumerate() {
            if left < height {
                return (step as f64 + left / height) / STEPS as f64;
            }
            left -= height;
        }
        1.0
    }

    /// The density per dt dz.
    pub fn density(&self, z: f64, ln_eta: f64) -> f64 {
        f64::from(self.0[((z.ln() / ln_eta * STEPS as f64) as usize).min(STEPS - 1)]) / (z * -ln_eta)
    }

    /// Adds the largest of the `finer` steps that fall into each of its own.
    #[inline]
    pub fn add(&mut self, finer: &[f32]) {
        for (height, steps) in self.0.iter_mut().zip(finer.chunks(finer.len() / STEPS)) {
            *height += steps.iter().copied().fold(0.0, f32::max);
        }
    }

    #[inline]
    pub fn scale(&mut self, factor: f64) {
        self.0 = self.0.map(|height| factor as f32 * height);
    }

    fn raise_to(&mut self, other: &Self) {
        self.0 = std::array::from_fn(|step| self.0[step].max(other.0[step]));
    }
}

type Cell = [[Overestimate; 2]; Flavor::COUNT];

#[derive(Clone)]
pub struct Overestimates {
    ln_mu2_min: f64,
    scale_cells: usize,
    cells: Arc<[Cell]>,
}

impl Overestimates {
    /// The scale μ² of the table is the own scale of the parton.
    pub fn new(splittings: &Splittings, sqrt_s: f64) -> Self {
        let ln_mu2_min = splittings.kt2_min.ln();
        let ln_s = 2.0 * sqrt_s.ln();
        let scale_cells = (((ln_s - ln_mu2_min) / SCALE_WIDTH) as usize).max(1);
        let node = |index: usize| {
            let eta = index / (scale_cells + 1);
            let scale = index % (scale_cells + 1);
            let logit = ETA_RANGE[0] + (ETA_RANGE[1] - ETA_RANGE[0]) * eta as f64 / ETA_CELLS as f64;
            rates_at(splittings, -(-logit).exp().ln_1p(), ln_mu2_min + SCALE_WIDTH * scale as f64)
        };
        let nodes: Vec<Cell> = (0..(ETA_CELLS + 1) * (scale_cells + 1)).map(node).collect();
        // A cell must hold for a whole window, during which the scale falls.
        let below = (WINDOW / SCALE_WIDTH).ceil() as usize;
        let cell = |index: usize| {
            let eta = index / scale_cells;
            let scale = index % scale_cells;
            let mut cell = Cell::default();
            for (eta, scale) in (scale.saturating_sub(below)..=scale + 1).flat_map(|at| [(eta, at), (eta + 1, at)]) {
                let node = nodes[eta * (scale_cells + 1) + scale].as_flattened();
                cell.as_flattened_mut()
                    .iter_mut()
                    .zip(node)
                    .for_each(|(overestimate, other)| overestimate.raise_to(other));
            }
            cell.map(|kinds| {
                kinds.map(|overestimate| Overestimate(overestimate.0.map(|height| MARGIN * height + FLOOR)))
            })
        };
        Self { ln_mu2_min, scale_cells, cells: (0..ETA_CELLS * scale_cells).map(cell).collect() }
    }

    /// Where an incoming parton lies in the table.
    pub fn eta_cell(eta: f64) -> usize {
        let position = ((eta / (1.0 - eta)).ln() - ETA_RANGE[0]) / (ETA_RANGE[1] - ETA_RANGE[0]);
        ((position * ETA_CELLS as f64) as usize).min(ETA_CELLS - 1)
    }

    /// The overestimates, by their `Channel`, for a window that starts at the scale ln μ². That
    /// of an emission covers its collinear part, and whatever the soft part has above its own trial density.
    #[inline]
    pub fn get(&self, flavor: Flavor, eta_cell: usize, ln_mu2: f64) -> [Overestimate; 2] {
        let scale = (((ln_mu2 - self.ln_mu2_min) / SCALE_WIDTH) as usize).min(self.scale_cells - 1);
        self.cells[eta_cell * self.scale_cells + scale][flavor.index()]
    }
}

/// The largest rates seen in each step of ξ, at y = 0, for one η and one scale.
fn rates_at(splittings: &Splittings, ln_eta: f64, ln_mu2: f64) -> Cell {
    let mut cell = Cell::default();
    for point in 0..=2 * STEPS {
        let ln_z = ln_eta * (point as f64).max(FIRST_POINT) / (2 * STEPS) as f64;
        let z = ln_z.exp();
        let (v, kt2) = splittings.ordering.virtuality_and_kt2(ln_mu2.exp(), 1.0 - z);
        let ln_v = v.ln();
        let factor = splittings.largest_coupling(kt2) * z * -ln_eta;
        let pdf = splittings.pdf.at(ln_v);
        let old = pdf.all_xf(ln_eta);
        let new = pdf.all_xf(ln_eta - ln_z);
        for flavor in Flavor::all() {
            // Below its threshold a heavy quark does not split, but the cell may reach above it.
            let lowest = splittings.heavy_quark_threshold(flavor).map(f64::ln);
            let old = lowest
                .filter(|lowest| *lowest > ln_v)
                .map_or(old[flavor.index()], |at| splittings.pdf.at(at).xf(flavor, ln_eta));
            let ratio =
                |to: Flavor| if new[to.index()] > 0.0 { capped_density_ratio(new[to.index()] / old) } else { 0.0 };
            let soft_excess = SOFT_BOUND * flavor.casimir() * (z * ratio(flavor) - 1.0).max(0.0) / (1.0 - z);
            let emission = initial_collinear_kernel(flavor, z, 0.0) * ratio(flavor) + soft_excess;
            let sources = Flavor::all().filter(|to| to.is_gluon() != flavor.is_gluon()).map(ratio);
            let conversion = conversion_kernel(flavor, z, 0.0) * sources.sum::<f64>();
            for (overestimate, rate) in cell[flavor.index()].iter_mut().zip([emission, conversion]) {
                for step in [point.saturating_sub(1) / 2, (point / 2).min(STEPS - 1)] {
                    overestimate.0[step] = overestimate.0[step].max((factor * rate) as f32);
                }
            }
        }
    }
    cell
}
