"""The rates beside their print, and the form that corrects one."""

from datetime import date
from typing import Any

from django import forms

from filings.models.documents import Document
from filings.printed import Checks, first_number
from filings.printed_rates import NOT_PRINTED, RATE, RateRow
from ratecalc.core.plain_json import Json
from ratecalc.rating.age_curve import federal_curve


class RateForm(forms.Form):
    plan = forms.ChoiceField()
    area = forms.IntegerField(label="Rating area", min_value=1, max_value=99)
    effective = forms.TypedChoiceField(label="From", coerce=date.fromisoformat)
    age = forms.ChoiceField()
    printed = forms.CharField(
        label="Printed as",
        max_length=40,
        help_text=f"The rate, then any tobacco rate: 298.37 305.83. Or “{NOT_PRINTED}”, if the "
        "page has no such row.",
    )

    def __init__(self, document: Document, data: Any = None, row: str = "") -> None:
        """`row` is the one to begin with, as `RateRow.cell`."""
        super().__init__(data, initial=dict(zip(RateRow._fields, row.split("|"), strict=False)))
        sets = list(document.submission.rates.values_list("plan_id", "effective_date"))
        plans, days = sorted({plan for plan, _ in sets}), sorted({day for _, day in sets})
        choices: dict[str, list[tuple[str, str]]] = {
            "plan": [(plan, plan) for plan in plans],
            "effective": [(str(day), f"{day.month}/{day.day}/{day.year}") for day in days],
            "age": [(age, age) for day in days[:1] for age in federal_curve(day.year)],
        }
        for name, own in choices.items():
            field = self.fields[name]
            assert isinstance(field, forms.ChoiceField)
            field.choices = own

    @property
    def row(self) -> RateRow:
        return RateRow._make(self.cleaned_data[name] for name in RateRow._fields)


def rates_context(rates: Json, checks: Checks) -> dict[str, Any]:
    own = {
        cell: check
        for (key, cell, read), check in checks.items()
        if (key, read) == (RATE, rates["printed"])
    }
    return rates | {
        "corrections": [(RateRow.parse(cell), check) for cell, check in own.items()],
        "off_curve": [
            (RateRow.parse(each["row"]), each["read"], first_number(each["cell"]))
            for each in rates.get("off_curve", ())
            if each["row"] not in own
        ],
    }
