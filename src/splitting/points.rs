//! The rates λ_lk of Eq. (A4) at one point (t, z) of the phase space of a splitting.

use super::emitter::Emitter;
use super::guards::GuardedDensity;
use super::kernels::{
    GluonRates, conversion_kernel, final_gluon_kernels, initial_gluon_kernels, massive_gluon_kernels,
    massive_pair_kernel, pair_kernel,
};
use super::splittings::Splittings;
use super::time::Scale;
use crate::kinematics::{FinalMap, FinalVariables, InitialMap, Map, MeanAngularFactor, Partons, TransversePlane};
use crate::pdf::AtScale;
use crate::qcd::{Flavor, N_F, Parton};

#[derive(Clone, Copy)]
pub struct FinalPoint {
    variables: FinalVariables,
    pub kt2: f64,
    /// α_s/2π, times the ratio of densities if a leg recoils.
    coupling: f64,
}

pub struct InitialPoint<'a> {
    y: f64,
    z: f64,
    pub kt2: f64,
    /// α_s/2π
    coupling: f64,
    pdf: AtScale<'a>,
    ln_new_eta: f64,
    old: GuardedDensity,
}

impl Splittings {
    /// v and k_T² = `fraction` × v, if the cuts on k_T allow them.
    #[inline]
    fn virtuality_and_kt2(&self, emitter: &Emitter, scale: Scale, fraction: f64) -> Option<(f64, f64)> {
        let (v, kt2) = self.ordering.virtuality_and_kt2(emitter.own_scale(scale), fraction);
        (fraction > 0.0 && self.allows_kt2(kt2, emitter.kt2_max)).then_some((v, kt2))
    }

    /// With y of Eq. (29) and z of Eq. (31). `None` outside the phase space.
    #[inline(always)]
    pub fn final_point(&self, emitter: &Emitter, scale: Scale, zeta: f64) -> Option<FinalPoint> {
        let (v, kt2) = self.virtuality_and_kt2(emitter, scale, zeta * (1.0 - zeta))?;
        let variables = FinalVariables::new(emitter.a, v * emitter.y_per_virtuality, 1.0 - zeta, emitter.mu)?;
        let mut coupling = self.coupling(kt2);
        if let Some(recoil) = &emitter.beam_recoil {
            coupling *= recoil.density_ratio(&self.pdf, &variables, v);
        }
        Some(FinalPoint { variables, kt2, coupling })
    }

