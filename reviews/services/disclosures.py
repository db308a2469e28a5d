from typing import Any

from django.db import transaction
from django.dispatch import receiver

from filings.errors import Refused
from filings.models.events import Event, EventKind
from filings.models.filings import Submission
from filings.models.people import User
from filings.services.drafts import lock_draft
from filings.services.events import event_recorded
from filings.services.guards import require_analysed
from reviews.models.disclosures import Disclosure
from reviews.models.rounds import Objection
from reviews.rounds.disclosures import changed_groups


@transaction.atomic
def disclose(
    user: User,
    submission: Submission,
    driver: str,
    version: int,
    objection_id: int | None = None,
    reason: str = "",
    analysis: int | None = None,
) -> Disclosure:
    """Explain a draft's changes to one driver. `analysis` is the one that the actuary saw."""
    draft = lock_draft(user, submission)
    require_analysed(draft)
    if analysis not in (None, draft.analysis_id):
        raise Refused("The draft's files have changed. Reload the page to see its changes.")
    group = next((each for each in changed_groups(draft) if each.driver == driver), None)
    if group is None:
        raise Refused("The revision changes no input of that driver.")
    sent = Objection.objects.sent().filter(round__filing=draft.filing_id)
    if objection_id is not None and not sent.filter(pk=objection_id).exists():
        raise Refused("This filing has no such objection.")
    disclosure = group.disclosure or Disclosure(submission=draft, driver=driver)
    disclosure.covers = {change.id: change.exactly for change in group.changes}
    disclosure.rewrite(version, objection_id=objection_id, reason=reason)
    disclosure.save()
    return disclosure


@receiver(event_recorded)
def _drop_outdated(event: Event, **signal: Any) -> None:
    """An explanation of a change that was then reversed is not sent."""
    sent = event.filing.latest if event.kind == EventKind.SUBMITTED and event.filing else None
    if sent and sent.disclosures.exists():
        sent.disclosures.exclude(driver__in=[each.driver for each in changed_groups(sent)]).delete()
