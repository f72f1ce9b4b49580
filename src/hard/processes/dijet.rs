//! All 2 → 2 QCD subprocesses:
//! ```text
//! dσ/(dP_T dy₁ dy₂) = 2 P_T (π α_s²/ŝ²) Σ η_a f_a η_b f_b |M|²/g⁴ · ½
//! ```
//! summed over ordered flavour assignments.

use super::point::{DijetPoint, PointKeys, PointSource, momentum_fractions};
use super::process::{BornFactor, Character, LHC_ENERGY, Process, Subject, check_range};
use super::sampled::Sampled;
use crate::error::Result;
use crate::hard::matrix::{Amplitudes, QcdAmplitudes, SUBPROCESSES, luminosities};
use crate::hard::sampling::{Axis, Integrand, Migration};
use crate::hard::source::HardSource;
use crate::hard::state::{Born, Physics, Reach, ScaleFactors, Variations};
use crate::keys::Kind::Number;
use crate::keys::{Computed, FACTOR, Fault, choice, keys};
use crate::kinematics::Beams;
use crate::qcd::{Flavor, PB_GEV2};
use crate::random::Random;
use serde::{Deserialize, Serialize};
use std::f64::consts::{FRAC_1_SQRT_2, PI};
use std::sync::Arc;

/// The hard scale of a state with three outgoing partons. For two, both are the Born P_T.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum DynamicScale {
    Ht,
    Jet,
}

keys! {
    /// All 2 -> 2 QCD subprocesses.
    pub struct DijetKeys(table) {
        /// Least Born P_T in GeV; keep it at half the first jet bin or less
        pt_min: f64 = Number(1.0, 1e7).or(150.0);
        /// Greatest Born P_T in GeV; never beyond the kinematic limit
        pt_max: f64 = Number(1.0, 1e7).or(5500.0);
        /// Renormalisation scale over the hard scale (the Born P_T)
        mu_r: f64 = FACTOR.or(FRAC_1_SQRT_2);
        /// Factorisation scale over the hard scale
        mu_f: f64 = FACTOR.or(FRAC_1_SQRT_2);
        /// The hard scale at NLO. `ht` is half the scalar sum of the partons' P_T. `jet` is each jet's own P_T, for jet
        /// spectra at fixed order
        pub scale: DynamicScale = choice::<DynamicScale>().or(DynamicScale::Ht);
        pub point: Option<PointKeys> = Computed,
            |()| table.has("point").then(|| PointKeys::read(&table.inner("point"))).transpose()?;
    }
}

impl Process for DijetKeys {
    fn character(&self) -> Character {
        Character {
            subject: Subject::Jets,
            sqrt_s: Some(LHC_ENERGY),
            is_finite: false,
            starts_at_hard_scale: false,
            born_factor: if self.point.is_some() { BornFactor::Unit } else { BornFactor::Own },
            pt_cut: self.point.is_none().then_some(self.pt_min),
        }
    }

    fn describe(&self, beams: &str) -> String {
        self.point
            .as_ref()
            .map_or_else(|| format!("{beams} → jets"), |point| format!("{} in {beams}", point.describe()))
    }

    fn check(&self, sqrt_s: f64) -> Result<(), Fault> {
        match &self.point {
            Some(point) => point.check(sqrt_s),
            None => check_range("pt", [self.pt_min, self.pt_max], 0.5 * sqrt_s),
        }
    }

    fn open(&self, physics: Arc<Physics>, variations: Variations) -> Result<Box<dyn HardSource>> {
        let factors = ScaleFactors { renormalization: self.mu_r, factorization: self.mu_f, start: physics.mu_s };
        Ok(match &self.point {
            Some(point) => Box::new(PointSource::new(point.point(), physics, factors)?),
            None => Box::new(Sampled::new(Dijet::new(physics, factors, [self.pt_min, self.pt_max]), variations)),
        })
    }

