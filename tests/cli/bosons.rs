//! Les Houches events with a boson and jets, which start from their full colour.

use super::*;

const CARD: &str = "hard = { process = 'lhe', file = 'in.lhe' }\n[[analysis]]\nkind = 'summary'\n";

/// u g → u g Z
const TWO_JETS: &str = "2 -1 0 0 1 0 0 0 250 250 0 0 9\n21 -1 0 0 2 1 0 0 -250 250 0 0 9\n2 1 1 2 3 0 100 0 75 125 0 0 9\n\
                        21 1 1 2 2 3 0 100 -75 125 0 0 9\n23 1 1 2 0 0 -100 -100 0 250 206.155281 0 9";
/// u g → u g g g H, with no tags.
const FOUR_JETS: &str = "2 -1 0 0 0 0 0 0 350 350 0 0 9\n21 -1 0 0 0 0 0 0 -350 350 0 0 9\n2 1 1 2 0 0 100 0 75 125 0 0 9\n\
                         21 1 1 2 0 0 0 100 -75 125 0 0 9\n21 1 1 2 0 0 -100 0 0 100 0 0 9\n\
                         21 1 1 2 0 0 0 -100 0 100 0 0 9\n25 1 1 2 0 0 0 0 0 250 250 0 9";

fn with_events(particles: &str, count: usize) -> Scratch {
    let event = format!("<event>\n{} 1 1 100 0.0078 0.12\n{particles}\n</event>\n", particles.lines().count());
    let init = "<init>\n2212 2212 6500 6500 0 0 0 0 3 1\n1 0.01 1 1\n</init>";
    let scratch = Scratch::new(CARD);
    scratch.write("in.lhe", format!("<LesHouchesEvents>\n{init}\n{}</LesHouchesEvents>\n", event.repeat(count)));
    scratch
}

/// Each error is below 0.05.
#[test]
fn every_scheme_showers_the_full_matrix_and_conserves_probability() {
    for (particles, events) in [(TWO_JETS, 1000), (FOUR_JETS, 300)] {
        let scratch = with_events(particles, events);
        let keys = "--set shower.max_time=1.5 --set color.interval.n_delta=2 --set output.estimator=plain";
        let said = scratch.ok(&format!("run card.toml {keys} --compare lc,lc+,trajectory")).stderr;
        assert!(said.contains(&format!("{events} of {events} events are QCD with one boson")), "{said}");
        assert!(!said.contains("one colour flow"), "{said}");
        let results = scratch.results("out");
        assert_eq!(results["non_finite"], 0);
        let summary = &results["histograms"]["summary"];
        for series in ["lc", "lc+", "trajectory"].map(|scheme| &summary["schemes"][scheme]).into_iter().chain([summary])
        {
            let [weight, error] = ["value", "error"].map(|field| numbers(&series[field])[0]);
            assert!(error < 0.05 && (weight - 1.0).abs() < 4.0 * error + 1e-9, "{weight} ± {error}");
        }
    }
}

#[test]
fn a_compared_trajectory_warns_of_a_single_flow() {
    let scratch = with_events(TWO_JETS, 5);
    let warning = "5 of 5 events start from one colour flow of several";
    assert!(!scratch.ok("run card.toml --set hard.color=file").stderr.contains(warning));
    scratch.fails("run card.toml --set hard.color=file --compare trajectory --force", 0, warning);
}
