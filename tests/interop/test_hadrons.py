"""`[hadronization]` with the real Pythia: the event file and the histograms."""

import math
from pathlib import Path

import fastjet
import numpy as np
import pyhepmc
import pytest
from hadron_runs import DIJETS, HADRONS, NEEDS_PYTHIA, QUICK, SUMMARY, assert_same_histograms, deductor, results, run
from lhe_samples import Beam, Particle, Sample, text

pytestmark = NEEDS_PYTHIA

EVENTS = 30
NEUTRINOS = (12, 14, 16)
HARD_OUTGOING = 23
BANDS = "uncertainty = { scales = true, shower = true }\n"


def read(path: Path) -> list[pyhepmc.GenEvent]:
    with pyhepmc.open(path) as file:
        return list(file)


def stable(event: pyhepmc.GenEvent) -> list[pyhepmc.GenParticle]:
    return [particle for particle in event.particles if particle.status == 1]


def total(particles: list[pyhepmc.GenParticle]) -> list[float]:
    return [sum(particle.momentum[axis] for particle in particles) for axis in range(4)]


def assert_whole_and_hadronised(event: pyhepmc.GenEvent) -> None:
    beams = [particle for particle in event.particles if particle.status == 4]
    assert total(stable(event)) == pytest.approx(total(beams), abs=1e-2)
    assert all(abs(particle.pid) > 8 and particle.pid != 21 for particle in stable(event))
    assert all(bool(particle.children) != (particle.status == 1) for particle in event.particles)
    assert any(particle.pid == 111 and particle.status == 2 for particle in event.particles)


@pytest.mark.parametrize(
    "card",
    [
        f"{HADRONS}{DIJETS}{BANDS}color.interval = [{{ n_delta = 2 }}]",
        f"{QUICK}hard.order = 'nlo'\ncolor.scheme = 'trajectory'\noutput.events = 'hepmc2'",
        f"{QUICK}hard.point = {{}}\nshower.kt_min = 2\ncolor.interval = [{{ n_delta = 1 }}]",
        f"{QUICK}hard = {{ process = 'drell-yan', order = 'nlo' }}\nbeams.hadrons = 'ppbar'",
        f"{QUICK}hard.process = 'ttbar'\ncolor.scheme = 'lc'\nshower.ordering = 'kt'",
        f"{HADRONS}hard = {{ process = 'ee', order = 'nlo' }}",
    ],
)
def test_every_process_gives_hadrons_with_the_weights_of_its_partons(tmp_path: Path, card: str) -> None:
    card = f"run.events = {EVENTS}\n{SUMMARY}{card}"
    result = run(tmp_path, card)
    run(tmp_path, card, "--set", "hadronization.enabled=false", output="partons")
    events, partons = read(tmp_path / "out/events.hepmc"), read(tmp_path / "partons/events.hepmc")
    assert [event.event_number for event in events] == [own.event_number for own in partons if any(own.weights)]
    assert events[0].weight_names == partons[0].weight_names
    for event in events:
        assert_whole_and_hadronised(event)
    mean = sum(event.weights[0] for event in events) / EVENTS
    assert result["histograms"]["summary"]["value"][0] == pytest.approx(mean, rel=1e-9)
    assert result["histograms"]["summary/partons"]["value"][0] == pytest.approx(mean, rel=1e-9)
    assert [result["hadronization"][count] for count in ("rejected", "showered_twice")] == [0, 0]


