"""Writes a Higgs boson with two jets at 13 TeV into a Les Houches file, for those who have no generator at hand.

Both processes have only their t-channel diagram, which is most of the cross section where the jets are far apart.
In gluon fusion, a gluon scatters as a quark does, times C_A/C_F. The densities and the strong coupling are those near
the Higgs mass. The shower's scale is the P_T of the softer jet.
"""

import argparse
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
# The PDG codes of the incoming and the outgoing partons, and the squared amplitude, averaged over spins and colours.
Channel = tuple[list[int], Array]

GRID = Path(__file__).resolve().parent.parent / "data/CT14qed_central/CT14qed_central_0000.dat"
SQRT_S = 13000.0
HIGGS_MASS = 125.0
W_MASS = 80.379
Z_MASS = 91.1876
VACUUM = 246.22
ALPHA_S = 0.113
PB_GEV2 = 3.8938e8
GLUON = 21
QUARKS = [1, 2, 3, 4, -1, -2, -3, -4]
LEAST_PT = 40.0
LEAST_DIJET_MASS = 200.0
RAPIDITY_MAX = 5.0
TRIALS_AT_ONCE = 100_000


class Points(NamedTuple):
    """Each momentum has the rows E, p_x, p_y and p_z. Parton a turns into jet 1, and b into jet 2."""

    a: Array
    b: Array
    jet_1: Array
    jet_2: Array
    higgs: Array
    # In pb, but for the squared amplitude and for x f(x) of both partons.
    weight: Array


def dot(p: Array, q: Array) -> Array:
    product: Array = p[0] * q[0] - p[1] * q[1] - p[2] * q[2] - p[3] * q[3]
    return product


def read_densities() -> Callable[[int, Array], Array]:
    """x f(x) by PDG code, at the scale of the grid that is closest to the Higgs mass."""
    blocks = [block.strip().splitlines() for block in GRID.read_text().split("---")[1:-1]]
    lines = next(block for block in blocks if float(block[1].split()[-1]) > HIGGS_MASS)
    fractions, scales, codes = (np.array(line.split(), dtype=float) for line in lines[:3])
    table = np.loadtxt(lines[3:]).reshape(len(fractions), len(scales), len(codes))
    columns = dict(zip(codes, table[:, np.abs(scales - HIGGS_MASS).argmin()].T, strict=True))
    return lambda code, x: np.interp(np.log(x), np.log(fractions), columns[code]).clip(min=0)


def momentum(px: Array, py: Array, rapidity: Array, mass: float) -> Array:
    transverse_mass = np.sqrt(px**2 + py**2 + mass**2)
    return np.array([transverse_mass * np.cosh(rapidity), px, py, transverse_mass * np.sinh(rapidity)])


def draw_points(random: np.random.Generator) -> Points:
    """Those of TRIALS_AT_ONCE trials that pass the cuts. The first jet is the more forward one."""
    pt = LEAST_PT / (1 - random.random((2, TRIALS_AT_ONCE)))
    phi = random.uniform(0, 2 * np.pi, (2, TRIALS_AT_ONCE))
    y = random.uniform(-RAPIDITY_MAX, RAPIDITY_MAX, (3, TRIALS_AT_ONCE))
    rapidities = [y[:2].max(axis=0), y[:2].min(axis=0)]
    jets = [momentum(pt[i] * np.cos(phi[i]), pt[i] * np.sin(phi[i]), rapidities[i], 0) for i in range(2)]
    pair = jets[0] + jets[1]
    higgs = momentum(-pair[1], -pair[2], y[2], HIGGS_MASS)
    energy, _, _, pz = pair + higgs
    a = np.outer([1, 0, 0, 1], (energy + pz) / 2)
    b = np.outer([1, 0, 0, -1], (energy - pz) / 2)
    volume = 0.5 * (2 * RAPIDITY_MAX) ** 3 * (2 * np.pi * pt**3 / LEAST_PT).prod(axis=0)
    weight = PB_GEV2 * volume / (8 * (2 * np.pi) ** 5 * (2 * dot(a, b)) ** 2)
    passes = (np.maximum(a[0], b[0]) < 0.49 * SQRT_S) & (dot(pair, pair) > LEAST_DIJET_MASS**2)
    return Points(*(own[..., passes] for own in (a, b, jets[0], jets[1], higgs, weight)))


def quark_amplitude(points: Points) -> Array:
    """q q' → q q' H through a heavy top quark, summed over spins and colours, and without couplings."""
    a, b, first, second, *_ = points
    transfers = 4 * dot(a, first) * dot(b, second)
    s_in, s_out, u_a, u_b = (2 * dot(p, q) for p, q in [(a, b), (first, second), (a, second), (b, first)])
    even = ((s_in * s_out - u_a * u_b) / transfers) ** 2 + 1
    total: Array = 8 * even + 4 * ((s_in - s_out) ** 2 + (u_a - u_b) ** 2) / transfers
    return total


def gluon_fusion(points: Points) -> Iterator[Channel]:
    couplings = (4 * np.pi * ALPHA_S * ALPHA_S / (3 * np.pi * VACUUM)) ** 2
    of_quarks = couplings * quark_amplitude(points) / 36
    for a in [GLUON, *QUARKS]:
        for b in [GLUON, *QUARKS]:
            yield [a, b, a, b], of_quarks * (9 / 4) ** [a, b].count(GLUON)


