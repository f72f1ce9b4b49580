"""What a run does if the real Pythia refuses, rejects, dies or hangs."""

import os
import shutil
import signal
import subprocess
from pathlib import Path

import pytest
from hadron_runs import (
    DIJETS,
    NEEDS_PYTHIA,
    QUICK,
    SUMMARY,
    Results,
    assert_same_histograms,
    deductor,
    drivers,
    has_checkpoint_with_events,
    refusal,
    results,
    run,
    start,
    wait_until,
)

pytestmark = NEEDS_PYTHIA

CARD = f"{QUICK}{DIJETS}{SUMMARY}output.events = 'none'\nhadronization.select = 'all'\n"
LONG = f"{CARD}run.events = 2500\nhadronization.timeout = 1\n"


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory: pytest.TempPathFactory) -> Results:
    return run(tmp_path_factory.mktemp("undisturbed"), LONG)


def start_long_run(directory: Path) -> subprocess.Popen[str]:
    (directory / "card.toml").write_text(LONG)
    process = start(directory, "--threads", "1")
    wait_until(lambda: has_checkpoint_with_events(directory / "out"))
    return process


def test_a_pythia_that_is_killed_or_hangs_changes_no_event(tmp_path: Path, undisturbed: Results) -> None:
    process = start_long_run(tmp_path)
    (first,) = drivers(process, "pythia")
    os.kill(first, signal.SIGSTOP)
    wait_until(lambda: drivers(process, "pythia") not in ([], [first]))
    second = drivers(process, "pythia")[0]
    os.kill(second, signal.SIGKILL)
    _, said = process.communicate()
    assert process.returncode == 0 and "Pythia died or hung" in said
    assert_same_histograms(results(tmp_path / "out"), undisturbed)
    assert not Path(f"/proc/{first}").exists()


def test_a_signal_to_all_processes_of_a_job_stops_it_and_loses_nothing(tmp_path: Path, undisturbed: Results) -> None:
    process = start_long_run(tmp_path)
    for number in [*drivers(process, "pythia"), process.pid]:
        os.kill(number, signal.SIGTERM)
    _, said = process.communicate()
    assert process.returncode == 0 and "partial" in said and "died" not in said
    deductor(tmp_path, "run", "card.toml", "--resume")
    assert_same_histograms(results(tmp_path / "out"), undisturbed)
    assert results(tmp_path / "out")["hadronization"] == undisturbed["hadronization"]


def test_rejected_events_are_counted_and_fail_the_run(tmp_path: Path) -> None:
    said = refusal(tmp_path, f"{CARD}run.events = 20\nhadronization.settings = ['Check:epTolErr = 0']", status=1)
    counts = results(tmp_path / "out")["hadronization"]
    assert counts["rejected"] > 10 and counts["rejected_share"] > 0.1
    assert f"Pythia rejected {counts['rejected']} of 20 events" in said and "momentum not conserved" in said


@pytest.mark.parametrize("shower", ["SpaceShower", "TimeShower"])
def test_radiation_above_the_handover_is_reported(tmp_path: Path, shower: str) -> None:
    """`undisturbed` shows that there is none otherwise."""
    result = run(tmp_path, f"{CARD}run.events = 50\nhadronization.settings = ['{shower}:pTmaxMatch = 2']")
    assert result["hadronization"]["showered_twice"] > 10
    assert any("counted twice" in warning for warning in result["warnings"])


def test_no_emission_is_above_the_handover(undisturbed: Results) -> None:
    assert undisturbed["hadronization"]["showered_twice"] == 0 < undisturbed["hadronization"]["events"]


def test_a_setting_that_pythia_refuses_is_shown_in_the_card(tmp_path: Path) -> None:
    said = refusal(tmp_path, f"{CARD}hadronization.settings = ['Tune:pp = 14', 'Tune:typo = 1']")
    assert "Pythia refuses `Tune:typo = 1`" in said and "card.toml:" in said
    assert not (tmp_path / "out").exists()
    assert "Tune:typo" in deductor(tmp_path, "check", "card.toml", status=2)


def test_settings_that_weight_the_events_are_refused(tmp_path: Path) -> None:
    settings = "['Enhancements:doEnhance = on', 'EnhancedSplittings:List = {fsr:G2QQ=4}']"
    assert "makes Pythia weight the events" in refusal(tmp_path, f"{CARD}hadronization.settings = {settings}")


def test_a_view_of_links_is_found_without_a_cache(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    """As on CVMFS, the PATH has only a link into the installation. And nothing can be written below this home."""
    config = shutil.which("pythia8-config")
    assert config
    (tmp_path / "my view/bin").mkdir(parents=True)
    (tmp_path / "my view/bin/pythia8-config").symlink_to(config)
    others = [own for own in os.environ["PATH"].split(os.pathsep) if not Path(own, "pythia8-config").exists()]
    monkeypatch.setenv("PATH", os.pathsep.join([str(tmp_path / "my view/bin"), *others]))
    monkeypatch.setenv("HOME", os.devnull)
    for name in ("XDG_CACHE_HOME", "PYTHIA8_DIR", "PYTHIA8", "CONDA_PREFIX"):
        monkeypatch.delenv(name, raising=False)
    result = run(tmp_path, f"{CARD}run.events = 5")
    assert result["hadronization"]["events"] == 5 and result["hadronization"]["pythia_version"].startswith("8.")
