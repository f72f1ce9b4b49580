use super::*;

/// A density with many terms of both signs and all orders.
fn crowded(truncation: Truncation, roulette: Roulette) -> Density {
    let (matrix, flavors) = random_matrix(8);
    let (w, _) = random_rates(&flavors, Parton::B, &mut Random::for_test(2));
    let mut density = loaded(&matrix, truncation);
    density.emit_gluon(Parton::B, &w, None, truncation);
    density.add_delta_h(Parton::B, &w, truncation, roulette);
    density
}

/// A linear function of ψ that tells all terms apart.
fn fingerprint(density: &Density) -> f64 {
    let mark =
        |term| (links::hashes(density.now.row(term)).iter().fold(0, |a, b| crate::random::mix(a ^ b)) % 100) as f64;
    density.now.terms.iter().map(|term| term.coefficient.abs() * mark(term)).sum()
}

/// The mean of the samples has an error below 2%, so a term that kept its old coefficient would be noticed.
#[test]
fn roulette_and_resampling_keep_the_mean() {
    let orders = orders_up_to(Some(1), false);
    let (truncation, random) = (Truncation { i_max: 4, orders: &orders }, &mut Random::for_test(3));
    let exact = fingerprint(&crowded(truncation, keep_all()));
    for max_terms in [1, 2, 9] {
        let sample = |_| {
            let mut density = crowded(truncation, Roulette::new(0.02, random));
            density.resample(max_terms, truncation, random);
            assert!(density.len() <= max_terms);
            fingerprint(&density) / exact
        };
        let (mean, error) = crate::testing::mean_and_error((0..100_000).map(sample));
        assert!(error < 0.02 && (mean - 1.0).abs() < 4.0 * error, "{mean} ± {error} with {max_terms} terms");
    }
}

#[test]
fn resampling_frozen_terms_keeps_the_trace_exactly() {
    let orders = Orders::leading_only();
    let truncation = Truncation { i_max: 0, orders: &orders };
    let mut density = crowded(truncation, keep_all());
    let before = (density.len(), density.trace());
    density.resample(2, truncation, &mut Random::for_test(4));
    assert!(before.0 > 2 && (density.trace() - before.1).abs() < 1e-12);
}

/// The rates of the two sides differ from term to term, so a choice that favoured one would move the mean by far more than
/// its error of 1%.
#[test]
fn a_choice_of_side_keeps_the_mean_of_both_sides_and_the_trace() {
    let orders = Orders::leading_only();
    let truncation = Truncation { i_max: 4, orders: &orders };
    let random = &mut Random::for_test(5);
    let mut gluons = 0;
    for seed in 0..12 {
        let (matrix, flavors) = random_matrix(seed);
        let Some(l) = Parton::first(flavors.len()).find(|l| flavors[*l].is_gluon()) else { continue };
        let w: Vec<f64> = flavors.iter().map(|_| random.exponential().powi(2)).collect();
        let emitted = |common: Option<&CommonRandoms>| {
            let mut density = loaded(&matrix, truncation);
            density.emit_gluon(l, &w, common, truncation);
            density
        };
        let exact = emitted(None);
        let mut common = CommonRandoms::default();
        let sample = |_| {
            common.draw(&w, random);
            let density = emitted(Some(&common));
            assert!(density.len() < exact.len() && (density.trace() - exact.trace()).abs() < 1e-10);
            fingerprint(&density) / fingerprint(&exact)
        };
        let (mean, error) = crate::testing::mean_and_error((0..10_000).map(sample));
        assert!(error < 0.01 && (mean - 1.0).abs() < 4.0 * error + 1e-10, "{mean} ± {error} for state {seed}");
        gluons += 1;
    }
    assert!(gluons >= 5);
}
