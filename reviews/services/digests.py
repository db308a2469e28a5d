"""Keeping a submission's digest in step with its analysis."""

from dataclasses import asdict
from typing import Any

from django.dispatch import receiver
from django.utils import timezone

from filings.jobs.results import analysis_adopted
from filings.models.filings import Submission
from filings.parameters import current_parameters
from filings.stored import development_of, rate_sets
from ratecalc.core.figures import Figures
from ratecalc.development.bundle import Bundle
from ratecalc.development.graph import Development
from ratecalc.development.prior import PriorFiling
from ratecalc.estimates.evidence import Evidence
from ratecalc.market.benchmark import lowest_silver
from ratecalc.market.profile import profile
from ratecalc.market.summary import rate_summary
from ratecalc.pennsylvania.counties import counties_in
from ratecalc.rating.rates import RateSet
from ratecalc.templates.pa_summary import T15
from ratecalc.templates.vocabulary import INDIVIDUAL
from reviews.models.digests import Digest


@receiver(analysis_adopted)
def keep_digest(submission: Submission, bundle: Bundle | None = None, **signal: Any) -> None:
    """With the `bundle` that was just analysed, its figures and rates need not be loaded."""
    analysis = submission.analysis
    assert analysis is not None
    filing = submission.filing
    development = bundle.development if bundle else development_of(analysis)
    rates = bundle.rates.sets if bundle else rate_sets(submission.rates.all())
    areas = {rate.area for rate in rates}
    if bundle and any(each.printed or each.unconfirmed for each in bundle.documents):
        # Neither the public nor another issuer's review may be given a misread figure.
        sure = PriorFiling.confirmed(bundle.figures, rates)
        development, rates = Development(sure.figures), sure.rates
    evidence = Evidence(development, current_parameters(), filing.plan_year)
    figures = profile(evidence)
    summary = rate_summary(evidence, figures, areas)
    counties = _counties(submission, evidence.figures, rates) or {
        county.fips: [] for area in summary.areas for county in counties_in(area)
    }
    # An earlier year is loaded only as it was approved, and was sent by nobody.
    is_history = not submission.is_draft and submission.submitted_by_id is None
    kept: dict[str, Any] = {
        "first_request": evidence.value(T15.initial_change.key()) if is_history else summary.change,
        "profile_data": asdict(figures),
        "summary_data": asdict(summary),
        "counties": counties,
    }
    if not submission.is_draft and (old := Digest.objects.filter(submission=submission).first()):
        public = {name: getattr(old, name) for name in ("first_request", "summary_data")}
        if any(kept[name] != value for name, value in public.items()):
            kept["earlier"] = [*old.earlier, public | {"until": timezone.now().isoformat()}]
    Digest.objects.update_or_create(submission=submission, defaults=kept)


def _counties(
    submission: Submission, figures: Figures, rates: list[RateSet]
) -> dict[str, list[int]]:
    silver = submission.plans.filter(metal="Silver")
    silver = silver.filter(on_exchange=True) if submission.filing.market == INDIVIDUAL else silver
    first_day = min((rate.effective for rate in rates), default=None)
    opening = [rate for rate in rates if rate.effective == first_day]
    return lowest_silver(figures, opening, set(silver.values_list("hios_id", flat=True)))
