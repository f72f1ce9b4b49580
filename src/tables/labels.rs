//! The place on an axis that a label stands for. HEPData and Rivet give many axes as text.

use crate::text::{excerpt, some_of};

/// A number, which may be infinite, as Python, YAML, TeX or a spreadsheet writes it.
pub fn edge(word: &str) -> Option<f64> {
    let word = word.replace('$', "").replace('−', "-").to_lowercase();
    let word = ["\\infty", "∞", ".inf"].iter().fold(word, |word, infinity| word.replace(infinity, "inf"));
    word.trim().parse().ok().filter(|edge: &f64| !edge.is_nan())
}

/// Two ascending numbers with a dash or "to" between them. A dash may also be a sign, so each is tried.
fn range(text: &str) -> Option<[f64; 2]> {
    let marks = ["-", "–", " to "].into_iter().flat_map(|mark| text.match_indices(mark));
    let mut ranges = marks.filter_map(|(at, mark)| Some([edge(&text[..at])?, edge(&text[at + mark.len()..])?]));
    ranges.find(|[low, high]| low < high)
}

/// The edges of `10 - 20` or `10-20 GeV`, or those of the point `2` or `$N_{jets}=2$`.
pub fn edges(label: &str) -> Option<[f64; 2]> {
    let text = label.replace('$', "").replace("\\ ", " ").to_lowercase();
    let unit = ["\\mbox{gev}", "\\mathrm{gev}", "\\text{gev}", "gev"];
    let text = unit.iter().find_map(|unit| text.trim().strip_suffix(unit)).unwrap_or(&text);
    let is_symbol = |name: &str| !name.contains(|c: char| c.is_ascii_digit() || "<>≤≥!,".contains(c));
    let text = text.split_once('=').filter(|(name, _)| is_symbol(name)).map_or(text, |(_, rest)| rest);
    edge(text).map(|point| [point; 2]).or_else(|| range(text))
}

/// Says which bins are left out, and why. `None` if there are none.
pub fn left_out(labels: &[String], why: &str) -> Option<String> {
    let quoted: Vec<String> = labels.iter().map(|label| format!("`{}`", excerpt(label))).collect();
    let verb = if labels.len() == 1 { "is" } else { "are" };
    (!labels.is_empty()).then(|| format!("{} {verb} left out ({why})", some_of(&quoted)))
}

pub const NOT_A_PLACE: &str = "a bin needs a finite number or range";

#[cfg(test)]
#[test]
fn only_numbers_and_ranges_have_a_place() {
    for (label, expected) in [
        ("91.2", [91.2, 91.2]),
        ("-2.5 - -2", [-2.5, -2.0]),
        ("1e-05 - 2e-05", [1e-5, 2e-5]),
        ("50.0-100", [50.0, 100.0]),
        ("3 TO 4", [3.0, 4.0]),
        (r"$10-20 \ \mbox{GeV}$", [10.0, 20.0]),
        ("$N_{jets}=2$", [2.0, 2.0]),
        (r"100 - $\infty$", [100.0, f64::INFINITY]),
    ] {
        assert_eq!(edges(label), Some(expected), "{label}");
    }
    for label in ["", "-", "ee", ">= 3", "≥3", r"$N\geq 3$", "1-T", "2-1", "nan", "x = 1, y = 2", "1 TeV", "(1,2)"] {
        assert_eq!(edges(label), None, "{label}");
    }
}
