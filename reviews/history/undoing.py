"""Taking back filings that were loaded in error. They stay on record, as withdrawn."""

from django.db import transaction
from django.db.models import QuerySet

from filings.errors import Refused
from filings.models.events import EventKind
from filings.models.filings import Filing, Status
from filings.models.people import Role, User
from filings.services.events import record
from filings.services.guards import lock_all, require_role
from filings.services.status import Transition, move
from reviews.models.history import HistoryLoad
from reviews.services.reasons import given
from reviews.services.revocations import end_approval, lock_to_decide


def as_loaded(filings: QuerySet[Filing]) -> QuerySet[Filing]:
    """Those that were loaded as history, and that nobody has reopened or taken back since."""
    loaded = filings.filter(status=Status.APPROVED, events__kind=EventKind.HISTORY_LOADED)
    return loaded.exclude(events__kind=EventKind.REOPENED)


def undoable(load: HistoryLoad) -> QuerySet[Filing]:
    if load.is_working:
        return Filing.objects.none()
    return as_loaded(Filing.objects.filter(pk__in=load.stored))


@transaction.atomic
def undo_filing(user: User, filing: Filing, reason: str) -> None:
    filing = lock_to_decide(user, filing)
    reason = given(reason, "the reason for undoing the load")
    if not as_loaded(Filing.objects.filter(pk=filing.pk)).exists():
        raise Refused("Only a filing that stands as it was loaded can be taken back.")
    end_approval(user, filing, reason)
    move(filing, Transition.UNDO_HISTORY)
    record(filing, user, EventKind.HISTORY_UNDONE, f"Undid the load of this filing: {reason}")


@transaction.atomic
def undo_load(user: User, load: HistoryLoad, reason: str) -> int:
    """Returns how many filings were taken back."""
    require_role(user, Role.SUPERVISOR)
    load = HistoryLoad.objects.select_for_update().get(pk=load.pk)
    # All at once, before the first of them takes the clock of approved rates.
    carriers = list(undoable(load).values_list("carrier", flat=True))
    lock_all(Filing.objects.filter(carrier__in=carriers))
    filings = list(undoable(load))
    if not filings:
        raise Refused("Nothing of this load is left to undo.")
    for filing in filings:
        undo_filing(user, filing, reason)
    return len(filings)
