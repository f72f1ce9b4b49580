//! The factors that turn the weights of a document into pb, so that their mean is its cross section.

use crate::lhef::{EventNorm, Head, LheEvent};
use std::collections::BTreeMap;

/// A mean weight within this factor of the header's cross section is taken to mean the same.
const AGREEMENT: f64 = 2.0;
/// Weights whose sum is within this share of the header's cross section are taken to be meant as a sum.
const SUM_AGREEMENT: f64 = 0.05;

#[derive(Clone, Copy, Default)]
pub struct Count {
    pub events: f64,
    sum: f64,
}

/// Of XWGTUP, over the good events of a document.
#[derive(Default)]
pub struct WeightSums {
    pub all: Count,
    square: f64,
    pub trials: f64,
    has_other_than_one: bool,
    pub processes: BTreeMap<i32, Count>,
}

#[derive(Default)]
pub struct Units {
    common: f64,
    /// Further factors, for single processes.
    pub processes: BTreeMap<i32, f64>,
    pub note: Option<String>,
}

impl Units {
    fn uniform(common: f64) -> Self {
        Self { common, ..Self::default() }
    }

    fn noted(self, note: impl Into<String>) -> Self {
        Self { note: Some(note.into()), ..self }
    }

    pub fn of(&self, process: i32) -> f64 {
        self.common * self.processes.get(&process).unwrap_or(&1.0)
    }

    pub fn scale(&mut self, factor: f64) {
        self.common *= factor;
    }

    pub fn are_usable(&self) -> bool {
        self.common.is_normal() && self.common > 0.0 && self.processes.values().all(|factor| factor.is_finite())
    }
}

impl WeightSums {
    pub fn add(&mut self, event: &LheEvent, weight: f64) {
        for count in [&mut self.all, self.processes.entry(event.process).or_default()] {
            count.events += 1.0;
            count.sum += weight;
        }
        self.square += weight * weight;
        self.trials += event.trials;
        self.has_other_than_one |= weight.abs() != 1.0;
    }

    pub fn are_all_zero(&self) -> bool {
        self.square == 0.0 && self.all.sum == 0.0
    }

    pub fn mean(&self) -> f64 {
        self.all.sum / self.all.events
    }

    /// The error of the mean weight, over that mean. One event gives none, so it is then put at 100%.
    pub fn relative_error(&self) -> f64 {
        let Count { events, sum } = self.all;
        let spread = (events * self.square / (sum * sum) - 1.0).max(0.0);
        if events > 1.0 { (spread / (events - 1.0)).sqrt() } else { 1.0 }
    }

    /// What each process adds to the cross section, in pb.
    pub fn cross_sections(&self, units: &Units) -> impl Iterator<Item = (i32, f64)> {
        self.processes.iter().map(|(id, count)| (*id, units.of(*id) * count.sum / self.all.events))
    }

    pub fn cross_section(&self, units: &Units) -> f64 {
        self.cross_sections(units).map(|process| process.1).sum()
    }

    fn trials_per_event(&self, head: &Head) -> Option<f64> {
        let counted = Some(self.trials / self.all.events);
        [counted, head.trials_per_event].into_iter().flatten().find(|trials| trials.is_finite() && *trials > 1.0)
    }

    /// The cross section that the document states, with its error or 0. Generators that write `<init>` before they know
    /// it leave 0, −1 or 1 there.
    pub fn stated(&self, head: &Head) -> Option<[f64; 2]> {
        let fits_sign = |value: f64| value * self.mean() > 0.0 && value != -1.0;
        let other = head.other_cross_section.filter(|[value, _]| fits_sign(*value));
        let has_better = self.trials_per_event(head).is_some() || other.is_some();
        let lines = || head.processes.iter();
        let is_placeholder = lines().any(|line| line.cross_section == -1.0)
            || lines().all(|line| line.cross_section == 1.0 && (has_better || line.error == 1.0));
        let value: f64 = lines().map(|line| line.cross_section).sum();
        let error = lines().map(|line| line.error.max(0.0).powi(2)).sum::<f64>().sqrt();
        if fits_sign(value) && !is_placeholder { Some([value, error]) } else { other }
    }

