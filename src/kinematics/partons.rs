//! The momenta and flavours of an event at one shower time.

use super::particle::Particle;
use super::{Beams, Massive, Momentum};
use crate::qcd::{Flavor, Parton};

/// The colourless particles that take no recoil; `bystanders` has the method.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bystanders {
    /// Whether [`Partons::colorless`] keep their momenta.
    pub are_kept: bool,
    /// The sum of their momenta, less the stand-in.
    pub(super) offset: Momentum,
    /// r, in deep inelastic scattering.
    pub stand_in: Option<Momentum>,
}

/// {p, f} of Eq. (2). The lists are indexed by [`Parton`].
#[derive(Clone, Debug, Default)]
pub struct Partons {
    /// The incoming partons come first: a (along +z) and b, or just one.
    pub momenta: Vec<Momentum>,
    pub flavors: Vec<Flavor>,
    /// The number of incoming partons.
    pub incoming: usize,
    /// Whether this is the decay of a resonance, at rest. If that has colour, it is the one incoming parton.
    pub is_decay: bool,
    /// The partons that have a mass. None of them comes from a beam.
    pub massive: Vec<Massive>,
    /// The momentum fractions η of the [`Self::legs`], and whether their beams are antiprotons.
    pub eta: [f64; 2],
    pub in_antiproton: [bool; 2],
    /// What comes from the other beam, if only one gives a parton.
    pub colorless_leg: Momentum,
    /// Final-state particles that do not radiate. They take recoil, unless they are bystanders.
    pub colorless: Vec<Particle>,
    pub bystanders: Bystanders,
    /// The sum of all final-state momenta. Without bystanders it is Q.
    pub total: Momentum,
    /// The greatest k_T that each parton may radiate. It is empty if all have the same limit.
    pub kt_limits: Vec<f64>,
}

impl Partons {
    pub fn len(&self) -> usize {
        self.momenta.len()
    }

    #[inline]
    pub fn all(&self) -> impl Iterator<Item = Parton> + Clone + use<> {
        Parton::first(self.len())
    }

    /// The partons that come from a beam.
    #[inline]
    pub fn legs(&self) -> impl Iterator<Item = Parton> + Clone + use<> {
        Parton::first(self.leg_count())
    }

    #[inline]
    pub fn leg_count(&self) -> usize {
        if self.is_decay { 0 } else { self.incoming }
    }

    pub fn outgoing(&self) -> impl Iterator<Item = Parton> + Clone + use<> {
        (self.incoming..self.len()).map(Parton::at)
    }

    #[inline]
    pub fn as_massive(&self, parton: Parton) -> Option<&Massive> {
        self.massive.iter().find(|particle| particle.parton == parton)
    }

    #[inline]
    pub fn mass(&self, parton: Parton) -> f64 {
        self.as_massive(parton).map_or(0.0, |particle| particle.mass)
    }

    #[inline]
    pub fn is_incoming(&self, parton: Parton) -> bool {
        parton.index() < self.incoming
    }

    /// The momentum of what `leg` collides with, as the maps see it.
    #[inline]
    pub fn opposite(&self, leg: Parton) -> Momentum {
        if self.incoming == 2 { self.momenta[leg.other_leg()] } else { self.colorless_leg - self.bystanders.offset }
    }

    /// The flavour that has the density of `leg` in a proton.
    #[inline]
    pub fn in_proton(&self, leg: Parton) -> Flavor {
        self.flavors[leg].in_proton(self.in_antiproton[leg])
    }

    /// Its own limit, if it has one.
    #[inline]
    pub fn kt_limit(&self, parton: Parton) -> Option<f64> {
        self.kt_limits.get(parton.index()).copied()
    }

    pub fn clear(&mut self) {
        self.momenta.clear();
        self.flavors.clear();
        self.colorless.clear();
        self.bystanders = Bystanders::default();
        self.kt_limits.clear();
        self.massive.clear();
        self.incoming = 0;
        self.is_decay = false;
    }

    /// Like `clone_from`, but keeps the allocations.
    pub fn copy_from(&mut self, other: &Self) {
        self.momenta.clone_from(&other.momenta);
        self.flavors.clone_from(&other.flavors);
        self.colorless.clone_from(&other.colorless);
        self.kt_limits.clone_from(&other.kt_limits);
        self.massive.clone_from(&other.massive);
        self.incoming = other.incoming;
        self.is_decay = other.is_decay;
        self.eta = other.eta;
        self.in_antiproton = other.in_antiproton;
        self.colorless_leg = other.colorless_leg;
        self.bystanders = other.bystanders;
        self.total = other.total;
    }

