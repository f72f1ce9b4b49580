//! `deductor slurm`

use super::card_arguments::{CardArguments, Observables};
use crate::card::{self, Card};
use crate::console;
use crate::error::{Error, Result};
use crate::hard::ProcessKeys;
use crate::job::Shard;
use crate::output::write_atomically;
use crate::store::{Directory, Inputs, release_1_0};
use std::path::{Path, PathBuf};
use std::process::Command;

const CARD: &str = "card.toml";
/// The files in `slurm/` are known as ours by these.
const CARD_HEADING: &str = "# For ";
const SCRIPT_MARKS: [&str; 3] =
    ["# With exec, Slurm's SIGTERM", "#SBATCH --job-name=deductor-merge", "# Submits the array, and a merge"];
/// The exit status of `submit.sh` if Slurm takes the array and refuses the merge.
const MERGE_REFUSED: i32 = 3;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    card: CardArguments,
    /// Number of tasks in the array; each makes one shard
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=Shard::MAX_COUNT))]
    jobs: u64,
    /// Submit the jobs as well
    #[arg(long)]
    submit: bool,
    /// Directory for the scripts, logs, shards and the merged result, in place of output.directory
    #[arg(long, value_name = "DIR")]
    output: Option<PathBuf>,
    /// Passed to sbatch
    #[arg(long, value_parser = word)]
    partition: Option<String>,
    /// Time limit of each task, passed to sbatch
    #[arg(long, value_parser = word)]
    time: Option<String>,
    /// Passed to sbatch
    #[arg(long, value_parser = word)]
    account: Option<String>,
    /// CPUs, and so threads, of each task
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..))]
    cpus_per_task: u16,
}

/// An #SBATCH line has no safe way to quote, so only plain words may go there.
fn word(text: &str) -> Result<String, &'static str> {
    let plain = !text.is_empty() && text.chars().all(|c| c.is_ascii_alphanumeric() || "_-.,:@+/".contains(c));
    plain.then(|| text.into()).ok_or("use only letters, digits and _ - . , : @ + /")
}

fn quoted(path: &Path) -> Result<String> {
    let quoted = path.to_str().and_then(|path| shlex::try_quote(path).ok());
    quoted.map(String::from).ok_or_else(|| {
        Error::input(format!("{} cannot be written in a shell script", path.display())).help("use a path that is UTF-8")
    })
}

pub fn execute(arguments: &Arguments, own: Observables) -> Result<()> {
    let mut job = arguments.card.load_if(own, refuse_streams)?;
    job.check_shards(arguments.jobs)?;
    if job.card.settings.output.file.is_some() {
        return Err(job.card.fault(
            "output.file",
            "every task would write its events to the same place",
            "remove output.file; each shard has its own directory",
        ));
    }
    let directory = job.directory(arguments.output.as_deref());
    let directory =
        Directory::open(&std::path::absolute(&directory).map_err(|cause| Error::writing(&directory, cause))?)?;
    let scripts = directory.path.join("slurm");
    let submit = scripts.join("submit.sh");
    let logs = directory.path.join("logs");
    // The nodes get their own copy of the card, which must not depend on the environment of this shell.
    if let Some(set) =
        job.card.settings.pdf.set.as_deref().and_then(|set| crate::pdf::PdfSet::find(set).ok()?.directory())
    {
        job.card.given["pdf"]["set"] = set.to_string_lossy().into();
    }
    let mut files = scripts_for(arguments, &directory.path)?.to_vec();
    let heading = format!("{CARD_HEADING}{} jobs.\n", arguments.jobs);
    if let Some(change) = change_of_jobs(&scripts.join(CARD), &heading, &job.card) {
        if scripts.join(CARD).exists() && directory.path.join("shards").exists() {
            return Err(Error::input(format!(
                "{} holds other jobs: they differ in {change}",
                directory.path.display()
            ))
            .help(format!("choose another --output, or go on with those jobs: sh {}", quoted(&submit)?)));
        }
        // The merge job will replace these without asking.
        if let Some(file) = directory.occupant() {
            return Err(Error::input(format!(
                "{} holds a result already: {}",
                directory.path.display(),
                file.display()
            ))
            .help("choose another --output"));
        }
        files.push((CARD, heading + &card::given_to_toml(&job.card.given)));
    }
    files.iter().try_for_each(|(name, _)| check_replaceable(&scripts.join(name), &job.inputs))?;
    for path in [&scripts, &logs] {
        std::fs::create_dir_all(path).map_err(|cause| Error::writing(path, cause))?;
    }
    files.iter().try_for_each(|(name, text)| write_keeping_old(&scripts.join(name), text))?;
    drop(directory);
    if !arguments.submit {
        return console::answer(&format!("wrote the scripts; submit them with\n  sh {}\n", quoted(&submit)?));
    }
    match Command::new("sh").arg(&submit).status() {
        Ok(status) if status.success() => Ok(()),
        Ok(status) if status.code() == Some(MERGE_REFUSED) => {
            let merge = quoted(&scripts.join("merge.sh"))?;
            Err(Error::failed("the array is submitted, but its merge is not")
                .help(format!("do not submit the array again; once it has ended, run: sh {merge}")))
        }
        _ => Err(Error::failed("the jobs could not be submitted")
            .help(format!("check that sbatch works here, then run: sh {}", quoted(&submit)?))),
    }
}

