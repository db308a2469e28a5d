"""The little arithmetic that every part of the generator shares."""

import math
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from random import Random


def dice(*topic: object) -> Random:
    """Draws that depend on the topic alone, so that no year depends on which came before."""
    return Random("/".join(map(str, topic)))


def mean(pairs: Iterable[tuple[float, float]]) -> float:
    """The weighted mean of (value, weight) pairs."""
    listed = list(pairs)
    return sum(value * weight for value, weight in listed) / sum(weight for _, weight in listed)


def apportion(total: int, weights: Sequence[float]) -> list[int]:
    """Whole shares that sum to the total."""
    running = list(accumulate(weights))
    marks = [0, *(round(total * reached / running[-1]) for reached in running)]
    return [end - start for start, end in pairwise(marks)]


def cents(dollars: float) -> int:
    return math.floor(dollars * 100 + 0.5)
