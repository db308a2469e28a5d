"""Whose rates they are, where a narrow column prints only the start of each plan id."""

from collections import defaultdict
from collections.abc import Iterable

from ratecalc.reading.result import Reading
from ratecalc.templates import field_of
from ratecalc.templates.dimensions import AREA, PLAN, TOTAL
from ratecalc.templates.pa_plans import T11
from ratecalc.templates.vocabulary import PLAN_ID

BASE_AGE = "21"


class KnownPlans:
    """The plans that a packet's other tables name, and their rates at the base age."""

    def __init__(self, readings: Iterable[Reading] = ()) -> None:
        self._ids: set[str] = set()
        self._cents: dict[tuple[str, int], set[int]] = defaultdict(set)
        for reading in readings:
            for key, figure in reading.figures.items():
                row = field_of(key).row(key)
                if PLAN_ID.fullmatch(plan := row.get(PLAN, TOTAL)):
                    self._ids.add(plan)
                    is_rate = key.field == T11.rate.id and row[AREA] != TOTAL
                    if is_rate and isinstance(figure.value, float):
                        self._cents[plan, int(row[AREA])].add(round(100 * figure.value))
            if rates := reading.rates:
                self._ids.update(rates.plan)
                for at in (at for at, age in enumerate(rates.age) if age == BASE_AGE):
                    self._cents[rates.plan[at], rates.area[at]].add(rates.non_tobacco[at])

    def whose(self, start: str, area: int, cents: int | None, is_alone: bool) -> str | None:
        """The one plan with this rate there. `is_alone`: the print has no other plan like it."""
        plans = [plan for plan in self._ids if plan.startswith(start)]
        if len(plans) == 1 and is_alone:
            return plans[0]
        priced = [plan for plan in plans if cents in self._cents.get((plan, area), ())]
        return priced[0] if len(priced) == 1 else None
