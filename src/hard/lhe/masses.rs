//! Puts the particles of one stage on their mass shells, and makes its momentum balance exact.

use super::stages::{LEAST_MASS, Member};
use crate::hard::state::Born;
use crate::kinematics::on_shell::{Body, rescaled, with_masses};
use crate::kinematics::{Momentum, QuarkMasses};
use crate::lhef::LheEvent;

/// A parton whose energy is further than this share from the length of its momentum has a mass, whatever the file says.
const OFF_SHELL: f64 = 1e-7;

/// Changes the `momenta`, which are by line, of the `members` so that they add up to `total`.
pub fn on_shell(event: &LheEvent, members: &[Member], total: Momentum, momenta: &mut [Momentum]) {
    remove_masses(event, members, momenta);
    // What is left to mend is rounding.
    let moved = rescaled(&bodies(members, momenta), total);
    set(members, moved, momenta);
}

/// Whether some stage is too light for [`Born::give_masses`].
pub fn lacks_room(born: &Born, masses: QuarkMasses) -> bool {
    if masses.is_none() {
        return false;
    }
    let has_room = born.partons.clone().give_masses(masses);
    !has_room || born.decays.iter().any(|decay| lacks_room(&decay.born, masses))
}

/// The partons settle it among themselves if they can, so that nothing else moves.
fn remove_masses(event: &LheEvent, members: &[Member], momenta: &mut [Momentum]) {
    let (partons, others): (Vec<Member>, Vec<Member>) =
        members.iter().partition(|member| event.particles[member.line].is_parton());
    let loses_mass = |member: &Member| {
        let particle = &event.particles[member.line];
        let is_off_shell = (1.0 - particle.momentum().length() / particle.momentum().e).abs() > OFF_SHELL;
        member.mass == 0.0 && (particle.mass > LEAST_MASS || is_off_shell)
    };
    if !partons.iter().any(loses_mass) {
        return;
    }
    let mut rest: Vec<Momentum> = others.iter().map(|member| momenta[member.line]).collect();
    if let Some(moved) = with_masses(&bodies(&partons, momenta), &mut rest) {
        set(&partons, moved, momenta);
        set(&others, rest, momenta);
    }
}

fn bodies(members: &[Member], momenta: &[Momentum]) -> Vec<Body> {
    members.iter().map(|member| (momenta[member.line], member.mass)).collect()
}

fn set(members: &[Member], moved: Vec<Momentum>, momenta: &mut [Momentum]) {
    for (member, momentum) in members.iter().zip(moved) {
        momenta[member.line] = momentum;
    }
}
