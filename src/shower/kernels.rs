//! The splitting rates, per dt dz dφ/2π, with their factor α_s/2π. Throughout, ζ = 1 − z.
//!
//! The rate for a gluon from l with the partner k is w_k = `soft` × [`AngularFactor`]; its colour operator is −T_l·T_k.
//! The `collinear` rates include their Casimir.
//!
//! [`AngularFactor`]: crate::kinematics::AngularFactor

use super::Shower;
use crate::hard::{Born, MAX_PDF_RATIO, Ordering};
use crate::kinematics::{AngularFactor, FinalMap, FinalVariables, InitialMap, Momentum, Partons, TransversePlane};
use crate::pdf::AtScale;
use crate::qcd::{C_A, C_F, Flavor, N_F, T_R};

/// A leg that is or becomes c or b needs k_T² above this times m², clear of where its density vanishes.
pub const HEAVY_QUARK_MARGIN: f64 = 1.1;

/// What stays fixed during one shower.
#[derive(Clone, Copy, Default)]
pub struct Origin {
    /// Q₀ / Q₀²
    q0_scaled: Momentum,
    pub ln_q0_squared: f64,
    pub t0: f64,
    pub kt2_max: f64,
}

/// The ordering scale, Λ² or k_T², which is Q₀² e^(−t).
#[derive(Clone, Copy)]
pub struct Scale {
    pub mu2: f64,
    pub ln_mu2: f64,
}

impl Origin {
    pub fn new(born: &Born, mu_s: f64) -> Self {
        let (q0, scale2) = (born.partons.total, born.scale * born.scale);
        let ln_q0_squared = q0.dot(q0).ln();
        Self { q0_scaled: q0 * (1.0 / q0.dot(q0)), ln_q0_squared, t0: born.start_time(mu_s), kt2_max: scale2 }
    }

    #[inline]
    pub fn scale(&self, time: f64) -> Scale {
        let ln_mu2 = self.ln_q0_squared - time;
        Scale { mu2: ln_mu2.exp(), ln_mu2 }
    }
}

/// The numbers of one parton that do not change between two splittings.
#[derive(Clone, Copy)]
pub struct Emitter {
    pub index: usize,
    pub flavor: Flavor,
    /// v/Λ² = 2 p_l·Q₀/Q₀²
    pub reach: f64,
    /// 1/(2 p_l·Q), so that y = v times this.
    pub y_per_virtuality: f64,
    /// Q²/(2 p_l·Q)
    pub a: f64,
    /// ln η and ln `reach`, for an incoming parton.
    pub ln_eta: f64,
    pub ln_reach: f64,
    kt2_max: f64,
}

impl Emitter {
    pub fn list(partons: &Partons, origin: &Origin, emitters: &mut Vec<Self>) {
        let q2 = partons.total.dot(partons.total);
        emitters.clear();
        emitters.extend(partons.momenta.iter().zip(&partons.flavors).enumerate().map(|(index, (p, &flavor))| {
            let (reach, y_per_virtuality) = (2.0 * p.dot(origin.q0_scaled), 0.5 / p.dot(partons.total));
            let (ln_eta, ln_reach) =
                if index < partons.incoming { (partons.eta[index].ln(), reach.ln()) } else { (0.0, 0.0) };
            let kt2_max = partons.kt_limits.get(index).map_or(origin.kt2_max, |limit| limit * limit);
            Self { index, flavor, reach, y_per_virtuality, a: q2 * y_per_virtuality, ln_eta, ln_reach, kt2_max }
        }));
    }
}

#[derive(Clone, Copy)]
pub struct GluonRates {
    pub soft: f64,
    pub collinear: f64,
}

pub struct FinalPoint {
    pub variables: FinalVariables,
    pub kt2: f64,
    /// α_s/2π
    coupling: f64,
}

pub struct InitialPoint<'a> {
    pub y: f64,
    pub z: f64,
    pub kt2: f64,
    /// α_s/2π
    coupling: f64,
    pdf: AtScale<'a>,
    ln_new_eta: f64,
    inverse_old_xf: f64,
}

/// Either momentum map.
#[derive(Clone, Copy)]
pub enum Map {
    Final(FinalMap),
    Initial(InitialMap),
}

