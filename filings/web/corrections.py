"""A cover letter's figures as a table, and the forms by which an actuary corrects a document."""

from collections.abc import Iterator
from datetime import date
from typing import Any, NamedTuple

from django import forms

from filings.models.documents import Document
from ratecalc.core.fields import Field
from ratecalc.core.plain_json import Json
from ratecalc.reading import kinds
from ratecalc.reading.prose.typed import LONGEST_ENTRY, TYPABLE
from ratecalc.templates.letter import HEADLINE_FIGURES, Letter
from ratecalc.templates.vocabulary import MARKET_NAMES


class KindForm(forms.Form):
    kind = forms.ChoiceField(
        choices=[("", "Recognize it by its content"), *kinds.NAMES.items()], required=False
    )


class TypedForm(forms.Form):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in TYPABLE:
            self.fields[name] = forms.CharField(max_length=LONGEST_ENTRY, required=False)


class LetterLine(NamedTuple):
    label: str
    read: str
    page: int | None
    disputed: bool
    expected: bool
    """Every letter should state it."""
    typed: str
    entry: forms.BoundField


def letter_lines(document: Document, form: TypedForm) -> list[LetterLine]:
    """Empty for any document but a cover letter that has been read."""
    stated = document.reading.get("letter") or {}
    return [
        LetterLine(
            field.label,
            _shown(field, stated[name]["read"]),
            stated[name]["page"],
            stated[name]["disputed"],
            field in HEADLINE_FIGURES,
            document.typed.get(name, ""),
            form[name],
        )
        for name, field in TYPABLE.items()
        if name in stated
    ]


def typed_figures(letter: Json) -> Iterator[str]:
    """Each as words, with what the letter itself was read to say where that differs."""
    for name, field in TYPABLE.items():
        stated = letter.get(name)
        if stated and stated["typed"] is not None:
            typed, read = (_shown(field, stated[which]) for which in ("typed", "read"))
            instead = f" (read from the letter as {read})" if read not in ("", typed) else ""
            yield f"{field.label} {typed}{instead}"


def _shown(field: Field, value: float | str | None) -> str:
    if isinstance(value, str) and field.unit.style == "date":
        return field.unit.show(date.fromisoformat(value))
    if isinstance(value, str) and field is Letter.market:
        return MARKET_NAMES.get(value, value)
    return field.unit.show(value)
