"""What a household pays: the sum of its members' filed rates (45 CFR 147.102(c))."""

from bisect import bisect_right
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import NamedTuple, Self

from ratecalc.rating.rates import RateSet
from ratecalc.templates.vocabulary import youngest

ADULT_AGE = 21
CHILDREN_CHARGED = 3
"""Only the three oldest children under 21 are charged: 45 CFR 147.102(c)(1)."""
OF_AGE = 18
"""No one younger may be rated for tobacco, in any year."""
CATASTROPHIC_AGE_LIMIT = 30
"""A catastrophic plan is open to those under this age: 45 CFR 156.155(a)(5)."""
PARENTS = ("subscriber", "spouse")
RELATIONSHIPS = (*PARENTS, "child")
_YOUNGEST_PARENT = 15
"""Anyone younger is taken for a child without asking."""


@dataclass(frozen=True)
class Member:
    age: int
    tobacco: bool = False
    child: bool = True
    """False for a subscriber or spouse, who is charged even if under 21."""
    born: date | None = None

    def __post_init__(self) -> None:
        if self.age < 0:
            raise ValueError("A member cannot be born after coverage starts.")

    @classmethod
    def born_on(cls, born: date, start: date, tobacco: bool = False, child: bool = True) -> Self:
        """Rated at the age reached when coverage starts."""
        birthday_ahead = (start.month, start.day) < (born.month, born.day)
        return cls(start.year - born.year - birthday_ahead, tobacco, child, born)


@dataclass(frozen=True)
class Share:
    member: Member
    band: str
    cents: int
    charged: bool


class Placing(NamedTuple):
    """Which of a plan's rates a member pays."""

    band: int
    tobacco: bool
    charged: bool


def placings(ages: Sequence[str], members: Sequence[Member]) -> list[Placing]:
    """One for each member, in their order. They hold for every plan with these age bands."""
    starts, free = _starts(tuple(ages)), _children_not_charged(members)
    # Before 2018 one band ran from 0 to 20, so its tobacco rate may not reach a minor.
    return [
        Placing(bisect_right(starts, m.age) - 1, m.tobacco and m.age >= OF_AGE, n not in free)
        for n, m in enumerate(members)
    ]


@lru_cache(maxsize=16)
def _starts(ages: tuple[str, ...]) -> list[int]:
    return [youngest(band) for band in ages]


def shares(rates: RateSet, members: Sequence[Member]) -> list[Share]:
    """One for each member, in their order."""
    cents = rates.non_tobacco, rates.tobacco or rates.non_tobacco
    return [
        Share(member, rates.ages[at], cents[tobacco][at] * charged, charged)
        for member, (at, tobacco, charged) in zip(
            members, placings(rates.ages, members), strict=True
        )
    ]


def may_be_parents(members: Sequence[Member], unsaid: Collection[int]) -> list[int]:
    """Of the places in `unsaid`, those rated as children whose being a parent would cost more."""
    children = [n for n, member in enumerate(members) if member.child and member.age < ADULT_AGE]
    grown = [n for n, member in enumerate(members) if n not in children]
    parents = [n for n in grown if n in unsaid or not members[n].child]
    if len(children) <= CHILDREN_CHARGED or len(parents) >= len(PARENTS):
        return []
    return [n for n in children if n in unsaid and members[n].age >= _YOUNGEST_PARENT]


def may_buy_catastrophic(members: Sequence[Member]) -> bool:
    """Without an exemption, that is (45 CFR 156.155(a)(5))."""
    return all(member.age < CATASTROPHIC_AGE_LIMIT for member in members)


def _children_not_charged(members: Sequence[Member]) -> set[int]:
    # Among children of one age the dearer goes free, so the order of the list changes nothing.
    oldest_first = sorted(
        (-member.age, member.born or date.max, member.tobacco, number)
        for number, member in enumerate(members)
        if member.child and member.age < ADULT_AGE
    )
    return {number for *_, number in oldest_first[CHILDREN_CHARGED:]}
