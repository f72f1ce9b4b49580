//! Plots of the terms in the colour expansion.

use super::figure::{Figure, Group, trace};
use super::shown::Shown;
use super::{setting, truncation};
use crate::analysis::{Curve, Series, Terms};
use crate::card::CardSettings;
use crate::report::draw::{Panel, Plot, Style, Trace};
use crate::weights::OrderTerm;

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

fn raised(symbol: &str, power: u8) -> String {
    let digits = power.to_string().into_bytes().into_iter().map(|digit| SUPERSCRIPTS[usize::from(digit - b'0')]);
    symbol.chars().chain(digits.filter(|_| power > 1)).collect()
}

fn label(term: OrderTerm) -> String {
    let factors = match term {
        OrderTerm::Joint { re, ipi } => vec![("(ΔH, ΔV_Re)", re), ("V_iπ", ipi)],
        OrderTerm::Single { h, v, ipi } => vec![("ΔH", h), ("ΔV_Re", v), ("V_iπ", ipi)],
        OrderTerm::PhaseParts { l, r, i } => vec![("L", l), ("R", r), ("I", i)],
        OrderTerm::Power(power) | OrderTerm::ImaginaryPower(power) => return format!("order {power}"),
    };
    let present = factors.into_iter().filter(|(_, power)| *power > 0);
    present.map(|(symbol, power)| raised(symbol, power)).collect::<Vec<_>>().join(" ")
}

/// The terms that are wanted, unless they vanish identically.
fn filled(terms: &Terms, is_wanted: impl Fn(OrderTerm) -> bool) -> Vec<(OrderTerm, &Series)> {
    let all = terms.iter().map(|(term, series)| (*term, series));
    all.filter(|(term, series)| is_wanted(*term) && series.is_filled()).collect()
}

/// One histogram of one run.
struct Subject<'a> {
    name: &'a str,
    curve: &'a Curve,
    run: &'a Shown<'a>,
}

impl Subject<'_> {
    /// `subject` follows the histogram's own title, and `suffix` its name.
    fn figure(&self, [subject, suffix, y_label]: [&str; 3], traces: Vec<Trace>, caption: String) -> Figure {
        let Self { name, curve, run } = self;
        let (title, mut setting) = setting::of_histogram(name, &[run]);
        setting.insert(0, format!("{subject}, with {}", run.label));
        let main = Panel::new(y_label, traces, Some(0.0));
        let plot = Plot { title, setting, x_label: curve.x_label.clone(), main, lower: None };
        Figure { group: Group::Orders, name: format!("{name} {suffix}"), plot, caption }
    }

    /// Each power over the total.
    fn convergence(&self) -> Option<Figure> {
        let curve = self.curve;
        let estimate = truncation::describe(curve)?;
        let relative = |(term, series): (OrderTerm, &Series)| {
            trace(&label(term), Style::steps(usize::from(term.power()) - 1), curve, &series.over(&curve.total.value))
        };
        let traces =
            filled(&curve.powers, |term| matches!(term, OrderTerm::Power(1..))).into_iter().map(relative).collect();
        Some(self.figure(["Each order of colour beyond LC+", "colour orders", "order / total"], traces, estimate))
    }

    /// The products in `terms` that have this power, beside their `total`.
    fn cancellation(
        &self,
        [suffix, y_label]: [&str; 2],
        terms: &Terms,
        power: u8,
        total: Option<&Series>,
    ) -> Option<Figure> {
        let is_product = |term| matches!(term, OrderTerm::Single { .. } | OrderTerm::PhaseParts { .. });
        let parts = filled(terms, |term| is_product(term) && term.power() == power);
        parts.first()?;
        let part = |(color, (term, series)): (usize, (OrderTerm, &Series))| {
            trace(&label(term), Style::steps(color), self.curve, series)
        };
        let total = total.map(|total| trace("total", Style::Total, self.curve, total));
        let traces = parts.into_iter().enumerate().map(part).chain(total).collect();
        let mut caption = String::from("The terms must cancel in the total, if the observable is inclusive.");
        if terms.keys().any(|term| matches!(term, OrderTerm::PhaseParts { .. })) {
            caption += " V_iπ is split into its parts L, R and I.";
        }
        Some(self.figure([&format!("The terms of order {power}"), suffix, y_label], traces, caption))
    }

    /// The test of Eq. (81) at one power: for the real terms, the imaginary ones, and the parts of V_iπ.
    fn cancellations(&self, power: u8) -> [Option<Figure>; 3] {
        let Curve { orders, imaginary_orders, powers, phase_parts, .. } = self.curve;
        let [real, imaginary] = ["real part", "imaginary part"];
        let (phase_terms, phase_label) =
            if power.is_multiple_of(2) { (orders, real) } else { (imaginary_orders, imaginary) };
        let real_total = powers.get(&OrderTerm::Power(power));
        let imaginary_total = powers.get(&OrderTerm::ImaginaryPower(power));
        let phase_total = phase_terms.get(&OrderTerm::Single { h: 0, v: 0, ipi: power });
        [
            self.cancellation([&format!("order {power}"), real], orders, power, real_total),
            self.cancellation(
                [&format!("order {power}, imaginary"), imaginary],
                imaginary_orders,
                power,
                imaginary_total,
            ),
            self.cancellation([&format!("phase {power}"), phase_label], phase_parts, power, phase_total),
        ]
    }
}

pub fn figures(name: &str, curve: &Curve, run: &Shown) -> Vec<Figure> {
    let subject = Subject { name, curve, run };
    let mut figures = vec![subject.convergence()];
    if run.settings.as_ref().map_or(!curve.phase_parts.is_empty(), CardSettings::tests_conservation) {
        let highest = curve.orders.keys().map(|term| term.power()).max().unwrap_or(0);
        figures.extend((1..=highest).flat_map(|power| subject.cancellations(power)));
    }
    figures.into_iter().flatten().collect()
}
