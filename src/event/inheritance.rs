//! What a showered event keeps of the Les Houches event that it came from.

use super::entry::Entry;
use super::record::{HardInfo, PdfPoint};
use super::unfolding::Piece;
use crate::hard::Lines;
use crate::kinematics::{Momentum, Particle, Partons};
use crate::lhef::{LheEvent, NO_HELICITY, RESONANCE};

pub struct Inheritance<'a> {
    pub event: &'a LheEvent,
    /// Those of the production.
    pub lines: &'a Lines,
}

impl Inheritance<'_> {
    /// `point` has the densities of the shower's set, which are those of the hard process only with `has_same_pdf`.
    fn pdf_point(&self, point: PdfPoint, has_same_pdf: bool) -> PdfPoint {
        let xf = match self.event.densities {
            Some([first, second]) if self.lines.incoming.is_sorted() => [first, second],
            Some([first, second]) => [second, first],
            None if has_same_pdf => point.xf,
            None => [0.0; 2],
        };
        PdfPoint { xf, ..point }
    }

    pub fn complete_hard_info(&self, hard: &mut HardInfo, has_same_pdf: bool) {
        let event = self.event;
        let known = |value: f64| Some(value).filter(|value| *value > 0.0);
        hard.pdf = hard.pdf.map(|point| self.pdf_point(point, has_same_pdf));
        hard.process = event.process;
        hard.alpha_s = known(event.alpha_s);
        hard.alpha_qed = known(event.alpha_qed);
        hard.mu_f = event.factorization_scale();
        hard.mu_r = event.scales.renormalization.and_then(known);
        hard.remarks.clone_from(&event.remarks);
    }

    /// `incoming` are by beam. After a splitting, no parton is any longer that of the file.
    pub fn complete_incoming(&self, incoming: &mut [Entry; 2], partons: &Partons, has_split: bool) {
        for (entry, line) in incoming.iter_mut().zip(&self.lines.incoming) {
            let particle = &self.event.particles[*line];
            if !particle.is_parton() {
                let momentum = if partons.incoming == 0 { particle.momentum() } else { entry.particle.momentum };
                entry.particle = Particle { pdg: particle.pdg, momentum };
            }
            if !(has_split && particle.is_parton()) {
                self.describe(entry, *line);
            }
        }
    }

    /// Adds the resonances that no stage has as a particle, and what the file says of each line.
    pub fn complete_outgoing(&self, pieces: &mut Vec<Piece>) {
        let passive = self.passive_resonances(pieces);
        pieces.extend(passive);
        for index in 0..pieces.len() {
            let Some(line) = pieces[index].line else { continue };
            let position = |line: usize| pieces.iter().position(|piece| piece.line == Some(line));
            pieces[index].entry.mother = self.event.ancestors(line).find_map(position);
            self.describe(&mut pieces[index].entry, line);
        }
    }

    /// The colourless ones that are not among `pieces`, though all their decay products are.
    fn passive_resonances(&self, pieces: &[Piece]) -> Vec<Piece> {
        let event = self.event;
        let find = |line: usize| pieces.iter().find(|piece| piece.line == Some(line));
        let is_passive = |line: &usize| {
            let particle = &event.particles[*line];
            !particle.is_parton() && particle.tags == [0, 0] && find(*line).is_none()
        };
        let momentum_of = |line: usize| Some(find(line)?.entry.particle.momentum);
        let resonance = |line: usize| {
            event.descendants(line).next()?;
            let momentum = event.descendants(line).map(momentum_of).sum::<Option<Momentum>>()?;
            let particle = Particle { pdg: event.particles[line].pdg, momentum };
            Some(Piece {
                entry: Entry { particle, is_resonance: true, ..Entry::default() },
                flavor: None,
                line: Some(line),
            })
        };
        event.with_status(RESONANCE).filter(is_passive).filter_map(resonance).collect()
    }

    fn describe(&self, entry: &mut Entry, line: usize) {
        let particle = &self.event.particles[line];
        if !particle.is_parton() {
            entry.mass = particle.mass_with(entry.particle.momentum);
        }
        entry.lifetime = particle.lifetime.max(0.0);
        entry.helicity = Some(particle.helicity).filter(|helicity| *helicity != NO_HELICITY);
    }
}
