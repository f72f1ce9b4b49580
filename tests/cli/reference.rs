//! Numbers from a separate program; see tests/reference/README.md.

use super::*;

/// Each number must lie within four combined errors plus 0.3%, and our error be at most three times the stored one.
#[test]
fn fixed_born_points_agree_with_the_separate_program() {
    let stored: Value =
        serde_json::from_str(&fs::read_to_string(project("tests/reference/points.json")).unwrap()).unwrap();
    for (name, case) in stored.as_object().unwrap() {
        let scratch = Scratch::new(&toml::to_string(&case["card"]).unwrap());
        scratch.ok("run card.toml");
        let summary = &scratch.results("out")["histograms"]["summary"];
        for row in case["expect"].as_array().unwrap() {
            let (order, bin, expected, stored_error): (String, usize, f64, f64) =
                serde_json::from_value(row.clone()).unwrap();
            let series = if order == "total" { summary } else { &summary["orders"][&order] };
            let [value, error] = ["value", "error"].map(|key| numbers(&series[key])[bin]);
            let agrees = (value - expected).abs() <= 4.0 * error.hypot(stored_error) + 0.003 * expected.abs();
            assert!(
                agrees && error <= 3.0 * stored_error + 0.0015 * expected.abs(),
                "{name}: {row} against {value} ± {error}"
            );
        }
    }
}
