#!/usr/bin/env python3
"""Prints the tables of docs/measured.md. It needs `deductor`, Pythia and Rivet, and about two hours of CPU."""

import argparse
import csv
import functools
import json
import math
import subprocess
import sys
import tempfile
from itertools import pairwise
from pathlib import Path
from typing import Any

import rivet_file
from estimates import Estimate, difference
from studies import IN_PARTONS, NO_BANDS, STUDIES, TRAJECTORY, Mean, Row, Study

CARDS = Path(__file__).resolve().parent.parent / "configs"
SCHEMES = {
    "lc+": ("uncertainty.scales=true", "uncertainty.shower=true"),
    "lc": ("color.scheme=lc", *NO_BANDS),
    "trajectory": TRAJECTORY,
}
# The shower band hadronises each event four times, so its run has fewer.
SHARE_WITH_BANDS = 0.3
# How the names of each band's variations begin.
BANDS = {"scale": "MUR", "shower": "SHOWER"}

Histograms = dict[str, dict[str, Any]]


def deductor(*arguments: str) -> None:
    process = subprocess.run(["deductor", *arguments], capture_output=True, text=True)
    if process.returncode != 0:
        sys.exit(process.stderr)


def simulate(card: str, events: int, keys: tuple[str, ...], directory: Path) -> Histograms:
    """Rivet's, if the card has it make any."""
    settings = [f"--set={key}" for key in keys]
    deductor("run", str(CARDS / card), f"--events={events}", f"--output={directory}", "--resume", *settings)
    histograms: Histograms = json.loads((directory / "results.json").read_text())["histograms"]
    of_rivet = directory / "rivet.yoda"
    return rivet_file.histograms(of_rivet) if of_rivet.exists() else histograms


@functools.cache
def measurements(analysis: str) -> dict[str, dict[float, Estimate]]:
    """For each table of Rivet's reference file, its bins by their centres. `plot` writes them as CSV."""
    tables = {}
    with tempfile.TemporaryDirectory() as directory:
        deductor("plot", f"{analysis}.yoda", f"--output={directory}")
        for path in Path(directory, "plots").glob("*.csv"):
            bins = [cell for cell in csv.DictReader(path.read_text().splitlines()) if cell["panel"] == "main"]
            centres = [(float(cell["x_low"]) + float(cell["x_high"])) / 2 for cell in bins]
            values = [Estimate(float(cell["value"]), float(cell["error"])) for cell in bins]
            tables[path.stem.removeprefix(f"{analysis}_")] = dict(zip(centres, values, strict=True))
    return tables


def term(mean: Mean, ours: Estimate, data: Estimate, width: float) -> tuple[float, Estimate]:
    """The weight of a bin in the mean, and what it adds."""
    if mean == Mean.DIFFERENCE:
        weight = data.error**-2 if ours.error > 0 and data.error > 0 else 0.0
        return weight, Estimate(ours.value - data.value, ours.error)
    return (width * data.value if mean == Mean.RATIO_OF_SUMS else 1.0), ours / Estimate(data.value)


def average(study: Study, row: Row, histograms: Histograms, variation: str | None = None) -> Estimate:
    """The error is ours alone, and takes the bins to be independent."""
    terms = []
    for name in row.histograms:
        histogram = histograms[f"{study.analysis}/{name}"]
        series = histogram["variations"][variation] if variation else histogram
        bins = zip(pairwise(histogram["edges"]), series["value"], series["error"], strict=True)
        for (low, high), value, error in bins:
            inside = [data for centre, data in measurements(study.analysis)[name].items() if low < centre < high]
            if inside and row.low < (low + high) / 2 < row.high:
                (data,) = inside
                terms.append(term(study.mean, Estimate(value, error), data, high - low))
    total = sum(weight for weight, _ in terms)
    mean = sum(weight * own.value for weight, own in terms) / total
    return Estimate(mean, math.hypot(*(weight * own.error for weight, own in terms)) / total)


def describe(study: Study, row: Row, histograms: Histograms) -> str:
    nominal = average(study, row, histograms)
    text = str(nominal)
    variations = histograms[f"{study.analysis}/{row.histograms[0]}"].get("variations", {})
    for band, start in BANDS.items():
        varied = [average(study, row, histograms, name).value for name in variations if name.startswith(start)]
        if varied:
            text += f"; {band} band {min(nominal.value, *varied):.3f} to {max(nominal.value, *varied):.3f}"
    return text


def in_hadrons(name: str, directory: Path) -> None:
    """Each scheme has a seed of its own, so the three are independent."""
    study = STUDIES[name]
    runs = {}
    for seed, (scheme, keys) in enumerate(SCHEMES.items(), start=1):
        events = int(study.events * (SHARE_WITH_BANDS if scheme == "lc+" else 1))
        runs[scheme] = simulate(study.card, events, (*study.keys, *keys, f"run.seed={seed}"), directory / scheme)
    print(name)
    for row in study.rows:
        exact = average(study, row, runs["trajectory"])
        change = difference(exact, average(study, row, runs["lc"]))
        print(f"  {row.label}: trajectories {exact}; less LC {change}; LC+ {describe(study, row, runs['lc+'])}")


def in_partons(name: str, directory: Path) -> None:
    card, columns = IN_PARTONS[name]
    for label, (events, keys) in columns.items():
        histograms = simulate(card, events, keys, directory / f"partons-{label}")
        print(f"{name} in partons, {label}")
        for row in STUDIES[name].rows:
            print(f"  {row.label}: {describe(STUDIES[name], row, histograms)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("directory", type=Path, help="for the runs; those that are there already are not made again")
    parser.add_argument("--only", choices=STUDIES, action="append", help="just this table")
    parser.add_argument("--partons", action="store_true", help="the tables in partons, in place of those in hadrons")
    arguments = parser.parse_args()
    table, names = (in_partons, list(IN_PARTONS)) if arguments.partons else (in_hadrons, list(STUDIES))
    for name in names:
        if name in (arguments.only or names):
            table(name, arguments.directory / name)
            sys.stdout.flush()


if __name__ == "__main__":
    main()
