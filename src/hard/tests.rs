use super::matrix::Z_MASS;
use super::processes::DrellYan;
use super::sampling::Axis;
use super::*;
use crate::kinematics::Beams;
use crate::qcd::{Flavor, PB_GEV2, Parton};
use crate::random::Random;
use crate::testing::{assert_near, mean_and_error};
use std::f64::consts::PI;
use std::sync::Arc;

fn annihilation(sqrt_s: f64) -> Annihilation {
    Annihilation { sqrt_s, factors: ScaleFactors::ONE, quark_masses: Default::default() }
}

/// 2000 midpoints in cos θ, which is the axis after those that are `fixed`.
fn integral(process: &dyn Integrand, fixed: &[f64]) -> f64 {
    (0..2000).map(|i| process.density(0, &[fixed, &[(f64::from(i) + 0.5) / 2000.0]].concat())).sum::<f64>() / 2000.0
}

#[test]
fn annihilation_meets_the_point_cross_section_and_the_z_peak() {
    let alpha = 1.0 / 127.951;
    assert_near(integral(&annihilation(3.0), &[0.0]), PB_GEV2 * 4.0 * PI * alpha * alpha / 27.0 * 11.0 / 3.0, 1e-4);
    // 12π Γ_ee Γ_had/(M² Γ²) with Γ_f = α M (v² + a²)/(12 sin²θ cos²θ) for each colour. The photon adds 0.1%.
    let width =
        |charge: f64| alpha * Z_MASS * (0.25 + (0.5 - 2.0 * charge * 0.23122f64).powi(2)) / (12.0 * 0.23122 * 0.76878);
    let peak = 12.0 * PI * width(1.0) * (6.0 * width(2.0 / 3.0) + 9.0 * width(1.0 / 3.0)) / (Z_MASS * 2.4952).powi(2);
    assert_near(integral(&annihilation(Z_MASS), &[0.0]), PB_GEV2 * peak, 2e-3);
}

/// The forward-backward asymmetry of l⁻l⁺ ↔ q q̄ from the four helicity amplitudes: equal helicities go with
/// (1 + cos θ)², and opposite ones with (1 − cos θ)².
fn helicity_asymmetry(quark: Flavor, sqrt_s: f64) -> f64 {
    let (s, sin2) = (sqrt_s * sqrt_s, 0.23122);
    let (charge, isospin) = if quark.pdg() % 2 == 0 { (2.0 / 3.0, 0.5) } else { (-1.0 / 3.0, -0.5) };
    let z = s / num_complex::Complex64::new(s - Z_MASS * Z_MASS, Z_MASS * 2.4952) / (sin2 * (1.0 - sin2));
    let [lepton_left, lepton_right] = [sin2 - 0.5, sin2];
    let [quark_left, quark_right] = [isospin - charge * sin2, -charge * sin2];
    let squared = |lepton: f64, quark: f64| (z * lepton * quark - charge).norm_sqr();
    let equal = squared(lepton_left, quark_left) + squared(lepton_right, quark_right);
    let opposite = squared(lepton_left, quark_right) + squared(lepton_right, quark_left);
    0.75 * (equal - opposite) / (equal + opposite)
}

/// The mean over events of ± 1, by the direction of the outgoing fermion along the incoming one, less its expected
/// value. The error is 0.005, and the asymmetries are of order 0.1 on the peak and 0.6 beside it.
fn assert_asymmetry(process: &dyn Integrand, fermions: impl Fn(&Born) -> (Flavor, f64)) {
    let (random, mut born) = (&mut Random::for_test(1), Born::default());
    let mut event = |_| {
        let point = [0.5, 0.3, random.uniform()];
        let density = process.fill(0, &point[point.len() - process.axes().len()..], random, &mut born);
        let (quark, forward) = fermions(&born);
        (density, forward.signum() - helicity_asymmetry(quark, born.partons.total.mass()))
    };
    let events: Vec<(f64, f64)> = (0..50_000).map(&mut event).collect();
    let (weight, _) = mean_and_error(events.iter().map(|event| event.0));
    let (excess, error) = mean_and_error(events.iter().map(|event| event.0 * event.1 / weight));
    assert!(error < 0.006 && excess.abs() < 4.0 * error, "{excess} ± {error}");
}

