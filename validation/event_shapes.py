#!/usr/bin/env python3
"""Thrust and the Cambridge y₂₃ against their NLL formulas, at fixed α_s L and α_s → 0."""

import math
from dataclasses import dataclass

from estimates import Estimate, Verdict, limit_at_zero
from les_houches import gluon_pair, quark_pair
from program import Histogram, Program, content
from recoil_model import RecoilModel

SQRT_S = 1e7
C_F = 4 / 3
C_A = 3.0
EULER_GAMMA = 0.5772156649015329
# For quarks. Gluons get the same Casimir times α_s L, and so the same leading logarithms.
ALPHA_S_L = 0.5
# The cutoff over √s exp(-L), which is the k_T of the softest gluon that can matter by itself.
CUTOFF = 0.05

LC = "color.scheme = 'lc'"
ONE_INSERTION = "color.interval = [{ time = 100, n_delta = 1 }]"


@dataclass(frozen=True)
class Pair:
    """The two partons of the hard state."""

    name: str
    casimir: float
    # What the splitting function takes from the soft logarithm: 3/4, or (11 C_A - 2 n_f)/(12 C_A).
    hard_collinear: float

    def coupling(self, logarithm: float) -> float:
        return ALPHA_S_L / logarithm * C_F / self.casimir


QUARKS = Pair("q q̄", C_F, 3 / 4)
GLUONS = Pair("g g", C_A, 23 / 36)


@dataclass(frozen=True)
class Shape:
    """The formulas are for a fixed coupling; see Banfi, Salam and Zanderighi, hep-ph/0407286."""

    kind: str
    # The event shape is to be below exp(-power × L).
    power: int
    is_additive: bool

    def slope(self) -> float:
        """R′ = dR/dL, at leading order."""
        return 2 * self.power * C_F * ALPHA_S_L / math.pi

    def exponent(self, pair: Pair, logarithm: float) -> float:
        """R = power × (α_s C/π)(L² - 2 B L), with B the hard-collinear term."""
        return self.slope() * (logarithm / 2 - pair.hard_collinear)

    def multiple_emission(self) -> float:
        """exp(-γ R′)/Γ(1 + R′) for thrust, to which all gluons add, and 1 for y₂₃."""
        return math.exp(-EULER_GAMMA * self.slope()) / math.gamma(1 + self.slope()) if self.is_additive else 1.0

    def edge(self, logarithm: float) -> float:
        return math.exp(-self.power * logarithm)

    def nll(self, pair: Pair, logarithm: float) -> float:
        """The share of events below the edge."""
        return math.exp(-self.exponent(pair, logarithm)) * self.multiple_emission()


THRUST = Shape("thrust", power=1, is_additive=True)
Y23 = Shape("y23", power=2, is_additive=False)


@dataclass(frozen=True)
class Series:
    shape: Shape
    pair: Pair
    ordering: str
    logarithms: tuple[float, ...]

    def title(self) -> str:
        return f"{self.shape.kind}, {self.pair.name}, {self.ordering} ordering"

    def histogram(self, program: Program, logarithm: float, color: str, events: int) -> Histogram:
        card = f"""
            coupling.fixed = {self.pair.coupling(logarithm)}
            shower = {{ ordering = '{self.ordering}', mu_s = 1, kt_min = {CUTOFF * SQRT_S * math.exp(-logarithm)} }}
            {color}
            analysis = [{{ kind = '{self.shape.kind}', name = 'shape', edges = [0, {self.shape.edge(logarithm)}] }}]
        """
        if self.pair == GLUONS:
            return program.run(card, events, gluon_pair(SQRT_S))["shape"]
        return program.run(f"{card}hard.process = 'ee'\nbeams.sqrt_s = {SQRT_S}\n", events)["shape"]

    def ratio(self, program: Program, logarithm: float, events: int) -> Estimate:
        """LC over NLL."""
        density = content(self.histogram(program, logarithm, LC, events), 0)
        return density * Estimate(self.shape.edge(logarithm) / self.shape.nll(self.pair, logarithm))

    def ratios(self, program: Program, events: int) -> list[Estimate]:
        print(f"{self.title()}: LC over NLL")
        return [self.ratio(program, logarithm, events) for logarithm in self.logarithms]

    def insertion(self, program: Program, logarithm: float, events: int) -> Estimate:
        """The first order of ΔH and ΔV_Re over LC+. The error of the latter is too small to matter."""
        orders = self.histogram(program, logarithm, ONE_INSERTION, events)["orders"]
        term = content(orders["RE1_IPI0"], 0) / content(orders["RE0_IPI0"], 0)
        print(f"{self.title()}, L = {logarithm}: ΔH + ΔV_Re over LC+ is {term}")
        return term

    def limit(self, ratios: list[Estimate]) -> Estimate:
        return limit_at_zero([self.pair.coupling(logarithm) for logarithm in self.logarithms], ratios)


