//! `output.unweight` and `output.bias`.

use super::event_weights::columns;
use super::lhe_input::{CARD, quark_pairs};
use super::*;

const DIJETS: &str = "hard = { pt_min = 300, pt_max = 900 }\nshower.max_time = 3\nanalysis = [{ kind = 'summary' }]\n";
/// Its warm-up is too short to find the weight, so its file is corrected at the end.
const NOISY: &str = "run.events = 60\nhard.point = {}\nshower.max_time = 3\ncolor.interval = [{}]\ncolor.compare = ['lc']\n\
                     output.unweight = true\nanalysis = [{ kind = 'summary' }]\n";

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

/// Word `position` of each line that begins with `start`.
fn words(text: &str, start: &str, position: usize) -> Vec<f64> {
    let lines = text.lines().filter(|line| line.starts_with(start));
    lines.map(|line| line.split(' ').nth(position).unwrap().parse().unwrap()).collect()
}

/// The mean and its error.
fn mean(values: impl Iterator<Item = f64>) -> [f64; 2] {
    let values: Vec<f64> = values.collect();
    let n = values.len() as f64;
    let mean = values.iter().sum::<f64>() / n;
    [mean, (values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (n * (n - 1.0))).sqrt()]
}

/// Within four standard deviations, which must be less than `resolution` of the value.
#[track_caller]
fn assert_agree([value, error]: [f64; 2], [expected, its_error]: [f64; 2], resolution: f64) {
    let allowed = 4.0 * error.hypot(its_error);
    assert!(allowed < resolution * expected, "{allowed} cannot resolve {expected}");
    assert!((value - expected).abs() < allowed, "{value} ± {error} against {expected} ± {its_error}");
}

/// The shower's weight grows with the splittings of an event, and the Born weight falls by a factor of 300 over the range.
#[test]
fn the_events_and_the_histograms_have_the_means_of_a_weighted_run() {
    let scratch = Scratch::new(&format!("{DIJETS}uncertainty.scales = true"));
    scratch.ok("run card.toml --events 30000 --seed 2 --set output.events=none --output weighted");
    let weighted = scratch.results("weighted");
    let of_bin =
        |results: &Value, bin: usize| ["value", "error"].map(|key| number(&results["histograms"]["summary"][key][bin]));
    for (keys, bias, resolution) in [("unweight=true", 0.0, 0.06), ("bias=3", 3.0, 0.08)] {
        scratch.ok(&format!("run card.toml --events 6000 --force --set output.{keys}"));
        let results = scratch.results("out");
        let text = scratch.read("out/events.hepmc");
        let columns = columns(&text);
        let weights = &columns[0].1;
        assert_eq!((weights.len(), &results["events"]), (6000, &6000.into()));

        let splittings = words(&text, "E ", 3).into_iter().map(|particles| particles - 10.0);
        assert_agree(mean(weights.iter().copied()), of_bin(&weighted, 0), resolution);
        assert_agree(
            mean(weights.iter().zip(splittings).map(|(w, count)| w * count)),
            of_bin(&weighted, 1),
            resolution,
        );
        assert_agree(of_bin(&results, 1), of_bin(&weighted, 1), resolution);
        let (name, varied) = columns.last().unwrap();
        let expected = ["value", "error"].map(|key| number(&weighted["cross_section"]["variations"][name][key]));
        assert_agree(mean(varied.iter().copied()), expected, resolution);

        let unit = number(&results["unweighting"]["weight"]);
        let scales = words(&text, "A 0 event_scale", 3);
        let sizes: Vec<f64> = weights.iter().zip(scales).map(|(w, scale)| w.abs() * scale.powf(bias) / unit).collect();
        let above = sizes.iter().filter(|size| **size > 1.0 + 1e-10).count();
        assert!(sizes.iter().all(|size| *size > 1.0 - 1e-10));
        assert!((1..180).contains(&above) && results["unweighting"]["above_maximum"] == above, "{above}");
    }
}

