//! A batch plan as a Slurm job array, with a merge that waits for it.

use super::plan::{BatchPlan, SUBMIT, Scheduler, Scripts, own_program, quoted};
use crate::console;
use crate::error::{Error, Result};
use crate::job::Job;
use std::process::Command;

/// Each script is known as ours by one of these.
const SCRIPT_MARKS: [&str; 3] =
    ["# With exec, Slurm's SIGTERM", "#SBATCH --job-name=deductor-merge", "# Submits the array, and a merge"];
/// The exit status of `submit.sh` if Slurm takes the array and refuses the merge.
const MERGE_REFUSED: i32 = 3;
/// The default of Slurm's `MaxArraySize`.
const USUAL_ARRAY_LIMIT: u64 = 1001;

/// The texts go to `sbatch` as they are, and so must be plain words.
pub struct Slurm {
    pub partition: Option<String>,
    pub time: Option<String>,
    pub account: Option<String>,
}

impl Scheduler for Slurm {
    fn name(&self) -> &'static str {
        "slurm"
    }

    fn is_own_script(&self, text: &str) -> bool {
        SCRIPT_MARKS.iter().any(|mark| text.contains(mark))
    }

    fn submit(&self, plan: &BatchPlan) -> Result<()> {
        match Command::new("sh").arg(plan.scripts.join(SUBMIT)).status() {
            Ok(status) if status.success() => Ok(()),
            Ok(status) if status.code() == Some(MERGE_REFUSED) => {
                let merge = quoted(&plan.scripts.join("merge.sh"))?;
                Err(Error::failed("the array is submitted, but its merge is not")
                    .help(format!("do not submit the array again; once it has ended, run: sh {merge}")))
            }
            _ => Err(Error::failed("the jobs could not be submitted")
                .help(format!("check that sbatch works here, then run: {}", plan.submit_command()?))
                .help("if the site refuses the request for memory, write the scripts again with --memory 0")),
        }
    }

    fn write(&self, plan: &BatchPlan, _: &Job, save: &dyn Fn(Scripts) -> Result<()>) -> Result<()> {
        if plan.jobs > USUAL_ARRAY_LIMIT {
            console::warn(&format!(
                "Slurm usually refuses an array of more than {USUAL_ARRAY_LIMIT} tasks; see `scontrol show config | grep \
                 MaxArraySize`, and if that is below {}, use fewer --jobs with more --cpus-per-task",
                plan.jobs
            ));
        }
        let program = quoted(&own_program()?)?;
        let directory = quoted(&plan.directory)?;
        let jobs = plan.jobs;
        let last = jobs - 1;
        let cpus = plan.cpus;
        let memory = plan.memory.map(|megabytes| format!("{megabytes}M"));
        let options =
            [("partition", &self.partition), ("time", &self.time), ("account", &self.account), ("mem", &memory)];
        let options: String = options
            .iter()
            .filter_map(|(name, value)| Some(format!("#SBATCH --{name}={}\n", value.as_ref()?)))
            .collect();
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
        save(vec![("array.sh", array), ("merge.sh", merge), (SUBMIT, submit)])
    }
}