#[test]
fn events_have_the_forward_backward_asymmetry_of_the_helicity_amplitudes() {
    let physics = Arc::new(Physics::for_test());
    for mass in [60.0, Z_MASS, 200.0] {
        assert_asymmetry(&annihilation(mass), |born| (born.partons.flavors[0], born.partons.momenta[0].z));
        assert_asymmetry(&DrellYan::new(physics.clone(), ScaleFactors::ONE, [mass, mass + 0.01]), |born| {
            let (partons, muon) = (&born.partons, born.partons.colorless[0]);
            assert_eq!(muon.pdg, 13);
            let along_quark = if partons.flavors[0].is_quark() { 1.0 } else { -1.0 };
            (partons.flavors[0], along_quark * muon.momentum.boosted_to_rest_of(partons.total).z)
        });
    }
}

#[test]
fn drell_yan_far_below_the_z_is_the_textbook_formula() {
    // dσ/(dM² dy) = 4πα²/(9 M⁴) Σ e_q² [x q · x q̄ + x q̄ · x q], in a window of 0.1% in mass.
    let (physics, mass, y) = (Arc::new(Physics::for_test()), 5.0025, 0.4 * f64::ln(13000.0 / 5.0025));
    let pdf = physics.pdf.at(2.0 * f64::ln(mass));
    let [a, b] = [y, -y].map(|y| pdf.all_xf((mass / 13000.0).ln() + y));
    let charge2 = |quark: Flavor| if quark.pdg() % 2 == 0 { 4.0 / 9.0 } else { 1.0 / 9.0 };
    let sum: f64 =
        Flavor::all().filter(|q| !q.is_gluon()).map(|q| charge2(q) * a[q.index()] * b[q.anti().index()]).sum();
    let expected =
        PB_GEV2 * 4.0 * PI / (9.0 * 127.951f64.powi(2) * mass.powi(4)) * sum * (2.0 * mass * 0.005) * (2.0 * y / 0.4);
    assert_near(integral(&DrellYan::new(physics, ScaleFactors::ONE, [5.0, 5.005]), &[0.5, 0.4]), expected, 1e-3);
}

#[test]
fn the_sampler_integrates_the_density_before_and_after_it_adapts() {
    let physics = Arc::new(Physics::for_test());
    let process = || Box::new(DrellYan::new(physics.clone(), ScaleFactors::ONE, [66.0, 116.0]));
    let (plain, random, mut born) = (process(), &mut Random::for_test(1), Born::default());
    let grid = (0..64_000).map(|i| [i / 400, i / 20 % 20, i % 20]).map(|[i, j, k]| [(i, 160.0), (j, 20.0), (k, 20.0)]);
    let exact =
        grid.map(|point| plain.density(0, &point.map(|(i, n)| (f64::from(i) + 0.5) / n))).sum::<f64>() / 64_000.0;
    let mut sampler = Sampler::new(process());
    for _ in 0..2 {
        let events: Vec<(Draw, f64)> =
            (0..100_000).map(|_| (sampler.sample(random, &mut born), born.weights.leading())).collect();
        let (mean, error) = mean_and_error(events.iter().map(|event| event.1));
        assert!(error < 0.003 * exact && (mean - exact).abs() < 4.0 * error, "{mean} ± {error} against {exact}");
        sampler.adapt(&events.iter().map(|&(cell, weight)| (cell, weight * weight)).collect::<Vec<_>>());
    }
}

/// 3 x₀² in one channel, and −32 x₀ x₁ x₂ x₃ x₄³ in another. Their integrals are 1 and −1/2.
struct TwoChannels;

impl Integrand for TwoChannels {
    fn beams(&self) -> Beams {
        annihilation(1.0).beams()
    }

    fn reach(&self) -> Option<Reach> {
        None
    }

    fn axes(&self) -> Vec<Axis> {
        let axis = |cells| Axis { cells, grouped: 2 };
        vec![axis(7), axis(4), Axis::FLAT, axis(3), axis(8)]
    }

    fn channels(&self) -> usize {
        2
    }

    fn coupling_power(&self, _: usize) -> i32 {
        0
    }

    fn density(&self, channel: usize, x: &[f64]) -> f64 {
        if channel == 0 { 3.0 * x[0] * x[0] } else { -32.0 * x.iter().product::<f64>() * x[4] * x[4] }
    }

    fn fill(&self, channel: usize, point: &[f64], _: &mut Random, _: &mut Born) -> f64 {
        self.density(channel, point)
    }
}

