"""Aligning two long sequences, where difflib alone would take quadratic time."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

_SMALL = 40_000
"""The product of two lengths that difflib aligns at once."""
_RUNS = (4, 1, 16)
"""The lengths of run to anchor on, until one gives anchors."""
_DEEPEST = 12


class Gap(NamedTuple):
    """Positions of the old sequence that give way to positions of the new."""

    old: range
    new: range


def gaps(old: Sequence[Hashable], new: Sequence[Hashable]) -> list[Gap]:
    """Where the sequences differ, in order. Between gaps they are equal, item for item."""
    return list(_gaps(old, new, range(len(old)), range(len(new)), 0))


def _gaps(
    old: Sequence[Hashable], new: Sequence[Hashable], a: range, b: range, depth: int
) -> Iterator[Gap]:
    same, most = 0, min(len(a), len(b))
    while same < most and old[a[same]] == new[b[same]]:
        same += 1
    a, b, most, same = a[same:], b[same:], most - same, 0
    while same < most and old[a[-1 - same]] == new[b[-1 - same]]:
        same += 1
    a, b = a[: len(a) - same], b[: len(b) - same]
    if not a or not b:
        yield from [Gap(a, b)] if a or b else []
        return
    first, second = old[a.start : a.stop], new[b.start : b.stop]
    if len(a) * len(b) <= _SMALL:
        opcodes = SequenceMatcher(None, first, second, autojunk=False).get_opcodes()
        yield from (Gap(a[i:j], b[k:m]) for tag, i, j, k, m in opcodes if tag != "equal")
        return
    runs = (_anchors(first, second, run) for run in _RUNS if depth < _DEEPEST)
    anchors = next(filter(None, runs), None) or _in_step(first, second)
    if not anchors:
        yield Gap(a, b)
        return
    i = k = 0
    for j, m in [*anchors, (len(a), len(b))]:
        if j > i or m > k:
            yield from _gaps(old, new, a[i:j], b[k:m], depth + 1)
        i, k = j + 1, m + 1


def _in_step(old: Sequence[Hashable], new: Sequence[Hashable]) -> list[tuple[int, int]]:
    """For sequences that only repeat themselves, as a table of zeros does."""
    if len(old) != len(new):
        return []
    return [(at, at) for at, item in enumerate(old) if item == new[at]]


def _anchors(old: Sequence[Hashable], new: Sequence[Hashable], run: int) -> list[tuple[int, int]]:
    """The longest rising chain of runs that occur just once on each side (patience diff)."""
    first, second = _unique(old, run), _unique(new, run)
    pairs = [(at, second[items]) for items, at in first.items() if items in second]
    ends: list[int] = []
    last: list[int] = []
    previous = []
    for number, (_, position) in enumerate(pairs):
        length = bisect_left(ends, position)
        previous.append(last[length - 1] if length else -1)
        ends[length : length + 1], last[length : length + 1] = [position], [number]
    chain, number = [], last[-1] if last else -1
    while number >= 0:
        chain.append(pairs[number])
        number = previous[number]
    return chain[::-1]


def _unique(items: Sequence[Hashable], run: int) -> dict[Hashable, int]:
    runs = list(zip(*(items[start:] for start in range(run)), strict=False))
    counts = Counter(runs)
    return {each: at for at, each in enumerate(runs) if counts[each] == 1}
