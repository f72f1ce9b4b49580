//! What a plot shows, however it is drawn.

use super::axis::Axis;
use crate::tables::Bin;

/// The palette of Okabe and Ito, which people with colour blindness can tell apart.
const COLORS: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
/// In units of the line's width. No two neighbours in the palette share one, so curves stay apart in grey print.
const DASHES: [&[f64]; 5] = [&[], &[4.5, 2.0], &[1.0, 1.5], &[5.0, 1.5, 1.0, 1.5], &[9.0, 2.5]];
/// An error beyond this many times the upper quartile of the errors does not stretch an axis.
const OUTLYING_ERROR: f64 = 4.0;
/// If three quarters of a ratio lie in this range, the rest does not stretch its axis.
const USUAL_RATIOS: [f64; 2] = [0.0, 2.0];

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// Steps with error bars, in the colour and the dashes with these numbers.
    Steps { color: usize, dashes: usize },
    /// Thick black steps.
    Total,
    /// Hatched and outlined.
    Band { color: usize, hatch: usize },
    /// A grey area: the error of what a ratio divides by.
    Noise,
    /// Black points with error bars, and the marker with this number.
    Data(usize),
}

impl Style {
    /// Those of the curve with this number.
    pub fn steps(number: usize) -> Self {
        Self::Steps { color: number, dashes: number }
    }

    pub fn color(self) -> &'static str {
        match self {
            Self::Steps { color, .. } | Self::Band { color, .. } => COLORS[color % COLORS.len()],
            Self::Noise => "#dddddd",
            Self::Total | Self::Data(_) => "#000000",
        }
    }

    pub fn dashes(self) -> &'static [f64] {
        if let Self::Steps { dashes, .. } = self { DASHES[dashes % DASHES.len()] } else { &[] }
    }

    pub fn is_area(self) -> bool {
        matches!(self, Self::Band { .. } | Self::Noise)
    }

    pub fn is_steps(self) -> bool {
        matches!(self, Self::Steps { .. } | Self::Total)
    }
}

#[derive(Clone)]
pub struct Trace {
    pub label: String,
    pub style: Style,
    /// An area runs from value − error to value + error.
    pub bins: Vec<Bin>,
}

pub struct Panel {
    pub y_label: String,
    /// It stands inside the frame.
    pub note: String,
    pub traces: Vec<Trace>,
    /// A value to draw a line at. The axis is then linear.
    pub baseline: Option<f64>,
    pub ranges: Option<Ranges>,
}

/// Linear axes that are given. That of y grows where the traces need more room.
#[derive(Clone, Copy)]
pub struct Ranges {
    pub x: [f64; 2],
    pub y: [f64; 2],
}

pub struct Plot {
    pub title: String,
    /// The lines that state the physics.
    pub setting: Vec<String>,
    pub x_label: String,
    pub main: Panel,
    pub lower: Option<Panel>,
}

impl Panel {
    pub fn new(y_label: &str, traces: Vec<Trace>, baseline: Option<f64>) -> Self {
        Self { y_label: y_label.into(), note: String::new(), traces, baseline, ranges: None }
    }

    fn bins(&self) -> impl Iterator<Item = &Bin> + Clone {
        self.traces.iter().flat_map(|trace| &trace.bins)
    }

    /// Areas first and data last, so that little is hidden. Each comes with where in a bin its error bar stands, from 0 to 1.
    pub fn in_drawing_order(&self) -> Vec<(usize, &Trace, f64)> {
        let count = self.traces.iter().filter(|trace| trace.style.is_steps()).count() as f64;
        let spacing = 0.1f64.min(0.6 / count);
        let place = |index: usize| {
            let earlier = self.traces[..index].iter().filter(|trace| trace.style.is_steps()).count() as f64;
            0.5 + if self.traces[index].style.is_steps() { spacing * (earlier - 0.5 * (count - 1.0)) } else { 0.0 }
        };
        let mut traces: Vec<_> =
            self.traces.iter().enumerate().map(|(index, trace)| (index, trace, place(index))).collect();
        traces.sort_by_key(|(_, trace, _)| match trace.style {
            Style::Noise => 0,
            Style::Band { .. } => 1,
            Style::Steps { .. } | Style::Total => 2,
            Style::Data(_) => 3,
        });
        traces
    }

