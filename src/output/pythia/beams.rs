//! What Pythia must be told of the beams. By default it takes every beam for a hadron, or for a lepton that radiates.

use super::PythiaCommands;
use crate::hard::{Contents, Intake, is_charged_lepton};
use crate::kinematics::Beams;

const PHOTON: i32 = 22;
/// Pythia rejects a particle whose energy is above that of its beam by twice this share.
const ROUNDING: f64 = 1e-6;
/// An energy that is off by this share moves the rapidities by half as much, which no analysis sees.
const HARMLESS: f64 = 1e-3;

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
        [false, true] => set_one_hadron(commands, sides[0]),
        [true, false] => set_one_hadron(commands, sides[1]),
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
    commands.set(
        "They are not the beams of <init>, so an event does not add up to those.",
        &["LesHouches:matchInOut = off", "Check:event = off"],
    );
}

/// Pythia can make the remnant of a hadron that has given a parton or a photon, and no other.
fn set_leptons_in_hadrons(commands: &mut PythiaCommands, sides: [Side; 2]) {
    if sides.iter().any(|side| side.intake.has_partons) {
        return commands.warn(
            "Pythia will reject the events in which a proton gives neither a parton nor a photon, since it has no \
             remnant for that"
                .into(),
        );
    }
    set_pointlike(commands, sides);
    set_unbalanced(commands);
    commands.set("No remnant can be made.", &["PartonLevel:Remnants = off"]);
    commands.warn(
        "Pythia will add no beam remnants and no underlying event, since the protons give neither partons nor photons"
            .into(),
    );
}

/// `other` is the beam that is no hadron.
fn set_one_hadron(commands: &mut PythiaCommands, other: Side) {
    commands.set("One beam is pointlike, so there are no further scatterings.", &["PartonLevel:MPI = off"]);
    let direct_photon = ["Photon:ProcessType = 3", "Photon:ProcessType = 2"][other.beam];
    if is_charged_lepton(other.code) && other.gives_only(PHOTON) {
        let flux = ["PDF:beamA2gamma = on", "PDF:beamB2gamma = on"][other.beam];
        commands.set("The lepton gives a photon, which is not resolved.", &[flux, direct_photon]);
        return commands.set(
            "At the first event that fails a cut on that photon, Pythia would stop as at the end of the file.",
            &["Photon:sampleQ2 = off", "Photon:Wmin = 5"],
        );
    }
    if !other.gives_only(other.code) {
        let codes: Vec<String> = other.intake.others.iter().map(i32::to_string).collect();
        commands.warn(format!(
            "Pythia will reject the events in which the beam {} does not itself collide; it gives the particles {}, \
             so shower each of those as a file of its own",
            other.code,
            crate::text::some_of(&codes)
        ));
    }
    if other.code == PHOTON {
        commands.set("The photon is not resolved.", &[direct_photon]);
    } else {
        commands.set(
            "The lepton neither radiates nor takes recoil.",
            &["PDF:lepton = off", "SpaceShower:dipoleRecoil = on"],
        );
    }
    if !other.has_full_energy(ROUNDING) {
        commands.set("It need not have just the energy of its beam.", &["LesHouches:matchInOut = off"]);
    }
    if let Some([least, greatest]) = other.intake.energies.filter(|_| !other.has_full_energy(HARMLESS)) {
        commands.warn(format!(
            "the beam {} collides with {least:.4} to {greatest:.4} GeV, but Pythia takes it to have {} GeV, and so will \
             move each event along the beams; use only its quantities that such a boost keeps",
            other.code, other.energy
        ));
    }
}
