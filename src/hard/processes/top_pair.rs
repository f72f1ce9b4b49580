//! Stable top pairs at leading order, with the matrix elements of Combridge, Nucl. Phys. B 151 (1979) 429:
//! ```text
//! dσ/(d ln ŝ dy d cos θ) = (π α_s² β/2ŝ) Σ η_a f_a η_b f_b |M|²/g⁴
//! q q̄ → t t̄    (4/9) (τ₁² + τ₂² + ρ/2)
//! g g → t t̄    (1/(6 τ₁τ₂) − 3/8) (τ₁² + τ₂² + ρ − ρ²/(4 τ₁τ₂))
//! ```
//! with ρ = 4m²/ŝ = 1 − β² and τ₁,₂ = (1 ∓ β cos θ)/2. The hard scale is the transverse mass of either quark.

use super::process::{BornFactor, Character, LHC_ENERGY, Process, Subject, check_range};
use super::sampled::Sampled;
use crate::error::Result;
use crate::hard::matrix::{BornColor, TwoToTwo};
use crate::hard::sampling::{Axis, Integrand};
use crate::hard::source::HardSource;
use crate::hard::state::{Born, Physics, Reach, ScaleFactors, Variations};
use crate::keys::Kind::Number;
use crate::keys::{ENERGY, FACTOR, Fault, keys};
use crate::kinematics::{Beams, Momentum, Particle};
use crate::qcd::{Flavor, PB_GEV2, TOP};
use crate::random::Random;
use std::f64::consts::PI;
use std::sync::Arc;

keys! {
    /// Stable top pairs, at leading order.
    pub struct TopPairKeys {
        /// Mass of the top quark in GeV
        top_mass: f64 = Number(6.0, 1e6).or(172.5);
        /// Least mass of the pair in GeV; never below the threshold
        mass_min: f64 = ENERGY.or(0.0);
        /// Greatest mass of the pair in GeV; never beyond the kinematic limit
        mass_max: f64 = ENERGY.or(1e7);
        /// Renormalisation scale over the hard scale (the transverse mass of either quark)
        mu_r: f64 = FACTOR.or(1.0);
        /// Factorisation scale over the hard scale
        mu_f: f64 = FACTOR.or(1.0);
    }
}

impl Process for TopPairKeys {
    fn character(&self) -> Character {
        Character {
            subject: Subject::TopPair,
            sqrt_s: Some(LHC_ENERGY),
            is_finite: false,
            starts_at_hard_scale: false,
            born_factor: BornFactor::Own,
            pt_cut: None,
        }
    }

    fn describe(&self, beams: &str) -> String {
        format!("{beams} → top pair with m = {} GeV", self.top_mass)
    }

    fn check(&self, sqrt_s: f64) -> Result<(), Fault> {
        let threshold = 2.0 * self.top_mass;
        for (key, limit) in [("beams.sqrt_s", sqrt_s), ("hard.mass_max", self.mass_max)] {
            if limit <= threshold {
                let what = format!("{key} = {limit} GeV is not above the threshold of the top pair at {threshold} GeV");
                return Err(
                    Fault::new(key, what, format!("raise {key}, or lower hard.top_mass")).or_at("hard.top_mass")
                );
            }
        }
        check_range("mass", [self.mass_min, self.mass_max], sqrt_s)
    }

    fn open(&self, physics: Arc<Physics>, variations: Variations) -> Result<Box<dyn HardSource>> {
        let factors = ScaleFactors { renormalization: self.mu_r, factorization: self.mu_f, start: physics.mu_s };
        let pair = TopPair::new(physics, factors, self.top_mass, [self.mass_min, self.mass_max]);
        Ok(Box::new(Sampled::new(pair, variations)))
    }
}

/// The cube is ρ, |rapidity| and cos θ.
pub struct TopPair {
    physics: Arc<Physics>,
    factors: ScaleFactors,
    mass: f64,
    /// That of the pair's mass.
    range: [f64; 2],
}

struct Evaluated {
    total: Momentum,
    /// β sin θ and β cos θ of the top quark, in the rest frame of the pair.
    velocity: [f64; 2],
    transverse_mass: f64,
    /// By the flavour of parton a.
    densities: [f64; Flavor::COUNT],
}

