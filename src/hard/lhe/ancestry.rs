//! Whether the mothers of an event fit its momenta. Where they do not, the momenta often tell the right ones.

use super::treatment::{REGENERATE, Refusal, Treatment, particle_name};
use crate::kinematics::Momentum;
use crate::lhef::{LheEvent, OUTGOING, RESONANCE};

/// The share of its energy, or of its mass, by which a resonance may differ from the sum of its decay products.
const AGREEMENT: f64 = 1e-3;
/// With more outgoing particles, there are too many sets of them to try.
const MOST_OUTGOING: usize = 14;

/// Mends the mothers if need be, and says what was wrong.
pub fn mend(event: &mut LheEvent) -> Result<Option<Treatment>, Refusal> {
    let is_at_odds = |line: &usize| !agree(event.particles[*line].momentum(), event.products_of(*line));
    let at_odds: Vec<usize> = event.with_status(RESONANCE).filter(is_at_odds).collect();
    if at_odds.is_empty() {
        return Ok(None);
    }
    if let Some(mothers) = mothers_by_momentum(event) {
        for (line, mother) in mothers {
            event.particles[line].mothers = mother.map_or([0; 2], |mother| [mother as i32 + 1; 2]);
        }
        return Ok(Some(Treatment::MothersMended));
    }
    at_odds.into_iter().try_for_each(|line| check_mass(event, line))?;
    Ok(Some(Treatment::ResonanceMoved))
}

fn agree(resonance: Momentum, products: Momentum) -> bool {
    let difference = resonance - products;
    difference.e.abs() + difference.length() < AGREEMENT * resonance.e
}

/// Only the mass of a resonance's line matters, since its momentum is taken from its decay products.
fn check_mass(event: &LheEvent, line: usize) -> Result<(), Refusal> {
    let resonance = &event.particles[line];
    let name = format!("the {} in place {} of the event", particle_name(resonance.pdg), line + 1);
    if event.descendants(line).next().is_none() {
        return Err((format!("{name} is a resonance, but no outgoing particle comes from it"), REGENERATE));
    }
    let own = if resonance.mass > 0.0 { resonance.mass } else { resonance.momentum().mass() };
    let found = event.products_of(line).mass();
    // In an event that does not balance, the fault is in a momentum and not in the mothers.
    if (found - own).abs() < AGREEMENT * own || !event.is_balanced() {
        return Ok(());
    }
    let what =
        format!("{name} has the mass {own:.4} GeV, but the particles that name it as mother have {found:.4} GeV");
    Err((what, REGENERATE))
}

/// Some of the outgoing particles, one bit for each.
type Set = u32;

/// Each outgoing particle and resonance with its mother. `None` unless every resonance is the sum of just one set of
/// outgoing particles, and those sets make a tree.
fn mothers_by_momentum(event: &LheEvent) -> Option<Vec<(usize, Option<usize>)>> {
    let outgoing: Vec<usize> = event.with_status(OUTGOING).collect();
    if outgoing.len() > MOST_OUTGOING || event.with_status(RESONANCE).count() > MOST_OUTGOING {
        return None;
    }
    let sums = sums_of_sets(event, &outgoing);
    let products = |line: usize| {
        let momentum = event.particles[line].momentum();
        let mut sets = (1..sums.len() as Set).filter(|set| agree(momentum, sums[*set as usize]));
        let set = sets.next()?;
        sets.next().is_none().then_some((line, set))
    };
    let mut nodes: Vec<(usize, Set)> = event.with_status(RESONANCE).map(products).collect::<Option<_>>()?;
    // Mothers come before their daughters. Of two resonances with the same products, the earlier is the mother.
    nodes.sort_by_key(|(_, set)| std::cmp::Reverse(set.count_ones()));
    nodes.extend(outgoing.iter().enumerate().map(|(bit, line)| (*line, 1 << bit)));
    let with_mother = |(place, &(line, set)): (usize, &(usize, Set))| match nodes[..place]
        .iter()
        .rfind(|(_, other)| other & set != 0)
    {
        Some(&(mother, other)) => (other & set == set).then_some((line, Some(mother))),
        None => Some((line, None)),
    };
    nodes.iter().enumerate().map(with_mother).collect()
}

/// The momentum of every set.
fn sums_of_sets(event: &LheEvent, outgoing: &[usize]) -> Vec<Momentum> {
    let mut sums = vec![Momentum::default()];
    for line in outgoing {
        let with_it: Vec<Momentum> = sums.iter().map(|sum| *sum + event.particles[*line].momentum()).collect();
        sums.extend(with_it);
    }
    sums
}
