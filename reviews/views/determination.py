"""The federal determination's forms on the decision page, and its explanation for CMS."""

from typing import Any

from django import forms
from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone

from filings.errors import Refused
from filings.models.filings import Submission
from filings.models.people import DEPARTMENT, Role
from filings.web.access import SignedIn, roles
from filings.web.downloads import attachment
from filings.web.forms import DateInput
from filings.web.navigation import submission_route
from reviews.decisions.determination import explanation_docx, explanation_name
from reviews.models.decisions import Determination
from reviews.services.determinations import determine, mark_sent
from reviews.web.moves import Move, reason_field


def unreasonable_field() -> forms.TypedChoiceField:
    return forms.TypedChoiceField(
        label="The increase is",
        choices=[(False, "Not unreasonable"), (True, "Unreasonable")],
        coerce=lambda chosen: chosen == "True",
        widget=forms.RadioSelect,
    )


def explanation_field() -> forms.CharField:
    return reason_field("Why, in brief", "The issuer sees it, and CMS may post it.", rows=4)


class AboutDetermination(Move):
    def __init__(self, request: SignedIn, submission: Submission) -> None:
        super().__init__(request, submission)
        self.owed = Determination.objects.owed().filter(disposition__filing=self.filing).first()

    def is_offered(self) -> bool:
        return self.owed is not None

    def determination(self) -> Determination:
        if self.owed is None:
            raise Refused("No determination is owed to CMS.")
        return self.owed


class Determine(AboutDetermination):
    name, roles = "determine", (Role.SUPERVISOR,)
    heading, button = "Record or correct the determination", "Save"
    done = "The determination is on record."
    unreasonable = unreasonable_field()
    explanation = explanation_field()

    def __init__(self, request: SignedIn, submission: Submission) -> None:
        super().__init__(request, submission)
        if self.owed:
            self.initial = forms.model_to_dict(self.owed, self.fields)

    def make(self, **cleaned: Any) -> None:
        determine(self.user, self.determination(), **cleaned)


class MarkSent(AboutDetermination):
    name, roles = "mark_sent", DEPARTMENT
    heading, button, done = "Record that CMS has it", "Mark as sent", "It is marked as sent."
    sent_on = forms.DateField(label="Sent on", widget=DateInput(), initial=timezone.localdate)

    def is_offered(self) -> bool:
        return self.owed is not None and self.owed.unreasonable is not None

    def make(self, **cleaned: Any) -> None:
        mark_sent(self.user, self.determination(), **cleaned)


@roles(*DEPARTMENT)
def as_word(request: SignedIn, submission: Submission, pk: int) -> FileResponse:
    stated = Determination.objects.filter(disposition__submission=submission)
    determination = get_object_or_404(stated.exclude(unreasonable=None), pk=pk)
    return attachment(explanation_docx(determination), explanation_name(determination))


urlpatterns = [submission_route("decision/<int:pk>/determination/", as_word, "determination-word")]
