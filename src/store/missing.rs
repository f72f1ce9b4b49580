//! What a result lacks. That is judged by its events and not by the numbers of its shards, since a run may be cut in
//! several ways: shards 2/4 and 3/4 stand in for 1/2.

use super::part::Part;
use super::record::Record;
use std::collections::BTreeMap;
use std::ops::Range;

/// Consecutive events that belong to a run of a merged result, and that no shard of it is going to make.
#[derive(Debug, PartialEq)]
pub enum Gap {
    /// They are these shards of `count`.
    Shards { seed: u64, count: u64, shards: Range<u64> },
    /// They begin or end in the middle of a shard.
    Events { seed: u64, events: Range<u64> },
}

impl Part {
    /// The number of the first event of shard `index` of `count`, in a run of `events`.
    pub fn start_of_shard([index, count]: [u64; 2], events: u64) -> u64 {
        (u128::from(index) * u128::from(events) / u128::from(count)) as u64
    }

    /// The numbers, in the whole result, of the events that it was to make.
    pub fn plan(&self) -> Range<u64> {
        self.events().start..self.events().start + self.planned
    }

    /// Whether it is unfinished, and no other part has made any of the rest of its shard.
    pub(super) fn can_be_resumed(&self) -> bool {
        let [index, count] = self.shard;
        self.done < self.planned
            && self.first + self.planned == Self::start_of_shard([index + 1, count], self.run_events)
    }

    /// The events that no other part is needed for. One that has met its quota leaves the rest of its shard unread.
    fn taken(&self) -> Range<u64> {
        let [index, count] = self.shard;
        if count > 1 && self.quota.is_some_and(|quota| quota.left() == 0) {
            return self.events().start..self.offset + Self::start_of_shard([index + 1, count], self.run_events);
        }
        if self.can_be_resumed() { self.plan() } else { self.events() }
    }

    /// The events of all shards of its run. A run in one piece may have ended early, at its precision.
    fn whole_run(&self) -> Range<u64> {
        if self.shard[1] == 1 { self.plan() } else { self.offset..self.offset + self.run_events }
    }

    /// `events` as shards of its run, if that is cut into `count`.
    fn as_shards(&self, events: &Range<u64>, count: u64) -> Option<Gap> {
        let shard_from = |event: u64| {
            let event = event.checked_sub(self.offset).filter(|event| *event <= self.run_events)?;
            let index = (u128::from(event) * u128::from(count)).div_ceil(self.run_events.max(1).into()) as u64;
            (Self::start_of_shard([index, count], self.run_events) == event).then_some(index)
        };
        let shards = shard_from(events.start)?..shard_from(events.end)?;
        (count <= self.run_events).then_some(Gap::Shards { seed: self.seed, count, shards })
    }
}

impl Record {
    /// Parts with the same stream have the same event under the same number. For Les Houches events that holds whatever
    /// the seed.
    pub fn stream_of(&self, part: &Part) -> u64 {
        if self.input_checksum.is_some() { 0 } else { part.seed }
    }

    pub fn is_partial(&self) -> bool {
        self.parts.iter().any(|part| part.done < part.planned) || !self.gaps().is_empty()
    }

    /// Only a merged result is meant to hold every shard, and so only that has any.
    pub(super) fn gaps(&self) -> Vec<Gap> {
        let mut streams: BTreeMap<u64, Vec<Part>> = BTreeMap::new();
        for part in self.parts.iter().filter(|_| self.merged) {
            streams.entry(self.stream_of(part)).or_default().push(*part);
        }
        streams.into_values().flat_map(gaps_between).collect()
    }
}

/// For the parts of one stream.
fn gaps_between(mut parts: Vec<Part>) -> Vec<Gap> {
    parts.sort_by_key(|part| part.events().start);
    let runs = joined(parts.iter().map(Part::whole_run).collect());
    let taken = joined(parts.iter().map(Part::taken).collect());
    let name = |events: Range<u64>| {
        let next = parts.partition_point(|part| part.events().start < events.end);
        name_gap(events, [&parts[next.saturating_sub(1)], &parts[next.min(parts.len() - 1)]])
    };
    runs.iter().flat_map(|run| without(run, &taken)).map(name).collect()
}

/// Every cut of either neighbour is also one of the product of their numbers of shards.
fn name_gap(events: Range<u64>, [before, after]: [&Part; 2]) -> Gap {
    let cuts = [(before, before.shard[1]), (after, after.shard[1]), (before, before.shard[1] * after.shard[1])];
    let shards = cuts.into_iter().find_map(|(part, count)| part.as_shards(&events, count));
    shards.unwrap_or(Gap::Events { seed: before.seed, events })
}

/// The same numbers, as ascending ranges that do not overlap.
fn joined(mut ranges: Vec<Range<u64>>) -> Vec<Range<u64>> {
    ranges.retain(|range| !range.is_empty());
    ranges.sort_by_key(|range| range.start);
    ranges.dedup_by(|later, earlier| {
        let overlaps = later.start < earlier.end;
        if overlaps {
            earlier.end = earlier.end.max(later.end);
        }
        overlaps
    });
    ranges
}

/// What the [`joined`] ranges `taken` leave of `whole`.
fn without(whole: &Range<u64>, taken: &[Range<u64>]) -> Vec<Range<u64>> {
    let first = taken.partition_point(|range| range.end <= whole.start);
    let mut left = Vec::new();
    let mut from = whole.start;
    for range in taken[first..].iter().take_while(|range| range.start < whole.end) {
        left.push(from..range.start);
        from = range.end;
    }
    left.push(from..whole.end);
    left.retain(|range| !range.is_empty());
    left
}

#[cfg(test)]
mod tests {
    use super::*;

    const EVENTS: u64 = 1003;

    fn shard(index: u64, count: u64) -> Part {
        let [first, end] = [index, index + 1].map(|at| at * EVENTS / count);
        let planned = end - first;
        Part { seed: 1, shard: [index, count], run_events: EVENTS, first, planned, done: planned, ..Part::default() }
    }

    #[test]
    fn the_shards_that_are_asked_for_are_just_the_events_that_are_missing() {
        let shards: Vec<Part> = (1..=7).flat_map(|count| (0..count).map(move |index| shard(index, count))).collect();
        for a in &shards {
            for b in shards.iter().filter(|b| b.first >= a.events().end) {
                let mut events: Vec<u64> = a.events().chain(b.events()).collect();
                for gap in gaps_between(vec![*b, *a]) {
                    let Gap::Shards { count, shards, .. } = gap else { panic!("{gap:?}") };
                    events.extend(shards.flat_map(|index| shard(index, count).events()));
                }
                events.sort_unstable();
                assert!(events.into_iter().eq(0..EVENTS), "{a:?} and {b:?}");
            }
        }
    }

    #[test]
    fn the_rest_of_a_shard_is_a_gap_only_if_it_cannot_be_resumed() {
        let stopped = Part { done: 10, ..shard(1, 2) };
        assert_eq!(gaps_between(vec![shard(0, 2), stopped]), []);
        let cut_short = Part { planned: shard(2, 4).planned, ..stopped };
        assert_eq!(
            gaps_between(vec![shard(0, 2), cut_short, shard(3, 4)]),
            [Gap::Events { seed: 1, events: 511..752 }]
        );
    }

    #[test]
    fn a_run_that_ended_at_its_precision_has_no_gap() {
        assert_eq!(gaps_between(vec![Part { planned: 100, done: 100, ..shard(0, 1) }]), []);
    }
}
