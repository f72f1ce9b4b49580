//! Writes histograms in the text format that both YODA 1 and YODA 2 read.

use crate::analysis::{Curve, Estimate, Series};
use std::fmt::Write;

/// Every object is a Histo1D whose heights are the values and errors of `results.json`. Orders and variations have
/// their name in brackets after the path, as Rivet has it for weights.
pub fn to_yoda(curves: &[(String, Curve)], cross_section: Estimate, events: u64) -> String {
    let mut text = String::new();
    for (name, curve) in curves {
        let path = path_of(name);
        histogram(&mut text, &path, name, curve, &curve.total, events);
        let groups = [
            ("EXTRA_", &curve.orders),
            ("EXTRA_IM_", &curve.imaginary_orders),
            ("EXTRA_", &curve.powers),
            ("EXTRA_", &curve.phase_parts),
            ("", &curve.variations),
        ];
        for (prefix, (weight, series)) in
            groups.into_iter().flat_map(|(prefix, group)| group.iter().map(move |entry| (prefix, entry)))
        {
            histogram(&mut text, &format!("{path}[{prefix}{weight}]"), name, curve, series, events);
        }
    }
    let one_bin = Curve { edges: vec![0.0, 1.0], y_label: "σ [pb]".into(), ..Curve::default() };
    histogram(&mut text, "/_cross_section", "cross section", &one_bin, &[cross_section].into_iter().collect(), events);
    text
}

/// A path is a bare word on the BEGIN line and in YAML, so other characters are written as %XX.
fn path_of(name: &str) -> String {
    let encode = |byte: u8| {
        if byte.is_ascii_alphanumeric() || b"/_-.+".contains(&byte) {
            char::from(byte).to_string()
        } else {
            format!("%{byte:02X}")
        }
    };
    format!("/{}", name.bytes().map(encode).collect::<String>())
}

fn histogram(text: &mut String, path: &str, title: &str, curve: &Curve, series: &Series, events: u64) {
    let [title, x_label, y_label] = [title, &curve.x_label, &curve.y_label].map(serde_json::Value::from);
    let _ = writeln!(
        text,
        "BEGIN YODA_HISTO1D_V2 {path}\nPath: {path}\nTitle: {title}\nType: Histo1D\nXLabel: {x_label}\nYLabel: {y_label}\n---"
    );
    let moments = |(edges, bin): (&[f64], Estimate)| {
        let (width, middle) = (edges[1] - edges[0], 0.5 * (edges[0] + edges[1]));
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
