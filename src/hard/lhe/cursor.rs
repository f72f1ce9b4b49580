//! The second pass over a sample, which hands out its good events.

use super::sample::{Sample, SampleEvent};
use crate::error::Result;
use crate::lhef::Reader;
use std::sync::Arc;

pub struct Cursor {
    sample: Arc<Sample>,
    member: usize,
    reader: Reader,
    /// The good events and the bad ones of the present document that have been read.
    good: u64,
    bad: usize,
}

impl Cursor {
    /// Stands before event number `first`, counted from 0 over the whole sample.
    pub fn new(sample: Arc<Sample>, mut first: u64) -> Result<Self> {
        let mut member = 0;
        while member + 1 < sample.members.len() && first >= sample.members[member].document.identity.events {
            first -= sample.members[member].document.identity.events;
            member += 1;
        }
        let reader = sample.inputs[sample.members[member].input].reopen()?;
        let mut cursor = Self { member, reader, good: 0, bad: 0, sample };
        cursor.pass_heads(cursor.sample.members[member].place + 1)?;
        for _ in 0..first {
            cursor.next_text(|_| Some(()))?;
        }
        Ok(cursor)
    }

    fn pass_heads(&mut self, count: usize) -> Result<()> {
        for _ in 0..count {
            self.reader.next_head()?;
        }
        Ok(())
    }

    fn next_document(&mut self) -> Result<()> {
        let sample = self.sample.clone();
        let last = &sample.members[self.member];
        let next = &sample.members[self.member + 1];
        self.member += 1;
        self.good = 0;
        self.bad = 0;
        if next.input == last.input {
            return self.pass_heads(next.place - last.place);
        }
        sample.inputs[last.input].check_unchanged()?;
        self.reader = sample.inputs[next.input].reopen()?;
        self.pass_heads(next.place + 1)
    }

    /// Gives the text of the next good event of the present document to `parse`.
    fn next_text<T>(&mut self, parse: impl FnOnce(&str) -> Option<T>) -> Result<T> {
        let member = &self.sample.members[self.member];
        while member.document.bad.get(self.bad) == Some(&(self.good + self.bad as u64)) {
            self.reader.next_event()?;
            self.bad += 1;
        }
        self.good += 1;
        let text = self.reader.next_event()?.and_then(|found| found.text);
        text.and_then(parse).ok_or_else(|| self.sample.inputs[member.input].changed())
    }

    /// Goes on to the next document, if this one has no event left.
    fn reach_event(&mut self) -> Result<()> {
        let members = &self.sample.members;
        let is_used_up = self.good == members[self.member].document.identity.events;
        if is_used_up && self.member + 1 < members.len() { self.next_document() } else { Ok(()) }
    }

    pub fn skip(&mut self, count: u64) -> Result<()> {
        for _ in 0..count {
            self.reach_event()?;
            self.next_text(|_| Some(()))?;
        }
        Ok(())
    }

    pub fn take(&mut self, count: u64) -> Result<Vec<SampleEvent>> {
        let sample = self.sample.clone();
        let mut events = Vec::new();
        for _ in 0..count {
            self.reach_event()?;
            let member = &sample.members[self.member];
            let number = self.good;
            let event = self.next_text(|text| member.document.read(text))?;
            events.push(SampleEvent { event, member: self.member, salt: member.salt, number });
        }
        sample.inputs[sample.members[self.member].input].check_unchanged()?;
        Ok(events)
    }
}
