//! The names of the weights, and which classes of colour order make up each.

use crate::analysis::{Column, ColumnKind};
use crate::color::{Orders, Powers};
use crate::hard::lhe::Declaration;
use std::collections::BTreeMap;

/// A sum over classes of [`Orders`].
pub struct Combination {
    pub column: Column,
    pub classes: Vec<usize>,
}

/// One combination for each name that `name` gives, over the classes that are imaginary or real as asked.
fn grouped(
    orders: &Orders,
    kind: ColumnKind,
    imaginary: Option<bool>,
    name: impl Fn(Powers) -> Option<String>,
) -> Vec<Combination> {
    let mut groups: BTreeMap<String, Vec<usize>> = BTreeMap::new();
    for (class, powers) in orders.classes.iter().enumerate() {
        if let Some(name) = name(*powers) {
            groups
                .entry(name)
                .or_default()
                .extend(imaginary.is_none_or(|wanted| wanted == powers.is_imaginary()).then_some(class));
        }
    }
    let combination = |(name, classes): (String, _)| Combination { column: Column::new(name, kind), classes };
    groups.into_iter().map(combination).filter(|found| imaginary != Some(true) || !found.classes.is_empty()).collect()
}

fn single(p: Powers) -> String {
    format!("H{}_V{}_IPI{}", p.h, p.v, p.ipi)
}

/// The total, then the orders. ΔH and ΔV_Re can be told apart only with plain weights.
pub fn for_histograms(orders: &Orders, plain: bool) -> Vec<Combination> {
    let mut all = grouped(orders, ColumnKind::Total, Some(false), |_| Some("NOMINAL".into()));
    if !orders.tracked {
        return all;
    }
    let parts = [(ColumnKind::Order, false), (ColumnKind::Imaginary, true)];
    for (kind, imaginary) in parts.into_iter().take(1 + usize::from(orders.detailed)) {
        let by = |name: &dyn Fn(Powers) -> Option<String>| grouped(orders, kind, Some(imaginary), name);
        all.extend(by(&|p| Some(format!("RE{}_IPI{}", p.h + p.v, p.ipi))));
        all.extend(by(&|p| plain.then(|| single(p))));
        let power = |p: Powers| format!("{}DELTA{}", if imaginary { "IM_" } else { "" }, p.h + p.v + p.ipi);
        all.extend(grouped(orders, ColumnKind::Power, Some(imaginary), |p| {
            (orders.classes.len() > 1).then(|| power(p))
        }));
    }
    let part = |Powers { ipi, h, v, changed: [l, r] }| {
        (orders.detailed && h + v == 0 && ipi > 0).then(|| format!("L{l}_R{r}_I{}", ipi - l - r))
    };
    all.extend(grouped(orders, ColumnKind::PhasePart, None, part));
    all
}

pub fn for_events(orders: &Orders) -> Vec<Combination> {
    let mut all = grouped(orders, ColumnKind::Total, Some(false), |_| Some("NOMINAL".into()));
    all.extend(grouped(orders, ColumnKind::Order, Some(false), |p| {
        orders.tracked.then(|| format!("EXTRA_{}", single(p)))
    }));
    all
}

/// The weights that stand beside the total. Names from a file are reduced to characters that are safe in every format.
pub fn variations(scales: bool, members: usize, from_file: &[Declaration]) -> Vec<Column> {
    let scales = crate::hard::SCALE_FACTORS
        .iter()
        .filter(|_| scales)
        .map(|(r, f)| (format!("MUR{r:.1}_MUF{f:.1}"), ColumnKind::Scale));
    let members = (0..members).map(|member| (format!("PDF_MEMBER{member}"), ColumnKind::PdfMember));
    let mut columns: Vec<Column> = scales.chain(members).map(|(name, kind)| Column::new(name, kind)).collect();
    for declaration in from_file {
        let id = &declaration.id;
        let mut name = format!("LHE_{}", id.replace(|c: char| !c.is_ascii_alphanumeric() && !".=+-".contains(c), "_"));
        while columns.iter().any(|column| column.name == name) {
            name.push('_');
        }
        columns.push(Column { name, kind: ColumnKind::FileWeight, description: declaration.description() });
    }
    columns
}
