//! A batch plan as a DAG for HTCondor. No disk is shared: all that a job reads travels with it.
//!
//! The files name each other by relative paths, so no text of the user's has to be written in HTCondor's languages.

mod descriptions;
mod luggage;
mod scripts;

pub use luggage::Extras;

use super::plan::{BatchPlan, CARD, CARD_HEADING, SUBMIT, Scheduler, Scripts};
use crate::error::{Error, Result};
use crate::job::Job;
use crate::{card, console};
use luggage::Luggage;
use std::process::Command;

pub struct Condor {
    pub checkpoint_seconds: u32,
    pub extras: Extras,
    /// For both submit files.
    pub further_lines: Vec<String>,
}

/// A node cannot see the shards that are there, so it would replace them, or they would pass for its own.
fn refuse_other_shards(plan: &BatchPlan) -> Result<()> {
    let shards = plan.directory.join("shards");
    if shards.exists() && !plan.scripts.join(CARD).exists() {
        return Err(Error::input(format!("{} exists already, and is not from `deductor condor`", shards.display()))
            .help("choose another --output"));
    }
    Ok(())
}

impl Scheduler for Condor {
    fn name(&self) -> &'static str {
        "condor"
    }

    fn is_own_script(&self, text: &str) -> bool {
        text.lines().take(2).any(|line| line.starts_with(scripts::MARK))
    }

    fn write(&self, plan: &BatchPlan, job: &Job, save: &dyn Fn(Scripts) -> Result<()>) -> Result<()> {
        refuse_other_shards(plan)?;
        let luggage = Luggage::of(job)?;
        let travelling_card = format!("{CARD_HEADING}the nodes.\n{}", card::given_to_toml(&luggage.card));
        let shard_disk = job.disk_needed(plan.jobs, self.extras.files().chain(luggage.files()));
        let merge_disk = job.disk_needed_to_merge(plan.jobs, self.extras.files());
        let environment = scripts::environment(job, &self.extras)?;
        if (job.card.settings.hadronization.enabled || job.generator.feeds_rivet) && !self.extras.has_setup() {
            console::warn(
                "Pythia and Rivet do not travel with the jobs. If the nodes do not have them where this machine does, give \
                 --setup a script that sets them up",
            );
        }
        save(vec![
            ("job.toml", travelling_card),
            ("run.dag", descriptions::dag(plan.jobs)),
            ("shard.sub", descriptions::shard(plan, shard_disk, &self.further_lines)),
            ("merge.sub", descriptions::merge(plan, merge_disk, &self.further_lines)),
            ("shard.sh", scripts::shard(plan.jobs, self.checkpoint_seconds, &environment)),
            ("merge.sh", scripts::merge(&environment)),
            ("steps.sh", scripts::steps(plan.jobs)),
            (SUBMIT, scripts::submit(plan)?),
        ])?;
        luggage.stage(&plan.scripts)?;
        self.extras.stage_with_program(&plan.scripts)?;
        ["shard.sh", "merge.sh"].iter().try_for_each(|name| luggage::make_executable(&plan.scripts.join(name)))
    }

    fn submit(&self, plan: &BatchPlan) -> Result<()> {
        match Command::new("sh").arg(plan.scripts.join(SUBMIT)).status() {
            Ok(status) if status.success() => Ok(()),
            _ => Err(Error::failed("the jobs could not be submitted")
                .help(format!("check that condor_submit_dag works here, then run: {}", plan.submit_command()?))),
        }
    }
}
