//! From a Les Houches event to a Born state: massless partons, exact momentum balance, and a colour state.

use super::reader::{LheEvent, LheParticle};
use super::{LheFile, PROTON};
use crate::hard::{Born, dijet_color};
use crate::kinematics::{Momentum, Particle, Partons};
use crate::qcd::Flavor;

/// Generators give light quarks masses up to that of the b. Those are removed; anything heavier is refused.
const LARGEST_LIGHT_MASS: f64 = 5.5;
/// The imbalance, relative to the total energy, that is put down to the digits printed in the file.
const ROUNDING: f64 = 1e-4;

/// What is wrong, and its cure.
type Refusal = (String, &'static str);
const REGENERATE: &str = "check the program that wrote the file";

/// Something done to an event that the user should know of.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Treatment {
    FullColor,
    TaggedFlow,
    OnlyFlow,
    NoColor,
    MassesRemoved,
    ResonanceIgnored,
    NoScale,
}

impl Treatment {
    pub fn describe(self) -> &'static str {
        match self {
            Self::FullColor => "are 2 -> 2 QCD: their full colour density matrix is rebuilt from the kinematics",
            Self::TaggedFlow => "start from the file's colour flow, so their hard process is in leading colour",
            Self::OnlyFlow => "have no colour tags, and start from the only colour flow that they can have",
            Self::NoColor => "have no coloured particle, and pass through unchanged",
            Self::MassesRemoved => "have light partons with a mass, which are made massless at the same total momentum",
            Self::ResonanceIgnored => "list a resonance; where it decays to partons, the shower does not keep its mass",
            Self::NoScale => "give no scale, and start from their total mass",
        }
    }
}

pub fn particle_name(pdg: i32) -> String {
    let name = match pdg.abs() {
        1..=5 => "quark",
        6 => "top quark",
        11 => "electron",
        13 => "muon",
        21 => "gluon",
        22 => "photon",
        2212 => "proton",
        1_000_021 => "gluino",
        1_000_001..=1_000_006 | 2_000_001..=2_000_006 => "squark",
        1_000_000_000.. => "nucleus",
        _ => "particle",
    };
    format!("{}{name} ({pdg})", if pdg < 0 { "anti" } else { "" })
}

/// The flavour of a parton, or `None` for a colourless particle.
fn parton_flavor(particle: &LheParticle) -> Result<Option<Flavor>, Refusal> {
    match Flavor::from_pdg(particle.pdg.into()) {
        Some(flavor) if particle.mass <= LARGEST_LIGHT_MASS => Ok(Some(flavor)),
        None if particle.tags == [0, 0] && !matches!(particle.pdg.abs(), 6..=8) => Ok(None),
        _ => Err((
            format!("the {} of mass {} GeV is coloured and massive", particle_name(particle.pdg), particle.mass),
            "only gluons and the quarks d, u, s, c and b can be showered",
        )),
    }
}

impl LheFile {
    pub(super) fn convert(
        &self,
        event: &LheEvent,
        leading_color: bool,
        born: &mut Born,
    ) -> Result<Vec<Treatment>, Refusal> {
        let mut treatments = Vec::new();
        for resonance in event.particles.iter().filter(|particle| particle.status == 2) {
            parton_flavor(resonance)?;
            treatments = vec![Treatment::ResonanceIgnored];
        }
        let tagged = self.set_partons(event, &mut born.partons)?;
        if tagged.iter().any(|parton| parton.mass > 1e-3) {
            treatments.push(Treatment::MassesRemoved);
        }
        let (partons, color) = (&born.partons, &mut born.color);
        let is_dijet = partons.incoming == 2 && partons.colorless.is_empty();
        if is_dijet && partons.flavors[..].try_into().is_ok_and(dijet_color::is_qcd_channel) {
            born.scale = partons.momenta[2].pt();
            if born.scale < ROUNDING * partons.total.mass() {
                return Err(("the outgoing partons have no transverse momentum".into(), "generate with a cut on P_T"));
            }
            dijet_color::fill(partons, leading_color, color);
            treatments.push(Treatment::FullColor);
            return Ok(treatments);
        }
        born.scale = if event.scale > 0.0 { event.scale } else { partons.total.mass() };
        treatments.extend((event.scale <= 0.0).then_some(Treatment::NoScale));
        let (links, treatment) = color_flow(partons, &tagged)?;
        color.clear(partons.len());
        color.add_flow(links);
        color.fill(true, |_, _| 1.0);
        treatments.push(treatment);
        Ok(treatments)
    }

