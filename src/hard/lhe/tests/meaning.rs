//! Files that give one id to different weights.

use super::*;

/// One event, and its further weights with the ids 1, 2 and so on. `first` tells the momenta of two files apart.
fn file(first: bool, group: &str, weights: &[(&str, f64)]) -> String {
    let numbered = || weights.iter().zip(1..);
    let declared: String = numbered().map(|((text, _), id)| format!("<weight id='{id}'>{text}</weight>")).collect();
    let values: String = numbered().map(|((_, value), id)| format!("<wgt id='{id}'>{value}</wgt>")).collect();
    let particles =
        if first { QUARKS.into() } else { QUARKS.replace("-300 0 ", "0 -300 ").replace("300 0 ", "0 300 ") };
    let header = format!("<weightgroup name='{group}'>{declared}</weightgroup>");
    document(&header, INIT, &vec![event_with(6.0, 300.0, &particles, &values); 2])
}

fn last_weights(sample: Sample) -> Vec<f64> {
    borns(sample).pop().unwrap().weights.by_variation
}

#[test]
fn weights_are_matched_by_what_their_files_say_of_them() {
    let first = file(true, "scales", &[("muR=2.0", 5.0), ("muR=0.5", 7.0)]);
    let with = |group: &str, weights: &[(&str, f64)]| first.clone() + &file(false, group, weights);
    let swapped = with("scales", &[("MUR = 0.5d0", 8.0), ("mur=2", 5.05)]);
    assert_noted(&scan(&swapped), "\"1\" as \"2\", \"2\" as \"1\"");
    assert_eq!(last_weights(scan(&swapped)), [5.05, 8.0]);
    assert_eq!(weights(scan_with(&swapped, json!({ "weight": "1" })).unwrap()), [5.0, 5.0, 5.05, 5.05]);
    assert_eq!(last_weights(scan(&with("scales", &[("", 4.0), ("", 8.0)]))), [4.0, 8.0]);

    let other = with("scales", &[("muR=4.0", 3.0), ("muR=0.5", 8.0)]);
    assert_noted(&scan(&other), "their ids mean something else in an earlier file: \"1\"");
    assert_eq!(last_weights(scan(&other)), [8.0]);
    assert!(scan_with(&other, json!({ "weight": "1" })).err().unwrap().to_string().contains("means something else"));
    assert!(last_weights(scan(&with("of decays", &[("muR=2.0", 4.0), ("muR=0.5", 8.0)]))).is_empty());
}
