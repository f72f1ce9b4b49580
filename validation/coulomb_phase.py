#!/usr/bin/env python3
"""How much V_iπ² can change the jet cross section, and how much it should.

V_iπ radiates nothing. It only turns the colour state, and with it the pattern of later radiation. Its effect is about

    (the effect of turning the Born colour wholly into a t-channel singlet) × (how far V_iπ² turns it that way).

The first factor is measured in LC, with no insertion, for each stretch of shower time. The second comes from explicit
SU(3) matrices. The product is set beside the term V_iπ² of the program, on the same Born events.
"""

import functools
import json
import re
import tempfile
from dataclasses import dataclass
from pathlib import Path

import dijet_events
import numpy as np
from dijet_events import CHANNELS, Dijet
from estimates import Estimate, Verdict
from numpy.typing import NDArray
from program import Program, Results
from su3 import GLUON, Scattering

Array = NDArray[np.float64]

EDGES = [300, 400, 500, 600, 800, 1000, 1250, 1500, 1750, 2000, 2500, 3000, 3500]
Y_MAX = 2
MU_S = 1.5
# V_iπ acts for so many units of shower time, as in the paper.
INTERVAL = 5
# The stretches of the shower end at these times. The last is beyond its end.
TIMES = [1, 2, 3, 4, INTERVAL, 100]
PAPERS_EFFECT = 0.03
PDF_INFO = Path(__file__).parent.parent / "data/CT14qed_central/CT14qed_central.info"

# Its jets only steer the sampling. They cover the Born states that a shower can move into the bins.
BORN_CARD = f"""
shower.max_splittings = 0
analysis = [{{ edges = {[150, 200, 250, *EDGES]}, y_max = {Y_MAX + 0.5} }}]
"""


def coupling(scales: Array) -> Array:
    lists = dict(re.findall(r"(AlphaS_Qs|AlphaS_Vals): (\[.*\])", PDF_INFO.read_text()))
    return np.asarray(
        np.interp(np.log(scales), np.log(json.loads(lists["AlphaS_Qs"])), json.loads(lists["AlphaS_Vals"]))
    )


def phase(pts: Array, time: float) -> Array:
    """The φ in exp(-iφ T_a·T_b): 2∫α_s dt by Eq. (9), where α_s is at the scale μ_s exp(-t/2)."""
    steps = (np.arange(10) + 0.5) * time / 10
    return np.asarray(2 * time * coupling(MU_S * np.outer(pts, np.exp(-steps / 2))).mean(axis=1))


@functools.cache
def rotation(scattering: Scattering | None) -> float:
    """The share of ⟨T_t²⟩ that the order φ² takes away, over φ². T_t² is the squared charge in the t-channel.

    A share of 1 would be a singlet. T_s² commutes with V_iπ, so this is all that a first soft gluon sees of the phase.
    """
    if scattering is None:
        return 0.0
    casimir = 3 if scattering.flavors[0] == GLUON else 4 / 3

    def charge(bra: NDArray[np.complex128], ket: NDArray[np.complex128]) -> float:
        return float(np.vdot(bra, 2 * casimir * ket + 2 * scattering.exchange(0, 2, ket)).real)

    before = 0.0
    change = 0.0
    for amplitude in scattering.amplitudes():
        once = scattering.exchange(0, 1, amplitude)
        twice = scattering.exchange(0, 1, once)
        before += charge(amplitude, amplitude)
        change += charge(once, once) - charge(amplitude, twice)
    return -change / before


def rotations(events: list[Dijet], spectrum: Array) -> list[float]:
    """In the middle of each stretch, on average over the Born jets. Each bin of the whole `spectrum` counts alike."""
    inside = [event for event in events[:20_000] if EDGES[0] < event.pt() < EDGES[-1]]
    pts = np.array([event.pt() for event in inside])
    jets = np.array([event.weight * sum(abs(event.rapidity(jet)) < Y_MAX for jet in (2, 3)) for event in inside])
    weights = jets / spectrum[np.digitize(pts, EDGES) - 1]
    shares = np.array([rotation(event.in_t_channel()) for event in inside])
    middles = [min((start + end) / 2, INTERVAL) for start, end in zip([0, *TIMES], TIMES, strict=False)]
    return [float(np.average(shares * phase(pts, time) ** 2, weights=weights)) for time in middles]


def spectrum_of(results: Results, column: str = "sum") -> Array:
    """The jets by bin, in pb. Row 0 is from all events, and each further row lacks one group of them."""
    groups = results["sums"]["groups"]
    sums = np.reshape(groups[column], (-1, len(groups["events"])))[1:].T
    counts = np.array(groups["events"])
    without_group = (sums.sum(axis=0) - sums) / (counts.sum() - counts)[:, np.newaxis]
    return np.vstack([sums.sum(axis=0) / counts.sum(), without_group])


