//! The first pass over a document. It finds the events that cannot be showered, and what the weights mean.

use super::ancestry;
use super::color::{ColorContext, Detail};
use super::convert::{Converted, Converter};
use super::couplings::StatedOrders;
use super::findings::Findings;
use super::identity::{Checksums, Identity};
use super::matching::{self, Evidence};
use super::meaning::Renaming;
use super::normalization::{Units, WeightSums};
use super::order::Order;
use super::release_1_0::FirstRelease;
use super::treatment::{LARGEST_BAD_SHARE, REGENERATE, Refusal, Treatment, is_rare};
use super::verdicts::{Ballot, Mediator, Witnesses};
use super::weights::Census;
use crate::error::{Error, Result};
use crate::hard::state::Born;
use crate::lhef::{Head, LheEvent, Reader};
use crate::text::{self, excerpt};

/// The relative error that is assumed for a cross section which has none.
const ASSUMED_ERROR: f64 = 0.01;

pub struct Document {
    pub head: Head,
    pub identity: Identity,
    pub units: Units,
    /// The places of the bad events among all, ascending.
    pub bad: Vec<u64>,
    /// What each process adds to the cross section, in pb.
    pub cross_sections: Vec<(i32, f64)>,
    /// For each further weight, the events in which it is finite, and those in which it is not 0 either.
    pub weights: Census,
    pub filled_weights: Census,
    renaming: Renaming,
    stated: StatedOrders,
    witnesses: Witnesses,
    pub notes: Vec<String>,
}

impl Document {
    pub fn color_context(&self, process: i32, detail: Detail) -> ColorContext<'_> {
        ColorContext { stated: &self.stated, of_others: self.witnesses.verdict(process), detail }
    }

    /// One of its good events, as the scan has seen it.
    pub fn read(&self, text: &str) -> Option<LheEvent> {
        let mut event = LheEvent::parse(text, &self.head.declarations).ok()?;
        mend(&mut event, &self.renaming).ok()?;
        Some(event)
    }
}

fn mend(event: &mut LheEvent, renaming: &Renaming) -> Result<Option<Treatment>, Refusal> {
    renaming.apply(event);
    event.clear_unset_tags();
    ancestry::mend(event)
}

struct Scan<'a> {
    head: Head,
    converter: &'a Converter,
    findings: &'a mut Findings,
    born: Born,
    identity: Identity,
    checksums: Checksums,
    first_release: FirstRelease,
    /// Of XWGTUP, and of the weight that is showered.
    sums: WeightSums,
    nominal_sums: WeightSums,
    weights: Census,
    filled_weights: Census,
    renaming: Renaming,
    order: Order,
    stated: StatedOrders,
    witnesses: Witnesses,
    ballot: Ballot,
    /// What shows that it is made for matching or merging.
    scheme: Option<Evidence>,
    /// Whether the marks of its events can show that, and whether their numbers of partons can hint at it.
    trusts_marks: bool,
    counts_partons: bool,
    bad: Vec<u64>,
    /// The line of the first bad event, and what is wrong with it.
    first_bad: Option<(usize, Refusal)>,
    /// Sums of absolute weights: of all events that could be parsed, and of the good ones.
    sizes: [f64; 2],
}

/// Reads the events that follow `head`. `None` if there is none.
pub fn scan(
    reader: &mut Reader,
    file: &str,
    head: Head,
    renaming: Renaming,
    converter: &Converter,
    findings: &mut Findings,
) -> Result<Option<Document>> {
    head.check_beams(file)?;
    let mut scan = Scan::new(file, head, renaming, converter, findings);
    let mut on_scheme = None;
    while let Some(found) = reader.next_event()? {
        if let Err(refusal) = scan.add(found.text) {
            scan.bad.push(scan.identity.events + scan.bad.len() as u64);
            scan.first_bad.get_or_insert((found.line, refusal));
        }
        if let Some(scheme) = scan.scheme.as_ref().filter(|_| on_scheme.is_none()) {
            on_scheme = Some(scheme.judge(file, converter.choices.allow_matched)?);
        }
    }
    let on_skipped = scan.check_bad_events()?;
    let notes = [on_scheme, scan.head.note_on_beams(), on_skipped].into_iter().flatten().collect();
    (scan.identity.events > 0).then(|| scan.finish(notes)).transpose()
}

