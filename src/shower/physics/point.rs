//! The splittings that one parton can make at one point (t, z): their rates λ_lk of Eq. (A4), and their daughters.
//!
//! An incoming and an outgoing parton have other kernels and other momentum maps. This is the one place that tells them
//! apart.

use super::splitting::{ColorChange, Splitting};
use crate::kinematics::{Map, MeanAngularFactor, Partons, TransversePlane};
use crate::qcd::{Flavor, N_F};
use crate::random::Random;
use crate::splitting::{Emitter, FinalPoint, GluonRates, InitialPoint, Scale, Splittings};

#[derive(Clone, Copy, PartialEq)]
pub enum Channel {
    /// A gluon is emitted, or an outgoing gluon becomes q q̄.
    Emission,
    /// An incoming parton changes its flavour.
    Conversion,
}

/// Those of [`Channel::Emission`].
#[derive(Clone, Copy)]
pub struct EmissionRates {
    pub gluon: GluonRates,
    /// That of g → q q̄, summed over flavours.
    pub pair: f64,
}

/// Those of [`Channel::Conversion`], by the [`Flavor::index`] that the parton gets.
pub type ConversionRates = [f64; Flavor::COUNT];

enum Variables<'a> {
    Outgoing(FinalPoint),
    Incoming(InitialPoint<'a>),
}

pub struct SplittingPoint<'a> {
    splittings: &'a Splittings,
    pub emitter: &'a Emitter,
    pub z: f64,
    variables: Variables<'a>,
}

impl<'a> SplittingPoint<'a> {
    /// `None` outside the phase space.
    #[inline(always)]
    pub fn new(splittings: &'a Splittings, emitter: &'a Emitter, scale: Scale, zeta: f64) -> Option<Self> {
        let variables = match emitter.is_incoming {
            true => Variables::Incoming(splittings.initial_point(emitter, scale, zeta)?),
            false => Variables::Outgoing(splittings.final_point(emitter, scale, zeta)?),
        };
        Some(Self { splittings, emitter, z: 1.0 - zeta, variables })
    }

    #[inline(always)]
    pub fn kt2(&self) -> f64 {
        match &self.variables {
            Variables::Incoming(point) => point.kt2,
            Variables::Outgoing(point) => point.kt2,
        }
    }

    #[inline(always)]
    pub fn gluon_rates(&self) -> GluonRates {
        match &self.variables {
            Variables::Incoming(point) => point.gluon_rates(self.emitter),
            Variables::Outgoing(point) => point.gluon_rates(self.emitter),
        }
    }

    #[inline(always)]
    pub fn emission_rates(&self) -> EmissionRates {
        let pair = match &self.variables {
            Variables::Incoming(_) => 0.0,
            Variables::Outgoing(point) => self.splittings.pair_rate(point, self.emitter),
        };
        EmissionRates { gluon: self.gluon_rates(), pair }
    }

    #[inline(always)]
    pub fn conversion_rates(&self) -> ConversionRates {
        match &self.variables {
            Variables::Incoming(point) => self.splittings.conversion_rates(point, self.emitter),
            Variables::Outgoing(_) => [0.0; Flavor::COUNT],
        }
    }

    /// For a massless emitter.
    #[inline(always)]
    pub fn mean_angles(&self) -> MeanAngularFactor {
        match &self.variables {
            Variables::Incoming(point) => point.mean_angles(),
            Variables::Outgoing(point) => point.mean_angles(),
        }
    }

    /// The momentum map for a massless new parton. `azimuth` is its sine and cosine.
    #[inline(always)]
    pub fn map(&self, partons: &Partons, azimuth: (f64, f64)) -> Map {
        self.map_keeping_plane(partons, azimuth, &mut None)
    }

    /// The same. All points of an outgoing emitter have one transverse plane, which is worked out only if `plane` lacks it.
    #[inline(always)]
    pub fn map_keeping_plane(
        &self,
        partons: &Partons,
        azimuth: (f64, f64),
        plane: &mut Option<TransversePlane>,
    ) -> Map {
        match &self.variables {
            Variables::Incoming(point) => point.map(partons, self.emitter.parton, azimuth),
            Variables::Outgoing(point) => point.map(*plane.get_or_insert_with(|| self.emitter.plane(partons)), azimuth),
        }
    }

    #[inline(always)]
    fn splitting(&self, map: Map, flavors: [Flavor; 2], change: ColorChange) -> Splitting {
        Splitting { emitter: self.emitter.parton, map, z: self.z, kt2: self.kt2(), flavors, change }
    }

    #[inline(always)]
    pub fn emit_gluon(&self, map: Map) -> Splitting {
        self.splitting(map, [self.emitter.flavor, Flavor::GLUON], ColorChange::Emission)
    }

    /// g → q q̄, with the flavour drawn by its rate. `map` serves only if all quarks are massless.
    #[inline]
    pub fn make_pair(&self, partons: &Partons, map: Map, random: &mut Random) -> Splitting {
        let massless = (Flavor::quark(random.below(N_F)), map);
        let (quark, map) = self.pair_with_masses(partons, random).unwrap_or(massless);
        self.splitting(map, [quark, quark.anti()], ColorChange::GluonToPair { becomes_quark: true })
    }

    /// The rates with masses do not depend on the azimuth, so that is drawn anew.
    fn pair_with_masses(&self, partons: &Partons, random: &mut Random) -> Option<(Flavor, Map)> {
        let masses = self.splittings.quark_masses;
        let (Variables::Outgoing(point), false) = (&self.variables, masses.is_none()) else { return None };
        let quark = Flavor::quark(random.pick(self.splittings.pair_rates(*point, self.emitter).into_iter()));
        Some((quark, point.pair_map(self.emitter.plane(partons), masses.of(quark), random.azimuth())))
    }

    /// A change of flavour, drawn by these `rates`. `None` for an outgoing parton.
    #[inline]
    pub fn convert(&self, partons: &Partons, rates: ConversionRates, random: &mut Random) -> Option<Splitting> {
        let Variables::Incoming(point) = &self.variables else { return None };
        let new = Flavor::from_index(random.pick(rates.into_iter()));
        let (emitted, change) = if new.is_gluon() {
            (self.emitter.flavor.anti(), ColorChange::QuarkToGluon)
        } else {
            (new, ColorChange::GluonToPair { becomes_quark: new.is_antiquark() })
        };
        let map =
            point.conversion_map(partons, self.emitter, self.splittings.quark_masses.of(emitted), random.azimuth());
        Some(self.splitting(map, [new, emitted], change))
    }
}
