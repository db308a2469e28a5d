"""How every service begins.

Locks are taken in one order, so that no two services wait for each other: filings by plan year
and then by id, then a carrier, then the clock of approved rates.
"""

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.db.models.functions import ExtractYear

from filings.errors import Refused
from filings.jobs.queue import analysis_obstacle
from filings.models.filings import Filing, Submission
from filings.models.people import FILERS, Carrier, Role, User


def require_role(user: User, *roles: Role) -> None:
    if user.role not in roles:
        raise PermissionDenied


def lock(filing_id: int) -> Filing:
    """The filing as it is now. All changes to a filing and its parts queue on this one row."""
    return Filing.objects.select_for_update(no_key=True).get(pk=filing_id)


def lock_for(user: User, filing_id: int, *roles: Role) -> Filing:
    require_role(user, *roles)
    filing = lock(filing_id)
    if not Filing.objects.visible_to(user).filter(pk=filing_id).exists():
        raise PermissionDenied
    return filing


def speaks_for_issuer(user: User, filing: Filing) -> bool:
    """The Department stands in for the issuer of a filing that it entered."""
    return user.is_actuary or (user.in_department and filing.by_department)


def lock_as_issuer(user: User, filing_id: int) -> Filing:
    filing = lock_for(user, filing_id, *FILERS)
    if not speaks_for_issuer(user, filing):
        raise PermissionDenied
    return filing


def lock_all(filings: QuerySet[Filing]) -> list[Filing]:
    """Take them in one call: two lots that are each in order are not in order together."""
    ordered = filings.order_by(ExtractYear("effective_date").asc(nulls_last=True), "pk")
    return list(ordered.select_for_update(no_key=True, of=["self"]))


def lock_carrier(filing: Filing) -> None:
    """Two filings of one carrier must not both find that they have no rival."""
    Carrier.objects.select_for_update(no_key=True).get(pk=filing.carrier_id)


def require_analysed(submission: Submission) -> None:
    if obstacle := analysis_obstacle(submission):
        raise Refused(obstacle)
