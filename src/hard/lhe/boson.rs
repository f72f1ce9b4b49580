//! The boson that the colourless particles of a Les Houches event stand for.

use crate::hard::matrix::{Boson, LeptonPair};
use crate::hard::state::is_lepton;
use crate::kinematics::{Momentum, Particle};
use crate::lhef::{INCOMING, LheEvent, RESONANCE};

const PHOTON: i32 = 22;
const Z: i32 = 23;
const W: i32 = 24;
const HIGGS: i32 = 25;

/// The colourless particles beside the partons of one stage.
pub struct Colorless<'a> {
    pub event: &'a LheEvent,
    /// The incoming and the outgoing ones.
    pub lines: Vec<usize>,
    /// By line, in the frame of the partons.
    pub momenta: &'a [Momentum],
}

impl Colorless<'_> {
    /// For the production. `None` if they are more than one boson, or nothing that has amplitudes here.
    pub fn boson(&self) -> Option<Boson> {
        let origin = |line: &usize| self.event.ancestors(*line).last().unwrap_or(*line);
        let Some(first) = self.lines.first().map(origin) else { return Some(Boson::Absent) };
        if self.lines.iter().all(|line| origin(line) == first) {
            return self.boson_of(first);
        }
        self.lepton_pair().filter(|_| self.lines.iter().all(|line| origin(line) == *line))
    }

    /// Where they all come from the particle on this line, or all go into it. A Z or a W that has other daughters than two
    /// leptons is taken as unpolarised.
    pub fn boson_of(&self, line: usize) -> Option<Boson> {
        let particle = &self.event.particles[line];
        match particle.pdg.abs() {
            PHOTON if particle.status == RESONANCE => self.lepton_pair(),
            PHOTON => Some(Boson::Photon),
            Z => self.lepton_pair().or(Some(Boson::Z)),
            W => self.lepton_pair().or(Some(Boson::W)),
            HIGGS => Some(Boson::Higgs),
            _ => None,
        }
    }

    fn lepton_pair(&self) -> Option<Boson> {
        let as_outgoing = |line: usize| {
            let particle = &self.event.particles[line];
            let pdg = if particle.status == INCOMING { particle.pdg.saturating_neg() } else { particle.pdg };
            Particle { pdg, momentum: self.momenta[line] }
        };
        let mut pair = <[usize; 2]>::try_from(&self.lines[..]).ok()?.map(as_outgoing);
        if !pair.iter().all(|particle| is_lepton(particle.pdg)) {
            return None;
        }
        pair.sort_by_key(|particle| -particle.pdg);
        let kind = match pair.map(|particle| particle.pdg) {
            [11, -11] | [13, -13] | [15, -15] => LeptonPair::Charged,
            [12, -12] | [14, -14] | [16, -16] => LeptonPair::Neutrinos,
            [11, -12] | [13, -14] | [15, -16] | [12, -11] | [14, -13] | [16, -15] => LeptonPair::Mixed,
            _ => return None,
        };
        Some(Boson::Leptons(kind, pair.map(|particle| particle.momentum)))
    }
}
