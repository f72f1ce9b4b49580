//! `deductor slurm`

use super::{CardArguments, Observables};
use crate::error::{Error, Result};
use crate::output::write_atomically;
use crate::run::{Directory, Shard};
use crate::{card, console};
use std::path::{Path, PathBuf};
use std::process::Command;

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
    let mut job = arguments.card.load(own)?;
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
    let (scripts, logs) = (directory.path.join("slurm"), directory.path.join("logs"));
    // The nodes get their own copy of the card, which must not depend on the environment of this shell.
    if let Some(set) =
        job.card.settings.pdf.set.as_deref().and_then(|set| crate::pdf::PdfSet::find(set).ok()?.directory())
    {
        job.card.given["pdf"]["set"] = set.to_string_lossy().into();
    }
    let text = format!("# For {} jobs.\n{}", arguments.jobs, card::given_to_toml(&job.card.given));
    match std::fs::read_to_string(scripts.join("card.toml")) {
        Ok(old) if old == text => {}
        Ok(_) if directory.path.join("shards").exists() => {
            return Err(Error::input(format!("{} holds jobs with another card or number", directory.path.display()))
                .help("choose another --output"));
        }
        _ if directory.path.join(crate::run::RESULTS).exists()
            || directory.path.join(crate::run::CHECKPOINT).exists() =>
        {
            return Err(Error::input(format!("{} holds a result already", directory.path.display()))
                .help("choose another --output"));
        }
        _ => {}
    }
    for path in [&scripts, &logs] {
        std::fs::create_dir_all(path).map_err(|cause| Error::writing(path, cause))?;
    }
    write_atomically(&scripts.join("card.toml"), &text)?;
    for (name, script) in scripts_for(arguments, &directory.path)? {
        write_atomically(&scripts.join(name), &script)?;
    }
    let submit = scripts.join("submit.sh");
    drop(directory);
    if !arguments.submit {
        return console::answer(&format!("wrote the scripts; submit them with\n  sh {}\n", quoted(&submit)?));
    }
    match Command::new("sh").arg(&submit).status() {
        Ok(status) if status.success() => Ok(()),
        _ => Err(Error::failed("the jobs could not be submitted")
            .help(format!("check that sbatch works here, then run: sh {}", quoted(&submit)?))),
    }
}

fn scripts_for(arguments: &Arguments, directory: &Path) -> Result<[(&'static str, String); 3]> {
    let program = std::env::current_exe()
        .map_err(|cause| Error::failed(format!("cannot find this program's own path: {cause}")))?;
    let (program, directory, jobs, cpus) =
        (quoted(&program)?, quoted(directory)?, arguments.jobs, arguments.cpus_per_task);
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
"#,
        last = jobs - 1
    );
    let merge = format!(
        r#"#!/bin/sh
#SBATCH --job-name=deductor-merge
#SBATCH --output=logs/merge.log
{common}
# A task that was killed at its very start has left nothing; the merge names it as missing.
set --
for shard in shards/*; do
    if [ -e "$shard/results.json" ] || [ -e "$shard/checkpoint.json" ]; then set -- "$@" "$shard"; fi
done
exec {program} merge "$@" --output . --force
"#
    );
    let submit = format!(
        r#"#!/bin/sh
# Submits the array, and a merge that runs once every task has ended. Run it again to finish what was cut short.
set -eu
cd {directory}
array=$(sbatch --parsable slurm/array.sh)
merge=$(sbatch --parsable --dependency="afterany:${{array%%;*}}" slurm/merge.sh)
echo "submitted the array as job ${{array%%;*}} and the merge as job ${{merge%%;*}}"
"#
    );
    Ok([("array.sh", array), ("merge.sh", merge), ("submit.sh", submit)])
}
