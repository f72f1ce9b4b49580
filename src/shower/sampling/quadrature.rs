//! W_lk = ∫ dz dφ/2π w_k of Eq. (A25) among a few partons, by Gauss's rule in z. A trajectory takes its V from this.
//!
//! For two massless partons the mean over φ has a closed form, which is taken for eight partners at once.

use crate::gauss::Rule;
use crate::kinematics::{MeanAngularFactor, Partons};
use crate::qcd::Parton;
use crate::shower::physics::SplittingPoint;
use crate::splitting::{Emitter, Scale, Splittings, ZetaRange};
use std::f64::consts::TAU;
use std::sync::LazyLock;

/// A range gets so many nodes, and so many more for each unit of ln ζ.
const LEAST_NODES: f64 = 2.5;
const NODES_PER_UNIT: f64 = 0.6;
const MOST_NODES: usize = 24;
/// With a mass, φ takes so many even steps. Each further one divides the error by 2.6.
const AZIMUTHS: usize = 6;
const LANES: usize = 8;
/// The nodes are spaced in this root of ζ. That is all but its logarithm, and takes only square roots and squares.
const ROOT: f64 = 16.0;

static RULES: LazyLock<Vec<Rule>> = LazyLock::new(|| (1..=MOST_NODES).map(Rule::new).collect());
static TURNS: LazyLock<[(f64, f64); AZIMUTHS]> =
    LazyLock::new(|| std::array::from_fn(|step| (TAU * (step as f64 + 0.25) / AZIMUTHS as f64).sin_cos()));

/// ζ and the weight of dζ.
#[inline]
fn nodes(ZetaRange { low, high, shift }: ZetaRange) -> impl Iterator<Item = (f64, f64)> {
    let first = low + shift;
    let width = ((high + shift) / first).sqrt().sqrt().sqrt().sqrt() - 1.0;
    let count = (LEAST_NODES + NODES_PER_UNIT * ROOT * width) as usize;
    RULES[count.clamp(1, MOST_NODES) - 1].on(1.0, 1.0 + width).map(move |(root, weight)| {
        let shifted = first * root.powi(ROOT as i32);
        (shifted - shift, ROOT * weight * shifted / root)
    })
}

/// The soft rate at one node, times its weight.
#[derive(Clone, Copy)]
struct Node {
    rate: f32,
    angles: MeanAngularFactor,
}

/// The arguments of [`MeanAngularFactor::at`], by partner.
struct Lanes {
    alpha: [f32; LANES],
    beta: [f32; LANES],
    outgoing: [f32; LANES],
}

impl Lanes {
    #[inline]
    fn new(partons: &Partons, emitter: &Emitter, partners: &[Parton]) -> Self {
        let p = partons.momenta[emitter.parton];
        let n = partons.radiating_total() * (1.0 / emitter.a) - p;
        let mut lanes = Self { alpha: [0.5; LANES], beta: [0.5; LANES], outgoing: [0.0; LANES] };
        for (lane, partner) in partners.iter().enumerate() {
            let [alpha, beta] = [n, p].map(|axis| axis.dot(partons.momenta[*partner]).max(0.0));
            let unit = 1.0 / (alpha + beta);
            lanes.alpha[lane] = (alpha * unit) as f32;
            lanes.beta[lane] = (beta * unit) as f32;
            lanes.outgoing[lane] = f32::from(!partons.is_incoming(*partner));
        }
        lanes
    }
}

/// With the widest vector instructions that the processor has. None fuses or reorders an operation, so all give the same bits.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn sum_over_nodes(nodes: &[Node], lanes: &Lanes) -> [f32; LANES] {
    plain_sum_over_nodes(nodes, lanes)
}

#[inline(always)]
fn plain_sum_over_nodes(nodes: &[Node], lanes: &Lanes) -> [f32; LANES] {
    let mut sums = [0.0; LANES];
    for node in nodes {
        for (lane, sum) in sums.iter_mut().enumerate() {
            *sum += node.rate * node.angles.at(lanes.alpha[lane], lanes.beta[lane], lanes.outgoing[lane]);
        }
    }
    sums
}

/// The partons at one time.
#[derive(Clone, Copy)]
pub struct Radiating<'a> {
    pub splittings: &'a Splittings,
    pub partons: &'a Partons,
    pub scale: Scale,
}

/// Working space.
#[derive(Default)]
pub struct Quadrature {
    nodes: Vec<Node>,
}

impl Quadrature {
    /// Sets `sums` to the W_lk of one `emitter`, for each of the `partners`.
    pub fn integrate(&mut self, state: Radiating, emitter: &Emitter, partners: &[Parton], sums: &mut [f64]) {
        let Radiating { splittings, partons, scale } = state;
        let has_mass = |partner: &Parton| emitter.mu > 0.0 || partons.as_massive(*partner).is_some();
        let has_any_mass = !partons.massive.is_empty() && partners.iter().any(has_mass);
        self.nodes.clear();
        sums.fill(0.0);
        for range in splittings.zeta_ranges(emitter, scale).into_iter().filter(|range| range.low < range.high) {
            for (zeta, weight) in nodes(range) {
                let Some(point) = SplittingPoint::new(splittings, emitter, scale, zeta) else { continue };
                let rate = weight * point.gluon_rates().soft;
                self.nodes.push(Node { rate: rate as f32, angles: point.mean_angles() });
                if has_any_mass {
                    add_azimuths(&point, partons, rate, partners, has_mass, sums);
                }
            }
        }
        if self.nodes.is_empty() {
            return;
        }
        for (partners, sums) in partners.chunks(LANES).zip(sums.chunks_mut(LANES)) {
            let closed_forms = sum_over_nodes(&self.nodes, &Lanes::new(partons, emitter, partners));
            for ((partner, sum), closed_form) in partners.iter().zip(sums).zip(closed_forms) {
                if *partner == emitter.parton {
                    *sum = 0.0;
                } else if !has_any_mass || !has_mass(partner) {
                    *sum = closed_form.into();
                }
            }
        }
    }
}

/// Adds `rate` times the mean angular factor to the `sums` of those partners that are `wanted`.
#[inline(never)]
fn add_azimuths(
    point: &SplittingPoint,
    partons: &Partons,
    rate: f64,
    partners: &[Parton],
    wanted: impl Fn(&Parton) -> bool,
    sums: &mut [f64],
) {
    let mut plane = None;
    for azimuth in *TURNS {
        let angles = point.map_keeping_plane(partons, azimuth, &mut plane).angles(partons, point.emitter.parton);
        for (partner, sum) in partners.iter().zip(&mut *sums).filter(|(partner, _)| wanted(partner)) {
            *sum += rate * angles.of(*partner) / AZIMUTHS as f64;
        }
    }
}

#[cfg(test)]
proptest::proptest! {
    #![proptest_config(crate::testing::seeded())]
    #[test]
    fn vector_instructions_give_the_bits_of_the_plain_sum(seed: u64, count in 0..40usize) {
        let random = &mut crate::random::Random::for_test(seed);
        let mut node = || Node { rate: 0.3, angles: MeanAngularFactor::of_incoming(0.1 * random.uniform(), 0.9 * random.uniform()) };
        let nodes: Vec<Node> = (0..count).map(|_| node()).collect();
        let alpha = [(); LANES].map(|_| random.uniform() as f32);
        let lanes = Lanes { alpha, beta: alpha.map(|alpha| 1.0 - alpha), outgoing: alpha.map(f32::round) };
        proptest::prop_assert_eq!(sum_over_nodes(&nodes, &lanes), plain_sum_over_nodes(&nodes, &lanes));
    }
}