def vector_boson_fusion(points: Points) -> Iterator[Channel]:
    a, b, first, second, *_ = points
    by_helicity = [dot(a, b) * dot(first, second), dot(a, second) * dot(b, first)]

    def common(mass: float) -> Array:
        vertices = (2 * mass / VACUUM) ** 3 * mass
        return 4 * (vertices / ((2 * dot(a, first) + mass**2) * (2 * dot(b, second) + mass**2))) ** 2

    def z_couplings(code: int) -> list[float]:
        isospin, charge = (-1 / 2, -1 / 3) if code % 2 else (1 / 2, 2 / 3)
        right = -charge * (1 - (W_MASS / Z_MASS) ** 2)
        return [(isospin + right) ** 2, right**2]

    def partner(code: int) -> int:
        return int(np.sign(code)) * (abs(code) + (1 if code % 2 else -1))

    of_w, of_z = common(W_MASS) / 4, common(Z_MASS)
    for i in QUARKS:
        for j in QUARKS:
            equal, opposite = by_helicity if i * j > 0 else by_helicity[::-1]
            (left_i, right_i), (left_j, right_j) = z_couplings(i), z_couplings(j)
            summed = (left_i * left_j + right_i * right_j) * equal + (left_i * right_j + right_i * left_j) * opposite
            yield [i, j, i, j], of_z * summed
            if partner(i) - i == j - partner(j):
                yield [i, j, partner(i), partner(j)], of_w * equal


def tags(code: int, color: int, other: int, own: int, random: np.random.Generator) -> tuple[list[int], list[int]]:
    """Of an incoming parton and its jet, if it gives up `color` and takes the `other`. A gluon keeps its `own` too."""
    kept = own if code == GLUON else 0
    acts_as_quark = random.random() < 0.5 if code == GLUON else code > 0
    return ([color, kept], [other, kept]) if acts_as_quark else ([kept, other], [kept, color])


def particles(codes: list[int], momenta: list[Array], exchanges_color: bool, random: np.random.Generator) -> str:
    sides = [(501, 502, 503), (502, 501, 504)] if exchanges_color else [(501, 501, 0), (502, 502, 0)]
    (in_a, out_a), (in_b, out_b) = (tags(code, *side, random) for code, side in zip(codes[:2], sides, strict=True))
    lines = []
    for place, (code, own) in enumerate(zip([*codes, 25], [in_a, in_b, out_a, out_b, [0, 0]], strict=True)):
        energy, px, py, pz = momenta[place]
        origin = "-1 0 0" if place < 2 else "1 1 2"
        mass = HIGGS_MASS if code == 25 else 0
        lines.append(f"{code} {origin} {own[0]} {own[1]} {px:.10g} {py:.10g} {pz:.10g} {energy:.10g} {mass} 0 9\n")
    return "".join(lines)


def events(process: str, random: np.random.Generator) -> Iterator[tuple[float, float, float, str]]:
    """Each with the trials so far, its weight in pb, its scale and its particles. Large dijet masses are favoured."""
    density = read_densities()
    ceiling, trials = 0.0, 0.0
    while True:
        points = draw_points(random)
        of_a, of_b = ({code: density(code, 2 * p[0] / SQRT_S) for code in [GLUON, *QUARKS]} for p in points[:2])
        channels = list(gluon_fusion(points) if process == "qcd" else vector_boson_fusion(points))
        sums = np.cumsum([of_a[codes[0]] * of_b[codes[1]] * square for codes, square in channels], axis=0)
        weights = points.weight * sums[-1]
        favoured = weights * dot(points.jet_1, points.jet_2) ** (0.75 if process == "qcd" else 0.25)
        ceiling = ceiling or float(np.quantile(favoured, 0.98))
        chances = np.minimum(1, favoured / ceiling)
        kept = np.flatnonzero(random.random(len(chances)) < chances)
        for index in kept:
            trials += TRIALS_AT_ONCE / len(kept)
            codes, _ = channels[np.searchsorted(sums[:, index], random.random() * sums[-1, index])]
            momenta = [own[:, index] for own in points[:5]]
            scale = min(float(np.hypot(*jet[1:3])) for jet in momenta[2:4])
            yield trials, weights[index] / chances[index], scale, particles(codes, momenta, process == "qcd", random)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("process", choices=["qcd", "vbf"], help="gluon fusion, or vector-boson fusion")
    parser.add_argument("file", type=Path, help="the file to write")
    parser.add_argument("--events", type=int, default=40_000)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()

    stream = events(arguments.process, np.random.default_rng(arguments.seed))
    found = [next(stream) for _ in range(arguments.events)]
    unit = len(found) / found[-1][0]
    weights = np.array([weight * unit for _, weight, _, _ in found])
    with arguments.file.open("x") as output:
        beams = f"2212 2212 {SQRT_S / 2} {SQRT_S / 2} 0 0 0 0 4 1"
        process = f"{weights.mean()} {np.linalg.norm(weights) / len(found)} {weights.max()} 1"
        output.write(f'<LesHouchesEvents version="1.0">\n<init>\n{beams}\n{process}\n</init>\n')
        for weight, (_, _, scale, lines) in zip(weights, found, strict=True):
            output.write(f"<event>\n5 1 {weight:.8g} {scale:.8g} -1 {ALPHA_S}\n{lines}</event>\n")
        output.write("</LesHouchesEvents>\n")


if __name__ == "__main__":
    main()
