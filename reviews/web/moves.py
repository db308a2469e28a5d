"""Pages that offer several small forms, each of which calls one service."""

from collections.abc import Iterable
from typing import Any, ClassVar

from django import forms
from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import HttpResponse
from django.shortcuts import redirect

from filings.models.filings import Submission
from filings.models.people import Role
from filings.services.guards import require_role
from filings.web.access import SignedIn
from filings.web.refusals import refusals_on
from reviews.services.reasons import LONGEST_REASON


def reason_field(label: str, help_text: str = "", rows: int = 3, **more: Any) -> forms.CharField:
    widget = forms.Textarea({"rows": rows})
    return forms.CharField(
        label=label, help_text=help_text, max_length=LONGEST_REASON, widget=widget, **more
    )


class Move(forms.Form):
    """Rendered by reviews/_move.html. A refusal shows in the form, which keeps what was typed."""

    name: ClassVar[str]
    roles: ClassVar[tuple[Role, ...]]
    heading: ClassVar[str]
    button: ClassVar[str] = ""
    done: ClassVar[str]

    def __init__(self, request: SignedIn, submission: Submission) -> None:
        chosen = request.POST.get("move") == self.name
        super().__init__(request.POST if chosen else None, auto_id=f"{self.name}-%s")
        self.user, self.submission, self.filing = request.user, submission, submission.filing

    def is_offered(self) -> bool:
        return self.filing.is_open

    def make(self, **cleaned: Any) -> object:
        raise NotImplementedError


def offer(
    request: SignedIn, submission: Submission, moves: Iterable[type[Move]]
) -> HttpResponse | dict[str, Move]:
    """A redirect once a posted move is made; else the forms to show, by name."""
    known = {move.name: move for move in moves}
    if request.method == "POST":
        if request.POST.get("move") not in known:
            raise BadRequest
        require_role(request.user, *known[request.POST["move"]].roles)
    shown = [
        move(request, submission) for move in known.values() if request.user.role in move.roles
    ]
    for form in shown:
        if form.is_valid():
            with refusals_on(form):
                form.make(**form.cleaned_data)
                messages.success(request, form.done)
                return redirect(request.path)
        if form.is_bound:
            messages.error(
                request, " ".join(["Nothing was changed.", *map(str, form.non_field_errors())])
            )
    return {form.name: form for form in shown if form.is_bound or form.is_offered()}
