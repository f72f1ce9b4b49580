"""HTCondor's own tools read the files of `deductor condor`. They need no pool."""

import os
import subprocess
from pathlib import Path

from hadron_runs import deductor, needs

pytestmark = needs("condor_dag_checker", "DEDUCTOR_REQUIRE_CONDOR")


def plan(directory: Path) -> Path:
    (directory / "card.toml").write_text("hard.point = {}\n")
    options = ["--jobs=3", "--cpus-per-task=2", "--memory=700", '--append=+JobFlavour = "tomorrow"']
    deductor(directory, "condor", "card.toml", "--output=my jobs", *options)
    (directory / "my jobs/shards").mkdir()
    return directory / "my jobs"


def tool(directory: Path, *command: str) -> subprocess.CompletedProcess[str]:
    """With no configuration, so it knows of no pool."""
    environment = {**os.environ, "CONDOR_CONFIG": "ONLY_ENV"}
    return subprocess.run(command, cwd=directory, env=environment, capture_output=True, text=True)


def job_ad(directory: Path, *arguments: str) -> dict[str, str]:
    done = tool(directory, "condor_submit", "-dry-run", "ad", *arguments)
    assert done.returncode == 0 and "WARNING" not in done.stderr, done.stderr
    lines = (directory / "ad").read_text().splitlines()
    return {name.strip(): value.strip() for name, _, value in (line.partition("=") for line in lines)}


def test_the_submit_files_give_the_jobs_that_are_meant(tmp_path: Path) -> None:
    directory = plan(tmp_path)
    shard = job_ad(directory, "shard=2", "condor/shard.sub")
    assert [shard[name] for name in ("RequestCpus", "RequestMemory", "SuccessCheckpointExitCode")] == ["2", "700", "85"]
    assert shard["Args"] == shard["TransferOutput"] == shard["TransferCheckpoint"] == '"2"'
    assert shard["ShouldTransferFiles"] == '"YES"' and shard["JobFlavour"] == '"tomorrow"'
    (directory / "condor/collected/shards").mkdir(parents=True)
    merge = job_ad(directory, "condor/merge.sub")
    assert merge["RequestCpus"] == "1" and merge["TransferOutput"] == '"merged/"'


def test_the_dag_is_valid_and_a_broken_one_is_not(tmp_path: Path) -> None:
    directory = plan(tmp_path)
    done = tool(directory, "condor_dag_checker", "condor/run.dag")
    assert done.returncode == 0, done.stdout + done.stderr
    done = tool(directory, "condor_submit_dag", "-no_submit", "condor/run.dag")
    assert done.returncode == 0, done.stdout + done.stderr
    with (directory / "condor/run.dag").open("a") as dag:
        dag.write("RETRY nowhere\n")
    assert tool(directory, "condor_dag_checker", "condor/run.dag").returncode != 0
