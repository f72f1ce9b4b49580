"""Other people's programs read what `deductor` (taken from PATH) writes."""

import itertools
import json
import math
import subprocess
from bisect import bisect_right
from pathlib import Path
from typing import Any

import babyyoda
import fastjet
import pyhepmc
import pytest

EVENTS = 1500
ALGORITHMS = {
    "anti-kt": fastjet.antikt_algorithm,
    "kt": fastjet.kt_algorithm,
    "cambridge": fastjet.cambridge_algorithm,
}
CARD = f"""
run.events = {EVENTS}
output.estimator = "plain"
uncertainty.scales = true
color.interval = [{{ n_delta = 1 }}]
analysis = [{", ".join(f'{{ name = "{name}", algorithm = "{name}" }}' for name in ALGORITHMS)}]
"""


def run(directory: Path, *keys: str, card: str = CARD) -> Any:  # noqa: ANN401
    (directory / "card.toml").write_text(card)
    overrides = [word for key in keys for word in ("--set", key)]
    subprocess.run(["deductor", "run", "card.toml", *overrides], cwd=directory, check=True)
    return json.loads((directory / "out/results.json").read_text())


def jet_counts(event: pyhepmc.GenEvent, algorithm: str, edges: list[float]) -> list[int]:
    partons = [fastjet.PseudoJet(*particle.momentum) for particle in event.particles if particle.status == 1]
    sequence = fastjet.ClusterSequence(partons, fastjet.JetDefinition(ALGORITHMS[algorithm], 0.4))
    bins = [bisect_right(edges, jet.pt()) - 1 for jet in sequence.inclusive_jets() if abs(jet.rap()) < 2]
    return [bins.count(index) for index in range(len(edges) - 1)]


@pytest.mark.parametrize(("event_format", "gzip"), [("hepmc3", False), ("hepmc2", False), ("hepmc3", True)])
def test_fastjet_on_the_events_gives_our_histograms(tmp_path: Path, event_format: str, gzip: bool) -> None:
    results = run(tmp_path, f"output.events={event_format}", f"output.gzip={str(gzip).lower()}")
    with pyhepmc.open(tmp_path / f"out/events.hepmc{'.gz' if gzip else ''}") as file:
        events = list(file)
    last = events[-1]
    assert len(events) == EVENTS
    assert last.weight_names[0] == "NOMINAL" and "EXTRA_H1_V0_IPI0" in last.weight_names
    assert last.cross_section.xsec() == pytest.approx(results["cross_section"]["value"])
    if event_format == "hepmc3":
        for index, name in enumerate(last.weight_names):
            assert last.cross_section.xsec(index) == pytest.approx(sum(e.weight(name) for e in events) / EVENTS)
    assert [(beam.pid, beam.momentum.pz) for beam in last.beams] == [(2212, 6500), (2212, -6500)]
    incoming = [particle for particle in last.particles if particle.status == 21]
    assert last.pdf_info.x1 == pytest.approx(incoming[0].momentum.e / 6500)
    assert [child.status for child in incoming[0].children] == [23, 23]

    for algorithm in ALGORITHMS:
        ours = results["histograms"][algorithm]
        edges = ours["edges"]
        counts = [jet_counts(event, algorithm, edges) for event in events]
        for weight, series in [
            ("NOMINAL", ours),
            ("EXTRA_H1_V0_IPI0", ours["orders"]["H1_V0_IPI0"]),
            ("MUR2.0_MUF1.0", ours["variations"]["MUR2.0_MUF1.0"]),
        ]:
            for index, (low, high) in enumerate(zip(edges, edges[1:], strict=False)):
                entries = [e.weight(weight) * n[index] / (high - low) for e, n in zip(events, counts, strict=True)]
                mean = sum(entries) / EVENTS
                error = math.sqrt(sum((entry - mean) ** 2 for entry in entries) / (EVENTS * (EVENTS - 1)))
                assert (mean, error) == pytest.approx((series["value"][index], series["error"][index]), rel=1e-8)


def fastjet_y23(event: pyhepmc.GenEvent, algorithm: str) -> float:
    """Cambridge merges by angle alone, as the generalised k_T algorithm of power 0 does."""
    partons = [fastjet.PseudoJet(*particle.momentum) for particle in event.particles if particle.status == 1]
    if algorithm == "durham":
        sequence = fastjet.ClusterSequence(partons, fastjet.JetDefinition0Param(fastjet.ee_kt_algorithm))
        return float(sequence.exclusive_ymerge_max(2))
    sequence = fastjet.ClusterSequence(partons, fastjet.JetDefinition(fastjet.ee_genkt_algorithm, 4.0, 0.0))
    largest = 0.0
    for count in range(3, len(partons) + 1):
        pairs = itertools.combinations(sequence.exclusive_jets(count), 2)
        first, second = max(pairs, key=lambda pair: fastjet.cos_theta(*pair))
        largest = max(largest, 2 * min(first.e(), second.e()) ** 2 * (1 - fastjet.cos_theta(first, second)))
    return largest / float(sequence.Q2())


def test_fastjet_gives_our_y23(tmp_path: Path) -> None:
    edges = [0.0] + [0.4 * 0.9**step for step in range(80, -1, -1)]
    algorithms = ["cambridge", "durham"]
    analyses = [f"{{ kind = 'y23', name = '{name}', algorithm = '{name}', edges = {edges} }}" for name in algorithms]
    card = f"""
        run.events = {EVENTS}
        hard.process = 'ee'
        shower.kt_min = 1.5
        color.scheme = 'lc'
        analysis = [{", ".join(analyses)}]
    """
    histograms = run(tmp_path, card=card)["histograms"]
    with pyhepmc.open(tmp_path / "out/events.hepmc") as file:
        events = list(file)
    total = sum(event.weight("NOMINAL") for event in events)
    for algorithm in algorithms:
        theirs = [0.0] * (len(edges) - 1)
        for event in events:
            index = bisect_right(edges, fastjet_y23(event, algorithm)) - 1
            theirs[index] += event.weight("NOMINAL") / total / (edges[index + 1] - edges[index])
        assert histograms[algorithm]["value"] == pytest.approx(theirs, rel=1e-8)
    assert histograms["cambridge"]["value"] != pytest.approx(histograms["durham"]["value"])


def test_babyyoda_reads_our_histograms(tmp_path: Path) -> None:
    results = run(tmp_path, "output.events=none")
    objects = babyyoda.read(str(tmp_path / "out/histograms.yoda"))
    for name, ours in results["histograms"].items():
        histogram, edges = objects[f"/{name}"], ours["edges"]
        widths = [high - low for low, high in zip(edges, edges[1:], strict=False)]
        # babyyoda 0.0.8 returns xEdges() of this format in no order, so the edges are taken from the bins.
        assert [(cell.xMin(), cell.xMax()) for cell in histogram.bins()] == list(zip(edges, edges[1:], strict=False))
        bins = list(zip(histogram.bins(), widths, strict=True))
        assert [cell.sumW() / width for cell, width in bins] == pytest.approx(ours["value"], rel=1e-12)
        assert [math.sqrt(cell.sumW2()) / width for cell, width in bins] == pytest.approx(ours["error"], rel=1e-12)
