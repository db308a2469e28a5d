"""A reading as plain tuples, which pickle five times faster than figures do."""

from typing import Any

from ratecalc.core.figures import Figure, Source
from ratecalc.core.keys import Key, new
from ratecalc.reading.result import Reading


def pack(reading: Reading) -> tuple[Any, ...]:
    """For a Pickler's `dispatch_table`."""
    figures = [
        (tuple(key), value, tuple(source), rest)
        for key, value, source, *rest in reading.figures.values()
    ]
    return _unpack, (vars(reading) | {"figures": {}}, figures)


def _unpack(parts: dict[str, Any], figures: list[tuple[Any, ...]]) -> Reading:
    reading = Reading(**parts)
    for name, value, source, rest in figures:
        key = new(Key, name)
        reading.figures[key] = new(Figure, (key, value, new(Source, source), *rest))
    return reading