    /// Logarithmic if positive values span more than two decades. A ratio zooms on the bins that are known well.
    pub fn y_axis(&self) -> Axis {
        if let Some(Ranges { y, .. }) = self.ranges {
            return self.axis_from(y);
        }
        let positive = self.bins().map(|bin| bin.estimate.value).filter(|value| *value > 0.0);
        let largest = positive.clone().fold(0.0, f64::max);
        if self.baseline.is_none() && largest > 100.0 * positive.clone().fold(f64::MAX, f64::min) && largest != 1.0 {
            return Axis::covering(positive, true, 0.06);
        }
        let ends = self.traces.iter().flat_map(|trace| trace.reach(self.baseline.is_some()));
        let mut ends: Vec<f64> = ends.chain(self.baseline).collect();
        let is_usual = |end: &f64| (USUAL_RATIOS[0]..=USUAL_RATIOS[1]).contains(end);
        if self.baseline == Some(1.0) && 4 * ends.iter().copied().filter(is_usual).count() > 3 * ends.len() {
            ends.iter_mut().for_each(|end| *end = end.clamp(USUAL_RATIOS[0], USUAL_RATIOS[1]));
        }
        let axis = Axis::covering(ends.into_iter(), false, 0.1);
        if self.note.is_empty() { axis } else { axis.with_room_above(0.2) }
    }

    fn axis_from(&self, [low, high]: [f64; 2]) -> Axis {
        let ends = self.traces.iter().flat_map(|trace| trace.reach(true));
        let beyond: Vec<f64> = ends.filter(|end| !(low..=high).contains(end)).collect();
        let margin = if beyond.is_empty() { 0.0 } else { 0.03 };
        Axis::covering(beyond.into_iter().chain([low, high]), false, margin)
    }
}

impl Trace {
    /// The values that an axis should cover. One that `zooms` leaves out the noisiest bins.
    fn reach(&self, zooms: bool) -> Vec<f64> {
        let mut errors: Vec<f64> = self.bins.iter().map(|bin| bin.estimate.error).collect();
        errors.sort_by(f64::total_cmp);
        let cap = OUTLYING_ERROR * errors.get(errors.len() * 3 / 4).unwrap_or(&0.0);
        let is_left_out =
            |bin: &&Bin| zooms && bin.estimate.error > cap && bin.estimate.value.abs() < 5.0 * bin.estimate.error;
        let ends = |bin: &Bin| [-1.0, 1.0].map(|side| bin.estimate.value + side * bin.estimate.error.min(cap));
        self.bins.iter().filter(|bin| !is_left_out(bin)).flat_map(ends).collect()
    }
}

impl Plot {
    pub fn panels(&self) -> impl Iterator<Item = &Panel> {
        [&self.main].into_iter().chain(&self.lower)
    }

    /// Logarithmic for energies over a wide range, and for bins that grow by orders of magnitude. A first bin from 0 then
    /// starts at the frame.
    pub fn x_axis(&self) -> Axis {
        if let Some(Ranges { x, .. }) = self.main.ranges {
            return Axis::covering(x.into_iter(), false, 0.0);
        }
        let edges = self.main.bins().flat_map(|bin| bin.edges);
        let least = edges.clone().fold(f64::MAX, f64::min);
        let first_positive = edges.clone().filter(|edge| *edge > 0.0).fold(f64::MAX, f64::min);
        let greatest = edges.clone().fold(0.0, f64::max);
        if least == 0.0 && greatest > 200.0 * first_positive {
            return Axis::covering([0.5 * first_positive, greatest].into_iter(), true, 0.0);
        }
        Axis::covering(edges, least > 0.0 && greatest > 8.0 * least && greatest > 50.0, 0.0)
    }

    /// All that is written in it.
    pub fn words(&self) -> String {
        let labels = self.main.traces.iter().map(|trace| trace.label.as_str());
        let axes =
            [&self.title, &self.x_label, &self.main.y_label].into_iter().chain(&self.setting).map(String::as_str);
        axes.chain(labels).collect::<Vec<_>>().join("\n")
    }
}

#[cfg(test)]
#[test]
fn a_ratio_zooms_on_its_usual_bins() {
    use crate::analysis::Estimate;
    let limits = |last: Estimate| {
        let usual = [0.98, 0.99, 1.0, 1.01, 1.02, 1.0, 1.0].map(|value| Estimate { value, error: 0.01 });
        let bins = usual.into_iter().chain([last]).map(|estimate| Bin { edges: [0.0, 1.0], estimate }).collect();
        Panel::new("", vec![Trace { label: String::new(), style: Style::Total, bins }], Some(1.0)).y_axis().limits()
    };
    let [low, high] = limits(Estimate { value: 1.5, error: 0.6 });
    assert!(low > 0.95 && high < 1.05, "a noisy bin gives {low} to {high}");
    assert!((1.5..1.7).contains(&limits(Estimate { value: 1.5, error: 0.01 })[1]));
    assert!((2.0..2.2).contains(&limits(Estimate { value: 15.0, error: 0.01 })[1]));
}
