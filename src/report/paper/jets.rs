//! Figs. 17 to 19: K with insertions, beside K of the same events in LC+.

use super::catalogue::{BLUE, DASHED, Jets, PaperFigure, RED, SOLID};
use super::finding::{Finding, in_per_cent};
use crate::analysis::{Estimate, Series, error_of_mean_ratio};
use crate::report::content::{Shown, trace, with_error};
use crate::report::draw::{Panel, Plot, Ranges, Style, Trace};

const K: &str = "jets/K";
/// In GeV.
const MOMENTA: [f64; 2] = [0.0, 3500.0];

/// What one run gives.
struct Curves {
    /// LC+, then all orders of the run.
    traces: [Trace; 2],
    /// The mean over the bins of their ratio, less 1. `None` if a bin has too few events.
    effect: Option<Estimate>,
}

impl Curves {
    fn of(run: &Shown, [name, inserted]: [&str; 2], dashes: usize) -> Option<Self> {
        let (_, curve) = run.named_curve(K)?;
        let (sums, layout) = (&run.record.sums, &run.record.layout);
        let (leading, leading_replicas) = sums.in_lc_plus(layout, K)?;
        let total = Series { value: curve.total.value.clone(), error: curve.statistical_error.clone() };
        let traces = [("LC+", BLUE, &leading), (inserted, RED, &total)].map(|(own, color, series)| {
            trace(&format!("{name}, {own}"), Style::Steps { color, dashes }, curve, series)
        });
        let ratios = total.value.iter().zip(&leading.value).map(|(total, leading)| total / leading);
        let value = ratios.sum::<f64>() / total.value.len() as f64 - 1.0;
        let error = error_of_mean_ratio(&sums.replicas(layout, K)?, &leading_replicas);
        Some(Self { traces, effect: error.map(|error| Estimate { value, error }) })
    }

    fn describe_ends(&self) -> Option<String> {
        let bins = &self.traces[0].bins;
        let [first, last] = [bins.first()?, bins.last()?].map(|bin| with_error(bin.estimate));
        Some(format!("from {first} to {last}"))
    }
}

impl Jets {
    /// `None` if a run lacks K.
    pub fn finding(&self, figure: &PaperFigure, [full_run, standard_run]: [&Shown; 2]) -> Option<Finding> {
        let full = Curves::of(full_run, ["Full", self.label], SOLID)?;
        let standard = Curves::of(standard_run, ["Std.", self.label], DASHED)?;
        let ends = full.describe_ends().zip(standard.describe_ends());
        let ends = ends.map(|(full, standard)| format!("In LC+, K goes {full} (Full), and {standard} (Std.)."));
        let sentences = ends.into_iter().chain([self.describe_effects(full.effect, standard.effect)]).collect();
        let traces = [full.traces, standard.traces].concat();
        let plot = Plot {
            title: figure.heading(),
            setting: vec![format!("13 TeV, anti-k_T jets with R = 0.4 and |y| < 2; Δ has {}", standard_run.label)],
            x_label: "P_T [GeV]".into(),
            main: Panel { ranges: Some(Ranges { x: MOMENTA, y: figure.range }), ..Panel::new("K(P_T)", traces, None) },
            lower: None,
        };
        Some(Finding { plot, sentences })
    }

    fn describe_effects(&self, full: Option<Estimate>, standard: Option<Estimate>) -> String {
        let Some(effects) = full.zip(standard).map(<[Estimate; 2]>::from) else {
            return "There are too few events to tell the effect of the insertions.".into();
        };
        let stated = self.stated_effect;
        let [full, standard] = effects.map(in_per_cent);
        let [of_full, of_standard] = effects.map(|own| (own.value.abs() - stated / 100.0).abs() / own.error);
        format!(
            "On average over the bins, the insertions change K by {full} (Full) and {standard} (Std.). \
             In size, these are {of_full:.1} and {of_standard:.1} standard deviations from {stated}%."
        )
    }
}
