"""The three sample filings, each at a different stage of review."""

from collections.abc import Callable

from django.db import transaction

from filings.models.filings import Filing, Submission
from filings.models.people import User
from filings.services.submitting import submit
from ratecalc.reading.intake.uploads import Upload, from_paths
from ratedesk.demo.accounts import account
from ratedesk.demo.correspondence import answer, explain_changes, object_to
from ratedesk.demo.deciding import approve
from ratedesk.demo.uploading import analysed_draft
from ratedesk.folders import ASSETS
from reviews.models.decisions import Outcome
from reviews.models.rounds import ObjectionRound
from reviews.rounds.disclosures import changed_groups, objection_to_changes
from reviews.services.decisions import open_errors
from reviews.services.objections import add_objection, resolve
from reviews.services.queue import assign
from reviews.services.responses import send_answers
from reviews.services.working_papers import recommend

NOTICE = "Rebuilt from a public filing for this demo. These are not the issuer's own files."


def load() -> None:
    stories: dict[str, Callable[[User], object]] = {
        "62560": _upmc,
        "53789": _keystone_central,
        "33871": lambda actuary: _send(actuary, "khpe-2024"),
    }
    for issuer_id, story in stories.items():
        with transaction.atomic():
            if not Filing.objects.filter(carrier__issuer_id=issuer_id).exists():
                story(account(f"actuary-{issuer_id}"))


def _files(sample: str) -> list[Upload]:
    return from_paths([ASSETS / "samples" / sample])


def _send(actuary: User, sample: str) -> Submission:
    draft = analysed_draft(actuary, _files(sample))
    Filing.objects.filter(pk=draft.filing_id).update(notice=NOTICE)
    return submit(actuary, draft)


def _send_and_assign(actuary: User, sample: str) -> Submission:
    sent = _send(actuary, sample)
    assign(account("supervisor"), sent.filing, account("reviewer"))
    return sent


def _keystone_central(actuary: User) -> None:
    questions = ("Large claims", "Private reinsurance", "Support for the pricing AVs")
    object_to(account("reviewer"), _send_and_assign(actuary, "khpc-2020"), *questions)


def _upmc(actuary: User) -> None:
    """The first revision forgets the rates table, and leaves some changes unexplained."""
    reviewer, files = account("reviewer"), _files("upmc-2019-revised")
    rates = [file for file in files if file.name == "rates.xls"]
    first = object_to(
        reviewer, _send_and_assign(actuary, "upmc-2019-initial"), "Derivation of income tax"
    )
    partial = _respond(actuary, first, [file for file in files if file not in rates])
    _resolve_all(reviewer, first)
    if unexplained := [group for group in changed_groups(partial) if group.unexplained]:
        text = objection_to_changes(partial, unexplained)
        add_objection(reviewer, partial, text, "Undisclosed changes")
    second = object_to(reviewer, partial)
    revised = _respond(actuary, second, rates)
    _resolve_all(reviewer, second)
    reasons = "The revised exhibits, URRT and rates agree."
    recommend(reviewer, revised, Outcome.APPROVED, f"Every objection is resolved. {reasons}")
    waiver = "The index rate rests on Table 2b's allowed claims, not on how they are split."
    waivers = {error.pk: waiver for error in open_errors(revised)}
    approve(revised, reasons, waivers)


def _respond(actuary: User, letter: ObjectionRound, files: list[Upload]) -> Submission:
    draft = analysed_draft(actuary, files, letter.filing)
    answer(actuary, letter)
    explain_changes(actuary, letter, draft)
    revision = send_answers(actuary, letter, draft).revision
    assert revision
    return revision


def _resolve_all(reviewer: User, letter: ObjectionRound) -> None:
    for objection in letter.objections.all():
        resolve(reviewer, objection)
