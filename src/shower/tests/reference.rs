//! The fast shower against the plain one, order by order.

use super::*;
use crate::color::Powers;
use crate::random::Stream;
use crate::shower::physics::ShowerState;
use crate::shower::physics::reference::Reference;
use rayon::prelude::*;
use std::collections::BTreeMap;

const SQRT_S: f64 = 13000.0;
const QUANTITIES: [&str; 5] = ["1", "no splitting", "gap", "outgoing quarks", "ln ŝ"];
/// A pull beyond this fails a test. Of its few hundred pulls, noise gives one such in fewer than 1 of 100 sets of seeds.
const LARGEST_PULL: f64 = 4.5;

/// For each order and each of [`QUANTITIES`]: its mean, and the error of that.
type Means = BTreeMap<(Powers, &'static str), (f64, f64)>;

fn quantities(born: &Born, state: &ShowerState) -> [f64; QUANTITIES.len()] {
    let partons = &state.partons;
    let outgoing = &partons.momenta[partons.incoming..];
    let is_gap = outgoing.iter().all(|p| p.pt() < 20.0 || p.rapidity().abs() > 1.0);
    let quarks = partons.flavors[partons.incoming..].iter().filter(|flavor| !flavor.is_gluon()).count();
    let growth = 2.0 * (partons.total.mass() / born.partons.total.mass()).ln();
    [1.0, f64::from(state.splittings == 0), f64::from(is_gap), quarks as f64, growth]
}

/// `event` gives the weights by class of `orders`, and the quantities.
fn means(
    orders: &Orders,
    seed: u64,
    events: u64,
    event: impl Fn(&mut Random) -> (Vec<f64>, [f64; QUANTITIES.len()]) + Sync,
) -> Means {
    let numbered = |number| event(&mut Random::new(seed, number, Stream::Kinematics));
    let events: Vec<_> = (0..events).into_par_iter().map(numbered).collect();
    let mut means = Means::new();
    for (class, powers) in orders.classes.iter().enumerate() {
        for (index, name) in QUANTITIES.into_iter().enumerate() {
            let entries = events.iter().map(|(weights, quantities)| weights[class] * quantities[index]);
            means.insert((*powers, name), mean_and_error(entries));
        }
    }
    means
}

struct Case {
    born: Born,
    shower: Shower,
}

impl Case {
    /// `keys` are the tables `[shower]` and `[color]`. The fast shower also enhances its hard initial-state splittings.
    fn new(flavors: [i64; 4], keys: [&str; 2], coupling: Option<f64>) -> Self {
        let physics = Physics::for_test();
        let [shower, color] = keys.map(|text| toml::Value::Table(text.parse().unwrap()));
        let shower = ShowerKeys::read(&Table::root(&shower, &|_| "".into()), false).unwrap();
        let color = ColorKeys::read(&Table::root(&color, &|_| "".into()), false, false).unwrap();

        let mut born = Born::default();
        let point = DijetPoint {
            flavors: flavors.map(|pdg| Flavor::from_pdg(pdg).unwrap()),
            pt: 300.0,
            rapidities: [1.5, -1.5],
        };
        point.fill(
            &physics,
            ScaleFactors { start: shower.mu_s, ..ScaleFactors::ONE },
            &mut Random::for_test(1),
            &mut born,
        );
        born.migration_map.as_flattened_mut().fill(1.0);

        let alpha_s = coupling.map_or(physics.coupling, Coupling::fixed);
        let splittings = Splittings::new(shower.ordering, shower.kt_min, physics.pdf, alpha_s);
        let splittings = Arc::new(splittings.with_quark_masses(shower.quark_masses()));
        let settings = ShowerSettings::new(shower, &color);
        let limits: Vec<Limits> = settings.intervals.iter().map(|interval| interval.limits).collect();
        let orders = Orders::new(&limits, true).unwrap();
        let sampling = SamplingSettings::new(&color, &orders, true);
        Self { born, shower: Shower::new(settings, splittings, orders, sampling, SQRT_S) }
    }

    fn plain(&self, events: u64) -> Means {
        let reference = Reference::new(&self.shower.settings, &self.shower.splittings, SQRT_S);
        means(&reference.orders, 1, events, |random| {
            let event = reference.shower(&self.born, random);
            (reference.weights(&event), quantities(&self.born, &event.state))
        })
    }

    fn fast(&self, events: u64) -> Means {
        let Self { born, shower } = self;
        means(&shower.orders, 2, events, |random| {
            let mut cascade: Cascade = Cascade::default();
            cascade.start(shower, born, random);
            while cascade.next_splitting(shower, random).is_some() {}
            let mut weights = vec![cascade.weights().leading];
            if shower.has_insertions() {
                let splittings = cascade.state.splittings;
                let table = Insertions::default().run(shower, born, &cascade, &vec![0.5; splittings + 1], random);
                weights.extend(table.beyond_lc_plus(splittings));
            }
            (weights, quantities(born, &cascade.state))
        })
    }
}

/// The largest pull among the orders that are `chosen`, and where it is.
fn largest_pull(fast: &Means, plain: &Means, chosen: impl Fn(Powers) -> bool) -> (f64, String) {
    assert!(fast.keys().eq(plain.keys()));
    let pull = |key| {
        let (a, b) = (fast[key], plain[key]);
        let pull = (a.0 - b.0).abs() / a.1.hypot(b.1).max(1e-12);
        assert!(pull.is_finite());
        (pull, format!("{key:?}: {a:?} against {b:?}"))
    };
    let largest = fast.keys().filter(|key| chosen(key.0)).map(pull).max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
    println!("{largest:?}");
    largest
}

#[track_caller]
fn assert_agree(fast: &Means, plain: &Means) {
    let (pull, place) = largest_pull(fast, plain, |_| true);
    assert!(pull < LARGEST_PULL, "{place}");
}

#[track_caller]
fn assert_differ(fast: &Means, plain: &Means, chosen: impl Fn(Powers) -> bool) {
    let (pull, place) = largest_pull(fast, plain, chosen);
    assert!(pull > LARGEST_PULL, "the error goes unnoticed; the largest pull is at {place}");
}

#[test]
fn lc_plus_agrees_with_the_reference_unless_its_rates_are_ten_percent_off() {
    let case = |coupling| Case::new([2, 21, 2, 21], ["max_time = 4", ""], Some(coupling));
    let plain = case(0.1).plain(30_000);
    assert_agree(&case(0.1).fast(60_000), &plain);
    assert_differ(&case(0.11).fast(60_000), &plain, |_| true);
}

#[test]
fn insertions_agree_with_the_reference_unless_an_operator_is_ten_percent_off() {
    let mut case =
        Case::new([2, 1, 2, 1], ["max_time = 4\nmax_splittings = 2", "interval = [{ n_delta = 2 }]"], Some(0.1));
    let plain = case.plain(12_000);
    assert_agree(&case.fast(12_000), &plain);
    let mut with = |strengths| {
        case.shower.settings.strengths = strengths;
        case.fast(12_000)
    };
    assert_differ(&with(Strengths { delta_h: 1.1, ..Strengths::TRUE }), &plain, |powers| powers.h > 0);
    assert_differ(&with(Strengths { delta_v: 1.1, ..Strengths::TRUE }), &plain, |powers| powers.v > 0);
    assert_differ(&with(Strengths { phase: [1.1; 2], ..Strengths::TRUE }), &plain, |powers| powers.ipi > 0);
}

/// These have the running coupling, and between them the other choices of a card.
#[test]
#[ignore = "slow, so only .ci/run has it"]
fn other_showers_agree_with_the_reference() {
    for (flavors, keys, events) in [
        ([21, 21, 21, 21], ["kt_min = 20\nmassive_quarks = true", "scheme = 'lc'"], 60_000),
        ([2, -2, 21, 21], ["ordering = 'kt'\nmax_time = 3\nmax_splittings = 4", "i_max = 2"], 60_000),
        ([2, 21, 2, 21], ["ordering = 'kt'\nmax_splittings = 2", "interval = [{ n_delta = 2, time = 2 }]"], 30_000),
        (
            [2, 2, 2, 2],
            ["max_splittings = 3", "interval = [{ n_delta = 1, splittings = 1 }, { n_delta = 1, time = 1 }]"],
            30_000,
        ),
    ] {
        let case = Case::new(flavors, keys, None);
        assert_agree(&case.fast(events), &case.plain(events));
    }
}
