//! Trial points: a Poisson process in (t, l, z) whose density g lies above the splitting rate.
//!
//! The density is constant in t over a short window, and is set up again after each splitting.

use super::Shower;
use super::envelope::{Envelope, Envelopes, HardKind};
use super::kernels::{Emitter, Origin, Scale};
use crate::hard::Ordering;
use crate::kinematics::Partons;
use crate::random::Random;

/// The longest window. A shorter one fits the rate better, but is set up more often.
pub const WINDOW: f64 = 1.0;

/// The density `height` / (ζ + `shift`) for ζ + `shift` between `top` e^(−`span`) and `top`.
#[derive(Clone, Copy, Default)]
struct Pole {
    height: f64,
    shift: f64,
    top: f64,
    span: f64,
}

impl Pole {
    /// Covers ζ from `low` to `high`, and a little more.
    #[inline]
    fn new(height: f64, shift: f64, [low, high]: [f64; 2]) -> Self {
        let span = if low < high { ln_upper_bound((high + shift) / (low + shift)) } else { 0.0 };
        Self { height, shift, top: high + shift, span }
    }

    #[inline]
    fn draw(&self, uniform: f64) -> f64 {
        self.top * (-uniform * self.span).exp() - self.shift
    }

    /// Only for a ζ within the range that was asked for.
    #[inline]
    fn density(&self, zeta: f64) -> f64 {
        self.height / (zeta + self.shift)
    }
}

/// At least ln x and at most 0.06 more, read off the bits of x ≥ 1.
#[inline]
fn ln_upper_bound(x: f64) -> f64 {
    ((x.to_bits() - 1f64.to_bits()) as i64 as f64 * f64::EPSILON + 0.0861) * std::f64::consts::LN_2
}

pub struct Trial {
    pub emitter: usize,
    /// Whether an incoming parton is to change its flavour. Otherwise the trial is for every other kind of splitting.
    pub converts: bool,
    pub zeta: f64,
    /// g, per dt dz.
    pub density: f64,
}

#[derive(Default)]
pub struct Trials {
    pub emitters: Vec<Emitter>,
    poles: Vec<Pole>,
    eta_cells: [usize; 2],
    envelopes: [[Envelope; 2]; 2],
    /// Running sums of the rates: the pole of each parton, then both envelopes of each incoming one.
    cumulative: Vec<f64>,
    /// The ordering scale below which no parton can split.
    pub last_mu2: f64,
}

impl Trials {
    pub fn set_partons(&mut self, shower: &Shower, origin: &Origin, partons: &Partons) {
        Emitter::list(partons, origin, &mut self.emitters);
        for leg in 0..partons.incoming {
            self.eta_cells[leg] = Envelopes::eta_cell(partons.eta[leg]);
        }
        // k_T² is at most v for an incoming parton, and v/4 for an outgoing one.
        let kt2_per_mu2 = |emitter: &Emitter| match shower.settings.ordering {
            Ordering::Lambda => emitter.reach * if emitter.index < partons.incoming { 1.0 } else { 0.25 },
            Ordering::Kt => 1.0,
        };
        self.last_mu2 = shower.settings.kt_min.powi(2) / self.emitters.iter().map(kt2_per_mu2).fold(0.0, f64::max);
    }

