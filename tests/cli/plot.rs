use super::*;

#[test]
fn runs_and_data_are_overlaid_in_one_self_contained_page() {
    let scratch = Scratch::new(&SMALL.replace("[[analysis]]\n[[", "[[analysis]]\nname = 'A/flat'\n[["));
    scratch.ok("run card.toml");
    let report = scratch.read("out/report.html");
    assert!(
        ["truncation estimate", "effective sample size", "event weight / Born weight", "kt_min = 5.0"]
            .iter()
            .all(|part| report.contains(part))
    );
    scratch.ok("run card.toml --set color.interval.n_delta=0 --output lcplus");
    fs::copy(project("tests/fixtures/samples/data.yoda"), scratch.path("measured.yoda")).unwrap();
    scratch.ok("plot out lcplus measured.yoda --label first");
    let svg = scratch.read("report/plots/A_flat.svg");
    assert!([">first<", ">lcplus (LC+)<", ">measured<", "divided by measured"].iter().all(|part| svg.contains(part)));
    let page = scratch.read("report/report.html");
    assert!(page.contains(&svg) && ["src=", "href=", "<script", "NaN"].iter().all(|part| !page.contains(part)));
    scratch.fails("plot out lcplus --output out", 2, "report of a run");
}

#[test]
fn a_name_stays_text_everywhere() {
    let name = "../<script>alert('x')</script> & \"END YODA_HISTO1D_V2\" #";
    let scratch = Scratch::new(&format!(
        "{POINT}name = {name:?}\n[[analysis]]\nkind = 'thrust'\nname = {:?}",
        format!("{name}2")
    ));
    scratch.ok("run card.toml");
    assert!(scratch.results("out")["histograms"][name].is_object());
    assert!(!scratch.read("out/report.html").contains("<script"));
    assert_eq!(fs::read_dir(scratch.path("out/plots")).unwrap().count(), 6);
    assert!(scratch.ok("compare out out/histograms.yoda").stdout.contains("2 of 2 histograms agree"));
}

/// u d → u d far apart in rapidity, where colour lowers the gap fraction.
const GAP: &str = "run.events = 3000\nshower.max_time = 3\noutput.events = 'none'\n\
    hard.point = { flavors = [2, 1, 2, 1], pt = 500, y1 = 2, y2 = -2 }\ncolor.interval = [{ n_delta = 2 }]\n\
    analysis = [{ kind = 'gap-fraction', edges = [0, 8], mean_pt = [0, 5000] }, { kind = 'summary' }]\n";

/// The value and the error of the first row that starts with this panel, curve and label.
fn first_bin(csv: &str, start: &str) -> [f64; 2] {
    let row = csv.lines().find_map(|line| line.strip_prefix(start)).unwrap_or_else(|| panic!("no {start} in {csv}"));
    let cells: Vec<&str> = row.split(',').collect();
    [3, 4].map(|column| cells[column].parse().unwrap())
}

/// Over 24 seeds, the scatter is known to 15%. Errors taken as independent would be several times too large.
#[test]
fn the_error_of_a_colour_effect_is_its_scatter() {
    let scratch = Scratch::new(GAP);
    let ratio = |seed: u32| {
        scratch.ok(&format!("run card.toml --seed {seed} --events 500 --force"));
        let csv = scratch.read("out/plots/gap.csv");
        let [leading, total] = ["main,1,\"LC+\"", "main,2,\"N_Δ = 2\""].map(|start| first_bin(&csv, start));
        let [ratio, error] = first_bin(&csv, "ratio,1,\"N_Δ = 2\"");
        assert_eq!(total[0], scratch.results("out")["histograms"]["gap"]["value"][0]);
        assert!((ratio - total[0] / leading[0]).abs() < 1e-12);
        [ratio, error, ratio * (total[1] / total[0]).hypot(leading[1] / leading[0])]
    };
    let runs: Vec<[f64; 3]> = (1..=24).map(ratio).collect();
    let mean = runs.iter().map(|run| run[0]).sum::<f64>() / 24.0;
    let scatter = (runs.iter().map(|run| (run[0] - mean).powi(2)).sum::<f64>() / 23.0).sqrt();
    let [quoted, independent] = [1, 2].map(|at| (runs.iter().map(|run| run[at].powi(2)).sum::<f64>() / 24.0).sqrt());
    assert!((scatter / quoted - 1.0).abs() < 0.5 && scatter < 0.5 * independent, "{scatter} {quoted} {independent}");
}

