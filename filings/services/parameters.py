from django.db import transaction
from django.db.models import Q

from filings.errors import Refused
from filings.models.events import Audience, EventKind
from filings.models.filings import Filing
from filings.models.parameters import ParameterChange
from filings.models.people import Role, User
from filings.parameters import parameters_for
from filings.services.events import record
from filings.services.guards import lock_all, require_role
from filings.services.reanalysis import analyse_again
from ratecalc.parameters import DEFINITIONS, InvalidValue, Setting


@transaction.atomic
def set_parameter(
    user: User,
    year: int,
    name: str,
    value: float | None,
    source: str = "",
    *,
    confirmed: bool = True,
    issuer: str = "",
) -> int:
    """None goes back to the shipped value. Returns how many open filings are analysed again."""
    require_role(user, Role.SUPERVISOR)
    definition = DEFINITIONS[name]
    if value is not None and not source.strip():
        raise Refused("Say where the value comes from.")
    # A draft that has no date yet may be in the middle of its first analysis.
    affected = Filing.objects.filter(Q(effective_date__year=year) | Q(effective_date=None))
    # All at once: both their clocks and their analyses follow the change.
    lock_all(affected.undecided())
    before = parameters_for(year, issuer).setting(name)
    ParameterChange.objects.create(
        year=year,
        name=name,
        issuer=issuer,
        value=value,
        source=source,
        confirmed=confirmed,
        changed_by=user,
    )
    try:
        after = parameters_for(year, issuer).setting(name)
    except InvalidValue as error:
        raise Refused(str(error)) from error

    def shown(setting: Setting | None) -> str:
        if setting is None:
            return "no value"
        return definition.show(setting.value) + ("" if setting.confirmed else " (unconfirmed)")

    whose = f" of issuer {issuer}" if issuer else ""
    why = f"Source: {source}" if value is not None else "Back to what Ratedesk ships."
    text = f"{definition.label}{whose} for {year}: from {shown(before)} to {shown(after)}. {why}"
    record(None, user, EventKind.PARAMETER_CHANGED, text, audience=Audience.DEPARTMENT, year=year)
    return analyse_again(affected.filter(carrier__issuer_id=issuer) if issuer else affected)
