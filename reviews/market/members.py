"""What a market's filings mean for today's members, and who is hit hardest."""

from bisect import bisect_right
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from math import fsum
from typing import NamedTuple

from filings.models.analyses import Analysis
from filings.models.plans import Plan
from ratecalc.core.plain_json import Json
from ratecalc.development.crosswalk import MappedBy
from ratecalc.pennsylvania.counties import find_county
from reviews.market.entries import Entry

HARDEST = 15
_POINTS = 0, 5, 10, 15, 25
_BANDS = (
    "A decrease",
    *(f"{low}% to under {high}% more" for low, high in pairwise(_POINTS)),
    f"{_POINTS[-1]}% more, or above",
)


class MemberGroup(NamedTuple):
    """The members of one of last year's plans who go to one plan, or to none."""

    entry: Entry
    renewal: Json
    """As in the analysis's report."""
    name: str = ""
    """Of the plan that they go to."""

    @property
    def members(self) -> float:
        return float(self.renewal["members"] or 0)

    @property
    def loses_plan(self) -> bool:
        return not self.renewal["new_id"] and self.renewal["basis"] != MappedBy.UNKNOWN

    @property
    def counties(self) -> list[str]:
        return [c.name if (c := find_county(name)) else name for name in self.renewal["counties"]]


class Band(NamedTuple):
    label: str
    members: float
    share: float


class MemberImpact:
    def __init__(self, issuers: Sequence[Entry]) -> None:
        analyses = Analysis.objects.filter(pk__in=[e.submission.analysis_id or 0 for e in issuers])
        stored = dict(analyses.values_list("pk", "report__crosswalk__plans"))
        self.groups = [
            MemberGroup(entry, renewal)
            for entry in issuers
            for renewal in stored.get(entry.submission.analysis_id or 0) or ()
            if (renewal["members"] or 0) > 0
        ]
        counted = {group.entry.filing.pk for group in self.groups}
        self.uncounted = [entry for entry in issuers if entry.filing.pk not in counted]

    @cached_property
    def members(self) -> float:
        return fsum(group.members for group in self.groups)

    @cached_property
    def bands(self) -> list[Band]:
        labels = *_BANDS, "No plan to go to", "Change not known"
        counts = dict.fromkeys(labels, 0.0)
        for group in self.groups:
            if (change := group.renewal["change"]) is not None:
                counts[labels[bisect_right(_POINTS, round(100 * change, 6))]] += group.members
            else:
                counts[labels[-2 if group.loses_plan else -1]] += group.members
        return [Band(label, n, n / (self.members or 1)) for label, n in counts.items()]

    @cached_property
    def hardest_hit(self) -> list[MemberGroup]:
        rising = [group for group in self.groups if (group.renewal["change"] or 0) > 0]
        worst = sorted(rising, key=lambda g: (-g.renewal["change"], -g.members))[:HARDEST]
        plans = Plan.objects.filter(
            submission__in=[group.entry.submission.pk for group in worst],
            hios_id__in=[group.renewal["new_id"] for group in worst],
        )
        names = dict(plans.values_list("hios_id", "name"))
        return [group._replace(name=names.get(group.renewal["new_id"], "")) for group in worst]

    @cached_property
    def without_plan(self) -> list[MemberGroup]:
        return sorted((g for g in self.groups if g.loses_plan), key=lambda group: -group.members)
