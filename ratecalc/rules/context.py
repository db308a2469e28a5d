"""The input of every rule: one submission, its parameters and last year's filing."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property

import pandas as pd

from ratecalc.core.doubts import Doubt
from ratecalc.core.keys import Key
from ratecalc.development.bundle import Bundle
from ratecalc.development.causes import Discrepancy, discrepancies
from ratecalc.development.judging import Check, Checks
from ratecalc.development.prior import PriorFiling
from ratecalc.development.waiting import GuardedChecks
from ratecalc.measures.renewals import Renewals
from ratecalc.parameters import Parameters
from ratecalc.rating.rates import only


class Review:
    def __init__(
        self,
        bundle: Bundle,
        parameters: Parameters,
        prior: PriorFiling | None = None,
        earlier: Sequence[PriorFiling] = (),
    ) -> None:
        self.bundle = bundle = bundle.guarded()
        self.figures = bundle.figures
        self.development = bundle.development
        filing = bundle.identity
        self.parameters = parameters.for_filing(filing.state, filing.plan_year, filing.issuer_id)
        self.prior = prior
        self.earlier = earlier
        """The issuer's approved filings of the years before last year's."""
        self.waiting: dict[Doubt, set[str]] = defaultdict(set)
        """The rules that each doubt has held up so far."""

    @property
    def in_pennsylvania(self) -> bool:
        return self.bundle.identity.state == "PA"

    @cached_property
    def relations(self) -> Checks:
        checks = GuardedChecks if self.figures.doubts else Checks
        return checks(self.development, self.parameters.tie_tolerance)

    def relations_waiting(self, rule: str) -> list[Doubt]:
        """The doubts that hold up some formula or tie of this rule."""
        checks = self.relations if self.figures.doubts else None
        return checks.waiting(rule) if isinstance(checks, GuardedChecks) else []

    @cached_property
    def checks(self) -> list[Check]:
        """Every check, passed or failed. `relations.failures` is much quicker."""
        return list(self.relations)

    @cached_property
    def discrepancies(self) -> list[Discrepancy]:
        # Traced over all rules at once, since one wrong cell can break formulas and ties alike.
        return discrepancies(self.development, self.relations.around_failures())

    @cached_property
    def renewals(self) -> Renewals:
        return Renewals.of(self.bundle, self.prior)

    @cached_property
    def rates_of_offered_plans(self) -> pd.DataFrame:
        table, offered = self.bundle.rates, {plan.id for plan in self.bundle.plans}
        return only(table.frame, table.by_value("plan", offered.__contains__, bool))

    def cause_among(self, keys: Iterable[Key]) -> str:
        """The cause of a failed formula or tie that disputes one of these figures, or ''."""
        wanted = set(keys)
        return next((str(d.cause) for d in self.discrepancies if wanted & d.disputed), "")
