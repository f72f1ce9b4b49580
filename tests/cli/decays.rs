//! Les Houches events with resonances that decay to partons.

use super::lhe_input::CARD;
use super::lhe_output::rows;
use super::*;

pub fn repeated(beams: &str, particles: &str, count: usize) -> String {
    let event = format!("<event>\n{} 1 1 200 0.0078 0.1\n{particles}\n</event>\n", particles.lines().count());
    format!(
        "<LesHouchesEvents>\n<init>\n{beams} 0 0 0 0 4 1\n1 0 1 1\n</init>\n{}</LesHouchesEvents>\n",
        event.repeat(count)
    )
}

/// The lines of u ū → t t̄, with t → b W⁺, W⁺ → c s̄, t̄ → b̄ W⁻ and W⁻ → μ⁻ ν̄.
const TOPS: &str = include_str!("../fixtures/decayed_tops.txt");

fn with_tops(count: usize) -> Scratch {
    let scratch = Scratch::new(CARD);
    scratch.write("in.lhe", repeated("2212 -2212 980 980", TOPS.trim_end(), count));
    scratch
}

/// The particles of each event that a run has written.
pub fn written(scratch: &Scratch) -> Vec<Vec<Vec<f64>>> {
    let text = scratch.read("out/events.lhe");
    text.match_indices("<event>").map(|found| rows(&text[found.0..]).split_off(1)).collect()
}

pub fn mass(row: &[f64]) -> f64 {
    (row[9] * row[9] - row[6] * row[6] - row[7] * row[7] - row[8] * row[8]).abs().sqrt()
}

fn tags<'a>(rows: impl Iterator<Item = &'a Vec<f64>>, column: usize, further: f64) -> Vec<i64> {
    let mut tags: Vec<i64> = rows.map(|row| row[column]).chain([further]).map(|tag| tag as i64).collect();
    tags.retain(|tag| *tag != 0);
    tags.sort_unstable();
    tags
}

#[test]
fn every_resonance_of_a_chain_keeps_its_mass_its_momentum_and_its_colour() {
    let scratch = with_tops(50);
    let command = "run card.toml --set output.events=lhe --set shower.kt_min=1.5 --set shower.massive_quarks=true";
    scratch.fails(command, 0, "no interference between production and decays");
    assert_eq!(scratch.results("out")["cross_section"]["value"], 1.0);
    let mut daughter_counts = Vec::new();
    for event in written(&scratch) {
        let mother_of = |row: &Vec<f64>| event[row[2] as usize - 1][0];
        let resonances: Vec<_> = event.iter().enumerate().filter(|(_, row)| row[1] == 2.0).collect();
        let chain: Vec<[f64; 2]> = resonances.iter().skip(2).map(|(_, row)| [mother_of(row), row[0]]).collect();
        assert_eq!(chain, [[6.0, 24.0], [-6.0, -24.0]]);
        for (index, resonance) in resonances {
            assert!((mass(resonance) / if resonance[0].abs() == 6.0 { 173.0 } else { 80.0 } - 1.0).abs() < 1e-11);
            let daughters = event.iter().filter(|row| row[2..4] == [index as f64 + 1.0; 2]);
            for column in 6..10 {
                let sum: f64 = daughters.clone().map(|row| row[column]).sum();
                assert!((sum - resonance[column]).abs() < 1e-12 * resonance[9]);
            }
            assert_eq!(tags(daughters.clone(), 4, resonance[5]), tags(daughters.clone(), 5, resonance[4]));
            daughter_counts.push(daughters.count());
        }
        for quark in event.iter().filter(|row| row[1] == 1.0 && matches!(row[0].abs(), 4.0 | 5.0)) {
            assert!((mass(quark) - if quark[0].abs() == 4.0 { 1.5 } else { 4.8 }).abs() < 1e-7 && quark[10] > 1.0);
        }
    }
    let showered =
        |resonance: usize| daughter_counts.iter().skip(resonance).step_by(4).filter(|count| **count > 2).count();
    assert!((0..3).all(|resonance| showered(resonance) > 30) && showered(3) == 0, "the second W decays to leptons");
    scratch.ok("run card.toml --set hard.file=out/events.lhe --output back");
}

/// A rotation between the frames of a chain would spoil the spin correlations.
#[test]
fn without_a_splitting_the_decay_products_stay_where_the_file_has_them() {
    let scratch = with_tops(1);
    scratch.ok("run card.toml --set output.events=lhe --set shower.max_splittings=0 --set shower.massive_quarks=true");
    let event = written(&scratch).remove(0);
    for given in rows(&scratch.read("in.lhe")).iter().skip(3) {
        let own = event.iter().skip(2).find(|row| row[0] == given[0]).unwrap();
        assert!((6..11).all(|column| (own[column] - given[column]).abs() < 1e-6), "{own:?} against {given:?}");
    }
}

#[test]
fn the_chain_stands_in_hepmc_and_in_a_replay() {
    let scratch = with_tops(1);
    scratch.ok("run card.toml --set output.events=hepmc3");
    let text = scratch.read("out/events.hepmc");
    let lines: Vec<Vec<&str>> = text.lines().map(|line| line.split(' ').collect()).collect();
    let particle = |pdg: &str, status: &str| {
        lines.iter().find(|words| words[0] == "P" && words[3] == pdg && words[9] == status).unwrap()
    };
    for ([mother, daughter], [of_mother, of_daughter]) in
        [(["6", "24"], ["22", "22"]), (["6", "24"], ["62", "62"]), (["-24", "13"], ["62", "1"])]
    {
        let vertex =
            lines.iter().find(|words| words[0] == "V" && words[1] == particle(daughter, of_daughter)[2]).unwrap();
        assert_eq!(vertex[3], format!("[{}]", particle(mother, of_mother)[1]));
    }
    assert!(scratch.ok("replay card.toml --event 0").stdout.contains("with the showered decays"));
}

