"""A comparison's lists of figures, kept so that a page unpacks only the ones that it shows."""

from collections.abc import Sequence
from sys import intern

from filings.comparisons import comparison_of
from filings.kept import Packed, kept
from filings.models.filings import Submission
from ratecalc.comparison.digest import plan_of
from ratecalc.comparison.figures import FigureChange
from ratecalc.core.memo import Memo

_TOGETHER = 200


class FigureList:
    def __init__(self, changes: Sequence[FigureChange]) -> None:
        starts = range(0, len(changes), _TOGETHER)
        self._parts = [Packed(changes[at : at + _TOGETHER]) for at in starts]
        self._plans = [plan and intern(plan) for plan in map(plan_of, changes)]
        self._lines = [change.key.field for change in changes]
        self._drivers = [change.driver or "" for change in changes]

    def places(self, plan: str, line: str | None = None, driver: str | None = None) -> list[int]:
        """With a plan: its own figures, and the market-wide ones. An empty driver means none."""
        facts = zip(self._plans, self._lines, self._drivers, strict=True)
        return [
            at
            for at, (its_plan, its_line, its_driver) in enumerate(facts)
            if (not plan or its_plan in (None, plan))
            and line in (None, its_line)
            and driver in (None, its_driver)
        ]

    def at(self, places: Sequence[int]) -> list[FigureChange]:
        parts = Memo(Packed[Sequence[FigureChange]].open)
        return [parts[self._parts[at // _TOGETHER]][at % _TOGETHER] for at in places]


@kept
def figure_list(old: Submission, new: Submission, which: str) -> FigureList:
    """`which` is inputs, results or unchanged."""
    return FigureList(getattr(comparison_of(old, new).figures, which))