#[test]
fn only_runs_that_share_events_get_the_error_of_their_difference() {
    let scratch = Scratch::new(GAP);
    scratch.ok("run card.toml");
    scratch.ok("run card.toml --set color.interval.n_delta=1 --output same");
    scratch.ok("run card.toml --set color.interval.n_delta=1 --output other --seed 2");
    scratch.ok("plot out same other --label a --label b --label c");
    let csv = scratch.read("report/plots/gap.csv");
    let [shared, apart] = ["ratio,1,\"b\"", "ratio,2,\"c\""].map(|start| first_bin(&csv, start)[1]);
    let [first, third] = ["main,1,\"a\"", "main,3,\"c\""].map(|start| first_bin(&csv, start));
    assert!(shared < 0.6 * apart && (apart - third[1] / first[0]).abs() < 1e-12, "{csv}");
    let page = scratch.read("report/report.html");
    assert!(page.contains("The errors of b against a are those of their difference"));
    assert!(
        page.contains("The grey area is the error of a") && page.contains("The difference of b from a is resolved")
    );
}

#[test]
fn a_plot_states_its_physics_and_the_summary_is_a_table() {
    let scratch = Scratch::new(GAP);
    let printed = scratch.ok("run card.toml").stdout;
    let svg = scratch.read("out/plots/gap.svg");
    let stated =
        ["Share of events with no jet", "u d → u d", "√s = 13 TeV", "LO with a shower", "R = 0.4", "divided by LC+"];
    assert!(stated.iter().all(|part| svg.contains(part)), "{svg}");
    let page = scratch.read("out/report.html");
    assert!(["<th>number of splittings<td>", "<th>order 2"].iter().all(|part| page.contains(part)));
    let (plots, symbols) = page.split_once("<h2>Symbols</h2>").unwrap();
    for meaning in ["Δy is the distance", "LC+ keeps the interference", "R is the radius"] {
        assert_eq!([plots, symbols].map(|part| part.matches(meaning).count()), [0, 1], "{meaning}");
    }
    assert!(!symbols.contains("is the thrust"));
    assert!(!scratch.path("out/plots/summary.svg").exists());
    let compared = scratch.ok("compare out out").stdout;
    assert!([printed, compared].iter().all(|text| text.contains("no splitting") && !text.contains("2 to 3")));
}

/// The first splitting always comes, since the shower has all the time it needs.
#[test]
fn a_summary_in_pb_is_also_given_per_event() {
    let scratch = Scratch::new(
        "run.events = 200\nhard.process = 'ee'\nbeams.sqrt_s = 1e6\ncolor.scheme = 'lc'\nshower.max_splittings = 1\n\
         analysis = [{ kind = 'summary' }]\n",
    );
    let printed = scratch.ok("run card.toml").stdout;
    let row = printed.lines().find(|line| line.contains("number of splittings")).unwrap();
    assert!(row.ends_with("pb; per event 1.0000 ± 0.0000"), "{printed}");
    let page = scratch.read("out/report.html");
    assert!(page.contains("<th>LC, per event") && page.contains("<th>number of splittings<td>1.0000 ± 0.0000<td>"));
}

#[test]
fn a_report_draws_nothing_that_has_no_meaning() {
    let scratch = Scratch::new(
        "run.events = 200\nhard.process = 'ee'\nhard.order = 'nlo-fixed'\nanalysis = [{ edges = [300, 400, 500] }]\n",
    );
    scratch.ok("run card.toml");
    let svg = scratch.read("out/plots/jets.svg");
    assert!(svg.contains(">400<") && !svg.contains("divided by"), "{svg}");
    assert!(scratch.read("out/report.html").contains("No event of NLO, fixed order has entered it"));
    assert!(!scratch.path("out/plots/weights.svg").exists());
}

#[test]
fn a_script_that_has_been_edited_is_kept() {
    let scratch = Scratch::new(POINT);
    scratch.ok("run card.toml");
    assert!(!scratch.ok("run card.toml --force --seed 2").stderr.contains("edited"));
    let edited = scratch.read("out/plots/weights.plot.py").replace("\"font.size\": 11", "\"font.size\": 14");
    scratch.write("out/plots/weights.plot.py", &edited);
    let numbers = scratch.read("out/plots/weights.csv");
    scratch.fails("run card.toml --force --seed 3", 0, "weights.plot.py has been edited");
    assert!(scratch.read("out/plots/weights.plot.py") == edited && scratch.read("out/plots/weights.csv") != numbers);
}

#[test]
fn a_unitarity_test_without_the_phase_shows_its_real_terms() {
    let scratch = Scratch::new(
        "run.events = 50\nhard.point = {}\nshower.max_time = 3\noutput.events = 'none'\n\
         color.interval = [{ n_delta = 2, n_ipi = 0 }]\nanalysis = [{ kind = 'unitarity' }]",
    );
    scratch.ok("run card.toml");
    let rows = scratch.read("out/plots/unitarity_order_2.csv");
    assert!(
        ["ΔH²", "ΔH ΔV_Re", "ΔV_Re²", "total"].iter().all(|label| rows.contains(&format!("\"{label}\""))),
        "{rows}"
    );
}
