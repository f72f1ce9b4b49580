#!/usr/bin/env python3
"""The chance of no splitting at two scattering angles, against the soft anomalous dimension.

The parts are "insertions" and "trajectories".
"""

import math
from dataclasses import dataclass, replace

from estimates import Estimate, Verdict
from les_houches import Particle, RepeatedEvent
from program import Program, content
from su3 import HeavyScattering, Scattering, SquarkScattering

PROTON = 2212
SQUARK = 1_000_000
SQRT_S = 3e6
# The mass of the hard state. It is so large that the cutoff, in GeV like it, plays no part. With k_T ordering, a larger
# one is refused for a P_T beyond the PDF grid.
MASS = 3e5
KT_MIN = 1.5
# A short time at a large coupling, since the rate of collinear splittings grows with the time. Only α_s L matters.
ALPHA_S = 0.8
LOGARITHM = 0.5
NO_SPLITTING = 2

LC_PLUS = ""
# Every order of colour, with V_iπ and without.
METHODS = {
    "insertions": ("color.interval = [{ n_delta = 'all' }]", "color.interval = [{ n_delta = 'all', n_ipi = 0 }]"),
    "trajectories": ("color.scheme = 'trajectory'", "color.scheme = 'trajectory'\ncolor.v_ipi = false"),
}


@dataclass(frozen=True)
class Ordering:
    name: str
    # The ordering scale at the start over MASS, and over the limit on k_T.
    start: float
    over_limit: float
    # The shower time in which the k_T of a wide-angle gluon falls by a factor e.
    time_per_logarithm: float


# A wide-angle gluon starts with 2e-4 of the energy. The limit on k_T forbids emission within 0.28 rad of a parton at
# the start, and within 0.17 rad at the end. That spares most events a collinear splitting, and changes ln ψ by 0.01.
LAMBDA = Ordering("lambda", start=math.sqrt(2e-4), over_limit=10, time_per_logarithm=1)
# A slow pair has a small effect, which those cones would shift by 1%. With only two partons to split collinearly, it
# can afford narrower ones.
NARROW = replace(LAMBDA, over_limit=4)
# Here a limit on k_T cannot cut out the collinear splittings, so a later start would leave too few events without one.
KT = Ordering("kt", start=4e-3, over_limit=1, time_per_logarithm=2)


@dataclass(frozen=True)
class Case:
    name: str
    flavors: tuple[int, int, int, int]
    events: int
    # The first point has the rapidity 1. For identical partons its mirror image would be the same point.
    other_rapidity: float = -1.0
    ordering: Ordering = LAMBDA
    # Whether so many events can tell Γ from Γ without its phase.
    shows_phase: bool = True
    # That of the outgoing partons, if they have a mass.
    velocity: float | None = None
    # They then are the squarks of these flavours, and the case tells their Coulomb phase from the massless one.
    has_squarks: bool = False
    # Where insertions are slow, trajectories can afford so many times their events.
    trajectory_factor: int = 1

    def points(self) -> list[Scattering]:
        return [self.point(rapidity) for rapidity in (1.0, self.other_rapidity)]

    def point(self, rapidity: float) -> Scattering:
        if self.velocity is None:
            return Scattering(self.flavors, rapidity)
        kind = SquarkScattering if self.has_squarks else HeavyScattering
        return kind(self.flavors, rapidity, self.velocity)


SQUARKS = Case("u d → ũ d̃", (2, 1, 2, 1), 300_000, ordering=NARROW, velocity=0.2, has_squarks=True)
QUICK_CASES = [Case("u g → u g", (2, 21, 2, 21), 150_000), SQUARKS]
CASES = [
    Case("u g → u g", (2, 21, 2, 21), 400_000),
    Case("u d → u d", (2, 1, 2, 1), 200_000),
    Case("u d̄ → u d̄", (2, -1, 2, -1), 200_000),
    Case("u ū → u ū", (2, -2, 2, -2), 200_000),
    Case("u u → u u", (2, 2, 2, 2), 200_000, other_rapidity=0),
    Case("u ū → d d̄", (2, -2, 1, -1), 100_000, shows_phase=False),
    Case("u ū → g g", (2, -2, 21, 21), 200_000, other_rapidity=0, shows_phase=False),
    Case("g g → u ū", (21, 21, 2, -2), 400_000, other_rapidity=0, shows_phase=False),
    Case("g g → g g", (21, 21, 21, 21), 120_000, other_rapidity=0, shows_phase=False, trajectory_factor=12),
    Case("u d̄ → u d̄", (2, -1, 2, -1), 300_000, ordering=KT, shows_phase=False),
    Case("u ū → t t̄", (2, -2, 6, -6), 200_000, ordering=NARROW, velocity=0.6, shows_phase=False),
    Case("g g → t t̄", (21, 21, 6, -6), 400_000, other_rapidity=0, ordering=NARROW, velocity=0.6, shows_phase=False),
    SQUARKS,
]


