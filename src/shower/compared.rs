//! What the schemes of `color.compare` are, in terms of the other keys of `[color]`.

use super::keys::{ColorKeys, IntervalKeys, Scheme, USUAL_INTERVAL, USUAL_TERMS, best_max_terms};
use crate::keys::{CountOrAll, Fault};
use crate::weights::ComparedScheme;

impl IntervalKeys {
    fn limited_to(&self, n_delta: u8) -> Self {
        let limited = |own: CountOrAll| CountOrAll::Count(own.order().map_or(n_delta, |own| own.min(n_delta)).into());
        Self { n_delta: limited(self.n_delta), n_re: limited(self.n_re), n_ipi: limited(self.n_ipi), ..self.clone() }
    }
}

impl ColorKeys {
    /// The most insertions in any interval. `None` is all.
    fn n_delta(&self) -> Option<u8> {
        let inserting = self.interval.iter().map(IntervalKeys::limits).filter(|limits| limits.has_insertions());
        inserting.map(|limits| limits.n_delta).try_fold(0, |most, own| Some(own?.max(most)))
    }

    pub fn is_own(&self, compared: ComparedScheme) -> bool {
        match (self.scheme, compared) {
            (Scheme::Lc, ComparedScheme::Lc) | (Scheme::Trajectory, ComparedScheme::Trajectory) => true,
            (Scheme::LcPlus, ComparedScheme::LcPlus) => self.n_delta() == Some(0),
            (Scheme::LcPlus, ComparedScheme::Insertions(n_delta)) => self.n_delta() == Some(n_delta),
            _ => false,
        }
    }

    pub fn check_compared(&self) -> Result<(), Fault> {
        let is_beyond = |compared: &&ComparedScheme| match (self.scheme, **compared) {
            (Scheme::Lc, other) => other != ComparedScheme::Lc,
            (Scheme::LcPlus, ComparedScheme::Insertions(n_delta)) => self.n_delta().is_some_and(|own| own < n_delta),
            _ => false,
        };
        let Some(beyond) = self.compare.iter().filter(is_beyond).max() else { return Ok(()) };
        let cure = match beyond {
            ComparedScheme::Insertions(n_delta) => {
                format!(
                    "give the card that scheme: color.scheme = \"lc+\", and a [[color.interval]] with n_delta = {n_delta}"
                )
            }
            _ => format!("give the card that scheme: color.scheme = \"{beyond}\""),
        };
        Err(Fault::new("color.compare", format!("{} goes beyond the card's own colour", beyond.label()), cure))
    }

    /// Those of a run in the `compared` scheme. N_Δ limits the card's intervals; a trajectory has none, so it takes the
    /// usual one.
    pub fn of_scheme(&self, compared: ComparedScheme, weight_noise_matters: bool) -> Self {
        let all = CountOrAll::All;
        let time = Some(USUAL_INTERVAL);
        let n_ipi = if self.v_ipi { all } else { CountOrAll::Count(0) };
        let usual = IntervalKeys { time, splittings: None, n_delta: all, n_re: all, n_ipi, i_max: self.i_max };
        let intervals = if self.scheme == Scheme::Trajectory { &[usual][..] } else { &self.interval };
        let limited_to = |n_delta| intervals.iter().map(|interval| interval.limited_to(n_delta)).collect();
        let (scheme, interval): (_, Vec<_>) = match compared {
            ComparedScheme::Lc => (Scheme::Lc, Vec::new()),
            ComparedScheme::Trajectory => (Scheme::Trajectory, Vec::new()),
            ComparedScheme::LcPlus => (Scheme::LcPlus, limited_to(0)),
            ComparedScheme::Insertions(n_delta) => (Scheme::LcPlus, limited_to(n_delta)),
        };
        let max_terms = best_max_terms(scheme, &interval, weight_noise_matters).unwrap_or(USUAL_TERMS);
        Self { scheme, interval, max_terms, compare: Vec::new(), ..self.clone() }
    }
}