impl<'a> Scan<'a> {
    fn new(file: &str, head: Head, renaming: Renaming, converter: &'a Converter, findings: &'a mut Findings) -> Self {
        let beams = head.beams;
        let energies = head.beams().energies;
        let pdf_sets = head.pdf_sets;
        Self {
            identity: Identity {
                file: file.into(),
                beams,
                energies,
                pdf_sets,
                has_decays: Some(false),
                ..Identity::default()
            },
            checksums: Checksums::new(&head),
            first_release: FirstRelease::default(),
            scheme: matching::in_head(&head),
            trusts_marks: !matching::is_leading_order_from_nlo_code(&head),
            counts_partons: !matching::has_exclusive_events(&head),
            stated: StatedOrders::of(&head),
            witnesses: Witnesses::default(),
            ballot: Ballot::default(),
            head,
            renaming,
            order: Order::default(),
            filled_weights: Census::default(),
            converter,
            findings,
            born: Born::default(),
            sums: WeightSums::default(),
            nominal_sums: WeightSums::default(),
            weights: Census::default(),
            bad: Vec::new(),
            first_bad: None,
            sizes: [0.0; 2],
        }
    }

    fn add(&mut self, text: Option<&str>) -> Result<(), Refusal> {
        let text = text.ok_or_else(|| ("the event lacks its opening or its closing tag".into(), REGENERATE))?;
        let mut event = LheEvent::parse(text, &self.head.declarations).map_err(|what| (what, REGENERATE))?;
        self.checksums.add(&event);
        self.first_release.add_numbers(&event);
        self.sizes[0] += event.weight.abs();
        if self.scheme.is_none() && self.trusts_marks {
            self.scheme = matching::in_event(&event);
        }
        let mended = mend(&mut event, &self.renaming)?;
        let nominal = self.converter.choices.nominal(&event).ok_or_else(|| self.lacks_nominal(&event))?;
        self.count_treatments(&event)?;
        self.ballot.add(None, mended.into_iter());
        self.add_weights(&event, nominal);
        self.order.add(&event, &self.born, nominal);
        if self.scheme.is_none() && self.counts_partons {
            self.findings.multiplicities.add(&event, &self.born);
        }
        self.identity.events += 1;
        self.identity.note_process_of(&event);
        self.first_release.add_scale(&event);
        if !self.born.decays.is_empty() {
            self.identity.has_decays = Some(true);
        }
        self.findings.add(event, &self.born);
        Ok(())
    }

    /// Leaves the event in `born`, without its colour. One that does not show its mediator is counted for each verdict.
    fn count_treatments(&mut self, event: &LheEvent) -> Result<(), Refusal> {
        let mut convert = |of_others: Mediator| {
            let context = ColorContext { stated: &self.stated, of_others, detail: Detail::None };
            self.converter.convert(event, &self.head, context, &mut self.born)
        };
        let Converted { treatments, mediator } = convert(Mediator::Unknown)?;
        if mediator == Some(Mediator::Unknown) {
            for verdict in [Mediator::Gluon, Mediator::Other] {
                self.ballot.add(Some((event.process, verdict)), convert(verdict)?.treatments.into_iter());
            }
            self.ballot.add(Some((event.process, Mediator::Unknown)), treatments.into_iter());
            return Ok(());
        }
        if let Some(shown) = mediator {
            self.witnesses.add(event.process, shown);
        }
        self.ballot.add(None, treatments.into_iter());
        Ok(())
    }

    fn add_weights(&mut self, event: &LheEvent, nominal: f64) {
        self.sizes[1] += event.weight.abs();
        self.sums.add(event, event.weight);
        self.nominal_sums.add(event, nominal);
        self.weights.add(event.weights.iter().map(|(id, weight)| (id, u64::from(weight.is_finite()))));
        self.filled_weights.add(event.weights.iter().map(|(id, weight)| (id, u64::from(weight.abs() > 0.0))));
    }

