"""Which approved rates one reader sees at one moment.

A rate's two moments, `approved_at` and `superseded_at`, are set once, and rise in the order in
which approvals commit. So any earlier state can be asked for again, and a read that takes several
queries or several requests sees one state throughout.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import reduce
from operator import or_
from typing import NamedTuple, Self

from django.db.models import Q

from filings.models.people import User
from reviews.models.publication import Release, Stage

BEGINNING = datetime(2000, 1, 1, tzinfo=UTC)
END = datetime(9000, 1, 1, tzinfo=UTC)


class Released(NamedTuple):
    plan_year: int
    market: str
    at: datetime
    held: tuple[int, ...] = ()
    """The carriers of which it shows nothing new."""


@dataclass(frozen=True)
class Snapshot:
    """Its methods give conditions on ApprovedRate."""

    releases: tuple[Released, ...] = ()
    """Oldest first. Each shows its market as it stood at that moment."""
    own_carriers: tuple[int, ...] = ()
    """Their rates are seen as soon as they are approved."""
    sees_all: bool = False
    approved_by: datetime = END
    """Later approvals are ignored."""

    @classmethod
    def of(cls, user: User | None) -> Self:
        """Name a user only if they may see rates before release. An actuary sees only their own."""
        if user and not (user.is_actuary or user.is_consultant):
            return cls(sees_all=True)
        final = Release.objects.in_effect().filter(stage=Stage.FINAL)
        rows = final.values_list("plan_year", "market", "at", "held")
        return cls(
            tuple(Released(year, market, at, tuple(held)) for year, market, at, held in rows),
            tuple(user.carriers.order_by("pk").values_list("pk", flat=True)) if user else (),
        )

    @property
    def released_by(self) -> datetime:
        return self.releases[-1].at if self.releases else BEGINNING

    def back_to(self, approved_by: datetime, released_by: datetime) -> Self:
        return replace(
            self,
            approved_by=min(approved_by, self.approved_by),
            releases=tuple(each for each in self.releases if each.at <= released_by),
        )

    def within(self, plan_year: int, market: str) -> Self:
        """For a query on one market, which need not name every release there has been."""
        own = tuple(each for each in self.releases if each[:2] == (plan_year, market))
        return replace(self, releases=own)

    def knows(self, moment: str) -> Q:
        """The reader has learnt of what happened at a rate's `approved_at` or `superseded_at`."""
        released = (_market(each) & _by(moment, each.at) for each in self._latest())
        return _by(moment, self.approved_by) & self._early_or(released)

    def in_force(self) -> Q:
        return self.knows("approved_at") & ~self.knows("superseded_at")

    def ever_in_force(self) -> Q:
        """Leaves out, for the public, a rate that came and went between two releases."""
        released = (
            _market(each) & _by("approved_at", each.at) & ~_by("superseded_at", each.at)
            for each in self.releases
        )
        return _by("approved_at", self.approved_by) & self._early_or(released)

    def learnt_since(self, since: datetime, moment: str) -> Q:
        """The public learns of an approval at its release, however long after that is."""
        return self.knows(moment) & ~self.back_to(since, since).knows(moment)

    def _latest(self) -> Iterator[Released]:
        """Each market's last release, and the earlier ones on which a held carrier still rests."""
        waiting: dict[tuple[int, str], set[int]] = {}
        for each in reversed(self.releases):
            held = waiting.get(each[:2])
            if held is None or held - set(each.held):
                waiting[each[:2]] = set(each.held) if held is None else held & set(each.held)
                yield each

    def _early_or(self, released: Iterable[Q]) -> Q:
        if self.sees_all:
            return Q()
        return reduce(or_, released, Q(carrier__in=self.own_carriers))


def _market(release: Released) -> Q:
    market = Q(effective_date__year=release.plan_year, market=release.market)
    return market & ~Q(carrier__in=release.held) if release.held else market


def _by(moment: str, limit: datetime) -> Q:
    return Q(**{f"{moment}__lte": limit})
