//! Bicubic interpolation in ln x and ln Q².
//!
//! LHAPDF's scheme is linear in the data, so it equals a Hermite patch whose slopes are worked out once, here.

use super::grid_file::Block;
use super::knots::{Knots, hermite};
use crate::qcd::Flavor;

/// The value, and its derivatives by ln Q², by ln x, and by both.
type Node = [f64; 4];

struct Subgrid {
    ln_x: Knots,
    ln_q2: Knots,
    /// Ordered by flavour, then Q, then x: a shower reads one flavour at one scale and several x.
    nodes: Vec<Node>,
}

pub struct Grid {
    subgrids: Vec<Subgrid>,
    pub x_min: f64,
    pub q_range: [f64; 2],
}

pub struct ScaleWeights<'a> {
    subgrid: &'a Subgrid,
    cell: usize,
    weights: [f64; 4],
}

pub struct Point<'a> {
    scale: &'a ScaleWeights<'a>,
    cell: usize,
    weights: [f64; 4],
}

impl Subgrid {
    fn new(block: &Block) -> Self {
        let ln_x = Knots::new(block.x.iter().map(|x| x.ln()).collect());
        let ln_q2 = Knots::new(block.q.iter().map(|q| 2.0 * q.ln()).collect());
        let nx = block.x.len();
        let nq = block.q.len();
        let mut nodes = Vec::with_capacity(block.values.len());
        for flavor in 0..Flavor::COUNT {
            let value = |ix: usize, iq: usize| block.values[(ix * nq + iq) * Flavor::COUNT + flavor];
            let by_x = |ix: usize, iq: usize| ln_x.slope(ix, |ix| value(ix, iq));
            for (iq, ix) in (0..nq).flat_map(|iq| (0..nx).map(move |ix| (iq, ix))) {
                let by_q = ln_q2.slope(iq, |iq| value(ix, iq));
                let by_both = ln_q2.slope(iq, |iq| by_x(ix, iq));
                nodes.push([value(ix, iq), by_q, by_x(ix, iq), by_both]);
            }
        }
        Self { ln_x, ln_q2, nodes }
    }
}

impl Grid {
    /// Needs one block at least.
    pub fn new(blocks: &[Block]) -> Self {
        let last = &blocks[blocks.len() - 1].q;
        Self {
            subgrids: blocks.iter().map(Subgrid::new).collect(),
            x_min: blocks.iter().map(|block| block.x[0]).fold(0.0, f64::max),
            q_range: [blocks[0].q[0], last[last.len() - 1]],
        }
    }

    #[inline]
    pub fn at(&self, ln_q2: f64) -> ScaleWeights<'_> {
        let subgrid = self.subgrids.iter().rfind(|grid| grid.ln_q2.values[0] <= ln_q2).unwrap_or(&self.subgrids[0]);
        let (cell, t) = subgrid.ln_q2.locate(ln_q2);
        ScaleWeights { subgrid, cell, weights: hermite(t, subgrid.ln_q2.width(cell)) }
    }
}

impl ScaleWeights<'_> {
    #[inline]
    pub fn at(&self, ln_x: f64) -> Point<'_> {
        let (cell, t) = self.subgrid.ln_x.locate(ln_x);
        // LHAPDF is linear in both directions in a subgrid of only two scales.
        let linear = self.subgrid.ln_q2.values.len() == 2;
        let weights = if linear { [1.0 - t, 0.0, t, 0.0] } else { hermite(t, self.subgrid.ln_x.width(cell)) };
        Point { scale: self, cell, weights }
    }
}

impl Point<'_> {
    #[inline(always)]
    pub fn value(&self, flavor: Flavor) -> f64 {
        let Subgrid { ln_x, ln_q2, nodes } = self.scale.subgrid;
        let nx = ln_x.values.len();
        let x = self.weights;
        let q = self.scale.weights;
        let first = (flavor.index() * ln_q2.values.len() + self.scale.cell) * nx + self.cell;
        let along_x = |at: usize| -> [f64; 2] {
            let left = nodes[at];
            let right = nodes[at + 1];
            let at = |i: usize| x[0] * left[i] + x[1] * left[i + 2] + x[2] * right[i] + x[3] * right[i + 2];
            [at(0), at(1)]
        };
        let low = along_x(first);
        let high = along_x(first + nx);
        q[0] * low[0] + q[1] * low[1] + q[2] * high[0] + q[3] * high[1]
    }
}
