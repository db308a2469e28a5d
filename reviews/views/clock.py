"""A filing's dates, its reviewer, and the moves that change them."""

from typing import Any

from django import forms
from django.http import Http404, HttpResponse

from filings.models.filings import Submission
from filings.models.people import DEPARTMENT, FILERS, Role
from filings.parameters import parameters_for
from filings.services.guards import speaks_for_issuer
from filings.web.access import SignedIn
from filings.web.forms import DateInput
from filings.web.navigation import filing_page, submission_route
from reviews.desk.queue import assignable
from reviews.models.reviews import TimeRequest
from reviews.services import extensions
from reviews.services.queue import assign
from reviews.services.reopening import withdraw
from reviews.web.moves import Move, offer, reason_field

_BOTH_SEE = "Both sides see it in the record."


class Assign(Move):
    name, roles = "assign", (Role.SUPERVISOR,)
    heading, button, done = "Assign the review", "Assign", "The review has been assigned."
    reviewer = forms.ModelChoiceField(assignable(), label="Primary reviewer", empty_label="Choose")

    def make(self, **cleaned: Any) -> None:
        assign(self.user, self.filing, **cleaned)


class ExtendReview(Move):
    name, roles = "extend_review", (Role.SUPERVISOR,)
    heading, button, done = "Extend the deemer date", "Extend", "The deemer date has been extended."
    until = forms.DateField(label="New deemer date", widget=DateInput())
    reason = reason_field("Authority or agreement", _BOTH_SEE)

    def make(self, **cleaned: Any) -> None:
        extensions.extend_review(self.user, self.filing, **cleaned)


class AboutAnswers(Move):
    def is_offered(self) -> bool:
        return self.filing.is_open and self.filing.rounds.open().exists()

    def pending(self) -> TimeRequest | None:
        return TimeRequest.objects.pending().filter(round__filing=self.filing).first()


class ExtendAnswers(AboutAnswers):
    name, roles = "extend_answers", DEPARTMENT
    sets_due_date = True
    heading, button, done = "Give more time to answer", "Grant", "The issuer has more time."
    until = forms.DateField(label="New due date", widget=DateInput())
    reason = reason_field("Reason for granting", _BOTH_SEE)

    def __init__(self, request: SignedIn, submission: Submission) -> None:
        super().__init__(request, submission)
        if asked := self.pending():
            self.initial = {"until": asked.until, "reason": "At the issuer’s request."}

    def make(self, **cleaned: Any) -> None:
        extensions.extend_answers(self.user, self.filing, **cleaned)


class DeclineTime(AboutAnswers):
    name, roles = "decline_time", DEPARTMENT
    heading, button, done = "Decline the request", "Decline", "The request has been declined."
    reason = reason_field("Reason for declining", _BOTH_SEE)

    def is_offered(self) -> bool:
        return super().is_offered() and self.pending() is not None

    def make(self, **cleaned: Any) -> None:
        extensions.decline_time(self.user, self.filing, **cleaned)


class AskForTime(AboutAnswers):
    name, roles = "ask_for_time", (Role.ACTUARY,)
    heading, button, done = "Ask for more time", "Send the request", "Your request has been sent."
    until = forms.DateField(
        label="Answer by", widget=DateInput(), help_text="The due date holds until it is granted."
    )
    reason = reason_field("Why you need it")

    def is_offered(self) -> bool:
        return super().is_offered() and self.pending() is None

    def make(self, **cleaned: Any) -> None:
        extensions.ask_for_time(self.user, self.filing, **cleaned)


class Withdraw(Move):
    name, roles = "withdraw", FILERS
    heading, button, done = "Withdraw the filing", "Withdraw", "The filing has been withdrawn."
    reason = reason_field("Reason for withdrawing", _BOTH_SEE)
    understood = forms.BooleanField(
        label="This ends the review. To go on, the issuer must file anew."
    )

    def is_offered(self) -> bool:
        return super().is_offered() and speaks_for_issuer(self.user, self.filing)

    def make(self, **cleaned: Any) -> None:
        withdraw(self.user, self.filing, cleaned["reason"])


_MOVES = (Assign, ExtendAnswers, DeclineTime, ExtendReview, AskForTime, Withdraw)


def clock(request: SignedIn, submission: Submission) -> HttpResponse:
    filing = submission.filing
    if filing.is_draft:
        raise Http404
    moves = offer(request, submission, _MOVES)
    if isinstance(moves, HttpResponse):
        return moves
    parameters = parameters_for(filing.plan_year)
    context = {
        "moves": moves,
        "comment_days": parameters.setting("comment_days"),
        "review_days": parameters.setting("review_days"),
        "letters": filing.rounds.sent(),
    }
    return filing_page(request, submission, "reviews/clock.html", context)


urlpatterns = [submission_route("clock/", clock, "clock")]
