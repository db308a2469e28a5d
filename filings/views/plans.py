"""A submission's plans, and their filed rates."""

from collections import defaultdict
from itertools import zip_longest
from typing import Any

from django.http import HttpResponse

from filings.models.filings import Submission
from filings.models.plans import FiledRate
from filings.stored import development_of
from filings.web.access import SignedIn
from filings.web.navigation import filing_page, tab
from ratecalc.plans import offered_plans


def plans(request: SignedIn, submission: Submission) -> HttpResponse:
    stored = list(submission.plans.all())
    keys = {}
    if submission.analysis:
        found = offered_plans(development_of(submission.analysis), [])
        keys = {plan.id: plan for plan in found}
    rows = [(plan, keys.get(plan.hios_id)) for plan in stored]
    return filing_page(request, submission, "filings/plans.html", {"plans": rows})


def rates(request: SignedIn, submission: Submission) -> HttpResponse:
    names = dict(submission.plans.values_list("hios_id", "name"))
    rated = list(submission.rates.order_by("plan_id").values_list("plan_id", flat=True).distinct())
    context: dict[str, Any] = {"plans": [(plan, names.get(plan, "")) for plan in rated]}
    if rated:
        chosen = request.GET.get("plan", "")
        chosen = chosen if chosen in rated else rated[0]
        periods = defaultdict(list)
        for rate in submission.rates.filter(plan_id=chosen):
            periods[rate.effective_date, rate.expiration_date].append(rate)
        context |= {
            "chosen": chosen,
            "periods": [(*dates, areas, _by_age(areas)) for dates, areas in periods.items()],
        }
    return filing_page(request, submission, "filings/rates.html", context)


def _by_age(areas: list[FiledRate]) -> list[tuple[str, list[tuple[int | None, int | None]]]]:
    """For each age, its rates without and with tobacco in each area."""
    columns = [
        dict(zip(rate.ages, zip_longest(rate.non_tobacco, rate.tobacco or ()), strict=True))
        for rate in areas
    ]
    ages = dict.fromkeys(age for column in columns for age in column)
    return [(age, [column.get(age, (None, None)) for column in columns]) for age in ages]


urlpatterns = [tab("plans", plans, "Plans", order=50), tab("rates", rates, "Rates", order=60)]
