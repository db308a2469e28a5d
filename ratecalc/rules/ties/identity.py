"""Whether all the documents belong to one filing."""

from collections.abc import Iterator

from ratecalc.core.figures import Figure, Source
from ratecalc.core.keys import Key
from ratecalc.core.wording import listing
from ratecalc.reading import kinds
from ratecalc.reading.memoranda import Memorandum, MemoStatement
from ratecalc.rules.authorities import COMPLETE_JUSTIFICATION
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.registry import rule
from ratecalc.templates import describe, field_of, table_name
from ratecalc.templates.conditions import small_group, statements
from ratecalc.templates.dimensions import PLAN
from ratecalc.templates.identity import Fact
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.rates import RatesTable
from ratecalc.templates.urrt import Plans
from ratecalc.templates.vocabulary import MARKET_NAMES, PLAN_ID

# A carrier's name is left out: it is abbreviated in too many ways, and its id is compared.
_COMPARED: dict[Fact, str] = {
    "issuer_id": "issuer",
    "state": "state",
    "market": "market",
    "effective_date": "effective date",
    "expiration_date": "end of the rating period",
    "experience_start": "start of the experience period",
    "experience_end": "end of the experience period",
}
_IN_MEMORANDA: dict[str, tuple[Fact, str]] = {
    "issuer_id": ("issuer_id", "issuer"),
    "market": ("market", "market"),
    "plan_year": ("effective_date", "plan year"),
}


@rule(
    "tie.identity",
    Severity.ERROR,
    title="Issuer, state, market and dates are the same in every document",
    authority=COMPLETE_JUSTIFICATION,
    request="Please confirm that each document belongs to this filing, and correct it.",
)
def identity(review: Review) -> Iterator[Finding]:
    read = [d for d in review.bundle.documents if d.figures and d.kind != kinds.SUPPORTING]
    named = (m for m in review.bundle.memoranda if any(map(m.stating, _IN_MEMORANDA)))
    if len(read) + any(named) < 2:
        raise NotRun("It needs two documents to compare.")
    differing, outvoted = set(), set[str]()
    for fact, name in _COMPARED.items():
        # A document that is wrong on one fact is not believed on the next.
        stated = sorted(statements(review.figures, fact), key=lambda f: f.source.file in outvoted)
        if rivals := [other for other in stated[1:] if not _agree(review, fact, stated[0], other)]:
            differing.add(fact)
            outvoted |= {figure.source.file for figure in rivals}
            agreeing = [each for each in stated if each.value == stated[0].value]
            yield _difference(fact, name, agreeing, rivals)
    if not differing & {"issuer_id", "state"}:
        yield from _foreign_plans(review)
    yield from _foreign_memoranda(review)


def foreign_statements(review: Review, memorandum: Memorandum) -> dict[str, MemoStatement]:
    """By fact. One that names an affiliate's id or last year's date beside ours is still ours."""
    found = {}
    for name in _IN_MEMORANDA:
        ours, said = _own_value(review, name), memorandum.stating(name)
        if ours and said and all(each.value != ours for each in said):
            found[name] = said[0]
    return found


def _own_value(review: Review, name: str) -> str:
    return str(getattr(review.bundle.identity, name) or "")


def _foreign_memoranda(review: Review) -> Iterator[Finding]:
    foreign = [foreign_statements(review, each) for each in review.bundle.memoranda]
    for name, (fact, words) in _IN_MEMORANDA.items():
        if not (said := [each[name] for each in foreign if name in each]):
            continue
        agreeing = statements(review.figures, fact)[:1]
        filed, ours = str(said[0].value), _own_value(review, name)
        where = _document(agreeing[0].key) if agreeing else "the plan ids"
        yield Finding(
            subject=f"{name} of the memorandum",
            title=f"The memorandum names another {words}",
            message=f"The memorandum gives the {words} as {MARKET_NAMES.get(filed, filed)} on "
            f"{said[0].source.cell}, but it is {MARKET_NAMES.get(ours, ours)} in {where}.",
            cells=(*dict.fromkeys(each.source for each in said), *(f.source for f in agreeing)),
            filed=filed,
            expected=ours,
            cause="the memorandum's identity",
        )


def _agree(review: Review, fact: Fact, first: Figure, other: Figure) -> bool:
    if first.value == other.value:
        return True
    if not small_group(review.figures, {}):
        return False
    # Small-group rates run by quarter: a refiling may repeat earlier ones, and the last
    # quarter's groups stay covered into the next year.
    if other.key == RatesTable.effective_date.key():
        return first.value in set(review.bundle.rates.firsts["effective"])
    return fact == "expiration_date"


def _difference(fact: Fact, name: str, agreeing: list[Figure], rivals: list[Figure]) -> Finding:
    def shown(figure: Figure) -> str:
        text = field_of(figure.key).unit.show(figure.value)
        return MARKET_NAMES.get(text, text)

    first = agreeing[0]
    said = "; and ".join(f"{describe(figure.key)} is {shown(figure)}" for figure in rivals)
    others = listing(_document(figure.key) for figure in agreeing)
    return Finding(
        subject=fact,
        title=f"The documents differ on the {name}",
        message=f"{said}, but the {name} is {shown(first)} in {others}.",
        cells=tuple(figure.source for figure in (*rivals, *agreeing)),
        filed=rivals[0].value,
        expected=first.value,
        unit=field_of(first.key).unit,
        key=rivals[0].key,
    )


def _document(key: Key) -> str:
    name = table_name(key)
    if name.startswith(("Table", "URRT")):
        return name
    return f"the {name if name.split()[-1].istitle() else name.lower()}"


def _foreign_plans(review: Review) -> Iterator[Finding]:
    """A table with no plan of this issuer and state. One wrong id is left to `law.plan-id`."""
    figures, own, rates = review.figures, review.bundle.identity, review.bundle.rates
    tables: dict[str, dict[str, Source]] = {
        field.table.name: {
            plan: figure.source
            for plan in figures.members(field, PLAN)
            if (figure := figures.get(field.key(plan)))
        }
        for field in (Plans.plan_id, T10.plan_id)
    }
    tables["the Rates Table"] = rates.first_of_each("plan")
    prefix = own.issuer_id + own.state
    for name, plans in tables.items():
        ids = [plan for plan in plans if PLAN_ID.fullmatch(plan)]
        if ids and not any(plan.startswith(prefix) for plan in ids):
            stated = [
                f.source for f in statements(figures, "issuer_id") + statements(figures, "state")
            ]
            yield Finding(
                subject=f"plans of {name}",
                title=f"The plans in {name} belong to another issuer or state",
                message=(
                    f"The filing is for issuer {own.issuer_id} in {own.state}, but no plan id in "
                    f"{name} begins with {prefix}; the first is {ids[0]}."
                ),
                cells=(plans[ids[0]], *stated),
                filed=ids[0][:7],
                expected=prefix,
            )
