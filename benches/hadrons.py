#!/usr/bin/env python3
"""Measure the tables on hadrons of docs/performance.md, in about 15 minutes of CPU.

It needs `deductor` and `pythia8-config` on the PATH.
"""

import argparse
import json
import os
import shlex
import shutil
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

HADRONS = "hadronization.enabled = true\n"
NO_EVENTS = "output.events = 'none'\n"
GAP = "kind = 'gap-fraction'\nradius = 0.6\nmean_pt = [90, 120]\n"
GAP_CARD = f"""{HADRONS}{NO_EVENTS}beams.sqrt_s = 7000
hard = {{ pt_min = 45, pt_max = 240 }}
[[analysis]]
name = 'halves'
{GAP}edges = {[0.5 * step for step in range(13)]}
[[analysis]]
name = 'units'
{GAP}edges = {list(range(7))}
"""
# Each takes about five minutes.
GAP_RUNS = {"color.scheme = 'trajectory'\n": 400_000, "color.interval = [{ n_delta = 2 }]\n": 280_000}
EVENTS = 2000


def run(card: str, events: int) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as directory:
        Path(directory, "card.toml").write_text(card)
        command = ["deductor", "run", "card.toml", f"--events={events}", "--threads=1", "--seed=2"]
        subprocess.run(command, cwd=directory, capture_output=True, check=True)
        results: dict[str, Any] = json.loads(Path(directory, "out/results.json").read_text())
    return results


def per_event(card: str) -> float:
    """In ms, without the start."""
    long, short = (float(run(card, events)["cpu_seconds"]) for events in (EVENTS + 1, 1))
    return 1e3 * (long - short) / EVENTS


def config(*options: str) -> str:
    return subprocess.check_output(["pythia8-config", *options], text=True).strip()


def build_alone(program: Path) -> None:
    compiler = shutil.which("c++", path=config("--bindir")) or "c++"
    source = str(Path(__file__).with_name("pythia_alone.cc"))
    flags = shlex.split(config("--cxxflags", "--ldflags"))
    subprocess.run([compiler, source, "-o", str(program), "-w", *flags], check=True)


def alone(program: Path, *settings: str) -> float:
    """In ms."""
    environment = {**os.environ, "PYTHIA8DATA": config("--xmldoc")}
    return 1e3 * float(subprocess.check_output([program, str(EVENTS), *settings], env=environment).split()[-1])


def events() -> None:
    """A shared machine changes speed, so the two programs run side by side."""
    with tempfile.TemporaryDirectory() as directory:
        program = Path(directory, "alone")
        build_alone(program)
        for energy, low, high in ((7000, 100, 200), (13000, 500, 550)):
            settings = [f"Beams:eCM={energy}", f"PhaseSpace:pTHatMin={low}", f"PhaseSpace:pTHatMax={high}"]
            card = f"{HADRONS}beams.sqrt_s = {energy}\nhard = {{ pt_min = {low}, pt_max = {high} }}\n"
            card += f"hadronization.select = 'all'\nanalysis = [{{ edges = [{low}, {high}] }}]\n"
            for name, keys, of_pythia in (
                ("no event file", NO_EVENTS, settings),
                ("the same, Pythia without its check", NO_EVENTS, [*settings, "Check:history=off"]),
                ("HepMC3 written", "", settings),
            ):
                with ThreadPoolExecutor(1) as pool:
                    theirs = pool.submit(alone, program, *of_pythia)
                    ours = per_event(card + keys)
                print(f"{energy} GeV, {name}: {ours:.2f} ms = {ours / theirs.result():.2f} times Pythia", flush=True)


def gaps() -> None:
    for keys, count in GAP_RUNS.items():
        results = run(keys + GAP_CARD, count)
        seconds = results["cpu_seconds"]
        print(f"{keys.strip()}: {seconds:.0f} s, {results['hadronization']['events']} events hadronised")
        for name in ("halves", "units"):
            errors = [error * (seconds / 600) ** 0.5 for error in results["histograms"][name]["error"]]
            print(f"  {name}, scaled to ten minutes:", *(f"{error:.4f}" for error in errors), flush=True)


def main() -> None:
    parts = {part.__name__: part for part in (events, gaps)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts, action="append", help="measure only this part")
    for name in parser.parse_args().only or parts:
        parts[name]()


if __name__ == "__main__":
    main()
