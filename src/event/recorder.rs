//! From the state of a finished event to its record.

use super::entry::Entry;
use super::inheritance::Inheritance;
use super::origin::EventOrigin;
use super::record::{EventRecord, HardInfo, PdfPoint, Stage};
use super::state::EventState;
use super::unfolding::{Level, Unfolded};
use crate::hard::{Born, HardSource, Physics};
use crate::kinematics::{Particle, Partons};
use crate::qcd::Parton;
use crate::random::Stream;
use crate::shower::Shower;
use crate::weights::Weights;

fn beam_of(leg: Parton, partons: &Partons) -> usize {
    usize::from(partons.momenta[leg].z < 0.0)
}

pub struct Recorder<'a> {
    pub physics: &'a Physics,
    pub source: &'a dyn HardSource,
    pub shower: &'a Shower,
    /// Whether a record gets one colour flow, and the masses of c and b.
    pub is_for_pythia: bool,
}

impl Recorder<'_> {
    /// An event that is not finite keeps its place in the file, unshowered and with weight 0.
    pub fn record(
        &self,
        event: &EventState,
        origin: EventOrigin,
        mut weights: Weights,
        is_finite: bool,
    ) -> EventRecord {
        let born = &event.born;
        let inheritance = origin.input.map(|input| Inheritance { event: &input.event, lines: &born.lines });
        let showered = match (is_finite, self.is_for_pythia) {
            (true, true) => self.stage_for_pythia(event, origin, inheritance.as_ref()),
            (true, false) => self.stage(event.level(&[]), inheritance.as_ref()),
            (false, _) => self.stage(Level::unshowered(born), inheritance.as_ref()),
        };
        if !is_finite {
            weights.set_zero();
        }
        let mut hard = self.hard_info(born);
        if let Some((inheritance, sample)) = inheritance.as_ref().zip(self.source.sample()) {
            let has_same_pdf = sample.head().pdf_sets == [self.physics.pdf.id; 2] && self.physics.pdf.id > 0;
            inheritance.complete_hard_info(&mut hard, has_same_pdf);
        }
        EventRecord {
            number: origin.id.event,
            weights,
            unweighted: None,
            born: self.stage(Level::unshowered(born), inheritance.as_ref()),
            showered,
            hard,
            hadrons: None,
        }
    }

    /// The momenta are rescaled within each stage, so no resonance changes its mass.
    fn stage_for_pythia(&self, event: &EventState, origin: EventOrigin, inheritance: Option<&Inheritance>) -> Stage {
        let flow = event.cascade.sample_flow(self.shower, &mut origin.random(Stream::Output));
        let masses = self.shower.settings.keys.masses_for_pythia();
        let mut now = event.cascade.state.partons.clone();
        now.give_masses(masses);
        let branches: Vec<_> = event.decays.branches.iter().map(|branch| branch.with_masses(masses)).collect();
        self.stage(Level { born: &event.born, now: &now, flow: &flow, branches: &branches }, inheritance)
    }

    fn stage(&self, production: Level, inheritance: Option<&Inheritance>) -> Stage {
        let partons = production.now;
        let mut unfolded = Unfolded::default();
        unfolded.set(production);
        let mut incoming = self.incoming(partons).map(Entry::from);
        for leg in partons.legs() {
            incoming[beam_of(leg, partons)].tags = unfolded.incoming_tags[leg];
        }
        if let Some(inheritance) = inheritance {
            inheritance.complete_incoming(&mut incoming, partons, production.has_split());
            inheritance.complete_outgoing(&mut unfolded.pieces);
        }
        Stage::new(incoming, unfolded.pieces.into_iter().map(|piece| piece.entry).collect())
    }

    /// By beam. One that gives no parton keeps its own PDG code.
    fn incoming(&self, partons: &Partons) -> [Particle; 2] {
        let mut incoming = self.source.beams().particles();
        if partons.incoming == 1 {
            incoming[1 - beam_of(Parton::A, partons)].momentum = partons.colorless_leg;
        }
        for leg in partons.legs() {
            incoming[beam_of(leg, partons)] = partons.particle(leg);
        }
        incoming
    }

    fn hard_info(&self, born: &Born) -> HardInfo {
        let alpha_s = Some(self.physics.born_coupling(&born.scales));
        let pdf = (born.partons.incoming > 0).then(|| self.pdf_point(born));
        HardInfo {
            process: 1,
            scale: born.scales.hard,
            kt_max: born.scales.kt_max,
            alpha_s,
            pdf,
            ..HardInfo::default()
        }
    }

    fn pdf_point(&self, born: &Born) -> PdfPoint {
        let partons = &born.partons;
        let scale = born.scales.factorization;
        let incoming = self.incoming(partons);
        let x = [0, 1].map(|beam| incoming[beam].momentum.e / self.source.beams().energies[beam]);
        let mut xf = [0.0; 2];
        for leg in partons.legs() {
            xf[beam_of(leg, partons)] =
                self.physics.pdf.at(2.0 * scale.ln()).xf(partons.in_proton(leg), partons.eta[leg].ln());
        }
        PdfPoint { x, scale, xf }
    }
}
