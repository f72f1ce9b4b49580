//! What a result keeps of its unweighting.

use super::trials::{Moments, Trials};
use super::unweighter::{Unweighter, WEIGHT_TOLERANCE};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

/// The trials of a run overrule a precise warm-up only if they differ from it by so many of their errors.
const STANDARD_DEVIATIONS: f64 = 4.0;
/// Above this share of the events, those beyond the maximum are no longer rare.
const RARE_SHARE: f64 = 0.1;
/// A few of them are no sign of that.
const FEW_EVENTS: u64 = 20;

/// The trials that one event has taken.
#[derive(Default)]
pub struct Search {
    pub trials: Trials,
    /// The weight that it was written with, in units of w. An event of a Les Houches file has only one trial, and may
    /// have none.
    pub written: Option<f64>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Unweighting {
    /// It is there once the warm-up is over. A resumed run goes on with it.
    pub warm_up: Option<Unweighter>,
    /// The w in the file. A merged result has none if its files differ in it.
    pub weight: Option<f64>,
    sums: Trials,
    /// Of the weights written, in units of w.
    written: Moments,
    negative: u64,
    pub above_maximum: u64,
    /// The size of the largest weight, in units of w.
    largest: f64,
}

impl Unweighting {
    pub fn begin(&mut self, unweighter: Unweighter) {
        self.warm_up = Some(unweighter);
        self.weight.get_or_insert(unweighter.weight);
    }

    pub fn add(&mut self, search: &Search) {
        self.sums.merge(&search.trials);
        let Some(weight) = search.written else { return };
        self.written.add(weight);
        self.negative += u64::from(weight < 0.0);
        self.above_maximum += u64::from(weight.abs() > 1.0);
        self.largest = self.largest.max(weight.abs());
    }

    pub fn merge(&mut self, other: &Self) {
        if self.events() == 0 {
            self.warm_up = other.warm_up;
            self.weight = other.weight;
        } else if other.events() > 0 && other.weight != self.weight {
            self.weight = None;
        }
        self.sums.merge(&other.sums);
        self.written.merge(&other.written);
        self.negative = self.negative.saturating_add(other.negative);
        self.above_maximum = self.above_maximum.saturating_add(other.above_maximum);
        self.largest = self.largest.max(other.largest);
    }

    /// Those written.
    pub fn events(&self) -> u64 {
        self.written.count
    }

    pub fn trials(&self) -> u64 {
        self.sums.born_chances.count
    }

    pub fn negative_share(&self) -> f64 {
        self.negative as f64 / self.events().max(1) as f64
    }

    /// With a bias, that of the weights times the bias.
    pub fn effective_share(&self) -> f64 {
        self.written.effective_share()
    }

    /// The w that makes the mean of the events the cross section, and its relative error. It is that of the warm-up if that
    /// is precise and the trials agree, so that all shards have the same. Otherwise it follows from the trials.
    pub fn best_weight(&self) -> Option<(f64, f64)> {
        let warm_up = self.warm_up.filter(|_| self.events() > 0)?;
        let (efficiency, error) = self.sums.efficiency();
        let own = efficiency * warm_up.maximum;
        let agrees = (own / warm_up.weight - 1.0).abs() < WEIGHT_TOLERANCE + STANDARD_DEVIATIONS * error;
        let holds = agrees && warm_up.weight_error < WEIGHT_TOLERANCE;
        Some(if holds { (warm_up.weight, warm_up.weight_error) } else { (own, error) })
    }

    /// The factor that takes the weights in the file to the [best](Self::best_weight), and its relative error.
    pub fn correction(&self) -> (f64, f64) {
        let both = self.best_weight().zip(self.weight);
        both.map_or((1.0, 0.0), |((best, error), weight)| (best / weight, error))
    }

    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        let (factor, error) = self.correction();
        if (factor - 1.0).abs() > WEIGHT_TOLERANCE.max(error) {
            warnings.push(format!(
                "the weights written have the size that the warm-up gave them, and their mean is the cross section only \
                 after a factor of {factor:.4}; a run corrects that when it completes a regular file, and the cross \
                 section that HepMC events state has the factor already"
            ));
        }
        let share = self.above_maximum as f64 / self.events() as f64;
        if self.above_maximum > FEW_EVENTS && share > RARE_SHARE {
            warnings.push(format!(
                "{:.0}% of the events written are above the maximum weight of the warm-up; they keep their weights, so \
                 use those",
                100.0 * share
            ));
        }
        warnings
    }

    /// Adds the figures that follow from its sums to its `stored` form.
    pub fn add_figures(&self, stored: &mut Value) {
        stored["events"] = json!(self.events());
        stored["trials"] = json!(self.trials());
        stored["showers"] = json!(self.sums.chances.count);
        stored["negative_share"] = json!(self.negative_share());
        stored["effective_share"] = json!(self.effective_share());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Half of the trials are written, and the warm-up has said `weight` in place of 5.
    fn after_trials(weight: f64, weight_error: f64) -> Unweighting {
        let mut counts = Unweighting::default();
        counts.begin(Unweighter { born_maximum: 10.0, maximum: 10.0, weight, weight_error });
        for written in [1.0, 1.0, -1.0, 3.0].repeat(250) {
            let trials = Trials { born_chances: Moments::from_iter([1.0; 2]), chances: Moments::from_iter([0.4, 0.6]) };
            counts.add(&Search { trials, written: Some(written) });
        }
        counts
    }

    #[test]
    fn the_warm_up_sets_the_weight_only_if_it_is_precise_and_right() {
        let best = |weight, error| after_trials(weight, error).best_weight().unwrap().0;
        assert_eq!(best(5.01, 0.001), 5.01);
        assert!((best(5.01, 0.01) - 5.0).abs() < 1e-9);
        assert!((best(5.5, 0.001) - 5.0).abs() < 1e-9);
        assert!(after_trials(5.5, 0.001).warnings()[0].contains("factor of 0.9091"));
    }

    #[test]
    fn the_shares_are_those_of_the_weights_written() {
        let mut counts = after_trials(5.0, 0.0);
        counts.merge(&after_trials(5.1, 0.0));
        assert_eq!([counts.events(), counts.trials(), counts.above_maximum], [2000, 4000, 500]);
        assert_eq!([counts.negative_share(), counts.effective_share()], [0.25, 1.0 / 3.0]);
        assert_eq!(counts.weight, None);
    }
}
