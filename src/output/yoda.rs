//! Writes histograms in the text format that both YODA 1 and YODA 2 read.

use crate::analysis::{Curve, Estimate, Layout, Series, Sums};
use std::collections::BTreeSet;
use std::fmt::Write;

/// The annotation of an object that repeats another under a second path.
pub const COPY_OF: &str = "CopyOf";
/// The annotation with the path of an object that is hidden from Rivet under another.
pub const OWN_PATH: &str = "OwnPath";
/// The annotation with the seeds of the events.
pub const SEEDS: &str = "Seeds";

/// What the objects of one histogram have in common.
struct Family<'a> {
    title: &'a str,
    curve: &'a Curve,
    events: u64,
    /// Further lines of YAML.
    annotations: String,
}

/// Every object is a Histo1D whose heights are the values and errors of `results.json`. Orders, variations and the
/// ends of bands have their name in brackets after the path, as Rivet has it for weights.
pub fn to_yoda(sums: &Sums, layout: &Layout, seeds: &BTreeSet<u64>) -> String {
    let mut text = String::new();
    let events = sums.events;
    let seeds: Vec<u64> = seeds.iter().copied().collect();
    // yodamerge undoes this factor, adds, and scales back. Without it, it would add up cross sections.
    let annotations = format!("ScaledBy: {:e}\n{SEEDS}: {seeds:?}\n", 1.0 / events.max(1) as f64);
    for (name, curve) in &sums.curves(layout) {
        let mut family = Family { title: name, curve, events, annotations: annotations.clone() };
        let path = path_of(name);
        family.write_all(&mut text, &path);
        if !is_rivet_path(name) {
            family.annotations += &format!("{COPY_OF}: {path}\n");
            family.write_all(&mut text, &path_for_rivet(name));
        }
    }
    let one_bin = Curve { edges: vec![0.0, 1.0], y_label: "σ [pb]".into(), ..Curve::default() };
    let family = Family { title: "cross section", curve: &one_bin, events, annotations };
    family.write(&mut text, "/_cross_section", &[sums.cross_section(0)].into_iter().collect());
    text
}

/// Whether a name is `ANALYSIS/histogram`, with an analysis named as Rivet's are. `rivet-mkhtml` hides a part that starts
/// with an underscore.
fn is_rivet_path(name: &str) -> bool {
    let is_analysis = |part: &str| part.starts_with(|c: char| c.is_ascii_uppercase()) && part.contains('_');
    name.split_once('/')
        .is_some_and(|(analysis, rest)| is_analysis(analysis) && !rest.contains('/') && !rest.starts_with('_'))
}

/// Different names give different paths, since `~` stands for nothing else.
fn path_for_rivet(name: &str) -> String {
    let flat = path_of(name)[1..].replace('/', "~");
    format!("/DEDUCTOR/{}", flat.strip_prefix('_').map_or(flat.clone(), |rest| format!("%5F{rest}")))
}

/// The annotations that give an object its path. `rivet-mkhtml` fails on a path that does not have two parts, unless it is
/// hidden. YODA takes the path from the annotation, so such an object is hidden there, and keeps its path on the BEGIN line.
fn path_annotations(path: &str) -> String {
    let parts: Vec<&str> = path[1..].split('/').collect();
    let has_two_parts = matches!(parts[..], [analysis, name] if !analysis.is_empty() && !name.is_empty());
    if has_two_parts || path.contains("/_") {
        return format!("Path: {path}");
    }
    format!("Path: /_DEDUCTOR{path}\n{OWN_PATH}: {path}")
}

/// A path is a bare word on the BEGIN line and in YAML, so other characters are written as %XX.
fn path_of(name: &str) -> String {
    let encode = |byte: u8| {
        if byte.is_ascii_alphanumeric() || b"/_-.+:=".contains(&byte) {
            char::from(byte).to_string()
        } else {
            format!("%{byte:02X}")
        }
    };
    let path = format!("/{}", name.bytes().map(encode).collect::<String>());
    // In YAML a colon at the end would start a table.
    path.strip_suffix(':').map_or(path.clone(), |start| format!("{start}%3A"))
}

impl Family<'_> {
    fn write_all(&self, text: &mut String, path: &str) {
        let curve = self.curve;
        self.write(text, path, &curve.total);
        for (weight, series) in &curve.variations {
            self.write(text, &format!("{path}[{weight}]"), series);
        }
        for (prefix, group) in
            [("", &curve.orders), ("IM_", &curve.imaginary_orders), ("", &curve.powers), ("", &curve.phase_parts)]
        {
            for (order, series) in group {
                self.write(text, &format!("{path}[EXTRA_{prefix}{order}]"), series);
            }
        }
        for (scheme, own) in &curve.schemes {
            self.write(text, &format!("{path}[EXTRA_MINUS_{}]", scheme.column_name()), &own.difference);
        }
        for (kind, band) in &curve.bands {
            for (end, value) in [("LOW", &band.low), ("HIGH", &band.high)] {
                let series = Series { value: value.clone(), error: vec![0.0; value.len()] };
                self.write(text, &format!("{path}[EXTRA_BAND_{}_{end}]", kind.to_uppercase()), &series);
            }
        }
    }

    fn write(&self, text: &mut String, path: &str, series: &Series) {
        let &Self { title, curve, events, ref annotations } = self;
        let [title, x_label, y_label] = [title, &curve.x_label, &curve.y_label].map(serde_json::Value::from);
        let paths = path_annotations(path);
        let _ = writeln!(
            text,
            "BEGIN YODA_HISTO1D_V2 {path}\n{paths}\nTitle: {title}\nType: Histo1D\nXLabel: {x_label}\nYLabel: {y_label}\n{annotations}---"
        );
        let moments = |(edges, bin): (&[f64], Estimate)| {
            let width = edges[1] - edges[0];
            let middle = 0.5 * (edges[0] + edges[1]);
            let area = bin.value * width;
            [area, (bin.error * width).powi(2), area * middle, area * (middle * middle + width * width / 12.0)]
        };
        let bins: Vec<[f64; 4]> = curve.edges.windows(2).zip(series.bins()).map(moments).collect();
        let mut row = |heading: &str, label: String, [w, w2, wx, wx2]: [f64; 4], entries: u64| {
            let _ = writeln!(text, "{heading}{label}\t{w:e}\t{w2:e}\t{wx:e}\t{wx2:e}\t{entries}");
        };
        let total = std::array::from_fn(|moment| bins.iter().map(|bin| bin[moment]).sum());
        row("# ID\tID\tsumw\tsumw2\tsumwx\tsumwx2\tnumEntries\n", "Total\tTotal".into(), total, events);
        row("", "Underflow\tUnderflow".into(), [0.0; 4], 0);
        row("", "Overflow\tOverflow".into(), [0.0; 4], 0);
        for (index, (edges, bin)) in curve.edges.windows(2).zip(bins).enumerate() {
            let heading = if index == 0 { "# xlow\txhigh\tsumw\tsumw2\tsumwx\tsumwx2\tnumEntries\n" } else { "" };
            let effective_entries = if bin[1] > 0.0 { (bin[0] * bin[0] / bin[1]).ceil() as u64 } else { events };
            row(
                heading,
                format!("{:e}\t{:e}", edges[0], edges[1]),
                bin,
                if bin[0] == 0.0 { 0 } else { effective_entries.min(events) },
            );
        }
        text.push_str("END YODA_HISTO1D_V2\n\n");
    }
}