    /// With y of Eq. (30) and z of Eq. (33). `None` outside the phase space, or for a leg without density.
    #[inline]
    pub fn initial_point(&self, leg: &Emitter, scale: Scale, zeta: f64) -> Option<InitialPoint<'_>> {
        let (v, kt2) = self.virtuality_and_kt2(leg, scale, zeta)?;
        let y = v * leg.y_per_virtuality;
        let z = 1.0 - zeta;
        if z <= 0.0 || z * (1.0 + y) >= 1.0 {
            return None;
        }
        let ln_new_eta = leg.ln_eta - z.ln();
        if ln_new_eta >= 0.0 {
            return None;
        }
        let ln_v = if self.ordering.fixes_virtuality() { leg.ln_stretch + scale.ln_mu2 } else { v.ln() };
        let pdf = self.pdf.at(ln_v);
        let old = self.guarded_density(leg.flavor, kt2, || pdf.xf(leg.in_proton(), leg.ln_eta))?;
        Some(InitialPoint { y, z, kt2, coupling: self.coupling(kt2), pdf, ln_new_eta, old })
    }

    /// The rate λ_ll at which the leg becomes each other flavour, by [`Flavor::index`].
    pub fn conversion_rates(&self, point: &InitialPoint, leg: &Emitter) -> [f64; Flavor::COUNT] {
        let old = leg.flavor;
        let kernel = point.coupling * conversion_kernel(old, point.z, point.y);
        let mut rates = [0.0; Flavor::COUNT];
        if old.is_gluon() {
            let densities = point.pdf.all_xf(point.ln_new_eta);
            for new in Flavor::all().filter(|new| !new.is_gluon() && self.clears_mass(*new, point.kt2)) {
                rates[new.index()] = kernel * point.old.ratio(densities[new.in_proton(leg.is_in_antiproton).index()]);
            }
        } else {
            rates[Flavor::GLUON.index()] = kernel * point.old.ratio(point.pdf.xf(Flavor::GLUON, point.ln_new_eta));
        }
        if !self.quark_masses.is_none() {
            self.close_massive_conversions(point, leg, &mut rates);
        }
        rates
    }

    /// A conversion that leaves a massive quark keeps its rate wherever there is room for that mass.
    fn close_massive_conversions(&self, point: &InitialPoint, leg: &Emitter, rates: &mut [f64; Flavor::COUNT]) {
        for new in Flavor::all() {
            let mass = self.quark_masses.of(if new.is_gluon() { leg.flavor } else { new });
            if mass > 0.0 && InitialMap::kt2_share(point.variables(leg, mass)) <= 0.0 {
                rates[new.index()] = 0.0;
            }
        }
    }

    /// That of g → q q̄, summed over flavours.
    #[inline]
    pub fn pair_rate(&self, point: &FinalPoint, emitter: &Emitter) -> f64 {
        if !emitter.flavor.is_gluon() || emitter.mu > 0.0 {
            0.0
        } else if self.quark_masses.is_none() {
            point.coupling * pair_kernel(&point.variables)
        } else {
            self.pair_rates(*point, emitter).iter().sum()
        }
    }

    /// The same for each [`Flavor::quark`].
    #[inline(never)]
    pub fn pair_rates(&self, point: FinalPoint, gluon: &Emitter) -> [f64; N_F] {
        let inverse_virtuality = gluon.y_per_virtuality / point.variables.y;
        let mass2_share = |kind: usize| self.quark_masses.of(Flavor::quark(kind)).powi(2) * inverse_virtuality;
        std::array::from_fn(|kind| point.coupling * massive_pair_kernel(&point.variables, mass2_share(kind)))
    }
}

impl FinalPoint {
    #[inline(always)]
    pub fn gluon_rates(&self, emitter: &Emitter) -> GluonRates {
        let kernels = if emitter.mu > 0.0 {
            massive_gluon_kernels(emitter.flavor.casimir(), emitter.is_fermion, self.variables)
        } else {
            final_gluon_kernels(emitter.flavor, &self.variables)
        };
        kernels.times(self.coupling)
    }

    /// `azimuth` is its sine and cosine.
    #[inline]
    pub fn map(&self, plane: TransversePlane, azimuth: (f64, f64)) -> Map {
        Map::Final(FinalMap::new(plane, &self.variables, azimuth))
    }

    #[inline]
    pub fn mean_angles(&self) -> MeanAngularFactor {
        MeanAngularFactor::of_outgoing(&self.variables)
    }

    /// For g → Q Q̄.
    pub fn pair_map(&self, plane: TransversePlane, mass: f64, azimuth: (f64, f64)) -> Map {
        Map::Final(FinalMap::with_pair_mass(plane, &self.variables, mass * mass, azimuth))
    }
}

impl InitialPoint<'_> {
    #[inline]
    pub fn gluon_rates(&self, leg: &Emitter) -> GluonRates {
        let factor = self.coupling * self.old.ratio(self.pdf.xf(leg.in_proton(), self.ln_new_eta));
        initial_gluon_kernels(leg.flavor, self.z, self.y).times(factor)
    }

    #[inline]
    pub fn map(&self, partons: &Partons, leg: Parton, azimuth: (f64, f64)) -> Map {
        Map::Initial(InitialMap::new(partons, leg, self.y, self.z, azimuth))
    }

    #[inline]
    pub fn mean_angles(&self) -> MeanAngularFactor {
        MeanAngularFactor::of_incoming(self.y, self.z)
    }

    /// For a new parton that has this `mass`.
    pub fn conversion_map(&self, partons: &Partons, leg: &Emitter, mass: f64, azimuth: (f64, f64)) -> Map {
        Map::Initial(InitialMap::with_mass(partons, leg.parton, self.variables(leg, mass), azimuth))
    }

    /// y, z and μ of [`InitialMap`].
    fn variables(&self, leg: &Emitter, mass: f64) -> [f64; 3] {
        [self.y, self.z, mass * mass * leg.y_per_virtuality]
    }
}
