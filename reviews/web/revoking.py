"""The decision page's ways back from an approval."""

from typing import Any

from django import forms

from filings.models.filings import Filing
from filings.models.people import Role
from reviews.history.undoing import as_loaded, undo_filing
from reviews.rates.standing import standing_approval
from reviews.services.revocations import revoke
from reviews.web.moves import Move, reason_field

PUBLIC_LEARNS = "If they are published, the public sees this at the next release of final rates."


def old_rates_field() -> forms.TypedChoiceField:
    return forms.TypedChoiceField(
        label="If you disapprove, what becomes of the rates approved earlier?",
        choices=[("stay", "They stay in force"), ("end", "They go out of force")],
        coerce=lambda choice: choice == "stay",
        empty_value=None,
        required=False,
        widget=forms.RadioSelect,
    )


class Revoke(Move):
    name, roles = "revoke", (Role.SUPERVISOR,)
    heading, button = "Take the approved rates out of force", "Take out of force"
    done = f"The rates are out of force. {PUBLIC_LEARNS}"
    reason = reason_field("Reason", "The issuer sees it.")
    understood = forms.BooleanField(
        label="None of this filing's rates may be charged until another approval."
    )

    def is_offered(self) -> bool:
        return standing_approval(self.filing) is not None

    def make(self, **cleaned: Any) -> None:
        revoke(self.user, self.filing, cleaned["reason"])


class UndoLoad(Move):
    name, roles = "undo_load", (Role.SUPERVISOR,)
    heading, button = "Undo the load of this filing", "Undo the load"
    done = f"The load is undone, and its rates are out of force. {PUBLIC_LEARNS}"
    reason = reason_field(
        "Reason", "The filing stays on record as withdrawn, and the right one can be loaded."
    )

    def is_offered(self) -> bool:
        return as_loaded(Filing.objects.filter(pk=self.filing.pk)).exists()

    def make(self, **cleaned: Any) -> None:
        undo_filing(self.user, self.filing, **cleaned)
