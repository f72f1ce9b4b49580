"""`output.rivet` with the real Rivet, on the hadrons of the real Pythia."""

import csv
import os
import signal
from pathlib import Path

import pytest
from hadron_runs import (
    DIJETS,
    NEEDS_PYTHIA,
    NEEDS_RIVET,
    QUICK,
    deductor,
    drivers,
    has_checkpoint_with_events,
    refusal,
    results,
    run,
    start,
    wait_until,
)
from test_rivet import of_rivet, read_with_yoda, reference_file

pytestmark = [NEEDS_PYTHIA, NEEDS_RIVET]

GAPS = "ATLAS_2011_I917526"
SLICE = f"{GAPS}/d08-x01-y02"
CARD = f"""{QUICK}{DIJETS}run.events = 900
output.rivet = ['{GAPS}']
output.events = 'none'
analysis = [{{ kind = 'gap-fraction', name = '{SLICE}', radius = 0.6, boundary = 'forward-backward', \
mean_pt = [120, 150], edges = {[0.5 * step for step in range(13)]} }}]
"""


def values(file: Path) -> dict[str, list[float]]:
    """Of the finished histograms."""
    objects = read_with_yoda(file).items()
    return {path: [cell[0] for cell in own["bins"]] for path, own in objects if not path.startswith(("/RAW", "/TMP"))}


def assert_same(first: dict[str, list[float]], second: dict[str, list[float]], tolerance: float) -> None:
    assert len(first) > 30
    for path, own in first.items():
        assert own == pytest.approx(second[path], rel=tolerance, nan_ok=True), path


@pytest.fixture(scope="module")
def whole(tmp_path_factory: pytest.TempPathFactory) -> Path:
    directory = tmp_path_factory.mktemp("whole")
    run(directory, CARD, "--threads", "3")
    return directory / "out"


def test_our_gap_fraction_is_that_of_rivet_for_every_weight(tmp_path: Path) -> None:
    bands = "uncertainty = { scales = true, shower = true }\nhadronization.select = 'by-histograms'\n"
    ours = run(tmp_path, CARD + bands, "--events", "1500")["histograms"][SLICE]
    theirs = values(tmp_path / "out/rivet.yoda")
    assert len(ours["variations"]) > 10 and len(set(ours["value"])) > 6
    for weight, series in [("", ours), *((f"[{name}]", own) for name, own in ours["variations"].items())]:
        filled = [0.0 if value != value else value for value in theirs[f"/{SLICE}{weight}"]]
        assert series["value"] == pytest.approx(filled, rel=1e-9), weight
    for prefix in ("", "rivet_"):
        with (tmp_path / f"out/plots/{prefix}{SLICE.replace('/', '_')}.csv").open() as file:
            assert {"data", "scale band", "shower band"} < {row["label"] for row in csv.DictReader(file)}


def test_our_colour_coherence_is_that_of_rivet(tmp_path: Path) -> None:
    """Of partons, since so few events pass. Rivet's bins hold shares, and ours a density."""
    name = "CMS_2013_I1265659"
    edges = read_with_yoda(reference_file(name))[f"/REF/{name}/d01-x01-y02"]["axis"]
    card = f"""{DIJETS}run.events = 5000
        output = {{ events = 'none', estimator = 'plain', rivet = ['{name}'] }}
        analysis = [{{ kind = 'coherence', radius = 0.5, second_eta = [0.8, 2.5], edges = {edges} }}]"""
    ours = run(tmp_path, card)["histograms"]["coherence"]["value"]
    theirs = values(tmp_path / "out/rivet.yoda")[f"/{name}/d01-x01-y02"]
    assert sum(map(bool, ours)) > 12
    assert [value / ours[0] for value in ours] == pytest.approx([value / theirs[0] for value in theirs], rel=1e-3)