    /// The accord: with IDWTUP = ±1 or ±4 the weights are in pb, and with ±2 or ±3 the header has the cross section.
    pub fn units(&self, head: &Head) -> Units {
        let Some([stated, _]) = self.stated(head) else { return self.units_from_weights(head) };
        let scaled = Units::uniform(stated / self.mean());
        match (head.strategy.abs(), head.event_norm) {
            (2, _) => self.scaled_by_process(head, stated).unwrap_or(scaled),
            (3, _) => scaled,
            (_, EventNorm::Sum | EventNorm::Unity) => {
                scaled.noted("the file's event_norm is not \"average\", so its weights are scaled to its cross section")
            }
            _ => self.units_in_pb(head, stated, scaled),
        }
    }

    /// For weights that are meant to be in pb, beside a header that may show otherwise.
    fn units_in_pb(&self, head: &Head, stated: f64, scaled: Units) -> Units {
        let distance = |units: &Units| (self.cross_section(units) / stated).ln().abs();
        let mut units = Units::uniform(1.0);
        if head.strategy.abs() == 1 && distance(&self.averaged_by_process()) < distance(&units) {
            units = self.averaged_by_process();
        }
        let mean = self.cross_section(&units);
        let strategy = head.strategy;
        if self.has_other_than_one && distance(&units) < AGREEMENT.ln() {
            units
        } else if !self.has_other_than_one && distance(&units) > SUM_AGREEMENT {
            scaled.noted(format!(
                "all weights are ±1 despite IDWTUP = {strategy}, so they are scaled to the header's {stated:.4e} pb"
            ))
        } else if !self.has_other_than_one {
            units
        } else if (self.all.sum / stated - 1.0).abs() < SUM_AGREEMENT {
            scaled.noted(format!(
                "the weights add up to the header's {stated:.4e} pb, so they are scaled to have it as their mean"
            ))
        } else if let Some(trials) =
            self.trials_per_event(head).filter(|trials| distance(&Units::uniform(1.0 / trials)) < AGREEMENT.ln())
        {
            Units::uniform(1.0 / trials).noted("the cross section is the sum of the weights over that of the trials")
        } else {
            units.noted(format!(
                "the mean weight, {mean:.4e} pb, is used as IDWTUP demands, but the header says {stated:.4e} pb; \
                 hard.cross_section sets another"
            ))
        }
    }

    fn units_from_weights(&self, head: &Head) -> Units {
        let unknown = "the header has no cross section that fits the weights";
        if let Some(trials) = self.trials_per_event(head) {
            return Units::uniform(1.0 / trials)
                .noted(format!("{unknown}, so their sum over that of the trials is used"));
        }
        if head.event_norm == EventNorm::Sum {
            return Units::uniform(self.all.events)
                .noted(format!("{unknown}, so their sum is used, as event_norm says"));
        }
        match head.strategy.abs() {
            1 if self.has_other_than_one => self.averaged_by_process(),
            4 if self.has_other_than_one => Units::uniform(1.0),
            _ => Units::uniform(1.0).noted(format!(
                "{unknown}, so their mean, {:.4e}, is taken to be in pb; give the right value as hard.cross_section",
                self.mean()
            )),
        }
    }

    /// IDWTUP = ±1: the mean weight of each process is its own cross section.
    fn averaged_by_process(&self) -> Units {
        let processes = self.processes.iter().map(|(id, count)| (*id, self.all.events / count.events)).collect();
        Units { common: 1.0, processes, note: None }
    }

    /// IDWTUP = ±2: each process has the cross section of its line, and those with events make up for those without.
    fn scaled_by_process(&self, head: &Head, stated: f64) -> Option<Units> {
        let factor = |(id, count): (&i32, &Count)| {
            let line = head.processes.iter().find(|line| line.id == *id)?;
            Some((*id, line.cross_section / count.sum)).filter(|(_, factor)| factor.is_normal() && *factor > 0.0)
        };
        let mut units =
            Units { common: 1.0, processes: self.processes.iter().map(factor).collect::<Option<_>>()?, note: None };
        units.scale(stated / self.cross_section(&units));
        Some(units)
    }
}
