"""State reinsurance recoveries, from a continuance table."""

from typing import NamedTuple


class ReinsuranceTerms(NamedTuple):
    attachment: float
    cap: float
    coinsurance: float


def recovery(members: float, claims: float, terms: ReinsuranceTerms) -> float:
    """For one range of the table, whose members are each taken to have its mean claims.

    That is exact unless the attachment point or the cap falls inside the range.
    """
    if members <= 0:
        return 0.0
    layer = min(claims / members, terms.cap) - terms.attachment
    return members * terms.coinsurance * max(layer, 0.0)
