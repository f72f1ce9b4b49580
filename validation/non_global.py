#!/usr/bin/env python3
"""The chance that a singlet pair of gluons leaves a slice of rapidity empty, against the result at large N."""

import csv
import math
from dataclasses import dataclass
from pathlib import Path

from estimates import Estimate, Verdict, limit_at_zero
from les_houches import gluon_pair
from program import Program, content

SQRT_S = 1e7
# Another choice changes t by a term of order α_s. This is the energy of a gluon, less the share that its splitting
# function takes from the soft logarithm, and it keeps the extrapolation short.
HARD_SCALE = SQRT_S / 2 * math.exp(-11 / 12)
WIDTHS = (1, 2)
# The cutoff over the veto scale. Softer gluons cannot spoil the gap, except through their sum.
CUTOFF = 0.3


@dataclass(frozen=True)
class Case:
    ordering: str
    # t = α_s L/2π
    time: float
    # By L = ln(HARD_SCALE/Q₀), for the veto scale Q₀.
    events: dict[float, int]


EVENTS = {5.0: 300_000, 7.0: 200_000, 9.0: 200_000, 12.0: 300_000}
CASES = [Case(ordering, time, EVENTS) for ordering in ("lambda", "kt") for time in (0.05, 0.1)]
QUICK_CASES = [Case("lambda", 0.1, {5.0: 100_000, 7.0: 200_000, 12.0: 150_000})]


@dataclass(frozen=True)
class Reference:
    """For two independent dipoles."""

    gap: Estimate
    without_non_global: float


def reference(width: int, time: float) -> Reference:
    lines = Path(__file__).with_name("large_n_gap.csv").read_text().splitlines()
    rows = csv.DictReader(line for line in lines if not line.startswith("#"))
    row = next(row for row in rows if int(row["dy"]) == width and float(row["t"]) == time)
    dipole = Estimate(float(row["sigma"]), float(row["error"]))
    return Reference(Estimate(dipole.value**2, 2 * dipole.value * dipole.error), float(row["global"]) ** 2)


def coupling(case: Case, logarithm: float) -> float:
    return 2 * math.pi * case.time / logarithm


def measured_gaps(program: Program, case: Case, logarithm: float) -> dict[int, Estimate]:
    """By width. The jets are so narrow that they are single partons: wider ones would weaken the non-global term."""
    veto = HARD_SCALE * math.exp(-logarithm)
    keys = f"kind = 'jet-multiplicity', radius = 0.01, pt_min = {veto}, leading_pt = [0, {SQRT_S}]"
    analyses = [f"{{ {keys}, name = 'width{width}', y_max = {width / 2} }}" for width in WIDTHS]
    card = f"""
        coupling.fixed = {coupling(case, logarithm)}
        shower = {{ ordering = '{case.ordering}', mu_s = 1, kt_min = {CUTOFF * veto} }}
        color.scheme = 'lc'
        analysis = [{", ".join(analyses)}]
    """
    histograms = program.run(card, case.events[logarithm], gluon_pair(SQRT_S))
    return {width: content(histograms[f"width{width}"], 0) for width in WIDTHS}


def main() -> None:
    program = Program(__doc__)
    verdict = Verdict()
    for case in QUICK_CASES if program.is_quick else CASES:
        couplings = [coupling(case, logarithm) for logarithm in case.events]
        runs = [measured_gaps(program, case, logarithm) for logarithm in case.events]
        for width in WIDTHS:
            print(f"{case.ordering} ordering, t = {case.time}, Δy = {width}: the chance of a gap")
            expected = reference(width, case.time)
            ratio = limit_at_zero(couplings, [gaps[width] for gaps in runs]) / expected.gap
            print(f"  over the reference, {expected.gap}: {ratio}")
            verdict.agrees(ratio, 1, "that of large N")
            global_only = expected.without_non_global / expected.gap.value
            verdict.excludes(ratio, global_only, "that without non-global logarithms")
    verdict.exit()


if __name__ == "__main__":
    main()
