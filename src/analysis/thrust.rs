//! The exact thrust, T = max over n of Σ|p·n| / Σ|p|.
//!
//! The numerator is also the greatest length of Σ ±p over all signs. Only the three-vectors of the momenta are used.

use crate::kinematics::Momentum;

/// With more particles than this, the search is quicker than trying every pair.
const FEW_PARTICLES: usize = 12;
/// The search leaves out directions that could raise the thrust by less than this share.
const ROUNDING: f64 = 1e-13;

fn inner(a: Momentum, b: Momentum) -> f64 {
    a.x * b.x + a.y * b.y + a.z * b.z
}

fn cross(a: Momentum, b: Momentum) -> Momentum {
    Momentum::new(0.0, a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x)
}

pub fn thrust(momenta: &[Momentum]) -> f64 {
    let sum: f64 = momenta.iter().map(|p| p.length()).sum();
    match momenta.len() {
        _ if sum == 0.0 || momenta.len() < 2 => 1.0,
        ..=FEW_PARTICLES => longest_sum_plainly(momenta) / sum,
        _ => longest_sum(momenta) / sum,
    }
}

/// In N³ steps. The best hemisphere can be turned until two particles lie on its edge, so it is enough to try the plane of
/// each pair, with both of them on either side.
fn longest_sum_plainly(momenta: &[Momentum]) -> f64 {
    let mut longest: f64 = 0.0;
    for (i, j) in (0..momenta.len()).flat_map(|i| (0..i).map(move |j| (i, j))) {
        let a = momenta[i];
        let b = momenta[j];
        let normal = cross(a, b);
        let others = momenta.iter().enumerate().filter(|(k, _)| *k != i && *k != j);
        let rest: Momentum = others.map(|(_, p)| *p * p.dot(normal).signum()).sum();
        longest = [rest + a + b, rest + a - b, rest - a + b, rest - a - b]
            .map(Momentum::length)
            .into_iter()
            .fold(longest, f64::max);
    }
    longest
}

/// A triangle of directions n.
struct Patch {
    corners: [Momentum; 3],
    /// Σ sign(p·n) p over the particles for which that sign is the same throughout.
    settled: Momentum,
    unsettled: Vec<Momentum>,
}

impl Patch {
    /// The part of it with these corners.
    fn part(&self, corners: [Momentum; 3]) -> Self {
        let mut part = Self { corners, settled: self.settled, unsettled: Vec::new() };
        for &p in &self.unsettled {
            let along = corners.map(|n| inner(p, n));
            if along.iter().all(|x| *x >= 0.0) {
                part.settled = part.settled + p;
            } else if along.iter().all(|x| *x <= 0.0) {
                part.settled = part.settled - p;
            } else {
                part.unsettled.push(p);
            }
        }
        part
    }

    fn quarters(&self) -> [Self; 4] {
        let [a, b, c] = self.corners;
        let [ab, bc, ca] = [a + b, b + c, c + a].map(|sum| sum * sum.length().recip());
        [[a, ab, ca], [ab, b, bc], [ca, bc, c], [ab, bc, ca]].map(|corners| self.part(corners))
    }

    /// Σ sign(p·n) p
    fn sum_towards(&self, n: Momentum) -> Momentum {
        self.unsettled.iter().fold(self.settled, |sum, p| sum + *p * inner(*p, n).signum())
    }

    /// That of the flat triangle from the origin.
    fn distance(&self) -> f64 {
        let [a, b, c] = self.corners;
        let normal = cross(b - a, c - a);
        inner(a, normal).abs() / normal.length()
    }
}

/// By branch and bound. Σ|p·n| is convex in n, so on a flat triangle it is greatest at a corner, and on the sphere above
/// it at most that over the triangle's distance. Patches are cut up until that bound is below the best sum found.
fn longest_sum(momenta: &[Momentum]) -> f64 {
    let [x, y, z] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]].map(|[x, y, z]| Momentum::new(0.0, x, y, z));
    let all = Patch { corners: [x, y, z], settled: Momentum::default(), unsettled: momenta.to_vec() };
    let octants = [[x, y], [y, x * -1.0], [x * -1.0, y * -1.0], [y * -1.0, x]].map(|[a, b]| all.part([a, b, z]));
    let mut patches = std::collections::VecDeque::from(octants);
    let mut longest: f64 = 0.0;
    while let Some(patch) = patches.pop_front() {
        let mut at_corners: f64 = 0.0;
        for corner in patch.corners {
            let sum = patch.sum_towards(corner);
            longest = longest.max(sum.length());
            at_corners = at_corners.max(inner(sum, corner));
        }
        if !patch.unsettled.is_empty() && at_corners / patch.distance() > longest * (1.0 + ROUNDING) {
            patches.extend(patch.quarters());
        }
    }
    longest
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;
    use crate::testing::assert_near;

    #[test]
    fn the_search_finds_what_trying_every_pair_finds() {
        let mut random = Random::for_test(1);
        for count in (2..120).step_by(3) {
            // Round events have many directions that are nearly the best.
            for stretch in [0.05, 1.0, 20.0] {
                let mut component = || random.exponential() * (random.uniform() - 0.5);
                let mut draw = |_| Momentum::new(0.0, component(), component(), stretch * component());
                let momenta: Vec<Momentum> = (0..count).map(&mut draw).collect();
                assert_near(longest_sum(&momenta) / longest_sum_plainly(&momenta), 1.0, 1e-12);
            }
        }
    }

    /// N equal spokes of a wheel have T = 2/(N sin(π/N)) if N is even.
    #[test]
    fn a_wheel_and_a_pencil_have_their_closed_forms() {
        let angle = std::f64::consts::PI / 100.0;
        let wheel: Vec<_> = (0..100).map(|k| Momentum::massless(1.0, 0.0, 2.0 * angle * f64::from(k))).collect();
        assert_near(thrust(&wheel), 0.02 / angle.sin(), 1e-12);
        let pencil: Vec<_> = (-20..20).map(|k| Momentum::new(0.0, 1.0, 2.0, 3.0) * f64::from(k)).collect();
        assert_near(thrust(&pencil), 1.0, 1e-12);
    }
}
