//! Which events with a boson get the full matrix, and what a run says of them.

use super::physics::born_of;
use super::*;
use crate::color::ColorMatrix;
use crate::hard::matrix::{Boson, LeptonPair, born_color_of};
use crate::kinematics::Momentum;

type Tags = [[usize; 2]; 4];
/// For two incoming quarks.
const CROSSING: Tags = [[1, 0], [2, 0], [2, 0], [1, 0]];
const STRAIGHT: Tags = [[1, 0], [2, 0], [1, 0], [2, 0]];
const QUARK_GLUON: Tags = [[1, 0], [2, 1], [3, 0], [2, 3]];
/// They add up to the boson's momentum, and its mass is 120 GeV.
const DAUGHTERS: [&str; 2] = ["-45 60 0 75", "-45 -60 0 75"];

/// Two jets, and what `colorless` lines add to them.
fn with_jets(codes: [i32; 4], tags: Tags, colorless: &str) -> String {
    let jets = [Momentum::new(0.0, 40.0, 70.0, 300.0), Momentum::new(0.0, 50.0, -70.0, -350.0)];
    let jets = jets.map(|p| Momentum { e: p.length(), ..p });
    let total = jets[0] + jets[1] + Momentum::new(150.0, -90.0, 0.0, 0.0);
    let [a, b] = [total.e + total.z, total.e - total.z].map(|twice| 0.5 * twice);
    let all = [Momentum::new(a, 0.0, 0.0, a), Momentum::new(b, 0.0, 0.0, -b), jets[0], jets[1]];
    let line = |parton: usize| {
        let (p, [color, anticolor]) = (all[parton], tags[parton]);
        let place = if parton < 2 { "-1 0 0" } else { "1 1 2" };
        format!("{} {place} {color} {anticolor} {} {} {} {} 0 0 9\n", codes[parton], p.x, p.y, p.z, p.e)
    };
    [0, 1, 2, 3].map(line).concat() + colorless
}

fn stable(pdg: i32) -> String {
    format!("{pdg} 1 1 2 0 0 -90 0 0 150 120 0 9")
}

/// With the line of a resonance, if there is one.
fn pair(resonance: Option<i32>, daughters: [i32; 2]) -> String {
    let mothers = if resonance.is_some() { "5 5" } else { "1 2" };
    let daughter = |i: usize| {
        let tags = if daughters[i].abs() < 6 { ["7 0", "0 7"][i] } else { "0 0" };
        format!("{} 1 {mothers} {tags} {} 0 0 9", daughters[i], DAUGHTERS[i])
    };
    let own = resonance.map(|pdg| stable(pdg).replacen(" 1 ", " 2 ", 1));
    own.into_iter().chain([0, 1].map(daughter)).collect::<Vec<_>>().join("\n")
}

fn higgs(codes: [i32; 4], tags: Tags) -> String {
    event_with(6.0, 100.0, &with_jets(codes, tags, &stable(25)), "")
}

fn flow_counts(header: &str, events: &[String]) -> Vec<usize> {
    borns(scan(&document(header, INIT, events))).iter().map(|born| born.color.flow_count()).collect()
}

fn coefficients(matrix: &ColorMatrix) -> Vec<f64> {
    matrix.entries.iter().map(|entry| entry.coefficient).collect()
}

#[track_caller]
fn assert_has_matrix_of(born: &Born, boson: Option<Boson>) {
    let Some(boson) = boson else { return assert_eq!(born.color.flow_count(), 1) };
    let mut expected = ColorMatrix::default();
    born_color_of(&born.partons, boson).unwrap().fill(&born.partons, false, &mut expected);
    assert_eq!(born.color.entries.len(), expected.entries.len(), "{boson:?}");
    for (found, expected) in coefficients(&born.color).into_iter().zip(coefficients(&expected)) {
        assert_near(found, expected, 1e-9);
    }
}

