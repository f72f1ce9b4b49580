//! Whole runs with top quarks, and with massive c and b.

use super::*;

/// The pairs are slow, so their Coulomb phase is a large part of V_iπ. Operators that are too strong must fail by six errors.
#[test]
fn top_pairs_conserve_probability_order_by_order() {
    let card = "hard = { process = 'ttbar', mass_max = 380 }\nshower.max_time = 3\ncolor.effort = 0.5\n[[color.interval]]\n\
                [[analysis]]\nkind = 'unitarity'\nedges = [-5, 20]";
    let mut generator = unadapted(card);
    let pulls = pulls_of_orders(&generator, 15_000, [0.005, 0.002]);
    assert!(pulls.iter().all(|pull| *pull < 4.0), "{pulls:?}");
    generator.nominal.shower.settings.strengths = Strengths { delta_v: 1.5, phase: [1.2, 1.0], ..Strengths::TRUE };
    let pulls = pulls_of_orders(&generator, 15_000, [0.005, 0.002]);
    assert!(pulls[1] > 6.0 && pulls[3] > 6.0, "{pulls:?}");
}

/// A quark that is turned far round radiates more, so hard recoil goes with backward top quarks. In q q̄ → t t̄ the dipoles
/// that make this have 2 C_F in LC+, and (N² − 4)/N in QCD, which is 5/8 of that.
#[test]
fn coherence_gives_top_pairs_an_asymmetry_that_the_first_insertion_lowers() {
    let card = "beams = { sqrt_s = 1960, hadrons = 'ppbar' }\nhard.process = 'ttbar'\nshower.max_splittings = 1\n\
                shower.kt_min = 20\ncolor.interval = [{ time = 20, n_delta = 1 }]\n\
                analysis = [{ kind = 'top-pair', pt_edges = [10, 200] }]";
    let orders = simulate(&unadapted(card), 1, 60_000).remove("tops/asymmetry").unwrap().orders;
    let [leading, first] = [joint(0, 0), joint(1, 0)].map(|order| orders[&order].bins().next().unwrap());
    assert!(leading.error < 0.01 && leading.value < -8.0 * leading.error, "{leading:?}");
    let error = first.error.hypot(0.375 * leading.error);
    assert!(
        first.value > 8.0 * error && (first.value + 0.375 * leading.value).abs() < 4.0 * error,
        "{first:?}, {leading:?}"
    );
}

/// Photons couple to d, u, s, c and b as 1 : 4 : 1 : 4 : 1, and the Z adds little at 9 GeV.
#[test]
fn annihilation_makes_no_quarks_below_their_threshold() {
    let total = |keys: &str| {
        let generator = unadapted(&format!("hard.process = 'ee'\nbeams.sqrt_s = 9\nshower.kt_min = 1.2\n{keys}"));
        sums(&generator, 1, 100).cross_section(0).value
    };
    crate::testing::assert_near(total("shower.massive_quarks = true") / total(""), 10.0 / 11.0, 1e-3);
}

/// The Born states reach down to √ŝ = 4 GeV.
#[test]
fn every_bottom_quark_of_soft_dijets_has_its_mass() {
    let generator = unadapted("hard = { pt_min = 2, pt_max = 5 }\nshower = { kt_min = 1.5, massive_quarks = true }");
    let mut worker = generator.worker();
    let mut random = crate::random::Random::for_test(1);
    let mut masses = Vec::new();
    for _ in 0..20_000 {
        random = generator.draw_born(&generator.nominal, None, random, &mut worker);
        let partons = &worker.event.born.partons;
        let bottoms = partons.outgoing().filter(|parton| partons.flavors[*parton].pdg().abs() == 5);
        masses.extend(bottoms.map(|parton| partons.mass(parton)));
    }
    assert!(masses.len() > 20 && masses.iter().all(|mass| *mass == 4.8), "{masses:?}");
}

/// The true masses must differ by eight errors, so the test would notice a mass that stayed.
#[test]
fn tiny_quark_masses_give_the_massless_shower() {
    let summary = |seed: u64, keys: &str| {
        let card = format!(
            "hard.process = 'ee'\ncolor.scheme = 'lc'\nshower.kt_min = 1\n{keys}\n[[analysis]]\nkind = 'summary'"
        );
        simulate(&unadapted(&card), seed, 40_000).remove("summary").unwrap().total
    };
    let massless = summary(1, "");
    let tiny = summary(2, "shower.massive_quarks = true\nshower.charm_mass = 1e-3\nshower.bottom_mass = 1e-3");
    assert!(largest_pull(&massless, &tiny) < 4.0, "{massless:?} against {tiny:?}");
    assert!(largest_pull(&massless, &summary(3, "shower.massive_quarks = true")) > 8.0);
}
