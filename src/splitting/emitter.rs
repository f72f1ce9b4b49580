//! The numbers of one parton that do not change between two splittings.

use super::beam_recoil::BeamRecoil;
use super::ordering::Ordering;
use super::time::{Clock, Scale};
use crate::kinematics::{Massive, Momentum, Partons, TransversePlane};
use crate::qcd::{Flavor, Parton};

/// A particle with a smaller 1 − μ, which is about twice its velocity, is at rest but for rounding.
const AT_REST: f64 = 1e-6;

#[derive(Clone, Copy)]
pub struct Emitter {
    pub parton: Parton,
    pub flavor: Flavor,
    /// Whether it comes from a beam.
    pub is_incoming: bool,
    pub is_in_antiproton: bool,
    /// See [`Ordering::stretch`].
    pub stretch: f64,
    /// 1/(2 p_l·Q), so that y is v times this: Eqs. (29) and (30).
    pub y_per_virtuality: f64,
    /// Q²/(2 p_l·Q)
    pub a: f64,
    /// For a particle with a mass, the two above are those of a light-like p_l, and its momentum is p_l + μ n.
    pub mu: f64,
    /// Whether such a particle has spin ½.
    pub is_fermion: bool,
    /// ln η and ln `stretch`, for an incoming parton.
    pub ln_eta: f64,
    pub ln_stretch: f64,
    pub kt2_max: f64,
    /// For an outgoing parton in deep inelastic scattering.
    pub beam_recoil: Option<BeamRecoil>,
}

impl Emitter {
    /// Sets `emitters` to one for each parton.
    pub fn list(partons: &Partons, clock: &Clock, ordering: Ordering, emitters: &mut Vec<Self>) {
        let total = partons.radiating_total();
        let q2 = total.dot(total);
        let emitter = |parton: Parton| {
            let momentum = partons.momenta[parton];
            let is_incoming = parton.index() < partons.leg_count();
            let stretch = ordering.stretch(clock.reach(momentum));
            let y_per_virtuality = 0.5 / momentum.dot(total);
            Self {
                parton,
                flavor: partons.flavors[parton],
                is_incoming,
                is_in_antiproton: is_incoming && partons.in_antiproton[parton],
                stretch,
                y_per_virtuality,
                a: q2 * y_per_virtuality,
                mu: 0.0,
                is_fermion: false,
                ln_eta: if is_incoming { partons.eta[parton].ln() } else { 0.0 },
                ln_stretch: if is_incoming { stretch.ln() } else { 0.0 },
                kt2_max: partons.kt_limit(parton).map_or(clock.kt2_max, |limit| limit * limit),
                beam_recoil: None,
            }
        };
        emitters.clear();
        emitters.extend(partons.all().map(emitter));
        for particle in &partons.massive {
            emitters[particle.parton].give_mass(particle, partons);
        }
        if let Some(stand_in) = partons.bystanders.stand_in {
            for emitter in &mut emitters[partons.incoming..] {
                emitter.beam_recoil = Some(BeamRecoil::new(partons, stand_in, emitter.light_like(partons), emitter.a));
            }
        }
    }

    /// In the rest frame of Q, p_l has the energy (E + |p|)/2, and μ = (E − |p|)/(E + |p|).
    fn give_mass(&mut self, particle: &Massive, partons: &Partons) {
        let total = partons.radiating_total();
        let q2 = total.dot(total);
        let energy = partons.momenta[self.parton].dot(total);
        let mass2 = particle.mass * particle.mass * q2;
        self.y_per_virtuality = 1.0 / (energy + (energy * energy - mass2).max(0.0).sqrt());
        self.a = q2 * self.y_per_virtuality;
        let mu = mass2 * self.y_per_virtuality * self.y_per_virtuality;
        self.mu = if mu < 1.0 - AT_REST { mu } else { 1.0 };
        self.is_fermion = particle.is_fermion();
    }

    /// The own scale and the own y are those of `ordering`'s documentation.
    #[inline]
    pub fn own_scale(&self, scale: Scale) -> f64 {
        self.stretch * scale.mu2
    }

    #[inline]
    pub fn own_y(&self, scale: Scale) -> f64 {
        self.own_scale(scale) * self.y_per_virtuality
    }

    /// For an incoming parton: the flavour that has its density in a proton.
    #[inline]
    pub fn in_proton(&self) -> Flavor {
        self.flavor.in_proton(self.is_in_antiproton)
    }

    /// For an outgoing parton.
    #[inline]
    pub fn plane(&self, partons: &Partons) -> TransversePlane {
        TransversePlane::new(self.light_like(partons), partons.radiating_total(), self.a)
    }

    /// p_l
    #[inline]
    fn light_like(&self, partons: &Partons) -> Momentum {
        let momentum = partons.momenta[self.parton];
        if self.mu == 0.0 {
            return momentum;
        }
        (momentum - partons.radiating_total() * (self.mu / self.a)) * (1.0 / (1.0 - self.mu))
    }
}
