//! The soft rates w_k at one time, integrated over z and φ for every pair of partons, as in Eq. (A25).
//!
//! The integral is a lattice rule with a random shift, so it is unbiased. The lattice is laid out in the emission angle
//! and shared by all emitters, so that the wide-angle terms of two partons in one jet cancel outright in ΔV_Re.

use crate::color::Dipoles;
use crate::kinematics::Partons;
use crate::random::Random;
use crate::shower::physics::SplittingPoint;
use crate::splitting::{Emitter, Scale, Splittings};

/// The azimuth advances by the golden angle from point to point; these are its sine and cosine.
const TURN: (f64, f64) = (0.675_490_294_261_523_8, -0.737_368_878_078_319_7);

/// The step in the logarithm of the energy fraction. Halving it no longer lowers the noise.
const SPACING: f64 = 0.8;

/// A point of the lattice.
#[derive(Clone, Copy)]
struct LatticePoint {
    /// The energy fraction of the gluon, over that of one at a wide angle.
    size: f64,
    azimuth: (f64, f64),
}

fn lattice(spacing: f64, random: &mut Random) -> impl Iterator<Item = LatticePoint> + Clone + use<> {
    let growth = spacing.exp();
    let first = LatticePoint { size: (spacing * random.uniform()).exp(), azimuth: random.azimuth() };
    let next = move |&LatticePoint { size, azimuth: (sin, cos) }: &LatticePoint| {
        Some(LatticePoint { size: size * growth, azimuth: (sin * TURN.1 + cos * TURN.0, cos * TURN.1 - sin * TURN.0) })
    };
    std::iter::successors(Some(first), next)
}

/// The lattice has `fineness` times the usual number of points.
pub fn integrate_soft_rates(
    splittings: &Splittings,
    partons: &Partons,
    emitters: &[Emitter],
    scale: Scale,
    fineness: f64,
    random: &mut Random,
    dipoles: &mut Dipoles,
) {
    let spacing = SPACING / fineness;
    let lattice = lattice(spacing, random);
    dipoles.reset(partons.outgoing_flavors());
    for emitter in emitters {
        let sums = dipoles.of_emitter(emitter.parton);
        let (unit, shift) = if emitter.is_incoming {
            (splittings.ordering.incoming_boundary(emitter.own_y(scale)), 0.0)
        } else {
            let wide_angle = splittings.ordering.outgoing_wide_angle(emitter.a, emitter.own_y(scale));
            (wide_angle, wide_angle)
        };
        let mut plane = None;
        for LatticePoint { size, azimuth } in
            lattice.clone().take_while(|point| unit > 0.0 && unit * point.size - shift < 1.0)
        {
            let zeta = unit * size - shift;
            let Some(point) = SplittingPoint::new(splittings, emitter, scale, zeta) else { continue };
            let rates = point.gluon_rates();
            let map = point.map_keeping_plane(partons, azimuth, &mut plane);
            map.angles(partons, emitter.parton).add_to(rates.soft * unit * size * spacing, sums);
        }
    }
}
