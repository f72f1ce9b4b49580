//! `.ci/run` makes all figures. These tests take one of each kind.

use super::*;

/// The values of one curve in the CSV file of a figure.
fn drawn(scratch: &Scratch, figure: u8, label: &str) -> Value {
    let numbers = scratch.read(&format!("paper/plots/figure-{figure}.csv"));
    let rows = numbers.lines().filter_map(|line| line.split_once(&format!("\"{label}\",")));
    rows.map(|(_, cells)| cells.split(',').nth(2).unwrap().parse::<f64>().unwrap()).collect()
}

fn filled(values: impl Iterator<Item = f64>) -> Value {
    values.filter(|value| *value != 0.0).collect()
}

#[test]
fn the_figures_have_the_numbers_of_their_runs() {
    let scratch = Scratch::new("");
    let outcome = scratch.ok("paper --figure 17 --figure 10,11 --events 1000");
    assert!(outcome.stderr.contains("run 3 of 3") && outcome.stdout.contains("paper/report.html"));
    let page = scratch.read("paper/report.html");
    for part in ["<figure", "<svg", "The paper:", "We find:"] {
        assert_eq!(page.matches(part).count(), 3, "{part}");
    }
    assert!(page.find("Fig. 10.") < page.find("Fig. 17.") && !scratch.path("paper/plots/figure-5.svg").exists());

    let phase = scratch.results("paper/runs/unitarity-phase-1000-seed1");
    let part = |name: &str| numbers(&phase["histograms"]["unitarity"]["phase_parts"][name]["value"]).into_iter();
    assert_same(&drawn(&scratch, 10, "L"), &filled(part("L1_R0_I0").map(|value| 100.0 * value)), 1e-12);
    let squares = part("L2_R0_I0").zip(part("L0_R2_I0")).map(|(left, right)| left + right);
    assert_same(&drawn(&scratch, 11, "L² + R²"), &filled(squares), 1e-12);

    let jets = scratch.results("paper/runs/k-full-delta2-1000-seed1");
    let k = &jets["histograms"]["jets/K"];
    assert_same(&drawn(&scratch, 17, "Full, Δ"), &filled(numbers(&k["value"]).into_iter()), 1e-12);
    let leading = numbers(&k["powers"]["DELTA0"]["value"]);
    assert_same(&drawn(&scratch, 17, "Full, LC+"), &filled(leading.iter().copied()), 1e-9);
    let ratios = numbers(&k["value"]).into_iter().zip(&leading).map(|(total, leading)| total / leading);
    let effect = 100.0 * (ratios.sum::<f64>() / leading.len() as f64 - 1.0);
    let stated = page.split("change K by (").nth(1).unwrap().split(' ').next().unwrap().replace('−', "-");
    assert!((stated.parse::<f64>().unwrap() - effect).abs() < 0.06, "{stated} against {effect}");

    scratch.fails("paper --figure 10,11,17 --events 1000", 0, "complete already");
    assert_eq!(scratch.read("paper/report.html"), page);
    scratch.ok("paper --figure 10 --events 20");
    assert!(scratch.read("paper/report.html").contains("nothing can be said"));
}

#[test]
fn a_stop_leaves_a_page_and_the_same_command_goes_on() {
    let scratch = Scratch::new("");
    let (command, run) =
        ("paper --figure 10,17 --events 1e9 --threads 1", "paper/runs/unitarity-phase-1000000000-seed1");
    let done = || {
        let checkpoint = fs::read_to_string(scratch.path(run).join("checkpoint.json")).unwrap_or("{}".into());
        serde_json::from_str::<Value>(&checkpoint).unwrap()["record"]["parts"][0]["done"].as_u64().unwrap_or(0)
    };
    let mut first = Running::start(&mut scratch.command(command));
    wait_until(|| done() > 0);
    first.signal("INT");
    assert_eq!(first.exit_status(), Some(1));
    let page = scratch.read("paper/report.html");
    assert!(page.contains("(partial)") && page.contains("no events yet") && page.matches("<svg").count() == 1);

    // A run that began afresh would never show the events of the first at its start.
    let earlier = done();
    let _second = Running::start(&mut scratch.command(command));
    wait_until(|| {
        assert!(done() >= earlier);
        done() > earlier
    });
}

#[test]
fn nothing_foreign_is_replaced_and_bad_arguments_are_refused() {
    let scratch = Scratch::new(POINT);
    scratch.fails("paper --figure 4", 2, "from 5 to 19");
    scratch.fails("paper --events 0", 2, "run.events");
    assert!(!scratch.path("paper").exists());
    scratch.ok("run card.toml");
    scratch.fails("paper --output out", 2, "report.html exists already");
    scratch.write("paper/plots/figure-7.svg", "mine");
    scratch.fails("paper", 2, "figure-7");
}
