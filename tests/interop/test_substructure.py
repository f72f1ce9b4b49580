"""Jet substructure and the expressions of the card, against Rivet and FastJet on the same hadrons."""

from pathlib import Path

import fastjet
import numpy as np
import pytest
from hadron_runs import NEEDS_PYTHIA, NEEDS_RIVET, QUICK, run
from test_hadrons import NEUTRINOS, read, stable
from test_rivet import of_rivet
from test_rivet_runs import values

pytestmark = NEEDS_PYTHIA

CARD = f"{QUICK}run.events = 300\nhard = {{ pt_min = 60, pt_max = 100 }}\ncolor.scheme = 'lc'\n"
JETS = "radius = 0.6, cut = 'njets >= 2'"
INSIDE = f"""analysis = [
    {{ kind = 'jet-mass', name = 'm', {JETS}, z_cut = 0.15, beta = 1, edges = [0, 5, 10, 15, 20, 25] }},
    {{ kind = 'jet-shape', name = 's', {JETS}, edges = [0, 0.2, 0.4, 0.6] }},
    {{ kind = 'lund-plane', name = 'l', {JETS}, edges = [0, 0.5, 1, 1.5, 2], ln_kt_edges = [-1, 1, 3] }},
    {{ kind = 'pull-angle', name = 'pull', {JETS}, edges = [0, 0.25, 0.5, 0.75, 1] }},
]
"""


@NEEDS_RIVET
def test_substructure_is_that_of_rivet_and_fastjet(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    of_rivet(tmp_path, "rivet-build", "RivetOwn.so", str(Path(__file__).with_name("OWN_INSIDE.cc")), "-O0")
    monkeypatch.setenv("RIVET_ANALYSIS_PATH", str(tmp_path))
    ours = run(tmp_path, CARD + INSIDE + "output = { events = 'none', rivet = ['OWN_INSIDE'] }")["histograms"]
    theirs = values(tmp_path / "out/rivet.yoda")
    for name in ["m/plain", "m/soft-drop", "s/rho", "s/psi", "l/kt0", "l/kt1", "pull"]:
        assert all(ours[name]["value"]), name
        assert ours[name]["value"] == pytest.approx(theirs[f"/OWN_INSIDE/{name.split('/')[-1]}"], rel=1e-8), name


def test_expressions_have_the_jets_of_fastjet_and_the_neutrinos_of_the_event_file(tmp_path: Path) -> None:
    edges = [0, 200, 400, 13000]
    keys = f"kind = 'custom', pt_min = 10, cut = 'dy(j1, j2) > 1', value = 'mass(j1 + j2)', edges = {edges}"
    means = {"veto": "maxpt(between(j1, j2))", "missing": "pt(met)"}
    tables = ", ".join(f"{{ {keys}, name = '{name}', mean = '{mean}' }}" for name, mean in means.items())
    ours = run(tmp_path, f"{CARD}analysis = [{tables}]")["histograms"]
    rows = []
    for event in read(tmp_path / "out/events.hepmc"):
        visible = [fastjet.PseudoJet(*own.momentum) for own in stable(event) if abs(own.pid) not in NEUTRINOS]
        sequence = fastjet.ClusterSequence(visible, fastjet.JetDefinition(fastjet.antikt_algorithm, 0.4))
        jets = [jet for jet in fastjet.sorted_by_pt(sequence.inclusive_jets(10)) if abs(jet.rap()) < 4.4]
        if len(jets) < 2 or abs(jets[0].rap() - jets[1].rap()) <= 1:
            continue
        low, high = sorted(jet.rap() for jet in jets[:2])
        veto = max((jet.pt() for jet in jets if low < jet.rap() < high), default=0)
        missing = sum(complex(own.momentum.px, own.momentum.py) for own in stable(event) if abs(own.pid) in NEUTRINOS)
        rows.append([(jets[0] + jets[1]).m(), event.weights[0], veto, abs(missing)])
    masses, weights, *amounts = np.array(rows).T
    for name, amount in zip(means, amounts, strict=True):
        expected = (
            np.histogram(masses, edges, weights=weights * amount)[0] / np.histogram(masses, edges, weights=weights)[0]
        )
        assert all(expected) and ours[name]["value"] == pytest.approx(list(expected), rel=1e-8), name
