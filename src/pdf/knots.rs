//! An axis of an interpolation table.

/// Knots in ascending order, with an index that finds the cell of a value in about one step.
#[derive(Clone)]
pub struct Knots {
    pub values: Vec<f64>,
    inverse_widths: Vec<f64>,
    /// The cell at the lower edge of each of many equal buckets.
    buckets: Vec<u32>,
    buckets_per_unit: f64,
}

impl Knots {
    /// Needs two different values at least. A knot may be repeated, except at the ends.
    pub fn new(values: Vec<f64>) -> Self {
        let count = 16 * values.len();
        let buckets_per_unit = count as f64 / (values[values.len() - 1] - values[0]);
        let cell = |at: f64| values.partition_point(|knot| *knot <= at).clamp(1, values.len() - 1) as u32 - 1;
        let buckets = (0..=count).map(|bucket| cell(values[0] + (bucket as f64 - 1e-6) / buckets_per_unit)).collect();
        let inverse_widths = values.windows(2).map(|pair| 1.0 / (pair[1] - pair[0])).collect();
        Self { values, inverse_widths, buckets, buckets_per_unit }
    }

    /// The cell that holds `at`, and the position in it from 0 to 1. Values outside are held at the ends.
    #[inline]
    pub fn locate(&self, at: f64) -> (usize, f64) {
        let last = self.values.len() - 1;
        let at = at.max(self.values[0]).min(self.values[last]);
        let mut cell = self.buckets[((at - self.values[0]) * self.buckets_per_unit) as u32 as usize] as usize;
        while cell + 1 < last && self.values[cell + 1] <= at {
            cell += 1;
        }
        (cell, (at - self.values[cell]) * self.inverse_widths[cell])
    }

    #[inline]
    pub fn width(&self, cell: usize) -> f64 {
        self.values[cell + 1] - self.values[cell]
    }

    /// LHAPDF's derivative at a knot: the mean of the slopes of the cells on both sides, or the slope of the one
    /// cell there is at an end or beside a repeated knot.
    pub fn slope(&self, knot: usize, value: impl Fn(usize) -> f64) -> f64 {
        let cells = knot.saturating_sub(1)..(knot + 1).min(self.values.len() - 1);
        let (sum, count) = cells.filter(|&cell| self.width(cell) > 0.0).fold((0.0, 0.0), |(sum, count), cell| {
            (sum + (value(cell + 1) - value(cell)) * self.inverse_widths[cell], count + 1.0)
        });
        if count > 0.0 { sum / count } else { 0.0 }
    }
}

/// The weights of [value, slope] at the left end and of [value, slope] at the right end in a cubic Hermite spline.
#[inline]
pub fn hermite(t: f64, width: f64) -> [f64; 4] {
    let t2 = t * t;
    let s = 1.0 - t;
    let right = t2 * (3.0 - 2.0 * t);
    [1.0 - right, width * t * s * s, right, -width * t2 * s]
}