#[test]
fn the_colourless_particles_are_known_for_their_boson() {
    let [up, down] = [60.0, -60.0].map(|y| Momentum::new(75.0, -45.0, y, 0.0));
    for (outgoing_quark, colorless, boson) in [
        (2, stable(25), Some(Boson::Higgs)),
        (2, pair(Some(25), [22, 22]), Some(Boson::Higgs)),
        (2, pair(Some(25), [15, -15]), Some(Boson::Higgs)),
        (2, pair(Some(25), [5, -5]), Some(Boson::Higgs)),
        (2, stable(23), Some(Boson::Z)),
        (2, pair(Some(23), [1, -1]), Some(Boson::Z)),
        (2, pair(Some(23), [13, -13]), Some(Boson::Leptons(LeptonPair::Charged, [up, down]))),
        (2, pair(None, [-11, 11]), Some(Boson::Leptons(LeptonPair::Charged, [down, up]))),
        (2, pair(None, [14, -14]), Some(Boson::Leptons(LeptonPair::Neutrinos, [up, down]))),
        (1, stable(24), Some(Boson::W)),
        (3, pair(Some(24), [-11, 12]), Some(Boson::Leptons(LeptonPair::Mixed, [down, up]))),
        (2, stable(32), None),
        (2, pair(Some(32), [11, -11]), None),
        (2, pair(None, [22, 22]), None),
        (2, pair(None, [11, -13]), None),
        (4, stable(23), None),
    ] {
        let particles = with_jets([2, 21, outgoing_quark, 21], QUARK_GLUON, &colorless);
        assert_has_matrix_of(&born_of(100.0, &particles, "", json!({})), boson);
    }
}

#[test]
fn leptons_that_collide_are_those_of_the_boson() {
    let partons = ["2 1 M 1 0 30 0 0 30", "21 1 M 2 1 -30 0 0 30", "21 1 M 3 2 0 12 16 20", "-2 1 M 0 3 0 -12 -16 20"];
    let partons = partons.map(|line| format!("{line} 0 0 9")).join("\n");
    let beams = "11 -1 0 0 0 0 0 0 50 50 0 0 9\n-11 -1 0 0 0 0 0 0 -50 50 0 0 9";
    let direct = format!("{beams}\n{}", partons.replace('M', "1 2"));
    let through_z = format!("{beams}\n23 2 1 2 0 0 0 0 0 100 100 0 9\n{}", partons.replace('M', "3 3"));
    let events = [direct, through_z].map(|particles| event_with(6.0, 100.0, &particles, ""));
    let sample = scan(&document("", &INIT.replace("2212 2212 6500 6500", "11 -11 50 50"), &events));
    assert_noted(&sample, "2 of 2 events are QCD with one boson");
    let borns = borns(sample);
    let electron = Momentum::new(50.0, 0.0, 0.0, 50.0);
    for born in [&borns[0], &borns[1].decays[0].born] {
        assert_has_matrix_of(born, Some(Boson::Leptons(LeptonPair::Charged, [electron.mirrored(), electron])));
    }
}

#[test]
fn an_event_alone_is_qcd_only_if_its_flow_proves_that() {
    for (codes, tags, expected) in [
        ([2, 21, 2, 21], QUARK_GLUON, "are QCD with one boson"),
        ([1, 3, 1, 3], CROSSING, "are QCD with one boson"),
        ([1, 3, 1, 3], STRAIGHT, "are electroweak"),
        ([2, 1, 2, 1], STRAIGHT, "are electroweak"),
        ([2, 3, 1, 4], STRAIGHT, "are electroweak"),
        ([2, 1, 2, 1], CROSSING, "neither the header nor"),
        ([2, 2, 2, 2], CROSSING, "neither the header nor"),
        ([2, 2, 2, 2], STRAIGHT, "neither the header nor"),
        ([5, 21, 5, 21], QUARK_GLUON, "neither the header nor"),
    ] {
        let sample = scan(&document("", INIT, &[higgs(codes, tags)]));
        assert_noted(&sample, expected);
        assert_eq!(borns(sample)[0].color.flow_count(), 1 + usize::from(expected.contains("are QCD")), "{codes:?}");
    }
}

#[test]
fn the_other_events_of_its_process_decide_if_they_agree() {
    let open = higgs([2, 2, 2, 2], CROSSING);
    let [qcd, fusion] = [higgs([2, 21, 2, 21], QUARK_GLUON), higgs([2, 1, 2, 1], STRAIGHT)];
    let of_other_process = qcd.replace("5 1 6", "5 2 6");
    for (others, flows, expected) in [
        (vec![qcd.clone()], 2, "2 of 2 events are QCD with one boson"),
        (vec![qcd.clone()], 2, "1 of 2 events do not show by themselves"),
        (vec![fusion.clone()], 1, "2 of 2 events are electroweak"),
        (vec![qcd, fusion.clone()], 1, "1 of 3 events may be QCD"),
        (vec![of_other_process, fusion], 1, "2 of 3 events are electroweak"),
    ] {
        let events = [vec![open.clone()], others].concat();
        assert_noted(&scan(&document("", INIT, &events)), expected);
        assert_eq!(flow_counts("", &events)[0], flows, "{expected}");
    }
}

