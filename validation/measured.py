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
from studies import STUDIES, Mean, Row, Study

CARDS = Path(__file__).resolve().parent.parent / "configs"
NO_BANDS = ("uncertainty.scales=false", "uncertainty.shower=false")
SCHEMES = {
    "lc+": ("uncertainty.scales=true", "uncertainty.shower=true"),
    "lc": ("color.scheme=lc", *NO_BANDS),
    "trajectory": ("color.scheme=trajectory", *NO_BANDS),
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


def simulate(study: Study, scheme: str, directory: Path, options: list[str]) -> Histograms:
    """Each scheme has a seed of its own, so the three are independent."""
    events = int(study.events * (SHARE_WITH_BANDS if scheme == "lc+" else 1))
    keys = [f"--set={key}" for key in (*study.keys, *SCHEMES[scheme])]
    run = [f"--events={events}", f"--seed={1 + list(SCHEMES).index(scheme)}", f"--output={directory}", "--resume"]
    deductor("run", str(CARDS / study.card), *run, *keys, *options)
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


def describe(study: Study, row: Row, runs: dict[str, Histograms]) -> str:
    nominal, leading, exact = (average(study, row, runs[scheme]) for scheme in SCHEMES)
    text = f"  {row.label}: trajectories {exact}; less LC {difference(exact, leading)}; LC+ {nominal}"
    variations = runs["lc+"][f"{study.analysis}/{row.histograms[0]}"]["variations"]
    for band, start in BANDS.items():
        varied = [average(study, row, runs["lc+"], name).value for name in variations if name.startswith(start)]
        text += f"; {band} band {min(nominal.value, *varied):.3f} to {max(nominal.value, *varied):.3f}"
    return text


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("directory", type=Path, help="for the runs; those that are there already are not made again")
    parser.add_argument("--only", choices=STUDIES, action="append", help="just this table")
    parser.add_argument("--threads", help="passed on to each run")
    arguments = parser.parse_args()
    options = [f"--threads={arguments.threads}"] if arguments.threads else []
    for name in arguments.only or STUDIES:
        study = STUDIES[name]
        runs = {scheme: simulate(study, scheme, arguments.directory / name / scheme, options) for scheme in SCHEMES}
        print(name)
        for row in study.rows:
            print(describe(study, row, runs), flush=True)


if __name__ == "__main__":
    main()
