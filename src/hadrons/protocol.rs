//! The requests to `driver.cc`, and its replies.

use super::dressing::dress;
use crate::event::{Entry, Hadrons, History, Line};
use crate::kinematics::Particle;
use crate::outside::{Message, Reply};

// What the driver says of a particle, as bits.
const STABLE: usize = 1;
const VISIBLE: usize = 2;
const DIRECT: usize = 4;
const RADIATED: usize = 8;
const BOTTOM_HADRON: usize = 16;
const TOP_QUARK: usize = 32;

/// So many of Pythia's complaints are passed on.
const MOST_COMPLAINTS: usize = 4;

pub fn start_request(settings: &[String], head: &str) -> Message {
    let mut request = Message::default();
    request.texts(settings).text(head);
    request
}

pub enum Started {
    Ready,
    /// With the position of the setting at fault, if it is a single one.
    Refused {
        complaint: String,
        setting: Option<usize>,
    },
}

pub fn read_start(mut reply: Reply) -> Option<Started> {
    if reply.is_done()? {
        return Some(Started::Ready);
    }
    Some(Started::Refused { complaint: complaint_in(&reply.text()?), setting: reply.index()? })
}

pub fn event_request(seed: u32, wants_history: bool, event: &str) -> Message {
    let mut request = Message::default();
    request.number(seed).number(wants_history).text(event);
    request
}

pub struct Accepted {
    pub hadrons: Hadrons,
    /// What Pythia has made of the weight 1.
    pub weight: f64,
    /// The hardest gluon that it has radiated from our partons, over the scale of the handover.
    pub hardest_emission: f64,
}

/// The error is why Pythia has rejected the event.
pub fn read_event(mut reply: Reply, wants_history: bool) -> Option<Result<Accepted, String>> {
    if !reply.is_done()? {
        return Some(Err(complaint_in(&reply.text()?)));
    }
    let weight = reply.number()?;
    let hardest_emission = reply.number()?;
    let mut hadrons = read_final_state(&mut reply)?;
    if wants_history {
        let lines: Vec<Line> = (0..reply.count()?).map(|_| read_line(&mut reply)).collect::<Option<_>>()?;
        hadrons.history = History::new(&lines);
        if hadrons.history.is_none() {
            return Some(Err("a particle of its record descends from itself".into()));
        }
    }
    Some(Ok(Accepted { hadrons, weight, hardest_emission }))
}

fn read_particle(reply: &mut Reply) -> Option<Particle> {
    Some(Particle { pdg: reply.number()? as i32, momentum: reply.momentum()? })
}

fn read_final_state(reply: &mut Reply) -> Option<Hadrons> {
    let mut hadrons = Hadrons::default();
    let mut radiated = Vec::new();
    for _ in 0..reply.count()? {
        let marks = reply.count()?;
        let particle = read_particle(reply)?;
        let has = |mark: usize| marks & mark != 0;
        hadrons.stable.extend(has(STABLE).then_some(particle));
        hadrons.in_jets.extend((has(VISIBLE) && !has(DIRECT | RADIATED)).then_some(particle.momentum));
        hadrons.colorless.extend(has(DIRECT).then_some(particle));
        radiated.extend(has(RADIATED).then_some(particle.momentum));
        hadrons.bottom_hadrons.extend(has(BOTTOM_HADRON).then_some(particle.momentum));
        hadrons.top_quarks.extend(has(TOP_QUARK).then_some(particle));
    }
    dress(&mut hadrons.colorless, &radiated);
    Some(hadrons)
}

fn read_line(reply: &mut Reply) -> Option<Line> {
    let entry = Entry { particle: read_particle(reply)?, mass: reply.number()?, ..Entry::default() };
    let status = reply.number()? as i32;
    Some(Line { entry, status, begin: reply.index()?, end: reply.index()?, position: reply.momentum()? })
}

/// The last errors in what Pythia has printed, on one line.
fn complaint_in(printed: &str) -> String {
    let lines = printed.lines().map(|line| line.trim().trim_start_matches("PYTHIA ").trim_end_matches(':'));
    let errors: Vec<&str> = lines.filter(|line| line.starts_with("Error") || line.starts_with("Abort")).collect();
    match &errors[errors.len().saturating_sub(MOST_COMPLAINTS)..] {
        [] => "it gives no reason".into(),
        last => last.join("; "),
    }
}
