#!/usr/bin/env python3
"""Colour trajectories beside insertions, under changes of their limits, and beside the other schemes.

The parts are "points", "limits", "cutoff" and "schemes". Only the first has a verdict.
"""

import functools
import math
from dataclasses import dataclass

from estimates import Estimate, Verdict, difference
from program import Program, Results, content

TRAJECTORY = "color.scheme = 'trajectory'\n"
WITHOUT_PHASE = "color.v_ipi = false\n"
LC = "color.scheme = 'lc'\n"
SUMMARY = "analysis = [{ kind = 'summary' }]\n"
CENTRAL_GAP = ("summary", 3)
JET_GAP = "analysis = [{ kind = 'gap-fraction', edges = [0, 10], mean_pt = [100, 2000], veto = 30 }]\n"
GAP_CARD = """hard = { pt_min = 250, pt_max = 2000 }
analysis = [{ kind = 'gap-fraction', edges = [0, 1, 2, 3, 4, 5, 6], mean_pt = [500, 1000], veto = 30 }]
"""
JET_CARD = ""
# Its Born state alone has four links, and each jet is close to a beam.
HARDEST_POINT = "hard.point = { flavors = [21, 21, 21, 21], pt = 500, y1 = 2, y2 = -2 }\n"
MOST_EVENTS = 1_200_000
WIDE_GAPS = range(2, 6)
ALL_JETS = range(12)


@dataclass(frozen=True)
class Point:
    """A gap fraction at one Born state, after a time that insertions to all orders can reach."""

    name: str
    flavors: tuple[int, int, int, int]
    pt: float
    rapidity: float
    # Insertions are the slower, the more gluons there are.
    inserted_events: int = 200_000
    time: float = 3
    ordering: str = "lambda"
    has_phase: bool = True
    is_between_jets: bool = False

    def measure(self, program: Program, colors: str, events: int) -> Estimate:
        state = f"flavors = {list(self.flavors)}, pt = {self.pt}, y1 = {self.rapidity}, y2 = {-self.rapidity}"
        analysis = JET_GAP if self.is_between_jets else SUMMARY
        name, index = ("gap", 0) if self.is_between_jets else CENTRAL_GAP
        shower = f"shower = {{ max_time = {self.time}, ordering = '{self.ordering}' }}\n"
        return content(program.run(f"hard.point = {{ {state} }}\n{shower}{analysis}{colors}", events)[name], index)

    def insertions(self) -> str:
        phase = "" if self.has_phase else ", n_ipi = 0"
        return f"color = {{ effort = 0.05, i_max = 'all', interval = [{{ time = 3, n_delta = 'all'{phase} }}] }}\n"

    def trajectories(self) -> str:
        return TRAJECTORY if self.has_phase else TRAJECTORY + WITHOUT_PHASE


POINTS = [
    Point("u d → u d", (2, 1, 2, 1), 500, 2),
    Point("g g → g g", (21, 21, 21, 21), 500, 1.5, 60_000, time=2),
    Point("the same without V_iπ", (21, 21, 21, 21), 500, 1.5, 60_000, time=2, has_phase=False),
    Point("u g → u g", (2, 21, 2, 21), 300, 1.5, 80_000),
    Point("u d → u d, between the jets", (2, 1, 2, 1), 750, 2, is_between_jets=True),
    Point("u u → u u", (2, 2, 2, 2), 500, 1),
    Point("u ū → u ū", (2, -2, 2, -2), 300, 1.5),
    Point("u ū → g g", (2, -2, 21, 21), 300, 1.5, 50_000),
    Point("g g → u ū", (21, 21, 2, -2), 300, 1.5, 50_000, time=2),
    Point("u d → u d, k_T ordering", (2, 1, 2, 1), 500, 2, ordering="kt"),
]


