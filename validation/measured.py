#!/usr/bin/env python3
"""Prints the tables of matched predictions in docs/measured.md. It needs `deductor` and Rivet 4 on the PATH."""

import argparse
import csv
import functools
import json
import math
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

from estimates import Estimate

CARDS = Path(__file__).resolve().parent.parent / "configs/measured"
NO_BANDS = ("uncertainty.scales=false", "uncertainty.shower=false")
TRAJECTORY = "color.scheme=trajectory"
THRESHOLD = "threshold.enabled=true"
PAPER = ("hard.order=lo", f"hard.mu_r={0.5**0.5}", f"hard.mu_f={0.5**0.5}", *NO_BANDS)
# How the names of each band's variations begin.
BANDS = {"scale": "MUR", "shower": "SHOWER"}

Histograms = dict[str, dict[str, Any]]


@dataclass(frozen=True)
class Row:
    """The bins of some histograms whose centres lie in a range."""

    label: str
    histograms: list[str]
    low: float
    high: float


@dataclass(frozen=True)
class Column:
    label: str
    events: int
    keys: tuple[str, ...] = ()


@dataclass(frozen=True)
class Study:
    card: str
    analysis: str
    rows: list[Row]
    columns: list[Column]
    # Ratios to the data count alike. Differences count by the inverse squares of the data's errors.
    is_difference: bool = False


def rows(label: str, tables: list[int], edges: list[float], quantity: int = 1) -> list[Row]:
    names = [f"d{table:02}-x01-y{quantity:02}" for table in tables]
    return [Row(f"{label}, {low:.3g} to {high:.3g}", names, low, high) for low, high in pairwise(edges)]


JET_EDGES = [97.0, 220, 548, 1248, math.inf]
GAP_TABLES = list(range(6, 13))
AZIMUTHS = [math.radians(degrees) for degrees in (90, 120, 150, 170, 180)]
STUDIES = {
    "jets": Study(
        "cms-13tev-jets.toml",
        "CMS_2021_I1972986",
        rows("R = 0.4", [1, 2, 3, 4], JET_EDGES) + rows("R = 0.7", [21, 22, 23, 24], JET_EDGES),
        [
            Column("matched", 300_000),
            Column("with the threshold factor", 300_000, (THRESHOLD, *NO_BANDS)),
            Column("fixed order", 2_000_000, ("hard.order=nlo-fixed", *NO_BANDS)),
            Column("Full", 300_000, (THRESHOLD, *PAPER)),
            Column("Std.", 300_000, PAPER),
        ],
    ),
    "gaps": Study(
        "atlas-7tev-gaps.toml",
        "ATLAS_2011_I917526",
        rows("hardest", GAP_TABLES, [0, 2, 4, 6]) + rows("forward and backward", GAP_TABLES, [0, 2, 4, 6], quantity=2),
        [
            Column("LC+", 500_000),
            Column("LC", 500_000, ("color.scheme=lc", *NO_BANDS)),
            Column("two insertions", 300_000, ("color.interval=[{ n_delta = 2 }]", *NO_BANDS)),
            Column("the same without V_iπ", 300_000, ("color.interval=[{ n_delta = 2, n_ipi = 0 }]", *NO_BANDS)),
            Column("trajectories", 500_000, (TRAJECTORY, *NO_BANDS)),
            Column("trajectories without V_iπ", 500_000, (TRAJECTORY, "color.v_ipi=false", *NO_BANDS)),
            Column("LO", 300_000, ("hard.order=lo", "uncertainty.scales=false")),
        ],
        is_difference=True,
    ),
    "azimuth": Study(
        "cms-13tev-azimuth.toml",
        "CMS_2018_I1643640",
        rows("200 to 500 GeV", [1, 2, 3], AZIMUTHS)
        + rows("500 to 800 GeV", [4, 5, 6], AZIMUTHS)
        + rows("above 800 GeV", [7, 8, 9], AZIMUTHS),
        [Column("matched", 400_000)],
    ),
    "z": Study(
        "atlas-13tev-z.toml",
        "ATLAS_2019_I1768911",
        rows("P_T", [27], [0, 4, 10, 30, 95, 300, 900]) + rows("φ*", [28], [0, 0.05, 1, 10]),
        [Column("matched", 300_000)],
    ),
    "thrust": Study(
        "aleph-thrust.toml",
        "ALEPH_2004_I636645",
        rows("T", [54], [0.6, 0.67, 0.8, 0.9, 0.95, 0.98, 1]),
        [Column("matched", 300_000)],
    ),
}


def deductor(*arguments: str) -> None:
    process = subprocess.run(["deductor", *arguments], capture_output=True, text=True)
    if process.returncode != 0:
        sys.exit(process.stderr)


def simulate(study: Study, column: Column) -> Histograms:
    with tempfile.TemporaryDirectory() as directory:
        keys = [f"--set={key}" for key in column.keys]
        deductor("run", str(CARDS / study.card), f"--events={column.events}", f"--output={directory}", *keys)
        histograms: Histograms = json.loads(Path(directory, "results.json").read_text())["histograms"]
    return histograms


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


def average(study: Study, row: Row, histograms: Histograms, variation: str | None = None) -> Estimate:
    """The error is ours alone, and takes the bins to be independent."""
    terms = []
    for name in row.histograms:
        histogram = histograms[f"{study.analysis}/{name}"]
        series = histogram["variations"][variation] if variation else histogram
        bins = zip(pairwise(histogram["edges"]), series["value"], series["error"], strict=True)
        for (low, high), value, error in bins:
            inside = [data for centre, data in measurements(study.analysis)[name].items() if low < centre < high]
            if not inside or not row.low < (low + high) / 2 < row.high:
                continue
            (data,) = inside
            if not study.is_difference:
                terms.append((1.0, Estimate(value, error) / Estimate(data.value)))
            elif error > 0 and data.error > 0:
                terms.append((data.error**-2, Estimate(value - data.value, error)))
    total = sum(weight for weight, _ in terms)
    mean = sum(weight * term.value for weight, term in terms) / total
    return Estimate(mean, math.hypot(*(weight * term.error for weight, term in terms)) / total)


def describe(study: Study, row: Row, histograms: Histograms) -> str:
    nominal = average(study, row, histograms)
    text = f"  {row.label}: {nominal}"
    variations = histograms[f"{study.analysis}/{row.histograms[0]}"].get("variations", {})
    for band, start in BANDS.items():
        varied = [average(study, row, histograms, name).value for name in variations if name.startswith(start)]
        if varied:
            text += f"; {band} band {min(nominal.value, *varied):.3f} to {max(nominal.value, *varied):.3f}"
    return text


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=STUDIES, action="append", help="just this table")
    for name in parser.parse_args().only or STUDIES:
        study = STUDIES[name]
        for column in study.columns:
            histograms = simulate(study, column)
            print(f"{name}, {column.label}")
            for row in study.rows:
                print(describe(study, row, histograms), flush=True)


if __name__ == "__main__":
    main()
