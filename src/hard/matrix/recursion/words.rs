//! Which currents the recursion needs, and how each is made of shorter ones.
//!
//! A *word* is a run of neighbours in a colour order. Its current is that of one off-shell parton that turns into them,
//! with or without the boson, which has no place in the order. Orders share the currents of their common words.

use super::boson::Boson;
use super::lines::Line;
use crate::kinematics::Momentum;
use crate::qcd::Parton;
use std::collections::BTreeMap;

/// The off-shell parton of a word. A quark or an antiquark has the number of its line.
#[derive(Clone, Copy, PartialEq)]
pub enum Carrier {
    Gluon,
    Quark(usize),
    Antiquark(usize),
}

pub struct Word {
    pub carrier: Carrier,
    pub momentum: Momentum,
    /// The parton, if the word is nothing more than that.
    pub external: Option<Parton>,
    /// The pairs of words that it can be cut into.
    pub cuts: Vec<[usize; 2]>,
    /// The same word without the boson, if the boson couples to the carrier.
    pub before_boson: Option<usize>,
    /// Whether it has all particles but the last of an order. It then has no propagator.
    pub is_amputated: bool,
}

pub struct Words<'a> {
    pub lines: &'a [Line],
    momenta: &'a [Momentum],
    boson: Boson,
    /// Each after those that it is made of.
    pub list: Vec<Word>,
    /// By its partons, and whether it has the boson. `None` for a word without a current.
    known: BTreeMap<(Vec<Parton>, bool), Option<usize>>,
}

/// That of the boson, since all `momenta` are outgoing.
pub fn missing_momentum(momenta: &[Momentum]) -> Momentum {
    momenta.iter().copied().sum::<Momentum>() * -1.0
}

impl<'a> Words<'a> {
    pub fn new(lines: &'a [Line], momenta: &'a [Momentum], boson: Boson) -> Self {
        Self { lines, momenta, boson, list: Vec::new(), known: BTreeMap::new() }
    }

    /// Adds the word that gives the amplitude of an order, where `partons` are all but its last. Returns its number.
    pub fn add_order(&mut self, partons: &[Parton]) -> Option<usize> {
        let index = self.find(partons, self.boson != Boson::Absent)?;
        self.list[index].is_amputated = true;
        Some(index)
    }

    /// `None` if the partons leave more than one line open.
    fn carrier(&self, partons: &[Parton]) -> Option<Carrier> {
        let open_end =
            |(number, line): (usize, &Line)| match [line.quark, line.antiquark].map(|end| partons.contains(&end)) {
                [true, false] => Some(Carrier::Quark(number)),
                [false, true] => Some(Carrier::Antiquark(number)),
                _ => None,
            };
        let mut open = self.lines.iter().enumerate().filter_map(open_end);
        let carrier = open.next().unwrap_or(Carrier::Gluon);
        open.next().is_none().then_some(carrier)
    }

    fn find(&mut self, partons: &[Parton], has_boson: bool) -> Option<usize> {
        let key = (partons.to_vec(), has_boson);
        if let Some(known) = self.known.get(&key) {
            return *known;
        }
        let word = self.make(partons, has_boson);
        let index = word.is_some().then_some(self.list.len());
        self.list.extend(word);
        self.known.insert(key, index);
        index
    }

    fn make(&mut self, partons: &[Parton], has_boson: bool) -> Option<Word> {
        let carrier = self.carrier(partons)?;
        let mut momentum: Momentum = partons.iter().map(|parton| self.momenta[*parton]).sum();
        if has_boson {
            momentum = momentum + missing_momentum(self.momenta);
        }
        let external = (partons.len() == 1 && !has_boson).then(|| partons[0]);
        let couples = has_boson && self.boson.is_vector() == (carrier != Carrier::Gluon);
        let before_boson = if couples { self.find(partons, false) } else { None };
        let cuts = self.cuts(partons, has_boson);
        let has_current = external.is_some() || before_boson.is_some() || !cuts.is_empty();
        has_current.then_some(Word { carrier, momentum, external, cuts, before_boson, is_amputated: false })
    }

    fn cuts(&mut self, partons: &[Parton], has_boson: bool) -> Vec<[usize; 2]> {
        let shares: &[[bool; 2]] = if has_boson { &[[true, false], [false, true]] } else { &[[false; 2]] };
        let mut cuts = Vec::new();
        for (left, right) in (1..partons.len()).map(|length| partons.split_at(length)) {
            for &[is_left, is_right] in shares {
                let both = self.find(left, is_left).zip(self.find(right, is_right));
                cuts.extend(both.map(<[usize; 2]>::from));
            }
        }
        cuts
    }
}
