//! The telescoped sum over a shower that branches: Russian roulette and splitting (Kahn and Harris, 1951).
//!
//! In a steep spectrum, the first hard splittings take most events to where they matter little, and a few heavy ones to a
//! bin whose own events are far lighter. So after each of them the [`Outlook`] is asked. A shower of little importance goes
//! on only now and then, and its later terms are raised to match. One of great importance goes on in several *branches*,
//! which share its later terms. They are all one event, so the errors take them as correlated.

use super::filling::Filling;
use super::outlook::Outlook;
use super::prospect::Prospect;
use super::telescoped::{EARLY_TIME, add_start, growth, stride, unsplit_weights};
use super::terms::{add_term, present_weight};
use super::weight::ShowerWeight;
use crate::analysis::Amounts;
use crate::random::{Random, Stream};
use crate::shower::{GeneratedWeights, Step};

/// A shower gets one branch for each such importance. The noise of a ratio comes from the shower alone, but that of a
/// spectrum mostly from the Born states, which branches share.
const IMPORTANCE_PER_BRANCH_WITH_RATIOS: f64 = 1.0;
const IMPORTANCE_PER_BRANCH: f64 = 2.5;
/// A Born state counts so much more, since all of the shower's noise is still to come.
const FACTOR_AT_START: f64 = 1.4;
/// No branch has less than this share of its event, which bounds the time of one.
const LEAST_SHARE: f64 = 0.01;
/// A shower of this importance always goes on. A higher one saves little more time, and adds noise.
const IMPORTANCE_WORTH_THE_COST: f64 = 0.25;
/// A roulette at better odds than this saves less than it costs to measure the state.
const LARGEST_CHANCE: f64 = 0.6;
/// The outlook does not foresee a hard jet far away. So the chance to get to some hardness is at least the square of
/// that over this one, unless an enhanced splitting has made the event light.
const HARDNESS_OF_ROULETTE: f64 = 0.7;
/// The warm-up may have misjudged a bin, so every event keeps this chance to be finished.
const LEAST_CHANCE: f64 = 0.1;
/// Below this hardness a shower changes the histograms ever less, and its importance is lowered in proportion.
const SETTLING_HARDNESS: f64 = 0.15;
/// Below this one, soft splittings are no longer worth a look at the outlook.
const LAST_HARDNESS: f64 = 0.15;

/// The outlook is asked after a splitting with a k_T above this share of the hard scale. Softer ones hardly move the jets.
const HARD_SPLITTING: f64 = 0.15;
/// It is also asked at this t − t₀, when the roulette can begin, and then whenever so much time has passed.
const FIRST_LOOK: f64 = 2.0;
const TIME_BETWEEN_LOOKS: f64 = 1.0;

/// One way in which the shower of an event goes on.
#[derive(Clone)]
struct Branch {
    /// The factor on its terms.
    share: f64,
    /// O at its last measurement.
    latest: Amounts,
    /// The weights at that time, as long as ratios are in their early terms.
    early: Option<GeneratedWeights>,
    /// The t − t₀ from which a soft splitting is followed by a look at the outlook.
    next_look: f64,
    /// Where it has left other branches: after how many splittings, and with which random numbers.
    turns: Vec<(usize, Random)>,
}

/// All branches of one event.
struct Tree<'a> {
    outlook: &'a Outlook,
    /// For the roulette, and the seeds of new branches.
    random: Random,
    waiting: Vec<Branch>,
}

/// Starts the shower too. The first branch is the shower that the event would have had anyway, and stays in the event.
/// Returns its weight where it has stopped. For a record that is its end, and the histograms are the same.
pub fn fill(filling: &mut Filling, outlook: &Outlook) -> ShowerWeight {
    let first_random = filling.random.clone();
    filling.start();
    let (latest, _) = add_start(filling);
    let early = filling.histograms.has_ratios.then(|| unsplit_weights(filling));
    let mut tree = Tree { outlook, random: filling.request.origin.random(Stream::Roulette), waiting: Vec::new() };
    let mut trunk = Branch { share: 1.0, latest, early, next_look: FIRST_LOOK, turns: Vec::new() };
    if let Some(prospect) = filling.prospect() {
        let importance = tree.importance(filling, &trunk, &prospect);
        tree.multiply(filling, &mut trunk, FACTOR_AT_START * importance);
    }
    let is_finished = tree.follow(filling, trunk);
    if !is_finished {
        if filling.request.wants_record {
            while filling.split().is_some() {}
        }
        filling.event.cascade.forget_trajectory_counts();
    }
    if !tree.waiting.is_empty() {
        tree.follow_waiting(filling, &first_random);
    }
    present_weight(filling)
}

