"""Whose filing it is: proposed from the files, and confirmed or corrected by the actuary."""

from datetime import date

from django.db import transaction

from filings.errors import Refused
from filings.jobs.queue import request_analysis
from filings.models.filings import YEARS, Filing
from filings.models.people import Carrier, Role, User
from filings.services.guards import lock_for
from ratecalc.core.plain_json import Json
from ratecalc.development.bundle import Identity
from ratecalc.templates.vocabulary import MARKET_NAMES


def propose_details(filing: Filing, stated: Identity) -> None:
    """Fill in, without saving, what the files say."""
    if not (filing.is_draft and filing.follows_files):
        return
    carrier = filing.created_by.carriers.filter(issuer_id=stated.issuer_id).first()
    if carrier is None:
        return
    filing.carrier = carrier
    if stated.market in MARKET_NAMES:
        filing.market = stated.market
    filing.effective_date = stated.effective_date or filing.effective_date
    filing.serff_number = (stated.serff_number or filing.serff_number)[:40]


@transaction.atomic
def set_details(
    user: User,
    filing: Filing,
    *,
    carrier: Carrier,
    market: str,
    effective_date: date,
    serff_number: str = "",
) -> Filing:
    filing = lock_for(user, filing.pk, Role.ACTUARY)
    if not filing.is_draft:
        raise Refused("A filing's carrier, market and date are fixed once it has been sent.")
    if not user.carriers.filter(pk=carrier.pk).exists():
        raise Refused("You do not act for that carrier.")
    if effective_date.year not in YEARS:
        raise Refused(f"Check the effective date: its year is {effective_date.year}.")
    filing.carrier, filing.market, filing.effective_date = carrier, market, effective_date
    filing.serff_number, filing.follows_files = serff_number, False
    filing.save()
    # Last year's filing, which the rules read, may now be another one.
    for draft in filing.submissions.all():
        request_analysis(draft)
    return filing


@transaction.atomic
def create_filing(
    user: User, *, carrier: Carrier, market: str, effective_date: date, serff_number: str = ""
) -> Filing:
    """A draft filing with no files yet."""
    return set_details(
        user,
        Filing.objects.create(carrier=carrier, created_by=user),
        carrier=carrier,
        market=market,
        effective_date=effective_date,
        serff_number=serff_number,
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
