"""The plans that a filing offers, with the figures of the leading document that has them."""

from ratecalc.core.fields import Field
from ratecalc.core.keys import Key
from ratecalc.development.graph import Development
from ratecalc.rating.plans import Plan, offered_in_exhibits, offered_in_urrt, on_exchange
from ratecalc.templates import vocabulary
from ratecalc.templates.benefits import BenefitPlans
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.urrt import PlanRates, Plans


def offered_plans(development: Development, rated: list[str]) -> list[Plan]:
    """By Table 10 where the exhibits have it, else by the URRT, else by the rates table."""
    rows = offered_in_exhibits(development.figures)
    ids = rows or offered_in_urrt(development.figures) or rated
    known, question = development.figures.answers, (offered_plans, tuple(ids))
    if question not in known:
        known[question] = [_plan(development, plan, rows.get(plan, plan)) for plan in ids]
    return list(known[question])


def _plan(development: Development, plan: str, row: str) -> Plan:
    def text(federal: Field, state: Field, benefits: Field) -> str:
        # Table 10 describes a plan as it was last year, so the URRT leads for words.
        figures = development.figures
        keys = federal.key(plan), state.key(row), benefits.key(plan)
        return next(filter(None, map(figures.text, keys)), "")

    def number(state: Field, federal: Field) -> Key | None:
        keys = (state.key(row), federal.key(plan))
        stated, recomputed = development.figures.numbers, development.recomputed
        doubted = development.figures.doubts.about
        # A doubted figure keeps its key, so that only the checks which use it wait.
        known = (k for k in keys if k in stated or doubted(k) or recomputed(k) is not None)
        return next(known, None)

    return Plan(
        id=plan,
        name=text(Plans.plan_name, T10.plan_name, BenefitPlans.plan_name),
        metal=vocabulary.metal(text(Plans.metal, T10.metal, BenefitPlans.metal)),
        plan_type=text(Plans.plan_type, T10.plan_type, BenefitPlans.plan_type),
        on_exchange=on_exchange(text(Plans.exchange, T10.exchange, BenefitPlans.exchange)),
        metal_av=number(T10.metal_av, Plans.metal_av),
        lives=number(T10.lives, Plans.enrollment),
        calibrated_rate=number(T10.calibrated, PlanRates.calibrated),
        rate_change=number(T10.change, Plans.change),
    )
