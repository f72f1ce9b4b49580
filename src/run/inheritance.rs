//! What a showered event keeps of the Les Houches event that it came from.

use crate::hard::lhe::{LheEvent, Lines, NO_HELICITY, RESONANCE};
use crate::kinematics::{Momentum, Particle};
use crate::output::{Entry, EventRecord, PdfPoint, Stage};

pub struct Inheritance<'a> {
    event: &'a LheEvent,
    lines: Lines,
}

/// An outgoing particle, with its line in the file if it is still the same particle.
type Heir = (Option<usize>, Entry);

impl<'a> Inheritance<'a> {
    pub fn of(event: &'a LheEvent) -> Self {
        Self { event, lines: Lines::of(event) }
    }

    /// `point` has the densities of the shower's set, which are those of the hard process only with `has_same_pdf`.
    pub fn pdf_point(&self, point: PdfPoint, has_same_pdf: bool) -> PdfPoint {
        let xf = match self.event.densities {
            Some([first, second]) if self.lines.incoming.is_sorted() => [first, second],
            Some([first, second]) => [second, first],
            None if has_same_pdf => point.xf,
            None => [0.0; 2],
        };
        PdfPoint { xf, ..point }
    }

    /// The outgoing particles of both stages must still be in the order of `Partons`.
    pub fn pass_on(&self, record: &mut EventRecord) {
        let event = self.event;
        let hard = &mut record.hard;
        let known = |value: f64| Some(value).filter(|value| *value > 0.0);
        hard.process = event.process;
        hard.alpha_s = known(event.alpha_s);
        hard.alpha_qed = known(event.alpha_qed);
        hard.mu_f = event.factorization_scale();
        hard.mu_r = event.scales.renormalization.and_then(known);
        hard.remarks.clone_from(&event.remarks);
        // An event that has changed in the file since it was checked may have any number of particles.
        if self.lines.incoming.len() == 2
            && self.lines.partons.len() + self.lines.colorless.len() == record.born.outgoing.len()
        {
            let has_split = record.showered.outgoing.len() > record.born.outgoing.len();
            self.complete(&mut record.born, false);
            self.complete(&mut record.showered, has_split);
        }
    }

    /// After a splitting, no parton is any longer that of the file.
    fn complete(&self, stage: &mut Stage, has_split: bool) {
        for (entry, line) in stage.incoming.iter_mut().zip(&self.lines.incoming) {
            let particle = &self.event.particles[*line];
            if !particle.is_parton() {
                entry.particle = Particle { pdg: particle.pdg, momentum: particle.momentum };
            }
            if !(has_split && particle.is_parton()) {
                self.describe(entry, *line);
            }
        }
        let partons = stage.outgoing.len() - self.lines.colorless.len();
        let parton_lines = (0..partons).map(|parton| (!has_split).then(|| self.lines.partons[parton]));
        let lines = parton_lines.chain(self.lines.colorless.iter().copied().map(Some));
        let finals: Vec<Heir> = lines.zip(stage.outgoing.iter().copied()).collect();
        let all = [self.resonances(&finals), finals].concat();
        let position = |line: usize| all.iter().position(|heir| heir.0 == Some(line));
        stage.outgoing.clear();
        for (line, mut entry) in all.iter().copied() {
            if let Some(line) = line {
                entry.mother = self.event.ancestors(line).find_map(position);
                self.describe(&mut entry, line);
            }
            stage.outgoing.push(entry);
        }
    }

    /// The colourless ones whose decay products are all among `finals`, the outermost first.
    fn resonances(&self, finals: &[Heir]) -> Vec<Heir> {
        let event = self.event;
        let mut lines: Vec<usize> =
            event.with_status(RESONANCE).filter(|line| !event.particles[*line].is_parton()).collect();
        lines.sort_by_key(|line| event.ancestors(*line).count());
        let momentum_of = |line: usize| Some(finals.iter().find(|heir| heir.0 == Some(line))?.1.particle.momentum);
        let resonance = |line: usize| {
            event.descendants(line).next()?;
            let momentum = event.descendants(line).map(momentum_of).sum::<Option<Momentum>>()?;
            let particle = Particle { pdg: event.particles[line].pdg, momentum };
            Some((Some(line), Entry { particle, is_resonance: true, ..Entry::default() }))
        };
        lines.into_iter().filter_map(resonance).collect()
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
