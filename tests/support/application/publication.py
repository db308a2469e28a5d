"""Releasing a market, for tests of what the public sees."""

from datetime import date

from django.utils import timezone

from filings.models.filings import Filing, Status
from filings.services.events import record
from ratecalc.templates.vocabulary import AGE_BANDS
from reviews.models.digests import Digest
from reviews.models.publication import Release
from tests.support.application.app import actuary_of, user


def release(year, market="individual", stage="final", at=None):
    """Makes public what has happened so far, so approve first. `at` schedules it instead."""
    now = timezone.now()
    return Release.objects.create(
        plan_year=year,
        market=market,
        stage=stage,
        at=at or now,
        ordered_at=now,
        ordered_by=user("supervisor", "supervisor"),
    )


def filed(issuer_id, *changes, effective=date(2031, 1, 1), market="individual", filing=None):
    """A filing without files, with a submission for each rate change."""
    actuary = actuary_of(issuer_id)
    filing = filing or Filing.objects.create(
        carrier=actuary.carriers.get(),
        market=market,
        effective_date=effective,
        status=Status.SUBMITTED,
        created_by=actuary,
    )
    for change in changes:
        number = filing.submissions.count() + 1
        filing.latest = filing.submissions.create(number=number, submitted_at=timezone.now())
        Digest.objects.create(
            submission=filing.latest,
            first_request=change,
            profile_data={"rate_change": change, "lives": 100},
            summary_data={"change": change, "people": 100},
            counties={},
        )
        filing.save(update_fields=["latest"])
        record(filing, actuary, "submitted", f"Sent submission {number}", number=number)
    return filing


def decided(filing, outcome="approved"):
    """For a filing that `filed` made, which has no rates to put in force."""
    supervisor = user("supervisor", "supervisor")
    filing.dispositions.create(submission=filing.latest, outcome=outcome, decided_by=supervisor)
    filing.status = outcome
    filing.approved = filing.latest if outcome == "approved" else filing.approved
    filing.save()


def puf(*plans, start=date(2019, 1, 1), dollars=400, area=6):
    """Rows of the Rate PUF, with one premium for every age until the year's end."""
    header = (
        "BusinessYear,StateCode,IssuerId,RateEffectiveDate,RateExpirationDate,PlanId,"
        "RatingAreaId,Tobacco,Age,IndividualRate,IndividualTobaccoRate\n"
    )
    rows = (
        f"{start.year},{plan[5:7]},{plan[:5]},{start},{start.year}-12-31,{plan},"
        f"Rating Area {area},No Preference,{age},{dollars}.00,\n"
        for plan in plans
        for age in AGE_BANDS
    )
    return (header + "".join(rows)).encode()
