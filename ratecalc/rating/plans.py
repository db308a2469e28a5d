"""The plans that a filing offers, drawn together from its documents."""

from dataclasses import dataclass

from ratecalc.core.figures import Figures, asked_once
from ratecalc.core.keys import Key
from ratecalc.core.labels import fold
from ratecalc.templates.conditions import continuing, offered, successor
from ratecalc.templates.dimensions import PLAN
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.urrt import Plans


@dataclass(frozen=True)
class Plan:
    """The keys name the figures in the leading document that has them."""

    id: str
    name: str
    metal: str
    plan_type: str
    on_exchange: bool | None
    metal_av: Key | None
    lives: Key | None
    calibrated_rate: Key | None
    rate_change: Key | None

    def __hash__(self) -> int:
        return hash(self.id)


@asked_once
def offered_in_urrt(figures: Figures) -> dict[str, str]:
    plans = figures.members(Plans.plan_id, PLAN)
    return {plan: plan for plan in plans if offered(figures, {PLAN: plan})}


@asked_once
def offered_in_exhibits(figures: Figures) -> dict[str, str]:
    """Each plan that will be sold, with its row: its own, or that of a plan mapped to it."""
    rows = [row for row in figures.members(T10.plan_id, PLAN) if continuing(figures, {PLAN: row})]
    sold = {row: successor(figures, {PLAN: row}) or row for row in rows}
    return {plan: plan if plan in sold else row for row, plan in sold.items()}


def on_exchange(text: str) -> bool | None:
    """From the URRT's Yes or No, or Table 10's On/Off or Off."""
    folded = fold(text)
    if folded.startswith(("on", "yes", "both", "offon", "offandon")):
        return True
    return False if folded.startswith(("off", "no")) else None
