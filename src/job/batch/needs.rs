//! The memory and the disk that a job should ask for. The sizes are in MB, and rounded up from measured peaks or
//! from the size of the data.

use crate::card::CardSettings;
use crate::color::bytes_for_links;
use crate::job::Job;
use crate::output::EventFormat;
use crate::pdf::PdfSet;
use crate::shower::Scheme;
use crate::store::READ_AHEAD;
use crate::text::MEBIBYTE;
use crate::weights::ComparedScheme;
use std::path::PathBuf;

const MEGABYTE: f64 = MEBIBYTE as f64;
/// A job that exceeds its memory is killed, and one that asks for too much only waits longer.
const MARGIN: f64 = 1.5;
const ROUNDED_TO: u64 = 100;

const PROGRAM: f64 = 50.0;
/// For the header, and for unpacking xz.
const LES_HOUCHES_INPUT: f64 = 150.0;
/// A grid with its slopes, over the size of its file.
const GRID_OVER_FILE: f64 = 3.0;
/// In bytes, for one bin of one weight: while the result is written, and in each shard that a merge has open.
const SUM_WHILE_WRITTEN: f64 = 700.0;
const SUM_IN_MERGE: f64 = 40.0;

/// These three are for each thread, and include its batch of events.
const SHOWER: f64 = 25.0;
const INSERTIONS: f64 = 75.0;
const HADRONS: f64 = 150.0;

const RIVET: f64 = 100.0;
/// For each analysis and each weight.
const RIVET_HISTOGRAMS: f64 = 0.5;
/// A node may have no driver yet. It is compiled before the first event.
const COMPILING_FOR_PYTHIA: f64 = 400.0;
const COMPILING_FOR_RIVET: f64 = 800.0;

/// In bytes on the disk.
const EVENT_OF_PARTONS: f64 = 6e3;
const EVENT_OF_HADRONS: f64 = 2.5e5;
const WEIGHT_OF_EVENT: f64 = 50.0;
const SUM_ON_DISK: f64 = 400.0;
/// For the program, its drivers, and a small result.
const LEAST_DISK: f64 = 100.0;

fn to_ask_for(megabytes: f64) -> u64 {
    ((MARGIN * megabytes).ceil() as u64).next_multiple_of(ROUNDED_TO)
}

fn size_of_files<'a>(files: impl IntoIterator<Item = &'a PathBuf>) -> f64 {
    files.into_iter().flat_map(std::fs::metadata).map(|file| file.len() as f64).sum::<f64>() / MEGABYTE
}

/// Those that a run with these settings reads.
pub fn pdf_files(settings: &CardSettings) -> Vec<PathBuf> {
    match settings.pdf.set.as_deref().map(PdfSet::find) {
        Some(Ok(set)) if settings.uncertainty.pdf => set.files(),
        Some(Ok(set)) => set.files_of_member(settings.pdf.member),
        _ => Vec::new(),
    }
}

fn if_so(is_needed: bool, size: f64) -> f64 {
    if is_needed { size } else { 0.0 }
}

fn of_a_thread(settings: &CardSettings) -> f64 {
    let color = &settings.color;
    let has_trajectories = color.scheme == Scheme::Trajectory || color.compare.contains(&ComparedScheme::Trajectory);
    let has_insertions = !color.interval.is_empty() || !color.compare.is_empty();
    SHOWER
        + if_so(has_insertions, INSERTIONS)
        + if_so(has_trajectories, bytes_for_links(color.links) / MEGABYTE)
        + if_so(settings.hadronization.enabled, HADRONS)
}

impl Job {
    fn sums(&self) -> f64 {
        (self.generator.layout.slots() * self.generator.layout.columns.len()) as f64
    }

    fn size_of_rivets_histograms(&self) -> f64 {
        RIVET_HISTOGRAMS * (self.card.settings.output.rivet.len() * self.generator.layout.columns.len()) as f64
    }

    /// In MB. It is enough for one of so many `jobs`, and for their merge.
    pub(super) fn memory_needed(&self, jobs: u64, threads: u16) -> u64 {
        let settings = &self.card.settings;
        let inputs = GRID_OVER_FILE * size_of_files(&pdf_files(settings))
            + if_so(self.generator.source.sample().is_some(), LES_HOUCHES_INPUT);
        let of_a_sum = SUM_WHILE_WRITTEN + SUM_IN_MERGE * jobs.min(READ_AHEAD as u64) as f64;
        let results = self.sums() * of_a_sum / MEGABYTE;
        let rivet = if_so(self.generator.feeds_rivet, RIVET + self.size_of_rivets_histograms());
        let running = f64::from(threads) * of_a_thread(settings) + rivet;
        let compiling = if_so(settings.hadronization.enabled, COMPILING_FOR_PYTHIA)
            .max(if_so(self.generator.feeds_rivet, COMPILING_FOR_RIVET));
        to_ask_for(PROGRAM + inputs + results + running.max(compiling))
    }

    /// In MB, for one of so many `jobs`, which has copies of the `files`.
    pub(super) fn disk_needed<'a>(&self, jobs: u64, files: impl IntoIterator<Item = &'a PathBuf>) -> u64 {
        let CardSettings { run, output, hadronization, .. } = &self.card.settings;
        let particles = if hadronization.enabled { EVENT_OF_HADRONS } else { EVENT_OF_PARTONS };
        let of_an_event = particles + WEIGHT_OF_EVENT * self.generator.layout.columns.len() as f64;
        let packing = if output.gzip { 0.5 } else { 1.0 };
        // An unweighted file may be written anew at the end.
        let copies = if output.unweight { 2.0 } else { 1.0 };
        let events = self.events().min(run.events).div_ceil(jobs) as f64;
        let event_file = if_so(output.events != EventFormat::None, events * of_an_event * packing * copies);
        to_ask_for(LEAST_DISK + size_of_files(files) + (event_file + self.sums() * SUM_ON_DISK) / MEGABYTE)
    }

    /// The same for the merge.
    pub(super) fn disk_needed_to_merge<'a>(&self, jobs: u64, files: impl IntoIterator<Item = &'a PathBuf>) -> u64 {
        let of_a_shard = self.sums() * SUM_ON_DISK / MEGABYTE + self.size_of_rivets_histograms();
        to_ask_for(LEAST_DISK + size_of_files(files) + (jobs + 1) as f64 * of_a_shard)
    }
}
