//! Colour reweighting: ψ with ΔH, ΔV_Re and V_iπ, along splittings that are already drawn. It iterates Eq. (27).
//!
//! At a splitting ψ → H ψ/r, with r the proposal rate. `exchanges` has what happens in between.
//!
//! The splittings do not depend on any random number drawn here. So the change of a trace by resampling has mean zero
//! whatever comes later, and is simply taken back out of the weight.
//!
//! The evolution is linear. So a ψ with too many terms to hold is cut into *parts*, which are followed one after another.

use super::cascade::Cascade;
use super::exchanges::{Exchanges, Stretch};
use super::history::{History, Segment};
use super::progress::Progress;
use super::shower::Shower;
use crate::color::Density;
use crate::hard::Born;
use crate::qcd::Parton;
use crate::random::Random;
use crate::shower::physics::{ColorChange, withdraw};
use crate::shower::sampling::{PART_TERMS, PopulationControl};

/// What all parts of one event share.
struct Pass<'a> {
    shower: &'a Shower,
    history: &'a History,
    importances: &'a [f64],
}

/// Tr ψ by class of order: one row for each splitting, then one for the end of the shower.
pub struct TraceTable {
    classes: usize,
    traces: Vec<f64>,
}

impl TraceTable {
    fn new(classes: usize, rows: usize) -> Self {
        Self { classes, traces: vec![0.0; rows * classes] }
    }

    /// Those just after a splitting, counted from 0; or, one further, at the end of the shower.
    pub fn row(&self, splitting: usize) -> &[f64] {
        &self.traces[splitting * self.classes..][..self.classes]
    }

    /// The same without the first class. Here LC+ is only a source of insertions, and generation has its trace.
    pub fn beyond_lc_plus(&self, splitting: usize) -> &[f64] {
        &self.row(splitting)[1..]
    }
}

/// Working space.
#[derive(Default)]
pub struct Insertions {
    /// The part that is being followed, and those that wait for their turn.
    density: Density,
    waiting: Vec<(Density, Progress)>,
    exchanges: Exchanges,
    /// Working space for the rates of ΔH.
    delta_h_rates: Vec<f64>,
    /// By class of order: the trace that resampling has removed from this part.
    removed: Vec<f64>,
}

impl Insertions {
    /// Follows the shower in `cascade` through one splitting for each of `importances`, and with one more to its end. Each
    /// tells how much noise matters up to there, with 1 as the usual. They must not depend on `random`.
    pub fn run(
        &mut self,
        shower: &Shower,
        born: &Born,
        cascade: &Cascade,
        importances: &[f64],
        random: &mut Random,
    ) -> TraceTable {
        let pass = &Pass { shower, history: &cascade.density.history, importances };
        let mut table = TraceTable::new(shower.orders.classes.len(), importances.len());
        let mut progress = self.start(pass, born, cascade, random);
        self.resample(pass, &mut progress, random);
        self.follow(pass, &mut progress, &mut table, random);
        while let Some((density, mut progress)) = self.waiting.pop() {
            self.density = density;
            self.removed.fill(0.0);
            self.follow(pass, &mut progress, &mut table, random);
        }
        table
    }

    /// For a paused `cascade`. Returns the terms beyond LC+, in one part, and how many terms the event deserves.
    pub(super) fn run_through_intervals(
        &mut self,
        shower: &Shower,
        born: &Born,
        cascade: &Cascade,
        importance: f64,
        random: &mut Random,
    ) -> (&Density, usize) {
        let pass = &Pass {
            shower,
            history: &cascade.density.history,
            importances: &vec![importance; cascade.state.splittings + 1],
        };
        let mut progress = self.start(pass, born, cascade, random);
        progress.population.max_terms = progress.population.max_terms.min(PART_TERMS);
        self.resample(pass, &mut progress, random);
        let unused = &mut TraceTable::new(shower.orders.classes.len(), pass.importances.len());
        self.follow(pass, &mut progress, unused, random);
        self.enter_interval(shower, shower.settings.intervals.len(), &mut progress);
        (&self.density, progress.population.terms)
    }

    #[cfg(test)]
    pub fn has_had_parts(&self) -> bool {
        self.waiting.capacity() > 0
    }

