"""Redraws one plot of deductor as a PDF, from the CSV file beside this script. It needs matplotlib.

Give it a file name for another place or format. Change what you like: deductor keeps a script that has been edited.
"""

import csv
import sys
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
from matplotlib.axes import Axes

PLOT: dict[str, Any] = {}

plt.rcParams.update({"font.size": 11, "hatch.linewidth": 0.6, "pdf.fonttype": 42, "legend.frameon": False})


def draw(axes: Axes, style: dict[str, Any], rows: list[dict[str, str]]) -> object:
    """Returns what stands for the curve in the legend."""
    left, right, low, high = ([float(row[name]) for row in rows] for name in ("x_low", "x_high", "low", "high"))
    color = style["color"]
    # Each bin is two points, and a bin that is missing breaks the line.
    x: list[float] = []
    bins: list[int | None] = []
    for index in range(len(rows)):
        if x and left[index] != x[-1]:
            x, bins = [*x, x[-1]], [*bins, None]
        x, bins = [*x, left[index], right[index]], [*bins, index, index]

    def steps(values: list[float]) -> list[float]:
        return [float("nan") if index is None else values[index] for index in bins]

    if style["kind"] == "area":
        fill = "none" if style["hatch"] else color
        return axes.fill_between(x, steps(low), steps(high), fc=fill, ec=color, hatch=style["hatch"], lw=0.6)
    value, error = ([float(row[name]) for row in rows] for name in ("value", "error"))
    middle = [a + style["place"] * (b - a) for a, b in zip(left, right, strict=True)]
    if style["kind"] == "points":
        widths = [(b - a) / 2 for a, b in zip(left, right, strict=True)]
        return axes.errorbar(middle, value, error, widths, fmt=style["marker"], color=color, ms=4, lw=1, zorder=3)
    axes.errorbar(middle, value, error, fmt="none", color=color, lw=1)
    return axes.plot(x, steps(value), color=color, dashes=style["dashes"], lw=1.5)[0]


def main() -> None:
    numbers = Path(__file__).with_name(PLOT["numbers"])
    with numbers.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    count = len(PLOT["panels"])
    figure, grid = plt.subplots(
        count, sharex=True, squeeze=False, height_ratios=[2, 1][:count], figsize=(6.2, 6.4), layout="constrained"
    )
    legend: list[tuple[Any, str]] = []
    for axes, panel in zip(grid[:, 0], PLOT["panels"], strict=True):
        for style in panel["curves"]:
            own = [row for row in rows if (row["panel"], row["curve"]) == (panel["name"], str(style["curve"]))]
            handle = draw(axes, style, own)
            if panel["name"] == "main":
                legend.append((handle, style["label"]))
        for baseline in panel["baselines"]:
            axes.axhline(baseline, color="0.5", lw=0.7, zorder=1)
        axes.set(xscale=PLOT["x_scale"], xlim=PLOT["x_limits"], yscale=panel["y_scale"], ylim=panel["y_limits"])
        axes.set_ylabel(panel["y_label"], loc="top")
        axes.text(0.03, 0.92, panel["note"], transform=axes.transAxes, va="top", size="small")
        axes.minorticks_on()
        axes.tick_params(which="both", direction="in", top=True, right=True)
    if PLOT["x_ticks"]:
        grid[-1, 0].set_xticks(PLOT["x_ticks"], [f"{tick:g}" for tick in PLOT["x_ticks"]])
        grid[-1, 0].xaxis.set_minor_formatter("")
    grid[-1, 0].set_xlabel(PLOT["x_label"], loc="right")
    grid[0, 0].set_title("\n".join(PLOT["setting"]), loc="left", size="small")
    grid[0, 0].legend([entry[0] for entry in legend], [entry[1] for entry in legend], fontsize="small")
    figure.suptitle(PLOT["title"], weight="bold", size="medium")
    figure.savefig(sys.argv[1] if len(sys.argv) > 1 else numbers.with_suffix(".pdf"))


if __name__ == "__main__":
    main()