/// |M|²/g⁴, averaged over spins and colours, for the flavour of either incoming parton.
fn matrix_element(incoming: Flavor, rho: f64, beta_cos: f64) -> f64 {
    let product = 0.25 * (1.0 - beta_cos * beta_cos);
    let squares = 1.0 - 2.0 * product;
    if incoming.is_gluon() {
        (1.0 / (6.0 * product) - 3.0 / 8.0) * (squares + rho - rho * rho / (4.0 * product))
    } else {
        4.0 / 9.0 * (squares + 0.5 * rho)
    }
}

impl TopPair {
    pub fn new(physics: Arc<Physics>, factors: ScaleFactors, mass: f64, [least, greatest]: [f64; 2]) -> Self {
        let range = [least.max(2.0 * mass), greatest.min(physics.sqrt_s)];
        Self { physics, factors, mass, range }
    }

    fn evaluate(&self, point: &[f64], sign: f64) -> Evaluated {
        let [largest_rho, least_rho] = self.range.map(|pair_mass| (2.0 * self.mass / pair_mass).powi(2));
        let rho = largest_rho - point[0] * (largest_rho - least_rho);
        let pair_mass = 2.0 * self.mass / rho.sqrt();
        let y_max = (self.physics.sqrt_s / pair_mass).ln().max(0.0);
        let y = sign * point[1] * y_max;
        let beta = (1.0 - rho).max(0.0).sqrt();
        let cos_theta = 2.0 * point[2] - 1.0;
        let velocity = [beta * (1.0 - cos_theta * cos_theta).sqrt(), beta * cos_theta];
        let transverse_mass = self.mass.hypot(0.5 * pair_mass * velocity[0]);

        let scales = self.factors.at(transverse_mass);
        let [a, b] = self.physics.born_densities(&scales, [(y - y_max).exp(), (-y - y_max).exp()]);
        let volume = (largest_rho - least_rho) / rho * 2.0 * y_max * 2.0;
        let norm = PB_GEV2 * volume * 0.5 * PI * beta * (self.physics.born_coupling(&scales) / pair_mass).powi(2);
        let density = |index: usize| {
            let flavor = Flavor::from_index(index);
            norm * a[index] * b[flavor.anti().index()] * matrix_element(flavor, rho, velocity[1])
        };
        let total = Momentum::new(pair_mass * y.cosh(), 0.0, 0.0, pair_mass * y.sinh());
        Evaluated { total, velocity, transverse_mass, densities: std::array::from_fn(density) }
    }
}

impl Integrand for TopPair {
    fn beams(&self) -> Beams {
        self.physics.beams()
    }

    fn reach(&self) -> Option<Reach> {
        let [softest, hardest] = [self.mass, 0.5 * self.range[1]].map(|scale| self.factors.at(scale));
        let x_min = (self.range[0] / self.physics.sqrt_s).powi(2);
        Some(Reach { x_min, softest: Some(softest), hardest, keys: ["hard.top_mass", "hard.mass_max"] })
    }

    fn axes(&self) -> Vec<Axis> {
        Axis::TWO_TO_TWO.into()
    }

    fn coupling_power(&self, _: usize) -> i32 {
        2
    }

    fn density(&self, _: usize, point: &[f64]) -> f64 {
        self.evaluate(point, 1.0).densities.iter().sum()
    }

    fn fill(&self, _: usize, point: &[f64], random: &mut Random, born: &mut Born) -> f64 {
        let Evaluated { total, velocity: [across, along], transverse_mass, densities } =
            self.evaluate(point, random.sign());
        let incoming = Flavor::from_index(random.pick(densities.into_iter()));
        born.partons.start_hadronic([incoming, incoming.anti()], total, self.beams());
        let (sin, cos) = random.azimuth();
        let top = Momentum::new(1.0, across * cos, across * sin, along) * (0.5 * total.mass());
        for (flavor, pdg, at_rest) in [(Flavor::HEAVY, TOP, top), (Flavor::HEAVY.anti(), -TOP, top.mirrored())] {
            born.partons.push_massive(
                flavor,
                Particle { pdg, momentum: at_rest.boosted_from_rest_of(total) },
                self.mass,
            );
        }
        born.scales = self.factors.at(transverse_mass);
        TwoToTwo.fill(&born.partons, self.physics.leading_color, &mut born.color);
        densities.iter().sum()
    }
}