    fn start(&mut self, pass: &Pass, born: &Born, cascade: &Cascade, random: &mut Random) -> Progress {
        self.removed.clear();
        self.removed.resize(pass.shower.orders.classes.len(), 0.0);
        let truncation = pass.shower.full_truncation(0);
        self.density.load(&born.color, truncation);
        Progress {
            segment: 0,
            interval: 0,
            splittings: 0,
            time: cascade.start_time(),
            population: PopulationControl::new(
                &pass.shower.settings,
                &pass.shower.sampling,
                self.density.total_importance(truncation),
                cascade.state.partons.len(),
            ),
            shared_random: random.branch(),
        }
    }

    /// Takes the present part as far as it is needed.
    fn follow(&mut self, pass: &Pass, progress: &mut Progress, table: &mut TraceTable, random: &mut Random) {
        let segments = pass.history.segments();
        while let Some(segment) = segments.get(progress.segment) {
            self.enter_interval(pass.shower, segment.interval, progress);
            self.evolve(pass, segment, progress, random);
            progress.segment += 1;
            let Some(splitting) = segment.splitting else { continue };
            if segment.verdict.is_withdrawn {
                withdraw(&mut self.density, &segment.partons, splitting, &segment.w);
                continue;
            }
            self.split(pass.shower, segment, splitting, &progress.population, random);
            self.record(pass.shower, progress.splittings, segment.correction, table);
            progress.splittings += 1;
            if progress.splittings == pass.importances.len() {
                return;
            }
            self.resample(pass, progress, random);
        }
        self.record(pass.shower, progress.splittings, segments.last().map_or(1.0, |last| last.correction), table);
    }

    fn enter_interval(&mut self, shower: &Shower, interval: usize, progress: &mut Progress) {
        while progress.interval < interval {
            progress.interval += 1;
            self.density.enter_next_interval(shower.full_truncation(progress.interval));
        }
    }

    /// ψ → X Φ ψ of Eq. (70), up to the end of a segment, just before its splitting.
    fn evolve(&mut self, pass: &Pass, segment: &Segment, progress: &mut Progress, random: &mut Random) {
        let stretch = Stretch { shower: pass.shower, history: pass.history, segment };
        self.exchanges.begin(&stretch);
        while progress.time < segment.end && self.density.len() > 0 {
            self.exchanges.step(&stretch, &mut self.density, progress, random);
            if progress.population.is_exceeded_by(self.density.len()) {
                self.resample(pass, progress, random);
            }
        }
    }

    /// ψ → (H^LC+ + ΔH) ψ/r, as in Eq. (28). By Eq. (39), only a gluon emission has a ΔH.
    fn split(
        &mut self,
        shower: &Shower,
        segment: &Segment,
        (emitter, change): (Parton, ColorChange),
        population: &PopulationControl,
        random: &mut Random,
    ) {
        let truncation = shower.full_truncation(segment.interval);
        change.apply(&mut self.density, emitter, &segment.w, Some(&segment.sides), truncation);
        if change == ColorChange::Emission {
            let roulette = population.roulette(random);
            // A correction has made the splitting rarer, but does not lower ΔH.
            let strength = shower.settings.strengths.delta_h;
            self.delta_h_rates.clear();
            self.delta_h_rates.extend(segment.w.iter().map(|rate| strength * rate / segment.verdict.acceptance));
            self.density.add_delta_h(emitter, &self.delta_h_rates, truncation, roulette);
        }
    }

    fn record(&self, shower: &Shower, row: usize, correction: f64, table: &mut TraceTable) {
        let traces = &mut table.traces[row * table.classes..];
        for (trace, removed) in traces.iter_mut().zip(&self.removed) {
            *trace += removed * correction;
        }
        self.density.add_traces(&shower.orders, correction, traces);
    }

    fn resample(&mut self, pass: &Pass, progress: &mut Progress, random: &mut Random) {
        let truncation = pass.shower.full_truncation(progress.interval);
        let importance = pass.importances[progress.splittings];
        progress.population.update(self.density.total_importance(truncation), importance, self.density.partons());
        if self.density.len() > progress.population.terms {
            self.density.add_traces(truncation.orders, 1.0, &mut self.removed);
            self.density.resample(progress.population.terms, truncation, random);
            self.density.add_traces(truncation.orders, -1.0, &mut self.removed);
        }
        if progress.population.terms.min(self.density.len()) > PART_TERMS {
            self.cut_into_parts(progress);
        }
    }

    /// Each part gets room to double.
    #[cold]
    fn cut_into_parts(&mut self, progress: &mut Progress) {
        let parts = self.density.len().div_ceil(PART_TERMS / 2);
        let size = self.density.len() / parts;
        progress.population.share_among(parts);
        for _ in 1..parts {
            self.waiting.push((self.density.split_off(size), progress.clone()));
        }
    }
}
