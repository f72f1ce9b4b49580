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

#[test]
fn an_array_beyond_the_usual_limit_gets_a_warning() {
    let scratch = Scratch::new(POINT);
    assert!(!scratch.ok("slurm card.toml --events 2000 --jobs 1001").stderr.contains("MaxArraySize"));
    scratch.fails("slurm card.toml --events 2000 --jobs 1002", 0, "MaxArraySize");
}

#[test]
fn another_card_replaces_that_of_the_jobs_only_until_one_has_started() {
    let scratch = Scratch::new(POINT);
    scratch.ok("slurm card.toml --jobs 2 --set color.max_terms=5");
    scratch.ok("slurm card.toml --jobs 2 --set color.max_terms=9");
    scratch.ok("run out/slurm/card.toml --shard 0/2 --output out/shards/0");
    assert_eq!(scratch.results("out/shards/0")["card"]["color"]["max_terms"], 9);
    scratch.fails("slurm card.toml --jobs 2 --set color.max_terms=5", 2, "color.max_terms (9 and 5)");
    scratch.fails("slurm card.toml --jobs 2", 2, "color.max_terms (9 and ");
    scratch.fails("slurm card.toml --jobs 3 --set color.max_terms=9", 2, "differ in their number");
    scratch.ok("slurm card.toml --jobs 2 --set color.max_terms=9 --time 10");
}

#[test]
fn the_array_is_named_if_only_its_merge_is_refused() {
    let scratch = Scratch::new(POINT);
    let submit = |sbatch: &str| {
        scratch.write("bin/sbatch", format!("#!/bin/sh\n{sbatch}\n"));
        fs::set_permissions(scratch.path("bin/sbatch"), fs::Permissions::from_mode(0o755)).unwrap();
        let path = format!("{}:{}", scratch.path("bin").display(), std::env::var("PATH").unwrap());
        let outcome = Outcome::of(scratch.command("slurm card.toml --jobs 2 --submit").env("PATH", path));
        assert_eq!(outcome.status, 1);
        outcome.stderr
    };
    let said = submit("[ \"$2\" = slurm/array.sh ] && echo '58;cluster'");
    assert!(
        said.contains("the array is job 58,") && said.contains("merge.sh") && !said.contains("submit.sh"),
        "{said}"
    );
    assert!(submit("exit 3").contains("the jobs could not be submitted"));
}
