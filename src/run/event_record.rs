//! A finished event in the form that the writers take.

use super::generator::{EventOrigin, Generator, Source, Worker};
use crate::analysis::Estimate;
use crate::card::Process;
use crate::color::Side;
use crate::kinematics::{Momentum, Particle, Partons};
use crate::output::{EventFormat, EventRecord, RunInfo, Stage};
use crate::random::Stream;

/// Les Houches colour tags conventionally start here.
const FIRST_TAG: usize = 501;

impl Generator {
    fn beams(&self, codes: [i32; 2]) -> [Particle; 2] {
        let [a, b] = self.physics.beam_energies;
        let momenta = [Momentum::new(a, 0.0, 0.0, a), Momentum::new(b, 0.0, 0.0, -b)];
        [0, 1].map(|beam| Particle { pdg: codes[beam], momentum: momenta[beam] })
    }

    fn lepton_beams(&self) -> [Particle; 2] {
        self.beams(if let Source::File(file) = &self.source { file.head().beams } else { [11, -11] })
    }

    pub fn weight_names(&self) -> Vec<String> {
        let variations = self.layout.columns.iter().filter(|column| column.kind.is_variation());
        self.event_weights
            .iter()
            .map(|weight| &weight.column)
            .chain(variations)
            .map(|column| column.name.clone())
            .collect()
    }

    pub(super) fn run_info(&self, process: &Process) -> RunInfo {
        let has_leptons = matches!(process, Process::Ee)
            || matches!(&self.source, Source::File(file) if file.head().beams[0] != 2212);
        RunInfo {
            beams: if has_leptons { self.lepton_beams() } else { self.beams([2212; 2]) },
            weight_names: self.weight_names(),
            pdf_id: self.physics.pdf.id,
            kt_min: self.shower.settings.kt_min,
            cross_section: if self.event_format == EventFormat::Lhe {
                self.rough_cross_section()
            } else {
                Estimate::default()
            },
        }
    }

    fn stage(&self, partons: &Partons) -> Stage {
        let incoming = if partons.incoming == 2 {
            [0, 1].map(|leg| partons.particle(leg))
        } else {
            self.incoming_leptons(partons.total)
        };
        Stage { incoming, outgoing: partons.final_state().collect() }
    }

    /// The beams themselves, unless the leptons of a Les Houches event have lost energy before they collide.
    fn incoming_leptons(&self, total: Momentum) -> [Particle; 2] {
        let (beams, half) = (self.lepton_beams(), 0.5 * total.mass());
        let momenta = [half, -half].map(|z| Momentum::new(half, 0.0, 0.0, z).boosted_from_rest_of(total));
        [0, 1].map(|beam| Particle { momentum: momenta[beam], ..beams[beam] })
    }

    /// An event that is not finite keeps its place in the file, unshowered and with weight 0.
    pub(super) fn event_record(&self, worker: &Worker, origin: EventOrigin, finite: bool) -> EventRecord {
        let (born, physics) = (&worker.born, &self.physics);
        let sum = |classes: &[usize]| classes.iter().map(|class| worker.weights[*class]).sum::<f64>();
        let orders = self.event_weights.iter().map(|weight| born.weight * sum(&weight.classes));
        let weights = orders.chain(born.variations.iter().map(|weight| weight * sum(&self.parts[0])));
        let (mu_f, eta) = (physics.mu_f * born.scale, born.partons.eta);
        let xf = |leg: usize| physics.pdf.at(2.0 * mu_f.ln()).xf(born.partons.flavors[leg], eta[leg].ln());
        EventRecord {
            number: origin.id.event,
            weights: weights.map(|weight| if finite { weight + 0.0 } else { 0.0 }).collect(),
            born: self.stage(&born.partons),
            showered: self.stage(if finite { &worker.cascade.partons } else { &born.partons }),
            color_tags: if self.event_format == EventFormat::Lhe && finite {
                self.color_tags(worker, origin)
            } else {
                Vec::new()
            },
            hard_scale: born.scale,
            alpha_s: physics.born_coupling(born.scale),
            pdf: (born.partons.incoming == 2).then(|| (eta, mu_f, [xf(0), xf(1)])),
            process: 1,
        }
    }

    /// One flow of the LC+ density matrix. Each link gets a tag; an incoming parton has the two the other way round.
    fn color_tags(&self, worker: &Worker, origin: EventOrigin) -> Vec<[usize; 2]> {
        let flow = worker.cascade.sample_flow(&self.shower, &mut origin.random(Stream::Output));
        let incoming = worker.born.partons.incoming;
        let tags = flow.iter().enumerate().map(|(parton, node)| {
            let color = if node.has_next() { FIRST_TAG + parton } else { 0 };
            let anticolor = if node.has_prev() { FIRST_TAG + node.prev(Side::Ket) } else { 0 };
            if parton < incoming { [anticolor, color] } else { [color, anticolor] }
        });
        std::iter::repeat_n([0, 0], 2 - incoming).chain(tags).collect()
    }
}