impl Shower {
    /// v and k_T² = `fraction` × v at a point, if the cuts on k_T allow it.
    #[inline]
    fn virtuality(&self, emitter: &Emitter, scale: Scale, fraction: f64) -> Option<(f64, f64)> {
        let (v, kt2) = match self.settings.ordering {
            Ordering::Lambda => (emitter.reach * scale.mu2, fraction * emitter.reach * scale.mu2),
            Ordering::Kt => (scale.mu2 / fraction, scale.mu2),
        };
        (fraction > 0.0 && kt2 >= self.settings.kt_min * self.settings.kt_min && kt2 <= emitter.kt2_max)
            .then_some((v, kt2))
    }

    #[inline]
    pub(super) fn final_point(&self, emitter: &Emitter, scale: Scale, zeta: f64) -> Option<FinalPoint> {
        let (v, kt2) = self.virtuality(emitter, scale, zeta * (1.0 - zeta))?;
        let variables = FinalVariables::new(emitter.a, v * emitter.y_per_virtuality, 1.0 - zeta)?;
        Some(FinalPoint { variables, kt2, coupling: self.physics.splitting_coupling(kt2) })
    }

    #[inline]
    pub(super) fn initial_point(&self, leg: &Emitter, scale: Scale, zeta: f64) -> Option<InitialPoint<'_>> {
        let (v, kt2) = self.virtuality(leg, scale, zeta)?;
        let (y, z) = (v * leg.y_per_virtuality, 1.0 - zeta);
        if z <= 0.0 || z * (1.0 + y) >= 1.0 || !self.clears_mass(leg.flavor, kt2) {
            return None;
        }
        let ln_v = if self.settings.ordering == Ordering::Lambda { leg.ln_reach + scale.ln_mu2 } else { v.ln() };
        let (pdf, ln_new_eta) = (self.physics.pdf.at(ln_v), leg.ln_eta - z.ln());
        let old_xf = if ln_new_eta < 0.0 { pdf.xf(leg.flavor, leg.ln_eta) } else { 0.0 };
        (old_xf > 0.0).then(|| {
            let coupling = self.physics.splitting_coupling(kt2);
            InitialPoint { y, z, kt2, coupling, pdf, ln_new_eta, inverse_old_xf: 1.0 / old_xf }
        })
    }

    #[inline]
    fn clears_mass(&self, flavor: Flavor, kt2: f64) -> bool {
        self.physics.heavy_mass(flavor).is_none_or(|mass| kt2 > HEAVY_QUARK_MARGIN * mass * mass)
    }

    /// The rate at which the leg becomes each other flavour, by [`Flavor::index`].
    pub(super) fn conversion_rates(&self, point: &InitialPoint, old: Flavor) -> [f64; Flavor::COUNT] {
        let kernel = point.coupling * conversion_kernel(old, point.z, point.y);
        let mut rates = [0.0; Flavor::COUNT];
        if old.is_gluon() {
            let densities = point.pdf.all_xf(point.ln_new_eta);
            for new in Flavor::all().filter(|new| !new.is_gluon() && self.clears_mass(*new, point.kt2)) {
                rates[new.index()] = kernel * point.ratio(densities[new.index()]);
            }
        } else {
            rates[Flavor::GLUON.index()] = kernel * point.ratio(point.pdf.xf(Flavor::GLUON, point.ln_new_eta));
        }
        rates
    }
}

impl FinalPoint {
    /// ```text
    /// soft    = λ 2x/(1−x)
    /// q → q g = λ C_F [ ((λ−1+y)² + 4y)/(4λ) · x(2−e)/(1−x) + (1−z) h₊ ]
    /// g → g g = λ C_A z(1−z) [1 + (1−e)²]/2                          e = 2ay / (x(1−x)(1+y)²)
    /// ```
    #[inline]
    pub fn gluon_rates(&self, flavor: Flavor) -> GluonRates {
        let FinalVariables { a, y, z, lambda, h_plus, .. } = self.variables;
        let (emitter, emitted) = self.variables.energies();
        let (ratio, e) = (emitter / emitted, 2.0 * a * y / (emitter * emitted));
        let collinear = if flavor.is_gluon() {
            lambda * C_A * z * (1.0 - z) * 0.5 * (1.0 + (1.0 - e) * (1.0 - e))
        } else {
            C_F * (((1.0 - h_plus) * (1.0 - h_plus) + y) * ratio * (2.0 - e).max(0.0) + lambda * (1.0 - z) * h_plus)
        };
        GluonRates { soft: self.coupling * 2.0 * lambda * ratio, collinear: self.coupling * collinear }
    }

