//! Colour states as explicit products of Gell-Mann matrices, with no use of the Fierz identity.

use crate::color::links::{Node, Side};
use crate::random::Random;
use num_complex::Complex64 as C;

pub type Matrix = [[C; 3]; 3];
const ZERO: Matrix = [[C::ZERO; 3]; 3];

fn matrix(element: impl Fn(usize, usize) -> C) -> Matrix {
    std::array::from_fn(|i| std::array::from_fn(|j| element(i, j)))
}

fn product(a: &Matrix, b: &Matrix) -> Matrix {
    matrix(|i, j| (0..3).map(|k| a[i][k] * b[k][j]).sum())
}

/// t^a = λ^a/2
pub fn generators() -> [Matrix; 8] {
    let mut t = [ZERO; 8];
    for (index, (i, j)) in [(0, 1), (0, 2), (1, 2)].into_iter().enumerate() {
        (t[index][i][j], t[index][j][i]) = (C::from(0.5), C::from(0.5));
        (t[3 + index][i][j], t[3 + index][j][i]) = (-0.5 * C::I, 0.5 * C::I);
    }
    (t[6][0][0], t[6][1][1]) = (C::from(0.5), C::from(-0.5));
    t[7] = matrix(|i, j| C::from(if i == j { [1.0, 1.0, -2.0][i] / 12f64.sqrt() } else { 0.0 }));
    t
}

/// A vector in the colour space of one parton, as the matrix that it puts into a string: a gluon's x^a t^a, a quark's
/// row or an antiquark's column.
#[derive(Clone, Copy)]
pub struct Probe {
    pub matrix: Matrix,
    /// Whether it has a previous and a next parton.
    pub ends: [bool; 2],
}

impl Probe {
    pub fn random(ends: [bool; 2], random: &mut Random) -> Self {
        let x: [C; 8] = std::array::from_fn(|_| C::new(random.uniform() - 0.5, random.uniform() - 0.5) * 3.0);
        let t = generators();
        let matrix = match ends {
            [true, true] => matrix(|i, j| (0..8).map(|a| x[a] * t[a][i][j]).sum()),
            [false, _] => matrix(|i, j| if i == 0 { x[j] } else { C::ZERO }),
            _ => matrix(|i, j| if j == 0 { x[i] } else { C::ZERO }),
        };
        Self { matrix, ends }
    }

    /// The colour charge T for a gluon with the matrix `gluon`. On a gluon it is the commutator, which defines f^abc.
    pub fn charged(self, gluon: &Matrix) -> Self {
        let (after, before) = (product(&self.matrix, gluon), product(gluon, &self.matrix));
        Self {
            matrix: matrix(|i, j| after[i][j] * f64::from(self.ends[1]) - before[i][j] * f64::from(self.ends[0])),
            ..self
        }
    }

    /// The line that two neighbours in a string make together. A quark with an antiquark is not meant.
    pub fn joined(self, next: Self) -> Self {
        Self { matrix: product(&self.matrix, &next.matrix), ends: [self.ends[0], next.ends[1]] }
    }

    /// The gluon that turns into this quark and antiquark: Σ_a (u t^a v) t^a.
    pub fn gluon_of(quark: Self, antiquark: Self) -> Self {
        let t = generators();
        let component = |a: usize| product(&product(&quark.matrix, &t[a]), &antiquark.matrix)[0][0];
        Self { matrix: matrix(|i, j| (0..8).map(|a| component(a) * t[a][i][j]).sum()), ends: [true; 2] }
    }
}

/// The strings and loops of one side, each as its partons in order.
fn chains(row: &[Node], side: Side) -> Vec<Vec<usize>> {
    let mut chains: Vec<Vec<usize>> = Vec::new();
    for start in (0..row.len()).filter(|&parton| !row[parton].has_prev()).chain(0..row.len()) {
        if !chains.iter().flatten().any(|&seen| seen == start) {
            let step =
                |&at: &usize| row[at].has_next().then(|| row[at].next(side).index()).filter(|next| *next != start);
            chains.push(std::iter::successors(Some(start), step).collect());
        }
    }
    chains
}

/// What a state must be divided by to be in the units of `Overlaps`: the root of N per quark and C_F per gluon.
fn unit(row: &[Node]) -> f64 {
    row.iter().map(|node| if node.is_gluon() { 4.0 / 3.0 } else { 3f64.sqrt() }).product::<f64>().sqrt()
}

/// The component of one side of a basis state along a product of probes.
pub fn component(row: &[Node], side: Side, probes: &[Probe]) -> C {
    let trace = |chain: &Vec<usize>| {
        let whole = chain.iter().map(|&parton| probes[parton].matrix).reduce(|a, b| product(&a, &b)).unwrap();
        whole[0][0] + whole[1][1] + whole[2][2]
    };
    chains(row, side).iter().map(trace).product::<C>() / unit(row)
}

/// ⟨bra|ket⟩, summed over every value of every colour index.
pub fn overlap(row: &[Node]) -> f64 {
    // Each t^a has at most one element in a row, so a product is followed index by index.
    let sparse =
        generators().map(|t| t.map(|row| row.iter().position(|x| *x != C::ZERO).map(|column| (column, row[column]))));
    let sizes: Vec<usize> = row.iter().map(|node| if node.is_gluon() { 8 } else { 3 }).collect();
    let sides = Side::BOTH.map(|side| chains(row, side));
    let (mut indices, mut sum) = (vec![0; row.len()], C::ZERO);
    for mut code in 0..sizes.iter().product() {
        sizes.iter().zip(&mut indices).for_each(|(size, index)| (*index, code) = (code % size, code / size));
        let element = |gluons: &[usize], from: usize, to: usize| {
            let step =
                |(at, value): (usize, C), gluon: &usize| sparse[indices[*gluon]][at].map(|(next, x)| (next, value * x));
            gluons.iter().try_fold((from, C::ONE), step).filter(|end| end.0 == to).map_or(C::ZERO, |end| end.1)
        };
        let chain = |chain: &Vec<usize>| match &chain[..] {
            [quark, gluons @ .., antiquark] if !row[*quark].is_gluon() => {
                element(gluons, indices[*quark], indices[*antiquark])
            }
            gluons => (0..3).map(|index| element(gluons, index, index)).sum(),
        };
        let ket: C = sides[0].iter().map(chain).product();
        if ket != C::ZERO {
            sum += ket * sides[1].iter().map(chain).product::<C>().conj();
        }
    }
    assert!(sum.im.abs() < 1e-9);
    sum.re / unit(row).powi(2)
}
