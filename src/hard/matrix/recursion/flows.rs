//! The colour flows of an amplitude, and what each colour order adds to them (Mangano and Parke, Phys. Rep. 200 (1991) 301).

use super::lines::{Line, crossed};
use crate::qcd::{N_C, Parton, T_R};

/// A closed loop of gluons, or one or two strings from a quark through gluons to an antiquark.
pub struct OrderedFlow {
    /// Its colour order: the strings one after the other.
    pub order: Vec<Parton>,
    /// The ends of its strings.
    strings: Vec<Line>,
}

fn permutations(partons: &[Parton]) -> Vec<Vec<Parton>> {
    let Some((&new, others)) = partons.split_last() else { return vec![Vec::new()] };
    let with_new = |order: Vec<Parton>| (0..=order.len()).map(move |at| [&order[..at], &[new], &order[at..]].concat());
    permutations(others).into_iter().flat_map(with_new).collect()
}

fn string(ends: Line, gluons: &[Parton]) -> Vec<Parton> {
    [&[ends.quark], gluons, &[ends.antiquark]].concat()
}

impl OrderedFlow {
    /// All flows of a state with these `gluons`, whose quarks can be joined into these `lines`.
    pub fn all(lines: &[Line], gluons: &[Parton]) -> Vec<Self> {
        match *lines {
            [] => {
                let (others, last) = gluons.split_at(gluons.len() - 1);
                let closed = |order: Vec<Parton>| Self { order: [&order, last].concat(), strings: Vec::new() };
                permutations(others).into_iter().map(closed).collect()
            }
            [only] => {
                let open = |order: Vec<Parton>| Self { order: string(only, &order), strings: vec![only] };
                permutations(gluons).into_iter().map(open).collect()
            }
            [first, second, ..] => {
                let both = [[first, second], crossed([first, second])];
                both.into_iter().flat_map(|strings| Self::with_two_strings(strings, gluons)).collect()
            }
        }
    }

    fn with_two_strings(strings: [Line; 2], gluons: &[Parton]) -> Vec<Self> {
        let mut flows = Vec::new();
        for gluons in permutations(gluons) {
            for (first, second) in (0..=gluons.len()).map(|length| gluons.split_at(length)) {
                let order = [string(strings[0], first), string(strings[1], second)].concat();
                flows.push(Self { order, strings: strings.into() });
            }
        }
        flows
    }

    /// Its (parton, next parton) pairs.
    pub fn links(&self) -> impl Iterator<Item = (Parton, Parton)> {
        let next = self.order.iter().cycle().skip(1);
        let pairs = self.order.iter().copied().zip(next.copied());
        pairs.filter(|(from, _)| self.strings.iter().all(|string| string.antiquark != *from))
    }

    /// Its coefficient, over the amplitude of its order with these quark `lines`. The gluon between two lines gives
    /// ½ for the strings that cross them, and −1/2N for those that follow them.
    pub fn factor(&self, lines: &[Line]) -> f64 {
        match lines {
            [] => 1.0 / T_R,
            [_] => 1.0,
            _ if lines == self.strings => -T_R / N_C,
            _ => T_R,
        }
    }
}