def test_jets_are_those_that_fastjet_finds_in_the_event_file(tmp_path: Path) -> None:
    edges = [5, 10, 20, 40, 80, 400]
    result = run(tmp_path, f"run.events = 400\n{HADRONS}{DIJETS}analysis = [{{ y_max = 4, edges = {edges} }}]")
    expected = np.zeros(len(edges) - 1)
    for event in read(tmp_path / "out/events.hepmc"):
        visible = [fastjet.PseudoJet(*own.momentum) for own in stable(event) if abs(own.pid) not in NEUTRINOS]
        sequence = fastjet.ClusterSequence(visible, fastjet.JetDefinition(fastjet.antikt_algorithm, 0.4))
        momenta = [jet.pt() for jet in sequence.inclusive_jets() if abs(jet.rap()) < 4]
        expected += event.weights[0] * np.histogram(momenta, edges)[0]
    histograms = result["histograms"]
    assert histograms["jets"]["value"] == pytest.approx(list(expected / np.diff(edges) / 400), rel=1e-9)
    # The underlying event doubles the softest jets, ± 0.1. Without it the factor is 0.96.
    assert histograms["jets"]["value"][0] > 1.5 * histograms["jets/partons"]["value"][0]
    assert "jets/hadrons-over-partons" in (tmp_path / "out/report.html").read_text()


def test_the_leptons_of_the_hard_process_are_dressed_and_in_no_jet(tmp_path: Path) -> None:
    analyses = "[{ kind = 'drell-yan', mass_edges = [10, 80, 120] }, { kind = 'summary' }]"
    card = f"run.events = 600\n{QUICK}hard.process = 'drell-yan'\ncolor.scheme = 'lc'\nanalysis = {analyses}\n"
    histograms = run(tmp_path, card + "output.events = 'none'\nhadronization.select = 'all'")["histograms"]
    # Photons outside the cone take about 5% of the pairs out of the peak, ± 1%. Bare electrons would lose over 15%.
    assert 0.88 < histograms["pair/mass"]["value"][1] / histograms["pair/mass/partons"]["value"][1] < 0.99
    weight, *_, jets, _, _ = histograms["summary"]["value"]
    assert jets / weight < 0.4, "with the leptons there would be more than one"


def test_decayed_top_quarks_are_found_with_their_b_jets(tmp_path: Path) -> None:
    analyses = "[{ kind = 'top-pair', mass_edges = [300, 13000] }, { kind = 'jet-veto', b_jets = 2 }]"
    card = f"run.events = 100\n{QUICK}hard.process = 'ttbar'\noutput.events = 'none'\nanalysis = {analyses}\n"
    histograms = run(tmp_path, card + "hadronization.settings = ['24:onMode = off', '24:onIfAny = 11']")["histograms"]
    assert histograms["tops/mass"]["value"] == pytest.approx(histograms["tops/mass/partons"]["value"], rel=1e-9)
    # About half of the events have no further jet, ± 0.1. If the b jets or the leptons could veto, hardly any would.
    assert 0.25 < histograms["veto"]["value"][0] < 0.8


def test_c_and_b_reach_pythia_with_their_masses_in_a_matched_run(tmp_path: Path) -> None:
    run(tmp_path, f"run.events = 100\n{HADRONS}hard = {{ process = 'ee', order = 'nlo' }}")
    quarks = [own for event in read(tmp_path / "out/events.hepmc") for own in event.particles]
    for code, mass in [(4, 1.5), (5, 4.8)]:
        masses = [own.momentum.m() for own in quarks if own.status == HARD_OUTGOING and abs(own.pid) == code]
        assert len(masses) > 10 and masses == pytest.approx([mass] * len(masses), rel=1e-6)


def test_a_file_with_decays_and_a_model_of_its_own(tmp_path: Path) -> None:
    beams = [Beam(2212, 6500, Particle(*gives), (0.1, 0.2)) for gives in [(2, (501, 0)), (-2, (0, 501))]]
    boson = Particle(23, mass=91.19, products=(Particle(5, (502, 0)), Particle(-5, (0, 502))))
    model = (
        "BLOCK QNUMBERS 9000005 # x\n 1 0\n 2 1\n 3 1\n 4 0\nBLOCK MASS\n 9000005 300\nDECAY 9000005 1\n 1.0 2 22 22"
    )
    sample = Sample((beams[0], beams[1]), (boson, Particle(9000005, mass=300.0)), f"<slha>\n{model}\n</slha>\n")
    (tmp_path / "in.lhe").write_text(text(sample, EVENTS))
    result = run(tmp_path, f"{QUICK}{SUMMARY}hard = {{ process = 'lhe', file = 'in.lhe' }}")
    events = read(tmp_path / "out/events.hepmc")
    assert len(events) == EVENTS and result["hadronization"]["showered_twice"] == 0
    for event in events:
        assert_whole_and_hadronised(event)
        *_, last = (particle for particle in event.particles if particle.pid == 9000005)
        assert [child.pid for child in last.children] == [22, 22]


