"""Facts about a filing or a plan that decide whether a formula applies."""

from collections.abc import Iterable

from ratecalc.core.algebra.expressions import Row, Where
from ratecalc.core.fields import Field
from ratecalc.core.figures import Figure, Figures, asked_once
from ratecalc.core.labels import fold
from ratecalc.templates import vocabulary
from ratecalc.templates.dimensions import PLAN, QUARTER, TOTAL, quarter_of
from ratecalc.templates.identity import STATING, Fact
from ratecalc.templates.pa_development import T5
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.urrt import Plans

# The order in which documents are believed about whose filing this is.
_PRECEDENCE = ("urrt.", "pa.", "rates.")


@asked_once
def statements(figures: Figures, fact: Fact) -> list[Figure]:
    """What each document says of one identifying fact, the one to believe first.

    That is the leading document, unless it stands alone against others that agree: a slip in
    the URRT must not choose another year's law.
    """
    return _ranked(fact, (figures.get(field.key()) for field in STATING[fact]))


def _sure_statements(figures: Figures, fact: Fact) -> list[Figure]:
    """As `statements`. A document that is in doubt matters only where no other has the fact."""
    keys = (field.key() for field in STATING[fact])
    sure = (figures.get(key) for key in keys if not figures.doubts.about(key))
    return _ranked(fact, sure) or statements(figures, fact)


def _ranked(fact: Fact, found: Iterable[Figure | None]) -> list[Figure]:
    stated = sorted((figure for figure in found if figure and figure.value), key=_rank)
    values = [figure.value for figure in stated]
    # A name is abbreviated in too many ways to be counted.
    if fact == "carrier" or not values or values.count(values[0]) > 1:
        return stated
    return sorted(stated, key=lambda figure: -values.count(figure.value))


def _rank(figure: Figure) -> int:
    ranks = (at for at, prefix in enumerate(_PRECEDENCE) if figure.key.field.startswith(prefix))
    return next(ranks, len(_PRECEDENCE))


def any_stated(*fields: Field) -> Where:
    """A subtotal is typed, not summed, where all of its items are left empty."""

    def holds(figures: Figures, row: Row) -> bool:
        found = (figures.get(field.key_at(row)) for field in fields)
        return any(figure and not figure.blank for figure in found)

    return holds


def credible(figures: Figures, row: Row) -> bool:
    """A column of Table 5 with zero credibility moves no rate, and is not tied."""
    return figures.number(T5.credibility.key_at(row)) != 0


def small_group(figures: Figures, row: Row) -> bool:
    return _is_small_group(figures)


@asked_once
def _is_small_group(figures: Figures) -> bool:
    markets = _sure_statements(figures, "market")
    return bool(markets) and markets[0].value == vocabulary.SMALL_GROUP


@asked_once
def first_quarter(figures: Figures) -> str:
    dates = (figures.date(figure.key) for figure in _sure_statements(figures, "effective_date"))
    return quarter_of(next((day.month for day in dates if day), 1))


def later_quarter(figures: Figures, row: Row) -> bool:
    return small_group(figures, row) and row[QUARTER] != first_quarter(figures)


def priced_on_pool(figures: Figures, row: Row) -> bool:
    """Whether Table 5 goes on from the index rate of all four quarters, not of the first.

    Small-group exhibits offer both lines. The filed paid claims show which one was used.
    """
    return _is_priced_on_pool(figures)


@asked_once
def _is_priced_on_pool(figures: Figures) -> bool:
    pool, first, ratio, paid = (
        figures.number(field.key())
        for field in (T5.small_group_allowed_ehb, T5.allowed_ehb, T5.paid_to_allowed, T5.paid)
    )
    if not pool or not small_group(figures, {}):
        return False
    if first and ratio and paid:
        return abs(pool * ratio - paid) < abs(first * ratio - paid)
    return True


def offered(figures: Figures, row: Row) -> bool:
    """A URRT plan that will be sold."""
    category = fold(figures.text(Plans.category.key_at(row)))
    return row[PLAN] != TOTAL and not category.startswith("terminat")


def renewing(figures: Figures, row: Row) -> bool:
    """A URRT plan that counts in the average change."""
    return fold(figures.text(Plans.category.key_at(row))) == "renewing" and bool(
        vocabulary.metal(figures.text(Plans.metal.key_at(row)))
    )


def discontinued(figures: Figures, row: Row) -> bool:
    return fold(figures.text(T10.status.key_at(row))).startswith("d")


def successor(figures: Figures, row: Row) -> str:
    """The plan that a discontinued Table 10 plan is mapped to, or ''."""
    status = fold(figures.text(T10.status.key_at(row)))
    if not status.startswith("d") or status == "dnm" or "notmapped" in status:
        return ""
    mapped = vocabulary.plan_id(figures.text(T10.mapped_to.key_at(row)))
    return mapped if vocabulary.PLAN_ID.fullmatch(mapped) else ""


def priced_as(figures: Figures, row: Row) -> str:
    """The Table 10 row that holds this plan's new rate: its successor's, where that has one."""
    return _priced_as(figures, row[PLAN])


@asked_once
def _priced_as(figures: Figures, plan: str) -> str:
    mapped = successor(figures, {PLAN: plan})
    return mapped if figures.get(T10.plan_id.key(mapped)) else plan


def continuing(figures: Figures, row: Row) -> bool:
    """A Table 10 plan whose members will have a plan next year."""
    return _continues(figures, row[PLAN])


@asked_once
def _continues(figures: Figures, plan: str) -> bool:
    row = {PLAN: plan}
    return plan != TOTAL and (not discontinued(figures, row) or bool(successor(figures, row)))


def has_prior_rate(figures: Figures, row: Row) -> bool:
    return _has_prior_rate(figures, row[PLAN])


@asked_once
def _has_prior_rate(figures: Figures, plan: str) -> bool:
    return _continues(figures, plan) and bool(figures.number(T10.prior_rate.key(plan)))
