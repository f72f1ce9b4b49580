//! What the last order of colour that a run keeps says about those that it leaves out.

use super::significance::{is_random, resolved};
use crate::analysis::{Curve, Estimate};
use crate::weights::OrderTerm;

/// `None` if the curve has no order beyond LC+.
pub fn describe(curve: &Curve) -> Option<String> {
    let mut powers =
        curve.powers.iter().filter(|(term, series)| matches!(term, OrderTerm::Power(1..)) && series.is_filled());
    let (term, series) = powers.next_back()?;
    let shares: Vec<(usize, Estimate)> =
        series.over(&curve.total.value).bins().enumerate().filter(|(_, share)| is_random(*share, 1.0)).collect();
    let resolved = resolved(&shares);
    let order = term.power();
    let names = curve.bin_names();
    if let Some(&(bin, share)) = resolved.iter().max_by(|a, b| a.1.value.abs().total_cmp(&b.1.value.abs())) {
        let bins: Vec<usize> = resolved.iter().map(|(bin, _)| *bin).collect();
        let percent = super::with_error(Estimate { value: 100.0 * share.value, error: 100.0 * share.error });
        return Some(format!(
            "Order {order}, the last one kept, is resolved {}. At its largest, {}, it is ({percent})% of the total. That is \
             the truncation estimate: the next order is usually smaller.",
            names.place(&bins),
            names.place(&[bin])
        ));
    }
    let bounds = shares.iter().map(|(_, share)| 100.0 * (share.value.abs() + 2.0 * share.error));
    let [least, greatest] = [bounds.clone().reduce(f64::min)?, bounds.reduce(f64::max)?];
    Some(format!(
        "Order {order}, the last one kept, is not resolved in any bin: what shows of it is noise. The truncation estimate is then \
         only a limit, at two standard deviations: {least:.2}% of the total in the best bin, and {greatest:.2}% in the worst."
    ))
}

#[cfg(test)]
#[test]
fn a_resolved_order_is_told_from_noise() {
    use crate::analysis::Series;
    let with_last = |value: [f64; 3]| {
        let total = Series { value: vec![10.0; 3], error: vec![1.0; 3] };
        let last = Series { value: value.into(), error: vec![0.1; 3] };
        let powers = [(OrderTerm::Power(0), total.clone()), (OrderTerm::Power(2), last)].into();
        describe(&Curve { edges: vec![0.0, 1.0, 2.0, 4.0], total, powers, ..Curve::default() }).unwrap()
    };
    let noise = with_last([0.1, -0.3, 0.0]);
    assert!(
        noise.contains("not resolved") && noise.contains("2.00% of the total in the best bin, and 5.00%"),
        "{noise}"
    );
    let resolved = with_last([0.1, -0.5, 0.4]);
    assert!(resolved.contains("resolved from 1 to 4. At its largest, from 1 to 2, it is (-5.0 ± 1.0)%"), "{resolved}");
}
