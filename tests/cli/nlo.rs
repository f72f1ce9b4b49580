//! NLO as a user runs it. The physics is tested in `src/run/tests`.

use super::*;

const MATCHED: &str = "run.events = 300\nhard.order = 'nlo'\nshower.max_splittings = 4\nuncertainty.scales = true\n\
                       color.interval = [{ n_delta = 1 }]\n";

#[test]
fn what_nlo_cannot_do_is_refused_by_name() {
    let fixed = "hard.order = 'nlo-fixed'\n";
    for (card, message) in [
        (format!("{fixed}analysis = [{{ kind = 'summary' }}]"), "\"summary\" (summary) is not infrared safe"),
        (format!("{fixed}analysis = [{{ kind = 'unitarity', name = 'u' }}]"), "\"u\" (unitarity) is not infrared safe"),
        (format!("{fixed}analysis = [{{ kind = 'thrust' }}]"), "a parton along a proton beam"),
        (format!("{fixed}analysis = [{{ kind = 'jet-multiplicity', pt_min = 0 }}]"), "start pt_min above 0"),
        (
            format!("{fixed}hard.scale = 'jet'\nanalysis = [{{ kind = 'dijet-mass' }}]"),
            "(dijet-mass) is no jet spectrum",
        ),
        (format!("{fixed}threshold.enabled = true"), "no threshold factor"),
        (format!("{fixed}uncertainty.shower = true"), "no shower to vary"),
        (format!("{fixed}output.events = 'hepmc3'"), "no events, only histograms"),
        (format!("{fixed}[[color.interval]]"), "no shower to insert into"),
        (format!("{fixed}hard.process = 'ee'\nuncertainty.pdf = true"), "uncertainty.pdf needs"),
        ("hard = { order = 'nlo', scale = 'jet' }".into(), "is for spectra at fixed order"),
        ("hard = { order = 'nlo', point = {} }".into(), "not for [hard.point]"),
        ("hard = { order = 'nlo', process = 'lhe', file = 'a.lhe' }".into(), "or \"lhe\""),
        ("hard.point = {}\nanalysis = [{ nlo = 'compute' }]".into(), "name a table"),
        ("analysis = [{ nlo = 'compute', edges = [0, 500] }]".into(), "start edges above 0"),
        ("analysis = [{ nlo = 'compute' }, { name = 'jets/NLO' }]".into(), "is taken by two histograms"),
    ] {
        let outcome = Scratch::new(&card).fails("check card.toml", 2, message);
        assert!(outcome.stderr.contains("card.toml"), "{}", outcome.stderr);
    }
}

#[test]
fn doubtful_set_ups_are_warned_of() {
    let scratch = Scratch::new("hard.order = 'nlo'\nthreshold.enabled = true");
    assert_eq!(scratch.ok("check card.toml").stderr.matches("warning").count(), 0);
    scratch.fails("check card.toml --set hard.pt_min=170", 0, "cuts into its first bins");
    scratch.fails("check card.toml --set hard.pt_min=50 --set analysis.edges=[100,200]", 0, "far from threshold");
    scratch.fails("check card.toml --set shower.max_time=2", 0, "the shower ends early");
    scratch.write("card.toml", "hard.order = 'nlo-fixed'\nshower.kt_min = 2");
    scratch.fails("check card.toml", 0, "have no effect");
}

#[test]
fn a_fixed_order_run_has_histograms_and_bands_but_no_events() {
    let scratch = Scratch::new("");
    scratch.write("card.toml", scratch.ok("init nlo-fixed").stdout);
    let run = "run card.toml --events 2000 --set uncertainty.scales=true";
    assert!(!scratch.ok(run).stderr.contains("no effect"));
    scratch.ok(&format!("{run} --threads 1 --output again"));
    let jets = &scratch.results("out")["histograms"]["jets"];
    assert!(
        jets["bands"]["scale"].is_object() && jets["orders"].is_null() && !scratch.path("out/events.hepmc").exists()
    );
    assert_eq!(*jets, scratch.results("again")["histograms"]["jets"]);
    assert!(scratch.read("out/report.html").contains("NLO, fixed order"));

    scratch.ok("run card.toml --events 1 --output one");
    let replayed = scratch.ok("replay card.toml --event 0").stdout;
    let total: f64 = replayed.split("total weight ").nth(1).unwrap().trim_end_matches(" pb\n").parse().unwrap();
    assert_same(&scratch.results("one")["cross_section"]["value"], &total.into(), 1e-9);
}

