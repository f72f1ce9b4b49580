//! What a result keeps of Pythia: how it was set up, and what became of the events that it got.

use crate::error::{Error, Result};
use crate::event::EventId;
use serde::{Deserialize, Serialize};

/// A run fails if Pythia rejects more than one event, and those have more than this share of the weight or of the events.
const LARGEST_WEIGHT_SHARE: f64 = 1e-3;
const LARGEST_EVENT_SHARE: f64 = 1e-2;

/// One event that Pythia got.
pub struct Handover {
    pub id: EventId,
    pub weight: f64,
    /// Why it has no hadrons.
    pub rejection: Option<String>,
    /// How often Pythia died or hung.
    pub restarts: u64,
    pub is_showered_twice: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Rejection {
    #[serde(flatten)]
    id: EventId,
    reason: String,
}

/// The further showers of the shower band count as events too.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Hadronization {
    pub pythia_version: String,
    pub settings: Vec<String>,
    pub events: u64,
    pub rejected: u64,
    /// Σ|w| of all those events, and of the rejected ones.
    weight: f64,
    rejected_weight: f64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    first_rejected: Option<Rejection>,
    restarts: u64,
    /// The events in which Pythia radiated from our partons above the handover.
    showered_twice: u64,
}

impl Hadronization {
    pub fn new(pythia_version: String, settings: Vec<String>) -> Self {
        Self { pythia_version, settings, ..Self::default() }
    }

    pub fn add(&mut self, Handover { id, weight, rejection, restarts, is_showered_twice }: Handover) {
        self.events += 1;
        self.weight += weight.abs();
        self.restarts += restarts;
        self.showered_twice += u64::from(is_showered_twice);
        if let Some(reason) = rejection {
            self.rejected += 1;
            self.rejected_weight += weight.abs();
            self.first_rejected.get_or_insert(Rejection { id, reason });
        }
    }

    pub fn merge(&mut self, other: Self) {
        self.events = self.events.saturating_add(other.events);
        self.rejected = self.rejected.saturating_add(other.rejected);
        self.restarts = self.restarts.saturating_add(other.restarts);
        self.showered_twice = self.showered_twice.saturating_add(other.showered_twice);
        self.weight += other.weight;
        self.rejected_weight += other.rejected_weight;
        self.first_rejected = self.first_rejected.take().or(other.first_rejected);
    }

    pub fn rejected_share(&self) -> f64 {
        if self.weight > 0.0 { self.rejected_weight / self.weight } else { 0.0 }
    }

    /// Fails if so much was rejected that the numbers are biased.
    pub fn check_losses(&self) -> Result<()> {
        let Self { rejected, events, .. } = *self;
        let is_much =
            self.rejected_share() > LARGEST_WEIGHT_SHARE || rejected as f64 > LARGEST_EVENT_SHARE * events as f64;
        if rejected <= 1 || !is_much {
            return Ok(());
        }
        let [of_weight, of_events] = [100.0 * LARGEST_WEIGHT_SHARE, 100.0 * LARGEST_EVENT_SHARE];
        Err(Error::failed(format!(
            "Pythia rejected {rejected} of {events} events, and the limit is {of_events}% of them or {of_weight}% of their weight"
        ))
        .help("do not use these numbers; the warnings give Pythia's reason, which hadronization.settings may cure"))
    }

    pub fn warnings(&self) -> Vec<String> {
        let Self { rejected, events, restarts, showered_twice, .. } = *self;
        let mut warnings = Vec::new();
        if let Some(Rejection { id: EventId { seed, event }, reason }) = &self.first_rejected {
            let share = self.rejected_share();
            warnings.push(format!(
                "Pythia rejected {rejected} of {events} events, with {share:.1e} of their weight; they count as 0. The \
                 first has seed {seed} and event number {event}: {reason}"
            ));
        }
        if restarts > 0 {
            warnings.push(format!("Pythia died or hung {restarts} times, and was started anew with the same event"));
        }
        if showered_twice > 0 {
            warnings.push(format!(
                "in {showered_twice} of {events} events Pythia radiated from our partons above shower.kt_min, so that \
                 radiation is counted twice; check hadronization.settings, or use another version of Pythia"
            ));
        }
        warnings
    }
}

#[cfg(test)]
#[test]
fn losses_count_by_their_weight_and_by_their_number() {
    let is_accepted = |rejected: u64, weight: f64| {
        let mut counts = Hadronization::default();
        for event in 0..1000 {
            let rejection = (event < rejected).then(String::new);
            let weight = if rejection.is_some() { weight } else { 1.0 };
            let id = EventId { seed: 1, event };
            counts.add(Handover { id, weight, rejection, restarts: 0, is_showered_twice: false });
        }
        assert_eq!(counts.warnings().len(), usize::from(rejected > 0));
        counts.check_losses().is_ok()
    };
    assert!(is_accepted(0, 1.0) && is_accepted(1, 100.0) && is_accepted(10, 1e-9));
    assert!(!is_accepted(2, -1.0) && !is_accepted(11, 1e-9));
}
