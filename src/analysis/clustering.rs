//! From particles to jets.

use super::jets::{Jet, JetDefinition, Jets};
use super::tiles::TiledClustering;
use crate::kinematics::Momentum;

/// With more particles than this, tiles are quicker.
const FEW_PARTICLES: usize = 60;

struct Candidate {
    jet: Jet,
    strength: f64,
    /// The closest other candidate within the radius, or itself; and the squared distance, or R².
    nearest: (usize, f64),
}

/// Working space.
#[derive(Default)]
pub struct Clustering {
    active: Vec<Candidate>,
    tiled: TiledClustering,
}

impl Clustering {
    pub fn run(&mut self, definition: JetDefinition, momenta: &[Momentum], jets: &mut Jets) {
        jets.start(momenta.len());
        if momenta.len() > FEW_PARTICLES {
            self.tiled.run(definition, momenta, jets);
        } else {
            self.run_untiled(definition, momenta, jets);
        }
        jets.list.sort_unstable_by(|a, b| b.pt.total_cmp(&a.pt));
    }

    /// The N² algorithm: the least d_ij is always between geometric nearest neighbours (Cacciari and Salam, hep-ph/0512210).
    fn run_untiled(&mut self, definition: JetDefinition, momenta: &[Momentum], jets: &mut Jets) {
        let active = &mut self.active;
        let radius2 = definition.radius * definition.radius;
        active.clear();
        let add = |active: &mut Vec<Candidate>, jet: Jet| {
            let index = active.len();
            let mut nearest = (index, radius2);
            for (position, other) in active.iter_mut().enumerate() {
                let distance = jet.distance2(&other.jet);
                nearest = if distance < nearest.1 { (position, distance) } else { nearest };
                other.nearest = if distance < other.nearest.1 { (index, distance) } else { other.nearest };
            }
            active.push(Candidate { jet, strength: definition.strength(&jet), nearest });
        };
        momenta.iter().enumerate().for_each(|(node, momentum)| add(active, Jet::at_node(node, *momentum)));
        // Once no two candidates are within the radius, all that are left are jets.
        while active.iter().any(|candidate| candidate.nearest.1 < radius2) {
            let measure = |c: &Candidate| c.strength.min(active[c.nearest.0].strength) * c.nearest.1;
            let least = |best: (usize, f64), (index, d): (usize, f64)| if d < best.1 { (index, d) } else { best };
            let first = active.iter().map(measure).enumerate().fold((0, f64::INFINITY), least).0;
            let second = active[first].nearest.0;
            let later = remove(active, first.max(second), radius2);
            if first == second {
                jets.list.push(later);
            } else {
                let earlier = remove(active, first.min(second), radius2);
                add(active, jets.merge(&earlier, &later));
            }
        }
        jets.list.extend(active.iter().map(|candidate| candidate.jet));
    }
}

/// Takes a candidate out, and finds new neighbours for those that had it.
#[inline]
fn remove(active: &mut Vec<Candidate>, index: usize, radius2: f64) -> Jet {
    let removed = active.swap_remove(index).jet;
    for position in 0..active.len() {
        if active[position].nearest.0 == index {
            let others = active.iter().enumerate().filter(|(other, _)| *other != position);
            let distances = others.map(|(other, candidate)| (other, active[position].jet.distance2(&candidate.jet)));
            active[position].nearest =
                distances.fold((position, radius2), |best, next| if next.1 < best.1 { next } else { best });
        } else if active[position].nearest.0 == active.len() {
            active[position].nearest.0 = index;
        }
    }
    removed
}

/// The definition as it is stated, in N³ steps: the reference for [`Clustering`].
#[cfg(test)]
pub fn cluster_plainly(definition: JetDefinition, momenta: &[Momentum]) -> Vec<Jet> {
    let mut active: Vec<Jet> = momenta.iter().map(|p| Jet::new(*p)).collect();
    let mut jets: Vec<Jet> = Vec::new();
    while !active.is_empty() {
        let distance = |&(i, j): &(usize, usize)| {
            let angle = if i == j { 1.0 } else { active[i].distance2(&active[j]) / definition.radius.powi(2) };
            definition.strength(&active[i]).min(definition.strength(&active[j])) * angle
        };
        let pairs = (0..active.len()).flat_map(|i| (0..=i).map(move |j| (i, j)));
        let (i, j) = pairs.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap();
        let taken = active.remove(i);
        if i == j { jets.push(taken) } else { active[j] = Jet::new(active[j].momentum + taken.momentum) }
    }
    jets.sort_by(|a, b| b.pt.total_cmp(&a.pt));
    jets
}

#[cfg(test)]
#[test]
fn tiles_give_the_jets_of_the_plain_algorithm() {
    use super::jets::JetAlgorithm::{AntiKt, Cambridge, Kt};
    let mut random = crate::random::Random::for_test(1);
    let mut clustering = Clustering::default();
    let mut jets = Jets::default();
    for (algorithm, radius) in
        [AntiKt, Kt, Cambridge].into_iter().flat_map(|own| [0.1, 0.4, 1.0, 3.0].map(|r| (own, r)))
    {
        // The first particles are crowded, and the last lie beyond the tiles.
        let mut draw = |index: usize| {
            let rapidity = (0.5 + 0.2 * index as f64) * (random.uniform() - 0.5);
            Momentum::massless(random.exponential().powi(3), rapidity, 7.0 * random.uniform())
        };
        let momenta: Vec<Momentum> = (0..2 * FEW_PARTICLES).map(&mut draw).collect();
        let definition = JetDefinition::new(algorithm, radius);
        clustering.run(definition, &momenta, &mut jets);
        assert_eq!(jets.list, cluster_plainly(definition, &momenta), "{definition:?}");
        for jet in &jets.list {
            let sum: Momentum = jets.constituents(jet.node, &momenta).into_iter().sum();
            crate::testing::assert_near(sum.e, jet.momentum.e, 1e-12);
        }
    }
}
