"""Taking a submission to a decision, for tests of what comes after."""

from datetime import date, timedelta

from django.db.models import F
from django.utils import timezone

from filings.models.filings import Filing, Status
from filings.services.events import record
from reviews.decisions.unrun import unrun_law
from reviews.models.decisions import Outcome
from reviews.models.reviews import Review
from reviews.services.decisions import decide, open_errors
from reviews.services.letters import send_letter
from reviews.services.objections import add_objection
from tests.support.application.app import actuary_of, fresh, user


def unrun(submission, reason="Checked by hand."):
    """A waiver for each rule of law that was not run."""
    return {each.rule: reason for each in unrun_law(fresh(submission))}


def approve(submission, **determination):
    """Waives whatever errors are open, and waits for no answers."""
    waivers = {error.pk: "It does not move a rate." for error in open_errors(fresh(submission))}
    return decide(
        user("supervisor", "supervisor"),
        submission,
        Outcome.APPROVED,
        "It holds.",
        waivers=waivers,
        without_answers=True,
        rule_waivers=unrun(submission),
        **determination,
    )


def disapprove(submission):
    return decide(user("supervisor", "supervisor"), submission, Outcome.DISAPPROVED, "It does not.")


def backdate(filing, days):
    """Set the filing's clock as if comment had run from a receipt so many days earlier."""
    dates = ("received_on", "comment_ends", "deemer_date")
    earlier = {each: F(each) - timedelta(days) for each in dates}
    Review.objects.filter(filing=filing).update(keeps_receipt=True, comment_starts=None, **earlier)


def filed(issuer="53789", effective=date(2030, 1, 1), market="individual"):
    """A submitted filing without files, for tests that need no analysis."""
    actuary = actuary_of(issuer)
    filing = Filing.objects.create(
        carrier=actuary.carriers.get(),
        market=market,
        effective_date=effective,
        status=Status.SUBMITTED,
        created_by=actuary,
    )
    filing.latest = filing.submissions.create(number=1, submitted_at=timezone.now())
    filing.save()
    record(filing, actuary, "submitted", "Sent submission 1", number=1)
    return filing


def drafted(filing, text="Please support the trend."):
    """The draft letter, with one more objection."""
    filing.refresh_from_db()
    return add_objection(user("reviewer", "reviewer"), filing.latest, text).round


def objected(filing, text="Please support the trend."):
    return send_letter(user("reviewer", "reviewer"), drafted(filing, text))


def in_days(days):
    return timezone.localdate() + timedelta(days)
