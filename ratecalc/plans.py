"""The plans that a filing offers, drawn together from its documents."""

from dataclasses import dataclass

from ratecalc import vocabulary
from ratecalc.development import Development
from ratecalc.fields.base import Field
from ratecalc.fields.dimensions import PLAN
from ratecalc.fields.pa_plans import T10
from ratecalc.fields.urrt import PlanRates, Plans
from ratecalc.figures import Figures, asked_once
from ratecalc.formulas.conditions import continuing, offered, successor
from ratecalc.intake.labels import fold
from ratecalc.keys import Key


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


def offered_plans(development: Development, rated: list[str]) -> list[Plan]:
    """By Table 10 where the exhibits have it, else by the URRT, else by the rates table."""
    rows = offered_in_exhibits(development.figures)
    ids = rows or offered_in_urrt(development.figures) or rated
    return [_plan(development, plan, rows.get(plan, plan)) for plan in ids]


def _plan(development: Development, plan: str, row: str) -> Plan:
    def text(federal: Field, state: Field) -> str:
        # Table 10 describes a plan as it was last year, so the URRT leads for words.
        figures = development.figures
        return figures.text(federal.key(plan)) or figures.text(state.key(row))

    def number(state: Field, federal: Field) -> Key | None:
        keys = (state.key(row), federal.key(plan))
        stated, recomputed = development.figures.numbers, development.recomputed
        return next((key for key in keys if key in stated or recomputed(key) is not None), None)

    return Plan(
        id=plan,
        name=text(Plans.plan_name, T10.plan_name),
        metal=vocabulary.metal(text(Plans.metal, T10.metal)),
        plan_type=text(Plans.plan_type, T10.plan_type),
        on_exchange=on_exchange(text(Plans.exchange, T10.exchange)),
        metal_av=number(T10.metal_av, Plans.metal_av),
        lives=number(T10.lives, Plans.enrollment),
        calibrated_rate=number(T10.calibrated, PlanRates.calibrated),
        rate_change=number(T10.change, Plans.change),
    )
