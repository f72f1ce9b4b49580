//! The public Rust interface.

use super::*;
use deductor::{Booking, Event, Fill, Observable};
use std::process::ExitCode;

/// Counts particles, and goes wrong in events with more than so many splittings.
struct Faulty(usize);

impl Observable for Faulty {
    fn book(&self) -> Vec<Booking> {
        vec![Booking::mean("extra", &[0.0, 1.0]).labels("x", "y")]
    }

    fn measure(&self, event: &mut Event, fill: &mut Fill) {
        let extra = (event.particles().count() - event.splittings()) as f64;
        fill.add(0, 0.5, if event.splittings() > self.0 { f64::NAN } else { extra });
    }
}

fn run_with(scratch: &Scratch, observable: Faulty, output: &str) -> ExitCode {
    let arguments =
        ["deductor".into(), "run".into(), scratch.path("card.toml"), "--output".into(), scratch.path(output)];
    deductor::main_with(arguments, vec![Box::new(observable)])
}

#[test]
fn an_observables_nan_is_named_spoils_no_other_histogram_and_fails_the_run_unless_it_is_rare() {
    let scratch =
        Scratch::new(&format!("color.scheme = 'lc'\noutput.events = 'none'\n{POINT}").replace("200", "20000"));
    scratch.ok("run card.toml --output sound");
    assert_eq!(run_with(&scratch, Faulty(24), "rare"), ExitCode::SUCCESS);
    let results = scratch.results("rare");
    assert_same(&results["histograms"]["extra"]["value"][0], &2.0.into(), 1e-12);
    assert_eq!(results["histograms"]["summary"], scratch.results("sound")["histograms"]["summary"]);
    let lost = &results["non_finite_entries"]["extra"];
    let first = &lost["first"]["event"];
    assert!((1..=20).contains(&lost["events"].as_u64().unwrap()) && results["non_finite"] == 0, "{lost}");
    assert!(results["warnings"][0].as_str().unwrap().contains(&format!("seed 1 and event number {first}")));
    assert!(scratch.ok(&format!("replay card.toml --event {first}")).stdout.contains("splitting 25:"));

    assert_eq!(run_with(&scratch, Faulty(14), "often"), ExitCode::FAILURE);
    assert_eq!(scratch.results("often")["partial"], true, "it gives up early");
    scratch.fails("merge often --output merged", 1, "the limit is 0.1%");
}

#[test]
fn events_that_count_as_0_fail_a_result_above_the_same_share() {
    let scratch = Scratch::new(POINT);
    scratch.ok("run card.toml --events 3000 --set output.events=none");
    let sound = scratch.read("out/results.json");
    for (lost, status) in [(3, 0), (4, 1)] {
        scratch.write("out/results.json", sound.replace("\"non_finite\": 0", &format!("\"non_finite\": {lost}")));
        scratch.fails("run card.toml --events 3000 --set output.events=none --resume", status, "complete already");
    }
}

#[test]
fn fixed_order_refuses_an_observable_that_does_not_say_it_is_infrared_safe() {
    let scratch = Scratch::new("hard.order = 'nlo-fixed'");
    assert_eq!(run_with(&scratch, Faulty(100), "out"), ExitCode::from(2));
    assert!(!scratch.path("out").exists());
}