#[test]
fn a_run_states_the_figures_of_its_file() {
    let scratch = Scratch::new(NOISY);
    let printed = scratch.ok("run card.toml --events 300 --set color.effort=0.01").stdout;
    let text = scratch.read("out/events.hepmc");
    let columns = columns(&text);
    let weights = &columns[0].1;
    let figures = &scratch.results("out")["unweighting"];
    let negative = weights.iter().filter(|weight| **weight < 0.0).count() as f64 / 300.0;
    let effective = weights.iter().sum::<f64>().powi(2) / weights.iter().map(|w| 300.0 * w * w).sum::<f64>();
    assert!(negative > 0.0 && figures["negative_share"] == negative && figures["events"] == 300);
    assert_same(&figures["effective_share"], &effective.into(), 1e-12);
    let equal = weights.iter().filter(|weight| (weight.abs() / number(&figures["weight"]) - 1.0).abs() < 1e-12);
    assert_eq!(figures["above_maximum"], 300 - equal.count());
    assert!(printed.contains(&format!("300 events from {} trials", figures["trials"])), "{printed}");
    assert!(printed.contains(&format!(
        "{:.1}% of the events written; effective share {:.1}%",
        100.0 * negative,
        100.0 * effective
    )));
    for (event, nominal) in weights.iter().enumerate() {
        let orders = columns.iter().filter(|column| column.0.starts_with("EXTRA_")).map(|column| column.1[event]);
        assert!((orders.sum::<f64>() / nominal - 1.0).abs() < 1e-9);
    }
    let stated = *words(&text, "A 0 GenCrossSection", 3).last().unwrap();
    assert_same(&stated.into(), &mean(weights.iter().copied())[0].into(), 1e-12);
}

/// A stream cannot be corrected, so it shows what the file was before.
#[test]
fn the_correction_of_a_file_changes_its_weights_and_nothing_else() {
    let scratch = Scratch::new(NOISY);
    for (format, is_packed) in [("hepmc3", true), ("hepmc2", false), ("lhe", true), ("lhe", false)] {
        let run = format!("run card.toml --force --set output.events={format}");
        let before = scratch.ok(&format!("{run} --set output.file=- --output stream")).stdout;
        let name = if is_packed { "events.gz" } else { "events" };
        scratch.ok(&format!("{run} --set output.file={name}"));
        let after = if is_packed { scratch.unpacked(name) } else { scratch.read(name) };
        let [old, new] = ["stream", "out"].map(|name| number(&scratch.results(name)["unweighting"]["weight"]));
        assert!((new / old - 1.0).abs() > 1e-6);

        let [before, after] = [&before, &after].map(|text| {
            let events = text.split_once("</init>").map_or(&text[..], |(_, events)| events);
            events.split_whitespace().collect::<Vec<_>>()
        });
        assert_eq!(before.len(), after.len(), "{format}");
        let changed: Vec<_> = before.iter().zip(after).filter(|(before, after)| *before != after).collect();
        let values = changed.iter().map(|(before, after)| [before, after].map(|word| word.parse::<f64>().unwrap()));
        let scaled: Vec<[f64; 2]> = values.filter(|[before, _]| *before != 0.0).collect();
        assert!(scaled.iter().all(|[before, after]| (after / before * old / new - 1.0).abs() < 1e-12), "{format}");
        scratch.ok("run card.toml --force");
        let weights =
            columns(&scratch.read("out/events.hepmc")).into_iter().flat_map(|column| column.1).collect::<Vec<_>>();
        assert_eq!(scaled.len(), weights.iter().filter(|weight| **weight != 0.0).count(), "{format}");
    }
}