def test_rivet_by_itself_finds_the_same_in_the_event_file(tmp_path: Path) -> None:
    """MC_JETS has cross sections, and so shows the normalisation."""
    keys = ["--set", "output.events=hepmc3", "--set", f"output.rivet=['{GAPS}', 'MC_JETS']"]
    run(tmp_path, CARD, "--events", "200", *keys)
    of_rivet(tmp_path, "rivet", "-a", GAPS, "-a", "MC_JETS", "-o", "direct.yoda", "out/events.hepmc")
    ours, direct = values(tmp_path / "out/rivet.yoda"), values(tmp_path / "direct.yoda")
    assert_same(ours, direct, 1e-5)
    assert f"/{GAPS}/d13-x01-y01" in direct.keys() - ours.keys(), "it is wrong for weighted events"


def test_shards_merge_to_the_whole_run(tmp_path: Path, whole: Path) -> None:
    for shard in (0, 1):
        run(tmp_path, CARD, "--threads", "1", "--shard", f"{shard}/2", output=f"shard{shard}")
    assert "cannot put" not in deductor(tmp_path, "merge", "shard0", "shard1", "--output", "merged")
    assert_same(values(whole / "rivet.yoda"), values(tmp_path / "merged/rivet.yoda"), 1e-9)
    deductor(tmp_path, "plot", "merged", "shard0")
    assert f"rivet/{SLICE}" in (tmp_path / "report/report.html").read_text()
    (tmp_path / "shard1/rivet.yoda").write_bytes((tmp_path / "shard0/rivet.yoda").read_bytes())
    assert "does not belong" in deductor(tmp_path, "merge", "shard0", "shard1", "--output", "mixed", status=2)


def test_a_run_whose_rivet_is_killed_resumes_to_the_whole_run(tmp_path: Path) -> None:
    """The run has so many events that its first checkpoint is not its last, even on a fast machine."""
    run(tmp_path, CARD.replace("run.events = 900", "run.events = 4000"), output="whole")
    whole = tmp_path / "whole"
    process = start(tmp_path, "--threads", "1")
    wait_until(lambda: has_checkpoint_with_events(tmp_path / "out"))
    os.kill(drivers(process, "rivet")[0], signal.SIGKILL)
    _, said = process.communicate()
    assert process.returncode == 1 and "Rivet died" in said and "--resume" in said
    deductor(tmp_path, "run", "card.toml", "--resume")
    assert results(tmp_path / "out")["histograms"] == results(whole)["histograms"]
    assert_same(values(whole / "rivet.yoda"), values(tmp_path / "out/rivet.yoda"), 1e-9)


def test_an_analysis_that_cannot_run_is_refused_before_the_first_event(tmp_path: Path) -> None:
    for analysis, fault in [("NO_SUCH", "has no analysis NO_SUCH"), ("ATLAS_2020_I1790256", "another energy")]:
        for others in ("", f"'{GAPS}', "):
            assert fault in refusal(tmp_path, f"{DIJETS}output.rivet = [{others}'{analysis}']")
    assert not (tmp_path / "out").exists()


def test_what_rivet_warns_of_is_passed_on(tmp_path: Path) -> None:
    (tmp_path / "card.toml").write_text("output.rivet = ['MC_XS:TYPO=1']")
    said = deductor(tmp_path, "check", "card.toml")
    assert "warning: Rivet says: Setting the option 'TYPO'" in said and said.count("Rivet says") == 1


def test_a_histogram_that_a_merge_would_spoil_is_left_out(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    """These runs have only partons. The shards differ in their events and their cross sections."""
    of_rivet(tmp_path, "rivet-build", "RivetOwn.so", str(Path(__file__).with_name("OWN_COUNT.cc")), "-O0")
    monkeypatch.setenv("RIVET_ANALYSIS_PATH", str(tmp_path))
    card = f"{DIJETS}run.events = 300\noutput = {{ events = 'none', estimator = 'plain', rivet = ['OWN_COUNT'] }}"
    for shard in ("0/2", "3/5"):
        run(tmp_path, card, "--shard", shard, output=shard[0])
    said = deductor(tmp_path, "merge", "0", "3", "--output", "merged")
    assert "so they are left out: /OWN_COUNT/fragile\n" in said
    assert "/OWN_COUNT/fragile" in values(tmp_path / "0/rivet.yoda")
    cross_section = results(tmp_path / "merged")["cross_section"]["value"]
    assert values(tmp_path / "merged/rivet.yoda") == {"/OWN_COUNT/sound": [pytest.approx(cross_section, rel=1e-9)]}
