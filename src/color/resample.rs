//! Keeping the number of terms down without bias: a small term is dropped or raised, so that its mean stays.

use super::density::Density;
use super::term::Truncation;
use crate::random::Random;

/// Russian roulette, by systematic sampling of a stream of candidates: each one below the threshold is kept with probability
/// importance / threshold. The candidates must not depend on which earlier ones were kept.
pub struct Roulette {
    threshold: f64,
    /// The importance that is still to pass before the next small candidate is kept.
    wait: f64,
}

impl Roulette {
    pub fn new(threshold: f64, random: &mut Random) -> Self {
        Self { threshold, wait: threshold * random.uniform() }
    }

    /// One that keeps every candidate as it is.
    #[cfg(test)]
    pub fn none() -> Self {
        Self { threshold: 0.0, wait: 0.0 }
    }

    /// The factor for a candidate that is kept.
    #[inline]
    pub(super) fn keep(&mut self, importance: f64) -> Option<f64> {
        if importance > self.threshold {
            return Some(1.0);
        }
        self.wait -= importance;
        (self.wait < 0.0).then(|| {
            self.wait += self.threshold;
            self.threshold / importance
        })
    }
}

/// The threshold τ with Σ min(1, importance/τ) = `count` (Fearnhead and Clifford, J. R. Stat. Soc. B 65 (2003) 887).
fn threshold_for(importances: &mut Vec<f64>, count: usize) -> f64 {
    let mut left = count;
    while left > 0 && importances.len() > left {
        let threshold = importances.iter().sum::<f64>() / left as f64;
        let before = importances.len();
        importances.retain(|importance| *importance <= threshold);
        if importances.len() == before || before - importances.len() >= left {
            return threshold;
        }
        left -= before - importances.len();
    }
    0.0
}

impl Density {
    /// Leaves at most `max_terms` terms.
    ///
    /// Terms of positive and of negative trace are sampled apart. Where importance and |trace| agree, each group then
    /// keeps its trace exactly, and resampling adds no noise to the weight.
    pub fn resample(&mut self, max_terms: usize, truncation: Truncation, random: &mut Random) {
        if self.len() <= max_terms {
            return;
        }
        self.index.invalidate();
        let signed = &mut self.scratch_numbers;
        let groups = &mut self.scratch_groups;
        signed.clear();
        groups.iter_mut().for_each(Vec::clear);
        for term in &self.now.terms {
            let importance = term.importance(truncation);
            let is_negative = max_terms > 1 && term.trace() < 0.0;
            signed.push(if is_negative { -importance } else { importance });
            groups[usize::from(is_negative)].push(importance);
        }
        let [positive, negative] = [0, 1].map(|group| groups[group].iter().sum::<f64>());
        let negatives = if positive > 0.0 && negative > 0.0 {
            ((max_terms as f64 * negative / (positive + negative) + 0.5) as usize).clamp(1, max_terms - 1)
        } else {
            max_terms * usize::from(negative > 0.0)
        };
        let counts = [max_terms - negatives, negatives];
        let mut roulettes = [0, 1].map(|group| Roulette::new(threshold_for(&mut groups[group], counts[group]), random));
        let mut signed = signed.iter();
        self.now.terms.retain_mut(|term| {
            let m = signed.next().copied().unwrap_or_default();
            // A term that is not finite stays, so that the event's weight shows it.
            let factor = if m.is_finite() { roulettes[usize::from(m < 0.0)].keep(m.abs()) } else { Some(1.0) };
            factor.map(|factor| term.coefficient *= factor).is_some()
        });
    }
}
