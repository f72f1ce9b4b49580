//! Draws binned values as SVG: steps with error bands, or points with bars, over an optional lower panel.

use super::axis::Axis;
use crate::tables::Bin;
use crate::text::escape;
use std::fmt::Write;

/// The palette of Okabe and Ito, which people with colour blindness can tell apart.
const COLORS: [&str; 7] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#777777"];
const DASHES: [&str; 3] = ["none", "9 4", "2 3"];
const WIDTH: f64 = 760.0;
/// The left and the right side of the frame.
const SIDES: [f64; 2] = [100.0, 735.0];

/// A file is known as one of our plots by this end of its first line. A drawing program would not leave it so.
const END_OF_TAG: &str = r#"role="img" font-family="Helvetica, Arial, sans-serif" font-size="18">"#;

pub fn is_ours(svg: &str) -> bool {
    svg.lines().next().is_some_and(|line| line.ends_with(END_OF_TAG))
}

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// Steps with an error band, in the style with this number.
    Steps(usize),
    /// Black steps.
    Total,
    /// A pale outlined band, in the colour with this number.
    Band(usize),
    /// Black points.
    Data,
}

#[derive(Clone)]
pub struct Trace {
    pub label: String,
    pub style: Style,
    pub bins: Vec<Bin>,
}

pub struct Panel {
    pub y_label: String,
    pub traces: Vec<Trace>,
    /// A value to draw a line at. The axis is then linear.
    pub baseline: Option<f64>,
}

pub struct Plot {
    pub title: String,
    pub x_label: String,
    pub main: Panel,
    pub lower: Option<Panel>,
}

/// Escaped text in which `^` raises the rest, and `_` lowers the word that follows one of the usual symbols.
fn typeset(text: &str) -> String {
    let (text, exponent) = text.strip_prefix("10^").map_or((text, None), |exponent| ("10", Some(exponent)));
    let mut typeset = escape(text);
    for symbol in ["P_T", "k_T", "N_Δ", "N_Re", "N_iπ", "V_iπ", "V_Re", "Q_0", "t_0", "I_max"] {
        let (base, index) = symbol.split_once('_').unwrap_or_default();
        typeset =
            typeset.replace(symbol, &format!("{base}<tspan baseline-shift=\"sub\" font-size=\"72%\">{index}</tspan>"));
    }
    typeset
        + &exponent.map_or(String::new(), |e| {
            format!("<tspan baseline-shift=\"super\" font-size=\"72%\">{}</tspan>", escape(e))
        })
}

fn text(svg: &mut String, (x, y): (f64, f64), attributes: &str, content: &str) {
    let _ = writeln!(svg, "<text x=\"{x:.1}\" y=\"{y:.1}\" {attributes}>{content}</text>");
}

impl Style {
    fn color(self) -> &'static str {
        if let Self::Steps(index) | Self::Band(index) = self { COLORS[index % COLORS.len()] } else { "#000" }
    }

    /// Draws bins given in pixels as [left, right, value, low, high].
    fn draw(self, svg: &mut String, bins: &[[f64; 5]]) {
        let color = self.color();
        let mut area = String::new();
        let mut line = String::new();
        let mut last = f64::NAN;
        for &[left, right, value, low, high] in bins {
            let middle = 0.5 * (left + right);
            if self == Self::Data {
                let _ = write!(line, "M{left:.1} {value:.1}H{right:.1}M{middle:.1} {low:.1}V{high:.1}");
                let _ = writeln!(svg, "<circle cx=\"{middle:.1}\" cy=\"{value:.1}\" r=\"3.5\"/>");
            } else {
                let _ = write!(area, "M{left:.1} {low:.1}H{right:.1}V{high:.1}H{left:.1}Z");
                let _ = write!(
                    line,
                    "{}{left:.1} {value:.1}H{right:.1}",
                    if (left - last).abs() < 0.1 { 'L' } else { 'M' }
                );
            }
            last = right;
        }
        let (opacity, width, dashes) = match self {
            Self::Steps(index) => (0.25, 2.2, DASHES[index / COLORS.len() % DASHES.len()]),
            Self::Total => (0.2, 2.6, DASHES[0]),
            Self::Band(_) => (0.14, 0.0, DASHES[0]),
            Self::Data => (0.0, 1.3, DASHES[0]),
        };
        let _ = writeln!(svg, "<path d=\"{area}\" fill=\"{color}\" fill-opacity=\"{opacity}\"/>");
        let _ = writeln!(
            svg,
            "<path d=\"{line}\" fill=\"none\" stroke=\"{color}\" stroke-width=\"{width}\" stroke-dasharray=\"{dashes}\"/>"
        );
    }
}

impl Panel {
    fn bins(&self) -> impl Iterator<Item = &Bin> + Clone {
        self.traces.iter().flat_map(|trace| &trace.bins)
    }

