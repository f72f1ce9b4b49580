//! The resolution y₂₃ at which an event turns from two jets into three.

use super::kind::{AnalysisKind, Heading};
use crate::analysis::{Booking, Event, Fill};
use crate::keys::Kind::Edges;
use crate::keys::{Fault, choice, keys};
use crate::kinematics::Momentum;
use serde::{Deserialize, Serialize};

const EDGES: [f64; 10] = [0.0, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.35];

/// Which pair is merged next. Both resolve a pair by y_ij = 2 min(E_i², E_j²)(1 − cos θ_ij)/Q².
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Algorithm {
    /// That of the least angle (Dokshitzer, Leder, Moretti and Webber, hep-ph/9707323).
    Cambridge,
    /// That of the least y_ij (Catani, Dokshitzer, Olsson, Turnock and Webber, Phys. Lett. B 269 (1991) 432).
    Durham,
}

keys! {
    /// The normalised distribution of y23, the largest y_ij = 2 min(E_i, E_j)^2 (1 - cos theta_ij)/Q^2 on the way down
    /// to two jets, in the rest frame of the event. Two particles have y23 = 0.
    pub struct Resolution {
        /// Merge the pair of the least angle first, or that of the least y_ij
        algorithm: Algorithm = choice::<Algorithm>().or(Algorithm::Cambridge);
        /// Bin edges
        edges: Vec<f64> = Edges.or(EDGES.into());
    }
}

impl AnalysisKind for Resolution {
    fn usual_name(&self) -> &'static str {
        "y23"
    }

    fn book(&self, name: &str) -> Vec<Booking> {
        vec![Booking::shape(name, &self.edges).labels("y_23", "(1/σ) dσ/dy_23")]
    }

    fn heading(&self, _: usize) -> Option<Heading> {
        let algorithm = if self.algorithm == Algorithm::Durham { "Durham" } else { "Cambridge" };
        Some(Heading::new("Resolution at which a third jet appears", [format!("{algorithm} algorithm, all particles")]))
    }

    fn measure(&self, event: &mut Event, fill: &mut Fill) {
        fill.add(0, y23(self.algorithm, &event.momenta_at_rest()), 1.0);
    }

    fn check_infrared_safety(&self, has_hadron_beams: bool) -> Result<(), Fault> {
        if has_hadron_beams {
            return Err(Fault::new("kind", "a parton along a proton beam changes y23", "remove this analysis"));
        }
        Ok(())
    }

    fn flaw_of_kt_ordering(&self, _: bool) -> Option<&'static str> {
        Some("a gluon recoils against later ones of similar k_T, which spoils the single logarithms of y23")
    }
}

/// Particles that have been merged, by adding their four-momenta.
#[derive(Clone, Copy)]
struct Cluster {
    momentum: Momentum,
    /// Its three-vector has unit length, or is zero for a cluster at rest.
    direction: Momentum,
}

impl Cluster {
    fn new(momentum: Momentum) -> Self {
        Self { momentum, direction: momentum * (1.0 / momentum.length().max(f64::MIN_POSITIVE)) }
    }

    /// 2 (1 − cos θ), as the square of a chord, which does not cancel at small angles.
    fn angle2(&self, other: &Self) -> f64 {
        let chord = self.direction - other.direction;
        chord.pt2() + chord.z * chord.z
    }

    /// y_ij Q²
    fn kt2(&self, other: &Self) -> f64 {
        self.momentum.e.min(other.momentum.e).powi(2) * self.angle2(other)
    }
}

/// The cluster at the least angle from that with this index, and [`Cluster::angle2`] of the two.
fn nearest_to(clusters: &[Cluster], index: usize) -> (usize, f64) {
    let others = clusters.iter().enumerate().filter(|(other, _)| *other != index);
    let angles = others.map(|(other, cluster)| (other, clusters[index].angle2(cluster)));
    angles.fold((index, f64::INFINITY), |best, next| if next.1 < best.1 { next } else { best })
}

/// With any y_cut above this, every merging down to two jets is allowed. So the Cambridge algorithm freezes no soft
/// jet on the way, and that step of it is not needed.
///
/// It takes N² steps: in the pair of the least y_ij, the harder cluster is the softer one's nearest neighbour in angle.
fn y23(algorithm: Algorithm, momenta: &[Momentum]) -> f64 {
    let energy: f64 = momenta.iter().map(|p| p.e).sum();
    let mut clusters: Vec<Cluster> = momenta.iter().map(|p| Cluster::new(*p)).collect();
    let mut nearest: Vec<(usize, f64)> = (0..clusters.len()).map(|index| nearest_to(&clusters, index)).collect();
    let mut largest: f64 = 0.0;
    while clusters.len() > 2 {
        let distance = |index: usize| match algorithm {
            Algorithm::Cambridge => nearest[index].1,
            Algorithm::Durham => clusters[index].momentum.e.powi(2) * nearest[index].1,
        };
        let first = (0..clusters.len()).min_by(|a, b| distance(*a).total_cmp(&distance(*b))).unwrap_or_default();
        let second = nearest[first].0;
        if second == first {
            // Only a momentum that is not finite has no neighbour.
            return f64::NAN;
        }
        largest = largest.max(clusters[first].kt2(&clusters[second]) / (energy * energy));
        merge(&mut clusters, &mut nearest, first.min(second), first.max(second));
    }
    largest
}

