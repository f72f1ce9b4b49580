//! Draws a plot as SVG, in the manner of the field: a closed frame, ticks inwards on all sides, and titles at the ends of the
//! axes.

use super::axis::Axis;
use super::marks::{self, Pixels};
use super::plot::{Panel, Plot};
use super::typeset::for_svg;
use crate::tables::Bin;
use crate::text::escape;
use std::fmt::Write;

const WIDTH: f64 = 680.0;
/// The left and the right side of the frame.
const SIDES: [f64; 2] = [92.0, 660.0];
/// The lengths of the long and the short ticks.
const TICKS: [f64; 2] = [11.0, 5.5];
pub const X_TICKS: usize = 8;
const LINE_HEIGHT: f64 = 22.0;
const SMALL: &str = "font-size=\"16\"";

/// A file is known as one of our plots by this end of its first line. A drawing program would not leave it so.
const END_OF_TAG: &str = r#"role="img" font-family="Helvetica, Arial, sans-serif" font-size="18">"#;

pub fn is_ours(svg: &str) -> bool {
    svg.lines().next().is_some_and(|line| line.ends_with(END_OF_TAG))
}

fn text(svg: &mut String, (x, y): (f64, f64), attributes: &str, markup: &str) {
    let _ = writeln!(svg, "<text x=\"{x:.1}\" y=\"{y:.1}\" {attributes}>{markup}</text>");
}

fn tick_label(label: &str) -> String {
    match label.split_once('^') {
        Some((base, exponent)) => format!("{base}<tspan dy=\"-0.55em\" font-size=\"72%\">{exponent}</tspan>"),
        None => label.into(),
    }
}

/// About the width of `text`, over the size of its font.
fn width(text: &str) -> f64 {
    text.chars().map(|letter| if letter.is_uppercase() { 0.7 } else { 0.52 }).sum()
}

/// The size of font, at most `usual`, in which `text` takes no more than `room`.
fn fitting(text: &str, usual: f64, room: f64) -> String {
    format!("font-size=\"{:.1}\"", usual.min(room / width(text)))
}

fn x_pixel(axis: Axis, value: f64) -> f64 {
    SIDES[0] + (SIDES[1] - SIDES[0]) * axis.position(value)
}

/// A panel in its place.
struct Frame<'a> {
    panel: &'a Panel,
    x_axis: Axis,
    y_axis: Axis,
    top: f64,
    bottom: f64,
}

impl Frame<'_> {
    fn y_pixel(&self, value: f64) -> f64 {
        self.bottom + (self.top - self.bottom) * self.y_axis.position(value)
    }

    fn y_ticks(&self) -> usize {
        ((self.bottom - self.top) / 36.0) as usize + 1
    }

    fn pixels(&self, Bin { edges, estimate }: &Bin) -> Pixels {
        let [left, right] = edges.map(|edge| x_pixel(self.x_axis, edge));
        let [low, value, high] = [-1.0, 0.0, 1.0].map(|side| self.y_pixel(estimate.value + side * estimate.error));
        let [least, greatest] = self.y_axis.limits();
        let beyond = f64::from(estimate.value > greatest) - f64::from(estimate.value < least);
        Pixels { left, right, value, low, high, beyond }
    }

    fn draw(&self, svg: &mut String) {
        let [left, right] = SIDES;
        if let Some(baseline) = self.panel.baseline {
            let _ = writeln!(svg, "<path d=\"M{left} {:.1}H{right}\" stroke=\"#777\"/>", self.y_pixel(baseline));
        }
        for (_, trace, place) in self.panel.in_drawing_order() {
            marks::draw(svg, trace.style, &trace.bins.iter().map(|bin| self.pixels(bin)).collect::<Vec<_>>(), place);
        }
        self.draw_border(svg);
        for (value, label) in self.y_axis.ticks(self.y_ticks()) {
            text(
                svg,
                (left - 7.0, self.y_pixel(value) + 5.5),
                &format!("text-anchor=\"end\" {SMALL}"),
                &tick_label(&label),
            );
        }
        let Panel { y_label, note, .. } = self.panel;
        let size = fitting(y_label, 18.0, self.bottom - self.top);
        text(
            svg,
            (-self.top, 22.0),
            &format!("transform=\"rotate(-90)\" text-anchor=\"end\" {size}"),
            &for_svg(y_label),
        );
        if !note.is_empty() {
            text(svg, (left + 16.0, self.top + 27.0), &fitting(note, 15.0, right - left - 32.0), &for_svg(note));
        }
    }

    fn draw_border(&self, svg: &mut String) {
        let Self { top, bottom, .. } = *self;
        let [left, right] = SIDES;
        let both = |axis: Axis, most: usize| {
            [axis.ticks(most).into_iter().map(|tick| tick.0).collect(), axis.minor_ticks(most)]
        };
        let mut path = format!("M{left} {top}H{right}V{bottom}H{left}Z");
        for (values, length) in both(self.x_axis, X_TICKS).into_iter().zip(TICKS) {
            for x in values.into_iter().map(|value| x_pixel(self.x_axis, value)) {
                let _ = write!(path, "M{x:.1} {top}v{length}M{x:.1} {bottom}v-{length}");
            }
        }
        for (values, length) in both(self.y_axis, self.y_ticks()).into_iter().zip(TICKS) {
            for y in values.into_iter().map(|value| self.y_pixel(value)) {
                let _ = write!(path, "M{left} {y:.1}h{length}M{right} {y:.1}h-{length}");
            }
        }
        let _ = writeln!(svg, "<path d=\"{path}\" fill=\"none\" stroke=\"#000\" stroke-width=\"1.1\"/>");
    }
}

