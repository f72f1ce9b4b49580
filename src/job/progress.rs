//! Progress on standard error: a bar on a terminal, and plain lines in a log.

use crate::console;
use indicatif::{HumanDuration, ProgressBar, ProgressStyle};
use std::io::IsTerminal;
use std::time::{Duration, Instant};

/// Lines in a log come at doubling intervals between these two.
const FIRST_LINE: Duration = Duration::from_secs(5);
const LONGEST_SILENCE: Duration = Duration::from_secs(300);
/// In seconds. It keeps an estimate within what a `Duration` holds.
const LONGEST_ESTIMATE: f64 = 1e12;

pub struct Progress {
    bar: Option<ProgressBar>,
    started: Instant,
    /// The events that were done before this process started.
    resumed: u64,
    next_line: Duration,
}

impl Progress {
    pub fn new(resumed: u64) -> Self {
        let style = ProgressStyle::with_template("{wide_bar} {msg}").unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = std::io::stderr().is_terminal().then(|| ProgressBar::new(1).with_style(style));
        Self { bar, started: Instant::now(), resumed, next_line: FIRST_LINE }
    }

    /// `worst_bin` is the one that sets the total, in a run that ends at a precision.
    pub fn update(&mut self, done: u64, total: u64, worst_bin: Option<&str>) {
        let elapsed = self.started.elapsed();
        let left = elapsed.as_secs_f64() * total.saturating_sub(done) as f64 / (done - self.resumed).max(1) as f64;
        let reason = worst_bin.map_or(String::new(), |bin| format!(", for {bin}"));
        let message = format!(
            "{done} of {total} events, about {} left{reason}",
            HumanDuration(Duration::from_secs_f64(left.min(LONGEST_ESTIMATE)))
        );
        if let Some(bar) = &self.bar {
            bar.set_length(total);
            bar.set_position(done);
            bar.set_message(message);
        } else if elapsed >= self.next_line {
            self.next_line = elapsed + elapsed.min(LONGEST_SILENCE);
            console::say(&message);
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(bar) = &self.bar {
            bar.finish_and_clear();
        }
    }
}
