"""Runs `deductor` (taken from PATH), and then the real Pythia 8 with nothing but the command file of that run."""

import importlib
import importlib.util
import os
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypeAlias

import pytest

Pythia: TypeAlias = Any
Event: TypeAlias = Any

# As conda-forge and PyPI name it.
MODULES = ("pythia8", "pythia8mc")
DEMAND = "DEDUCTOR_REQUIRE_PYTHIA"


def module() -> Any:  # noqa: ANN401
    for name in MODULES:
        if importlib.util.find_spec(name):
            return importlib.import_module(name)
    reason = "Pythia 8 is not installed: get pythia8 from conda-forge, or pythia8mc from PyPI"
    if os.environ.get(DEMAND):
        pytest.fail(f"{reason}; {DEMAND} demands it")
    pytest.skip(reason)


def shower(directory: Path, card: str, *arguments: str) -> list[str]:
    """Returns what the run says of Pythia."""
    module()
    (directory / "card.toml").write_text(f"output.events = 'lhe'\n{card}")
    command = ["deductor", "run", "card.toml", "--threads", "1", *arguments]
    run = subprocess.run(command, cwd=directory, capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stderr
    return [line for line in run.stderr.splitlines() if "Pythia" in line]


def shower_file(directory: Path, text: str, card: str = "") -> list[str]:
    (directory / "in.lhe").write_text(text)
    return shower(
        directory, f"hard = {{ process = 'lhe', file = 'in.lhe' }}\nanalysis = [{{ kind = 'summary' }}]\n{card}"
    )


def start(directory: Path, *settings: str, hooks: object = None) -> Pythia:
    pythia = module().Pythia("", False)
    assert pythia.readFile(str(directory / "out/events.cmnd"))
    for setting in ("Next:numberShowLHA = 0", "Next:numberShowProcess = 0", "Next:numberShowEvent = 0", *settings):
        assert pythia.readString(setting)
    if hooks:
        pythia.setUserHooksPtr(hooks)
    assert pythia.init()
    return pythia


def events(pythia: Pythia) -> Iterator[Event]:
    """Fails unless Pythia takes every event of the file, and the file has as many as its commands say."""
    for number in range(pythia.mode("Main:numberOfEvents")):
        assert pythia.next(), f"Pythia rejects event {number}"
        yield pythia.event
    assert not pythia.next() and pythia.infoPython().atEndOfFile()


if __name__ == "__main__":
    stock = start(Path())
    weights = [stock.infoPython().weight() for _ in events(stock)]
    print(len(weights), sum(weights) / len(weights), flush=True)
