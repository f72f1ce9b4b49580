#!/usr/bin/env python3
"""Checks the handover to Pythia. It needs `deductor`, Pythia, Rivet and `rivet-build` on the PATH.

references  Tracks and jets of LC dijets at 7 TeV, against numbers from a separate driver of Pythia 8.312.
scale       Observables far above the handover, with that at 3 and at 10 GeV, against their shower band.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import rivet_file
from estimates import Estimate, Verdict, difference
from program import Program, content

ANALYSIS = "DEDUCTOR_HANDOVER"
DIJETS = "beams.sqrt_s = 7000\nhadronization.enabled = true\n"
REFERENCE_CARD = f"""{DIJETS}hard = {{ pt_min = 100, pt_max = 200 }}
color.scheme = 'lc'
analysis = [{{ kind = 'summary' }}]
output = {{ events = 'none', rivet = ['{ANALYSIS}'] }}
"""
MEANS = ["tracks", "transverse tracks per unit area", "1 - Psi(0.3)", "jet mass in GeV"]
ERRORS = [0.3, 0.01, 0.001, 0.1]
# By the scale of the handover in GeV.
REFERENCES = {3: [62.9, 1.30, 0.092, 24.0], 5: [62.4, 1.28, 0.090, 23.9], 10: [61.8, 1.25, 0.091, 23.9]}
# The first two, if the multiple interactions start at a handover of 5 GeV and not at the hard scale.
WITH_LOW_START = [57.2, 1.11]

SCALE_CARD = f"""{DIJETS}hard = {{ pt_min = 60, pt_max = 600 }}
analysis = [
  {{ name = 'jets', radius = 0.6, edges = [120, 300] }},
  {{ kind = 'gap-fraction', radius = 0.6, mean_pt = [120, 300], veto = 30, edges = [0, 2, 6] }},
  {{ kind = 'dijet-azimuth', radius = 0.6, leading_pt = [120, 300], edges = [2.0, 2.8] }},
]
"""


def build_analysis(directory: Path) -> None:
    """`rivet-build` needs the compiler that came with it."""
    script = shutil.which("rivet-build") or sys.exit("rivet-build is not on the PATH")
    path = f"{Path(script).parent}{os.pathsep}{os.environ['PATH']}"
    command = [script, "RivetHandover.so", str(Path(__file__).resolve().with_name(f"{ANALYSIS}.cc"))]
    subprocess.run(command, cwd=directory, env={**os.environ, "PATH": path}, capture_output=True, check=True)
    os.environ["RIVET_ANALYSIS_PATH"] = str(directory)


def check_references(program: Program, verdict: Verdict, directory: Path) -> None:
    build_analysis(directory)
    (directory / "card.toml").write_text(REFERENCE_CARD)
    for scale in [5] if program.is_quick else REFERENCES:
        options = [f"--events={2000 if program.is_quick else 8000}", f"--seed={program.seed + scale}", *program.options]
        command = ["deductor", "run", "card.toml", "--force", f"--set=shower.kt_min={scale}", *options]
        subprocess.run(command, cwd=directory, capture_output=True, check=True)
        means = rivet_file.histograms(directory / "out/rivet.yoda")[f"{ANALYSIS}/means"]
        for index, name in enumerate(MEANS):
            ours, reference = content(means, index), REFERENCES[scale][index]
            print(f"handover at {scale} GeV, {name}: {ours}")
            with_both_errors = difference(ours, Estimate(0, ERRORS[index]))
            verdict.agrees(with_both_errors, reference, "the reference")
            if scale == 5 and index < len(WITH_LOW_START):
                verdict.excludes(with_both_errors, WITH_LOW_START[index], "multiple interactions from the handover")


def check_scale(program: Program, verdict: Verdict) -> None:
    low, high = (program.run(f"{SCALE_CARD}shower.kt_min = {scale}\n", 100_000) for scale in (3, 10))
    banded = program.run(f"{SCALE_CARD}uncertainty.shower = true\n", 25_000)
    for name in ("jets", "gap", "azimuth"):
        band = banded[name]["bands"]["shower"]
        for index, (bottom, top) in enumerate(zip(band["low"], band["high"], strict=True)):
            shift = difference(content(high[name], index), content(low[name], index))
            print(f"{name}, bin {index}: {content(low[name], index)} at 3 GeV, and {shift} more at 10 GeV")
            verdict.note(abs(shift.value) < (top - bottom) / 2, f"within half of the band, {bottom:.4f} to {top:.4f}")


def main() -> None:
    program, verdict = Program(__doc__), Verdict()
    if program.only in (None, "references"):
        with tempfile.TemporaryDirectory() as directory:
            check_references(program, verdict, Path(directory))
    if program.only == "scale" or (program.only is None and not program.is_quick):
        check_scale(program, verdict)
    verdict.exit()


if __name__ == "__main__":
    main()
