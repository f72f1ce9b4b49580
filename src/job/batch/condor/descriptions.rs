//! The DAG and the submit files. Their paths start from the plan's directory, or from `initialdir`.

use super::scripts::{ALREADY_DONE, CHECKPOINT_STATUS, MARK};
use crate::job::batch::plan::BatchPlan;

const RETRIES: u32 = 2;

/// Each shard is a node of its own, since one failed job would remove all others of its node.
pub fn dag(jobs: u64) -> String {
    let node = |shard: u64| format!("JOB shard{shard} condor/shard.sub\nVARS shard{shard} shard=\"{shard}\"\n");
    let nodes: String = (0..jobs).map(node).collect();
    format!(
        "{MARK} One node for each shard, and a merge that runs however they end.
{nodes}SCRIPT PRE ALL_NODES /bin/sh condor/steps.sh before $JOB
SCRIPT POST ALL_NODES /bin/sh condor/steps.sh after $JOB $RETURN
PRE_SKIP ALL_NODES {ALREADY_DONE}
RETRY ALL_NODES {RETRIES}
FINAL merge condor/merge.sub
SCRIPT PRE merge /bin/sh condor/steps.sh collect
"
    )
}

/// `disk` is in MB. The `further_lines` come last, so that they can replace ours.
fn ending(plan: &BatchPlan, cpus: u16, disk: u64, further_lines: &[String]) -> String {
    let memory = plan.memory.map_or(String::new(), |megabytes| format!("request_memory = {megabytes}M\n"));
    let further: String = further_lines.iter().map(|line| format!("{line}\n")).collect();
    format!(
        "should_transfer_files = YES
when_to_transfer_output = ON_EXIT
request_cpus = {cpus}
{memory}request_disk = {disk}M
{further}queue
"
    )
}

pub fn shard(plan: &BatchPlan, disk: u64, further_lines: &[String]) -> String {
    format!(
        "{MARK} One shard, whose number run.dag gives.
executable = condor/shard.sh
arguments = $(shard)
initialdir = shards
transfer_input_files = ../condor/program/, ../condor/job.toml, ../condor/inputs
transfer_output_files = $(shard)
transfer_checkpoint_files = $(shard)
checkpoint_exit_code = {CHECKPOINT_STATUS}
output = ../logs/shard-$(shard).out
error = ../logs/shard-$(shard).log
log = ../logs/condor.log
{}",
        ending(plan, plan.cpus, disk, further_lines)
    )
}

pub fn merge(plan: &BatchPlan, disk: u64, further_lines: &[String]) -> String {
    format!(
        "{MARK} The merge. It gets the results of the shards, but not their events.
executable = condor/merge.sh
transfer_input_files = condor/program/, condor/card.toml, condor/collected/shards
transfer_output_files = merged/
output = logs/merge.out
error = logs/merge.log
log = logs/condor.log
{}",
        ending(plan, 1, disk, further_lines)
    )
}
