//! What Pythia must be told of the beams. By default it takes every beam for a hadron, or for a lepton that radiates.

use super::commands::{PythiaCommands, UNCHECKED};
use crate::hard::{Contents, Intake, is_charged_lepton, is_lepton};
use crate::kinematics::Beams;

const PHOTON: i32 = 22;
/// The muon and the tau lepton.
const HEAVY_LEPTONS: [i32; 2] = [13, 15];
/// Pythia rejects a particle whose energy is above that of its beam by twice this share.
const ROUNDING: f64 = 1e-6;
/// An energy that is off by this share moves the rapidities by half as much, which no analysis sees.
const HARMLESS: f64 = 1e-3;
/// Pythia then takes the incoming particles as they are, and does not fit them to the outgoing ones and to the beams.
const UNMATCHED: &str = "LesHouches:matchInOut = off";

/// One beam, and what comes out of it.
#[derive(Clone, Copy)]
struct Side<'a> {
    /// 0 for Pythia's beam A.
    beam: usize,
    code: i32,
    energy: f64,
    intake: &'a Intake,
}

impl Side<'_> {
    fn gives_only(&self, code: i32) -> bool {
        self.intake.others.iter().all(|other| *other == code)
    }

    /// For a collision with a hadron.
    fn direct_photon(&self) -> &'static str {
        ["Photon:ProcessType = 3", "Photon:ProcessType = 2"][self.beam]
    }

    /// Whether all that it gives has its own energy, within this share.
    fn has_full_energy(&self, share: f64) -> bool {
        self.intake.energies.iter().flatten().all(|energy| (energy / self.energy - 1.0).abs() < share)
    }
}

pub fn set(commands: &mut PythiaCommands, beams: Beams, contents: &Contents) {
    let side =
        |beam| Side { beam, code: beams.codes[beam], energy: beams.energies[beam], intake: &contents.intakes[beam] };
    let sides = [0, 1].map(side);
    let is_understood = |side: &Side| !beams.is_hadron(side.beam) || side.gives_only(PHOTON);
    if !sides.iter().all(is_understood) {
        return set_leptons_in_hadrons(commands, sides);
    }
    match [0, 1].map(|beam| beams.is_hadron(beam)) {
        [true, true] => {}
        [false, true] => set_one_hadron(commands, sides[0], contents),
        [true, false] => set_one_hadron(commands, sides[1], contents),
        [false, false] => set_no_hadron(commands, sides, contents.tilt),
    }
}

fn set_no_hadron(commands: &mut PythiaCommands, sides: [Side; 2], tilt: f64) {
    set_pointlike(commands, sides);
    let is_whole = |side: &Side| side.gives_only(side.code) && side.has_full_energy(ROUNDING);
    if !sides.iter().all(is_whole) || tilt > ROUNDING {
        set_unbalanced(commands);
    }
}

fn set_pointlike(commands: &mut PythiaCommands, sides: [Side; 2]) {
    commands.set(
        "The incoming particles collide as the events have them.",
        &["PDF:lepton = off", "PartonLevel:ISR = off", "PartonLevel:MPI = off"],
    );
    if sides.iter().any(|side| side.code == PHOTON) {
        commands.set("The photons are not resolved.", &["Photon:ProcessType = 4"]);
    }
}

fn set_unbalanced(commands: &mut PythiaCommands) {
    commands.set("They are not the beams of <init>, so an event does not add up to those.", &[UNMATCHED, UNCHECKED]);
}

/// Pythia can make the remnant of a hadron that has given a parton or a photon, and no other.
fn set_leptons_in_hadrons(commands: &mut PythiaCommands, sides: [Side; 2]) {
    match sides.map(|side| side.intake.has_partons) {
        [false, false] => {
            set_pointlike(commands, sides);
            set_unbalanced(commands);
            commands.set("No remnant can be made.", &["PartonLevel:Remnants = off"]);
            commands.warn(
                "Pythia will add no beam remnants and no underlying event, since the protons give neither partons nor \
                 photons",
            );
        }
        [false, true] if sides[1].gives_only(PHOTON) => set_one_remnant(commands, "BeamRemnants:unresolvedHadron = 1"),
        [true, false] if sides[0].gives_only(PHOTON) => set_one_remnant(commands, "BeamRemnants:unresolvedHadron = 2"),
        _ => {
            commands.set("An event in which a photon stands in for a lepton does not keep its charge.", &[UNCHECKED]);
            commands.warn(
                "Pythia will reject the events in which a proton gives neither a parton nor a photon; in the showered \
                 events, give each such incoming particle the code 22",
            );
        }
    }
}

fn set_one_remnant(commands: &mut PythiaCommands, unresolved: &str) {
    commands.set("One proton has no remnant that Pythia can make.", &[unresolved, "PartonLevel:MPI = off", UNCHECKED]);
    commands.warn("Pythia will add no underlying event, since one proton gives neither partons nor photons");
}

/// `other` is the beam that is no hadron.
fn set_one_hadron(commands: &mut PythiaCommands, other: Side, contents: &Contents) {
    commands.set("One beam is pointlike, so there are no further scatterings.", &["PartonLevel:MPI = off"]);
    if !other.gives_only(other.code) && !other.gives_only(PHOTON) {
        commands.set("The events lack what is left of that beam, and its charge.", &[UNCHECKED]);
    }
    if is_charged_lepton(other.code) && !other.intake.others.iter().copied().any(is_lepton) {
        return set_flux(commands, other);
    }
    if other.code == PHOTON {
        commands.set("The photon is not resolved.", &[other.direct_photon()]);
    } else {
        set_scattering(commands, other, contents);
    }
    set_energy(commands, other);
}

/// Pythia takes any boson from a lepton as it takes a photon.
fn set_flux(commands: &mut PythiaCommands, lepton: Side) {
    let flux = ["PDF:beamA2gamma = on", "PDF:beamB2gamma = on"][lepton.beam];
    commands.set("The lepton gives a photon, which is not resolved.", &[flux, lepton.direct_photon()]);
    commands.set(
        "At the first event that fails a cut on that photon, Pythia would stop as at the end of the file.",
        &["Photon:sampleQ2 = off", "Photon:Wmin = 5"],
    );
}

/// Pythia takes every collision of a lepton with a hadron for deep inelastic scattering.
fn set_scattering(commands: &mut PythiaCommands, lepton: Side, contents: &Contents) {
    commands
        .set("The lepton neither radiates nor takes recoil.", &["PDF:lepton = off", "SpaceShower:dipoleRecoil = on"]);
    if contents.may_lack_lepton {
        commands.set("These are for a photon that stands in for the lepton.", &[lepton.direct_photon(), UNCHECKED]);
        commands.warn(format!(
            "Pythia will reject events that have no scattered lepton; in the <init> of the showered events, give the \
             beam {} the code 22",
            lepton.code
        ));
    }
}

fn set_energy(commands: &mut PythiaCommands, side: Side) {
    if !side.has_full_energy(ROUNDING) {
        commands.set("It need not have just the energy of its beam.", &[UNMATCHED]);
    } else if HEAVY_LEPTONS.contains(&side.code.abs()) {
        commands.set("Without its mass, it has more momentum than its beam.", &[UNMATCHED]);
    }
    if let Some([least, greatest]) = side.intake.energies.filter(|_| !side.has_full_energy(HARMLESS)) {
        commands.warn(format!(
            "the beam {} collides with {least:.4} to {greatest:.4} GeV, but Pythia takes it to have {} GeV, and so will \
             move each event along the beams; use only its quantities that such a boost keeps",
            side.code, side.energy
        ));
    }
}
