//! The Rivet process of a run. It gets the events in their order, so its sums do not depend on the threads.

use super::package::{self, TIME_LIMIT, failure};
use super::protocol;
use super::results::RivetResults;
use crate::analysis::Estimate;
use crate::error::{Error, Result};
use crate::event::EventRecord;
use crate::output::{Graph, RunInfo};
use crate::outside::{Breakdown, Installation, Message, Process};
use crate::weights::{Column, Combination, VariationIndex};

pub struct Rivet {
    process: Process,
    version: String,
    pub notes: Vec<String>,
    info: RunInfo,
    total: Combination,
    variations: Vec<VariationIndex>,
    /// The events of the run that it stands for, also those that it did not get.
    events: u64,
    /// Σw and Σw² of each weight.
    moments: Vec<[f64; 2]>,
    cpu_seconds: f64,
}

impl Rivet {
    /// Its weights are the `total` and the variations among `columns`. `refusal` makes the error, from what is wrong and its
    /// cure, if Rivet will not run an analysis.
    pub fn start(
        installation: Installation,
        analyses: &[String],
        info: RunInfo,
        (total, columns): (Combination, &[Column]),
        refusal: impl Fn(String, &str) -> Error,
    ) -> Result<Self> {
        let version = installation.version.clone();
        let mut process = Process::start(&package::driver(installation)?).map_err(failure)?;
        let variations = columns.iter().filter(|column| column.kind.is_variation());
        let names: Vec<String> = [&total.column].into_iter().chain(variations).map(|own| own.name.clone()).collect();
        let request = protocol::start(analyses, &names, &Graph::of_beams(&info));
        let mut reply = process.ask(request, TIME_LIMIT).map_err(failure)?;
        if reply.is_done() != Some(true) {
            let analysis = reply.count().and_then(|index| analyses.get(index));
            let analysis = analysis.ok_or_else(|| failure(Breakdown::garbled()))?;
            return Err(match reply.count() {
                Some(0) => refusal(
                    format!("Rivet {version} has no analysis {analysis}"),
                    "see `rivet --list-analyses`; options go as NAME:KEY=VALUE, and your own analyses on RIVET_ANALYSIS_PATH",
                ),
                _ => refusal(
                    format!("{analysis} is for other beams or another energy"),
                    "set [beams] as `rivet --show-analysis` gives them, or remove the analysis",
                ),
            });
        }
        let notes = package::notes(analyses).chain(package::warnings_in(&process.last_words())).collect();
        Ok(Self {
            process,
            version,
            notes,
            info,
            total,
            variations: names.iter().filter_map(|name| VariationIndex::find(columns, name)).collect(),
            events: 0,
            moments: vec![[0.0; 2]; names.len()],
            cpu_seconds: 0.0,
        })
    }

    /// As yet without any.
    pub fn results(&self) -> RivetResults {
        RivetResults::new(self.version.clone())
    }

    pub fn cpu_seconds(&self) -> f64 {
        self.cpu_seconds
    }

    fn ask(&mut self, request: Message) -> Result<()> {
        self.process.ask(request, TIME_LIMIT).map_err(failure)?;
        self.cpu_seconds += self.process.take_cpu_seconds();
        Ok(())
    }

    fn weights_of(&self, record: &EventRecord) -> Vec<f64> {
        let variations = self.variations.iter().map(|index| record.weights.variation(*index));
        [self.total.of(&record.weights.by_order)].into_iter().chain(variations).collect()
    }

    /// The `records` are all that there is of so many `events`.
    pub fn analyze(&mut self, records: &[EventRecord], events: u64) -> Result<()> {
        let weighted: Vec<_> = records.iter().map(|own| (Graph::new(&self.info, own), self.weights_of(own))).collect();
        let request = protocol::analyze(&weighted);
        let weights: Vec<Vec<f64>> = weighted.into_iter().map(|(_, weights)| weights).collect();
        for of_record in weights {
            for ([sum, square], weight) in self.moments.iter_mut().zip(of_record) {
                *sum += weight;
                *square += weight * weight;
            }
        }
        self.events += events;
        self.ask(request)
    }

    /// The YODA file of the events so far, if it has had any. It can go on after that.
    pub fn finalize(&mut self) -> Result<Option<String>> {
        if self.moments[0][1] == 0.0 {
            return Ok(None);
        }
        let file = tempfile::NamedTempFile::new().map_err(|cause| Error::writing(&std::env::temp_dir(), cause))?;
        let cross_sections = self.moments.iter().map(|[sum, square]| Estimate::of_mean(self.events, *sum, *square));
        self.ask(protocol::finalize(file.path(), cross_sections))?;
        std::fs::read_to_string(file.path()).map(Some).map_err(|cause| Error::reading(file.path(), cause))
    }
}
