//! The amplitudes of Drell-Yan and e⁺e⁻ → q q̄, which are crossings of each other. With all particles outgoing, and the
//! couplings c± of equal and opposite helicities,
//! ```text
//! Born = c₊ (s_ql² + s_q̄l̄²) + c₋ (s_ql̄² + s_q̄l²)        real = the same × 4 C_F s_ll̄/(s_qg s_q̄g)
//! ```

use super::four_partons::average;
use super::{Amplitudes, ColorLevel, Invariants, Tree};
use crate::color::ColorMatrix;
use crate::hard::matrix::electroweak::helicity_couplings;
use crate::kinematics::{Momentum, Partons};
use crate::qcd::{C_F, Parton};
use std::f64::consts::PI;

pub struct SingletAmplitudes;

/// The momenta of the lepton and the antilepton, taken as outgoing but for their signs.
fn leptons(partons: &Partons) -> [Momentum; 2] {
    if let [lepton, antilepton] = partons.colorless[..] {
        return [lepton.momentum, antilepton.momentum];
    }
    let electron = Momentum::new(1.0, 0.0, 0.0, 1.0) * (0.5 * partons.total.e);
    [electron.mirrored(), electron]
}

fn mass2(partons: &Partons) -> f64 {
    let [lepton, antilepton] = leptons(partons);
    2.0 * lepton.dot(antilepton)
}

fn helicity_sum(partons: &Partons, quark: Parton, antiquark: Parton) -> f64 {
    let [lepton, antilepton] = leptons(partons);
    let square = |parton: Parton, other: Momentum| partons.momenta[parton].dot(other).powi(2);
    let [equal, opposite] = helicity_couplings(partons.flavors[quark], mass2(partons));
    let for_equal = square(quark, lepton) + square(antiquark, antilepton);
    let for_opposite = square(quark, antilepton) + square(antiquark, lepton);
    average(partons) * (equal * for_equal + opposite * for_opposite)
}

impl Amplitudes for SingletAmplitudes {
    fn coupling_power(&self) -> i32 {
        0
    }

    fn has_born_gluons(&self) -> bool {
        false
    }

    fn tree(&self, born: &Partons, _: ColorLevel) -> Tree {
        let [quark, antiquark] = born.sorted_by_kind();
        let mut tree = Tree { squared: helicity_sum(born, quark, antiquark), dipoles: Default::default() };
        tree.dipoles[0][1] = C_F;
        tree.dipoles[1][0] = C_F;
        tree
    }

    /// The time-like form factor of a quark.
    fn one_loop(&self, _: &Partons) -> f64 {
        C_F * (PI * PI - 8.0)
    }

    fn real(&self, real: &Partons, s: &Invariants) -> f64 {
        let [quark, antiquark, gluon] = real.sorted_by_kind();
        let emission = 4.0 * C_F * mass2(real) / (s.at(quark, gluon) * s.at(antiquark, gluon)).abs();
        emission * helicity_sum(real, quark, antiquark)
    }

    fn fill_real_color(&self, real: &Partons, _: bool, color: &mut ColorMatrix) {
        let [quark, antiquark, gluon] = real.sorted_by_kind();
        color.clear(real.len());
        color.add_flow([(quark, gluon), (gluon, antiquark)]);
        color.fill(true, |_, _| 1.0);
    }

    /// The mass of the leptons.
    fn hard_scale(&self, partons: &Partons) -> f64 {
        mass2(partons).sqrt()
    }

    fn merged_scale2(&self, real: &Partons, _: &Invariants, _: Parton, _: Parton) -> f64 {
        mass2(real)
    }

    /// No map changes the mass.
    fn is_sampled(&self, _: f64) -> bool {
        true
    }
}
