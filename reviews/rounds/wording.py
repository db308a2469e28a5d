"""What a letter says around its objections."""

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
from reviews.models.rounds import Objection, ObjectionRound
from reviews.pdf import DEPARTMENT


class Wording(NamedTuple):
    title: str
    facts: list[tuple[str, str]]
    opening: str
    closing: list[str]
    signature: str


def usual_due_date(filing: Filing) -> date:
    """A weekend gives way to the Monday after it."""
    day = timezone.localdate() + timedelta(parameters_for(filing.plan_year).response_days)
    return day + timedelta({SATURDAY: 2, SUNDAY: 1}.get(day.weekday(), 0))


def wording_of(letter: ObjectionRound) -> Wording:
    """A sent letter keeps its words, whatever becomes of the filing or the due date."""
    return Wording(**letter.wording) if letter.wording else compose(letter)


def compose(
    letter: ObjectionRound, due_date: date | None = None, sender: User | None = None
) -> Wording:
    filing, submission = letter.filing, letter.submission
    due = long_date(due_date or usual_due_date(filing))
    facts = [
        ("Date", long_date(timezone.localdate()) if sender else "Draft, not yet sent"),
        ("To", f"{filing.carrier} (HIOS issuer {filing.carrier.issuer_id})"),
        (
            "Filing",
            f"{filing.get_market_display()} rates effective {long_date(filing.effective_date)}",
        ),
        ("SERFF number", filing.serff_number),
        ("Answers due", due),
        ("Note", filing.notice),
    ]
    average = submission.analysis.average_rate_change if submission.analysis else None
    asks = (
        "" if average is None else f", which requests an average rate change of {change(average)}"
    )
    received = long_date(submission.day_received)
    opening = (
        f"The Department has reviewed submission {submission.number} of this filing, received on "
        f"{received}{asks}. To complete its review it needs an answer to each objection below."
    )
    closing = [
        f"Please answer in Ratedesk by {due}. Where an answer changes a figure, send the revised "
        "files with it, and tie each change to an objection or give its reason."
    ]
    if drivers := letter.allowed_drivers:
        named = "; ".join(driver.label.lower() for driver in drivers)
        closing.append(f"A revision may change only the following: {named}.")
    return Wording(
        f"Objection letter {letter.number}",
        [(label, value) for label, value in facts if value],
        opening,
        closing,
        f"{sender}\n{DEPARTMENT}" if sender else DEPARTMENT,
    )


def follows_line(objection: Objection) -> str:
    return f"Follows up {str(objection.follows).lower()}." if objection.follows else ""


def numbered(objections: list[Objection]) -> str:
    """“objections 1, 2 and 5”."""
    numbers = listing((str(objection.number) for objection in objections), most=12)
    return f"objection{'s' * (len(objections) > 1)} {numbers}"