    /// g → q q̄, summed over flavours: λ n_f T_R [1 − 2z(1−z)].
    #[inline]
    pub fn pair_rate(&self, flavor: Flavor) -> f64 {
        let FinalVariables { z, lambda, .. } = self.variables;
        if flavor.is_gluon() { self.coupling * lambda * N_F as f64 * T_R * (1.0 - 2.0 * z * (1.0 - z)) } else { 0.0 }
    }

    #[inline]
    pub fn map(&self, plane: TransversePlane, azimuth: (f64, f64)) -> Map {
        Map::Final(FinalMap::new(plane, &self.variables, azimuth))
    }
}

/// With u = z(1+y): C_F (1−u) for q ← q, and C_A 2(1−u)/(u(1+y)) [1 + z u(1−u)/(1−z)] for g ← g.
#[inline]
pub fn initial_collinear_kernel(flavor: Flavor, z: f64, y: f64) -> f64 {
    let u = z * (1.0 + y);
    if flavor.is_gluon() {
        C_A * 2.0 * (1.0 - u) / (u * (1.0 + y)) * (1.0 + z * u * (1.0 - u) / (1.0 - z))
    } else {
        C_F * (1.0 - u)
    }
}

/// With u = z(1+y): T_R [u² + (1−u)²] for q ← g, and C_F [1 + (1−u)²]/(u(1+y)) for g ← q.
#[inline]
pub fn conversion_kernel(old: Flavor, z: f64, y: f64) -> f64 {
    let u = z * (1.0 + y);
    if old.is_gluon() {
        C_F * (1.0 + (1.0 - u) * (1.0 - u)) / (u * (1.0 + y))
    } else {
        T_R * (u * u + (1.0 - u) * (1.0 - u))
    }
}

impl InitialPoint<'_> {
    /// f_new(η/z) / (z f_old(η)), which is the ratio of the two x f.
    #[inline]
    fn ratio(&self, new_xf: f64) -> f64 {
        (new_xf * self.inverse_old_xf).min(MAX_PDF_RATIO)
    }

    /// soft = f(η/z)/f(η) · 2/(1−z)
    #[inline]
    pub fn gluon_rates(&self, flavor: Flavor) -> GluonRates {
        let factor = self.coupling * self.ratio(self.pdf.xf(flavor, self.ln_new_eta));
        let Self { y, z, .. } = *self;
        GluonRates { soft: factor * 2.0 * z / (1.0 - z), collinear: factor * initial_collinear_kernel(flavor, z, y) }
    }

    #[inline]
    pub fn map(&self, partons: &Partons, leg: usize, azimuth: (f64, f64)) -> Map {
        Map::Initial(InitialMap::new(partons, leg, self.y, self.z, azimuth))
    }
}

/// The angular factor at one point, for any partner.
pub struct Angles<'a> {
    factors: [AngularFactor; 2],
    partons: &'a Partons,
    emitter: usize,
}

impl Angles<'_> {
    #[inline]
    pub fn of(&self, partner: usize) -> f64 {
        self.factors[usize::from(partner >= self.partons.incoming)].at(self.partons.momenta[partner])
    }

    /// Adds `factor` times the angular factor of each partner to its element of `sums`.
    #[inline]
    pub fn add_to(&self, factor: f64, sums: &mut [f64]) {
        let (incoming, outgoing) = sums.split_at_mut(self.partons.incoming);
        for (angular, sums, first) in
            [(self.factors[0], incoming, 0), (self.factors[1], outgoing, self.partons.incoming)]
        {
            sums.iter_mut().zip(&self.partons.momenta[first..]).for_each(|(sum, p)| *sum += factor * angular.at(*p));
        }
        sums[self.emitter] = 0.0;
    }
}

impl Map {
    #[inline]
    pub fn angles<'a>(&self, partons: &'a Partons, emitter: usize) -> Angles<'a> {
        let factors = match self {
            Self::Final(map) => map.angular_factors(partons.total),
            Self::Initial(map) => map.angular_factors(),
        };
        Angles { factors, partons, emitter }
    }

    /// Moves the old partons and returns the momentum of the new one.
    pub fn apply(&self, partons: &mut Partons, emitter: usize) -> Momentum {
        match self {
            Self::Final(map) => map.apply(partons, emitter),
            Self::Initial(map) => map.apply(partons, emitter),
        }
    }
}
