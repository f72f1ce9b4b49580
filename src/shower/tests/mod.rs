mod inelastic;
mod massive;
mod quadrature;
mod reference;

use super::physics::{EmissionRates, SplittingPoint};
use super::sampling::SamplingSettings;
use super::*;
use crate::color::{Density, Limits, Orders, Roulette, Truncation};
use crate::hard::{Annihilation, Born, DijetPoint, Integrand, Physics, ScaleFactors};
use crate::keys::Table;
use crate::kinematics::{Map, Momentum};
use crate::pdf::Coupling;
use crate::qcd::{C_A, C_F, Flavor, N_C, Parton, T_R};
use crate::random::Random;
use crate::splitting::{Clock, Emitter, GluonRates, Ordering, Scale, Splittings};
use crate::testing::{assert_near, mean_and_error};
use std::f64::consts::{PI, TAU};
use std::sync::Arc;

const ALPHA_S: f64 = 0.1;
/// α_s/2π
const COUPLING: f64 = ALPHA_S / TAU;

/// One in leading colour that ends after one splitting.
fn short_shower(splittings: Arc<Splittings>, max_time: f64) -> Shower {
    let keys = ShowerKeys { max_splittings: Some(1), ..ShowerKeys::read(&Table::empty(), true).unwrap() };
    let color = ColorKeys::read(&Table::empty(), false, false).unwrap();
    let orders = Orders::leading_only();
    let sampling = SamplingSettings::new(&color, &orders, false);
    Shower::new(ShowerSettings::new(keys, &color), splittings, orders, sampling, 13000.0).leading_color(max_time)
}

fn one_real_insertion() -> Orders {
    Orders::new(&[Limits { n_delta: Some(1), n_re: Some(1), n_ipi: Some(0) }], false).unwrap()
}

/// The splittings of one Born state.
struct Bench {
    splittings: Arc<Splittings>,
    born: Born,
    clock: Clock,
    emitters: Vec<Emitter>,
}

impl Bench {
    fn new(
        ordering: Ordering,
        kt_min: f64,
        coupling: Option<Coupling>,
        fill: impl Fn(&Physics, &mut Random, &mut Born),
    ) -> Self {
        let physics = Physics::for_test();
        let (mut born, mut emitters) = (Born::default(), Vec::new());
        fill(&physics, &mut Random::for_test(1), &mut born);
        let clock = born.clock();
        Emitter::list(&born.partons, &clock, ordering, &mut emitters);
        let splittings = Arc::new(Splittings::new(ordering, kt_min, physics.pdf, coupling.unwrap_or(physics.coupling)));
        Self { splittings, born, clock, emitters }
    }

    /// With next to no cutoff.
    fn fixed_coupling(fill: impl Fn(&Physics, &mut Random, &mut Born)) -> Self {
        Self::new(Ordering::Lambda, 1e-6, Some(Coupling::fixed(ALPHA_S)), fill)
    }

    fn scale(&self, l: usize, virtuality: f64) -> Scale {
        let mu2 = virtuality / self.emitters[l].stretch;
        Scale { mu2, ln_mu2: mu2.ln() }
    }

    /// The rates for a gluon and for every other splitting, and the momentum map.
    fn point(&self, l: usize, scale: Scale, zeta: f64, phi: f64) -> Option<(GluonRates, f64, Map)> {
        let point = SplittingPoint::new(&self.splittings, &self.emitters[l], scale, zeta)?;
        let EmissionRates { gluon, pair } = point.emission_rates();
        let others = pair + point.conversion_rates().iter().sum::<f64>();
        Some((gluon, others, point.map(&self.born.partons, phi.sin_cos())))
    }

