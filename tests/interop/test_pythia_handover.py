"""Pythia adds the radiation that we have left to it, and none that we have made."""

import json
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

import pytest
from lhe_samples import Beam, Particle, Sample, text
from pythia_runs import Event, events, module, shower, shower_file, start

CUTOFF = 5.0
# Pythia's showers end below 1 GeV. With hundreds of emissions, the hardest is close to the scale that they start from.
AT_CUTOFF = pytest.approx(0.95 * CUTOFF, abs=0.05 * CUTOFF)
DIJETS = "hard = { pt_min = 100, pt_max = 200 }\nbeams.sqrt_s = 7000\nanalysis = [{ kind = 'summary' }]\n"
PARTONS_ONLY = "HadronLevel:all = off"
# The status codes of what a final-state shower and a further scattering make.
EMITTED, SCATTERED = 51, 33


def test_production_goes_on_below_the_cutoff_and_further_scatterings_start_above_it(tmp_path: Path) -> None:
    count = 800
    shower(tmp_path, f"run.events = {count}\n{DIJETS}")
    scales = defaultdict(list)

    class Watch(module().UserHooks):  # type: ignore[misc]
        def canVetoISREmission(self) -> bool:
            return True

        def canVetoFSREmission(self) -> bool:
            return True

        def doVetoISREmission(self, _: int, event: Event, system: int) -> bool:
            scales["initial", system == 0].append(event.back().scale())
            return False

        def doVetoFSREmission(self, size: int, event: Event, system: int, _: bool) -> bool:
            scales["final", system == 0].append(event[size].scale())
            return False

    watch = Watch()
    pythia = start(tmp_path, PARTONS_ONLY, hooks=watch)
    hard_partons = sum(abs(p.status()) == SCATTERED and p.pT() > CUTOFF for event in events(pythia) for p in event)
    for kind in ("initial", "final"):
        assert max(scales[kind, True]) == AT_CUTOFF
        assert max(scales[kind, False]) > 2 * CUTOFF
    # Pythia alone has 0.9 such scatterings in an event, and the error of this mean is 0.04. From the cutoff, none.
    assert hard_partons / 2 / count == pytest.approx(0.9, abs=0.3)


def first_resonance(event: Event, line: int) -> int:
    """The code of the resonance with which the chain of decays to this line begins, or 0."""
    code = 0
    while line > 0:
        if event[line].isResonance():
            code = event[line].idAbs()
        line = event[line].mother1()
    return code


def hardest_emissions(directory: Path, emitted: int) -> dict[int, float]:
    """By their `first_resonance`."""
    hardest: dict[int, float] = defaultdict(float)
    for event in events(start(directory, PARTONS_ONLY, "PartonLevel:MPI = off", "PartonLevel:ISR = off")):
        for particle in event:
            if abs(particle.status()) == EMITTED and particle.id() == emitted:
                code = first_resonance(event, particle.mother1())
                hardest[code] = max(hardest[code], particle.scale())
    return hardest


def with_higgs_boson(*products: Particle, count: int = 200) -> str:
    beams = (
        Beam(2212, 6500, Particle(2, (501, 0)), (0.03, 0.05)),
        Beam(2212, 6500, Particle(-2, (0, 501)), (0.03, 0.05)),
    )
    return text(Sample(beams, (Particle(23, mass=91.19, products=products), Particle(25, mass=125.0))), count)


def test_a_decay_that_we_left_showers_in_full_beside_one_that_we_showered(tmp_path: Path) -> None:
    shower_file(tmp_path, with_higgs_boson(Particle(1, (502, 0)), Particle(-1, (0, 502))))
    hardest = hardest_emissions(tmp_path, emitted=21)
    assert hardest[23] == AT_CUTOFF
    assert hardest[25] > 4 * CUTOFF


def test_leptons_radiate_in_full_and_partons_still_do_not(tmp_path: Path) -> None:
    """One event in about a hundred has such a photon."""
    electrons = [Particle(code, mass=0.000511) for code in (11, -11)]
    shower_file(tmp_path, with_higgs_boson(*electrons, count=1500))
    assert hardest_emissions(tmp_path, emitted=22)[23] > 2 * CUTOFF
    assert hardest_emissions(tmp_path, emitted=21)[0] == AT_CUTOFF


def test_decayed_top_quarks_with_leptons_stay_below_the_cutoff(tmp_path: Path) -> None:
    def top(sign: int, tags: tuple[int, int]) -> Particle:
        boson = Particle(24 * sign, mass=80.4, products=(Particle(-13 * sign, mass=0.10566), Particle(14 * sign)))
        return Particle(6 * sign, tags, 173.0, (Particle(5 * sign, tags, 4.8), boson))

    beams = tuple(Beam(2212, 6500, Particle(21, tags), (0.05, 0.1)) for tags in [(501, 502), (502, 503)])
    shower_file(tmp_path, text(Sample((beams[0], beams[1]), (top(1, (501, 0)), top(-1, (0, 503)))), 200))
    assert max(hardest_emissions(tmp_path, emitted=21).values()) == AT_CUTOFF


def test_the_decays_of_our_top_quarks_shower_in_full(tmp_path: Path) -> None:
    shower(tmp_path, "run.events = 100\nhard.process = 'ttbar'")
    assert hardest_emissions(tmp_path, emitted=21)[6] > 4 * CUTOFF


def hadronize(directory: Path, events: str | None = None) -> tuple[int, float]:
    """The number of events and their mean weight, in a process of its own that has `events` on its standard input."""
    command = [sys.executable, "-B", str(Path(__file__).with_name("pythia_runs.py"))]
    printed = subprocess.run(command, cwd=directory, input=events, capture_output=True, text=True, check=True).stdout
    count, mean = printed.splitlines()[-1].split()
    return int(count), float(mean)


def mean_weight(events: str) -> float:
    weights = [float(weight) for weight in re.findall(r"<event>\n\S+ \S+ (\S+)", events)]
    return sum(weights) / len(weights)


def test_pythia_has_the_cross_section_of_a_run_that_ends_early(tmp_path: Path) -> None:
    shower(tmp_path, "hard.process = 'ee'\nrun.precision = 0.2\nanalysis = [{ kind = 'thrust', edges = [0.0, 0.5] }]")
    done = json.loads((tmp_path / "out/results.json").read_text())["events"]
    assert done < 100_000
    expected = mean_weight((tmp_path / "out/events.lhe").read_text())
    assert hadronize(tmp_path) == (done, pytest.approx(expected, rel=1e-3))


def test_pythia_takes_every_event_of_a_pipe(tmp_path: Path) -> None:
    module()
    (tmp_path / "card.toml").write_text(f"run.events = 50\noutput = {{ events = 'lhe', file = '-' }}\n{DIJETS}")
    piped = subprocess.run(["deductor", "run", "card.toml"], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert hadronize(tmp_path, piped.stdout) == (50, pytest.approx(mean_weight(piped.stdout), rel=1e-3))
