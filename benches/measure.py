#!/usr/bin/env python3
"""Measure every row of docs/performance.md beside Pythia 8, then run the micro-benchmarks.

The first run fetches Pythia's source from PyPI and compiles it into target/pythia, which takes some minutes.
"""

import argparse
import json
import math
import os
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
BINARY = ROOT / "target/release/deductor"
PYTHIA = ROOT / "target/pythia"
PYTHIA_VERSION = "8.318.0"
SOURCE = PYTHIA / f"pythia8mc-{PYTHIA_VERSION}/pythia8318"

NO_EVENTS = "output.events = 'none'\n"
FULL = "threshold = { enabled = true, n_delta = 1 }\n"
GAP_CARD = """output.events = 'none'
hard = { pt_min = 250, pt_max = 2000 }
analysis = [{ kind = 'gap-fraction', edges = [0, 1, 2, 3, 4, 5, 6], mean_pt = [500, 1000], veto = 30 }]
"""
TRAJECTORY = "color.scheme = 'trajectory'\n"
GAP = """hard.point = { flavors = [2, 1, 2, 1], pt = 500, y1 = 2, y2 = -2 }
shower.max_time = 5
analysis = [{ kind = 'summary' }]
"""


def interval(n_delta: str, more: str = "", length: int = 5) -> str:
    return f"color.interval = [{{ time = {length}, n_delta = {n_delta}{more} }}]\n"


@dataclass
class Run:
    """What one run gave, and what it took."""

    events: int
    cpu: float
    wall: float
    megabytes: float
    values: list[float]
    errors: list[float]
    results: dict[str, Any]

    @property
    def per_event(self) -> float:
        return self.cpu / self.events

    @property
    def cost(self) -> float:
        """CPU seconds for an RMS relative error of 1%."""
        return self.cpu * statistics.fmean((e / v / 0.01) ** 2 for v, e in zip(self.values, self.errors, strict=True))