    /// Logarithmic if positive values span more than two decades. Huge errors do not stretch it.
    fn y_axis(&self) -> Axis {
        let values = self.bins().map(|bin| bin.estimate.value);
        let positive = values.clone().filter(|value| *value > 0.0);
        let spread = positive.clone().fold(0.0, f64::max) / positive.clone().fold(f64::MAX, f64::min);
        if self.baseline.is_none() && spread > 100.0 && positive.clone().fold(0.0, f64::max) != 1.0 {
            return Axis::covering(positive, true, 0.06);
        }
        let mut errors: Vec<f64> = self.bins().map(|bin| bin.estimate.error).collect();
        errors.sort_by(f64::total_cmp);
        let cap = 4.0 * errors.get(errors.len() * 3 / 4).unwrap_or(&0.0);
        let ends =
            self.bins().flat_map(|bin| [-1.0, 1.0].map(|side| bin.estimate.value + side * bin.estimate.error.min(cap)));
        Axis::covering(ends.chain(self.baseline), false, 0.1)
    }

    fn draw(&self, svg: &mut String, x_axis: Axis, [top, bottom]: [f64; 2]) {
        let y_axis = self.y_axis();
        let [left, right] = SIDES;
        let y = |value: f64| bottom + (top - bottom) * y_axis.position(value);
        let mut grid: String =
            x_axis.ticks(8).iter().map(|tick| format!("M{:.1} {top}V{bottom}", x_pixel(x_axis, tick.0))).collect();
        for (value, label) in y_axis.ticks(((bottom - top) / 42.0) as usize + 1) {
            let _ = write!(grid, "M{left} {:.1}H{right}", y(value));
            text(svg, (left - 8.0, y(value) + 5.0), "text-anchor=\"end\" font-size=\"16\"", &typeset(&label));
        }
        let _ = writeln!(svg, "<path d=\"{grid}\" stroke=\"#e4e4e4\"/>");
        if let Some(baseline) = self.baseline {
            let _ = writeln!(svg, "<path d=\"M{left} {:.1}H{right}\" stroke=\"#555\"/>", y(baseline));
        }
        for trace in &self.traces {
            let pixels = |Bin { edges, estimate: e }: &Bin| {
                [
                    x_pixel(x_axis, edges[0]),
                    x_pixel(x_axis, edges[1]),
                    y(e.value),
                    y(e.value - e.error),
                    y(e.value + e.error),
                ]
            };
            trace.style.draw(svg, &trace.bins.iter().map(pixels).collect::<Vec<_>>());
        }
        let _ = writeln!(
            svg,
            "<path d=\"M{left} {top}H{right}V{bottom}H{left}Z\" fill=\"none\" stroke=\"#000\" stroke-width=\"1.3\"/>"
        );
        text(
            svg,
            (-0.5 * (top + bottom), 26.0),
            "transform=\"rotate(-90)\" text-anchor=\"middle\"",
            &typeset(&self.y_label),
        );
    }
}

fn x_pixel(axis: Axis, value: f64) -> f64 {
    SIDES[0] + (SIDES[1] - SIDES[0]) * axis.position(value)
}

impl Plot {
    pub fn to_svg(&self) -> String {
        let mut svg = String::new();
        text(&mut svg, (SIDES[0], 28.0), "font-weight=\"bold\"", &typeset(&self.title));
        let top = self.legend(&mut svg) + 16.0;
        let edges = self.main.bins().flat_map(|bin| bin.edges);
        let least = edges.clone().fold(f64::MAX, f64::min);
        let greatest = edges.clone().fold(0.0, f64::max);
        let x_axis = Axis::covering(edges, least > 0.0 && greatest > 8.0 * least && greatest > 50.0, 0.0);
        let split = top + if self.lower.is_some() { 310.0 } else { 420.0 };
        self.main.draw(&mut svg, x_axis, [top, split]);
        let bottom = split + if self.lower.is_some() { 165.0 } else { 0.0 };
        self.lower.iter().for_each(|panel| panel.draw(&mut svg, x_axis, [split + 15.0, bottom]));
        for (value, label) in x_axis.ticks(8) {
            text(
                &mut svg,
                (x_pixel(x_axis, value), bottom + 22.0),
                "text-anchor=\"middle\" font-size=\"16\"",
                &typeset(&label),
            );
        }
        text(&mut svg, (0.5 * (SIDES[0] + SIDES[1]), bottom + 50.0), "text-anchor=\"middle\"", &typeset(&self.x_label));
        let height = bottom + 66.0;
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {WIDTH} {height}\" width=\"{WIDTH}\" height=\"{height}\" \
             {END_OF_TAG}\n<title>{}</title>\n\
             <rect width=\"{WIDTH}\" height=\"{height}\" fill=\"#fff\"/>\n{svg}</svg>\n",
            escape(&self.title)
        )
    }

    /// The legend stands above the frame, where it can hide nothing. Returns the height of its last line.
    fn legend(&self, svg: &mut String) -> f64 {
        let mut x = SIDES[0];
        let mut y = 54.0;
        for trace in self.main.traces.iter().filter(|trace| !trace.label.is_empty()) {
            let width = 52.0 + 8.4 * trace.label.chars().count() as f64;
            if x + width > WIDTH && x > SIDES[0] {
                x = SIDES[0];
                y += 24.0;
            }
            trace.style.draw(svg, &[[x, x + 28.0, y - 5.0, y + 1.0, y - 11.0]]);
            text(svg, (x + 34.0, y), "font-size=\"16\"", &typeset(&trace.label));
            x += width;
        }
        y
    }
}