#[test]
fn shards_and_a_resumed_run_have_the_events_of_the_whole_run() {
    let scratch = Scratch::new(&format!("{DIJETS}color.scheme = 'lc'\noutput.unweight = true\nrun.events = 3001"));
    scratch.ok("run card.toml --output whole");
    scratch.ok("run card.toml --shard 0/2 --output a --threads 1");
    scratch.ok("run card.toml --shard 1/2 --output b");
    scratch.ok("merge a b --output both");
    let events = |name: &str| {
        let text = scratch.read(&format!("{name}/events.hepmc"));
        text.lines()
            .filter(|line| line.starts_with(['E', 'P']) || line.starts_with("W ") && !line.contains("NOMINAL"))
            .collect::<String>()
    };
    assert!(events("a") + &events("b") == events("whole"));
    for field in ["events", "unweighting", "histograms"] {
        assert_same(&scratch.results("both")[field], &scratch.results("whole")[field], 1e-9);
    }
    scratch.ok("run card.toml --set output.unweight=false --set output.estimator=plain --seed 2 --output weighted");
    scratch.fails("merge a weighted --output no", 2, "output.unweight (true and false)");

    scratch.write("card.toml", NOISY.replace("60", "400"));
    scratch.ok("run card.toml --output unbroken");
    let mut run = Running::start(&mut scratch.command("run card.toml --threads 1"));
    wait_until(|| fs::metadata(scratch.path("out/events.hepmc.unfinished")).is_ok_and(|file| file.len() > 0));
    run.signal("TERM");
    assert_eq!(run.exit_status(), Some(0));
    assert_eq!(scratch.results("out")["partial"], true);
    scratch.ok("run card.toml --resume");
    assert!(scratch.read("out/events.hepmc") == scratch.read("unbroken/events.hepmc"));
}

#[test]
fn a_les_houches_file_is_read_until_enough_events_are_written() {
    let scratch = Scratch::new(&format!("output.unweight = true\ncolor.scheme = 'lc'\nshower.max_time = 1\n{CARD}"));
    // Every other event has the weight −4 in place of 1, so five in eight are written.
    let events: String = quark_pairs(0, 800, 1.0).replace(" 3 1\n", " -4 1\n");
    let weigh = |(number, event): (usize, &str)| event.replace("4 1 1 300", ["4 1 1 300", "4 1 -4 300"][number % 2]);
    scratch.write("in.lhe", events.split_inclusive("</event>").enumerate().map(weigh).collect::<String>());
    let weights = |name: &str| columns(&scratch.read(&format!("{name}/events.hepmc"))).swap_remove(0).1;

    scratch.ok("run card.toml --output all");
    let all = weights("all");
    assert_eq!(all.iter().filter(|weight| **weight < 0.0).count(), 400);
    assert!((465..535).contains(&all.len()), "{} is not within four errors of 500", all.len());
    assert!(all.iter().all(|weight| (weight.abs() - 2.5).abs() < 1e-9));
    assert_same(&scratch.results("all")["cross_section"]["value"], &(-1.5).into(), 1e-12);

    scratch.ok("run card.toml --events 101 --shard 0/2 --output a");
    scratch.ok("run card.toml --events 101 --shard 1/2 --output b");
    scratch.ok("merge a b --output both");
    assert_eq!([weights("a").len(), weights("b").len()], [50, 51]);
    assert_eq!(
        [&scratch.results("both")["events"], &scratch.results("both")["partial"]],
        [&101.into(), &Value::Bool(false)]
    );
    scratch.ok("run both --output again");
    assert_eq!(weights("again").len(), 101);
    scratch.fails("run card.toml --events 700", 0, &format!("ran out {} short", 700 - all.len()));
}

#[test]
fn keys_that_contradict_unweighting_are_refused() {
    let scratch = Scratch::new("output.bias = 4");
    assert!(scratch.ok("check card.toml").stdout.contains("unweight = true"));
    scratch.fails("check card.toml --set output.unweight=false", 2, "output.bias is for unweighted events");
    scratch.fails("check card.toml --set hard.order=nlo-fixed", 2, "no events to unweight");
    scratch.fails(
        "check card.toml --set hadronization.enabled=true --set hadronization.select=by-weight",
        2,
        "every shower",
    );
    scratch.fails("check card.toml --set output.bias=50", 2, "from -10 to 10");
}
