"""A letter's address, opening, closing and signature."""

from typing import Any

from django.db import transaction

from filings.errors import Refused
from filings.models.events import Audience, EventKind
from filings.models.people import DEPARTMENT, User
from filings.services.events import record
from filings.services.guards import require_role
from reviews.models.correspondence import UsualWording
from reviews.models.rounds import ObjectionRound
from reviews.models.versioned import typed
from reviews.rounds.wording import BLANK, BLANKS, form_of
from reviews.services.letters import lock_draft_letter


@transaction.atomic
def set_form(
    user: User, letter: ObjectionRound, version: int, *, make_usual: bool = False, **said: Any
) -> ObjectionRound:
    """`said` are fields of `LetterForm`. With `make_usual`, later letters open and close so too."""
    require_role(user, *DEPARTMENT)
    draft = lock_draft_letter(user, letter)
    said = {name: typed(v) if isinstance(v, str) else v for name, v in said.items()}
    before = form_of(draft, user)
    form = before._replace(**said)
    if unknown := set(BLANK.findall(form.opening + form.closing)) - set(BLANKS):
        known = ", ".join(f"{{{name}}}" for name in BLANKS)
        raise Refused(f"{{{min(unknown)}}} is not a blank that can be filled. Use {known}.")
    if form.through_serff and "in ratedesk" in f"{form.opening} {form.closing}".lower():
        raise Refused("This letter goes through SERFF, but says “in Ratedesk”. Write {where}.")
    chosen = draft.form | {k: v for k, v in said.items() if v != getattr(before, k)}
    chosen.pop("serff_number", None)
    if form.signature != before.signature:
        chosen["signed_by"] = user.pk
    if make_usual:
        UsualWording.objects.create(opening=form.opening, closing=form.closing, set_by=user)
        text = "Set the usual opening and closing of letters"
        record(None, user, EventKind.WORDING_SET, text, audience=Audience.DEPARTMENT)
    draft.rewrite(version, form=chosen)
    if form.serff_number != before.serff_number:
        filing = draft.filing
        filing.serff_number = form.serff_number
        filing.save(update_fields=["serff_number"])
        was, now = (each.serff_number or "none" for each in (before, form))
        text = f"Changed the SERFF number from {was} to {now}"
        record(filing, user, EventKind.SERFF_NUMBER_CHANGED, text)
    return draft
