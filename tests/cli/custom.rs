//! Analyses that are written in the card.

use super::*;

/// Two built-in analyses, each followed by its twin.
const TWINS: &str = r#"
[[analysis]]
kind = "gap-fraction"
name = "gap"
boundary = "hardest"
radius = 0.4
pt_min = 20
y_max = 4.4
veto = 20
mean_pt = [300, 1000]
edges = [0, 1, 2, 4]

[[analysis]]
kind = "custom"
name = "own gap"
pt_min = 20
cut = """
    (pt(j1) + pt(j2)) / 2 >= 300
    && (pt(j1) + pt(j2)) / 2 < 1000"""
value = "abs(y(j1) - y(j2))"
edges = [0, 1, 2, 4]
mean = "count(between(j1, j2)) == 0"

[[analysis]]
kind = "pull-angle"
name = "pull"
cut = "pt(j2) > 300"
edges = [0, 0.5, 1]

[[analysis]]
kind = "custom"
name = "own pull"
cut = "pt(j2) > 300"
value = "pull(j1, j2) / pi"
edges = [0, 0.5, 1]
normalize = true
x_label = "<q>angle</q> & $more$"
"#;

const LEPTONS: &str = r#"
hard.process = "drell-yan"

[[analysis]]
kind = "drell-yan"
name = "pair"
lepton_pt_min = 25
lepton_eta_max = 2.5
pt_edges = [0, 10, 100]

[[analysis]]
kind = "custom"
name = "own pair"
lepton_pt_min = 25
lepton_eta_max = 2.5
cut = "charge(l1) != charge(l2)"
value = "pt(l1 + l2)"
edges = [0, 10, 100]
"#;

#[track_caller]
fn assert_twins(results: &Value, [built_in, own]: [&str; 2]) {
    let [first, second] = [built_in, own].map(|name| &results["histograms"][name]);
    assert!(first["value"].as_array().unwrap().iter().all(|value| value.as_f64().unwrap() > 0.0), "{first}");
    for field in ["value", "error", "orders", "schemes"] {
        assert_eq!(first[field], second[field], "{own}: {field}");
    }
}

#[test]
fn expressions_give_what_the_built_in_analyses_give_in_every_order_and_scheme() {
    let scratch =
        Scratch::new(&format!("run.events = 1000\ncolor.compare = ['lc']\n[[color.interval]]\ntime = 2\n{TWINS}"));
    scratch.ok("run card.toml");
    let results = scratch.results("out");
    assert_twins(&results, ["gap", "own gap"]);
    assert_twins(&results, ["pull", "own pull"]);
    let report = scratch.read("out/report.html");
    assert!(report.contains("&lt;q&gt;angle&lt;/q&gt; &amp; $more$") && !report.contains("<q>"));
}

#[test]
fn expressions_see_the_leptons_with_a_shower_and_at_fixed_order() {
    let scratch = Scratch::new(LEPTONS);
    for (output, order) in [("showered", "lo"), ("fixed", "nlo-fixed")] {
        scratch.ok(&format!("run card.toml --events 5000 --set hard.order={order} --output {output}"));
        assert_twins(&scratch.results(output), ["pair/pt", "own pair"]);
    }
}

#[test]
fn an_object_that_no_event_has_gives_an_empty_histogram_and_a_warning() {
    let scratch = Scratch::new(&format!("{POINT}[[analysis]]\nkind = 'custom'\nmean = 'pt(l1)'"));
    scratch.fails("run card.toml", 0, "no event has entered \"custom\";");
    assert_eq!(scratch.results("out")["non_finite"], 0);
}
