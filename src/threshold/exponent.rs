//! The exponents of Z and U_V, by Gauss-Legendre quadrature. With ρ = f(η/z)/f(η) and ζ = 1 − z, both are parts of
//! ```text
//! ∫ dk_T²/k_T² ∫ dz α_s(λ_R k_T²)/2π · 2 (1 − ρ)/ζ · [1 − θ(z < 1/(1+y)) R_k]       k_T^min < k_T < μ_s
//! R_k = [1 + 8 (2 − ψ_lk) (z y/(ζ ψ_lk))²]^(−1/2)       v = k_T²/ζ       y = v/Q²
//! ```
//! where the R_k term is there only where the shower is. With Λ ordering that is v < μ_s², which gives U_V, and the rest
//! gives Z. With k_T ordering the shower covers it all, and Z has no exponent. ρ is taken at the lesser of v and μ_s².

use crate::color::Dipoles;
use crate::gauss::Rule;
use crate::kinematics::Partons;
use crate::qcd::Parton;
use crate::splitting::{Ordering, capped_density_ratio};

/// The rules for the four integrals: over the time and ζ in U_V, and over ζ and k_T in Z.
pub struct Quadrature {
    time: Rule,
    zeta: Rule,
    wide: Rule,
    coupling: Rule,
}

impl Quadrature {
    /// `fineness` 1 gives the factor to better than 10⁻³; the tests compare it with a higher one.
    pub fn new(fineness: usize) -> Self {
        let rule = |points: usize| Rule::new(points * fineness);
        Self { time: rule(7), zeta: rule(9), wide: rule(24), coupling: rule(4) }
    }
}

pub struct Exponent<'a, D, C> {
    pub partons: &'a Partons,
    /// From ln μ² to the function that takes a leg and ln z to x f(η/z).
    pub density: D,
    /// From k_T² to α_s(λ_R k_T²)/2π.
    pub coupling: C,
    pub ordering: Ordering,
    pub mu_s2: f64,
    pub kt2_min: f64,
    pub quadrature: &'a Quadrature,
}

impl<D: Fn(f64) -> F, F: Fn(Parton, f64) -> f64, C: Fn(f64) -> f64> Exponent<'_, D, C> {
    /// From ζ to 2 (1 − ρ) for both legs at one scale. A leg without density does not split, and adds nothing.
    fn deficits(&self, mu2: f64) -> impl Fn(f64) -> [f64; 2] + use<D, F, C> {
        let density = (self.density)(mu2.ln());
        let old = Parton::INCOMING.map(|leg| density(leg, 0.0));
        move |zeta| {
            let z = 1.0 - zeta;
            let ln_z = (1.0 - zeta).ln();
            let deficit = |leg: Parton| 2.0 * (1.0 - z * capped_density_ratio(density(leg, ln_z) / old[leg]));
            Parton::INCOMING.map(|leg| if old[leg] > 0.0 { deficit(leg) } else { 0.0 })
        }
    }

    /// The exponent of Z_a Z_b.
    pub fn ln_z(&self) -> f64 {
        if !self.ordering.fixes_virtuality() {
            return 0.0;
        }
        let deficits = self.deficits(self.mu_s2);
        let point = |(zeta, weight): (f64, f64)| {
            let logarithm: f64 = self
                .quadrature
                .coupling
                .logarithmic(zeta * self.mu_s2, self.mu_s2)
                .map(|(kt2, w)| w * (self.coupling)(kt2))
                .sum();
            let legs: f64 =
                deficits(zeta).iter().zip(&self.partons.flavors).map(|(deficit, f)| deficit * f.casimir()).sum();
            weight * logarithm * legs
        };
        self.quadrature.wide.fourth_root(self.kt2_min / self.mu_s2, 1.0).map(point).sum()
    }

    /// Sets `steps` to G_lk dt at a series of times, from early to late, and returns how many there are.
    pub fn fill_steps(&self, steps: &mut Vec<Dipoles>) -> usize {
        let Self { partons, mu_s2, kt2_min, .. } = *self;
        let q2 = partons.total.dot(partons.total);
        // The integrand has a kink where the cutoff meets the wide-angle boundary. Without one, the range is halved.
        let kink = self.ordering.boundary_at_cutoff(q2, kt2_min).unwrap_or((kt2_min * mu_s2).sqrt());
        let ends = [mu_s2, kink.min(mu_s2), kt2_min].map(|mu2| -mu2.ln());
        let times = ends.windows(2).flat_map(|ends| self.quadrature.time.on(ends[0], ends[1]));
        let angles = Parton::INCOMING.map(|leg| {
            let l = partons.momenta[leg];
            let total = partons.total;
            let psi = partons.momenta.iter().map(|k| q2 * l.dot(*k) / (l.dot(total) * k.dot(total)));
            psi.map(|psi| 8.0 * (2.0 - psi).max(0.0) / (psi * psi)).collect::<Vec<f64>>()
        });
        let mut count = 0;
        for (minus_ln_mu2, dt) in times {
            steps.resize_with(steps.len().max(count + 1), Dipoles::default);
            steps[count].reset(partons.outgoing_flavors());
            self.add_time((-minus_ln_mu2).exp(), dt, &angles, &mut steps[count]);
            count += 1;
        }
        count
    }

    /// Adds G_lk dt at the ordering scale `mu2`. `angles` holds 8 (2 − ψ_lk)/ψ_lk².
    fn add_time(&self, mu2: f64, dt: f64, angles: &[Vec<f64>; 2], step: &mut Dipoles) {
        let q2 = self.partons.total.dot(self.partons.total);
        let lowest = self.ordering.cutoff_fraction(mu2, self.kt2_min);
        let boundary = self.ordering.incoming_boundary(mu2 / q2);
        let at_this_scale = self.deficits(mu2);
        let outside = self.quadrature.zeta.fourth_root(lowest, boundary).map(|point| (point, false));
        let inside = self.quadrature.zeta.logarithmic(lowest.max(boundary), 1.0).map(|point| (point, true));
        for ((zeta, weight), in_shower) in outside.chain(inside) {
            let (v, kt2) = self.ordering.virtuality_and_kt2(mu2, zeta);
            let deficits = if self.ordering.fixes_virtuality() {
                at_this_scale(zeta)
            } else {
                self.deficits(v.min(self.mu_s2))(zeta)
            };
            let factor = dt * weight * (self.coupling)(kt2);
            let opening = ((1.0 - zeta) * v / (q2 * zeta)).powi(2);
            for leg in Parton::INCOMING {
                let sums = step.of_emitter(leg);
                for partner in self.partons.all().filter(|partner| *partner != leg) {
                    let r_k = if in_shower { 1.0 / (1.0 + angles[leg][partner] * opening).sqrt() } else { 0.0 };
                    sums[partner] += factor * deficits[leg] * (1.0 - r_k);
                }
            }
        }
    }
}
