"""Prints tests/reference/madgraph_points.txt: squared tree amplitudes from MadGraph5_aMC@NLO at random points.

Give the directory of MadGraph 3.5, which needs the Python package six. It takes a few minutes.
"""

import argparse
import contextlib
import importlib
import math
import random
import sys
from pathlib import Path
from typing import Any, TypeAlias

Z_MASS = 91.1876
Z_WIDTH = 2.4952
SIN2_THETA_W = 0.23122
# That of a pair of leptons. Photon and Z interfere there.
PAIR_MASS = 80.0
ENERGY = 500.0
POINTS = 2

PARTONS = ["g g > g g g g", "u g > u g g g", "u d > u d g g", "u u > u u g g", "u u~ > u u~ g g"]
PHOTONS = ["u g > u g a", "u d > u d a", "d d > d d g a", "d g > d g g g a", "a g > u u~ g"]
UNDECAYED = ["u g > u g z", "u d > u d z", "u u~ > u u~ g z", "u g > d g w+", "u u > u d w+", "s d > c d g w-"]
LEPTONS = [
    *(f"{partons} e+ e-" for partons in ["u g > u g", "d d~ > g g", "u d > u d", "u u > u u", "u u~ > u u~"]),
    *(f"{partons} e+ e-" for partons in ["g g > d d~ g", "d g > d d d~", "u u~ > g g g g", "u d > u d g g"]),
    *["u g > u g ve ve~", "u d~ > g g e+ ve", "u d > u u e- ve~", "u s > d s g e+ ve", "u d~ > d d~ g g e+ ve"],
    *["e+ e- > u u~ g g", "e+ e- > u u~ d d~", "e- u > e- u g g", "e- u > ve d d d~"],
]
HIGGS = ["g g > h g", "g g > h g g", "u g > h u g", "u d > h u d", "u u > h u u", "g g > h g g g", "u g > h u u u~"]
HIGGS_OF_SIX = ["u u > h u u g g", "u g > h u g g g"]

Momentum = list[float]
# MadGraph has no type annotations.
OfMadGraph: TypeAlias = Any


def decay(total: Momentum, masses: list[float]) -> list[Momentum]:
    """Two momenta with these masses that add up to `total`."""
    mass = math.sqrt(total[0] ** 2 - sum(part**2 for part in total[1:]))
    energy = (mass**2 + masses[0] ** 2 - masses[1] ** 2) / (2 * mass)
    direction = [random.gauss(0, 1) for _ in range(3)]
    scale = math.sqrt(energy**2 - masses[0] ** 2) / math.hypot(*direction)
    along = scale * sum(a * b for a, b in zip(direction, total[1:], strict=True))
    boosted = (energy * total[0] + along) / mass
    share = (energy + boosted) / (total[0] + mass)
    first = [boosted, *(scale * a + share * b for a, b in zip(direction, total[1:], strict=True))]
    return [first, [a - b for a, b in zip(total, first, strict=True)]]


def point(masses: list[float], ends_in_pair: bool) -> list[Momentum]:
    """For outgoing particles with these `masses`. The incoming ones come first."""
    half = ENERGY / 2
    momenta = [[half, 0.0, 0.0, half], [half, 0.0, 0.0, -half]]
    bodies = [*masses[:-2], PAIR_MASS] if ends_in_pair else masses
    rest, rest_mass = [ENERGY, 0.0, 0.0, 0.0], ENERGY
    for index, mass in enumerate(bodies[:-1]):
        least = sum(bodies[index + 1 :])
        is_last = index + 2 == len(bodies)
        rest_mass = least if is_last else least + random.uniform(0.5, 0.8) * (rest_mass - mass - least)
        own, rest = decay(rest, [mass, rest_mass])
        momenta.append(own)
    return momenta + (decay(rest, [0.0, 0.0]) if ends_in_pair else [rest])


def couplings(codes: list[int], momenta: list[Momentum], values: dict[str, complex]) -> float:
    """What the table leaves out of a squared amplitude."""
    partons = sum(abs(code) < 6 or code == 21 for code in codes)
    strong = abs(values["G"]) ** (2 * partons - 4)
    charge2 = abs(values["mdl_ee"]) ** 2
    of_w = charge2 / (2 * SIN2_THETA_W)
    leptons = [index for index, code in enumerate(codes) if 10 < abs(code) < 17]
    if leptons:
        pair = [sum(momenta[index][mu] * (-1 if index < 2 else 1) for index in leptons) for mu in range(4)]
        square = pair[0] ** 2 - sum(part**2 for part in pair[1:])
        if abs(codes[leptons[0]]) == abs(codes[leptons[1]]):
            return strong * (charge2 / square) ** 2
        return strong * of_w**2 / abs(square - values["mdl_MW"] ** 2 + 1j * values["mdl_MW"] * values["mdl_WW"]) ** 2
    factors = {22: charge2, 23: charge2, 24: of_w, 25: abs(values["mdl_GH"]) ** 2}
    return strong * math.prod(factors.get(abs(code), 1.0) for code in codes)


def parameters(model: OfMadGraph) -> OfMadGraph:
    """MadGraph derives the weak angle from the Fermi constant."""
    card = importlib.import_module("models.check_param_card").ParamCard(model.write_param_card())
    alpha = 1 / card["sminputs"].get([1]).value
    fermi = math.pi * alpha / (math.sqrt(2) * Z_MASS**2 * SIN2_THETA_W * (1 - SIN2_THETA_W))
    card["sminputs"].get([2]).value = fermi
    card["mass"].get([23]).value = Z_MASS
    card["decay"].get([23]).value = Z_WIDTH
    return card


def rows(program: OfMadGraph, process: str) -> list[str]:
    partons = sum(word.rstrip("~") in "gudsc" for word in process.split())
    program.exec_cmd(f"generate {process} QCD=={partons - 2} HIW=0")
    element = importlib.import_module("madgraph.core.helas_objects").HelasMatrixElement(program._curr_amps[0])
    model = program._curr_model
    checks = importlib.import_module("madgraph.various.process_checks")
    evaluator = checks.MatrixElementEvaluator(model, parameters(model), cmd=program)
    values = evaluator.full_model.get("parameter_dict")
    codes = [leg.get("id") for leg in element.get("processes")[0].get("legs")]
    masses = [abs(values.get(model.get_particle(code).get("mass"), 0.0)) for code in codes[2:]]
    found = []
    for _ in range(POINTS):
        momenta = point(masses, all(10 < abs(code) < 17 for code in codes[-2:]))
        averaged, _ = evaluator.evaluate_matrix_element(element, p=momenta)
        summed = averaged * element.get_denominator_factor() / couplings(codes, momenta, values)
        numbers = " ".join(f"{part:.13g}" for momentum in momenta[2:] for part in momentum)
        found.append(f"{' '.join(map(str, codes))}; {summed:.12e}; {numbers}")
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("madgraph", type=Path, help="the directory that holds MadGraph's bin and models")
    sys.path.insert(0, str(parser.parse_args().madgraph))
    random.seed(1)
    with contextlib.redirect_stdout(sys.stderr):
        program = importlib.import_module("madgraph.interface.master_interface").MasterCmd()
        program.exec_cmd("import model sm")
        program.exec_cmd("add model hgg_plugin")
    for process in PARTONS + PHOTONS + UNDECAYED + LEPTONS + HIGGS + HIGGS_OF_SIX:
        with contextlib.redirect_stdout(sys.stderr):
            found = rows(program, process)
        print(*found, sep="\n", flush=True)


if __name__ == "__main__":
    main()
