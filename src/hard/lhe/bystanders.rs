//! Which colourless particles of an event keep their momenta. Partons have no way to push the muons of
//! e⁺e⁻ → μ⁺μ⁻ b b̄, or the scattered lepton of deep inelastic scattering.

use super::stages::Stages;
use super::treatment::Treatment;
use crate::hard::state::Born;
use crate::kinematics::Momentum;

fn is_lepton(pdg: i32) -> bool {
    (11..=16).contains(&pdg.abs())
}

/// Chooses them for `born`, which was made from `stages`, and for its decays.
pub fn keep(stages: &Stages, born: &mut Born, treatments: &mut Vec<Treatment>) {
    let mut incoming = born.lines.incoming.iter().map(|line| &stages.event.particles[*line]);
    match (born.partons.incoming, incoming.find(|particle| is_lepton(particle.pdg))) {
        (0, _) => born.partons.keep_colorless(),
        (1, Some(lepton)) => keep_scattered(stages, lepton.momentum(), born),
        _ => {}
    }
    treatments.extend(match (born.partons.leg_count(), born.partons.bystanders.are_kept) {
        (1, false) => Some(Treatment::OneLeg),
        (1, true) => Some(Treatment::KeepsLepton),
        (_, true) => Some(Treatment::KeepsColorless),
        (_, false) => None,
    });
    for decay in &mut born.decays {
        keep(stages, &mut decay.born, treatments);
    }
}

/// The momenta are read anew, since the removal of a quark's mass may have moved them.
fn keep_scattered(stages: &Stages, lepton: Momentum, born: &mut Born) {
    let energy = 0.5 * (lepton.e + lepton.z.abs());
    let incoming = Momentum::new(energy, 0.0, 0.0, energy.copysign(lepton.z));
    let colorless: Vec<Momentum> = born.lines.colorless.iter().map(|line| momentum_on_shell(stages, *line)).collect();
    born.partons.keep_transfer(incoming, &colorless);
}

fn momentum_on_shell(stages: &Stages, line: usize) -> Momentum {
    let momentum = stages.momentum(line);
    let mass = stages.event.particles[line].mass_with(momentum);
    Momentum { e: mass.hypot(momentum.length()), ..momentum }
}
