use super::*;

#[test]
fn a_seed_fixes_everything_whatever_the_threads_or_the_event_file() {
    let scratch = Scratch::new(SMALL);
    assert!(scratch.ok("run card.toml --threads 1").stdout.contains("jets/K"));
    scratch.ok("run card.toml --threads 3 --output three");
    scratch.ok("run card.toml --set output.events=none --output none");
    scratch.ok("run card.toml --seed 2 --output other");
    for name in ["events.hepmc", "histograms.yoda"] {
        assert!(scratch.read(&format!("out/{name}")) == scratch.read(&format!("three/{name}")), "{name}");
    }
    assert_eq!(scratch.results("out")["histograms"], scratch.results("none")["histograms"]);
    assert_ne!(scratch.results("out")["histograms"], scratch.results("other")["histograms"]);
    assert!(!scratch.path("none/events.hepmc").exists() && !scratch.path("out/checkpoint.json").exists());
}

#[test]
fn plain_event_weights_average_to_the_cross_section_and_orders_add_up() {
    let scratch = Scratch::new(SMALL);
    scratch.ok("run card.toml --set output.estimator=plain");
    let (events, results) = (scratch.read("out/events.hepmc"), scratch.results("out"));
    let rows = events.lines().filter_map(|line| line.strip_prefix("W ")).skip(1);
    let weights: Vec<Vec<f64>> = rows.map(|row| row.split(' ').map(|word| word.parse().unwrap()).collect()).collect();
    assert!(
        weights.len() == 400 && weights.iter().all(|w| (w[0] - w[1..].iter().sum::<f64>()).abs() <= 1e-9 * w[1].abs())
    );
    assert_same(&(weights.iter().map(|w| w[0]).sum::<f64>() / 400.0).into(), &results["cross_section"]["value"], 1e-12);
    let jets = &results["histograms"]["jets"];
    let sum: f64 = ["H0_V0_IPI0", "H1_V0_IPI0", "H0_V1_IPI0"]
        .iter()
        .map(|order| numbers(&jets["orders"][order]["value"])[3])
        .sum();
    assert_same(&sum.into(), &jets["value"][3], 1e-12);
}

#[test]
fn a_result_is_replaced_only_with_force_and_a_good_card() {
    let scratch = Scratch::new(POINT);
    scratch.ok("run card.toml");
    let before = scratch.read("out/results.json");
    scratch.fails("run card.toml --seed 2", 2, "--force");
    scratch.fails("run card.toml --force --set pdf.member=3", 2, "no member 3");
    assert_eq!(before, scratch.read("out/results.json"));
    scratch.fails("run card.toml --seed 2 --force --set output.events=none", 0, "events.hepmc is left as it is");
    assert!(scratch.results("out")["seed"] == 2 && scratch.path("out/events.hepmc").exists());
}

#[test]
fn a_result_can_be_rerun_from_itself_alone() {
    let scratch = Scratch::new(
        "run.events = 300\ncolor.scheme = 'lc'\n[[analysis]]\nedges = [300, 400, 1250]\nnlo = 'table.csv'",
    );
    fs::copy(project("tests/fixtures/samples/table.csv"), scratch.path("table.csv")).unwrap();
    scratch.ok("run card.toml --seed 5 --shard 1/2");
    ["card.toml", "table.csv"].iter().for_each(|name| fs::remove_file(scratch.path(name)).unwrap());
    scratch.ok("run out/results.json --output again");
    let histograms = &scratch.results("again")["histograms"];
    assert_eq!(&scratch.results("out")["histograms"], histograms);
    assert_same(&(numbers(&histograms["jets"]["value"])[1] / 3.25).into(), &histograms["jets/K"]["value"][1], 1e-14);
}

#[test]
fn precision_ends_the_run_when_every_bin_has_it() {
    let scratch = Scratch::new("run.precision = 0.02\nshower.max_splittings = 0\noutput.events = 'none'");
    scratch.ok("run card.toml");
    let results = scratch.results("out");
    let [value, error] = ["value", "error"].map(|key| numbers(&results["histograms"]["jets"][key]));
    let worst = value.iter().zip(error).map(|(value, error)| error / value).fold(0.0, f64::max);
    assert!((0.018..=0.02).contains(&worst) && results["partial"] == false, "{worst}");
    scratch.fails(
        "run card.toml --events 5000 --force",
        0,
        "ran out before every bin reached run.precision = 0.02; the worst is \"jets\" from",
    );
    scratch.fails("run card.toml --shard 0/2 --force", 2, "run.events");
}

