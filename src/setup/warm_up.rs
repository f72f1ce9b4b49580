//! The warm-up: short trial runs that adapt the importance grid to the histograms.
//!
//! Their random numbers are fixed, so all shards and seeds of a card agree on them.

use crate::analysis::{Amounts, EventImportance, Layout, Observables};
use crate::estimate::{Ending, Endings, FixedOrderSpace, FixedOrderStage, Meter, Outlook, Prospector, View};
use crate::event::EventState;
use crate::generator::Generator;
use crate::hard::{Draw, HardSource, Sampler};
use crate::random::{Random, Stream};
use crate::shower::Shower;
use crate::stop::Stop;
use rayon::prelude::*;

/// The warm-up shower ends this long after t₀, when jets have all but taken their shape.
const SHOWER_TIME: f64 = 5.0;
/// A round takes about a sixth of a second on one core. A card that gains much from the first has bins that are hard to
/// fill, so there is one round for each such factor that the variance has fallen.
const EVENTS_PER_ROUND: usize = 14_000;
const MOST_ROUNDS: u64 = 8;
const GAIN_PER_ROUND: f64 = 1.5;
/// A thread takes at least so many events at a time, since it needs fresh memory for each lot.
const LOT: usize = 500;
/// A round keeps about so many entries at most, of 16 bytes each. With hundreds of histograms it therefore has fewer
/// events, as many as its first few promise to fit.
const MOST_ENTRIES: usize = 4_000_000;
const FIRST_EVENTS: usize = 100;

/// The warm-up has been given up.
pub struct Stopped;

/// Working space.
#[derive(Default)]
struct Space {
    event: EventState,
    meter: Meter,
    prospector: Prospector,
    fixed_order: FixedOrderSpace,
}

/// Makes the errors of the bins small and equal.
#[cfg(test)]
pub fn warm_up(generator: &mut Generator) {
    // This stop never comes.
    let _ = warm_up_until(generator, &Stop::default());
}

/// The same, if it ends before the `stop`. Otherwise the generator must make no event, since that would differ from the one
/// of another shard.
pub fn warm_up_until(generator: &mut Generator, stop: &Stop) -> Result<(), Stopped> {
    let Generator { source, nominal, fixed_order, denominators, histograms, layout, bias, .. } = generator;
    let layout = &layout.without_partons();
    if let Some(denominators) = denominators {
        adapt_fixed_order(&mut denominators.stage, &denominators.observables, layout, stop)?;
    }
    if let Some(stage) = fixed_order {
        return adapt_fixed_order(stage, &histograms.observables, layout, stop);
    }
    if let Some(bias) = *bias {
        source.sampler_mut().into_iter().for_each(|sampler| sampler.follow_cross_section(bias));
        return Ok(());
    }
    let shower = nominal.shower.leading_color(SHOWER_TIME);
    let mut endings = histograms.may_branch(&nominal.shower).then(Endings::default);
    let wants_ending = endings.is_some();
    histograms.importance = adapt(&mut **source, layout, stop, endings.as_mut(), |sampler, space, random| {
        showered_event(sampler, &shower, &histograms.observables, wants_ending, space, random)
    })?;
    histograms.outlook = endings.as_ref().map(Outlook::new);
    Ok(())
}

fn weighted(entries: &[(usize, f64)], weight: f64) -> impl Iterator<Item = (usize, f64)> {
    entries.iter().map(move |&(slot, amount)| (slot, weight * amount))
}

fn adapt_fixed_order(
    stage: &mut FixedOrderStage,
    observables: &Observables,
    layout: &Layout,
    stop: &Stop,
) -> Result<(), Stopped> {
    let FixedOrderStage { source, measurer } = stage;
    // Much of the noise comes from Born states next to the edge of a bin.
    if let Some(sampler) = source.sampler_mut() {
        sampler.ungroup_hard_scale();
    }
    adapt(&mut **source, layout, stop, None, |sampler, space, random| {
        let draw = sampler.sample(random, &mut space.fixed_order.sub_events.underlying);
        let mut amounts = Amounts::new();
        measurer.measure(observables, &mut space.fixed_order, random, |found| {
            amounts.extend(weighted(found.entries, found.weights.leading()));
        });
        WarmUpEvent { draw, amounts, ending: None }
    })?;
    Ok(())
}