#[test]
fn a_merge_tells_of_events_whose_resonances_lost_their_masses() {
    let scratch = with_tops(4);
    for shard in 0..2 {
        scratch.ok(&format!("run card.toml --shard {shard}/2 --output s{shard}"));
    }
    assert!(!scratch.ok("merge s0 s1 --output both").stderr.contains("did not keep the masses"));
    scratch.write("s1/results.json", scratch.read("s1/results.json").replace("\"has_decays\":true,", ""));
    scratch.fails("merge s0 s1 --output mixed", 0, "did not keep the masses");
}

/// e⁻e⁺ → Z → u ū g at rest. With `count` 2 a second such Z recoils against it, and with 0 the Z has no line.
fn bosons(count: usize) -> Scratch {
    let one = |line: usize, tag: usize, sign: f64| {
        let (mother, next) = (if count == 0 { "1 2".into() } else { format!("{line} {line}") }, tag + 1);
        // A boost by 3/5 along y.
        let (stretch, push) = if count == 2 { (1.25, 0.75 * sign) } else { (1.0, 0.0) };
        let momentum = |x: f64, z: f64, e: f64| format!("{x} {} {z} {}", push * e, stretch * e);
        let boson =
            if count == 0 { String::new() } else { format!("\n23 2 1 2 0 0 {} 120 0 9", momentum(0.0, 0.0, 120.0)) };
        let [quark, gluon, antiquark] =
            [momentum(30.0, 40.0, 50.0), momentum(-30.0, 0.0, 30.0), momentum(0.0, -40.0, 40.0)];
        format!(
            "{boson}\n2 1 {mother} {tag} 0 {quark} 0 0 9\n21 1 {mother} {next} {tag} {gluon} 0 0 9\n\
             -2 1 {mother} 0 {next} {antiquark} 0 0 9"
        )
    };
    let (energy, second) = if count == 2 { (150, one(7, 3, -1.0)) } else { (60, String::new()) };
    let leptons = format!("11 -1 0 0 0 0 0 0 {energy} {energy} 0 0 9\n-11 -1 0 0 0 0 0 0 -{energy} {energy} 0 0 9");
    let card =
        "shower = { kt_min = 8, max_splittings = 1 }\ncolor.interval = [{ n_delta = 1 }]\noutput.events = 'none'\n";
    let scratch = Scratch::new(&format!("{card}{CARD}"));
    let file = repeated(&format!("11 -11 {energy} {energy}"), &(leptons + &one(3, 1, 1.0) + &second), 6000);
    scratch.write("in.lhe", file.replace(" 1 1 200 ", " 1 1 120 "));
    scratch
}

/// The chance of no splitting in LC+, and its first order, which must be eight errors from zero.
#[test]
fn each_decay_showers_like_a_whole_event_and_their_weights_multiply() {
    let no_splitting = |count: usize, estimator: &str| {
        let scratch = bosons(count);
        scratch.ok(&format!("run card.toml --set output.estimator={estimator}"));
        let orders = &scratch.results("out")["histograms"]["summary"]["orders"];
        ["RE0_IPI0", "RE1_IPI0"].map(|order| ["value", "error"].map(|part| numbers(&orders[order][part])[2]))
    };
    let [[leading, leading_error], [first, first_error]] = no_splitting(0, "plain");
    assert!(first.abs() > 8.0 * first_error, "{first} ± {first_error}");
    let single = [[leading, leading_error], [first, first_error]];
    let double =
        [[leading * leading, 2.0 * leading * leading_error], [2.0 * leading * first, 2.0 * leading * first_error]];
    for (count, estimator, expected) in [(1, "telescoped", single), (2, "telescoped", double), (2, "plain", double)] {
        for ([value, error], [expected, its_error]) in no_splitting(count, estimator).into_iter().zip(expected) {
            assert!(
                (value - expected).abs() < 4.0 * error.hypot(its_error),
                "{count}, {estimator}: {value} ± {error}, {expected}"
            );
        }
    }
}

#[test]
fn a_lepton_stays_as_it_is_while_the_other_beam_radiates() {
    let scratch = Scratch::new(CARD);
    let particles = "11 -1 0 0 0 0 0 0 50 50 0 0 9\n2 -1 0 0 1 0 0 0 -50 50 0 0 9\n\
                     11 1 1 2 0 0 30 0 40 50 0 0 9\n2 1 1 2 1 0 -30 0 -40 50 0 0 9";
    scratch.write("in.lhe", repeated("11 2212 50 920", particles, 40));
    scratch.fails(
        "run card.toml --set output.events=lhe --set shower.kt_min=2",
        0,
        "the scattered lepton keeps its momentum",
    );
    let events = written(&scratch);
    assert!(events.iter().all(|event| event[0][0] == 11.0 && event[0][8] == 50.0 && event[1][8] <= -50.0));
    assert!(events.iter().filter(|event| event[1][8] < -50.0).count() > 10);
    scratch.ok("run card.toml --set hard.file=out/events.lhe --set output.events=hepmc3 --output back");
    scratch.fails("run card.toml --set beams.hadrons=pp --force", 2, "PDG codes 11 and 2212");
}