    fn amplitudes(&self) -> Option<Arc<dyn Amplitudes>> {
        let amplitudes = Arc::new(QcdAmplitudes { pt_range: [self.pt_min, self.pt_max] });
        self.point.is_none().then_some(amplitudes)
    }
}

/// The P_T of the two hardest jets after a hard splitting, over that before. The new jet may be one of them.
const PT_AFTER_SPLITTING: [f64; 3] = [0.8, 1.0, 1.4];
/// Cells at the kinematic limit hold next to no phase space, but no more cross section either.
const LARGEST_CROWDING: f64 = 5.0;

/// The cube is ln P_T, |y₁ − y₂| and |y₁ + y₂|, each scaled to its limits.
pub struct Dijet {
    physics: Arc<Physics>,
    factors: ScaleFactors,
    pt_range: [f64; 2],
}

struct Evaluated {
    pt: f64,
    rapidities: [f64; 2],
    densities: [[f64; Flavor::COUNT]; 2],
    /// The density by subprocess: as it stands, and with 1 and 2 exchanged.
    subprocesses: [[f64; 2]; SUBPROCESSES.len()],
}

impl Dijet {
    pub fn new(physics: Arc<Physics>, factors: ScaleFactors, [pt_min, pt_max]: [f64; 2]) -> Self {
        let pt_range = [pt_min, pt_max.min(0.5 * physics.sqrt_s)];
        Self { physics, factors, pt_range }
    }

    fn ln_pt_span(&self) -> f64 {
        (self.pt_range[1] / self.pt_range[0]).ln()
    }

    fn pt_at(&self, coordinate: f64) -> f64 {
        self.pt_range[0] * (coordinate * self.ln_pt_span()).exp()
    }

    /// The limit of y* = (y₁ − y₂)/2.
    fn star_max(&self, pt: f64) -> f64 {
        (0.5 * self.physics.sqrt_s / pt).max(1.0).acosh()
    }

    /// The limit of (y₁ + y₂)/2.
    fn boost_max(&self, sqrt_s_hat: f64) -> f64 {
        (self.physics.sqrt_s / sqrt_s_hat).ln().max(0.0)
    }

    fn evaluate(&self, point: &[f64], signs: [f64; 2]) -> Evaluated {
        let sqrt_s = self.physics.sqrt_s;
        let pt = self.pt_at(point[0]);
        let star_max = self.star_max(pt);
        let star = signs[0] * point[1] * star_max;
        let sqrt_s_hat = 2.0 * pt * star.cosh();
        let boost_max = self.boost_max(sqrt_s_hat);
        let boost = signs[1] * point[2] * boost_max;
        let rapidities = [boost + star, boost - star];
        // dP_T dy₁ dy₂ = 2 dP_T dy* dy_boost, and there are four choices of the signs.
        let volume = 8.0 * pt * self.ln_pt_span() * star_max * boost_max;
        let scales = self.factors.at(pt);
        let norm =
            PB_GEV2 * volume * pt * PI * (self.physics.born_coupling(&scales) / (sqrt_s_hat * sqrt_s_hat)).powi(2);
        let densities = self.physics.born_densities(&scales, momentum_fractions(pt, rapidities, sqrt_s));
        let stretch = (2.0 * star).exp();
        let luminosities = luminosities(&densities);
        let t = -1.0 / (1.0 + stretch);
        let u = -stretch / (1.0 + stretch);
        let subprocess =
            |i: usize| [(t, u), (u, t)].map(|(t, u)| norm * luminosities[i] * SUBPROCESSES[i].matrix_element(t, u));
        Evaluated { pt, rapidities, densities, subprocesses: std::array::from_fn(subprocess) }
    }
}

impl Evaluated {
    fn density(&self) -> f64 {
        self.subprocesses.as_flattened().iter().sum()
    }

