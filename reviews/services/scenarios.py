from collections.abc import Mapping

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from filings.errors import Refused
from filings.models.events import Audience, EventKind
from filings.models.filings import Submission
from filings.models.people import REVIEWERS, User
from filings.services.events import record
from filings.services.guards import lock_for
from ratecalc.core.wording import quoted
from reviews.estimates import what_if_of
from reviews.models.scenarios import Scenario


class NameInUse(Refused):
    pass


def save_scenario(
    user: User,
    submission: Submission,
    name: str,
    overrides: Mapping[str, float],
    replace: bool = True,
) -> Scenario:
    """With `replace`, it replaces the author's own of the same name. Raises CannotCompute."""
    outcome = what_if_of(user, submission).run(overrides)
    if not overrides:
        raise Refused("Override at least one input before you save a scenario.")
    with transaction.atomic():
        filing = lock_for(user, submission.filing_id, *REVIEWERS)
        old = Scenario.objects.filter(submission=submission, author=user, name=name).first()
        if old and not replace and old.overrides != dict(overrides):
            raise NameInUse(
                f"You have another scenario named {quoted(name)}. Replace it, or rename this."
            )
        scenario, _ = Scenario.objects.update_or_create(
            submission=submission,
            author=user,
            name=name,
            defaults={
                "overrides": dict(overrides),
                "average_rate_change": outcome.headline.average_change,
                "saved_at": timezone.now(),
            },
        )
        text = f"Saved the scenario {quoted(name)} on submission {submission.number}."
        record(filing, user, EventKind.SCENARIO_SAVED, text, audience=Audience.DEPARTMENT)
    return scenario


@transaction.atomic
def delete_scenario(user: User, scenario: Scenario) -> None:
    filing = lock_for(user, scenario.submission.filing_id, *REVIEWERS)
    if scenario.author_id != user.pk and not user.is_supervisor:
        raise PermissionDenied
    scenario.delete()
    text = f"Deleted the scenario {quoted(scenario.name)}."
    record(filing, user, EventKind.SCENARIO_DELETED, text, audience=Audience.DEPARTMENT)
