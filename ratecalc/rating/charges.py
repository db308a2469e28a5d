"""What a member pays, in the words of Plans & Benefits, and which of two charges is the greater."""

import re
from functools import lru_cache
from math import inf
from typing import NamedTuple

from ratecalc.core.labels import fold

Terms = tuple[str, str]
"""A benefit's copay and coinsurance; or a limit for one person and for a family. '' is none."""

_NUMBER = r"(?:[0-9]{1,3}(?:,[0-9]{3}){1,2}|[0-9]{1,9})(?:\.[0-9]+)?"
_CHARGE = re.compile(
    rf"(?:no charge|(?P<dollars>\$ ?)?(?P<amount>{_NUMBER}) ?(?P<percent>%)?)"
    r"(?: co-?(?:pay(?:ment)?|insurance))?(?: per (?P<per>day|stay))?"
    r"(?: (?P<deductible>after|before|with) deductible)?"
)
_SHARE = r"(?:\$? ?({0}) per {1}|per {1} not applicable|not applicable(?: per {1})?)"
_FAMILY = re.compile(
    rf"{_SHARE.format(_NUMBER, 'person')} ?\| ?{_SHARE.format(_NUMBER, '(?:group|family)')}"
)


class Charge(NamedTuple):
    amount: float
    """Dollars, or points of coinsurance. Of a family's limit, the group's: infinite if none."""
    percent: bool = False
    per: str = ""
    """'day' or 'stay'."""
    deductible: str = ""
    """'after', 'with' or 'before'."""
    person: float | None = None
    """Of a family's limit, each member's: infinite if none, None if the cell does not say."""

    def __str__(self) -> str:
        if self.person is not None:
            return f"{_share(self.person, 'person')} | {_share(self.amount, 'group')}"
        parts = (
            f"{self.amount:g}%" if self.percent else _dollars(self.amount),
            self.per and f"per {self.per}",
            self.deductible and f"{self.deductible} deductible",
        )
        return " ".join(filter(None, parts))


def _share(amount: float, whose: str) -> str:
    return f"per {whose} not applicable" if amount == inf else f"{_dollars(amount)} per {whose}"


def _dollars(amount: float) -> str:
    return f"${amount:,.2f}".removesuffix(".00")


def is_none(text: str) -> bool:
    return fold(text) in (
        *("", "na", "none", "notapplicable"),
        *("perpersonnotapplicablepergroupnotapplicable", "notapplicablenotapplicable"),
    )


@lru_cache(maxsize=4096)
def parse_charge(text: str, coinsurance: bool = False) -> Charge | None:
    """None for words that the template does not offer."""
    words = text.lower()
    if family := _FAMILY.fullmatch(words):
        person, group = (float(each.replace(",", "")) if each else inf for each in family.groups())
        return None if person == group == inf else Charge(group, person=person)
    if not (match := _CHARGE.fullmatch(words)):
        return None
    amount = float((match["amount"] or "0").replace(",", ""))
    if amount and (match["dollars"] if coinsurance else match["percent"]):
        return None
    if coinsurance and amount and not match["percent"]:
        # Excel keeps a retyped 20% as 0.2. A bare 20 is not a share.
        if amount > 1:
            return None
        amount = round(amount * 100, 6)
    return Charge(amount, coinsurance, match["per"] or "", match["deductible"] or "")


class ServiceCost(NamedTuple):
    """One benefit's copay and coinsurance, taken together."""

    copay: float
    per: str
    coinsurance: float
    after_deductible: bool


@lru_cache(maxsize=4096)
def service_cost(terms: Terms) -> ServiceCost | None:
    """None where neither is stated, or one was not understood."""
    copay, coinsurance = parse_charge(terms[0] or "0"), parse_charge(terms[1] or "0", True)
    if not any(terms) or copay is None or coinsurance is None:
        return None
    after = bool({copay.deductible, coinsurance.deductible} & {"after", "with"})
    return ServiceCost(
        copay.amount, copay.per, coinsurance.amount, after and copay.deductible != "before"
    )


@lru_cache(maxsize=8192)
def dearer_part(leaner: Terms, richer: Terms, has_deductible: bool) -> int | None:
    """Which of a benefit's two terms makes it cost more in `richer`, if it plainly does.

    A copay is never weighed against a coinsurance, nor either against the deductible.
    """
    old, new = service_cost(leaner), service_cost(richer)
    if old is None or new is None or (old.per != new.per and old.copay and new.copay):
        return None
    moves = (
        new.copay - old.copay,
        new.coinsurance - old.coinsurance,
        new.after_deductible - old.after_deductible,
    )
    if min(moves) < 0:
        return None
    if moves[0] or moves[1]:
        return 0 if moves[0] else 1
    return int("deductible" not in richer[0]) if moves[2] and has_deductible else None


@lru_cache(maxsize=8192)
def higher_limit(leaner: Terms, richer: Terms) -> int | None:
    """Which of a deductible's or maximum's two terms is higher in `richer`."""
    for part in (0, 1):
        old, new = parse_charge(leaner[part]), parse_charge(richer[part])
        if old is None or new is None:
            continue
        each_pays_more = old.person is not None and old.person < min(new.person or 0, new.amount)
        if old.amount < new.amount < inf or each_pays_more:
            return part
    return None
