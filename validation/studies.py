"""The measurements of docs/measured.md: their cards, and the bins that each row of a table averages over."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto
from itertools import pairwise


class Mean(Enum):
    """How a row sets our bins against the data."""

    # All bins count alike.
    RATIO = auto()
    RATIO_OF_SUMS = auto()
    # Bins count by the inverse squares of the data's errors.
    DIFFERENCE = auto()


@dataclass(frozen=True)
class Row:
    """The bins of some histograms whose centres lie in a range."""

    label: str
    histograms: list[str]
    low: float
    high: float


@dataclass(frozen=True)
class Study:
    card: str
    analysis: str
    events: int
    rows: list[Row]
    mean: Mean
    keys: tuple[str, ...] = ()


def rows(label: str, tables: Iterable[int], edges: list[float], axes: str = "x01-y01") -> list[Row]:
    names = [f"d{table:02}-{axes}" for table in tables]
    return [Row(f"{label}, {low:.3g} to {high:.3g}", names, low, high) for low, high in pairwise(edges)]


HADRONS = ("hadronization.enabled=true", "shower.kt_min=5")
JET_EDGES = [97.0, 220, 548, 1248, math.inf]
GAPS = [0.0, 2, 4, 6]
AZIMUTHS = [math.radians(degrees) for degrees in (90, 120, 150, 170, 180)]
BETAS = [math.radians(degrees) for degrees in (0, 60, 120, 180)]
RADII = [0, 0.1, 0.3, 0.6]
LN_1_OVER_Z = [0.69, 2.63, 4.3, 5.96]
COHERENCE = rows("central", [1], BETAS) + rows("forward", [1], BETAS, "x01-y02")
NO_BANDS = ("uncertainty.scales=false", "uncertainty.shower=false")
TRAJECTORY = ("color.scheme=trajectory", *NO_BANDS)
THRESHOLD = "threshold.enabled=true"
PAPER = ("hard.order=lo", f"hard.mu_r={0.5**0.5}", f"hard.mu_f={0.5**0.5}", *NO_BANDS)

STUDIES = {
    "gaps": Study(
        "measured/atlas-7tev-gaps.toml",
        "ATLAS_2011_I917526",
        250_000,
        rows("hardest", range(6, 13), GAPS) + rows("forward and backward", range(6, 13), GAPS, "x01-y02"),
        Mean.DIFFERENCE,
        HADRONS,
    ),
    "coherence": Study("hadrons/cms-coherence.toml", "CMS_2013_I1265659", 300_000, COHERENCE, Mean.RATIO_OF_SUMS),
    "shapes": Study(
        "hadrons/atlas-jet-shapes.toml",
        "ATLAS_2011_I882984",
        35_000,
        rows("60 to 160 GeV", range(3, 6), RADII, "x06-y01") + rows("160 to 600 GeV", range(6, 12), RADII, "x06-y01"),
        Mean.RATIO_OF_SUMS,
    ),
    "lund": Study(
        "hadrons/atlas-lund-plane.toml",
        "ATLAS_2020_I1790256",
        70_000,
        rows("ln(R/ΔR) below 1", range(3, 6), LN_1_OVER_Z) + rows("above 1", range(6, 16), LN_1_OVER_Z),
        Mean.RATIO_OF_SUMS,
    ),
    "jets": Study(
        "hadrons/cms-jets.toml",
        "CMS_2021_I1972986",
        90_000,
        rows("R = 0.4", range(1, 5), JET_EDGES) + rows("R = 0.7", range(21, 25), JET_EDGES),
        Mean.RATIO,
    ),
    "azimuth": Study(
        "measured/cms-13tev-azimuth.toml",
        "CMS_2018_I1643640",
        60_000,
        rows("all P_T", range(1, 10), AZIMUTHS),
        Mean.RATIO_OF_SUMS,
        HADRONS,
    ),
    "z": Study(
        "measured/atlas-13tev-z.toml",
        "ATLAS_2019_I1768911",
        40_000,
        rows("P_T", [27], [0, 4, 10, 30, 95, 300]),
        Mean.RATIO_OF_SUMS,
        HADRONS,
    ),
    "tops": Study(
        "hadrons/atlas-top-gaps.toml",
        "ATLAS_2012_I1094568",
        8000,
        [row for low in (20, 50, 100) for row in rows("Q0", [4], [low, 1.2 * low + 5])],
        Mean.DIFFERENCE,
    ),
    "thrust": Study(
        "measured/aleph-thrust.toml",
        "ALEPH_2004_I636645",
        100_000,
        rows("T", [54], [0.6, 0.67, 0.8, 0.9, 0.95, 0.98, 1]),
        Mean.RATIO_OF_SUMS,
        HADRONS,
    ),
}

# For the tables in partons: the card, and for each column its events and its keys.
IN_PARTONS: dict[str, tuple[str, dict[str, tuple[int, tuple[str, ...]]]]] = {
    "gaps": (
        "measured/atlas-7tev-gaps.toml",
        {
            "lc": (500_000, ("color.scheme=lc", *NO_BANDS)),
            "lc+": (500_000, ()),
            "two-insertions": (300_000, ("color.interval=[{ n_delta = 2 }]", *NO_BANDS)),
            "trajectories": (500_000, TRAJECTORY),
            "without-v-ipi": (500_000, (*TRAJECTORY, "color.v_ipi=false")),
            "lo": (300_000, ("hard.order=lo", "uncertainty.scales=false")),
        },
    ),
    "jets": (
        "measured/cms-13tev-jets.toml",
        {
            "matched": (300_000, NO_BANDS),
            "threshold": (300_000, (THRESHOLD, *NO_BANDS)),
            "fixed-order": (2_000_000, ("hard.order=nlo-fixed", *NO_BANDS)),
            "full": (300_000, (THRESHOLD, *PAPER)),
            "std": (300_000, PAPER),
        },
    ),
}