def run(card: str, events: int, threads: int = 1, seed: int = 1) -> Run:
    with tempfile.TemporaryDirectory() as directory:
        Path(directory, "card.toml").write_text(card)
        command = [str(BINARY), "run", "card.toml", f"--events={events}", f"--threads={threads}", f"--seed={seed}"]
        started = time.perf_counter()
        process = subprocess.Popen(command, cwd=directory, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        wall = time.perf_counter() - started
        if status:
            sys.exit(f"deductor failed on this card:\n{card}")
        results = json.loads(Path(directory, "out/results.json").read_text())
    first = next(iter(results["histograms"].values()))
    cpu = usage.ru_utime + usage.ru_stime
    return Run(events, cpu, wall, usage.ru_maxrss / 1024, first["value"], first["error"], results)


def build_pythia() -> None:
    PYTHIA.mkdir(parents=True, exist_ok=True)
    compiler = ["g++", "-std=c++17", "-O2", "-w", "-DNOPLUGIN", '-DXMLDIR=""', f"-I{SOURCE}/plugins/python/include"]
    if not SOURCE.exists():
        download = ["pip", "download", "--no-deps", "--no-binary=pythia8mc", f"pythia8mc=={PYTHIA_VERSION}"]
        subprocess.run([sys.executable, "-m", *download], cwd=PYTHIA, check=True)
        with tarfile.open(PYTHIA / f"pythia8mc-{PYTHIA_VERSION}.tar.gz") as archive:
            archive.extractall(PYTHIA, filter="data")

    def compile_once(source: Path) -> str:
        target = PYTHIA / f"{source.name}.o"
        if not target.exists():
            subprocess.run([*compiler, "-c", str(source), "-o", str(target)], check=True)
        return str(target)

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        objects = list(pool.map(compile_once, sorted(SOURCE.glob("src/*.cc"))))
    driver = str(ROOT / "benches/pythia_unit.cc")
    subprocess.run([*compiler, driver, *objects, "-ldl", "-lpthread", "-o", str(PYTHIA / "unit")], check=True)


def pythia_unit() -> float:
    grid = ROOT / "data/CT14qed_central/CT14qed_central_0000.dat"
    environment = {**os.environ, "PYTHIA8DATA": str(SOURCE / "share/Pythia8/xmldoc")}
    return float(subprocess.check_output([PYTHIA / "unit", grid, "20000"], env=environment).split()[-1])


def row(work: str, measured: str) -> None:
    print(f"| {work} | {measured} |", flush=True)


def pythia() -> None:
    """A shared machine changes speed, so each row is divided by the mean of P just before and just after it."""
    build_pythia()
    units = [pythia_unit()]

    def beside_pythia(card: str, events: int) -> tuple[Run, float]:
        result = run(NO_EVENTS + card, events)
        units.append(pythia_unit())
        return result, statistics.fmean(units[-2:])

    lc, unit = beside_pythia("color.scheme = 'lc'\nhard.pt_min = 500", 300_000)
    row("leading colour: time per event", f"{lc.per_event * 1e6:.1f} µs = {lc.per_event / unit:.3f} P")
    fixed, unit = beside_pythia("hard.order = 'nlo-fixed'", 3_000_000)
    row("nlo-fixed: cost", f"{fixed.cost:.1f} s = {fixed.cost / unit:,.0f} P")
    row("the unit P", f"{min(units) * 1e6:.0f} to {max(units) * 1e6:.0f} µs")


def targets() -> None:
    """Each figure is the worst of five seeds, and P is measured before and after them."""
    build_pythia()
    units = [pythia_unit()]

    def worst(work: str, card: str, events: int, cost: Callable[[Run], float]) -> float:
        costs = sorted(cost(run(card, events, seed=seed)) for seed in range(201, 206))
        units.append(pythia_unit())
        unit = statistics.fmean(units[-2:])
        row(work, f"{costs[-1]:.0f} s = {costs[-1] / unit:,.0f} P; the median is {costs[2] / unit:,.0f} P")
        return costs[-1] / unit

    def on_gaps(result: Run) -> float:
        return result.cpu * (max(result.errors) / 0.005) ** 2

    def on_jets(result: Run) -> float:
        return result.cost

    worst("gaps to ±0.005: LC", GAP_CARD + "color.scheme = 'lc'", 400_000, on_gaps)
    worst("the same, LC+", GAP_CARD, 300_000, on_gaps)
    worst("the same, N_Δ = 2", GAP_CARD + interval("2"), 150_000, on_gaps)
    worst("jets to 1%: LC+", NO_EVENTS, 150_000, on_jets)
    worst("the same, matched to NLO", NO_EVENTS + "hard.order = 'nlo'", 300_000, on_jets)
    two = worst("Full, N_Δ = 2", NO_EVENTS + FULL + interval("2"), 50_000, on_jets)
    four = worst("Full, N_Δ = 4", NO_EVENTS + FULL + interval("4"), 40_000, on_jets)
    row("N_Δ = 4 over N_Δ = 2", f"{four / two:.1f} times")
    plain = NO_EVENTS + "output.estimator = 'plain'\n" + interval("2")
    worst("plain weights, N_Δ = 2", plain, 25_000, on_jets)
    worst("the same at kt_min = 1.2", plain + "shower.kt_min = 1.2", 15_000, on_jets)
    for length, events in ((3, 80_000), (4, 60_000), (5, 30_000)):
        card = GAP_CARD + interval("'all'", length=length)
        worst(f"gaps to ±0.01, all orders for {length} units", card, events, lambda result: on_gaps(result) / 4)
    row("the unit P", f"{min(units) * 1e6:.0f} to {max(units) * 1e6:.0f} µs")


def trajectories() -> None:
    """P is measured before and after each run."""
    build_pythia()
    units = [pythia_unit()]

    def unit() -> float:
        units.append(pythia_unit())
        return statistics.fmean(units[-2:])

    for links, events in ((2, 60_000), (3, 60_000), (4, 60_000), (5, 20_000), (6, 4_000)):
        # The plain estimator follows every shower to its end.
        card = f"{NO_EVENTS}{TRAJECTORY}output.estimator = 'plain'\nhard.pt_min = 500\ncolor.links = {links}"
        result = run(card, events)
        row(f"{links} links: time per event", f"{result.per_event * 1e6:.0f} µs = {result.per_event / unit():.2f} P")
    gaps = (run(GAP_CARD + TRAJECTORY, 200_000, seed=seed) for seed in range(201, 206))
    costs = sorted(result.cpu * (max(result.errors) / 0.01) ** 2 / unit() for result in gaps)
    row("gaps to ±0.01, trajectories", f"{costs[-1]:,.0f} P; the median is {costs[2]:,.0f} P")
    jets = (run(NO_EVENTS + TRAJECTORY, 60_000, seed=seed) for seed in range(201, 206))
    costs = sorted(result.cost / unit() for result in jets)
    row("jets to 1%, trajectories", f"{costs[-1]:,.0f} P; the median is {costs[2]:,.0f} P")
    row("the unit P", f"{min(units) * 1e6:.0f} to {max(units) * 1e6:.0f} µs")


def scaling() -> None:
    short, four = (run(NO_EVENTS + FULL + interval("4"), events) for events in (6_000, 60_000))
    one_thread, two_threads = (run(interval("2"), 20_000, threads) for threads in (1, 2))
    row("2 threads against 1, event file on, N_Δ = 2", f"{one_thread.wall / two_threads.wall:.2f} times")
    one_thread, two_threads = (run("", 200_000, threads) for threads in (1, 2))
    row("2 threads against 1, event file on, LC+", f"{one_thread.wall / two_threads.wall:.2f} times")
    row("peak memory at N_Δ = 4; at ten times the events", f"{short.megabytes:.0f} MB; {four.megabytes:.0f} MB")
    row("a whole run of one event, default card, one thread", f"{run('', 1).wall:.2f} s")
    plain, varied = (run(NO_EVENTS + keys, 60_000) for keys in ("", "uncertainty.shower = true"))
    row("LC+ with the shower uncertainty against without: time per event", f"{varied.cpu / plain.cpu:.1f} times")
    twice, always = (run(NO_EVENTS + interval("'all'", f", n_re = 0, n_ipi = {n}"), 60_000) for n in ("2", "'all'"))
    ratios = always.per_event / twice.per_event, always.cost / twice.cost
    row("V_iπ to all orders against 2: time per event; cost", f"{ratios[0]:.2f}; {ratios[1]:.2f} times")


def gap() -> None:
    for n_delta in ("0", "1", "2", "3", "4", "'all'"):
        result = run(NO_EVENTS + GAP + interval(n_delta), 25_000)
        value, error = result.values[3], result.errors[3]
        needed = result.cpu * (error / 0.005) ** 2
        row(f"gap fraction, n_delta = {n_delta}", f"{value:.4f} ± {error:.4f}; {needed:.0f} s for ±0.005")


def errors() -> None:
    for name, card, events in (
        ("LC+", NO_EVENTS, 40_000),
        ("N_Δ = 2", NO_EVENTS + interval("2"), 10_000),
        ("gaps, LC+", GAP_CARD, 50_000),
        ("gaps, N_Δ = 2", GAP_CARD + interval("2"), 25_000),
        ("gaps, all orders for 3 units", GAP_CARD + interval("'all'", length=3), 20_000),
        ("gaps, trajectories", GAP_CARD + TRAJECTORY, 30_000),
        ("fixed order", "hard.order = 'nlo-fixed'", 200_000),
        ("matched LC+", NO_EVENTS + "hard.order = 'nlo'", 30_000),
    ):
        runs = [run(card, events, os.cpu_count() or 1, seed) for seed in range(1, 31)]
        scatter = [statistics.stdev(values) for values in zip(*(r.values for r in runs), strict=True)]
        quoted = [math.hypot(*errors) / math.sqrt(30) for errors in zip(*(r.errors for r in runs), strict=True)]
        ratios = [s / q for s, q in zip(scatter, quoted, strict=True)]
        spread = f"{statistics.fmean(ratios):.2f}, and {min(ratios):.2f} to {max(ratios):.2f} by bin"
        row(f"scatter of 30 seeds over the quoted error, {name}", spread)


def micro() -> None:
    subprocess.run(["cargo", "bench", "--features", "internals", "--bench", "micro"], cwd=ROOT, check=True)


def main() -> None:
    parts = {part.__name__: part for part in (targets, pythia, trajectories, scaling, gap, errors, micro)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts, action="append", help="measure only this part")
    chosen = parser.parse_args().only or parts
    subprocess.run(["cargo", "build", "--release", "--locked"], cwd=ROOT, check=True)
    for name in chosen:
        parts[name]()


if __name__ == "__main__":
    main()
