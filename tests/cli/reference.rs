//! Numbers from a separate program; see tests/reference/README.md.

use super::*;

/// The order, the bin of `summary`, the value and its error.
type Row = (String, usize, f64, f64);

fn stored_points() -> Value {
    serde_json::from_str(&fs::read_to_string(project("tests/reference/points.json")).unwrap()).unwrap()
}

fn rows_of(case: &Value) -> Vec<Row> {
    serde_json::from_value(case["expect"].clone()).unwrap()
}

/// Each number must lie within four combined errors plus 0.3%, and our error be at most three times the stored one.
///
/// In a telescoped sum bin 0 is the weight of the Born state, whatever the shower does. The tests of event files have that bin.
#[test]
fn fixed_born_points_agree_with_the_separate_program() {
    for (name, case) in stored_points().as_object().unwrap() {
        let card = &case["card"];
        let scratch = Scratch::new(&toml::to_string(card).unwrap());
        scratch.ok("run card.toml");
        let summary = &scratch.results("out")["histograms"]["summary"];
        let is_telescoped = card["output"]["estimator"] != "plain" && card["shower"]["max_splittings"] != 0;
        for (order, bin, expected, stored_error) in rows_of(case).into_iter().filter(|row| row.1 > 0 || !is_telescoped)
        {
            let series = if order == "total" { summary } else { &summary["orders"][&order] };
            let [value, error] = ["value", "error"].map(|key| numbers(&series[key])[bin]);
            let agrees = (value - expected).abs() <= 4.0 * error.hypot(stored_error) + 0.003 * expected.abs();
            assert!(
                agrees && error <= 3.0 * stored_error + 0.0015 * expected.abs(),
                "{name}, {order}, bin {bin}: {value} ± {error} against {expected} ± {stored_error}"
            );
        }
    }
}

/// The showers of a 2 → 2 state, as a HepMC3 file has them.
struct Showers {
    names: Vec<String>,
    /// For each event: its weights, and its outgoing partons.
    events: Vec<(Vec<f64>, usize)>,
}

impl Showers {
    fn read(text: &str) -> Self {
        let mut lines = text.lines();
        let names = lines.find_map(|line| line.strip_prefix("W ")).unwrap();
        let mut events: Vec<(Vec<f64>, usize)> = Vec::new();
        for line in lines {
            if let Some(weights) = line.strip_prefix("W ") {
                events.push((weights.split(' ').map(|weight| weight.parse().unwrap()).collect(), 0));
            } else if line.starts_with("P ") && line.ends_with(" 1") {
                events.last_mut().unwrap().1 += 1;
            }
        }
        Self { names: names.split("\\|").map(String::from).collect(), events }
    }

    /// Bin 0 or 1 of `summary`, and its error.
    fn mean(&self, order: &str, bin: usize) -> [f64; 2] {
        let name = if order == "total" { "NOMINAL".into() } else { format!("EXTRA_{order}") };
        let column = self.names.iter().position(|own| *own == name).unwrap();
        let entries = self.events.iter().map(|(weights, partons)| weights[column] * [1, partons - 2][bin] as f64);
        let count = self.events.len() as f64;
        let mean = entries.clone().sum::<f64>() / count;
        let variance = entries.map(|entry| (entry - mean).powi(2)).sum::<f64>() / count;
        [mean, (variance / count).sqrt()]
    }

    /// The largest difference between the nominal weight of an event and the sum of its real orders.
    fn largest_remainder(&self) -> f64 {
        let is_real = |name: &&String| name.ends_with("IPI0") || name.ends_with("IPI2");
        let remainder = |weights: &[f64]| {
            let real = self.names.iter().zip(weights).filter(|(name, _)| is_real(name));
            weights[0] - real.map(|(_, weight)| weight).sum::<f64>()
        };
        self.events.iter().map(|(weights, _)| remainder(weights).abs()).fold(0.0, f64::max)
    }
}

/// With the default estimator, the histograms never see the weights at the end of the shower, which the file gets. Four
/// errors must be less than a tenth of each number, except for the small ΔV_Re² and V_iπ².
fn assert_default_weights_agree(name: &str, events: usize) -> Showers {
    let case = &stored_points()[name];
    let mut card = case["card"].clone();
    card["output"] = serde_json::json!({ "gzip": false });
    let scratch = Scratch::new(&toml::to_string(&card).unwrap());
    scratch.ok(&format!("run card.toml --events {events}"));
    let showers = Showers::read(&scratch.read("out/events.hepmc"));
    assert_eq!(showers.events.len(), events);
    for (order, bin, expected, stored_error) in rows_of(case).into_iter().filter(|row| row.1 < 2) {
        let [value, error] = showers.mean(&order, bin);
        let allowed = 4.0 * error.hypot(stored_error);
        let is_sharp = allowed < 0.1 * expected.abs() || ["H0_V2_IPI0", "H0_V0_IPI2"].contains(&order.as_str());
        assert!(
            is_sharp && (value - expected).abs() < allowed,
            "{name}, {order}, bin {bin}: {value} ± {error} against {expected} ± {stored_error}"
        );
    }
    showers
}

#[test]
fn the_default_weights_of_an_event_file_conserve_probability() {
    assert_default_weights_agree("gg-lcplus", 4000);
}

#[test]
#[ignore = "slow, so only .ci/run has it"]
fn the_default_weights_of_an_event_file_have_each_order_of_the_insertions() {
    let showers = assert_default_weights_agree("ug-orders-2", 40_000);
    assert!(showers.largest_remainder() < 1e-12);
}
