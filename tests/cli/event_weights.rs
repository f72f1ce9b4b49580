//! The weights in an event file, and what its run says of them.

use super::lhe_input::{CARD, quark_pairs};
use super::*;

const INSERTIONS: &str = "run.events = 200\nshower.max_time = 3\ncolor.interval = [{ n_delta = 2 }]\n";

/// The name of each weight of a HepMC3 file, and its values.
pub fn columns(text: &str) -> Vec<(&str, Vec<f64>)> {
    let mut lines = text.lines().filter_map(|line| line.strip_prefix("W ")).map(|line| line.split(' '));
    let names = lines.next().unwrap().flat_map(|word| word.split("\\|"));
    let mut columns: Vec<(&str, Vec<f64>)> = names.map(|name| (name, Vec::new())).collect();
    for line in lines {
        assert_eq!(line.clone().count(), columns.len());
        columns.iter_mut().zip(line).for_each(|(column, word)| column.1.push(word.parse().unwrap()));
    }
    columns
}

#[test]
fn the_figures_of_a_run_are_those_of_its_event_file() {
    let scratch = Scratch::new(&format!("{INSERTIONS}hard.point = {{}}\nanalysis = [{{ edges = [450, 500] }}]"));
    let printed = scratch.ok("run card.toml --set shower.max_time=6").stdout;
    let text = scratch.read("out/events.hepmc");
    let weights = &columns(&text)[0].1;
    let negative = weights.iter().filter(|weight| **weight < 0.0).count() as f64 / 200.0;
    let effective = weights.iter().sum::<f64>().powi(2) / weights.iter().map(|weight| weight * weight).sum::<f64>();
    let results = scratch.results("out");
    assert_eq!(results["negative_weights"]["showered"], negative);
    assert_same(&results["effective_events"], &effective.into(), 1e-12);
    assert!(printed.contains(&format!("negative weights: {:.1}% of the events written", 100.0 * negative)));
}

/// The sum shows that no order has been left out that counts.
#[test]
fn no_order_is_always_zero_and_the_orders_add_up() {
    for (keys, has_phase) in [
        ("hard.point = {}", true),
        ("hard.point = {}\nshower.max_splittings = 1", true),
        ("hard.point = {}\nshower.max_splittings = 0", false),
        ("hard.process = 'drell-yan'", true),
        ("hard.process = 'ee'", false),
        ("hard.process = 'ee'\nshower.max_splittings = 1", false),
        ("hard.process = 'drell-yan'\nshower.max_splittings = 2", false),
        ("hard.point = {}\ncolor.i_max = 0", false),
        ("hard.point = {}\ncolor.interval = [{ time = 0 }]", false),
        ("hard.point = {}\ncolor.interval = [{ splittings = 1 }]", true),
        ("hard.point = {}\ncolor.interval = [{ n_delta = 1, time = 6 }, { n_delta = 2 }]", false),
        ("hard.point = {}\nshower.max_splittings = 1\ncolor.interval = [{ n_delta = 1, splittings = 1 }, {}]", false),
        ("hard.process = 'ee'\ncolor.interval = [{ n_delta = 0, splittings = 1 }, { splittings = 1 }]", false),
    ] {
        let usual = if keys.contains("color.interval") { "run.events = 200\n" } else { INSERTIONS };
        let scratch = Scratch::new(&format!("{usual}{keys}\nanalysis = [{{ kind = 'summary' }}]"));
        scratch.ok("run card.toml --set shower.max_time=6");
        let text = scratch.read("out/events.hepmc");
        let columns = columns(&text);
        for (name, values) in &columns {
            assert!(values.iter().any(|value| *value != 0.0), "{name} with {keys}");
        }
        assert_eq!(columns.iter().any(|column| column.0 == "EXTRA_H0_V0_IPI2"), has_phase, "{keys}");
        for (event, nominal) in columns[0].1.iter().enumerate() {
            let orders = columns[1..].iter().map(|column| column.1[event]);
            let size: f64 = orders.clone().map(f64::abs).sum();
            assert!((orders.sum::<f64>() - nominal).abs() <= 1e-12 * size, "{keys}");
        }
    }
}

#[test]
fn a_weight_that_is_zero_throughout_the_input_is_left_out() {
    let scratch = Scratch::new(CARD);
    let further = "<rwgt><wgt id='none'>0</wgt><wgt id='half'>0.5</wgt></rwgt>\n</event>";
    scratch.write("in.lhe", quark_pairs(0, 5, 1.0).replace("</event>", further));
    scratch.ok("run card.toml --set output.events=hepmc3");
    let text = scratch.read("out/events.hepmc");
    let columns = columns(&text);
    let further: Vec<_> = columns.iter().filter(|column| column.0.starts_with("LHE_")).collect();
    assert_eq!(further.iter().map(|column| column.0).collect::<Vec<_>>(), ["LHE_half"]);
    assert_eq!(columns.len(), 3, "NOMINAL and the order of LC+ are the others");
    assert!(further[0].1.iter().all(|weight| *weight != 0.0));
}

/// Below 3 GeV the histograms take the other couplings from showers of their own, but the events keep their weights.
#[test]
fn the_other_couplings_are_named_weights_at_any_cutoff() {
    for kt_min in [2, 5] {
        let scratch = Scratch::new(&format!("uncertainty.shower = true\nshower.kt_min = {kt_min}\n{POINT}"));
        scratch.ok("run card.toml --events 20");
        let text = scratch.read("out/events.hepmc");
        let columns = columns(&text);
        let names: Vec<&str> = columns.iter().map(|column| column.0).collect();
        assert_eq!(names[2..], ["SHOWER_ALPHAS_SCALE0.5", "SHOWER_ALPHAS_SCALE2.0"], "{kt_min}");
        assert!(columns[2].1 != columns[0].1 && columns[2].1.iter().all(|weight| *weight != 0.0), "{kt_min}");
    }
}
