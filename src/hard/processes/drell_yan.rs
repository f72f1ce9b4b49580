//! p p → γ*/Z → μ⁻μ⁺. The hard scale is the mass of the pair.

use super::process::{BornFactor, Character, LHC_ENERGY, Process, Subject, check_range};
use super::sampled::Sampled;
use crate::error::Result;
use crate::hard::matrix::{Amplitudes, SingletAmplitudes, Z_MASS, Z_WIDTH, decay, fill_singlet, pair_cross_section};
use crate::hard::sampling::{Axis, Integrand};
use crate::hard::source::HardSource;
use crate::hard::state::{Born, Physics, Reach, ScaleFactors, Variations};
use crate::keys::Kind::Number;
use crate::keys::{FACTOR, Fault, keys};
use crate::kinematics::{Beams, Momentum, Particle};
use crate::qcd::{Flavor, N_C};
use crate::random::Random;
use std::sync::Arc;

const MUON: i32 = 13;
/// The mass is sampled through ξ in ln(M/M_Z) = `PEAK` sinh ξ, which resolves the peak and is logarithmic away from it.
const PEAK: f64 = 0.5 * Z_WIDTH / Z_MASS;

keys! {
    /// p p -> mu+ mu- through a photon or a Z.
    pub struct DrellYanKeys {
        /// Least mass of the lepton pair in GeV
        mass_min: f64 = Number(2.0, 1e7).or(66.0);
        /// Greatest mass of the lepton pair in GeV
        mass_max: f64 = Number(2.0, 1e7).or(116.0);
        /// Renormalisation scale over the hard scale (the mass of the pair)
        mu_r: f64 = FACTOR.or(1.0);
        /// Factorisation scale over the hard scale
        mu_f: f64 = FACTOR.or(1.0);
    }
}

impl Process for DrellYanKeys {
    fn character(&self) -> Character {
        Character {
            subject: Subject::LeptonPair,
            sqrt_s: Some(LHC_ENERGY),
            is_finite: false,
            starts_at_hard_scale: true,
            born_factor: BornFactor::Own,
            pt_cut: None,
        }
    }

    fn describe(&self, beams: &str) -> String {
        format!("{beams} → μ⁺μ⁻ with {} < M < {} GeV", self.mass_min, self.mass_max)
    }

    fn check(&self, sqrt_s: f64) -> Result<(), Fault> {
        check_range("mass", [self.mass_min, self.mass_max], sqrt_s)
    }

    fn open(&self, physics: Arc<Physics>, variations: Variations) -> Result<Box<dyn HardSource>> {
        let factors = ScaleFactors { renormalization: self.mu_r, factorization: self.mu_f, start: physics.mu_s };
        Ok(Box::new(Sampled::new(DrellYan::new(physics, factors, [self.mass_min, self.mass_max]), variations)))
    }

    fn amplitudes(&self) -> Option<Arc<dyn Amplitudes>> {
        Some(Arc::new(SingletAmplitudes))
    }
}

/// The cube is ξ, |rapidity| and cos θ.
pub struct DrellYan {
    physics: Arc<Physics>,
    factors: ScaleFactors,
    mass_range: [f64; 2],
    xi_range: [f64; 2],
}

impl DrellYan {
    pub fn new(physics: Arc<Physics>, factors: ScaleFactors, mass_range: [f64; 2]) -> Self {
        let mass_range = mass_range.map(|mass| mass.min(physics.sqrt_s));
        let xi_range = mass_range.map(|mass| ((mass / Z_MASS).ln() / PEAK).asinh());
        Self { physics, factors, mass_range, xi_range }
    }

    /// The pair's momentum, and the density for each flavour of parton a.
    fn evaluate(&self, point: &[f64], sign: f64) -> (Momentum, [f64; Flavor::COUNT]) {
        let xi_span = self.xi_range[1] - self.xi_range[0];
        let xi = self.xi_range[0] + point[0] * xi_span;
        let mass = Z_MASS * (PEAK * xi.sinh()).exp();
        let y_max = (self.physics.sqrt_s / mass).ln().max(0.0);
        let y = sign * point[1] * y_max;
        let cos_theta = 2.0 * point[2] - 1.0;
        let [a, b] = self.physics.born_densities(&self.factors.at(mass), [(y - y_max).exp(), (-y - y_max).exp()]);
        // dσ = Σ η f_a η f_b σ̂ d ln M² dy
        let volume = 2.0 * PEAK * xi.cosh() * xi_span * 2.0 * y_max * 2.0;
        let density = |index: usize| {
            let quark = Flavor::from_index(index);
            let cos_theta = if quark.is_quark() { cos_theta } else { -cos_theta };
            let luminosity = if quark.is_gluon() { 0.0 } else { a[index] * b[quark.anti().index()] };
            volume * luminosity * pair_cross_section(quark, mass * mass, cos_theta) / N_C
        };
        (Momentum::new(mass * y.cosh(), 0.0, 0.0, mass * y.sinh()), std::array::from_fn(density))
    }
}

impl Integrand for DrellYan {
    fn beams(&self) -> Beams {
        self.physics.beams()
    }

    fn reach(&self) -> Option<Reach> {
        let [softest, hardest] = self.mass_range.map(|mass| self.factors.at(mass));
        let x_min = (self.mass_range[0] / self.physics.sqrt_s).powi(2);
        Some(Reach { x_min, softest: Some(softest), hardest, keys: ["hard.mass_min", "hard.mass_max"] })
    }

    fn axes(&self) -> Vec<Axis> {
        Axis::TWO_TO_TWO.into()
    }

    fn coupling_power(&self, _: usize) -> i32 {
        0
    }

    fn density(&self, _: usize, point: &[f64]) -> f64 {
        self.evaluate(point, 1.0).1.iter().sum()
    }

    fn fill(&self, _: usize, point: &[f64], random: &mut Random, born: &mut Born) -> f64 {
        let (total, densities) = self.evaluate(point, random.sign());
        let quark = Flavor::from_index(random.pick(densities.into_iter()));
        born.partons.start_hadronic([quark, quark.anti()], total, self.physics.beams());
        let leptons = [MUON, -MUON].into_iter().zip(decay(total, 2.0 * point[2] - 1.0, random));
        born.partons.colorless.extend(leptons.map(|(pdg, momentum)| Particle { pdg, momentum }));
        born.scales = self.factors.at(total.mass());
        fill_singlet(born);
        densities.iter().sum()
    }
}
