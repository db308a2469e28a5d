"""Plan ids and counties."""

from collections.abc import Iterator

from ratecalc.core.figures import Source
from ratecalc.core.keys import Key
from ratecalc.core.wording import listing, quoted
from ratecalc.pennsylvania.counties import COUNTIES, county_names, find_county, nearest_county
from ratecalc.rating.plans import offered_in_exhibits, offered_in_urrt
from ratecalc.rules import rate_groups
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.registry import rule
from ratecalc.rules.standards import only_in_pennsylvania
from ratecalc.rules.stated import cells_of
from ratecalc.templates import table_name
from ratecalc.templates.benefits import BenefitPlans
from ratecalc.templates.conditions import statements
from ratecalc.templates.dimensions import PLAN
from ratecalc.templates.pa_plans import T10, T13
from ratecalc.templates.pa_rate_tables import PlanDesign
from ratecalc.templates.service_area import ServiceAreas
from ratecalc.templates.urrt import Plans
from ratecalc.templates.vocabulary import PLAN_ID, rating_areas


@rule(
    "law.plan-id",
    Severity.QUESTION,
    title="Plan ids are well formed, and are this issuer's in this state",
    authority="45 CFR 154.215(d) (the Unified Rate Review Template and its instructions)",
    request="Please confirm the HIOS plan ids, and correct them in every document.",
)
def plan_id(review: Review) -> Iterator[Finding]:
    places = _plan_ids(review)
    if not places:
        raise NotRun("It needs a list of plans.")
    filing = review.bundle.identity
    matches = {plan: PLAN_ID.fullmatch(plan) for plan in places}
    if malformed := [plan for plan, match in matches.items() if not match]:
        yield Finding(
            subject="malformed plan ids",
            title="A plan id is malformed",
            message="A HIOS plan id is the issuer's five digits, the state's two letters and "
            f"seven more digits. The filing has {listing(map(quoted, malformed))}.",
            cells=tuple(source for plan in malformed for source in places[plan]),
            filed=malformed[0],
        )
    # Where the documents differ on the issuer or the state, that is the finding.
    issuers = {filing.issuer_id, *(f.value for f in statements(review.figures, "issuer_id"))}
    states = {filing.state, *(f.value for f in statements(review.figures, "state"))}
    foreign = [
        plan
        for plan, match in matches.items()
        if match and (match["issuer"] not in issuers or match["state"] not in states)
    ]
    if foreign and filing.issuer_id and filing.state:
        yield Finding(
            subject="foreign plan ids",
            title="A plan id is another issuer's or another state's",
            message=f"The filing is that of issuer {filing.issuer_id} in {filing.state}, whose "
            f"plan ids begin {filing.issuer_id}{filing.state}. It offers {listing(foreign)}.",
            cells=tuple(source for plan in foreign for source in places[plan]),
            filed=foreign[0],
        )


def _plan_ids(review: Review) -> dict[str, list[Source]]:
    """Of plans that will be sold: a discontinued plan in Table 10 may be an affiliate's."""
    figures, rates = review.figures, review.bundle.rates
    keys = [
        (plan, (T10.plan_id if plan == row else T10.mapped_to).key(row))
        for plan, row in offered_in_exhibits(figures).items()
    ]
    keys += [(plan, Plans.plan_id.key(plan)) for plan in offered_in_urrt(figures)]
    for field in (PlanDesign.plan_id, BenefitPlans.plan_id):
        keys += [(plan, field.key(plan)) for plan in figures.members(field, PLAN)]
    places: dict[str, list[Source]] = {}
    for plan, key in keys:
        places.setdefault(plan, []).extend(figures.sources([key]))
    for plan, source in rates.first_of_each("plan").items():
        places.setdefault(plan, []).append(source)
    return places


@rule(
    "law.service-area",
    Severity.QUESTION,
    title="Each listed county is a Pennsylvania county, in its own rating area",
    authority="45 CFR 147.102(b) (the state's rating areas)",
    request="Please correct the list of counties, and confirm the service area.",
)
def service_area(review: Review) -> Iterator[Finding]:
    only_in_pennsylvania(review)
    lists = list(_county_lists(review))
    if not lists:
        raise NotRun("It needs Table 13, the Plan Design Summary or the Service Area Template.")
    unknown: dict[str, list[Key]] = {}
    misplaced: dict[str, list[Key]] = {}
    for key, areas in lists:
        for name in county_names(review.figures.text(key)):
            county = find_county(name)
            if county is None:
                unknown.setdefault(_with_guess(name), []).append(key)
            elif areas and county.rating_area not in areas:
                fault = f"{county.name} County, which is in Rating Area {county.rating_area}, "
                misplaced.setdefault(f"{fault}under {rate_groups.rating_areas(areas)}", []).append(
                    key
                )
    for faults, subject, title, ending in (
        (unknown, "unknown counties", "A county is unknown", " Pennsylvania has no such county."),
        (misplaced, "misplaced counties", "A county is in the wrong rating area", ""),
    ):
        if keys := [key for each in faults.values() for key in each]:
            tables = dict.fromkeys(map(table_name, keys))
            verb = "lists" if len(tables) == 1 else "list"
            yield Finding(
                subject=subject,
                title=title,
                message=f"{listing(tables)} {verb} {listing(faults)}.{ending}",
                clerical=faults is unknown,
                request="Please correct the name." * (faults is unknown),
                cells=cells_of(review, keys),
            )


def _county_lists(review: Review) -> Iterator[tuple[Key, list[int]]]:
    """Each cell that names counties, with the rating areas that it puts them in."""
    figures = review.figures
    lists = [(T13.counties.key(*row), rating_areas(row[0])) for row in figures.rows(T13.counties)]
    for row in figures.rows(PlanDesign.counties):
        areas = rating_areas(figures.text(PlanDesign.areas.key(*row)))
        lists.append((PlanDesign.counties.key(*row), areas))
    rated: dict[str, set[int]] = {}
    for each in review.bundle.rates.sets:
        served = figures.text(BenefitPlans.service_area.key(each.plan))
        rated.setdefault(served, set()).add(each.area)
    for row in figures.rows(ServiceAreas.county):
        lists.append((ServiceAreas.county.key(*row), sorted(rated.get(row[0], ()))))
    return ((key, areas) for key, areas in lists if figures.text(key))


def _with_guess(name: str) -> str:
    close = nearest_county(name, COUNTIES)
    return quoted(name) + (f" (perhaps for {close.name})" if close else "")
