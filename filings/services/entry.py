"""The Department entering a filing that came through SERFF."""

from collections.abc import Iterable
from datetime import date

from django.db import transaction

from filings.models.filings import Filing, Submission
from filings.models.people import DEPARTMENT, Carrier, User
from filings.services.details import checked_receipt
from filings.services.drafts import add_stored, store_files
from filings.services.guards import require_role
from filings.services.invitations import record_access
from ratecalc.reading.intake.uploads import Upload


def begin_entry(
    user: User,
    uploads: Iterable[Upload],
    *,
    carrier: Carrier,
    serff_number: str = "",
    received_on: date | None = None,
) -> Submission:
    """A draft filing, whose market and date will be proposed from these files."""
    require_role(user, *DEPARTMENT)
    received_on, files = checked_receipt(received_on), store_files(uploads)
    with transaction.atomic():
        filing = Filing.objects.create(
            carrier=carrier,
            serff_number=serff_number,
            received_on=received_on,
            by_department=True,
            created_by=user,
        )
        return add_stored(user, filing, files)


@transaction.atomic
def carrier_for_entry(user: User, issuer_id: str, name: str) -> Carrier:
    """A carrier that files for the first time is added. One that is known keeps its name."""
    require_role(user, *DEPARTMENT)
    carrier, is_new = Carrier.objects.get_or_create(issuer_id=issuer_id, defaults={"name": name})
    if is_new:
        record_access(user, f"Added carrier {name} ({issuer_id}), to enter its filing")
    return carrier
