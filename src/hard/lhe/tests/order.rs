//! Files whose events are not in random order.

use super::*;
use crate::random::mix;

const EVENTS: u64 = 400;

fn ordered_by(event_at: impl Fn(u64) -> String) -> Option<String> {
    let sample = scan(&document("", INIT, &(0..EVENTS).map(event_at).collect::<Vec<_>>()));
    sample.identities().next().unwrap().ordered_by.clone()
}

/// Between 0 and 1.
fn uniform(place: u64) -> f64 {
    mix(place + 1) as f64 / u64::MAX as f64
}

#[test]
fn a_drift_and_short_stretches_are_found() {
    let process = |is_second: bool| event(6.0, "").replace("4 1 6", if is_second { "4 2 6" } else { "4 1 6" });
    assert_eq!(ordered_by(|place| process(place > 380)).unwrap(), "process numbers");
    assert_eq!(ordered_by(|place| process(place / 10 % 2 == 0)).unwrap(), "process numbers");
    assert_eq!(ordered_by(|place| event(uniform(place) + place as f64 / 800.0, "")).unwrap(), "weights");
    assert_eq!(ordered_by(|place| event_with(6.0, 500.0 - place as f64, QUARKS, "")).unwrap(), "scales");
}

#[test]
fn an_order_in_the_beam_of_the_quark_or_in_the_resonances_is_found() {
    let pair = |quark_z: i32, resonance: i32| {
        let particles = format!(
            "2 -1 0 0 501 0 0 0 {quark_z} 50 0 0 9\n-2 -1 0 0 0 501 0 0 {} 50 0 0 9\n{resonance} 2 1 2 0 0 0 0 0 100 100 0 9\n\
             13 1 3 3 0 0 30 0 40 50 0 0 9\n-13 1 3 3 0 0 -30 0 -40 50 0 0 9",
            -quark_z
        );
        event_with(6.0, 100.0, &particles, "")
    };
    assert_eq!(ordered_by(|place| pair(if place < 200 { 50 } else { -50 }, 23)).unwrap(), "incoming particles");
    assert_eq!(ordered_by(|place| pair(50, if place < 200 { 23 } else { 32 })).unwrap(), "outgoing particles");
    assert_eq!(ordered_by(|place| pair(if uniform(place) < 0.5 { 50 } else { -50 }, 23)), None);
}

/// A file in random order is taken for an ordered one with a probability below 10⁻³.
#[test]
fn random_order_is_accepted_even_with_a_long_tail_of_weights() {
    for file in 0..10 {
        let event_at = |place: u64| {
            let draw = |which: u64| uniform(2 * (file * EVENTS + place) + which);
            event_with(draw(0).powi(-2), 10.0 + 300.0 * draw(1), QUARKS, "")
        };
        assert_eq!(ordered_by(event_at), None);
    }
}
