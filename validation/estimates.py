"""Numbers with errors, their limit at vanishing α_s, and the verdict on them."""

import math
import sys
from dataclasses import dataclass

import numpy as np

# By chance alone, one comparison in 16,000 is further off.
STANDARD_DEVIATIONS = 4.0


@dataclass(frozen=True)
class Estimate:
    """Two estimates are taken to be independent."""

    value: float
    error: float = 0.0

    def __mul__(self, other: "Estimate") -> "Estimate":
        error = math.hypot(self.error * other.value, self.value * other.error)
        return Estimate(self.value * other.value, error)

    def __truediv__(self, other: "Estimate") -> "Estimate":
        return self * Estimate(1 / other.value, other.error / other.value**2)

    def __str__(self) -> str:
        return f"{self.value:.4f} ± {self.error:.4f}"

    def distance_to(self, value: float) -> float:
        """In standard deviations."""
        return abs(self.value - value) / self.error


def limit_at_zero(couplings: list[float], values: list[Estimate]) -> Estimate:
    """Prints the values and their limit. Each further tower of logarithms adds a power of α_s to ln(value).

    The limit is that of a parabola, if there are points enough: a line has a smaller error, but leaves out a term of a
    few per cent.
    """
    for coupling, value in zip(couplings, values, strict=True):
        print(f"  α_s = {coupling:.4f}: {value}")
    line = fit(couplings, values, degree=1)
    return fit(couplings, values, degree=2) if len(values) > 2 else line


def fit(couplings: list[float], values: list[Estimate], degree: int) -> Estimate:
    logarithms = np.log([value.value for value in values])
    weights = np.array([value.value / value.error for value in values])
    coefficients, covariance = np.polyfit(couplings, logarithms, degree, w=weights, cov="unscaled")
    chi2 = np.sum((weights * (logarithms - np.polyval(coefficients, couplings))) ** 2)
    intercept = math.exp(coefficients[-1])
    limit = Estimate(intercept, intercept * math.sqrt(covariance[-1, -1]))
    print(f"  α_s → 0 by degree {degree}: {limit}, χ²/n = {chi2:.1f}/{len(values) - degree - 1}")
    return limit


def difference(first: Estimate, second: Estimate) -> Estimate:
    """That of two independent estimates."""
    return Estimate(first.value - second.value, math.hypot(first.error, second.error))


class Verdict:
    """Prints each comparison, and remembers whether any has failed."""

    def __init__(self) -> None:
        self.failures = 0

    def agrees(self, measured: Estimate, expected: float, what: str) -> None:
        distance = measured.distance_to(expected)
        self.note(distance <= STANDARD_DEVIATIONS, f"{distance:.1f} σ from {expected:.4f}, {what}")

    def excludes(self, measured: Estimate, wrong: float, what: str) -> None:
        """Shows that the error is small enough for an agreement to mean something."""
        distance = measured.distance_to(wrong)
        self.note(distance > STANDARD_DEVIATIONS, f"{distance:.1f} σ from {wrong:.4f}, {what}, which must be excluded")

    def note(self, has_passed: bool, text: str) -> None:
        print(f"  {'ok' if has_passed else 'FAILED'}: {text}", flush=True)
        self.failures += not has_passed

    def exit(self) -> None:
        sys.exit(f"{self.failures} comparisons failed" if self.failures else 0)
