//! Where releases up to 1.1.0 gave other physics than this one, or wrote other event files.

use super::record::Record;
use crate::card::CardSettings;
use crate::hard::Order;
use crate::output::{Claim, RunInfo};

/// The release in which all of the following changed.
const CORRECTED_IN: [u64; 3] = [1, 2, 0];
const MATCHING: &str = "a deductor before 1.2.0 made matched events of this result; they differ from today's, since that \
                        matching depended on shower.kt_min; run them again, and do not mix them with new ones";
const LEPTON_BEAMS: &str = "a deductor before 1.2.0 showered Les Houches events of this result; they differ from \
                            today's, since with a lepton beam it moved the colourless particles; run them again";
const LOW_SCALES: &str = "a deductor before 1.2.0 showered Les Houches events of this result; they differ from today's if \
                          their SCALUP is below the hard scale, as with POWHEG, if a beam is a lepton, or if they have six \
                          partons or a boson with jets, and so kept the file's colour flow; if so, run them again";

fn is_before_corrections(version: &str) -> bool {
    let numbers = version.split('.').map_while(|number| number.parse::<u64>().ok());
    numbers.lt(CORRECTED_IN)
}

/// Gives a record that has just been read the warnings that its release calls for. They stay through merges and resumes.
pub fn mark_outdated(record: &mut Record, settings: &CardSettings) {
    if record.sums.events == 0 || !is_before_corrections(&record.version) {
        return;
    }
    if settings.hard.order == Order::Nlo {
        record.outdated.insert(MATCHING.into());
    }
    if record.input_checksum.is_some() && settings.shower.max_splittings != Some(0) {
        let mut beams = record.input_documents.iter().flat_map(|document| document.beams);
        let has_lepton = beams.any(|pdg| (11..=16).contains(&pdg.unsigned_abs()));
        record.outdated.insert(if has_lepton { LEPTON_BEAMS } else { LOW_SCALES }.into());
    }
}

/// They left no weight out of an event file, and a file goes on as it began.
pub(super) fn fit_to_event_file(info: &mut RunInfo, claim: &Claim) {
    if claim.weights_per_event() == info.weights.len() {
        info.vanishing.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn versions_are_compared_as_numbers() {
        let versions = ["1.0.0", "1.1.12", "1.2.0", "1.10.0", "2.0.0", crate::version::VERSION];
        assert_eq!(versions.map(is_before_corrections), [true, true, false, false, false, false]);
    }
}
