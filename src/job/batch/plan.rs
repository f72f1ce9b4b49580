//! A run cut into shards, and the files that a scheduler needs for them.

use crate::card::Card;
use crate::error::{Error, Result};
use crate::hard::ProcessKeys;
use crate::job::Job;
use crate::output::write_atomically;
use crate::pdf::PdfSet;
use crate::store::{Directory, Inputs, release_1_0};
use crate::{card, console};
use std::path::{Path, PathBuf};

pub const CARD: &str = "card.toml";
/// A card is known as ours by this.
pub const CARD_HEADING: &str = "# For ";
/// The script that hands all jobs to the scheduler.
pub const SUBMIT: &str = "submit.sh";

/// Each with its name. One of them is [`SUBMIT`].
pub type Scripts = Vec<(&'static str, String)>;

pub trait Scheduler {
    /// That of the directory with its scripts.
    fn name(&self) -> &'static str;

    /// Gives its scripts to `save`. Once that has taken them, it may put beside them whatever else the jobs need.
    fn write(&self, plan: &BatchPlan, job: &Job, save: &dyn Fn(Scripts) -> Result<()>) -> Result<()>;

    /// Runs [`SUBMIT`].
    fn submit(&self, plan: &BatchPlan) -> Result<()>;

    /// Whether some release has written this script.
    fn is_own_script(&self, text: &str) -> bool;
}

/// What the user asks for.
pub struct BatchRequest {
    pub jobs: u64,
    pub cpus: u16,
    /// In MB, in place of what the card needs. With 0, none is asked for.
    pub memory: Option<u64>,
    /// In place of the card's own directory.
    pub output: Option<PathBuf>,
}

/// Shard I writes to `shards/I` in the directory, with its log in `logs`. A last job merges the shards there.
pub struct BatchPlan {
    pub jobs: u64,
    /// These two are for each job. The memory is in MB.
    pub cpus: u16,
    pub memory: Option<u64>,
    /// These two are absolute.
    pub directory: PathBuf,
    pub scripts: PathBuf,
}

pub fn quoted(path: &Path) -> Result<String> {
    let quoted = path.to_str().and_then(|path| shlex::try_quote(path).ok());
    quoted.map(String::from).ok_or_else(|| {
        Error::input(format!("{} cannot be written in a shell script", path.display())).help("use a path that is UTF-8")
    })
}

pub fn own_program() -> Result<PathBuf> {
    std::env::current_exe().map_err(|cause| Error::failed(format!("cannot find this program's own path: {cause}")))
}

/// For a card whose inputs have not been read yet.
pub fn refuse_streams(card: &Card) -> Result<()> {
    match &card.settings.hard.own {
        ProcessKeys::Lhe(files) if files.has_stream() => {
            Err(card.fault("hard.file", "the tasks cannot all read one pipe", "save the events in a file"))
        }
        _ => Ok(()),
    }
}

impl BatchPlan {
    /// Writes the card and the scripts.
    pub fn write(mut job: Job, request: BatchRequest, scheduler: &dyn Scheduler) -> Result<Self> {
        let BatchRequest { jobs, cpus, memory, output } = request;
        job.check_shards(jobs)?;
        if job.card.settings.output.file.is_some() {
            let what = "every task would write its events to the same place";
            return Err(job.card.fault("output.file", what, "remove output.file; each shard has its own directory"));
        }
        job.try_libraries()?;
        let path = job.directory(output.as_deref());
        let directory = Directory::open(&std::path::absolute(&path).map_err(|cause| Error::writing(&path, cause))?)?;
        let memory = Some(memory.unwrap_or_else(|| job.memory_needed(jobs, cpus))).filter(|memory| *memory > 0);
        let scripts = directory.path.join(scheduler.name());
        let plan = Self { jobs, cpus, memory, directory: directory.path.clone(), scripts };
        pin_pdf_set(&mut job.card);
        scheduler.write(&plan, &job, &|scripts| plan.save(scripts, &job, &directory, scheduler))?;
        Ok(plan)
    }

    /// With the card. Nothing is written if any of them is refused.
    fn save(&self, mut files: Scripts, job: &Job, directory: &Directory, scheduler: &dyn Scheduler) -> Result<()> {
        files.extend(self.new_card(&job.card, directory)?.map(|text| (CARD, text)));
        for (name, _) in &files {
            check_replaceable(&self.scripts.join(name), &job.inputs, scheduler)?;
        }
        for path in [&self.scripts, &self.directory.join("logs")] {
            std::fs::create_dir_all(path).map_err(|cause| Error::writing(path, cause))?;
        }
        files.iter().try_for_each(|(name, text)| write_keeping_old(&self.scripts.join(name), text))
    }

    pub fn submit_command(&self) -> Result<String> {
        Ok(format!("sh {}", quoted(&self.scripts.join(SUBMIT))?))
    }

    /// The text of the jobs' card. `None` if the one that is there already fits.
    fn new_card(&self, card: &Card, directory: &Directory) -> Result<Option<String>> {
        let path = self.scripts.join(CARD);
        let heading = format!("{CARD_HEADING}{} jobs.\n", self.jobs);
        let Some(change) = change_of_jobs(&path, &heading, card) else { return Ok(None) };
        let place = self.directory.display();
        if path.exists() && self.directory.join("shards").exists() {
            return Err(Error::input(format!("{place} holds other jobs: they differ in {change}"))
                .help(format!("choose another --output, or go on with those jobs: {}", self.submit_command()?)));
        }
        // The merge job will replace these without asking.
        if let Some(file) = directory.occupant() {
            return Err(Error::input(format!("{place} holds a result already: {}", file.display()))
                .help("choose another --output"));
        }
        Ok(Some(heading + &card::given_to_toml(&card.given)))
    }
}

/// The nodes get their own copy of the card, which must not depend on the environment of this shell.
fn pin_pdf_set(card: &mut Card) {
    if let Some(set) = card.settings.pdf.set.as_deref().and_then(|set| PdfSet::find(set).ok()?.directory()) {
        card.given["pdf"]["set"] = set.to_string_lossy().into();
    }
}

/// How the jobs differ from those for which the card at `path` was written, by this release or an earlier one.
fn change_of_jobs(path: &Path, heading: &str, card: &Card) -> Option<String> {
    let text = std::fs::read_to_string(path).unwrap_or_default();
    if !text.starts_with(heading) {
        return Some("their number".into());
    }
    let resolve = |text: String| Some(Card::new(card::CardText::parse("", text, "".as_ref()).ok()?).ok()?.resolved);
    let Some((old, new)) = resolve(text).zip(resolve(card::given_to_toml(&card.given))) else {
        return Some("their card".into());
    };
    let may_keep_cap = release_1_0::has_former_cap(&old) && card.given["color"]["max_terms"].is_null();
    let change = card::differences(&old, &new, &|key| may_keep_cap && key == "color.max_terms").into_iter().next();
    let cap = &old["color"]["max_terms"];
    if change.is_none() && *cap != new["color"]["max_terms"] {
        console::warn(&format!("the jobs keep color.max_terms = {cap}, as {} has it", path.display()));
    }
    change
}

/// Only a file that this command once wrote may be written again.
fn check_replaceable(path: &Path, inputs: &Inputs, scheduler: &dyn Scheduler) -> Result<()> {
    inputs.protect(path)?;
    let is_ours = |text: String| text.starts_with(CARD_HEADING) || scheduler.is_own_script(&text);
    if path.exists() && !std::fs::read_to_string(path).is_ok_and(is_ours) {
        return Err(Error::input(format!("{} exists already, and is not from deductor", path.display()))
            .help("move it away, or choose another --output"));
    }
    Ok(())
}

/// A file that differs may have been edited, so it is kept under another name.
fn write_keeping_old(path: &Path, text: &str) -> Result<()> {
    if std::fs::read_to_string(path).is_ok_and(|old| old != text) {
        let mut names = (1..).map(|number| path.with_added_extension(format!("old{number}")));
        let kept = names.find(|name| !name.exists()).unwrap_or_default();
        std::fs::rename(path, &kept).map_err(|cause| Error::writing(&kept, cause))?;
        console::say(&format!("the earlier {} is kept as {}", path.display(), kept.display()));
    }
    write_atomically(path, text)
}