/// A Born state with a short shower. It stands in for a matched event too.
fn showered_event(
    sampler: &Sampler,
    shower: &Shower,
    observables: &Observables,
    wants_ending: bool,
    space: &mut Space,
    random: &mut Random,
) -> WarmUpEvent {
    let Space { event, meter, prospector, .. } = space;
    let draw = sampler.sample(random, &mut event.born);
    event.start_shower(shower, random);
    while event.cascade.next_splitting(shower, random).is_some() {}
    let weight = event.born.weights.leading() * event.cascade.weights().leading;
    let amounts = weighted(&meter.measure(observables, event, View::Partons), weight).collect();
    let prospect = if wants_ending { prospector.look_at(shower, &event.cascade) } else { None };
    WarmUpEvent { draw, amounts, ending: prospect.map(|prospect| Ending { pair: prospect.pair, weight }) }
}

/// Returns what the last round found, if the source can be adapted.
fn adapt(
    source: &mut dyn HardSource,
    layout: &Layout,
    stop: &Stop,
    mut endings: Option<&mut Endings>,
    event: impl Fn(&Sampler, &mut Space, &mut Random) -> WarmUpEvent + Sync,
) -> Result<Option<EventImportance>, Stopped> {
    let Some(sampler) = source.sampler_mut() else { return Ok(None) };
    let mut importance = EventImportance::new(layout);
    let mut total_gain = 1.0;
    for round in 0..MOST_ROUNDS {
        let numbered = |space: &mut Space, number: usize| {
            if stop.is_due() {
                return Err(Stopped);
            }
            let event = event(sampler, space, &mut Random::new(round, number as u64, Stream::WarmUp));
            Ok(WarmUpEvent { amounts: importance.watched(&event.amounts), ..event })
        };
        let mut events = events_of_round(&numbered)?;
        let ended = |event: &mut WarmUpEvent| Some((event.ending.take()?, event.amounts.clone()));
        let ended: Vec<_> = events.iter_mut().filter_map(ended).collect();
        let (draws, mut amounts): (Vec<_>, Vec<_>) =
            events.into_iter().map(|event| (event.draw, event.amounts)).unzip();
        let scores = importance.learn(layout, &mut amounts);
        if let Some(endings) = &mut endings {
            endings.add(&importance, ended.into_iter());
        }
        total_gain *= sampler.adapt(&draws.into_iter().zip(scores).collect::<Vec<_>>());
        if total_gain < GAIN_PER_ROUND.powi(round as i32 + 1) {
            break;
        }
    }
    Ok(Some(importance))
}

struct WarmUpEvent {
    draw: Draw,
    amounts: Amounts,
    /// Only for the outlook.
    ending: Option<Ending>,
}

/// `numbered` makes the event with a given number.
fn events_of_round(
    numbered: &(dyn Fn(&mut Space, usize) -> Result<WarmUpEvent, Stopped> + Sync),
) -> Result<Vec<WarmUpEvent>, Stopped> {
    let space = &mut Space::default();
    let mut events = (0..FIRST_EVENTS).map(|number| numbered(space, number)).collect::<Result<Vec<_>, _>>()?;
    let entries: usize = events.iter().map(|event| event.amounts.len()).sum();
    let count = (MOST_ENTRIES * FIRST_EVENTS / entries.max(1)).min(EVENTS_PER_ROUND);
    let rest = (FIRST_EVENTS..count).into_par_iter().with_min_len(LOT);
    events.extend(rest.map_init(Space::default, numbered).collect::<Result<Vec<_>, _>>()?);
    Ok(events)
}
