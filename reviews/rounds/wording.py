"""What a letter says around its objections."""

import re
from calendar import SATURDAY, SUNDAY
from datetime import date, timedelta
from typing import NamedTuple

from django.utils import timezone

from filings.models.filings import Filing
from filings.models.people import User
from filings.parameters import parameters_for
from filings.templatetags.numbers import change
from ratecalc.core.wording import listing
from reviews.dates import long_date
from reviews.models.correspondence import UsualWording
from reviews.models.rounds import Objection, ObjectionRound
from reviews.pdf import DEPARTMENT

OPENING = (
    "The Department has reviewed submission {submission} of this filing, received on "
    "{received}{request}. To complete its review it needs an answer to each objection below."
)
CLOSING = (
    "Please answer {where} by {due}. Where an answer changes a figure, send the revised "
    "files with it, and tie each change to an objection or give its reason."
)
BLANK = re.compile(r"\{(\w+)\}")
BLANKS = {
    "carrier": "the carrier's name",
    "submission": "the submission's number",
    "received": "the day it was received",
    "request": "“, which requests an average rate change of …”",
    "where": "“through SERFF” or “in Ratedesk”",
    "due": "the day on which answers are due",
}


class LetterForm(NamedTuple):
    addressee: str
    serff_number: str
    through_serff: bool
    opening: str
    closing: str
    signature: str
    """Empty for the sender's name and the Department's."""


class Wording(NamedTuple):
    title: str
    facts: list[tuple[str, str]]
    opening: str
    closing: list[str]
    signature: str
    through_serff: bool = False


def usual_due_date(filing: Filing) -> date:
    """A weekend gives way to the Monday after it."""
    day = timezone.localdate() + timedelta(parameters_for(filing.plan_year).response_days)
    return day + timedelta({SATURDAY: 2, SUNDAY: 1}.get(day.weekday(), 0))


def wording_of(letter: ObjectionRound) -> Wording:
    """A sent letter keeps its words, whatever becomes of the filing or the due date."""
    return Wording(**letter.wording) if letter.wording else compose(letter)


def form_of(letter: ObjectionRound, sender: User | None = None) -> LetterForm:
    """What was chosen for this letter; else for the carrier, the sender or the Department."""
    filing, others = letter.filing, ObjectionRound.objects.order_by("-id")
    usual = UsualWording.objects.last()
    addressed = others.filter(filing__carrier=filing.carrier_id, form__has_key="addressee")
    signed = others.filter(form__signed_by=sender.pk).first() if sender else None
    has_accounts = filing.carrier.actuaries.filter(is_active=True).exists()
    usually = LetterForm(
        addressee=last.form["addressee"] if (last := addressed.first()) else "",
        serff_number=filing.serff_number,
        through_serff=letter.submission.by_department or not has_accounts,
        opening=usual.opening if usual else OPENING,
        closing=usual.closing if usual else CLOSING,
        signature=signed.form["signature"] if signed else "",
    )
    return usually._replace(**{k: v for k, v in letter.form.items() if k in LetterForm._fields})


def compose(
    letter: ObjectionRound,
    due_date: date | None = None,
    sender: User | None = None,
    *,
    dated: bool = True,
) -> Wording:
    """Without `dated`, the letter as `sender` would send it."""
    filing, submission, form = letter.filing, letter.submission, form_of(letter, sender)
    due = long_date(due_date or usual_due_date(filing))
    carrier = f"{filing.carrier} (HIOS issuer {filing.carrier.issuer_id})"
    facts = [
        ("Date", long_date(timezone.localdate()) if sender and dated else "Draft, not yet sent"),
        ("To", f"{carrier}\n{form.addressee}".strip()),
        (
            "Filing",
            f"{filing.get_market_display()} rates effective {long_date(filing.effective_date)}",
        ),
        ("SERFF number", form.serff_number),
        ("Answers due", due),
        ("Note", filing.notice),
    ]
    average = submission.analysis.average_rate_change if submission.analysis else None
    asks = f", which requests an average rate change of {change(average)}"
    values = {
        "carrier": str(filing.carrier),
        "submission": str(submission.number),
        "received": long_date(submission.day_received),
        "request": "" if average is None else asks,
        "where": "through SERFF" if form.through_serff else "in Ratedesk",
        "due": due,
    }
    opening, closing = (
        BLANK.sub(lambda blank: values.get(blank[1], blank[0]), text)
        for text in (form.opening, form.closing)
    )
    last_words = paragraphs_of(closing)
    if drivers := letter.allowed_drivers:
        named = "; ".join(driver.label.lower() for driver in drivers)
        last_words.append(f"A revision may change only the following: {named}.")
    return Wording(
        f"Objection letter {letter.number}",
        [(label, value) for label, value in facts if value],
        opening,
        last_words,
        form.signature or (f"{sender}\n{DEPARTMENT}" if sender else DEPARTMENT),
        form.through_serff,
    )


def paragraphs_of(text: str) -> list[str]:
    return [each.strip() for each in re.split(r"\n\s*\n", text) if each.strip()]


def follows_line(objection: Objection) -> str:
    return f"Follows up {str(objection.follows).lower()}." if objection.follows else ""


def numbered(objections: list[Objection]) -> str:
    """“objections 1, 2 and 5”."""
    numbers = listing((str(objection.number) for objection in objections), most=12)
    return f"objection{'s' * (len(objections) > 1)} {numbers}"
