"""Born dijets from a Les Houches file of deductor, to be written again with another colour flow."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from su3 import GLUON, Scattering

Tags = tuple[int, int]
# By the number of incoming gluons.
CHANNELS = ["q q", "q g", "g g"]


@dataclass(frozen=True)
class Dijet:
    """Partons 0 and 1 are incoming, along +z and -z."""

    weight: float
    flavors: tuple[int, ...]
    tags: tuple[Tags, ...]
    # For each parton, the rest of its line: p_x, p_y, p_z, E and so on.
    momenta: tuple[str, ...]

    def pt(self) -> float:
        x, y = self.momenta[2].split()[:2]
        return math.hypot(float(x), float(y))

    def rapidity(self, parton: int) -> float:
        z, energy = self.momenta[parton].split()[2:4]
        return math.atanh(float(z) / float(energy))

    def channel(self) -> str:
        return CHANNELS[self.flavors[:2].count(GLUON)]

    def scattered(self) -> tuple[int, int] | None:
        """What becomes of partons 0 and 1 if they exchange a gluon. Of two ways, it is that with the smaller angle."""
        ways = [(2, 3), (3, 2)] if self.rapidity(2) > self.rapidity(3) else [(3, 2), (2, 3)]
        fitting = (way for way in ways if (self.flavors[way[0]], self.flavors[way[1]]) == self.flavors[:2])
        return next(fitting, None)

    def as_singlet(self) -> "Dijet":
        """Each parton keeps its colour. An event without a t-channel stays as it is."""
        way = self.scattered()
        if way is None:
            return self
        incoming = [tags_of(self.flavors[parton], 501 + 2 * parton) for parton in (0, 1)]
        outgoing = incoming if way == (2, 3) else incoming[::-1]
        return replace(self, tags=(*incoming, *outgoing))

    def in_t_channel(self) -> Scattering | None:
        """With the rapidity rounded, and with the same code for all quarks that colour cannot tell apart."""
        way = self.scattered()
        if way is None:
            return None
        first, second = self.flavors[:2]
        sizes = (1, 1 if abs(first) == abs(second) else 2)
        a, b = (
            GLUON if flavor == GLUON else int(math.copysign(size, flavor))
            for flavor, size in zip((first, second), sizes, strict=True)
        )
        return Scattering((a, b, a, b), round((self.rapidity(way[0]) - self.rapidity(way[1])) / 2, 1))

    def text(self, factor: float) -> str:
        lines = [f"<event>\n4 1 {self.weight * factor} {self.pt()} -1 -1\n"]
        for parton, (color, anticolor) in enumerate(self.tags):
            status = "-1 0 0" if parton < 2 else "1 1 2"
            lines.append(f"{self.flavors[parton]} {status} {color} {anticolor} {self.momenta[parton]}")
        return "".join(lines) + "</event>\n"


def tags_of(flavor: int, first: int) -> Tags:
    return (first if flavor > 0 else 0, first + 1 if flavor < 0 or flavor == GLUON else 0)


def read(path: Path) -> Iterator[Dijet]:
    with path.open() as file:
        for line in file:
            if line == "<event>\n":
                weight = float(next(file).split()[2])
                rows = [next(file).split(maxsplit=6) for _ in range(4)]
                tags = tuple((int(row[4]), int(row[5])) for row in rows)
                yield Dijet(weight, tuple(int(row[0]) for row in rows), tags, tuple(row[6] for row in rows))


def write(path: Path, events: list[Dijet], drawn_from: int) -> None:
    """The events are a part of a sample of `drawn_from`, and get their part of its cross section."""
    cross_section = sum(event.weight for event in events) / drawn_from
    with path.open("w") as file:
        file.write('<LesHouchesEvents version="3.0">\n<init>\n2212 2212 6500 6500 0 0 0 0 -4 1\n')
        file.write(f"{cross_section} 0 1 1\n</init>\n")
        file.writelines(event.text(len(events) / drawn_from) for event in events)
        file.write("</LesHouchesEvents>\n")
