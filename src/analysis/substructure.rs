//! What lies inside a jet. Distances are in rapidity and azimuth.

use super::clustering::Clustering;
use super::jets::{Jet, JetAlgorithm, JetDefinition, Jets};
use crate::kinematics::Momentum;
use std::f64::consts::{PI, TAU};

/// Its radius is beyond any distance within a jet, so it makes one jet again.
const RECLUSTERING: JetDefinition = JetDefinition::new(JetAlgorithm::Cambridge, 1000.0);

/// A jet with its particles.
pub struct Substructure {
    pub jet: Jet,
    pub constituents: Vec<Momentum>,
}

/// One step back through the Cambridge/Aachen history of a jet.
pub struct Declustering {
    pub harder: Jet,
    pub softer: Jet,
}

impl Declustering {
    pub fn distance(&self) -> f64 {
        self.harder.distance2(&self.softer).sqrt()
    }

    /// In GeV.
    pub fn kt(&self) -> f64 {
        self.softer.pt * self.distance()
    }

    fn z(&self) -> f64 {
        self.softer.pt / (self.harder.pt + self.softer.pt)
    }
}

/// The parameters of the soft drop of Larkoski, Marzani, Soyez and Thaler, arXiv:1402.2657.
#[derive(Clone, Copy)]
pub struct SoftDrop {
    pub z_cut: f64,
    pub beta: f64,
    pub radius: f64,
}

impl SoftDrop {
    /// z > z_cut (Δ/R)^β
    fn keeps(self, step: &Declustering) -> bool {
        step.z() > self.z_cut * (step.distance() / self.radius).powf(self.beta)
    }
}

impl Substructure {
    /// The step in rapidity and azimuth from the axis of the jet to a momentum.
    fn step_to(&self, momentum: Momentum) -> [f64; 2] {
        let turn = momentum.phi() - self.jet.phi;
        [momentum.rapidity() - self.jet.rapidity, (turn + PI).rem_euclid(TAU) - PI]
    }

    /// Σ P_T,i |r_i| r_i / P_T, of Gallicchio and Schwartz, arXiv:1001.5027.
    fn pull(&self) -> [f64; 2] {
        let mut pull = [0.0; 2];
        for particle in &self.constituents {
            let [dy, dphi] = self.step_to(*particle);
            let weight = particle.pt() * dy.hypot(dphi) / self.jet.pt;
            pull = [pull[0] + weight * dy, pull[1] + weight * dphi];
        }
        pull
    }

    /// The angle from 0 to π between the pull and the line to `other`. `None` for a jet of one particle, which has no pull.
    pub fn pull_angle(&self, other: Momentum) -> Option<f64> {
        let [pull, line] = [self.pull(), self.step_to(other)];
        let along = pull[0] * line[0] + pull[1] * line[1];
        let across = pull[0] * line[1] - pull[1] * line[0];
        let has_angle = self.constituents.len() > 1 && [along, across] != [0.0; 2];
        has_angle.then(|| across.abs().atan2(along))
    }

    /// Each particle's distance from the axis, and its P_T.
    pub fn profile(&self) -> impl Iterator<Item = (f64, f64)> {
        self.constituents.iter().map(|particle| (self.jet.distance2(&Jet::new(*particle)).sqrt(), particle.pt()))
    }

    /// From the widest on, each within the harder branch of the one before: the primary Lund declusterings of Dreyer, Salam
    /// and Soyez, arXiv:1807.04758.
    pub fn declusterings(&self) -> Vec<Declustering> {
        let mut history = Jets::default();
        Clustering::default().run(RECLUSTERING, &self.constituents, &mut history);
        let branch = |node: usize| Jet::at_node(node, history.constituents(node, &self.constituents).into_iter().sum());
        let step_from = |node: usize| {
            let [first, second] = history.parents(node)?.map(branch);
            let [harder, softer] = if first.pt >= second.pt { [first, second] } else { [second, first] };
            Some(Declustering { harder, softer })
        };
        let first = history.list.first().and_then(|whole| step_from(whole.node));
        std::iter::successors(first, |step| step_from(step.harder.node)).collect()
    }

    /// What the `grooming` leaves of the jet. That is one particle if no step is kept.
    pub fn groomed(&self, grooming: SoftDrop) -> Momentum {
        let steps = self.declusterings();
        match steps.iter().find(|step| grooming.keeps(step)) {
            Some(kept) => kept.harder.momentum + kept.softer.momentum,
            None => steps.last().map_or(self.jet.momentum, |last| last.harder.momentum),
        }
    }
}
