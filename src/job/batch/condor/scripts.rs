//! The shell scripts: two for the nodes, and two for the machine that submits.

use super::luggage::{Extras, SETUP};
use crate::error::Result;
use crate::job::Job;
use crate::job::batch::plan::{BatchPlan, quoted};
use crate::outside::{PYTHIA, RIVET};
use std::path::Path;

/// A file is known as ours by a line that starts with this.
pub const MARK: &str = "# Written by deductor condor.";
/// On this exit status HTCondor saves the shard's directory, and starts the same command again.
pub const CHECKPOINT_STATUS: u8 = 85;
/// On this one DAGMan skips the node.
pub const ALREADY_DONE: u8 = 99;

/// The lines that let a node find Pythia and Rivet. A job inherits no variable from the shell that submits it.
pub fn environment(job: &Job, extras: &Extras) -> Result<String> {
    let mut lines = vec!["export PATH".into(), "export XDG_CACHE_HOME=\"$PWD/cache\"".to_string()];
    if extras.has_setup() {
        lines.push(format!("source ./{SETUP} || {{ echo 'the script of --setup has failed' >&2; exit 1; }}"));
        lines.push("cd \"$own_directory\" || exit 1".into());
    } else {
        let needed = [(&PYTHIA, job.card.settings.hadronization.enabled), (&RIVET, job.generator.feeds_rivet)];
        for found in needed.into_iter().filter(|(_, is_needed)| *is_needed).filter_map(|(package, _)| package.locate())
        {
            lines.push(format!("export {}={}", found.package.variables[0], quoted(&found.prefix)?));
        }
    }
    if job.generator.feeds_rivet {
        let here = std::env::var_os("RIVET_ANALYSIS_PATH").unwrap_or_default();
        let here = quoted(Path::new(&here))?;
        lines.push(format!("export RIVET_ANALYSIS_PATH=\"${{RIVET_ANALYSIS_PATH:-}}\":{here}:\"$PWD\""));
    }
    Ok(lines.join("\n"))
}

pub fn shard(jobs: u64, checkpoint_seconds: u32, environment: &str) -> String {
    format!(
        r#"#!/bin/bash
{MARK} Makes one shard on a node, from its checkpoint if it has one.
readonly own_shard=$1 own_directory=$PWD
# The script of --setup must not see our arguments.
set --
# HTCondor would hold a job that fails without its output.
mkdir -p "$own_shard"
chmod +x deductor
{environment}
exec ./deductor run job.toml --shard "$own_shard/{jobs}" --output "$own_shard" --resume \
    --max-seconds {checkpoint_seconds} --partial-status {CHECKPOINT_STATUS}
"#
    )
}

pub fn merge(environment: &str) -> String {
    format!(
        r#"#!/bin/bash
{MARK} Merges the shards on a node.
readonly own_directory=$PWD
mkdir -p merged
chmod +x deductor
{environment}
exec ./deductor merge shards/* --output merged --force --paths-from card.toml
"#
    )
}

pub fn steps(jobs: u64) -> String {
    let last = jobs - 1;
    format!(
        r#"#!/bin/sh
{MARK} DAGMan runs this before and after each shard, and before the merge.
set -eu
case $1 in
before)
    shard=shards/${{2#shard}}
    if [ -e "$shard/results.json" ] && [ ! -e "$shard/checkpoint.json" ]; then exit {ALREADY_DONE}; fi
    ;;
after)
    [ "$3" = 0 ] || exit 1
    # A transfer removes nothing, so these may be left from an attempt that failed.
    shard=shards/${{2#shard}}
    rm -f "$shard/checkpoint.json" "$shard"/*.unfinished
    ;;
collect)
    rm -rf condor/collected
    for shard in $(seq 0 {last}); do
        [ -e "shards/$shard/results.json" ] || [ -e "shards/$shard/checkpoint.json" ] || continue
        mkdir -p "condor/collected/shards/$shard"
        for file in results.json checkpoint.json rivet.yoda; do
            [ ! -e "shards/$shard/$file" ] || ln -s "../../../../shards/$shard/$file" "condor/collected/shards/$shard/"
        done
    done
    [ -d condor/collected ] || {{ echo "no shard has left a result; see the other logs" | tee logs/merge.log >&2; exit 1; }}
    ;;
esac
"#
    )
}

pub fn submit(plan: &BatchPlan) -> Result<String> {
    let directory = quoted(&plan.directory)?;
    Ok(format!(
        r#"#!/bin/sh
{MARK} Submits the shards and the merge. Run it again to make the shards that are missing.
set -eu
cd {directory}
if [ -e condor/run.dag.lock ]; then
    echo "these jobs are running already; if condor_q does not show them, remove $PWD/condor/run.dag.lock" >&2
    exit 1
fi
mkdir -p shards
condor_submit_dag -force -batch-name deductor condor/run.dag || {{ rmdir shards 2> /dev/null; exit 1; }}
"#
    ))
}
