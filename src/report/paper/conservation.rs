//! Figs. 5 to 16: the test of Eq. (81), order by order.

use super::catalogue::{Conservation, PaperFigure, Part};
use super::finding::{Finding, in_per_cent};
use crate::analysis::{Curve, Estimate, Series};
use crate::report::content::{Shown, resolved, trace};
use crate::report::draw::{Panel, Plot, Ranges, Style, Trace};
use crate::tables::Bin;
use crate::weights::OrderTerm;

const BY_TIME: &str = "unitarity";
const ALL_TIMES: &str = "unitarity/all";
const TIMES: [f64; 2] = [0.0, 10.0];

fn series_of(curve: &Curve, term: OrderTerm) -> Option<&Series> {
    [&curve.orders, &curve.powers, &curve.phase_parts].into_iter().find_map(|terms| terms.get(&term))
}

/// The terms of a part are mirror images of each other, and so are strongly correlated. Their errors are therefore added
/// linearly, which is an upper bound.
fn sum_of(curve: &Curve, part: &Part) -> Option<Series> {
    let terms: Vec<&Series> = part.terms.iter().map(|term| series_of(curve, *term)).collect::<Option<_>>()?;
    let bin = |bin: usize| Estimate {
        value: terms.iter().map(|term| term.value[bin]).sum(),
        error: terms.iter().map(|term| term.error[bin]).sum(),
    };
    Some((0..curve.total.value.len()).map(bin).collect())
}

impl Conservation {
    /// `None` if the run lacks a histogram or a term.
    pub fn finding(&self, figure: &PaperFigure, run: &Shown) -> Option<Finding> {
        let (_, curve) = run.named_curve(BY_TIME)?;
        let (_, overall) = run.named_curve(ALL_TIMES)?;
        let part_trace = |part: &Part| Some(trace(part.label, part.style, curve, &sum_of(curve, part)?));
        let mut traces: Vec<Trace> = self.parts.iter().map(part_trace).collect::<Option<_>>()?;
        let label = if self.parts.is_empty() { "LC+" } else { "Total" };
        let total = trace(label, Style::Total, curve, series_of(curve, self.total)?);
        let mean = series_of(overall, self.total)?.bins().next()?;

        let mut sentences = Vec::from_iter(self.describe_terms(overall));
        let subject = if self.parts.is_empty() { "Over all t_0, the ratio" } else { "Their total" };
        sentences.push(format!("{subject} is {}.", in_per_cent(mean)));
        sentences.push(self.describe_bins(&total.bins));
        traces.push(total);
        Some(Finding { plot: self.plot(figure, run, traces), sentences })
    }

    fn expected_total(&self) -> f64 {
        f64::from(self.total == OrderTerm::Power(0))
    }

    fn describe_terms(&self, overall: &Curve) -> Option<String> {
        let mean = |part: &Part| Some((part.label, sum_of(overall, part)?.bins().next()?));
        let (label, largest) =
            self.parts.iter().filter_map(mean).max_by(|a, b| a.1.value.abs().total_cmp(&b.1.value.abs()))?;
        Some(format!("Over all t_0, the largest of the terms is {label}, with {}.", in_per_cent(largest)))
    }

    fn describe_bins(&self, bins: &[Bin]) -> String {
        let expected = self.expected_total();
        let deviation = |bin: &Bin| Estimate { value: bin.estimate.value - expected, ..bin.estimate };
        let deviations: Vec<_> = bins.iter().map(deviation).filter(|own| own.error > 0.0).enumerate().collect();
        let chi2: f64 = deviations.iter().map(|(_, own)| (own.value / own.error).powi(2)).sum();
        let fit = format!("χ² is {chi2:.1} for {} bins", deviations.len());
        match resolved(&deviations).len() {
            0 => format!("No bin differs from {expected} by more than noise: {fit}."),
            count => format!("It differs from {expected} by more than noise in {count} of its bins: {fit}."),
        }
    }

    fn plot(&self, figure: &PaperFigure, run: &Shown, mut traces: Vec<Trace>) -> Plot {
        for bin in traces.iter_mut().flat_map(|trace| &mut trace.bins) {
            bin.estimate = bin.estimate.times(10f64.powi(self.exponent));
        }
        let factor = ["", "10 ", "10² ", "10³ ", "10⁴ "][self.exponent as usize];
        let part = if matches!(self.total, OrderTerm::ImaginaryPower(_)) { "Im " } else { "" };
        let y_label = format!("{factor}{part}σ(showered) / σ(Born)");
        let ranges = Some(Ranges { x: TIMES, y: figure.range });
        Plot {
            title: figure.heading(),
            setting: vec![format!("dijets at 13 TeV, five units of shower time, {}", run.label)],
            x_label: "t_0".into(),
            main: Panel { ranges, ..Panel::new(&y_label, traces, Some(self.expected_total())) },
            lower: None,
        }
    }
}
