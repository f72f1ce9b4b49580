//! What the numbers of a set say of its hadron: its valence quarks, and the flavours that it has at all.

use super::Pdf;
use super::info::Info;
use crate::error::Result;
use crate::qcd::Flavor;

/// In GeV: the valence quarks are counted at this scale, or at the nearest one of the grid.
const COUNTING_SCALE: f64 = 10.0;
/// A proton has less than 2% of its valence quarks at smaller x, where fits are not constrained.
const LEAST_X: f64 = 1e-5;
const STEPS: usize = 200;
/// An x f below this is 0. ForcePositive puts 1e-10 in place of 0.
const LEAST_DENSITY: f64 = 1e-8;

/// The numbers of u and d valence quarks, by which other sets are known.
const OTHERS: [([f64; 2], &str); 7] = [
    ([1.0, -1.0], "a pion"),
    ([-1.0, 1.0], "a pion"),
    ([1.0, 0.0], "a kaon"),
    ([1.0, 2.0], "a neutron"),
    ([1.45, 1.55], "the mean nucleon of a nucleus"),
    ([-2.0, -1.0], "an antiproton"),
    ([0.0, 0.0], "a photon, a pomeron or a set of fragmentation functions"),
];
/// How far each number may be from those.
const RESEMBLANCE: f64 = 0.2;

impl Pdf {
    /// Evenly spaced values of ln x, and their distance.
    fn ln_x_points(&self) -> (impl Iterator<Item = f64> + Clone, f64) {
        let step = -self.x_min().max(LEAST_X).ln() / STEPS as f64;
        ((0..STEPS).map(move |index| -step * (index as f64 + 0.5)), step)
    }

    /// ∫ dx (q − q̄) for u and for d.
    fn valence_numbers(&self) -> [f64; 2] {
        let [q_min, q_max] = self.q_range();
        let densities = self.at(2.0 * COUNTING_SCALE.clamp(q_min, q_max).ln());
        let (points, step) = self.ln_x_points();
        [Flavor::quark(1), Flavor::quark(0)].map(|quark| {
            let valence = |ln_x: f64| densities.xf(quark, ln_x) - densities.xf(quark.anti(), ln_x);
            step * points.clone().map(valence).sum::<f64>()
        })
    }

    /// Whether the flavour has no density even at the highest scale, as the b in a set of four flavours.
    pub fn lacks(&self, flavor: Flavor) -> bool {
        let densities = self.at(2.0 * self.q_range()[1].ln());
        self.ln_x_points().0.all(|ln_x| densities.xf(flavor, ln_x) < LEAST_DENSITY)
    }

    /// Many sets do not say what they describe, so one with the valence quarks of something else is refused. One that says
    /// `Particle: 2212`, or is like nothing known, gets a warning.
    pub(super) fn check_proton(&mut self, info: &Info) -> Result<()> {
        let numbers = self.valence_numbers();
        if are_those_of_a_proton(numbers) {
            return Ok(());
        }
        let [up, down] = numbers;
        let what = format!("the PDF set has {up:.1} u and {down:.1} d valence quarks, where a proton has 2 and 1");
        let is_like = |other: [f64; 2]| (0..2).all(|quark| (numbers[quark] - other[quark]).abs() < RESEMBLANCE);
        match OTHERS.iter().find(|other| is_like(other.0)) {
            Some((_, other)) if info.text("Particle").is_none() => {
                let cure = "choose a proton set, or add `Particle: 2212` to that file to use this one as a proton's";
                Err(info.fault("Particle", format!("{what}; it looks like {other}")).help(cure))
            }
            _ => {
                self.warnings.push(format!("{what}; it is used as a proton's all the same"));
                Ok(())
            }
        }
    }
}

/// The ranges are wide, since a grid may end early in x.
fn are_those_of_a_proton([up, down]: [f64; 2]) -> bool {
    (2.0..3.9).contains(&(up + down)) && (0.35..0.7).contains(&(down / up))
}
