"""How premium is spread over the plans, and how much of it an uneven change moves."""

from collections.abc import Iterable

from ratecalc.core.doubts import InDoubt
from ratecalc.development.plans import offered_plans
from ratecalc.measures.stated import Submitted, weightings
from ratecalc.methods.factors import weighted_mean
from ratecalc.rating.plans import Plan
from ratecalc.templates.urrt_legacy import LegacyPlans


def premium_shares(filing: Submitted) -> dict[Plan, float]:
    """By projected members, else current ones. Empty where no plan has members and a rate."""
    try:
        return _premium_shares(filing)
    except InDoubt:
        return {}


def _premium_shares(filing: Submitted) -> dict[Plan, float]:
    value = filing.development.value_of
    members = next(iter(weightings(filing).values()), None)
    months = {
        plan: value(LegacyPlans.member_months.key(plan.id))
        for plan in offered_plans(filing.development, [])
    }
    if any(months.values()):
        members = {plan.id: count or 0 for plan, count in months.items()}
    premiums = {
        plan: max(members[plan.id] if members else value(plan.lives) or 0, 0)
        * max(value(plan.calibrated_rate) or 0, 0)
        for plan in offered_plans(filing.development, [])
    }
    total = sum(premiums.values())
    return {plan: premium / total for plan, premium in premiums.items()} if total > 0 else {}


def premium_moved(changes: Iterable[tuple[float, float]]) -> float | None:
    """Of (change, weight) pairs: the share of premium that an even change would not move."""
    pairs = [(change, weight) for change, weight in changes if weight > 0]
    if not pairs or (mean := weighted_mean(pairs)) <= -1:
        return None
    return weighted_mean((abs(change - mean), weight) for change, weight in pairs) / (1 + mean)
