use super::counterterms::Partition;
use super::expansion::Expansion;
use super::first_splitting::Context;
use super::integrated::dilogarithm;
use super::radiation::{Branch, Radiation, Sampling};
use super::real::Real;
use super::sectors::Sectors;
use super::underlying::{Reach, UnderlyingBorn};
use super::*;
use crate::hard::{Born, HardKeys, Physics, Variations};
use crate::keys::Table;
use crate::kinematics::Partons;
use crate::qcd::{Flavor, Parton};
use crate::random::Random;
use crate::shower::{ColorKeys, ShowerKeys, ShowerSettings};
use crate::splitting::{Ordering, Splittings};
use crate::testing::{assert_near, mean_and_error};
use std::f64::consts::PI;
use std::sync::Arc;

/// The nine channels of QCD, with crossed and conjugate ones, and the two others.
const HARD_TABLES: [&str; 14] = [
    "point.flavors = [2, 1, 2, 1]",
    "point.flavors = [2, -1, 2, -1]",
    "point.flavors = [2, -2, 1, -1]",
    "point.flavors = [-2, 2, 1, -1]",
    "point.flavors = [2, 2, 2, 2]",
    "point.flavors = [-1, -1, -1, -1]",
    "point.flavors = [2, -2, 2, -2]",
    "point.flavors = [2, -2, 21, 21]",
    "point.flavors = [21, 21, -3, 3]",
    "point.flavors = [2, 21, 2, 21]",
    "point.flavors = [21, -1, -1, 21]",
    "point.flavors = [21, 21, 21, 21]",
    "process = 'drell-yan'",
    "process = 'ee'",
];

/// A Born state, and its process.
fn bench(hard: &str, random: &mut Random) -> (Process, Born) {
    let read = |text: &str| {
        let table = toml::Value::Table(text.parse().unwrap());
        HardKeys::read(&Table::root(&table, &|_| "".into())).unwrap().own
    };
    let physics = Arc::new(Physics { underlies_nlo: true, ..Physics::for_test() });
    let source = read(hard).open(physics.clone(), Variations::none(physics.clone())).unwrap();
    let mut born = Born::default();
    source.fill(None, random, &mut born);
    let amplitudes = read(hard).amplitudes().or_else(|| read("").amplitudes()).unwrap();
    (Process { amplitudes, physics }, born)
}

/// Calls `check` with each parton of each Born state.
fn for_each_emitter(mut check: impl FnMut(&Process, &UnderlyingBorn, Parton, &mut Random)) {
    let random = &mut Random::for_test(1);
    for hard in HARD_TABLES {
        let (process, born) = bench(hard, random);
        let underlying = process.underlying(&born).unwrap();
        for emitter in underlying.partons.all() {
            check(&process, &underlying, emitter, random);
        }
    }
}

fn sampling(points: usize) -> Sampling {
    Sampling { points, u_powers: [2; 2] }
}

/// With a random azimuth, and the measure 1.
fn point_at(underlying: &UnderlyingBorn, emitter: Parton, [xi, u]: [f64; 2], random: &mut Random) -> Radiation {
    let mut point = underlying.lattice(emitter, sampling(4), random).last().unwrap();
    point.xi = xi;
    point.u = u;
    point.measure = 1.0;
    point
}

fn real_at(underlying: &UnderlyingBorn, point: &Radiation, branch: Branch) -> Real {
    let mut real = Real::default();
    real.split(underlying, point);
    real.set_flavors(branch);
    real
}

fn own_share(underlying: &UnderlyingBorn, real: &Real) -> f64 {
    let mut sectors = Sectors::default();
    sectors.set(underlying.amplitudes, real);
    sectors.own_share(underlying.amplitudes, real)
}

/// S F/B
fn shared_real(underlying: &UnderlyingBorn, point: &Radiation, branch: Branch) -> f64 {
    let real = real_at(underlying, point, branch);
    real.jacobian * own_share(underlying, &real) * underlying.amplitudes.real(&real.partons, &real.s)
}

/// Repeated, since branches are drawn at random.
fn many_branches(underlying: &UnderlyingBorn, emitter: Parton, random: &mut Random) -> Vec<Branch> {
    (0..40).flat_map(|_| underlying.branches(emitter, random)).collect()
}

