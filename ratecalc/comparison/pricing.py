"""One document's way from its typed inputs to the plans' rates and the average change.

The PA exhibits develop all of it. The URRT types each plan's change, and before version 5 each
plan's rate too. Such a figure is tied here to the one that it moves with, by their filed ratio.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from ratecalc.core.algebra.expressions import Expr, Where
from ratecalc.core.algebra.terms import DIVIDE, MULTIPLY, SUBTRACT, Node, Term, evaluate, inputs
from ratecalc.core.fields import Field
from ratecalc.core.figures import Figures
from ratecalc.core.keys import Key
from ratecalc.development.graph import Development, attempt
from ratecalc.measures.headlines import as_filed
from ratecalc.measures.premium import PREMIUM_IN_EXHIBITS, PREMIUM_IN_LEGACY_URRT, PREMIUM_IN_URRT
from ratecalc.rating.plans import offered_in_exhibits, offered_in_urrt
from ratecalc.templates.conditions import has_prior_rate, renewing
from ratecalc.templates.dimensions import PLAN, TOTAL
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.urrt import PlanRates, Plans
from ratecalc.templates.urrt_legacy import LegacyPlans, Premium

Adjustments = Mapping[Key, Callable[[Any], Any]]


@dataclass(frozen=True, eq=False)
class PricingDocument:
    name: str
    rate: Field
    change: Field
    average_rate: Key
    average_change: Key
    yearly_premium: tuple[Expr, ...]
    """The first for which the filing has the figures."""
    rows: Callable[[Figures], dict[str, str]]
    """Each plan that will be sold, with the row that prices it."""
    counted: Where
    """The rows whose change counts in the average."""


EXHIBITS = PricingDocument(
    "the PA exhibits",
    T10.calibrated,
    T10.change,
    T10.calibrated.key(TOTAL),
    T10.change.key(TOTAL),
    PREMIUM_IN_EXHIBITS,
    offered_in_exhibits,
    has_prior_rate,
)
URRT = PricingDocument(
    "the URRT",
    PlanRates.calibrated,
    Plans.change,
    PlanRates.average_calibrated.key(),
    Plans.submission_change.key(),
    PREMIUM_IN_URRT,
    offered_in_urrt,
    renewing,
)
LEGACY_URRT = PricingDocument(
    "the URRT",
    LegacyPlans.plan_adjusted,
    Plans.change,
    LegacyPlans.plan_adjusted.key(TOTAL),
    Plans.submission_change.key(),
    PREMIUM_IN_LEGACY_URRT,
    offered_in_urrt,
    renewing,
)

IMPLIED_PRIOR_RATE = "implied.prior_rate"
IMPLIED_RELATIVITY = "implied.relativity"


class Implied(NamedTuple):
    """A ratio between two filed figures, which stands in the graph as an input."""

    value: float
    precision: float


class Pricing:
    def __init__(self, development: Development, basis: PricingDocument) -> None:
        self.development, self.figures, self.basis = development, development.figures, basis
        self.rows = {
            plan: row
            for plan, row in basis.rows(self.figures).items()
            if development.recomputed(basis.rate.key(row))
        }
        self.implied: dict[Key, Implied] = {}
        self._terms: dict[Key, Term | None] = {}
        if basis is not EXHIBITS:
            for row in self.rows.values():
                if basis is LEGACY_URRT:
                    self._link_rate(basis.rate.key(row))
                self._link_change(basis.change.key(row), basis.rate.key(row))
            if self.term(basis.average_change) is None:
                self._link_change(basis.average_change, basis.average_rate)

    def _link_rate(self, rate: Key) -> None:
        pool, relativity = Premium.gross_premium.key(), Key(IMPLIED_RELATIVITY, rate.members)
        if premium := self.value(pool):
            amount = self.development.require(rate)
            self.implied[relativity] = Implied(amount / premium, self.precision(rate) / premium)
            self._terms[rate] = Node(MULTIPLY, (pool, relativity))

    def _link_change(self, change: Key, rate: Key) -> None:
        filed, amount = self.figures.number(change), self.value(rate)
        if amount and filed is not None and filed > -1:
            prior, before = (
                Key(IMPLIED_PRIOR_RATE, change.members or (TOTAL,)),
                amount / (1 + filed),
            )
            digit = self.precision(change) or self.basis.change.unit.usual_precision
            self.implied[prior] = Implied(before, abs(before) * digit / (1 + filed))
            self._terms[change] = Node(SUBTRACT, (Node(DIVIDE, (rate, prior)), 1.0))

    def term(self, key: Key) -> Term | None:
        """What a figure is computed from; None for an input."""
        if key not in self._terms:
            self._terms[key] = live_term(self.development, key)
        return self._terms[key]

    def value(self, key: Key) -> float | None:
        """Recomputed."""
        value: float | None = self.development.recomputed(key)
        return self.implied[key].value if key in self.implied else value

    def precision(self, key: Key) -> float:
        stated = self.implied.get(key) or self.figures.get(key)
        return stated.precision if stated else 0.0

    def filed(self, key: Key) -> float | None:
        return as_filed(self.development, key)

    def adjusted(self, adjustments: Adjustments) -> Callable[[Key], Any]:
        """Recomputation, with a function applied to some figures as they are reached.

        The result raises ArithmeticError for a figure that has no value.
        """
        known: dict[Key, Any] = {}

        def lookup(key: Key) -> Any:
            if key not in known:
                term = self.term(key)
                value = self.value(key) if term is None else evaluate(term, lookup)
                if value is None:
                    raise ArithmeticError(f"{key} has no value")
                known[key] = adjustments[key](value) if key in adjustments else value
            return known[key]

        return lookup

    def upstream(self, *keys: Key) -> list[Key]:
        """These figures and all that they are computed from, each after its own inputs."""
        found: dict[Key, None] = {}

        def visit(key: Key) -> None:
            if key not in found:
                term = self.term(key)
                for each in [] if term is None else inputs(term):
                    visit(each)
                found[key] = None

        for key in keys:
            visit(key)
        return list(found)

    @cached_property
    def yearly_premium(self) -> Term | None:
        terms = (self.development.ground(expr, {}) for expr in self.basis.yearly_premium)
        return next(filter(self.development.value_of, terms), None)

    @cached_property
    def rate_keys(self) -> list[Key]:
        return [self.basis.rate.key(row) for row in self.rows.values()]

    @cached_property
    def outcomes(self) -> list[Key]:
        """The plans' rates, and the average change where that can be computed."""
        return [*self.rate_keys, *filter(self.term, [self.basis.average_change])]

    @cached_property
    def change_keys(self) -> list[Key]:
        """The plans' changes that count in the average."""
        change = self.basis.change
        rows = self.figures.members(change, PLAN)
        keys = (change.key(row) for row in rows if self.basis.counted(self.figures, {PLAN: row}))
        return [key for key in keys if self.value(key) is not None]


def live_term(development: Development, key: Key) -> Term | None:
    """The formula that a recomputation uses: none where it divides by zero."""
    term = development.source_term(key)
    return None if term is None or attempt(term, development.require) is None else term


def pricings(development: Development) -> Iterator[Pricing]:
    """Each document that prices the plans, the leading one first."""
    for basis in (EXHIBITS, URRT, LEGACY_URRT):
        pricing = Pricing(development, basis)
        if pricing.rows:
            yield pricing
