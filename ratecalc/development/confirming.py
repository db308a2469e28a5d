"""Takes an inferred reading only where the filing's own arithmetic confirms it."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ratecalc.core.doubts import Doubts, InDoubt
from ratecalc.core.figures import Figures
from ratecalc.core.keys import Key
from ratecalc.development.formulas import FORMULAS
from ratecalc.development.graph import Development
from ratecalc.development.judging import Check
from ratecalc.development.relation import ARITHMETIC
from ratecalc.development.waiting import GuardedChecks
from ratecalc.reading.result import Inference, Lack, Reading
from ratecalc.templates import field_of
from ratecalc.templates.dimensions import TOTAL

_TIE_TOLERANCE = 0.001
"""For telling a right reading from a wrong one. Findings use the Department's own tolerance."""


def confirmed(readings: list[Reading]) -> list[Reading]:
    """With a doubt in place of each inference that is not borne out, and of each lacking line."""
    if not any(reading.inferred or reading.lacking for reading in readings):
        return readings
    figures = Figures(
        (figure for reading in readings for figure in reading.figures.values()),
        doubts=(doubt for reading in readings for doubt in reading.doubts),
    )
    evidence = _Evidence(Development(figures))
    return [_settled(reading, evidence) for reading in readings]


def _settled(reading: Reading, evidence: "_Evidence") -> Reading:
    kept = [each for each in reading.inferred if evidence.confirms(each)]
    refused = [each for each in reading.inferred if each not in kept]
    misread = Doubts(replace(each.doubt, figures=each.keys) for each in refused)
    doubts = [each.doubt for each in refused]
    missed = [each.doubt for each in reading.lacking if evidence.is_missed(each)]
    return replace(
        reading,
        figures={key: each for key, each in reading.figures.items() if not misread.about(key)},
        inferred=kept,
        lacking=[],
        doubts=[*reading.doubts, *doubts, *missed],
        not_understood=[*reading.not_understood, *((each.source, each.text) for each in doubts)],
    )


class _Evidence:
    def __init__(self, development: Development) -> None:
        self._development = development
        self._checks = GuardedChecks(development.guarded, _TIE_TOLERANCE)

    def confirms(self, inference: Inference) -> bool:
        """A formula that fails may be the issuer's slip or ours, so it leaves a doubt.

        A tie that fails is the issuer's to answer only where the wording leaves little choice.
        Where nothing can test a reading, as for a name or a date, it must be plain without.
        """
        checks = self._using(inference.keys)
        failed = [check for check in checks if not check.judgement.holds]
        if _are_totals(inference.keys, checks):
            return True
        if any(check.relation.rule == ARITHMETIC for check in failed):
            return False
        if failed:
            return len(failed) < len(checks) and inference.near
        return bool(checks) or inference.plain

    def is_missed(self, lack: Lack) -> bool:
        """Not a result that its inputs give, nor a line without which the table still closes."""
        first, development = lack.doubt.figures[0], self._development
        field = field_of(first)
        if lack.unless_it_closes:
            checks = self._checks.involving({field})
            return any(c.relation.rule == ARITHMETIC and not c.judgement.holds for c in checks)
        figures, formulas = (
            development.figures,
            [each for each in FORMULAS.get(field.id, ()) if not each.cross_check],
        )
        keys = [key for row in figures.rows(field) if _covers([first], key := field.key(*row))]
        if not keys:
            # A table with no rows lacks nothing that its columns would have held.
            is_one_figure = len(first.members) == len(field.dimensions)
            return is_one_figure and (bool(first.members) or not formulas)
        if not any(each.subject is field for each in formulas):
            return True
        return not all(any(f.applies(figures, field.row(key)) for f in formulas) for key in keys)

    def _using(self, keys: Sequence[Key]) -> list[Check]:
        checks = self._checks.involving(set(map(field_of, keys)))
        return [check for check in checks if self._rests_on(check, keys)]

    def _rests_on(self, check: Check, keys: Sequence[Key]) -> bool:
        try:
            cells = self._development.guarded.stated_cells(check.key, check.term)
        except InDoubt:
            return False
        return any(_covers(keys, cell) for cell in cells)


def _are_totals(keys: Sequence[Key], checks: list[Check]) -> bool:
    """A row that gives most of its columns' totals is the totals row, though one be mistyped."""
    sums = [c for c in checks if c.relation.rule == ARITHMETIC and _covers(keys, c.key)]
    closing = sum(check.judgement.holds and check.judgement.filed != 0 for check in sums)
    failing = sum(not check.judgement.holds for check in sums)
    return all(TOTAL in key.members for key in keys) and closing >= max(4, 3 * failing)


def _covers(keys: Iterable[Key], key: Key) -> bool:
    return any(
        each.field == key.field and key.members[: len(each.members)] == each.members
        for each in keys
    )
