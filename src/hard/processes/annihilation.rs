//! e⁻e⁺ → γ*/Z → q q̄, with the electron along +z. The hard scale is √s.

use super::process::{BornFactor, Character, Process, Subject};
use super::sampled::Sampled;
use crate::error::Result;
use crate::hard::matrix::{Amplitudes, SingletAmplitudes, Z_MASS, decay, fill_singlet, pair_cross_section};
use crate::hard::sampling::{Axis, Integrand};
use crate::hard::source::HardSource;
use crate::hard::state::{Born, Physics, Reach, ScaleFactors, Variations};
use crate::keys::{FACTOR, Fault, keys};
use crate::kinematics::{Beams, ELECTRON, Momentum, QuarkMasses};
use crate::qcd::{Flavor, N_C, N_F};
use crate::random::Random;
use std::sync::Arc;

keys! {
    /// e+ e- -> q qbar through a photon or a Z.
    pub struct AnnihilationKeys {
        /// Renormalisation scale over the hard scale (the collision energy); it matters only at NLO
        mu_r: f64 = FACTOR.or(1.0);
    }
}

impl Process for AnnihilationKeys {
    fn character(&self) -> Character {
        Character {
            subject: Subject::EventShape,
            sqrt_s: Some(Z_MASS),
            is_finite: false,
            starts_at_hard_scale: true,
            born_factor: BornFactor::Unknown,
            pt_cut: None,
        }
    }

    fn describe(&self, _: &str) -> String {
        "e⁺e⁻ → jets".into()
    }

    fn check(&self, _: f64) -> Result<(), Fault> {
        Ok(())
    }

    fn open(&self, physics: Arc<Physics>, variations: Variations) -> Result<Box<dyn HardSource>> {
        let factors = ScaleFactors { renormalization: self.mu_r, start: physics.mu_s, ..ScaleFactors::ONE };
        let process = Annihilation { sqrt_s: physics.sqrt_s, factors, quark_masses: physics.quark_masses };
        Ok(Box::new(Sampled::new(process, variations)))
    }

    fn amplitudes(&self) -> Option<Arc<dyn Amplitudes>> {
        Some(Arc::new(SingletAmplitudes))
    }
}

/// The hard scale is fixed, so the first side of the square is unused. The second is cos θ.
pub struct Annihilation {
    pub sqrt_s: f64,
    pub factors: ScaleFactors,
    /// A flavour is not made below its threshold.
    pub quark_masses: QuarkMasses,
}

fn cos_theta(point: &[f64]) -> f64 {
    2.0 * point[1] - 1.0
}

impl Annihilation {
    fn densities(&self, point: &[f64]) -> [f64; N_F] {
        let s = self.sqrt_s * self.sqrt_s;
        std::array::from_fn(|kind| {
            let quark = Flavor::quark(kind);
            let is_open = self.quark_masses.fit([quark; 2], self.sqrt_s);
            if is_open { 2.0 * N_C * pair_cross_section(quark, s, cos_theta(point)) } else { 0.0 }
        })
    }
}

impl Integrand for Annihilation {
    fn beams(&self) -> Beams {
        Beams { codes: [ELECTRON, -ELECTRON], energies: [0.5 * self.sqrt_s; 2] }
    }

    fn reach(&self) -> Option<Reach> {
        None
    }

    fn axes(&self) -> Vec<Axis> {
        vec![Axis::FLAT, Axis::TWO_TO_TWO[2]]
    }

    fn coupling_power(&self, _: usize) -> i32 {
        0
    }

    fn density(&self, _: usize, point: &[f64]) -> f64 {
        self.densities(point).iter().sum()
    }

    fn fill(&self, _: usize, point: &[f64], random: &mut Random, born: &mut Born) -> f64 {
        let densities = self.densities(point);
        let quark = Flavor::quark(random.pick(densities.into_iter()));
        born.partons.clear();
        born.partons.total = Momentum::new(self.sqrt_s, 0.0, 0.0, 0.0);
        let [first, second] = decay(born.partons.total, cos_theta(point), random);
        born.partons.push(quark, first);
        born.partons.push(quark.anti(), second);
        born.scales = self.factors.at(self.sqrt_s);
        fill_singlet(born);
        densities.iter().sum()
    }
}