    fn lacks_nominal(&self, event: &LheEvent) -> Refusal {
        let ids: Vec<String> = event.weights.iter().map(|weight| excerpt(&weight.0)).collect();
        let wanted = self.converter.choices.weight.as_deref().unwrap_or_default();
        if self.renaming.misuses(wanted) {
            let what = format!("the weight \"{wanted}\" means something else here than in an earlier file");
            return (what, "leave out this file, or correct hard.weight");
        }
        let what = format!("the event has no finite weight \"{wanted}\"; its ids are [{}]", text::some_of(&ids));
        (what, "correct hard.weight, or leave it out")
    }

    /// Fails if there are many. Otherwise returns the note on them, if there are any.
    fn check_bad_events(&self) -> Result<Option<String>> {
        let Some((line, (what, cure))) = &self.first_bad else { return Ok(None) };
        let file = &self.identity.file;
        let bad = self.bad.len() as u64;
        let events = self.identity.events + bad;
        if !is_rare(bad, events) {
            let limit = 100.0 * LARGEST_BAD_SHARE;
            let count = format!("{bad} of {events} events cannot be showered, and only {limit}% may be skipped");
            return Err(Error::at_line(file, *line, format!("{what}\n  note: {count}")).help(cure));
        }
        let share = 100.0 * (1.0 - self.sizes[1] / self.sizes[0]);
        let share = if share > 0.0 { format!(", with {share:.2}% of the weight,") } else { String::new() };
        Ok(Some(format!(
            "{bad} of {events} events in {file}{share} are bad and are skipped; the first, on line {line}: {what}"
        )))
    }

    fn check_some_weight(&self) -> Result<()> {
        if !self.nominal_sums.are_all_zero() {
            return Ok(());
        }
        let file = &self.identity.file;
        let what = match &self.converter.choices.weight {
            Some(id) => format!("the weight \"{}\" of hard.weight is zero in every event of {file}", excerpt(id)),
            None => format!("every event of {file} has the weight zero"),
        };
        let filled = self.filled_weights.counts().filter(|(_, events)| *events > 0);
        let ids: Vec<String> = filled.map(|(id, _)| excerpt(id)).collect();
        let other = if ids.is_empty() {
            String::new()
        } else {
            format!(", or set hard.weight to one of [{}]", text::some_of(&ids))
        };
        Err(Error::input(what).help(format!("check the run that wrote or reweighted the file{other}")))
    }

    fn finish(mut self, mut notes: Vec<String>) -> Result<Document> {
        self.check_some_weight()?;
        let mut units = self.sums.units(&self.head);
        self.first_release.add_units(&self.head, &self.sums, &units);
        if let Some(given) = self.converter.choices.cross_section {
            units.scale(given / self.nominal_sums.cross_section(&units));
            units.note = None;
        }
        if !units.are_usable() {
            return Err(Error::at_line(
                &self.identity.file,
                self.head.line,
                "the weights cannot be scaled to the cross section",
            )
            .help("their mean must not be 0, and must have the sign of hard.cross_section if that is given"));
        }
        self.identity.cross_section = self.cross_section_to_compare(&units);
        self.identity.skipped = self.bad.len() as u64;
        self.identity.ordered_by = self.order.ordered_by().map(String::from);
        self.checksums.finish(&mut self.identity);
        let treatments = self.ballot.close(&self.witnesses);
        self.first_release.finish(&treatments, &mut self.identity);
        self.findings.add_treatments(treatments);
        let cross_sections = self.nominal_sums.cross_sections(&units).collect();
        notes.extend(units.note.take());
        notes.extend(self.renaming.notes(&self.identity.file));
        let Self { head, identity, bad, weights, filled_weights, renaming, stated, witnesses, .. } = self;
        Ok(Document {
            head,
            identity,
            units,
            bad,
            cross_sections,
            weights,
            filled_weights,
            renaming,
            stated,
            witnesses,
            notes,
        })
    }

    /// The header's where it fits the weights, since a few weights say little.
    fn cross_section_to_compare(&self, units: &Units) -> [f64; 2] {
        let mean = self.nominal_sums.cross_section(units);
        let error = self.nominal_sums.relative_error() * mean.abs();
        let assumed = ASSUMED_ERROR * mean.abs();
        let error = if error.is_finite() { error } else { 0.0 };
        match self.sums.stated(&self.head) {
            Some([stated, own]) if (stated - mean).abs() <= 3.0 * error + assumed => {
                [stated, if own > 0.0 { own } else { assumed }]
            }
            _ => [mean, error.hypot(assumed)],
        }
    }
}
