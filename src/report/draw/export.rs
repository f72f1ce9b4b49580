//! The numbers of a plot as CSV, and the matplotlib script that draws them again.

use super::axis::Axis;
use super::plot::{Panel, Plot, Style, Trace};
use super::svg::X_TICKS;
use super::typeset::for_matplotlib;
use crate::tables::Bin;
use crate::text::checksum;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use std::fmt::Write;

/// A CSV file is known as ours by this.
pub const HEADER: &str = "panel,curve,label,x_low,x_high,value,error,low,high\n";
const PANELS: [&str; 2] = ["main", "ratio"];

const TEMPLATE: &str = include_str!("redraw.py");
const PLACEHOLDER: &str = "= {}\n";
/// A script is known as ours by this line, and as not edited by the checksum that follows it.
const SEAL: &str = "\n# deductor wrote all that stands above with the checksum ";

/// A spreadsheet would take a cell that starts with one of these for a formula.
fn cell(text: &str) -> String {
    let text = text.replace(char::is_control, " ");
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}

fn scale(axis: Axis) -> &'static str {
    if axis.log { "log" } else { "linear" }
}

fn style((index, trace, place): (usize, &Trace, f64)) -> Value {
    let mut style = json!({ "curve": index + 1, "label": for_matplotlib(&trace.label), "color": trace.style.color() });
    let own = match trace.style {
        Style::Steps { .. } | Style::Total => {
            json!({ "kind": "steps", "dashes": trace.style.dashes(), "place": place })
        }
        Style::Band { hatch, .. } => json!({ "kind": "area", "hatch": (["///", r"\\\", "|||", "---"][hatch % 4]) }),
        Style::Noise => json!({ "kind": "area", "hatch": "" }),
        Style::Data(marker) => json!({ "kind": "points", "marker": (["o", "s", "D"][marker % 3]), "place": place }),
    };
    for (key, value) in own.as_object().into_iter().flatten() {
        style[key] = value.clone();
    }
    style
}

/// JSON without `true`, `false` and `null` is Python too, so every text is one literal.
fn entries(object: &Value, indent: &str) -> String {
    object.as_object().into_iter().flatten().map(|(key, value)| format!("{indent}\"{key}\": {value},\n")).collect()
}

fn panel_settings(name: &str, panel: &Panel) -> String {
    let axis = panel.y_axis();
    let settings = json!({
        "name": name,
        "y_label": for_matplotlib(&panel.y_label),
        "y_scale": scale(axis),
        "y_limits": axis.limits(),
        "note": for_matplotlib(&panel.note),
        "baselines": panel.baseline.as_slice(),
    });
    let curves: String =
        panel.in_drawing_order().into_iter().map(|curve| format!("                {},\n", style(curve))).collect();
    format!(
        "        {{\n{}            \"curves\": [\n{curves}            ],\n        }},\n",
        entries(&settings, "            ")
    )
}

impl Plot {
    pub fn to_csv(&self) -> String {
        let mut csv = String::from(HEADER);
        for (name, panel) in PANELS.into_iter().zip(self.panels()) {
            for (number, trace) in (1..).zip(&panel.traces) {
                for Bin { edges: [left, right], estimate } in &trace.bins {
                    let (value, error) = (estimate.value, estimate.error);
                    let point = if trace.style.is_area() { ",".into() } else { format!("{value:e},{error:e}") };
                    let (low, high) = (value - error, value + error);
                    let _ =
                        writeln!(csv, "{name},{number},{},{left},{right},{point},{low:e},{high:e}", cell(&trace.label));
                }
            }
        }
        csv
    }

    /// `numbers` is the name of the CSV file.
    pub fn to_script(&self, numbers: &str) -> String {
        let axis = self.x_axis();
        // Over less than a few decades, matplotlib's own labels of a logarithmic axis run into each other.
        let ticks = axis.ticks(X_TICKS).into_iter().filter(|(_, label)| axis.log && !label.contains('^'));
        let settings = json!({
            "numbers": numbers,
            "title": for_matplotlib(&self.title),
            "setting": self.setting.iter().map(|line| for_matplotlib(line)).collect::<Vec<_>>(),
            "x_label": for_matplotlib(&self.x_label),
            "x_scale": scale(axis),
            "x_limits": axis.limits(),
            "x_ticks": ticks.map(|(value, _)| value).collect::<Vec<_>>(),
        });
        let panels: String =
            PANELS.into_iter().zip(self.panels()).map(|(name, panel)| panel_settings(name, panel)).collect();
        let plot = format!("= {{\n{}    \"panels\": [\n{panels}    ],\n}}\n", entries(&settings, "    "));
        sealed(&TEMPLATE.replacen(PLACEHOLDER, &plot, 1))
    }
}

fn sealed(script: &str) -> String {
    format!("{script}{SEAL}{}\n", checksum(Sha256::new().chain_update(script)))
}

/// Whether we wrote this script, and nobody has changed it since.
pub fn is_untouched(script: &str) -> bool {
    script.rsplit_once(SEAL).is_some_and(|(start, _)| sealed(start) == script)
}
