#!/usr/bin/env python3
"""The rate of a central jet from Les Houches events with a low scale, against Pythia 8 on the same file."""

import importlib
import importlib.util
import math
import statistics
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from estimates import Estimate, Verdict
from les_houches import DOWN, Particle, RepeatedEvent, quark_pair
from program import Program, content

UP = 2
NEUTRINO = 12
# The limit on k_T. A central jet is above VETO, at |y| < Y_MAX.
SCALE = 30
VETO = 10
Y_MAX = 1
RADIUS = 0.4
# Both showers get these.
ALPHA_S = 0.15
CUTOFF = 2
DENSITIES = Path(__file__).resolve().parent.parent / "data/CT14qed_central/CT14qed_central_0000.dat"
# The two showers have the same soft and collinear limits, and differ by terms of relative order C_A α_s/π = 0.14.
ALLOWED = 0.2

PYTHIA = f"""
    Print:quiet = on
    Beams:frameType = 4
    Random:setSeed = on
    PDF:pSet = LHAGrid1:{DENSITIES}
    PDF:lepton = off
    PartonLevel:MPI = off
    BeamRemnants:primordialKT = off
    HadronLevel:all = off
    SpaceShower:pTmaxMatch = 1
    SpaceShower:alphaSorder = 0
    SpaceShower:alphaSvalue = {ALPHA_S}
    SpaceShower:pT0Ref = 0.5
    SpaceShower:pTmin = {CUTOFF}
    SpaceShower:dipoleRecoil = on
    SpaceShower:QEDshowerByQ = off
    SpaceShower:QEDshowerByL = off
    TimeShower:pTmaxMatch = 1
    TimeShower:alphaSorder = 0
    TimeShower:alphaSvalue = {ALPHA_S}
    TimeShower:pTmin = {CUTOFF}
    TimeShower:QEDshowerByQ = off
"""


@dataclass(frozen=True)
class Case:
    name: str
    event: RepeatedEvent
    # The range of ln P_T that SCALE leaves to a central gluon here, over that in Pythia.
    reach: float = 1


def reach_of_outgoing_quarks() -> float:
    """Here k_T is the gluon's P_T. In Pythia, a quark emits the share s = 1/(1 + exp(∓2y)) with k_T² = P_T²/s.

    For incoming quarks both showers have the latter.
    """
    shares = [1 / (1 + math.exp(2 * Y_MAX * (step + 0.5) / 100)) for step in range(-100, 100)]
    lost = -statistics.fmean(share * math.log(share) for share in shares)
    whole = math.log(SCALE / VETO)
    return whole / (whole - lost)


def in_protons(particles: list[Particle]) -> RepeatedEvent:
    return RepeatedEvent((2212, 2212), 13000, particles, SCALE)


def drell_yan(mass: float) -> RepeatedEvent:
    energy = mass / 2
    quarks = [Particle(UP, 0, energy, (501, 0)), Particle(-UP, 0, -energy, (0, 501))]
    return in_protons([*quarks, Particle(NEUTRINO, energy, 0), Particle(-NEUTRINO, -energy, 0)])


def quark_scattering(pt: float, rapidity: float) -> RepeatedEvent:
    """Each colour crosses to the other side, as it does by a gluon."""
    energy = pt * math.cosh(rapidity)
    z = pt * math.sinh(rapidity)
    incoming = [Particle(UP, 0, energy, (501, 0)), Particle(DOWN, 0, -energy, (502, 0))]
    return in_protons([*incoming, Particle(UP, pt, z, (502, 0)), Particle(DOWN, -pt, -z, (501, 0))])


CASES = [
    Case("u ū → ν ν̄ at 1 TeV", drell_yan(1000)),
    Case("e⁺e⁻ → d d̄ along the beams at 1 TeV", quark_pair(1000, SCALE), reach_of_outgoing_quarks()),
    Case("u d → u d at P_T = 200 GeV and y = ±2", quark_scattering(200, 2)),
]


def pythia_module() -> Any:  # noqa: ANN401
    """PyPI and conda-forge have it under different names."""
    for name in ("pythia8mc", "pythia8"):
        if importlib.util.find_spec(name):
            return importlib.import_module(name)
    sys.exit("this script needs Pythia 8: pip install pythia8mc")


def of_pythia(event: RepeatedEvent, events: int, seed: int) -> Estimate:
    module = pythia_module()
    with tempfile.TemporaryDirectory() as directory:
        path = Path(directory) / "in.lhe"
        event.write(path, events)
        pythia = module.Pythia("", False)
        settings = [*PYTHIA.strip().splitlines(), f"Beams:LHEF = {path}", f"Random:seed = {seed}"]
        if not (all(pythia.readString(line.strip()) for line in settings) and pythia.init()):
            sys.exit("Pythia could not start")
        # Anti-k_T jets of all particles but neutrinos.
        jets = module.SlowJet(-1, RADIUS, VETO, Y_MAX + 4 * RADIUS, 2)
        has_jet = []
        while pythia.next():
            jets.analyze(pythia.event)
            has_jet.append(any(abs(jets.y(jet)) < Y_MAX for jet in range(jets.sizeJet())))
    if len(has_jet) < 0.99 * events:
        sys.exit(f"Pythia showered only {len(has_jet)} of {events} events")
    rate = statistics.fmean(has_jet)
    return Estimate(rate, math.sqrt(rate * (1 - rate) / len(has_jet)))


def of_deductor(program: Program, event: RepeatedEvent, events: int, ordering: str) -> Estimate:
    analysis = f"kind = 'jet-veto', radius = {RADIUS}, pt_min = {VETO}, y = [0, {Y_MAX}]"
    card = f"""
        coupling.fixed = {ALPHA_S}
        shower = {{ ordering = '{ordering}', kt_min = {CUTOFF} }}
        color.scheme = 'lc'
        analysis = [{{ {analysis}, edges = [{VETO - 1}, {VETO + 1}] }}]
    """
    gap = content(program.run(card, events, event)["veto"], 0)
    return Estimate(1 - gap.value, gap.error)


def with_reach(rate: Estimate, reach: float) -> Estimate:
    """The Sudakov exponent grows with the range of ln P_T."""
    gap = 1 - rate.value
    return Estimate(1 - gap**reach, rate.error * reach * gap ** (reach - 1))


def main() -> None:
    program = Program(__doc__)
    verdict = Verdict()
    events = 20_000 if program.is_quick else 100_000
    for case in CASES[:2] if program.is_quick else CASES:
        found = of_pythia(case.event, events, program.seed)
        expected = with_reach(found, case.reach)
        print(f"{case.name}: Pythia has {found}, or {expected} with our k_T")
        for ordering in ("lambda", "kt"):
            rate = of_deductor(program, case.event, events, ordering)
            ratio = rate / expected
            verdict.note(abs(ratio.value - 1) < ALLOWED, f"{ordering} ordering has {rate}, which is {ratio} of that")
    verdict.exit()


if __name__ == "__main__":
    main()
