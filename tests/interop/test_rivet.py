"""`deductor` with Rivet 4 and YODA 2 as they are installed. Both programs are taken from PATH."""

import csv
import json
import os
import re
import shutil
import subprocess
from pathlib import Path
from typing import Any

import pytest

RIVET = shutil.which("rivet")
pytestmark = pytest.mark.skipif(
    RIVET is None and not os.environ.get("DEDUCTOR_REQUIRE_RIVET"),
    reason="Rivet 4 is not on PATH; conda-forge has it",
)

MEASURED = Path(__file__).parents[2] / "configs/measured"
QUICK = ["hard.order=lo", "uncertainty.scales=false", "uncertainty.shower=false", "shower.max_splittings=3"]
CARD = """
run.events = 300
output.events = "none"
shower.max_time = 3
uncertainty.scales = true
color.interval = [{ n_delta = 1 }]
analysis = [{}, { name = "no/such jets/[$]", edges = [6600, 6700] }, { kind = "summary", name = "_own" }]
"""
# For each object of a file with one axis: its edges or labels, and the value and the error of each bin.
READ_WITH_YODA = """
import json, sys, yoda
found = {}
for path, own in yoda.read(sys.argv[1]).items():
    if own.dim() == 2:
        estimate = own if "Estimate" in own.type() else own.mkEstimate()
        bins = [[cell.val(), cell.totalErrAvg()] for cell in estimate.bins()]
        axis = [edge if isinstance(edge, str) else float(edge) for edge in estimate.xEdges()]
        found[path] = {"axis": axis, "bins": bins}
print(json.dumps(found))
"""


def prefix() -> Path:
    assert RIVET, "DEDUCTOR_REQUIRE_RIVET is set, but Rivet is not on PATH"
    return Path(RIVET).resolve().parents[1]


def of_rivet(directory: Path, *command: str) -> subprocess.CompletedProcess[str]:
    """Rivet's scripts need the Python that came with them."""
    environment = {**os.environ, "PATH": f"{prefix() / 'bin'}{os.pathsep}{os.environ['PATH']}"}
    return subprocess.run(command, cwd=directory, env=environment, check=True, capture_output=True, text=True)


def deductor(directory: Path, *arguments: str, statuses: tuple[int, ...] = (0,)) -> str:
    done = subprocess.run(["deductor", *arguments], cwd=directory, capture_output=True, text=True)
    assert done.returncode in statuses, done.stderr + done.stdout
    return done.stdout


def run(directory: Path, card: Path, *arguments: str) -> dict[str, Any]:
    deductor(directory, "run", str(card), *arguments)
    histograms: dict[str, Any] = json.loads((directory / "out/results.json").read_text())["histograms"]
    return histograms


def run_own_card(directory: Path) -> dict[str, Any]:
    (directory / "card.toml").write_text(CARD)
    return run(directory, directory / "card.toml")


def run_shipped_card(directory: Path, name: str) -> dict[str, Any]:
    overrides = [word for key in QUICK for word in ("--set", key)]
    return run(directory, MEASURED / name, "--events", "2000", *overrides)


def read_with_yoda(file: Path) -> dict[str, Any]:
    objects: dict[str, Any] = json.loads(of_rivet(file.parent, "python", "-c", READ_WITH_YODA, str(file)).stdout)
    return objects


def reference_file(analysis: str) -> Path:
    return prefix() / f"share/Rivet/{analysis}.yoda.gz"


def pictures_of_mkhtml(directory: Path) -> set[str]:
    """It exits with 0 whatever happens, so what it prints must tell."""
    done = of_rivet(directory, "rivet-mkhtml", "out/histograms.yoda", "--with-variations", "-o", "html")
    assert not re.search("error|skipping|traceback", done.stdout + done.stderr, re.IGNORECASE), done
    return {str(path.relative_to(directory / "html")) for path in (directory / "html").rglob("*.png")}


def test_mkhtml_draws_every_histogram_without_an_error(tmp_path: Path) -> None:
    histograms = run_own_card(tmp_path)
    copies = {picture for picture in pictures_of_mkhtml(tmp_path) if picture.startswith("DEDUCTOR/")}
    assert len(copies) == len(histograms) == 4


def test_mkhtml_finds_the_data_for_a_shipped_card(tmp_path: Path) -> None:
    run_shipped_card(tmp_path, "aleph-thrust.toml")
    assert pictures_of_mkhtml(tmp_path) == {"ALEPH_2004_I636645/d54-x01-y01.png"}
    assert "MC/Data" in (tmp_path / "html/ALEPH_2004_I636645/d54-x01-y01.py").read_text()


def test_yoda_reads_our_values_and_we_read_what_it_writes_of_them(tmp_path: Path) -> None:
    histograms = run_own_card(tmp_path)
    objects = read_with_yoda(tmp_path / "out/histograms.yoda")
    for name, path in [("jets", "/DEDUCTOR/jets"), ("jets/K", "/jets/K")]:
        values, errors = zip(*objects[path]["bins"], strict=True)
        assert values == pytest.approx(histograms[name]["value"], rel=1e-9)
        assert errors == pytest.approx(histograms[name]["error"], rel=1e-9)
    assert "/DEDUCTOR/jets[EXTRA_DELTA1]" in objects
    of_rivet(tmp_path, "yodamerge", "-o", "again.yoda.gz", "out/histograms.yoda")
    printed = deductor(tmp_path, "compare", "out", "again.yoda.gz", "--histogram", "jets", "--histogram", "jets/K")
    assert printed.count("largest pull 0.0,") == 2


@pytest.mark.parametrize("card", sorted(path.name for path in MEASURED.glob("*.toml")))
def test_a_shipped_card_has_the_names_and_the_bins_of_rivet(tmp_path: Path, card: str) -> None:
    histograms = {name: own for name, own in run_shipped_card(tmp_path, card).items() if name.count("/") == 1}
    (analysis,) = {name.split("/")[0] for name in histograms}
    data = read_with_yoda(reference_file(analysis))
    for name, histogram in histograms.items():
        assert histogram["edges"] == pytest.approx(data[f"/REF/{name}"]["axis"][: len(histogram["edges"])], rel=1e-5)
    # A few events at leading order need not agree with the data.
    printed = deductor(tmp_path, "compare", "out", f"{analysis}.yoda", statuses=(0, 1))
    assert printed.count("chi2 =") == len(histograms), printed


def test_text_axes_are_read_as_yoda_reads_them(tmp_path: Path) -> None:
    analysis = "ALEPH_2004_I636645"
    deductor(tmp_path, "plot", f"{analysis}.yoda")
    objects = read_with_yoda(reference_file(analysis))
    with_text = {path: own for path, own in objects.items() if isinstance(own["axis"][0], str)}
    assert with_text
    for path, theirs in with_text.items():
        with (tmp_path / f"report/plots/{analysis}_{path.rsplit('/', 1)[1]}.csv").open() as file:
            rows = [row for row in csv.DictReader(file) if row["panel"] == "main"]
        ours = [float(row[column]) for row in rows for column in ("x_low", "value", "error")]
        points = zip(theirs["axis"], theirs["bins"], strict=True)
        assert ours == pytest.approx([number for label, cell in points for number in (float(label), *cell)])