    /// Tr(Hψ) for a gluon in exact colour, and the rate of the other splittings.
    fn rates(&self, l: usize, scale: Scale, zeta: f64, phi: f64, exact: bool) -> [f64; 2] {
        let Some((rates, others, map)) = self.point(l, scale, zeta, phi) else { return [0.0; 2] };
        let mut w = vec![rates.collinear / self.emitters[l].flavor.casimir(); self.emitters.len()];
        map.angles(&self.born.partons, Parton::at(l)).add_to(rates.soft, &mut w);
        let orders = if exact { one_real_insertion() } else { Orders::leading_only() };
        let mut density = Density::default();
        let truncation = Truncation { i_max: i16::MAX, orders: &orders };
        density.load(&self.born.color, truncation);
        density.emit_gluon(Parton::at(l), &w, None, truncation);
        density.add_delta_h(Parton::at(l), &w, truncation, Roulette::none());
        [density.trace(), others]
    }

    /// |M_(n+1)|²/|M_n|² for a soft gluon: the sum over emitters of the rate, over the phase space v/16π².
    fn soft_factor(&self, q: Momentum) -> f64 {
        let partons = &self.born.partons;
        let emitter = |l: usize| {
            let p = partons.momenta[l];
            let Emitter { a, mu, is_incoming, .. } = self.emitters[l];
            if mu == 1.0 {
                return 0.0;
            }
            let (v, n) = (2.0 * p.dot(q), (partons.radiating_total() * (1.0 / a) - p) * (1.0 / (1.0 - mu)));
            let zeta = q.dot(n) / p.dot(n) + if is_incoming { q.dot(p) / p.dot(n) } else { 0.0 };
            let at = |phi: f64| {
                self.point(l, self.scale(l, v), zeta, phi).unwrap().2.apply(&mut partons.clone(), Parton::at(l))
            };
            let [cos, sin] = [0.0, 0.5 * PI].map(|phi| -(at(phi) - at(phi + PI)).dot(q));
            self.rates(l, self.scale(l, v), zeta, sin.atan2(cos), true)[0] * 16.0 * PI * PI / v
        };
        (0..partons.len()).map(emitter).sum()
    }
}

fn dijet(flavors: [i64; 4]) -> impl Fn(&Physics, &mut Random, &mut Born) {
    let flavors = flavors.map(|pdg| Flavor::from_pdg(pdg).unwrap());
    move |physics, random, born| {
        DijetPoint { flavors, pt: 400.0, rapidities: [1.1, -0.4] }.fill(physics, ScaleFactors::ONE, random, born)
    }
}

#[test]
fn the_kernels_reach_dglap_at_small_virtuality() {
    let (bench, v) = (Bench::fixed_coupling(dijet([2, 21, 2, 21])), 0.01);
    let rates = |l: usize, z: f64| bench.rates(l, bench.scale(l, v), 1.0 - z, 1.0, true).map(|rate| rate / COUPLING);
    let ratio = |leg: usize, new: Flavor, z: f64| {
        let (pdf, ln_eta) = (bench.splittings.pdf.at(v.ln()), bench.emitters[leg].ln_eta);
        pdf.xf(new, ln_eta - z.ln()) / pdf.xf(bench.emitters[leg].flavor, ln_eta)
    };
    for z in [0.3, 0.55, 0.9] {
        let (p_qq, p_qg) = (|z: f64| C_F * (1.0 + z * z) / (1.0 - z), T_R * (z * z + (1.0 - z) * (1.0 - z)));
        let p_gg = 2.0 * C_A * (z / (1.0 - z) + (1.0 - z) / z + z * (1.0 - z));
        let light_quarks: f64 =
            [1, 2, 3, -1, -2, -3].map(|pdg| ratio(1, Flavor::from_pdg(pdg).unwrap(), z)).iter().sum();
        for (rate, expected) in [
            (rates(2, z)[0], p_qq(z)),
            (rates(3, z)[0] + rates(3, 1.0 - z)[0], p_gg),
            (rates(3, z)[1], 5.0 * p_qg),
            (rates(0, z)[0], p_qq(z) * ratio(0, Flavor::quark(1), z)),
            (rates(0, z)[1], p_qg * ratio(0, Flavor::GLUON, z)),
            (rates(1, z)[0], p_gg * ratio(1, Flavor::GLUON, z)),
            (rates(1, z)[1], p_qq(1.0 - z) * light_quarks),
        ] {
            assert_near(rate, expected, 2e-3);
        }
    }
}

