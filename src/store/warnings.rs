//! What a reader of a result's numbers must know, and when those numbers are not to be used at all.

use super::missing::Gap;
use super::part::{Part, Quota};
use super::record::Record;
use crate::analysis::{BinNames, Booking};
use crate::error::{Error, Result};
use crate::event::EventId;
use crate::hadrons::Hadronization;
use crate::hard::lhe::Identity;
use crate::text;
use crate::unweighting::Unweighting;
use std::collections::{BTreeMap, BTreeSet};

/// A run fails if more than this share of its events, and more than one, are lost to it or to one histogram.
const LARGEST_LOST_SHARE: f64 = 1e-3;
/// The most histograms that a warning names.
const NAMED_HISTOGRAMS: usize = 6;

fn how_to_replay(EventId { seed, event }: EventId) -> String {
    format!(
        "the first with seed {seed} and event number {event}; see it with `deductor replay RESULT --seed {seed} --event {event}`"
    )
}

impl Record {
    /// The most events that any histogram has lost.
    pub fn lost_events(&self) -> u64 {
        self.non_finite + self.non_finite_entries.values().map(|lost| lost.events).max().unwrap_or(0)
    }

    /// Fails if so many events were lost that the numbers are biased.
    pub fn check_losses(&self) -> Result<()> {
        self.hadronization.iter().try_for_each(Hadronization::check_losses)?;
        let lost = self.lost_events();
        let events = self.sums.events;
        if lost <= 1 || lost as f64 <= LARGEST_LOST_SHARE * events as f64 {
            return Ok(());
        }
        let limit = 100.0 * LARGEST_LOST_SHARE;
        Err(Error::failed(format!("{lost} of {events} events gave no finite result, and the limit is {limit}%"))
            .help("do not use these numbers; the warnings in results.json name an event to replay"))
    }

    fn unfinished_warning(&self) -> Option<String> {
        let short: Vec<&Part> = self.parts.iter().filter(|part| part.can_be_resumed()).collect();
        let which = if self.merged {
            format!(" (unfinished shards: {})", list(short.iter().map(|part| part.shard[0])))
        } else {
            String::new()
        };
        let events = self.events();
        (!short.is_empty())
            .then(|| format!("this result is partial{which}: it has only {events} events; --resume goes on"))
    }

    fn dropped_event_warning(&self) -> Option<String> {
        let stopped = self.parts.iter().filter(|part| part.dropped_event && part.done < part.planned).count();
        let which = if self.merged { format!("{stopped} of the {} jobs", self.parts.len()) } else { "the run".into() };
        (stopped > 0).then(|| {
            format!(
                "{which} ended in the middle of an event, which is left out; that is mostly a slow one, with many \
                 splittings or a large weight, so these numbers may be biased; --resume makes it"
            )
        })
    }

    fn quota_warning(&self) -> Option<String> {
        let finished = self.parts.iter().filter(|part| part.done == part.planned);
        let lacking: u64 = finished.filter_map(|part| part.quota).map(Quota::left).fold(0, u64::saturating_add);
        (lacking > 0).then(|| {
            format!(
                "the Les Houches events ran out {lacking} short of run.events; each is one trial, and {} of {} were written",
                self.events(),
                self.sums.events
            )
        })
    }

    /// A cut that nothing passes, or an object that no event has, would otherwise read as a cross section or a mean of 0.
    fn empty_warning(&self) -> Option<String> {
        let histograms = self.sums.entries_by_bin(&self.layout).into_iter();
        let empty = histograms.filter(|(booking, entries)| entries.is_empty() && !booking.is_of_partons);
        let names: Vec<String> = empty.map(|(booking, _)| format!("\"{}\"", booking.name)).collect();
        (self.sums.events > 0 && !names.is_empty())
            .then(|| format!("no event has entered {}; check the cuts and the edges", text::some_of(&names)))
    }

