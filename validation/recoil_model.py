"""What recoil does to y₂₃ in a k_T-ordered shower, in the limit α_s → 0 at fixed α_s L.

Only gluons with a k_T like that of the first one matter. They are soft, and far apart in rapidity. Each is emitted by
its neighbour on the side of the quark, which takes the recoil; y₂₃ then follows the largest k_T that is left. In QCD
the quark takes it all, and y₂₃ follows the first k_T. Dasgupta, Dreyer, Hamilton, Monni and Salam describe this flaw
for dipole showers in arXiv:1805.09327.
"""

import cmath
import math
import random
import statistics
from dataclasses import dataclass

from estimates import Estimate

# C_A/2 over C_F
GLUON_RATE = 9 / 8
# Relative to the first gluon. Softer ones change the result by its square.
LEAST_KT = 0.01
SAMPLES = 100_000


@dataclass
class Gluon:
    # Over the largest one, so from -1 to 1.
    rapidity: float
    kt: complex


def emitter_at(rapidity: float, gluons: list[Gluon]) -> Gluon | None:
    """None stands for the quark or the antiquark."""
    beyond = [gluon for gluon in gluons if gluon.rapidity / rapidity > 1]
    return min(beyond, key=lambda gluon: abs(gluon.rapidity), default=None)


def largest_kt(slope: float, generator: random.Random) -> float:
    gluons = [Gluon(generator.uniform(-1, 1), 1)]
    kt = 1.0
    while kt > LEAST_KT:
        kt *= math.exp(-generator.expovariate(slope * GLUON_RATE))
        new = Gluon(generator.uniform(-1, 1), cmath.rect(kt, generator.uniform(0, math.tau)))
        emitter = emitter_at(new.rapidity, gluons)
        if emitter is not None:
            emitter.kt -= new.kt
        if emitter is not None or generator.random() < 1 / GLUON_RATE:
            gluons.append(new)
    return max(abs(gluon.kt) for gluon in gluons)


def mean(samples: list[float]) -> Estimate:
    return Estimate(statistics.fmean(samples), statistics.stdev(samples) / math.sqrt(len(samples)))


class RecoilModel:
    """For quarks in LC or LC+. `slope` is R′, their number of gluons per unit of ln k_T."""

    def __init__(self, slope: float) -> None:
        generator = random.Random(1)
        # The chance that the first gluon is softer than k_T is proportional to k_T to the power R′.
        self.factors = [largest_kt(slope, generator) ** -slope for _ in range(SAMPLES)]

    def over_nll(self) -> Estimate:
        """The share of events below some y₂₃, over that of NLL."""
        return mean(self.factors)

    def below_start(self) -> Estimate:
        """The share of events that end with every k_T below the one from which their shower started."""
        return mean([min(1.0, factor) for factor in self.factors])