    pub fn push(&mut self, flavor: Flavor, momentum: Momentum) {
        self.flavors.push(flavor);
        self.momenta.push(momentum);
    }

    /// `flavor` tells its colour.
    pub fn push_massive(&mut self, flavor: Flavor, particle: Particle, mass: f64) {
        self.massive.push(Massive { parton: Parton::at(self.len()), pdg: particle.pdg, mass });
        self.push(flavor, particle.momentum);
    }

    /// After a splitting of `emitter` has made quarks of this mass: the last parton, and the emitter if that is outgoing.
    pub fn note_new_quarks(&mut self, emitter: Parton, mass: f64) {
        for parton in [emitter, Parton::at(self.len() - 1)] {
            if !self.is_incoming(parton) {
                self.massive.push(Massive { parton, pdg: self.flavors[parton].pdg(), mass });
            }
        }
    }

    /// Starts an event with the two incoming partons that make up `total`, which has no transverse part.
    pub fn start_hadronic(&mut self, flavors: [Flavor; 2], total: Momentum, beams: Beams) {
        self.start_from_beams(flavors.map(Some), total, beams);
    }

    /// The same where one beam may give a colourless particle, for which `None` stands.
    pub fn start_from_beams(&mut self, flavors: [Option<Flavor>; 2], total: Momentum, beams: Beams) {
        let a = 0.5 * (total.e + total.z);
        let b = 0.5 * (total.e - total.z);
        let momenta = [Momentum::new(a, 0.0, 0.0, a), Momentum::new(b, 0.0, 0.0, -b)];
        self.clear();
        self.total = momenta[0] + momenta[1];
        for (beam, momentum) in momenta.into_iter().enumerate() {
            let Some(flavor) = flavors[beam] else {
                self.colorless_leg = momentum;
                continue;
            };
            self.eta[self.incoming] = momentum.e / beams.energies[beam];
            self.in_antiproton[self.incoming] = beams.is_antiproton(beam);
            self.push(flavor, momentum);
            self.incoming += 1;
        }
    }

    /// The flavour with every parton taken as outgoing, which is what colour sees.
    pub fn outgoing_flavor(&self, parton: Parton) -> Flavor {
        if self.is_incoming(parton) { self.flavors[parton].anti() } else { self.flavors[parton] }
    }

    pub fn outgoing_flavors(&self) -> impl Iterator<Item = Flavor> {
        self.all().map(|parton| self.outgoing_flavor(parton))
    }

    /// The first `COUNT` partons, taken as outgoing: quarks, then antiquarks, then gluons.
    #[inline]
    pub fn sorted_by_kind<const COUNT: usize>(&self) -> [Parton; COUNT] {
        let mut sorted = std::array::from_fn(Parton::at);
        sorted.sort_by_key(|&parton| {
            let flavor = self.outgoing_flavor(parton);
            (flavor.is_gluon(), flavor.is_antiquark())
        });
        sorted
    }

    pub fn particle(&self, parton: Parton) -> Particle {
        let pdg = self.as_massive(parton).map_or(self.flavors[parton].pdg(), |particle| particle.pdg);
        Particle { pdg, momentum: self.momenta[parton] }
    }

    /// The final-state partons, then the colourless particles.
    pub fn final_state(&self) -> impl Iterator<Item = Particle> + Clone {
        self.outgoing().map(|parton| self.particle(parton)).chain(self.colorless.iter().copied())
    }

    /// Applies a recoil to the whole final state but its bystanders.
    pub(super) fn recoil(&mut self, map: impl Fn(Momentum) -> Momentum) {
        for momentum in &mut self.momenta[self.incoming..] {
            *momentum = map(*momentum);
        }
        if !self.bystanders.are_kept {
            self.colorless.iter_mut().for_each(|particle| particle.momentum = map(particle.momentum));
        }
    }

    /// The largest component of Q − Σp, in units of the total energy. Not a number if any momentum is not.
    pub fn imbalance(&self) -> f64 {
        let rest = self.total - self.final_state().map(|particle| particle.momentum).sum();
        (rest.e.abs() + rest.length()) / self.total.e
    }
}