#[test]
fn the_header_and_the_power_of_the_coupling_decide() {
    let [qcd, fusion, untold] = ["are QCD with one boson", "are electroweak", "may be QCD"];
    let power = |n: usize| format!("<mgrwt>\n<rscale>  {n} 0.9E+02</rscale>\n</mgrwt>\n");
    for (boson, header, extra, expected) in [
        (23, "generate p p > z j j", String::new(), qcd),
        (23, "generate p p > z j j QED=1, z > l+ l- QCD=0", String::new(), qcd),
        (23, "generate p p > z j j QCD=0", String::new(), fusion),
        (23, "generate p p > z j j qcd <= 0 QED<=4", String::new(), fusion),
        (23, "generate p p > z j j QCD=2 QED=3", String::new(), untold),
        (23, "generate p p > z j j / g", String::new(), untold),
        (23, "generate p p > z j j\nadd process p p > z j j QCD=0", String::new(), untold),
        (23, "# generate p p > z j j QCD=0", String::new(), untold),
        (23, "generate p p > z j j QCD=2 QED=3", power(2), qcd),
        (23, "generate p p > z j j QCD=2 QED=3", power(0), fusion),
        (25, "import model sm\ngenerate p p > h j j", String::new(), untold),
        (25, "import model heft\ngenerate p p > h j j", String::new(), qcd),
        (25, "<procinfo iproc='1' qcdorder='4' eworder='1'/>", String::new(), qcd),
        (25, "<procinfo iproc='1' qcdorder='0'/><procinfo iproc='2' qcdorder='4'/>", String::new(), fusion),
        (23, "- 93 93 -> 23 93 93:\n    Order: {QCD: 2, EW: 1}", String::new(), qcd),
        (23, "- 93 93 -> 23 93 93:\n    Order: {QCD: 0, EW: 3}", String::new(), fusion),
    ] {
        let event = event_with(6.0, 100.0, &with_jets([2; 4], CROSSING, &stable(boson)), &extra);
        let sample = scan(&document(header, INIT, &[event]));
        assert!(sample.notes[0].contains(expected), "{header}: {:?}", sample.notes);
    }
}

#[test]
fn electroweak_dijets_keep_their_flow_too() {
    let dijet = |codes, tags| event_with(6.0, 300.0, &super::physics::two_to_two(codes, tags), "");
    let [open, singlet] = [dijet([2; 4], STRAIGHT), dijet([2, 4, 2, 4], STRAIGHT)];
    assert_eq!(flow_counts("", std::slice::from_ref(&open)), [2]);
    assert_eq!(flow_counts("generate p p > j j QCD=0", std::slice::from_ref(&open)), [1]);
    assert_eq!(flow_counts("", &[open, singlet]), [1, 1]);
}

#[test]
fn the_card_can_overrule_the_file() {
    let [qcd, fusion] = [([2, 21, 2, 21], QUARK_GLUON), ([2, 1, 2, 1], STRAIGHT)];
    for ((codes, tags), choice, flows) in [(qcd, "file", 1), (fusion, "rebuild", 2)] {
        let born = born_of(100.0, &with_jets(codes, tags, &stable(23)), "", json!({ "color": choice }));
        assert_eq!(born.color.flow_count(), flows);
    }
}

#[test]
fn only_a_flow_that_is_one_of_several_lacks_an_interference() {
    let notes = |event: String, choice: &str| {
        let sample = scan_with(&document("", INIT, &[event]), json!({ "color": choice })).unwrap();
        sample.findings.notes_on_interference("insertions").collect::<Vec<_>>().concat()
    };
    assert_eq!(notes(higgs([2, 21, 2, 21], QUARK_GLUON), "auto"), "");
    assert_eq!(notes(higgs([1, 3, 1, 3], STRAIGHT), "auto"), "");
    assert!(notes(higgs([2, 21, 2, 21], QUARK_GLUON), "file").contains("1 of 1 events start from one colour flow of"));
    assert!(notes(higgs([2; 4], STRAIGHT), "auto").contains("wrong sign"));
    assert!(notes(higgs([2, 1, 2, 1], STRAIGHT), "auto").contains("one of two electroweak"));
}
