//! Keeping the number of terms down without bias: a small term is dropped or raised, so that its mean stays.

use super::density::{Density, Rules};
use crate::random::Random;

/// Systematic sampling of a stream of candidates: each one below the threshold is kept with probability
/// importance / threshold. The candidates must not depend on which earlier ones were kept.
pub struct Thinning {
    threshold: f64,
    /// The importance that is still to pass before the next small candidate is kept.
    wait: f64,
}

impl Thinning {
    pub fn new(threshold: f64, random: &mut Random) -> Self {
        Self { threshold, wait: threshold * random.uniform() }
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
fn threshold_for(importances: impl Iterator<Item = f64> + Clone, count: usize) -> f64 {
    let (mut threshold, mut large) = (f64::INFINITY, usize::MAX);
    loop {
        let add = |(large, sum), m: f64| if m > threshold { (large + 1, sum) } else { (large, sum + m) };
        let (now_large, small_sum) = importances.clone().fold((0, 0.0), add);
        if now_large == large || now_large >= count {
            return threshold;
        }
        large = now_large;
        threshold = threshold.min(small_sum / (count - large) as f64);
    }
}

impl Density {
    /// Leaves at most `max_terms` terms.
    ///
    /// Terms of positive and of negative trace are sampled apart. Where importance and |trace| agree, each group then
    /// keeps its trace exactly, and resampling adds no noise to the weight.
    pub fn resample(&mut self, max_terms: usize, rules: Rules, random: &mut Random) {
        if self.len() <= max_terms {
            return;
        }
        self.index.invalidate();
        let signed = &mut self.scratch_numbers;
        signed.clear();
        let sign = |trace: f64| if max_terms > 1 && trace < 0.0 { -1.0 } else { 1.0 };
        signed.extend(self.now.terms.iter().map(|term| term.importance(rules) * sign(term.trace())));
        let group = |sign: f64| signed.iter().map(move |m| (m * sign).max(0.0));
        let (positive, negative) = (group(1.0).sum::<f64>(), group(-1.0).sum::<f64>());
        let negatives = if positive > 0.0 && negative > 0.0 {
            ((max_terms as f64 * negative / (positive + negative) + 0.5) as usize).clamp(1, max_terms - 1)
        } else {
            max_terms * usize::from(negative > 0.0)
        };
        let mut thinnings = [(1.0, max_terms - negatives), (-1.0, negatives)].map(|(sign, count)| {
            Thinning::new(if count > 0 { threshold_for(group(sign), count) } else { 0.0 }, random)
        });
        let mut signed = signed.iter();
        self.now.terms.retain_mut(|term| {
            let m = signed.next().copied().unwrap_or_default();
            // A term that is not finite stays, so that the event's weight shows it.
            let factor = if m.is_finite() { thinnings[usize::from(m < 0.0)].keep(m.abs()) } else { Some(1.0) };
            factor.map(|factor| term.coefficient *= factor).is_some()
        });
    }
}
