//! The importance grid: the channels and the unit cube of an [`Integrand`], cut into cells.

use super::integrand::{Axis, Integrand};

/// The channel counts as the axis with this number, so that a slice of the first axis holds all channels.
pub const CHANNEL_AXIS: usize = 1;

/// The points of a box, numbered with the last axis running fastest.
pub struct Lattice {
    pub sizes: Vec<usize>,
    pub strides: Vec<usize>,
}

impl Lattice {
    pub fn new(sizes: Vec<usize>) -> Self {
        Self { strides: (1..=sizes.len()).map(|next| sizes[next..].iter().product()).collect(), sizes }
    }

    pub fn len(&self) -> usize {
        self.sizes[0] * self.strides[0]
    }

    pub fn along(&self, number: usize, axis: usize) -> usize {
        number / self.strides[axis] % self.sizes[axis]
    }

    pub fn position(&self, number: usize) -> impl Iterator<Item = usize> {
        (0..self.sizes.len()).map(move |axis| self.along(number, axis))
    }

    pub fn number(&self, position: impl Iterator<Item = usize>) -> usize {
        position.zip(&self.strides).map(|(along, stride)| along * stride).sum()
    }

    /// All pairs of points that are next to each other along an axis, in rising order.
    pub fn neighbors(&self, axis: usize) -> impl DoubleEndedIterator<Item = [usize; 2]> + Clone + use<> {
        let stride = self.strides[axis];
        let block = stride * self.sizes[axis];
        let starts = (0..self.len() / block).map(move |number| number * block);
        starts.flat_map(move |start| (start..start + block - stride).map(move |first| [first, first + stride]))
    }
}

/// Cells that are treated alike.
pub struct Grouping {
    pub groups: Lattice,
    /// By cell.
    pub group_of: Vec<u32>,
}

pub struct ImportanceGrid {
    /// With that of the channels.
    pub axes: Vec<Axis>,
    pub cells: Lattice,
}

impl ImportanceGrid {
    pub fn new(integrand: &dyn Integrand) -> Self {
        let mut axes = integrand.axes();
        axes.insert(CHANNEL_AXIS, Axis { cells: integrand.channels(), grouped: 1 });
        Self { cells: Lattice::new(axes.iter().map(|axis| axis.cells).collect()), axes }
    }

    /// The numbers of the axes of the cube.
    pub fn sides(&self) -> impl Iterator<Item = usize> + Clone + use<> {
        (0..self.axes.len()).filter(|axis| *axis != CHANNEL_AXIS)
    }

    /// The cell of a channel that holds a point of the cube, or is nearest to it.
    pub fn containing(&self, channel: usize, point: &[f64]) -> usize {
        let offset = |(axis, coordinate): (usize, &f64)| {
            let cells = self.cells.sizes[axis];
            ((coordinate * cells as f64) as usize).min(cells - 1) * self.cells.strides[axis]
        };
        channel * self.cells.strides[CHANNEL_AXIS] + self.sides().zip(point).map(offset).sum::<usize>()
    }

    /// A group has `width(axis)` cells along each axis.
    pub fn grouping(&self, width: impl Fn(usize) -> usize) -> Grouping {
        let groups =
            Lattice::new(self.axes.iter().enumerate().map(|(at, axis)| axis.cells.div_ceil(width(at))).collect());
        let mut group_of = vec![0];
        for (at, axis) in self.axes.iter().enumerate() {
            let offsets: Vec<u32> =
                (0..axis.cells).map(|along| (along / width(at) * groups.strides[at]) as u32).collect();
            group_of = group_of.iter().flat_map(|first| offsets.iter().map(move |offset| first + offset)).collect();
        }
        Grouping { groups, group_of }
    }

    /// The size of the density, summed over the corners of each cell. An axis with one cell is looked at in its middle.
    pub fn sizes(&self, integrand: &dyn Integrand) -> Vec<f64> {
        let cells = &self.cells;
        let has_two_ends = |axis: usize| axis != CHANNEL_AXIS && cells.sizes[axis] > 1;
        let axes = 0..cells.sizes.len();
        let nodes =
            Lattice::new(axes.clone().map(|axis| cells.sizes[axis] + usize::from(has_two_ends(axis))).collect());
        let corners = Lattice::new(axes.map(|axis| 1 + usize::from(has_two_ends(axis))).collect());
        let size_at = |node: usize| {
            let coordinate =
                |axis| if has_two_ends(axis) { nodes.along(node, axis) as f64 / cells.sizes[axis] as f64 } else { 0.5 };
            let point: Vec<f64> = self.sides().map(coordinate).collect();
            let size = integrand.density(nodes.along(node, CHANNEL_AXIS), &point).abs();
            if size.is_finite() { size } else { 0.0 }
        };
        let sizes: Vec<f64> = (0..nodes.len()).map(size_at).collect();
        let offsets: Vec<usize> = (0..corners.len()).map(|corner| nodes.number(corners.position(corner))).collect();
        let corner_sum = |first: usize| offsets.iter().map(|offset| sizes[first + offset]).sum();
        (0..cells.len()).map(|cell| corner_sum(nodes.number(cells.position(cell)))).collect()
    }
}
