"""A filing's figures, as the estimates read them. A missing one raises TooThin."""

from collections.abc import Mapping
from functools import cached_property

from ratecalc.core.fields import Table
from ratecalc.core.figures import Figure
from ratecalc.core.keys import Key
from ratecalc.development.graph import Development
from ratecalc.development.plans import offered_plans
from ratecalc.measures.effect import effect_between
from ratecalc.measures.filed import Filed
from ratecalc.methods import TooThin
from ratecalc.parameters import HOME_STATE, Parameters
from ratecalc.rating.plans import Plan
from ratecalc.templates import field_of
from ratecalc.templates.conditions import statements
from ratecalc.templates.pa_data import T0


class Evidence(Filed):
    def __init__(
        self, development: Development, parameters: Parameters, plan_year: int | None
    ) -> None:
        super().__init__(development)
        self.plan_year = plan_year
        stated = (str(figure.value) for figure in statements(self.figures, "state"))
        state = parameters.state or next(stated, HOME_STATE if self.figures.has_table(T0) else "")
        self.parameters = parameters.for_filing(state, plan_year, parameters.issuer)

    @cached_property
    def plans(self) -> dict[str, Plan]:
        return {plan.id: plan for plan in offered_plans(self.development, [])}

    def year(self) -> int:
        if self.plan_year is None:
            raise TooThin("No document states the plan year.")
        return self.plan_year

    def scaled(self, ratio: float, *keys: Key) -> dict[Key, float]:
        """Overrides that multiply whichever of these figures the filing has."""
        values = ((key, self.development.recomputed(key)) for key in keys)
        return {key: value * ratio for key, value in values if value is not None}

    def sheet(self, table: type[Table]) -> list[Figure]:
        """What is typed on a sheet of the supporting exhibits. Raises TooThin on a bad cell."""
        typed = self._supporting.get(table, []) if self.figures.has_table(table) else []
        for figure in typed:
            if figure.problem:
                raise TooThin(
                    f"Cell {figure.source.cell} of the supporting exhibit “{table.name}” "
                    f"{figure.problem.explanation}."
                )
        return typed

    def need_sheet(self, table: type[Table]) -> None:
        if not self.sheet(table):
            raise TooThin(f"The supporting exhibit “{table.name}” is not filled in.")

    @cached_property
    def _supporting(self) -> dict[type[Table], list[Figure]]:
        by_table: dict[type[Table], list[Figure]] = {}
        for figure in self.figures:
            if figure.key.field.startswith("support."):
                by_table.setdefault(field_of(figure.key).table, []).append(figure)
        return by_table

    def effect(self, overrides: Mapping[Key, float]) -> float | None:
        """On the average rate."""
        return effect_between(self.development, {}, overrides)
