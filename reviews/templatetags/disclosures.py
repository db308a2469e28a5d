"""A revision's changes: for its actuary to explain, and for a reviewer to see what was not."""

from typing import Any

from django import template

from filings.models.filings import Submission
from ratecalc.core.keys import Key
from ratecalc.development.drivers import driver_of
from reviews.models.rounds import Objection
from reviews.rounds.disclosures import Group, changed_groups, objection_to_changes
from reviews.services.responses import unanswered

register = template.Library()


@register.inclusion_tag("reviews/changes/_undisclosed.html", takes_context=True)
def undisclosed_changes(context: Any, submission: Submission | None = None) -> dict[str, Any]:
    """Of the page's submission, unless another is given, against the one before it."""
    submission = submission or context["submission"]
    groups, filing, user = changed_groups(submission), submission.filing, context["user"]
    flagged = [group for group in groups if group.unexplained or group.barred_by]
    may_object = user.reviews and filing.is_open
    return {
        "submission": submission,
        "groups": groups,
        "flagged": flagged,
        "objection": may_object and flagged and objection_to_changes(submission, flagged),
    }


@register.inclusion_tag("reviews/changes/_disclose.html")
def changes_to_disclose(draft: Submission) -> dict[str, Any]:
    sent = Objection.objects.sent().filter(round__filing=draft.filing_id)
    objections = list(sent.select_related("round").order_by("-round__number", "number"))
    rows = [(group, _about(group, objections)) for group in changed_groups(draft)]
    return {"submission": draft, "rows": rows, "objections": objections}


@register.simple_tag
def waiting_letter(draft: Submission) -> dict[str, Any]:
    """The open letter, if any, and what is left to answer of it."""
    letter = draft.filing.rounds.open().first()
    return {"letter": letter, "unanswered": unanswered(letter)} if letter else {}


def _about(group: Group, objections: list[Objection]) -> list[Objection]:
    """Those that dispute a figure of the group's driver, which are offered first."""
    return [
        objection
        for objection in objections
        if objection.figure and driver_of(Key.parse(objection.figure)) == group.driver
    ]
