//! The output of some consecutive events.

use crate::analysis::Entries;
use crate::error::Error;
use crate::event::{EventId, EventRecord};
use crate::hadrons::Handover;
use crate::shower::TrajectoryCounts;
use crate::unweighting::Search;

#[derive(Default)]
pub struct Block {
    pub entries: Entries,
    pub records: Vec<EventRecord>,
    /// With unweighting, one for each event.
    pub searches: Vec<Search>,
    pub non_finite: Vec<EventId>,
    /// The events that one histogram lacks, with its position.
    pub spoiled: Vec<(EventId, usize)>,
    pub trajectories: TrajectoryCounts,
    pub handovers: Vec<Handover>,
    /// Each shower with the weights that it has in the histograms.
    pub for_rivet: Vec<EventRecord>,
    /// What has ended the run. The block is then of no use.
    pub failure: Option<Error>,
}

impl Block {
    /// Takes what `Tally::finish` has returned.
    pub fn note_losses(&mut self, id: EventId, spoiled: Option<Vec<usize>>) {
        match spoiled {
            Some(histograms) => self.spoiled.extend(histograms.into_iter().map(|histogram| (id, histogram))),
            None => self.non_finite.push(id),
        }
    }

    /// Of its unweighted events.
    pub fn written(&self) -> u64 {
        self.searches.iter().filter(|search| search.written.is_some()).count() as u64
    }

    pub fn append(&mut self, mut later: Self) {
        if self.entries.trials() == 0 {
            *self = later;
            return;
        }
        self.entries.append(later.entries);
        self.records.append(&mut later.records);
        self.searches.append(&mut later.searches);
        self.non_finite.append(&mut later.non_finite);
        self.spoiled.append(&mut later.spoiled);
        self.trajectories.add(&later.trajectories);
        self.handovers.append(&mut later.handovers);
        self.for_rivet.append(&mut later.for_rivet);
        self.failure = self.failure.take().or(later.failure);
    }
}
