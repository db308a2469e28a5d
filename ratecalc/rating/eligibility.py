"""What a design pays for before its deductible, on which bronze and catastrophic plans turn."""

from ratecalc.core.figures import Figures
from ratecalc.rating.charges import service_cost
from ratecalc.rating.designs import PlanVariant
from ratecalc.rating.schedules import MAJOR_DRUGS, ScheduleLine, schedule
from ratecalc.templates.benefits import Variants

PRIMARY_CARE_VISITS = 3
"""45 CFR 156.155(a)(4). CMS takes as many to make primary care a service paid for."""
_MOST_COINSURANCE = 50


def early_visits(figures: Figures, variant: PlanVariant) -> float | None:
    """The number of primary care visits that come before the deductible, where it is stated."""
    fields = Variants.free_visits, Variants.copay_visits
    stated = [figures.number(field.key(variant.plan, variant.code)) for field in fields]
    return sum(filter(None, stated)) or None


def paid_before_deductible(figures: Figures, variant: PlanVariant) -> dict[ScheduleLine, bool]:
    """Whether each major service is. One that is not stated, or not understood, is left out."""
    row, found = schedule(figures, variant.plan, variant.code), {}
    for id, line in row.lines.items() if row else ():
        if row and line.is_major and (cost := service_cost(row.terms[id])):
            separate = MAJOR_DRUGS.matches(line.name) and variant.drug_deductible is not None
            deductible = variant.drug_deductible if separate else variant.deductible
            waits = cost.after_deductible and deductible != 0
            found[line] = not waits and cost.coinsurance <= _MOST_COINSURANCE
    return found


def may_be_expanded_bronze(figures: Figures, variant: PlanVariant) -> bool | None:
    """Under 45 CFR 156.140(c). None where the template does not say enough."""
    services = paid_before_deductible(figures, variant)
    visits = early_visits(figures, variant) or 0
    if variant.hsa_eligible or any(services.values()) or visits >= PRIMARY_CARE_VISITS:
        return True
    row = schedule(figures, variant.plan, variant.code)
    if not row or not services or variant.hsa_eligible is None:
        return None
    stated = (line for id, line in row.lines.items() if line.is_major and any(row.terms[id]))
    return False if all(line in services for line in stated) else None
