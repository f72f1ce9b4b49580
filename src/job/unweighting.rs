//! Makes the mean of unweighted events the cross section.
//!
//! Events are written with the weight that the warm-up has found. The trials of the run soon know it better. Each event
//! therefore states the cross section with their correction, and a file gets that into its weights at the end.

use crate::error::Result;
use crate::generator::Block;
use crate::output::EventWriter;
use crate::store::Checkpoint;
use crate::unweighting::Unweighting;

/// Gives each record the correction from the trials up to its own. `earlier` has those before the `blocks`.
pub fn state_corrections(earlier: &Unweighting, blocks: &mut [Block]) {
    let mut so_far = earlier.clone();
    for block in blocks {
        let mut records = block.records.iter_mut().filter_map(|record| record.unweighted.as_mut());
        for search in &block.searches {
            so_far.add(search);
            if let Some(record) = search.written.and_then(|_| records.next()) {
                record.correction = so_far.correction();
            }
        }
    }
}

/// For a run that is complete. Returns whether `state` has changed.
pub fn correct_weights(state: &mut Checkpoint, events: Option<&mut EventWriter>) -> Result<bool> {
    let Some(unweighting) = &mut state.record.unweighting else { return Ok(false) };
    let (factor, _) = unweighting.correction();
    if factor == 1.0 {
        return Ok(false);
    }
    if let Some(events) = events {
        if !events.rescale(factor)? {
            return Ok(false);
        }
        (state.event_bytes, state.event_file) = events.sync()?;
    }
    unweighting.weight = unweighting.best_weight().map(|(weight, _)| weight);
    Ok(true)
}
