"""A fictional market, filed through the real upload path while the server is already up.

Each step is a transaction of its own and first looks whether it is done. So the load never holds
the database for long, and a start that was interrupted goes on where it stopped.
"""

import logging
import threading
import time

from django.conf import settings
from django.contrib.auth.hashers import make_password
from django.db import connection, transaction

from filings.errors import Refused
from filings.jobs.runner import run_analysis
from filings.models.analyses import PENDING
from filings.models.filings import Filing, Status, Submission
from filings.models.people import Carrier, Role, User
from filings.services.drafts import add_files, start_filing
from filings.services.submitting import submit
from ratecalc import generator
from ratecalc.generator.issuers import Issuer
from ratecalc.reading import kinds
from ratecalc.templates.vocabulary import INDIVIDUAL
from ratedesk.demo.accounts import account
from ratedesk.demo.deciding import approve
from reviews.models.notifications import Notification
from reviews.models.publication import Release, Stage
from reviews.public.documents import standing_of
from reviews.services import public_record
from reviews.services.releases import order_release

log = logging.getLogger(__name__)

YEARS = (2025, 2026, 2027)
"""Three, as a year's actual results come with the filing of two years later."""
ISSUERS, PLANS = 5, 4
NOTICE = "Generated for this demo. The issuer and its figures are fictional."
EXPLANATION = (
    "Hospitals, doctors and drug makers are charging more, and our members are using more care. "
    "Our rates also reflect what we expect to pay or receive for risk adjustment."
)


def load_in_background() -> None:
    if settings.DEMO_MARKET and not _released(YEARS[-1], Stage.PROPOSED):
        print(f"A fictional market for {YEARS[0]} to {YEARS[-1]} is loading in the background.")
        threading.Thread(target=_load_and_report, name="demo-market", daemon=True).start()


def _load_and_report() -> None:
    try:
        load()
        print("The fictional market is loaded.")
    except Refused as refusal:
        log.warning("The fictional market is incomplete. %s", refusal)
    finally:
        connection.close()


def load(issuers: int = ISSUERS, years: tuple[int, ...] = YEARS) -> None:
    """Earlier years get final rates. In the last, rates are proposed and the outlier is open."""
    market = generator.Market(issuers=issuers, plans=PLANS, overhaul=years[-1])
    supervisor = account("supervisor")
    for year in years:
        last = year == years[-1]
        stages = [s for s in ([Stage.PROPOSED] if last else Stage) if not _released(year, s)]
        if not stages:
            continue
        for issuer in market.issuers:
            filing = _file(market.filing(issuer, year))
            if filing.is_open and filing.latest and not (last and issuer.outlier):
                approve(filing.latest, "The rates are supported.")
        for stage in stages:
            order_release(supervisor, year, INDIVIDUAL, stage)


def _released(year: int, stage: Stage) -> bool:
    return Release.objects.last_moment(year, INDIVIDUAL, stage) is not None


def _file(rounds: list[generator.Submission]) -> Filing:
    actuary = _actuary(rounds[0].issuer)
    own = Filing.objects.filter(created_by=actuary)
    # A draft has no date until its files are read.
    filing = own.filter(effective_date=rounds[0].effective_date).first()
    filing = filing or own.filter(status=Status.DRAFT).first()
    for each in rounds:
        submission = filing.submissions.filter(number=each.number).first() if filing else None
        if submission is None:
            files = generator.uploads(each)
            submission = (
                add_files(actuary, filing, files) if filing else start_filing(actuary, files)
            )
        filing = submission.filing
        if submission.is_draft:
            own.filter(pk=filing.pk).update(notice=NOTICE)
            _await_analysis(submission)
            with transaction.atomic():
                submit(actuary, submission)
                # The supervisor's notifications are left to the real samples.
                Notification.objects.filter(filing=filing).delete()
    assert filing is not None
    filing = own.get(pk=filing.pk)
    _offer_to_public(actuary, filing)
    return filing


def _actuary(issuer: Issuer) -> User:
    """Nobody signs in as these."""
    carrier, _ = Carrier.objects.get_or_create(issuer_id=issuer.id, defaults={"name": issuer.name})
    actuary, _ = User.objects.get_or_create(
        username=f"actuary-{issuer.id}",
        defaults={"role": Role.ACTUARY, "password": make_password(None)},
    )
    actuary.carriers.add(carrier)
    return actuary


def _await_analysis(draft: Submission) -> None:
    """Whoever claims the job first runs it: this thread, or the worker."""
    while job := draft.analyses.filter(status__in=PENDING).first():
        run_analysis(job.pk)
        time.sleep(0.05)


def _offer_to_public(actuary: User, filing: Filing) -> None:
    assert filing.latest is not None
    public_record.explain_to_public(actuary, filing.latest, EXPLANATION)
    documents = filing.latest.documents.current()
    letter, memorandum = (documents.get(kind=k) for k in (kinds.COVER_LETTER, kinds.MEMORANDUM))
    if not standing_of(memorandum).claim:
        public_record.claim_secret(actuary, memorandum, "It describes our provider contracts.")
    version = standing_of(letter).version or public_record.supply_version(actuary, letter, None)
    if not version.released_at:
        public_record.release_document(account("supervisor"), letter, version.sha256)