    /// For a result whose events were not all made with its card.
    pub fn mixed_keys_warning(&self) -> Option<String> {
        let with_values = |(key, values): (&String, &BTreeSet<String>)| {
            format!("{key} ({})", text::some_of(&values.iter().cloned().collect::<Vec<_>>()))
        };
        let keys: Vec<String> = self.mixed_keys.iter().map(with_values).collect();
        (!keys.is_empty()).then(|| {
            format!(
                "the events of the stored result were made with different {}, which changes only the noise; its card \
                 has one value, so a rerun agrees with it only within errors",
                keys.join(" and ")
            )
        })
    }

    fn gap_warnings(&self) -> Vec<String> {
        let mut missing: BTreeMap<String, Vec<String>> = BTreeMap::new();
        for gap in self.gaps() {
            let (whole, numbers) = match gap {
                Gap::Shards { seed, count, shards } => (format!("{count} shards with seed {seed}"), shards),
                Gap::Events { seed, events } => (format!("events with seed {seed}"), events),
            };
            missing.entry(whole).or_default().push(span(numbers.start, numbers.end - 1));
        }
        let warning = |(whole, spans): (String, Vec<String>)| {
            format!("this result is partial: of the {whole}, these are missing: {}", spans.join(", "))
        };
        missing.into_iter().map(warning).collect()
    }

    /// What a reader of the numbers must know, beyond the `notes`.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings: Vec<String> = self.outdated.iter().cloned().collect();
        warnings.extend(self.unfinished_warning());
        warnings.extend(self.dropped_event_warning());
        warnings.extend(self.gap_warnings());
        warnings.extend(Identity::bias_of_part(&self.input_documents, self.parts.iter().map(Part::events)));
        warnings.extend(self.mixed_keys_warning());
        warnings.extend(self.trajectories.warnings());
        warnings.extend(self.hadronization.iter().flat_map(Hadronization::warnings));
        warnings.extend(self.unweighting.iter().flat_map(Unweighting::warnings));
        warnings.extend(self.quota_warning());
        if let Some(first) = self.non_finite_events.first() {
            warnings.push(format!(
                "{} events were not finite and count as 0, {}",
                self.non_finite,
                how_to_replay(*first)
            ));
        }
        for (name, lost) in &self.non_finite_entries {
            let events = lost.events;
            let first = how_to_replay(lost.first);
            warnings.push(format!(
                "{events} events gave \"{name}\" an entry that is not finite, and are left out of it, {first}"
            ));
        }
        if self.check_losses().is_err() {
            warnings.push("so many events were lost that these numbers are biased".into());
        }
        warnings.extend(self.empty_warning());
        let dominated = self.sums.dominated_bins(&self.layout);
        let name = |(booking, bins): &(&Booking, Vec<usize>)| {
            format!("\"{}\" ({})", booking.name, BinNames::new(&booking.edges, &booking.x_label).list(bins))
        };
        let named = dominated.iter().take(NAMED_HISTOGRAMS).map(name);
        if !dominated.is_empty() {
            let named = named.collect::<Vec<_>>().join(", ");
            let more = if dominated.len() > NAMED_HISTOGRAMS { " and more" } else { "" };
            warnings.push(format!("a few events dominate {named}{more}, so those errors are rough; run more events"));
        }
        warnings
    }
}

/// Ascending numbers, with runs of three or more shortened: "1, 2, 5-9".
fn list(numbers: impl IntoIterator<Item = u64>) -> String {
    let numbers: Vec<u64> = numbers.into_iter().collect();
    let runs = numbers.chunk_by(|a, b| a + 1 == *b);
    runs.map(|run| span(run[0], run[run.len() - 1])).collect::<Vec<_>>().join(", ")
}

fn span(first: u64, last: u64) -> String {
    match last - first {
        0 => first.to_string(),
        1 => format!("{first}, {last}"),
        _ => format!("{first}-{last}"),
    }
}