    /// Those of a, b, 1 and 2, in proportion to their cross section.
    fn draw_flavors(&self, random: &mut Random) -> [Flavor; 4] {
        let [of_a, of_b] = &self.densities;
        let chosen = random.pick(self.subprocesses.as_flattened().iter().copied());
        let subprocess = SUBPROCESSES[chosen / 2];
        let partners =
            |a: Flavor| Flavor::all().map(move |b| f64::from(subprocess.starts_from(a, b)) * of_b[b.index()]);
        let mut shares = *of_a;
        for (a, share) in shares.iter_mut().enumerate() {
            *share *= partners(Flavor::from_index(a)).sum::<f64>();
        }
        if !shares.iter().any(|share| *share > 0.0) {
            return [Flavor::GLUON; 4];
        }
        let a = Flavor::from_index(random.pick(shares.into_iter()));
        let b = Flavor::from_index(random.pick(partners(a)));
        let outgoing = subprocess.outgoing(a, b, random);
        [a, b, outgoing[chosen % 2], outgoing[1 - chosen % 2]]
    }
}

impl Integrand for Dijet {
    fn beams(&self) -> Beams {
        self.physics.beams()
    }

    fn reach(&self) -> Option<Reach> {
        let [softest, hardest] = self.pt_range.map(|pt| self.factors.at(pt));
        let x_min = (2.0 * self.pt_range[0] / self.physics.sqrt_s).powi(2);
        Some(Reach { x_min, softest: Some(softest), hardest, keys: ["hard.pt_min", "hard.pt_max"] })
    }

    fn axes(&self) -> Vec<Axis> {
        Axis::TWO_TO_TWO.into()
    }

    fn coupling_power(&self, _: usize) -> i32 {
        2
    }

    fn density(&self, _: usize, point: &[f64]) -> f64 {
        self.evaluate(point, [1.0; 2]).density()
    }

    fn fill(&self, _: usize, point: &[f64], random: &mut Random, born: &mut Born) -> f64 {
        let found = self.evaluate(point, [random.sign(), random.sign()]);
        let mut point = DijetPoint { flavors: found.draw_flavors(random), pt: found.pt, rapidities: found.rapidities };
        let is_open = point.has_room_for(self.physics.quark_masses);
        if !is_open {
            point.flavors = [Flavor::GLUON; 4];
        }
        point.fill(&self.physics, self.factors, random, born);
        if is_open { found.density() } else { 0.0 }
    }

    /// Those points have the new momentum fractions, with η_a η_b = ŝ/s and η_a/η_b = exp(y₁ + y₂).
    fn follow_migrations(&self, start: &[f64], visit: &mut dyn FnMut(Migration, &[f64], f64)) {
        let pt = self.pt_at(start[0]);
        let boost_max = self.boost_max(2.0 * pt * (start[1] * self.star_max(pt)).cosh());
        let end_at =
            |factor: f64| (factor * pt, start[0] + factor.ln() / self.ln_pt_span(), self.star_max(factor * pt));
        let ends = PT_AFTER_SPLITTING.map(end_at);
        for migration in Migration::all() {
            let mut ln_eta = [1.0 + start[2], 1.0 - start[2]].map(|factor| -factor * boost_max);
            ln_eta[usize::from(migration.is_of_larger_eta)] *= 1.0 - migration.xi();
            let new_boost_max = -0.5 * (ln_eta[0] + ln_eta[1]);
            let sqrt_s_hat = self.physics.sqrt_s * (-new_boost_max).exp();
            let boost = 0.5 * (ln_eta[0] - ln_eta[1]).abs() / new_boost_max;
            let crowding = (boost_max / new_boost_max).min(LARGEST_CROWDING);
            for (pt, hard_scale, star_max) in ends.into_iter().filter(|end| 2.0 * end.0 < sqrt_s_hat) {
                visit(migration, &[hard_scale, (0.5 * sqrt_s_hat / pt).acosh() / star_max, boost], crowding);
            }
        }
    }

    fn has_steep_spectrum(&self) -> bool {
        true
    }
}
