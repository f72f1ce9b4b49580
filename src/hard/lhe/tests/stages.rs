//! Massive particles, resonances, and beams other than two protons.

use super::physics::{born_of, two_to_two};
use super::*;
use crate::qcd::{Flavor, Parton};

/// g g → X X̄ with the mass 300 GeV. `tags` are those of the two.
fn heavy_pair(codes: [i32; 2], [first, second]: [&str; 2]) -> String {
    let [x, anti] = codes;
    format!(
        "21 -1 0 0 1 2 0 0 500 500 0 0 9\n21 -1 0 0 2 3 0 0 -500 500 0 0 9\n\
         {x} 1 1 2 {first} 240 0 320 500 300 0 9\n{anti} 1 1 2 {second} -240 0 -320 500 300 0 9"
    )
}

fn in_document(init: &str, particles: &str) -> String {
    document("", init, &[event_with(6.0, 40.0, particles, "")])
}

#[test]
fn any_triplet_or_octet_keeps_its_mass_and_only_top_pairs_are_rebuilt() {
    for (codes, tags, flavor, flows, note) in [
        ([6, -6], ["1 0", "0 3"], Flavor::HEAVY, 2, "fermions that keep their masses"),
        ([1_000_006, -1_000_006], ["1 0", "0 3"], Flavor::HEAVY, 1, "radiate as scalars"),
        ([9_000_005, -9_000_005], ["0 3", "1 0"], Flavor::HEAVY.anti(), 1, "radiate as scalars"),
        ([1_000_021; 2], ["1 4", "4 3"], Flavor::GLUON, 1, "fermions that keep their masses"),
    ] {
        let sample = scan(&in_document(INIT, &heavy_pair(codes, tags)));
        assert_noted(&sample, note);
        let Born { partons, color, .. } = borns(sample).remove(0);
        let first = Parton::at(2);
        assert_eq!(
            (partons.flavors[first], partons.particle(first).pdg, partons.mass(first)),
            (flavor, codes[0], 300.0)
        );
        assert_eq!(color.flow_count(), flows);
    }
    let without_scale = born_of(-1.0, &heavy_pair([6, -6], ["1 0", "0 3"]), "", json!({}));
    assert_near(without_scale.scales.kt_max, 240f64.hypot(300.0), 1e-12);
}

/// u ū → X → two outgoing particles, each given by its code and tags.
fn through_resonance(resonance: &str, [first, second]: [&str; 2]) -> String {
    let daughter = |start: &str| start.replacen(' ', " 1 3 3 ", 1);
    format!(
        "2 -1 0 0 1 0 0 0 500 500 0 0 9\n-2 -1 0 0 0 1 0 0 -500 500 0 0 9\n{resonance} 0 0 0 1000 1000 0 9\n\
         {} 300 0 400 500 0 0 9\n{} -300 0 -400 500 0 0 9",
        daughter(first),
        daughter(second)
    )
}

#[test]
fn sextets_and_junctions_are_refused_by_name() {
    for (particles, expected) in [
        (heavy_pair([9_000_001, -9_000_001], ["1 -4", "-4 3"]), "the particle (9000001) is a colour sextet"),
        (
            through_resonance("1000006 2 1 2 5 0", ["-1 0 2", "-3 0 3"]),
            "the squark (1000006) decays through a colour junction",
        ),
        (two_to_two([2, 1, -3, 1_000_022], [[1, 0], [2, 0], [0, 3], [0, 0]]), "has a colour junction"),
    ] {
        assert_refused(&in_document(INIT, &particles), expected);
    }
}

