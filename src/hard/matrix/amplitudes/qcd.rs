//! The amplitudes of dijets.

use super::four_partons::FourPartons;
use super::{Amplitudes, ColorLevel, Invariants, Tree, five_partons, one_loop};
use crate::color::ColorMatrix;
use crate::hard::matrix::trijet_color;
use crate::kinematics::Partons;
use crate::qcd::Parton;

pub struct QcdAmplitudes {
    /// That of the Born states.
    pub pt_range: [f64; 2],
}

impl Amplitudes for QcdAmplitudes {
    fn coupling_power(&self) -> i32 {
        2
    }

    fn has_born_gluons(&self) -> bool {
        true
    }

    fn tree(&self, born: &Partons, level: ColorLevel) -> Tree {
        FourPartons::new(born).tree(born, level)
    }

    fn one_loop(&self, born: &Partons) -> f64 {
        one_loop::finite_part(&FourPartons::new(born))
    }

    fn real(&self, real: &Partons, s: &Invariants) -> f64 {
        five_partons::squared(real, s)
    }

    fn fill_real_color(&self, real: &Partons, leading_color: bool, color: &mut ColorMatrix) {
        trijet_color::fill(real, leading_color, color);
    }

    /// H_T/2
    fn hard_scale(&self, partons: &Partons) -> f64 {
        0.5 * partons.momenta[partons.incoming..].iter().map(|p| p.pt()).sum::<f64>()
    }

    /// P_T² = Q² α (1 − α), where α is the share that one outgoing parton has of the momentum along a beam. The
    /// final-state map keeps Q and the direction of the third parton. The initial-state map keeps the mass of the two
    /// other partons, and their shares of the momentum along l.
    fn merged_scale2(&self, real: &Partons, s: &Invariants, l: Parton, q: Parton) -> f64 {
        let mut others = real.all().filter(|parton| !real.is_incoming(*parton) && ![l, q].contains(parton));
        let first = others.next().unwrap_or_default();
        let (q2, parts) = match others.next() {
            Some(second) => (s.at(first, second), [s.at(first, l.other_leg()), s.at(second, l.other_leg())]),
            None => (s.at(Parton::A, Parton::B), [s.at(first, Parton::A), s.at(first, Parton::B)]),
        };
        q2 * parts[0] * parts[1] / (parts[0] + parts[1]).powi(2)
    }

    fn is_sampled(&self, hard_scale: f64) -> bool {
        (self.pt_range[0]..=self.pt_range[1]).contains(&hard_scale)
    }
}
