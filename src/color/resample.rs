//! Keeping the number of terms down without bias: a small term is dropped or raised, so that its mean stays.

use super::density::Density;
use super::term::{Term, Truncation};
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

/// The groups of terms that are sampled apart.
#[derive(Clone, Copy)]
enum Group {
    Positive,
    Negative,
    /// Those that also have a weight in leading colour. They are diagonal, and so have one sign.
    LeadingColor,
}

impl Group {
    /// Each group needs a term of its own.
    fn of(term: &Term, max_terms: usize) -> Self {
        if max_terms > 2 && term.leading_color != 0.0 {
            Self::LeadingColor
        } else if max_terms > 1 && term.trace() < 0.0 {
            Self::Negative
        } else {
            Self::Positive
        }
    }
}

/// How many of `count` terms go to a group of this `size`, beside others of the size `rest`, which need `reserved` terms.
fn share_of(count: usize, size: f64, rest: f64, reserved: usize) -> usize {
    if size > 0.0 && rest > 0.0 {
        ((count as f64 * size / (rest + size) + 0.5) as usize).clamp(1, count - reserved)
    } else {
        count * usize::from(size > 0.0)
    }
}

impl Density {
    /// Leaves at most `max_terms` terms.
    ///
    /// Each [`Group`] is sampled apart. Where importance and |trace| agree, each then keeps its trace exactly, and
    /// resampling adds no noise to the weight.
    pub fn resample(&mut self, max_terms: usize, truncation: Truncation, random: &mut Random) {
        if self.len() <= max_terms {
            return;
        }
        self.index.invalidate();
        let importances = &mut self.scratch_numbers;
        let groups = &mut self.scratch_groups;
        importances.clear();
        groups.iter_mut().for_each(Vec::clear);
        for term in &self.now.terms {
            let importance = term.importance(truncation);
            importances.push(importance);
            groups[Group::of(term, max_terms) as usize].push(importance);
        }
        let [positive, negative, leading] = [0, 1, 2].map(|group| groups[group].iter().sum::<f64>());
        let leadings = share_of(max_terms, leading, positive + negative, 2);
        let negatives = share_of(max_terms - leadings, negative, positive, 1);
        let counts = [max_terms - leadings - negatives, negatives, leadings];
        let mut roulette = |group: usize| Roulette::new(threshold_for(&mut groups[group], counts[group]), random);
        let mut roulettes = [Some(roulette(0)), Some(roulette(1)), (leadings > 0).then(|| roulette(2))];
        let mut importances = importances.iter();
        self.now.terms.retain_mut(|term| {
            let importance = importances.next().copied().unwrap_or_default();
            let roulette = roulettes[Group::of(term, max_terms) as usize].as_mut();
            // A term that is not finite stays, so that the event's weight shows it.
            let factor = roulette.filter(|_| importance.is_finite()).map_or(Some(1.0), |own| own.keep(importance));
            factor.map(|factor| term.coefficient *= factor).is_some()
        });
    }
}
