//! What a run with `run.precision` says of that at its end.

use crate::store::Record;
use crate::{console, text};

pub fn note_precision(record: &mut Record, target: f64) {
    let precision = record.sums.precision(&record.layout, target);
    if let Some(bin) = precision.worst_bin.as_ref().filter(|_| !precision.is_reached()) {
        record
            .note(format!("the events ran out before every bin reached run.precision = {target}; the worst is {bin}"));
    }
    if !precision.empty_bins.is_empty() {
        let bins = text::some_of(&precision.empty_bins);
        record.note(format!("these bins stayed empty, and so have no precision: {bins}"));
    }
    if !precision.cancelling_bins.is_empty() {
        let bins = text::some_of(&precision.cancelling_bins);
        record.note(format!("these bins are zero within their errors, and so have no relative precision: {bins}"));
    }
}

/// For a run that was stopped. It is no note, since a resumed run would outdate it.
pub fn say_what_is_lacking(record: &Record, target: f64) {
    let precision = record.sums.precision(&record.layout, target);
    if let Some(bin) = precision.worst_bin.as_ref().filter(|_| !precision.is_reached()) {
        console::say(&format!("the bin furthest from run.precision is {bin}"));
    }
    if record.sums.events > 0 && !precision.zero_bins().is_empty() {
        console::say(&format!("these bins may be zero: {}", text::some_of(&precision.zero_bins())));
    }
}
