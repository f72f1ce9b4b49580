//! What a splitting does to a pure state. In the mean, that is H of Eq. (28) in its soft and its collinear limit.

use crate::color::{End, EvolvingState, Source};
use crate::kinematics::{Partons, Polarizations};
use crate::qcd::Parton;
use crate::random::Random;
use crate::shower::physics::ColorChange;

/// Which part of the rate has made a gluon.
#[derive(Clone, Copy, Default)]
pub enum Gluon {
    /// λ_ll, which leaves T_l ψ.
    #[default]
    Collinear,
    /// λ_lk with k ≠ l, which leaves J ψ, with the whole soft current J of this source.
    Soft(Source),
}

pub struct Jump<'a> {
    pub emitter: Parton,
    pub change: ColorChange,
    /// It is read only for an emission.
    pub gluon: Gluon,
    /// Those after the splitting.
    pub partons: &'a Partons,
    /// Where it lies in the step.
    pub place: f64,
}

impl Jump<'_> {
    /// Returns whether it has changed the quantum ends, and so has ended the step.
    pub fn apply(&self, color: &mut EvolvingState, random: &mut Random) -> bool {
        let l = self.emitter;
        match self.change {
            ColorChange::Emission => self.emit(self.gluon, color, random),
            ColorChange::GluonToPair { becomes_quark } => {
                let is_quantum = color.members().contains(&l);
                if is_quantum {
                    color.stop_at(self.place);
                }
                color.split_gluon(l, if becomes_quark { End::Color } else { End::Anticolor });
                is_quantum
            }
            ColorChange::QuarkToGluon => {
                let is_quantum = self.emit(Gluon::Collinear, color, random);
                color.exchange_with_newest(l);
                is_quantum
            }
        }
    }

    fn emit(&self, gluon: Gluon, color: &mut EvolvingState, random: &mut Random) -> bool {
        let l = self.emitter;
        let source = match gluon {
            Gluon::Collinear => color.draw_collinear_source(l, random),
            Gluon::Soft(source) => source,
        };
        if let Source::Classical(end) = source {
            color.insert_gluon(l, end);
            return false;
        }
        color.stop_at(self.place);
        let momenta = &self.partons.momenta;
        let polarizations = Polarizations::new(momenta[momenta.len() - 1]);
        let currents = |k: Parton| match gluon {
            Gluon::Collinear => [f64::from(k == l), 0.0],
            Gluon::Soft(_) => polarizations.currents(momenta[k]),
        };
        color.emit_gluon(currents, random);
        true
    }
}
