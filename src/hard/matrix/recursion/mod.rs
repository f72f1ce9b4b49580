//! The tree-level colour density matrix of up to six massless partons, with at most two quark lines and one boson.
//!
//! | step | file |
//! |---|---|
//! | join the quarks into lines | `lines` |
//! | list the colour flows, each with its colour order | `flows` |
//! | list the currents that those orders need | `words` |
//! | work them out for one set of helicities | `currents`, with `boson` and `algebra` |

mod algebra;
mod boson;
mod currents;
mod flows;
mod lines;
#[cfg(test)]
mod tests;
mod words;

pub use boson::{Boson, LeptonPair};
pub use lines::{Line, crossed, pairings, suit};

use crate::color::ColorMatrix;
use crate::kinematics::{Momentum, Partons};
use crate::qcd::{Flavor, Parton};
use algebra::Chirality;
use boson::VectorField;
use currents::{Currents, Externals, Wave};
use flows::OrderedFlow;
use num_complex::Complex64;
use words::{Words, missing_momentum};

pub const MOST_ORDERED_PARTONS: usize = 6;

/// A state with every parton taken as outgoing.
pub struct Crossed {
    pub flavors: Vec<Flavor>,
    pub momenta: Vec<Momentum>,
    pub boson: Boson,
}

/// The amplitudes of one set of quark lines.
struct Pairing<'a> {
    words: Words<'a>,
    /// By flow: its amputated word if it has diagrams, and the factor on that.
    terms: Vec<(Option<usize>, f64)>,
}

impl Crossed {
    pub fn new(partons: &Partons, boson: Boson) -> Self {
        let momentum = |parton: Parton| partons.momenta[parton] * if partons.is_incoming(parton) { -1.0 } else { 1.0 };
        Self { flavors: partons.outgoing_flavors().collect(), momenta: partons.all().map(momentum).collect(), boson }
    }

    /// The momenta of the partons, and that of a real photon.
    pub fn massless_momenta(&self) -> Vec<Momentum> {
        let photon = (self.boson == Boson::Photon).then(|| missing_momentum(&self.momenta));
        self.momenta.iter().copied().chain(photon).collect()
    }

    /// Sets `color` to the real part of Σ |M⟩⟨M| over all helicities, Eqs. (1) and (2), with the trace 1. Returns the trace
    /// that it had: |M|² without its couplings, in units of N for each quark line and C_F for each gluon.
    ///
    /// The state must have [`pairings`].
    pub fn fill(&self, leading_color: bool, color: &mut ColorMatrix) -> f64 {
        let (flows, amplitudes) = self.amplitudes(&self.all_waves(), &self.vector_fields());
        color.clear(self.flavors.len());
        for flow in &flows {
            color.add_flow(flow.links());
        }
        let product = |(ket, bra): (&Complex64, &Complex64)| (ket * bra.conj()).re;
        color.fill(leading_color, |ket, bra| amplitudes[ket].iter().zip(&amplitudes[bra]).map(product).sum())
    }

    /// The states of a vector boson, or one `None`.
    fn vector_fields(&self) -> Vec<Option<VectorField>> {
        let fields = self.boson.vector_fields(missing_momentum(&self.momenta));
        if fields.is_empty() { vec![None] } else { fields.into_iter().map(Some).collect() }
    }

    /// Those of the partons, for each set of their helicities.
    fn all_waves(&self) -> Vec<Vec<Wave>> {
        let wave = |parton: Parton, helicity: Chirality| match (self.flavors[parton], self.momenta[parton]) {
            (flavor, p) if flavor.is_gluon() => Wave::Gluon(helicity.polarization(p)),
            (flavor, p) if flavor.is_quark() => Wave::Fermion(helicity, helicity.spinor(p).conj()),
            (_, p) => Wave::Fermion(helicity, helicity.spinor(p)),
        };
        let of_parton = |parton: Parton| Chirality::BOTH.map(|helicity| wave(parton, helicity));
        let both: Vec<[Wave; 2]> = Parton::first(self.flavors.len()).map(of_parton).collect();
        let with_bits = |bits: usize| both.iter().enumerate().map(|(place, own)| own[bits >> place & 1]).collect();
        (0..1 << both.len()).map(with_bits).collect()
    }

    /// The flows, and for each its amplitudes in those external states that have any.
    fn amplitudes(
        &self,
        all_waves: &[Vec<Wave>],
        vector_fields: &[Option<VectorField>],
    ) -> (Vec<OrderedFlow>, Vec<Vec<Complex64>>) {
        let all_lines = pairings(&self.flavors, self.boson);
        let gluons: Vec<Parton> =
            Parton::first(self.flavors.len()).filter(|own| self.flavors[*own].is_gluon()).collect();
        let flows = OrderedFlow::all(&all_lines[0], &gluons);
        let signed = all_lines.iter().zip([1.0, -1.0]);
        let pairings: Vec<Pairing> = signed.map(|(lines, sign)| self.pairing(lines, sign, &flows)).collect();
        let mut amplitudes = vec![Vec::new(); flows.len()];
        for (waves, &vector_boson) in all_waves.iter().flat_map(|waves| std::iter::repeat(waves).zip(vector_fields)) {
            let externals = Externals { flavors: &self.flavors, waves, vector_boson };
            let parts = pairings.iter().filter_map(|pairing| pairing.amplitudes(&flows, &externals));
            let total = parts.reduce(|first, second| first.iter().zip(second).map(|(a, b)| a + b).collect());
            for (of_flow, amplitude) in amplitudes.iter_mut().zip(total.unwrap_or_default()) {
                of_flow.push(amplitude);
            }
        }
        (flows, amplitudes)
    }

    fn pairing<'a>(&'a self, lines: &'a [Line], sign: f64, flows: &[OrderedFlow]) -> Pairing<'a> {
        let mut words = Words::new(lines, &self.momenta, self.boson);
        let last = self.flavors.len() - 1;
        let terms =
            flows.iter().map(|flow| (words.add_order(&flow.order[..last]), sign * flow.factor(lines))).collect();
        Pairing { words, terms }
    }
}

impl Pairing<'_> {
    /// One for each flow. `None` if the helicities do not suit its lines.
    fn amplitudes(&self, flows: &[OrderedFlow], externals: &Externals) -> Option<Vec<Complex64>> {
        let currents = Currents::solve(&self.words, externals)?;
        let last = externals.waves.len() - 1;
        let amplitude = |(&(word, factor), flow): (&(Option<usize>, f64), &OrderedFlow)| {
            word.map_or(Complex64::ZERO, |word| factor * currents.amplitude(word, flow.order[last]))
        };
        Some(self.terms.iter().zip(flows).map(amplitude).collect())
    }
}