/// The errors are below 0.005, so a wrong volume for a channel or an axis would show.
#[test]
fn the_sampler_integrates_signed_channels_in_five_dimensions() {
    let mut sampler = Sampler::new(Box::new(TwoChannels));
    let random = &mut Random::for_test(1);
    let mut born = Born::default();
    for _ in 0..2 {
        let events: Vec<(Draw, f64)> =
            (0..200_000).map(|_| (sampler.sample(random, &mut born), born.weights.leading())).collect();
        for (channel, exact) in [(0, 1.0), (1, -0.5)] {
            let (mean, error) =
                mean_and_error(events.iter().map(|(draw, weight)| weight * f64::from(draw.channel == channel)));
            assert!(error < 0.005 && (mean - exact).abs() < 4.0 * error, "{mean} ± {error} against {exact}");
        }
        sampler.adapt(&events.iter().map(|&(draw, weight)| (draw, weight * weight)).collect::<Vec<_>>());
    }
}

/// The end of a migration has the momentum fractions that the splitting gives, whatever P_T it is taken to have.
#[test]
fn a_migration_raises_the_momentum_fraction_of_one_beam() {
    let dijet = super::processes::Dijet::new(Arc::new(Physics::for_test()), ScaleFactors::ONE, [100.0, 2000.0]);
    let ln_eta = |point: &[f64]| {
        let mut born = Born::default();
        dijet.fill(0, point, &mut Random::for_test(1), &mut born);
        let [a, b] = Parton::INCOMING.map(|leg| born.partons.eta[leg].ln());
        [a.min(b), a.max(b)]
    };
    let start = [0.4, 0.3, 0.6];
    let mut ends = 0;
    dijet.follow_migrations(&start, &mut |migration, end, _| {
        let mut expected = ln_eta(&start);
        expected[usize::from(migration.is_of_larger_eta)] *= 1.0 - migration.xi();
        expected.sort_by(f64::total_cmp);
        assert!(ln_eta(end).iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-9), "{end:?}");
        ends += 1;
    });
    assert!(ends >= 48, "only {ends} ends");
}

/// The closed forms are those of Glück, Owens and Reya, Phys. Rev. D 17 (1978) 2324. The hard scale varies with the angle,
/// so the coupling is fixed, and the scale of the densities held at the top of their grid.
#[test]
fn top_pairs_have_the_partonic_cross_sections_of_the_closed_forms() {
    let (mass, alpha_s, sqrt_s) = (172.5, 0.1, 1960.0);
    let factors = ScaleFactors { factorization: 1e6, ..ScaleFactors::ONE };
    for (hadrons, pair_mass) in
        [(Hadrons::Protons, 360.0), (Hadrons::ProtonAntiproton, 400.0), (Hadrons::Protons, 900.0f64)]
    {
        let physics =
            Physics { coupling: crate::pdf::Coupling::fixed(alpha_s), sqrt_s, hadrons, ..Physics::for_test() };
        let y_max = (sqrt_s / pair_mass).ln();
        let [a, b] = [0.4, -0.4].map(|share| physics.pdf.at(60.0).all_xf((share - 1.0) * y_max));
        let partner = |quark: Flavor| if hadrons == Hadrons::Protons { quark.anti() } else { quark };
        let quarks: f64 = Flavor::all().filter(|q| !q.is_gluon()).map(|q| a[q.index()] * b[partner(q).index()]).sum();
        let gluons = a[Flavor::GLUON.index()] * b[Flavor::GLUON.index()];

        let rho = (2.0 * mass / pair_mass).powi(2);
        let beta = (1.0 - rho).sqrt();
        let of_quarks = 8.0 / 27.0 * beta * (1.0 + 0.5 * rho);
        let logarithm = ((1.0 + beta) / (1.0 - beta)).ln();
        let of_gluons = ((1.0 + rho + rho * rho / 16.0) * logarithm - beta * (7.0 / 4.0 + 31.0 / 16.0 * rho)) / 3.0;
        let unit = PB_GEV2 * PI * (alpha_s / pair_mass).powi(2);
        let expected = unit * (quarks * of_quarks + gluons * of_gluons) * 4e-4 * 2.0 * y_max;

        let process =
            TopPair::new(Arc::new(physics), factors, mass, [1.0 - 1e-4, 1.0 + 1e-4].map(|end| end * pair_mass));
        assert_near(integral(&process, &[0.5, 0.4]), expected, 1e-5);
    }
}
