//! The documents of a run, checked and put in a row. Each is normalised by itself, so each counts by its events.

use super::Choices;
use super::color::Detail;
use super::convert::Converter;
use super::findings::Findings;
use super::identity::Identity;
use super::meaning::Glossary;
use super::scan::{Document, scan};
use super::weights::{Ids, Selection};
use crate::error::{Error, Result};
use crate::hard::state::Born;
use crate::kinematics::QuarkMasses;
use crate::lhef::{Declaration, Head, Input, LheEvent, Reader};
use crate::random::mix;
use crate::text::{self, excerpt};
use std::collections::BTreeMap;
use std::mem::take;
use std::path::PathBuf;

/// The descriptions by which generators mark the further weight that is their central one.
const CENTRAL: [&str; 3] = ["default", "central", "nominal"];

/// A document, and where it is.
pub(super) struct Member {
    pub document: Document,
    pub input: usize,
    /// The documents before it in its input.
    pub place: usize,
    /// Goes into the random numbers of its events, so that those of two files are independent even with one seed, and a
    /// file gives the same events alone as in a list.
    pub salt: u64,
}

pub struct SampleEvent {
    pub event: LheEvent,
    pub(super) member: usize,
    /// With the seed, these two fix its random numbers: the salt of its document, and its place among the good events there.
    pub salt: u64,
    pub number: u64,
}

#[derive(Default)]
pub struct Sample {
    pub(super) inputs: Vec<Input>,
    pub(super) members: Vec<Member>,
    converter: Converter,
    ids: Ids,
    glossary: Glossary,
    pub findings: Findings,
    /// What the user should know about how the events are treated.
    pub notes: Vec<String>,
}

impl Sample {
    pub fn scan(paths: &[PathBuf], choices: &Choices, quark_masses: QuarkMasses) -> Result<Self> {
        Self::of_inputs(
            paths.iter().map(|path| Input::open(path)),
            Converter { choices: choices.clone(), quark_masses },
        )
    }

    #[cfg(any(test, feature = "internals"))]
    pub fn of_bytes(bytes: &[u8], choices: &Choices, quark_masses: QuarkMasses) -> Result<Self> {
        let stream = Box::new(std::io::Cursor::new(bytes.to_vec()));
        Self::of_inputs(
            [Input::of_stream("a.lhe".as_ref(), stream)].into_iter(),
            Converter { choices: choices.clone(), quark_masses },
        )
    }

    fn of_inputs(inputs: impl Iterator<Item = Result<(Input, Reader)>>, converter: Converter) -> Result<Self> {
        let mut sample = Self { converter, ..Self::default() };
        let mut selection = Selection::default();
        for input in inputs {
            let (input, reader) = input?;
            sample.add_input(input, reader, &mut selection)?;
        }
        if sample.members.is_empty() {
            let names: Vec<String> = sample.inputs.iter().map(Input::name).collect();
            return Err(
                Error::input(format!("{} holds no event", text::some_of(&names))).help("check the run that wrote it")
            );
        }
        sample.ids = selection.choose(sample.events(), &mut sample.notes);
        sample.notes.extend(sample.findings.multiplicities.note());
        sample.note_central_weight();
        sample.notes.splice(..0, sample.findings.notes());
        sample.notes.push("no matching or merging is done: the shower only stays below each event's scale".into());
        Ok(sample)
    }

    fn add_input(&mut self, input: Input, mut reader: Reader, selection: &mut Selection) -> Result<()> {
        let name = input.name();
        let mut place = 0;
        while let Some(head) = reader.next_head()? {
            let line = head.line;
            let renaming = self.glossary.add(&head.declarations);
            match scan(&mut reader, &name, head, renaming, &self.converter, &mut self.findings)? {
                Some(mut document) => {
                    selection.add(take(&mut document.weights), take(&mut document.filled_weights));
                    if place > 0 {
                        document.identity.file = format!("{name} (from line {line})");
                    }
                    self.add_document(document, place)?;
                }
                None => self.notes.push(format!("{name} has no event after the <init> on line {line}")),
            }
            place += 1;
        }
        input.check_unchanged()?;
        self.inputs.push(input);
        Ok(())
    }