/// What is left falls as √u. A term in cos 2φ would stay.
#[test]
fn every_collinear_limit_cancels_at_any_azimuth() {
    for_each_emitter(|_, underlying, emitter, random| {
        for branch in many_branches(underlying, emitter, random) {
            let point = point_at(underlying, emitter, [0.05 + 0.9 * random.uniform(), 1e-11], random);
            assert_near(
                shared_real(underlying, &point, branch),
                underlying.collinear_limit(&point, branch).value,
                2e-4,
            );
        }
    });
}

#[test]
fn every_soft_limit_cancels_and_a_soft_quark_has_none() {
    let mut within_sector = 0;
    for_each_emitter(|_, underlying, emitter, random| {
        for branch in many_branches(underlying, emitter, random) {
            let point = point_at(underlying, emitter, [1e-7, random.uniform().powi(2)], random);
            let limit = if branch.emitted.is_gluon() { underlying.soft_limit(&point, Partition::Sectors) } else { 0.0 };
            let real = shared_real(underlying, &point, branch);
            assert!((real - limit).abs() < 1e-3, "{real} against {limit} for {:?}", underlying.partons.flavors);
            within_sector += usize::from(limit > 1.0);
        }
        let both = point_at(underlying, emitter, [1e-7, 1e-11], random);
        for partition in [Partition::Sectors, Partition::Shower] {
            assert_near(
                underlying.soft_limit(&both, partition),
                2.0 * underlying.partons.flavors[emitter].casimir(),
                1e-4,
            );
        }
    });
    assert!(within_sector > 1000);
}

#[test]
fn the_shares_of_all_ways_sum_to_one() {
    for_each_emitter(|_, underlying, emitter, random| {
        for branch in many_branches(underlying, emitter, random) {
            let point = point_at(underlying, emitter, [random.uniform(), random.uniform()], random);
            let mut real = real_at(underlying, &point, branch);
            let mut sum = 0.0;
            for pair in real.pairs() {
                real.own = pair;
                sum += real.merged_flavor(underlying.amplitudes, pair).map_or(0.0, |_| own_share(underlying, &real));
            }
            assert_near(sum, 1.0, 1e-12);
        }
    });
}

#[test]
fn merging_undoes_the_showers_maps() {
    for_each_emitter(|_, underlying, emitter, random| {
        for branch in many_branches(underlying, emitter, random) {
            let point = point_at(underlying, emitter, [0.9 * random.uniform(), random.uniform()], random);
            let real = real_at(underlying, &point, branch);
            let mut merged = real.partons.clone();
            merged.merge(real.own.l, real.own.q, real.merged_flavor(underlying.amplitudes, real.own).unwrap());
            assert_eq!(merged.flavors, underlying.partons.flavors);
            let particles =
                |partons: &Partons| partons.final_state().map(|particle| particle.momentum).collect::<Vec<_>>();
            for (after, before) in particles(&merged).into_iter().zip(particles(underlying.partons)) {
                assert!((after - before).length() < 1e-9 * underlying.partons.total.e);
            }
            for pair in real.pairs().filter(|pair| real.merged_flavor(underlying.amplitudes, *pair).is_some()) {
                merged.copy_from(&real.partons);
                merged.merge(pair.l, pair.q, Flavor::GLUON);
                let expected = underlying.amplitudes.merged_scale2(&real.partons, &real.s, pair.l, pair.q);
                assert_near(underlying.amplitudes.hard_scale(&merged).powi(2), expected, 1e-6);
            }
        }
    });
}

