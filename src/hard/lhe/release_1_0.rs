//! What release 1.0.0 would have made of a document. Results store that, so that `store::release_1_0` can merge them with the
//! results of that release, and warn where it gave other physics.

use super::identity::{Identity, add};
use super::normalization::{Units, WeightSums};
use super::treatment::{Treatment, Treatments};
use crate::lhef::{Head, LheEvent};
use crate::text;
use sha2::Sha256;

#[derive(Default)]
pub struct FirstRelease {
    checksum: Sha256,
    was_misread: bool,
}

impl FirstRelease {
    /// For each event that can be parsed.
    pub fn add_numbers(&mut self, event: &LheEvent) {
        for particle in &event.particles {
            let [x, y, z, _] = particle.components;
            add(&mut self.checksum, [particle.pdg.into(), x, y, z]);
        }
        add(&mut self.checksum, [event.weight, event.scale]);
    }

    /// For each good event.
    pub fn add_scale(&mut self, event: &LheEvent) {
        self.was_misread |= event.scales.shower.is_some_and(|scale| scale != event.scale);
    }

    /// It knew only IDWTUP, XSECUP and Sherpa's trials, and so may have given the weights other `units`.
    pub fn add_units(&mut self, head: &Head, sums: &WeightSums, units: &Units) {
        let header: f64 = head.processes.iter().map(|line| line.cross_section).sum();
        let its_unit = match head.strategy.abs() {
            _ if sums.trials > sums.all.events && header == 1.0 => sums.all.events / sums.trials,
            2 | 3 => header / sums.mean(),
            _ => 1.0,
        };
        self.was_misread |= sums.processes.keys().any(|id| (units.of(*id) / its_unit - 1.0).abs() > 1e-9);
    }

    pub fn finish(self, treatments: &Treatments, identity: &mut Identity) {
        use Treatment::*;
        let new = [FullColorOfFive, FullColorOfSix, FullColorWithBoson, NotQcd, Decays, OwnScale, OwnLimits];
        identity.first_checksum = text::checksum(self.checksum);
        identity.was_misread = self.was_misread || new.iter().any(|own| treatments.contains_key(own));
    }
}
