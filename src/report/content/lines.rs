//! The curves that the runs of a report have for one histogram, and how they differ from the first.

use super::shown::Shown;
use super::significance::{is_random, resolved};
use crate::analysis::{Curve, Estimate, Replicas, Series, error_of_difference, error_of_ratio};
use crate::tables::bins_match;
use crate::weights::OrderTerm;

pub struct Line<'a> {
    pub label: String,
    /// The number of its colour and its dashes.
    pub style: usize,
    /// The position of its run in the report.
    pub position: usize,
    pub run: &'a Shown<'a>,
    pub curve: &'a Curve,
    /// The total, or LC+.
    pub series: Series,
    pub is_total: bool,
    replicas: Option<Vec<Replicas>>,
}

/// One for each run that has the histogram. A single run that has further orders also gives its LC+, which comes first.
pub fn of_histogram<'a>(name: &str, runs: &'a [Shown]) -> Vec<Line<'a>> {
    let mut lines: Vec<Line> =
        runs.iter().enumerate().filter_map(|(position, run)| Line::of(name, run, position)).collect();
    if let [only] = &lines[..] {
        lines.splice(..0, only.in_lc_plus(name));
    }
    lines
}

impl<'a> Line<'a> {
    pub fn of(name: &str, run: &'a Shown, position: usize) -> Option<Self> {
        let (name, curve) = run.named_curve(name)?;
        let replicas = run.record.sums.replicas(&run.record.layout, name);
        let series = curve.total.clone();
        Some(Self { label: run.label.clone(), style: position, position, run, curve, series, is_total: true, replicas })
    }

    pub fn called(self, label: &str, style: usize) -> Self {
        Self { label: label.into(), style, ..self }
    }

    fn in_lc_plus(&self, name: &str) -> Option<Self> {
        let record = self.run.record;
        let order_zero = self.curve.powers.get(&OrderTerm::Power(0)).filter(|_| self.curve.powers.len() > 1)?;
        let (series, replicas) = match record.sums.in_lc_plus(&record.layout, name) {
            Some((series, replicas)) => (series, Some(replicas)),
            None => (order_zero.clone(), None),
        };
        Some(Self { label: "LC+".into(), style: self.style + 1, series, is_total: false, replicas, ..*self })
    }

    pub fn shares_events_with(&self, other: &Self) -> bool {
        self.position == other.position || self.run.shares_events_with.contains(&other.position)
    }

    /// Whether its errors against `reference` are those of their difference.
    pub fn is_correlated_with(&self, reference: &Self) -> bool {
        self.shares_events_with(reference) && self.replicas.is_some() && reference.replicas.is_some()
    }

    /// Its bin with these edges.
    pub fn bin_at(&self, edges: [f64; 2]) -> Option<usize> {
        self.curve.edges.windows(2).position(|own| bins_match([own[0], own[1]], edges))
    }

    /// Without the error of the NLO table, which two K have in common.
    pub fn estimate(&self, bin: usize) -> Estimate {
        let statistical = self.curve.statistical_error.get(bin).filter(|_| self.is_total);
        Estimate { value: self.series.value[bin], error: *statistical.unwrap_or(&self.series.error[bin]) }
    }

    fn joint_error(
        &self,
        reference: &Self,
        [own, other]: [usize; 2],
        error: fn(&Replicas, &Replicas) -> Option<f64>,
    ) -> Option<f64> {
        let replicas = self.replicas.as_ref().filter(|_| self.shares_events_with(reference))?;
        error(&replicas[own], &reference.replicas.as_ref()?[other])
    }

    /// `bins` are its own and that of the `reference`. Unless the two are correlated, the error is its own alone.
    pub fn over(&self, reference: &Self, bins: [usize; 2]) -> Estimate {
        let own = self.estimate(bins[0]);
        let divisor = reference.series.value[bins[1]];
        let error = self.joint_error(reference, bins, error_of_ratio).unwrap_or(own.error / divisor.abs());
        Estimate { value: own.value / divisor, error }
    }

    pub fn minus(&self, reference: &Self, bins: [usize; 2]) -> Estimate {
        let [own, other] = [self.estimate(bins[0]), reference.estimate(bins[1])];
        let error = self.joint_error(reference, bins, error_of_difference).unwrap_or(own.error.hypot(other.error));
        Estimate { value: own.value - other.value, error }
    }

    /// Where it differs from the `reference` by more than noise. `None` if they have no bin in common.
    fn describe_difference(&self, reference: &Self) -> Option<String> {
        let difference = |(bin, edges): (usize, &[f64])| {
            let difference = self.minus(reference, [bin, reference.bin_at([edges[0], edges[1]])?]);
            is_random(difference, self.series.value[bin]).then_some((bin, difference))
        };
        let differences: Vec<_> = self.curve.edges.windows(2).enumerate().filter_map(difference).collect();
        differences.first()?;
        let (bins, estimates): (Vec<usize>, Vec<Estimate>) = resolved(&differences).into_iter().unzip();
        let pulls = estimates.iter().map(|estimate| estimate.value.abs() / estimate.error);
        let verdict = match pulls.reduce(f64::max) {
            Some(pull) => {
                format!("is resolved {}, by up to {pull:.0} standard deviations", self.curve.bin_names().place(&bins))
            }
            None => "is not resolved in any bin".into(),
        };
        Some(format!(" The difference of {} from {} {verdict}.", self.label, reference.label))
    }
}

/// For each of the `lines` after the first, whether it differs from that.
pub fn describe_differences(lines: &[Line]) -> String {
    let [reference, others @ ..] = lines else { return String::new() };
    others.iter().filter_map(|line| line.describe_difference(reference)).collect()
}

/// What the errors against the first of the `lines` mean, if some of them share its events.
pub fn describe_errors(lines: &[Line]) -> String {
    let [reference, others @ ..] = lines else { return String::new() };
    let labels = |is_correlated: bool| {
        let sharing = others.iter().filter(|line| line.shares_events_with(reference));
        let chosen = sharing.filter(|line| line.is_correlated_with(reference) == is_correlated);
        Some(chosen.map(|line| line.label.as_str()).collect::<Vec<_>>().join("; ")).filter(|labels| !labels.is_empty())
    };
    let first = &reference.label;
    let known = labels(true).map(|labels| {
        format!(" The errors of {labels} against {first} are those of their difference, since they share events.")
    });
    let unknown = labels(false).map(|labels| format!(" The difference of {labels} from {first} is known better than it looks: they share events, but the stored sums cannot tell by how much."));
    known.into_iter().chain(unknown).collect()
}
