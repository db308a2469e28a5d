"""Whose filing it is: proposed from the files, and confirmed or corrected by its filer."""

from datetime import date

from django.db import transaction
from django.utils import timezone

from filings.errors import Refused
from filings.jobs.queue import request_analysis
from filings.models.filings import YEARS, Filing
from filings.models.people import Carrier, User
from filings.services.guards import lock_as_issuer
from ratecalc.core.plain_json import Json
from ratecalc.development.bundle import Identity
from ratecalc.templates.vocabulary import MARKET_NAMES


def propose_details(filing: Filing, stated: Identity) -> None:
    """Fill in, without saving, what the files say."""
    if not (filing.is_draft and filing.follows_files):
        return
    if filing.by_department:
        # The Department named the carrier itself, and took the number from SERFF.
        filing.serff_number = filing.serff_number or stated.serff_number[:40]
    elif carrier := filing.created_by.carriers.filter(issuer_id=stated.issuer_id).first():
        filing.carrier = carrier
        filing.serff_number = (stated.serff_number or filing.serff_number)[:40]
    else:
        return
    if stated.market in MARKET_NAMES:
        filing.market = stated.market
    filing.effective_date = stated.effective_date or filing.effective_date


def checked_receipt(day: date | None, not_before: date | None = None) -> date:
    """The day on which the Department received something that it enters. Today, if not given."""
    today = timezone.localdate()
    if day and (day > today or day.year not in YEARS):
        raise Refused(f"Check the day received: {day.month}/{day.day}/{day.year} cannot be right.")
    if day and not_before and day < not_before:
        earliest = f"{not_before.month}/{not_before.day}/{not_before.year}"
        raise Refused(f"Check the day received: it cannot be before {earliest}.")
    return day or today


@transaction.atomic
def set_details(
    user: User,
    filing: Filing,
    *,
    carrier: Carrier,
    market: str,
    effective_date: date,
    serff_number: str = "",
    received_on: date | None = None,
) -> Filing:
    """Only the Department gives `received_on`: an issuer's filing is received when it is sent."""
    filing = lock_as_issuer(user, filing.pk)
    if not filing.is_draft:
        raise Refused("A filing's carrier, market and date are fixed once it has been sent.")
    if not Carrier.objects.visible_to(user).filter(pk=carrier.pk).exists():
        raise Refused("You do not act for that carrier.")
    if effective_date.year not in YEARS:
        raise Refused(f"Check the effective date: its year is {effective_date.year}.")
    filing.carrier, filing.market, filing.effective_date = carrier, market, effective_date
    filing.serff_number, filing.follows_files = serff_number, False
    if filing.by_department:
        filing.received_on = checked_receipt(received_on or filing.received_on)
    filing.save()
    # Last year's filing, which the rules read, may now be another one.
    for draft in filing.submissions.all():
        request_analysis(draft)
    return filing


@transaction.atomic
def create_filing(
    user: User,
    *,
    carrier: Carrier,
    market: str,
    effective_date: date,
    serff_number: str = "",
    received_on: date | None = None,
) -> Filing:
    """A draft filing with no files yet."""
    return set_details(
        user,
        Filing.objects.create(carrier=carrier, created_by=user, by_department=user.in_department),
        carrier=carrier,
        market=market,
        effective_date=effective_date,
        serff_number=serff_number,
        received_on=received_on,
    )


def mismatches(filing: Filing, stated: Json) -> list[str]:
    """Signs that the files belong to some other filing."""
    pairs = (
        ("issuer", stated["issuer_id"], filing.carrier.issuer_id),
        ("the market", MARKET_NAMES.get(stated["market"]), MARKET_NAMES.get(filing.market)),
        ("plan year", stated["plan_year"], filing.plan_year),
    )
    return [
        f"The files are for {what} {theirs}, but this filing is for {what} {ours}."
        for what, theirs, ours in pairs
        if theirs and ours and theirs != ours
    ]