fn refuse_streams(card: &Card) -> Result<()> {
    match &card.settings.hard.own {
        ProcessKeys::Lhe(files) if files.has_stream() => {
            Err(card.fault("hard.file", "the tasks cannot all read one pipe", "save the events in a file"))
        }
        _ => Ok(()),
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
fn check_replaceable(path: &Path, inputs: &Inputs) -> Result<()> {
    inputs.protect(path)?;
    let is_ours = |text: String| text.starts_with(CARD_HEADING) || SCRIPT_MARKS.iter().any(|mark| text.contains(mark));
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

fn scripts_for(arguments: &Arguments, directory: &Path) -> Result<[(&'static str, String); 3]> {
    let program = std::env::current_exe()
        .map_err(|cause| Error::failed(format!("cannot find this program's own path: {cause}")))?;
    let program = quoted(&program)?;
    let directory = quoted(directory)?;
    let jobs = arguments.jobs;
    let last = jobs - 1;
    let cpus = arguments.cpus_per_task;
    let options = [("partition", &arguments.partition), ("time", &arguments.time), ("account", &arguments.account)];
    let options: String =
        options.iter().filter_map(|(name, value)| Some(format!("#SBATCH --{name}={}\n", value.as_ref()?))).collect();
    let common = format!("#SBATCH --open-mode=append\n#SBATCH --requeue\n{options}set -eu\ncd {directory}");
    let array = format!(
        r#"#!/bin/sh
#SBATCH --job-name=deductor
#SBATCH --array=0-{last}
#SBATCH --cpus-per-task={cpus}
#SBATCH --output=logs/shard-%a.log
{common}
# With exec, Slurm's SIGTERM reaches the program, which then saves a partial result. A requeued task resumes.
exec {program} run slurm/card.toml --shard "$SLURM_ARRAY_TASK_ID/{jobs}" --output "shards/$SLURM_ARRAY_TASK_ID" --resume
"#
    );
    let merge = format!(
        r#"#!/bin/sh
#SBATCH --job-name=deductor-merge
#SBATCH --output=logs/merge.log
{common}
# A task that was killed at its very start has left nothing; the merge names it as missing.
shards=$(for task in $(seq 0 {last}); do
    if [ -e "shards/$task/results.json" ] || [ -e "shards/$task/checkpoint.json" ]; then echo "shards/$task"; fi
done)
exec {program} merge $shards --output . --force
"#
    );
    let submit = format!(
        r#"#!/bin/sh
# Submits the array, and a merge that runs once every task has ended. Run it again to finish what was cut short.
set -eu
cd {directory}
array=$(sbatch --parsable slurm/array.sh) || exit 1
if ! merge=$(sbatch --parsable --dependency="afterany:${{array%%;*}}" slurm/merge.sh); then
    echo "the array is job ${{array%%;*}}, but the merge was refused; run slurm/merge.sh once the array has ended" >&2
    exit {MERGE_REFUSED}
fi
echo "submitted the array as job ${{array%%;*}} and the merge as job ${{merge%%;*}}"
"#
    );
    Ok([("array.sh", array), ("merge.sh", merge), ("submit.sh", submit)])
}
