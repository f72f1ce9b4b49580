//! What Pythia must be told of the outgoing particles: those that it does not know, and coloured ones that live long
//! enough to end up in hadrons.

use super::codes::{is_in_pythia, is_squark};
use super::commands::{PythiaCommands, UNCHECKED};
use super::slha::Slha;
use crate::hard::{Contents, Species};

const TOP: i32 = 6;
const HEAVY_HIGGS_BOSONS: [i32; 3] = [35, 36, 37];
const GLUINO: i32 = 1_000_021;
/// In GeV. It is Pythia's `RHadrons:maxWidth`: a narrower particle hadronises before it decays.
const LONG_LIVED: f64 = 0.2;
const TRIPLET: [bool; 2] = [true, false];
const OCTET: [bool; 2] = [true, true];

/// One kind of particle, as Pythia will see it.
struct Kind<'a> {
    code: i32,
    species: Species,
    slha: &'a Slha,
}

impl Kind<'_> {
    fn is_unknown(&self) -> bool {
        !is_in_pythia(self.code) && !self.slha.charges.contains_key(&self.code)
    }

    fn colors(&self) -> [bool; 2] {
        match self.code {
            GLUINO => OCTET,
            code if is_squark(code) => TRIPLET,
            _ => self.species.colors,
        }
    }

    /// Three times its charge. For an unknown particle it is the least that lets it form hadrons.
    fn charge(&self) -> i32 {
        const LEPTOQUARK: i32 = 42;
        let is_up_type = self.code % 2 == 0 && self.code != LEPTOQUARK;
        let usual = match self.colors() {
            TRIPLET if is_up_type && is_in_pythia(self.code) => 2,
            TRIPLET => -1,
            [false, true] => 1,
            _ => 0,
        };
        self.slha.charges.get(&self.code).copied().unwrap_or(usual)
    }

    /// Whether it is coloured, and may still be there when Pythia hadronises.
    fn may_form_hadrons(&self) -> bool {
        let has_no_default_decay = self.code == GLUINO || is_squark(self.code) || !is_in_pythia(self.code);
        let is_long_lived = match self.slha.decays.get(&self.code) {
            Some(table) => table.width < LONG_LIVED || (has_no_default_decay && !table.has_channels),
            None => has_no_default_decay,
        };
        self.species.is_final && self.colors() != [false; 2] && self.code != TOP && is_long_lived
    }

    fn needs_higgs_model(&self) -> bool {
        let has_channels = self.slha.decays.get(&self.code).is_some_and(|table| table.has_channels);
        HEAVY_HIGGS_BOSONS.contains(&self.code) && self.species.is_final && !has_channels
    }

    /// The setting that makes Pythia build hadrons around such a particle. Each takes only one code.
    fn hadron_key(&self) -> Option<&'static str> {
        match (self.colors(), self.charge()) {
            (OCTET, 0) => Some("RHadrons:idGluino"),
            (TRIPLET, 2) => Some("RHadrons:idStop"),
            (TRIPLET, -1) => Some("RHadrons:idSbottom"),
            _ => None,
        }
    }
}

pub fn set(commands: &mut PythiaCommands, contents: &Contents, header: &str) {
    let slha = &Slha::read(header);
    let kinds: Vec<Kind> = contents.species.iter().map(|(&code, &species)| Kind { code, species, slha }).collect();
    kinds.iter().filter(|kind| kind.is_unknown()).for_each(|kind| declare(commands, kind));
    let has_final_top = contents.species.get(&TOP).is_some_and(|top| top.is_final);
    if has_final_top && slha.decays.get(&TOP).is_some_and(|table| table.width == 0.0) {
        commands.set(
            "The header makes the top quark stable. Pythia takes its own data for that and for the Higgs boson.",
            &["SLHA:minMassSM = 200"],
        );
    }
    if kinds.iter().any(Kind::needs_higgs_model) {
        commands.set("Further Higgs bosons decay as in Pythia's own model of two doublets.", &["Higgs:useBSM = on"]);
    }
    set_hadrons(commands, kinds.iter().filter(|kind| kind.may_form_hadrons()).collect());
}

fn declare(commands: &mut PythiaCommands, kind: &Kind) {
    let Kind { code, species: Species { mass, is_final, .. }, .. } = kind;
    let charge = kind.charge();
    let color = match kind.colors() {
        OCTET => 2,
        [color, anticolor] => i32::from(color) - i32::from(anticolor),
    };
    commands.set(
        "A particle that Pythia does not know: its names, 2s + 1 or 0, three times its charge, its colour and its mass.",
        &[&format!("{code}:new = X{code} X{code}bar 0 {charge} {color} {mass}")],
    );
    if *is_final {
        commands.set("That charge is a guess.", &[UNCHECKED]);
        commands.warn(format!(
            "Pythia does not know the particle {code}, so it is declared as stable, with the charge {charge}/3; correct \
             that in the command file, or give the header its QNUMBERS and DECAY blocks"
        ));
    }
}

fn set_hadrons(commands: &mut PythiaCommands, kinds: Vec<&Kind>) {
    let mut keys = Vec::new();
    for kind in kinds {
        let code = kind.code;
        let Some(key) = kind.hadron_key().filter(|key| !keys.contains(key)) else {
            commands.warn(format!(
                "Pythia cannot put the particle {code} into hadrons, and will lose its events unless it decays; give \
                 the header a DECAY block with its channels"
            ));
            continue;
        };
        if keys.is_empty() {
            commands.set("Coloured particles that live long end up in hadrons.", &["RHadrons:allow = on"]);
        }
        keys.push(key);
        commands.push(&format!("{key} = {code}"));
        if kind.slha.decays.get(&code).is_some_and(|table| table.width >= LONG_LIVED) {
            commands.warn(format!(
                "the header gives the particle {code} a width but no decays, so Pythia will lose events unless it can \
                 work those out; add the channels to its DECAY block, or set the width to 0"
            ));
        }
    }
}