fn soft_gluons() -> impl Iterator<Item = Momentum> {
    [(-2.0, 0.3), (0.2, 2.0), (1.0, 4.0), (2.5, 5.5)].into_iter().map(|(y, phi)| Momentum::massless(1e-3, y, phi))
}

/// Σ s_ij⁴ Σ 1/(s₁₂ s₂₃ … s_n1) over all orders: Parke and Taylor, Phys. Rev. Lett. 56 (1986) 2459.
fn parke_taylor(p: &[Momentum]) -> f64 {
    fn orders(p: &[Momentum], path: &[usize]) -> f64 {
        let link = |to: usize| 0.5 / p[path[path.len() - 1]].dot(p[to]);
        let further = (0..p.len())
            .filter(|next| !path.contains(next))
            .map(|next| link(next) * orders(p, &[path, &[next]].concat()));
        if path.len() == p.len() { link(0) } else { further.sum() }
    }
    (0..p.len()).flat_map(|i| (0..i).map(move |j| (2.0 * p[i].dot(p[j])).powi(4))).sum::<f64>() * orders(p, &[0])
}

#[test]
fn one_soft_splitting_reaches_gg_to_ggg() {
    let bench = Bench::fixed_coupling(dijet([21; 4]));
    let four = &bench.born.partons.momenta;
    for q in soft_gluons() {
        let exact = 4.0 * PI * ALPHA_S * 2.0 * N_C * parke_taylor(&[four, &[q][..]].concat()) / parke_taylor(four);
        assert_near(bench.soft_factor(q), exact, 1e-3);
    }
}

#[test]
fn one_soft_splitting_reaches_two_quarks_and_a_gluon() {
    // The antenna of q q′ → q q′ g: Ellis, Marchesini and Webber, Nucl. Phys. B 286 (1987) 643.
    let bench = Bench::fixed_coupling(dijet([2, 1, 2, 1]));
    let p = &bench.born.partons.momenta;
    for q in soft_gluons() {
        let e = |i: usize, j: usize| p[i - 1].dot(p[j - 1]) / (p[i - 1].dot(q) * p[j - 1].dot(q));
        let antenna =
            2.0 * C_F * (e(1, 4) + e(2, 3)) + (2.0 * (e(1, 2) + e(3, 4)) - e(1, 3) - e(1, 4) - e(2, 3) - e(2, 4)) / N_C;
        assert_near(bench.soft_factor(q), 4.0 * PI * ALPHA_S * antenna, 1e-3);
    }
}

#[test]
fn the_first_emission_in_annihilation_reaches_the_matrix_element() {
    let bench = Bench::fixed_coupling(|_, random, born| {
        let process = Annihilation { sqrt_s: 100.0, factors: ScaleFactors::ONE, quark_masses: Default::default() };
        process.fill(0, &[0.3; 2], random, born);
    });
    // The emitter has the energy fraction x = z + (1−z) y, and its partner 1 − y.
    let density = |l: usize, x: f64, y: f64| {
        bench.rates(l, bench.scale(l, 1e4 * y), (1.0 - x) / (1.0 - y), 0.7, true)[0] / (y * (1.0 - y))
    };
    for (x1, x2) in [(0.9999, 0.9997), (0.3, 0.99999), (0.8, 0.99999), (0.99999, 0.5)] {
        let exact = COUPLING * C_F * (x1 * x1 + x2 * x2) / ((1.0 - x1) * (1.0 - x2));
        assert_near(density(0, x1, 1.0 - x2) + density(1, x2, 1.0 - x1), exact, 1e-3);
    }
}

