"""The three sample filings, each at a different stage of review."""

from collections.abc import Callable

from django.db import transaction

from filings.models.filings import Filing, Submission
from filings.models.people import User
from filings.services.submitting import submit
from ratecalc.intake.uploads import from_paths
from ratedesk.demo.accounts import account
from ratedesk.demo.uploading import analysed_draft
from ratedesk.folders import ASSETS
from reviews.models.decisions import Outcome
from reviews.services.decisions import decide, open_errors

NOTICE = "Rebuilt from a public filing for this demo. These are not the issuer's own files."


def load() -> None:
    stories: dict[str, Callable[[User], object]] = {
        "62560": _upmc,
        "53789": lambda actuary: _send(actuary, "khpc-2020"),
        "33871": lambda actuary: _send(actuary, "khpe-2024"),
    }
    for issuer_id, story in stories.items():
        with transaction.atomic():
            if not Filing.objects.filter(carrier__issuer_id=issuer_id).exists():
                story(account(f"actuary-{issuer_id}"))


def _send(actuary: User, sample: str, filing: Filing | None = None) -> Submission:
    draft = analysed_draft(actuary, from_paths([ASSETS / "samples" / sample]), filing)
    Filing.objects.filter(pk=draft.filing_id).update(notice=NOTICE)
    return submit(actuary, draft)


def _upmc(actuary: User) -> None:
    initial = _send(actuary, "upmc-2019-initial")
    revised = _send(actuary, "upmc-2019-revised", initial.filing)
    reasons = "The revised exhibits, URRT and rates agree."
    waiver = "The index rate rests on Table 2b's allowed claims, not on how they are split."
    waivers = {error.pk: waiver for error in open_errors(revised)}
    decide(account("supervisor"), revised, Outcome.APPROVED, reasons, waivers=waivers)
