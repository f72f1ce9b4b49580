//! The runs for the paper's figures, one after another.

use super::{Job, Options};
use crate::card::{Card, Override, PaperCard};
use crate::console;
use crate::error::{Error, Result};
use crate::report::{PaperFigure, PaperRun, check_room_for_paper, figures_of, write_paper};
use crate::stop::Stop;
use crate::store::{Directory, Inputs, REPORT};
use rayon::ThreadPool;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Returns the path of the page. It is written after each run, and a run that is there already is resumed.
pub fn make_paper(
    figures: &[&'static PaperFigure],
    overrides: &[Override],
    directory: &Path,
    pool: &Arc<ThreadPool>,
    signals: &Stop,
) -> Result<PathBuf> {
    let mut needed: Vec<PaperCard> = figures.iter().flat_map(|figure| figure.cards()).copied().collect();
    needed.dedup();
    let cards: Vec<Card> = needed.iter().map(|own| own.read(overrides)).collect::<Result<_>>()?;
    check_room_for_paper(directory, figures)?;
    let _lock = Directory::open(directory)?;
    let page = directory.join(REPORT);
    let mut runs = Vec::new();
    for (number, (&own, card)) in (1..).zip(needed.iter().zip(cards)) {
        console::say(&format!("run {number} of {}: {}, for {}", needed.len(), own.name, served_by(own, figures)));
        match run(own, card, directory, pool, signals) {
            Ok(run) => runs.push(run),
            Err(_) if signals.is_due() => {}
            Err(error) => return Err(error),
        }
        write_paper(directory, figures, &runs)?;
        if signals.is_due() {
            return Err(Error::failed(format!("stopped; {} has the figures so far", page.display()))
                .help("run the same command again to go on"));
        }
    }
    Ok(page)
}

fn served_by(card: PaperCard, figures: &[&PaperFigure]) -> String {
    let numbers = figures_of(card, figures.iter().copied());
    format!("{} {}", if numbers.len() == 1 { "Fig." } else { "Figs." }, numbers.join(", "))
}

/// Its directory is named by its events and its seed, so a quick look and a full run do not replace each other.
fn run(paper_card: PaperCard, card: Card, parent: &Path, pool: &Arc<ThreadPool>, signals: &Stop) -> Result<PaperRun> {
    let directory = format!("runs/{}-{}-seed{}", paper_card.name, card.settings.run.events, card.settings.run.seed);
    let job = pool.install(|| Job::new(card, Inputs::default(), Vec::new(), None))?;
    let options = Options { output: Some(parent.join(&directory)), resume: true, ..Options::default() };
    let record = job.run(&options, pool.clone(), signals)?;
    record.check_losses()?;
    Ok(PaperRun { card: paper_card, directory, record })
}
