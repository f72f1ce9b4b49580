//! The hadrons of a run beside its partons, and their ratio.

use super::figure::{Figure, Group, Listing};
use super::histograms::{ratios_to_first_line, steps};
use super::lines::Line;
use super::numbers::with_error;
use super::setting;
use super::shown::Shown;
use crate::analysis::Booking;
use crate::report::draw::{Panel, Plot};

const CAPTION: &str = "The partons are those that Pythia got. The hadrons have its shower below the handover, its strings, \
                       its decays and any underlying event, all in leading colour.";

/// The partons and the hadrons of one histogram.
pub struct Levels<'a> {
    name: &'a str,
    lines: [Line<'a>; 2],
}

impl<'a> Levels<'a> {
    /// `None` unless it is a histogram of hadrons.
    pub fn of(booking: &'a Booking, run: &'a Shown) -> Option<Self> {
        let partons = booking.partons_name();
        if !run.record.layout.is_of_partons(&partons) {
            return None;
        }
        let line = |name: &str, label: &str, style| Some(Line::of(name, run, 0)?.called(label, style));
        Some(Self { name: &booking.name, lines: [line(&partons, "partons", 1)?, line(&booking.name, "hadrons", 0)?] })
    }

    pub fn are_quantities(&self) -> bool {
        self.lines[0].curve.bin_names().are_quantities()
    }

    pub fn figure(&self) -> Figure {
        let Line { run, curve, .. } = self.lines[0];
        let (lower, of_ratio) = ratios_to_first_line(&self.lines, &[]).unzip();
        let (title, setting) = setting::of_histogram(self.name, &[run]);
        let main = Panel::new(&curve.y_label, self.lines.iter().map(steps).collect(), None);
        Figure {
            group: Group::Hadrons,
            name: format!("{}/hadrons-over-partons", self.name),
            plot: Plot { title, setting, x_label: curve.x_label.clone(), main, lower },
            caption: format!("{}. {CAPTION}{}", run.label, of_ratio.unwrap_or_default()),
        }
    }

    pub fn listing(&self) -> Listing {
        let [partons, hadrons] = &self.lines;
        let row = |bin: usize| {
            let ratio = Some(hadrons.over(partons, [bin; 2])).filter(|ratio| ratio.value.is_finite());
            let numbers = [Some(hadrons.estimate(bin)), Some(partons.estimate(bin)), ratio];
            let numbers = numbers.map(|number| number.map_or("–".into(), with_error));
            [partons.curve.bin_names().of(bin)].into_iter().chain(numbers).collect()
        };
        let headings = [&partons.run.label, "hadrons", "partons", "hadrons over partons"].map(String::from).into();
        let (title, setting) = setting::of_histogram(self.name, &[partons.run]);
        Listing {
            title: format!("{title}: hadrons over partons"),
            setting,
            cells: [headings].into_iter().chain((0..partons.series.value.len()).map(row)).collect(),
            caption: CAPTION.into(),
        }
    }
}
