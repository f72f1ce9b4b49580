//! The ranges of ζ in which a parton can emit a gluon at one time.

use super::emitter::Emitter;
use super::splittings::Splittings;
use super::time::Scale;

/// The largest z ζ.
const HIGHEST_FRACTION: f64 = 0.25;

/// Its soft rate goes about as 1/(ζ + `shift`). It is empty unless `low` < `high`.
#[derive(Clone, Copy, Default)]
pub struct ZetaRange {
    pub low: f64,
    pub high: f64,
    pub shift: f64,
}

impl Splittings {
    /// The limit on k_T can cut the range of an outgoing parton in two.
    pub fn zeta_ranges(&self, emitter: &Emitter, scale: Scale) -> [ZetaRange; 2] {
        if emitter.is_incoming {
            [self.incoming_range(emitter, scale), ZetaRange::default()]
        } else {
            self.outgoing_ranges(emitter, scale)
        }
    }

    fn incoming_range(&self, leg: &Emitter, scale: Scale) -> ZetaRange {
        let least_kt2 = self.heavy_quark_threshold(leg.flavor).map_or(self.kt2_min, |least| least.max(self.kt2_min));
        let [low, high] = self.ordering.fractions(leg.own_scale(scale), [least_kt2, leg.kt2_max], 0.0);
        let low = low.max(self.ordering.incoming_boundary(leg.own_y(scale)));
        ZetaRange { low, high: high.min(-leg.ln_eta.exp_m1()), shift: 0.0 }
    }

    fn outgoing_ranges(&self, emitter: &Emitter, scale: Scale) -> [ZetaRange; 2] {
        let Emitter { a, mu, .. } = *emitter;
        let own_scale = emitter.own_scale(scale);
        let own_y = emitter.own_y(scale);
        // Where the root in Eq. (A16) vanishes.
        let largest_y = (1.0 - mu).powi(2) / (2.0 * a - 1.0 - mu + 2.0 * ((a - 1.0) * (a - mu)).max(0.0).sqrt());
        let [least, most] = self.ordering.fractions(own_scale, [self.kt2_min, emitter.kt2_max], own_y / largest_y);
        if mu == 1.0 || least >= most.min(HIGHEST_FRACTION) {
            return Default::default();
        }
        let zeta_of = |fraction: f64| 2.0 * fraction / (1.0 + (1.0 - fraction / HIGHEST_FRACTION).sqrt());
        let mass2 = mu * a / emitter.y_per_virtuality;
        let end = if mu > 0.0 { self.ordering.massive_boundary(own_scale, mass2) } else { 1.0 };
        let shift = self.ordering.outgoing_wide_angle(a, own_y);
        let range = |low: f64, high: f64| ZetaRange { low, high: high.min(end), shift };
        let low = zeta_of(least);
        if most >= HIGHEST_FRACTION {
            return [range(low, 1.0 - low), ZetaRange::default()];
        }
        let high = zeta_of(most);
        [range(low, high), range(1.0 - high, 1.0 - low)]
    }
}
