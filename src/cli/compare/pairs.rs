//! Setting the bins of two histograms against each other.

use crate::analysis::{Curve, Estimate, Replicas, error_of_difference};
use crate::tables::{Bin, Table, bins_match};

/// A table, and the curve it came from if it is a result's.
pub struct Histogram {
    pub table: Table,
    pub curve: Option<Curve>,
    /// For each bin of the curve, if the two sides share events.
    pub replicas: Option<Vec<Replicas>>,
}

pub struct Pair {
    pub edges: [f64; 2],
    pub ours: Estimate,
    pub theirs: Estimate,
    /// Of the difference.
    pub error: f64,
}

impl Histogram {
    pub fn of_table(table: Table) -> Self {
        Self { table, curve: None, replicas: None }
    }

    /// Its quantity, or else its range.
    pub fn name_of_bin(&self, edges: [f64; 2]) -> String {
        let quantity = |curve: &Curve| {
            let bin = curve.edges.windows(2).position(|own| own == edges)?;
            curve.bin_names().are_quantities().then(|| curve.bin_names().of(bin))
        };
        self.curve.as_ref().and_then(quantity).unwrap_or_else(|| format!("{} to {}", edges[0] as f32, edges[1] as f32))
    }

    /// The relative error of a K's NLO table in each bin, and the K without it.
    fn without_table_error(&self) -> Option<(Vec<f64>, Table)> {
        let mut curve = self.curve.clone().filter(|curve| curve.statistical_error.len() == curve.total.error.len())?;
        let relative = |(bin, own): (Estimate, &f64)| (bin.error.powi(2) - own * own).max(0.0).sqrt() / bin.value.abs();
        let shared = curve.total.bins().zip(&curve.statistical_error).map(relative).collect();
        curve.total.error = curve.statistical_error.clone();
        Some((shared, Table::from_curve(&self.table.name, &curve)))
    }

    /// The replicas of a bin, and the part of its squared error that they account for.
    fn replicas_of(&self, edges: [f64; 2]) -> Option<(&Replicas, f64)> {
        let curve = self.curve.as_ref()?;
        let bin = curve.edges.windows(2).position(|own| own == edges)?;
        let statistical = curve.statistical_error.get(bin).unwrap_or(&curve.total.error[bin]);
        Some((self.replicas.as_ref()?.get(bin)?, statistical * statistical))
    }

    /// A bin that a result has, but left empty, is 0 ± 0 and not absent.
    fn has_booked(&self, edges: [f64; 2]) -> bool {
        self.curve.as_ref().is_some_and(|curve| curve.edges.windows(2).any(|own| bins_match([own[0], own[1]], edges)))
    }

    /// The filled bins that have a counterpart in `other`.
    pub fn bins_shared_with(&self, other: &Self) -> usize {
        let is_shared = |bin: &&Bin| other.table.matching(bin.edges).next().is_some() || other.has_booked(bin.edges);
        self.table.bins.iter().filter(is_shared).count()
    }
}

/// The error of the difference in one bin. Where both have replicas, those replace the statistical errors.
fn error(edges: [f64; 2], sides: [&Histogram; 2], estimates: [Estimate; 2]) -> f64 {
    let independent = estimates[0].error.hypot(estimates[1].error);
    let correlated = || {
        let (ours, our_variance) = sides[0].replicas_of(edges)?;
        let (theirs, their_variance) = sides[1].replicas_of(edges)?;
        // What is left is that of two different NLO tables, or else only rounding.
        let left =
            Some(independent.powi(2) - our_variance - their_variance).filter(|left| *left > 1e-12 * our_variance);
        Some(error_of_difference(ours, theirs)?.hypot(left.unwrap_or(0.0).sqrt()))
    };
    correlated().unwrap_or(independent)
}

/// The bins that both have. Two K with the same NLO table share its error, so that is left out.
pub fn pairs(result: &Histogram, reference: &Histogram) -> Vec<Pair> {
    let same_table = |a: &[f64], b: &[f64]| a.iter().zip(b).all(|(a, b)| (a - b).abs() < 1e-3 * a || (a - b).is_nan());
    let statistical =
        result.without_table_error().zip(reference.without_table_error()).filter(|(a, b)| same_table(&a.0, &b.0));
    let (ours, theirs) = statistical.as_ref().map_or((&result.table, &reference.table), |(a, b)| (&a.1, &b.1));
    let pair =
        |edges, ours, theirs| Pair { edges, ours, theirs, error: error(edges, [result, reference], [ours, theirs]) };
    let mut pairs = Vec::new();
    for (index, bin) in ours.bins.iter().enumerate() {
        let mut matches: Vec<&Bin> = theirs.matching(bin.edges).collect();
        // A bin meets each of several measurements. If it is repeated as often as they are, they meet in turn.
        if matches.len() > 1 && ours.matching(bin.edges).count() == matches.len() {
            let turn = ours.bins[..index].iter().filter(|earlier| bins_match(earlier.edges, bin.edges)).count();
            matches = matches.into_iter().skip(turn).take(1).collect();
        }
        if matches.is_empty() && reference.has_booked(bin.edges) {
            pairs.push(pair(bin.edges, bin.estimate, Estimate::default()));
        }
        pairs.extend(matches.into_iter().map(|other| pair(bin.edges, bin.estimate, other.estimate)));
    }
    let unfilled = theirs.bins.iter().filter(|bin| ours.matching(bin.edges).next().is_none());
    let booked = unfilled.filter(|bin| result.has_booked(bin.edges));
    pairs.extend(booked.map(|bin| pair(bin.edges, Estimate::default(), bin.estimate)));
    pairs
}
