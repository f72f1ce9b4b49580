//! The events of a run on their way to a file or a stream.

use super::event_file::{EventFile, Replace};
use super::events::{Encoder, EventFormat};
use super::rescaling::copy_rescaled;
use super::stream::Stream;
use super::totals::{FileState, Totals};
use crate::error::Result;
use crate::event::EventRecord;
use crate::stop::Stop;
use crate::{console, text};
use rayon::ThreadPool;
use rayon::prelude::*;
use std::path::{Path, PathBuf};

#[derive(Clone, PartialEq)]
pub enum Destination {
    File(PathBuf),
    /// A named pipe, a device or an open descriptor: it can be neither renamed nor cut back.
    Stream(PathBuf),
    StandardOutput,
}

impl Destination {
    pub fn at(path: PathBuf) -> Self {
        if ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"].iter().any(|name| path == Path::new(name)) {
            return Self::StandardOutput;
        }
        let is_descriptor = ["/dev/stderr", "/dev/fd", "/proc/self/fd"].iter().any(|start| path.starts_with(start));
        let is_special = std::fs::metadata(&path).is_ok_and(|found| !found.is_file());
        if is_descriptor || is_special { Self::Stream(path) } else { Self::File(path) }
    }
}

pub enum Sink {
    File(EventFile),
    Stream(Stream),
}

/// A place for events that this run alone may write to, and what is there already.
pub struct Claim {
    sink: Sink,
    totals: Totals,
    header_bytes: u64,
}

impl Claim {
    pub fn new(destination: &Destination, replace: Replace, stop: &Stop) -> Result<Self> {
        let sink = match destination {
            Destination::File(path) => Sink::File(EventFile::create(path, replace)?),
            Destination::Stream(path) => Sink::Stream(Stream::open(path, stop)?),
            Destination::StandardOutput => Sink::Stream(Stream::standard_output()),
        };
        Ok(Self { sink, totals: Totals::default(), header_bytes: 0 })
    }

    /// Goes on after the first `bytes` of a file. A stream starts afresh.
    ///
    /// `recognize` gives the totals of the file and the length of its header, or `None` if it is not the run's own.
    pub fn resume(
        destination: &Destination,
        bytes: u64,
        stop: &Stop,
        recognize: impl FnOnce(&mut EventFile, &Path) -> Result<Option<(Totals, u64)>>,
    ) -> Result<Self> {
        let (Destination::File(path), 1..) = (destination, bytes) else {
            return Self::new(destination, Replace::Unfinished, stop);
        };
        let (file, (totals, header_bytes)) = EventFile::reopen(path, bytes, |file| recognize(file, path))?;
        Ok(Self { sink: Sink::File(file), totals, header_bytes })
    }

    pub fn has_header(&self) -> bool {
        matches!(&self.sink, Sink::File(file) if file.len() > 0)
    }

    /// Whether that header is written anew at the end of the run.
    pub fn rewrites_header(&self) -> bool {
        self.header_bytes > 0
    }

    /// How many weights the events have that are there already; 0 if there is none.
    pub fn weights_per_event(&self) -> usize {
        self.totals.columns()
    }
}

pub struct EventWriter {
    encoder: Encoder,
    claim: Claim,
    /// HepMC3 3.2.5 guesses the format from 200 characters, which must come in one read of a pipe or one gzip member.
    /// So the header waits for the first events.
    needs_header: bool,
}

impl EventWriter {
    pub fn new(encoder: Encoder, claim: Claim) -> Self {
        Self { needs_header: !claim.has_header(), encoder, claim }
    }

    /// One piece for each block of events. Without a pool they are made on this thread.
    pub fn encode(&mut self, blocks: &[&[EventRecord]], pool: Option<&ThreadPool>) -> Vec<Vec<u8>> {
        let mut jobs = Vec::new();
        for block in blocks {
            jobs.push((*block, self.claim.totals.clone(), std::mem::take(&mut self.needs_header)));
            block.iter().for_each(|event| self.claim.totals.add_event(&self.encoder.info, event));
        }
        if self.encoder.format == EventFormat::Lhe && jobs.first().is_some_and(|job| job.2) {
            self.claim.header_bytes = self.encoder.lhe_header(None).len() as u64;
        }
        let encode = |(block, totals, with_header)| self.encoder.events(block, totals, with_header);
        match pool {
            Some(pool) => pool.install(|| jobs.into_par_iter().map(encode).collect()),
            None => jobs.into_iter().map(encode).collect(),
        }
    }

    /// Returns how many of the pieces count as written.
    pub fn write(&mut self, pieces: Vec<Vec<u8>>, stop: &Stop) -> Result<usize> {
        match &mut self.claim.sink {
            Sink::File(file) => pieces.iter().try_for_each(|piece| file.append(piece)).map(|()| pieces.len()),
            Sink::Stream(stream) => stream.send(pieces, stop),
        }
    }

    pub fn is_open(&self) -> bool {
        !matches!(&self.claim.sink, Sink::Stream(stream) if !stream.is_open())
    }

    /// Makes a file durable, and returns its length and state for the checkpoint.
    pub fn sync(&mut self) -> Result<(u64, Option<FileState>)> {
        let Claim { sink: Sink::File(file), totals, header_bytes } = &mut self.claim else { return Ok((0, None)) };
        file.sync()?;
        let tail_checksum = file.tail_checksum(*header_bytes)?;
        Ok((file.len(), Some(FileState { totals: totals.clone(), header_bytes: *header_bytes, tail_checksum })))
    }

    /// Multiplies all weights written so far by `factor`. Returns false for a stream, whose events are gone.
    pub fn rescale(&mut self, factor: f64) -> Result<bool> {
        let Claim { sink: Sink::File(file), totals, header_bytes } = &mut self.claim else { return Ok(false) };
        file.rewrite(|old, new| copy_rescaled(old, *header_bytes, &self.encoder, factor, new))?;
        totals.rescale(factor);
        Ok(true)
    }

    /// In a short run or a short shower, an order may fail to occur.
    fn warn_of_zero_weights(&self) {
        let names = self.encoder.info.weight_names().zip(self.claim.totals.are_zero());
        let zero: Vec<String> = names.filter(|(_, is_zero)| *is_zero).map(|(name, _)| name.into()).collect();
        if !zero.is_empty() {
            console::warn(&format!(
                "these weights are 0 in every event written, so Rivet will give NaN for them: {}",
                text::some_of(&zero)
            ));
        }
    }

    /// A Les Houches file now gets the cross section of its events into its header.
    pub fn finish(mut self, stop: &Stop) -> Result<()> {
        self.warn_of_zero_weights();
        if !self.needs_header {
            self.write(vec![self.encoder.footer()], stop)?;
        }
        let Claim { sink: Sink::File(file), totals, header_bytes } = self.claim else { return Ok(()) };
        let header = (header_bytes > 0).then(|| self.encoder.lhe_header(Some(&totals)));
        file.finish(&header.filter(|header| header.len() as u64 == header_bytes).unwrap_or_default())
    }
}
