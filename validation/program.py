"""Runs `deductor`, which is taken from PATH, with the options that all the scripts share."""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from estimates import Estimate
from les_houches import RepeatedEvent

Histogram = dict[str, Any]
Results = dict[str, Any]


class Program:
    def __init__(self, description: str | None) -> None:
        parser = argparse.ArgumentParser(description=description)
        parser.add_argument("--quick", action="store_true", help="fewer cases and events, as in CI")
        parser.add_argument("--seed", type=int, default=1, help="that of the first run; each further run adds 1")
        parser.add_argument("--threads", help="passed on to each run")
        parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE", help="passed on to each run")
        parser.add_argument("--only", help="just the part with this name, in a script that has parts")
        arguments = parser.parse_args()
        self.is_quick: bool = arguments.quick
        self.only: str | None = arguments.only
        self.seed: int = arguments.seed
        self.options = [f"--set={key}" for key in arguments.set]
        if arguments.threads:
            self.options.append(f"--threads={arguments.threads}")

    def run(self, card: str, events: int, source: RepeatedEvent | None = None) -> dict[str, Histogram]:
        """The histograms of a run that is independent of all earlier ones."""
        histograms: dict[str, Histogram] = self.results(card, events, source)["histograms"]
        self.seed += 1
        return histograms

    def results(self, card: str, events: int, source: RepeatedEvent | None = None) -> Results:
        """The whole results.json. It leaves the seed as it is."""
        with tempfile.TemporaryDirectory() as name:
            directory = Path(name)
            if source is not None:
                source.write(directory / "in.lhe", events)
                card += "hard = { process = 'lhe', file = 'in.lhe' }\n"
            self.execute(card, events, directory, ["--set=output.events=none"])
            results: Results = json.loads((directory / "out/results.json").read_text())
        return results

    def write_events(self, card: str, events: int, path: Path) -> None:
        """As a Les Houches file."""
        with tempfile.TemporaryDirectory() as name:
            self.execute(card, events, Path(name), ["--set=output.events=lhe", f"--set=output.file={path}"])

    def execute(self, card: str, events: int, directory: Path, options: list[str]) -> None:
        (directory / "card.toml").write_text(card)
        command = ["deductor", "run", "card.toml", f"--events={events}", f"--seed={self.seed}", *self.options, *options]
        process = subprocess.run(command, cwd=directory, capture_output=True, text=True)
        if process.returncode != 0:
            sys.exit(process.stderr)


def content(series: Histogram, index: int) -> Estimate:
    """One bin of a histogram, or of one of its orders."""
    return Estimate(series["value"][index], series["error"][index])