impl Plot {
    pub fn to_svg(&self) -> String {
        let mut svg = marks::hatches(self.main.traces.iter().map(|trace| trace.style));
        let end_of_heading = self.draw_heading(&mut svg);
        let mut top = self.draw_legend(&mut svg, end_of_heading + LINE_HEIGHT + 4.0) + 14.0;
        let x_axis = self.x_axis();
        let heights: &[f64] = if self.lower.is_some() { &[300.0, 170.0] } else { &[400.0] };
        let mut bottom = top;
        for (panel, height) in self.panels().zip(heights) {
            bottom = top + height;
            Frame { panel, x_axis, y_axis: panel.y_axis(), top, bottom }.draw(&mut svg);
            top = bottom + 12.0;
        }
        for (value, label) in x_axis.ticks(X_TICKS) {
            let place = (x_pixel(x_axis, value), bottom + 22.0);
            text(&mut svg, place, &format!("text-anchor=\"middle\" {SMALL}"), &tick_label(&label));
        }
        let size = fitting(&self.x_label, 18.0, SIDES[1]);
        text(&mut svg, (SIDES[1], bottom + 48.0), &format!("text-anchor=\"end\" {size}"), &for_svg(&self.x_label));
        let height = bottom + 62.0;
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {WIDTH} {height}\" width=\"{WIDTH}\" height=\"{height}\" \
             {END_OF_TAG}\n<title>{}</title>\n\
             <rect width=\"{WIDTH}\" height=\"{height}\" fill=\"#fff\"/>\n{svg}</svg>\n",
            escape(&self.title)
        )
    }

    /// Returns the height of its last line.
    fn draw_heading(&self, svg: &mut String) -> f64 {
        let room = SIDES[1] - SIDES[0];
        let mut y = 26.0;
        text(
            svg,
            (SIDES[0], y),
            &format!("font-weight=\"bold\" {}", fitting(&self.title, 18.0, room)),
            &for_svg(&self.title),
        );
        for line in &self.setting {
            y += LINE_HEIGHT;
            text(svg, (SIDES[0], y), &fitting(line, 16.0, room + 40.0), &for_svg(line));
        }
        y
    }

    /// It stands above the frame, where it can hide nothing, from the height `y` on. Returns that of its last line.
    fn draw_legend(&self, svg: &mut String, mut y: f64) -> f64 {
        let mut x = SIDES[0];
        for trace in self.main.traces.iter().filter(|trace| !trace.label.is_empty()) {
            let width = 62.0 + 16.0 * width(&trace.label);
            if x + width > WIDTH + 10.0 && x > SIDES[0] {
                x = SIDES[0];
                y += LINE_HEIGHT;
            }
            let sample = Pixels { left: x, right: x + 38.0, value: y - 5.0, low: y + 2.0, high: y - 12.0, beyond: 0.0 };
            marks::draw(svg, trace.style, &[sample], 0.5);
            text(svg, (x + 45.0, y), &fitting(&trace.label, 16.0, WIDTH - SIDES[0] - 45.0), &for_svg(&trace.label));
            x += width;
        }
        y
    }
}
