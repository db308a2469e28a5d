"""Taking a submission to a decision, for tests of what comes after."""

from reviews.models.decisions import Outcome
from reviews.services.decisions import decide
from tests.support.app import user


def approve(submission):
    return decide(user("supervisor", "supervisor"), submission, Outcome.APPROVED, "It holds.")
