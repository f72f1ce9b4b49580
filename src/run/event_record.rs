//! A finished event in the form that the writers take.

use super::generator::{EventOrigin, Generator};
use super::inheritance::Inheritance;
use super::unfolding::{Level, Unfolded};
use super::worker::Worker;
use crate::hard::Born;
use crate::kinematics::{Particle, Partons};
use crate::output::{Entry, EventFormat, EventRecord, HardInfo, PdfPoint, Stage};
use crate::qcd::Parton;
use crate::random::Stream;

fn beam_of(leg: Parton, partons: &Partons) -> usize {
    usize::from(partons.momenta[leg].z < 0.0)
}

impl Generator {
    /// An event that is not finite keeps its place in the file, unshowered and with weight 0.
    pub(super) fn event_record(&self, worker: &Worker, origin: EventOrigin, finite: bool) -> EventRecord {
        let born = &worker.born;
        let inheritance = origin.input.map(|input| Inheritance { event: &input.event, lines: &born.lines });
        let flow = match self.event_format {
            EventFormat::Lhe if finite => {
                worker.cascade.sample_flow(&self.chain.shower, &mut origin.random(Stream::Output))
            }
            _ => Vec::new(),
        };
        let showered =
            Level { born, now: &worker.cascade.state.partons, flow: &flow, branches: &worker.decays.branches };
        let mut record = EventRecord {
            number: origin.id.event,
            weights: worker.weights.clone(),
            born: self.stage(Level::unshowered(born), inheritance.as_ref()),
            showered: self.stage(if finite { showered } else { Level::unshowered(born) }, inheritance.as_ref()),
            hard: self.hard_info(born),
        };
        if !finite {
            record.weights.set_zero();
        }
        if let Some((inheritance, sample)) = inheritance.zip(self.source.sample()) {
            let has_same_pdf = sample.head().pdf_sets == [self.physics.pdf.id; 2] && self.physics.pdf.id > 0;
            inheritance.complete_hard_info(&mut record.hard, has_same_pdf);
        }
        record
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
