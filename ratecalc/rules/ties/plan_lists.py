"""Whether every document describes the same plans, in the same rating areas."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from ratecalc.core.fields import Field, Table
from ratecalc.core.figures import Figures, Source, asked_once
from ratecalc.core.keys import Index
from ratecalc.core.wording import counted, listing
from ratecalc.rating.plans import offered_in_exhibits, offered_in_urrt, on_exchange
from ratecalc.rating.rates import Rates
from ratecalc.rules.authorities import COMPLETE_JUSTIFICATION
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.rate_groups import rating_areas
from ratecalc.rules.registry import rule
from ratecalc.templates import vocabulary
from ratecalc.templates.benefits import BenefitPlans
from ratecalc.templates.conditions import discontinued
from ratecalc.templates.dimensions import AREA, PLAN
from ratecalc.templates.pa_plans import T10, T13
from ratecalc.templates.pa_rate_tables import PaRatePlans, PlanDesign
from ratecalc.templates.pa_summary import T15
from ratecalc.templates.urrt import Areas, Plans

_NAMES: dict[type[Table], str] = {
    T10: "Table 10",
    Plans: "the URRT",
    PlanDesign: "the PA Plan Design Summary",
    PaRatePlans: "the PA Rate Tables",
    BenefitPlans: "the Plans & Benefits Template",
}
_EXCHANGE = {True: "on the exchange", False: "off the exchange only", None: ""}
_DESCRIPTIONS: dict[str, tuple[tuple[Field, ...], Callable[[str], str]]] = {
    "metal level": (
        (T10.metal, Plans.metal, PlanDesign.metal, PaRatePlans.metal, BenefitPlans.metal),
        vocabulary.metal,
    ),
    "exchange status": (
        (T10.exchange, Plans.exchange, PlanDesign.exchange, BenefitPlans.exchange),
        lambda text: _EXCHANGE[on_exchange(text)],
    ),
}
Listing = dict[Any, Source]
"""The plans or the areas that a document lists, each with its cell."""


class _Said(NamedTuple):
    document: str
    value: str
    source: Source


@rule(
    "tie.plans",
    Severity.ERROR,
    title="Plans, metal levels, exchange status and rating areas are the same in every document",
    authority=COMPLETE_JUSTIFICATION,
    request="Please confirm what will be offered, and correct the document that is wrong.",
)
def plans(review: Review) -> Iterator[Finding | NotRun]:
    lists = _plan_lists(review)
    areas = _area_lists(review)
    if len(lists) < 2 and len(areas) < 2:
        raise NotRun("It needs two documents that list the plans.")
    yield from _not_listed_everywhere(
        lists, "plan", lambda ids: f"plan{'s' * (len(ids) > 1)} {listing(ids)}"
    )
    stray_areas = list(_not_listed_everywhere(areas, "rating area", rating_areas))
    yield from stray_areas
    offered = [plan.id for plan in review.bundle.plans]
    for fact, (fields, read) in _DESCRIPTIONS.items():
        said = {plan: list(_stated(review.figures, plan, fields, read)) for plan in offered}
        yield from _disagreements(fact, said)
    if not stray_areas:
        yield from _disagreements("rating areas", _areas_by_plan(review))


def _rate_tables(review: Review) -> dict[str, Rates]:
    bundle = review.bundle
    tables = {"the Rates Table": bundle.rates, "the PA Rate Tables": bundle.pa_rates}
    return {name: table for name, table in tables.items() if table}


def _plan_lists(review: Review) -> dict[str, Listing]:
    figures = review.figures
    rows = {T10.plan_id: offered_in_exhibits(figures), Plans.plan_id: offered_in_urrt(figures)}
    for field in (PlanDesign.plan_id, BenefitPlans.plan_id):
        rows[field] = {plan: plan for plan in figures.members(field, PLAN)}
    lists: dict[str, Listing] = {
        _NAMES[field.table]: {
            plan: figure.source
            for plan, row in plans.items()
            if (figure := figures.get(field.key(row)))
        }
        for field, plans in rows.items()
        if plans
    }
    return lists | {name: t.first_of_each("plan") for name, t in _rate_tables(review).items()}


def _area_lists(review: Review) -> dict[str, Listing]:
    figures = review.figures
    lists = {name: table.first_of_each("area") for name, table in _rate_tables(review).items()}
    for field in (T13.proposed, Areas.factor):
        stated = {area: figures.get(field.key(area)) for area in figures.members(field, AREA)}
        lists[field.table.name] = {
            int(area): figure.source
            for area, figure in stated.items()
            if figure and (figure.value or figure.problem)
        }
    if summary := figures.get(T15.areas.key()):
        named = vocabulary.rating_areas(figures.text(summary.key))
        lists[T15.name] = dict.fromkeys(named, summary.source)
    return {name: areas for name, areas in lists.items() if areas}


def _not_listed_everywhere(
    lists: dict[str, Listing], noun: str, name: Callable[[list[Any]], str]
) -> Iterator[Finding]:
    """What some documents list and others lack: one finding for each way that they split."""
    splits: dict[tuple[str, ...], list[Any]] = defaultdict(list)
    for item in dict.fromkeys(item for each in lists.values() for item in each):
        splits[tuple(document for document in lists if item in lists[document])].append(item)
    for having, items in splits.items():
        if lacking := [document for document in lists if document not in having]:
            cells = (lists[document][item] for item in items for document in having)
            named = name(items)
            yield Finding(
                subject=f"{noun}s missing from {listing(lacking)}",
                title=f"The documents list different {noun}s",
                message=(
                    f"{named[0].upper()}{named[1:]} {'are' if len(items) > 1 else 'is'} offered in "
                    f"{listing(having)}, but not in {listing(lacking, last='or')}."
                ),
                cells=tuple(dict.fromkeys(cells)),
                filed=named,
                cause=f"list of {noun}s",
                omission=True,
            )


def _stated(
    figures: Figures, plan: str, fields: tuple[Field, ...], read: Callable[[str], str]
) -> Iterator[_Said]:
    for field in fields:
        if field.table is T10 and discontinued(figures, {PLAN: plan}):
            continue  # The row describes the plan that ends.
        # The PA Rate Tables describe a plan once for each area.
        said: dict[str, Source] = {}
        for row in _rows_by_plan(figures, field).get(plan, ()):
            if figure := figures.get(field.key(*row)):
                said.setdefault(read(figures.text(figure.key)), figure.source)
        yield from (_Said(_NAMES[field.table], v, source) for v, source in said.items() if v)


@asked_once
def _rows_by_plan(figures: Figures, field: Field) -> dict[str, list[Index]]:
    rows = defaultdict(list)
    for row in figures.rows(field):
        rows[row[0]].append(row)
    return rows


def _areas_by_plan(review: Review) -> dict[str, list[_Said]]:
    figures, said = review.figures, defaultdict(list)
    for name, table in _rate_tables(review).items():
        rates: dict[str, list[Any]] = defaultdict(list)
        for rate in table.first_rates:
            rates[str(rate.plan)].append(rate)
        for plan, firsts in rates.items():
            areas = rating_areas([rate.area for rate in firsts])
            said[plan].append(_Said(name, f"in {areas}", table.source(firsts[0])))
    for plan, rows in _rows_by_plan(figures, PlanDesign.areas).items():
        keys = [PlanDesign.areas.key(*row) for row in rows]
        if numbers := vocabulary.rating_areas(", ".join(map(figures.text, keys))):
            source = figures.sources(keys)[0]
            said[plan].append(_Said(_NAMES[PlanDesign], f"in {rating_areas(numbers)}", source))
    return said


def _disagreements(fact: str, said: dict[str, list[_Said]]) -> Iterator[Finding]:
    """One finding for each document that differs from the majority, or from the leading one."""
    dissent: dict[str, list[tuple[str, _Said, list[_Said]]]] = defaultdict(list)
    for plan, statements in said.items():
        for believed, _ in Counter(each.value for each in statements).most_common(1):
            agreeing = [each for each in statements if each.value == believed]
            for each in statements:
                if each.value != believed:
                    dissent[each.document].append((plan, each, agreeing))
    for document, cases in dissent.items():
        plan, odd, agreeing = cases[0]
        message = (
            f"Plan {plan} is {odd.value} according to {document}, but {agreeing[0].value} "
            f"according to {listing(each.document for each in agreeing)}."
        )
        if others := [case[0] for case in cases[1:]]:
            message += f" They also differ on {counted(len(others), 'plan')}: {listing(others)}."
        yield Finding(
            subject=f"{fact} in {document}",
            title=f"The documents differ on a plan's {fact}",
            message=message,
            cells=tuple(each.source for _, one, rest in cases for each in (one, *rest)),
            filed=odd.value,
            expected=agreeing[0].value,
            cause=f"{fact} of {plan}",
        )