def test_threads_and_shards_change_nothing(tmp_path: Path) -> None:
    card = f"run.events = 70\n{HADRONS}{DIJETS}{SUMMARY}"
    whole = run(tmp_path, card, "--threads", "3")
    for shard in (0, 1):
        run(tmp_path, card, "--threads", "1", "--shard", f"{shard}/2", output=f"shard{shard}")
    deductor(tmp_path, "merge", "shard0", "shard1", "--output", "merged")
    merged = results(tmp_path / "merged")
    assert_same_histograms(whole, merged)
    assert merged["hadronization"]["events"] == whole["hadronization"]["events"] == 70

    def particles(directory: str) -> list[str]:
        return [line for line in (tmp_path / directory / "events.hepmc").read_text().splitlines() if line[:2] == "P "]

    assert particles("out") == particles("shard0") + particles("shard1")


def test_sparing_pythia_most_events_changes_no_mean(tmp_path: Path) -> None:
    """Pythia only showers here, which is quick. Without their raised weights, the chosen events would give a fifth."""
    card = f"""{QUICK}{DIJETS}output.events = 'none'
        hadronization.settings = ['HadronLevel:all = off']
        color.interval = [{{ n_delta = 1, time = 2 }}]
        analysis = [{{ edges = [100, 130, 200] }}]"""
    some = run(tmp_path, card, "--events", "20000")
    every = run(tmp_path, card, "--events", "6000", "--seed", "2", "--set", "hadronization.select=all", output="all")
    assert some["hadronization"]["events"] < 0.25 * 20000 and every["hadronization"]["events"] > 0.9 * 6000
    for name in ("jets", "jets/partons"):
        first, second = some["histograms"][name], every["histograms"][name]
        for index in range(2):
            error = math.hypot(first["error"][index], second["error"][index])
            assert error < 0.08 * first["value"][index]
            assert abs(first["value"][index] - second["value"][index]) < 4 * error


def test_a_file_of_chosen_events_has_their_raised_weights(tmp_path: Path) -> None:
    result = run(tmp_path, f"run.events = 200\n{QUICK}{DIJETS}{SUMMARY}hadronization.select = 'by-histograms'")
    weights = [event.weights[0] for event in read(tmp_path / "out/events.hepmc")]
    assert len(weights) == result["hadronization"]["events"] < 100
    assert sum(weights) / 200 == pytest.approx(result["histograms"]["summary"]["value"][0], rel=1e-9)


def test_bands_and_a_goal_of_precision(tmp_path: Path) -> None:
    """Hardly any partons above this cutoff have the thrust of the first bin, and the run does not wait for them."""
    card = f"""{HADRONS}run.precision = 0.2
        uncertainty.shower = true
        hard.process = 'ee'
        shower.kt_min = 10
        output.events = 'none'
        analysis = [{{ kind = 'thrust', edges = [0.005, 0.011, 0.1, 0.3] }}]"""
    result = run(tmp_path, card)
    hadrons = result["histograms"]["thrust"]
    partons = result["histograms"]["thrust/partons"]
    assert result["events"] < 20000 and partons["error"][0] >= 0.2 * abs(partons["value"][0])
    assert all(0 < error < 0.2 * value for value, error in zip(hadrons["value"], hadrons["error"], strict=True))
    band = hadrons["bands"]["shower"]
    assert 0.5 * hadrons["value"][2] < band["low"][2] < 0.97 * band["high"][2] < 2 * hadrons["value"][2]
