//! The recursion of Berends and Giele (Nucl. Phys. B 306 (1988) 759), as the classical equations of motion word by word.
//!
//! With D = ∂ − A, a vector boson B and a Higgs field h, they are
//! ```text
//! [D_μ, G^μν] = ψ̄ γ^ν ψ,    G = (1 + h) F,    F^μν = ∂^μ A^ν − ∂^ν A^μ − [A^μ, A^ν],    (D̸ − B̸) ψ = 0.
//! ```
//! A derivative is the momentum k of a word, and a product is the sum over its cuts. Since each word keeps its F and G,
//! every vertex joins only two words.

use super::algebra::{Chirality, Spinor, Tensor, Vector};
use super::boson::VectorField;
use super::words::{Carrier, Word, Words};
use crate::hard::matrix::electroweak::Charges;
use crate::qcd::{Flavor, Parton};
use num_complex::Complex64;

/// The wave function of an external parton.
#[derive(Clone, Copy)]
pub enum Wave {
    Gluon(Vector),
    Fermion(Chirality, Spinor),
}

/// One state of all external particles.
pub struct Externals<'a> {
    pub flavors: &'a [Flavor],
    pub waves: &'a [Wave],
    pub vector_boson: Option<VectorField>,
}

/// That of one word. A gluon has only the first three parts, and a quark the last.
#[derive(Clone, Copy)]
struct Current {
    a: Vector,
    f: Tensor,
    g: Tensor,
    psi: Spinor,
}

const NOTHING: Current = Current { a: Vector::ZERO, f: Tensor::ZERO, g: Tensor::ZERO, psi: Spinor::ZERO };

pub struct Currents<'a> {
    words: &'a Words<'a>,
    externals: &'a Externals<'a>,
    /// By line.
    chiralities: Vec<Chirality>,
    /// By word.
    values: Vec<Current>,
}

impl<'a> Currents<'a> {
    /// `None` if the ends of a line differ in chirality.
    pub fn solve(words: &'a Words<'a>, externals: &'a Externals<'a>) -> Option<Self> {
        let chirality = |ends: [Parton; 2]| match ends.map(|end| externals.waves[end]) {
            [Wave::Fermion(first, _), Wave::Fermion(second, _)] if first == second => Some(first),
            _ => None,
        };
        let chiralities = words.lines.iter().map(|line| chirality([line.quark, line.antiquark]));
        let chiralities = chiralities.collect::<Option<_>>()?;
        let mut currents = Self { words, externals, chiralities, values: Vec::with_capacity(words.list.len()) };
        for word in &words.list {
            let value = match (word.external, word.carrier) {
                (Some(parton), _) => external(externals.waves[parton], word),
                (None, Carrier::Gluon) => currents.gluon(word),
                (None, Carrier::Quark(line) | Carrier::Antiquark(line)) => currents.fermion(word, line),
            };
            currents.values.push(value);
        }
        Some(currents)
    }

    /// That of the order which has the amputated `word`, and then `last`: a gluon or an antiquark.
    pub fn amplitude(&self, word: usize, last: Parton) -> Complex64 {
        let Current { a, psi, .. } = self.values[word];
        match self.externals.waves[last] {
            Wave::Gluon(polarization) => a.dot(polarization),
            Wave::Fermion(_, column) => psi.0[0] * column.0[0] + psi.0[1] * column.0[1],
        }
    }

    /// k² A^ν = [A_μ, G^μν] + ψ̄ γ^ν ψ + k_μ ([A^μ, A^ν] − h F^μν), in the Lorenz gauge.
    fn gluon(&self, word: &Word) -> Current {
        let mut source = Vector::ZERO;
        let mut commutator = Tensor::ZERO;
        for &[left, right] in &word.cuts {
            let [x, y] = [&self.values[left], &self.values[right]];
            match self.words.list[left].carrier {
                Carrier::Gluon => {
                    source = source + x.a.contract(y.g) - y.a.contract(x.g);
                    commutator = commutator + x.a.wedge(y.a);
                }
                Carrier::Quark(line) => source = source + self.chiralities[line].current(x.psi, y.psi),
                Carrier::Antiquark(line) => source = source + self.chiralities[line].current(y.psi, x.psi),
            }
        }
        let k = Vector::from(word.momentum);
        let of_higgs = word.before_boson.map_or(Tensor::ZERO, |before| self.values[before].f);
        source = source + k.contract(commutator - of_higgs);
        if word.is_amputated {
            return Current { a: source, ..NOTHING };
        }
        let a = source * (1.0 / word.momentum.dot(word.momentum));
        let f = k.wedge(a) - commutator;
        Current { a, f, g: f + of_higgs, ..NOTHING }
    }

    /// k̸ ψ = (A̸ + B̸) ψ for an antiquark, and ψ̄ k̸ = −ψ̄ (A̸ + B̸) for a quark.
    fn fermion(&self, word: &Word, line: usize) -> Current {
        let is_quark = word.carrier == Carrier::Quark(line);
        let times = |psi: Spinor, chirality: Chirality, vector: Vector| match is_quark {
            true => chirality.slash(vector).on_row(psi),
            false => chirality.slash(vector).on_column(psi),
        };
        let chirality = self.chiralities[line];
        let mut source = Spinor::ZERO;
        for &[left, right] in &word.cuts {
            let begins_with_gluon = self.words.list[left].carrier == Carrier::Gluon;
            let [gluon, fermion] = if begins_with_gluon { [left, right] } else { [right, left] };
            source = source + times(self.values[fermion].psi, chirality, self.values[gluon].a);
        }
        if let Some((before, field)) = word.before_boson.zip(self.field_on(line)) {
            source = source + times(self.values[before].psi, chirality, field);
        }
        if word.is_amputated {
            return Current { psi: source, ..NOTHING };
        }
        let sign = if is_quark { -1.0 } else { 1.0 };
        let propagator = Vector::from(word.momentum) * (sign / word.momentum.dot(word.momentum));
        Current { psi: times(source, chirality.other(), propagator), ..NOTHING }
    }

    /// B times its coupling to a line. A W couples only to the line whose charge it changes.
    fn field_on(&self, number: usize) -> Option<Vector> {
        let Externals { flavors, vector_boson, .. } = self.externals;
        let line = self.words.lines[number];
        let field = vector_boson.as_ref().filter(|field| line.changes_charge(flavors) == field.is_w)?;
        let coupling = field.coupling(Charges::of_quark(flavors[line.quark]), self.chiralities[number]);
        Some(field.polarization * coupling)
    }
}

fn external(wave: Wave, word: &Word) -> Current {
    match wave {
        Wave::Gluon(a) => {
            let f = Vector::from(word.momentum).wedge(a);
            Current { a, f, g: f, ..NOTHING }
        }
        Wave::Fermion(_, psi) => Current { psi, ..NOTHING },
    }
}
