//! Which classes of colour order make up each column.

use super::column::{Column, ColumnKind};
use super::order_term::OrderTerm;
use crate::color::{Orders, Powers};
use std::collections::BTreeMap;

/// A sum over classes of [`Orders`].
#[derive(Clone)]
pub struct Combination {
    pub column: Column,
    classes: Vec<usize>,
}

/// Which of the classes that belong to a term are summed.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    /// A term whose classes are all imaginary is kept, as 0.
    Real,
    Imaginary,
    /// For terms that have classes of one kind only.
    Either,
}

fn joint(powers: Powers) -> Option<OrderTerm> {
    Some(OrderTerm::Joint { re: powers.h + powers.v, ipi: powers.ipi })
}

fn single(Powers { h, v, ipi, .. }: Powers) -> Option<OrderTerm> {
    Some(OrderTerm::Single { h, v, ipi })
}

fn phase_parts(Powers { h, v, ipi, changed: [l, r], .. }: Powers) -> Option<OrderTerm> {
    (h + v == 0 && ipi > 0).then(|| OrderTerm::PhaseParts { l, r, i: ipi - l - r })
}

/// One combination for each term that `term_of` gives. Stored results have them in the order of their names.
fn by_term(
    orders: &Orders,
    kind: ColumnKind,
    part: Part,
    term_of: impl Fn(Powers) -> Option<OrderTerm>,
) -> Vec<Combination> {
    let mut groups: BTreeMap<OrderTerm, Vec<usize>> = BTreeMap::new();
    for (class, powers) in orders.classes.iter().enumerate() {
        let Some(term) = term_of(*powers) else { continue };
        let classes = groups.entry(term).or_default();
        if part == Part::Either || powers.is_imaginary() == (part == Part::Imaginary) {
            classes.push(class);
        }
    }
    groups.retain(|_, classes| part != Part::Imaginary || !classes.is_empty());
    let combination = |(term, classes): (OrderTerm, Vec<usize>)| Combination {
        column: Column { term: Some(term), ..Column::new(term.to_string(), kind) },
        classes,
    };
    let mut combinations: Vec<Combination> = groups.into_iter().map(combination).collect();
    combinations.sort_by(|a, b| a.column.name.cmp(&b.column.name));
    combinations
}

/// The real or the imaginary parts of the orders, and their sums by power.
fn expansion(orders: &Orders, part: Part, has_singles: bool) -> Vec<Combination> {
    let (kind, power): (_, fn(u8) -> OrderTerm) = match part {
        Part::Imaginary => (ColumnKind::Imaginary, OrderTerm::ImaginaryPower),
        Part::Real | Part::Either => (ColumnKind::Order, OrderTerm::Power),
    };
    let mut all = by_term(orders, kind, part, joint);
    if has_singles {
        all.extend(by_term(orders, kind, part, single));
    }
    if orders.has_insertions() {
        all.extend(by_term(orders, ColumnKind::Power, part, |powers| Some(power(powers.h + powers.v + powers.ipi))));
    }
    all
}

impl Combination {
    /// Its value. Classes that `by_class` lacks are 0.
    #[inline]
    pub fn of(&self, by_class: &[f64]) -> f64 {
        self.classes.iter().filter_map(|class| by_class.get(*class)).sum()
    }

    /// Re Tr ψ.
    fn total(orders: &Orders) -> Self {
        let classes = (0..orders.classes.len()).filter(|class| !orders.classes[*class].is_imaginary()).collect();
        Self { column: Column::new("NOMINAL", ColumnKind::Total), classes }
    }

    /// The total, then the orders. ΔH and ΔV_Re can be told apart only with plain weights.
    pub fn for_histograms(orders: &Orders, has_plain_weights: bool) -> Vec<Self> {
        let mut all = vec![Self::total(orders)];
        if orders.tracked {
            all.extend(expansion(orders, Part::Real, has_plain_weights));
        }
        if orders.detailed {
            all.extend(expansion(orders, Part::Imaginary, has_plain_weights));
            all.extend(by_term(orders, ColumnKind::PhasePart, Part::Either, phase_parts));
        }
        all
    }

    /// The total, then the orders. By convention, `EXTRA` marks a weight that is no alternative to the total.
    pub fn for_events(orders: &Orders) -> Vec<Self> {
        let mut all = vec![Self::total(orders)];
        if orders.tracked {
            all.extend(by_term(orders, ColumnKind::Order, Part::Real, single));
        }
        for order in &mut all[1..] {
            order.column.name.insert_str(0, "EXTRA_");
        }
        all
    }
}