def outgoing(point: Scattering) -> tuple[float, float, float]:
    """The momentum along x and z, and the mass, of the first outgoing particle."""
    energy = MASS / 2
    velocity = point.velocity if isinstance(point, HeavyScattering) else 1
    x = velocity * energy / math.cosh(point.rapidity)
    z = velocity * energy * math.tanh(point.rapidity)
    return x, z, energy * math.sqrt(1 - velocity**2)


def start_factor(point: Scattering, ordering: Ordering) -> float:
    """shower.mu_s. It multiplies the limit on k_T with k_T ordering, and otherwise the transverse mass."""
    if ordering.name == "kt":
        return ordering.over_limit
    x, _, mass = outgoing(point)
    return MASS * ordering.start / math.hypot(x, mass)


def hard_event(point: Scattering, kt_max: float) -> RepeatedEvent:
    """Without colour tags, the program gives it the full colour of QCD."""
    energy = MASS / 2
    x, z, mass = outgoing(point)
    a, b, first, second = point.flavors
    particles = [Particle(a, 0, energy), Particle(b, 0, -energy)]
    particles += [Particle(first, x, z, mass=mass), Particle(second, -x, -z, mass=mass)]
    if isinstance(point, SquarkScattering):
        changes = zip(particles, [0, 0, SQUARK, SQUARK], [501, 502, 502, 501], strict=True)
        particles = [replace(old, code=old.code + offset, colors=(tag, 0)) for old, offset, tag in changes]
    return RepeatedEvent((PROTON, PROTON), SQRT_S, particles, kt_max)


def measured_ratio(program: Program, case: Case, colors: str) -> Estimate:
    ordering = case.ordering
    card = f"""
        coupling.fixed = {ALPHA_S}
        shower.ordering = '{ordering.name}'
        shower.kt_min = {KT_MIN}
        shower.max_time = {ordering.time_per_logarithm * LOGARITHM}
        shower.max_splittings = 1
        color.i_max = 'all'
        {colors}
        analysis = [{{ kind = 'summary' }}]
        # The telescoped sum would give this small chance as 1 less the chance of a splitting.
        output.estimator = 'plain'
    """
    kt_max = MASS * ordering.start / ordering.over_limit
    runs = [
        program.run(f"shower.mu_s = {start_factor(point, ordering)}{card}", case.events, hard_event(point, kt_max))
        for point in case.points()
    ]
    first, second = (content(run["summary"], NO_SPLITTING) for run in runs)
    return first / second


def expected_ratio(case: Case, has_phase: bool) -> float:
    first, second = (point.survival(ALPHA_S * LOGARITHM, has_phase) for point in case.points())
    return first / second


def ratio_with_massless_phase(case: Case) -> float:
    points = [point for point in case.points() if isinstance(point, HeavyScattering)]
    first, second = (replace(point, has_coulomb_phase=False).survival(ALPHA_S * LOGARITHM, True) for point in points)
    return first / second


def compare(program: Program, method: str, verdict: Verdict) -> None:
    with_phase, without_phase = METHODS[method]
    for case in QUICK_CASES if program.is_quick else CASES:
        factor = case.trajectory_factor if method == "trajectories" else 1
        measured = measured_ratio(program, replace(case, events=factor * case.events), with_phase)
        print(f"{case.name}, {case.ordering.name} ordering, {method}: {measured}")
        verdict.agrees(measured, expected_ratio(case, has_phase=True), "that of Γ")
        if case.shows_phase:
            verdict.excludes(measured, expected_ratio(case, has_phase=False), "that of Γ without its phase")
        if case.has_squarks:
            verdict.excludes(measured, ratio_with_massless_phase(case), "that of Γ with the phase of massless partons")
        if method == "insertions" and not program.is_quick:
            print(f"  LC+: {measured_ratio(program, case, LC_PLUS)}")
    if not program.is_quick:
        measured = measured_ratio(program, QUICK_CASES[0], without_phase)
        print(f"{QUICK_CASES[0].name}, {method} without V_iπ: {measured}")
        verdict.agrees(measured, expected_ratio(QUICK_CASES[0], has_phase=False), "that of Γ without its phase")


def main() -> None:
    program = Program(__doc__)
    verdict = Verdict()
    for method in METHODS:
        if program.only in (None, method):
            compare(program, method, verdict)
    verdict.exit()


if __name__ == "__main__":
    main()
