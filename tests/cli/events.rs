//! What other programs need of our event files.

use super::*;

fn numbers_on(line: &str) -> Vec<f64> {
    line.split_whitespace().filter_map(|word| word.parse().ok()).collect()
}

fn lines_of<'a>(text: &'a str, start: &'a str) -> impl Iterator<Item = Vec<f64>> {
    text.lines().filter_map(move |line| line.strip_prefix(start)).map(numbers_on).filter(|row| !row.is_empty())
}

/// Fails unless the last cross section of a HepMC file is the mean of its weights; in HepMC3, for each weight.
#[track_caller]
pub fn assert_cross_sections_are_mean_weights(text: &str, events: usize) {
    let (weights, stated): (Vec<Vec<f64>>, Vec<f64>) = if text.contains("Asciiv3") {
        let last = lines_of(text, "A 0 GenCrossSection").last().unwrap();
        let further = last[4..].iter().step_by(2).copied();
        (lines_of(text, "W ").collect(), [last[0]].into_iter().chain(further).collect())
    } else {
        (lines_of(text, "E ").map(|row| vec![row[12]]).collect(), vec![lines_of(text, "C ").last().unwrap()[0]])
    };
    assert_eq!(weights.len(), events);
    let means: Value =
        (0..weights[0].len()).map(|at| weights.iter().map(|row| row[at]).sum::<f64>() / events as f64).collect();
    assert_same(&stated.into(), &means, 1e-12);
}

#[test]
fn a_hepmc_file_states_the_means_of_its_own_weights_also_after_a_resume() {
    let scratch = Scratch::new(&format!("uncertainty.scales = true\n{SMALL}"));
    for format in ["hepmc3", "hepmc2"] {
        let run =
            format!("run card.toml --set output.events={format} --set output.gzip=true --output {format} --resume");
        scratch.fails(&format!("{run} --max-seconds 0"), 0, "partial");
        scratch.ok(&run);
        let name = format!("{format}/events.hepmc.gz");
        assert_cross_sections_are_mean_weights(&scratch.unpacked(&name), 400);
        let first_member = flate2::read::GzDecoder::new(fs::File::open(scratch.path(&name)).unwrap());
        assert!(
            std::io::read_to_string(first_member).unwrap().len() > 200,
            "HepMC3 3.2.5 guesses the format from so much"
        );
    }
}

#[test]
fn a_les_houches_file_states_the_mean_of_its_own_weights_also_after_a_resume() {
    let scratch = Scratch::new(&format!("output.events = 'lhe'\n{SMALL}"));
    scratch.ok("run card.toml");
    scratch.fails("run card.toml --set output.gzip=true --output packed --max-seconds 0", 0, "partial");
    scratch.ok("run card.toml --set output.gzip=true --output packed --resume");
    let text = scratch.read("out/events.lhe");
    assert!(text == scratch.unpacked("packed/events.lhe.gz"));
    let weights = text.split("<event>\n").skip(1).map(|event| numbers_on(event.lines().next().unwrap())[2]);
    let stated = numbers_on(text.split("<init>\n").nth(1).unwrap().lines().nth(1).unwrap())[0];
    assert_same(&stated.into(), &(weights.sum::<f64>() / 400.0).into(), 1e-12);
}

#[test]
fn a_reader_that_ends_early_leaves_a_partial_result_that_resumes() {
    let scratch = Scratch::new(&POINT.replace("200", "3000"));
    scratch.ok("run card.toml --output whole");
    scratch.make_pipe("fifo");
    let mut run = Running::start(&mut scratch.command("run card.toml --set output.file=fifo"));
    let mut start = vec![0; 300_000];
    std::io::Read::read_exact(&mut fs::File::open(scratch.path("fifo")).unwrap(), &mut start).unwrap();
    assert_eq!(run.exit_status(), Some(0));
    let (read, done) =
        (String::from_utf8(start).unwrap().matches("\nE ").count(), scratch.results("out")["events"].clone());
    let done = done.as_u64().unwrap() as usize;
    assert!(scratch.results("out")["partial"] == true && (read..3000).contains(&done), "{read} read, {done} done");

    let mut run = Running::start(&mut scratch.command("run card.toml --set output.file=fifo --resume"));
    assert_cross_sections_are_mean_weights(&scratch.read("fifo"), 3000 - done);
    assert_eq!(run.exit_status(), Some(0));
    assert_eq!(scratch.results("out")["histograms"], scratch.results("whole")["histograms"]);
}