    fn add_document(&mut self, mut document: Document, place: usize) -> Result<()> {
        let identity = &document.identity;
        let twins: Vec<&Identity> = self.identities().filter(|other| other.kinematics == identity.kinematics).collect();
        let mut others = self.identities().take(1).chain(twins.first().copied());
        if let Some(what) = others.find_map(|other| other.difference(identity)) {
            return Err(Error::input(what).help("shower each process by itself, and add up their histograms"));
        }
        drop(others);
        if let Some(twin) = twins.first() {
            let note = format!("{} repeats the events of {}, so the errors are too small", identity.file, twin.file);
            document.notes.push(note);
        }
        let salt = identity.kinematics.bytes().fold(twins.len() as u64, |salt, byte| mix(salt ^ u64::from(byte)));
        for note in take(&mut document.notes) {
            if !self.notes.contains(&note) {
                self.notes.push(note);
            }
        }
        if !self.members.is_empty() {
            document.head.header = String::new();
        }
        self.members.push(Member { document, input: self.inputs.len(), place, salt });
        Ok(())
    }

    /// Some POWHEG processes have their true weight among the further ones.
    fn note_central_weight(&mut self) {
        let is_central = |weight: &Declaration| {
            [&weight.text, &weight.id].iter().any(|word| CENTRAL.contains(&word.to_lowercase().as_str()))
        };
        let Some(central) = self.declarations().into_iter().find(is_central) else { return };
        let ratio = self.findings.ratio_to_event_weight(&central.id).unwrap_or(1.0);
        if self.converter.choices.weight.is_none() && (ratio - 1.0).abs() > 0.01 {
            let id = excerpt(&central.id);
            self.notes.push(format!(
                "the file calls the weight \"{id}\" its central one, but that is {ratio:.3e} times the event weight, \
                 which is used; hard.weight = \"{id}\" takes the other"
            ));
        }
    }

    /// That of its first file.
    pub fn name(&self) -> String {
        self.inputs[0].name()
    }

    /// The good events.
    pub fn events(&self) -> u64 {
        self.findings.events
    }

    /// That of the first document.
    pub fn head(&self) -> &Head {
        &self.members[0].document.head
    }

    pub fn identities(&self) -> impl Iterator<Item = &Identity> {
        self.members.iter().map(|member| &member.document.identity)
    }

    /// One for each further weight, whether the header has it or not.
    pub fn declarations(&self) -> Vec<Declaration> {
        let mut all: Vec<_> =
            self.ids.list.iter().map(|id| Declaration { id: id.clone(), ..Declaration::default() }).collect();
        let declared = &self.glossary.declarations;
        for (place, declaration) in
            self.ids.places_of(declared.iter().map(|weight| &weight.id)).into_iter().zip(declared)
        {
            if let Some(place) = place {
                all[place] = declaration.clone();
            }
        }
        all
    }

    /// What each process adds to the mean weight, in pb.
    pub fn cross_sections(&self) -> BTreeMap<i32, f64> {
        let mut processes = BTreeMap::new();
        for Member { document, .. } in &self.members {
            let share = document.identity.events as f64 / self.events() as f64;
            for (id, cross_section) in &document.cross_sections {
                *processes.entry(*id).or_default() += share * cross_section;
            }
        }
        processes
    }

    /// Fills `born`. Its weight is not a number if the file has changed since it was scanned.
    pub fn fill(&self, input: &SampleEvent, leading_color: bool, born: &mut Born) {
        let event = &input.event;
        let document = &self.members[input.member].document;
        let context =
            document.color_context(event.process, if leading_color { Detail::LeadingColor } else { Detail::Full });
        let is_usable = self.converter.convert(event, &document.head, context, born).is_ok();
        let nominal = self.converter.choices.nominal(event).filter(|_| is_usable).unwrap_or(f64::NAN);
        let unit = document.units.of(event.process);
        born.weights.set_hard(unit * nominal);
        self.ids.arrange(&event.weights, nominal, &mut born.weights.by_variation);
        born.weights.by_variation.iter_mut().for_each(|weight| *weight *= unit);
    }
}