impl Tree<'_> {
    fn follow_waiting(&mut self, filling: &mut Filling, first_random: &Random) {
        let watch = filling.request.watch.take();
        std::mem::swap(&mut filling.event.cascade, &mut filling.space.spare);
        while let Some(branch) = self.waiting.pop() {
            branch.retrace(filling, first_random);
            self.follow(filling, branch);
            if !filling.event.is_sound() {
                filling.tally.lose_event();
            }
        }
        std::mem::swap(&mut filling.event.cascade, &mut filling.space.spare);
        filling.request.watch = watch;
    }

    /// Adds the terms of a branch from where its shower stands. Returns whether that has come to its end.
    fn follow(&mut self, filling: &mut Filling, mut branch: Branch) -> bool {
        while let Some(step) = filling.split() {
            branch.note_if_due(filling, step);
            let is_hard = step.kt > HARD_SPLITTING * filling.event.born.scales.hard;
            if !is_hard && step.elapsed < branch.next_look {
                continue;
            }
            let Some(prospect) = filling.prospect() else { continue };
            branch.next_look =
                if prospect.hardness > LAST_HARDNESS { step.elapsed + TIME_BETWEEN_LOOKS } else { f64::INFINITY };
            let importance = self.importance(filling, &branch, &prospect);
            self.multiply(filling, &mut branch, importance);
            if !self.survives(filling, &mut branch, importance, prospect.hardness) {
                return false;
            }
        }
        branch.note(filling);
        true
    }

    fn importance(&self, filling: &Filling, branch: &Branch, prospect: &Prospect) -> f64 {
        let weight = filling.event.born.weights.leading() * filling.event.cascade.weights().leading;
        let unsettled = (prospect.hardness / SETTLING_HARDNESS).min(1.0);
        unsettled * branch.share * weight.abs() * self.outlook.of(prospect)
    }

    /// Shares a branch with as many new ones as its `importance` is worth.
    fn multiply(&mut self, filling: &Filling, branch: &mut Branch, importance: f64) {
        let per_branch =
            if filling.histograms.has_ratios { IMPORTANCE_PER_BRANCH_WITH_RATIOS } else { IMPORTANCE_PER_BRANCH };
        let count = (importance / per_branch).min(branch.share / LEAST_SHARE) as usize;
        if count < 2 {
            return;
        }
        branch.share /= count as f64;
        for _ in 1..count {
            let mut other = branch.clone();
            other.turns.push((filling.event.cascade.state.splittings, self.random.branch()));
            self.waiting.push(other);
        }
    }

    /// The roulette. The present entries may raise the chance, since the outlook knows only the hardest jets.
    fn survives(&mut self, filling: &mut Filling, branch: &mut Branch, importance: f64, hardness: f64) -> bool {
        let weight = filling.event.cascade.weights().leading.abs();
        let for_surprises = weight.min(1.0) * (hardness / HARDNESS_OF_ROULETTE).powi(2);
        let least_chance = branch.share * for_surprises.max(LEAST_CHANCE);
        let chance = least_chance.max(importance / IMPORTANCE_WORTH_THE_COST);
        if chance > LARGEST_CHANCE {
            return true;
        }
        branch.note(filling);
        branch.early = None;
        let of_entries = filling.weighted_importance(&branch.latest, branch.share * weight);
        let chance = chance.max(of_entries / IMPORTANCE_WORTH_THE_COST).min(1.0);
        branch.share /= chance;
        self.random.uniform() < chance
    }
}

impl Branch {
    /// Makes the shower again up to the last turn. The same random numbers give the same state, so none need be copied.
    fn retrace(&self, filling: &mut Filling, first_random: &Random) {
        filling.random = first_random.clone();
        filling.start();
        for (splittings, random) in &self.turns {
            for _ in filling.event.cascade.state.splittings..*splittings {
                filling.split();
            }
            filling.random = random.clone();
        }
    }

    /// The sum has the terms that it has without branches: one in leading colour, and two for a trajectory.
    fn note_if_due(&mut self, filling: &mut Filling, step: Step) {
        let is_trajectory = filling.shower.settings.follows_trajectory();
        if filling.shower.sampling.follows_one_term() && !is_trajectory {
            return;
        }
        let ends_early_terms = self.early.is_some() && step.elapsed > EARLY_TIME;
        let is_due = !is_trajectory && filling.event.cascade.state.splittings.is_multiple_of(stride(filling));
        if ends_early_terms || is_due {
            self.note(filling);
        }
        if ends_early_terms {
            self.early = None;
        }
    }

    /// Adds the term for the present state. The early terms of ratios all move on to its weight.
    fn note(&mut self, filling: &mut Filling) {
        if let Some(then) = &mut self.early {
            let now = filling.event.cascade.weights();
            let weights = filling.hard.times(&growth(filling, *then, now)).scaled(self.share);
            filling.tally.add_to_ratios(&self.latest, &weights);
            *then = now;
        }
        self.latest = add_term(filling, &self.latest, self.share);
    }
}