/// The sum takes the place `kept`, and the last cluster the place `freed`.
fn merge(clusters: &mut Vec<Cluster>, nearest: &mut Vec<(usize, f64)>, kept: usize, freed: usize) {
    let other = clusters.swap_remove(freed);
    nearest.swap_remove(freed);
    clusters[kept] = Cluster::new(clusters[kept].momentum + other.momentum);
    for (index, own) in nearest.iter_mut().enumerate() {
        let to_sum = clusters[index].angle2(&clusters[kept]);
        if index == kept || own.0 == kept || own.0 == freed {
            *own = nearest_to(clusters, index);
        } else if to_sum < own.1 {
            *own = (kept, to_sum);
        } else if own.0 == clusters.len() {
            own.0 = freed;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_near;

    fn in_plane(energy: f64, angle: f64) -> Momentum {
        Momentum::new(energy, energy * angle.sin(), 0.0, energy * angle.cos())
    }

    /// The definition as it is stated, in N³ steps.
    fn y23_plainly(algorithm: Algorithm, momenta: &[Momentum]) -> f64 {
        let energy: f64 = momenta.iter().map(|p| p.e).sum();
        let mut clusters: Vec<Cluster> = momenta.iter().map(|p| Cluster::new(*p)).collect();
        let mut largest: f64 = 0.0;
        while clusters.len() > 2 {
            let distance = |&(i, j): &(usize, usize)| match algorithm {
                Algorithm::Cambridge => clusters[i].angle2(&clusters[j]),
                Algorithm::Durham => clusters[i].kt2(&clusters[j]),
            };
            let pairs = (0..clusters.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
            let (i, j) = pairs.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap();
            largest = largest.max(clusters[i].kt2(&clusters[j]) / (energy * energy));
            let merged = clusters.swap_remove(i);
            clusters[j] = Cluster::new(clusters[j].momentum + merged.momentum);
        }
        largest
    }

    #[test]
    fn nearest_neighbours_give_what_trying_every_pair_gives() {
        let mut random = crate::random::Random::for_test(1);
        for count in 3..70 {
            let mut draw = |_| Momentum::massless(random.exponential(), random.uniform(), 7.0 * random.uniform());
            let momenta: Vec<Momentum> = (0..count).map(&mut draw).collect();
            for algorithm in [Algorithm::Cambridge, Algorithm::Durham] {
                assert_near(y23(algorithm, &momenta) / y23_plainly(algorithm, &momenta), 1.0, 1e-12);
            }
        }
    }

    /// With energy fractions x₁ > x₂ > x₃, both algorithms give (1 − x₁) x₃/x₂.
    #[test]
    fn three_partons_have_the_closed_form() {
        for [x1, x2, x3] in [[0.9f64, 0.7, 0.4], [0.7, 0.66, 0.64], [0.999, 0.99, 0.011]] {
            let angle_to_first = |x: f64, other: f64| (1.0 - 2.0 * (1.0 - other) / (x1 * x)).acos();
            let momenta =
                [in_plane(x3, -angle_to_first(x3, x2)), in_plane(x1, 0.0), in_plane(x2, angle_to_first(x2, x3))];
            for algorithm in [Algorithm::Cambridge, Algorithm::Durham] {
                assert_near(y23(algorithm, &momenta) / ((1.0 - x1) * x3 / x2), 1.0, 1e-9);
                assert_eq!(y23(algorithm, &momenta[..2]), 0.0);
            }
        }
    }

    /// Cambridge merges the soft partons with the hard one in turn, and Durham first with each other. The angles are so
    /// small that 1 − cos θ would be lost to rounding.
    #[test]
    fn the_algorithms_differ_in_the_order_of_merging() {
        let unit = 1e-9;
        let soft = |energy: f64, angle: f64| in_plane(1e-6 * energy, unit * angle);
        let hard = in_plane(0.5, 0.0);
        let momenta = [hard, hard.mirrored(), soft(1.0, 1.0), soft(0.8, 2.1)];
        let kt = |algorithm| y23(algorithm, &momenta).sqrt() / (1e-6 * unit);
        assert_near(kt(Algorithm::Cambridge), 0.8 * 2.1, 1e-5);
        assert_near(kt(Algorithm::Durham), 1.0 + 0.8 * 2.1, 1e-5);
    }
}
