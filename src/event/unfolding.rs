//! Puts the stages of an event together: each decay follows its resonance to where the shower has taken that.

use super::decays::Branch;
use super::entry::Entry;
use crate::color::{Node, Side};
use crate::hard::Born;
use crate::kinematics::{Particle, Partons};
use crate::qcd::{Flavor, Parton};

/// Les Houches colour tags conventionally start here.
const FIRST_TAG: usize = 501;

/// An outgoing particle of any stage.
#[derive(Clone, Copy)]
pub struct Piece {
    pub entry: Entry,
    /// `None` if it has no colour.
    pub flavor: Option<Flavor>,
    /// Its line in the Les Houches event, if it is still that particle.
    pub line: Option<usize>,
}

/// One stage, with the decays that follow it.
#[derive(Clone, Copy)]
pub struct Level<'a> {
    pub born: &'a Born,
    /// Its present partons.
    pub now: &'a Partons,
    /// Their colour flow, or none.
    pub flow: &'a [Node],
    /// Its decays after their showers, or none.
    pub branches: &'a [Branch],
}

impl<'a> Level<'a> {
    pub fn unshowered(born: &'a Born) -> Self {
        Self { born, now: &born.partons, flow: &[], branches: &[] }
    }

    fn of_decay(&self, index: usize) -> Self {
        let born = &self.born.decays[index].born;
        match self.branches.get(index) {
            Some(Branch { partons, flow, inner }) => Self { born, now: partons, flow, branches: inner },
            None => Self::unshowered(born),
        }
    }

    pub fn has_split(&self) -> bool {
        self.now.len() > self.born.partons.len()
    }

    /// After a splitting no light parton is any longer that of the file.
    fn line_of(&self, parton: Parton) -> Option<usize> {
        let is_heavy = self.now.as_massive(parton).is_some_and(|particle| !particle.is_light());
        let line = self.born.lines.partons.get(parton.index() - self.now.incoming);
        line.copied().filter(|_| is_heavy || !self.has_split())
    }
}

/// All outgoing particles of an event, in the laboratory. A resonance stands before its daughters.
#[derive(Default)]
pub struct Unfolded {
    pub pieces: Vec<Piece>,
    /// Those of the incoming partons.
    pub incoming_tags: [[usize; 2]; 2],
    next_tag: usize,
}

impl Unfolded {
    pub fn set(&mut self, production: Level) {
        self.pieces.clear();
        self.next_tag = FIRST_TAG;
        self.add(production, None);
    }

    /// Adds the particles of a level and of all below it, in its own frame. `mother` is a position in `pieces`.
    fn add(&mut self, level: Level, mother: Option<usize>) {
        let first = self.pieces.len();
        let tags = self.tags(level, mother);
        let partons = level.now;
        self.pieces.reserve(partons.len() + partons.colorless.len());
        if mother.is_none() {
            self.incoming_tags = Parton::INCOMING.map(|leg| if partons.is_incoming(leg) { tags(leg) } else { [0; 2] });
        }
        for parton in partons.outgoing() {
            let entry =
                Entry { mass: partons.mass(parton), tags: tags(parton), mother, ..partons.particle(parton).into() };
            self.pieces.push(Piece { entry, flavor: Some(partons.flavors[parton]), line: level.line_of(parton) });
        }
        for (position, particle) in partons.colorless.iter().enumerate() {
            let line = level.born.lines.colorless.get(position).copied();
            self.pieces.push(Piece { entry: Entry { mother, ..Entry::from(*particle) }, flavor: None, line });
        }
        for (index, decay) in level.born.decays.iter().enumerate() {
            let resonance = first + decay.place.among_outgoing(partons);
            self.pieces[resonance].entry.is_resonance = true;
            let first_product = self.pieces.len();
            self.add(level.of_decay(index), Some(resonance));
            let [before, now] = [&level.born.partons, partons].map(|partons| decay.place.momentum(partons));
            for piece in &mut self.pieces[first_product..] {
                let momentum = &mut piece.entry.particle.momentum;
                *momentum = momentum.boosted_from_rest_of(before).carried(before, now);
            }
        }
    }

    /// From a parton to its colour and anticolour tag. Each link gets a tag, and an incoming parton has the two the other
    /// way round. The links of a coloured resonance keep the tags that it has where it is made.
    fn tags<'a>(&mut self, level: Level<'a>, mother: Option<usize>) -> impl Fn(Parton) -> [usize; 2] + use<'a> {
        let Level { now, flow, .. } = level;
        let first = self.next_tag;
        self.next_tag += flow.len();
        let inherited = mother.filter(|_| now.incoming == 1).map(|mother| self.pieces[mother].entry.tags);
        let of_link = move |start: Parton| match inherited {
            Some([_, anticolor]) if start == Parton::A => anticolor,
            Some([color, _]) if flow[start].next(Side::Ket) == Parton::A => color,
            _ => first + start.index(),
        };
        move |parton| {
            let Some(node) = flow.get(parton.index()) else { return [0; 2] };
            let color = if node.has_next() { of_link(parton) } else { 0 };
            let anticolor = if node.has_prev() { of_link(node.prev(Side::Ket)) } else { 0 };
            if now.is_incoming(parton) { [anticolor, color] } else { [color, anticolor] }
        }
    }

    /// Sets `whole` to the `production` with its resonances decayed, and `resonances` to those.
    pub fn gather(&self, production: &Partons, whole: &mut Partons, resonances: &mut Vec<Particle>) {
        whole.clear();
        whole.incoming = production.incoming;
        whole.total = production.total;
        for leg in production.legs() {
            whole.push(production.flavors[leg], production.momenta[leg]);
        }
        resonances.clear();
        for Piece { entry, flavor, .. } in &self.pieces {
            match flavor {
                _ if entry.is_resonance => resonances.push(entry.particle),
                Some(flavor) if entry.mass > 0.0 => whole.push_massive(*flavor, entry.particle, entry.mass),
                Some(flavor) => whole.push(*flavor, entry.particle.momentum),
                None => whole.colorless.push(entry.particle),
            }
        }
    }
}
