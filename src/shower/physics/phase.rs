//! The pairs of partons whose exchanges make V_iπ.
//!
//! Two partons that are both incoming or both outgoing have the phase −iα_s T_i·T_j/v_ij per unit of time, where v_ij is the
//! velocity of one in the rest frame of the other. With all v_ij = 1, colour conservation makes the outgoing pairs add up to
//! the incoming one, and a constant that cancels between ket and bra. That is Eq. (9). Two massive particles leave a rest:
//! ```text
//! V_iπ = −2i α_s [P ⊗ 1 − 1 ⊗ P]        P = T_a·T_b + ½ Σ_(i<j) (1/v_ij − 1) T_i·T_j
//! ```

use crate::color::PhasePair;
use crate::kinematics::Partons;

/// A slower pair counts as this fast. It is bound, or all but so, and no series in α_s/v describes it.
const LEAST_VELOCITY: f64 = 0.05;

/// Sets `pairs` to the terms of P.
pub fn list_pairs(partons: &Partons, pairs: &mut Vec<PhasePair>) {
    pairs.clear();
    if partons.incoming == 2 {
        pairs.push(PhasePair::INCOMING);
    }
    let outgoing = partons.massive.iter().filter(|particle| !partons.is_incoming(particle.parton));
    for (earlier, i) in outgoing.clone().enumerate() {
        for j in outgoing.clone().take(earlier) {
            let velocity = i.velocity_against(j, &partons.momenta).max(LEAST_VELOCITY);
            pairs.push(PhasePair { partons: [i.parton, j.parton], strength: 0.5 * (1.0 / velocity - 1.0) });
        }
    }
}
