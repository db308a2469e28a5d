"""Preparing a scanned page, since Tesseract reads a ruled or crooked table badly."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from ratecalc.reading.packet import Box

_DARK = 128
_RULING = 64
"""Dots. At 300 to the inch, no stroke of a table's type is as long."""
_MOST_SKEW, _SKEW_STEP, _SAMPLE = 2.0, 0.05, 40_000
"""In degrees, and how many dark dots to judge by."""


def skew_of(image: Any) -> float:
    """The turn, in degrees anticlockwise, that brings most ink into level rows."""
    ys, xs = np.nonzero(np.asarray(image) < _DARK)
    if not len(ys):
        return 0.0
    ys, xs = (each[:: 1 + len(each) // _SAMPLE] for each in (ys, xs))

    def sharpness(degrees: float) -> int:
        slope = np.tan(np.radians(degrees))
        levels = (np.rint(each).astype(int) for each in (ys - xs * slope, xs + ys * slope))
        return sum(int((np.bincount(each - each.min()) ** 2).sum()) for each in levels)

    steps = round(_MOST_SKEW / _SKEW_STEP)
    return max((n * _SKEW_STEP for n in sorted(range(-steps, steps + 1), key=abs)), key=sharpness)


def straightened(image: Any, skew: float) -> Any:
    return image.rotate(skew, Image.Resampling.BICUBIC, fillcolor=255) if skew else image


def as_scanned(box: Box, skew: float, size: tuple[int, int]) -> Box:
    """Where a word of the straightened page lies on the crooked one."""
    slope, shape = float(np.tan(np.radians(skew))), size[0] / size[1]
    across = -slope * ((box.top + box.bottom) / 2 - 0.5) / shape
    down = slope * ((box.left + box.right) / 2 - 0.5) * shape
    return Box(box.left + across, box.top + down, box.right + across, box.bottom + down)


def without_rulings(image: Any) -> Any:
    shades = np.array(image)
    ink = shades < _DARK + 60
    level, upright = _long_runs(ink), _long_runs(ink.T).T
    # A ruling's ragged edge would be read as commas.
    for step in (-1, 0, 1):
        shades[np.roll(level, step, axis=0) | np.roll(upright, step, axis=1)] = 255
    return Image.fromarray(shades)


def _long_runs(ink: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """The dots that lie in an unbroken run along a row."""
    edges = np.diff(np.pad(ink, ((0, 0), (1, 1))).astype(np.int8), axis=1)
    (rows, starts), (_, ends) = np.nonzero(edges == 1), np.nonzero(edges == -1)
    long = ends - starts >= _RULING
    marks = np.zeros(edges.shape, np.int8)
    marks[rows[long], starts[long]], marks[rows[long], ends[long]] = 1, -1
    return np.cumsum(marks, axis=1, dtype=np.int8)[:, :-1] > 0