    /// Fills `partons`, and returns the line of the file for each parton.
    fn set_partons<'a>(&self, event: &'a LheEvent, partons: &mut Partons) -> Result<Vec<&'a LheParticle>, Refusal> {
        let with_status = |status| event.particles.iter().filter(move |particle| particle.status == status);
        let mut incoming: Vec<&LheParticle> = with_status(-1).collect();
        incoming.sort_by(|a, b| b.momentum.z.total_cmp(&a.momentum.z));
        let total: Momentum = incoming.iter().map(|particle| particle.momentum).sum();
        let missing = total - with_status(1).map(|particle| particle.momentum).sum();
        let balanced = missing.e.abs() + missing.length() < ROUNDING * total.e && total.mass().is_normal();
        if incoming.len() != 2 || !balanced || with_status(1).any(|particle| particle.momentum.e <= 0.0) {
            return Err((
                "the event needs two incoming particles, positive energies and balanced momenta".into(),
                REGENERATE,
            ));
        }
        partons.clear();
        partons.total = total;
        match (self.beams[0] == PROTON, parton_flavor(incoming[0])?, parton_flavor(incoming[1])?) {
            (true, Some(a), Some(b)) if total.pt() < ROUNDING * total.e => {
                partons.start_hadronic([a, b], total, self.beam_energies);
                if partons.eta.iter().any(|eta| *eta >= 1.0) {
                    return Err(("an incoming parton has more energy than its beam".into(), REGENERATE));
                }
            }
            (false, None, None) => incoming.clear(),
            _ => {
                let (a, b) = (particle_name(incoming[0].pdg), particle_name(incoming[1].pdg));
                let cure =
                    "proton beams need two quarks or gluons along the beams, and lepton beams two colourless particles";
                return Err((format!("the incoming {a} and {b} are not supported"), cure));
            }
        }
        let mut tagged = incoming;
        for particle in with_status(1) {
            match parton_flavor(particle)? {
                Some(flavor) => {
                    partons.push(flavor, particle.momentum);
                    tagged.push(particle);
                }
                None => partons.colorless.push(Particle { pdg: particle.pdg, momentum: particle.momentum }),
            }
        }
        if partons.len() > 0 {
            put_on_shell(partons);
            if partons.imbalance().is_nan() || partons.imbalance() > 1e-9 {
                return Err(("the partons cannot be made massless at this total momentum".into(), REGENERATE));
            }
        }
        Ok(tagged)
    }
}

/// Makes the outgoing partons massless and the balance exact, by one common factor on all three-momenta in the rest frame.
fn put_on_shell(partons: &mut Partons) {
    let (total, outgoing) = (partons.total, partons.len() - partons.incoming);
    if let ([only], 0) = (&mut partons.colorless[..], outgoing) {
        only.momentum = total;
        return;
    }
    let sum: Momentum = partons.final_state().map(|particle| particle.momentum).sum();
    let at_rest = |(index, particle): (usize, Particle)| {
        (particle.momentum.boosted_to_rest_of(sum), if index < outgoing { 0.0 } else { particle.momentum.mass() })
    };
    let at_rest: Vec<(Momentum, f64)> = partons.final_state().enumerate().map(at_rest).collect();
    let energy = |&(p, mass): &(Momentum, f64), factor: f64| mass.hypot(factor * p.length());
    let mut factor = 1.0;
    // Newton's method; it starts within a few per cent of the root.
    for _ in 0..8 {
        let slope: f64 = at_rest.iter().map(|entry| factor * entry.0.length().powi(2) / energy(entry, factor)).sum();
        factor -= (at_rest.iter().map(|entry| energy(entry, factor)).sum::<f64>() - total.mass()) / slope;
    }
    let colorless = partons.colorless.iter_mut().map(|particle| &mut particle.momentum);
    for (momentum, entry) in partons.momenta[partons.incoming..].iter_mut().chain(colorless).zip(&at_rest) {
        *momentum = Momentum { e: energy(entry, factor), ..entry.0 * factor }.boosted_from_rest_of(total);
    }
}

/// The (parton, next parton) pairs that the tags give.
fn color_flow(partons: &Partons, tagged: &[&LheParticle]) -> Result<(Vec<(usize, usize)>, Treatment), Refusal> {
    let (count, flavor) = (partons.len(), |parton: usize| partons.outgoing_flavor(parton));
    let with = |kind: fn(Flavor) -> bool| (0..count).filter(|&parton| kind(flavor(parton))).collect::<Vec<_>>();
    if tagged.iter().all(|parton| parton.tags == [0, 0]) {
        let links = match (&with(Flavor::is_quark)[..], &with(Flavor::is_gluon)[..], &with(Flavor::is_antiquark)[..]) {
            ([], [], []) => return Ok((Vec::new(), Treatment::NoColor)),
            (&[quark], [], &[antiquark]) => vec![(quark, antiquark)],
            (&[quark], &[gluon], &[antiquark]) => vec![(quark, gluon), (gluon, antiquark)],
            ([], &[first, second], []) => vec![(first, second), (second, first)],
            _ => return Err(("the partons have no colour tags".into(), "have the generator write a colour flow")),
        };
        return Ok((links, Treatment::OnlyFlow));
    }
    // An incoming colour is an outgoing anticolour.
    let tag = |parton: usize, anti: bool| tagged[parton].tags[usize::from(anti != (parton < partons.incoming))];
    let ends = |start: usize| (0..count).filter(move |&end| end != start && tag(end, true) == tag(start, false));
    let starts = (0..count).filter(|&start| tag(start, false) != 0);
    let links: Vec<(usize, usize)> = starts.flat_map(|start| ends(start).map(move |end| (start, end))).collect();
    let is_whole = |parton: usize| {
        links.iter().filter(|link| link.0 == parton).count() == usize::from(!flavor(parton).is_antiquark())
            && links.iter().filter(|link| link.1 == parton).count() == usize::from(!flavor(parton).is_quark())
    };
    if !(0..count).all(is_whole) {
        return Err((
            "the colour tags do not join into strings and loops".into(),
            "junctions and sextets are not supported",
        ));
    }
    Ok((links, Treatment::TaggedFlow))
}
