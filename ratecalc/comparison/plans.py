"""Plans added, dropped, mapped or renamed."""

from dataclasses import dataclass
from enum import StrEnum

from ratecalc.comparison.side import Side
from ratecalc.core.figures import Figures, asked_once
from ratecalc.templates.conditions import successor
from ratecalc.templates.dimensions import PLAN
from ratecalc.templates.pa_plans import T10


class PlanEvent(StrEnum):
    ADDED = "added"
    DROPPED = "dropped"
    MAPPED = "mapped"
    RENAMED = "renamed"


@dataclass(frozen=True)
class PlanChange:
    """An added plan has no old id or name, and a dropped one no new."""

    event: PlanEvent
    old_id: str = ""
    old_name: str = ""
    new_id: str = ""
    new_name: str = ""

    def __str__(self) -> str:
        plans = ((self.old_id, self.old_name), (self.new_id, self.new_name))
        named = " to ".join(f"{id} ({name})" if name else id for id, name in plans if id)
        return f"{self.event.capitalize()}: {named}"


def successors(side: Side) -> dict[str, str]:
    """Where Table 10 sends the members of each discontinued plan."""
    return dict(_successors(side.figures))


@asked_once
def _successors(figures: Figures) -> dict[str, str]:
    rows = figures.members(T10.plan_id, PLAN)
    return {row: to for row in rows if (to := successor(figures, {PLAN: row})) and to != row}


def compare_plans(old: Side, new: Side) -> list[PlanChange]:
    before, after = old.plans, new.plans
    if not before or not after:
        return []
    mapped = successors(new)
    changes = []
    for id, plan in before.items():
        if id in after:
            name = after[id].name
            if plan.name and name and plan.name != name:
                changes.append(PlanChange(PlanEvent.RENAMED, id, plan.name, id, name))
        elif heir := after.get(mapped.get(id, "")):
            changes.append(PlanChange(PlanEvent.MAPPED, id, plan.name, heir.id, heir.name))
        else:
            changes.append(PlanChange(PlanEvent.DROPPED, id, plan.name))
    if old.plan_year == new.plan_year:
        # A revision may also send the members of last year's plan somewhere else.
        changes += [
            PlanChange(PlanEvent.MAPPED, id, "", to, after[to].name)
            for id, to in mapped.items()
            if id not in before and to in after and successors(old).get(id) != to
        ]
    heirs = {change.new_id for change in changes if change.old_id in before}
    changes += [
        PlanChange(PlanEvent.ADDED, new_id=id, new_name=plan.name)
        for id, plan in after.items()
        if id not in before and id not in heirs
    ]
    return sorted(changes, key=lambda c: (list(PlanEvent).index(c.event), c.old_id, c.new_id))
