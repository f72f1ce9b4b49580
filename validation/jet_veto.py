#!/usr/bin/env python3
"""Bosons with jets: trajectories beside insertions at single Born states, and the jet veto of the tutorial.

The parts are "points" and "veto". Only the first has a verdict.
"""

import math
import subprocess
import sys
import tempfile
from pathlib import Path

from estimates import Estimate, Verdict, difference
from les_houches import DOWN, GLUON, Particle, RepeatedEvent
from program import Program, content

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
VETO_EVENTS = 1_000_000
UP = 2
Z = (23, 91.1876)
HIGGS = (25, 125.0)
CENTRAL_GAP = (
    "analysis = [{ kind = 'custom', pt_min = 20, y_max = 1, mean = 'njets == 0', value = 0, edges = [0, 1] }]\n"
)
# Each jet has its PDG code, p_x in GeV and rapidity.
Jet = tuple[int, float, float]
# Each has the incoming partons, the jets, the boson, the units of shower time, and the events with insertions.
POINTS: dict[str, tuple[tuple[int, int], list[Jet], tuple[int, float], float, int]] = {
    "u d → u d Z": ((UP, DOWN), [(UP, 400, 2), (DOWN, -250, -2)], Z, 3, 200_000),
    "u u → u u Z": ((UP, UP), [(UP, 400, 1.5), (UP, -250, -1.5)], Z, 3, 200_000),
    "g g → g g H": ((GLUON, GLUON), [(GLUON, 400, 1.5), (GLUON, -250, -1.5)], HIGGS, 2, 100_000),
    "u d → u d g g Z": (
        (UP, DOWN),
        [(UP, 300, 2), (DOWN, -200, -2), (GLUON, -150, 1.5), (GLUON, 150, -1.5)],
        Z,
        1.5,
        60_000,
    ),
}


def born_state(incoming: tuple[int, int], jets: list[Jet], boson: tuple[int, float]) -> RepeatedEvent:
    """It has no colour tags. The boson takes the recoil, at the rapidity 0."""
    outgoing = [Particle(code, x, abs(x) * math.sinh(y)) for code, x, y in jets]
    outgoing.append(Particle(boson[0], -sum(jet.x for jet in outgoing), 0, mass=boson[1]))
    energy = sum(math.hypot(own.x, own.z, own.mass) for own in outgoing)
    z = sum(own.z for own in outgoing)
    beams = [Particle(incoming[0], 0, (z + energy) / 2), Particle(incoming[1], 0, (z - energy) / 2)]
    return RepeatedEvent((2212, 2212), 13000, beams + outgoing, scale=400)


def points(program: Program) -> None:
    verdict = Verdict()
    program.options.append("--set=hard.color=rebuild")
    for place, (name, (incoming, jets, boson, time, inserted_events)) in enumerate(POINTS.items()):
        all_orders = f"color = {{ effort = 0.05, i_max = 'all', interval = [{{ time = {time}, n_delta = 'all' }}] }}\n"
        runs = [("color.scheme = 'trajectory'\n", 200_000), (all_orders, inserted_events), ("", 100_000)]
        card = f"shower.max_time = {time}\n{CENTRAL_GAP}"
        state = born_state(incoming, jets, boson)
        followed, inserted, lc_plus = (content(program.run(card + keys, n, state)["custom"], 0) for keys, n in runs)
        print(f"{name}: trajectories {followed}, insertions {inserted}, LC+ {lc_plus}")
        verdict.agrees(difference(followed, inserted), 0, "the insertions")
        if place == 0:
            verdict.excludes(difference(followed, lc_plus), 0, "LC+")
    verdict.exit()


def print_veto(program: Program, name: str, file: Path, color: str) -> None:
    card = (EXAMPLES / "jet-veto.toml").read_text()
    card = card.replace('file = "qcd.lhe"', f"file = '{file}'\ncolor = '{color}'")
    histogram = program.run(card, VETO_EVENTS)["veto"]
    bins = range(len(histogram["value"]))
    print(f"{name}, N_Δ = 2:", *(content(histogram, index) for index in bins), sep="  ")
    for scheme, own in histogram["schemes"].items():
        print(f"{name}, {scheme}:", *(content(own, index) for index in bins), sep="  ")
        less = (Estimate(own["difference"][index], own["difference_error"][index]) for index in bins)
        print("  N_Δ = 2 less that:", *less, sep="  ", flush=True)


def veto(program: Program) -> None:
    with tempfile.TemporaryDirectory() as directory:
        for process, colors in [("qcd", ["auto", "file"]), ("vbf", ["auto"])]:
            file = Path(directory, f"{process}.lhe")
            command = [
                sys.executable,
                str(EXAMPLES / "make_higgs_jets.py"),
                process,
                str(file),
                f"--events={VETO_EVENTS}",
            ]
            subprocess.run(command, check=True)
            for color in colors:
                print_veto(program, f"{process}, hard.color = {color}", file, color)


def main() -> None:
    program = Program(__doc__)
    for part in (veto, points):
        if program.only in (None, part.__name__):
            part(program)


if __name__ == "__main__":
    main()
