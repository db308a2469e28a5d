"""Members by size of annual claims, and what state reinsurance pays for them."""

import math
from statistics import NormalDist
from typing import NamedTuple

from ratecalc.generator.terms import Reinsurance

_FLOORS = (
    0,
    *range(30_000, 100_000, 5_000),
    *range(100_000, 300_000, 10_000),
    *range(300_000, 500_000, 25_000),
    *range(500_000, 1_000_001, 100_000),
)
_SPREAD = 1.8
"""The standard deviation of the logarithm of a member's annual claims."""
_MONTHS_A_MEMBER = 10


class ClaimRange(NamedTuple):
    floor: int
    members: int
    member_months: int
    claims: float
    recoveries: float


def continuance(claims: float, member_months: int, terms: Reinsurance) -> list[ClaimRange]:
    """Lognormal in the tail; the lowest range takes whatever is left of the totals."""
    everyone = round(member_months / _MONTHS_A_MEMBER)
    centre = math.log(claims / everyone) - _SPREAD**2 / 2
    by_count, by_amount = NormalDist(centre, _SPREAD), NormalDist(centre + _SPREAD**2, _SPREAD)
    tail, counted, expected = [], 0, 0.0
    for floor, ceiling in reversed(list(zip(_FLOORS[1:], [*_FLOORS[2:], 3e6], strict=True))):
        low, high = math.log(floor), math.log(ceiling)
        share = by_count.cdf(high) - by_count.cdf(low)
        average = claims / everyone * (by_amount.cdf(high) - by_amount.cdf(low)) / share
        expected += everyone * share
        members = math.floor(expected) - counted
        counted += members
        layer = min(max(average - terms.attachment, 0), terms.cap - terms.attachment)
        recoveries = members * layer * terms.coinsurance
        tail.append(ClaimRange(floor, members, members * 11, members * average, recoveries))
    lowest = ClaimRange(
        0,
        everyone - counted,
        member_months - sum(each.member_months for each in tail),
        claims - sum(each.claims for each in tail),
        0.0,
    )
    return [lowest, *reversed(tail)]


def recovered_share(table: list[ClaimRange]) -> float:
    return sum(each.recoveries for each in table) / sum(each.claims for each in table)