def points(program: Program) -> None:
    verdict = Verdict()
    share = 4 if program.is_quick else 1
    for point in POINTS[:1] if program.is_quick else POINTS:
        followed = point.measure(program, point.trajectories(), 300_000 // share)
        inserted = point.measure(program, point.insertions(), point.inserted_events // share)
        lc_plus = point.measure(program, "", 100_000 // share)
        print(f"{point.name}: trajectories {followed}, insertions {inserted}, LC+ {lc_plus}")
        verdict.agrees(difference(followed, inserted), 0, "the insertions")
        if point is POINTS[0]:
            verdict.excludes(difference(followed, lc_plus), 0, "LC+")
    verdict.exit()


@functools.cache
def results_of(program: Program, card: str, events: int) -> Results:
    return program.results(card, events)


def bins(program: Program, name: str, card: str, events: int) -> list[Estimate]:
    """Those of the first histogram of a run, which it prints."""
    results = results_of(program, card, events)
    histogram = next(iter(results["histograms"].values()))
    found = [content(histogram, index) for index in range(len(histogram["value"]))]
    text = ", ".join(f"{each.value:.4g} ± {each.error:.2g}" for each in found)
    print(f"{name}, {1e6 * results['cpu_seconds'] / events:.0f} µs an event: {text}")
    if counts := results.get("trajectories"):
        print(f"  {counts['wide_per_event']:.3f} wide pairs an event, {counts['moved_rate']:.2%} of the rate moved")
    return found


def mean(values: list[Estimate], indices: range) -> Estimate:
    """It takes the bins to be independent."""
    chosen = [values[index] for index in indices]
    error = math.hypot(*(each.error for each in chosen))
    return Estimate(sum(each.value for each in chosen) / len(chosen), error / len(chosen))


def scan(program: Program, cards: dict[str, tuple[str, int]]) -> None:
    """Each card has its keys and its events for the gaps. The jets are given over those of the first card.

    The error of such a ratio is that of its numerator, so the first row has the error that all share.
    """
    first: list[Estimate] = []
    for name, (keys, events) in cards.items():
        gaps = bins(program, f"{name}: gaps", GAP_CARD + keys, events)
        print(f"  mean for Δy > 2: {mean(gaps, WIDE_GAPS)}")
        jets = bins(program, f"{name}: jets", JET_CARD + keys, events // 4)
        first = first or jets
        ratios = [own / Estimate(other.value) for own, other in zip(jets, first, strict=True)]
        parts = ", ".join(str(mean(ratios, range(start, start + 4))) for start in (0, 4, 8))
        print(f"  mean over the first: {mean(ratios, ALL_JETS)}; by thirds: {parts}", flush=True)


def limits(program: Program) -> None:
    events = {2: 500_000, 3: 500_000, 5: 400_000, 6: 80_000}
    links = {f"{count} links": (f"{TRAJECTORY}color.links = {count}\n", events[count]) for count in events}
    steps = {f"step {step}": (f"{TRAJECTORY}color.time_step = {step}\n", 400_000) for step in (0.25, 1, 2)}
    cards = {"the defaults": (TRAJECTORY, MOST_EVENTS)} | links | steps
    scan(program, cards)
    for name, (keys, count) in cards.items():
        results = program.results(HARDEST_POINT + SUMMARY + keys, count // 3)
        gap = content(results["histograms"]["summary"], CENTRAL_GAP[1])
        wide = results["trajectories"]["wide_per_event"]
        print(f"{name}: central gap in g g → g g {gap}, with {wide:.3f} wide pairs an event", flush=True)


def cutoff(program: Program) -> None:
    for name, colors in (("trajectories", TRAJECTORY), ("LC", LC)):
        others = {f"{name}, {kt} GeV": (f"{colors}shower.kt_min = {kt}\n", 400_000) for kt in (10, 2.5, 1.2)}
        scan(program, {f"{name}, 5 GeV": (colors, MOST_EVENTS)} | others)


def schemes(program: Program) -> None:
    inserted = "color.interval = [{{ time = 5, n_delta = 2, n_ipi = {} }}]\n"
    scan(
        program,
        {
            "LC": (LC, MOST_EVENTS),
            "LC+": ("", MOST_EVENTS),
            "trajectories": (TRAJECTORY, MOST_EVENTS),
            "trajectories without V_iπ": (TRAJECTORY + WITHOUT_PHASE, MOST_EVENTS),
            "N_Δ = 2": (inserted.format(2), 2 * MOST_EVENTS),
            "N_Δ = 2 without V_iπ": (inserted.format(0), 2 * MOST_EVENTS),
        },
    )


def main() -> None:
    program = Program(__doc__)
    for part in (points,) if program.is_quick else (limits, cutoff, schemes, points):
        if program.only in (None, part.__name__):
            part(program)


if __name__ == "__main__":
    main()
