//! What every event must obey, whatever its process: the balance of momentum and of charge, and mass shells.

use super::treatment::{REGENERATE, Refusal, particle_name};
use crate::kinematics::Momentum;
use crate::lhef::{INCOMING, LheEvent, LheParticle, OUTGOING, RESONANCE};

/// The share of its energy by which a particle may be off its mass shell without a word.
const FAR_OFF_SHELL: f64 = 1e-3;

/// The momentum of the two incoming particles.
pub fn balanced_total(event: &LheEvent) -> Result<Momentum, Refusal> {
    let incoming = event.with_status(INCOMING).count();
    if incoming != 2 {
        let cure = "only collisions of two particles can be showered";
        return Err((format!("the event needs two incoming particles, but has {incoming}"), cure));
    }
    let outgoing = || event.with_status(OUTGOING).map(|line| &event.particles[line]);
    let is_impossible = |p: Momentum| p.e <= 0.0 || p.length() > (1.0 + FAR_OFF_SHELL) * p.e;
    if let Some(particle) = outgoing().find(|particle| is_impossible(particle.momentum())) {
        let what = format!("the outgoing {} has no energy, or less than its momentum", particle_name(particle.pdg));
        return Err((what, REGENERATE));
    }
    if !event.is_balanced() {
        return Err((why_unbalanced(event), REGENERATE));
    }
    let total = event.momentum_with_status(INCOMING);
    if !total.mass().is_normal() {
        return Err(("the incoming particles have no invariant mass".into(), REGENERATE));
    }
    Ok(total)
}

fn why_unbalanced(event: &LheEvent) -> String {
    let is_mother = |line: &usize| event.particles.iter().any(|other| other.mothers[0] == *line as i32 + 1);
    if let Some(line) = event.with_status(OUTGOING).find(is_mother) {
        let name = particle_name(event.particles[line].pdg);
        return format!("the momenta do not balance: the {name} has daughters, but the status 1 in place of 2");
    }
    let Momentum { e, x, y, z } = event.momentum_with_status(INCOMING) - event.momentum_with_status(OUTGOING);
    format!("the momenta do not balance: the outgoing ones lack (E, px, py, pz) = ({e:.3}, {x:.3}, {y:.3}, {z:.3}) GeV")
}

/// Whether the mass column of some particle does not fit its momentum.
pub fn is_off_shell(event: &LheEvent) -> bool {
    let is_off = |particle: &LheParticle| {
        let p = particle.momentum();
        (particle.mass.hypot(p.length()) - p.e).abs() > FAR_OFF_SHELL * p.e
    };
    event.with_status(OUTGOING).chain(event.with_status(RESONANCE)).any(|line| is_off(&event.particles[line]))
}

/// In thirds of the positron's. `None` for a code that models use in more than one way.
fn charge(pdg: i32) -> Option<i32> {
    let of_particle = match pdg.unsigned_abs() {
        1 | 3 | 5 => -1,
        2 | 4 | 6 => 2,
        11 | 13 | 15 => -3,
        12 | 14 | 16 | 21..=23 | 25 | 32 | 35 | 36 | 39 | 111 | 130 | 310 | 2112 => 0,
        24 | 34 | 37 | 211 | 321 | 2212 => 3,
        // A superpartner has the charge of the particle.
        code @ (1_000_001..=1_000_039 | 2_000_001..=2_000_016) => charge((code % 100) as i32)?,
        _ => return None,
    };
    Some(pdg.signum() * of_particle)
}

fn charge_of(event: &LheEvent, lines: impl Iterator<Item = usize>) -> Option<i32> {
    lines.map(|line| charge(event.particles[line].pdg)).sum()
}

/// For the whole event, and for each decay.
pub fn check_charges(event: &LheEvent) -> Result<(), Refusal> {
    let whole = [INCOMING, OUTGOING].map(|status| charge_of(event, event.with_status(status)));
    check_charge(whole, || "in the event".into())?;
    for line in event.with_status(RESONANCE) {
        let pdg = event.particles[line].pdg;
        let decay = [charge(pdg), charge_of(event, event.descendants(line))];
        check_charge(decay, || format!("in the decay of the {}", particle_name(pdg)))?;
    }
    Ok(())
}

fn check_charge(charges: [Option<i32>; 2], place: impl Fn() -> String) -> Result<(), Refusal> {
    let text = |thirds: i32| if thirds % 3 == 0 { (thirds / 3).to_string() } else { format!("{thirds}/3") };
    match charges {
        [Some(before), Some(after)] if before != after => {
            let [before, after] = [before, after].map(text);
            Err((format!("electric charge is not conserved {}: it goes from {before} to {after}", place()), REGENERATE))
        }
        _ => Ok(()),
    }
}