#[test]
fn a_decay_showers_from_its_mass_unless_it_is_the_whole_event_or_has_radiated() {
    let quarks = through_resonance("32 2 1 2 0 0", ["1 2 0", "-1 0 2"]);
    let born = born_of(40.0, &quarks, "", json!({}));
    assert_eq!((born.partons.len(), born.scales.kt_max, born.decays[0].born.scales.kt_max), (2, 40.0, 1000.0));

    let leptons = quarks.replace("-2 -1 0 0 0 1", "-11 -1 0 0 0 0").replace("2 -1 0 0 1 0", "11 -1 0 0 0 0");
    let born = borns(scan(&in_document(&INIT.replace("2212 2212 6500 6500", "11 -11 500 500"), &leptons))).remove(0);
    assert_eq!(born.decays[0].born.scales.kt_max, 40.0);

    let three = "2 -1 0 0 1 0 0 0 600 600 0 0 9\n-2 -1 0 0 0 1 0 0 -600 600 0 0 9\n32 2 1 2 0 0 0 0 0 1200 1200 0 9\n\
                 1 1 3 3 2 0 300 0 400 500 0 0 9\n21 1 3 3 3 2 -300 0 0 300 0 0 9\n-1 1 3 3 0 3 0 0 -400 400 0 0 9";
    assert_eq!(born_of(40.0, three, "", json!({})).decays[0].born.scales.kt_max, 40.0);

    let rebuilt = scan_with(&in_document(INIT, &quarks), json!({ "color": "rebuild" })).unwrap();
    assert_noted(&rebuilt, "does not keep its mass");
}

#[test]
fn bottom_quarks_keep_the_mass_of_the_file_only_if_asked() {
    let bottoms =
        heavy_pair([5, -5], ["1 0", "0 3"]).replace("500 300", "400.0275 4.69").replace("500 500", "400.0275 400.0275");
    let born_with = |bottom: f64| {
        let masses = QuarkMasses { charm: 1.5, bottom };
        borns(scan_with_masses(&in_document(INIT, &bottoms), json!({}), masses).unwrap()).remove(0)
    };
    let [kept, removed] = [4.8, 0.0].map(born_with);
    assert_near(kept.partons.momenta[2].mass(), 4.69, 1e-9);
    assert!(removed.partons.massive.is_empty() && removed.partons.momenta[2].mass() < 1e-4);
    assert_near(kept.color.entries[0].coefficient, removed.color.entries[0].coefficient, 1e-9);
}

#[test]
fn a_run_tells_of_quarks_that_are_too_slow_for_their_mass() {
    let bottoms = |energy: f64| {
        let particles = format!(
            "11 -1 0 0 0 0 0 0 {energy} {energy} 0 0 9\n-11 -1 0 0 0 0 0 0 -{energy} {energy} 0 0 9\n\
             5 1 1 2 1 0 {energy} 0 0 {energy} 0 0 9\n-5 1 1 2 0 1 -{energy} 0 0 {energy} 0 0 9"
        );
        let text = document("", &INIT.replace("2212 2212", "11 -11"), &[event_with(6.0, 10.0, &particles, "")]);
        let sample = scan_with_masses(&text, json!({}), QuarkMasses { charm: 1.5, bottom: 4.8 }).unwrap();
        sample.notes.iter().any(|note| note.contains("stays massless"))
    };
    assert_eq!([4.7, 4.9].map(bottoms), [true, false]);
}

#[test]
fn a_photon_or_a_lepton_is_no_leg_of_the_shower() {
    for (beams, codes, tags, legs, is_in_antiproton) in [
        ("11 -2212", [11, 2, 11, 2], [[0, 0], [1, 0], [0, 0], [1, 0]], 1, true),
        ("2212 -2212", [21, 22, 1, -1], [[1, 2], [0, 0], [1, 0], [0, 2]], 1, false),
        ("2212 2212", [22, 22, 1, -1], [[0, 0], [0, 0], [1, 0], [0, 1]], 0, false),
    ] {
        let partons =
            borns(scan(&in_document(&INIT.replace("2212 2212", beams), &two_to_two(codes, tags)))).remove(0).partons;
        assert_eq!((partons.incoming, partons.in_antiproton[0]), (legs, is_in_antiproton));
        assert!(partons.legs().all(|leg| partons.momenta[leg] + partons.colorless_leg == partons.total));
    }
    assert_refused(&in_document(&INIT.replace("2212 2212", "11 2212"), QUARKS), "quark (2) comes from the electron");
}
