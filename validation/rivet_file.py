"""Reads the finished histograms of a rivet.yoda, into the form that results.json has."""

import json
import math
import re
from pathlib import Path
from typing import Any

OBJECT = re.compile(r"^BEGIN YODA_ESTIMATE1D_V3 /(?!RAW/)([^\s\[]+)(?:\[(\S+)\])?\n(.*?)^END", re.MULTILINE | re.DOTALL)


def series(text: str) -> dict[str, list[float]]:
    """The first and the last row are the underflow and the overflow. A bin without a value is 0 ± 0."""
    rows = [line.replace("---", "nan").split() for line in text.split("# value")[1].splitlines()[2:-1]]
    numbers = [[float(word) if math.isfinite(float(word)) else 0.0 for word in row] for row in rows]
    return {"value": [row[0] for row in numbers], "error": [math.hypot(*row[2::2]) for row in numbers]}


def histograms(path: Path) -> dict[str, dict[str, Any]]:
    found: dict[str, dict[str, Any]] = {}
    for name, weight, text in OBJECT.findall(path.read_text()):
        histogram = found.setdefault(name, {"variations": {}})
        if weight:
            histogram["variations"][weight] = series(text)
        else:
            histogram.update(series(text), edges=json.loads(text.split("Edges(A1):")[1].splitlines()[0]))
    return found
