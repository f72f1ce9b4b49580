"""Runs `deductor` (taken from PATH) with the Pythia and the Rivet that it finds by itself."""

import json
import os
import shutil
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias

import pytest

Results: TypeAlias = dict[str, Any]

HADRONS = "hadronization.enabled = true\n"
# Without multiple interactions Pythia starts at once, and is several times as fast.
QUICK = HADRONS + "hadronization.underlying_event = false\n"
DIJETS = "beams.sqrt_s = 7000\nhard = { pt_min = 60, pt_max = 300 }\n"
SUMMARY = "analysis = [{ kind = 'summary' }]\n"


def needs(config: str, demand: str) -> pytest.MarkDecorator:
    is_missing = shutil.which(config) is None and not os.environ.get(demand)
    return pytest.mark.skipif(is_missing, reason=f"{config} is not on PATH; conda-forge has it")


NEEDS_PYTHIA = needs("pythia8-config", "DEDUCTOR_REQUIRE_PYTHIA")
NEEDS_RIVET = needs("rivet-config", "DEDUCTOR_REQUIRE_RIVET")


def deductor(directory: Path, *arguments: str, status: int = 0) -> str:
    """Returns its standard error."""
    done = subprocess.run(["deductor", *arguments], cwd=directory, capture_output=True, text=True)
    assert done.returncode == status, done.stderr
    return done.stderr


def results(directory: Path) -> Results:
    found: Results = json.loads((directory / "results.json").read_text())
    return found


def run(directory: Path, card: str, *arguments: str, output: str = "out") -> Results:
    (directory / "card.toml").write_text(card)
    deductor(directory, "run", "card.toml", "--output", output, *arguments)
    return results(directory / output)


def refusal(directory: Path, card: str, status: int = 2) -> str:
    (directory / "card.toml").write_text(card)
    return deductor(directory, "run", "card.toml", "--force", status=status)


def start(directory: Path, *arguments: str) -> subprocess.Popen[str]:
    command = ["deductor", "run", "card.toml", *arguments]
    return subprocess.Popen(command, cwd=directory, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)


def wait_until(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)


def has_checkpoint_with_events(directory: Path) -> bool:
    path = directory / "checkpoint.json"
    return path.exists() and json.loads(path.read_text())["record"]["sums"]["events"] > 0


def drivers(process: subprocess.Popen[str], library: str) -> list[int]:
    """The process numbers of its children for this library."""
    listed = subprocess.run(["pgrep", "-P", str(process.pid), f"^{library}-"], capture_output=True, text=True)
    return [int(number) for number in listed.stdout.split()]


def assert_same_histograms(first: Results, second: Results) -> None:
    """Shards add up in another order, which changes the last digits."""
    assert first["histograms"].keys() == second["histograms"].keys()
    for name, histogram in first["histograms"].items():
        assert any(histogram["value"]), name
        assert histogram["value"] == pytest.approx(second["histograms"][name]["value"], rel=1e-10), name
