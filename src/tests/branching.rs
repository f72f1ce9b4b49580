//! Showers that branch, against those that do not.

use super::*;

/// With so low a veto, the late shower closes most gaps. Part of the Born states lie below the slice.
const GAPS: &str = "hard = { pt_min = 400, pt_max = 900 }\nanalysis = [
    { kind = 'gap-fraction', edges = [0, 2, 4], mean_pt = [500, 700], pt_min = 12, veto = 12 },
    { kind = 'inclusive-jets', y_max = 4, edges = [30, 100, 450, 600] },
]\n";

/// Soft jets and closed gaps come from the terms that branches share and the roulette raises. The errors are below 5%, and
/// a share that was left out would move those bins by many times that.
#[test]
fn branches_and_the_roulette_keep_the_means() {
    for scheme in ["lc", "lc+"] {
        let mut generator = generator(&format!("{GAPS}color.scheme = '{scheme}'"));
        assert!(generator.histograms.outlook.is_some());
        let branching = simulate(&generator, 1, 30_000);
        generator.histograms.outlook = None;
        let single = simulate(&generator, 2, 30_000);
        for name in ["gap", "jets"] {
            let [branching, single] = [&branching, &single].map(|curves| &curves[name].total);
            let error = largest_relative_error(branching).max(largest_relative_error(single));
            assert!(error < 0.05, "{scheme}: {branching:?} against {single:?}");
            assert!(largest_pull(branching, single) < 4.0, "{scheme}: {branching:?} against {single:?}");
        }
    }
}

#[test]
fn a_spectrum_branches_only_in_lc_plus() {
    for (scheme, branches) in
        [("'lc'", false), ("'lc+'", true), ("'trajectory'", false), ("'trajectory', xi = 'uniform'", false)]
    {
        let Generator { histograms, nominal, .. } = unadapted(&format!("color = {{ scheme = {scheme} }}"));
        assert_eq!(histograms.may_branch(&nominal.shower), branches, "{scheme}");
    }
}

/// A record finishes a shower that the roulette has ended, and is not one of the later branches.
#[test]
fn branches_change_neither_the_record_nor_the_entries_with_it() {
    let run = |generator: &Generator, wants_record: bool| {
        let (mut worker, mut block) = (generator.worker(), Block::default());
        let mut splittings = Vec::new();
        for event in 0..2000 {
            let origin = EventOrigin::new(EventId { seed: 1, event }, None);
            generator.generate(&mut worker, Request { origin, wants_record, watch: None }, &mut block);
            splittings.push(worker.event.splittings());
        }
        let mut sums = Sums::new(&generator.layout);
        sums.add_events(&generator.layout, &block.entries, 0);
        let values: Vec<_> = sums.curves(&generator.layout).into_iter().map(|(_, curve)| curve.total.value).collect();
        (values, splittings)
    };
    let mut generator = generator(GAPS);
    let (recorded, unrecorded) = (run(&generator, true), run(&generator, false));
    generator.histograms.outlook = None;
    let single = run(&generator, true);
    assert_eq!(recorded.0, unrecorded.0);
    assert!(recorded.1 == single.1 && unrecorded.1 != single.1 && recorded.0 != single.0);
}

/// Branches have no colour reweighting, so that scheme would come out as LC+.
#[test]
fn a_compared_scheme_with_insertions_does_not_branch() {
    let mut generator = generator(&format!("{GAPS}color = {{ scheme = 'trajectory', compare = [1] }}"));
    let with_outlook = simulate(&generator, 1, 300).remove("gap").unwrap();
    generator.histograms.outlook = None;
    let without = simulate(&generator, 1, 300).remove("gap").unwrap();
    assert_ne!(with_outlook.total, without.total);
    assert_eq!(with_outlook.variations, without.variations);
}
