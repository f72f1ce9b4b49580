//! The steps, bars, points and bands of an SVG plot.

use super::plot::Style;
use std::collections::BTreeSet;
use std::fmt::Write;

/// In degrees, by the number of a hatch.
const HATCH_ANGLES: [i32; 4] = [45, -45, 0, 90];
/// Paths about the origin, by the number of a marker: a disc, a square and a diamond.
const MARKERS: [&str; 3] =
    ["m-3.8 0a3.8 3.8 0 1 0 7.6 0a3.8 3.8 0 1 0-7.6 0", "m-3.5-3.5h7v7h-7z", "m0-5l5 5l-5 5l-5-5z"];

/// A bin in its place. Its heights are held within the frame.
#[derive(Clone, Copy)]
pub struct Pixels {
    pub left: f64,
    pub right: f64,
    pub value: f64,
    pub low: f64,
    pub high: f64,
    /// +1 if the value lies above the frame, −1 if below, and else 0.
    pub beyond: f64,
}

/// All plots of a page share their ids, so an id says all about its pattern.
fn hatch_id(style: Style, hatch: usize) -> String {
    format!("hatch{}-{}", hatch % HATCH_ANGLES.len(), &style.color()[1..])
}

/// The definitions that the bands among `styles` need.
pub fn hatches(styles: impl Iterator<Item = Style>) -> String {
    let pattern = |style: Style| {
        let Style::Band { hatch, .. } = style else { return None };
        Some(format!(
            "<defs><pattern id=\"{}\" width=\"7\" height=\"7\" patternUnits=\"userSpaceOnUse\" patternTransform=\"rotate({})\">\
             <path d=\"M3.5 0V7\" stroke=\"{}\" stroke-width=\"0.9\"/></pattern></defs>\n",
            hatch_id(style, hatch),
            HATCH_ANGLES[hatch % HATCH_ANGLES.len()],
            style.color()
        ))
    };
    styles.filter_map(pattern).collect::<BTreeSet<_>>().into_iter().collect()
}

/// `place` is where in a bin its error bar stands, from 0 to 1.
pub fn draw(svg: &mut String, style: Style, bins: &[Pixels], place: f64) {
    let color = style.color();
    let middle = |bin: &Pixels| bin.left + place * (bin.right - bin.left);
    let within: Vec<Pixels> = bins.iter().copied().filter(|bin| bin.beyond == 0.0).collect();
    let bars: String = bins.iter().map(|bin| format!("M{:.1} {:.1}V{:.1}", middle(bin), bin.low, bin.high)).collect();
    match style {
        Style::Noise => return path(svg, &outline(bins), &format!("fill=\"{color}\"")),
        Style::Band { hatch, .. } => {
            let paint = format!("fill=\"url(#{})\" stroke=\"{color}\" stroke-width=\"0.8\"", hatch_id(style, hatch));
            return path(svg, &outline(bins), &paint);
        }
        Style::Data(marker) => {
            let widths: String =
                within.iter().map(|bin| format!("M{:.1} {:.1}H{:.1}", bin.left, bin.value, bin.right)).collect();
            path(svg, &(bars + &widths), &format!("stroke=\"{color}\" stroke-width=\"1.2\""));
            let point =
                |bin: &Pixels| format!("M{:.1} {:.1}{}", middle(bin), bin.value, MARKERS[marker % MARKERS.len()]);
            let fill = if marker == 0 { color } else { "#fff" };
            path(svg, &within.iter().map(point).collect::<String>(), &format!("fill=\"{fill}\" stroke=\"{color}\""));
        }
        Style::Steps { .. } | Style::Total => {
            let width = if style == Style::Total { 2.6 } else { 2.0 };
            let dashes: Vec<String> = style.dashes().iter().map(|dash| (dash * width).to_string()).collect();
            let dashes = if dashes.is_empty() { "none".into() } else { dashes.join(" ") };
            let paint =
                format!("fill=\"none\" stroke=\"{color}\" stroke-width=\"{width}\" stroke-dasharray=\"{dashes}\"");
            path(svg, &steps(&within), &paint);
            path(svg, &bars, &format!("stroke=\"{color}\" stroke-width=\"1.4\""));
        }
    }
    let arrow = |bin: &Pixels| format!("M{:.1} {:.1}l-4.5 {}h9z", middle(bin), bin.value, 9.0 * bin.beyond);
    let arrows: String = bins.iter().filter(|bin| bin.beyond != 0.0).map(arrow).collect();
    path(svg, &arrows, &format!("fill=\"{color}\""));
}

fn path(svg: &mut String, data: &str, paint: &str) {
    if !data.is_empty() {
        let _ = writeln!(svg, "<path d=\"{data}\" {paint}/>");
    }
}

/// The runs of bins that touch each other.
fn runs(bins: &[Pixels]) -> impl Iterator<Item = &[Pixels]> {
    bins.chunk_by(|a, b| (a.right - b.left).abs() < 0.1)
}

fn steps(bins: &[Pixels]) -> String {
    let mut path = String::new();
    for run in runs(bins) {
        let _ = write!(path, "M{:.1} {:.1}", run[0].left, run[0].value);
        for bin in run {
            let _ = write!(path, "V{:.1}H{:.1}", bin.value, bin.right);
        }
    }
    path
}

fn outline(bins: &[Pixels]) -> String {
    let mut path = String::new();
    for run in runs(bins) {
        let _ = write!(path, "M{:.1} {:.1}", run[0].left, run[0].high);
        for bin in run {
            let _ = write!(path, "V{:.1}H{:.1}", bin.high, bin.right);
        }
        for bin in run.iter().rev() {
            let _ = write!(path, "V{:.1}H{:.1}", bin.low, bin.left);
        }
        path.push('Z');
    }
    path
}
