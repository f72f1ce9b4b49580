//! Charged leptons with the photons around them, as experiments define them.

use crate::analysis::Jet;
use crate::hard::is_charged_lepton;
use crate::kinematics::{Momentum, Particle};

const CONE: f64 = 0.1;

/// Adds each of the `radiated` momenta to the closest charged lepton, if that is within the cone.
pub fn dress(particles: &mut [Particle], radiated: &[Momentum]) {
    let leptons = particles.iter().enumerate().filter(|(_, particle)| is_charged_lepton(particle.pdg));
    let bare: Vec<(usize, Jet)> = leptons.map(|(index, lepton)| (index, Jet::new(lepton.momentum))).collect();
    for photon in radiated.iter().copied().map(Jet::new) {
        let distances = bare.iter().map(|(index, lepton)| (*index, lepton.distance2(&photon)));
        if let Some((index, _)) = distances.filter(|own| own.1 < CONE * CONE).min_by(|a, b| a.1.total_cmp(&b.1)) {
            particles[index].momentum = particles[index].momentum + photon.momentum;
        }
    }
}

#[cfg(test)]
#[test]
fn a_photon_goes_to_the_closest_lepton_within_the_cone() {
    let at = |pt: f64, phi: f64| Momentum::massless(pt, 1.0, phi);
    let bare = [(11, 0.0), (-13, 0.15), (12, 1.0)].map(|(pdg, phi)| Particle { pdg, momentum: at(40.0, phi) });
    let photons = [at(1.0, 0.09), at(2.0, -0.11), at(3.0, 1.0), at(4.0, -0.05)];
    let mut dressed = bare;
    dress(&mut dressed, &photons);
    let expected = [bare[0].momentum + photons[3], bare[1].momentum + photons[0], bare[2].momentum];
    assert_eq!(dressed.map(|particle| particle.momentum), expected);
}
