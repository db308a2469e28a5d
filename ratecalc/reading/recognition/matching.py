"""Pairs the labels that a sheet has with the lines that its template has."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

from ratecalc.core.cells import Cell
from ratecalc.reading.intake.grid import is_blank
from ratecalc.reading.recognition.likeness import could_be
from ratecalc.reading.recognition.lists import Expected, LabelList
from ratecalc.reading.region import Spot, is_figure
from ratecalc.reading.result import NOT_APPLICABLE

NEAR, RELATED = 0.7, 0.3
"""Degrees of likeness: the same but for spelling, and with a telling word in common."""
_CLEARLY = 0.15
_KNOWN = 1000.0


@dataclass
class SheetLabel:
    """A label on the sheet."""

    spot: Spot
    text: str
    read_cells: Callable[[], Sequence[Cell]]
    options: tuple[int, ...] = ()
    """The lines that it is known to stand for. Twins, such as two "Cost" columns, give several."""

    @cached_property
    def cells(self) -> list[Cell]:
        return [c for c in self.read_cells() if not is_blank(c) and not NOT_APPLICABLE.matches(c)]

    @cached_property
    def has_figures(self) -> bool:
        return any(map(is_figure, self.cells))


class Pairing(NamedTuple):
    printed: int
    likeness: float | None = None
    """None where the wording is a known one."""
    certain: bool = True


def pair_up(
    labels: LabelList, printed: Sequence[SheetLabel], usual: Collection[str], infers: bool = True
) -> dict[int, Pairing]:
    """By the line's position in its list. `usual` names optional lines that this year has."""
    paired = _by_spelling(printed)
    open_ = [at for at in range(len(labels.lines)) if at not in paired]
    taken = {each.printed for each in paired.values()}
    loose = [at for at in range(len(printed)) if at not in taken]
    if not open_ or not loose:
        return paired

    @cache
    def likeness(at: int, line: int) -> float | None:
        """None where it cannot be that line."""
        label, expected = printed[at], labels.lines[line]
        if line in label.options:
            return 1.0
        is_rare = expected.optional and expected.name not in usual
        if not infers or (not label.cells and is_rare):
            return None
        if not _fits(label, expected):
            return None
        alike = labels.vocabulary.likeness(label.text, line)
        if is_rare and expected.hint:
            return alike if expected.hint.matches(label.text) else None
        least = NEAR if is_rare and _has_default(expected) else RELATED if is_rare else 0.0
        return alike if alike >= (least if label.cells else RELATED) else None

    def pair(at: int, line: int) -> None:
        is_spelled = line in printed[at].options
        paired[line] = Pairing(at, None if is_spelled else likeness(at, line), certain=False)
        loose.remove(at)
        open_.remove(line)

    def pair_the_near() -> None:
        scores = {(at, line): likeness(at, line) or 0 for at in loose for line in open_}
        for (at, line), score in scores.items():
            rivals = (s for (a, other), s in scores.items() if (a == at) != (other == line))
            if score >= NEAR and all(score - rival >= _CLEARLY for rival in rivals):
                pair(at, line)

    def worth(at: int, line: int) -> float:
        if line in paired or at not in loose:
            return _KNOWN if line in paired and paired[line].printed == at else 0.0
        if (alike := likeness(at, line)) is None:
            return 0.0
        expected = labels.lines[line]
        is_owed = not expected.optional or expected.name in usual
        has_cells = 0.5 * bool(printed[at].cells)
        return 10.0 * (line in printed[at].options) + 2 * alike + 0.1 + is_owed + has_cells

    # Twins first have their place to go by. So do near spellings, unless one clearly leads.
    if not any(printed[at].options for at in loose):
        pair_the_near()
    for at, line in _in_order(len(printed), len(labels.lines), worth):
        if line not in paired:
            pair(at, line)
    pair_the_near()
    return paired


def _by_spelling(printed: Sequence[SheetLabel]) -> dict[int, Pairing]:
    """Labels that leave no choice: one for one line, or as many twins as there are lines."""
    sole = {label.options[0]: at for at, label in enumerate(printed) if len(label.options) == 1}
    if len(sole) == sum(bool(label.options) for label in printed):
        return {line: Pairing(at) for line, at in sole.items()}
    paired: dict[int, Pairing] = {}
    twins: list[int] = []
    loose = [at for at, label in enumerate(printed) if label.options]
    while loose:
        groups: dict[tuple[int, ...], list[int]] = defaultdict(list)
        for at in loose:
            groups[tuple(line for line in printed[at].options if line not in paired)].append(at)
        before = len(loose)
        for lines, group in sorted(groups.items(), key=lambda each: len(each[0])):
            if len(lines) == len(group) and paired.keys().isdisjoint(lines):
                if len(group) > 1:
                    group.sort(key=lambda at: re.findall(r"\b20\d\d\b", printed[at].text)[:1])
                    twins += lines
                paired.update(zip(lines, map(Pairing, group), strict=True))
                loose = [at for at in loose if at not in group]
        if len(loose) == before:
            break
    order = [paired[line].printed for line in sorted(paired)]
    if order != sorted(order):
        # Only their order tells twins apart, and something here has been moved.
        paired.update({line: paired[line]._replace(certain=False) for line in twins})
    return paired


def _in_order(labels: int, lines: int, worth: Callable[[int, int], float]) -> list[tuple[int, int]]:
    """The pairs of greatest worth that keep both sides in their order."""
    Best = tuple[float, tuple[tuple[int, int], ...]]
    above: list[Best] = [(0.0, ())] * (lines + 1)
    for at in range(labels):
        row = above[:1]
        for line in range(lines):
            options = [row[line], above[line + 1]]
            if gain := worth(at, line):
                options.append((above[line][0] + gain, (*above[line][1], (at, line))))
            row.append(max(options, key=lambda each: each[0]))
        above = row
    return list(above[-1][1])


def _has_default(expected: Expected) -> bool:
    return expected.field is not None and expected.field.absent is not None


def _fits(label: SheetLabel, expected: Expected) -> bool:
    cells, field = label.cells, expected.field
    if expected.holds:
        fitting = sum(map(bool, map(expected.holds, cells)))
    elif field:
        fitting = sum(could_be(cell, field.unit) for cell in cells)
    else:
        fitting = sum(map(is_figure, cells))
    return 2 * fitting >= len(cells)


def guesses(
    labels: LabelList, label: SheetLabel, open_: Sequence[int], after: int
) -> tuple[str, ...]:
    """The likeliest meanings of a label that stands below the line at `after`."""

    def score(line: int) -> float:
        is_next = after < line <= after + 2
        return labels.vocabulary.likeness(label.text, line) + 0.2 * is_next

    fitting = [line for line in open_ if _fits(label, labels.lines[line])]
    likely = [at for at in fitting if score(at) > RELATED or not labels.lines[at].optional]
    known = [labels.lines[line].name for line in sorted(likely, key=score, reverse=True)]
    return tuple(known[:3])
