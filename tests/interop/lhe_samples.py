"""Small Les Houches files with flat angular distributions, for any beams and particles."""

import math
import random
from dataclasses import dataclass

Vector = tuple[float, float, float, float]


@dataclass(frozen=True)
class Particle:
    """`products` are the two particles that it decays to."""

    pdg: int
    tags: tuple[int, int] = (0, 0)
    mass: float = 0.0
    products: tuple["Particle", ...] = ()


@dataclass(frozen=True)
class Beam:
    """`gives` enters the collision, with a share of the energy that is flat between the two `fractions`."""

    pdg: int
    energy: float
    gives: Particle
    fractions: tuple[float, float] = (1.0, 1.0)


@dataclass(frozen=True)
class Sample:
    """`outgoing` are two particles. `angle` turns each event about the y axis, as a crossing angle does."""

    beams: tuple[Beam, Beam]
    outgoing: tuple[Particle, Particle]
    header: str = ""
    angle: float = 0.0


def mass_of(p: Vector) -> float:
    return math.sqrt(p[3] ** 2 - p[0] ** 2 - p[1] ** 2 - p[2] ** 2)


def boosted(p: Vector, frame: Vector) -> Vector:
    """From the rest frame of `frame` to the laboratory."""
    mass = mass_of(frame)
    energy = sum(a * b for a, b in zip(p, frame, strict=True)) / mass
    share = (p[3] + energy) / (mass + frame[3])
    return (p[0] + share * frame[0], p[1] + share * frame[1], p[2] + share * frame[2], energy)


def two_bodies(total: Vector, masses: list[float], rng: random.Random) -> list[Vector]:
    mass = mass_of(total)
    size = math.sqrt((mass**2 - sum(masses) ** 2) * (mass**2 - (masses[0] - masses[1]) ** 2)) / (2 * mass)
    z = size * rng.uniform(-0.8, 0.8)
    azimuth = rng.uniform(0, 2 * math.pi)
    x = math.sqrt(size**2 - z**2) * math.cos(azimuth)
    y = math.sqrt(size**2 - z**2) * math.sin(azimuth)
    at_rest = [(x, y, z, math.hypot(size, masses[0])), (-x, -y, -z, math.hypot(size, masses[1]))]
    return [boosted(p, total) for p in at_rest]


def event(sample: Sample, rng: random.Random) -> str:
    lines: list[str] = []

    def add(particle: Particle, status: int, mothers: str, p: Vector) -> None:
        numbers = " ".join(map(repr, (*p, particle.mass)))
        lines.append(f"{particle.pdg} {status} {mothers} {particle.tags[0]} {particle.tags[1]} {numbers} 0 9\n")

    def add_pair(pair: tuple[Particle, ...], mothers: str, total: Vector) -> None:
        for particle, p in zip(pair, two_bodies(total, [particle.mass for particle in pair], rng), strict=True):
            add(particle, 2 if particle.products else 1, mothers, p)
            if particle.products:
                add_pair(particle.products, f"{len(lines)} {len(lines)}", p)

    a, b = (beam.energy * rng.uniform(*beam.fractions) for beam in sample.beams)
    sine, cosine = math.sin(sample.angle), math.cos(sample.angle)
    add(sample.beams[0].gives, -1, "0 0", (a * sine, 0.0, a * cosine, a))
    add(sample.beams[1].gives, -1, "0 0", (b * sine, 0.0, -b * cosine, b))
    total = ((a + b) * sine, 0.0, (a - b) * cosine, a + b)
    add_pair(sample.outgoing, "1 2", total)
    return f"<event>\n{len(lines)} 1 1 {mass_of(total) / 2} 0.0078 0.118\n{''.join(lines)}</event>\n"


def text(sample: Sample, count: int) -> str:
    return mixture([sample], count)


def mixture(samples: list[Sample], count: int) -> str:
    """The samples take turns. The beams and the header are those of the first."""
    rng = random.Random(1)
    sample = samples[0]
    a, b = sample.beams
    init = f"<init>\n{a.pdg} {b.pdg} {a.energy} {b.energy} 0 0 0 0 -4 1\n1 0.01 1 1\n</init>\n"
    events = "".join(event(samples[number % len(samples)], rng) for number in range(count))
    return f'<LesHouchesEvents version="3.0">\n<header>\n{sample.header}</header>\n{init}{events}</LesHouchesEvents>\n'
