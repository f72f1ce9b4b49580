//! One unweighted event: trials, until one of them is written. All of them enter the histograms.

use super::outcome::Finished;
use super::{Block, Generator, Worker};
use crate::estimate::{Request, ShowerWeight, Watch};
use crate::event::{EventOrigin, Unweighted};
use crate::hard::Born;
use crate::random::{Random, Stream};
use crate::unweighting::{Search, Unweighter, born_chance, with_bias};

/// An event is given up once so many of its trials are lost, or rejected by Pythia. The run then fails.
const MOST_LOSSES: usize = 100;

fn losses(block: &Block) -> usize {
    block.non_finite.len() + block.handovers.iter().filter(|handover| handover.rejection.is_some()).count()
}

impl Generator {
    fn biased(&self, weight: f64, born: &Born) -> f64 {
        with_bias(weight, born.scales.hard, self.bias.unwrap_or(0.0))
    }

    /// The mean of the weights that its showers have, with the bias.
    fn born_weight(&self, born: &Born) -> f64 {
        self.biased(born.weights.leading() * born.color.trace(), born)
    }

    /// An event of a Les Houches file has one trial. More would favour those whose showers are less often written.
    pub(super) fn generate_unweighted(
        &self,
        unweighter: &Unweighter,
        worker: &mut Worker,
        Request { origin, wants_record, mut watch }: Request,
        block: &mut Block,
    ) {
        let earlier_losses = losses(block);
        let mut search = Search::default();
        for trial in 0.. {
            let watch = watch.as_mut().map(|watch| &mut **watch as Watch);
            let request = Request { origin: EventOrigin { trial, ..origin }, wants_record, watch };
            self.add_trial(unweighter, request, &mut search, worker, block);
            let has_failed = block.failure.is_some() || losses(block) >= earlier_losses + MOST_LOSSES;
            if search.written.is_some() || origin.input.is_some() || has_failed {
                break;
            }
            block.entries.retry();
        }
        block.searches.push(search);
    }

    fn add_trial(
        &self,
        unweighter: &Unweighter,
        Request { origin, wants_record, watch }: Request,
        search: &mut Search,
        worker: &mut Worker,
        block: &mut Block,
    ) {
        let mut dice = origin.random(Stream::Unweighting);
        self.add_denominators(origin, worker);
        let random = self.draw_nominal(origin, worker);
        let born_chance = born_chance(self.born_weight(&worker.event.born), unweighter.born_maximum);
        search.trials.born_chances.add(born_chance);
        let factor = if dice.uniform() < born_chance { 1.0 / born_chance } else { 0.0 };
        self.restore_cross_section(factor, worker);
        if factor == 0.0 {
            let spoiled = worker.tally.finish(0.0, 0.0, &mut block.entries);
            return block.note_losses(origin.id, spoiled);
        }
        let request = Request { origin, wants_record: true, watch: watch.map(|watch| watch as Watch) };
        let finished = self.shower_trial(request, random, factor, worker, block);
        let weights = self.weights_for_file(&worker.event, &finished);
        let nominal = self.histograms.orders[0].of(&weights.by_order);
        let weight = self.biased(nominal, &worker.event.born);
        let chance = unweighter.chance(weight);
        search.trials.chances.add(chance);
        if dice.uniform() >= chance {
            return;
        }
        let written = unweighter.written(weight);
        search.written = Some(written);
        if wants_record {
            let in_file = written * unweighter.weight / self.biased(1.0, &worker.event.born);
            let mut record = self.record_for_file(&worker.event, origin, finished, weights.scaled(in_file / nominal));
            record.unweighted = Some(Unweighted { nominal: in_file, correction: (1.0, 0.0) });
            block.records.push(record);
        }
    }

    /// The roulette has given the Born state this `factor`. The cross section needs no shower, so it gets the rest of the
    /// weight, and none of that noise.
    fn restore_cross_section(&self, factor: f64, worker: &mut Worker) {
        let born = &worker.event.born;
        let weights = self.hard_weights(&born.weights).times(&ShowerWeight::of_born(born));
        worker.tally.add(&[(0, 1.0 - factor)], &weights, &weights);
    }

    /// For the Born state that is drawn, with the numbers that are left for its shower, and a `factor` on its weights.
    fn shower_trial(
        &self,
        request: Request,
        random: Random,
        factor: f64,
        worker: &mut Worker,
        block: &mut Block,
    ) -> Finished {
        let earlier_for_rivet = block.for_rivet.len();
        if !self.other_variants.is_empty() {
            self.add_other_variants(request.origin, factor, worker, block);
            self.draw_nominal(request.origin, worker);
        }
        worker.event.born.weights.scale(factor);
        self.add_nominal(request, random, earlier_for_rivet, worker, block)
    }

    /// For the warm-up: the weight of a trial before its shower, with the bias.
    pub fn weigh_born(&self, origin: EventOrigin, worker: &mut Worker) -> f64 {
        self.draw_nominal(origin, worker);
        self.born_weight(&worker.event.born)
    }

    /// The same after its shower, which does not go to Pythia.
    pub fn weigh_shower(&self, origin: EventOrigin, worker: &mut Worker) -> f64 {
        let random = self.draw_nominal(origin, worker);
        let hard = self.hard_weights(&worker.event.born.weights);
        let request = Request { origin, wants_record: true, watch: None };
        let mut filling = self.filling(&self.nominal, &hard, request, random, worker);
        let shower = match &self.histograms.hadrons {
            Some(level) => filling.shower_for_hadrons(level).weight,
            None => filling.run(),
        };
        worker.tally.finish(0.0, 0.0, &mut Default::default());
        let born = &worker.event.born;
        self.biased(born.weights.leading() * shower.total, born)
    }
}