def mean_ratio(change: Array, spectrum: Array) -> Estimate:
    """Over the bins. The jackknife takes account of the events that the runs share."""
    ratios = (change / spectrum).mean(axis=1)
    return Estimate(float(ratios[0]), float(np.sqrt((len(ratios) - 2) * ratios[1:].var())))


@dataclass
class Channel:
    """Spectra of jets, as `spectrum_of` gives them."""

    in_lc: Array
    in_lc_plus: Array
    # What singlet colour adds in each stretch.
    gains: list[Array]
    # The term V_iπ².
    inserted: Array


def measure(program: Program, events: list[Dijet], drawn_from: int) -> Channel:
    with tempfile.TemporaryDirectory() as name:
        born, singlet = Path(name, "born.lhe"), Path(name, "singlet.lhe")
        dijet_events.write(born, events, drawn_from)
        dijet_events.write(singlet, [event.as_singlet() for event in events], drawn_from)

        def shower(file: Path, color: str, keys: str) -> Results:
            hard = f"process = 'lhe', file = {json.dumps(str(file))}, color = '{color}', shower_scale = 'pt'"
            return program.results(f"hard = {{ {hard} }}\nanalysis = [{{ edges = {EDGES} }}]\n{keys}\n", len(events))

        def in_lc(file: Path) -> list[Array]:
            return [spectrum_of(shower(file, "file", f"color.scheme = 'lc'\nshower.max_time = {t}")) for t in TIMES]

        usual = in_lc(born)
        gains = np.diff(np.subtract(in_lc(singlet), usual), axis=0, prepend=0)
        results = shower(born, "rebuild", f"color.interval = [{{ time = {INTERVAL}, n_delta = 2, n_re = 0 }}]")
    leading = spectrum_of(results, "leading")
    return Channel(usual[-1], leading, list(gains), spectrum_of(results) - leading)


def per_cent(estimate: Estimate) -> str:
    return f"({100 * estimate.value:.2f} ± {100 * estimate.error:.2f})%"


def main() -> None:
    program = Program(__doc__)
    count = 30_000 if program.is_quick else 1_000_000
    with tempfile.TemporaryDirectory() as name:
        program.write_events(BORN_CARD, count, Path(name, "born.lhe"))
        events = list(dijet_events.read(Path(name, "born.lhe")))
    by_channel = {name: [event for event in events if event.channel() == name] for name in CHANNELS}
    channels = {name: measure(program, own, count) for name, own in by_channel.items()}
    in_lc = np.sum([own.in_lc for own in channels.values()], axis=0)
    in_lc_plus = np.sum([own.in_lc_plus for own in channels.values()], axis=0)

    print("All are changes of the whole jet cross section, on average over its bins.")
    product = np.zeros_like(in_lc)
    for name, own in channels.items():
        turned = rotations(by_channel[name], in_lc[0])
        own_product = np.sum([gain * share for gain, share in zip(own.gains, turned, strict=True)], axis=0)
        product += own_product
        print(f"{name}, which gives {100 * mean_ratio(own.in_lc, in_lc).value:.0f}% of the jets:")
        for time, gain, share in zip(TIMES, own.gains, turned, strict=True):
            print(f"  up to t = {time}: a singlet adds {per_cent(mean_ratio(gain, in_lc))}, turned by {share:.3f}")
        print(f"  singlet: {per_cent(mean_ratio(np.sum(own.gains, axis=0), in_lc))}")
        print(f"  product: {per_cent(mean_ratio(own_product, in_lc))}")
        print(f"  V_iπ²:   {per_cent(mean_ratio(own.inserted, in_lc_plus))}")
    bound = mean_ratio(np.sum([own.gains for own in channels.values()], axis=(0, 1)), in_lc)
    expected = mean_ratio(product, in_lc)
    inserted = np.sum([own.inserted for own in channels.values()], axis=0)
    print(f"all: singlet {per_cent(bound)}, product {per_cent(expected)}", end=", ")
    print(f"V_iπ² {per_cent(mean_ratio(inserted, in_lc_plus))}")

    verdict = Verdict()
    verdict.agrees(mean_ratio(inserted * in_lc / in_lc_plus - product, in_lc), 0, "V_iπ² less the product")
    verdict.excludes(expected, PAPERS_EFFECT, "the product against the paper's effect")
    verdict.exit()


if __name__ == "__main__":
    main()
