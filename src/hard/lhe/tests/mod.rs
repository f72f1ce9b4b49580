//! Each test writes a small file, whose right reading is known by construction.

mod beams;
mod bosons;
mod contradictions;
mod matching;
mod meaning;
mod order;
mod physics;
mod stages;
mod start;
mod text;
mod weights;

use super::*;
use crate::error::Result;
use crate::hard::state::Born;
use crate::kinematics::QuarkMasses;
use crate::testing::assert_near;
use serde_json::{Value, json};
use std::sync::Arc;

/// Beams, IDWTUP = −4, and one process of 6 pb.
const INIT: &str = "2212 2212 6500 6500 0 0 0 0 -4 1\n6.0 0.1 1 1";

/// u d → u d by a gluon, at P_T = 300 GeV.
const QUARKS: &str = "2 -1 0 0 501 0 0 0 500 500 0 0 9\n1 -1 0 0 502 0 0 0 -500 500 0 0 9\n\
                      2 1 1 2 502 0 300 0 400 500 0 0 9\n1 1 1 2 501 0 -300 0 -400 500 0 0 9";

/// `extra` follows the particles.
fn event_with(weight: f64, scale: f64, particles: &str, extra: &str) -> String {
    format!("<event>\n{} 1 {weight} {scale} 0.0078 0.13\n{particles}\n{extra}</event>\n", particles.lines().count())
}

fn event(weight: f64, extra: &str) -> String {
    event_with(weight, 300.0, QUARKS, extra)
}

fn document(header: &str, init: &str, events: &[String]) -> String {
    let events = events.concat();
    format!(
        "<LesHouchesEvents version=\"3.0\">\n<header>\n{header}\n</header>\n<init>\n{init}\n</init>\n{events}</LesHouchesEvents>\n"
    )
}

/// `keys` are those of `[hard]`.
fn scan_with(text: &str, keys: Value) -> Result<Sample> {
    scan_with_masses(text, keys, QuarkMasses::default())
}

fn scan_with_masses(text: &str, keys: Value, masses: QuarkMasses) -> Result<Sample> {
    let keys = toml::Value::try_from(keys).unwrap();
    Sample::of_bytes(text.as_bytes(), &Choices::read(&crate::keys::Table::root(&keys, &|_| "".into())).unwrap(), masses)
}

#[track_caller]
fn scan(text: &str) -> Sample {
    scan_with(text, json!({})).unwrap()
}

#[track_caller]
fn assert_refused(text: &str, expected: &str) {
    let error = scan_with(text, json!({})).err().unwrap().to_string();
    assert!(error.contains(expected), "{error}");
}

#[track_caller]
fn assert_noted(sample: &Sample, expected: &str) {
    assert!(sample.notes.iter().any(|note| note.contains(expected)), "{:?}", sample.notes);
}

/// The Born states that a run would get.
fn borns(sample: Sample) -> Vec<Born> {
    let sample = Arc::new(sample);
    let fill = |event: &SampleEvent| {
        let mut born = Born::default();
        sample.fill(event, false, &mut born);
        born
    };
    Cursor::new(sample.clone(), 0).unwrap().take(sample.events()).unwrap().iter().map(fill).collect()
}

fn weights(sample: Sample) -> Vec<f64> {
    borns(sample).iter().map(|born| born.weights.leading()).collect()
}
