from typing import Any

from django import forms

from filings.models.people import Carrier, User
from filings.web.forms import DateInput
from ratecalc.vocabulary import MARKET_NAMES


class DetailsForm(forms.Form):
    carrier = forms.ModelChoiceField(Carrier.objects.none(), empty_label=None)
    market = forms.ChoiceField(choices=[("", "Choose"), *MARKET_NAMES.items()])
    effective_date = forms.DateField(widget=DateInput)
    serff_number = forms.CharField(label="SERFF tracking number", max_length=40, required=False)

    def __init__(self, user: User, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["carrier"].queryset = user.carriers.all()  # type: ignore[attr-defined]
