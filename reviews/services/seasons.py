"""Setting up a plan year: its yearly figures, its calendar and its notice's wording."""

from collections.abc import Mapping, Sequence
from datetime import date
from itertools import pairwise

from django.db import transaction
from django.db.models import Q

from filings.errors import Refused
from filings.models.events import Audience, EventKind
from filings.models.filings import Filing
from filings.models.people import DEPARTMENT, Role, User
from filings.services.events import record
from filings.services.guards import lock_all, require_role
from filings.services.parameters import NewValue, set_parameters
from reviews.dates import long_date
from reviews.models.seasons import CALENDAR, Season
from reviews.public.bulletin import PARTS, unknown_fields, wording_for
from reviews.services.reasons import given


@transaction.atomic
def set_up_year(
    user: User, year: int, values: Sequence[NewValue], dates: Mapping[str, date | None]
) -> int:
    """`dates` are by their names in `CALENDAR`. Returns how many filings are analysed again."""
    require_role(user, Role.SUPERVISOR)
    # In one call: the PCORI fee also reaches the filings of later years.
    lock_all(Filing.objects.filter(Q(effective_date__year__gte=year) | Q(effective_date=None)))
    if dates:
        _set_calendar(user, year, dates)
    return set_parameters(user, year, values)


def _set_calendar(user: User, year: int, dates: Mapping[str, date | None]) -> None:
    season, _ = Season.objects.select_for_update().get_or_create(pk=year)
    for name, day in dates.items():
        if day and not date(year - 1, 1, 1) <= day <= date(year, 12, 31):
            raise Refused(f"“{CALENDAR[name]}” must fall in {year - 1} or {year}.")
        setattr(season, name, day)
    planned = [(label, day) for name, label in CALENDAR.items() if (day := getattr(season, name))]
    for (first, early), (then, late) in pairwise(planned):
        if early > late:
            raise Refused(f"“{first}”, {long_date(early)}, cannot be after “{then}”.")
    season.save()
    told = "; ".join(f"{label.lower()} {long_date(day)}" for label, day in planned)
    text = f"The calendar for {year}: {told or 'no dates'}"
    record(None, user, EventKind.CALENDAR_CHANGED, text, audience=Audience.DEPARTMENT, year=year)


@transaction.atomic
def reword_notice(user: User, year: int, wording: Mapping[str, str]) -> None:
    """It holds for later years too, until they are given their own."""
    require_role(user, *DEPARTMENT)
    parts = {name: given(wording[name], f"the {label.lower()}") for name, label in PARTS.items()}
    for name, text in parts.items():
        if unknown := unknown_fields(name, text):
            raise Refused(
                f"{PARTS[name]}: there is no such field as {{{unknown[0]}}} in this part."
            )
    if parts != wording_for(year):
        Season.objects.update_or_create(pk=year, defaults={"notice_wording": parts})
        text = f"Reworded the Bulletin notice for {year}"
        record(None, user, EventKind.NOTICE_REWORDED, text, audience=Audience.DEPARTMENT, year=year)
