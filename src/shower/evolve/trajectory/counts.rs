//! How often trajectories have made their two approximations.

use serde::{Deserialize, Serialize};

/// A pair counts as wide above this `distance`. For two outgoing partons that is a right angle.
const WIDE: f64 = 1.0;
/// Of either approximation, in an event. Above it, gap fractions were seen to shift by 0.01 and more.
const LARGEST_HARMLESS_COUNT: f64 = 0.05;
/// A count must lie so many of its errors above that, or a short run would warn by chance.
const STANDARD_DEVIATIONS: f64 = 3.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct TrajectoryCounts {
    pub events: u64,
    /// The links that a measurement has made classical, and those of them that needed a wide pair.
    pub measurements: u64,
    pub wide_measurements: u64,
    /// The soft gluons that emitters with a positive share would have made, and those that they gave up.
    pub soft_gluons: u64,
    pub given_up: u64,
}

impl TrajectoryCounts {
    pub(super) fn note_measurement(&mut self, distance: f64) {
        self.measurements += 1;
        self.wide_measurements += u64::from(distance > WIDE);
    }

    pub fn is_empty(&self) -> bool {
        self.events == 0
    }

    pub fn add(&mut self, other: &Self) {
        self.events = self.events.saturating_add(other.events);
        self.add_within_event(other);
    }

    /// For the shower of a decay.
    pub fn add_within_event(&mut self, other: &Self) {
        self.measurements = self.measurements.saturating_add(other.measurements);
        self.wide_measurements = self.wide_measurements.saturating_add(other.wide_measurements);
        self.soft_gluons = self.soft_gluons.saturating_add(other.soft_gluons);
        self.given_up = self.given_up.saturating_add(other.given_up);
    }

    pub fn wide_per_event(&self) -> f64 {
        self.wide_measurements as f64 / self.events as f64
    }

    /// The share of the soft rate that was moved between emitters.
    pub fn moved_rate(&self) -> f64 {
        self.given_up as f64 / self.soft_gluons.max(1) as f64
    }

    fn matters(&self, count: u64) -> bool {
        let harmless = LARGEST_HARMLESS_COUNT * self.events as f64;
        count as f64 > harmless + STANDARD_DEVIATIONS * harmless.sqrt()
    }

    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        if self.matters(self.wide_measurements) {
            warnings.push(format!(
                "the trajectories measured {:.2} wide pairs an event, and above {LARGEST_HARMLESS_COUNT} that can shift a \
                 gap fraction by 0.01 or more; compare with a higher color.links",
                self.wide_per_event()
            ));
        }
        if self.matters(self.given_up) {
            warnings.push(format!(
                "the trajectories moved {:.1}% of the soft rate between emitters, which is over {LARGEST_HARMLESS_COUNT} \
                 gluons an event; their recoil and order then differ from the paper's shower, so compare with insertions",
                100.0 * self.moved_rate()
            ));
        }
        warnings
    }
}

#[cfg(test)]
#[test]
fn each_count_warns_only_when_it_is_clearly_large() {
    let warnings = |events, wide_measurements, given_up| {
        TrajectoryCounts { events, measurements: 5000, wide_measurements, soft_gluons: 5000, given_up }.warnings()
    };
    assert_eq!([warnings(1000, 40, 40), warnings(10, 1, 1), warnings(0, 0, 0)], [[""; 0]; 3]);
    assert!(matches!(&warnings(1000, 100, 0)[..], [only] if only.contains("0.10 wide pairs")));
    assert!(matches!(&warnings(1000, 0, 100)[..], [only] if only.contains("2.0% of the soft rate")));
}
