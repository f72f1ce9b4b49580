//! How much colour changes a histogram: the card's own scheme less each one of `color.compare`.

use super::figure::{Figure, Group, Listing, trace};
use super::numbers::with_error;
use super::setting;
use super::shown::Shown;
use super::significance::{is_random, resolved};
use crate::analysis::{Curve, Estimate, InScheme};
use crate::report::draw::{Panel, Plot, Style};
use crate::weights::ComparedScheme;

const ERRORS: &str = "The errors are those of the differences, since the schemes share their Born states.";

/// One histogram of one run.
pub struct Differences<'a> {
    name: &'a str,
    curve: &'a Curve,
    run: &'a Shown<'a>,
    /// Without the card's own.
    schemes: Vec<(ComparedScheme, &'a InScheme)>,
}

impl<'a> Differences<'a> {
    /// For each histogram that has other schemes.
    pub fn of(run: &'a Shown) -> impl Iterator<Item = Self> {
        let is_own = |scheme: ComparedScheme| run.settings.as_ref().is_some_and(|card| card.color.is_own(scheme));
        let of_curve = move |(name, curve): &'a (String, Curve)| {
            let all = curve.schemes.iter().map(|(scheme, own)| (*scheme, own));
            let schemes: Vec<_> = all.filter(|(scheme, _)| !is_own(*scheme)).collect();
            (!schemes.is_empty()).then_some(Self { name, curve, run, schemes })
        };
        run.main_curves().filter_map(of_curve)
    }

    pub fn are_quantities(&self) -> bool {
        self.curve.bin_names().are_quantities()
    }

    fn heading(scheme: ComparedScheme) -> String {
        format!("less {}", scheme.label())
    }

    /// The first row has the headings, and the first column the bins.
    pub fn cells(&self) -> Vec<Vec<String>> {
        let names = self.curve.bin_names();
        let row = |(bin, total): (usize, Estimate)| {
            let edges = &self.curve.edges[bin..];
            let name = if self.are_quantities() { names.of(bin) } else { format!("{} to {}", edges[0], edges[1]) };
            let cell = |(_, own): &(_, &InScheme)| {
                let difference = own.difference.bins().nth(bin).unwrap_or_default();
                let is_exactly_zero = !is_random(Estimate { error: difference.value.abs(), ..difference }, total.value);
                if is_exactly_zero { "0".into() } else { with_error(difference) }
            };
            [name].into_iter().chain(self.schemes.iter().map(cell)).collect()
        };
        let headings = self.schemes.iter().map(|(scheme, _)| Self::heading(*scheme));
        let headings = [self.run.label.clone()].into_iter().chain(headings).collect();
        [headings].into_iter().chain(self.curve.total.bins().enumerate().map(row)).collect()
    }

    pub fn title(&self) -> String {
        format!("{}: change by colour of {}", self.name, self.curve.y_label)
    }

    /// Where each difference is more than noise.
    fn verdicts(&self) -> String {
        let verdict = |(scheme, own): &(ComparedScheme, &InScheme)| {
            let is_noisy = |(bin, difference): &(usize, Estimate)| is_random(*difference, self.curve.total.value[*bin]);
            let differences: Vec<_> = own.difference.bins().enumerate().filter(is_noisy).collect();
            let bins: Vec<usize> = resolved(&differences).into_iter().map(|(bin, _)| bin).collect();
            let place = match bins.is_empty() {
                true => "not resolved in any bin".into(),
                false => format!("resolved {}", self.curve.bin_names().place(&bins)),
            };
            format!(" The difference from {} is {place}.", scheme.label())
        };
        self.schemes.iter().map(verdict).collect()
    }

    pub fn listing(&self) -> Listing {
        let (_, setting) = setting::of_histogram(self.name, &[self.run]);
        Listing { title: self.title(), setting, cells: self.cells(), caption: format!("{ERRORS}{}", self.verdicts()) }
    }

    fn figure(&self, suffix: &str, main: Panel, caption: String) -> Figure {
        let (title, setting) = setting::of_histogram(self.name, &[self.run]);
        let plot = Plot { title, setting, x_label: self.curve.x_label.clone(), main, lower: None };
        Figure { group: Group::Schemes, name: format!("{} {suffix}", self.name), plot, caption }
    }

    /// The differences, and then the schemes themselves.
    pub fn figures(&self) -> [Figure; 2] {
        let Self { curve, run, .. } = self;
        let mut differences = Vec::new();
        let mut totals = vec![trace(&run.label, Style::steps(0), curve, &curve.total)];
        for (style, (scheme, own)) in (1..).map(Style::steps).zip(&self.schemes) {
            let label = format!("{} {}", run.label, Self::heading(*scheme));
            differences.push(trace(&label, style, curve, &own.difference));
            totals.push(trace(&scheme.label(), style, curve, &own.total));
        }
        let change = Panel::new(&format!("change of {}", curve.y_label), differences, Some(0.0));
        let of_totals = "Each scheme has its own error here. Much of that is common to them.";
        [
            self.figure("colour differences", change, format!("{ERRORS}{}", self.verdicts())),
            self.figure("colour schemes", Panel::new(&curve.y_label, totals, None), of_totals.into()),
        ]
    }
}
