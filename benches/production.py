#!/usr/bin/env python3
"""Measure unweighted files and `color.compare`, for their tables in docs/performance.md."""

import argparse
import math
import statistics
import subprocess

from measure import GAP_CARD, ROOT, TRAJECTORY, Run, build_pythia, interval, pythia_unit, row, run

SLICE = "hard.pt_min = 500\nhard.pt_max = 550\noutput.unweight = true\nanalysis = [{ kind = 'summary' }]\n"
LC = "color.scheme = 'lc'\n"
MATCHED = "hard.order = 'nlo'\n"
SEEDS = range(201, 206)
GOAL = 0.005


def unweighting() -> None:
    """The time is that of the whole run, with its warm-up and its HepMC3 file. P is measured before and after it."""
    units = [pythia_unit()]
    for name, keys, events in (
        ("LC", LC, 200_000),
        ("LC+", "", 40_000),
        ("N_Δ = 2", interval("2"), 8_000),
        ("trajectories", TRAJECTORY, 40_000),
        ("matched LC+", MATCHED, 15_000),
        ("matched trajectories", MATCHED + TRAJECTORY, 15_000),
    ):
        result = run(SLICE + keys, events, seed=SEEDS[0])
        units.append(pythia_unit())
        figures = result.results["unweighting"]
        shares = [figures["effective_share"], figures["negative_share"], figures["above_maximum"] / events]
        cells = [f"{events:,}", *(f"{share:.1%}" for share in shares), f"{figures['trials'] / events:.1f}"]
        row(name, " | ".join([*cells, f"{result.per_event / statistics.fmean(units[-2:]):.2f} P"]))
    row("the unit P", f"{min(units) * 1e6:.0f} to {max(units) * 1e6:.0f} µs")


def cost(result: Run, error: float) -> float:
    return result.cpu * (error / GOAL) ** 2


def compare() -> None:
    """Two runs share their time in the best way, so their costs c add up to (√c + √c′)². The worst bin counts."""
    units = [pythia_unit()]
    of_one, of_two = [], []
    for seed in SEEDS:
        both = run(GAP_CARD + interval("2") + "color.compare = ['lc']", 80_000, seed=seed)
        own = run(GAP_CARD + interval("2"), 80_000, seed=seed)
        other = run(GAP_CARD + LC, 150_000, seed=seed + len(SEEDS))
        units.append(pythia_unit())
        unit = statistics.fmean(units[-2:])
        of_one.append(cost(both, max(both.results["histograms"]["gap"]["schemes"]["lc"]["difference_error"])) / unit)
        errors = zip(own.errors, other.errors, strict=True)
        of_two.append(max((math.sqrt(cost(own, a)) + math.sqrt(cost(other, b))) ** 2 for a, b in errors) / unit)
    for name, costs in (("one run with `compare`", of_one), ("two runs", of_two)):
        row(name, f"{statistics.median(costs):,.0f} P | {max(costs):,.0f} P")


def main() -> None:
    parts = {part.__name__: part for part in (unweighting, compare)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts, action="append", help="measure only this part")
    chosen = parser.parse_args().only or parts
    subprocess.run(["cargo", "build", "--release", "--locked"], cwd=ROOT, check=True)
    build_pythia()
    for name in chosen:
        parts[name]()


if __name__ == "__main__":
    main()
