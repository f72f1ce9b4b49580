//! The soft rates w_k at one time, integrated over z and φ for every pair of partons.
//!
//! The integral is a lattice rule with a random shift, so it is unbiased. The lattice is laid out in the emission angle
//! and shared by all emitters, so that the wide-angle terms of two partons in one jet cancel outright in ΔV_Re.

use super::Shower;
use super::kernels::{Emitter, Scale};
use crate::color::Dipoles;
use crate::hard::Ordering;
use crate::kinematics::{Partons, TransversePlane};
use crate::random::Random;
use std::f64::consts::TAU;

/// The azimuth advances by the golden angle from point to point; these are its sine and cosine.
const TURN: (f64, f64) = (0.675_490_294_261_523_8, -0.737_368_878_078_319_7);

/// The step in the logarithm of the energy fraction. Halving it no longer lowers the noise.
const SPACING: f64 = 0.8;

impl Shower {
    pub(super) fn integrate_soft_rates(
        &self,
        (partons, emitters): (&Partons, &[Emitter]),
        scale: Scale,
        random: &mut Random,
        dipoles: &mut Dipoles,
    ) {
        let growth = SPACING.exp();
        let first = ((SPACING * random.uniform()).exp(), (TAU * random.uniform()).sin_cos());
        let next = |&(size, (sin, cos)): &(f64, (f64, f64))| {
            Some((size * growth, (sin * TURN.1 + cos * TURN.0, cos * TURN.1 - sin * TURN.0)))
        };
        dipoles.reset((0..partons.len()).map(|parton| partons.outgoing_flavor(parton)));
        for emitter in emitters {
            let (l, sums) = (emitter.index, dipoles.of_emitter(emitter.index));
            let is_incoming = l < partons.incoming;
            // About the ζ of a gluon at the widest angle. For an incoming parton it is the least ζ there is.
            let y = scale.mu2 * emitter.y_per_virtuality;
            let unit = match (self.settings.ordering, is_incoming) {
                (Ordering::Lambda, true) => y * emitter.reach / (1.0 + y * emitter.reach),
                (Ordering::Lambda, false) => emitter.a * y * emitter.reach,
                (Ordering::Kt, true) => 0.5 * ((y * y + 4.0 * y).sqrt() - y),
                (Ordering::Kt, false) => (emitter.a * y).sqrt(),
            };
            let shift = if is_incoming { 0.0 } else { unit };
            let mut plane = None;
            for (size, azimuth) in
                std::iter::successors(Some(first), next).take_while(|point| unit > 0.0 && unit * point.0 - shift < 1.0)
            {
                let zeta = unit * size - shift;
                let found = if is_incoming {
                    let point = self.initial_point(emitter, scale, zeta);
                    point.map(|point| (point.gluon_rates(emitter.flavor), point.map(partons, l, azimuth)))
                } else {
                    self.final_point(emitter, scale, zeta).map(|point| {
                        let new_plane = || TransversePlane::new(partons.momenta[l], partons.total, emitter.a);
                        (point.gluon_rates(emitter.flavor), point.map(*plane.get_or_insert_with(new_plane), azimuth))
                    })
                };
                if let Some((rates, map)) = found {
                    map.angles(partons, l).add_to(rates.soft * unit * size * SPACING, sums);
                }
            }
        }
    }
}
