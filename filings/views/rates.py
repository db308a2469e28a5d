"""The filed premiums: every plan at one age, or one plan at every age."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from django.http import HttpResponse

from filings.models.filings import Submission
from filings.outlines import outline_of
from filings.stored import rate_sets
from filings.web.access import SignedIn
from filings.web.navigation import Group, filing_page, tab
from ratecalc.core.keys import Key
from ratecalc.rating.rates import RateSet
from ratecalc.templates.dimensions import quarter_of
from ratecalc.templates.rates import RatesTable
from ratecalc.templates.vocabulary import BASE_AGE


class Premium(NamedTuple):
    key: Key | None
    dollars: float


class Period(NamedTuple):
    effective: date
    expiration: date
    areas: list[int]
    rows: list[tuple[str, str, str, list[Premium | None]]]
    """A plan's id and name, an age, and the premium in each area."""


def rates(request: SignedIn, submission: Submission) -> HttpResponse:
    outline, asked = outline_of(submission), request.GET
    names = {plan.id: plan.name for plan in outline.plans.values()}
    plans, ages = {plan: names.get(plan, "") for plan in outline.rated}, outline.ages
    plan = asked["plan"] if asked.get("plan") in plans else ""
    plan = plan or (next(iter(plans)) if len(plans) == 1 else "")
    age = asked["age"] if asked.get("age") in ages else BASE_AGE
    tobacco = "tobacco" in asked
    sets = rate_sets(submission.rates.filter(plan_id=plan) if plan else submission.rates.all())
    context = {
        "plans": plans,
        "ages": ages,
        "plan": plan,
        "age": age,
        "tobacco": tobacco,
        "rates_tobacco": outline.rates_tobacco,
        "periods": _periods(sets, plans, ages if plan else [str(age)], tobacco),
    }
    return filing_page(request, submission, "filings/rates.html", context)


def _periods(
    sets: Sequence[RateSet], names: dict[str, str], ages: list[str], tobacco: bool
) -> list[Period]:
    tables: dict[tuple[date, date], dict[tuple[str, str], dict[int, Premium]]]
    tables, named = defaultdict(lambda: defaultdict(dict)), set()
    for each in sets:
        # A tobacco user pays the one rate there is where tobacco is not rated.
        loaded = each.tobacco if tobacco else None
        field = RatesTable.tobacco_rate if loaded else RatesTable.rate
        cents = dict(zip(each.ages, loaded or each.non_tobacco, strict=True))
        place = each.plan, str(each.area), quarter_of(each.effective.month)
        for age in filter(cents.__contains__, ages):
            # A key names only the first rates of a quarter.
            premium = Premium(None if place in named else field.key(*place, age), cents[age] / 100)
            tables[each.effective, each.expiration][each.plan, age][each.area] = premium
        named.add(place)
    periods = []
    for dates, table in sorted(tables.items()):
        areas = sorted({area for row in table.values() for area in row})
        rows = [
            (plan, names[plan], age, [row.get(area) for area in areas])
            for (plan, age), row in table.items()
        ]
        periods.append(Period(*dates, areas, rows))
    return periods


urlpatterns = [tab("rates", rates, "Rates", order=60, group=Group.AS_FILED)]
