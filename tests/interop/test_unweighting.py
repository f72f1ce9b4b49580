"""Unweighted files and the columns of colour schemes, as the real Rivet and Pythia take them."""

import math
from pathlib import Path

import pytest
from hadron_runs import DIJETS, NEEDS_PYTHIA, NEEDS_RIVET, QUICK, SUMMARY, run
from test_rivet import of_rivet, read_with_yoda

pytestmark = [NEEDS_RIVET]

CARD = f"""{SUMMARY}hard = {{ pt_min = 500, pt_max = 550 }}
shower.max_time = 3
color = {{ compare = ['lc', 'lc+'], interval = [{{ n_delta = 1, time = 2 }}] }}
"""
HISTOGRAMS = ["/MC_JETS/jet_HT", "/MC_JETS/jet_y_1", "/MC_JETS/jet_pT_3", "/MC_JETS/jets_dphi_12"]
Bins = list[list[float]]


def coarse(bins: Bins, parts: int = 12) -> Bins:
    """Sums over neighbouring bins, each with its error."""
    step = math.ceil(len(bins) / parts)
    rows = [[cell for cell in bins[at : at + step] if cell[1] == cell[1]] for at in range(0, len(bins), step)]
    return [[sum(cell[0] for cell in row), math.hypot(*(cell[1] for cell in row))] for row in rows]


def pulls(first: Bins, second: Bins, factor: float = 1.0) -> list[float]:
    """Of the sums that both know to a fifth."""
    pairs = zip(coarse(first), coarse(second), strict=True)
    filled = [(a, b) for a, b in pairs if 0 < 5 * a[1] < a[0] and 0 < 5 * b[1] < b[0]]
    return [(factor * a[0] - b[0]) / math.hypot(a[1], b[1]) for a, b in filled]


def test_rivet_makes_the_histograms_of_a_weighted_run_from_an_unweighted_file(tmp_path: Path) -> None:
    found = {}
    for seed, (name, keys) in enumerate([("weighted", ""), ("unweighted", "output.unweight = true")]):
        run(tmp_path, CARD + keys, "--events", "3000", "--seed", str(seed), output=name)
        of_rivet(tmp_path, "rivet", "-q", "-a", "MC_JETS", "-o", f"{name}.yoda", f"{name}/events.hepmc")
        found[name] = read_with_yoda(tmp_path / f"{name}.yoda")
    for weight in ("", "[COLOR_LC]", "[COLOR_LCPLUS]"):
        pairs = [[found[name][path + weight]["bins"] for name in found] for path in HISTOGRAMS]
        own = [pull for first, second in pairs for pull in pulls(first, second)]
        assert len(own) > 15 and max(map(abs, own)) < 4, weight
        assert max(pull for first, second in pairs for pull in pulls(first, second, 1.15)) > 4, "15% would not show"


@NEEDS_PYTHIA
def test_unweighted_hadrons_have_equal_weights_and_every_shower_is_in_the_histograms(tmp_path: Path) -> None:
    card = f"{QUICK}{DIJETS}{SUMMARY}run.events = 150\ncolor.compare = ['lc']\noutput.unweight = true\n"
    result = run(tmp_path, card)
    lines = (tmp_path / "out/events.hepmc").read_text().splitlines()
    weights = [abs(float(line.split()[1])) for line in lines if line.startswith("W ") and "NOMINAL" not in line]
    figures = result["unweighting"]
    assert len(weights) == 150 and sum(line.startswith("P ") for line in lines) > 150 * 100
    assert weights.count(pytest.approx(figures["weight"])) == 150 - figures["above_maximum"]
    assert result["hadronization"]["events"] == figures["showers"] > 150
    summary = result["histograms"]["summary"]
    assert summary["schemes"]["lc"]["value"][0] == pytest.approx(figures["weight"], abs=4 * summary["error"][0])