/// With exact colour, K has every singular limit of R. The shower's kernels and the amplitudes share no code.
#[test]
fn the_showers_first_splitting_reaches_the_real_amplitude_in_every_limit() {
    let shower = ShowerKeys::read(&Table::empty(), false).unwrap();
    let table = toml::Value::Table("interval = [{ time = 100 }]".parse().unwrap());
    let color = ColorKeys::read(&Table::root(&table, &|_| "".into()), false, false).unwrap();
    for_each_emitter(|process, underlying, emitter, random| {
        let Physics { pdf, coupling, .. } = &*process.physics;
        let splittings = Arc::new(Splittings::new(Ordering::Lambda, 0.0, pdf.clone(), coupling.clone()));
        let first = FirstSplitting { settings: ShowerSettings::new(shower.clone(), &color), splittings };
        let context =
            &mut Context { amplitudes: underlying.amplitudes, pdf: pdf.at(10.0), born: &mut Partons::default() };
        // So close to a limit, the guard for heavy quarks would forbid the splitting.
        let is_light = |flavor: Flavor| pdf.heavy_mass(flavor).is_none();
        if !underlying.partons.legs().all(|leg| is_light(underlying.partons.flavors[leg])) {
            return;
        }
        for branch in many_branches(underlying, emitter, random).into_iter().filter(|branch| is_light(branch.emitter)) {
            let soft = branch.emitted.is_gluon().then(|| [1e-6, 0.05 + 0.9 * random.uniform()]);
            for variables in soft.into_iter().chain([[0.05 + 0.5 * random.uniform(), 1e-10]]) {
                let real = real_at(underlying, &point_at(underlying, emitter, variables, random), branch);
                let shower = first.of_pair(&real, real.own, context) + first.of_other_pairs(&real, context);
                assert_near(shower.whole, underlying.amplitudes.real(&real.partons, &real.s), 1e-3);
            }
        }
    });
}

/// The counterterms and what is integrated of them, in units of the Born weight. `partition` holds above ξ = 0.03.
fn subtraction(process: &Process, born: &Born, reach: Reach, partition: Partition) -> (f64, f64) {
    let random = &mut Random::for_test(2);
    let underlying = UnderlyingBorn { reach, ..process.underlying(born).unwrap() };
    let variations = Variations::none(process.physics.clone());
    let sample = |_| {
        let mut expansion = Expansion::default();
        underlying.add_born_and_virtual(&mut expansion);
        for emitter in underlying.partons.all() {
            for point in underlying.lattice(emitter, sampling(8000), random) {
                let branches = underlying.branches(emitter, random);
                let partition = if point.xi > 0.03 { partition } else { Partition::Sectors };
                underlying.subtract(&point, branches.clone(), partition, &mut expansion);
                // The same terms with a fixed reach stand in for the real |M|², and make the sum finite.
                let mut opposite = point;
                opposite.measure *= -1.0;
                opposite.xi_measure = 0.0;
                let fixed = UnderlyingBorn { reach: Reach { xi: 0.3, u: 0.3 }, ..process.underlying(born).unwrap() };
                fixed.subtract(&opposite, branches, Partition::Sectors, &mut expansion);
            }
        }
        expansion.evaluate(&underlying.prefactor, variations.nominal(), &born.scales) / born.weights.leading()
    };
    mean_and_error((0..12).map(sample))
}

/// The logarithms of the reach in the integrated terms are a tenth of the Born term and more, and the errors below 0.005.
#[test]
fn nothing_depends_on_the_reach_of_the_counterterms() {
    for hard in [HARD_TABLES[4], HARD_TABLES[9], HARD_TABLES[11], HARD_TABLES[13]] {
        let (process, born) = bench(hard, &mut Random::for_test(1));
        let (expected, its_error) = subtraction(&process, &born, Reach { xi: 0.3, u: 0.3 }, Partition::Sectors);
        for (xi, u, partition) in
            [(0.05, 0.3, Partition::Sectors), (0.6, 0.04, Partition::Sectors), (0.1, 1.0, Partition::Shower)]
        {
            let (value, error) = subtraction(&process, &born, Reach { xi, u }, partition);
            let error = error.hypot(its_error);
            assert!(
                error < 0.005 && (value - expected).abs() < 4.0 * error,
                "{hard}: {value} ± {error}, not {expected}"
            );
        }
    }
}

#[test]
fn the_dilogarithm_has_its_closed_forms() {
    let golden = 0.5 * (5f64.sqrt() - 1.0);
    assert_eq!(dilogarithm(0.0), 0.0);
    assert_near(dilogarithm(0.5), PI * PI / 12.0 - 0.5 * 2f64.ln().powi(2), 1e-11);
    assert_near(dilogarithm(golden), PI * PI / 10.0 - golden.ln().powi(2), 1e-11);
    assert_near(dilogarithm(golden * golden), PI * PI / 15.0 - golden.ln().powi(2), 1e-11);
    assert_near(dilogarithm(1.0 - 1e-14), PI * PI / 6.0, 1e-11);
}
