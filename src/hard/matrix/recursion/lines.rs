//! The ways in which the quarks of a state can be joined into lines.

use super::boson::Boson;
use crate::qcd::{Flavor, Parton};

/// Both ends are taken as outgoing.
#[derive(Clone, Copy, PartialEq)]
pub struct Line {
    pub quark: Parton,
    pub antiquark: Parton,
}

impl Line {
    pub fn keeps_flavor(self, flavors: &[Flavor]) -> bool {
        flavors[self.quark] == flavors[self.antiquark].anti()
    }

    /// Whether it needs a W, with any element of the CKM matrix.
    pub fn changes_charge(self, flavors: &[Flavor]) -> bool {
        flavors[self.quark].is_up_type() != flavors[self.antiquark].is_up_type()
    }
}

/// The other way to join the ends of two lines.
pub fn crossed([first, second]: [Line; 2]) -> [Line; 2] {
    [Line { antiquark: second.antiquark, ..first }, Line { antiquark: first.antiquark, ..second }]
}

/// Whether gluons and the `boson` can give these lines their flavours.
pub fn suit(lines: &[Line], flavors: &[Flavor], boson: Boson) -> bool {
    let kept = lines.iter().filter(|line| line.keeps_flavor(flavors)).count();
    let changed = lines.iter().filter(|line| line.changes_charge(flavors)).count();
    let needs_line = boson.is_vector() && lines.is_empty();
    changed == usize::from(boson.is_w()) && kept + changed == lines.len() && !needs_line
}

/// Each set of at most two lines that has diagrams. Where there are two sets, they have the same element of the CKM
/// matrix, and opposite signs.
pub fn pairings(flavors: &[Flavor], boson: Boson) -> Vec<Vec<Line>> {
    let with = |kind: fn(Flavor) -> bool| Parton::first(flavors.len()).filter(move |parton| kind(flavors[*parton]));
    if with(Flavor::is_quark).count() != with(Flavor::is_antiquark).count() {
        return Vec::new();
    }
    let ends = with(Flavor::is_quark).zip(with(Flavor::is_antiquark));
    let lines: Vec<Line> = ends.map(|(quark, antiquark)| Line { quark, antiquark }).collect();
    let mut all = match lines[..] {
        [] | [_] => vec![lines],
        [first, second] => vec![lines, crossed([first, second]).into()],
        _ => Vec::new(),
    };
    all.retain(|lines| suit(lines, flavors, boson));
    all
}
