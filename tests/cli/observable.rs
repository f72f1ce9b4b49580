//! The public Rust interface.

use super::*;
use deductor::{Booking, Event, Fill, Observable};

/// Counts particles, and goes wrong in events with more than 14 splittings.
struct Faulty;

impl Observable for Faulty {
    fn book(&self) -> Vec<Booking> {
        vec![Booking::mean("extra", &[0.0, 1.0]).labels("x", "y")]
    }

    fn measure(&self, event: &mut Event, fill: &mut Fill) {
        let extra = (event.particles().count() - event.splittings()) as f64;
        fill.add(0, 0.5, if event.splittings() > 14 { f64::NAN } else { extra });
    }
}

#[test]
fn an_own_observable_is_filled_and_events_that_are_not_finite_are_named() {
    let scratch = Scratch::new(&format!("color.scheme = 'lc'\n{POINT}"));
    let arguments =
        ["deductor".into(), "run".into(), scratch.path("card.toml"), "--output".into(), scratch.path("out")];
    assert_eq!(deductor::main_with(arguments, vec![Box::new(Faulty)]), std::process::ExitCode::SUCCESS);
    let results = scratch.results("out");
    assert_eq!(results["histograms"]["extra"]["value"][0].as_f64().map(|mean| (mean - 2.0).abs() < 1e-12), Some(true));
    let (count, first) = (results["non_finite"].as_u64().unwrap(), &results["non_finite_events"][0]["event"]);
    assert!(
        count > 0 && results["warnings"][0].as_str().unwrap().contains(&format!("seed 1 and event number {first}"))
    );
    assert_same(&results["cross_section"]["value"], &(1.0 - count as f64 / 200.0).into(), 1e-9);
    assert!(scratch.ok(&format!("replay card.toml --event {first}")).stdout.contains("splitting 15:"));
}