/// Both sides are known to about 0.5%, so trial points that missed 3% of the rate would be noticed.
fn assert_sudakov_factor(bench: &Bench, max_time: f64) {
    let random = &mut Random::for_test(2);
    let count = bench.emitters.len();
    let (exponent, exponent_error) = mean_and_error((0..250_000).map(|i| {
        let scale = bench.clock.scale(bench.clock.start + max_time * random.uniform());
        let zeta = random.uniform().powi(2);
        let volume = count as f64 * max_time * 2.0 * zeta.sqrt();
        volume * bench.rates(i % count, scale, zeta, TAU * random.uniform(), false).iter().sum::<f64>()
    }));
    let shower = short_shower(bench.splittings.clone(), max_time);
    let mut cascade: Cascade = Cascade::default();
    let (chance, error) = mean_and_error((0..250_000).map(|_| {
        cascade.start(&shower, &bench.born, random);
        f64::from(cascade.next_splitting(&shower, random).is_none()) * cascade.weights().leading
    }));
    let error = exponent_error.hypot(error / chance);
    assert!(
        error < 0.007 * exponent && (chance.ln() + exponent).abs() < 4.0 * error,
        "{} against {exponent} ± {error}",
        -chance.ln()
    );
}

#[test]
fn the_chance_of_no_splitting_is_the_sudakov_factor() {
    for (ordering, max_time) in [(Ordering::Lambda, 4.0), (Ordering::Kt, 3.0)] {
        // In leading colour u ū → d d̄ has two flows; the first alone is kept.
        let bench = Bench::new(ordering, 20.0, None, |physics, random, born| {
            dijet([2, -2, 1, -1])(physics, random, born);
            born.color.entries.truncate(1);
            born.color.scale(1.0 / born.color.trace());
        });
        assert_sudakov_factor(&bench, max_time);
    }
}

#[test]
fn an_antiquark_in_an_antiproton_splits_like_a_quark_in_a_proton() {
    let in_protons = Bench::fixed_coupling(dijet([21, 2, 21, 2]));
    let with_antiproton = |flavors| {
        Bench::fixed_coupling(move |physics, random, born| {
            dijet(flavors)(
                &Physics { hadrons: crate::hard::Hadrons::ProtonAntiproton, ..physics.clone() },
                random,
                born,
            )
        })
    };
    let rates = |bench: &Bench| bench.rates(1, bench.scale(1, 1e4), 0.7, 1.0, true);
    for (conjugate, own) in rates(&with_antiproton([21, -2, 21, -2])).into_iter().zip(rates(&in_protons)) {
        assert_near(conjugate, own, 1e-12);
    }
    assert!(rates(&with_antiproton([21, 2, 21, 2]))[0] < 0.8 * rates(&in_protons)[0]);
}

#[test]
fn the_colour_of_the_first_splitting_follows_the_intervals() {
    use crate::hard::ColorLevel::{Exact, LcPlus, Leading};
    let levels = |shower: &str, color: &str| {
        let [shower, color] = [shower, color].map(|text| toml::Value::Table(text.parse().unwrap()));
        let shower = ShowerKeys::read(&Table::root(&shower, &|_| "".into()), false).unwrap();
        let color = ColorKeys::read(&Table::root(&color, &|_| "".into()), false, false).unwrap();
        [-0.5, 0.5, 1.5, 9.0]
            .map(|elapsed| ShowerSettings::new(shower.clone(), &color).color_of_first_splitting(elapsed))
    };
    assert_eq!(levels("max_time = 2", "scheme = 'lc'"), [None, Some(Leading), Some(Leading), None]);
    assert_eq!(levels("max_splittings = 0", ""), [None; 4]);
    for (intervals, expected) in [
        ("{ time = 1 }", [Exact, LcPlus, LcPlus]),
        ("{ time = 1, n_re = 0 }, { time = 1 }", [LcPlus, Exact, LcPlus]),
        ("{ time = 1, n_delta = 0 }, { splittings = 1 }", [LcPlus, Exact, Exact]),
        ("{ time = 1, i_max = 0 }, { time = 1 }", [LcPlus; 3]),
    ] {
        assert_eq!(levels("", &format!("interval = [{intervals}]"))[1..], expected.map(Some), "{intervals}");
    }
}
