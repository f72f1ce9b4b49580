//! The steps that both estimators take with the shower of one event.

use super::meter::{Meter, View};
use super::outlook::Outlook;
use super::prospect::{Prospect, Prospector};
use super::selection::Selection;
use super::weight::{HardWeights, ShowerWeight};
use crate::analysis::{Amounts, EventImportance, Observables, Tally};
use crate::event::{DecayShower, EventOrigin, EventState};
use crate::random::{Random, Stream};
use crate::shower::{Cascade, Insertions, Reweighted, Shower, Step, Traces};
use crate::weights::Combination;

/// What the events of a run are filled into.
pub struct Histograms {
    pub observables: Observables,
    /// The columns that are not variations. The first is the total.
    pub orders: Vec<Combination>,
    pub is_plain: bool,
    pub has_ratios: bool,
    /// `None` if there was no warm-up: all events then matter alike.
    pub importance: Option<EventImportance>,
    /// `None` unless there was a warm-up, and the showers [may branch](Self::may_branch).
    pub outlook: Option<Outlook>,
    /// `None` if the histograms are those of partons.
    pub hadrons: Option<HadronLevel>,
}

impl Histograms {
    /// Whether they are best filled by a shower that branches. With insertions, the time goes to colour reweighting.
    /// Only ratios gain in leading colour, whose showers are too cheap, and in a trajectory, which has its own roulette.
    pub fn may_branch(&self, shower: &Shower) -> bool {
        let is_telescoped = !self.is_plain && self.hadrons.is_none();
        let only_ratios_gain = shower.sampling.follows_one_term() || shower.settings.follows_trajectory();
        let has_better_way = shower.has_insertions() || (only_ratios_gain && !self.has_ratios);
        is_telescoped && shower.sampling.steep_spectrum && !has_better_way
    }
}

pub struct HadronLevel {
    /// See [`Layout::slots_of_partons`](crate::analysis::Layout::slots_of_partons).
    pub slots_of_partons: Vec<Option<usize>>,
    pub selection: Selection,
}

/// What is wanted of one event, beside its entries.
pub struct Request<'a> {
    pub origin: EventOrigin<'a>,
    /// A record needs the weights of the whole shower. That makes no difference to the histograms.
    pub wants_record: bool,
    /// It sees the Born state and every splitting.
    pub watch: Option<Watch<'a>>,
}

pub type Watch<'a> = &'a mut dyn FnMut(&Cascade, Option<Step>);

/// Memory that means nothing between two uses.
#[derive(Default)]
pub struct ShowerSpace {
    meter: Meter,
    decays: DecayShower,
    pub(super) insertions: Insertions,
    prospector: Prospector,
    /// For the branches of a shower beyond the first.
    pub(super) spare: Cascade,
}

/// One shower of one event, on its way into the histograms.
pub struct Filling<'a> {
    pub histograms: &'a Histograms,
    pub shower: &'a Shower,
    pub hard: &'a HardWeights<'a>,
    pub request: Request<'a>,
    /// The numbers for the splittings.
    pub random: Random,
    pub event: &'a mut EventState,
    pub tally: &'a mut Tally,
    pub space: &'a mut ShowerSpace,
}

impl Filling<'_> {
    pub(super) fn start(&mut self) {
        self.event.start_shower(self.shower, &mut self.random);
        let needs_weights = self.request.wants_record || !self.shower.settings.follows_trajectory();
        if needs_weights && !self.shower.varied.is_empty() {
            self.event.cascade.vary_coupling(self.request.origin.random(Stream::Couplings));
        }
        self.show(None);
    }

    fn show(&mut self, step: Option<Step>) {
        if let Some(watch) = &mut self.request.watch {
            watch(&self.event.cascade, step);
        }
    }

    /// Returns whether the event has any.
    pub(super) fn shower_decays(&mut self) -> bool {
        let has_decays = !self.event.born.decays.is_empty();
        if has_decays {
            let random = &mut self.request.origin.random(Stream::Decays);
            self.event.decays = self.space.decays.run(self.shower, &self.event.born, random);
        }
        has_decays
    }

    /// `None` if the shower has ended or paused.
    pub(super) fn split(&mut self) -> Option<Step> {
        let step = self.event.cascade.next_splitting(self.shower, &mut self.random)?;
        self.show(Some(step));
        Some(step)
    }

    pub(super) fn prospect(&mut self) -> Option<Prospect> {
        self.space.prospector.look_at(self.shower, &self.event.cascade)
    }

    pub(super) fn measure(&mut self) -> Amounts {
        self.measure_as(View::Partons)
    }

    pub(super) fn measure_as(&mut self, view: View) -> Amounts {
        self.space.meter.measure(&self.histograms.observables, self.event, view)
    }

    /// From the `traces` of the production.
    pub(super) fn weight(&self, mut traces: Traces) -> ShowerWeight {
        if let Some(of_decays) = &self.event.decays.traces {
            traces.multiply(&self.shower.orders, of_decays);
        }
        let total = |traces: &Vec<f64>| self.shower.orders.real_part(traces);
        let with_other_couplings = traces.varied.iter().map(total).collect();
        let Traces { nominal, in_leading_color, .. } = traces;
        ShowerWeight { total: total(&nominal), by_order: nominal, with_other_couplings, in_leading_color }
    }

    /// Those of the production, where its shower stands.
    pub(super) fn present_traces(&self, reweighted: &Reweighted) -> Traces {
        let cascade = &self.event.cascade;
        reweighted.traces(self.shower, cascade.state.splittings, cascade.weights())
    }

    pub(super) fn add(&mut self, entries: &[(usize, f64)], weight: &ShowerWeight) {
        self.tally.add(entries, &self.hard.times(weight), &self.hard.weights);
    }
}
