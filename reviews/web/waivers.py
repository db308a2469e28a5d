"""Keeping what was typed into waivers whose boxes a new analysis has renamed or taken away."""

from collections.abc import Mapping
from typing import NamedTuple

from django import forms
from django.http import QueryDict

from filings.models.analyses import Finding
from filings.models.filings import Submission
from reviews.decisions.unrun import UnrunRule

_PREFIX = "waive-"


class Carried(NamedTuple):
    were_moved: bool
    """Text is now in a box that its author has not seen."""
    left_over: list[str]
    """It has no box any more."""


def carry_waivers(
    form: forms.Form,
    submission: Submission,
    causes: Mapping[str, list[Finding]],
    gaps: Mapping[str, list[UnrunRule]],
) -> Carried:
    """Move the form's posted text into the boxes that now stand for the same errors or rules."""
    if not isinstance(form.data, QueryDict):
        return Carried(False, [])
    form.data = posted = form.data.copy()
    boxes: dict[object, str] = {rule.rule: box for box, rules in gaps.items() for rule in rules}
    boxes |= {error.identity: box for box, errors in causes.items() for error in errors}
    were_moved, left_over = False, []
    for name, text in posted.dict().items():
        if not name.startswith(_PREFIX) or name in form.fields or not str(text).strip():
            continue
        parts = name.removeprefix(_PREFIX).split("-")
        ids = [part for part in parts if part.isdecimal() and len(part) < 16]
        errors = Finding.objects.filter(analysis__submission=submission, pk__in=ids)
        waived = [*parts, *(error.identity for error in errors)]
        free = {boxes[each] for each in waived if each in boxes and not posted.get(boxes[each])}
        posted.update(dict.fromkeys(free, str(text)))
        were_moved = were_moved or bool(free)
        left_over += [] if free else [str(text)]
    return Carried(were_moved, left_over)