    /// Sets the density for the window from the scale `start` down to `end`, and returns the total rate. The angular
    /// factor is at most 2, so the soft rate of a parton is at most 4 C_l/ζ.
    pub fn set_window(&mut self, shower: &Shower, partons: &Partons, [start, end]: [Scale; 2]) -> f64 {
        let kt2_min = shower.settings.kt_min.powi(2);
        let by_lambda = shower.settings.ordering == Ordering::Lambda;
        let coupling =
            if by_lambda { shower.largest_coupling } else { shower.physics.splitting_coupling(end.mu2.max(kt2_min)) };
        // More trial points make the weight of each veto milder. Beside many terms they cost little.
        let excess = if shower.is_lean() { 1.0 } else { 2.5 };
        self.poles.clear();
        for emitter in &self.emitters {
            let height = 4.0 * emitter.flavor.casimir() * excess;
            // The least y of the window; with k_T ordering, the least y ζ.
            let y = end.mu2 * emitter.y_per_virtuality * if by_lambda { emitter.reach } else { 1.0 };
            let cutoff = if by_lambda { kt2_min / (emitter.reach * start.mu2) } else { 0.0 };
            self.poles.push(match (emitter.index < partons.incoming, by_lambda) {
                (true, true) => {
                    let low = cutoff.max(y / (1.0 + y));
                    let coupling = shower.physics.splitting_coupling(kt2_min.max(low * emitter.reach * end.mu2));
                    Pole::new(height * coupling, 0.0, [low, 1.0 - partons.eta[emitter.index]])
                }
                (true, false) => {
                    let low = 0.5 * ((y * y + 4.0 * y).sqrt() - y);
                    Pole::new(height * coupling, 0.0, [low, 1.0 - partons.eta[emitter.index]])
                }
                // λ x/(1−x) ≤ 1/(ζ + ay)
                (false, true) if cutoff < 0.25 && y < 1.0 && 4.0 * emitter.a * y < (1.0 + y) * (1.0 + y) => {
                    Pole::new(height * coupling, emitter.a * y, [cutoff, 1.0 - cutoff])
                }
                // 1/(ζ + κ/ζ) ≤ ½ (1 + √2)/(ζ + √κ)
                (false, false) if emitter.a * y < 0.25 => {
                    Pole::new(1.21 * height * coupling, (emitter.a * y).sqrt(), [0.0, 1.0])
                }
                _ => Pole::default(),
            });
        }
        for leg in &self.emitters[..partons.incoming] {
            let ln_mu2 = start.ln_mu2 + if by_lambda { leg.ln_reach } else { 0.0 };
            self.envelopes[leg.index] = shower.envelopes.get(leg.flavor, self.eta_cells[leg.index], ln_mu2);
        }
        let open = |leg: usize| if self.poles[leg].span > 0.0 { 1.0 } else { 0.0 };
        let hard =
            (0..partons.incoming).flat_map(|leg| self.envelopes[leg].map(|envelope| open(leg) * envelope.rate()));
        let mut total = 0.0;
        self.cumulative.clear();
        self.cumulative.extend(self.poles.iter().map(|pole| pole.height * pole.span).chain(hard).map(|rate| {
            total += rate;
            total
        }));
        total
    }

    #[inline]
    pub fn draw(&self, incoming: usize, random: &mut Random) -> Trial {
        let pick = random.uniform() * self.cumulative[self.cumulative.len() - 1];
        let channel = self.cumulative.iter().filter(|sum| **sum < pick).count();
        let (emitter, kind) = match channel.checked_sub(self.poles.len()) {
            None => (channel, None),
            Some(hard) => (hard / 2, Some([HardKind::Emission, HardKind::Conversion][hard % 2])),
        };
        let (pole, ln_eta) = (&self.poles[emitter], self.emitters[emitter].ln_eta);
        let zeta = match kind {
            None => pole.draw(random.uniform()),
            Some(kind) => -(ln_eta * self.envelopes[emitter][kind as usize].draw(random.uniform())).exp_m1(),
        };
        let converts = kind == Some(HardKind::Conversion);
        let envelope = || self.envelopes[emitter][usize::from(converts)].density(1.0 - zeta, ln_eta);
        let density = match (emitter < incoming, converts) {
            (false, _) => pole.density(zeta),
            (true, false) => pole.density(zeta) + envelope(),
            (true, true) => envelope(),
        };
        Trial { emitter, converts, zeta, density }
    }
}

#[cfg(test)]
proptest::proptest! {
    #![proptest_config(crate::testing::seeded())]
    #[test]
    fn the_quick_logarithm_is_a_tight_upper_bound(ln_x in 0.0..40.0f64) {
        proptest::prop_assert!((0.0..0.06).contains(&(ln_upper_bound(ln_x.exp()) - ln_x)));
    }
}
