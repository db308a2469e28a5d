from collections.abc import Iterator, Sequence
from typing import NamedTuple

from django.db import transaction
from django.db.models import Q

from filings.errors import Refused
from filings.models.events import Audience, EventKind
from filings.models.filings import Filing
from filings.models.parameters import ParameterChange
from filings.models.people import Role, User
from filings.parameters import current_parameters
from filings.services.events import record
from filings.services.guards import lock_all, require_role
from filings.services.reanalysis import analyse_again
from ratecalc.parameters import (
    DEFINITIONS,
    HOME_STATE,
    InvalidValue,
    Parameters,
    Setting,
    shipped_years,
)
from ratecalc.parameters.pairs import conflicts
from ratecalc.parameters.pcori import OLDEST_AMOUNT


class NewValue(NamedTuple):
    name: str
    value: float | None
    """None takes back what was set for the year."""
    source: str = ""
    confirmed: bool = True
    issuer: str = ""
    onward: bool = False


def set_parameter(
    user: User,
    year: int,
    name: str,
    value: float | None,
    source: str = "",
    *,
    confirmed: bool = True,
    issuer: str = "",
    onward: bool = False,
) -> int:
    """None goes back to the shipped value. Returns how many open filings are analysed again."""
    return set_parameters(user, year, [NewValue(name, value, source, confirmed, issuer, onward)])


@transaction.atomic
def set_parameters(user: User, year: int, values: Sequence[NewValue]) -> int:
    """All or none, so that both ends of a range can move together."""
    require_role(user, Role.SUPERVISOR)
    if not values:
        return 0
    if any(each.value is not None and not each.source.strip() for each in values):
        raise Refused("Say where the value comes from.")
    names = {each.name for each in values}
    replaced = (o for o in current_parameters().overrides if o.year == year and o.name in names)
    onward = any(each.onward for each in values) or any(each.onward for each in replaced)
    years = Q(effective_date__year__gte=year) if onward else Q(effective_date__year=year)
    if "pcori_fee" in names:
        years |= Q(effective_date__year__range=(year, year + OLDEST_AMOUNT))
    # A draft that has no date yet may be in the middle of its first analysis.
    affected = Filing.objects.filter(years | Q(effective_date=None))
    # All at once: the clocks of decided filings may follow the change too.
    lock_all(affected)
    before = current_parameters()
    for each in values:
        ParameterChange.objects.create(year=year, changed_by=user, **each._asdict())
    try:
        after = current_parameters()
    except InvalidValue as error:
        raise Refused(str(error)) from error
    if found := list(_conflicts(after, names, year, onward)):
        raise Refused(" ".join(found))
    for each in values:
        text = _told(each, year, before, after)
        about = {"year": year, "name": each.name, "onward": onward}
        record(None, user, EventKind.PARAMETER_CHANGED, text, audience=Audience.DEPARTMENT, **about)
    if all(issuers := [each.issuer for each in values]):
        affected = affected.filter(carrier__issuer_id__in=issuers)
    return analyse_again(affected)


def _conflicts(parameters: Parameters, names: set[str], year: int, onward: bool) -> Iterator[str]:
    """Only of the values being set: a pair stored wrong long ago must not block all else."""
    last = max(year, *shipped_years(), *(each.year for each in parameters.overrides))
    told = set()
    for each in range(year, (last if onward else year) + 1):
        for pair, why in conflicts(parameters.for_filing(HOME_STATE, each)):
            if names & {pair.lower, pair.upper} and pair not in told:
                told.add(pair)
                yield why


def _told(new: NewValue, year: int, before: Parameters, after: Parameters) -> str:
    definition = DEFINITIONS[new.name]

    def shown(setting: Setting | None) -> str:
        if setting is None:
            return "no value"
        return definition.show(setting.value) + ("" if setting.confirmed else " (unconfirmed)")

    old, now = (
        shown(each.for_filing(HOME_STATE, year, new.issuer).setting(new.name))
        for each in (before, after)
    )
    whose = f" of issuer {new.issuer}" if new.issuer else ""
    when = f"{year} and later years" if new.onward else year
    why = f"Source: {new.source}" if new.value is not None else "The year's own value is removed."
    return f"{definition.label}{whose} for {when}: from {old} to {now}. {why}"
