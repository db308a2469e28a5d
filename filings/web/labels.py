"""The form on which the Department says what a label means, and the sheet beside it."""

from collections.abc import Sequence
from typing import Any

from django import forms

from filings.labels import OpenLabel
from filings.models.labels import Reach
from filings.sheets import sheets_in
from filings.web.grid import grid_context
from ratecalc.core.cells import position
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.window import NoSuchPlace, window_on
from ratecalc.reading.label_file import LONGEST_LABEL, InvalidMapping, label_list
from ratecalc.reading.mappings import LabelMapping
from ratecalc.reading.recognition.lists import IGNORE

_ROWS_AROUND, _COLUMNS_BEFORE = 9, 6


class MappingForm(forms.Form):
    place = forms.CharField(widget=forms.HiddenInput, max_length=60)
    label = forms.CharField(widget=forms.HiddenInput, max_length=LONGEST_LABEL)
    meaning = forms.ChoiceField(label="It is")
    reach = forms.ChoiceField(label="Apply it to", widget=forms.RadioSelect)

    def __init__(
        self, data: Any, asked: dict[str, str], found: OpenLabel | None, reaches: Sequence[Reach]
    ) -> None:
        super().__init__(data, initial={**asked, "reach": reaches[0]})
        meaning, reach = self.fields["meaning"], self.fields["reach"]
        assert isinstance(meaning, forms.ChoiceField)
        assert isinstance(reach, forms.ChoiceField)
        meaning.choices = _choices(asked["place"], found.guesses if found else [])
        reach.choices = [(each.value, each.label) for each in reaches]

    @property
    def mapping(self) -> LabelMapping:
        return LabelMapping._make(self.cleaned_data[name] for name in LabelMapping._fields)


def _choices(place: str, guesses: list[str]) -> list[Any]:
    """Nothing is chosen to begin with: a guess must not be applied by a slip of the hand."""
    try:
        labels = label_list(place)
    except InvalidMapping:
        return []
    meanings = labels.meanings
    groups = {
        "Best guesses": [name for name in guesses if name in meanings],
        "Something new": [step.id for step in labels.steps if step.id not in guesses],
        f"A known {labels.noun}": [each.name for each in labels.lines if each.name not in guesses],
        "Neither": [IGNORE],
    }
    return [
        ("", "Choose…"),
        *((title, [(n, meanings[n]) for n in names]) for title, names in groups.items() if names),
    ]


def sheet_around(sha256: str, label: OpenLabel) -> dict[str, Any] | None:
    try:
        row, column = position(label.cell)
        book, top = sheets_in(sha256), max(row - _ROWS_AROUND, 0)
        window = window_on(book, label.sheet, label.cell, top, max(column - _COLUMNS_BEFORE, 0))
    except (UnreadableFile, NoSuchPlace, ValueError):
        return None
    return grid_context(book, window._replace(rows=window.rows[: row - top + _ROWS_AROUND + 1]))
