//! Small pieces of work to time. Each function sets one up, and returns a closure that does it once.

use crate::analysis::{Clustering, JetAlgorithm, JetDefinition, Jets};
use crate::color::{ColorMatrix, Density, Orders, Truncation};
use crate::kinematics::Momentum;
use crate::pdf::PdfSet;
use crate::qcd::{Flavor, Parton};
use crate::random::{Random, Stream};

fn random() -> Random {
    Random::new(1, 0, Stream::WarmUp)
}

/// The gluon density at a random point.
pub fn pdf_value() -> impl FnMut() -> f64 {
    let pdf = PdfSet::embedded().member(0).expect("the embedded set is valid");
    let mut random = random();
    move || pdf.at(3.0 + 12.0 * random.uniform()).xf(Flavor::GLUON, -5.0 * random.uniform())
}

/// They are spread over a range of rapidity that grows with their number, as hadrons are.
fn particles(count: usize) -> Vec<Momentum> {
    let mut random = random();
    let range = (count as f64).ln() * 2.0;
    let draw = |_| Momentum::massless(random.exponential(), range * (random.uniform() - 0.5), 6.3 * random.uniform());
    (0..count).map(draw).collect()
}

/// The thrust of so many particles.
pub fn thrust(count: usize) -> impl FnMut() -> f64 {
    let momenta = particles(count);
    move || crate::analysis::thrust(&momenta)
}

/// Anti-kT jets of so many particles.
pub fn clustering(count: usize) -> impl FnMut() -> usize {
    let mut clustering = Clustering::default();
    let mut jets = Jets::default();
    let momenta = particles(count);
    move || {
        clustering.run(JetDefinition::new(JetAlgorithm::AntiKt, 0.4), &momenta, &mut jets);
        jets.list.len()
    }
}

/// Ten LC+ emissions from a loop of four gluons, each with its overlaps and its resampling to `max_terms`.
pub fn color_emissions(max_terms: usize) -> impl FnMut() -> f64 {
    let mut matrix = ColorMatrix::default();
    let mut density = Density::default();
    let mut random = random();
    let orders = Orders::leading_only();
    matrix.clear(4);
    matrix.add_flow((0..4).map(|from| (Parton::at(from), Parton::at((from + 1) % 4))));
    matrix.fill(true, |_, _| 1.0);
    move || {
        let truncation = Truncation { i_max: 4, orders: &orders };
        density.load(&matrix, truncation);
        for partons in 4..14 {
            density.emit_gluon(Parton::at(random.below(partons)), &[1.0 / 3.0; 14], None, truncation);
            density.resample(max_terms, truncation, &mut random);
        }
        density.trace()
    }
}
