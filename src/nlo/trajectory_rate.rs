//! The soft part of K for trajectories. Their emitters share a rate by a rule that is not linear in the density matrix, so
//! it is taken for each pure state that a trajectory may start from.

use super::real::{FksPair, Real};
use crate::color::{ColorMatrix, EvolvingState, Mixture};
use crate::hard::{BornDipoles, Boson, Tree, born_color_of};
use crate::kinematics::{Directions, Partons};
use crate::qcd::{N_C, Parton};
use crate::shower::soft_gluon::kept_fraction;

/// Σ_k ⟨−T_l·T_k⟩ times the angular factor of k, as the shower of `born` has it. `tree` is that of exact colour.
pub fn soft_share(born: &Partons, tree: &Tree, real: &Real, pair: FksPair) -> f64 {
    let mut directions = Directions::default();
    directions.set_with_gluon(&real.partons, pair.q);
    let of_pure_state = |dipoles: &BornDipoles| {
        let others = real.partons.all().filter(|parton| *parton != pair.q);
        let share = |l: Parton| -> f64 {
            let dipole = |k: Parton| dipoles[l.without(pair.q)][k.without(pair.q)];
            others.clone().filter(|k| *k != l).map(|k| dipole(k) * directions.eikonal(&real.partons, l, k)).sum()
        };
        let own = share(pair.l) * directions.between(pair.l, pair.q);
        if own > 0.0 { own * kept_fraction(others.clone().map(share)) } else { 0.0 }
    };
    match mixed_states(born) {
        Some(states) => states.iter().map(|(probability, dipoles)| probability * of_pure_state(dipoles)).sum(),
        None => of_pure_state(&tree.dipoles),
    }
}

/// Each with its probability. `None` for a pure Born state, which is any but that of four quarks of one flavour.
fn mixed_states(born: &Partons) -> Option<Vec<(f64, BornDipoles)>> {
    let kind = born.flavors[0].pdg().abs();
    let is_mixed = !born.flavors[0].is_gluon() && born.flavors.iter().all(|flavor| flavor.pdg().abs() == kind);
    let mut matrix = ColorMatrix::default();
    born_color_of(born, Boson::Absent).filter(|_| is_mixed)?.fill(born, false, &mut matrix);
    let Mixture(states) = Mixture::new(&matrix, N_C);
    let total: f64 = states.iter().map(|(probability, _)| probability).sum();
    let mut color = EvolvingState::default();
    let with_dipoles = |(probability, state): (f64, _)| {
        color.start(state);
        let dipole = |l: usize, k: usize| color.shares(Parton::at(l), 0.0, |other| f64::from(other.index() == k));
        (probability / total, std::array::from_fn(|l| std::array::from_fn(|k| dipole(l, k).iter().sum())))
    };
    Some(states.into_iter().map(with_dipoles).collect())
}
