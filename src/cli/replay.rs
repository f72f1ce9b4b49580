//! `deductor replay`

use super::card_arguments::{CardArguments, Observables};
use crate::console;
use crate::error::{Error, Result};
use crate::estimate::Request;
use crate::event::{Decayed, EventId, EventOrigin};
use crate::generator::{Block, Generator};
use crate::hard::lhe::{Cursor, Sample, SampleEvent};
use crate::kinematics::Partons;
use crate::qcd::Parton;
use crate::setup::make_ready;
use crate::shower::{Cascade, Step};
use crate::stop::Stop;
use std::fmt::Write;
use std::sync::Arc;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    card: CardArguments,
    /// The number of the event, counted from 0 over all shards
    #[arg(long, value_name = "N")]
    event: u64,
}

pub fn execute(arguments: &Arguments, own: Observables) -> Result<()> {
    let mut job = arguments.card.load(own)?;
    make_ready(&job.card, &mut job.generator, &Stop::default())?;
    let generator = &job.generator;
    let id = EventId { seed: job.card.settings.run.seed, event: arguments.event };
    let input = generator.source.sample().map(|sample| event_of(sample, id.event)).transpose()?.flatten();
    let mut text = format!("seed {}, event {}\n", id.seed, id.event);
    let origin = EventOrigin::new(id, input.as_ref());
    match &generator.fixed_order {
        Some(stage) => print_sub_events(&stage.sub_events(origin), &mut text),
        None => print_shower(generator, origin, &mut text),
    }
    console::answer(&text)
}

fn print_sub_events(sub_events: &[(Partons, f64)], text: &mut String) {
    for (index, (partons, weight)) in sub_events.iter().enumerate() {
        let name = if index == 0 { "Born state with the counterterms" } else { "real state" };
        let _ = writeln!(text, "\n{name}: weight {weight:e} pb");
        print_partons(partons, text);
    }
    let _ = writeln!(text, "\ntotal weight {:e} pb", sub_events.iter().map(|sub_event| sub_event.1).sum::<f64>());
}

fn print_shower(generator: &Generator, origin: EventOrigin, text: &mut String) {
    let mut block = Block::default();
    let watch = &mut |cascade: &Cascade, step| print_state(cascade, step, text);
    let worker = &mut generator.worker();
    generator.generate(worker, Request { origin, wants_record: true, watch: Some(watch) }, &mut block);
    if !worker.event.born.decays.is_empty() {
        text.push_str("\nwith the showered decays\n");
        let mut decayed = Decayed::default();
        decayed.set(&worker.event);
        print_partons(&decayed.partons, text);
    }
    let _ = writeln!(
        text,
        "\nweights in pb{}",
        if block.non_finite.is_empty() { "" } else { " (the event is not finite, so they are set to 0)" }
    );
    let info = generator.run_info();
    for (name, weight) in info.weight_names().zip(block.records.iter().flat_map(|record| info.weights_of(record))) {
        let _ = writeln!(text, "  {name:<22} {weight:e}");
    }
}

fn event_of(sample: &Arc<Sample>, number: u64) -> Result<Option<SampleEvent>> {
    if number >= sample.events() {
        return Err(Error::input(format!("hard.file has only {} events", sample.events())).help("events count from 0"));
    }
    Ok(Cursor::new(sample.clone(), number)?.take(1)?.pop())
}

fn print_state(cascade: &Cascade, step: Option<Step>, text: &mut String) {
    let _ = match step {
        None => write!(text, "\nBorn state: t0 = {:.4}", cascade.start_time().value()),
        Some(Step { elapsed, emitter, z, kt }) => {
            write!(
                text,
                "\nsplitting {}: parton {} at t0 + {elapsed:.4}, z = {z:.6}, kT = {kt:.3} GeV",
                cascade.state.splittings,
                emitter.index()
            )
        }
    };
    let _ = writeln!(text, "; {}", cascade.describe_color());
    print_partons(&cascade.state.partons, text);
}

fn print_partons(partons: &Partons, text: &mut String) {
    let _ = writeln!(text, "{:>8} {:>6} {:>14} {:>14} {:>14} {:>14}", "parton", "PDG", "E", "px", "py", "pz");
    let label = |parton: Parton| format!("{}{}", if partons.is_incoming(parton) { "in " } else { "" }, parton.index());
    let colorless = partons.colorless.iter().map(|particle| (String::new(), *particle));
    for (label, particle) in partons.all().map(|parton| (label(parton), partons.particle(parton))).chain(colorless) {
        let p = particle.momentum;
        let _ =
            writeln!(text, "{label:>8} {:>6} {:>14.5} {:>14.5} {:>14.5} {:>14.5}", particle.pdg, p.e, p.x, p.y, p.z);
    }
}
