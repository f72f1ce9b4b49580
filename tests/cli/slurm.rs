//! The scripts, run by a stand-in for sbatch. `.ci/slurm` tries them on the real Slurm.

use super::*;
use std::os::unix::fs::PermissionsExt;

const SBATCH: &str = r#"#!/bin/sh
for script; do :; done
echo "$*" >> "$LOG"
last=$(sed -n 's/^#SBATCH --array=0-//p' "$script")
for task in $(seq 0 "${last:-0}"); do SLURM_ARRAY_TASK_ID=$task SLURM_CPUS_ON_NODE=1 sh "$script" >> "$LOG" 2>&1 || exit 1; done
echo "77;cluster"
"#;

#[test]
fn the_scripts_run_every_shard_and_merge_them_whatever_the_path() {
    let (scratch, directory) = (Scratch::new(POINT), "it's \"a\" $(touch hacked) `dir`");
    scratch.write("bin/sbatch", SBATCH);
    fs::set_permissions(scratch.path("bin/sbatch"), fs::Permissions::from_mode(0o755)).unwrap();
    let mut command =
        scratch.command("slurm card.toml --jobs 3 --submit --partition short --time 1:30:00 --account qcd --output");
    let path = format!("{}:{}", scratch.path("bin").display(), std::env::var("PATH").unwrap());
    let outcome = Outcome::of(command.arg(directory).env("PATH", path).env("LOG", scratch.path("log")));
    assert_eq!(outcome.status, 0, "{}{}", outcome.stderr, scratch.read("log"));
    assert!(
        scratch.read("log").contains("--dependency=afterany:77 ")
            && scratch.read("log").contains("running on 1 thread,")
    );
    assert!(
        scratch
            .read(&format!("{directory}/slurm/array.sh"))
            .contains("#SBATCH --partition=short\n#SBATCH --time=1:30:00\n#SBATCH --account=qcd\n")
    );
    scratch.ok("run card.toml");
    assert_same(
        &scratch.results(directory)["histograms"]["summary"]["value"],
        &scratch.results("out")["histograms"]["summary"]["value"],
        1e-12,
    );
    assert!(!scratch.path("hacked").exists());
}

#[test]
fn what_cannot_work_is_refused_before_anything_is_submitted() {
    let scratch = Scratch::new(POINT);
    scratch.fails("slurm card.toml --jobs 2 --partition 'a b'", 2, "only letters");
    scratch.fails("slurm card.toml --jobs 201", 2, "cannot fill 201 shards");
    scratch.ok("run card.toml");
    scratch.fails("slurm card.toml --jobs 2", 2, "holds a result already");
}