def leading_colour_flaw(logarithm: float) -> float:
    """What thrust loses with k_T ordering: (C_A/2C_F - 1) ᾱ² L⁴/96, with ᾱ = 2 α_s C_F/π.

    A first gluon adds less than exp(-L) to 1 - T. A second, of smaller k_T and rapidity, adds more, and comes with
    C_A/2. Their phase space in one hemisphere is L⁴/192.
    """
    return (C_A / (2 * C_F) - 1) * (THRUST.slope() * logarithm) ** 2 / 96


def check_thrust(verdict: Verdict, limit: Estimate) -> None:
    verdict.agrees(limit, 1, "that of NLL")
    verdict.excludes(limit, 1 / THRUST.multiple_emission(), "that of a single gluon")


def check_y23(verdict: Verdict, limit: Estimate, expected: float, what: str) -> None:
    verdict.agrees(limit, expected, what)
    verdict.excludes(limit, math.exp(-Y23.slope() * QUARKS.hard_collinear), "that without the hard-collinear term")


def study_thrust(program: Program, verdict: Verdict) -> None:
    logarithms = (5.0, 12.0) if program.is_quick else (5.0, 7.0, 9.0, 12.0)
    events = 100_000 if program.is_quick else 700_000
    for pair, ordering in [(QUARKS, "lambda"), (GLUONS, "kt")]:
        series = Series(THRUST, pair, ordering, logarithms)
        check_thrust(verdict, series.limit(series.ratios(program, events)))
    flawed = Series(THRUST, QUARKS, "kt", logarithms)
    if program.is_quick:
        verdict.excludes(flawed.insertion(program, 7.0, 40_000), 0, "that of no insertion")
        return
    Series(THRUST, QUARKS, "lambda", logarithms).insertion(program, logarithms[-1], 15_000)
    study_colour_of_thrust(program, verdict, flawed, events)


def study_colour_of_thrust(program: Program, verdict: Verdict, series: Series, events: int) -> None:
    """LC has no limit here, but one insertion mends it as far as these L go."""
    ratios = series.ratios(program, events)
    series.limit(ratios)
    terms = [series.insertion(program, logarithm, events // 10) for logarithm in series.logarithms]
    verdict.excludes(terms[-1], 0, "that of no insertion")
    print("  the leading term:", ", ".join(f"{leading_colour_flaw(logarithm):.4f}" for logarithm in series.logarithms))
    print(f"{series.title()}: LC over NLL, with that correction")
    mended = [ratio * Estimate(1 + term.value, term.error) for ratio, term in zip(ratios, terms, strict=True)]
    check_thrust(verdict, series.limit(mended))


def study_y23(program: Program, verdict: Verdict, model: RecoilModel) -> None:
    logarithms = (4.0, 9.0) if program.is_quick else (4.0, 6.0, 9.0, 12.0)
    events = 200_000 if program.is_quick else 2_500_000
    series = Series(Y23, QUARKS, "lambda", logarithms)
    check_y23(verdict, series.limit(series.ratios(program, events)), 1, "that of NLL")
    series = Series(Y23, QUARKS, "kt", logarithms)
    check_y23(verdict, series.limit(series.ratios(program, events)), model.over_nll().value, "that of the recoil model")


def share_below_start(program: Program, logarithm: float, events: int) -> Estimate:
    """A k_T-ordered shower starts at √s exp(-L). At NLL all its events have a y₂₃ below exp(-2L)."""
    start = SQRT_S * math.exp(-logarithm)
    edge = Y23.edge(logarithm)
    card = f"""
        coupling.fixed = {QUARKS.coupling(logarithm)}
        shower = {{ ordering = 'kt', kt_min = {CUTOFF * start} }}
        {LC}
        analysis = [{{ kind = 'y23', edges = [0, {edge}] }}]
    """
    density = content(program.run(card, events, quark_pair(SQRT_S, start))["y23"], 0)
    return density * Estimate(edge)


def study_recoil(program: Program, verdict: Verdict, model: RecoilModel) -> None:
    logarithms = (4.0, 6.0, 9.0, 13.0)
    events = 150_000 if program.is_quick else 600_000
    print("y23, q q̄, kt ordering: the share of events below the starting scale")
    shares = [share_below_start(program, logarithm, events) for logarithm in logarithms]
    limit = limit_at_zero([QUARKS.coupling(logarithm) for logarithm in logarithms], shares)
    verdict.agrees(limit, model.below_start().value, "that of the recoil model")
    verdict.excludes(limit, 1, "that of NLL")


def main() -> None:
    program = Program(__doc__)
    verdict = Verdict()
    study_thrust(program, verdict)
    model = RecoilModel(Y23.slope())
    study_y23(program, verdict, model)
    study_recoil(program, verdict, model)
    verdict.exit()


if __name__ == "__main__":
    main()
