//! A pure state with every colour index written out, and the charges as Gell-Mann matrices. It uses no Fierz identity.

use crate::color::pure::state::{End, PureState};
use crate::color::pure::vector::Vector;
use crate::color::tests::gell_mann::{Matrix, generators};
use crate::qcd::Parton;
use num_complex::Complex64 as C;
use std::f64::consts::SQRT_2;

/// Each end has one index, which is a digit of the position in base 3.
#[derive(Clone)]
pub struct Tensor {
    pub kinds: Vec<End>,
    pub owners: Vec<Parton>,
    pub values: Vec<C>,
}

fn stride(end: usize) -> usize {
    3usize.pow(end as u32)
}

fn digit(position: usize, end: usize) -> usize {
    position / stride(end) % 3
}

impl Tensor {
    /// Each end is a parton of its own.
    pub(super) fn of_vector(vector: &Vector) -> Self {
        let links = vector.links();
        let mut values = vec![C::ZERO; stride(2 * links)];
        for (pairing, value) in vector.values.iter().enumerate() {
            let partners = &vector.pairings.partners[pairing * links..][..links];
            for colors in 0..stride(links) {
                let anticolor = |end: usize| digit(colors, end) * stride(links + usize::from(partners[end]));
                values[colors + (0..links).map(anticolor).sum::<usize>()] += value;
            }
        }
        let kinds = End::BOTH.into_iter().flat_map(|kind| vec![kind; links]).collect();
        Self { kinds, owners: Parton::first(2 * links).collect(), values }
    }

    /// Only its quantum links.
    pub fn of(state: &PureState) -> Self {
        Self { owners: state.all_owners().collect(), ..Self::of_vector(&state.vector) }
    }

    fn with_values(&self, values: Vec<C>) -> Self {
        Self { kinds: self.kinds.clone(), owners: self.owners.clone(), values }
    }

    pub fn scaled(&self, factor: C) -> Self {
        self.with_values(self.values.iter().map(|value| value * factor).collect())
    }

    pub fn plus(&self, factor: C, other: &Self) -> Self {
        self.with_values(self.values.iter().zip(&other.values).map(|(own, other)| own + factor * other).collect())
    }

    pub fn product(&self, ket: &Self) -> C {
        self.values.iter().zip(&ket.values).map(|(bra, ket)| bra.conj() * ket).sum()
    }

    pub fn norm2(&self) -> f64 {
        self.product(self).re
    }

    pub fn distance_to(&self, other: &Self) -> f64 {
        self.plus(-C::ONE, other).norm2().sqrt()
    }

    /// Σ_k u_k T_k^a, with the matrix t^a of a colour end, minus its transpose for an anticolour end, and the `current` u.
    fn charged(&self, t: &Matrix, current: impl Fn(Parton) -> f64) -> Self {
        let mut values = vec![C::ZERO; self.values.len()];
        for (end, (kind, owner)) in self.kinds.iter().zip(&self.owners).enumerate() {
            for (to, from) in (0..9).map(|both| (both / 3, both % 3)) {
                let element = current(*owner) * if *kind == End::Color { t[to][from] } else { -t[from][to] };
                if element != C::ZERO {
                    let stride = stride(end);
                    for (new, old) in values.chunks_mut(3 * stride).zip(self.values.chunks(3 * stride)) {
                        let pairs = new[to * stride..][..stride].iter_mut().zip(&old[from * stride..]);
                        pairs.for_each(|(new, old)| *new += element * old);
                    }
                }
            }
        }
        self.with_values(values)
    }

    /// T_l·T_k
    pub fn exchanged(&self, l: Parton, k: Parton) -> Self {
        let only = |parton: Parton| move |other: Parton| f64::from(other == parton);
        let terms = generators().map(|t| self.charged(&t, only(k)).charged(&t, only(l)));
        terms.iter().fold(self.scaled(C::ZERO), |sum, term| sum.plus(C::ONE, term))
    }

    /// Σ_k u_k T_k^a, with the index a of the new `gluon` written as the matrix √2 t^a between its two ends.
    pub fn with_gluon(&self, gluon: Parton, current: impl Fn(Parton) -> f64) -> Self {
        let mut values = vec![C::ZERO; 9 * self.values.len()];
        for t in generators() {
            let charged = self.charged(&t, &current);
            for (ends, part) in values.chunks_mut(self.values.len()).enumerate() {
                let element = SQRT_2 * t[ends % 3][ends / 3];
                part.iter_mut().zip(&charged.values).for_each(|(sum, value)| *sum += element * value);
            }
        }
        let kinds = [&self.kinds[..], &End::BOTH].concat();
        Self { kinds, owners: [&self.owners[..], &[gluon; 2]].concat(), values }
    }

    /// The squared norm of [`Self::with_gluon`].
    pub fn emission_norm2(&self, current: impl Fn(Parton) -> f64) -> f64 {
        generators().iter().map(|t| self.charged(t, &current).norm2()).sum()
    }

    /// The part in which two ends are a singlet.
    pub fn singlet_part(&self, [first, second]: [usize; 2]) -> Self {
        let both = stride(first) + stride(second);
        let element = |position: usize| {
            let color = digit(position, first);
            if color != digit(position, second) {
                return C::ZERO;
            }
            (0..3).map(|other| self.values[position - color * both + other * both]).sum::<C>() / 3.0
        };
        self.with_values((0..self.values.len()).map(element).collect())
    }

    /// The part in which each parton with two ends is an octet.
    pub fn octet_part(&self) -> Self {
        let mut part = self.clone();
        for (second, owner) in self.owners.iter().enumerate() {
            if let Some(first) = self.owners[..second].iter().position(|other| other == owner) {
                part = part.plus(-C::ONE, &part.singlet_part([first, second]));
            }
        }
        part
    }
}