#[test]
fn a_computed_k_passes_through_shards_merge_and_resume() {
    let card = "run.events = 900\nbeams.sqrt_s = 7000\ncolor.scheme = 'lc'\noutput.events = 'none'\n\
                analysis = [{ kind = 'dijet-mass' }, { radius = 0.6, edges = [300, 600, 2000], nlo = 'compute' }]";
    let scratch = Scratch::new(card);
    scratch.ok("run card.toml --output whole");
    scratch.fails("run card.toml --shard 0/2 --output s0 --max-seconds 0", 0, "partial");
    scratch.ok("run card.toml --shard 0/2 --output s0 --resume");
    scratch.ok("run card.toml --shard 1/2 --output s1");
    scratch.ok("merge s0 s1 --output merged");
    let [whole, merged] = ["whole", "merged"].map(|name| scratch.results(name)["histograms"].clone());
    assert_same(&merged, &whole, 1e-9);

    let first_bin = |name: &str| ["value", "error"].map(|field| numbers(&whole[name][field])[0]);
    let [jets, nlo, k] = ["jets", "jets/NLO", "jets/K"].map(first_bin);
    assert_same(&k[0].into(), &(jets[0] / nlo[0]).into(), 1e-12);
    assert_same(&(k[1] / k[0]).into(), &(jets[1] / jets[0]).hypot(nlo[1] / nlo[0]).into(), 1e-12);
    scratch.ok("compare merged whole");

    scratch.write("table.csv", "low,high,value,error\n300,600,1,0\n600,2000,1,0\n");
    scratch.ok("run card.toml --seed 2 --set analysis.1.nlo=table.csv --output tabled");
    scratch.fails("merge whole tabled --output no", 2, "reference tables");
}

/// The errors are below 5% a bin. With H_T/2 in place of the jet's P_T, the mean pull would be about −7.
#[test]
fn a_computed_k_with_the_scale_of_each_jet_is_the_embedded_one() {
    let card = "run.events = 25000\nhard.scale = 'jet'\nshower.max_splittings = 0\noutput.events = 'none'\n\
                analysis = [{ nlo = 'compute' }, { name = 'tabled' }]";
    let scratch = Scratch::new(card);
    scratch.fails("run card.toml", 0, "applies only to the denominators");
    let histograms = &scratch.results("out")["histograms"];
    let [jets, tabled_k, nlo] = ["jets", "tabled/K", "jets/NLO"].map(|name| numbers(&histograms[name]["value"]));
    let errors = numbers(&histograms["jets/NLO"]["error"]);
    let pulls: Vec<f64> = (0..jets.len()).map(|bin| (nlo[bin] - jets[bin] / tabled_k[bin]) / errors[bin]).collect();
    let mean_pull = pulls.iter().sum::<f64>() / (pulls.len() as f64).sqrt();
    assert!(pulls.iter().chain([&mean_pull]).all(|pull| pull.abs() < 4.0), "{pulls:?}");
    assert!(errors.iter().zip(&nlo).all(|(error, value)| *error < 0.05 * value), "{errors:?}");
}

#[test]
fn matched_events_are_written_sharded_and_replayed() {
    let scratch = Scratch::new(MATCHED);
    assert!(scratch.ok("run card.toml").stdout.contains("negative weights: "));
    let events = scratch.read("out/events.hepmc");
    events::assert_cross_sections_are_mean_weights(&events, 300);
    let negative = &scratch.results("out")["negative_weights"];
    let [hard, showered] = ["hard", "showered"].map(|stage| negative[stage].as_f64().unwrap());
    assert!((0.001..0.06).contains(&hard) && showered > hard, "{negative}");

    for shard in 0..2 {
        scratch.ok(&format!("run card.toml --shard {shard}/2 --output s{shard} --set output.events=lhe"));
    }
    scratch.ok("merge s0 s1 --output merged");
    assert_same(&scratch.results("merged")["histograms"], &scratch.results("out")["histograms"], 1e-9);
    assert!(scratch.read("s0/events.lhe").split("<init>\n").nth(1).unwrap().lines().next().unwrap().contains(" -4 "));

    let has_three_partons =
        |event: &&str| event.lines().filter(|line| line.starts_with("P ") && line.ends_with(" 23")).count() == 3;
    let h_event = events.split("\nE ").find(has_three_partons).unwrap();
    let number = h_event.split(' ').next().unwrap();
    let weight: f64 = h_event.split("\nW ").nth(1).unwrap().split(' ').next().unwrap().parse().unwrap();
    let replayed = scratch.ok(&format!("replay out --event {number}")).stdout;
    assert!(replayed.contains(&format!("{weight:e}")), "{weight} in {replayed}");
}