#[test]
fn precision_waits_for_an_empty_bin_and_names_it_if_it_stays_so() {
    let scratch = Scratch::new(
        "run.precision = 0.1\nshower.max_splittings = 0\noutput.events = 'none'\nanalysis = [{ edges = [100, 140, 400] }]",
    );
    let outcome = scratch.fails("run card.toml", 0, "stayed empty, and so have no precision: \"jets\" from 100 to 140");
    assert!(!outcome.stderr.contains("ran out") && scratch.results("out")["events"].as_u64().unwrap() >= 100_000);
}

/// Two protons have no forward direction, so the asymmetry of top pairs is 0.
#[test]
fn precision_gives_up_a_bin_that_is_zero_by_symmetry_and_names_it() {
    let scratch = Scratch::new(
        "run = { precision = 0.3, events = 1000000 }\nhard.process = 'ttbar'\nshower.max_splittings = 0\n\
         output.events = 'none'\nanalysis = [{ kind = 'top-pair' }]",
    );
    scratch.fails(
        "run card.toml",
        0,
        "zero within their errors, and so have no relative precision: \"tops/asymmetry\"",
    );
    assert!(scratch.results("out")["events"].as_u64().unwrap() < 1_000_000);
}

#[test]
fn events_go_to_standard_output_a_named_pipe_or_gzip() {
    let scratch = Scratch::new(POINT);
    scratch.ok("run card.toml");
    let events = scratch.read("out/events.hepmc");
    assert!(scratch.ok("run card.toml --output piped --set output.file=-").stdout == events);

    scratch.make_pipe("fifo");
    let mut writer =
        scratch.command("run card.toml --output named --set output.file=fifo").stdout(Stdio::null()).spawn().unwrap();
    assert!(scratch.read("fifo") == events && writer.wait().unwrap().success());

    scratch.ok("run card.toml --output packed --set output.gzip=true");
    assert!(scratch.unpacked("packed/events.hepmc.gz") == events);
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error_with_a_message() {
    let scratch = Scratch::new(POINT);
    scratch.fails("run card.toml --set output.file=/dev/full", 1, "free some space");
    assert!(!scratch.path("out/results.json").exists());
}

#[test]
fn extreme_cards_run_or_say_why_not() {
    let scratch = Scratch::new(
        "run.events = 50\nthreshold = { enabled = true, n_delta = 1 }\noutput.events = 'lhe'\n[[color.interval]]\nn_delta = 1",
    );
    for keys in [
        "beams.sqrt_s=200 --set hard.pt_min=20",
        "beams.sqrt_s=1e5",
        "hard.pt_min=6499 --set hard.pt_max=7000",
        "run.events=1",
        "shower.ordering=kt",
    ] {
        scratch.ok(&format!("run card.toml --force --set {keys}"));
        let results = scratch.results("out");
        assert!(results["non_finite"] == 0 && results["cross_section"]["error"].as_f64().unwrap() >= 0.0, "{keys}");
    }
    scratch.fails("run card.toml --set beams.sqrt_s=200", 2, "kinematic limit of 100 GeV");
    scratch.fails("run card.toml --set beams.sqrt_s=1e7", 2, "x down to");
    scratch.fails("run card.toml --set shower.kt_min=0.8", 2, "Q down to 0.8 GeV");
}

#[test]
fn replay_prints_the_event_of_the_file() {
    let scratch = Scratch::new(SMALL);
    scratch.ok("run card.toml");
    let weight: f64 = scratch
        .read("out/events.hepmc")
        .split("\nE 17 ")
        .nth(1)
        .unwrap()
        .split("\nW ")
        .nth(1)
        .unwrap()
        .split(' ')
        .next()
        .unwrap()
        .parse()
        .unwrap();
    let printed = scratch.ok("replay out --event 17").stdout;
    assert!(printed.contains("Born state") && printed.contains(&format!(" {weight:e}\n")), "{printed}");
}

#[test]
fn the_other_processes_fill_their_histograms() {
    let scratch = Scratch::new("run.events = 2000\nshower.kt_min = 2");
    let area = |curve: &Value| {
        numbers(&curve["edges"]).windows(2).zip(numbers(&curve["value"])).map(|(x, y)| (x[1] - x[0]) * y).sum::<f64>()
    };
    scratch.ok("run card.toml --set hard.process=drell-yan --set threshold.enabled=true");
    let results = scratch.results("out");
    // The recoil keeps the mass of the pair, and gives it transverse momentum.
    assert_same(&area(&results["histograms"]["pair/mass"]).into(), &results["cross_section"]["value"], 1e-9);
    assert!(numbers(&results["histograms"]["pair/pt"]["value"])[4] > 0.0);
    scratch.ok("run card.toml --set hard.process=ee --force");
    assert!((area(&scratch.results("out")["histograms"]["thrust"]) - 1.0).abs() < 0.01);
}
