//! One dijet configuration, which is also a source of hard states by itself.

use crate::error::{Error, Result};
use crate::hard::lhe::SampleEvent;
use crate::hard::matrix::{BornColor, TwoToTwo, is_qcd_channel};
use crate::hard::source::HardSource;
use crate::hard::state::{Born, Physics, Reach, ScaleFactors};
use crate::keys::Kind::{Flavors, Number};
use crate::keys::{Fault, keys};
use crate::kinematics::{Beams, Momentum, QuarkMasses};
use crate::qcd::Flavor;
use crate::random::Random;
use crate::weights::Variation;
use std::f64::consts::TAU;
use std::sync::Arc;

keys! {
    /// Start every event from this one dijet Born state, with weight 1.
    pub struct PointKeys {
        /// PDG codes of a (along +z), b, 1 and 2
        flavors: [i64; 4] = Flavors.or([2, 21, 2, 21]);
        /// P_T of partons 1 and 2 in GeV
        pt: f64 = Number(1.0, 1e7).or(300.0);
        /// Rapidity of parton 1
        y1: f64 = Number(-20.0, 20.0).or(1.5);
        /// Rapidity of parton 2
        y2: f64 = Number(-20.0, 20.0).or(-1.5);
    }
}

impl PointKeys {
    pub(super) fn point(&self) -> DijetPoint {
        let flavors = self.flavors.map(|code| Flavor::from_pdg(code).unwrap_or_default());
        DijetPoint { flavors, pt: self.pt, rapidities: [self.y1, self.y2] }
    }

    pub(super) fn describe(&self) -> String {
        let [a, b, first, second] = self.point().flavors.map(Flavor::name);
        format!("{a} {b} → {first} {second} at P_T = {} GeV and y = {}, {}", self.pt, self.y1, self.y2)
    }

    pub(super) fn check(&self, sqrt_s: f64) -> Result<(), Fault> {
        let point = self.point();
        if !is_qcd_channel(&point.flavors) {
            let cure = "each quark flavour must be conserved, as in [2, 21, 2, 21] or [2, -2, 1, -1]";
            return Err(Fault::new("hard.point.flavors", "no QCD process has these flavours", cure));
        }
        let eta = point.momentum_fractions(sqrt_s).into_iter().fold(0.0, f64::max);
        if eta >= 1.0 {
            let what = format!("this point needs {eta:.3} times the energy of a beam");
            let cure = "lower pt, bring y1 and y2 closer to 0, or raise beams.sqrt_s";
            return Err(Fault::new("hard.point.pt", what, cure));
        }
        Ok(())
    }
}

/// One Born configuration, up to its azimuth.
#[derive(Clone, Copy)]
pub struct DijetPoint {
    /// Of a (along +z), b, 1 and 2.
    pub flavors: [Flavor; 4],
    pub pt: f64,
    pub rapidities: [f64; 2],
}

pub fn momentum_fractions(pt: f64, rapidities: [f64; 2], sqrt_s: f64) -> [f64; 2] {
    let [first, second] = rapidities.map(f64::exp);
    [first + second, 1.0 / first + 1.0 / second].map(|sum| pt * sum / sqrt_s)
}

impl DijetPoint {
    pub fn momentum_fractions(&self, sqrt_s: f64) -> [f64; 2] {
        momentum_fractions(self.pt, self.rapidities, sqrt_s)
    }

    /// Whether it is above the threshold of its outgoing quarks.
    pub fn has_room_for(&self, masses: QuarkMasses) -> bool {
        let sqrt_s_hat = 2.0 * self.pt * (0.5 * (self.rapidities[0] - self.rapidities[1])).cosh();
        masses.fit([self.flavors[2], self.flavors[3]], sqrt_s_hat)
    }

    /// Fills all of `born` but its weights.
    pub fn fill(&self, physics: &Physics, factors: ScaleFactors, random: &mut Random, born: &mut Born) {
        let phi = TAU * random.uniform();
        let first = Momentum::massless(self.pt, self.rapidities[0], phi);
        let second = Momentum { x: -first.x, y: -first.y, ..Momentum::massless(self.pt, self.rapidities[1], 0.0) };
        born.partons.start_hadronic([self.flavors[0], self.flavors[1]], first + second, physics.beams());
        born.partons.push(self.flavors[2], first);
        born.partons.push(self.flavors[3], second);
        born.scales = factors.at(self.pt);
        TwoToTwo.fill(&born.partons, physics.leading_color, &mut born.color);
    }
}

/// Gives the point over and over, with weight 1.
pub struct PointSource {
    pub point: DijetPoint,
    pub physics: Arc<Physics>,
    pub factors: ScaleFactors,
}

impl PointSource {
    pub fn new(point: DijetPoint, physics: Arc<Physics>, factors: ScaleFactors) -> Result<Self> {
        if !point.has_room_for(physics.quark_masses) {
            return Err(Error::input("hard.point has too little energy for the masses of its outgoing quarks")
                .help("raise hard.point.pt, or set shower.massive_quarks = false"));
        }
        Ok(Self { point, physics, factors })
    }
}

impl HardSource for PointSource {
    fn beams(&self) -> Beams {
        self.physics.beams()
    }

    fn reach(&self) -> Option<Reach> {
        let [a, b] = self.point.momentum_fractions(self.physics.sqrt_s);
        let scales = self.factors.at(self.point.pt);
        Some(Reach { x_min: a.min(b), softest: Some(scales), hardest: scales, keys: ["hard.point.pt"; 2] })
    }

    fn variations(&self) -> Vec<Variation> {
        Vec::new()
    }

    fn fill(&self, _: Option<&SampleEvent>, random: &mut Random, born: &mut Born) {
        self.point.fill(&self.physics, self.factors, random, born);
        born.weights.set_hard(1.0);
    }

    fn is_one_state(&self) -> bool {
        true
    }
}
