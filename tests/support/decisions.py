"""Taking a submission to a decision, for tests of what comes after."""

from datetime import timedelta

from django.db.models import F

from reviews.models.decisions import Outcome
from reviews.models.reviews import Review
from reviews.services.decisions import decide, open_errors
from tests.support.app import fresh, user


def approve(submission):
    """Waives whatever errors are open, and waits for no answers."""
    waivers = {error.pk: "It does not move a rate." for error in open_errors(fresh(submission))}
    return decide(
        user("supervisor", "supervisor"),
        submission,
        Outcome.APPROVED,
        "It holds.",
        waivers=waivers,
        without_answers=True,
    )


def disapprove(submission):
    return decide(user("supervisor", "supervisor"), submission, Outcome.DISAPPROVED, "It does not.")


def backdate(filing, days):
    """Set the filing's clock as if it had been received so many days earlier."""
    dates = ("received_on", "comment_ends", "deemer_date")
    Review.objects.filter(filing=filing).update(**{d: F(d) - timedelta(days) for d in dates})
