"""One carrier over the years: its rate changes, and its projections against what came to pass."""

from collections.abc import Sequence
from typing import NamedTuple

from reviews.market.entries import Entry, annual


class Hindsight(NamedTuple):
    """A plan year's filing, and the later one whose experience period is that year."""

    projected: Entry
    actual: Entry

    @property
    def claims_error(self) -> float | None:
        """Positive where claims came in above the projection."""
        actual = self.actual.profile.actual_index_rate
        projected = self.projected.profile.index_rate
        return actual / projected - 1 if actual and projected else None


def hindsight(filed: Sequence[Entry]) -> list[Hindsight]:
    """Of one carrier's filings in one market, in the order of their dates."""
    standing = annual(filed)
    reporting = {entry.profile.experience_year: entry for entry in standing}
    return [
        Hindsight(entry, reporting[entry.filing.plan_year])
        for entry in standing
        if entry.filing.plan_year in reporting
    ]
