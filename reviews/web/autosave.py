"""The server's half of static/js/autosave.js."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.http import HttpResponse, JsonResponse
from django.shortcuts import render

from filings.errors import Refused
from filings.fingerprints import Shown, fingerprint
from filings.web.access import SignedIn
from filings.web.refusals import back
from reviews.models.versioned import Overtaken, Versioned

LONGEST_TEXT = 50_000


class VersionedForm(forms.Form):
    version = forms.IntegerField(min_value=0, max_value=2**30, widget=forms.HiddenInput)


def text_field(**options: Any) -> forms.CharField:
    return forms.CharField(max_length=LONGEST_TEXT, widget=forms.Textarea, **options)


def cleaned(form: forms.Form) -> dict[str, Any]:
    if not form.is_valid():
        errors = (f"{field.label}: {error}" for field in form for error in field.errors)
        raise Refused(" ".join(errors))
    return form.cleaned_data


def autosave(
    request: SignedIn,
    form: forms.Form,
    save: Callable[..., Versioned],
    shown: Callable[[Any], Shown] | None = None,
) -> HttpResponse:
    """Call `save` with the form's values. A refusal never costs what was typed.

    `shown` describes what was saved, for a page that also holds its fingerprint.
    """
    by_script = request.headers.get("Accept") == "application/json"
    try:
        saved = save(**cleaned(form))
    except Refused as refusal:
        if not by_script:
            return not_saved(request, refusal)
        clash = (
            {"version": refusal.version, "theirs": refusal.theirs}
            if isinstance(refusal, Overtaken)
            else {}
        )
        return JsonResponse({"detail": str(refusal), **clash}, status=409)
    seen = {"fingerprint": fingerprint(shown(saved))} if shown else {}
    return JsonResponse({"version": saved.version, **seen}) if by_script else back(request)


def not_saved(request: SignedIn, refusal: Refused) -> HttpResponse:
    """Hands back what was typed. With nothing to lose, it is a refusal like any other."""
    names = ("title", "introduction", "text", "reason", "note")
    typed = [request.POST[name] for name in names if request.POST.get(name)]
    if not typed or request.headers.get("HX-Request"):
        raise refusal
    return render(
        request, "reviews/not_saved.html", {"refusal": refusal, "typed": typed}, status=409
    )
