"""Members whom the filing leaves without a plan, or moves to another metal level."""

from collections.abc import Callable, Iterator

from ratecalc.core.figures import Source
from ratecalc.core.wording import counted, listing
from ratecalc.development.crosswalk import MappedBy
from ratecalc.measures.renewals import Renewal
from ratecalc.pennsylvania.counties import find_county
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.rate_groups import rating_areas
from ratecalc.rules.registry import rule
from ratecalc.templates.service_area import ServiceAreas

_NOTICE = "45 CFR 147.106(c) and (d) (discontinuance and withdrawal)"
_LEAVING = "counties left"


@rule(
    "review.crosswalk",
    Severity.QUESTION,
    title="Every current member is mapped to a plan of the same metal level",
    authority=f"45 CFR 155.335(j) (re-enrollment); {_NOTICE}",
    request="Please say which plan these members will be offered, and how and when they are told.",
)
def crosswalk(review: Review) -> Iterator[Finding | NotRun]:
    renewals = review.renewals
    if not renewals.all or not renewals.crosswalk.after:
        raise NotRun("It needs last year's plans, from the URRT, Table 10 or a Plan ID Crosswalk.")
    if renewals.crosswalk.set_aside:
        yield NotRun(renewals.crosswalk.set_aside)
    peopled = [each for each in renewals.all if each.members != 0]
    if unsaid := [e.old.id for e in peopled if not (e.mapping.basis.is_stated or e.goes_nowhere)]:
        yield NotRun(f"No document says where the members of {listing(unsaid)} go.")
    if found := [each for each in peopled if each.goes_nowhere]:
        left = set(renewals.counties_left or ())
        places = [find_county(name) for each in found for name in each.mapping.counties or [""]]
        cause = _LEAVING if left.issuperset(places) else ""
        yield _finding(
            found, "members mapped nowhere", "Members have no plan to go to", _lost, cause
        )
    stated = [each for each in peopled if each.mapping.basis.is_stated]
    if found := [each for each in stated if each.changes_metal and each.old.id != each.mapping.new]:
        title = "Members are mapped to another metal level"
        yield _finding(found, "members mapped to another metal", title, _moved)
    own = {plan[:7] for plan in renewals.crosswalk.after}
    if found := [each for each in stated if not each.new and each.mapping.new[:7] in own]:
        title = "Members are mapped to a plan that is not offered"
        yield _finding(found, "members mapped to no offered plan", title, _astray)


def _who(renewal: Renewal) -> str:
    members = renewal.members
    who = "the members" if members is None else counted(round(members), "member")
    about = "about " if members and renewal.apportioned else ""
    names = [c.name if (c := find_county(name)) else name for name in renewal.mapping.counties]
    where = f" in {listing(filter(None, names))}" if any(names) and renewal.apportioned else ""
    return f"{about}{who} of plan {renewal.old.id}{where}"


def _lost(renewal: Renewal) -> str:
    if renewal.mapping.basis is MappedBy.PRESUMED:
        return f"No {renewal.old.metal.lower()} plan is offered for {_who(renewal)}."
    return f"{_document(renewal)} maps {_who(renewal)} to no plan."


def _moved(renewal: Renewal) -> str:
    metal = renewal.new.metal.lower() if renewal.new else ""
    return (
        f"{_document(renewal)} maps {_who(renewal)} from {renewal.old.metal.lower()} to {metal} "
        f"plan {renewal.mapping.new}."
    )


def _astray(renewal: Renewal) -> str:
    return (
        f"{_document(renewal)} maps {_who(renewal)} to plan {renewal.mapping.new}, which this "
        "filing does not offer."
    )


def _document(renewal: Renewal) -> str:
    return "Table 10" if renewal.mapping.basis is MappedBy.TABLE_10 else "The Plan ID Crosswalk"


def _finding(
    found: list[Renewal], subject: str, title: str, say: Callable[[Renewal], str], cause: str = ""
) -> Finding:
    first, *others = sorted(found, key=lambda each: -(each.members or 0))
    message = say(first)
    if others:
        message += f" The same holds for members of {listing(each.old.id for each in others)}"
        total = round(sum(each.members or 0 for each in found))
        about = "about " * any(each.apportioned for each in found)
        message += f": {about}{counted(total, 'member')} in all." if total else "."
    cells = (each.mapping.source for each in (first, *others))
    return Finding(
        subject=subject,
        title=title,
        message=message,
        cells=tuple(filter(None, cells)),
        cause=cause,
    )


@rule(
    "review.withdrawal",
    Severity.QUESTION,
    title="The issuer still serves every county that it served last year",
    authority=_NOTICE,
    request="Please confirm the withdrawal, give the members affected by county, and file the plan "
    "of withdrawal with the notices that they will get.",
)
def withdrawal(review: Review) -> Iterator[Finding | NotRun]:
    counties, areas = review.renewals.counties_left, review.renewals.areas_left
    if counties is None and areas is None:
        raise NotRun("It needs the rates of this filing and of last year's approved one.")
    if counties is None:
        yield NotRun("Only rating areas were compared: counties need both years' service areas.")
    if counties:
        where = f"{listing((each.name for each in counties), 70)} "
        where += "Counties" if len(counties) > 1 else "County"
    elif areas:
        where = rating_areas(areas)
    else:
        return
    yield Finding(
        subject="counties left",
        title="The issuer leaves part of its service area",
        message=f"Last year's approved filing offered plans in {where}. This filing offers none "
        "there.",
        cells=_service_area_cell(review),
        cause=_LEAVING,
    )


def _service_area_cell(review: Review) -> tuple[Source, ...]:
    keys = [ServiceAreas.county.key(*row) for row in review.figures.rows(ServiceAreas.county)[:1]]
    rates = review.bundle.rates.first_of_each("area") if review.bundle.rates else {}
    return tuple(review.figures.sources(keys) or list(rates.values())[:1])
