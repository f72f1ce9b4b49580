#!/usr/bin/env python3
"""A gap fraction with a veto at 20 GeV must follow the cutoff no more in a matched run than at leading order."""

from estimates import Estimate, Verdict, difference
from program import Program, content

CARD = """
    beams.sqrt_s = 7000
    hard.pt_min = 55
    hard.pt_max = 400
    hard.mu_r = 1
    hard.mu_f = 1
    analysis = [{ kind = 'gap-fraction', radius = 0.6, mean_pt = [120, 150], veto = 20, edges = [2, 6] }]
"""
CUTOFFS = (5, 1.3)
SCHEMES = {
    "LC": "color.scheme = 'lc'",
    "LC+": "color.scheme = 'lc+'",
    "two insertions": "color.interval = [{ n_delta = 2, time = 3 }]",
}
# The two may differ at the next order in α_s.
ALLOWED = 0.02


def change(program: Program, keys: str, order: str) -> Estimate:
    """That of the gap fraction, from the higher cutoff to the lower."""
    events = 50_000 if program.is_quick else 400_000
    cards = [f"{keys}\nhard.order = '{order}'\nshower.kt_min = {cutoff}{CARD}" for cutoff in CUTOFFS]
    high, low = (content(program.run(card, events)["gap"], 0) for card in cards)
    print(f"  {order}: from {high} to {low}")
    return difference(low, high)


def main() -> None:
    program = Program(__doc__)
    verdict = Verdict()
    for ordering in [program.only] if program.only else ["lambda", "kt"]:
        for name, scheme in SCHEMES.items():
            print(f"{name}, {ordering} ordering")
            keys = f"{scheme}\nshower.ordering = '{ordering}'"
            excess = difference(change(program, keys, "nlo"), change(program, keys, "lo"))
            verdict.note(abs(excess.value) < ALLOWED + 2 * excess.error, f"matching adds {excess} to the change")
    verdict.exit()


if __name__ == "__main__":
    main()
