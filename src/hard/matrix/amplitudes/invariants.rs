//! The invariants of up to five partons.

use crate::kinematics::Partons;
use crate::qcd::Parton;

pub const MOST_PARTONS: usize = 5;

/// s_ij = 2 p_i·p_j with every parton taken as outgoing, so it is negative between an incoming and an outgoing one.
#[derive(Clone, Copy, Default)]
pub struct Invariants([[f64; MOST_PARTONS]; MOST_PARTONS]);

impl Invariants {
    pub fn of(partons: &Partons) -> Self {
        let mut invariants = Self::default();
        for i in partons.all() {
            for j in Parton::first(i.index()) {
                invariants.set(partons, i, j, 2.0 * partons.momenta[i].dot(partons.momenta[j]));
            }
        }
        invariants
    }

    /// For one whose `size` is known better than the momenta tell.
    #[inline]
    pub fn set(&mut self, partons: &Partons, i: Parton, j: Parton, size: f64) {
        let signed = if partons.is_incoming(i) == partons.is_incoming(j) { size } else { -size };
        self.0[i.index()][j.index()] = signed;
        self.0[j.index()][i.index()] = signed;
    }

    #[inline]
    pub fn at(&self, i: Parton, j: Parton) -> f64 {
        self.0[i.index()][j.index()]
    }
}
